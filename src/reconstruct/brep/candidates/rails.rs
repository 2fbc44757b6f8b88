//! Lines that run along one model axis, gathered by their distance from it.
//!
//! Where no view looks along that axis, they are all that shows of the surfaces along it. One view
//! gives half of a line's offset from the axis, and a second view the other half.

use super::drawn;
use crate::evidence::{View, Views};
use crate::geometry::{Interval, Surface, TrimmedCurve, V3, across, parallel};
use crate::kernel::arrangement::Candidate;

/// The lines that lie at one offset from the axis.
pub struct Rail {
    /// Perpendicular to the axis.
    pub offset: V3,
    /// Where along the axis it is drawn: sorted, disjoint, and never none.
    pub spans: Vec<Interval>,
}

impl Rail {
    /// Where along the axis both are drawn.
    pub fn shared_spans(&self, other: &Rail) -> Vec<Interval> {
        Interval::intersection(&self.spans, &other.spans)
    }

    /// Whether the step to `other` is more than `least` in both views.
    pub fn is_diagonal_to(&self, other: &Rail, least: f64) -> bool {
        let step = other.offset - self.offset;
        step.iter().filter(|part| part.abs() > least).count() == 2
    }
}

/// The rails of one view that run `along` an axis. Their offsets lie in the view's plane.
pub fn of(view: &View, along: V3, views: &Views) -> Vec<Rail> {
    let weld = views.tolerance.weld();

    let mut rails: Vec<Rail> = Vec::new();
    for line in drawn::lines(view) {
        let [from, to] = line.ends().map(|end| view.frame.lift(end));
        if !parallel((to - from).normalize(), along) {
            continue;
        }

        let offset = across(from, along);
        let span = Interval::between(from.dot(&along), to.dot(&along));
        let is_same = |rail: &&mut Rail| (rail.offset - offset).norm() < weld;
        if let Some(rail) = rails.iter_mut().find(is_same) {
            rail.spans.push(span);
            rail.spans = Interval::union(std::mem::take(&mut rail.spans), weld);
        } else {
            let spans = vec![span];
            rails.push(Rail { offset, spans });
        }
    }
    rails
}

/// The edges that two views allow: each rail of one with each of the other, where both are drawn.
pub fn edges(views: &Views, along: V3) -> Vec<Rail> {
    let in_first_view = of(&views.views[0], along, views);
    let in_second_view = of(&views.views[1], along, views);

    let mut edges = Vec::new();
    for first in &in_first_view {
        for second in &in_second_view {
            let spans = first.shared_spans(second);
            if !spans.is_empty() {
                let offset = first.offset + second.offset;
                edges.push(Rail { offset, spans });
            }
        }
    }
    edges
}

/// The strip between two edges, as far as both go.
pub fn plane_through(first: &Rail, second: &Rail, along: V3, views: &Views) -> Option<Candidate> {
    let mut spans = first.shared_spans(second);
    spans.retain(|span| span.length() > views.tolerance.speck());

    let diagonal = TrimmedCurve::segment(
        first.offset + along * spans.first()?.from,
        second.offset + along * spans.last()?.to,
    );
    let normal = along.cross(&(second.offset - first.offset)).normalize();
    Some(Candidate {
        surface: Surface::plane(first.offset, normal),
        extent: diagonal.bounds(0.0),
    })
}
