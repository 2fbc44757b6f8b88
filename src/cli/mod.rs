//! Arguments, files and messages, over the library's public API alone.

mod args;
mod batch;
mod compare;
mod convert;
pub mod failure;
mod files;
pub mod format;
mod interrupt;
pub mod job;
mod overrides;
mod profile;
mod progress;
mod serve;
pub mod summary;
mod terminal;

use args::{Arguments, Command, Inspect};
use clap::{CommandFactory, Parser};
use failure::Failure;
use std::ffi::OsString;
use summary::report;
use terminal::say;

/// Runs a command line, the program's name first, and returns its status.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = Arguments::parse_from(words);
    if let Some(jobs) = arguments.jobs {
        // This fails only if the system gives no threads, and then the work is done on this one.
        _ = rayon::ThreadPoolBuilder::new()
            .num_threads(jobs.into())
            .build_global();
    }

    match arguments.command {
        Command::Convert(arguments) if batch::is_wanted(&arguments) => batch::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Serve(arguments) => serve::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Profile(arguments) => profile::run(&arguments),
        Command::Inspect(arguments) => match inspect(&arguments) {
            Ok(()) => 0,
            Err(failure) => report(&arguments.drawing, &failure, false),
        },
        Command::Completions { shell } => {
            print_completions(shell);
            0
        }
    }
}

fn print_completions(shell: clap_complete::Shell) {
    let mut script = Vec::new();
    let name = env!("CARGO_PKG_NAME");
    clap_complete::generate(shell, &mut Arguments::command(), name, &mut script);
    say(String::from_utf8_lossy(&script));
}

fn inspect(arguments: &Inspect) -> Result<(), Failure> {
    let drawing = &arguments.drawing;
    let options = arguments.method.options();
    let draw = || orthosolid::inspect_file(drawing, arguments.stage.into(), &options);
    let svg = progress::while_waiting(drawing, options.time_limit, draw)?;
    files::write_all(&[(arguments.output.clone(), svg)], drawing)
}
