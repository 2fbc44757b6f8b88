//! Works out a hatched view's kind of section and its planes, from the marks in the other views, or
//! from centre lines and symmetry.

use super::trace::Trace;
use super::{aligned, ribs};
use crate::evidence::{Area, Behind, Cut, Section, SectionKind, View, Window};
use crate::geometry::{Box2, Shape, Tolerance, V2, V3, ViewFrame, tolerance};
use crate::interpret::ReadingError;
use crate::interpret::layout::Placed;
use crate::interpret::notes::Notes;
use std::sync::Arc;

/// A hatched view whose planes are not yet known.
pub struct Cutting<'a> {
    pub view: &'a View,
    pub placed: &'a Placed<'a>,
    /// All the views, this one among them.
    pub views: &'a [View],
    /// The view that marks its plane, and the mark.
    pub marked: Option<(&'a View, &'a Trace)>,
    pub notes: &'a Notes<'a>,
}

/// A trace in the terms of its section: each point as its place along the paper and its depth.
pub struct Course {
    /// The axis of the section's paper that the marking view shares.
    pub along: usize,
    pub points: Vec<V2>,
}

impl Course {
    pub fn place(point: V3, section: &ViewFrame, along: usize) -> V2 {
        V2::new(section.project(point)[along], point.dot(&section.eye()))
    }
}

/// How a view is cut: the fields of a [`Section`] that its kind decides.
pub struct Plan {
    pub kind: SectionKind,
    pub cuts: Vec<Cut>,
    pub blanks: Vec<Box2>,
    pub turned: f64,
}

impl Plan {
    pub fn new(kind: SectionKind, cuts: Vec<Cut>) -> Self {
        Self {
            kind,
            cuts,
            blanks: Vec::new(),
            turned: 0.0,
        }
    }
}

