//! Takes the lines that stand for screw threads out of the views, which leaves plain cylinders:
//! a tapped hole at its minor diameter, a screw at its major one.

mod end_on;
mod lengthwise;
mod side;
mod sizes;
mod thread;

pub use sizes::sizes_in;
pub use thread::{CORE, DrawnThread};

use super::regularize::align::RawView;
use crate::evidence::{Finding, SheetPoint, Topic};
use crate::geometry::Tolerance;
use crate::limits::{Deadline, TimedOut};
use sizes::NamedSizes;
use std::collections::BTreeMap;
use thread::{Reader, Thread};

pub fn take_out(
    views: &mut [RawView],
    notes: &[String],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Vec<DrawnThread>, TimedOut> {
    let reader = Reader {
        sizes: NamedSizes::in_notes(notes),
        reach: tolerance.thread_reach(),
        deadline,
    };

    // An end view is the surer sign, so side views are only searched for what none of them shows.
    let mut threads = Vec::new();
    for view in 0..views.len() {
        threads.extend(end_on::take_out(view, views, &reader)?);
    }
    for view in 0..views.len() {
        threads.extend(lengthwise::take_out(view, views, &reader)?);
    }
    Ok(threads)
}

/// One for each size of thread.
pub fn warnings(threads: &[DrawnThread], views: &[RawView]) -> Vec<Finding> {
    let mut by_size: BTreeMap<[i64; 2], Vec<Thread>> = BTreeMap::new();
    for &DrawnThread { thread, .. } in threads {
        let micrometres = [thread.line, thread.body].map(|radius| (radius * 1e3).round() as i64);
        by_size.entry(micrometres).or_default().push(thread);
    }
    by_size
        .values()
        .map(|alike| warning(alike, views))
        .collect()
}

fn warning(alike: &[Thread], views: &[RawView]) -> Finding {
    let first = alike[0];
    let SheetPoint(at) = views[first.view].placement.on_sheet(first.at);
    let kind = if first.is_internal() {
        "internal"
    } else {
        "external"
    };
    let times = match alike.len() {
        1 => "once".into(),
        count => format!("{count} times"),
    };

    let words = format!(
        "an {kind} thread of Ø{:.3} at ({:.2}, {:.2}) is modelled as a plain cylinder of Ø{:.3} \
         (drawn {times} in all)",
        first.major() * 2.0,
        at.x,
        at.y,
        first.body * 2.0,
    );
    Finding::at(Topic::Thread, SheetPoint(at), words)
}
