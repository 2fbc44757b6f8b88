//! Reads holes and windows as a machinist does, where no view draws their hidden lines.
//!
//! A callout gives the depths of its hole and of those drawn like it. A hole with no depth goes through.

mod callouts;
mod loops;
mod table;
mod wording;

use super::drawing::Drawing;
use super::{Hints, ReadingError};
use crate::evidence::{Assumption, Bottom, Opening, Outline, Recess, View, Views};
use crate::geometry::{V2, parallel, square};
use callouts::Callout;
use loops::Loop;
use wording::Said;

/// A second circle no wider than this, as a multiple of the hole, is a chamfer. A wider one is a counterbore.
const WIDEST_CHAMFER: f64 = 1.45;
/// A leader's tip is on its circle to within this share of the radius.
const TIP_REACH: f64 = 0.15;

/// Whole circles about one centre, with nothing else inside them.
struct Hole<'a> {
    view: usize,
    centre: V2,
    /// The narrowest first.
    radii: Vec<f64>,
    loops: Vec<&'a Loop>,
    /// Something in a view from the side is level with it.
    has_trace: bool,
    said: Option<Said>,
}

pub fn openings(
    views: &Views,
    drawing: &Drawing,
    hints: &Hints,
) -> Result<Vec<Opening>, ReadingError> {
    let loops: Vec<Vec<Loop>> = views
        .views
        .iter()
        .map(|view| {
            if hides_depths(view, views) {
                loops::of(view)
            } else {
                Vec::new()
            }
        })
        .collect();
    if loops.iter().all(Vec::is_empty) {
        return Ok(Vec::new());
    }

    let mut callouts = callouts::all(drawing);
    callouts.extend(table::callouts(drawing));
    let mut holes = Vec::new();
    let mut windows = Vec::new();
    for (index, loops) in loops.iter().enumerate() {
        let view = &views.views[index];
        let traceless: Vec<&Loop> = loops
            .iter()
            .filter(|one| !one.has_trace(view, &views.views))
            .collect();
        let is_in_pocket = |point: V2, own: &[&Loop]| {
            traceless.iter().any(|outer| {
                outer.profile.contains(point) && !own.iter().any(|own| std::ptr::eq(*own, *outer))
            })
        };
        for innermost in loops
            .iter()
            .filter(|one| one.contents(view).next().is_none())
        {
            let point = innermost.lines[0].at(0.5);
            match Hole::around(innermost, loops, index, views, &callouts) {
                Some(hole) if hole.said.is_some() || !is_in_pocket(point, &hole.loops) => {
                    holes.push(hole)
                }
                None if !shows_depths(view, views)
                    && !innermost.has_trace(view, &views.views)
                    && !is_in_pocket(point, &[innermost]) =>
                {
                    windows.push((index, innermost))
                }
                _ => {}
            }
        }
    }

    let mut guesser = Guesser {
        views,
        hints,
        asked: 0,
    };
    let mut found = Vec::new();
    for alike in groups(&holes, views) {
        found.extend(guesser.holes(&alike, &holes)?);
    }
    for (view, window) in windows {
        found.push(guesser.window(view, window)?);
    }
    Ok(found)
}

/// Whether a view from the side draws hidden lines. Then only a callout is a reason to lift a hole out.
fn shows_depths(view: &View, views: &Views) -> bool {
    views
        .views
        .iter()
        .any(|side| square(side.frame.eye(), view.frame.eye()) && !side.is_bare())
}

/// Whether some view from the side leaves out the depth of what `view` shows.
fn hides_depths(view: &View, views: &Views) -> bool {
    let mut sides = views
        .views
        .iter()
        .filter(|side| square(side.frame.eye(), view.frame.eye()));
    view.section.is_none() && sides.any(View::is_bare)
}

impl<'a> Hole<'a> {
    fn around(
        innermost: &'a Loop,
        loops: &'a [Loop],
        index: usize,
        views: &Views,
        callouts: &[Callout],
    ) -> Option<Self> {
        let view = &views.views[index];
        let (centre, _) = innermost.profile.as_circle()?;
        let reach = views.tolerance.ink();
        let mut circles: Vec<(f64, &Loop)> = loops
            .iter()
            .filter_map(|one| {
                one.profile
                    .as_circle()
                    .filter(|(own, _)| (own - centre).norm() < reach)
                    .map(|(_, radius)| (radius, one))
            })
            .collect();
        circles.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_circle = |point: V2| {
            circles
                .iter()
                .any(|(radius, _)| ((point - centre).norm() - radius).abs() < reach)
        };
        let bare = circles
            .iter()
            .take_while(|(_, one)| one.contents(view).all(is_circle))
            .count();
        circles.truncate(bare);

        let diameters: Vec<f64> = circles.iter().map(|(radius, _)| 2.0 * radius).collect();
        let points_at_it = |callout: &&Callout| {
            let from_centre = (view.placement().point(callout.tip) - centre).norm();
            // A leader may end on the line of a thread, or at the centre.
            circles
                .iter()
                .any(|(radius, _)| (from_centre / radius - 1.0).abs() < TIP_REACH)
                || from_centre < circles[0].0 / super::threads::CORE.start
        };
        let readings = callouts.iter().filter(points_at_it).map(|callout| {
            wording::read(&callout.words, &diameters, views.size.units.millimetres())
        });
        let mut said = readings.filter(|said| said.fits).reduce(merged);

        // A circle with a trace is a boss, unless a callout gives its depth.
        let has_depth = |place: usize| {
            said.as_ref()
                .is_some_and(|said| said.bores[place].bottom.is_some())
        };
        let steps = (1..circles.len())
            .take_while(|&place| {
                has_depth(place) || !circles[place].1.has_trace(view, &views.views)
            })
            .count()
            + 1;
        if let Some(said) = &mut said {
            said.bores.drain(steps..circles.len());
        }
        circles.truncate(steps);
        Some(Self {
            view: index,
            centre,
            radii: circles.iter().map(|&(radius, _)| radius).collect(),
            loops: circles.iter().map(|&(_, one)| one).collect(),
            has_trace: innermost.has_trace(view, &views.views),
            said: said.filter(|said| {
                said.is_tapped || said.bores.iter().any(|bore| bore.bottom.is_some())
            }),
        })
    }

