//! Widens a pool round by round: which rules each round runs, and how much it may add.
//!
//! After every round the carriers are up to date. The order of the rules matters: the first of
//! several surfaces that coincide stands for them all, so the more exact rules come first.

use super::axis::{self, Axis};
use super::hull::Hull;
use super::pool::{Halt, Pool};
use super::regular::{self, Slopes};
use super::round::Round;
use super::splines::Unexplained;
use super::unexplained;
use super::unseen::{self, CentreLines};
use super::{blends, bosses, chamfers, fitted, oblique, slanted, swept, turned};
use super::{cones, fillets, meridians, tabs, third_view};
use crate::kernel::arrangement::Candidate;
use crate::limits::{Deadline, TimedOut};
use crate::record::Step;

/// A round of guesses may add this many candidates, or as many as the pool has if that is more.
/// Beyond that nearly all are false, and tangle the few that are true. Raised, a part that cannot
/// be built takes far longer to refuse.
const MOST_GUESSES: usize = 600;

/// Profiles are not added to a filleted pool of more candidates than this. Raised, a part with many
/// fillets that cannot be built is searched once more, at its largest.
const MOST_FILLETED: usize = 200;

/// Balls of so many radii are rolled side by side before their fillets are counted. This changes
/// only the speed.
const RADII_AT_ONCE: usize = 4;

/// The counts that change when a round brings something new.
#[derive(PartialEq)]
struct Counts {
    candidates: usize,
    carriers: usize,
    /// This one falls, when a side of a regular profile is proposed again in its own right.
    only_in_profiles: usize,
}

impl<'a> Pool<'a> {
    /// Adds the rounds that lead to `last` and are still missing, and says whether they brought
    /// anything new.
    pub fn widen_to(&mut self, last: Round) -> Result<bool, TimedOut> {
        let before = self.counts();

        for &round in last.path() {
            if self.round.is_some_and(|reached| reached.includes(round)) {
                continue;
            }
            let recorder = self.recorder.clone();
            recorder.time(Step::Surfaces, || self.add_within_bounds(round))?;
            self.round = Some(round);
        }
        Ok(self.counts() != before)
    }

    /// A copy with the slanted faces that two views draw as they do steps, if there are any.
    pub fn with_slopes(&self, deadline: &Deadline) -> Result<Option<Self>, TimedOut> {
        self.recorder.time(Step::Surfaces, || {
            let mut slopes = regular::slopes(self.views, deadline)?;
            slopes.add_if_few(oblique::through_level_ends(&self.known())?);
            slopes.add_if_few(oblique::through_parallel_edges(&self.known())?);
            slopes.add_suggested_if_few(unseen::through_slanted_edges(&self.known()));
            if slopes.is_empty() {
                return Ok(None);
            }

            let mut pool = self.until(deadline);
            match pool.add_slopes(slopes) {
                Ok(()) => pool.update_carriers()?,
                Err(Halt::TooManyGuesses) => return Ok(None),
                Err(Halt::TimedOut) => return Err(TimedOut),
            }
            Ok((pool.counts() != self.counts()).then_some(pool))
        })
    }

    fn counts(&self) -> Counts {
        Counts {
            candidates: self.candidates.len(),
            carriers: self.carriers.len(),
            only_in_profiles: self.regular_profiles.own.len(),
        }
    }

    /// Undoes all that a round adds, if it makes too many guesses.
    fn add_within_bounds(&mut self, round: Round) -> Result<(), TimedOut> {
        let count = self.candidates.len();
        let is_bounded = round.guesses() && !self.is_unbounded;
        self.most_candidates = if is_bounded {
            count + count.max(MOST_GUESSES)
        } else {
            usize::MAX
        };

        let before = is_bounded.then(|| self.clone());
        match self.add_round(round) {
            Ok(()) => Ok(()),
            Err(Halt::TimedOut) => Err(TimedOut),
            Err(Halt::TooManyGuesses) => {
                *self = before.expect("only a bounded round makes too many guesses");
                self.has_dropped_guesses = true;
                Ok(())
            }
        }
    }

    fn add_round(&mut self, round: Round) -> Result<(), Halt> {
        match round {
            Round::Plain => self.add_plain()?,
            Round::Blended => {
                let blends = std::mem::take(&mut self.held_blends);
                self.add(blends)?;
            }
            Round::Drawn => self.add_drawn()?,
            Round::Floored => {
                self.add(swept::floors(self.views))?;
            }
            Round::Inferred => self.add_inferred()?,
            Round::Filleted => self.add_filleted()?,
            Round::Rolled => self.add_rolled(&Unexplained::among(&self.known())?, 0)?,
            Round::FilletedProfiles
                if self.candidates.len() > MOST_FILLETED && !self.is_unbounded => {}
            Round::Profiles | Round::FilletedProfiles => {
                self.add_profiles()?;
            }
            Round::RolledOnProfiles => self.add_rolled_on_profiles()?,
            Round::Wedges => {
                self.add_slopes(regular::slopes(self.views, &self.deadline)?)?;
                self.add(unseen::wedges(self.views, &self.deadline)?)?;
            }
        }
        Ok(self.update_carriers()?)
    }

