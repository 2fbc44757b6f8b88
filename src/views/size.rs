//! The units and the scale of a drawing.

use crate::Options;
use crate::drawing::Drawing;

/// Typed dimensions are rounded, by up to this share.
const ROUNDED: f64 = 0.01;

/// The unit that a drawing's numbers are in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Units {
    Millimetres,
    Centimetres,
    Metres,
    Inches,
    Feet,
}

impl Units {
    fn millimetres(self) -> f64 {
        match self {
            Self::Millimetres => 1.0,
            Self::Centimetres => 10.0,
            Self::Metres => 1000.0,
            Self::Inches => 25.4,
            Self::Feet => 304.8,
        }
    }

    fn from_header(code: i64) -> Option<Self> {
        [(1, Self::Inches), (2, Self::Feet), (4, Self::Millimetres), (5, Self::Centimetres), (6, Self::Metres)]
            .into_iter()
            .find_map(|(known, units)| (known == code).then_some(units))
    }

    fn from_note(words: &str) -> Option<Self> {
        let words: Vec<&str> =
            words.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        let about_units = words.iter().any(|word| matches!(*word, "UNIT" | "UNITS" | "DIMENSIONS"));
        match *words.last().filter(|_| about_units)? {
            "MM" | "MILLIMETERS" | "MILLIMETRES" => Some(Self::Millimetres),
            "INCH" | "INCHES" | "IN" => Some(Self::Inches),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Size {
    pub units: Units,
    /// Length on the sheet over length of the part.
    pub scale: f64,
    /// What the two rest on, in words.
    pub basis: String,
}

impl Size {
    pub fn of(drawing: &Drawing, options: &Options) -> Self {
        let notes: Vec<String> = drawing.texts.iter().map(|text| text.words.to_uppercase()).collect();
        let (units, units_basis) = (options.units.map(|units| (units, "as given")))
            .or_else(|| Some((notes.iter().find_map(|note| Units::from_note(note))?, "from a note")))
            .or_else(|| Some((Units::from_header(drawing.units?)?, "from the header")))
            .unwrap_or((Units::Millimetres, "assumed"));
        let (scale, scale_basis) = (options.scale.map(|scale| (scale, "as given")))
            .or_else(|| Some((scale_of_dimensions(drawing)?, "from the dimensions")))
            .or_else(|| Some((notes.iter().find_map(|note| scale_in(note))?, "from a note")))
            .unwrap_or((1.0, "assumed"));
        Self { units, scale, basis: format!("units {units_basis}, scale {scale_basis}") }
    }

    /// Where the drawing says otherwise than what was chosen, in words.
    pub fn doubts(&self, drawing: &Drawing) -> Vec<String> {
        let differs = |scale: f64| (scale / self.scale - 1.0).abs() > ROUNDED;
        let mut doubts = Vec::new();
        if let Some(header) = drawing.units.and_then(Units::from_header).filter(|&header| header != self.units) {
            doubts.push(
                format!("the header gives the units as {header:?}, but {:?} were used; --units overrides", self.units)
                    .to_lowercase(),
            );
        }
        if let Some(note) = drawing.texts.iter().find(|text| scale_in(&text.words.to_uppercase()).is_some_and(differs))
        {
            doubts.push(format!(
                "the note {:?} does not agree with the scale that was used; --scale overrides",
                note.words
            ));
        }
        let mut others = drawing
            .dimensions
            .iter()
            .filter_map(|dimension| Some((dimension.shown?, dimension.measured)))
            .filter(|(shown, measured)| differs(measured / shown));
        if let Some((shown, measured)) = others.next() {
            let (drawn, count) = (measured / self.scale, others.count() + 1);
            doubts.push(format!("a dimension says {shown:.3} where {drawn:.3} is drawn ({count} disagree in all); the solid follows the lines"));
        }
        doubts
    }

    pub fn millimetres_a_unit(&self) -> f64 {
        self.units.millimetres() / self.scale
    }
}

/// The ratio that most dimensions agree on.
fn scale_of_dimensions(drawing: &Drawing) -> Option<f64> {
    let mut ratios: Vec<f64> =
        drawing.dimensions.iter().filter_map(|dimension| Some(dimension.measured / dimension.shown?)).collect();
    ratios.sort_by(f64::total_cmp);
    let middle = *ratios.get(ratios.len() / 2)?;
    let agrees = |ratio: &f64| (ratio / middle - 1.0).abs() < ROUNDED;
    let standard =
        [1.0, 2.0, 2.5, 4.0, 5.0, 10.0, 20.0, 50.0, 100.0].into_iter().flat_map(|step| [step, 1.0 / step]).find(agrees);
    (ratios.iter().filter(|ratio| agrees(ratio)).count() * 2 > ratios.len()).then(|| standard.unwrap_or(middle))
}

/// The scale in a note such as "SCALE 1:2".
fn scale_in(note: &str) -> Option<f64> {
    let labels = ["SCALE", "MASSSTAB", "ESCALA", "ÉCHELLE", "МАСШТАБ", "比例"];
    let rest = labels.iter().find_map(|label| note.trim().strip_prefix(label))?;
    let (sheet, part) = rest.trim_start_matches([' ', ':', '=']).split_once(':')?;
    let [sheet, part] = [sheet, part].map(|number| number.trim().replace(',', ".").parse::<f64>().ok());
    Some(sheet? / part?).filter(|scale| scale.is_normal() && *scale > 0.0)
}
