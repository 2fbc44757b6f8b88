//! What lies along the line of sight through each stretch of each stroke.
//!
//! This is worked out once for the candidates, so that judging a set of blocks is only logic.

use crate::evidence::{Ink, LineKey, Mark, Style, View, Views};
use crate::geometry::{Box2, OFF_MIDDLE, Place, V2, V3};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::blocks::Passage;
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId};
use crate::reconstruct::brep::constraints::cut;
use crate::reconstruct::brep::constraints::cut::Material;
use crate::verify::BRUSHING;
use rayon::prelude::*;
use std::collections::HashSet;
use std::ops::Range;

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
    layers: Vec<Vec<Event>>,
    /// The layers that a section leaves standing, seen from behind the frame and from its eye.
    standing: [Range<usize>; 2],
    /// In a section, the material at the cut on each side of the stroke.
    pub beside: Option<[Material; 2]>,
    pub bounds_a_rib: bool,
}

impl Probe {
    /// The layers that are left standing, the nearest first, seen from `side` of the frame.
    pub fn seen_from(&self, side: f64) -> impl Iterator<Item = &Vec<Event>> {
        let layers = &self.layers[self.standing[usize::from(side > 0.0)].clone()];
        (0..layers.len()).map(move |i| &layers[if side > 0.0 { layers.len() - 1 - i } else { i }])
    }

    /// The edges among them that run along the stroke.
    pub fn edges(&self, side: f64) -> impl Iterator<Item = EdgeId> {
        self.seen_from(side).flatten().filter_map(|event| {
            if let Event::Along(edge) = event {
                Some(*edge)
            } else {
                None
            }
        })
    }

    pub fn may_be_stray(&self, views: &Views) -> bool {
        let view = &views.views[self.view];
        views.leniency.slips && view.is_dangling(view.picture.segment(self.segment))
    }
}

/// What may hide a point.
#[derive(Clone, Debug)]
pub struct Screen {
    /// The faces that are nearer, seen from behind the frame and from its eye; `None` if the point is cut away.
    pub faces: [Option<Vec<FaceId>>; 2],
    /// In a section, the material at the cut.
    pub cut: Option<Material>,
}

/// An edge on blank paper in one view.
#[derive(Clone, Debug)]
pub struct Blank {
    pub edge: EdgeId,
    pub view: usize,
    pub line: LineKey,
    /// For some points along the edge. Nothing hides them unless the view may leave hidden lines out.
    pub screens: Vec<Screen>,
}

pub struct Probes {
    pub strokes: Vec<Probe>,
    pub blanks: Vec<Blank>,
    /// Points of cutting planes, and whether each is hatched.
    pub hatching: Vec<(Material, bool)>,
    /// Pairs of points that are not both material: one in what may be a rib, and one just clear of that.
    pub ribs: Vec<[Material; 2]>,
    /// Faces that a section would show, and does not.
    pub uncut: Vec<FaceId>,
}

pub fn all(complex: &Complex, views: &Views, deadline: &Deadline) -> Result<Probes, TimedOut> {
    let (mut strokes, mut blanks, mut hatching, mut uncut) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (index, view) in views.views.iter().enumerate() {
        let sighting = Sighting::new(complex, view, index);
        let segments: Vec<&Mark> = view.picture.segments().collect();
        let of_one =
            |(i, segment): (usize, &&Mark)| deadline.check().map(|()| sighting.probes(i, segment));
        strokes.extend(
            segments
                .par_iter()
                .enumerate()
                .map(of_one)
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .flatten(),
        );
        let samples = view.section.iter().flat_map(|section| &section.samples);
        hatching.extend(
            samples.filter_map(|&(at, hatched)| Some((cut::material(complex, view, at)?, hatched))),
        );
        uncut.extend(cut::undrawn(complex, view, deadline)?);
        let blank = |edge: usize| {
            deadline.check().map(|()| {
                sighting.blank(
                    EdgeId::new(edge),
                    views.leniency.without_hidden.contains(index),
                )
            })
        };
        blanks.extend(
            (0..complex.fans.len())
                .into_par_iter()
                .map(blank)
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .flatten(),
        );
    }
    let mut seen = HashSet::new();
    strokes.retain(|probe| {
        probe.layers.is_empty()
            || probe.beside.is_some()
            || seen.insert((probe.view, probe.style, probe.layers.clone()))
    });
    let ribs = views
        .views
        .iter()
        .flat_map(|view| cut::ribs(complex, view))
        .collect();
    Ok(Probes {
        strokes,
        blanks,
        hatching,
        ribs,
        uncut,
    })
}