    fn add_plain(&mut self) -> Result<(), Halt> {
        let hull = Hull::of(self.views, &self.deadline)?;
        let chamfers = chamfers::round_outlines(self.views, &hull, &self.deadline)?;

        // The lines that the chamfers account for need no surfaces of their own.
        let rest = self.views.without(&chamfers.marks, &self.deadline)?;
        self.add(swept::needed(&rest))?;

        let bosses = bosses::round(self.views, &hull, &self.deadline)?;
        self.likely_air = [chamfers.cut_away, bosses.corners].concat();
        self.usual = self.add([chamfers.candidates, bosses.candidates].concat())?;

        // Spheres and tori are mostly fillets, which wait for the next round.
        let turned = turned::about(&axis::drawn_axes(&rest), &rest, &self.deadline)?;
        let (tubes, ruled) = turned
            .into_iter()
            .partition(|candidate| candidate.surface.tube().is_some());
        self.add(ruled)?;

        self.held_blends = tubes;
        self.held_blends.extend(blends::along_walls(&rest));
        self.held_blends.extend(blends::straight_chamfers(&rest));
        Ok(())
    }

    fn add_drawn(&mut self) -> Result<(), Halt> {
        self.add(swept::all(self.views))?;

        let mut axes = axis::drawn_axes(self.views);
        axes.extend(unseen::axes(self.views, CentreLines::Trusted));
        self.add_turned(&axes)?;

        // Oblique planes go through the edges that the surfaces so far give.
        self.update_carriers()?;
        self.add(oblique::through_meeting_edges(&self.known())?)?;

        self.add_regular_profiles(regular::profiles(self.views, &self.deadline)?)
    }

    /// A rule that guesses too much is dropped alone, except those for short lines and tabs.
    fn add_inferred(&mut self) -> Result<(), Halt> {
        self.add(swept::of_short_lines(self.views))?;
        let mut axes = slanted::axes(&self.known())?;
        axes.extend(unseen::axes(self.views, CentreLines::Optional));
        self.add_if_few(turned::about(&axes, self.views, &self.deadline)?)?;
        self.add_if_few(blends::along_walls(self.views))?;
        self.add_turned(&tabs::axes(&self.known())?)?;

        // A fit is the least exact way to a cylinder, so it gets only the curves that are left.
        let fitted_axes = fitted::axes(&self.known())?;
        self.add_if_few(turned::about(&fitted_axes, self.views, &self.deadline)?)?;

        self.add_if_few(oblique::through_parallel_edges(&self.known())?)?;
        self.add_if_few(oblique::through_ellipses(&self.known())?)?;
        self.add_if_few(unseen::through_slanted_edges(&self.known()))?;
        self.add_if_few(oblique::through_level_ends(&self.known())?)?;
        if self.views.unseen_axis().is_some() {
            self.update_carriers()?;
            self.add_if_few(third_view::surfaces(&self.known())?)?;
        }
        Ok(())
    }

    fn add_filleted(&mut self) -> Result<(), Halt> {
        self.add(swept::of_short_lines(self.views))?;
        self.add_turned(&slanted::axes(&self.known())?)?;
        self.add(oblique::through_parallel_edges(&self.known())?)?;
        self.add(oblique::through_ellipses(&self.known())?)?;
        self.add_turned(&slanted::between_silhouettes(&self.known())?)?;
        self.update_carriers()?;

        let axes = axis::drawn_axes(self.views);
        let mut strokes = unexplained::strokes(self.views, &self.known());
        self.add(cones::about(&axes, &strokes, &self.known())?)?;
        self.update_strokes(&mut strokes)?;

        // A fit is less exact than a ball's path, so at first it gives only the ball's radius.
        let fitted =
            meridians::tubes(&strokes, &axes, meridians::TIES_FOR_A_RADIUS, &self.known())?;
        let supports = self.clone();
        for radii in fillets::radii(&fitted, self.views).chunks(RADII_AT_ONCE) {
            self.add(fillets::rolled(radii, &strokes, &supports.known())?)?;
        }
        self.update_strokes(&mut strokes)?;
        let tubes = meridians::tubes(
            &strokes,
            &axes,
            meridians::TIES_FOR_A_SURFACE,
            &self.known(),
        )?;
        self.add(tubes)?;
        self.add_turned(&tabs::axes(&self.known())?)
    }

    /// Brings the `strokes` that are unexplained up to date with the candidates.
    fn update_strokes(
        &mut self,
        strokes: &mut Vec<unexplained::Unexplained<'a>>,
    ) -> Result<(), TimedOut> {
        if self.candidates.indices().any(|id| self.is_new_or_grown(id)) {
            self.update_carriers()?;
            *strokes = unexplained::strokes(self.views, &self.known());
        }
        Ok(())
    }

    fn add_turned(&mut self, axes: &[Axis]) -> Result<(), Halt> {
        self.add(turned::about(axes, self.views, &self.deadline)?)?;
        Ok(())
    }

    fn add_slopes(&mut self, slopes: Slopes) -> Result<(), Halt> {
        self.add_regular_profiles(slopes.regular)?;
        self.add(slopes.others)?;
        Ok(())
    }

    fn add_regular_profiles(&mut self, profiles: Vec<Vec<Candidate>>) -> Result<(), Halt> {
        let first_new = self.candidates.len();
        let mut own = std::mem::take(&mut self.regular_profiles.own);
        for profile in profiles {
            let mut sides = self.add(profile)?;
            sides.sort_unstable();
            self.regular_profiles.sides.insert(sides);
        }
        own.extend(self.candidates.indices().skip(first_new));
        self.regular_profiles.own = own;
        Ok(())
    }
}
