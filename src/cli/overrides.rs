//! The flags that override what would be worked out from the drawing.

use clap::{Args, ValueEnum};
use orthosolid::{
    Engine, LineKind, NamedLine, Options, Projection, Search, Units, ViewBox, ViewName,
};
use std::time::Duration;

#[derive(Args)]
#[command(next_help_heading = "Overrides")]
pub struct Method {
    /// The way from the views to the solid
    #[arg(long, default_value = "auto")]
    engine: EngineName,
    /// How the sets of blocks are searched; "exhaustive" is the textbook baseline
    #[arg(long, default_value = "backtracking")]
    search: SearchName,
    /// Points closer than this are one point [default: from how exact the drawing is]
    #[arg(long, value_name = "MM", value_parser = positive)]
    tolerance: Option<f64>,
    #[command(flatten)]
    reading: Reading,
}

impl Method {
    pub fn options(&self) -> Options {
        let mut options = self.reading.options();
        options.tolerance = self.tolerance;
        options.search = match self.search {
            SearchName::Backtracking => Search::Backtracking,
            SearchName::Exhaustive => Search::Exhaustive,
        };
        options.engine = match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Brep => Engine::Brep,
            EngineName::Csg => Engine::Csg,
        };
        options
    }
}

#[derive(Args)]
#[command(next_help_heading = "Overrides")]
pub struct Reading {
    /// The projection angle [default: from the layout and the hidden lines]
    #[arg(long)]
    projection: Option<Angle>,
    /// The unit of the drawing's numbers [default: from its notes or header, else mm]
    #[arg(long)]
    units: Option<Unit>,
    /// The drawing's scale, such as 1:2 [default: from its dimensions or notes, else 1:1]
    #[arg(long, value_name = "SHEET:PART", value_parser = scale)]
    scale: Option<f64>,
    /// The thickness of a plate that is drawn as one flat outline
    #[arg(long, value_name = "MM", value_parser = positive)]
    thickness: Option<f64>,
    /// The number of holes on a pitch circle that one view shows [default: from a note]
    #[arg(long, value_name = "N")]
    holes: Option<u32>,
    /// Do not use the lines on this layer; may be repeated
    #[arg(long, value_name = "NAME")]
    ignore_layer: Vec<String>,
    /// The lines on this layer are hidden edges; may be repeated
    #[arg(long, value_name = "NAME")]
    hidden_layer: Vec<String>,
    /// The line through this point is visible, hidden, centre or ignored, such as hidden=12,30; may
    /// be repeated
    #[arg(long, value_name = "KIND=X,Y", value_parser = line)]
    line: Vec<NamedLine>,
    /// Where a view is on the sheet, such as front=0,0,120,80; give it for every view [default:
    /// from the layout]
    #[arg(long, value_name = "NAME=BOX", value_parser = view)]
    view: Vec<ViewBox>,
    /// Set an assumption otherwise, such as depth-1=12.5; may be repeated
    #[arg(long, value_name = "ID=VALUE", value_parser = answer)]
    assume: Vec<(String, String)>,
    /// The page of a PDF or the layout of a CAD file to read, counting from 1 [default: all, which
    /// must show one part]
    #[arg(long, value_name = "N")]
    page: Option<usize>,
    /// Make no repairs: refuse a drawing with a missing, stray or mistyped line
    #[arg(long)]
    strict: bool,
    /// Where a square step fits two views, do not look for the slopes that they would draw alike
    #[arg(long)]
    no_slopes: bool,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = positive)]
    time_limit: f64,
}

impl Reading {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.projection = self.projection.map(|angle| match angle {
            Angle::First => Projection::First,
            Angle::Third => Projection::Third,
        });
        options.units = self.units.map(|unit| match unit {
            Unit::Mm => Units::Millimetres,
            Unit::Cm => Units::Centimetres,
            Unit::M => Units::Metres,
            Unit::In => Units::Inches,
            Unit::Ft => Units::Feet,
        });
        options.scale = self.scale;
        options.strict = self.strict;
        options.slopes = !self.no_slopes;
        options.thickness = self.thickness;
        options.holes = self.holes;
        options.ignored_layers = self.ignore_layer.clone();
        options.hidden_layers = self.hidden_layer.clone();
        options.lines = self.line.clone();
        options.page = self.page;
        options.assume = self.assume.iter().cloned().collect();
        options.views = self.view.clone();
        options.time_limit = Duration::try_from_secs_f64(self.time_limit).unwrap_or(Duration::MAX);
        options
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Auto,
    Brep,
    Csg,
}

#[derive(Clone, Copy, ValueEnum)]
enum SearchName {
    Backtracking,
    Exhaustive,
}

#[derive(Clone, Copy, ValueEnum)]
enum Angle {
    First,
    Third,
}

#[derive(Clone, Copy, ValueEnum)]
enum Unit {
    Mm,
    Cm,
    M,
    In,
    Ft,
}

pub fn positive(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && *number > 0.0)
        .ok_or_else(|| "expected a number above zero".into())
}

fn scale(text: &str) -> Result<f64, String> {
    let (sheet, part) = text.split_once(':').unwrap_or((text, "1"));
    Ok(positive(sheet)? / positive(part)?)
}

fn answer(text: &str) -> Result<(String, String), &'static str> {
    let (id, value) = text
        .split_once('=')
        .ok_or("expected an id, an = and a value, as the summary gives them")?;
    Ok((id.trim().into(), value.trim().into()))
}

fn view(text: &str) -> Result<ViewBox, String> {
    let (name, corners) = text.split_once('=').unwrap_or((text, ""));
    let name = match name.trim().to_lowercase().as_str() {
        "front" => ViewName::Front,
        "back" | "rear" => ViewName::Back,
        "top" => ViewName::Top,
        "bottom" => ViewName::Bottom,
        "left" => ViewName::Left,
        "right" => ViewName::Right,
        _ => return Err("expected front, back, top, bottom, left or right before the =".into()),
    };
    let [x1, y1, x2, y2] =
        numbers(corners).ok_or("expected two opposite corners after the =, as X1,Y1,X2,Y2")?;
    Ok(ViewBox::new(name, [[x1, y1], [x2, y2]]))
}

fn line(text: &str) -> Result<NamedLine, &'static str> {
    let (kind, point) = text.split_once('=').unwrap_or((text, ""));
    let kind = match kind.trim().to_lowercase().as_str() {
        "visible" => LineKind::Visible,
        "hidden" => LineKind::Hidden,
        "centre" | "center" => LineKind::Centre,
        "ignored" => LineKind::Ignored,
        _ => return Err("expected visible, hidden, centre or ignored before the ="),
    };
    let at = numbers(point).ok_or("expected a point on the line after the =, as X,Y")?;
    Ok(NamedLine::new(kind, at))
}

/// Just so many, with commas between them.
fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let parsed = text.split(',').map(|number| number.trim().parse().ok());
    parsed.collect::<Option<Vec<f64>>>()?.try_into().ok()
}
