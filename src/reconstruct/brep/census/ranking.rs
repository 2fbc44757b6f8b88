//! Says whether the true solid, once it verifies, is also the one that comes first.

use super::loss::{Loss, Stage};
use crate::evidence::Reading;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::reconstruct::brep::constraints::{probes, strokes};
use crate::reconstruct::brep::search::groups;
use crate::reconstruct::brep::search::rank::Ranking;
use crate::record::Tally;
use bitvec::slice::BitSlice;
use std::collections::HashSet;

/// `None` if the `truth` is the cheapest set of faces that the search finds.
pub fn loss(
    truth: &BitSlice,
    complex: &Complex,
    pool: &Pool,
    reading: &Reading,
    deadline: &Deadline,
) -> Result<Option<Loss>, TimedOut> {
    let views = pool.views;
    let probes = probes::all(complex, views, deadline)?;
    let tangent_edges = views.leniency.tangent_edges;
    let mut rules = Rules::of_solids(complex, tangent_edges, Tally::default(), deadline)?;
    strokes::hold_to(&mut rules, &probes, views, reading.side, deadline)?;

    let ranking = Ranking::new(complex, pool);
    let found = groups::search(rules, complex, &ranking, &pool.recorder, deadline)?;
    let Some(choices) = found.filter(|choices| choices.combinations() > 0) else {
        return Ok(Some(Loss::new(Stage::Search, "it finds nothing".into())));
    };
    let first = choices.faces(&choices.best_picks());
    if first == truth {
        return Ok(None);
    }

    let cost_of = |faces: &BitSlice| {
        let boundary = Boundary::new(complex, faces);
        ranking.cost(&boundary, &HashSet::new(), complex)
            + ranking.cost_of_unpaired_faces(&boundary, |_| false)
    };
    let true_cost = cost_of(truth);
    let first_cost = cost_of(&first);
    let stage = if true_cost < first_cost {
        Stage::Search
    } else {
        Stage::Ranking
    };

    let groups = choices.groups.iter();
    let sizes: Vec<usize> = groups.map(|group| group.alternatives.len()).collect();
    let what = format!(
        "the true solid costs {true_cost:.2} and the first {first_cost:.2}, \
         with {} blocks in groups of {sizes:?} alternatives",
        complex.block_count
    );
    Ok(Some(Loss::new(stage, what)))
}
