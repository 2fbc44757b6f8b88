//! Threads seen along their axes: an open circle about a closed one, or a lighter circle at a size
//! that a note or its layer names.

use super::side::Side;
use super::thread::{CORE, Candidate, DrawnThread, Reader, Thread, candidates};
use crate::evidence::Mark;
use crate::geometry::{BoxIndex, Interval, Shape, V2};
use crate::interpret::regularize::align::RawView;
use crate::limits::TimedOut;
use std::f64::consts::TAU;
use std::ops::Range;

/// Seen end-on, a thread is about three quarters of a circle.
const OPEN_CIRCLE: Range<f64> = 0.65 * TAU..0.9 * TAU;

/// Finds the threads that the view `index` shows end-on, and takes their lines out of all views.
pub fn take_out(
    index: usize,
    views: &mut [RawView],
    reader: &Reader,
) -> Result<Vec<DrawnThread>, TimedOut> {
    let reach = reader.reach;
    let boxes = BoxIndex::new(views[index].marks.iter().map(|mark| mark.shape.bounds()));
    let mut threads: Vec<Thread> = Vec::new();
    for candidate in candidates(&views[index]) {
        reader.deadline.check()?;
        if let Some(new) = thread_of(candidate, index, views, &boxes, reader)
            && threads.iter().all(|known| known.differs_from(&new, reach))
        {
            threads.push(new);
        }
    }

    let is_thread = |mark: &Mark| threads.iter().any(|thread| lies_on(mark, thread, reach));
    views[index].marks.retain(|mark| !is_thread(mark));
    views[index].faint.retain(|mark| !is_thread(mark));

    let mut drawn = Vec::new();
    for thread in threads {
        reader.deadline.check()?;
        drawn.push(DrawnThread {
            thread,
            along: None,
            spans: clear_side_views(&thread, views, reach),
        });
    }
    Ok(drawn)
}

/// The thread that an arc stands for, on the nearest circle that can be its body.
fn thread_of(
    candidate: Candidate,
    index: usize,
    views: &[RawView],
    boxes: &BoxIndex<2>,
    reader: &Reader,
) -> Option<Thread> {
    let reach = reader.reach;
    let mark = candidate.mark;
    let marks = &views[index].marks;
    let Shape::Arc {
        centre,
        radius,
        sweep,
        ..
    } = mark.shape
    else {
        return None;
    };

    let is_free = |end: V2| {
        let mut near = boxes.near(end, reach).into_iter().map(|i| &marks[i].shape);
        near.all(|other| *other == mark.shape || other.distance(end) > reach)
    };
    let is_open = OPEN_CIRCLE.contains(&sweep) && mark.shape.ends().into_iter().all(is_free);
    let is_plainly_a_thread = is_open || mark.source.is_on_thread_layer();
    if !is_plainly_a_thread && reader.sizes.is_empty() {
        return None;
    }

    let mut threads = Vec::new();
    for near in boxes.near(centre, radius / CORE.start) {
        let body = &marks[near];
        let Some(circle) = body.shape.circle() else {
            continue;
        };
        let thread = Thread {
            view: index,
            at: centre,
            line: radius,
            body: circle.radius,
        };
        let is_concentric = (circle.centre - centre).norm() < reach;
        if !is_concentric || !thread.is_in_proportion() {
            continue;
        }

        let is_dashed = mark.style > body.style && !has_step(&thread, views, reach);
        let stands_out = candidate.is_lighter_than(body) || is_dashed;
        if is_plainly_a_thread || (stands_out && reader.sizes.names(thread.major())) {
            threads.push(thread);
        }
    }

    let height = |thread: &Thread| (thread.body - radius).abs();
    threads
        .into_iter()
        .min_by(|a, b| height(a).total_cmp(&height(b)))
}

/// Any shape may, as a dash of the thread's circle can be left behind as a short line.
fn lies_on(mark: &Mark, thread: &Thread, reach: f64) -> bool {
    [0.0, 0.3, 0.6, 1.0].into_iter().all(|t| {
        let radius = (mark.shape.at(t) - thread.at).norm();
        (radius - thread.line).abs() < reach
    })
}

/// Each view that shows a thread's axis from the side, and where.
fn side_views(thread: &Thread, views: &[RawView], reach: f64) -> Vec<(usize, Side)> {
    let end_view = views[thread.view].frame;
    let mut sides = Vec::new();
    for (index, view) in views.iter().enumerate() {
        if view.frame.eye().dot(&end_view.eye()) == 0.0 {
            let along = view.frame.flatten(end_view.eye()).iamax();
            let axis = view.frame.project(end_view.lift(thread.at))[1 - along];
            sides.push((index, Side { along, axis, reach }));
        }
    }
    sides
}

/// Whether a view from the side shows the two diameters one after the other, as those of a
/// counterbore or a countersink.
fn has_step(thread: &Thread, views: &[RawView], reach: f64) -> bool {
    side_views(thread, views, reach)
        .into_iter()
        .any(|(index, side)| {
            let line = side.spans(views[index].marks.iter(), thread.line);
            let body = side.spans(views[index].marks.iter(), thread.body);
            let shared = Interval::intersection(&line, &body);
            !body.is_empty() && shared.iter().all(|span| span.length() < reach)
        })
}

/// Returns the stretches that are threaded in the first view to show any.
fn clear_side_views(thread: &Thread, views: &mut [RawView], reach: f64) -> Vec<Interval> {
    let mut spans = Vec::new();
    for (index, side) in side_views(thread, views, reach) {
        // A line that something else in the end view accounts for stays.
        let end_view = &views[thread.view];
        let outward = views[index].frame.raise(V2::ith(1 - side.along, 1.0));
        let mut levels = Vec::new();
        for mark in &end_view.marks {
            let bounds = mark.shape.bounds();
            for corner in [bounds.low, bounds.high] {
                levels.push(end_view.frame.lift(corner).dot(&outward));
            }
        }

        let cleared = side.clear(&mut views[index], thread, &levels);
        if let Some(chamfer) = cleared.chamfer {
            add_chamfer_circle(&mut views[thread.view].marks, thread, chamfer, reach);
        }
        if spans.is_empty() {
            spans = cleared.spans;
        }
    }
    spans
}

/// By convention the end view leaves out the circle of a thread's chamfer, which is a real edge.
fn add_chamfer_circle(marks: &mut Vec<Mark>, thread: &Thread, radius: f64, reach: f64) {
    let circle_of = |radius: f64| {
        marks.iter().find(|mark| {
            mark.shape.circle().is_some_and(|own| {
                (own.centre - thread.at).norm() + (own.radius - radius).abs() < reach
            })
        })
    };
    if circle_of(radius).is_none()
        && let Some(body) = circle_of(thread.body)
    {
        marks.push(body.with_shape(Shape::Arc {
            centre: thread.at,
            radius,
            start: 0.0,
            sweep: TAU,
        }));
    }
}
