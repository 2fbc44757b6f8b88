//! The regions that curves enclose on paper.
//!
//! The paper is cut like any other surface. Lines that enclose nothing leave no mark on the result,
//! and a curve that was cut on the way is one side again.

use super::candidate::{Candidate, Carrier};
use super::faces::{Face, cut_surfaces};
use super::ids::SurfaceId;
use super::legs::rings_of;
use super::profile::Profile;
use super::wireframe::Wireframe;
use crate::geometry::{
    Box2, Box3, Curve, Shape, Station, Surface, Tolerance, TrimmedCurve, V2, V3, left_of,
    smooth_stretches,
};
use crate::limits::{Deadline, TimedOut};
use std::f64::consts::TAU;

/// The part's size is this many times the margin between the lines and the fence round them. Any
/// number will do that keeps the fence well clear of them.
const SIZES_PER_MARGIN: f64 = 10.0;

/// Which curves may bound a region.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Curves {
    LinesAndArcs,
    /// Splines and ellipses too.
    All,
}

/// What some curves enclose.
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
        Self::bounded_by(Curves::LinesAndArcs, shapes, tolerance, deadline)
    }

    pub fn bounded_by<'a>(
        curves: Curves,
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
            if curves == Curves::All && shape.is_free() {
                add_splines(&mut carriers, shape, tolerance);
            }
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

    carriers.push(on_paper(curve));
    for share in shape.extremes().into_iter().chain([0.0, 1.0]) {
        carriers.push(tick(shape.at(share), shape.direction(share), margin));
    }
}

/// The same for the smooth stretches of any other curve. One that is closed needs its middle tick.
fn add_splines(carriers: &mut Vec<Carrier>, shape: &Shape, tolerance: Tolerance) {
    for stretch in smooth_stretches(shape, tolerance) {
        carriers.push(on_paper(TrimmedCurve::through(
            &stretch.stations().collect::<Vec<_>>(),
        )));
        for t in [0.0, stretch.end() / 2.0, stretch.end()] {
            let Station { point, tangent } = stretch.station(t);
            carriers.push(tick(point.xy(), tangent.xy(), tolerance.on_line()));
        }
    }
}

fn tick(point: V2, direction: V2, margin: f64) -> Carrier {
    let left = left_of(direction) * margin;
    on_paper(TrimmedCurve::segment(
        (point + left).push(0.0),
        (point - left).push(0.0),
    ))
}

fn on_paper(trimmed: TrimmedCurve) -> Carrier {
    Carrier {
        trimmed,
        surfaces: [SurfaceId::new(0); 2],
        sharp: true,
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
