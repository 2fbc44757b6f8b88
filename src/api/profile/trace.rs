//! The stages in the Trace Event Format.

use crate::record::Interval;
use serde_json::{Value, json};
use std::collections::BTreeSet;

const FORMAT_VERSION: u32 = 1;

pub fn chrome_trace(intervals: &[Interval]) -> String {
    let workers: BTreeSet<_> = intervals.iter().map(|interval| interval.worker).collect();
    let mut events: Vec<Value> = workers.into_iter().map(name_of_row).collect();
    events.extend(intervals.iter().map(slice));
    json!({ "version": FORMAT_VERSION, "displayTimeUnit": "ms", "traceEvents": events }).to_string()
}

/// The caller's thread is no worker, and comes first.
fn row(worker: Option<usize>) -> usize {
    worker.map_or(0, |worker| worker + 1)
}

fn name_of_row(worker: Option<usize>) -> Value {
    let name = worker.map_or("caller".into(), |worker| format!("worker {worker}"));
    json!({
        "ph": "M",
        "name": "thread_name",
        "pid": 1,
        "tid": row(worker),
        "args": { "name": name },
    })
}

fn slice(interval: &Interval) -> Value {
    let start = interval.start.as_micros() as u64;
    let end = interval.end.as_micros() as u64;
    json!({
        "ph": "X",
        "name": interval.step.name(),
        "pid": 1,
        "tid": row(interval.worker),
        "ts": start,
        "dur": end - start,
    })
}