impl Cutting<'_> {
    /// The view with its section. An aligned one gives a view for each plane.
    pub fn views(&self) -> Result<Vec<View>, ReadingError> {
        let course = self.course();
        let hatched = self.hatched_bounds();
        if let Some(course) = course
            .as_ref()
            .filter(|course| aligned::is_bent(course, &hatched, self.tolerance()))
        {
            return aligned::along_bent_trace(self, course);
        }
        let plan = self.plan(course.as_ref(), &hatched)?;
        match aligned::with_turned_holes(self, plan.kind, &plan.cuts)? {
            Some(views) => Ok(views),
            None => Ok(vec![self.cut(self.view.frame, plan)?]),
        }
    }

    pub fn tolerance(&self) -> Tolerance {
        self.view.picture.ink.tolerance
    }

    pub fn everywhere(&self) -> Box2 {
        Box2::at(V2::zeros()).grown(self.tolerance().beyond_view())
    }

    /// The strip of the paper between two places along an axis.
    pub fn band(&self, along: usize, from: f64, to: f64) -> Box2 {
        let mut band = self.everywhere();
        (band.low[along], band.high[along]) = (
            from.min(to).max(band.low[along]),
            from.max(to).min(band.high[along]),
        );
        band
    }

    /// The views that see its plane edge-on.
    pub fn others(&self) -> impl Iterator<Item = &View> {
        self.views
            .iter()
            .filter(|other| other.frame.eye().dot(&self.view.frame.eye()) == 0.0)
    }

    pub fn unplaced(&self, why: &str) -> ReadingError {
        crate::interpret::layout::unplaced(&self.placed.figure, why)
    }

    /// The plan for a view that shows one strip of one plane, and nothing beside it.
    pub fn strip(&self, kind: SectionKind, along: usize, [from, to]: [f64; 2], depth: f64) -> Plan {
        let beside = [
            (from.min(to), f64::NEG_INFINITY),
            (from.max(to), f64::INFINITY),
        ];
        Plan {
            blanks: beside
                .into_iter()
                .filter(|(end, _)| end.is_finite())
                .map(|(end, far)| self.band(along, end, far))
                .collect(),
            ..Plan::new(
                kind,
                vec![Cut {
                    area: Area::Band(self.band(along, from, to)),
                    depth,
                }],
            )
        }
    }

    /// The view in `frame`, with its section and what the hatching says of that.
    pub fn cut(
        &self,
        frame: ViewFrame,
        Plan {
            kind,
            cuts,
            blanks,
            turned,
        }: Plan,
    ) -> Result<View, ReadingError> {
        let picture = match blanks.is_empty() {
            true => self.view.picture.clone(),
            false => Arc::new(self.view.picture.without(&blanks, self.notes.deadline)?),
        };
        let view = View {
            frame,
            picture,
            ..self.view.clone()
        };
        let tolerance = self.tolerance();
        let apart = self.placed.apart.as_ref();
        let mut section = Section {
            label: self.placed.figure.letter().map(Into::into),
            kind,
            behind: apart.map_or(Behind::All, |apart| apart.behind),
            cuts,
            blanks,
            samples: Vec::new(),
            ribs: Vec::new(),
            enlarged: self.placed.enlarged,
            turned,
        };
        let is_telling = |&(at, _): &(V2, bool)| {
            section.depth_at(at).is_some()
                && !section.is_at_step(at, tolerance.clearance())
                && !view.picture.ink.is_inked(at, tolerance.on_spline())
        };
        section.samples = self.samples().filter(is_telling).collect();
        if section.behind == Behind::All {
            section.ribs = ribs::find(&view, &section, self.views, self.notes.deadline)?;
            section.samples = section
                .samples
                .iter()
                .copied()
                .filter(|&(at, _)| !section.is_in_rib(at))
                .collect();
        }
        Ok(View {
            section: Some(Arc::new(section)),
            ..view
        })
    }

    fn samples(&self) -> impl Iterator<Item = (V2, bool)> {
        let samples = self
            .placed
            .figure
            .hatched
            .iter()
            .flat_map(|hatched| &hatched.samples);
        samples.map(|&(at, hatched)| (self.view.placement().point(at), hatched))
    }

    fn hatched_bounds(&self) -> Box2 {
        let corners = self
            .placed
            .figure
            .hatched
            .iter()
            .flat_map(|hatched| [hatched.bounds.low, hatched.bounds.high]);
        Box2::of(corners.map(|corner| self.view.placement().point(corner)))
    }

    fn course(&self) -> Option<Course> {
        let (host, trace) = self.marked?;
        let frame = &self.view.frame;
        let along = frame.flatten(host.frame.eye()).iamin();
        let points = trace
            .points
            .iter()
            .map(|&point| host.frame.lift(host.placement().point(point)));
        Some(Course {
            along,
            points: points
                .map(|point| Course::place(point, frame, along))
                .collect(),
        })
    }

    fn plan(&self, course: Option<&Course>, hatched: &Box2) -> Result<Plan, ReadingError> {
        let marked = course
            .map(|course| self.marked_cuts(course))
            .unwrap_or_default();
        let depth = marked
            .first()
            .map_or_else(|| self.central_depth(), |cut| cut.depth);
        let one = |kind: SectionKind, area: Area| Ok(Plan::new(kind, vec![Cut { area, depth }]));
        let apart = self.placed.apart.as_ref();
        if let Some((span, course)) = apart.and_then(|apart| apart.span).zip(course) {
            let local = |end: f64| self.view.placement().point(V2::repeat(end))[course.along];
            return Ok(self.strip(SectionKind::Partial, course.along, span.map(local), depth));
        }
        if let Some(apart) = apart.filter(|apart| apart.behind != Behind::All) {
            return Ok(Plan::new(apart.kind, marked));
        }
        if marked.len() > 1 {
            return Ok(Plan::new(SectionKind::Offset, marked));
        }
        if let Some((kind, window)) = self.fenced_off()? {
            return one(kind, Area::Window(window));
        }
        // The trace of a half section stops at the middle.
        let is_marked_across = |half: &Box2| {
            course.is_some_and(|Course { along, points }| {
                let near = half.grown(self.view.picture.bounds.size()[*along] / 10.0);
                half.size().imin() != *along
                    || points
                        .iter()
                        .any(|point| !near.contains(V2::ith(*along, point.x)))
            })
        };
        match self
            .hatched_half(hatched)
            .filter(|half| !is_marked_across(half))
        {
            Some(half) => one(SectionKind::Half, Area::Band(half)),
            None => one(SectionKind::Full, Area::Band(self.everywhere())),
        }
    }

    /// One cut for each leg that is square to the section's eye; the outer ones go on for ever.
    fn marked_cuts(&self, course: &Course) -> Vec<Cut> {
        let level = course
            .points
            .windows(2)
            .filter(|leg| (leg[0].y - leg[1].y).abs() < self.tolerance().speck());
        let mut starts: Vec<(f64, f64)> = level
            .map(|leg| {
                (
                    leg[0].x.min(leg[1].x),
                    self.exact_depth((leg[0].y + leg[1].y) / 2.0),
                )
            })
            .collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let cut = |i: usize| {
            let from = if i == 0 {
                f64::NEG_INFINITY
            } else {
                starts[i].0
            };
            let to = starts.get(i + 1).map_or(f64::INFINITY, |next| next.0);
            Cut {
                area: Area::Band(self.band(course.along, from, to)),
                depth: starts[i].1,
            }
        };
        (0..starts.len()).map(cut).collect()
    }

    /// An unmarked plane runs along the longest centre line that shows it edge-on, or else through
    /// the middle.
    fn central_depth(&self) -> f64 {
        let eye = self.view.frame.eye();
        let lines = self.others().flat_map(|other| {
            other
                .picture
                .centre_lines
                .iter()
                .map(move |line| (other, line))
        });
        let edge_on = lines.filter(|(other, line)| {
            matches!(line, Shape::Line(..))
                && other.frame.raise(line.direction(0.5)).dot(&eye).abs() < tolerance::SMOOTH
        });
        edge_on
            .max_by(|a, b| a.1.length().total_cmp(&b.1.length()))
            .map_or(0.0, |(other, line)| {
                self.exact_depth(other.frame.lift(line.at(0.5)).dot(&eye))
            })
    }

    /// A mark is as inexact as the sheet. The plane is meant to pass through the centre or the
    /// middle that it nearly does.
    fn exact_depth(&self, marked: f64) -> f64 {
        let eye = self.view.frame.eye();
        let mut depths = vec![0.0];
        for other in self.others() {
            let marks = other.picture.ink.marks.iter();
            for conic in marks.filter_map(|mark| mark.shape.as_conic()) {
                depths.push(other.frame.lift(conic.centre).dot(&eye));
            }
        }
        let miss = |depth: &f64| (depth - marked).abs();
        let nearest = depths
            .into_iter()
            .min_by(|a, b| miss(a).total_cmp(&miss(b)));
        nearest
            .filter(|depth| miss(depth) < self.tolerance().trace_reach())
            .unwrap_or(marked)
    }

    /// The side of the view's middle that all hatching is on, if it reaches the outline there.
    fn hatched_half(&self, hatched: &Box2) -> Option<Box2> {
        let bounds = self.view.picture.bounds;
        let speck = self.tolerance().speck();
        (0..2).find_map(|along| {
            let reach = bounds.size()[along] / 10.0;
            match (
                hatched.low[along] > -speck && hatched.high[along] > bounds.high[along] - reach,
                hatched.high[along] < speck && hatched.low[along] < bounds.low[along] + reach,
            ) {
                (true, _) => Some(self.band(along, 0.0, f64::INFINITY)),
                (_, true) => Some(self.band(along, f64::NEG_INFINITY, 0.0)),
                _ => None,
            }
        })
    }

    /// The side of the view's break lines that the hatching is on. It is a half if they run right
    /// along the middle.
    fn fenced_off(&self) -> Result<Option<(SectionKind, Window)>, ReadingError> {
        let sag = self.tolerance().sag();
        let bounds = self.view.picture.bounds;
        let strokes = self.notes.breaks_in(&self.placed.figure.bounds);
        let breaks: Vec<Vec<V2>> = strokes
            .iter()
            .map(|stroke| self.view.placement().shape(&stroke.shape).points(sag))
            .collect();
        if breaks.is_empty() {
            return Ok(None);
        }
        let hatched: Vec<V2> = self
            .samples()
            .filter(|sample| sample.1)
            .map(|sample| sample.0)
            .collect();
        let window = Window::new(&breaks, &hatched, &self.view.picture)
            .ok_or_else(|| self.unplaced("its freehand lines do not fence off its hatching"))?;
        let line = Box2::of(breaks.into_iter().flatten());
        let halves = |along: usize| {
            line.size()[along] > bounds.size()[along] * 0.9
                && line.low[1 - along].abs().max(line.high[1 - along].abs())
                    < bounds.size()[1 - along] / 4.0
        };
        Ok(Some((
            if halves(0) || halves(1) {
                SectionKind::Half
            } else {
                SectionKind::BrokenOut
            },
            window,
        )))
    }
}
