//! The wireframe of a pool of candidates, with the views that draw each edge.

use super::fans;
use super::ids::EdgeId;
use super::outlook::Outlook;
use super::prune::Survivors;
use crate::evidence::ViewSet;
use crate::geometry::{Box3, QuickMap, TrimmedCurve};
use crate::kernel::arrangement::Wireframe;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Pool;
use crate::record::Step;

#[derive(Clone)]
pub struct Skeleton {
    pub wireframe: Wireframe,
    /// For each edge, the views that have ink along it.
    pub inked: Vec<ViewSet>,
}

impl Skeleton {
    pub fn of(pool: &Pool, deadline: &Deadline) -> Result<Self, TimedOut> {
        pool.recorder.time(Step::Wireframe, || {
            let wireframe = pool.wireframe()?;
            let inked = fans::inked(&wireframe, pool.views, deadline)?;
            Ok(Self { wireframe, inked })
        })
    }

    /// Only the part inside a box, with the edges that lead out of it.
    pub fn within(area: &Box3, pool: &Pool, deadline: &Deadline) -> Result<Self, TimedOut> {
        pool.recorder.time(Step::Wireframe, || {
            let surfaces = &pool.candidates.raw;
            let tolerance = pool.views.tolerance;
            let wireframe = Wireframe::within(area, surfaces, &pool.carriers, tolerance, deadline)?;
            let inked = fans::inked(&wireframe, pool.views, deadline)?;
            Ok(Self { wireframe, inked })
        })
    }

    /// The edges at these places, with the vertices that they have.
    pub fn part(&self, places: &[usize]) -> Self {
        let mut wireframe = Wireframe::default();
        let mut renamed = QuickMap::default();
        for &place in places {
            let mut edge = self.wireframe.edges[place].clone();
            edge.ends = edge.ends.map(|end| {
                let add = || wireframe.vertices.push(self.wireframe.vertices[end]);
                *renamed.entry(end).or_insert_with(add)
            });
            wireframe.edges.push(edge);
        }
        let inked = places.iter().map(|&place| self.inked[place]).collect();
        Self { wireframe, inked }
    }

    /// The edges that may account for a stroke of a view, if all that is in `area` is known.
    pub fn explaining_within(&self, area: &Box3, view: usize, pool: &Pool) -> Vec<&TrimmedCurve> {
        let outlook = Outlook::within(Some(area), &self.wireframe, &self.inked, pool);
        let edges = self
            .drawn_in(view)
            .filter(|&(id, _)| outlook.may_explain(id, view));
        edges.map(|(_, curve)| curve).collect()
    }

    /// The edges that have ink along them in the view with this index.
    pub fn drawn_in(&self, view: usize) -> impl Iterator<Item = (EdgeId, &TrimmedCurve)> {
        let edges = self.wireframe.edges.iter_enumerated();
        edges
            .filter(move |(id, _)| self.inked[id.index()].contains(view))
            .map(|(id, edge)| (id, &edge.trimmed))
    }

    /// Those of them that the `outlook` leaves.
    pub fn on_borders(
        &self,
        view: usize,
        outlook: &Outlook,
    ) -> impl Iterator<Item = &TrimmedCurve> {
        let edges = self.drawn_in(view);
        edges.filter_map(move |(id, curve)| outlook.may_explain(id, view).then_some(curve))
    }

    /// Those of them that have a face among the `survivors`.
    pub fn on_faces(
        &self,
        view: usize,
        survivors: &Survivors,
    ) -> impl Iterator<Item = &TrimmedCurve> {
        let edges = self.drawn_in(view);
        edges.filter_map(|(id, curve)| (!survivors.fans[id].wings.is_empty()).then_some(curve))
    }

    /// The edges and surfaces that a solid may have, as far as that shows before any face is cut.
    pub fn outlook<'a>(&'a self, pool: &'a Pool) -> Outlook<'a> {
        pool.recorder.time(Step::Faces, || {
            Outlook::of(&self.wireframe, &self.inked, pool)
        })
    }

    /// A copy in which the surfaces that can hold no face have no edges.
    pub fn without_idle_surfaces(&self, pool: &Pool) -> Self {
        let outlook = self.outlook(pool);
        let mut copy = self.clone();
        for edge in &mut copy.wireframe.edges {
            edge.surfaces
                .retain(|&mut surface| outlook.may_hold_faces[surface]);
        }
        copy
    }

    /// Cuts the surfaces into faces, and prunes those. Every edge stays, with its id.
    pub fn prune(&mut self, pool: &Pool, deadline: &Deadline) -> Result<Survivors, TimedOut> {
        pool.recorder.time(Step::Faces, || {
            Survivors::of(pool, &mut self.wireframe, &self.inked, deadline)
        })
    }
}
