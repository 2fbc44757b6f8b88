//! Candidate surfaces. They carry the geometry: every edge is the meeting of two of them.
//!
//! Each rule proposes generously; a surface that bounds nothing loses its faces in pruning.

mod blends;
mod bosses;
pub mod carriers;
mod chamfers;
mod figures;
mod fitted;
mod hull;
mod oblique;
mod rails;
mod slanted;
mod swept;
mod turned;
mod unseen;

use crate::evidence::{View, Views};
use crate::geometry::{Box3, BoxIndex, Form, Shape, V2, V3};
use crate::kernel::arrangement::{Candidate, Carrier, Wireframe};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::ids::SurfaceId;
use crate::record::{Recorder, Step};
use bitvec::vec::BitVec;
use index_vec::IndexVec;
use std::collections::BTreeSet;

/// How far from what the views show directly the candidates go. From `Drawn` on, each round includes those before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Round {
    /// For views with no hidden lines: the surfaces that a line needs, and the usual chamfers and bosses.
    Plain,
    /// Those, with fillets turned about an axis or carried along a wall.
    Blended,
    /// Surfaces seen edge-on or turned about a drawn axis, and planes through edges that meet.
    Drawn,
    /// For views with no hidden lines: floors at depths that none gives. Later rounds leave them out.
    Floored,
    /// Slanted axes, and fillets and chamfers whose profile no view shows.
    Inferred,
    /// Slanted planes along the axis that neither of two views looks along.
    Wedges,
}

impl Round {
    /// Whether widening to this round passes through `earlier`, or is it.
    pub fn includes(self, earlier: Round) -> bool {
        self.path().contains(&earlier)
    }

    /// The rounds that lead to this one, in order, and then this one.
    fn path(self) -> &'static [Round] {
        match self {
            Round::Plain => &[Round::Plain],
            Round::Blended => &[Round::Plain, Round::Blended],
            Round::Drawn => &[Round::Drawn],
            Round::Floored => &[Round::Drawn, Round::Floored],
            Round::Inferred => &[Round::Drawn, Round::Inferred],
            Round::Wedges => &[Round::Drawn, Round::Inferred, Round::Wedges],
        }
    }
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
            .ray_intersections(start, eye)
            .into_iter()
            .map(move |depth| start + eye * depth)
            .filter(|&point| self.extent.contains(point))
    }
}

/// Regular figures along the unseen axis.
#[derive(Clone, Default)]
pub struct Figures {
    /// The slanted sides of each.
    pub sides: BTreeSet<Vec<SurfaceId>>,
    /// The surfaces that nothing else proposed. They are used only in a whole figure.
    pub own: Vec<SurfaceId>,
}

/// The candidates so far, each once, with the curves along which they may meet.
pub struct Pool<'a> {
    pub views: &'a Views,
    pub candidates: IndexVec<SurfaceId, Candidate>,
    pub carriers: Vec<Carrier>,
    pub recorder: Recorder,
    pub figures: Figures,
    /// Points that no view shows, and that are air if the part is made in the usual way.
    pub likely_air: Vec<V3>,
    /// The surfaces of the chamfers and bosses that make it so.
    pub usual: Vec<SurfaceId>,
    /// Those that are kept back for [`Round::Blended`].
    blends: Vec<Candidate>,
    /// How far each candidate reached when its carriers were found.
    settled: Vec<Box3>,
    pub round: Option<Round>,
    deadline: Deadline,
}

impl<'a> Pool<'a> {
    pub fn new(views: &'a Views, deadline: &Deadline) -> Self {
        Self {
            views,
            candidates: IndexVec::new(),
            carriers: Vec::new(),
            recorder: Recorder::default(),
            figures: Figures::default(),
            likely_air: Vec::new(),
            usual: Vec::new(),
            blends: Vec::new(),
            settled: Vec::new(),
            round: None,
            deadline: deadline.clone(),
        }
    }

    /// Adds the candidates of all rounds up to `last`, and says whether any were new.
    pub fn widen_to(&mut self, last: Round) -> Result<bool, TimedOut> {
        let before = (
            self.candidates.len(),
            self.carriers.len(),
            self.figures.own.len(),
        );
        let rounds: &[Round] = match last {
            Round::Plain | Round::Blended => &[Round::Plain, Round::Blended],
            Round::Floored => &[Round::Drawn, Round::Floored],
            _ => &[Round::Drawn, Round::Inferred, Round::Wedges],
        };
        for &round in rounds {
            if self.round < Some(round) && round <= last {
                self.recorder
                    .clone()
                    .time(Step::Surfaces, || self.widen(round))?;
                self.round = Some(round);
            }
        }
        Ok((
            self.candidates.len(),
            self.carriers.len(),
            self.figures.own.len(),
        ) != before)
    }

