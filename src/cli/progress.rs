//! Signs of life on standard error.

use super::terminal::{harmless, note};
use indicatif::{ProgressBar, ProgressStyle};
use std::path::Path;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

/// Work that is done sooner shows nothing.
const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// Held while a spinner is on the screen.
static SHOWING: Mutex<()> = Mutex::new(());

/// Does `work`, with a spinner once it takes long. Where there is no terminal, one line says so
/// instead.
pub fn while_waiting<T>(drawing: &Path, limit: Duration, work: impl FnOnce() -> T) -> T {
    let words = format!(
        "still working on {}; the time limit is {} s",
        harmless(drawing.display()),
        limit.as_secs_f64()
    );

    // This hangs up when the work ends, in whichever way.
    let (working, ended) = channel();

    // Without a thread to spare there is no spinner, and no other harm.
    _ = std::thread::Builder::new().spawn(move || spin(&ended, words));
    let result = work();

    // We wait for a spinner to be cleared, but not for a thread that has shown nothing.
    drop(working);
    drop(SHOWING.lock());
    result
}

fn spin(ended: &Receiver<()>, words: String) {
    let goes_on = |wait: Duration| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !goes_on(PATIENCE) {
        return;
    }
    let _showing = SHOWING.lock();
    if !goes_on(Duration::ZERO) {
        return;
    }

    let spinner = ProgressBar::new_spinner()
        .with_style(style("{spinner} {elapsed} {wide_msg}"))
        .with_elapsed(PATIENCE);
    if spinner.is_hidden() {
        return note(words);
    }
    spinner.set_message(words);
    while goes_on(TICK) {
        spinner.tick();
    }
    spinner.finish_and_clear();
}

/// A bar for a batch. It shows only on a terminal.
pub fn bar(drawings: usize) -> ProgressBar {
    let bar = ProgressBar::new(drawings as u64).with_style(style(
        "{wide_bar} {pos}/{len} drawings, {elapsed}, {eta} left",
    ));
    if !bar.is_hidden() {
        bar.enable_steady_tick(TICK * 5);
    }
    bar
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
