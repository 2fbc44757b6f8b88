//! The `profile` command: the stages' times and candidates, and the search's counters.

use super::failure::Failure;
use super::files;
use super::overrides::Method;
use super::summary::{FORMAT_VERSION, as_integer, report};
use super::terminal::say;
use orthosolid::Profile;
use serde_json::json;
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Arguments {
    /// The DXF, DWG or PDF file
    drawing: PathBuf,
    /// Print the profile as JSON
    #[arg(long)]
    json: bool,
    /// Write a Chrome trace, with a row for each thread
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Draw the beginning of the search tree
    #[arg(long, value_name = "FILE.svg")]
    tree: Option<PathBuf>,
    /// Try the widest candidates, as `convert --solutions all` does
    #[arg(long)]
    widest: bool,
    #[command(flatten)]
    method: Method,
}

/// A drawing that is refused is profiled too, and gives the status that `convert` would.
pub fn run(arguments: &Arguments) -> u8 {
    let mut options = arguments.method.options();
    options.widest = arguments.widest;
    let (conversion, profile) = orthosolid::profile_file(&arguments.drawing, &options);
    let refusal = match conversion.map_err(Failure::from) {
        Err(failure) if failure.status() < 3 => {
            return report(&arguments.drawing, &failure, arguments.json);
        }
        conversion => conversion.err(),
    };
    if let Err(failure) = write_files(arguments, &profile) {
        return report(&arguments.drawing, &failure, arguments.json);
    }
    let name = arguments.drawing.display().to_string();
    say(if arguments.json {
        as_json(&name, &profile, refusal.as_ref())
    } else {
        as_table(&name, &profile)
    });
    refusal.map_or(0, |failure| report(&arguments.drawing, &failure, false))
}

fn write_files(arguments: &Arguments, profile: &Profile) -> Result<(), Failure> {
    let trace = arguments
        .trace
        .clone()
        .map(|path| (path, profile.to_trace()));
    let tree = arguments
        .tree
        .clone()
        .map(|path| (path, profile.to_tree_svg()));
    files::write_all(
        &trace.into_iter().chain(tree).collect::<Vec<_>>(),
        &arguments.drawing,
    )
}

fn milliseconds(time: Duration) -> String {
    format!("{:.2}", time.as_secs_f64() * 1e3)
}

fn as_table(name: &str, profile: &Profile) -> String {
    let mut lines = vec![
        format!("{name}, threads: {}\n", rayon::current_num_threads()),
        format!(
            "{:<12}{:>10}  candidates, before and after pruning",
            "stage", "ms"
        ),
    ];
    for stage in &profile.stages {
        let counts = stage
            .candidates
            .iter()
            .map(|count| format!("  {} {} -> {}", count.kind, count.before, count.after));
        lines.push(format!(
            "{:<12}{:>10}{}",
            stage.name,
            milliseconds(stage.time),
            counts.collect::<Vec<_>>().join(",")
        ));
        for part in &stage.parts {
            lines.push(format!(
                "  {:<10}{:>10}",
                part.name,
                milliseconds(part.time)
            ));
        }
    }
    lines.push(format!(
        "{:<12}{:>10}\n",
        "in all",
        milliseconds(profile.time)
    ));
    lines.extend(
        counter_rows(profile)
            .into_iter()
            .map(|(label, value)| format!("{label:<18}{value:>12}")),
    );
    lines.join("\n")
}

fn counter_rows(profile: &Profile) -> Vec<(String, String)> {
    let search = &profile.search;
    let row = |(label, count): (&str, u64)| (label.to_string(), count.to_string());
    let conflicts = search.conflicts.values().sum();
    let mut rows = Vec::from(
        [
            ("groups", search.groups),
            ("decisions", search.decisions),
            ("propagations", search.propagations),
            ("conflicts", conflicts),
        ]
        .map(row),
    );
    rows.extend(
        search
            .conflicts
            .iter()
            .map(|(rule, &count)| row((&format!("  {rule}"), count))),
    );
    rows.extend([("backtracks", search.backtracks), ("depth", search.depth)].map(row));
    rows.extend((search.block_sets > 0).then(|| row(("block sets", search.block_sets))));
    rows.push(row(("validations", search.validations)));
    let measured = [
        (
            "solutions",
            profile.solutions.map(|count| {
                format!(
                    "{}{}",
                    if count.exact { "" } else { "at least " },
                    count.at_least
                )
            }),
        ),
        (
            "time to the first",
            profile.time_to_first.map(|time| milliseconds(time) + " ms"),
        ),
        (
            "peak memory",
            profile
                .peak_memory
                .map(|bytes| format!("{:.1} MB", bytes as f64 / 1e6)),
        ),
    ];
    rows.extend(measured.map(|(label, value)| (label.into(), value.unwrap_or("-".into()))));
    rows
}

fn as_json(name: &str, profile: &Profile, refusal: Option<&Failure>) -> String {
    let stages = profile.stages.iter().map(|stage| {
        let parts = stage
            .parts
            .iter()
            .map(|part| json!({ "name": part.name, "seconds": part.time.as_secs_f64() }));
        json!({
            "name": stage.name,
            "seconds": stage.time.as_secs_f64(),
            "candidates": stage.candidates,
            "parts": parts.collect::<Vec<_>>(),
        })
    });
    json!({
        "version": FORMAT_VERSION,
        "status": refusal.map_or(0, Failure::status),
        "drawing": name,
        "error": refusal.map(Failure::to_string),
        "threads": rayon::current_num_threads(),
        "stages": stages.collect::<Vec<_>>(),
        "search": profile.search,
        "solution_count": profile.solutions.map_or(0, as_integer),
        "search_complete": profile.solutions.is_some_and(|count| count.exact),
        "seconds_to_first": profile.time_to_first.map(|time| time.as_secs_f64()),
        "seconds": profile.time.as_secs_f64(),
        "peak_memory": profile.peak_memory,
    })
    .to_string()
}
