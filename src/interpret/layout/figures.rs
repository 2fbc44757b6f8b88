//! Groups the edges on a sheet into figures, each with its hatching and its title.

use crate::evidence::{Finding, Topic};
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
            self.bounds.centre(),
            format!("{}, {verdict}", self.in_words()),
        )
    }

    /// How far from `on` along the unit vector `way` its strokes cross that line, in order.
    pub fn crossings(&self, on: V2, way: V2) -> Vec<f64> {
        let middle = on + way * (self.bounds.centre() - on).dot(&way);
        let size = self.bounds.diagonal();
        let line = Shape::Line(middle - way * size, middle + way * size);
        let reach = size * tolerance::FINEST;
        let crossings = self.strokes.iter().flat_map(|stroke| match stroke.shape {
            Shape::Line(..) | Shape::Arc { .. } => line.crossings(&stroke.shape, reach),
            _ => stroke
                .shape
                .points(reach * 10.0)
                .windows(2)
                .flat_map(|side| line.crossings(&Shape::Line(side[0], side[1]), reach))
                .collect(),
        });
        let mut places: Vec<f64> = crossings.map(|at| (at - on).dot(&way)).collect();
        places.sort_by(f64::total_cmp);
        places
    }

    /// For each end of a visible stroke, up to two others that it touches.
    fn touched_by_ends(&self) -> Vec<(V2, Vec<&Shape>)> {
        let shapes: Vec<&Shape> = self.strokes.iter().map(|stroke| &stroke.shape).collect();
        let index = BoxIndex::new(shapes.iter().map(|shape| shape.bounds()));
        let reach = self.bounds.diagonal() * GROUPING;
        let open = (0..shapes.len()).filter(|&i| {
            self.strokes[i].role == Role::Visible
                && (shapes[i].at(0.0) - shapes[i].at(1.0)).norm() > reach
        });
        let touched = |(own, end): (usize, V2)| {
            let mut others = Vec::new();
            index.any(&Box2::at(end).grown(reach), |i| {
                others.extend((i != own && shapes[i].distance(end) < reach).then_some(shapes[i]));
                others.len() > 1
            });
            (end, others)
        };
        open.flat_map(|i| shapes[i].ends().map(|end| (i, end)))
            .map(touched)
            .collect()
    }

    pub fn free_ends(&self) -> usize {
        self.touched_by_ends()
            .iter()
            .filter(|(_, others)| others.is_empty())
            .count()
    }

    /// Whether three lines meet anywhere, as they do not in a bare outline.
    pub fn has_branches(&self) -> bool {
        let reach = self.bounds.diagonal() * GROUPING;
        let goes_on =
            |other: &Shape, at: V2| other.ends().iter().all(|end| (end - at).norm() > reach);
        self.touched_by_ends().iter().any(|(end, others)| {
            others.len() > 1 || others.iter().any(|other| goes_on(other, *end))
        })
    }

    /// Whether it is mostly ellipses and receding lines, and has next to no level ones, as a
    /// pictorial view has.
    pub fn is_pictorial(&self) -> bool {
        let length = |wanted: fn(&Shape) -> bool| -> f64 {
            self.strokes
                .iter()
                .map(|stroke| &stroke.shape)
                .filter(|shape| wanted(shape))
                .map(Shape::length)
                .sum()
        };
        let all = length(|_| true);
        let isometric = length(|shape| match shape {
            Shape::Line(..) => (shape.direction(0.5).y.abs() - 0.5).abs() < tolerance::BLUNT,
            _ => matches!(shape, Shape::Ellipse { .. }),
        });
        let ellipses = length(|shape| matches!(shape, Shape::Ellipse { .. }));
        let true_to_size = length(|shape| match shape {
            Shape::Line(..) => shape.direction(0.5).y.abs() < tolerance::BLUNT,
            _ => matches!(shape, Shape::Arc { sweep: 3.0.., .. }),
        });
        isometric > all * 0.4 || (ellipses > true_to_size && true_to_size < all * 0.05)
    }
}

/// Gives each figure its hatching, and each title to the nearest figure that it could be the title
/// of.
pub fn describe<'a>(figures: &mut [Figure<'a>], notes: &'a Notes) {
    figures
        .iter_mut()
        .for_each(|figure| figure.hatched = notes.hatched_in(&figure.bounds));
    for title in notes.drawing.texts.iter().filter(|text| is_title(text)) {
        let gap = |figure: &Figure, text: &Text| distance_to(&figure.bounds, text.at);
        let near = figures.iter_mut().filter(|figure| {
            gap(figure, title) < figure.bounds.diagonal().max(title.height * 8.0)
                && figure.strokes.len() + figure.hatched.len() > 1
                && (title_letter(title).is_none() || !figure.hatched.is_empty())
        });
        if let Some(figure) = near.min_by(|a, b| gap(a, title).total_cmp(&gap(b, title))) {
            // A section's own title counts for more than any other, however near.
            let rank = |text: &Text| (title_letter(text).is_none(), gap(figure, text));
            figure.title = figure
                .title
                .filter(|old| rank(old) <= rank(title))
                .or(Some(title));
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
        Finding::at(Topic::SectionTitle, *at, words)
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
    loop {
        let index = BoxIndex::new(figures.iter().map(|figure| figure.bounds));
        let count = figures.len();
        let mut sets = UnionFind::new(count);
        for (i, figure) in figures.iter().enumerate() {
            deadline.check()?;
            index
                .overlapping(&figure.bounds.grown(gap))
                .into_iter()
                .for_each(|other| _ = sets.union(i, other));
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
        if figures.len() == count {
            figures.sort_by(|a, b| b.bounds.diagonal().total_cmp(&a.bounds.diagonal()));
            return Ok(figures);
        }
    }
}
