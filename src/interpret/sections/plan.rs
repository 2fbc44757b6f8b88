//! Works out a hatched view's kind of section and its planes, from the marks in the other views, or
//! from centre lines and symmetry.

use super::aligned;
use super::cutting::{Course, Cutting, Plan};
use crate::evidence::{Area, Behind, Cut, SectionKind, SheetPoint, View, Window};
use crate::geometry::{Box2, V2, tolerance};
use crate::interpret::ReadingError;

/// The hatching of a half section comes within this share of the view's size of its outline, and
/// its trace stops as near to the middle.
const HALF_MARGIN: f64 = 0.1;
/// A break line that halves a view runs over more than this share of it,
const HALVING_LENGTH: f64 = 0.9;
/// and stays within this share of its size of the middle.
const HALVING_OFFSET: f64 = 0.25;

/// A leg of a trace that faces the section's eye.
struct Step {
    start: f64,
    depth: f64,
}

impl Cutting<'_> {
    /// The view with its section. An aligned one gives a view for each plane.
    pub fn views(&self) -> Result<Vec<View>, ReadingError> {
        let course = self.course();
        let hatched = self.hatched_bounds();
        if let Some(course) = &course
            && aligned::is_bent(course, &hatched, self.tolerance())
        {
            return aligned::along_bent_trace(self, course);
        }

        let plan = self.plan(course.as_ref(), &hatched)?;
        match aligned::with_turned_holes(self, plan.kind, &plan.cuts)? {
            Some(views) => Ok(views),
            None => Ok(vec![self.cut(self.view.frame, plan)?]),
        }
    }

    fn plan(&self, course: Option<&Course>, hatched: &Box2) -> Result<Plan, ReadingError> {
        let marked = match course {
            Some(course) => self.marked_cuts(course),
            None => Vec::new(),
        };
        let depth = match marked.first() {
            Some(cut) => cut.depth,
            None => self.central_depth(),
        };

        if let Some(apart) = &self.placed.apart {
            if let Some(span) = apart.span
                && let Some(&Course { along, .. }) = course
            {
                let span =
                    span.map(|end| self.view.placement().point(SheetPoint(V2::repeat(end)))[along]);
                return Ok(self.strip(SectionKind::Partial, along, span, depth));
            }
            if apart.behind != Behind::All {
                return Ok(Plan::new(apart.kind, marked));
            }
        }

        if marked.len() > 1 {
            return Ok(Plan::new(SectionKind::Offset, marked));
        }
        if let Some(plan) = self.fenced_off(depth)? {
            return Ok(plan);
        }
        if let Some(half) = self.hatched_half(hatched)
            && course.is_none_or(|course| self.stops_at_the_middle(course, &half))
        {
            return Ok(Plan::with_one_cut(
                SectionKind::Half,
                Area::Band(half),
                depth,
            ));
        }
        Ok(Plan::with_one_cut(
            SectionKind::Full,
            Area::Band(self.everywhere()),
            depth,
        ))
    }

    /// Whether a trace keeps to one half of the view, as that of a half section does.
    fn stops_at_the_middle(&self, course: &Course, half: &Box2) -> bool {
        let along = course.along;
        let near = half.grown(self.view.picture.bounds.size()[along] * HALF_MARGIN);
        half.size().imin() == along
            && course
                .points
                .iter()
                .all(|point| near.contains(V2::ith(along, point.x)))
    }

    /// One cut for each leg that is perpendicular to the eye; the outer ones go on for ever.
    fn marked_cuts(&self, course: &Course) -> Vec<Cut> {
        let mut steps = Vec::new();
        for leg in course.points.windows(2) {
            if (leg[0].y - leg[1].y).abs() < self.tolerance().speck() {
                steps.push(Step {
                    start: leg[0].x.min(leg[1].x),
                    depth: self.exact_depth((leg[0].y + leg[1].y) / 2.0),
                });
            }
        }
        steps.sort_by(|a, b| a.start.total_cmp(&b.start));

        let mut cuts = Vec::new();
        let mut from = f64::NEG_INFINITY;
        for (i, step) in steps.iter().enumerate() {
            let to = steps.get(i + 1).map_or(f64::INFINITY, |next| next.start);
            cuts.push(Cut {
                area: Area::Band(self.band(course.along, from, to)),
                depth: step.depth,
            });
            from = to;
        }
        cuts
    }

    /// An unmarked plane runs along the longest centre line that shows it edge-on, or else through
    /// the middle.
    fn central_depth(&self) -> f64 {
        let eye = self.view.frame.eye();
        let mut edge_on = Vec::new();
        for other in self.others() {
            for line in other
                .picture
                .centre_lines
                .iter()
                .filter(|line| line.is_line())
            {
                if other.frame.raise(line.direction(0.5)).dot(&eye).abs() < tolerance::SMOOTH {
                    edge_on.push((line, other.frame));
                }
            }
        }

        let longest = edge_on
            .into_iter()
            .max_by(|(a, _), (b, _)| a.length().total_cmp(&b.length()));
        match longest {
            Some((line, frame)) => self.exact_depth(frame.lift(line.at(0.5)).dot(&eye)),
            None => 0.0,
        }
    }

    /// A mark is as inexact as the sheet. The plane is meant to pass through the centre or the
    /// middle that it nearly does.
    fn exact_depth(&self, marked: f64) -> f64 {
        let eye = self.view.frame.eye();
        let miss = |depth: f64| (depth - marked).abs();

        let mut nearest = 0.0;
        for other in self.others() {
            let marks = other.picture.ink.marks.iter();
            for conic in marks.filter_map(|mark| mark.shape.as_conic()) {
                let depth = other.frame.lift(conic.centre).dot(&eye);
                if miss(depth) < miss(nearest) {
                    nearest = depth;
                }
            }
        }
        if miss(nearest) < self.tolerance().trace_reach() {
            nearest
        } else {
            marked
        }
    }

    /// The side of the view's middle that all hatching is on, if it reaches the outline there.
    fn hatched_half(&self, hatched: &Box2) -> Option<Box2> {
        let bounds = self.view.picture.bounds;
        let speck = self.tolerance().speck();
        for along in 0..2 {
            let margin = bounds.size()[along] * HALF_MARGIN;
            if hatched.low[along] > -speck && hatched.high[along] > bounds.high[along] - margin {
                return Some(self.band(along, 0.0, f64::INFINITY));
            }
            if hatched.high[along] < speck && hatched.low[along] < bounds.low[along] + margin {
                return Some(self.band(along, f64::NEG_INFINITY, 0.0));
            }
        }
        None
    }

    /// A cut on the side of the view's break lines that the hatching is on. It is a half section if
    /// they run right along the middle.
    fn fenced_off(&self, depth: f64) -> Result<Option<Plan>, ReadingError> {
        let mut breaks = Vec::new();
        for stroke in self.notes.breaks_in(&self.placed.figure.bounds) {
            let shape = self.view.placement().shape(&stroke.shape);
            breaks.push(shape.points(self.tolerance().sag()));
        }
        if breaks.is_empty() {
            return Ok(None);
        }

        let hatched: Vec<V2> = self
            .samples()
            .filter_map(|(at, is_hatched)| is_hatched.then_some(at))
            .collect();
        let Some(window) = Window::new(&breaks, &hatched, &self.view.picture) else {
            return Err(self.unplaced("its freehand lines do not fence off its hatching"));
        };

        let size = self.view.picture.bounds.size();
        let fence = Box2::of(breaks.into_iter().flatten());
        let halves = |along: usize| {
            let across = 1 - along;
            let offset = fence.low[across].abs().max(fence.high[across].abs());
            fence.size()[along] > size[along] * HALVING_LENGTH
                && offset < size[across] * HALVING_OFFSET
        };
        let kind = if halves(0) || halves(1) {
            SectionKind::Half
        } else {
            SectionKind::BrokenOut
        };
        Ok(Some(Plan::with_one_cut(kind, Area::Window(window), depth)))
    }
}
