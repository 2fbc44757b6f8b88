//! Probes the strokes of one view.
//!
//! The same edges lie along a stroke from the end of one edge's picture to the next, so one probe
//! speaks for each such stretch. Stretches too short to be drawn reliably get none.

use super::probe::{BySide, Event, Probe};
use crate::evidence::{Ink, Mark, Style, View};
use crate::geometry::tolerance::BRUSHING;
use crate::geometry::{Interval, OFF_MIDDLE, Place, V2, left_of};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId};
use crate::reconstruct::brep::constraints::cut::{self, Material};
use std::ops::Range;

/// Events less than this many reaches apart in depth form one layer. Lowered, the inexactness of an
/// edge decides what hides what; raised, a thin wall no longer hides what is behind it.
const LAYER_GAP_IN_REACHES: f64 = 4.0;

/// A stroke's style is not trusted within this many reaches of a stroke of another style. Lowered,
/// an edge is held to its neighbour's style; raised, close lines say nothing of visibility.
const STYLE_GAP_IN_REACHES: f64 = 2.0;

/// An event, and how far towards the frame's eye it is.
#[derive(Clone, Copy)]
struct Hit {
    depth: f64,
    event: Event,
}

/// The edges whose pictures pass through one point of a stroke.
struct EdgeHits {
    hits: Vec<Hit>,
    /// How far the least exact of them may be from the stroke.
    reach: f64,
}

/// The candidates as one view sees them.
pub struct Sighting<'a> {
    complex: &'a Complex,
    view: &'a View,
    view_index: usize,
    /// The living edges that are under ink. A section may show only part of an edge, so there it is
    /// all the living edges.
    edges: Vec<EdgeId>,
    /// One mark for each of `edges`, in the same order.
    pictures: Ink,
}

impl<'a> Sighting<'a> {
    pub fn new(complex: &'a Complex, view: &'a View, view_index: usize) -> Self {
        let mut edges = Vec::new();
        let mut marks = Vec::new();
        for (id, edge) in complex.wireframe.edges.iter_enumerated() {
            let fan = &complex.fans[id];
            let may_be_drawn = fan.inked.contains(view_index) || view.section.is_some();
            if !may_be_drawn || fan.wings.is_empty() {
                continue;
            }
            if let Some(mark) = Mark::of_curve(&edge.trimmed, &view.frame, complex.tolerance) {
                edges.push(id);
                marks.push(mark);
            }
        }

        Self {
            complex,
            view,
            view_index,
            edges,
            pictures: Ink::new(marks, complex.tolerance),
        }
    }

    /// One probe for each stretch of `stroke`, which is the view's segment number `segment`.
    pub fn probes(&self, segment: usize, stroke: &Mark) -> Vec<Probe> {
        let mut probes = Vec::new();
        for stretch in self.stretches(stroke) {
            let parameter = stretch.at(OFF_MIDDLE);
            if !self.view.excuses(stroke.shape.at(parameter)) {
                probes.push(self.probe(segment, stroke, parameter));
            }
        }
        probes
    }

    /// The stretches of `stroke` between the ends of edges, in its parameter.
    fn stretches(&self, stroke: &Mark) -> Vec<Interval> {
        let tolerance = self.complex.tolerance;

        let mut stretches = Vec::new();
        for pair in self.pictures.divisions_of_mark(stroke).windows(2) {
            if pair[1].length - pair[0].length > tolerance.speck() {
                stretches.push(Interval::new(pair[0].parameter, pair[1].parameter));
            }
        }

        // A stroke that the candidates cut into specks still has to be explained.
        if stretches.is_empty() && stroke.shape.length() > tolerance.legible() {
            stretches.push(Interval::new(0.0, 1.0));
        }
        stretches
    }

