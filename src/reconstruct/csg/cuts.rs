//! Proposes the next cut: a loop of one view between two levels that the others show, or a cone.
//!
//! A proposal is only a guess, ranked without building a solid. Its credit is a length of line.

use super::backing::Backing;
use super::circles::{EqualCircles, equal_circles};
use super::cones::cones;
use super::levels::{levels, levels_for_holes};
use super::loops;
use super::unseen;
use super::witness::Witness;
use crate::evidence::{Ink, View, Views};
use crate::geometry::{Interval, Shape, V2, V3, ViewFrame, parallel};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Feature, Material};
use crate::limits::{Deadline, TimedOut};
use crate::verify::{Fault, Mismatch};
use rayon::prelude::*;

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

/// A line that a cut would leave with no material behind it counts against the cut this many times.
/// It is no veto, since material that is thin may have been missed.
const LOSS_WEIGHT: f64 = 2.0;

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
    /// The bodies of at most `count` cuts whose edges are drawn, those that would explain the most
    /// first. No two cuts are alike.
    pub fn cuts(&self, count: usize, deadline: &Deadline) -> Result<Vec<Vec<Body>>, TimedOut> {
        let unexplained: Vec<Ink> = (0..self.views.views.len())
            .map(|view| self.unexplained_in(view))
            .collect();
        let material = Material::of(self.features);
        let witness = Witness {
            backing: Backing::of(&material, self.views),
            material,
            views: self.views,
            unexplained: &unexplained,
        };

        let mut proposals = Vec::new();
        for (view, ink) in self.views.views.iter().zip(&unexplained) {
            let sets = self.profile_sets(view, ink, deadline)?;
            proposals.extend(self.sweeps(&view.frame, &sets, &witness, deadline)?);

            for bodies in cones(view, self.views, &unexplained) {
                if let Some(credit) = witness.circles(&bodies).credit() {
                    let bonus = self.views.tolerance.size * CONE_BONUS;
                    proposals.extend(self.weighed(credit + bonus, bodies, &witness));
                }
            }
        }

        if let Some(holes) = unseen::holes(self.views, &unexplained) {
            let sets: Vec<_> = holes.discs.into_iter().map(|disc| vec![disc]).collect();
            proposals.extend(self.sweeps(&holes.frame, &sets, &witness, deadline)?);
        }

        proposals.sort_by(|a, b| b.credit.total_cmp(&a.credit));
        let reach = self.views.tolerance.on_line();
        let mut cuts: Vec<Vec<Body>> = Vec::new();
        for Proposal { bodies, .. } in proposals {
            if cuts.len() == count {
                break;
            }
            if !cuts.iter().any(|known| are_alike(known, &bodies, reach)) {
                cuts.push(bodies);
            }
        }
        Ok(cuts)
    }

    fn unexplained_in(&self, view: usize) -> Ink {
        let own = self.mismatches.iter().filter(|one| one.view == view);
        let marks = own.filter_map(|mismatch| mismatch.uninked.clone());
        Ink::new(marks.collect(), self.views.tolerance)
    }

    /// What one feature may have been swept from: equal circles, or any one loop.
    fn profile_sets(
        &self,
        view: &View,
        unexplained: &Ink,
        deadline: &Deadline,
    ) -> Result<Vec<Vec<Profile>>, TimedOut> {
        // A hole's circle may be explained already, as the rim of its countersink.
        let marks = &unexplained.marks;
        let reach = self.views.tolerance.on_line();
        let mut circles = equal_circles(marks, reach);
        let drawn = equal_circles(&view.picture.ink.marks, reach);
        circles.extend(drawn.into_iter().filter(|group| group.centres.len() > 1));
        let mut sets: Vec<Vec<Profile>> = circles.iter().map(EqualCircles::discs).collect();

        let shapes: Vec<Shape> = marks.iter().map(|mark| mark.shape.clone()).collect();
        for profile in loops::profiles(view, &shapes, self.views.tolerance, deadline)? {
            sets.push(vec![profile]);
        }
        Ok(sets)
    }

    /// The prisms of each set of profiles, in the order of the sets.
    fn sweeps(
        &self,
        frame: &ViewFrame,
        sets: &[Vec<Profile>],
        witness: &Witness,
        deadline: &Deadline,
    ) -> Result<Vec<Proposal>, TimedOut> {
        let for_loops = levels(frame, self.views);
        let for_holes = levels_for_holes(frame, self.views);
        let of_set = |profiles: &Vec<Profile>| {
            deadline.check()?;
            let is_hole = profiles[0].as_circle().is_some();
            let levels = if is_hole { &for_holes } else { &for_loops };
            Ok(self.prisms(frame, profiles, levels, witness))
        };
        let found: Vec<Vec<Proposal>> = sets.par_iter().map(of_set).collect::<Result<_, _>>()?;
        Ok(found.into_iter().flatten().collect())
    }

    /// The profiles, swept between the pairs of levels that suit them best.
    fn prisms(
        &self,
        frame: &ViewFrame,
        profiles: &[Profile],
        levels: &[f64],
        witness: &Witness,
    ) -> Vec<Proposal> {
        let sweep = witness.sweep(frame, profiles, levels);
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
                frame: *frame,
                profile: profile.clone(),
                from: span.depths.from,
                to: span.depths.to,
            };
            self.weighed(span.credit, profiles.iter().map(prism).collect(), witness)
        };
        let proposals = spans.into_iter().filter_map(proposal);
        proposals.take(SPANS_PER_LOOP).collect()
    }

    /// Adds what hatching and the lines that should not be there say. It is `None` if hatched
    /// material would go.
    fn weighed(&self, credit: f64, bodies: Vec<Body>, witness: &Witness) -> Option<Proposal> {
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
        let lost = witness.backing.lost_to(&bodies) * LOSS_WEIGHT;
        let penalty = bodies[0].bounds().diagonal() * SIZE_PENALTY;
        Some(Proposal {
            credit: credit + cleared - lost - penalty,
            bodies,
        })
    }

    /// Whether the bodies take away material or an edge that the solid should not have.
    fn may_clear(&self, bodies: &[Body], mismatch: &Mismatch) -> bool {
        let view = &self.views.views[mismatch.view];
        let reach = self.views.tolerance.on_spline();
        let covers = |body: &Body| is_drawn_over(body, &view.frame, mismatch.at, reach);
        match mismatch.fault {
            Fault::Hatching => removes(bodies, view.cut_at(mismatch.at)),
            Fault::Undrawn | Fault::UndrawnSilhouette => bodies.iter().any(covers),
            _ => false,
        }
    }
}

