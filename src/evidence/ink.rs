//! The drawn strokes of a view, indexed by where they are. All points are in view coordinates.
//!
//! Answers come in the order of the marks, whatever the shape of the index.

use super::grid::Grid;
use super::marks::{Mark, Style};
use crate::geometry::{Box2, BoxIndex, OFF_MIDDLE, Shape, Tolerance, V2, tolerance};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A grid is built once the box index has been asked this often, and so often again for each
/// fragment, which takes about as long. These change only the speed.
const SEARCHES_FOR_A_GRID: usize = 5000;
const SEARCHES_A_FRAGMENT: usize = 30;

#[derive(Debug)]
pub struct Ink {
    pub marks: Vec<Mark>,
    /// Those of each mark follow each other, in the order of the marks.
    fragments: Vec<Fragment>,
    fragment_index: BoxIndex<2>,
    /// The fragments that are within a spline's error of each cell, or within their own slack.
    grid: OnceLock<Grid>,
    searches: AtomicUsize,
    /// Two for each mark, in the order of the marks.
    ends: Vec<V2>,
    end_index: BoxIndex<2>,
    pub tolerance: Tolerance,
}

/// A line, a short arc or a chord of a mark. Its box is tight, and its distance is quick to find.
#[derive(Debug)]
struct Fragment {
    shape: Shape,
    mark: usize,
    /// That of its mark, or more for a chord.
    slack: f64,
    /// That of its mark.
    leeway: f64,
}

/// How near a curve has to come to a mark, unless the mark itself allows more.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    distance: f64,
    /// The curve need be no line or arc, so a mark may stand in for it.
    is_free: bool,
    /// The curve may itself stand in for an inexact mark that is this far away.
    leeway: f64,
}

impl Reach {
    /// Only an edge whose picture is no line or arc is looked for as far out as a spline.
    pub(super) fn of(distance: f64, tolerance: Tolerance) -> Self {
        Self {
            distance,
            is_free: distance >= tolerance.on_spline(),
            leeway: 0.0,
        }
    }

    pub(super) fn of_mark(mark: &Mark, tolerance: Tolerance) -> Self {
        Self {
            leeway: mark.leeway,
            ..Self::of(mark.reach(tolerance), tolerance)
        }
    }

    fn round(self, point: V2) -> Box2 {
        Box2::at(point).grown(self.distance.max(self.leeway))
    }
}

impl Ink {
    pub fn new(marks: Vec<Mark>, tolerance: Tolerance) -> Self {
        let mut fragments = Vec::with_capacity(marks.len());
        for (index, mark) in marks.iter().enumerate() {
            add_fragments(&mut fragments, index, mark, tolerance);
        }
        let fragment_index = BoxIndex::new(fragments.iter().map(Fragment::bounds));

        let ends: Vec<V2> = marks.iter().flat_map(|mark| mark.shape.ends()).collect();
        let end_index = BoxIndex::new(ends.iter().copied().map(Box2::at));

        Self {
            marks,
            fragments,
            fragment_index,
            grid: OnceLock::new(),
            searches: AtomicUsize::new(0),
            ends,
            end_index,
            tolerance,
        }
    }

    /// The indices of the marks within `reach` of `point`, or within their own slack.
    pub fn marks_at(&self, point: V2, reach: f64) -> Vec<usize> {
        self.marks_within(point, Reach::of(reach, self.tolerance))
    }

    /// The indices of the marks that a `stroke` of another picture may be drawn for at `point`.
    pub fn marks_under(&self, stroke: &Mark, point: V2) -> Vec<usize> {
        self.marks_within(point, Reach::of_mark(stroke, self.tolerance))
    }

    fn marks_within(&self, point: V2, reach: Reach) -> Vec<usize> {
        let mut marks = Vec::new();
        self.fragment_index.for_each(&reach.round(point), |index| {
            let fragment = &self.fragments[index];
            if fragment.is_near(point, reach) {
                marks.push(fragment.mark);
            }
        });
        marks.sort_unstable();
        marks.dedup();
        marks
    }

    /// Whether a mark is within `reach` of `point`, or within its own slack.
    pub fn is_inked(&self, point: V2, reach: f64) -> bool {
        let reach = Reach::of(reach, self.tolerance);
        self.fragment_near(point, reach).is_some()
    }

    /// Any one that is within `reach` of `point`.
    fn fragment_near(&self, point: V2, reach: Reach) -> Option<&Fragment> {
        let is_short = reach.distance.max(reach.leeway) <= self.tolerance.on_spline();
        if is_short && let Some(grid) = self.grid() {
            let mut near = grid
                .near(point)
                .iter()
                .map(|&index| &self.fragments[index as usize]);
            return near.find(|fragment| fragment.is_near(point, reach));
        }

        let mut latest = None;
        let is_near = |index: usize| latest.insert(&self.fragments[index]).is_near(point, reach);
        let is_found = self.fragment_index.any(&reach.round(point), is_near);
        latest.filter(|_| is_found)
    }

    /// There is none until it is worth building.
    fn grid(&self) -> Option<&Grid> {
        if let Some(built) = self.grid.get() {
            return Some(built);
        }
        let searches = self.searches.fetch_add(1, Ordering::Relaxed);
        let is_due = searches > SEARCHES_FOR_A_GRID + SEARCHES_A_FRAGMENT * self.fragments.len();
        (is_due && !self.fragments.is_empty()).then(|| {
            self.grid.get_or_init(|| {
                let least = self.tolerance.on_spline();
                let fragments = self.fragments.iter();
                let shapes =
                    fragments.map(|one| (&one.shape, least.max(one.slack).max(one.leeway)));
                Grid::new(&shapes.collect::<Vec<_>>())
            })
        })
    }

