//! The chamfer that a note asks for, on an edge that is drawn sharp.
//!
//! The edge is straight and seen end-on, or a whole circle seen edge-on, and its faces are square
//! to each other.

use super::sweep::{Planned, Sweep};
use crate::geometry::{
    Curve, Frame, Interval, OFF_MIDDLE, TrimmedCurve, V2, V3, ViewFrame, parallel, perpendicular,
};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Feature, Operation};
use crate::kernel::solid::Solid;

/// The tool reaches this share of the leg into the air, so that its other sides touch no face.
const OVERRUN: f64 = 0.125;

/// The chamfers of the edges that are drawn at `at`. A greater `count` speaks of all the edges that
/// are like those, if there are just so many, and so does none.
pub fn planned(
    solid: &Solid,
    frame: &ViewFrame,
    at: V2,
    leg: f64,
    count: Option<usize>,
) -> Option<Planned> {
    let corners = Corner::all(solid, frame);
    let reach = solid.tolerance.on_line();
    let is_noted = |corner: &&Corner| corner.is_drawn_at(at, frame, reach);
    let mut chosen: Vec<&Corner> = corners.iter().filter(is_noted).collect();

    let size = chosen.first()?.size(frame);
    if count.is_none_or(|count| chosen.len() < count) {
        let kind = std::mem::discriminant(&chosen[0].sweep);
        let is_alike = |other: &&Corner| {
            std::mem::discriminant(&other.sweep) == kind && (other.size(frame) - size).abs() < reach
        };
        chosen = corners.iter().filter(is_alike).collect();
        if count.is_some_and(|count| chosen.len() != count) {
            return None;
        }
    }

    let mut bodies = Vec::new();
    let mut volume = 0.0;
    for corner in chosen {
        bodies.push(
            corner
                .sweep
                .body(&corner.triangle(leg, leg * OVERRUN), frame),
        );
        volume += corner.sweep.volume(&corner.triangle(leg, 0.0), frame);
    }
    let feature = Feature {
        name: "chamfer",
        operation: Operation::Cut,
        dimensions: [("width", leg)].into(),
        bodies,
    };
    Some(Planned { feature, volume })
}

/// A convex edge, as the view shows it.
struct Corner {
    sweep: Sweep,
    /// Where it is drawn. A circle is drawn on the other side of its axis too.
    at: V2,
    /// The unit directions from there along each face.
    flanks: [V2; 2],
}

impl Corner {
    /// A circle is given once, however many edges it is.
    fn all(solid: &Solid, frame: &ViewFrame) -> Vec<Self> {
        let reach = solid.tolerance.on_line();
        let mut corners: Vec<Self> = Vec::new();
        for joint in solid.joints() {
            let edge = joint.edge.curve();
            let Some(sweep) = sweep_along(&edge, frame) else {
                continue;
            };
            let point = edge.along(OFF_MIDDLE);
            let normals = joint
                .faces
                .map(|face| solid.regions()[face].chart.surface.normal(point));
            let Some(flanks) = flanks_of(solid, point, normals) else {
                continue;
            };

            let drawn = |point: V3| in_outline(point, sweep, frame);
            let at = drawn(point);
            let is_known = |known: &Self| match (known.sweep, sweep) {
                (Sweep::Round(a), Sweep::Round(b)) => {
                    (a.origin - b.origin).norm() < reach && known.is_drawn_at(at, frame, reach)
                }
                _ => false,
            };
            if !corners.iter().any(is_known) {
                let way = |flank: V3| (drawn(point + flank * reach) - at).normalize();
                corners.push(Self {
                    sweep,
                    at,
                    flanks: flanks.map(way),
                });
            }
        }
        corners
    }

    fn is_drawn_at(&self, at: V2, frame: &ViewFrame, reach: f64) -> bool {
        let opposite = match self.sweep {
            Sweep::Straight(_) => self.at,
            Sweep::Round(axis) => frame.project(axis.origin) * 2.0 - self.at,
        };
        (self.at - at).norm() < reach || (opposite - at).norm() < reach
    }

    /// Its length if it is straight, and else its radius.
    fn size(&self, frame: &ViewFrame) -> f64 {
        match self.sweep {
            Sweep::Straight(depths) => depths.length(),
            Sweep::Round(axis) => (frame.project(axis.origin) - self.at).norm(),
        }
    }

    /// What a chamfer cuts off, with `overrun` added on the two sides that are in the air.
    fn triangle(&self, leg: f64, overrun: f64) -> Profile {
        let [mut first, mut second] = self.flanks;
        if first.perp(&second) < 0.0 {
            std::mem::swap(&mut first, &mut second);
        }
        Profile::polygon([
            self.at - (first + second) * overrun,
            self.at + first * (leg + overrun) - second * overrun,
            self.at + second * (leg + overrun) - first * overrun,
        ])
    }
}

fn sweep_along(edge: &TrimmedCurve, frame: &ViewFrame) -> Option<Sweep> {
    let eye = frame.eye();
    match edge.curve {
        Curve::Line { direction, .. } if parallel(direction, eye) => {
            let [from, to] = [0.0, 1.0].map(|end| (edge.along(end) - frame.origin).dot(&eye));
            Some(Sweep::Straight(Interval::between(from, to)))
        }
        Curve::Conic {
            centre,
            major,
            minor,
        } => {
            let axis = major.cross(&minor).normalize();
            perpendicular(axis, eye).then(|| Sweep::Round(Frame::about(centre, axis)))
        }
        _ => None,
    }
}

/// Where a point is drawn, once it is turned about the axis of a round sweep into the outline.
fn in_outline(point: V3, sweep: Sweep, frame: &ViewFrame) -> V2 {
    let Sweep::Round(axis) = sweep else {
        return frame.project(point);
    };
    let at = axis.meridian(point);
    frame.project(axis.origin + axis.z.cross(&frame.eye()) * at.x + axis.z * at.y)
}

/// The ways along two faces from their edge, if just one of the quarters round it is material.
fn flanks_of(solid: &Solid, point: V3, [first, second]: [V3; 2]) -> Option<[V3; 2]> {
    if !perpendicular(first, second) {
        return None;
    }
    let mut quarters = vec![
        [first, second],
        [first, -second],
        [-first, second],
        [-first, -second],
    ];
    let step = solid.tolerance.on_spline();
    quarters.retain(|[one, other]| solid.contains(point + (one + other) * step));
    (quarters.len() == 1).then(|| quarters[0])
}
