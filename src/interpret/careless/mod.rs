//! Mends the slips of a drawing that was made by hand, which no solid could redraw.
//!
//! Each slip looks much like something that is meant. So the mended views are a further reading of
//! the sheet, which is tried only if no solid fits it as drawn, and each change is an assumption.

mod run_outs;
mod thin_edges;
mod tilted;

use super::drawing::Drawing;
use super::regularize::align::RawView;
use crate::evidence::Finding;
use crate::geometry::Tolerance;

/// A view with more lines than this was made from a model. The search for slips compares each line
/// with every other.
const MOST_LINES: usize = 150;

pub struct Mended {
    pub views: Vec<RawView>,
    pub findings: Vec<Finding>,
}

/// `views` have been made exact. It is `None` if they show no slip.
pub fn mended(views: &[RawView], drawing: &Drawing, tolerance: Tolerance) -> Option<Mended> {
    let is_small = |view: &RawView| view.marks.len() + view.faint.len() <= MOST_LINES;
    if tolerance.is_rough() || !views.iter().all(is_small) {
        return None;
    }

    let mut views = views.to_vec();
    let mut findings = thin_edges::restore(&mut views, &drawing.hatches, tolerance);
    findings.extend(tilted::level(&mut views, tolerance));
    findings.extend(run_outs::shorten(&mut views, tolerance));
    (!findings.is_empty()).then_some(Mended { views, findings })
}
