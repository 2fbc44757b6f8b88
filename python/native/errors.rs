//! The library's errors as the exceptions of `orthosolid.errors`.

use crate::{Error, Problem};
use pyo3::prelude::*;

pub fn of_conversion(py: Python, error: &Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::NoSolid(problems) => no_solid(py, message, problems).unwrap_or_else(|error| error),
        Error::Io { .. } | Error::Dxf(_) => named(py, "UnreadableError", message),
        Error::InvalidOption(_) => named(py, "OptionError", message),
        Error::TimedOut => named(py, "TimeLimitError", message),
        Error::Cancelled => named(py, "CancelledError", message),
        _ => named(py, "RefusedError", message),
    }
}

pub fn of_panic(py: Python) -> PyErr {
    let message = "this is a fault in orthosolid: please report it with the drawing";
    named(py, "InternalError", message.into())
}

pub fn named(py: Python, class: &str, message: String) -> PyErr {
    let exception = module(py).and_then(|errors| errors.call_method1(class, (message,)));
    exception.map_or_else(|error| error, PyErr::from_value)
}

fn no_solid(py: Python, message: String, problems: &[Problem]) -> PyResult<PyErr> {
    let problems = serde_json::json!(problems).to_string();
    let exception = module(py)?.call_method1("_no_solid", (message, problems))?;
    Ok(PyErr::from_value(exception))
}

fn module(py: Python<'_>) -> PyResult<Bound<'_, PyModule>> {
    py.import("orthosolid.errors")
}
