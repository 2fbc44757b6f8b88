//! The stages in the Trace Event Format.

use crate::record::Interval;
use serde_json::json;
use std::collections::BTreeSet;

const FORMAT_VERSION: u32 = 1;

pub fn chrome_trace(intervals: &[Interval]) -> String {
    let row = |worker: Option<usize>| worker.map_or(0, |worker| worker + 1);
    let workers: BTreeSet<Option<usize>> =
        intervals.iter().map(|interval| interval.worker).collect();
    let names = workers.into_iter().map(|worker| {
        let name = worker.map_or("caller".into(), |worker| format!("worker {worker}"));
        json!({ "ph": "M", "name": "thread_name", "pid": 1, "tid": row(worker), "args": { "name": name } })
    });
    let slices = intervals.iter().map(|interval| {
        let [start, end] = [interval.start, interval.end].map(|time| time.as_micros() as u64);
        json!({ "ph": "X", "name": interval.step.name(), "pid": 1, "tid": row(interval.worker), "ts": start, "dur": end - start })
    });
    let events: Vec<_> = names.chain(slices).collect();
    json!({ "version": FORMAT_VERSION, "displayTimeUnit": "ms", "traceEvents": events }).to_string()
}
