//! Scores the sets of figures that stand in line, by their size and their share of the dimensions.

use super::figures::Figure;
use super::folding::{Family, includes, neighbour_count, unfold};
use crate::interpret::notes::{Notes, distance_to};
use std::cmp::Ordering;

/// A family with no dimensions counts as having this many, so that a sheet without any is judged by
/// size.
const UNMEASURED: f64 = 0.5;
/// What a lone figure counts for beside views in line. A flat pattern is larger than the views of
/// its part.
const LONE: f64 = 0.3;
/// What sections alone count for, however much they are enlarged, and a lone pictorial view.
const SECTIONS_ALONE: f64 = 0.01;
/// Another family is worth the engines' time if it has this share of the best score.
const RIVAL: f32 = 0.5;

struct Scored {
    family: Family,
    /// Coarse, so that the same figures score the same in whatever order they are summed.
    score: f32,
}

/// The sets of figures that may be the views, the likeliest first.
pub fn families(figures: &[Figure], notes: &Notes) -> Vec<Family> {
    let dimensions = dimension_counts(figures, notes);
    let mut scored = Vec::new();
    for front in 0..figures.len() {
        let family = unfold(figures, front);
        scored.push(Scored {
            score: score(&family, figures, &dimensions, notes),
            family,
        });
    }
    scored.sort_by(|own, other| {
        let by_front = || compare_fronts(own.family[0].figure, other.family[0].figure, figures);
        other.score.total_cmp(&own.score).then_with(by_front)
    });

    let least = scored.first().map_or(0.0, |best| best.score * RIVAL);
    let mut families: Vec<Family> = Vec::new();
    for Scored { family, .. } in scored.into_iter().take_while(|next| next.score >= least) {
        let is_taken = |figure: usize| families.iter().any(|known| includes(known, figure));
        let is_rival = family.len() > 1
            && dimensions[family[0].figure] > 0
            && !family.iter().any(|member| is_taken(member.figure));
        if families.is_empty() || is_rival {
            families.push(family);
        }
    }
    families
}

fn score(family: &Family, figures: &[Figure], dimensions: &[usize], notes: &Notes) -> f32 {
    let members = || family.iter().map(|member| member.figure);
    let size: f64 = members()
        .map(|figure| figures[figure].bounds.diagonal())
        .sum();
    let measured: usize = members().map(|figure| dimensions[figure]).sum();
    let all = notes.drawing.dimensions.len();
    let share = (measured as f64 + UNMEASURED) / (all as f64 + UNMEASURED);

    let are_sections = members().all(|figure| is_cut_from_another(figure, figures, notes));
    let weight = match family[..] {
        _ if are_sections => SECTIONS_ALONE,
        [lone] if figures[lone.figure].is_pictorial() => SECTIONS_ALONE,
        [_] => LONE,
        _ => 1.0,
    };
    (size * share * weight) as f32
}

/// Whether it is a section whose plane another figure marks.
fn is_cut_from_another(own: usize, figures: &[Figure], notes: &Notes) -> bool {
    let section = &figures[own];
    let marks_it = |other: usize| {
        let mut traces = notes.traces_across(figures[other].bounds, section.letter());
        other != own && traces.next().is_some()
    };
    !section.hatched.is_empty() && (0..figures.len()).any(marks_it)
}

/// The front view has the most neighbours, and of equals stands lowest and farthest left.
fn compare_fronts(own: usize, other: usize, figures: &[Figure]) -> Ordering {
    let place = |figure: usize| figures[figure].bounds.centre().sum();
    let by_neighbours = neighbour_count(other, figures).cmp(&neighbour_count(own, figures));
    by_neighbours.then(place(own).total_cmp(&place(other)))
}

/// For each figure, how many dimensions stand nearest to it.
pub fn dimension_counts(figures: &[Figure], notes: &Notes) -> Vec<usize> {
    let mut counts = vec![0; figures.len()];
    for dimension in &notes.drawing.dimensions {
        let distance = |figure: usize| distance_to(&figures[figure].bounds, dimension.at);
        let nearest = (0..figures.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        if let Some(nearest) = nearest {
            counts[nearest] += 1;
        }
    }
    counts
}
