//! Makes a rough drawing exact: lines nearly square to an axis become so, all that is nearly level
//! across the views is put on one level, and arcs that nearly touch a level or a line do.

use super::align::Loose;
use crate::geometry::{Shape, Tolerance, V2, left_of};

/// Enough for the levels that arcs tie together to agree to rounding.
const SWEEPS: usize = 400;

/// Every coordinate drawn, gathered along each model axis into levels.
struct Levels {
    values: Vec<f64>,
    /// For each of the first values, whether most of its coordinates agree on it exactly. Such a
    /// level does not move.
    firm: Vec<bool>,
    /// For each axis, the span of the coordinates of each level, and its place in `values`.
    spans: [Vec<(f64, f64, usize)>; 3],
}

impl Levels {
    fn gather(views: &[Loose], tolerance: Tolerance) -> Self {
        let reach = tolerance.noise;
        let mut values = Vec::new();
        let mut firm = Vec::new();
        let spans = std::array::from_fn(|axis| {
            let mut drawn: Vec<(f64, f64)> = views
                .iter()
                .flat_map(|view| coordinates(view, axis, reach))
                .collect();
            drawn.sort_by(|a, b| a.0.total_cmp(&b.0));
            let weight = |some: &[(f64, f64)]| some.iter().map(|(_, weight)| weight).sum::<f64>();
            let level = |cluster: &[(f64, f64)]| {
                let mut same = cluster.chunk_by(|a, b| b.0 - a.0 < tolerance.merge / 100.0);
                let agreed =
                    same.find(|same| weight(same) > (weight(cluster) / 2.0).max(1.0) + 0.25);
                let counted = agreed.unwrap_or(cluster);
                values.push(
                    counted.iter().map(|(at, weight)| at * weight).sum::<f64>() / weight(counted),
                );
                firm.push(agreed.is_some());
                (cluster[0].0, cluster[cluster.len() - 1].0, values.len() - 1)
            };
            drawn
                .chunk_by(|a, b| b.0 - a.0 < reach / 2.0)
                .map(level)
                .collect()
        });
        Self {
            values,
            firm,
            spans,
        }
    }

    /// The level of a coordinate that was gathered, and which way the paper runs along its axis.
    fn of(&self, view: &Loose, along: usize, coordinate: f64) -> (usize, f64) {
        let way = view.frame.raise(V2::ith(along, 1.0));
        let spans = &self.spans[way.iamax()];
        let sign = way.sum();
        (
            spans[spans
                .partition_point(|span| span.1 < coordinate * sign)
                .min(spans.len() - 1)]
            .2,
            sign,
        )
    }

    fn snapped(&self, view: &Loose, point: V2) -> V2 {
        V2::from_fn(|along, _| {
            let (level, sign) = self.of(view, along, point[along]);
            self.values[level] * sign
        })
    }
}

/// The directions, as an axis of the paper and a sign, in which an arc reaches its full radius.
fn reaches(arc: &Shape, reach: f64) -> Vec<(usize, f64)> {
    let Shape::Arc { centre, radius, .. } = *arc else {
        return Vec::new();
    };
    let ways = [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)].into_iter();
    ways.filter(|&(along, sign)| arc.distance(centre + V2::ith(along, sign * radius)) < reach * 2.0)
        .collect()
}

/// With how much each is trusted: the end of a line may have slid along it.
fn coordinates(view: &Loose, axis: usize, reach: f64) -> Vec<(f64, f64)> {
    const SLID: f64 = 1e-6;
    let Some((along, sign)) = view.paper_axis(axis) else {
        return Vec::new();
    };
    let of_shape = |shape: &Shape| match *shape {
        Shape::Line(a, b) => [a, b]
            .map(|end| {
                (
                    end[along] * sign,
                    if (a - b)[along].abs() < reach {
                        1.0
                    } else {
                        SLID
                    },
                )
            })
            .into(),
        Shape::Arc { centre, radius, .. } => {
            let extremes = reaches(shape, reach)
                .into_iter()
                .filter(|way| way.0 == along)
                .map(|way| centre[along] + way.1 * radius);
            extremes
                .chain([centre[along]])
                .map(|at| (at * sign, 1.0))
                .collect()
        }
        _ => Vec::new(),
    };
    view.marks
        .iter()
        .flat_map(|mark| of_shape(&mark.shape))
        .collect()
}

