//! Thins out the candidates where they crowd, so that the rest can be cut cleanly.
//!
//! A ghost that touches true surfaces at one of their vertices meets them again within a hair of
//! it. The stubs of edges between those meetings can tangle true faces or leave slivers, and they
//! stay after pruning has removed the ghost. So the wireframe is made again from what has survived,
//! and without those surfaces at a stub that no stroke needs.

use super::borders::Borders;
use super::ids::{EdgeId, SurfaceId};
use crate::evidence::{Ink, Mark, ViewSet};
use crate::geometry::{Box3, BoxIndex, Surface};
use crate::kernel::arrangement::{Carrier, Edge, Wireframe};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::candidates::carriers::is_grazed;
use std::collections::{BTreeMap, BTreeSet};

/// Where each stroke is looked at. They are uneven, to miss its points of symmetry.
const SAMPLES: [f64; 2] = [0.27, 0.71];

/// Two surfaces meet all along an edge. Where more do, there is a corner.
const SURFACES_AT_A_CORNER: usize = 3;

pub struct Thinned<'a> {
    pub pool: Pool<'a>,
    /// Surfaces are gone that might bound some solid.
    pub lacks_more_than_ghosts: bool,
    /// It was thinned without the help of pruning, which is likely to show more ghosts in it.
    pub may_be_repeated: bool,
}

/// Whether thinning may give a solid where the `pruned` wireframe gives none.
pub fn may_help(pruned: &Wireframe, unpruned: Option<&Wireframe>, pool: &Pool) -> bool {
    let views = pool.views;
    let is_stub =
        |edge: &Edge| edge.surfaces.len() > 1 && edge.trimmed.length() < views.tolerance.speck();

    // Only three complete views tell which surfaces are needed.
    let are_complete = views.unseen_axis().is_none()
        && (0..views.views.len()).all(|i| views.leniency.relies_on(i));
    are_complete && (unpruned.is_some() || pruned.edges.iter().any(is_stub))
}

/// There is none if some stroke has no edge in any border. `inked` has, for each edge of either
/// wireframe, the views that have ink along it.
pub fn thinned<'a>(
    pruned: &Wireframe,
    unpruned: Option<&Wireframe>,
    inked: &[ViewSet],
    pool: &Pool<'a>,
    deadline: &Deadline,
) -> Result<Option<Thinned<'a>>, TimedOut> {
    let crowd = |wireframe| Crowd {
        wireframe,
        inked,
        pool,
    };

    let thinned = crowd(pruned).thinned(deadline)?;
    match unpruned {
        Some(unpruned) if thinned.is_none() => {
            // Only a pool that has lost a surface is thinned again, so that this comes to an end.
            Ok(crowd(unpruned).thinned(deadline)?.map(|one| Thinned {
                may_be_repeated: one.lacks_more_than_ghosts,
                ..one
            }))
        }
        _ => Ok(thinned),
    }
}

/// The candidates, and the edges that they have.
struct Crowd<'a, 'views> {
    wireframe: &'a Wireframe,
    /// For each edge, the views that have ink along it.
    inked: &'a [ViewSet],
    pool: &'a Pool<'views>,
}

