//! Carriers: the stretches of curve that may hold edges.
//!
//! They lie where two candidates cross under ink in every view, where two candidates touch, and
//! along each curved candidate's silhouettes and seams. Their order does not depend on the threads.

mod inked;
mod marched;
mod rims;

use super::known::Known;
use crate::evidence::{ViewSet, Views};
use crate::geometry::{
    Box3, BoxIndex, Form, Surface, TrimmedCurve, V3, has_closed_form, intersect, seams,
    silhouettes, tolerance,
};
use crate::kernel::arrangement::{Candidate, Carrier, SurfaceId};
use crate::limits::TimedOut;
use bitvec::slice::BitSlice;
use rayon::prelude::*;

/// Where normals are sampled along a curve. They are uneven, to miss its points of symmetry.
const SAMPLES: [f64; 3] = [0.13, 0.52, 0.83];

/// For each candidate, the planes that it passes through and can share no edge with, in order.
pub(super) fn idle_planes(known: &Known) -> Result<Vec<Vec<SurfaceId>>, TimedOut> {
    let index = BoxIndex::new(known.candidates.iter().map(|candidate| candidate.extent));
    let of_candidate = |own: SurfaceId| {
        known.deadline.check()?;
        Ok(rims::idle_planes(own, &index, known, |other| {
            let pair = [own.min(other), own.max(other)];
            let [first, second] = pair.map(|id| &known.candidates[id].surface);
            !has_closed_form(first, second, known.views.tolerance)
                || !in_closed_form(pair, known).is_empty()
        }))
    };
    let ids = (0..known.candidates.len()).into_par_iter();
    ids.map(SurfaceId::new).map(of_candidate).collect()
}

/// The carriers that involve a candidate which has `changed`.
pub(super) fn among(
    known: &Known,
    changed: &BitSlice,
    idle_planes: &[Vec<SurfaceId>],
) -> Result<Vec<Carrier>, TimedOut> {
    let index = BoxIndex::new(known.candidates.iter().map(|candidate| candidate.extent));
    let if_changed = |(candidate, has_changed): (&Candidate, bool)| {
        if has_changed {
            candidate.extent
        } else {
            Box3::empty()
        }
    };
    let with_change = known.candidates.iter().zip(changed.iter().by_vals());
    let of_changed = BoxIndex::new(with_change.map(if_changed));

    let of_candidate = |own: usize| {
        let partners = if changed[own] { &index } else { &of_changed };
        led_by(
            SurfaceId::new(own),
            partners,
            changed[own],
            idle_planes,
            known,
        )
    };
    let by_candidate: Vec<Vec<Carrier>> = (0..known.candidates.len())
        .into_par_iter()
        .map(of_candidate)
        .collect::<Result<_, _>>()?;
    Ok(by_candidate.into_iter().flatten().collect())
}

/// Whether the surface is seen edge-on all along the curve.
pub fn is_grazed(surface: &Surface, curve: &TrimmedCurve, eye: V3) -> bool {
    SAMPLES.into_iter().all(|share| {
        let normal = surface.normal(curve.along(share));
        normal.dot(&eye).abs() < tolerance::EDGE_ON
    })
}

/// The views for which that holds.
pub fn grazing_views(surface: &Surface, curve: &TrimmedCurve, views: &Views) -> ViewSet {
    let edge_on_to =
        |normal: V3| views.mask(|view| normal.dot(&view.frame.eye()).abs() < tolerance::EDGE_ON);
    if surface.is_plane() {
        return edge_on_to(surface.frame.z);
    }

    let mut grazing = views.all();
    for share in SAMPLES {
        if !grazing.is_empty() {
            grazing = grazing & edge_on_to(surface.normal(curve.along(share)));
        }
    }
    grazing
}

