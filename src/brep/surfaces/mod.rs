//! Candidate surfaces. They carry the geometry: every edge is the meeting of two of them.
//!
//! Each rule proposes generously; a surface that bounds nothing loses its faces in pruning.

mod blends;
mod fitted;
mod oblique;
mod slanted;
mod swept;
mod turned;
mod unseen;

use super::carriers;
use super::ids::SurfaceId;
use crate::arrangement::{Candidate, Carrier, Wireframe};
use crate::geometry::{BoxIndex, Form, Shape, V2, V3};
use crate::limits::{Deadline, TimedOut};
use crate::record::{Recorder, Step};
use crate::views::{View, Views};
use index_vec::IndexVec;

/// How far from what the views show directly the candidates go. Each round includes those before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Round {
    /// Surfaces seen edge-on or turned about a drawn axis, and planes through edges that meet.
    Drawn,
    /// Slanted axes, and fillets and chamfers whose profile no view shows.
    Inferred,
    /// Slanted planes along the axis that neither of two views looks along.
    Wedges,
}

impl Candidate {
    /// Whether a curve of `view`, lifted onto the surface, is drawn in every view.
    fn bears(&self, view: &View, curve: &Shape, views: &Views) -> bool {
        let lies_on = |at: V2| self.lifted(view, at).any(|point| views.is_inked(point));
        [0.5, 0.15, 0.85].into_iter().all(|t| lies_on(curve.at(t)))
    }

    /// Its points that `view` draws at `at`.
    pub fn lifted(&self, view: &View, at: V2) -> impl Iterator<Item = V3> {
        let (start, eye) = (view.frame.lift(at), view.frame.eye());
        self.surface
            .pierce(start, eye)
            .into_iter()
            .map(move |depth| start + eye * depth)
            .filter(|&point| self.extent.contains(point))
    }
}

/// The candidates so far, each once, with the curves along which they may meet.
pub struct Pool<'a> {
    pub views: &'a Views,
    pub candidates: IndexVec<SurfaceId, Candidate>,
    pub carriers: Vec<Carrier>,
    pub recorder: Recorder,
    /// The carriers are those among this many candidates.
    settled: usize,
    round: Option<Round>,
    deadline: Deadline,
}

impl<'a> Pool<'a> {
    pub fn new(views: &'a Views, deadline: Deadline) -> Self {
        Self {
            views,
            candidates: IndexVec::new(),
            carriers: Vec::new(),
            recorder: Recorder::default(),
            settled: 0,
            round: None,
            deadline,
        }
    }

    /// Adds the candidates of all rounds up to `last`, and says whether any were new.
    pub fn widen_to(&mut self, last: Round) -> Result<bool, TimedOut> {
        let before = self.candidates.len();
        for round in [Round::Drawn, Round::Inferred, Round::Wedges] {
            if self.round < Some(round) && round <= last {
                self.recorder.clone().time(Step::Surfaces, || self.widen(round))?;
                self.round = Some(round);
            }
        }
        Ok(self.candidates.len() > before)
    }

    fn widen(&mut self, round: Round) -> Result<(), TimedOut> {
        match round {
            Round::Drawn => {
                self.add(swept::along_eyes(self.views))?;
                let mut axes = turned::drawn_axes(self.views);
                axes.extend(unseen::axes(self.views, false));
                self.add(turned::about(&axes, self.views, self.deadline)?)?;
                self.settle()?;
                self.add(oblique::through_meeting_edges(self)?)?;
            }
            Round::Inferred => {
                let mut axes = slanted::axes(self)?;
                axes.extend(unseen::axes(self.views, true));
                self.add(turned::about(&axes, self.views, self.deadline)?)?;
                self.add(blends::along_walls(self.views))?;
                let axes = fitted::axes(self)?;
                self.add(turned::about(&axes, self.views, self.deadline)?)?;
                self.add(oblique::through_parallel_edges(self)?)?;
                self.add(oblique::through_ellipses(self)?)?;
                self.add(unseen::through_slanted_edges(self))?;
            }
            Round::Wedges => self.add(unseen::wedges(self)?)?,
        }
        self.settle()
    }

    pub fn wireframe(&self) -> Result<Wireframe, TimedOut> {
        Wireframe::of(&self.candidates.raw, &self.carriers, self.views.tolerance, self.deadline)
    }

    pub fn index(&self) -> BoxIndex<3> {
        BoxIndex::new(self.candidates.iter().map(|candidate| candidate.extent))
    }

    fn add(&mut self, proposed: Vec<Candidate>) -> Result<(), TimedOut> {
        let tolerance = self.views.tolerance;
        for Candidate { surface, extent } in proposed {
            self.deadline.check()?;
            let extent = extent.clipped(&self.views.bounds).grown(tolerance.speck() * 2.0);
            if extent.is_empty() {
                continue;
            }
            // Only a surface that is square to the axes and drawn edge-on is known to the full precision.
            let exact = matches!(surface.form, Form::Plane | Form::Cylinder { .. }) && surface.frame.z.amax() == 1.0;
            Candidate { surface, extent }
                .add_to(&mut self.candidates.raw, if exact { tolerance.stub() } else { tolerance.ink() });
        }
        Ok(())
    }

    fn settle(&mut self) -> Result<(), TimedOut> {
        let found = carriers::among(self, self.settled, self.deadline)?;
        self.carriers.extend(found);
        self.settled = self.candidates.len();
        Ok(())
    }
}