impl<'views> Crowd<'_, 'views> {
    fn thinned(&self, deadline: &Deadline) -> Result<Option<Thinned<'views>>, TimedOut> {
        let mut borders = Borders::of(self.wireframe, self.inked, self.pool);
        let mut needs = Vec::new();
        for view in 0..self.pool.views.views.len() {
            deadline.check()?;
            let Some(of_view) = self.edges_under_strokes(view, &borders) else {
                return Ok(None);
            };
            needs.extend(of_view);
        }
        let suffice = |borders: &Borders| {
            let is_met = |edges: &Vec<EdgeId>| edges.iter().any(|&edge| self.stands(edge, borders));
            needs.iter().all(is_met)
        };

        // Within each list, the later a surface was proposed, the more of a guess it is.
        let suspects = [
            self.with_undrawn_silhouettes(&borders),
            self.crowding(&borders),
        ];
        let mut lacks_more_than_ghosts = false;
        for &surface in suspects.iter().flat_map(|list| list.iter().rev()) {
            deadline.check()?;
            if borders.has_surface(surface) && !is_upright_plane(self.surface(surface)) {
                lacks_more_than_ghosts |= borders.do_without(surface, suffice);
            }
        }

        let mut pool = self.pool.clone();
        for (id, candidate) in pool.candidates.iter_mut_enumerated() {
            if !borders.has_surface(id) {
                candidate.extent = Box3::empty();
            }
        }
        pool.carriers
            .retain(|carrier| self.holds_an_edge(carrier, &borders));
        Ok(Some(Thinned {
            pool,
            lacks_more_than_ghosts,
            may_be_repeated: false,
        }))
    }

    fn surface(&self, id: SurfaceId) -> &Surface {
        &self.pool.candidates[id].surface
    }

    /// Whether an edge is in a border, or is a silhouette or a seam of a surface that has one.
    fn stands(&self, edge: EdgeId, borders: &Borders) -> bool {
        let mut seam_of = self.wireframe.edges[edge].seam_of.iter();
        borders.has_edge(edge) || seam_of.any(|&surface| borders.has_surface(surface))
    }

    /// For some points of each stroke of a view, the edges that may be drawn there.
    fn edges_under_strokes(&self, index: usize, borders: &Borders) -> Option<Vec<Vec<EdgeId>>> {
        let view = &self.pool.views.views[index];
        let tolerance = self.pool.views.tolerance;
        let edges = self.wireframe.edges.iter_enumerated();
        let (ids, marks): (Vec<_>, Vec<_>) = edges
            .filter(|&(id, _)| self.inked[id.index()].contains(index) && self.stands(id, borders))
            .filter_map(|(id, edge)| {
                Some((id, Mark::of_curve(&edge.trimmed, &view.frame, tolerance)?))
            })
            .unzip();
        let pictures = Ink::new(marks, tolerance);

        let mut needs = Vec::new();
        for stroke in view.picture.segments() {
            let points = SAMPLES.map(|t| stroke.shape.at(t));
            if stroke.shape.length() < tolerance.legible() || view.excuses(points[0]) {
                continue;
            }

            // One of the points may fall in a speck that no edge covers.
            let under = points.map(|at| pictures.marks_under(stroke, at));
            if under.iter().all(Vec::is_empty) && !view.is_dangling(stroke) {
                return None;
            }
            for marks in under.into_iter().filter(|marks| !marks.is_empty()) {
                needs.push(marks.into_iter().map(|mark| ids[mark]).collect());
            }
        }
        Some(needs)
    }

    /// For each vertex, the surfaces whose borders pass it.
    fn surfaces_by_vertex(&self, borders: &Borders) -> Vec<BTreeSet<SurfaceId>> {
        let mut by_vertex = vec![BTreeSet::new(); self.wireframe.vertices.len()];
        for (id, edge) in self.wireframe.edges.iter_enumerated() {
            for end in edge.ends {
                by_vertex[end.index()].extend(borders.surfaces_at(id));
            }
        }
        by_vertex
    }

    /// The surfaces at the corners that are within a speck of another corner.
    fn crowding(&self, borders: &Borders) -> BTreeSet<SurfaceId> {
        let vertices = self.wireframe.vertices.iter().copied();
        let corners: Vec<_> = vertices
            .zip(self.surfaces_by_vertex(borders))
            .filter(|(_, surfaces)| surfaces.len() >= SURFACES_AT_A_CORNER)
            .collect();

        let index = BoxIndex::new(corners.iter().map(|&(point, _)| Box3::at(point)));
        let speck = self.pool.views.tolerance.speck();
        corners
            .into_iter()
            .filter(|&(point, _)| index.near(point, speck).len() > 1)
            .flat_map(|(_, surfaces)| surfaces)
            .collect()
    }

    /// The surfaces whose borders come to the silhouette of some view, but never where it is drawn.
    fn with_undrawn_silhouettes(&self, borders: &Borders) -> BTreeSet<SurfaceId> {
        let views = self.pool.views;
        let by_vertex = self.surfaces_by_vertex(borders);

        let mut is_drawn: BTreeMap<(SurfaceId, usize), bool> = BTreeMap::new();
        for (edge, inked) in self.wireframe.edges.iter().zip(self.inked) {
            // A shorter one is under the ink of whatever it touches.
            let is_long = edge.trimmed.length() > views.tolerance.contact();
            for &own in &edge.seam_of {
                if !edge
                    .ends
                    .iter()
                    .any(|end| by_vertex[end.index()].contains(&own))
                {
                    continue;
                }
                for (index, view) in views.views.iter().enumerate() {
                    if is_grazed(self.surface(own), &edge.trimmed, view.frame.eye()) {
                        let drawn = is_drawn.entry((own, index)).or_default();
                        *drawn |= is_long && inked.contains(index);
                    }
                }
            }
        }

        let undrawn = is_drawn.into_iter().filter(|&(_, is_drawn)| !is_drawn);
        undrawn.map(|((surface, _), _)| surface).collect()
    }

    fn holds_an_edge(&self, carrier: &Carrier, borders: &Borders) -> bool {
        let [first, second] = carrier.surfaces;
        let runs_along = |edge: EdgeId| {
            let middle = self.wireframe.edges[edge].trimmed.along(0.5);
            borders.surfaces_at(edge).any(|surface| surface == second)
                && carrier.trimmed.distance(middle) < self.pool.views.tolerance.same_edge()
        };

        // Seams and silhouettes stay with their surface.
        let mut edges = borders.edges_on(first);
        edges.any(|edge| first == second || runs_along(edge))
    }
}

/// Such a plane is drawn exactly, and is seldom what tangles others.
fn is_upright_plane(surface: &Surface) -> bool {
    surface.is_plane() && surface.frame.z.amax() == 1.0
}