    fn is_like(&self, other: &Self, reach: f64) -> bool {
        self.view == other.view
            && self.radii.len() == other.radii.len()
            && self
                .radii
                .iter()
                .zip(&other.radii)
                .all(|(a, b)| (a - b).abs() < reach)
    }
}

/// What two callouts of one hole say between them.
fn merged(mut first: Said, second: Said) -> Said {
    first.is_tapped |= second.is_tapped;
    for (own, other) in first
        .bores
        .iter_mut()
        .zip(&second.bores)
        .filter(|(_, other)| !other.is_behind)
    {
        own.bottom = own.bottom.or(other.bottom);
    }
    first
        .bores
        .extend(second.bores.into_iter().filter(|bore| bore.is_behind));
    first
}

/// The holes that are lifted out, in groups that go by one callout. That hole is the first of its group.
fn groups<'a>(holes: &'a [Hole<'a>], views: &Views) -> Vec<Vec<&'a Hole<'a>>> {
    let reach = views.tolerance.ink();
    let mut groups: Vec<Vec<&Hole>> = holes
        .iter()
        .filter(|hole| hole.said.is_some())
        .map(|hole| vec![hole])
        .collect();
    for hole in holes.iter().filter(|hole| hole.said.is_none()) {
        let distance = |group: &[&Hole]| (group[0].centre - hole.centre).norm();
        let alike = groups
            .iter_mut()
            .filter(|group| group[0].is_like(hole, reach));
        match alike.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            Some(group) => group.push(hole),
            None => groups.push(vec![hole]),
        }
    }

    let has_section = views.views.iter().any(|view| view.section.is_some());
    groups.retain(|group| {
        let traced = group.iter().filter(|hole| hole.has_trace).count();
        // A section shows one hole of a kind, and the engine takes the others to be like it.
        if shows_depths(&views.views[group[0].view], views) {
            group[0].said.is_some() && !has_section
        } else if has_section {
            traced == 0
        } else {
            traced < group.len() || group[0].said.is_some()
        }
    });
    groups
}

/// Settles the depths that no callout gives, and names each guess.
struct Guesser<'a> {
    views: &'a Views,
    hints: &'a Hints,
    asked: usize,
}

impl Guesser<'_> {
    fn holes(&mut self, alike: &[&Hole], all: &[Hole]) -> Result<Vec<Opening>, ReadingError> {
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
                // Threads are cut in one wall, and so is a hole that a view from behind does not show.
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
                    let (bottom, assumption) =
                        self.guess(usual, &subject, first.view, first.centre)?;
                    assumptions.push(assumption);
                    bottom
                }
            });
        }

        let opening = |hole: &&Hole| {
            let recess = |(place, (bore, &bottom)): (usize, (&wording::Bore, &Bottom))| Recess {
                outline: Outline::Circle {
                    centre: hole.centre,
                    radius: hole
                        .radii
                        .get(place)
                        .copied()
                        .unwrap_or(bore.diameter / 2.0),
                },
                bottom,
                is_behind: bore.is_behind,
            };
            Opening {
                view: hole.view,
                lines: hole
                    .loops
                    .iter()
                    .flat_map(|one| one.lines.clone())
                    .collect(),
                recesses: bores.iter().zip(&bottoms).enumerate().map(recess).collect(),
                assumptions: std::mem::take(&mut assumptions),
            }
        };
        Ok(alike.iter().map(opening).collect())
    }

    /// Whether every view from the other side has a hole on the same axis.
    fn comes_out(&self, hole: &Hole, all: &[Hole]) -> bool {
        let frame = &self.views.views[hole.view].frame;
        let mut opposite = self.views.views.iter().enumerate().filter(|(index, view)| {
            *index != hole.view && view.section.is_none() && parallel(view.frame.eye(), frame.eye())
        });
        opposite.all(|(index, view)| {
            let centre = view.frame.project(frame.lift(hole.centre));
            all.iter().any(|other| {
                other.view == index && (other.centre - centre).norm() < self.views.tolerance.loose()
            })
        })
    }

    fn window(&mut self, view: usize, window: &Loop) -> Result<Opening, ReadingError> {
        let size = window.bounds.size();
        let subject = format!("the opening of {:.3} by {:.3}", size.x, size.y);
        let (bottom, assumption) =
            self.guess(Bottom::Through, &subject, view, window.bounds.centre())?;
        Ok(Opening {
            view,
            lines: window.lines.clone(),
            recesses: vec![Recess {
                outline: Outline::Window(window.profile.clone()),
                bottom,
                is_behind: false,
            }],
            assumptions: vec![assumption],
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
            Bottom::Cone(_) => "a countersink",
        };
        let what = format!("no depth is given for {subject}: taken as {taken}");
        Ok((
            bottom,
            Assumption::new(id, bottom, Some(self.views.on_sheet(view, at)), what),
        ))
    }
}
