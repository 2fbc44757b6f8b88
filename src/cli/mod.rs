//! Arguments, files and messages, over the library's public API alone.

mod args;
mod failure;
mod files;
mod summary;

use args::{Arguments, Command, Convert, Inspect, MOST_SOLUTIONS, Solutions};
use clap::Parser;
use failure::Failure;
use orthosolid::Part;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use summary::Summary;

pub fn run() -> ExitCode {
    let (drawing, outcome) = match Arguments::parse().command {
        Command::Inspect(arguments) => (arguments.drawing.clone(), inspect(&arguments)),
        Command::Convert(arguments) => {
            let outcome = convert(&arguments);
            match (&outcome, arguments.json) {
                (Ok(summary), false) => say(summary),
                (Ok(summary), true) => say(serde_json::json!(summary)),
                (Err(failure), true) => say(summary::failure_json(&arguments.drawing, failure)),
                (Err(_), false) => {}
            }
            (arguments.drawing, outcome.map(drop))
        }
    };
    let Err(failure) = outcome else { return ExitCode::SUCCESS };
    _ = writeln!(std::io::stderr(), "error: {}: {failure}\nhint: {}", drawing.display(), failure.hint());
    ExitCode::from(failure.status())
}

/// A reader that has gone away is no reason to fail: the files are written.
fn say(result: impl std::fmt::Display) {
    _ = writeln!(std::io::stdout(), "{result}");
}

fn convert(arguments: &Convert) -> Result<Summary, Failure> {
    let output = arguments.output.clone().unwrap_or_else(|| arguments.drawing.with_extension("step"));
    files::check_not_input(&output, &arguments.drawing)?;
    let format = format_of(&output)?;
    let mut options = arguments.reading.options();
    options.widest = arguments.solutions == Solutions::All;
    let mut conversion = orthosolid::convert_file(&arguments.drawing, &options)?;
    let wanted = if let Solutions::UpTo(count) = arguments.solutions { count } else { MOST_SOLUTIONS };
    let parts: Vec<(PathBuf, Part)> = (0..wanted)
        .map_while(|rank| Some((files::numbered(&output, rank + 1), conversion.solution(rank)?.clone())))
        .collect();
    let name = arguments.drawing.file_stem().unwrap_or_default().to_string_lossy();
    files::write_all(
        &parts.iter().map(|(path, part)| (path.clone(), format(part, &name))).collect::<Vec<_>>(),
        &arguments.drawing,
    )?;
    Ok(Summary::new(&arguments.drawing, &mut conversion, &parts))
}

/// The writer that the file's extension asks for.
fn format_of(output: &Path) -> Result<fn(&Part, &str) -> String, Failure> {
    match output.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        Some("step" | "stp") => Ok(Part::to_step),
        Some("dxf") => Ok(|part, _| part.to_dxf()),
        _ => Err(Failure::Usage(format!(
            "cannot tell the format of {}: end its name in .step, .stp or .dxf",
            output.display()
        ))),
    }
}

fn inspect(arguments: &Inspect) -> Result<(), Failure> {
    let svg = orthosolid::inspect_file(&arguments.drawing, arguments.stage.into(), &arguments.reading.options())?;
    files::write_all(&[(arguments.output.clone(), svg)], &arguments.drawing)
}
