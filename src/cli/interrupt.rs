//! Ctrl-C ends the program at once, but not while files are half written.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

static WATCH: LazyLock<Watch> = LazyLock::new(Watch::new);

struct Watch {
    writers: Mutex<usize>,
    /// While this is true, a signal ends the program. Otherwise the last writer does.
    is_idle: Arc<AtomicBool>,
    /// The signal that has come, or zero.
    signal: Arc<AtomicUsize>,
}

/// Holds off an interrupt for as long as it lives.
pub struct Postponed(());

pub fn postponed() -> Postponed {
    let mut writers = WATCH.writers();
    *writers += 1;
    WATCH.is_idle.store(false, SeqCst);
    drop(writers);
    let guard = Postponed(());

    // Nothing new is begun after an interrupt, or writers that overlap could put it off for ever.
    if WATCH.signal.load(SeqCst) != 0 {
        drop(guard);
        loop {
            std::thread::park();
        }
    }
    guard
}

impl Drop for Postponed {
    fn drop(&mut self) {
        let mut writers = WATCH.writers();
        *writers -= 1;
        if *writers == 0 {
            WATCH.is_idle.store(true, SeqCst);
            #[cfg(unix)]
            WATCH.obey_signal();
        }
    }
}

impl Watch {
    /// Except on Unix, an interrupt may leave a hidden draft behind, though never half an output.
    fn new() -> Self {
        let watch = Self {
            writers: Mutex::new(0),
            is_idle: Arc::new(AtomicBool::new(true)),
            signal: Arc::default(),
        };

        // The signal is noted first, so that a writer who starts at that moment sees it.
        #[cfg(unix)]
        for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM] {
            _ = signal_hook::flag::register_usize(signal, watch.signal.clone(), signal as usize);
            _ = signal_hook::flag::register_conditional_default(signal, watch.is_idle.clone());
        }
        watch
    }

    fn writers(&self) -> MutexGuard<'_, usize> {
        self.writers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Dies of the signal itself, so that a shell's loop stops too.
    #[cfg(unix)]
    fn obey_signal(&self) {
        let signal = self.signal.load(SeqCst);
        if signal != 0 {
            _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}
