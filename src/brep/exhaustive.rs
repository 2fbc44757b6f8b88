//! The textbook search, as a baseline: every set of blocks is tried, and nothing is learnt from a failure.
//!
//! The first validation takes the blocks as they stand, apart: each stroke must be the picture of an
//! edge of one of them. The second merges them, and holds the merged boundary to all the rules.

use super::complex::Complex;
use super::flaws::Boundary;
use super::ids::FaceId;
use super::logic::Lit;
use super::probes::{Event, Probe};
use super::rank::Ranking;
use super::rules::Rules;
use super::search::{Alternative, Choices, Group, MOST_ALTERNATIVES};
use crate::limits::{Deadline, TimedOut};
use crate::record::Rule;
use bitvec::prelude::*;

/// Sets tried between looks at the clock.
const STRIDE: u128 = 1 << 12;

/// `strokes` are those that no repair may drop. `None` if no set of blocks meets the rules.
pub fn search(
    mut rules: Rules,
    strokes: &[Probe],
    complex: &Complex,
    ranking: &Ranking,
    deadline: Deadline,
) -> Result<Option<Choices>, TimedOut> {
    let drawers: Vec<u128> = strokes.iter().filter_map(|probe| blocks_that_draw(probe, complex)).collect();
    let (mut found, mut complete, mut assumed) = (Vec::new(), true, Vec::new());
    for set in 0..bit(complex.block_count).wrapping_sub(1).saturating_add(1) {
        if found.len() >= MOST_ALTERNATIVES || (set % STRIDE == 0 && deadline.check().is_err()) {
            complete = false;
            break;
        }
        rules.circuit.solver.tally.block_set();
        if drawers.iter().all(|blocks| blocks & set != 0) {
            assumed.clear();
            assumed
                .extend(rules.blocks.iter().enumerate().skip(1).map(|(block, lit)| lit.being(set & bit(block) != 0)));
            if !rules.circuit.solver.contradicts(&assumed) {
                found.extend(boundaries(&mut rules, &assumed, complex, deadline)?);
            }
        }
    }
    if found.is_empty() && !complete {
        return Err(TimedOut);
    }
    Ok(ranked(&found, complete, complex, ranking))
}

/// The outside has no bit. Nor has a block past the 128th, whose turn would never come.
fn bit(block: usize) -> u128 {
    block.checked_sub(1).and_then(|place| 1u128.checked_shl(u32::try_from(place).ok()?)).unwrap_or(0)
}

/// `None` if the stroke may be there without an edge of any block.
fn blocks_that_draw(probe: &Probe, complex: &Complex) -> Option<u128> {
    let events = [-1.0, 1.0].into_iter().flat_map(|side| probe.seen_from(side)).flatten();
    let wings =
        events.flat_map(|event| if let Event::Along(edge) = event { &complex.fans[*edge].wings[..] } else { &[] });
    let mut sides = wings.map(|wing| complex.between[wing.face].first());
    sides
        .try_fold(0, |blocks, pair| Some(blocks | bit(pair?[0].index()) | bit(pair?[1].index())))
        .filter(|_| probe.beside.is_none())
}

/// The sound boundaries of one set of blocks. There is one at most, unless a face's blocks are unknown.
fn boundaries(
    rules: &mut Rules,
    blocks: &[Lit],
    complex: &Complex,
    deadline: Deadline,
) -> Result<Vec<BitVec>, TimedOut> {
    let (solver, mut sound) = (&mut rules.circuit.solver, Vec::new());
    solver.rule = Rule::Novelty;
    while solver.solve(blocks, &[], deadline)? {
        let chosen: BitVec = rules.faces.iter().map(|&face| solver.found(face)).collect();
        solver.exclude_found(&rules.faces.raw);
        if chosen.any() && Boundary::new(complex, &chosen).flaws().is_empty() {
            sound.push(chosen);
        }
    }
    Ok(sound)
}

fn ranked(found: &[BitVec], complete: bool, complex: &Complex, ranking: &Ranking) -> Option<Choices> {
    let shared = found.iter().cloned().reduce(|all, one| all & one)?;
    let known = ranking.likenesses(&Boundary::new(complex, &shared), complex);
    let alternative = |chosen: &BitVec| Alternative {
        faces: chosen.iter_ones().filter(|&face| !shared[face]).map(FaceId::new).collect(),
        cost: ranking.cost(&Boundary::new(complex, chosen), &known, complex),
    };
    let mut alternatives: Vec<Alternative> = found.iter().map(alternative).collect();
    alternatives.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    Some(Choices { shared, groups: vec![Group { alternatives, complete }] })
}
