//! Carriers on intersections that have no closed form.
//!
//! The drawing says where such an edge is. Its shape is the true intersection, marched from there
//! for as long as it stays under ink. An intersection that no stroke lifts onto is never found.

use super::inked;
use crate::evidence::Views;
use crate::geometry::{Box3, BoxIndex, Surface, TrimmedCurve, V3, march, onto_both};
use crate::kernel::arrangement::{Candidate, Carrier, SurfaceId};
use crate::limits::TimedOut;
use crate::reconstruct::brep::candidates::known::Known;
use crate::reconstruct::brep::candidates::lift;

/// Where a segment is lifted. Its ends and its middle are where surfaces tend to touch, and no
/// march can start there.
const SEED_SAMPLES: [f64; 2] = [0.23, 0.71];

/// The carriers where `own` crosses each of the `others`.
pub fn between(
    own: SurfaceId,
    others: &[SurfaceId],
    known: &Known,
) -> Result<Vec<Carrier>, TimedOut> {
    if others.is_empty() {
        return Ok(Vec::new());
    }
    let views = known.views;
    let candidate = &known.candidates[own];
    let extents = others.iter().map(|&id| known.candidates[id].extent);
    let index = BoxIndex::new(extents.clone());
    let shared = Box3::around(extents)
        .grown(views.tolerance.merge)
        .clipped(&candidate.extent);

    let mut branches_by_partner: Vec<Vec<TrimmedCurve>> = vec![Vec::new(); others.len()];
    for point in lifted_points(candidate, &shared, known)? {
        known.deadline.check()?;
        for i in index.near(point, 0.0) {
            let partner = &known.candidates[others[i]].surface;
            if partner.distance(point).abs() < views.tolerance.speck() {
                known.deadline.check()?;
                let branches = &mut branches_by_partner[i];
                add_branch(branches, &candidate.surface, partner, point, views);
            }
        }
    }

    let mut found = Vec::new();
    for (&other, branches) in others.iter().zip(&branches_by_partner) {
        for branch in branches {
            known.deadline.check()?;
            let stretches = inked::stretches(branch, views.all(), true, views);
            found.extend(stretches.into_iter().map(|trimmed| Carrier {
                trimmed,
                surfaces: [other, own],
                sharp: true,
            }));
        }
    }
    Ok(found)
}

/// The points of a candidate that some stroke lifts onto, and that the other views have too. Only
/// those `within` a box are sure to be found.
fn lifted_points(candidate: &Candidate, within: &Box3, known: &Known) -> Result<Vec<V3>, TimedOut> {
    let views = known.views;
    let mut points = Vec::new();
    for view in &views.views {
        if candidate.surface.is_edge_on(view.frame.eye()) {
            continue;
        }

        let area = view.frame.project_box(within);
        for segment in view.picture.segments_in(&area) {
            // A ray has to be searched for on a swept surface, which is slow.
            known.deadline.check()?;
            for at in SEED_SAMPLES.map(|t| segment.shape.at(t)) {
                if area.contains(at) {
                    points.extend(lift::under_ink(candidate, view, at, views));
                }
            }
        }
    }
    Ok(points)
}

/// Marches the branch of the intersection that passes near `point`, unless it is known already.
fn add_branch(
    branches: &mut Vec<TrimmedCurve>,
    first: &Surface,
    second: &Surface,
    point: V3,
    views: &Views,
) {
    let tolerance = views.tolerance;
    let is_inked = |point: V3| {
        let reach = tolerance.on_spline();
        views.is_inked(point) && first.covers(point, reach) && second.covers(point, reach)
    };
    let Some(seed) = onto_both(first, second, point, tolerance) else {
        return;
    };

    let misses_seed = |branch: &TrimmedCurve| branch.distance(seed) > tolerance.on_spline();
    if is_inked(seed) && branches.iter().all(misses_seed) {
        branches.extend(march(first, second, seed, tolerance, is_inked));
    }
}
