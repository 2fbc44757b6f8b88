//! Finds the sections that are drawn on their own planes, across a bar.

use super::apart;
use super::hatching::Hatched;
use crate::geometry::{Box2, Interval};
use crate::interpret::drawing::{Role, Stroke};
use crate::interpret::layout::Placed;
use crate::interpret::layout::figures::Figure;
use crate::interpret::notes::Notes;

/// A section's outline keeps within this share of its hatching's diagonal of that hatching.
const OUTLINE_MARGIN: f64 = 1.0 / 8.0;

/// Takes the revolved sections out of the view `host`, if all its hatching is theirs.
pub fn take_out<'a>(host: usize, views: &mut [Placed<'a>], notes: &Notes<'a>) -> Vec<Placed<'a>> {
    let whole = views[host].figure.clone();
    if whole.hatched.is_empty()
        || views[host].marked.is_some()
        || !notes.breaks_in(&whole.bounds).is_empty()
    {
        return Vec::new();
    }

    let lengthwise = whole.bounds.size().imax();
    let mut rest = whole.strokes.clone();
    let figures: Option<Vec<Figure>> = hatched_spans(&whole, lengthwise)
        .into_iter()
        .map(|span| take_section(&whole, lengthwise, span, &mut rest, notes))
        .collect();
    let Some(figures) = figures else {
        return Vec::new();
    };

    // The sections are placed by the bar's own lines, so theirs must be gone first.
    views[host].figure = Figure {
        strokes: rest,
        hatched: Vec::new(),
        ..whole.clone()
    };
    let sections: Option<Vec<Placed>> = figures
        .iter()
        .map(|figure| apart::place_revolved(figure, views, host, 1 - lengthwise, notes))
        .collect();
    let Some(sections) = sections else {
        views[host].figure = whole;
        return Vec::new();
    };
    sections
}

/// Where along the bar each section lies. Hatching within half the bar's width is of one section.
fn hatched_spans(bar: &Figure, lengthwise: usize) -> Vec<Interval> {
    let spans = bar.hatched.iter().map(|Hatched { bounds, .. }| {
        Interval::new(bounds.low[lengthwise], bounds.high[lengthwise])
    });
    Interval::union(spans.collect(), bar.bounds.size().min() / 2.0)
}

/// The section in `span`, whose outline is taken out of `rest`. `None` if it has no outline, or
/// reaches an end of the bar.
fn take_section<'a>(
    bar: &Figure<'a>,
    lengthwise: usize,
    span: Interval,
    rest: &mut Vec<&'a Stroke>,
    notes: &Notes<'a>,
) -> Option<Figure<'a>> {
    let mut hatched = bar.hatched.clone();
    hatched.retain(|hatched| (span.from..=span.to).contains(&hatched.bounds.low[lengthwise]));
    let area = Box2::around(hatched.iter().map(|hatched| hatched.bounds));
    let area = area.grown(area.diagonal() * OUTLINE_MARGIN);

    let is_own = |stroke: &&Stroke| {
        area.encloses(&stroke.shape.bounds()) && notes.outlines(stroke, &hatched)
    };
    let mut strokes: Vec<&Stroke> = rest.extract_if(.., |stroke| is_own(stroke)).collect();
    // Its outline is often drawn thin.
    strokes.extend(notes.with_role(Role::Annotation).filter(is_own));

    let is_inside = bar.bounds.low[lengthwise] < area.low[lengthwise]
        && area.high[lengthwise] < bar.bounds.high[lengthwise];
    if !is_inside || strokes.is_empty() {
        return None;
    }
    Some(Figure {
        hatched,
        ..Figure::of(strokes)
    })
}
