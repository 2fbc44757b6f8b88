//! Finds which figures are the views, and how they stand to each other.

mod border;
pub mod detail;
mod family;
pub mod figures;
mod flat_pattern;
mod folding;
mod joined;
mod named;
mod partial;
mod placed;
mod planes;
mod reading;
pub mod rings;
pub mod slant;
mod strays;

pub use placed::{Apart, MATCHING, MOST_VIEWS, Placed};
pub use reading::Layout;

use super::annotation::projection;
use super::notes::{Notes, is_detail_title};
use super::sections::{apart, revolved};

use crate::evidence::{Purpose, Topic};
use crate::interpret::drawing::{Role, Stroke};
use crate::interpret::{Hints, ReadingError};
use crate::limits::TimedOut;
use figures::Figure;
use folding::{Family, Member};
use joined::{Joined, joined_by_a_section};

/// Only this many of the largest figures can be views.
const MOST_FIGURES: usize = 60;
/// A figure that is left over is a symbol if it has no title and the views are this many times its
/// size.
const SYMBOL: f64 = 8.0;

/// The ways in which the sheet's figures may be views, the likeliest first. There is at least one.
pub fn layouts<'a>(notes: &'a Notes<'a>, hints: &Hints) -> Result<Vec<Layout<'a>>, ReadingError> {
    let mut edges: Vec<&Stroke> = notes
        .strokes
        .iter()
        .copied()
        .filter(|stroke| stroke.role <= Role::Hidden)
        .collect();
    let mut blank = Layout::default();
    let mut figures = named::take_out(&mut edges, hints)?;
    figures.extend(blank.unframed_figures(&edges, notes, hints.thickness.is_some())?);
    figures::describe(&mut figures, notes);
    let unhatched = figures::titles_without_hatching(&figures, notes);

    if !hints.views.is_empty() {
        blank.take_named(&mut figures, hints);
        blank.findings.extend(unhatched);
        return blank.completed(figures, notes, hints);
    }

    blank.set_flat_patterns_aside(&mut figures, notes)?;
    let mut partials = Vec::new();
    let families = families(&mut figures, &mut partials, notes)?;
    blank.findings.extend(unhatched);
    let mut layouts = Vec::new();
    for family in families {
        let mut layout = blank.clone();
        let rest = layout.take_family(&figures, family);
        let with_partials = |rest: Vec<Figure<'a>>| [rest, partials.clone()].concat();
        match rest.and_then(|rest| layout.completed(with_partials(rest), notes, hints)) {
            Ok(completed) => {
                let stated = hints
                    .projection
                    .or_else(|| projection::stated(notes.drawing));
                for layout in completed {
                    for angle in stated.map_or_else(|| layout.rival_angles(), |angle| vec![angle]) {
                        layouts.extend(layout.folded_by_arrows(angle));
                    }
                    layouts.push(layout);
                }
            }
            Err(error) if layouts.is_empty() => return Err(error),
            Err(_) => {}
        }
    }
    Ok(layouts)
}

/// The likeliest families. Partial views that would spoil them are moved to `partials` first.
fn families<'a>(
    figures: &mut Vec<Figure<'a>>,
    partials: &mut Vec<Figure<'a>>,
    notes: &Notes,
) -> Result<Vec<Family>, ReadingError> {
    loop {
        let mut families = family::families(figures, notes);
        let best = families
            .first()
            .ok_or_else(|| ReadingError::NoViews("it has no visible or hidden lines".into()))?;
        let views = placed(figures, best);
        let Some(partial) = views.iter().position(|view| is_partial(view, &views)) else {
            if let Some(wider) = strays::with_strays(figures, best, notes) {
                families.insert(0, wider);
            }
            return Ok(families);
        };
        partials.push(figures.remove(best[partial].figure));
    }
}

/// Each figure of a family in its frame.
fn placed<'a>(figures: &[Figure<'a>], family: &Family) -> Vec<Placed<'a>> {
    family
        .iter()
        .map(|&Member { figure, frame }| Placed::new(figures[figure].clone(), frame))
        .collect()
}

pub fn misplaced(why: String) -> ReadingError {
    ReadingError::NoViews(format!("{why}; --view NAME=BOX says where each view is"))
}

pub fn unplaced(section: &Figure, why: &str) -> ReadingError {
    ReadingError::NoViews(format!(
        "{}, are a section that cannot be placed: {why}",
        section.in_words()
    ))
}

