//! Finds which figures are the views, and how they stand to each other.

mod border;
mod family;
pub mod figures;
mod flat_pattern;
mod folding;
mod joined;
mod named;
mod placed;
pub mod slant;
mod strays;

pub use placed::{Apart, MATCHING, MOST_VIEWS, Placed};

use super::annotation::projection;
use super::notes::{Notes, is_detail_title};
use super::sections::trace::Trace;
use super::sections::{apart, revolved};

use crate::evidence::{Finding, Pictorial, Projection, Purpose, Topic};
use crate::geometry::Box2;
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

#[derive(Clone, Default)]
pub struct Layout<'a> {
    /// Folded as in third-angle projection: the front view first, and those that stand apart last.
    pub views: Vec<Placed<'a>>,
    /// The projection angle, where the sheet or the caller leaves no choice.
    pub projection: Option<Projection>,
    pub findings: Vec<Finding>,
    /// Strokes that looked like edges, and what they are instead.
    pub set_aside: Vec<(Vec<&'a Stroke>, Purpose)>,
    /// The boxes of details and other large figures that are no views. Their dimensions may be at
    /// another scale.
    pub other_figures: Vec<Box2>,
    pub pictorials: Vec<Pictorial>,
}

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
        return Ok(vec![blank.completed(figures, notes, hints)?]);
    }

    blank.set_flat_patterns_aside(&mut figures, notes)?;
    let families = blank.families(&mut figures, notes)?;
    blank.findings.extend(unhatched);
    let mut layouts = Vec::new();
    for family in families {
        let mut layout = blank.clone();
        let rest = layout.take_family(&figures, family);
        match rest.and_then(|rest| layout.completed(rest, notes, hints)) {
            Ok(layout) => {
                let stated = hints
                    .projection
                    .or_else(|| projection::stated(notes.drawing));
                layouts.extend(stated.and_then(|angle| layout.folded_by_arrows(angle)));
                layouts.push(layout);
            }
            Err(error) if layouts.is_empty() => return Err(error),
            Err(_) => {}
        }
    }
    Ok(layouts)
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

    /// The likeliest families. Partial views are taken out of `figures` first.
    fn families(
        &mut self,
        figures: &mut Vec<Figure<'a>>,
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
            self.findings.push(
                figures
                    .remove(best[partial].figure)
                    .finding(Topic::UnusedFigure, "are a partial view, and were not used"),
            );
        }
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

    /// Places the sections among the other `figures`, and accounts for the rest.
    fn completed(
        mut self,
        mut figures: Vec<Figure<'a>>,
        notes: &'a Notes<'a>,
        hints: &Hints,
    ) -> Result<Self, ReadingError> {
        self.mark_planes(&mut figures, notes, hints);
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

    /// Finds the mark of each section that stands in line. One that is only in line by chance goes
    /// back among the `figures`.
    fn mark_planes(&mut self, figures: &mut Vec<Figure<'a>>, notes: &Notes, hints: &Hints) {
        let is_marked = |view: &Placed| {
            notes.traces.iter().any(|trace| {
                trace.letter.is_some() && trace.letter.as_deref() == view.figure.letter()
            })
        };
        for own in (1..self.views.len())
            .rev()
            .filter(|_| hints.views.is_empty())
        {
            if is_marked(&self.views[own]) && self.mark_of(own, notes).is_none() {
                figures.push(self.views.remove(own).figure);
            }
        }
        for own in 0..self.views.len() {
            self.views[own].marked = self.mark_of(own, notes);
        }
        // With no third view, the arrows alone say from which side the section is seen.
        if self.views.len() == 2 && self.projection.or(hints.projection).is_none() {
            self.projection = self
                .views
                .iter()
                .find_map(|view| self.angle_by_arrows(view));
        }
    }

    /// The projection angle in which a section stands on the side that its arrows call for.
    fn angle_by_arrows(&self, view: &Placed) -> Option<Projection> {
        let (host, trace) = view.marked.as_ref()?;
        let ahead = self.views[*host]
            .frame
            .raise(trace.arrow?)
            .dot(&view.frame.eye());
        (ahead != 0.0).then_some(if ahead < 0.0 {
            Projection::Third
        } else {
            Projection::First
        })
    }

    /// The same views in `angle`, if some section stands on the other side than its arrows call
    /// for.
    fn folded_by_arrows(&self, angle: Projection) -> Option<Self> {
        let mut refolded = self.clone();
        for (view, old) in refolded.views.iter_mut().zip(&self.views) {
            let is_misplaced =
                old.apart.is_none() && self.angle_by_arrows(old).is_some_and(|own| own != angle);
            if is_misplaced && let Some((host, _)) = &old.marked {
                match view.frame.flatten(self.views[*host].frame.eye()).iamax() {
                    0 => view.frame.right *= -1.0,
                    _ => view.frame.up *= -1.0,
                }
                refolded.projection = Some(angle);
            }
        }
        (self.projection.is_none() && refolded.projection.is_some()).then_some(refolded)
    }

    fn mark_of(&self, own: usize, notes: &Notes) -> Option<(usize, Trace)> {
        let view = &self.views[own];
        let eye = self.views[own].frame.eye();
        let hosts = self.views.iter().enumerate().filter(|(_, host)| {
            !view.figure.hatched.is_empty() && host.frame.eye().dot(&eye) == 0.0
        });
        let marks = hosts.flat_map(|(i, host)| {
            let facing = move |trace: &&Trace| {
                trace
                    .legs()
                    .any(|[a, b]| host.frame.raise((b - a).normalize()).dot(&eye).abs() < 0.9)
            };
            notes
                .traces_across(host.figure.bounds, view.figure.letter())
                .filter(facing)
                .map(move |trace| (i, trace))
        });
        marks
            .max_by_key(|(_, trace)| (trace.arrow.is_some(), trace.points.len()))
            .map(|(host, trace)| (host, trace.clone()))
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
        let usual = views
            .iter()
            .map(|view| view.figure.bounds.diagonal())
            .sum::<f64>()
            / in_line as f64;
        let is_detail = figure.title.is_some_and(is_detail_title);
        let (topic, what) = match figure.letter().is_none() {
            true if figure.is_pictorial() && figure.bounds.diagonal() * SYMBOL > usual => {
                let visible = figure
                    .strokes
                    .iter()
                    .filter(|stroke| stroke.role == Role::Visible);
                if figure.hatched.is_empty() {
                    self.pictorials.push(Pictorial {
                        lines: visible.map(|stroke| stroke.shape.clone()).collect(),
                    });
                }
                (Topic::Illustration, "a pictorial view")
            }
            _ if is_detail => (Topic::Illustration, "a detail"),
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
            _ if figure.title.is_none() && figure.bounds.diagonal() * SYMBOL < usual => {
                self.set_aside.push((figure.strokes, Purpose::Symbol));
                return Ok(());
            }
            // With one view found, what is left over is likelier a view out of place than a
            // picture.
            _ if in_line == 1 && figure.bounds.diagonal() * SYMBOL > usual => {
                return Err(misplaced(format!(
                    "{}, do not line up with any other view",
                    figure.in_words()
                )));
            }
            _ => (
                Topic::UnusedFigure,
                "an auxiliary or partial view, or not in line with the others",
            ),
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
            && other.figure.free_ends() == 0
    };
    view.figure.hatched.is_empty() && all.iter().any(contradicts) && view.figure.free_ends() > 2
}
