//! The candidates of one drawing, and their carriers.
//!
//! Each surface is held once, and keeps its id as the pool grows. `widening` says what is added in
//! each round.

use super::known::Known;
use super::regular::RegularProfiles;
use super::round::Round;
use super::{carriers, corners};
use crate::evidence::Views;
use crate::geometry::{Box3, Form, Surface, TrimmedCurve, V3};
use crate::kernel::arrangement::{Candidate, Carrier, SurfaceId, Wireframe};
use crate::limits::{Deadline, TimedOut};
use crate::record::{Recorder, Step};
use bitvec::vec::BitVec;
use index_vec::IndexVec;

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
    pub(super) most_candidates: usize,
    /// What [`Round::Plain`] found and kept back for [`Round::Blended`].
    pub(super) held_blends: Vec<Candidate>,
    /// How far each candidate reached when carriers were last looked for.
    searched_extents: Vec<Box3>,
    /// For each candidate, the planes that it was then found to share no edge with.
    idle_planes: Vec<Vec<SurfaceId>>,
    pub(super) deadline: Deadline,
}

/// Why a round was not finished.
pub(super) enum Halt {
    TimedOut,
    TooManyGuesses,
}

impl From<TimedOut> for Halt {
    fn from(_: TimedOut) -> Self {
        Self::TimedOut
    }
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

    pub(super) fn known(&self) -> Known<'_> {
        Known {
            views: self.views,
            candidates: &self.candidates,
            carriers: &self.carriers,
            deadline: &self.deadline,
        }
    }

    /// Adds all that a rule has `proposed`, or nothing if that is too many.
    pub(super) fn add_if_few(&mut self, proposed: Vec<Candidate>) -> Result<(), TimedOut> {
        if proposed.is_empty() {
            return Ok(());
        }

        // Nothing else changes before they have all been added.
        let before = self.candidates.clone();
        match self.add(proposed) {
            Ok(_) => Ok(()),
            Err(Halt::TimedOut) => Err(TimedOut),
            Err(Halt::TooManyGuesses) => {
                self.candidates = before;
                self.has_dropped_guesses = true;
                Ok(())
            }
        }
    }

    /// The candidate keeps its id, and holds no face.
    pub(super) fn withdraw(&mut self, id: SurfaceId) {
        self.candidates[id].extent = Box3::empty();
        self.searched_extents[id.index()] = Box3::empty();
        self.carriers
            .retain(|carrier| !carrier.surfaces.contains(&id));
    }

    /// Adds each candidate, or joins it to one on the same surface, and returns their ids. Those
    /// that lie outside the part are dropped, and have none.
    pub(super) fn add(&mut self, proposed: Vec<Candidate>) -> Result<Vec<SurfaceId>, Halt> {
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
    pub(super) fn update_carriers(&mut self) -> Result<(), TimedOut> {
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

    pub(super) fn is_new_or_grown(&self, id: SurfaceId) -> bool {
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