/// Whether the picture of a body comes within `reach` of a point of a view. From the side, the
/// body's box stands for it.
fn is_drawn_over(body: &Body, view: &ViewFrame, at: V2, reach: f64) -> bool {
    match body {
        Body::Prism { frame, profile, .. } if parallel(frame.eye(), view.eye()) => {
            let at = frame.project(view.lift(at));
            profile.contains(at) || profile.sides().any(|side| side.distance(at) < reach)
        }
        _ => view.project_box(&body.bounds()).grown(reach).contains(at),
    }
}

/// Several lines may each suggest the same cut.
fn are_alike(first: &[Body], second: &[Body], reach: f64) -> bool {
    let is_same = |(own, other): (&Body, &Body)| {
        let has_same_profile = match (own, other) {
            (Body::Prism { profile: a, .. }, Body::Prism { profile: b, .. })
            | (Body::Lathe { profile: a, .. }, Body::Lathe { profile: b, .. }) => {
                loops::are_alike(a, b, reach)
            }
            _ => false,
        };
        let [a, b] = [own, other].map(Body::bounds);
        has_same_profile && (a.low - b.low).amax() < reach && (a.high - b.high).amax() < reach
    };
    first.len() == second.len() && first.iter().zip(second).all(is_same)
}

fn removes_hatching(bodies: &[Body], view: &View) -> bool {
    let mut samples = view.section.iter().flat_map(|section| &section.samples);
    samples.any(|&(at, hatched)| hatched && removes(bodies, view.cut_at(at)))
}

/// `point` is on a cutting plane, or `None` where the view is not cut.
fn removes(bodies: &[Body], point: Option<V3>) -> bool {
    point.is_some_and(|point| bodies.iter().any(|body| body.contains(point)))
}
