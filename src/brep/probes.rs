//! What lies along the line of sight through each stretch of each stroke.
//!
//! This is worked out once for the candidates, so that judging a set of blocks is only logic.

use super::complex::Complex;
use super::ids::{EdgeId, FaceId};
use crate::geometry::{Place, V2};
use crate::limits::{Deadline, TimedOut};
use crate::reproject::BRUSHING;
use crate::views::{Ink, Mark, Style, View, Views};
use rayon::prelude::*;
use std::collections::HashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    /// An edge whose picture runs along the stroke.
    Along(EdgeId),
    /// A face that the line of sight passes through.
    Through(FaceId),
    /// An edge that crosses the line of sight, or a face that may.
    Near(FaceId),
}

#[derive(Clone, Debug)]
pub struct Probe {
    pub view: usize,
    /// The stroke's place among the view's segments.
    pub segment: usize,
    pub at: V2,
    /// `None` where lines of both styles are too close to tell apart.
    pub style: Option<Style>,
    /// From the far side towards the frame's eye. The events of a layer are too close to put in order.
    pub layers: Vec<Vec<Event>>,
}

pub fn all(complex: &Complex, views: &Views, deadline: Deadline) -> Result<Vec<Probe>, TimedOut> {
    let mut probes = Vec::new();
    for (index, view) in views.views.iter().enumerate() {
        let sighting = Sighting::new(complex, view, index);
        let segments: Vec<&Mark> = view.picture.segments().collect();
        let of_one = |(i, segment): (usize, &&Mark)| deadline.check().map(|()| sighting.probes(i, segment));
        probes
            .extend(segments.par_iter().enumerate().map(of_one).collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
    }
    let mut seen = HashSet::new();
    probes.retain(|probe| probe.layers.is_empty() || seen.insert((probe.view, probe.style, probe.layers.clone())));
    Ok(probes)
}

/// The living edges that are under ink in one view, drawn as a mark each.
struct Sighting<'a> {
    complex: &'a Complex,
    view: &'a View,
    index: usize,
    edges: Vec<EdgeId>,
    drawn: Ink,
}

impl<'a> Sighting<'a> {
    fn new(complex: &'a Complex, view: &'a View, index: usize) -> Self {
        let inked = complex
            .wireframe
            .edges
            .iter_enumerated()
            .filter(|(id, edge)| edge.inked >> index & 1 == 1 && !complex.fans[*id].wings.is_empty());
        let (edges, marks) = inked
            .filter_map(|(id, edge)| Some((id, Mark::of_piece(&edge.piece, &view.frame, complex.tolerance)?)))
            .unzip();
        Self { complex, view, index, edges, drawn: Ink::new(marks, complex.tolerance) }
    }

    /// One probe for each stretch between the ends of edges.
    fn probes(&self, index: usize, segment: &Mark) -> Vec<Probe> {
        let tolerance = self.complex.tolerance;
        let cuts = self.drawn.cuts_of_mark(segment);
        let mut stretches: Vec<_> = cuts
            .windows(2)
            .filter(|pair| pair[1].1 - pair[0].1 > tolerance.speck())
            .map(|pair| (pair[0].0, pair[1].0))
            .collect();
        if stretches.is_empty() && segment.shape.length() > tolerance.speck() * 2.0 {
            stretches.push((0.0, 1.0));
        }
        stretches.into_iter().map(|(from, to)| self.probe(index, segment, from + (to - from) * 0.4813)).collect()
    }

    fn probe(&self, index: usize, segment: &Mark, t: f64) -> Probe {
        let (frame, tolerance, ink) = (&self.view.frame, self.complex.tolerance, &self.view.picture.ink);
        let (at, eye) = (segment.shape.at(t), frame.eye());
        let own_reach = segment.reach(tolerance);
        let (mut events, mut widest) = (Vec::new(), own_reach);
        for i in self.drawn.marks_at(at, own_reach) {
            let (piece, reach) =
                (&self.complex.wireframe.edges[self.edges[i]].piece, own_reach.max(self.drawn.marks[i].slack));
            widest = widest.max(reach);
            events.extend(
                frame
                    .passes(piece, at, reach, tolerance)
                    .into_iter()
                    .map(|t| (piece.curve.point(t).dot(&eye), Event::Along(self.edges[i]))),
            );
        }
        let bounded_here: Vec<FaceId> = (events.iter())
            .flat_map(
                |(_, event)| if let Event::Along(edge) = event { &self.complex.fans[*edge].wings[..] } else { &[] },
            )
            .map(|wing| wing.face)
            .collect();
        for passage in self
            .complex
            .passages(frame.lift(at), eye)
            .into_iter()
            .filter(|passage| !bounded_here.contains(&passage.face))
        {
            let clear = passage.place == Place::Inside && passage.facing.abs() > BRUSHING;
            events.push((passage.depth, if clear { Event::Through(passage.face) } else { Event::Near(passage.face) }));
        }
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        let layers = events
            .chunk_by(|a, b| b.0 - a.0 < widest * 4.0)
            .map(|layer| layer.iter().map(|(_, event)| *event).collect());
        let mixed = ink.marks_at(at, widest * 2.0).into_iter().any(|i| ink.marks[i].style != segment.style);
        Probe {
            view: self.index,
            segment: index,
            at,
            style: (!mixed).then_some(segment.style),
            layers: layers.collect(),
        }
    }
}
