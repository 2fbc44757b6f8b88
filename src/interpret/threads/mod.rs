//! Takes the lines that stand for screw threads out of the views, which leaves plain cylinders:
//! a tapped hole at its minor diameter, a screw at its major one.

mod side;
mod sizes;

use super::regularize::align::Loose;
use crate::evidence::{Finding, Mark, Style, Topic};
use crate::geometry::{BoxIndex, Shape, Tolerance, V2, V3, old_common};
use crate::limits::{Deadline, TimedOut};
use side::Side;
pub use sizes::sizes_in;
use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::ops::Range;

/// A thread is drawn at its named size to this share. Raised, a counterbore of nearly that size
/// becomes a thread.
const NAMED_SIZE: f64 = 5e-3;

/// The minor diameter over the major one, from coarse small threads to fine large ones.
pub const CORE: Range<f64> = 0.7..0.965;
/// The major diameter of the hole for a wire insert, over that of its screw.
const ROUND_AN_INSERT: Range<f64> = 1.1..1.4;
/// Seen end-on, a thread is about three quarters of a circle.
const OPEN_CIRCLE: Range<f64> = 0.65 * TAU..0.9 * TAU;

/// One thread as one view shows it.
#[derive(Clone, Copy)]
struct Thread {
    view: usize,
    /// A point of its axis on the view's paper.
    at: V2,
    /// The radius of the line that stands for the thread.
    line: f64,
    /// The radius of the cylinder that is modelled.
    body: f64,
}

impl Thread {
    fn major(&self) -> f64 {
        self.line.max(self.body)
    }

    fn is_in_proportion(&self) -> bool {
        CORE.contains(&(self.line.min(self.body) / self.major()))
    }
}

