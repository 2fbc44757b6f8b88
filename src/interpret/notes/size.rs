//! The units and the scale of a drawing. Dimensions outrank notes, and notes outrank the header.

use super::numbers::unit_in;
use super::ratio::{ROUNDED, Ratio, ratio_of};
use super::stated;
use crate::evidence::{Assumption, Finding, Purpose, SheetPoint, Size, Topic, Units};
use crate::geometry::Box2;
use crate::interpret::Hints;
use crate::interpret::drawing::Drawing;
use crate::interpret::layout::figures::Figure;
use crate::sheet::{Dimension, Medium};

/// What the units or the scale rest on.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    Given,
    Dimensions,
    Viewport,
    Note,
    Header,
    Nothing,
}

impl Basis {
    fn in_words(self) -> &'static str {
        match self {
            Self::Given => "as given",
            Self::Dimensions => "from the dimensions",
            Self::Viewport => "from the viewport",
            Self::Note => "from a note",
            Self::Header => "from the header",
            Self::Nothing => "assumed",
        }
    }
}

/// All that a sheet says of its size.
struct Clues<'a> {
    drawing: &'a Drawing,
    ratio: Option<Ratio>,
    /// What most dimensions write after their numbers.
    written: Option<Units>,
    noted: Option<Units>,
    header: Option<Units>,
}

impl<'a> Clues<'a> {
    fn of(drawing: &'a Drawing, enlarged: &[Box2]) -> Self {
        let written: Vec<Option<Units>> = outside(drawing, enlarged)
            .map(|dimension| unit_in(&dimension.words))
            .collect();
        let is_usual = |units: &Units| {
            2 * written.iter().filter(|own| **own == Some(*units)).count() > written.len()
        };
        Self {
            drawing,
            ratio: ratio_of(outside(drawing, enlarged), drawing.grain),
            written: written.iter().flatten().copied().take(2).find(is_usual),
            noted: stated::units(&drawing.texts),
            header: header_units(drawing),
        }
    }

    /// The unit of the coordinates, if the file says.
    fn stored(&self) -> Option<Units> {
        if self.drawing.medium == Medium::Plot {
            Some(Units::Millimetres)
        } else {
            self.header
        }
    }

    /// Whether the dimensions give a usual scale if the coordinates and the numbers are in these
    /// units.
    fn fit(&self, coordinates: Units, numbers: Units) -> bool {
        self.ratio.is_some_and(|ratio| {
            ratio
                .usual_scale(coordinates.millimetres() / numbers.millimetres())
                .is_some()
        })
    }

    /// The unit of the numbers.
    fn units(&self) -> (Units, Basis) {
        if let Some(written) = self.written {
            return (written, Basis::Dimensions);
        }
        let (named, basis) = match (self.noted, self.header) {
            (Some(noted), _) => (noted, Basis::Note),
            (None, Some(header)) => (header, Basis::Header),
            (None, None) => (Units::Millimetres, Basis::Nothing),
        };
        let is_plot = self.drawing.medium == Medium::Plot;
        if !is_plot && self.fit(named, named) {
            return (named, basis);
        }

        // A factor of 25.4 converts units. It is no scale.
        let candidates = [named, Units::Millimetres, Units::Inches];
        let fitting = candidates.into_iter().find(|&numbers| match self.stored() {
            Some(stored) => self.fit(stored, numbers),
            None => self.fit(other_system(numbers), numbers),
        });
        fitting.map_or((named, basis), |numbers| (numbers, Basis::Dimensions))
    }

    /// The unit of the coordinates, given that of the numbers.
    fn coordinates(&self, numbers: Units) -> Units {
        if self.drawing.medium == Medium::Plot {
            return Units::Millimetres;
        }
        let candidates = [numbers]
            .into_iter()
            .chain(self.header)
            .chain([other_system(numbers)]);
        candidates
            .into_iter()
            .find(|&coordinates| self.fit(coordinates, numbers))
            .unwrap_or(numbers)
    }

    /// The scale of the model that the note gives. A viewport that prints at the note's scale
    /// leaves it full size.
    fn noted_scale(&self) -> Option<(f64, Basis)> {
        let (noted, _) = stated::scale(&self.drawing.texts)?;
        let is_printed_at = |scale: f64, viewport: f64| {
            let inch = Units::Inches.millimetres();
            [1.0, inch, 1.0 / inch]
                .iter()
                .any(|paper| (viewport * paper / scale - 1.0).abs() < ROUNDED)
        };
        Some(match self.drawing.viewport_scale {
            Some(viewport) if is_printed_at(noted, viewport) => (1.0, Basis::Viewport),
            Some(viewport) if !is_printed_at(1.0, viewport) => (1.0, Basis::Nothing),
            _ => (noted, Basis::Note),
        })
    }

    /// Where the sheet gives a reason to doubt `scale`.
    fn doubts(&self, scale: f64, basis: Basis) -> bool {
        let noted = self.noted_scale();
        match basis {
            Basis::Given | Basis::Viewport | Basis::Header => false,
            Basis::Dimensions => {
                noted.is_some_and(|(noted, basis)| basis == Basis::Note && differ(noted, scale))
            }
            // A frame may have been scaled to fit a full-size model.
            Basis::Note => scale != 1.0,
            Basis::Nothing => {
                let is_framed = self
                    .drawing
                    .strokes
                    .iter()
                    .any(|stroke| stroke.purpose == Purpose::Frame);
                let has_ratio = self
                    .drawing
                    .texts
                    .iter()
                    .any(|text| stated::ratio_in(&text.words).is_some());
                is_framed
                    || has_ratio
                    || self.drawing.medium == Medium::Plot
                    || self
                        .drawing
                        .dimensions
                        .iter()
                        .any(|dimension| dimension.shown.is_some())
            }
        }
    }
}

