//! A conversion that Python holds, and may ask for further solutions from any thread.

use super::errors;
use super::interruptible::interruptibly;
use super::part::Part;
use crate::{Cancel, Error};
use pyo3::prelude::*;
use serde_json::json;
use std::sync::{Arc, Mutex};

#[pyclass(frozen, module = "orthosolid._native")]
pub struct Conversion {
    #[pyo3(get)]
    facts: String,
    best: Part,
    search: Arc<Mutex<crate::Conversion>>,
    cancel: Cancel,
    jobs: Option<usize>,
}

impl Conversion {
    pub fn new(found: crate::Conversion, cancel: Cancel, jobs: Option<usize>) -> Self {
        let facts = json!({
            "certainty": found.certainty(),
            "engine": found.engine(),
            "units": found.units(),
            "scale": found.scale(),
            "size_basis": found.size_basis(),
            "tolerance": found.tolerance(),
            "sections": found.sections(),
            "threads": found.threads(),
            "warnings": found.warnings(),
        });
        Self {
            facts: facts.to_string(),
            best: Part::new(found.best().clone()),
            search: Arc::new(Mutex::new(found)),
            cancel,
            jobs,
        }
    }

    fn search_on<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&mut crate::Conversion) -> T + Send + 'static,
    ) -> PyResult<T> {
        let search = self.search.clone();
        let locked_work = move || work(&mut search.lock().expect("an earlier search panicked"));
        let result = interruptibly(py, &self.cancel, self.jobs, locked_work)?;

        // A search that was once interrupted finds nothing more, which must not pass for the end
        // of the list.
        if self.cancel.is_cancelled() {
            return Err(errors::of_conversion(py, &Error::Cancelled));
        }
        Ok(result)
    }
}

#[pymethods]
impl Conversion {
    fn best(&self) -> Part {
        self.best.clone()
    }

    fn solutions(&self, py: Python, most: usize) -> PyResult<Vec<Part>> {
        self.search_on(py, move |search| {
            // Asking for the last one first builds them side by side.
            search.solution(most.saturating_sub(1));
            (0..most)
                .map_while(|rank| search.solution(rank).cloned().map(Part::new))
                .collect()
        })
    }

    fn count(&self, py: Python) -> PyResult<(u128, bool)> {
        let count = self.search_on(py, crate::Conversion::count)?;
        Ok((count.at_least, count.exact))
    }

    fn ambiguity(&self, py: Python) -> PyResult<String> {
        self.search_on(py, |search| json!(search.ambiguity()).to_string())
    }
}
