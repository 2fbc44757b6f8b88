//! The candidates of one drawing, gathered round by round.
//!
//! Each surface is held once, and keeps its id as the pool widens. After every round the carriers
//! are up to date. The order of the rules matters: the first of several surfaces that coincide
//! stands for them all, so the more exact rules come first.

use super::axis::{self, Axis};
use super::hull::Hull;
use super::known::Known;
use super::regular::{self, RegularProfiles, Slopes};
use super::round::Round;
use super::splines::{self, Unexplained};
use super::unexplained;
use super::unseen::{self, CentreLines};
use super::{blends, bosses, carriers, chamfers, fitted, oblique, slanted, swept, turned};
use super::{cones, corners, fillets, meridians, tabs, third_view};
use crate::evidence::Views;
use crate::geometry::{Box3, Form, Surface, TrimmedCurve, V3};
use crate::kernel::arrangement::{Candidate, Carrier, SurfaceId, Wireframe};
use crate::limits::{Deadline, TimedOut};
use crate::record::{Recorder, Step};
use bitvec::vec::BitVec;
use index_vec::IndexVec;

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

/// The candidates so far, each once, with the curves along which they may meet.
#[derive(Clone)]
pub struct Pool<'a> {
    pub views: &'a Views,
    pub candidates: IndexVec<SurfaceId, Candidate>,
    pub carriers: Vec<Carrier>,
    pub recorder: Recorder,
    /// The regular profiles along the unseen axis.
    pub regular_profiles: RegularProfiles,
    /// Points that no view shows, and that are air if the part is made in the usual way.
    pub likely_air: Vec<V3>,
    /// The surfaces of the chamfers and bosses that make it so.
    pub usual: Vec<SurfaceId>,
    /// The last round that was added.
    pub round: Option<Round>,
    /// Whether a round of swept surfaces has proposed anything.
    pub has_sweeps: bool,
    /// Whether some guesses were left out, because they were too many.
    pub has_dropped_guesses: bool,
    /// Whether a round may make any number of guesses.
    pub is_unbounded: bool,
    /// The round in hand is dropped if the candidates come to more than this.
    most_candidates: usize,
    /// What [`Round::Plain`] found and kept back for [`Round::Blended`].
    held_blends: Vec<Candidate>,
    /// How far each candidate reached when carriers were last looked for.
    searched_extents: Vec<Box3>,
    /// For each candidate, the planes that it was then found to share no edge with.
    idle_planes: Vec<Vec<SurfaceId>>,
    deadline: Deadline,
}

/// Why a round was not finished.
enum Halt {
    TimedOut,
    TooManyGuesses,
}

impl From<TimedOut> for Halt {
    fn from(_: TimedOut) -> Self {
        Self::TimedOut
    }
}

/// The counts that change when a round brings something new.
#[derive(PartialEq)]
struct Counts {
    candidates: usize,
    carriers: usize,
    /// This one falls, when a side of a regular profile is proposed again in its own right.
    only_in_profiles: usize,
}

impl<'a> Pool<'a> {
    pub fn new(views: &'a Views, deadline: &Deadline) -> Self {
        Self {
            views,
            candidates: IndexVec::new(),
            carriers: Vec::new(),
            recorder: Recorder::default(),
            regular_profiles: RegularProfiles::default(),
            likely_air: Vec::new(),
            usual: Vec::new(),
            round: None,
            has_sweeps: false,
            has_dropped_guesses: false,
            is_unbounded: false,
            most_candidates: usize::MAX,
            held_blends: Vec::new(),
            searched_extents: Vec::new(),
            idle_planes: Vec::new(),
            deadline: deadline.clone(),
        }
    }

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

    /// The same candidates, with the carriers that they have in another variant of the views.
    pub fn seen_in(&self, views: &'a Views, deadline: &Deadline) -> Result<Self, TimedOut> {
        let mut pool = Self {
            views,
            searched_extents: Vec::new(),
            ..self.until(deadline)
        };
        self.recorder
            .time(Step::Surfaces, || pool.update_carriers())?;
        Ok(pool)
    }

    /// A copy that works to another deadline.
    pub fn until(&self, deadline: &Deadline) -> Self {
        Self {
            deadline: deadline.clone(),
            ..self.clone()
        }
    }

    pub fn curves(&self) -> impl Iterator<Item = &TrimmedCurve> {
        self.carriers.iter().map(|carrier| &carrier.trimmed)
    }

    /// The carriers, cut where they meet.
    pub fn wireframe(&self) -> Result<Wireframe, TimedOut> {
        Wireframe::of(
            &self.candidates.raw,
            &self.carriers,
            self.views.tolerance,
            &self.deadline,
        )
    }

    fn counts(&self) -> Counts {
        Counts {
            candidates: self.candidates.len(),
            carriers: self.carriers.len(),
            only_in_profiles: self.regular_profiles.own.len(),
        }
    }

