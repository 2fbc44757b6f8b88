//! Ties each section that stands in line to the trace of its plane, whose arrows may settle the
//! projection angle.

use super::figures::Figure;
use super::placed::Placed;
use super::reading::Layout;
use crate::evidence::Projection;
use crate::interpret::Hints;
use crate::interpret::notes::Notes;
use crate::interpret::sections::trace::Trace;

/// A leg that runs along a section's line of sight, to within this cosine, is not its plane.
const ALONG_THE_EYE: f64 = 0.9;

impl<'a> Layout<'a> {
    /// Finds the mark of each section that stands in line. One that is only in line by chance goes
    /// back among the `figures`.
    pub(super) fn mark_planes(
        &mut self,
        figures: &mut Vec<Figure<'a>>,
        notes: &Notes,
        hints: &Hints,
    ) {
        let is_marked = |view: &Placed| {
            notes.traces.iter().any(|trace| {
                trace.letter.is_some() && trace.letter.as_deref() == view.figure.letter()
            })
        };
        for own in (1..self.views.len())
            .rev()
            .filter(|_| hints.views.is_empty())
        {
            if is_marked(&self.views[own]) && self.mark_of(own, notes).is_none() {
                figures.push(self.views.remove(own).figure);
            }
        }
        for own in 0..self.views.len() {
            self.views[own].marked = self.mark_of(own, notes);
        }
        // With no third view, the arrows alone say from which side the section is seen.
        if self.views.len() == 2 && self.projection.or(hints.projection).is_none() {
            self.projection = self
                .views
                .iter()
                .find_map(|view| self.angle_by_arrows(view));
        }
    }

    /// The projection angle in which a section stands on the side that its arrows call for.
    fn angle_by_arrows(&self, view: &Placed) -> Option<Projection> {
        let (host, trace) = view.marked.as_ref()?;
        let ahead = self.views[*host]
            .frame
            .raise(trace.arrow?)
            .dot(&view.frame.eye());
        (ahead != 0.0).then_some(if ahead < 0.0 {
            Projection::Third
        } else {
            Projection::First
        })
    }

    /// Both angles, if the arrows of some sections call for one and those of others for the other.
    pub(super) fn rival_angles(&self) -> Vec<Projection> {
        let in_line = || self.views.iter().filter(|view| view.apart.is_none());
        let is_called_for =
            |angle: &Projection| in_line().any(|view| self.angle_by_arrows(view) == Some(*angle));

        let both = [Projection::Third, Projection::First];
        if both.iter().all(is_called_for) {
            both.into()
        } else {
            Vec::new()
        }
    }

    /// The same views in `angle`, if some section stands on the other side than its arrows call
    /// for.
    pub(super) fn folded_by_arrows(&self, angle: Projection) -> Option<Self> {
        let mut refolded = self.clone();
        for (view, old) in refolded.views.iter_mut().zip(&self.views) {
            let is_misplaced =
                old.apart.is_none() && self.angle_by_arrows(old).is_some_and(|own| own != angle);
            if is_misplaced && let Some((host, _)) = &old.marked {
                match view.frame.flatten(self.views[*host].frame.eye()).iamax() {
                    0 => view.frame.right *= -1.0,
                    _ => view.frame.up *= -1.0,
                }
                refolded.projection = Some(angle);
            }
        }
        (self.projection.is_none() && refolded.projection.is_some()).then_some(refolded)
    }

    fn mark_of(&self, own: usize, notes: &Notes) -> Option<(usize, Trace)> {
        let view = &self.views[own];
        let eye = self.views[own].frame.eye();
        let hosts = self.views.iter().enumerate().filter(|(_, host)| {
            !view.figure.hatched.is_empty() && host.frame.eye().dot(&eye) == 0.0
        });
        let marks = hosts.flat_map(|(i, host)| {
            let facing = move |trace: &&Trace| {
                trace.legs().any(|[a, b]| {
                    host.frame.raise((b - a).normalize()).dot(&eye).abs() < ALONG_THE_EYE
                })
            };
            notes
                .traces_across(host.figure.bounds, view.figure.letter())
                .filter(facing)
                .map(move |trace| (i, trace))
        });
        marks
            .max_by_key(|(_, trace)| (trace.arrow.is_some(), trace.points.len()))
            .map(|(host, trace)| (host, trace.clone()))
    }
}
