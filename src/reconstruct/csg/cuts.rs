//! Proposes the next cut: a loop of one view between two levels that the others show, or a cone.
//!
//! A proposal is only a guess, ranked without building a solid. Its credit is a length of line.

use super::circles::{EqualCircles, equal_circles};
use super::cones::cones;
use super::levels::levels;
use super::witness::Witness;
use super::{loops, naming};
use crate::evidence::{Ink, View, Views};
use crate::geometry::{Interval, Shape, V3};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Feature};
use crate::limits::{Deadline, TimedOut};
use crate::verify::{Fault, Mismatch};

/// One loop is proposed between this many pairs of levels. Raised, it crowds out other loops.
const SPANS_PER_LOOP: usize = 3;

/// Each level that a span passes adds this share to its credit. Of spans that are as good, the
/// widest then wins, and stays a through cut when the part is edited.
const WIDTH_BONUS: f64 = 1e-6;

/// Spans whose credits differ by less than this share differ only in air, and are one cut.
const SAME_CREDIT: f64 = 2e-4;

/// A cone earns this share of the part's size for its slanted lines, which its circles leave out.
const CONE_BONUS: f64 = 0.1;

/// A cut earns this share of each false line or false material that it may take away. Raised, a
/// large cut wins merely by covering much.
const CLEARING_WEIGHT: f64 = 0.25;

/// A cut pays this share of its diagonal: of loops that leave the same edges, the smallest is the
/// feature.
const SIZE_PENALTY: f64 = 1.0 / 500.0;

/// A tree that does not yet give the drawing.
pub struct Draft<'a> {
    pub features: &'a [Feature],
    pub mismatches: &'a [Mismatch],
    pub views: &'a Views,
}

struct Proposal {
    credit: f64,
    bodies: Vec<Body>,
}

/// Two levels that a loop may be swept between.
struct Span {
    credit: f64,
    depths: Interval,
}

impl Draft<'_> {
    /// Cuts whose edges are drawn, those that would explain the most first.
    pub fn cuts(&self, deadline: &Deadline) -> Result<Vec<Feature>, TimedOut> {
        let unexplained: Vec<Ink> = (0..self.views.views.len())
            .map(|view| self.unexplained_in(view))
            .collect();
        let witness = Witness {
            features: self.features,
            views: self.views,
            unexplained: &unexplained,
        };

        let mut proposals = Vec::new();
        for (view, ink) in self.views.views.iter().zip(&unexplained) {
            let levels = levels(view, self.views);
            for profiles in self.profile_sets(view, ink, deadline)? {
                deadline.check()?;
                proposals.extend(self.prisms(view, &profiles, &levels, &witness));
            }

            for bodies in cones(view, self.views, &unexplained) {
                if let Some(credit) = witness.circles(&bodies).credit() {
                    let bonus = self.views.tolerance.size * CONE_BONUS;
                    proposals.extend(self.weighed(credit + bonus, bodies));
                }
            }
        }

        proposals.sort_by(|a, b| b.credit.total_cmp(&a.credit));
        let named = |proposal: Proposal| naming::cut(proposal.bodies, self.features, self.views);
        Ok(proposals.into_iter().map(named).collect())
    }

    fn unexplained_in(&self, view: usize) -> Ink {
        let own = self.mismatches.iter().filter(|one| one.view == view);
        let marks = own.filter_map(|mismatch| mismatch.bare.clone());
        Ink::new(marks.collect(), self.views.tolerance)
    }

    /// What one feature may have been swept from: equal circles, or any one loop.
    fn profile_sets(
        &self,
        view: &View,
        unexplained: &Ink,
        deadline: &Deadline,
    ) -> Result<Vec<Vec<Profile>>, TimedOut> {
        let marks = &unexplained.marks;
        let circles = equal_circles(marks, self.views.tolerance.on_line());
        let mut sets: Vec<Vec<Profile>> = circles.iter().map(EqualCircles::discs).collect();

        let shapes: Vec<Shape> = marks.iter().map(|mark| mark.shape.clone()).collect();
        for profile in loops::profiles(view, &shapes, self.views.tolerance, deadline)? {
            sets.push(vec![profile]);
        }
        Ok(sets)
    }

    /// The profiles, swept between the pairs of levels that suit them best.
    fn prisms(
        &self,
        view: &View,
        profiles: &[Profile],
        levels: &[f64],
        witness: &Witness,
    ) -> Vec<Proposal> {
        let sweep = witness.sweep(&view.frame, profiles, levels);
        let mut spans = Vec::new();
        for to in 0..levels.len() {
            for from in 0..to {
                if let Some(credit) = sweep.between(from, to).credit() {
                    spans.push(Span {
                        credit: credit * (1.0 + WIDTH_BONUS * (to - from) as f64),
                        depths: Interval::new(levels[from], levels[to]),
                    });
                }
            }
        }
        spans.sort_by(|a, b| b.credit.total_cmp(&a.credit));
        spans.dedup_by(|worse, kept| kept.credit - worse.credit < kept.credit.abs() * SAME_CREDIT);

        let proposal = |span: Span| {
            let prism = |profile: &Profile| Body::Prism {
                frame: view.frame,
                profile: profile.clone(),
                from: span.depths.from,
                to: span.depths.to,
            };
            self.weighed(span.credit, profiles.iter().map(prism).collect())
        };
        let proposals = spans.into_iter().filter_map(proposal);
        proposals.take(SPANS_PER_LOOP).collect()
    }

    /// Adds what hatching and the lines that should not be there say. It is `None` if hatched
    /// material would go.
    fn weighed(&self, credit: f64, bodies: Vec<Body>) -> Option<Proposal> {
        let mut views = self.views.views.iter();
        if views.any(|view| removes_hatching(&bodies, view)) {
            return None;
        }

        let cleared: f64 = self
            .mismatches
            .iter()
            .filter(|mismatch| self.may_clear(&bodies, mismatch))
            .map(|mismatch| mismatch.length * CLEARING_WEIGHT)
            .sum();
        let penalty = bodies[0].bounds().diagonal() * SIZE_PENALTY;
        Some(Proposal {
            credit: credit + cleared - penalty,
            bodies,
        })
    }

    /// Whether the bodies take away material or an edge that the solid should not have.
    fn may_clear(&self, bodies: &[Body], mismatch: &Mismatch) -> bool {
        let view = &self.views.views[mismatch.view];
        let covers = |body: &Body| {
            let area = view.frame.project_box(&body.bounds());
            area.grown(self.views.tolerance.on_spline())
                .contains(mismatch.at)
        };
        match mismatch.fault {
            Fault::Hatching => removes(bodies, view.cut_at(mismatch.at)),
            Fault::Undrawn | Fault::UndrawnSilhouette => bodies.iter().any(covers),
            _ => false,
        }
    }
}

fn removes_hatching(bodies: &[Body], view: &View) -> bool {
    let mut samples = view.section.iter().flat_map(|section| &section.samples);
    samples.any(|&(at, hatched)| hatched && removes(bodies, view.cut_at(at)))
}

/// `point` is on a cutting plane, or `None` where the view is not cut.
fn removes(bodies: &[Body], point: Option<V3>) -> bool {
    point.is_some_and(|point| bodies.iter().any(|body| body.contains(point)))
}
