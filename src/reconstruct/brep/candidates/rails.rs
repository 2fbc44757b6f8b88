//! Lines along the axis that neither of two views looks along.

use super::Candidate;
use crate::evidence::{View, Views};
use crate::geometry::{Shape, Surface, TrimmedCurve, V3, across, old_common, old_union, parallel};

/// The lines of a view that lie at one distance from the unseen axis.
pub struct Rail {
    pub offset: V3,
    pub spans: Vec<(f64, f64)>,
}

pub fn of(view: &View, along: V3, views: &Views) -> Vec<Rail> {
    let mut rails: Vec<Rail> = Vec::new();
    for mark in view
        .picture
        .ink
        .marks
        .iter()
        .filter(|mark| matches!(mark.shape, Shape::Line(..)))
    {
        let [a, b] = mark.shape.ends().map(|end| view.frame.lift(end));
        if parallel((b - a).normalize(), along) {
            let (offset, span) = (
                across(a, along),
                (
                    a.dot(&along).min(b.dot(&along)),
                    a.dot(&along).max(b.dot(&along)),
                ),
            );
            match rails
                .iter_mut()
                .find(|rail| (rail.offset - offset).norm() < views.tolerance.weld())
            {
                Some(rail) => {
                    rail.spans =
                        old_union([&rail.spans[..], &[span]].concat(), views.tolerance.weld())
                }
                None => rails.push(Rail {
                    offset,
                    spans: vec![span],
                }),
            }
        }
    }
    rails
}

/// Each rail of one view with each of the other, where both are drawn.
pub fn edges(views: &Views, along: V3) -> Vec<Rail> {
    let [first, second] = [0, 1].map(|view| of(&views.views[view], along, views));
    let crossings = first.iter().flat_map(|a| {
        second.iter().map(move |b| Rail {
            offset: a.offset + b.offset,
            spans: old_common(&a.spans, &b.spans),
        })
    });
    crossings.filter(|rail| !rail.spans.is_empty()).collect()
}

/// Whether the step between two edges is more than `least` in both views.
pub fn is_slanted(step: V3, least: f64) -> bool {
    step.iter().filter(|part| part.abs() > least).count() == 2
}

/// The strip between two edges, as far as both go.
pub fn plane_through(a: &Rail, b: &Rail, along: V3, views: &Views) -> Option<Candidate> {
    let mut spans = old_common(&a.spans, &b.spans);
    spans.retain(|span| span.1 - span.0 > views.tolerance.speck());
    let extent = TrimmedCurve::segment(
        a.offset + along * spans.first()?.0,
        b.offset + along * spans.last()?.1,
    )
    .bounds(0.0);
    Some(Candidate {
        surface: Surface::plane(a.offset, along.cross(&(b.offset - a.offset)).normalize()),
        extent,
    })
}
