//! Groups the edges on a sheet into figures, each with its hatching and its title.

use crate::evidence::{Finding, Pictorial, SheetPoint, Topic};
use crate::geometry::{Box2, BoxIndex, Shape, V2, tolerance};
use crate::interpret::drawing::{Role, Stroke};
use crate::interpret::notes::{Notes, distance_to, is_title, title_letter};
use crate::interpret::sections::hatching::Hatched;
use crate::limits::{Deadline, TimedOut};
use crate::sheet::Text;
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

/// Strokes nearer than this share of the sheet belong together.
pub const GROUPING: f64 = 1e-3;

/// Curves are crossed as chords that sag by this share of the figure's size.
const CROSSING_SAG: f64 = 1e-5;
/// A figure is pictorial if more than this share of its lines are ellipses or isometric,
const MOSTLY_ISOMETRIC: f64 = 0.4;
/// or if it has ellipses and less than this share are level lines and circles.
const HARDLY_TRUE_TO_SIZE: f64 = 0.05;
/// An arc that sweeps this much (radians) is a circle seen along its axis.
const HALF_CIRCLE: f64 = 3.0;
/// Two figures stay apart only if each has this many strokes. Fewer may be a scrap of the other.
const STROKES_OF_A_VIEW: usize = 4;
/// Their boxes then share less than this much of the smaller.
const GRAZING: f64 = 0.15;
/// A title stands within this many of its heights of its figure, or within the figure's size.
const TITLE_REACH: f64 = 8.0;

/// One end of a stroke, and up to two other strokes that it touches.
struct End<'a> {
    at: V2,
    onward: V2,
    touched: Vec<&'a Shape>,
}

/// An end of a visible stroke that touches no other.
pub struct FreeEnd {
    pub at: V2,
    /// The unit direction in which the stroke would go on.
    pub onward: V2,
}

/// Strokes that belong together, in drawing units.
#[derive(Clone)]
pub struct Figure<'a> {
    pub strokes: Vec<&'a Stroke>,
    pub bounds: Box2,
    pub hatched: Vec<&'a Hatched>,
    pub title: Option<&'a Text>,
}

impl<'a> Figure<'a> {
    pub fn of(strokes: Vec<&'a Stroke>) -> Self {
        let bounds = Box2::around(strokes.iter().map(|stroke| stroke.shape.bounds()));
        Self {
            strokes,
            bounds,
            hatched: Vec::new(),
            title: None,
        }
    }

