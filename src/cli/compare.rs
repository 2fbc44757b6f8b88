//! The `compare` command: a row for each drawing.

use super::args::Compare;
use super::failure::Failure;
use super::progress::while_waiting;
use super::summary::{FORMAT_VERSION, report};
use super::terminal::{harmless, say, say_json};
use orthosolid::{Comparison, EngineRun, Options, Verdict};
use serde_json::json;
use std::path::Path;

/// The status of a run in which the engines differ on some drawing.
const DIFFER: u8 = 5;

/// Goes on past a drawing that cannot be read, and ends with the worst status.
pub fn run(arguments: &Compare) -> u8 {
    if !arguments.json {
        say(format!(
            "{:<32} {:>27} {:>23} {:>9} {:>12} {:>13}  verdict",
            "drawing (brep / csg)", "volume mm³", "area mm²", "faces", "deviation mm", "time ms"
        ));
    }

    let options = arguments.reading.options();
    let mut status = 0;
    for drawing in &arguments.drawings {
        status = status.max(compare_one(drawing, arguments, &options));
    }
    status
}

/// Prints the drawing's row, and gives its status.
fn compare_one(drawing: &Path, arguments: &Compare, options: &Options) -> u8 {
    let outcome = while_waiting(drawing, options.time_limit, || {
        orthosolid::compare_file(drawing, options)
    });
    let comparison = match outcome {
        Ok(comparison) => comparison,
        Err(error) => return report(drawing, &Failure::from(error), arguments.json),
    };

    let name = drawing.display().to_string();
    let verdict = comparison.verdict(arguments.tolerance);
    if arguments.json {
        say_json(as_json(&name, &comparison, verdict));
    } else {
        say(as_row(&harmless(name), &comparison, verdict));
    }
    if verdict == Verdict::Differ {
        DIFFER
    } else {
        0
    }
}

/// The CSG solid's number among the bottom-up solutions, from 1 as their files are numbered.
fn csg_solution(comparison: &Comparison) -> Option<usize> {
    comparison.csg_rank.map(|rank| rank + 1)
}

fn in_words(comparison: &Comparison, verdict: Verdict) -> String {
    match (verdict, csg_solution(comparison)) {
        (Verdict::Agree, _) => "agree".into(),
        (Verdict::Ambiguous, Some(number)) => {
            format!("ambiguous: csg has brep's solution {number}")
        }
        (Verdict::Differ, _) => "DIFFER".into(),
        (Verdict::OnlyOne, _) if comparison.brep.part.is_ok() => "only brep applies".into(),
        (Verdict::OnlyOne, _) => "only csg applies".into(),
        _ => "neither applies".into(),
    }
}

fn as_row(name: &str, comparison: &Comparison, verdict: Verdict) -> String {
    let both = |cell: &dyn Fn(&orthosolid::Part) -> String| {
        [&comparison.brep, &comparison.csg]
            .map(|run| run.part.as_ref().map_or("-".into(), cell))
            .join(" / ")
    };
    let verdict = in_words(comparison, verdict);
    format!(
        "{name:<32} {:>27} {:>23} {:>9} {:>12} {:>13}  {verdict}",
        both(&|part| format!("{:.3}", part.volume())),
        both(&|part| format!("{:.2}", part.area())),
        both(&|part| part.face_count().to_string()),
        comparison
            .deviation
            .map_or("-".into(), |deviation| format!("{deviation:.6}")),
        format!(
            "{} / {}",
            comparison.brep.time.as_millis(),
            comparison.csg.time.as_millis()
        ),
    )
}

fn as_json(name: &str, comparison: &Comparison, verdict: Verdict) -> String {
    let engine = |run: &EngineRun| match &run.part {
        Ok(part) => json!({
            "volume": part.volume(),
            "area": part.area(),
            "faces": part.face_count(),
            "seconds": run.time.as_secs_f64(),
        }),
        Err(error) => json!({ "error": error.to_string(), "seconds": run.time.as_secs_f64() }),
    };
    json!({
        "version": FORMAT_VERSION,
        "drawing": name,
        "verdict": verdict,
        "deviation": comparison.deviation,
        "csg_solution": csg_solution(comparison),
        "brep": engine(&comparison.brep),
        "csg": engine(&comparison.csg),
    })
    .to_string()
}