    fn probe(&self, segment: usize, stroke: &Mark, parameter: f64) -> Probe {
        let tolerance = self.complex.tolerance;
        let at = stroke.shape.at(parameter);

        let EdgeHits { mut hits, reach } = self.edges_at(at, stroke);
        self.add_faces_at(at, &mut hits);
        hits.sort_by(|a, b| a.depth.total_cmp(&b.depth));

        let layer_gap = reach * LAYER_GAP_IN_REACHES;
        let layers: Vec<&[Hit]> = hits
            .chunk_by(|far, near| near.depth - far.depth < layer_gap)
            .collect();

        let sideways = left_of(stroke.shape.direction(parameter)) * tolerance.speck();
        let flanks = [at + sideways, at - sideways];

        Probe {
            view: self.view_index,
            segment,
            at,
            style: self.certain_style(stroke, at, reach),
            beside: self.material_at_both(flanks),
            bounds_a_rib: flanks.iter().any(|&flank| self.is_in_rib(flank)),
            standing: BySide::new(|side| self.standing(&layers, at, side)),
            layers: layers.into_iter().map(events_of).collect(),
        }
    }

    /// A curved edge may pass `at` more than once, and then has a hit for each pass.
    fn edges_at(&self, at: V2, stroke: &Mark) -> EdgeHits {
        let frame = &self.view.frame;
        let eye = frame.eye();
        let tolerance = self.complex.tolerance;

        let mut hits = Vec::new();
        let mut widest = stroke.reach(tolerance);
        for picture in self.pictures.marks_under(stroke, at) {
            let edge = self.edges[picture];
            let trimmed = &self.complex.wireframe.edges[edge].trimmed;
            let reach = stroke.reach_to(&self.pictures.marks[picture], tolerance);
            widest = widest.max(reach);

            for parameter in frame.passes(trimmed, at, reach, tolerance) {
                hits.push(Hit {
                    depth: trimmed.curve.point(parameter).dot(&eye),
                    event: Event::Along(edge),
                });
            }
        }
        EdgeHits {
            hits,
            reach: widest,
        }
    }

    /// Adds the faces on the line of sight, but not those of the edges in `hits`, which already
    /// stand for them.
    fn add_faces_at(&self, at: V2, hits: &mut Vec<Hit>) {
        let frame = &self.view.frame;
        let bounded_here: Vec<FaceId> = hits
            .iter()
            .filter_map(|hit| hit.event.edge())
            .flat_map(|edge| &self.complex.fans[edge].wings)
            .map(|wing| wing.face)
            .collect();

        for passage in self.complex.passages(frame.lift(at), frame.eye()) {
            if bounded_here.contains(&passage.face) {
                continue;
            }
            let event = if passage.place == Place::Inside && passage.facing.abs() > BRUSHING {
                Event::Through(passage.face)
            } else {
                Event::Near(passage.face)
            };
            hits.push(Hit {
                depth: passage.depth,
                event,
            });
        }
    }

    /// From the first layer to the last of which the view shows anything, seen from `side`.
    fn standing(&self, layers: &[&[Hit]], at: V2, side: f64) -> Range<usize> {
        let frame = &self.view.frame;
        let is_shown = |hit: &Hit| {
            let point = frame.lift(at) + frame.eye() * hit.depth;
            self.view.shows(point, side)
        };
        let stands = |layer: &&[Hit]| layer.iter().any(is_shown);

        let first = layers.iter().position(stands);
        let last = layers.iter().rposition(stands);
        match first.zip(last) {
            Some((first, last)) => first..last + 1,
            None => 0..0,
        }
    }

    /// The style of `stroke`, unless a stroke of another style is too close to `at`.
    fn certain_style(&self, stroke: &Mark, at: V2, reach: f64) -> Option<Style> {
        let ink = &self.view.picture.ink;
        let near = ink.marks_at(at, reach * STYLE_GAP_IN_REACHES);
        let all_agree = near.iter().all(|&i| ink.marks[i].style == stroke.style);
        all_agree.then_some(stroke.style)
    }

    fn material_at_both(&self, [left, right]: [V2; 2]) -> Option<[Material; 2]> {
        Some([
            cut::material(self.complex, self.view, left)?,
            cut::material(self.complex, self.view, right)?,
        ])
    }

    fn is_in_rib(&self, at: V2) -> bool {
        let section = self.view.section.as_ref();
        section.is_some_and(|section| section.is_in_rib(at))
    }
}

fn events_of(layer: &[Hit]) -> Vec<Event> {
    layer.iter().map(|hit| hit.event).collect()
}
