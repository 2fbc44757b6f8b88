//! What a solid may have of a wireframe, as far as its borders tell.
//!
//! This costs far less than cutting the faces, and holds of a tangled surface too.

use super::borders::Borders;
use super::ids::{EdgeId, SurfaceId};
use crate::evidence::ViewSet;
use crate::geometry::Box3;
use crate::kernel::arrangement::{Edge, Wireframe};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::candidates::carriers::{grazing_views, is_grazed};
use index_vec::IndexVec;

pub struct Outlook<'a> {
    wireframe: &'a Wireframe,
    pool: &'a Pool<'a>,
    borders: Borders,
    pub(super) may_hold_faces: IndexVec<SurfaceId, bool>,
}

impl<'a> Outlook<'a> {
    /// `inked` has, for each edge, the views that have ink along it.
    pub(super) fn of(wireframe: &'a Wireframe, inked: &[ViewSet], pool: &'a Pool) -> Self {
        Self::within(None, wireframe, inked, pool)
    }

    /// If there is an `area`, the wireframe need be complete only there. Anything may lie beyond.
    pub(super) fn within(
        area: Option<&Box3>,
        wireframe: &'a Wireframe,
        inked: &[ViewSet],
        pool: &'a Pool,
    ) -> Self {
        let is_beyond = |bounds: &Box3| area.is_some_and(|area| !area.encloses(bounds));
        let may_go_on = |vertex| is_beyond(&Box3::at(wireframe.vertices[vertex]));
        let borders = Borders::of_part(wireframe, inked, pool, may_go_on);
        let may_have_border =
            |id: SurfaceId| borders.has_surface(id) || is_beyond(&pool.candidates[id].extent);

        // A whole sphere or torus needs no border, but then all its silhouettes are drawn.
        let mut may_hold_faces: IndexVec<SurfaceId, bool> = (pool.candidates.iter_enumerated())
            .map(|(id, one)| may_have_border(id) || one.surface.bounds().is_some())
            .collect();
        for (edge, &inked) in wireframe.edges.iter().zip(inked) {
            for &surface in &edge.seam_of {
                if may_hold_faces[surface] && !may_have_border(surface) {
                    may_hold_faces[surface] = may_be_inside_a_face(edge, inked, surface, pool);
                }
            }
        }

        Self {
            wireframe,
            pool,
            borders,
            may_hold_faces,
        }
    }

    /// Whether an edge may account for a stroke of the view with this index, as a border or as a
    /// silhouette.
    pub fn may_explain(&self, id: EdgeId, view: usize) -> bool {
        let pool = self.pool;
        let edge = &self.wireframe.edges[id];
        let eye = pool.views.views[view].frame.eye();
        let is_silhouette_of = |&surface: &SurfaceId| {
            self.may_hold_faces[surface]
                && is_grazed(&pool.candidates[surface].surface, &edge.trimmed, eye)
        };
        self.borders.has_edge(id) || edge.seam_of.iter().any(is_silhouette_of)
    }
}

/// Whether a seam of `surface` has the ink that it needs where it is a silhouette.
fn may_be_inside_a_face(edge: &Edge, inked: ViewSet, surface: SurfaceId, pool: &Pool) -> bool {
    let views = pool.views;
    let surface = &pool.candidates[surface].surface;
    let drawn = grazing_views(surface, &edge.trimmed, views);
    views.may_hide_arcs() || views.leniency.allows(drawn, inked, false)
}