    fn known(&self) -> Known<'_> {
        Known {
            views: self.views,
            candidates: &self.candidates,
            carriers: &self.carriers,
            deadline: &self.deadline,
        }
    }

    fn add_within_bounds(&mut self, round: Round) -> Result<(), TimedOut> {
        let count = self.candidates.len();
        self.most_candidates = if round.guesses() && !self.is_unbounded {
            count + count.max(MOST_GUESSES)
        } else {
            usize::MAX
        };
        self.whole_or_not_at_all(|pool| pool.add_round(round))
    }

    /// Undoes all that `work` adds, if it makes too many guesses.
    fn whole_or_not_at_all(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), Halt>,
    ) -> Result<(), TimedOut> {
        let before = self.clone();
        match work(self) {
            Ok(()) => Ok(()),
            Err(Halt::TimedOut) => Err(TimedOut),
            Err(Halt::TooManyGuesses) => {
                *self = before;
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

    fn add_if_few(&mut self, proposed: Vec<Candidate>) -> Result<(), TimedOut> {
        if proposed.is_empty() {
            return Ok(());
        }
        self.whole_or_not_at_all(|pool| pool.add(proposed).map(drop))
    }

    /// Returns the curves that it swept.
    fn add_profiles(&mut self) -> Result<Unexplained, Halt> {
        let mut curves = Unexplained::among(&self.known())?;
        let others = splines::take_non_profiles(&mut curves, &self.known())?;
        if !self.add(others)?.is_empty() {
            self.has_sweeps = true;
            self.update_carriers()?;
        }

        // The longest come first. Many of the others are then found to be edges on their surfaces.
        for profile in splines::Profile::all(&curves, &self.known())? {
            let surfaces = profile.surfaces(&self.known());
            if !self.add(surfaces)?.is_empty() {
                self.has_sweeps = true;
                self.update_carriers()?;
            }
        }
        Ok(curves)
    }

    /// The fillets between drawn surfaces come first, so that their curves are not swept. Some
    /// curves that are swept still prove to be the outlines of other fillets.
    fn add_rolled_on_profiles(&mut self) -> Result<(), Halt> {
        let drawn = self.candidates.len();
        self.add_rolled(&Unexplained::among(&self.known())?, 0)?;
        self.update_carriers()?;

        let before_profiles = self.candidates.len();
        let swept = self.add_profiles()?;
        let with_profiles = self.candidates.len();
        if with_profiles > before_profiles {
            self.update_carriers()?;
            self.add_rolled(&swept, drawn)?;
        }

        // Without a fillet, this round has only what that of the profiles had.
        self.has_sweeps = before_profiles > drawn || self.candidates.len() > with_profiles;
        Ok(())
    }

    /// Balls have been rolled among the first `tried` candidates already.
    fn add_rolled(&mut self, curves: &Unexplained, tried: usize) -> Result<(), Halt> {
        if curves.is_empty() {
            return Ok(());
        }
        let fillets = splines::rolled_fillets(curves, tried, &self.known())?;

        // An extrusion of a fillet's outline touches the fillet all along, and would tangle it.
        let tolerance = self.views.tolerance;
        for id in self
            .candidates
            .indices()
            .filter(|id| !fillets.supports.contains(id))
        {
            let surface = &self.candidates[id].surface;
            let mut canals = fillets.strips.iter();
            if canals.any(|canal| splines::is_outline_of(canal, surface, tolerance)) {
                self.withdraw(id);
            }
        }
        self.has_sweeps |= !self.add(fillets.candidates)?.is_empty();
        Ok(())
    }

    /// The candidate keeps its id, and holds no face.
    fn withdraw(&mut self, id: SurfaceId) {
        self.candidates[id].extent = Box3::empty();
        self.searched_extents[id.index()] = Box3::empty();
        self.carriers
            .retain(|carrier| !carrier.surfaces.contains(&id));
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

    /// Adds each candidate, or joins it to one on the same surface, and returns their ids. Those
    /// that lie outside the part are dropped, and have none.
    fn add(&mut self, proposed: Vec<Candidate>) -> Result<Vec<SurfaceId>, Halt> {
        let tolerance = self.views.tolerance;

        let mut ids = Vec::new();
        for mut candidate in proposed {
            self.deadline.check()?;
            let within_part = candidate.extent.clipped(&self.views.bounds);
            candidate.extent = within_part.grown(tolerance.clearance());
            if candidate.extent.is_empty() {
                continue;
            }

            corners::settle(&mut candidate.surface, &self.candidates.raw, tolerance);
            let reach = if is_known_exactly(&candidate.surface) {
                tolerance.same_vertex()
            } else {
                tolerance.on_line()
            };
            ids.push(candidate.add_to(&mut self.candidates.raw, reach));
            if self.candidates.len() > self.most_candidates {
                return Err(Halt::TooManyGuesses);
            }
        }

        // A side that another rule proposes too no longer depends on its regular profile.
        self.regular_profiles.own.retain(|side| !ids.contains(side));
        Ok(ids)
    }

    /// Finds the carriers of the candidates that are new or have grown.
    fn update_carriers(&mut self) -> Result<(), TimedOut> {
        let idle_planes = carriers::idle_planes(&self.known())?;
        let has_changed = |id: SurfaceId| {
            self.is_new_or_grown(id) || self.idle_planes[id.index()] != idle_planes[id.index()]
        };
        let changed: BitVec = self.candidates.indices().map(has_changed).collect();
        let found = carriers::among(&self.known(), &changed, &idle_planes)?;
        self.idle_planes = idle_planes;

        self.carriers.retain(|carrier| {
            let [first, second] = carrier.surfaces;
            !changed[first.index()] && !changed[second.index()]
        });
        self.carriers.extend(found);

        let extents = self.candidates.iter().map(|candidate| candidate.extent);
        self.searched_extents = extents.collect();
        Ok(())
    }

    fn is_new_or_grown(&self, id: SurfaceId) -> bool {
        let Some(searched) = self.searched_extents.get(id.index()) else {
            return true;
        };
        let covered = searched.grown(self.views.tolerance.speck());
        let extent = &self.candidates[id].extent;
        !extent.is_empty() && !covered.encloses(extent)
    }
}

/// Only a plane or a cylinder that is aligned with the model's axes is drawn edge-on, and so known
/// to the full precision.
fn is_known_exactly(surface: &Surface) -> bool {
    matches!(surface.form, Form::Plane | Form::Cylinder { .. }) && surface.frame.z.amax() == 1.0
}
