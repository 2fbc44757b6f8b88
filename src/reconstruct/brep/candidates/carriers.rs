//! The stretches of curve that may hold edges: where two candidate surfaces cross under ink in every
//! view, where they touch, and each curved surface's silhouettes and seams.

use crate::evidence::ViewSet;
use crate::evidence::Views;
use crate::geometry::{
    BoxIndex, Curve, Surface, TrimmedCurve, V3, has_closed_form, intersect, march, onto_both,
    seams, silhouettes, tolerance,
};
use crate::kernel::arrangement::{Candidate, Carrier};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::ids::SurfaceId;
use bitvec::slice::BitSlice;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// The carriers that involve a candidate that is `fresh`.
pub fn among(pool: &Pool, fresh: &BitSlice, deadline: &Deadline) -> Result<Vec<Carrier>, TimedOut> {
    let (index, views) = (pool.index(), pool.views);
    let of_one = |own: SurfaceId| {
        deadline.check()?;
        let candidate = &pool.candidates[own];
        let neighbours = index
            .overlapping(&candidate.extent)
            .into_iter()
            .filter(|&other| other != own && (fresh[own.index()] || fresh[other]));
        let (mut found, mut to_trace) = (Vec::new(), Vec::new());
        for other in neighbours.map(SurfaceId::new) {
            let partner = &pool.candidates[other];
            if other < own {
                found.extend(closed_form([other, own], pool));
            }
            let leads =
                !candidate.surface.is_plane() && (partner.surface.is_plane() || other < own);
            if leads && !has_closed_form(&candidate.surface, &partner.surface, views.tolerance) {
                to_trace.push(other);
            }
        }
        found.extend(traced(own, &to_trace, pool, deadline)?);
        if fresh[own.index()] {
            found.extend(own_curves(own, pool));
        }
        Ok(found)
    };
    let found: Vec<Vec<Carrier>> = (0..pool.candidates.len())
        .into_par_iter()
        .map(SurfaceId::new)
        .map(of_one)
        .collect::<Result<_, _>>()?;
    Ok(found.concat())
}

/// Whether the surface is seen edge-on all along the trimmed.
pub fn is_grazed(surface: &Surface, trimmed: &TrimmedCurve, eye: V3) -> bool {
    [0.13, 0.52, 0.83].iter().all(|&share| {
        surface.normal(trimmed.along(share)).dot(&eye).abs() < tolerance::SMOOTH / 4.0
    })
}

fn closed_form(surfaces: [SurfaceId; 2], pool: &Pool) -> Vec<Carrier> {
    let ([a, b], views) = (surfaces.map(|id| &pool.candidates[id]), pool.views);
    let within = a.extent.clipped(&b.extent);
    let mut found = Vec::new();
    for contact in intersect(&a.surface, &b.surface, views.tolerance) {
        let Some(trimmed) = contact
            .curve
            .bounded(&within)
            .filter(|trimmed| trimmed.bounds(0.0).overlaps(&within))
        else {
            continue;
        };
        let sine = |share: f64| {
            a.surface
                .normal(trimmed.along(share))
                .cross(&b.surface.normal(trimmed.along(share)))
                .norm()
        };
        let sharp = !contact.tangent
            && [0.13, 0.52, 0.83]
                .into_iter()
                .any(|share| sine(share) > tolerance::BLUNT);
        let witnesses =
            views.mask(|view| sharp || is_grazed(&a.surface, &trimmed, view.frame.eye()));
        let mut stretches = inked(&trimmed, witnesses, sharp, views);
        if views.may_hide_arcs() && !trimmed.is_straight() && !stretches.is_empty() {
            stretches = vec![trimmed];
        }
        found.extend(stretches.into_iter().map(|trimmed| Carrier {
            trimmed,
            surfaces,
            sharp,
        }));
    }
    found
}

fn own_curves(id: SurfaceId, pool: &Pool) -> Vec<Carrier> {
    let (candidate, views) = (&pool.candidates[id], pool.views);
    let surface = &candidate.surface;
    let mut pieces = seams(surface, &candidate.extent);
    pieces.extend(
        views
            .views
            .iter()
            .flat_map(|view| silhouettes(surface, view.frame.eye(), &candidate.extent)),
    );
    pieces.retain(|trimmed| {
        trimmed
            .bounds(views.tolerance.sag())
            .overlaps(&candidate.extent)
    });
    let edge_on = views.mask(|view| surface.is_edge_on(view.frame.eye()));
    let may_hide_it = if views.is_body {
        views.leniency.without_hidden
    } else {
        views.bare_by_choice()
    };
    pieces
        .iter()
        .flat_map(|trimmed| inked(trimmed, edge_on & !may_hide_it, true, views))
        .map(|trimmed| Carrier {
            trimmed,
            surfaces: [id, id],
            sharp: false,
        })
        .collect()
}

