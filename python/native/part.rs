//! A verified solid that Python holds.

use super::errors;
use super::interruptible::interruptibly;
use crate::Cancel;
use crate::cli::format::{Encoder, Format};
use clap::ValueEnum;
use pyo3::prelude::*;
use serde_json::json;
use std::sync::Arc;

/// Vertices, and triangles as places among them.
type Triangles = (Vec<[f32; 3]>, Vec<[u32; 3]>);

#[derive(Clone)]
#[pyclass(frozen, module = "orthosolid._native")]
pub struct Part(Arc<crate::Part>);

impl Part {
    pub fn new(part: crate::Part) -> Self {
        Self(Arc::new(part))
    }

    fn export<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&crate::Part) -> Result<T, String> + Send + 'static,
    ) -> PyResult<T> {
        let part = self.0.clone();
        interruptibly(py, &Cancel::default(), None, move || work(&part))?
            .map_err(|why| errors::named(py, "ExportError", why))
    }
}

#[pymethods]
impl Part {
    #[getter]
    fn facts(&self) -> String {
        let part = &self.0;
        let facts = json!({
            "volume": part.volume(),
            "area": part.area(),
            "bounds": part.bounds(),
            "face_count": part.face_count(),
            "projection": part.projection(),
            "views": part.views(),
            "assumptions": part.assumptions(),
            "repairs": part.repairs(),
            "features": part.features(),
        });
        facts.to_string()
    }

    fn encode(
        &self,
        py: Python,
        format: String,
        name: String,
        mesh_tolerance: Option<f64>,
    ) -> PyResult<Vec<u8>> {
        self.export(py, move |part| {
            let format = Format::from_str(&format, true).map_err(|_| unknown_format(&format))?;
            let bytes = Encoder::new(part, &name, mesh_tolerance).bytes(format);
            bytes.map_err(|failure| failure.to_string())
        })
    }

    fn mesh(&self, py: Python, tolerance: Option<f64>) -> PyResult<Triangles> {
        self.export(py, move |part| {
            let mesh = part.to_mesh(tolerance).map_err(|error| error.to_string())?;
            Ok((mesh.vertices().into(), mesh.triangles().into()))
        })
    }
}

fn unknown_format(word: &str) -> String {
    let formats = Format::value_variants().iter();
    let known: Vec<String> = formats.map(|format| format.extension()).collect();
    format!("{word:?} is none of the formats {}", known.join(", "))
}
