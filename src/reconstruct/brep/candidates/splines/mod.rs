//! Swept surfaces, for the curves of a drawing that no analytic surface explains.
//!
//! A spline or an ellipse is taken for a profile only if no carrier so far is drawn as it. So the
//! curve in which two cylinders cross is never swept, and a drawing that has no other gets nothing.
//!
//! | module | does |
//! |---|---|
//! | `unexplained` | finds those curves |
//! | `circles` | finds those of them that are only loosely drawn circles |
//! | `pins`, `profiles` | make an exact profile of each |
//! | `extruded`, `revolved` | sweep a profile along its view, or turn it about an axis |
//! | `segments` | ties one to an axis that lies outside the part |
//! | `aslant` | sweeps one along a direction that no view looks along |
//! | `seeds`, `rests` | start a ball where a known fillet ends, or from a curve that it explains |
//! | `trial`, `run`, `junctions`, `spines` | roll one ball, and make a surface of its path |
//! | `fillets` | keeps the paths that are wanted, and hands their balls on |
//! | `paths`, `corners` | where balls have been, and where one crosses the path of another |
//! | `cliffs`, `evidence` | the edges that it may roll on, and what shows it |

mod aslant;
mod circles;
mod cliffs;
mod corners;
mod evidence;
mod extruded;
mod fillets;
mod junctions;
mod paths;
mod pins;
mod profiles;
mod rests;
mod revolved;
mod run;
mod seeds;
mod segments;
mod spines;
mod trial;
mod unexplained;

use super::axis;
use super::known::Known;
use crate::geometry::Guide;
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;

pub use evidence::is_outline_of;
pub use fillets::rolled_fillets;
pub use unexplained::Unexplained;

/// Takes those of the `curves` out that are circles, or sections of a slanted extrusion, and gives
/// their surfaces. Those of the arcs that may adjoin a profile come with them.
pub fn take_non_profiles(
    curves: &mut Unexplained,
    known: &Known,
) -> Result<Vec<Candidate>, TimedOut> {
    let views = known.views;
    if curves.is_empty() {
        return Ok(Vec::new());
    }

    let mut found = Vec::new();
    curves.retain(|view, curve| {
        let view = &views.views[view];
        if let Some(cylinder) = circles::cylinder(curve, view, views) {
            found.push(cylinder);
            return false;
        }

        // A slanted cylinder may be mitred to the extrusion of its section, so that curve stays.
        let slanted = aslant::through(curve, view, known);
        let stays = !slanted.iter().any(|one| one.surface.guide().is_some());
        for candidate in slanted {
            if !aslant::is_among(&candidate, &found, views.tolerance) {
                found.push(candidate);
            }
        }
        stays
    });
    found.extend(aslant::of_stand_ins(known));
    found.extend(segments::tori(&axis::drawn_axes(views), known));
    known.deadline.check().map(|()| found)
}

/// A curve that may be swept, in the coordinates of its view.
pub struct Profile {
    view: usize,
    guide: Guide,
    /// Its length, with that of the profiles which it runs smoothly into.
    outline_length: f64,
    /// It runs on from a torus about an axis outside the part.
    is_of_a_segment: bool,
    /// An unexplained line leaves one of its ends along the view, as an edge of its extrusion does.
    has_ruling: bool,
}

impl Profile {
    /// The profiles of the `curves`, those that are least likely to be edges first.
    pub fn all(curves: &Unexplained, known: &Known) -> Result<Vec<Self>, TimedOut> {
        let axes = axis::drawn_axes(known.views);
        let mut all = Vec::new();
        for (index, view) in known.views.views.iter().enumerate() {
            let guides = profiles::of(curves.in_view(index), view, known)?;
            let lengths = profiles::outline_lengths(&guides, known.views.tolerance);
            for (guide, outline_length) in guides.into_iter().zip(lengths) {
                let has_ruling = [0.0, guide.end()].into_iter().any(|t| {
                    let end = view.frame.lift(guide.station(t).point.xy());
                    curves.has_line_through(end, view.frame.eye(), known.views)
                });
                let runs_on = |axis| segments::runs_on(&guide, axis, view, known);
                let is_of_a_segment = axes.iter().any(runs_on);
                all.push(Self {
                    view: index,
                    guide,
                    outline_length,
                    is_of_a_segment,
                    has_ruling,
                });
            }
        }
        all.sort_by(|a, b| b.outline_length.total_cmp(&a.outline_length));
        all.sort_by_key(|profile| (!profile.is_of_a_segment, !profile.has_ruling));
        Ok(all)
    }

    /// Its revolved surfaces or else its extrusion, unless a known swept surface explains it.
    pub fn surfaces(&self, known: &Known) -> Vec<Candidate> {
        let views = known.views;
        let view = &views.views[self.view];
        if unexplained::is_on_a_sweep(&self.guide, view, known) {
            return Vec::new();
        }

        let mut turned = revolved::about(&axis::drawn_axes(views), &self.guide, view, known);
        if turned.is_empty() {
            return Vec::from_iter(extruded::along_view(&self.guide, view, views));
        }
        let candidates = &known.candidates.raw;
        turned.retain(|candidate| !revolved::is_among(candidate, candidates, views.tolerance));
        turned
    }
}