pub fn tidy(views: &mut [Loose], tolerance: Tolerance) {
    let reach = tolerance.noise;
    let mut levels = Levels::gather(views, tolerance);
    // Each arc's radius is one more unknown, tied to the levels of its centre and its extremes.
    let mut ties = Vec::new();
    let first_radius = levels.values.len();
    for (view, shape) in views
        .iter()
        .flat_map(|view| view.marks.iter().map(move |mark| (view, &mark.shape)))
    {
        if let Shape::Arc { centre, radius, .. } = *shape {
            for (along, way) in reaches(shape, reach) {
                let [(middle, sign), (extreme, _)] =
                    [0.0, way * radius].map(|out| levels.of(view, along, centre[along] + out));
                ties.push([
                    (extreme, sign * way),
                    (middle, -sign * way),
                    (levels.values.len(), -1.0),
                ]);
            }
            levels.values.push(radius);
        }
    }
    for tie in (0..SWEEPS).flat_map(|_| &ties) {
        let error: f64 = tie
            .iter()
            .map(|&(unknown, factor)| levels.values[unknown] * factor)
            .sum();
        let free = || {
            tie.iter()
                .filter(|(unknown, _)| levels.firm.get(*unknown) != Some(&true))
        };
        let share = error / free().count() as f64;
        free().for_each(|&(unknown, factor)| levels.values[unknown] -= share * factor);
    }
    let mut radii = levels.values[first_radius..].iter().copied();
    for view in views {
        let tidied = |shape: &Shape| match *shape {
            Shape::Line(a, b) => Shape::Line(levels.snapped(view, a), levels.snapped(view, b)),
            Shape::Arc {
                centre,
                radius,
                start,
                sweep,
            } => Shape::Arc {
                centre: levels.snapped(view, centre),
                radius: radii.next().unwrap_or(radius),
                start,
                sweep,
            },
            ref other => other.clone(),
        };
        let shapes: Vec<Shape> = view
            .marks
            .iter()
            .map(|mark| &mark.shape)
            .map(tidied)
            .collect();
        view.marks
            .iter_mut()
            .zip(&shapes)
            .for_each(|(mark, shape)| mark.shape = touching(shape, &shapes, reach));
        view.marks.retain(|mark| mark.shape.length() > reach / 2.0);
    }
}

/// A slanted line that runs into an arc at an end, or at both, becomes its tangent.
fn touching(shape: &Shape, all: &[Shape], reach: f64) -> Shape {
    let Shape::Line(a, b) = *shape else {
        return shape.clone();
    };
    if (b - a).abs().min() == 0.0 {
        return shape.clone();
    }
    let normal = left_of(b - a).normalize();
    // An end is a circle of no radius. The radius is signed as the centre is to the left of the
    // line.
    let [(p, r), (q, s)] = [a, b].map(|end| {
        let touched = all.iter().find_map(|arc| match *arc {
            Shape::Arc { centre, radius, .. }
                if arc
                    .ends()
                    .iter()
                    .any(|own| (own - end).norm() < reach * 2.0) =>
            {
                ((centre - end).perp(&normal).abs() < reach * 3.0)
                    .then(|| (centre, radius.copysign((centre - end).dot(&normal))))
            }
            _ => None,
        });
        touched.unwrap_or((end, 0.0))
    });
    let along = (q - p).normalize();
    let sine = (s - r) / (q - p).norm();
    let normal = along * sine + left_of(along) * (1.0 - sine * sine).sqrt();
    if normal.sum().is_finite() {
        Shape::Line(p - normal * r, q - normal * s)
    } else {
        shape.clone()
    }
}