    /// Whether [`Ink::is_inked`] holds of all the `points`, which follow each other along a curve.
    pub(super) fn is_inked_along(
        &self,
        mut points: impl Iterator<Item = V2>,
        reach: Reach,
    ) -> bool {
        // The fragment under one point is mostly under the next too, and then saves a search.
        let mut latest: Option<&Fragment> = None;
        points.all(|point| {
            let still_near = latest.filter(|fragment| fragment.is_near(point, reach));
            latest = still_near.or_else(|| self.fragment_near(point, reach));
            latest.is_some()
        })
    }

    /// Whether one straight mark lies under all of the line between two points. It may be missed
    /// if another crosses the middle.
    pub(super) fn has_line_under(&self, [from, to]: [V2; 2], reach: Reach) -> bool {
        let at_middle = self.fragment_near(from.lerp(&to, OFF_MIDDLE), reach);
        at_middle.is_some_and(|fragment| {
            fragment.shape.is_line() && fragment.is_near(from, reach) && fragment.is_near(to, reach)
        })
    }

    /// The style that shows at `point`: visible covers hidden.
    pub fn style_at(&self, point: V2, reach: f64) -> Option<Style> {
        let marks = self.marks_at(point, reach);
        marks.into_iter().map(|index| self.marks[index].style).min()
    }

    /// The ends of marks that lie in an area.
    fn ends_in(&self, area: &Box2) -> Vec<usize> {
        self.end_index.overlapping(area)
    }

    /// Shows `visit` where they are, in no order.
    pub(super) fn for_each_end_in(&self, area: &Box2, mut visit: impl FnMut(V2)) {
        self.end_index.for_each(area, |end| visit(self.ends[end]));
    }

    /// Where one of the ends that [`Ink::ends_in`] gives is.
    fn end(&self, index: usize) -> V2 {
        self.ends[index]
    }

    /// For each mark in turn, the points where others cross it or end on it.
    pub fn junctions(&self) -> impl Iterator<Item = Vec<V2>> {
        self.fragments
            .chunk_by(|a, b| a.mark == b.mark)
            .map(|of_one_mark| {
                let mut junctions = Vec::new();
                for fragment in of_one_mark {
                    let area = fragment.shape.bounds().grown(self.tolerance.on_spline());
                    self.add_crossings(&mut junctions, fragment, &area);
                    self.add_ends(&mut junctions, fragment, &area);
                }
                junctions
            })
    }

    /// Adds the points where the other marks in `area` cross `fragment`.
    fn add_crossings(&self, junctions: &mut Vec<V2>, fragment: &Fragment, area: &Box2) {
        for index in self.fragment_index.overlapping(area) {
            let other = &self.fragments[index];
            if other.mark == fragment.mark {
                continue;
            }

            let crossings = fragment.shape.crossings(&other.shape, self.tolerance.merge);
            junctions.extend(
                crossings
                    .into_iter()
                    .filter(|&at| fragment.truly_meets(other, at)),
            );
        }
    }

    /// Adds the ends of the other marks in `area` that lie on `fragment`.
    fn add_ends(&self, junctions: &mut Vec<V2>, fragment: &Fragment, area: &Box2) {
        for index in self.ends_in(area) {
            let mark = index / 2;
            if mark == fragment.mark {
                continue;
            }

            let end = self.end(index);
            let reach = self.tolerance.weld().max(self.marks[mark].slack);
            if fragment.shape.distance(end) < reach.max(fragment.slack) {
                junctions.push(end);
            }
        }
    }
}

impl Fragment {
    fn bounds(&self) -> Box2 {
        self.shape.bounds().grown(self.slack.max(self.leeway))
    }

    fn is_near(&self, point: V2, reach: Reach) -> bool {
        let mut allowed = reach.distance.max(self.slack);
        if reach.is_free {
            allowed = allowed.max(self.leeway);
        }
        if self.slack > 0.0 {
            allowed = allowed.max(reach.leeway);
        }
        self.shape.is_within(allowed, point)
    }

    /// Whether a crossing of two fragments is one of their marks. The chords of two curves that
    /// run along each other cross again and again.
    fn truly_meets(&self, other: &Self, at: V2) -> bool {
        if self.slack == 0.0 && other.slack == 0.0 {
            return true;
        }

        let sine = self.direction_at(at).perp(&other.direction_at(at)).abs();
        sine > tolerance::CHORD_CROSSING
    }

    fn direction_at(&self, point: V2) -> V2 {
        self.shape.direction(self.shape.locate(point))
    }
}

/// Cuts the mark at `index` into fragments.
fn add_fragments(fragments: &mut Vec<Fragment>, index: usize, mark: &Mark, tolerance: Tolerance) {
    let mut add = |shape: Shape, slack: f64| {
        fragments.push(Fragment {
            shape,
            mark: index,
            slack,
            leeway: mark.leeway,
        });
    };

    match mark.shape {
        Shape::Line(..) => add(mark.shape.clone(), mark.slack),
        Shape::Arc { sweep, .. } => {
            // Each turns by a radian at most, so that its box holds little but itself.
            let count = sweep.ceil();
            for step in 0..count as usize {
                let part = mark
                    .shape
                    .part(step as f64 / count, (step + 1) as f64 / count);
                add(part, mark.slack);
            }
        }
        Shape::Ellipse { .. } | Shape::Path(_) => {
            let slack = mark.slack.max(tolerance.on_spline());
            for chord in mark.shape.points(tolerance.sag()).windows(2) {
                add(Shape::Line(chord[0], chord[1]), slack);
            }
        }
    }
}
