//! Thins out the candidates where they crowd, so that the rest can be cut cleanly.
//!
//! A ghost that touches true surfaces at one of their vertices meets them again within a hair of
//! it. The stubs of edges between those meetings can tangle true faces or leave slivers, and they
//! stay after pruning has removed the ghost. So the wireframe is made again from what has survived,
//! and without those surfaces at a stub that no stroke needs.

use super::borders::Borders;
use super::ids::{EdgeId, SurfaceId};
use super::structure::Complex;
use crate::evidence::{Ink, Mark, View};
use crate::geometry::{Box3, BoxIndex, Surface};
use crate::kernel::arrangement::{Carrier, Edge, Wireframe};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Pool;

/// Where each stroke is looked at. They are uneven, to miss its points of symmetry.
const SAMPLES: [f64; 2] = [0.27, 0.71];

/// Two surfaces meet all along an edge. Where more do, there is a corner.
const SURFACES_AT_A_CORNER: usize = 3;

pub struct Thinned<'a> {
    pub pool: Pool<'a>,
    /// Only ghosts are gone, so it bounds all the solids that the whole pool does.
    pub is_complete: bool,
}

/// Whether thinning may give a solid where this pruned wireframe gives none.
pub fn may_help(wireframe: &Wireframe, pool: &Pool) -> bool {
    let views = pool.views;
    let is_stub =
        |edge: &Edge| edge.surfaces.len() > 1 && edge.trimmed.length() < views.tolerance.speck();

    // Only three complete views tell which surfaces are needed.
    let are_complete = views.unseen_axis().is_none()
        && (0..views.views.len()).all(|i| views.leniency.relies_on(i));
    are_complete && wireframe.edges.iter().any(is_stub)
}

/// There is none if some stroke has lost all its edges.
pub fn thinned<'a>(
    complex: &Complex,
    pool: &Pool<'a>,
    deadline: &Deadline,
) -> Result<Option<Thinned<'a>>, TimedOut> {
    let mut borders = Borders::of(complex, pool);
    let mut needs = Vec::new();
    for (index, view) in pool.views.views.iter().enumerate() {
        deadline.check()?;
        let Some(of_view) = edges_under_strokes(view, index, complex, &borders) else {
            return Ok(None);
        };
        needs.extend(of_view);
    }
    let suffice = |borders: &Borders| {
        let is_met = |edges: &Vec<EdgeId>| edges.iter().any(|&edge| stands(edge, complex, borders));
        needs.iter().all(is_met)
    };

    // The later a surface was proposed, the more of a guess it is.
    let mut is_complete = true;
    for surface in crowding(complex, &borders).into_iter().rev() {
        deadline.check()?;
        if borders.has_surface(surface) && !is_upright_plane(&pool.candidates[surface].surface) {
            is_complete &= !borders.do_without(surface, suffice);
        }
    }

    let mut pool = pool.clone();
    for (id, candidate) in pool.candidates.iter_mut_enumerated() {
        if !borders.has_surface(id) {
            candidate.extent = Box3::empty();
        }
    }
    pool.carriers
        .retain(|carrier| holds_an_edge(carrier, complex, &borders));
    Ok(Some(Thinned { pool, is_complete }))
}

/// Such a plane is drawn exactly, and is seldom what tangles others.
fn is_upright_plane(surface: &Surface) -> bool {
    surface.is_plane() && surface.frame.z.amax() == 1.0
}

/// Whether an edge is in a border, or is a silhouette or a seam of a surface that has one.
fn stands(edge: EdgeId, complex: &Complex, borders: &Borders) -> bool {
    let mut seam_of = complex.wireframe.edges[edge].seam_of.iter();
    borders.has_edge(edge) || seam_of.any(|&surface| borders.has_surface(surface))
}

/// For some points of each stroke, the edges that may be drawn there.
fn edges_under_strokes(
    view: &View,
    index: usize,
    complex: &Complex,
    borders: &Borders,
) -> Option<Vec<Vec<EdgeId>>> {
    let tolerance = complex.tolerance;
    let edges = complex.wireframe.edges.iter_enumerated();
    let (ids, marks): (Vec<_>, Vec<_>) = edges
        .filter(|&(id, _)| complex.fans[id].inked.contains(index) && stands(id, complex, borders))
        .filter_map(|(id, edge)| Some((id, Mark::of_curve(&edge.trimmed, &view.frame, tolerance)?)))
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

/// The surfaces at the corners that are within a speck of another corner, in order.
fn crowding(complex: &Complex, borders: &Borders) -> Vec<SurfaceId> {
    let wireframe = &complex.wireframe;
    let mut by_vertex: Vec<Vec<SurfaceId>> = vec![Vec::new(); wireframe.vertices.len()];
    for (id, edge) in wireframe.edges.iter_enumerated() {
        for end in edge.ends {
            by_vertex[end.index()].extend(borders.surfaces_at(id));
        }
    }

    let mut corners = Vec::new();
    for (&point, mut surfaces) in wireframe.vertices.iter().zip(by_vertex) {
        surfaces.sort_unstable();
        surfaces.dedup();
        if surfaces.len() >= SURFACES_AT_A_CORNER {
            corners.push((point, surfaces));
        }
    }

    let index = BoxIndex::new(corners.iter().map(|&(point, _)| Box3::at(point)));
    corners.retain(|&(point, _)| index.near(point, complex.tolerance.speck()).len() > 1);

    let mut found: Vec<SurfaceId> = corners.into_iter().flat_map(|(_, ids)| ids).collect();
    found.sort_unstable();
    found.dedup();
    found
}

fn holds_an_edge(carrier: &Carrier, complex: &Complex, borders: &Borders) -> bool {
    let [first, second] = carrier.surfaces;
    let runs_along = |edge: EdgeId| {
        let middle = complex.wireframe.edges[edge].trimmed.along(0.5);
        borders.surfaces_at(edge).any(|surface| surface == second)
            && carrier.trimmed.distance(middle) < complex.tolerance.same_edge()
    };

    // Seams and silhouettes stay with their surface.
    let mut edges = borders.edges_on(first);
    edges.any(|edge| first == second || runs_along(edge))
}