    /// The letter of its title, if it is a section.
    pub fn letter(&self) -> Option<&'a str> {
        title_letter(self.title.filter(|_| !self.hatched.is_empty())?)
    }

    pub fn in_words(&self) -> String {
        let at = self.bounds.centre();
        let title = self
            .title
            .map(|title| format!(" titled {:?}", title.words.trim()));
        format!(
            "the lines around ({:.2}, {:.2}){}, among them {}",
            at.x,
            at.y,
            title.unwrap_or_default(),
            self.strokes[0].source
        )
    }

    /// `verdict` goes on from "the lines around (x, y), among them such and such,".
    pub fn finding(&self, topic: Topic, verdict: &str) -> Finding {
        Finding::at(
            topic,
            SheetPoint(self.bounds.centre()),
            format!("{}, {verdict}", self.in_words()),
        )
    }

    /// How far from `on` along the unit vector `way` its strokes cross that line, in order.
    pub fn crossings(&self, on: V2, way: V2) -> Vec<f64> {
        let middle = on + way * (self.bounds.centre() - on).dot(&way);
        let size = self.bounds.diagonal();
        let line = Shape::Line(middle - way * size, middle + way * size);
        let reach = size * tolerance::FINEST;
        let sag = size * CROSSING_SAG;

        let mut points = Vec::new();
        for Stroke { shape, .. } in &self.strokes {
            if matches!(shape, Shape::Line(..) | Shape::Arc { .. }) {
                points.extend(line.crossings(shape, reach));
            } else {
                for side in shape.points(sag).windows(2) {
                    points.extend(line.crossings(&Shape::Line(side[0], side[1]), reach));
                }
            }
        }

        let mut places: Vec<f64> = points.iter().map(|at| (at - on).dot(&way)).collect();
        places.sort_by(f64::total_cmp);
        places
    }

    /// Those of its visible strokes that are not closed.
    fn ends(&self) -> Vec<End<'_>> {
        let shapes: Vec<&Shape> = self.strokes.iter().map(|stroke| &stroke.shape).collect();
        let index = BoxIndex::new(shapes.iter().map(|shape| shape.bounds()));
        let reach = self.bounds.diagonal() * GROUPING;

        let mut ends = Vec::new();
        for (own, stroke) in self.strokes.iter().enumerate() {
            let [first, last] = stroke.shape.ends();
            if stroke.role != Role::Visible || (first - last).norm() <= reach {
                continue;
            }
            let backward = -stroke.shape.direction(0.0);
            for (at, onward) in [(first, backward), (last, stroke.shape.direction(1.0))] {
                let mut touched = Vec::new();
                index.any(&Box2::at(at).grown(reach), |other| {
                    if other != own && shapes[other].distance(at) < reach {
                        touched.push(shapes[other]);
                    }
                    touched.len() > 1
                });
                ends.push(End {
                    at,
                    onward,
                    touched,
                });
            }
        }
        ends
    }

    pub fn free_ends(&self) -> Vec<FreeEnd> {
        self.ends()
            .into_iter()
            .filter(|end| end.touched.is_empty())
            .map(|End { at, onward, .. }| FreeEnd { at, onward })
            .collect()
    }

    /// Whether three lines meet anywhere, as they do not in a bare outline.
    pub fn has_branches(&self) -> bool {
        let reach = self.bounds.diagonal() * GROUPING;
        self.ends().iter().any(|end| match end.touched[..] {
            [] => false,
            [other] => other.ends().iter().all(|own| (own - end.at).norm() > reach),
            _ => true,
        })
    }

    /// Whether most of its straight lines are neither level nor upright, as in an auxiliary view.
    pub fn is_slanted(&self) -> bool {
        let mut slanted = 0.0;
        let mut others = 0.0;
        for Stroke { shape, .. } in self.strokes.iter().filter(|stroke| stroke.shape.is_line()) {
            if shape.direction(0.5).amin() > tolerance::BLUNT {
                slanted += shape.length();
            } else {
                others += shape.length();
            }
        }
        slanted > others
    }

    /// The corners of a pictorial view's box are empty, so another view may reach into them.
    fn merely_grazes(&self, other: &Self) -> bool {
        let area = |bounds: &Box2| bounds.size().product();
        let shared = area(&self.bounds.clipped(&other.bounds));
        self.strokes.len().min(other.strokes.len()) >= STROKES_OF_A_VIEW
            && shared < GRAZING * area(&self.bounds).min(area(&other.bounds))
            && self.is_pictorial() != other.is_pictorial()
    }

    pub fn as_pictorial(&self) -> Pictorial {
        let visible = self
            .strokes
            .iter()
            .filter(|stroke| stroke.role == Role::Visible);
        Pictorial {
            lines: visible.map(|stroke| stroke.shape.clone()).collect(),
        }
    }

    /// Whether it is mostly ellipses and receding lines, and has next to no level ones, as a
    /// pictorial view has.
    pub fn is_pictorial(&self) -> bool {
        let mut all = 0.0;
        let mut isometric = 0.0;
        let mut ellipses = 0.0;
        let mut true_to_size = 0.0;
        for Stroke { shape, .. } in &self.strokes {
            let length = shape.length();
            all += length;
            match *shape {
                Shape::Line(..) => {
                    // The receding lines of an isometric view rise at 30 degrees.
                    let sine = shape.direction(0.5).y.abs();
                    if (sine - 0.5).abs() < tolerance::BLUNT {
                        isometric += length;
                    } else if sine < tolerance::BLUNT {
                        true_to_size += length;
                    }
                }
                Shape::Ellipse { .. } => {
                    isometric += length;
                    ellipses += length;
                }
                Shape::Arc { sweep, .. } if sweep >= HALF_CIRCLE => true_to_size += length,
                _ => {}
            }
        }

        isometric > all * MOSTLY_ISOMETRIC
            || (ellipses > true_to_size && true_to_size < all * HARDLY_TRUE_TO_SIZE)
    }
}

