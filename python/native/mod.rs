//! `orthosolid._native`, on which the Python package is built. `_native.pyi` describes it.
//!
//! Solids stay on this side. Plain facts cross as JSON, and the package makes classes of them.

mod conversion;
mod errors;
mod interruptible;
mod options;
mod part;

use crate::cli::summary::Summary;
use crate::{EngineRun, Error, Options, Profile};
use conversion::Conversion;
use interruptible::interruptibly;
use options::Settings;
use part::Part;
use pyo3::prelude::*;
use serde_json::json;
use std::ffi::OsString;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Conversion>()?;
    module.add_class::<Part>()?;
    module.add_function(wrap_pyfunction!(convert, module)?)?;
    module.add_function(wrap_pyfunction!(report, module)?)?;
    module.add_function(wrap_pyfunction!(compare, module)?)?;
    module.add_function(wrap_pyfunction!(profile, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}

#[pyfunction]
fn convert(py: Python, drawing: Vec<u8>, settings: Settings) -> PyResult<Conversion> {
    let options = settings.options(py)?;
    let cancel = options.cancel.clone();
    let work = move || crate::convert(&drawing, &options);
    match interruptibly(py, &cancel, settings.jobs, work)? {
        Ok(found) => Ok(Conversion::new(found, cancel, settings.jobs)),
        Err(error) => Err(errors::of_conversion(py, &error)),
    }
}

#[pyfunction]
fn report(py: Python, drawing: Vec<u8>, name: String, settings: Settings) -> PyResult<String> {
    let options = settings.options(py)?;
    let cancel = options.cancel.clone();
    let work = move || page_about(&drawing, &name, &options);
    interruptibly(py, &cancel, settings.jobs, work)?
        .map_err(|error| errors::of_conversion(py, &error))
}

/// A refusal gets a page too, unless it is the caller's fault.
fn page_about(drawing: &[u8], name: &str, options: &Options) -> Result<String, Error> {
    let (conversion, report) = crate::report(drawing, options);
    let facts = match conversion {
        Ok(mut found) => Summary::of_best(name.as_ref(), &mut found).findings(),
        Err(error @ Error::InvalidOption(_)) => return Err(error),
        Err(_) => Vec::new(),
    };
    Ok(report.to_html(name, &facts))
}

/// An engine's best part or its exception, and the seconds that it took.
type Run = (Py<PyAny>, f64);

/// The comparison's facts, and the runs of the bottom-up engine and the CSG engine.
#[pyfunction]
fn compare(
    py: Python,
    drawing: Vec<u8>,
    within: f64,
    settings: Settings,
) -> PyResult<(String, Run, Run)> {
    let options = settings.options(py)?;
    let cancel = options.cancel.clone();
    let work = move || crate::compare(&drawing, &options);
    let comparison = interruptibly(py, &cancel, settings.jobs, work)?
        .map_err(|error| errors::of_conversion(py, &error))?;

    let facts = json!({ "verdict": comparison.verdict(within), "deviation": comparison.deviation });
    let brep = as_run(py, comparison.brep)?;
    let csg = as_run(py, comparison.csg)?;
    Ok((facts.to_string(), brep, csg))
}

fn as_run(py: Python, run: EngineRun) -> PyResult<Run> {
    let outcome = match run.part {
        Ok(part) => Py::new(py, Part::new(part))?.into_any(),
        Err(error) => errors::of_conversion(py, &error).into_value(py).into_any(),
    };
    Ok((outcome, run.time.as_secs_f64()))
}

/// The profile's facts, and the exception that converting the drawing would raise.
#[pyfunction]
fn profile(
    py: Python,
    drawing: Vec<u8>,
    settings: Settings,
) -> PyResult<(String, Option<Py<PyAny>>)> {
    let options = settings.options(py)?;
    let cancel = options.cancel.clone();
    let work = move || crate::profile(&drawing, &options);
    let (conversion, profile) = interruptibly(py, &cancel, settings.jobs, work)?;

    let refusal = conversion
        .err()
        .map(|error| errors::of_conversion(py, &error).into_value(py).into_any());
    Ok((profile_facts(&profile).to_string(), refusal))
}

fn profile_facts(profile: &Profile) -> serde_json::Value {
    let stages = profile.stages.iter().map(|stage| {
        json!({
            "name": stage.name,
            "seconds": stage.time.as_secs_f64(),
            "candidates": stage.candidates,
        })
    });
    json!({
        "stages": stages.collect::<Vec<_>>(),
        "search": profile.search,
        "seconds": profile.time.as_secs_f64(),
        "seconds_to_first": profile.time_to_first.map(|time| time.as_secs_f64()),
        "trace": profile.to_trace(),
    })
}

#[pyfunction]
fn run_command(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::run(words))
}