/// The living edges that are under ink in one view, or may be in part in a section, drawn as a mark each.
struct Sighting<'a> {
    complex: &'a Complex,
    view: &'a View,
    index: usize,
    edges: Vec<EdgeId>,
    drawn: Ink,
}

impl<'a> Sighting<'a> {
    fn new(complex: &'a Complex, view: &'a View, index: usize) -> Self {
        let inked = complex.wireframe.edges.iter_enumerated().filter(|(id, _)| {
            (complex.fans[*id].inked.contains(index) || view.section.is_some())
                && !complex.fans[*id].wings.is_empty()
        });
        let (edges, marks) = inked
            .filter_map(|(id, edge)| {
                Some((
                    id,
                    Mark::of_curve(&edge.trimmed, &view.frame, complex.tolerance)?,
                ))
            })
            .unzip();
        Self {
            complex,
            view,
            index,
            edges,
            drawn: Ink::new(marks, complex.tolerance),
        }
    }

    fn blank(&self, id: EdgeId, may_hide: bool) -> Option<Blank> {
        let (edge, fan, frame, tolerance) = (
            &self.complex.wireframe.edges[id],
            &self.complex.fans[id],
            &self.view.frame,
            self.complex.tolerance,
        );
        let drawn = |(a, b): (usize, usize)| {
            Some(fan.junction(a, b))
                .is_some_and(|junction| junction.possible && junction.drawn.contains(self.index))
        };
        let mark = (!fan.inked.contains(self.index) && fan.pairs().any(drawn))
            .then(|| Mark::of_curve(&edge.trimmed, frame, tolerance))??;
        let screen = |point: V3| {
            let passages = self.complex.passages(point, frame.eye());
            let hides = |passage: &Passage, side: f64| {
                passage.depth * side > tolerance.on_spline()
                    && passage.facing.abs() > BRUSHING
                    && self.view.shows(point + frame.eye() * passage.depth, side)
            };
            let nearer = |side: f64| {
                (self.view.shows(point, side) && !self.view.is_slice()).then(|| {
                    passages
                        .iter()
                        .filter(|passage| hides(passage, side))
                        .map(|passage| passage.face)
                        .collect()
                })
            };
            Screen {
                faces: [-1.0, 1.0].map(nearer),
                cut: cut::material(self.complex, self.view, frame.project(point)),
            }
        };
        let bare = if may_hide {
            self.view
                .picture
                .ink
                .cover_of_curve(&edge.trimmed, frame)
                .bare
        } else {
            Vec::new()
        };
        // What hides an edge changes only where it crosses a stroke.
        let area = if may_hide {
            mark.shape.bounds().grown(tolerance.on_spline())
        } else {
            Box2::empty()
        };
        let crossed = self.view.picture.segments_in(&area);
        let crossings =
            crossed.flat_map(|segment| segment.shape.crossings(&mark.shape, tolerance.on_spline()));
        let mut cuts: Vec<f64> = crossings
            .flat_map(|at| frame.passes(&edge.trimmed, at, tolerance.speck(), tolerance))
            .chain(bare.iter().flat_map(|&(from, to)| [from, to]))
            .collect();
        cuts.sort_by(f64::total_cmp);
        let stretches = cuts
            .windows(2)
            .map(|pair| edge.trimmed.part(pair[0], pair[1]))
            .filter(|part| {
                bare.iter()
                    .any(|&(from, to)| (from..to).contains(&part.parameter(0.5)))
            });
        let points = stretches
            .filter(|part| {
                frame.flatten(part.along(1.0) - part.along(0.0)).norm() > tolerance.speck() * 2.0
            })
            .map(|part| part.along(OFF_MIDDLE));
        let screens = if may_hide {
            points.map(screen).collect()
        } else {
            vec![Screen {
                faces: [Some(Vec::new()), Some(Vec::new())],
                cut: None,
            }]
        };
        Some(Blank {
            edge: id,
            view: self.index,
            line: mark.line_key(tolerance),
            screens,
        })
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
        let places = stretches
            .into_iter()
            .map(|(from, to)| from + (to - from) * OFF_MIDDLE);
        places
            .filter(|&t| !self.view.excuses(segment.shape.at(t)))
            .map(|t| self.probe(index, segment, t))
            .collect()
    }

