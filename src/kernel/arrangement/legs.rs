//! Makes the sides of a profile from the edges of a face on paper.

use super::faces::Face;
use super::loops::Step;
use super::profile::Corner;
use super::wireframe::Wireframe;
use crate::geometry::{Curve, Guide, Hermite, Shape, Station, Tolerance, V2};
use std::f64::consts::PI;
use std::sync::Arc;

/// Arcs are joined up to half a turn. Lowered to exactly that, two quarters no longer join.
const MAX_TURN: f64 = PI * 1.001;

/// The face's loops as rings of corners, without those that enclose nothing.
pub fn rings_of(face: &Face, wireframe: &Wireframe, tolerance: Tolerance) -> Vec<Vec<Corner>> {
    let mut rings = Vec::new();
    for steps in &face.loops {
        let mut legs = legs_of(steps, wireframe);
        join_legs(&mut legs, tolerance);
        if legs.len() > 1 {
            rings.push(legs.iter().map(|leg| leg.corner(tolerance)).collect());
        }
    }
    rings
}

/// A stretch of a loop. An arc keeps its turn and not its bulge, because turns add up.
struct Leg {
    from: V2,
    to: V2,
    /// In radians, to the left.
    turn: f64,
    spline: Option<SplineLeg>,
}

/// A spline from one parameter to another, which may be the lower.
struct SplineLeg {
    curve: Arc<Hermite>,
    from: f64,
    to: f64,
}

impl SplineLeg {
    fn joined(&self, next: &Self) -> Option<Self> {
        let goes_on = Arc::ptr_eq(&self.curve, &next.curve) && self.to == next.from;
        goes_on.then(|| Self {
            curve: Arc::clone(&self.curve),
            from: self.from,
            to: next.to,
        })
    }

    /// Its course, with its ends moved to the corners that they stand for.
    fn guide(&self, corners: [V2; 2], tolerance: Tolerance) -> Guide {
        let margin = tolerance.on_spline();
        let inner = self.from.min(self.to) + margin..self.from.max(self.to) - margin;
        let mut knots = self.curve.knots.clone();
        knots.retain(|knot| inner.contains(knot));
        if self.to < self.from {
            knots.reverse();
        }

        let station = |t: f64| {
            let (point, velocity) = self.curve.at(t);
            let tangent = velocity.normalize() * (self.to - self.from).signum();
            Station { point, tangent }
        };
        let end = |t: f64, corner: V2| Station {
            point: corner.push(0.0),
            ..station(t)
        };
        let mut stations = vec![end(self.from, corners[0])];
        stations.extend(knots.into_iter().map(station));
        stations.push(end(self.to, corners[1]));
        Guide::through(&stations, &[])
    }
}

impl Leg {
    fn bulge(&self) -> f64 {
        (self.turn / 4.0).tan()
    }

    fn shape(&self) -> Shape {
        Shape::bulged(self.from, self.to, self.bulge())
    }

    fn corner(&self, tolerance: Tolerance) -> Corner {
        Corner {
            point: self.from,
            bulge: self.bulge(),
            spline: self
                .spline
                .as_ref()
                .map(|spline| spline.guide([self.from, self.to], tolerance)),
        }
    }

    /// This leg and the `next` as one, if they are one line or spline, or one arc of up to half a
    /// turn.
    fn joined(&self, next: &Self, tolerance: Tolerance) -> Option<Self> {
        let both = Self {
            from: self.from,
            to: next.to,
            turn: self.turn + next.turn,
            spline: None,
        };
        if self.spline.is_some() || next.spline.is_some() {
            let spline = Some(self.spline.as_ref()?.joined(next.spline.as_ref()?)?);
            return Some(Self { spline, ..both });
        }

        let shape = both.shape();
        let is_on_shape = |point: V2| shape.distance(point) < tolerance.weld();
        let is_one = both.turn.abs() < MAX_TURN
            && both.from != both.to
            && is_on_shape(self.to)
            && is_on_shape(self.shape().at(0.5))
            && is_on_shape(next.shape().at(0.5));
        is_one.then_some(both)
    }
}

/// Edges that are walked both ways only reach into the face, and are left out.
fn legs_of(steps: &[Step], wireframe: &Wireframe) -> Vec<Leg> {
    let mut legs = Vec::new();
    for &(id, forward) in steps {
        if steps.contains(&(id, !forward)) {
            continue;
        }

        let edge = &wireframe.edges[id];
        let [start, end] = edge.ends.map(|end| wireframe.vertices[end].xy());
        let [from, to] = if forward { [start, end] } else { [end, start] };
        let mut parameters = [edge.trimmed.from, edge.trimmed.to];
        if !forward {
            parameters.reverse();
        }

        let mut leg = Leg {
            from,
            to,
            turn: 0.0,
            spline: None,
        };
        match &edge.trimmed.curve {
            Curve::Line { .. } => {}
            Curve::Conic { .. } => leg.turn = parameters[1] - parameters[0],
            Curve::Spline(curve) => {
                leg.spline = Some(SplineLeg {
                    curve: Arc::clone(curve),
                    from: parameters[0],
                    to: parameters[1],
                });
            }
        }
        legs.push(leg);
    }
    legs
}

/// Joins each leg to those that continue it, the last to the first included. Two always remain.
fn join_legs(legs: &mut Vec<Leg>, tolerance: Tolerance) {
    let mut place = 0;
    while place < legs.len() && legs.len() > 2 {
        let next = (place + 1) % legs.len();
        if let Some(both) = legs[place].joined(&legs[next], tolerance) {
            legs[place] = both;
            legs.remove(next);
            // If the first leg was the one removed, the joined one has moved down.
            place = place.min(legs.len() - 1);
        } else {
            place += 1;
        }
    }
}
