//! The keyword arguments of the Python functions as the library's options.

use super::errors;
use crate::{Engine, LineKind, NamedLine, Options, Projection, Search, Units, ViewBox, ViewName};
use pyo3::prelude::*;
use std::collections::BTreeMap;
use std::time::Duration;

/// As for `--jobs`.
const MOST_JOBS: usize = 1024;

const ENGINES: [(&str, Engine); 3] = [
    ("auto", Engine::Auto),
    ("brep", Engine::Brep),
    ("csg", Engine::Csg),
];

const SEARCHES: [(&str, Search); 2] = [
    ("backtracking", Search::Backtracking),
    ("exhaustive", Search::Exhaustive),
];

const PROJECTIONS: [(&str, Projection); 2] =
    [("first", Projection::First), ("third", Projection::Third)];

const UNITS: [(&str, Units); 5] = [
    ("mm", Units::Millimetres),
    ("cm", Units::Centimetres),
    ("m", Units::Metres),
    ("in", Units::Inches),
    ("ft", Units::Feet),
];

const LINES: [(&str, LineKind); 4] = [
    ("visible", LineKind::Visible),
    ("hidden", LineKind::Hidden),
    ("centre", LineKind::Centre),
    ("ignored", LineKind::Ignored),
];

const VIEWS: [(&str, ViewName); 6] = [
    ("front", ViewName::Front),
    ("back", ViewName::Back),
    ("top", ViewName::Top),
    ("bottom", ViewName::Bottom),
    ("left", ViewName::Left),
    ("right", ViewName::Right),
];

/// Mirrors `Options` in `_input.py`, with every key present.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    engine: String,
    search: String,
    page: Option<usize>,
    projection: Option<String>,
    units: Option<String>,
    scale: Option<f64>,
    tolerance: Option<f64>,
    thickness: Option<f64>,
    holes: Option<u32>,
    ignored_layers: Vec<String>,
    hidden_layers: Vec<String>,
    lines: Vec<(String, f64, f64)>,
    views: BTreeMap<String, [f64; 4]>,
    assume: BTreeMap<String, String>,
    widest: bool,
    strict: bool,
    slopes: bool,
    time_limit: f64,
    pub jobs: Option<usize>,
}

impl Settings {
    pub fn options(&self, py: Python) -> PyResult<Options> {
        self.checked()
            .map_err(|why| errors::named(py, "OptionError", why))
    }

    fn checked(&self) -> Result<Options, String> {
        if self.time_limit.is_nan() || self.time_limit <= 0.0 {
            return Err("time_limit must be above zero".into());
        }
        if self
            .jobs
            .is_some_and(|jobs| !(1..=MOST_JOBS).contains(&jobs))
        {
            return Err(format!("jobs must be from 1 to {MOST_JOBS}"));
        }

        let mut options = Options {
            engine: one_of(&ENGINES, "engine", &self.engine)?,
            search: one_of(&SEARCHES, "search", &self.search)?,
            page: self.page,
            scale: self.scale,
            tolerance: self.tolerance,
            thickness: self.thickness,
            holes: self.holes,
            ignored_layers: self.ignored_layers.clone(),
            hidden_layers: self.hidden_layers.clone(),
            assume: self.assume.clone(),
            widest: self.widest,
            strict: self.strict,
            slopes: self.slopes,
            time_limit: Duration::try_from_secs_f64(self.time_limit).unwrap_or(Duration::MAX),
            ..Options::default()
        };
        if let Some(word) = &self.projection {
            options.projection = Some(one_of(&PROJECTIONS, "projection", word)?);
        }
        if let Some(word) = &self.units {
            options.units = Some(one_of(&UNITS, "units", word)?);
        }
        for (word, x, y) in &self.lines {
            let kind = one_of(&LINES, "a line", word)?;
            options.lines.push(NamedLine::new(kind, [*x, *y]));
        }
        for (word, &[x1, y1, x2, y2]) in &self.views {
            let name = one_of(&VIEWS, "a view", word)?;
            options.views.push(ViewBox::new(name, [[x1, y1], [x2, y2]]));
        }
        Ok(options)
    }
}

fn one_of<T: Copy>(choices: &[(&str, T)], option: &str, word: &str) -> Result<T, String> {
    if let Some(&(_, value)) = choices.iter().find(|(name, _)| *name == word) {
        return Ok(value);
    }
    let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
    let names = names.join(", ");
    Err(format!("{option} cannot be {word:?}: it is one of {names}"))
}
