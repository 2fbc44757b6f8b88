//! A developer's tool. Given the true solid, it names the first stage that loses each face.
//!
//! The drawing is taken as it is, with any tangent edges. Places are in the folded space of the
//! views, whose origin is the middle of the part. A stage is examined only if those before it lose
//! nothing, because one lost face takes its neighbours with it.

mod align;
mod curves;
mod entities;
mod grid;
mod judged;
mod loss;
mod patches;
mod ranking;
mod surfaces;
mod truth;

use super::candidates::{Pool, Round};
use super::complex::{Complex, fans};
use super::tangent_lines;
use crate::evidence::{Reading, Views};
use crate::kernel::arrangement::cut_surfaces;
use crate::limits::{Deadline, TimedOut};
use judged::Trial;
use loss::{Loss, Stage, place};
use patches::Borders;
use surfaces::Matched;
use truth::Truth;

/// One line for each loss, after the name of its round.
pub fn report(
    step: &str,
    mut views: Views,
    readings: &[Reading],
    deadline: &Deadline,
) -> Result<Vec<String>, TimedOut> {
    let Some(mut truth) = Truth::read(step) else {
        return Ok(vec!["the STEP file has no solid that can be read".into()]);
    };
    truth.move_by(&align::best_motion(&truth, &views, readings));
    views.leniency.tangent_edges = tangent_lines::may_be_drawn(&views);

    let mut lines = vec![format!(
        "{} faces, {:?}",
        truth.faces.len(),
        views.tolerance
    )];
    lines.extend(
        surfaces::undrawn(&truth, &views)
            .iter()
            .map(Loss::to_string),
    );

    let mut pool = Pool::new(&views, deadline);
    let widest = match views.unseen_axis() {
        Some(_) => Round::Wedges,
        None => Round::Filleted,
    };
    let is_analytic = truth.faces.iter().all(|face| face.surface.is_some());
    let rounds = if is_analytic {
        [Round::Drawn, Round::Inferred, widest]
    } else {
        [Round::Rolled, Round::Profiles, Round::RolledOnProfiles]
    };
    let mut verifies = |name: &str, pool: &Pool| {
        let losses = first_losses(&truth, pool, readings, deadline)?;
        lines.push(format!("{name} has {} surfaces", pool.candidates.len()));
        lines.extend(losses.iter().map(|loss| format!("{name} {loss}")));
        if losses.is_empty() {
            lines.push(format!("{name} Kept: the true solid comes first"));
        }
        Ok(losses.iter().all(|loss| loss.stage > Stage::Verification))
    };
    for round in rounds {
        if pool.round.is_some_and(|reached| !round.includes(reached)) {
            pool = Pool::new(&views, deadline);
        }
        if !pool.widen_to(round)? {
            continue;
        }
        if verifies(&format!("{round:?}"), &pool)? {
            break;
        }
        if round == Round::Drawn
            && let Some(sloped) = pool.with_slopes(deadline)?
            && verifies("Slopes", &sloped)?
        {
            break;
        }
    }
    Ok(lines)
}

fn first_losses(
    truth: &Truth,
    pool: &Pool,
    readings: &[Reading],
    deadline: &Deadline,
) -> Result<Vec<Loss>, TimedOut> {
    let mut losses = Vec::new();
    let matched = Matched::new(truth, pool, &mut losses);
    if losses.is_empty() {
        losses = matched.without_carriers();
    }
    if !losses.is_empty() {
        return Ok(losses);
    }

    // Pruning cuts tangled surfaces again, so the first cut counts only if the last one fails.
    let complex = Complex::of(pool, deadline)?;
    let borders = Borders::new(&matched, &complex.wireframe);
    let chosen = match borders.fill(&complex.faces) {
        Ok(chosen) if borders.gaps.is_empty() => chosen,
        _ => return in_the_first_cut(&matched, deadline),
    };
    if let Some(dead) = chosen.iter_ones().find(|&face| !complex.alive[face]) {
        losses = in_the_first_cut(&matched, deadline)?;
        let at = place(complex.faces[dead].region.inner_point());
        losses.push(Loss::new(
            Stage::Pruning,
            format!("the face at {at} is gone"),
        ));
        return Ok(losses);
    }

    let trial = Trial {
        complex: &complex,
        chosen: &chosen,
        views: pool.views,
        deadline,
    };
    let mut by_reading = Vec::new();
    for reading in readings {
        let losses = trial.losses(reading)?;
        if losses.is_empty() {
            let loss = ranking::loss(&chosen, &complex, pool, reading, deadline)?;
            return Ok(Vec::from_iter(loss));
        }
        by_reading.push(losses);
    }
    Ok(by_reading
        .into_iter()
        .min_by_key(Vec::len)
        .unwrap_or_default())
}

/// Why some true face does not survive.
fn in_the_first_cut(matched: &Matched, deadline: &Deadline) -> Result<Vec<Loss>, TimedOut> {
    let views = matched.pool.views;
    let wireframe = matched.pool.wireframe()?;
    let borders = Borders::new(matched, &wireframe);
    if !borders.gaps.is_empty() {
        return Ok(borders.gaps);
    }

    let candidates = &matched.pool.candidates.raw;
    let (faces, _) = cut_surfaces(candidates, &wireframe, views.tolerance, deadline)?;
    let chosen = match borders.fill(&faces) {
        Ok(chosen) => chosen,
        Err(losses) => return Ok(borders.breaks().into_iter().chain(losses).collect()),
    };

    let inked = fans::inked(&wireframe, views, deadline)?;
    let mut losses = borders.forbidden(&chosen, &fans::all(&wireframe, &inked, &faces, views));
    if losses.is_empty() {
        let what = "a face is lost in a later cut, or has one block on both its sides";
        losses.push(Loss::new(Stage::Pruning, what.into()));
    }
    Ok(losses)
}
