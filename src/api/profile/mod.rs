//! Where a conversion's time goes, and what its search does.

mod trace;
mod tree;

use super::pipeline::{convert_recorded, read_file};
use crate::record::{Candidates, Interval, Log, Recorder, SearchCounters, Step};
use crate::{Conversion, Count, Error, Options};
use std::path::Path;
use std::time::Duration;

/// One stage of a conversion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StageProfile {
    /// Such as `wireframe` or `search`.
    pub name: &'static str,
    /// For how long at least one thread was in it, over all rounds.
    pub time: Duration,
    /// What it proposed in the last round.
    pub candidates: Vec<Candidates>,
    /// The main steps within it, whose times its own includes. Only `views` has any.
    pub parts: Vec<StageProfile>,
}

/// The measurements of one conversion, whether or not it gave a solid.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The stages that ran, in order.
    pub stages: Vec<StageProfile>,
    /// The work of the block search.
    pub search: SearchCounters,
    /// The number of solutions, if there are any.
    pub solutions: Option<Count>,
    /// Until the best solid was verified.
    pub time_to_first: Option<Duration>,
    /// Until the solutions were counted, or the drawing refused.
    pub time: Duration,
    /// The most bytes that the whole process has had in memory so far. Only Linux tells.
    pub peak_memory: Option<u64>,
    log: Log,
}

/// Profiles the conversion of the drawing at `path`.
///
/// ```
/// let options = orthosolid::Options::default();
/// let (conversion, profile) = orthosolid::profile_file("fixtures/bracket.dxf", &options);
/// assert!(conversion.is_ok());
/// assert_eq!(profile.search.validations, 1);
/// assert!(profile.stages.iter().any(|stage| stage.name == "blocks"));
/// ```
pub fn profile_file(
    path: impl AsRef<Path>,
    options: &Options,
) -> (Result<Conversion, Error>, Profile) {
    measured(|recorder| convert_recorded(&read_file(path.as_ref())?, options, recorder))
}

/// Converts the bytes of a DXF, DWG or PDF file and counts the solutions, measuring both.
pub fn profile(drawing: &[u8], options: &Options) -> (Result<Conversion, Error>, Profile) {
    measured(|recorder| convert_recorded(drawing, options, recorder))
}

fn measured(
    convert: impl FnOnce(&Recorder) -> Result<Conversion, Error>,
) -> (Result<Conversion, Error>, Profile) {
    let recorder = Recorder::on();
    let mut conversion = convert(&recorder);
    let time_to_first = conversion.is_ok().then(|| recorder.elapsed());
    let solutions = conversion.as_mut().ok().map(Conversion::count);
    let time = recorder.elapsed();

    let log = recorder.with(std::mem::take).expect("the recorder is on");
    let profile = Profile {
        stages: stages(&log, None),
        search: log.counters.clone(),
        solutions,
        time_to_first,
        time,
        peak_memory: peak_memory(),
        log,
    };
    (conversion, profile)
}

/// The stages that ran within `whole`, or within no other.
fn stages(log: &Log, whole: Option<Step>) -> Vec<StageProfile> {
    let mut intervals = log.intervals.clone();
    intervals.retain(|interval| interval.step.whole() == whole);
    intervals.sort_by_key(|interval| (interval.step, interval.start));

    let mut found = Vec::new();
    for runs in intervals.chunk_by(|a, b| a.step == b.step) {
        let step = runs[0].step;
        let own = log
            .candidates
            .iter()
            .filter(|(counted_in, _)| *counted_in == step);
        found.push(StageProfile {
            name: step.name(),
            time: busy_time(runs),
            candidates: own.map(|(_, candidates)| *candidates).collect(),
            parts: stages(log, Some(step)),
        });
    }
    found
}

/// For how long at least one of the `runs`, which are in the order of their starts, went on.
fn busy_time(runs: &[Interval]) -> Duration {
    let mut busy = Duration::ZERO;
    let mut counted_until = Duration::ZERO;
    for run in runs {
        busy += run.end.saturating_sub(run.start.max(counted_until));
        counted_until = counted_until.max(run.end);
    }
    busy
}

fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .split_whitespace()
        .next()?;
    Some(kibibytes.parse::<u64>().ok()? * 1024)
}

impl Profile {
    /// A Chrome trace with a row for each thread, for Perfetto or `chrome://tracing`.
    pub fn to_trace(&self) -> String {
        trace::chrome_trace(&self.log.intervals)
    }

    /// The beginning of each search tree, as SVG.
    pub fn to_tree_svg(&self) -> String {
        tree::svg(&self.log.trees)
    }
}
