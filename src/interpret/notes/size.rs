//! The units and the scale of a drawing.

use crate::evidence::{Finding, Size, Topic, Units};
use crate::geometry::Box2;
use crate::interpret::Hints;
use crate::interpret::drawing::Drawing;
use crate::interpret::layout::MATCHING;
use crate::interpret::layout::figures::Figure;
use crate::sheet::Dimension;
use crate::sheet::Medium;

/// Typed dimensions are rounded, by up to this share.
const ROUNDED: f64 = 0.01;

/// The usual scales are these, and their inverses.
const STEPS: [f64; 9] = [1.0, 2.0, 2.5, 4.0, 5.0, 10.0, 20.0, 50.0, 100.0];

/// These are not in the standards, but programs offer them.
const ODD_STEPS: [f64; 7] = [1.5, 3.0, 6.0, 8.0, 12.0, 15.0, 16.0];
/// No dimension of a plot gives its scale more exactly than this share.
const PRINTED: f64 = 3e-4;

impl Units {
    fn from_header(code: i64) -> Option<Self> {
        [
            (1, Self::Inches),
            (2, Self::Feet),
            (4, Self::Millimetres),
            (5, Self::Centimetres),
            (6, Self::Metres),
        ]
        .into_iter()
        .find_map(|(known, units)| (known == code).then_some(units))
    }

    fn from_note(words: &str) -> Option<Self> {
        let words: Vec<&str> = words
            .split(|letter: char| !letter.is_alphabetic())
            .filter(|word| !word.is_empty())
            .collect();
        let about_units = words
            .iter()
            .any(|word| matches!(*word, "UNIT" | "UNITS" | "DIMENSIONS"));
        match *words.last().filter(|_| about_units)? {
            "MM" | "MILLIMETERS" | "MILLIMETRES" => Some(Self::Millimetres),
            "INCH" | "INCHES" | "IN" => Some(Self::Inches),
            _ => None,
        }
    }
}

impl Size {
    /// The dimensions of the figures in `enlarged` have no say.
    pub fn of(drawing: &Drawing, enlarged: &[Box2], hints: &Hints) -> Self {
        let notes: Vec<String> = drawing
            .texts
            .iter()
            .map(|text| text.words.to_uppercase())
            .collect();
        let noted_units = notes.iter().find_map(|note| Units::from_note(note));
        let ratio = ratio_of(outside(drawing, enlarged), drawing.grain);
        let is_plot = drawing.medium == Medium::Plot;
        let (units, units_basis) = (hints.units.map(|units| (units, "as given")))
            .or_else(|| {
                Some((
                    ratio.filter(|_| is_plot)?.plotted_units(noted_units)?,
                    "from the dimensions",
                ))
            })
            .or_else(|| Some((noted_units?, "from a note")))
            .or_else(|| Some((header_units(drawing)?, "from the header")))
            .unwrap_or((Units::Millimetres, "assumed"));

        let paper = paper_unit(drawing, units);
        let (scale, scale_basis) = (hints.scale.map(|scale| (scale, "as given")))
            .or_else(|| {
                Some((
                    ratio?.scale(paper / units.millimetres()),
                    "from the dimensions",
                ))
            })
            .or_else(|| Some((notes.iter().find_map(|note| scale_in(note))?, "from a note")))
            .unwrap_or((1.0, "assumed"));
        Self {
            units,
            scale,
            millimetres_a_unit: paper / scale,
            basis: format!("units {units_basis}, scale {scale_basis}"),
        }
    }

    /// How much larger than the rest of the sheet a figure is drawn, by its dimensions or its title.
    pub fn enlargement_of(figure: &Figure, drawing: &Drawing, hints: &Hints) -> f64 {
        let sheet = Self::of(drawing, &[figure.bounds], hints);
        let on_figure = drawing
            .dimensions
            .iter()
            .filter(|dimension| is_on(dimension, &figure.bounds));
        let measured = ratio_of(on_figure, drawing.grain)
            .map(|ratio| ratio.scale(paper_unit(drawing, sheet.units) / sheet.units.millimetres()));
        let own = measured.or_else(|| ratio_in(&figure.title?.words));
        own.map_or(1.0, |own| own / sheet.scale)
    }

    /// Where the drawing says otherwise than what was chosen.
    pub fn doubts(&self, drawing: &Drawing, enlarged: &[Box2]) -> Vec<Finding> {
        let differs = |scale: f64| (scale / self.scale - 1.0).abs() > ROUNDED;
        let mut doubts = Vec::new();
        if let Some(header) = header_units(drawing).filter(|&header| header != self.units) {
            let words = format!(
                "the header gives the units as {header:?}, but {:?} were used; --units overrides",
                self.units
            );
            doubts.push(Finding::new(Topic::Units, words.to_lowercase()));
        }
        if let Some(note) = drawing
            .texts
            .iter()
            .find(|text| scale_in(&text.words.to_uppercase()).is_some_and(differs))
        {
            let words = format!(
                "the note {:?} does not agree with the scale that was used; --scale overrides",
                note.words
            );
            doubts.push(Finding::at(Topic::Scale, note.at, words));
        }

        let in_units = self.millimetres_a_unit / self.units.millimetres();
        let mut others = outside(drawing, enlarged).filter_map(|dimension| {
            let shown = dimension.shown?;
            let drawn = dimension.measured * in_units;
            let allowed =
                (shown * ROUNDED).max(dimension.rounding + 2.0 * drawing.grain * in_units);
            ((drawn - shown).abs() > allowed).then_some((dimension.at, shown, drawn))
        });
        if let Some((at, shown, drawn)) = others.next() {
            let count = others.count() + 1;
            let words = format!(
                "a dimension says {shown:.3} where {drawn:.3} is drawn ({count} disagree in all); the solid follows the lines"
            );
            doubts.push(Finding::at(Topic::Dimension, at, words));
        }
        doubts
    }
}

