//! Gives each hole, window and pocket its depth: the callout's, the caller's or the usual one.

use super::end_on::Hole;
use super::loops::Loop;
use super::wording;
use crate::evidence::{Assumption, Bottom, Opening, Outline, Recess, Views};
use crate::geometry::V2;
use crate::interpret::{Hints, ReadingError};

/// A second circle no wider than this, as a multiple of the hole, is a chamfer. A wider one is a
/// counterbore.
const WIDEST_CHAMFER: f64 = 1.45;

/// Settles the depths that no callout gives, and names each guess.
pub struct Guesser<'a> {
    views: &'a Views,
    hints: &'a Hints,
    asked: usize,
}

impl<'a> Guesser<'a> {
    pub fn new(views: &'a Views, hints: &'a Hints) -> Self {
        Self {
            views,
            hints,
            asked: 0,
        }
    }

    pub fn holes(&mut self, alike: &[&Hole], all: &[Hole]) -> Result<Vec<Opening>, ReadingError> {
        let first = alike[0];
        let view = &self.views.views[first.view];
        let unsaid = first.radii.iter().map(|radius| wording::Bore {
            diameter: 2.0 * radius,
            bottom: None,
            is_behind: false,
        });
        let bores = first
            .said
            .as_ref()
            .map_or_else(|| unsaid.collect(), |said| said.bores.clone());
        let is_tapped = first.said.as_ref().is_some_and(|said| said.is_tapped);
        let thickness = self.views.bounds.size().dot(&view.frame.eye()).abs();

        let mut bottoms = Vec::new();
        let mut assumptions = Vec::new();
        for (place, bore) in bores.iter().enumerate() {
            let usual = match place {
                // Threads are cut in one wall, and so is a hole that a view from behind does not
                // show.
                0 if is_tapped || !self.comes_out(first, all) => Bottom::Wall,
                0 => Bottom::Through,
                _ if bore.diameter < WIDEST_CHAMFER * bores[place - 1].diameter => {
                    Bottom::Cone(90.0)
                }
                // The head of a screw is about as high as its shank is wide.
                _ => Bottom::Flat(bores[0].diameter.min(thickness / 2.0) / place as f64),
            };
            bottoms.push(match bore.bottom {
                Some(Bottom::Wall) if usual == Bottom::Through => usual,
                Some(said) => said,
                None => {
                    let subject = match alike.len() {
                        1 => format!("the hole of Ø{:.3}", bore.diameter),
                        count => format!("{count} holes of Ø{:.3}", bore.diameter),
                    };
                    let guessed = self.guess(usual, &subject, first.view, first.centre)?;
                    let (bottom, assumption) = guessed;
                    assumptions.push(assumption);
                    bottom
                }
            });
        }

        // A callout that counts twice the blind holes that are drawn means those at the other end
        // too.
        let is_blind = matches!(bottoms[0], Bottom::Flat(_) | Bottom::Drilled(_));
        let is_doubled = first
            .said
            .as_ref()
            .is_some_and(|said| said.count == Some(2 * alike.len()));
        let is_at_both_ends =
            is_blind && is_doubled && self.views.along_the_axis_of(first.view).next().is_none();

        let opening = |hole: &&Hole| {
            let drawn = &hole.circles[..first.radii.len()];
            let recess = |(place, (bore, &bottom)): (usize, (&wording::Bore, &Bottom))| Recess {
                outline: Outline::Circle {
                    centre: hole.centre,
                    radius: drawn
                        .get(place)
                        .map_or(bore.diameter / 2.0, |rim| rim.radius),
                },
                bottom,
                is_behind: bore.is_behind,
            };
            let mut recesses: Vec<Recess> =
                bores.iter().zip(&bottoms).enumerate().map(recess).collect();
            if is_at_both_ends {
                recesses.extend(recesses.clone().into_iter().map(|near| Recess {
                    is_behind: !near.is_behind,
                    ..near
                }));
            }
            Opening {
                gaps: drawn
                    .iter()
                    .flat_map(|rim| rim.outline.gaps.clone())
                    .collect(),
                recesses,
                assumptions: std::mem::take(&mut assumptions),
                ..Opening::drawn(
                    hole.view,
                    drawn
                        .iter()
                        .flat_map(|rim| rim.outline.lines.clone())
                        .collect(),
                )
            }
        };
        Ok(alike.iter().map(opening).collect())
    }

    /// Whether every view from the other side has a hole on the same axis.
    fn comes_out(&self, hole: &Hole, all: &[Hole]) -> bool {
        let frame = &self.views.views[hole.view].frame;
        self.views
            .along_the_axis_of(hole.view)
            .all(|(index, view)| {
                let centre = view.frame.project(frame.lift(hole.centre));
                all.iter().any(|other| {
                    other.view == index
                        && (other.centre - centre).norm() < self.views.tolerance.on_spline()
                })
            })
    }

    /// `pockets_around` counts the pockets whose floor it is in.
    pub fn window(
        &mut self,
        view: usize,
        window: &Loop,
        pockets_around: usize,
    ) -> Result<Opening, ReadingError> {
        let own = &self.views.views[view];
        let has_floor =
            window.contents(own).next().is_some() || !self.is_seen_from_behind(view, window);
        let (noun, usual) = if has_floor {
            (
                "pocket",
                Bottom::Share(1.0 - 0.5_f64.powi(pockets_around as i32 + 1)),
            )
        } else {
            ("opening", Bottom::Through)
        };
        let size = window.bounds.size();
        let subject = format!("the {noun} of {:.3} by {:.3}", size.x, size.y);
        let (bottom, assumption) = self.guess(usual, &subject, view, window.bounds.centre())?;
        Ok(Opening {
            recesses: vec![Recess {
                outline: Outline::Window(window.profile.clone()),
                bottom,
                is_behind: false,
            }],
            assumptions: vec![assumption],
            ..Opening::drawn(view, window.lines.clone())
        })
    }

    /// Whether every view from the other side draws some of a loop too.
    fn is_seen_from_behind(&self, view: usize, window: &Loop) -> bool {
        let frame = &self.views.views[view].frame;
        self.views.along_the_axis_of(view).all(|(_, other)| {
            window.lines.iter().any(|line| {
                let at = other.frame.project(frame.lift(line.at(0.5)));
                other
                    .picture
                    .ink
                    .is_inked(at, self.views.tolerance.on_line())
            })
        })
    }

    fn guess(
        &mut self,
        usual: Bottom,
        subject: &str,
        view: usize,
        at: V2,
    ) -> Result<(Bottom, Assumption), ReadingError> {
        self.asked += 1;
        let id = format!("depth-{}", self.asked);
        let bottom = self.hints.answer(&id)?.unwrap_or(usual);
        let taken = match bottom {
            Bottom::Through => "through the part",
            Bottom::Wall => "through one wall",
            Bottom::Flat(_) | Bottom::Drilled(_) => "this many millimetres deep",
            Bottom::Share(_) => "this share of its wall deep",
            Bottom::Cone(_) => "a countersink",
        };
        let what = format!("no depth is given for {subject}: taken as {taken}");
        Ok((
            bottom,
            Assumption::new(id, bottom, Some(self.views.on_sheet(view, at)), what),
        ))
    }
}
