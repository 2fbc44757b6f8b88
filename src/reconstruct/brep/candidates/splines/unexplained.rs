//! The splines and ellipses of a drawing that are the picture of no carrier, and such lines.

use crate::evidence::{Ink, Mark, View, Views};
use crate::geometry::{Form, Guide, Shape, Surface, TrimmedCurve, V3, parallel, steps};
use crate::kernel::arrangement::{Carrier, SurfaceId};
use crate::limits::TimedOut;
use crate::reconstruct::brep::candidates::carriers::is_grazed;
use crate::reconstruct::brep::candidates::known::Known;
use crate::reconstruct::brep::candidates::unexplained::pictures_of_carriers;
use rayon::prelude::*;

/// A profile is compared with the carriers at the ends of this many steps.
const COMPARED_STEPS: usize = 8;

/// For each view, its marks that have a stretch which nothing explains.
#[derive(Clone)]
pub struct Unexplained {
    curves: Vec<Vec<Shape>>,
    /// They are looked for only if there is such a curve.
    lines: Vec<Vec<Shape>>,
}

impl Unexplained {
    pub fn among(known: &Known) -> Result<Self, TimedOut> {
        let views = &known.views.views;
        let in_view = |view| known.deadline.check().map(|()| unexplained_in(view, known));
        let mut found = Self {
            curves: views.par_iter().map(in_view).collect::<Result<_, _>>()?,
            lines: vec![Vec::new(); views.len()],
        };
        if !found.is_empty() {
            found.lines = views.par_iter().map(|view| lines_in(view, known)).collect();
        }
        Ok(found)
    }

    pub fn is_empty(&self) -> bool {
        self.curves.iter().all(Vec::is_empty)
    }

    /// Keeps the curves that pass a `test`, which is given the place of their view too.
    pub fn retain(&mut self, mut test: impl FnMut(usize, &Shape) -> bool) {
        for (view, curves) in self.curves.iter_mut().enumerate() {
            curves.retain(|curve| test(view, curve));
        }
    }

    pub fn in_view(&self, view: usize) -> &[Shape] {
        &self.curves[view]
    }

    pub fn lines_in_view(&self, view: usize) -> &[Shape] {
        &self.lines[view]
    }

    /// Whether one of the lines runs along `direction`, through the picture of `point`.
    pub fn has_line_through(&self, point: V3, direction: V3, views: &Views) -> bool {
        views.views.iter().zip(&self.lines).any(|(view, lines)| {
            let at = view.frame.project(point);
            lines.iter().any(|line| {
                let along = line.direction(0.5);
                parallel(view.frame.raise(along), direction)
                    && (at - line.at(0.0)).perp(&along).abs() < views.tolerance.on_line()
            })
        })
    }
}

/// The lines of a view that neither a sharp edge nor a silhouette accounts for.
fn lines_in(view: &View, known: &Known) -> Vec<Shape> {
    let tolerance = known.views.tolerance;
    let explained = pictures_of_carriers(view, known);
    let is_wanted = |mark: &&Mark| {
        mark.shape.is_line()
            && mark.shape.length() > tolerance.orientable()
            && !explained.coverage_of_mark(mark).uninked.is_empty()
    };
    let marks = view.picture.ink.marks.iter().filter(is_wanted);
    marks.map(|mark| mark.shape.clone()).collect()
}

/// Whether edges and silhouettes of the known swept surfaces are drawn all along a profile.
pub fn is_on_a_sweep(profile: &Guide, view: &View, known: &Known) -> bool {
    let is_swept = |id: &SurfaceId| known.candidates[*id].surface.guide().is_some();
    let tolerance = known.views.tolerance;
    let reach = tolerance.on_spline();

    steps(0.0, profile.end(), COMPARED_STEPS).all(|t| {
        let at = profile.station(t).point.xy();
        known.carriers.par_iter().any(|carrier| {
            let curve = &carrier.trimmed;
            carrier.surfaces.iter().any(is_swept)
                && !curve.is_straight()
                && view
                    .frame
                    .project_box(&curve.rough_bounds())
                    .grown(reach)
                    .contains(at)
                && may_be_drawn(carrier, view, known)
                && view.frame.draw(curve, tolerance).distance(at) < reach
        })
    })
}

fn unexplained_in(view: &View, known: &Known) -> Vec<Shape> {
    let tolerance = known.views.tolerance;
    let marks = view.picture.ink.marks.iter();
    let mut curves: Vec<&Mark> = marks.filter(|mark| mark.shape.is_free()).collect();
    if curves.is_empty() {
        return Vec::new();
    }

    // A line or an arc that runs close to a short spline does not explain it.
    let picture = |curve: &TrimmedCurve| {
        let is_exact = view.frame.draws_exactly(&curve.curve);
        Mark::of_curve(curve, &view.frame, tolerance).filter(|_| !is_exact)
    };
    let carriers = known.carriers.iter();
    let pictures = carriers
        .filter(|carrier| is_sure(carrier, known) && may_be_drawn(carrier, view, known))
        .filter_map(|carrier| picture(&carrier.trimmed));
    let explained = Ink::new(pictures.collect(), tolerance);

    curves.retain(|mark| !explained.coverage_of_mark(mark).uninked.is_empty());
    curves.into_iter().map(|mark| mark.shape.clone()).collect()
}

/// A slanted axis is itself guessed from an ellipse or a spline, so it explains that curve whether
/// or not it is real. So may an arc that only stands in for the curve's picture in another view.
/// The curves on either are swept as well, and the search decides.
fn is_sure(carrier: &Carrier, known: &Known) -> bool {
    carrier.surfaces.into_iter().all(|id| {
        let surface = &known.candidates[id].surface;
        let mut views = known.views.views.iter();
        surface.is_plane()
            || surface.guide().is_some()
            || views.any(|view| {
                parallel(surface.frame.z, view.frame.eye()) && !is_of_a_stand_in(surface, view)
            })
    })
}

fn is_of_a_stand_in(surface: &Surface, view: &View) -> bool {
    let Form::Cylinder { radius } = surface.form else {
        return false;
    };
    let has_its_radius = |mark: &Mark| mark.shape.circle().is_some_and(|own| own.radius == radius);
    let mut marks = view.picture.ink.marks.iter();
    marks.any(|mark| mark.leeway > 0.0 && has_its_radius(mark))
}

/// Seams are never drawn, but edges and silhouettes are.
fn may_be_drawn(carrier: &Carrier, view: &View, known: &Known) -> bool {
    let [first, second] = carrier.surfaces;
    let surface = &known.candidates[first].surface;
    first != second || is_grazed(surface, &carrier.trimmed, view.frame.eye())
}
