//! Finds the sections that are drawn on their own planes, across a bar.

use super::apart;
use super::hatching::Hatched;
use crate::geometry::{Box2, old_union};
use crate::interpret::drawing::{Role, Stroke};
use crate::interpret::layout::Placed;
use crate::interpret::layout::figures::Figure;
use crate::interpret::notes::Notes;

/// Takes the revolved sections out of the view `host`, if all its hatching is theirs.
pub fn take_out<'a>(host: usize, views: &mut [Placed<'a>], notes: &Notes<'a>) -> Vec<Placed<'a>> {
    let whole = views[host].figure.clone();
    if whole.hatched.is_empty()
        || views[host].marked.is_some()
        || !notes.breaks_in(&whole.bounds).is_empty()
    {
        return Vec::new();
    }
    let length = whole.bounds.size().imax();
    let spans = whole
        .hatched
        .iter()
        .map(|hatched| (hatched.bounds.low[length], hatched.bounds.high[length]));
    let mut rest = whole.strokes.clone();
    let figure = |(from, to): (f64, f64)| {
        let hatched: Vec<&Hatched> = whole
            .hatched
            .iter()
            .copied()
            .filter(|hatched| (from..=to).contains(&hatched.bounds.low[length]))
            .collect();
        let area = Box2::around(hatched.iter().map(|hatched| hatched.bounds));
        let area = area.grown(area.diagonal() / 8.0);
        let is_own = |stroke: &&Stroke| {
            area.encloses(&stroke.shape.bounds()) && notes.outlines(stroke, &hatched)
        };
        // Its outline is often drawn thin.
        let strokes: Vec<&Stroke> = rest
            .extract_if(.., |stroke| is_own(stroke))
            .chain(notes.with_role(Role::Annotation).filter(is_own))
            .collect();
        let is_inside = whole.bounds.low[length] < area.low[length]
            && area.high[length] < whole.bounds.high[length];
        (is_inside && !strokes.is_empty()).then(|| Figure {
            hatched,
            ..Figure::of(strokes)
        })
    };
    let figures: Option<Vec<Figure>> = old_union(spans.collect(), whole.bounds.size().min() / 2.0)
        .into_iter()
        .map(figure)
        .collect();
    views[host].figure = Figure {
        strokes: rest,
        hatched: Vec::new(),
        ..whole.clone()
    };
    let sections = figures.and_then(|figures| {
        figures
            .iter()
            .map(|figure| apart::place_revolved(figure, views, host, 1 - length, notes))
            .collect()
    });
    sections.unwrap_or_else(|| {
        views[host].figure = whole;
        Vec::new()
    })
}
