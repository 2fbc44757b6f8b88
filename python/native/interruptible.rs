//! Runs long work without the interpreter's lock, and stops it at Ctrl-C.

use super::errors;
use crate::Cancel;
use crate::cli::job::STACK_BYTES;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// The longest that a Ctrl-C goes unnoticed.
const GLANCE: Duration = Duration::from_millis(50);

/// Does `work` on `jobs` threads, or on one for each core. If a signal's handler raises, the work
/// is cancelled and left to wind down by itself.
pub fn interruptibly<T: Send + 'static>(
    py: Python,
    cancel: &Cancel,
    jobs: Option<usize>,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    // Each call has threads of its own. A shared pool would hang in the children that
    // `multiprocessing` forks, which inherit the pool and none of its threads.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.unwrap_or(0))
        .stack_size(STACK_BYTES)
        .build()
        .map_err(|error| PyOSError::new_err(error.to_string()))?;
    let (sender, receiver) = channel();
    pool.spawn(move || {
        if let Ok(result) = catch_unwind(AssertUnwindSafe(work)) {
            _ = sender.send(result);
        }
    });

    let waited: PyResult<Option<T>> = py.detach(move || {
        loop {
            match receiver.recv_timeout(GLANCE) {
                Ok(result) => return Ok(Some(result)),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => look_for_signals()?,
            }
        }
    });
    let result = waited.inspect_err(|_| cancel.cancel())?;
    result.ok_or_else(|| errors::of_panic(py))
}

/// An interpreter that is shutting down has no handlers to run.
fn look_for_signals() -> PyResult<()> {
    Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))
}
