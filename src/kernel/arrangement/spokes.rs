//! The order of the edges that leave a vertex on a surface.

use crate::geometry::{Chart, Frame, TrimmedCurve, V3, angle_of};
use std::f64::consts::TAU;

/// Edges that leave within this angle (radians) of each other are ordered by which side of each other
/// they run on: near the vertex, its own inexactness outweighs their parting.
const BUNDLE: f64 = 0.25;

pub struct Spoke<'a> {
    pub trimmed: &'a TrimmedCurve,
    pub forward: bool,
}

impl Spoke<'_> {
    fn along(&self, share: f64) -> V3 {
        self.trimmed
            .along(if self.forward { share } else { 1.0 - share })
    }

    /// How far to the left of this spoke `point` is.
    fn offset(&self, point: V3, chart: &Chart) -> f64 {
        let (nearest, velocity) = self.trimmed.curve.at(self.trimmed.locate(point));
        (point - nearest).dot(&chart.surface.normal(nearest).cross(&velocity))
            * if self.forward { 1.0 } else { -1.0 }
    }

    fn is_left_of(&self, other: &Self, chart: &Chart) -> bool {
        let chord = |spoke: &Self| (spoke.along(1.0) - spoke.along(0.0)).norm();
        if chord(self) < chord(other) {
            other.offset(self.along(0.6), chart) > 0.0
        } else {
            self.offset(other.along(0.6), chart) < 0.0
        }
    }
}

/// The spokes' places in the list, counter-clockwise about the surface's normal.
pub fn counter_clockwise(spokes: &[Spoke], vertex: V3, chart: &Chart) -> Vec<usize> {
    let (surface, reach) = (&chart.surface, chart.tolerance.same_vertex() * 30.0);
    let points: Vec<V3> = spokes
        .iter()
        .map(|spoke| spoke.along((reach / spoke.trimmed.length()).min(0.8)))
        .collect();
    let normal = match surface.is_pole(vertex, chart.tolerance) {
        true => surface.frame.z * surface.normal(points[0]).dot(&surface.frame.z).signum(),
        false => surface.normal(vertex),
    };
    let frame = Frame::about(vertex, normal);
    let mut order: Vec<(f64, usize)> = points
        .iter()
        .map(|&point| angle_of(frame.local(point).xy()))
        .zip(0..)
        .collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let gap_before =
        |i: usize| (order[i].0 - order[(i + order.len() - 1) % order.len()].0).rem_euclid(TAU);
    let widest = (0..order.len())
        .max_by(|&a, &b| gap_before(a).total_cmp(&gap_before(b)))
        .unwrap_or(0);
    order.rotate_left(widest);
    for sorted in 1..order.len() {
        let together = |a: f64, b: f64| crate::geometry::unwrap_near(a - b, 0.0).abs() < BUNDLE;
        let mut i = sorted;
        while i > 0
            && together(order[i - 1].0, order[i].0)
            && spokes[order[i - 1].1].is_left_of(&spokes[order[i].1], chart)
        {
            order.swap(i - 1, i);
            i -= 1;
        }
    }
    order.into_iter().map(|(_, place)| place).collect()
}