impl<'a> Layout<'a> {
    /// The figures that `strokes` make, the largest first. A bare frame around them is set aside.
    fn unframed_figures(
        &mut self,
        strokes: &[&'a Stroke],
        notes: &Notes,
        is_plate: bool,
    ) -> Result<Vec<Figure<'a>>, TimedOut> {
        let deadline = notes.deadline;
        let mut figures = figures::by_overlap(strokes, deadline)?;
        while let Some(framed) = border::inside_a_frame(&figures, notes, is_plate, deadline)? {
            self.findings.extend(framed.findings);
            self.set_aside.push((framed.frame, Purpose::Frame));
            figures = figures::by_overlap(&framed.strokes, deadline)?;
        }
        figures.truncate(MOST_FIGURES);
        Ok(figures)
    }

    fn take_named(&mut self, figures: &mut Vec<Figure<'a>>, hints: &Hints) {
        self.projection = Some(named::place(figures, hints, &mut self.views));
        figures.retain(|figure| !figure.hatched.is_empty());
        let unlettered = figures.extract_if(.., |figure| figure.letter().is_none());
        self.findings = unlettered
            .map(|figure| {
                figure.finding(
                    Topic::UnusedFigure,
                    "are hatched but in no view's box, and were not used",
                )
            })
            .collect();
    }

    /// Makes views of a family, and returns the other figures.
    fn take_family(
        &mut self,
        figures: &[Figure<'a>],
        mut family: Family,
    ) -> Result<Vec<Figure<'a>>, ReadingError> {
        self.views = placed(figures, &family);
        if let Some(Joined {
            family: joined,
            middle,
        }) = joined_by_a_section(figures, &family)
        {
            self.views = placed(figures, &joined);
            self.views[0].middle = middle;
            self.views[0].is_short = true;
            family = joined;
        }
        if family.len() > MOST_VIEWS {
            return Err(misplaced(
                "more figures stand in line than a part has views".into(),
            ));
        }

        let is_in_line = |view: &Placed| {
            self.views
                .iter()
                .any(|other| folding::are_in_line(&view.figure.bounds, &other.figure.bounds))
        };
        let strays = self
            .views
            .iter()
            .skip(1)
            .filter(|view| !self.views[0].is_short && !is_in_line(view));
        let verdict = "stand out of line, and were taken for a view because they fit the others";
        self.findings.extend(
            strays
                .map(|view| view.figure.finding(Topic::Alignment, verdict))
                .collect::<Vec<_>>(),
        );

        let others = figures
            .iter()
            .enumerate()
            .filter(|(i, _)| !folding::includes(&family, *i));
        Ok(others.map(|(_, figure)| figure.clone()).collect())
    }

    /// The layout with the other `figures` accounted for: with those that are partial views, if
    /// any are, and then without them.
    fn completed(
        mut self,
        mut figures: Vec<Figure<'a>>,
        notes: &'a Notes<'a>,
        hints: &Hints,
    ) -> Result<Vec<Self>, ReadingError> {
        self.mark_planes(&mut figures, notes, hints);

        let mut partials = Vec::new();
        let mut breaks = Vec::new();
        let mut rest = Vec::new();
        for figure in &figures {
            notes.deadline.check()?;
            let may_be_partial = hints.views.is_empty()
                && !figure.title.is_some_and(is_detail_title)
                && !figure.is_pictorial()
                && !self.is_symbol(figure);
            let reach = notes.drawing.reach();
            match may_be_partial.then(|| partial::place(figure, &self.views, reach)) {
                Some(Some((view, own_breaks))) => {
                    partials.push(view);
                    breaks.extend(own_breaks);
                }
                _ => rest.push(figure.clone()),
            }
        }

        let mut layouts = Vec::new();
        if !partials.is_empty() {
            let mut wider = self.clone().with_leftovers(rest, notes, hints)?;
            wider.views.extend(partials);
            wider.set_aside.push((breaks, Purpose::BreakLine));
            layouts.extend((wider.views.len() <= MOST_VIEWS).then_some(wider));
        }
        layouts.push(self.with_leftovers(figures, notes, hints)?);
        Ok(layouts)
    }

    /// Places the sections among the `figures`, and accounts for the rest.
    fn with_leftovers(
        mut self,
        figures: Vec<Figure<'a>>,
        notes: &'a Notes<'a>,
        hints: &Hints,
    ) -> Result<Self, ReadingError> {
        let in_line = self.views.len();
        for figure in figures {
            let taken = self.take_leftover(figure, in_line, notes, hints);
            notes.deadline.check()?;
            taken?;
        }
        for host in 0..in_line {
            let sections = revolved::take_out(host, &mut self.views[..in_line], notes);
            self.views.extend(sections);
        }
        Ok(self)
    }