    fn probe(&self, index: usize, segment: &Mark, t: f64) -> Probe {
        let (frame, tolerance, ink) = (
            &self.view.frame,
            self.complex.tolerance,
            &self.view.picture.ink,
        );
        let (at, eye) = (segment.shape.at(t), frame.eye());
        let own_reach = segment.reach(tolerance);
        let (mut events, mut widest) = (Vec::new(), own_reach);
        for i in self.drawn.marks_at(at, own_reach) {
            let (trimmed, reach) = (
                &self.complex.wireframe.edges[self.edges[i]].trimmed,
                own_reach.max(self.drawn.marks[i].slack),
            );
            widest = widest.max(reach);
            events.extend(
                frame
                    .passes(trimmed, at, reach, tolerance)
                    .into_iter()
                    .map(|t| {
                        (
                            trimmed.curve.point(t).dot(&eye),
                            Event::Along(self.edges[i]),
                        )
                    }),
            );
        }
        let bounded_here: Vec<FaceId> = (events.iter())
            .flat_map(|(_, event)| {
                if let Event::Along(edge) = event {
                    &self.complex.fans[*edge].wings[..]
                } else {
                    &[]
                }
            })
            .map(|wing| wing.face)
            .collect();
        for passage in self
            .complex
            .passages(frame.lift(at), eye)
            .into_iter()
            .filter(|passage| !bounded_here.contains(&passage.face))
        {
            let clear = passage.place == Place::Inside && passage.facing.abs() > BRUSHING;
            events.push((
                passage.depth,
                if clear {
                    Event::Through(passage.face)
                } else {
                    Event::Near(passage.face)
                },
            ));
        }
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        let layers: Vec<&[(f64, Event)]> =
            events.chunk_by(|a, b| b.0 - a.0 < widest * 4.0).collect();
        let standing = [-1.0, 1.0].map(|side| {
            let stands = |layer: &&[(f64, Event)]| {
                layer
                    .iter()
                    .any(|event| self.view.shows(frame.lift(at) + eye * event.0, side))
            };
            layers
                .iter()
                .position(stands)
                .zip(layers.iter().rposition(stands))
                .map_or(0..0, |(first, last)| first..last + 1)
        });
        let sideways = crate::geometry::left_of(segment.shape.direction(t)) * tolerance.speck();
        let beside = cut::material(self.complex, self.view, at + sideways)
            .zip(cut::material(self.complex, self.view, at - sideways))
            .map(Into::into);
        let layers = layers
            .iter()
            .map(|layer| layer.iter().map(|(_, event)| *event).collect());
        let mixed = ink
            .marks_at(at, widest * 2.0)
            .into_iter()
            .any(|i| ink.marks[i].style != segment.style);
        Probe {
            view: self.index,
            segment: index,
            at,
            style: (!mixed).then_some(segment.style),
            layers: layers.collect(),
            standing,
            beside,
            bounds_a_rib: self.view.section.iter().any(|section| {
                section.is_in_rib(at + sideways) || section.is_in_rib(at - sideways)
            }),
        }
    }
}
