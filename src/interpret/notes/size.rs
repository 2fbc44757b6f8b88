//! The units and the scale of a drawing.

use crate::evidence::{Size, Units};
use crate::geometry::Box2;
use crate::interpret::Hints;
use crate::interpret::layout::MATCHING;
use crate::interpret::layout::figures::Figure;
use crate::sheet::{Dimension, Drawing};

/// Typed dimensions are rounded, by up to this share.
const ROUNDED: f64 = 0.01;

/// The usual scales are these, and their inverses.
const STEPS: [f64; 9] = [1.0, 2.0, 2.5, 4.0, 5.0, 10.0, 20.0, 50.0, 100.0];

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
        let (units, units_basis) = (hints.units.map(|units| (units, "as given")))
            .or_else(|| {
                Some((
                    notes.iter().find_map(|note| Units::from_note(note))?,
                    "from a note",
                ))
            })
            .or_else(|| Some((Units::from_header(drawing.units?)?, "from the header")))
            .unwrap_or((Units::Millimetres, "assumed"));
        let (scale, scale_basis) = (hints.scale.map(|scale| (scale, "as given")))
            .or_else(|| Some((scale_of(outside(drawing, enlarged))?, "from the dimensions")))
            .or_else(|| Some((notes.iter().find_map(|note| scale_in(note))?, "from a note")))
            .unwrap_or((1.0, "assumed"));
        Self {
            units,
            scale,
            basis: format!("units {units_basis}, scale {scale_basis}"),
        }
    }

    /// How much larger than the rest of the sheet a figure is drawn, by its dimensions or its title.
    pub fn enlargement_of(figure: &Figure, drawing: &Drawing, hints: &Hints) -> f64 {
        let own = scale_of(
            drawing
                .dimensions
                .iter()
                .filter(|dimension| is_on(dimension, &figure.bounds)),
        );
        let own = own.or_else(|| ratio_in(&figure.title?.words));
        own.map_or(1.0, |own| {
            own / Self::of(drawing, &[figure.bounds], hints).scale
        })
    }

    /// Where the drawing says otherwise than what was chosen, in words.
    pub fn doubts(&self, drawing: &Drawing, enlarged: &[Box2]) -> Vec<String> {
        let differs = |scale: f64| (scale / self.scale - 1.0).abs() > ROUNDED;
        let mut doubts = Vec::new();
        if let Some(header) = drawing
            .units
            .and_then(Units::from_header)
            .filter(|&header| header != self.units)
        {
            doubts.push(
                format!("the header gives the units as {header:?}, but {:?} were used; --units overrides", self.units)
                    .to_lowercase(),
            );
        }
        if let Some(note) = drawing
            .texts
            .iter()
            .find(|text| scale_in(&text.words.to_uppercase()).is_some_and(differs))
        {
            doubts.push(format!(
                "the note {:?} does not agree with the scale that was used; --scale overrides",
                note.words
            ));
        }
        let mut others = outside(drawing, enlarged)
            .filter_map(|dimension| Some((dimension.shown?, dimension.measured)))
            .filter(|(shown, measured)| differs(measured / shown));
        if let Some((shown, measured)) = others.next() {
            let (drawn, count) = (measured / self.scale, others.count() + 1);
            doubts.push(format!("a dimension says {shown:.3} where {drawn:.3} is drawn ({count} disagree in all); the solid follows the lines"));
        }
        doubts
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

/// The ratio that most dimensions agree on.
fn scale_of<'a>(dimensions: impl Iterator<Item = &'a Dimension>) -> Option<f64> {
    let mut ratios: Vec<f64> = dimensions
        .filter_map(|dimension| Some(dimension.measured / dimension.shown?))
        .collect();
    ratios.sort_by(f64::total_cmp);
    let middle = *ratios.get(ratios.len() / 2)?;
    let agrees = |ratio: &f64| (ratio / middle - 1.0).abs() < ROUNDED;
    let standard = usual_scales().find(agrees);
    (ratios.iter().filter(|ratio| agrees(ratio)).count() * 2 > ratios.len())
        .then(|| standard.unwrap_or(middle))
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
