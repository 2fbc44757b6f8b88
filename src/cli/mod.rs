//! Arguments, files and messages, over the library's public API alone.

mod args;
mod batch;
mod compare;
mod convert;
mod failure;
mod files;
mod format;
mod interrupt;
mod job;
mod overrides;
mod profile;
mod progress;
mod summary;
mod terminal;

use args::{Arguments, Command, Inspect};
use clap::{CommandFactory, Parser};
use failure::Failure;
use std::process::ExitCode;
use terminal::{report, say};

pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    if let Some(jobs) = arguments.jobs {
        // This fails only if the system gives no threads, and then the work is done on this one.
        _ = rayon::ThreadPoolBuilder::new()
            .num_threads(jobs.into())
            .build_global();
    }
    ExitCode::from(match arguments.command {
        Command::Profile(arguments) => profile::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Inspect(arguments) => inspect(&arguments).map_or_else(
            |failure| report(&arguments.drawing, &failure, false),
            |()| 0,
        ),
        Command::Convert(arguments) if batch::is_wanted(&arguments) => batch::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(
                shell,
                &mut Arguments::command(),
                env!("CARGO_BIN_NAME"),
                &mut script,
            );
            say(String::from_utf8_lossy(&script));
            0
        }
    })
}

fn inspect(arguments: &Inspect) -> Result<(), Failure> {
    let (drawing, options) = (&arguments.drawing, arguments.method.options());
    let draw = || orthosolid::inspect_file(drawing, arguments.stage.into(), &options);
    let svg = progress::while_waiting(drawing, options.time_limit, draw)?;
    files::write_all(&[(arguments.output.clone(), svg)], drawing)
}
