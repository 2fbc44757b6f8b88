//! The stretches of the drawing that no carrier accounts for. Some surface is missing at each.

use super::carriers::is_grazed;
use super::fitted;
use super::known::Known;
use crate::evidence::{Ink, Mark, View, Views};
use crate::geometry::{Shape, V3};
use crate::kernel::arrangement::Carrier;
use crate::limits::TimedOut;
use rayon::prelude::*;

pub struct Unexplained<'a> {
    pub view: &'a View,
    /// The whole mark.
    pub mark: &'a Mark,
    /// The part of it that lacks a carrier.
    pub stretch: Shape,
}

pub fn strokes<'a>(views: &'a Views, known: &Known) -> Vec<Unexplained<'a>> {
    let in_view = |view: &'a View| {
        let mut found = Vec::new();
        let pictures = pictures_of_carriers(view, known);
        for mark in &view.picture.ink.marks {
            for gap in pictures.coverage_of_mark(mark).uninked {
                found.push(Unexplained {
                    view,
                    mark,
                    stretch: mark.shape.part(gap.from, gap.to),
                });
            }
        }
        found
    };
    views.views.par_iter().flat_map_iter(in_view).collect()
}

/// The whole marks of the strokes that are not straight, each once.
pub fn curved_marks<'a>(strokes: &[Unexplained<'a>]) -> Vec<(&'a View, &'a Mark)> {
    let curved = strokes.iter().filter(|stroke| !stroke.mark.shape.is_line());
    let mut marks: Vec<_> = curved.map(|stroke| (stroke.view, stroke.mark)).collect();
    marks.dedup_by(|(_, a), (_, b)| std::ptr::eq(*a, *b));
    marks
}

/// The marks, lifted onto each surface that another view sees edge-on. The longest come first, as
/// they fix a surface best.
pub fn space_curves(
    mut marks: Vec<(&View, &Mark)>,
    known: &Known,
) -> Result<Vec<Vec<V3>>, TimedOut> {
    let views = known.views;
    marks.sort_by(|(_, a), (_, b)| b.shape.length().total_cmp(&a.shape.length()));

    let mut curves = Vec::new();
    for (view, mark) in marks {
        known.deadline.check()?;
        for host in known.candidates {
            let edge_on = views.mask(|view| host.surface.is_edge_on(view.frame.eye()));
            if !edge_on.is_empty() && !host.surface.is_edge_on(view.frame.eye()) {
                curves.extend(fitted::space_curves(host, view, &mark.shape, views));
            }
        }
    }
    Ok(curves)
}

/// The carriers that `view` would have to draw if they were real.
pub fn pictures_of_carriers(view: &View, known: &Known) -> Ink {
    let tolerance = known.views.tolerance;
    let shows = |carrier: &&Carrier| {
        let surface = &known.candidates[carrier.surfaces[0]].surface;
        carrier.sharp || is_grazed(surface, &carrier.trimmed, view.frame.eye())
    };
    let shown = known.carriers.iter().filter(shows);
    let marks = shown.filter_map(|one| Mark::of_curve(&one.trimmed, &view.frame, tolerance));
    Ink::new(marks.collect(), tolerance)
}
