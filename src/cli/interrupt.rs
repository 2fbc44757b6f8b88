//! Ctrl-C ends the program at once, but not while files are half written.

use std::sync::{Once, PoisonError, RwLock, RwLockReadGuard};

static WRITING: RwLock<()> = RwLock::new(());

/// Holds off an interrupt for as long as the guard lives.
pub fn postponed() -> RwLockReadGuard<'static, ()> {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(watch);
    WRITING.read().unwrap_or_else(PoisonError::into_inner)
}

/// Dies of the signal itself, so that a shell's loop stops too.
#[cfg(unix)]
fn watch() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            let _nothing_half_written = WRITING.write();
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

/// Here an interrupt may leave a hidden draft behind, though never half an output.
#[cfg(not(unix))]
fn watch() {}
