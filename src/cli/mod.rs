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
    start_threads(&arguments);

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

/// For one drawing, this thread is one of the pool. That spares a small conversion the start of a
/// thread, and every wait for one to wake.
fn start_threads(arguments: &Arguments) {
    let is_one_drawing =
        matches!(&arguments.command, Command::Convert(convert) if !batch::is_wanted(convert));

    // Elsewhere the main thread has a smaller stack than the pool's own.
    let joins_in = is_one_drawing && cfg!(unix);
    if !joins_in && arguments.jobs.is_none() {
        return;
    }

    // Zero stands for the default.
    let threads = arguments.jobs.map_or(0, usize::from);
    let mut pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    if joins_in {
        pool = pool.use_current_thread();
    }

    // This fails if the program that calls us has a pool already, which then serves.
    _ = pool.build_global();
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