/// The stretches of `piece` that are under ink in enough of the views `witnesses`, each a little longer,
/// so that the vertices at their ends are on them.
fn inked(
    trimmed: &TrimmedCurve,
    witnesses: ViewSet,
    sharp: bool,
    views: &Views,
) -> Vec<TrimmedCurve> {
    // Each stretch with the views that have ink along it, or have not been asked yet.
    let mut stretches = vec![(
        trimmed.from,
        trimmed.to,
        if witnesses.is_empty() {
            ViewSet::EVERY
        } else {
            witnesses
        },
    )];
    for (i, view) in views
        .views
        .iter()
        .enumerate()
        .filter(|(i, _)| witnesses.contains(*i))
    {
        let covered = view
            .picture
            .ink
            .cover_of_curve(
                &trimmed.part(stretches[0].0, stretches[stretches.len() - 1].1),
                &view.frame,
            )
            .inked;
        let fences: Vec<f64> = [f64::NEG_INFINITY]
            .into_iter()
            .chain(covered.iter().flat_map(|&(from, to)| [from, to]))
            .chain([f64::INFINITY])
            .collect();
        let split = |&(from, to, inked): &(f64, f64, ViewSet)| {
            fences.windows(2).enumerate().map(move |(k, pair)| {
                (
                    from.max(pair[0]),
                    to.min(pair[1]),
                    if k % 2 == 1 { inked } else { inked.without(i) },
                )
            })
        };
        stretches = stretches
            .iter()
            .flat_map(split)
            .filter(|&(from, to, inked)| {
                from < to && views.leniency.allows(witnesses, inked, sharp)
            })
            .collect();
        if stretches.is_empty() {
            return Vec::new();
        }
    }
    // Where a curve's picture turns back, a small step on paper is a long one along the curve.
    let tolerance = views.tolerance;
    let margin = match &trimmed.curve {
        Curve::Line { .. } => tolerance.speck() / 4.0,
        Curve::Conic { major, .. } => (tolerance.speck() / major.norm()).sqrt().min(0.2),
        Curve::Spline(_) => tolerance.speck() * 8.0,
    };
    let mut stretches = crate::geometry::old_union(
        stretches
            .iter()
            .map(|(from, to, _)| (from - margin, to + margin))
            .collect(),
        0.0,
    );
    if !trimmed.is_whole_conic() {
        let (low, high) = if trimmed.is_straight() {
            (f64::NEG_INFINITY, f64::INFINITY)
        } else {
            (trimmed.from, trimmed.to)
        };
        return stretches
            .into_iter()
            .map(|(from, to)| trimmed.part(from.max(low), to.min(high)))
            .collect();
    }
    if let [first, .., last] = &mut stretches[..]
        && last.1 - TAU >= first.0
    {
        first.0 = last.0 - TAU;
        stretches.pop();
    }
    stretches
        .into_iter()
        .map(|(from, to)| trimmed.part(from, to.min(from + TAU)))
        .collect()
}

/// The points of a surface that some stroke lifts onto, and that the other views have too.
fn lifted_points(candidate: &Candidate, views: &Views) -> Vec<V3> {
    let mut points = Vec::new();
    for view in views
        .views
        .iter()
        .filter(|view| !candidate.surface.is_edge_on(view.frame.eye()))
    {
        let area = view.frame.project_box(&candidate.extent);
        let starts = view
            .picture
            .segments_in(&area)
            .flat_map(|mark| [0.23, 0.71].map(|t| mark.shape.at(t)))
            .filter(|&at| area.contains(at));
        points.extend(
            starts
                .flat_map(|at| candidate.lifted(view, at))
                .filter(|&point| views.is_inked(point)),
        );
    }
    points
}

/// The drawing says where an edge is; its shape is the true intersection, followed from there.
fn traced(
    own: SurfaceId,
    others: &[SurfaceId],
    pool: &Pool,
    deadline: &Deadline,
) -> Result<Vec<Carrier>, TimedOut> {
    if others.is_empty() {
        return Ok(Vec::new());
    }
    let (candidate, views) = (&pool.candidates[own], pool.views);
    let partners: Vec<&Candidate> = others.iter().map(|&id| &pool.candidates[id]).collect();
    let (tolerance, index) = (
        views.tolerance,
        BoxIndex::new(partners.iter().map(|partner| partner.extent)),
    );
    let mut branches: Vec<Vec<TrimmedCurve>> = vec![Vec::new(); partners.len()];
    for point in lifted_points(candidate, views) {
        deadline.check()?;
        for i in index
            .near(point, 0.0)
            .into_iter()
            .filter(|&i| partners[i].surface.distance(point).abs() < tolerance.speck())
        {
            let (a, b) = (&candidate.surface, &partners[i].surface);
            let Some(seed) = onto_both(a, b, point, tolerance).filter(|&seed| views.is_inked(seed))
            else {
                continue;
            };
            if branches[i]
                .iter()
                .all(|branch| branch.distance(seed) > tolerance.on_spline())
            {
                branches[i].extend(march(a, b, seed, tolerance, |point| views.is_inked(point)));
            }
        }
    }
    let carriers = |(branches, &other): (&Vec<TrimmedCurve>, &SurfaceId)| {
        let stretches = branches
            .iter()
            .flat_map(|branch| inked(branch, views.all(), true, views));
        stretches
            .map(|trimmed| Carrier {
                trimmed,
                surfaces: [other, own],
                sharp: true,
            })
            .collect::<Vec<_>>()
    };
    Ok(branches.iter().zip(others).flat_map(carriers).collect())
}