/// The millimetres in one unit of the sheet's coordinates.
fn paper_unit(drawing: &Drawing, units: Units) -> f64 {
    if drawing.medium == Medium::Plot {
        1.0
    } else {
        units.millimetres()
    }
}

fn is_on(dimension: &Dimension, area: &Box2) -> bool {
    area.grown(area.diagonal() / 50.0).contains(dimension.at)
}

fn outside<'a>(drawing: &'a Drawing, areas: &'a [Box2]) -> impl Iterator<Item = &'a Dimension> {
    drawing
        .dimensions
        .iter()
        .filter(|dimension| !areas.iter().any(|area| is_on(dimension, area)))
}

fn usual_scales() -> impl Iterator<Item = f64> {
    STEPS.into_iter().flat_map(|step| [step, 1.0 / step])
}

/// The ratio of two usual scales that a measured one is, if it is one.
pub fn standard_enlargement(ratio: f64) -> Option<f64> {
    let ratios = usual_scales()
        .flat_map(|sheet| usual_scales().chain([3.0, 1.5]).map(move |own| own / sheet));
    ratios
        .into_iter()
        .find(|usual| (ratio / usual - 1.0).abs() < MATCHING)
}

/// Drawing units to one unit of the dimensions' numbers.
#[derive(Clone, Copy)]
struct Ratio {
    value: f64,
    /// By what share it may be off.
    doubt: f64,
}

impl Ratio {
    /// `paper` is one drawing unit in the units of the numbers.
    fn usual_scale(self, paper: f64) -> Option<f64> {
        let odd = ODD_STEPS.into_iter().flat_map(|step| [step, 1.0 / step]);
        usual_scales()
            .chain(odd)
            .find(|usual| (self.value * paper / usual - 1.0).abs() < self.doubt)
    }

    /// A page that was shrunk to fit its paper is at no usual scale.
    fn scale(self, paper: f64) -> f64 {
        self.usual_scale(paper).unwrap_or(self.value * paper)
    }

    /// The units in which a plot is at a usual scale.
    fn plotted_units(self, noted: Option<Units>) -> Option<Units> {
        let mut likely = noted.into_iter().chain([Units::Millimetres, Units::Inches]);
        likely.find(|units| self.usual_scale(1.0 / units.millimetres()).is_some())
    }
}

/// The ratio that most dimensions agree on.
fn ratio_of<'a>(dimensions: impl Iterator<Item = &'a Dimension>, grain: f64) -> Option<Ratio> {
    let ratio = |dimension: &Dimension| {
        let shown = dimension.shown?;
        let doubt = if grain > 0.0 {
            (2.0 * grain / dimension.measured).max(PRINTED)
        } else {
            ROUNDED
        };
        Some(Ratio {
            value: dimension.measured / shown,
            doubt,
        })
    };
    let mut ratios: Vec<Ratio> = dimensions.filter_map(ratio).collect();
    ratios.sort_by(|a, b| a.value.total_cmp(&b.value));
    let middle = *ratios.get(ratios.len() / 2)?;

    let count = ratios.len();
    ratios.retain(|ratio| {
        (ratio.value / middle.value - 1.0).abs()
            < ROUNDED.max(ratio.doubt + middle.doubt).min(5.0 * ROUNDED)
    });
    let finest = ratios
        .iter()
        .map(|ratio| ratio.doubt)
        .fold(f64::INFINITY, f64::min);
    // The longest dimensions are measured best, and their median is proof against one that was rounded.
    let best: Vec<&Ratio> = ratios
        .iter()
        .filter(|ratio| ratio.doubt <= 2.0 * finest)
        .collect();
    (ratios.len() * 2 > count).then(|| *best[best.len() / 2])
}

/// The scale in a note such as "SCALE 1:2".
fn scale_in(note: &str) -> Option<f64> {
    let labels = ["SCALE", "MASSSTAB", "ESCALA", "ÉCHELLE", "МАСШТАБ", "比例"];
    ratio_in(
        labels
            .iter()
            .find_map(|label| note.trim().strip_prefix(label))?,
    )
}

/// The last ratio such as 2:1 in some words.
fn ratio_in(words: &str) -> Option<f64> {
    let is_other = |letter: char| !(letter.is_ascii_digit() || ".,".contains(letter));
    let (before, after) = words.rsplit_once(':')?;
    let numbers = [
        before.trim_end().rsplit(is_other).next()?,
        after.trim_start().split(is_other).next()?,
    ];
    let [sheet, part] = numbers.map(|number| number.replace(',', ".").parse::<f64>().ok());
    Some(sheet? / part?).filter(|ratio| (1e-6..=1e6).contains(ratio))
}

fn header_units(drawing: &Drawing) -> Option<Units> {
    match drawing.medium {
        Medium::Cad { units } => Units::from_header(units?),
        Medium::Plot => None,
    }
}