impl Size {
    /// The dimensions of the figures in `enlarged` have no say.
    pub fn of(drawing: &Drawing, enlarged: &[Box2], hints: &Hints) -> Self {
        let clues = Clues::of(drawing, enlarged);
        let (units, units_basis) = hints
            .units
            .map_or_else(|| clues.units(), |given| (given, Basis::Given));
        let coordinates = clues.coordinates(units);
        let paper = coordinates.millimetres();
        let (scale, scale_basis) = match (hints.scale, clues.ratio) {
            (Some(given), _) => (given, Basis::Given),
            (None, Some(ratio)) => (ratio.scale(paper / units.millimetres()), Basis::Dimensions),
            (None, None) => clues.noted_scale().unwrap_or((1.0, Basis::Nothing)),
        };

        let mut assumptions = Vec::new();
        let is_contradicted = clues.header.is_some_and(|header| header != coordinates)
            || clues.noted.is_some_and(|noted| noted != units);
        let is_unsupported =
            units_basis == Basis::Nothing || (units_basis == Basis::Note && clues.header.is_none());
        if units_basis != Basis::Given && (is_contradicted || is_unsupported) {
            let why = if is_contradicted {
                "the sheet disagrees with itself about its units"
            } else {
                "the header gives no units"
            };
            let what = format!("{why}: taken as {units:?}").to_lowercase();
            assumptions.push(Assumption::new("units", units.symbol(), None, what));
        }
        if clues.doubts(scale, scale_basis) {
            let at = stated::scale(&drawing.texts).map(|(_, note)| note.at);
            let value = if scale < 1.0 {
                format!("1:{}", 1.0 / scale)
            } else {
                format!("{scale}:1")
            };
            let what = format!(
                "the scale is {}, and nothing confirms it",
                scale_basis.in_words()
            );
            assumptions.push(Assumption::new("scale", value, at.map(SheetPoint), what));
        }

        Self {
            units,
            scale,
            millimetres_a_unit: paper / scale,
            basis: format!(
                "units {}, scale {}",
                units_basis.in_words(),
                scale_basis.in_words()
            ),
            assumptions,
        }
    }

    /// How much larger than the rest of the sheet a figure is drawn, by its dimensions or its
    /// title.
    pub fn enlargement_of(figure: &Figure, drawing: &Drawing, hints: &Hints) -> f64 {
        let sheet = Self::of(drawing, &[figure.bounds], hints);
        let on_figure = drawing
            .dimensions
            .iter()
            .filter(|dimension| is_on(dimension, &figure.bounds));
        let paper = sheet.millimetres_a_unit * sheet.scale;
        let measured = ratio_of(on_figure, drawing.grain)
            .map(|ratio| ratio.scale(paper / sheet.units.millimetres()));
        let own = measured.or_else(|| stated::ratio_in(&figure.title?.words));
        own.map_or(1.0, |own| own / sheet.scale)
    }

    /// Where the drawing says otherwise than what was chosen.
    pub fn doubts(&self, drawing: &Drawing, enlarged: &[Box2]) -> Vec<Finding> {
        let clues = Clues::of(drawing, enlarged);
        let mut doubts = Vec::new();
        if let Some(header) = clues
            .header
            .filter(|header| differ(header.millimetres(), self.millimetres_a_unit * self.scale))
        {
            let words = format!(
                "the header gives the units as {header:?}, but {:?} were used; --units overrides",
                self.units
            );
            doubts.push(Finding::new(Topic::Units, words.to_lowercase()));
        }
        if let Some((_, note)) = stated::scale(&drawing.texts)
            && clues
                .noted_scale()
                .is_some_and(|(noted, basis)| basis == Basis::Nothing || differ(noted, self.scale))
        {
            let words = format!(
                "the note {:?} does not agree with the scale that was used; --scale overrides",
                note.words
            );
            doubts.push(Finding::at(Topic::Scale, SheetPoint(note.at), words));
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
                "a dimension says {shown:.3} where {drawn:.3} is drawn ({count} disagree in \
                 all); the solid follows the lines"
            );
            doubts.push(Finding::at(Topic::Dimension, SheetPoint(at), words));
        }
        doubts
    }
}

fn differ(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() > ROUNDED
}

fn other_system(units: Units) -> Units {
    if units == Units::Inches {
        Units::Millimetres
    } else {
        Units::Inches
    }
}

pub fn is_on(dimension: &Dimension, area: &Box2) -> bool {
    area.grown(area.diagonal() / 50.0).contains(dimension.at)
}

fn outside<'a>(drawing: &'a Drawing, areas: &'a [Box2]) -> impl Iterator<Item = &'a Dimension> {
    drawing
        .dimensions
        .iter()
        .filter(|dimension| !areas.iter().any(|area| is_on(dimension, area)))
}

/// By `$INSUNITS`. The codes from gigametres to parsecs are slips, and count as none.
fn header_units(drawing: &Drawing) -> Option<Units> {
    let Medium::Cad { units: Some(code) } = drawing.medium else {
        return None;
    };
    Some(match code {
        // Survey units differ by two parts in a million.
        1 | 22 => Units::Inches,
        2 | 21 => Units::Feet,
        3 | 24 => Units::Miles,
        4 => Units::Millimetres,
        5 => Units::Centimetres,
        6 => Units::Metres,
        7 => Units::Kilometres,
        8 => Units::Microinches,
        9 => Units::Mils,
        10 | 23 => Units::Yards,
        11 => Units::Angstroms,
        12 => Units::Nanometres,
        13 => Units::Micrometres,
        14 => Units::Decimetres,
        15 => Units::Decametres,
        16 => Units::Hectometres,
        _ => return None,
    })
}
