//! Arguments, files and messages, over the library's public API alone.

mod args;
mod compare;
mod failure;
mod files;
mod profile;
mod summary;

use args::{Arguments, Command, Convert, Inspect, MOST_SOLUTIONS, Solutions};
use clap::Parser;
use failure::Failure;
use orthosolid::{Engine, Part};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use summary::Summary;

pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    if let Some(jobs) = arguments.jobs {
        // This fails only if the system gives no threads, and then the work is done on this one.
        _ = rayon::ThreadPoolBuilder::new().num_threads(jobs.into()).build_global();
    }
    ExitCode::from(match arguments.command {
        Command::Profile(arguments) => profile::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Inspect(arguments) => {
            inspect(&arguments).map_or_else(|failure| report(&arguments.drawing, &failure, false), |()| 0)
        }
        Command::Convert(arguments) => match convert(&arguments) {
            Err(failure) => report(&arguments.drawing, &failure, arguments.json),
            Ok(summary) => {
                say(if arguments.json { serde_json::json!(summary).to_string() } else { summary.to_string() });
                0
            }
        },
    })
}

/// Says what went wrong, and returns its status.
fn report(drawing: &Path, failure: &Failure, json: bool) -> u8 {
    if json {
        say(summary::failure_json(drawing, failure));
    }
    _ = writeln!(std::io::stderr(), "error: {}: {failure}\nhint: {}", drawing.display(), failure.hint());
    failure.status()
}

/// A reader that has gone away is no reason to fail: the files are written.
fn say(result: impl std::fmt::Display) {
    _ = writeln!(std::io::stdout(), "{result}");
}

fn convert(arguments: &Convert) -> Result<Summary, Failure> {
    let output = arguments.output.clone().unwrap_or_else(|| arguments.drawing.with_extension("step"));
    files::check_not_input(&output, &arguments.drawing)?;
    let format = Format::of(&output)?;
    let mut options = arguments.method.options();
    options.widest = arguments.solutions == Solutions::All;
    if matches!(format, Format::OpenScad | Format::CadQuery) && options.engine == Engine::Auto {
        options.engine = Engine::Csg;
    }
    let mut conversion = orthosolid::convert_file(&arguments.drawing, &options)?;
    let wanted = if let Solutions::UpTo(count) = arguments.solutions { count } else { MOST_SOLUTIONS };
    let parts: Vec<(PathBuf, Part)> = (0..wanted)
        .map_while(|rank| Some((files::numbered(&output, rank + 1), conversion.solution(rank)?.clone())))
        .collect();
    let name = arguments.drawing.file_stem().unwrap_or_default().to_string_lossy();
    files::write_all(
        &parts
            .iter()
            .map(|(path, part)| Ok((path.clone(), format.text(part, &name)?)))
            .collect::<Result<Vec<_>, Failure>>()?,
        &arguments.drawing,
    )?;
    Ok(Summary::new(&arguments.drawing, &mut conversion, &parts))
}

#[derive(Clone, Copy)]
enum Format {
    Step,
    Dxf,
    OpenScad,
    CadQuery,
}

impl Format {
    fn of(output: &Path) -> Result<Self, Failure> {
        match output.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("step" | "stp") => Ok(Self::Step),
            Some("dxf") => Ok(Self::Dxf),
            Some("scad") => Ok(Self::OpenScad),
            Some("py") => Ok(Self::CadQuery),
            _ => Err(Failure::Usage(format!(
                "cannot tell the format of {}: end its name in .step, .stp, .dxf, .scad or .py",
                output.display()
            ))),
        }
    }

    fn text(self, part: &Part, name: &str) -> Result<String, Failure> {
        match self {
            Self::Step => Some(part.to_step(name)),
            Self::Dxf => Some(part.to_dxf()),
            Self::OpenScad => part.to_openscad(),
            Self::CadQuery => part.to_cadquery(),
        }
        .ok_or_else(|| Failure::Usage("only the CSG engine gives a tree to write as a script".into()))
    }
}

fn inspect(arguments: &Inspect) -> Result<(), Failure> {
    let svg = orthosolid::inspect_file(&arguments.drawing, arguments.stage.into(), &arguments.method.options())?;
    files::write_all(&[(arguments.output.clone(), svg)], &arguments.drawing)
}