/// Gives each figure its hatching, and each title to the nearest figure that it could be the title
/// of.
pub fn describe<'a>(figures: &mut [Figure<'a>], notes: &'a Notes) {
    for figure in figures.iter_mut() {
        figure.hatched = notes.hatched_in(&figure.bounds);
    }

    for title in notes.drawing.texts.iter().filter(|text| is_title(text)) {
        let gap = |figure: &Figure, text: &Text| distance_to(&figure.bounds, text.at);
        let near = figures.iter_mut().filter(|figure| {
            gap(figure, title) < figure.bounds.diagonal().max(title.height * TITLE_REACH)
                && figure.strokes.len() + figure.hatched.len() > 1
                && (title_letter(title).is_none() || !figure.hatched.is_empty())
        });
        if let Some(figure) = near.min_by(|a, b| gap(a, title).total_cmp(&gap(b, title))) {
            // A section's own title counts for more than any other, however near.
            let rank = |text: &Text| (title_letter(text).is_none(), gap(figure, text));
            if figure.title.is_none_or(|known| rank(title) < rank(known)) {
                figure.title = Some(title);
            }
        }
    }
}

/// A warning for each title of a section that no hatched figure has.
pub fn titles_without_hatching(figures: &[Figure], notes: &Notes) -> Vec<Finding> {
    const MOST_NAMED: usize = 8;
    let is_unused = |letter: &str| {
        letter.chars().all(char::is_alphabetic)
            && figures.iter().all(|figure| figure.letter() != Some(letter))
    };
    let unused = notes
        .drawing
        .texts
        .iter()
        .filter(|text| title_letter(text).is_some_and(is_unused));
    let in_words = |Text { words, at, .. }: &Text| {
        let words = format!(
            "the title {:?} at ({:.2}, {:.2}) has no hatching by it, so no section was read there",
            words.trim(),
            at.x,
            at.y
        );
        Finding::at(Topic::SectionTitle, SheetPoint(*at), words)
    };
    unused.take(MOST_NAMED).map(in_words).collect()
}

/// Joins boxes that overlap until none do, so that islands join the view around them.
pub fn by_overlap<'a>(
    strokes: &[&'a Stroke],
    deadline: &Deadline,
) -> Result<Vec<Figure<'a>>, TimedOut> {
    let mut figures: Vec<Figure> = strokes
        .iter()
        .map(|&stroke| Figure::of(vec![stroke]))
        .collect();
    let gap = Box2::around(figures.iter().map(|figure| figure.bounds)).diagonal() * GROUPING;
    let mut is_first_round = true;
    loop {
        let index = BoxIndex::new(figures.iter().map(|figure| figure.bounds));
        let count = figures.len();
        let mut sets = UnionFind::new(count);
        for (i, figure) in figures.iter().enumerate() {
            deadline.check()?;
            for other in index.overlapping(&figure.bounds.grown(gap)) {
                let stays_apart = if is_first_round {
                    passes_by(&strokes[i].shape, &strokes[other].shape, gap)
                } else {
                    figure.merely_grazes(&figures[other])
                };
                if !stays_apart {
                    sets.union(i, other);
                }
            }
        }

        let mut joined: BTreeMap<usize, Figure> = BTreeMap::new();
        for (i, figure) in figures.into_iter().enumerate() {
            let all = joined
                .entry(sets.find_mut(i))
                .or_insert(Figure::of(Vec::new()));
            all.bounds = all.bounds.joined(&figure.bounds);
            all.strokes.extend(figure.strokes);
        }
        figures = joined.into_values().collect();
        if !std::mem::take(&mut is_first_round) && figures.len() == count {
            figures.sort_by(|a, b| b.bounds.diagonal().total_cmp(&a.bounds.diagonal()));
            return Ok(figures);
        }
    }
}

/// Whether neither of two straight lines ends on the other. If their boxes overlap, they are
/// joined later, unless one turns out to be in a pictorial view.
fn passes_by(own: &Shape, other: &Shape, gap: f64) -> bool {
    let is_clear = |line: &Shape, of: &Shape| line.ends().iter().all(|&end| of.distance(end) > gap);
    own.is_line() && other.is_line() && is_clear(own, other) && is_clear(other, own)
}