/// The carriers that it falls to `own` to find. Each pair of candidates is taken by one of the two.
fn led_by(
    own: SurfaceId,
    partners: &BoxIndex<3>,
    has_changed: bool,
    idle_planes: &[Vec<SurfaceId>],
    known: &Known,
) -> Result<Vec<Carrier>, TimedOut> {
    known.deadline.check()?;
    let candidate = &known.candidates[own];
    let surface = &candidate.surface;

    let mut found = Vec::new();
    let mut to_march = Vec::new();
    let borders = match surface.form {
        Form::Canal(_) => seams(surface, &candidate.extent),
        _ => Vec::new(),
    };
    for other in partners.overlapping(&candidate.extent) {
        let other = SurfaceId::new(other);
        if other == own {
            continue;
        }

        let is_idle = |a: SurfaceId, b| idle_planes[a.index()].binary_search(&b).is_ok();
        if other < own && !is_idle(own, other) && !is_idle(other, own) {
            found.extend(in_closed_form([other, own], known));
        }

        found.extend(borders_on(&borders, [other, own], known));

        // A march starts from strokes lifted onto the curved surface, or the later of two.
        let partner = &known.candidates[other].surface;
        let leads = !surface.is_plane() && (partner.is_plane() || other < own);
        if leads && !has_closed_form(surface, partner, known.views.tolerance) {
            to_march.push(other);
        }
    }

    found.extend(marched::between(own, &to_march, known)?);
    if has_changed {
        found.extend(silhouettes_and_seams(own, known));
    }
    Ok(found)
}

/// The carriers on the lines and conics that two candidates share.
fn in_closed_form(surfaces: [SurfaceId; 2], known: &Known) -> Vec<Carrier> {
    let views = known.views;
    let [first, second] = surfaces.map(|id| &known.candidates[id]);
    let shared_extent = first.extent.clipped(&second.extent);

    let mut found = Vec::new();
    for contact in intersect(&first.surface, &second.surface, views.tolerance) {
        let Some(curve) = contact.curve.bounded(&shared_extent) else {
            continue;
        };
        if !curve.bounds(views.tolerance.sag()).overlaps(&shared_extent) {
            continue;
        }

        // A smooth edge needs ink only in the views where it is also a silhouette.
        let sharp = !contact.tangent && cross_sharply(&first.surface, &second.surface, &curve);
        let witnesses = if sharp {
            views.all()
        } else {
            grazing_views(&first.surface, &curve, views)
        };
        if inked::is_blank_within(&shared_extent, &curve, witnesses, sharp, views) {
            continue;
        }
        let mut stretches = inked::stretches(&curve, witnesses, sharp, views);

        // A round edge that is drawn in part may then run on where nothing shows it.
        if views.may_hide_arcs() && !curve.is_straight() && !stretches.is_empty() {
            stretches = vec![curve];
        }

        found.extend(stretches.into_iter().map(|trimmed| Carrier {
            trimmed,
            surfaces,
            sharp,
        }));
    }
    found
}

/// Those of a fillet's rails and arcs that lie on the first of the `surfaces`. They are its seams
/// too, but an edge that is merged with another is sure to keep only the surfaces of its carriers.
fn borders_on(borders: &[TrimmedCurve], surfaces: [SurfaceId; 2], known: &Known) -> Vec<Carrier> {
    let surface = &known.candidates[surfaces[0]].surface;
    let merge = known.views.tolerance.merge;
    let is_on = |point: V3| surface.distance(point).abs() < merge && surface.covers(point, merge);

    let mut found = Vec::new();
    for border in borders {
        if SAMPLES.iter().all(|&share| is_on(border.along(share))) {
            found.push(Carrier {
                trimmed: border.clone(),
                surfaces,
                sharp: false,
            });
        }
    }
    found
}

/// Whether the surfaces somewhere meet at an angle that every CAD program draws.
fn cross_sharply(first: &Surface, second: &Surface, curve: &TrimmedCurve) -> bool {
    SAMPLES.into_iter().any(|share| {
        let point = curve.along(share);
        let sine = first.normal(point).cross(&second.normal(point)).norm();
        sine > tolerance::BLUNT
    })
}

/// The carriers that lie on one candidate alone.
fn silhouettes_and_seams(id: SurfaceId, known: &Known) -> Vec<Carrier> {
    let views = known.views;
    let surface = &known.candidates[id].surface;
    let extent = &known.candidates[id].extent;

    let mut curves = seams(surface, extent);
    for view in &views.views {
        curves.extend(silhouettes(surface, view.frame.eye(), extent));
    }
    curves.retain(|curve| curve.bounds(views.tolerance.sag()).overlaps(extent));

    // A view that sees the surface edge-on has ink on all of a real face, unless it may hide it.
    let edge_on = views.mask(|view| surface.is_edge_on(view.frame.eye()));
    let may_hide_it = if views.is_body {
        views.leniency.without_hidden
    } else {
        views.bare_by_choice()
    };
    let witnesses = edge_on & !may_hide_it;

    curves
        .iter()
        .flat_map(|curve| inked::stretches(curve, witnesses, true, views))
        .map(|trimmed| Carrier {
            trimmed,
            surfaces: [id, id],
            sharp: false,
        })
        .collect()
}