    fn widen(&mut self, round: Round) -> Result<(), TimedOut> {
        match round {
            Round::Plain => {
                let hull = hull::Hull::of(self.views, &self.deadline)?;
                let chamfers = chamfers::round_outlines(self.views, &hull, &self.deadline)?;
                let rest = self.views.without(&chamfers.marks, &self.deadline)?;
                self.add(swept::needed(&rest))?;
                let bosses = bosses::round(self.views, &hull, &self.deadline)?;
                self.likely_air = [chamfers.cut_away, bosses.corners].concat();
                self.usual = self.add([chamfers.candidates, bosses.candidates].concat())?;
                let turned = turned::about(&turned::drawn_axes(&rest), &rest, &self.deadline)?;
                let (round, straight) = turned
                    .into_iter()
                    .partition(|candidate| candidate.surface.old_tube().is_some());
                self.add(straight)?;
                self.blends = [
                    round,
                    blends::along_walls(&rest),
                    blends::straight_chamfers(&rest),
                ]
                .concat();
            }
            Round::Blended => {
                let blends = std::mem::take(&mut self.blends);
                self.add(blends)?;
            }
            Round::Floored => _ = self.add(swept::floors(self.views))?,
            Round::Drawn => {
                self.add(swept::along_eyes(self.views))?;
                let mut axes = turned::drawn_axes(self.views);
                axes.extend(unseen::axes(self.views, false));
                self.add(turned::about(&axes, self.views, &self.deadline)?)?;
                self.settle()?;
                self.add(oblique::through_meeting_edges(self)?)?;
                self.add_figures()?;
            }
            Round::Inferred => {
                let mut axes = slanted::axes(self)?;
                axes.extend(unseen::axes(self.views, true));
                self.add(turned::about(&axes, self.views, &self.deadline)?)?;
                self.add(blends::along_walls(self.views))?;
                let axes = fitted::axes(self)?;
                self.add(turned::about(&axes, self.views, &self.deadline)?)?;
                self.add(oblique::through_parallel_edges(self)?)?;
                self.add(oblique::through_ellipses(self)?)?;
                self.add(unseen::through_slanted_edges(self))?;
            }
            Round::Wedges => _ = self.add(unseen::wedges(self)?)?,
        }
        self.settle()
    }

    pub fn wireframe(&self) -> Result<Wireframe, TimedOut> {
        Wireframe::of(
            &self.candidates.raw,
            &self.carriers,
            self.views.tolerance,
            &self.deadline,
        )
    }

    pub fn index(&self) -> BoxIndex<3> {
        BoxIndex::new(self.candidates.iter().map(|candidate| candidate.extent))
    }

    /// Says where each now is, unless it lies outside the part.
    fn add(&mut self, proposed: Vec<Candidate>) -> Result<Vec<SurfaceId>, TimedOut> {
        let (tolerance, mut places) = (self.views.tolerance, Vec::new());
        for Candidate { surface, extent } in proposed {
            self.deadline.check()?;
            let extent = extent
                .clipped(&self.views.bounds)
                .grown(tolerance.speck() * 2.0);
            if extent.is_empty() {
                continue;
            }
            // Only a surface that is perpendicular to the axes and drawn edge-on is known to the full precision.
            let exact = matches!(surface.form, Form::Plane | Form::Cylinder { .. })
                && surface.frame.z.amax() == 1.0;
            let reach = if exact {
                tolerance.same_vertex()
            } else {
                tolerance.on_line()
            };
            places.push(Candidate { surface, extent }.add_to(&mut self.candidates.raw, reach));
        }
        self.figures.own.retain(|side| !places.contains(side));
        Ok(places)
    }

    fn add_figures(&mut self) -> Result<(), TimedOut> {
        let before = self.candidates.len();
        for figure in figures::all(self.views, &self.deadline)? {
            let mut sides = self.add(figure)?;
            sides.sort_unstable();
            self.figures.sides.insert(sides);
        }
        self.figures.own = self.candidates.indices().skip(before).collect();
        Ok(())
    }

    /// Finds the carriers of the candidates that are new or have grown.
    fn settle(&mut self) -> Result<(), TimedOut> {
        let extents: Vec<Box3> = self
            .candidates
            .iter()
            .map(|candidate| candidate.extent)
            .collect();
        let reach = self.views.tolerance.speck();
        let fresh: BitVec = (extents.iter().enumerate())
            .map(|(i, extent)| {
                self.settled
                    .get(i)
                    .is_none_or(|old| !old.grown(reach).encloses(extent))
            })
            .collect();
        let found = carriers::among(self, &fresh, &self.deadline)?;
        self.carriers.retain(|carrier| {
            carrier
                .surfaces
                .iter()
                .all(|surface| !fresh[surface.index()])
        });
        self.carriers.extend(found);
        self.settled = extents;
        Ok(())
    }
}
