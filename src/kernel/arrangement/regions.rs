//! The regions that lines and arcs enclose on paper.
//!
//! The paper is cut like any other surface. Lines that enclose nothing leave no mark on the result,
//! and a line or an arc that was cut on the way is one side again.

use super::candidate::{Candidate, Carrier};
use super::faces::{Face, cut_surfaces};
use super::ids::SurfaceId;
use super::loops::Step;
use super::profile::{Corner, Profile};
use super::wireframe::Wireframe;
use crate::geometry::{
    Box2, Box3, Curve, Shape, Surface, Tolerance, TrimmedCurve, V2, V3, left_of,
};
use crate::limits::{Deadline, TimedOut};
use std::f64::consts::{PI, TAU};

/// The part's size is this many times the margin between the lines and the fence round them. Any
/// number will do that keeps the fence well clear of them.
const SIZES_PER_MARGIN: f64 = 10.0;

/// Arcs are joined up to half a turn. Lowered to exactly that, two quarters no longer join.
const MAX_TURN: f64 = PI * 1.001;

/// What some lines and arcs enclose.
pub struct Regions {
    /// Each with a point inside it.
    pub inner: Vec<(Profile, V2)>,
    /// Round each group of lines that is inside no other.
    pub outlines: Vec<Profile>,
}

impl Regions {
    /// Curves other than lines and arcs are left out.
    pub fn of<'a>(
        shapes: impl Iterator<Item = &'a Shape> + Clone,
        tolerance: Tolerance,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        // With a fence round the lines, their outside is a face too, and its holes are outlines.
        let margin = tolerance.size / SIZES_PER_MARGIN;
        let fence = Box2::around(shapes.clone().map(Shape::bounds)).grown(margin);

        let mut carriers = Vec::new();
        for shape in shapes {
            add_carriers(&mut carriers, shape, tolerance);
        }
        if !fence.is_empty() {
            for side in Profile::rectangle(fence).sides() {
                add_carriers(&mut carriers, &side, tolerance);
            }
        }

        let paper = [Candidate {
            surface: Surface::plane(V3::zeros(), V3::z()),
            extent: Box3::of([fence.low.push(0.0), fence.high.push(0.0)]).grown(tolerance.size),
        }];
        let wireframe = Wireframe::of(&paper, &carriers, tolerance, deadline)?;
        let (faces, _) = cut_surfaces(&paper, &wireframe, tolerance, deadline)?;

        let mut inner = Vec::new();
        let mut outlines = Vec::new();
        for face in faces {
            let rings = rings_of(&face, &wireframe, tolerance);
            if rings.is_empty() {
                continue;
            }

            let profile = Profile::of_rings(rings);
            if reaches_fence(&face, &fence, tolerance) {
                outlines.extend(profile.holes());
            } else {
                inner.push((profile, face.region.inner_point().xy()));
            }
        }
        Ok(Self { inner, outlines })
    }
}

fn reaches_fence(face: &Face, fence: &Box2, tolerance: Tolerance) -> bool {
    let outer_box = face.region.rings[0].chart_box();
    outer_box.grown(tolerance.on_spline()).encloses(fence)
}

/// Adds the shape, and a tick across it at each extreme and each end. Curves that only continue
/// each other, and lone circles, would otherwise have no vertices.
fn add_carriers(carriers: &mut Vec<Carrier>, shape: &Shape, tolerance: Tolerance) {
    let margin = tolerance.on_line();
    let Some(curve) = lengthened(shape, margin) else {
        return;
    };

    let on_paper = |trimmed: TrimmedCurve| Carrier {
        trimmed,
        surfaces: [SurfaceId::new(0); 2],
        sharp: true,
    };
    carriers.push(on_paper(curve));

    for share in shape.extremes().into_iter().chain([0.0, 1.0]) {
        let point = shape.at(share);
        let left = left_of(shape.direction(share)) * margin;
        let tick = TrimmedCurve::segment((point + left).push(0.0), (point - left).push(0.0));
        carriers.push(on_paper(tick));
    }
}

/// A line or an arc with `margin` added at each end, so that it crosses what it was meant to reach.
fn lengthened(shape: &Shape, margin: f64) -> Option<TrimmedCurve> {
    match *shape {
        Shape::Line(from, to) if from != to => {
            let segment = TrimmedCurve::segment(from.push(0.0), to.push(0.0));
            Some(segment.part(-margin, (to - from).norm() + margin))
        }
        Shape::Arc {
            centre,
            radius,
            start,
            sweep,
        } => {
            let curve = Curve::Conic {
                centre: centre.push(0.0),
                major: V3::x() * radius,
                minor: V3::y() * radius,
            };
            let from = start - margin / radius;
            let to = (start + sweep + margin / radius).min(from + TAU);
            Some(TrimmedCurve { curve, from, to })
        }
        _ => None,
    }
}

/// The face's loops as rings of corners, without those that enclose nothing.
fn rings_of(face: &Face, wireframe: &Wireframe, tolerance: Tolerance) -> Vec<Vec<Corner>> {
    let mut rings = Vec::new();
    for steps in &face.loops {
        let mut legs = legs_of(steps, wireframe);
        join_legs(&mut legs, tolerance);
        if legs.len() > 1 {
            rings.push(legs.iter().map(Leg::corner).collect());
        }
    }
    rings
}

/// A line or an arc of a loop. It keeps its turn and not its bulge, because turns add up.
#[derive(Clone, Copy)]
struct Leg {
    from: V2,
    to: V2,
    /// In radians, to the left.
    turn: f64,
}

impl Leg {
    fn bulge(&self) -> f64 {
        (self.turn / 4.0).tan()
    }

    fn shape(&self) -> Shape {
        Shape::bulged(self.from, self.to, self.bulge())
    }

    fn corner(&self) -> Corner {
        Corner {
            point: self.from,
            bulge: self.bulge(),
        }
    }

    /// This leg and the `next` as one, if they are one line, or one arc of up to half a turn.
    fn joined(&self, next: &Self, tolerance: Tolerance) -> Option<Self> {
        let both = Self {
            from: self.from,
            to: next.to,
            turn: self.turn + next.turn,
        };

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
        let turn = if edge.trimmed.is_straight() {
            0.0
        } else if forward {
            edge.trimmed.to - edge.trimmed.from
        } else {
            edge.trimmed.from - edge.trimmed.to
        };
        legs.push(Leg { from, to, turn });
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
