//! What a caller may override.

use crate::evidence::{Reading, Views};
use crate::interpret::{Hints, NamedLine, ViewBox, ViewName};
use crate::limits::{Cancel, Deadline};
use crate::reconstruct::{MOST_HOLES, Search, Settings};
use crate::{Error, Projection, Units};
use std::collections::BTreeMap;
use std::time::Duration;

/// The way from the views to the solid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Whichever suits the drawing.
    #[default]
    Auto,
    /// The bottom-up engine: candidate edges, faces and blocks, and a search among them.
    Brep,
    /// The CSG engine: a tree of features.
    Csg,
}

/// The defaults work everything out from the drawing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The engine to use.
    pub engine: Engine,
    /// The bottom-up engine's search.
    pub search: Search,
    /// The page of a PDF or the layout of a CAD file to read, counting from 1. By default all are
    /// read, and must show one part.
    pub page: Option<usize>,
    /// The projection angle.
    pub projection: Option<Projection>,
    /// The unit of the drawing's numbers.
    pub units: Option<Units>,
    /// Length on the sheet over length of the part: 0.5 for a drawing at 1:2.
    pub scale: Option<f64>,
    /// Points closer than this many millimetres of the part are one point.
    pub tolerance: Option<f64>,
    /// The thickness in millimetres of a plate that is drawn as one flat outline.
    pub thickness: Option<f64>,
    /// How many holes a pitch circle has that a lone view shows, where no note says.
    pub holes: Option<u32>,
    /// Layers whose lines are not used, whatever their case.
    pub ignored_layers: Vec<String>,
    /// Layers whose lines are hidden edges, whatever their line type.
    pub hidden_layers: Vec<String>,
    /// Single lines that are not what they look like.
    pub lines: Vec<NamedLine>,
    /// The views, the front one among them. If there are none, they are found from the layout.
    pub views: Vec<ViewBox>,
    /// Try the widest candidates, such as wedges, even where plainer ones fit, and however many.
    pub widest: bool,
    /// Where a square step fits two views, also look for the slopes that they would draw alike.
    pub slopes: bool,
    /// Make no repairs: refuse a drawing with a missing, stray or mistyped line.
    pub strict: bool,
    /// Other values for assumptions, by their ids: `depth-1` to `12.5`, say.
    pub assume: BTreeMap<String, String>,
    /// How long a conversion may work, further solutions included. 20 s by default.
    /// The clock stands still between calls.
    pub time_limit: Duration,
    /// Keep a clone of it to stop the conversion from another thread.
    pub cancel: Cancel,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: Engine::Auto,
            search: Search::Backtracking,
            page: None,
            projection: None,
            units: None,
            scale: None,
            tolerance: None,
            thickness: None,
            holes: None,
            ignored_layers: Vec::new(),
            hidden_layers: Vec::new(),
            lines: Vec::new(),
            views: Vec::new(),
            widest: false,
            slopes: true,
            strict: false,
            assume: BTreeMap::new(),
            time_limit: Duration::from_secs(20),
            cancel: Cancel::default(),
        }
    }
}

impl Options {
    /// The assumptions that are options too.
    pub(crate) const ANSWERED: [&str; 4] = ["units", "scale", "tolerance", "thickness"];

    fn units(&self) -> Option<Units> {
        self.assume
            .get("units")
            .map_or(self.units, |symbol| Units::with_symbol(symbol))
    }

    /// A number or a ratio. What is neither comes out as no number, which [`Self::check`] refuses.
    fn number(&self, id: &str) -> Option<f64> {
        let value = self.assume.get(id)?;
        let (above, below) = value.split_once(':').unwrap_or((value, "1"));
        let [above, below] = [above, below].map(|number| number.trim().parse().unwrap_or(f64::NAN));
        Some(above / below)
    }

    pub(crate) fn hints(&self) -> Hints {
        Hints {
            projection: self.projection,
            units: self.units(),
            scale: self.number("scale").or(self.scale),
            tolerance: self.number("tolerance").or(self.tolerance),
            thickness: self.number("thickness").or(self.thickness),
            ignored_layers: self.ignored_layers.clone(),
            hidden_layers: self.hidden_layers.clone(),
            lines: self.lines.clone(),
            views: self.views.clone(),
            assume: self.assume.clone(),
            strict: self.strict,
        }
    }

    /// Starts the clock.
    pub(crate) fn deadline(&self) -> Deadline {
        Deadline::new(self.time_limit, &self.cancel)
    }

    /// `error`, unless it only comes of the caller having cancelled.
    pub(crate) fn unless_cancelled(&self, error: Error) -> Error {
        if self.cancel.is_cancelled() {
            Error::Cancelled
        } else {
            error
        }
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings {
            search: self.search,
            holes: self.holes,
            widest: self.widest,
            slopes: self.slopes,
            is_second_reading: false,
            strict: self.strict,
        }
    }

    /// The readings of `views` in the projection angles that they and the caller allow.
    pub(crate) fn readings(&self, views: &Views) -> Vec<Reading> {
        let mut angles = views.projections();
        if let Some(given) = self.projection
            && angles.contains(&given)
        {
            angles = vec![given];
        }
        angles
            .into_iter()
            .map(|angle| views.reading(angle))
            .collect()
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_views()
            .map_err(|why| Error::InvalidOption(why.into()))?;
        if !self
            .lines
            .iter()
            .flat_map(|line| line.at)
            .all(f64::is_finite)
        {
            let why = "the place of a line must be two numbers";
            return Err(Error::InvalidOption(why.into()));
        }
        self.check_numbers().map_err(Error::InvalidOption)
    }

    fn check_views(&self) -> Result<(), &'static str> {
        let count = |name: ViewName| self.views.iter().filter(|view| view.name == name).count();
        if self.views.iter().any(|view| count(view.name) > 1) {
            return Err("a view is named twice");
        }
        if !self.views.is_empty() && count(ViewName::Front) == 0 {
            return Err("one of the named views must be the front view");
        }

        let mut coordinates = self
            .views
            .iter()
            .flat_map(|view| view.corners.as_flattened());
        if !coordinates.all(|value| value.is_finite()) {
            return Err("the corners of a view's box must be numbers");
        }
        Ok(())
    }

    fn check_numbers(&self) -> Result<(), String> {
        const SANE: std::ops::RangeInclusive<f64> = 1e-9..=1e9;

        let hints = self.hints();
        if let Some(symbol) = self.assume.get("units")
            && hints.units.is_none()
        {
            return Err(format!(
                "units cannot be {symbol:?}: it takes a symbol such as mm, cm, m, in or ft"
            ));
        }

        let numbers = [
            ("scale", hints.scale),
            ("tolerance", hints.tolerance),
            ("thickness", hints.thickness),
        ];
        for (name, value) in numbers {
            if value.is_some_and(|value| !SANE.contains(&value)) {
                return Err(format!("the {name} must be a number between 1e-9 and 1e9"));
            }
        }

        if self
            .holes
            .is_some_and(|count| !(1..=MOST_HOLES).contains(&count))
        {
            return Err(format!(
                "the number of holes must be from 1 to {MOST_HOLES}"
            ));
        }
        Ok(())
    }
}