    /// Whether it is much smaller than the views that stand in line.
    fn dwarfs(&self, figure: &Figure) -> bool {
        let in_line = self.views.iter().filter(|view| view.apart.is_none());
        let sizes: Vec<f64> = in_line.map(|view| view.figure.bounds.diagonal()).collect();
        figure.bounds.diagonal() * SYMBOL < sizes.iter().sum::<f64>() / sizes.len() as f64
    }

    fn is_symbol(&self, figure: &Figure) -> bool {
        figure.title.is_none() && self.dwarfs(figure)
    }

    /// Holds a detail against its view.
    fn take_detail(&mut self, figure: Figure<'a>, notes: &Notes, hints: &Hints) {
        match detail::overlay(&figure, &self.views, notes.drawing, hints) {
            Some(overlay) if overlay.differs => self.overlays.push(overlay),
            Some(_) => {
                let verdict = "are a detail that agrees with its view";
                self.findings
                    .push(figure.finding(Topic::Illustration, verdict));
            }
            None => {
                let verdict = "are a detail whose place was not found, and were not used";
                self.findings
                    .push(figure.finding(Topic::UnusedFigure, verdict));
            }
        }
        self.other_figures.push(figure.bounds);
        self.set_aside.push((figure.strokes, Purpose::Illustration));
    }

    /// The letter of a section among the views whose plane runs over `figure`, which is then a view
    /// too.
    fn letter_marked_in(&self, figure: &Figure, notes: &Notes) -> Option<&'a str> {
        let is_marked = |letter: &&str| {
            notes.traces.iter().any(|trace| {
                trace.letter.as_deref() == Some(letter) && trace.crosses(&figure.bounds)
            })
        };
        self.views
            .iter()
            .filter_map(|view| view.figure.letter())
            .find(is_marked)
    }

    /// A figure that is not one of the first `in_line` views is a section, or is named in a
    /// warning, or is a symbol.
    fn take_leftover(
        &mut self,
        figure: Figure<'a>,
        in_line: usize,
        notes: &Notes,
        hints: &Hints,
    ) -> Result<(), ReadingError> {
        let views = &self.views[..in_line];
        let is_detail = figure.title.is_some_and(is_detail_title);
        let (topic, what) = match figure.letter().is_none() {
            true if figure.is_pictorial() && !is_detail && !self.dwarfs(&figure) => {
                if figure.hatched.is_empty() {
                    self.pictorials.push(figure.as_pictorial());
                }
                (Topic::Illustration, "a pictorial view")
            }
            _ if is_detail => {
                self.take_detail(figure, notes, hints);
                return Ok(());
            }
            _ if figure.letter().is_some()
                || figure.hatched.iter().any(|hatched| !hatched.is_solid) =>
            {
                let section = apart::place(&figure, views, notes, hints)
                    .map_err(|why| unplaced(&figure, &why))?;
                self.views.push(section);
                return Ok(());
            }
            _ if let Some(letter) = self.letter_marked_in(&figure, notes) => {
                return Err(misplaced(format!(
                    "{}, mark the plane of {letter}-{letter} but are not in line with it",
                    figure.in_words()
                )));
            }
            _ if self.is_symbol(&figure) => {
                self.set_aside.push((figure.strokes, Purpose::Symbol));
                return Ok(());
            }
            // With one view found, what is left over is likelier a view out of place than a
            // picture.
            _ if in_line == 1 && !self.dwarfs(&figure) => {
                return Err(misplaced(format!(
                    "{}, do not line up with any other view",
                    figure.in_words()
                )));
            }
            _ => {
                // Like a pictorial view, it may choose among the solids that fit the others.
                if figure.is_slanted() && figure.strokes.iter().any(|own| own.role == Role::Visible)
                {
                    self.pictorials.push(figure.as_pictorial());
                }
                (
                    Topic::UnusedFigure,
                    "an auxiliary or partial view, or not in line with the others",
                )
            }
        };
        self.findings
            .push(figure.finding(topic, &format!("are {what}, and were not used")));
        self.other_figures.push(figure.bounds);
        if topic == Topic::Illustration {
            self.set_aside.push((figure.strokes, Purpose::Illustration));
        }
        Ok(())
    }
}

/// Whether a view disagrees with a closed one about the part's size, and has lines that stop short.
fn is_partial(view: &Placed, all: &[Placed]) -> bool {
    let contradicts = |other: &Placed| {
        let size = view
            .figure
            .bounds
            .diagonal()
            .max(other.figure.bounds.diagonal());
        folding::disagreement(view.extents(), other.extents()) > 2.0 * MATCHING * size
            && other.figure.free_ends().is_empty()
    };
    view.figure.hatched.is_empty()
        && all.iter().any(contradicts)
        && view.figure.free_ends().len() > 1
}