/// Returns a warning for each size of thread.
pub fn take_out(
    views: &mut [Loose],
    notes: &[String],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Vec<Finding>, TimedOut> {
    let sizes: Vec<f64> = notes.iter().flat_map(|note| sizes_in(note)).collect();
    let for_inserts = notes.iter().filter(|note| sizes::is_for_inserts(note));
    let reader = Reader {
        sizes,
        inserts: for_inserts.flat_map(|note| sizes_in(note)).collect(),
        // The side of a circle on a plot has the error of its centre and that of its radius.
        reach: tolerance.on_spline().max(1.5 * tolerance.noise),
        deadline: deadline.clone(),
    };
    let mut threads = Vec::new();
    for view in 0..views.len() {
        let seen = reader.take_end_on(view, views)?;
        for thread in &seen {
            deadline.check()?;
            reader.clear_side_views(thread, views);
        }
        threads.extend(seen);
    }
    for view in 0..views.len() {
        threads.extend(reader.take_from_the_side(view, views)?);
    }
    let mut sizes: BTreeMap<[i64; 2], Vec<Thread>> = BTreeMap::new();
    threads.into_iter().for_each(|thread| {
        sizes
            .entry([thread.line, thread.body].map(|radius| (radius * 1e3).round() as i64))
            .or_default()
            .push(thread)
    });
    let in_words = |alike: Vec<Thread>| {
        let first = alike[0];
        let at = views[alike[0].view].placement.on_sheet(alike[0].at);
        let kind = if first.line > first.body {
            "internal"
        } else {
            "external"
        };
        let words = format!(
            "an {kind} thread of Ø{:.3} at ({:.2}, {:.2}) is modelled as a plain cylinder of Ø{:.3} (drawn {} in all)",
            first.major() * 2.0,
            at.x,
            at.y,
            first.body * 2.0,
            if alike.len() == 1 {
                "once".into()
            } else {
                format!("{} times", alike.len())
            }
        );
        Finding::at(Topic::Thread, at, words)
    };
    Ok(sizes.into_values().map(in_words).collect())
}

struct Reader {
    /// The major diameters that notes name.
    sizes: Vec<f64>,
    /// Those of the sizes that are for wire inserts.
    inserts: Vec<f64>,
    reach: f64,
    deadline: Deadline,
}

/// Each mark of a view, and whether it is faint.
fn all_marks(view: &Loose) -> impl Iterator<Item = (&Mark, bool)> {
    view.marks
        .iter()
        .map(|mark| (mark, false))
        .chain(view.faint.iter().map(|mark| (mark, true)))
}

fn is_lighter((line, is_faint): (&Mark, bool), body: &Mark) -> bool {
    is_faint
        || (line.style == body.style
            && line
                .source
                .weight
                .zip(body.source.weight)
                .is_some_and(|(own, other)| own < other))
}

impl Reader {
    fn is_named(&self, radius: f64) -> bool {
        self.inserts
            .iter()
            .any(|size| ROUND_AN_INSERT.contains(&(2.0 * radius / size)))
            || self
                .sizes
                .iter()
                .any(|size| (size / radius / 2.0 - 1.0).abs() < NAMED_SIZE)
    }

    /// A thread is an open circle about a closed one, or a lighter circle at a size that a note or
    /// its layer names.
    fn take_end_on(&self, index: usize, views: &mut [Loose]) -> Result<Vec<Thread>, TimedOut> {
        let view = &views[index];
        let boxes = BoxIndex::new(view.marks.iter().map(|mark| mark.shape.bounds()));
        let mut threads = Vec::<Thread>::new();
        for (mark, is_faint) in all_marks(view) {
            self.deadline.check()?;
            let Shape::Arc {
                centre,
                radius,
                sweep,
                ..
            } = mark.shape
            else {
                continue;
            };
            let is_free = |end: &V2| {
                boxes.near(*end, self.reach).into_iter().all(|i| {
                    view.marks[i].shape == mark.shape
                        || view.marks[i].shape.distance(*end) > self.reach
                })
            };
            let is_open = OPEN_CIRCLE.contains(&sweep) && mark.shape.ends().iter().all(is_free);
            if !is_open && self.sizes.is_empty() && !mark.source.is_on_thread_layer() {
                continue;
            }
            let bodies = boxes
                .near(centre, radius / CORE.start)
                .into_iter()
                .map(|i| &view.marks[i])
                .filter_map(|body| {
                    let Shape::Arc {
                        centre: own,
                        radius: size,
                        ..
                    } = body.shape
                    else {
                        return None;
                    };
                    let thread = Thread {
                        view: index,
                        at: centre,
                        line: radius,
                        body: size,
                    };
                    let is_dashed = mark.style > body.style && !self.has_step(&thread, views);
                    let is_marked = mark.source.is_on_thread_layer()
                        || ((is_lighter((mark, is_faint), body) || is_dashed)
                            && self.is_named(thread.major()));
                    ((own - centre).norm() < self.reach
                        && thread.is_in_proportion()
                        && (is_open || is_marked))
                        .then_some(thread)
                });
            let nearest =
                bodies.min_by(|a, b| (a.body - radius).abs().total_cmp(&(b.body - radius).abs()));
            threads.extend(nearest.filter(|new| {
                threads
                    .iter()
                    .all(|old| (old.at - new.at).norm() + (old.line - new.line).abs() > self.reach)
            }));
        }
        // A dash of the thread's circle may have been left behind as a short line.
        let is_thread = |mark: &Mark| {
            let is_on = |thread: &Thread, t: f64| {
                ((mark.shape.at(t) - thread.at).norm() - thread.line).abs() < self.reach
            };
            threads
                .iter()
                .any(|thread| [0.0, 0.3, 0.6, 1.0].into_iter().all(|t| is_on(thread, t)))
        };
        views[index].marks.retain(|mark| !is_thread(mark));
        views[index].faint.retain(|mark| !is_thread(mark));
        Ok(threads)
    }

    /// Each view that shows a thread's axis from the side, with the axis of its paper that this
    /// runs along, and where.
    fn side_views(&self, thread: &Thread, views: &[Loose]) -> Vec<(usize, Side)> {
        let frame = views[thread.view].frame;
        let sides = views
            .iter()
            .enumerate()
            .filter(|(_, view)| view.frame.eye().dot(&frame.eye()) == 0.0);
        let side = |view: &Loose| {
            let along = view.frame.flatten(frame.eye()).iamax();
            Side {
                along,
                axis: view.frame.project(frame.lift(thread.at))[1 - along],
                reach: self.reach,
            }
        };
        sides.map(|(i, view)| (i, side(view))).collect()
    }

    /// Whether a view from the side shows the two diameters one after the other, as those of a
    /// counterbore or a countersink.
    fn has_step(&self, thread: &Thread, views: &[Loose]) -> bool {
        self.side_views(thread, views).into_iter().any(|(i, side)| {
            let [line, body] =
                [thread.line, thread.body].map(|radius| side.spans(views[i].marks.iter(), radius));
            !body.is_empty()
                && old_common(&line, &body)
                    .iter()
                    .all(|(from, to)| to - from < self.reach)
        })
    }

    fn clear_side_views(&self, thread: &Thread, views: &mut [Loose]) {
        let frame = views[thread.view].frame;
        for (i, side) in self.side_views(thread, views) {
            // A line that something else in the end view accounts for stays.
            let out: V3 = views[i].frame.raise(V2::ith(1 - side.along, 1.0));
            let corners = views[thread.view]
                .marks
                .iter()
                .flat_map(|mark| Some(mark.shape.bounds()).map(|bounds| [bounds.low, bounds.high]))
                .flatten();
            let levels: Vec<f64> = corners.map(|corner| frame.lift(corner).dot(&out)).collect();
            let chamfer = side.clear(&mut views[i], thread, &levels);
            // The end view leaves out the circle of a thread's chamfer.
            let marks = &mut views[thread.view].marks;
            let has_circle = |size: f64| {
                marks.iter().find(|mark| matches!(mark.shape, Shape::Arc { centre, radius, .. } if (centre - thread.at).norm() + (radius - size).abs() < self.reach))
            };
            if let Some((radius, body)) = chamfer
                .filter(|&radius| has_circle(radius).is_none())
                .zip(has_circle(thread.body))
            {
                marks.push(body.with_shape(Shape::Arc {
                    centre: thread.at,
                    radius,
                    start: 0.0,
                    sweep: TAU,
                }));
            }
        }
    }

    /// A thread is a pair of lines beside a cylinder's: lighter ones, or any at a size that a note
    /// names.
    fn take_from_the_side(
        &self,
        index: usize,
        views: &mut [Loose],
    ) -> Result<Vec<Thread>, TimedOut> {
        let view = &views[index];
        let heaviest = view
            .marks
            .iter()
            .filter(|mark| mark.style == Style::Visible)
            .filter_map(|mark| mark.source.weight)
            .max();
        let lines: Vec<(&Mark, bool)> = all_marks(view)
            .filter(|(mark, is_faint)| {
                matches!(mark.shape, Shape::Line(..))
                    && (*is_faint
                        || !self.sizes.is_empty()
                        || (mark.style == Style::Visible && mark.source.weight < heaviest))
            })
            .collect();
        let centred = view
            .centre_lines
            .iter()
            .map(Shape::bounds)
            .filter(|line| line.size().min() < self.reach)
            .map(|line| (line.size().imax(), line.centre()));
        let mut found: Vec<(Side, Thread)> = Vec::new();
        for (along, on) in centred
            .chain([(0, V2::zeros()), (1, V2::zeros())])
            .filter(|_| !lines.is_empty())
        {
            let side = Side {
                along,
                axis: on[1 - along],
                reach: self.reach,
            };
            let has_end_view = views.iter().any(|other| {
                other
                    .frame
                    .eye()
                    .dot(&view.frame.raise(V2::ith(along, 1.0)))
                    != 0.0
                    && !other.may_be_short
            });
            for &line in &lines {
                self.deadline.check()?;
                let is_new = |new: &Thread| {
                    found.iter().all(|(_, old)| {
                        (old.at - new.at).norm() + (old.line - new.line).abs() > self.reach
                    })
                };
                found.extend(
                    self.beside(line, &side, index, view, has_end_view)
                        .filter(is_new)
                        .map(|thread| (side, thread)),
                );
            }
        }
        found
            .iter()
            .for_each(|(side, thread)| _ = side.clear(&mut views[index], thread, &[]));
        Ok(found.into_iter().map(|(_, thread)| thread).collect())
    }

    fn beside(
        &self,
        line: (&Mark, bool),
        side: &Side,
        index: usize,
        view: &Loose,
        has_end_view: bool,
    ) -> Option<Thread> {
        let (offset, (from, to)) = side.rail(line.0).filter(|(offset, _)| *offset > 0.0)?;
        let overlaps =
            |&(_, span): &(f64, (f64, f64))| span.1.min(to) - span.0.max(from) > (to - from) * 0.6;
        let has_twin = |offset: f64| {
            all_marks(view)
                .filter_map(|(mark, _)| side.rail(mark))
                .filter(overlaps)
                .any(|twin| (twin.0 + offset).abs() < self.reach)
        };
        // An extension line starts clear of the part.
        let is_held = |end: &V2| {
            all_marks(view).any(|(other, _)| {
                other.shape != line.0.shape && other.shape.distance(*end) < self.reach
            })
        };
        let mut bodies = view.marks.iter().filter_map(|body| {
            let (radius, _) = side.rail(body).filter(overlaps)?;
            let at = V2::ith(side.along, (from + to) / 2.0) + V2::ith(1 - side.along, side.axis);
            let thread = Thread {
                view: index,
                at,
                line: offset,
                body: radius,
            };
            let is_plainly_it = line.0.style == body.style
                && !view.is_hatched
                && (body.style == Style::Hidden) == (offset > radius);
            let is_thread = match self.is_named(thread.major())
                || line.0.source.is_on_thread_layer()
            {
                true => {
                    is_lighter(line, body) || (is_plainly_it && !is_lighter((body, false), line.0))
                }
                false => is_lighter(line, body) && !has_end_view,
            };
            (radius > 0.0 && thread.is_in_proportion() && is_thread && has_twin(radius))
                .then_some(thread)
        });
        bodies
            .next()
            .filter(|_| has_twin(offset) && line.0.shape.ends().iter().all(is_held))
    }
}
