//! Finds the line that a picture is most nearly symmetrical about, in view coordinates.
//!
//! The symmetry need not be whole: a half section, or a shaft with a keyway, still has its axis.

use super::picture::Picture;
use crate::geometry::{Box2, V2, left_of};

/// With no centre line, axes are tried along and across this many straight marks. Lowered, a few
/// long slanted lines hide the axis; raised, each costs two more passes over the picture.
const DIRECTIONS_TRIED: usize = 6;

/// Each segment is mirrored at these parameters: its start, and a point off its middle.
const SAMPLES: [f64; 2] = [0.0, 0.37];

/// More than one sample in this many must be mirrored onto ink. Raised, a picture with no symmetry
/// gets an axis; lowered, a half section loses its own.
const SAMPLES_PER_MATCH: usize = 3;

/// A line that a picture may be symmetrical about.
#[derive(Clone, Copy, Debug)]
pub struct SymmetryAxis {
    pub point: V2,
    /// A unit vector.
    pub direction: V2,
    /// Of two axes that mirror as much, the longer is taken.
    length: f64,
}

impl SymmetryAxis {
    /// The axis along `direction` through the middle of some points.
    fn through_middle(points: &[V2], direction: V2) -> Self {
        let across = left_of(direction);
        let turned = |point: &V2| V2::new(point.dot(&direction), point.dot(&across));
        let bounds = Box2::of(points.iter().map(turned));
        Self {
            point: across * bounds.centre().y,
            direction,
            length: bounds.size().x,
        }
    }

    fn mirrored(&self, point: V2) -> V2 {
        let across = left_of(self.direction);
        point - across * 2.0 * (point - self.point).dot(&across)
    }
}

/// An axis, with how many samples it mirrors onto ink.
struct Trial {
    axis: SymmetryAxis,
    matches: usize,
}

impl Picture {
    /// The best of its centre lines if it has any, else of the lines along or across its longest
    /// marks. There is none if even the best mirrors too little.
    pub fn symmetry_axis(&self) -> Option<SymmetryAxis> {
        let samples: Vec<V2> = self
            .segments()
            .flat_map(|segment| SAMPLES.map(|t| segment.shape.at(t)))
            .collect();

        let mut axes = self.drawn_axes();
        if axes.is_empty() {
            axes = self.guessed_axes(&samples);
        }

        let trials = axes.into_iter().map(|axis| self.try_axis(axis, &samples));
        let best = trials.max_by(|a, b| {
            let by_length = a.axis.length.total_cmp(&b.axis.length);
            a.matches.cmp(&b.matches).then(by_length)
        })?;
        (best.matches * SAMPLES_PER_MATCH > samples.len()).then_some(best.axis)
    }

    fn drawn_axes(&self) -> Vec<SymmetryAxis> {
        let lines = self.centre_lines.iter().filter(|line| line.is_line());
        lines
            .map(|line| SymmetryAxis {
                point: line.at(0.5),
                direction: line.direction(0.5),
                length: line.length(),
            })
            .collect()
    }

    fn guessed_axes(&self, samples: &[V2]) -> Vec<SymmetryAxis> {
        // Merging leaves the longest marks first.
        let lines = self.ink.marks.iter().filter(|mark| mark.shape.is_line());

        let mut axes = Vec::new();
        for line in lines.take(DIRECTIONS_TRIED) {
            let along = line.shape.direction(0.5);
            axes.push(SymmetryAxis::through_middle(samples, along));
            axes.push(SymmetryAxis::through_middle(samples, left_of(along)));
        }
        axes
    }

    fn try_axis(&self, axis: SymmetryAxis, samples: &[V2]) -> Trial {
        let reach = self.ink.tolerance.on_line();
        let matches = samples
            .iter()
            .filter(|&&sample| self.ink.is_inked(axis.mirrored(sample), reach))
            .count();
        Trial { axis, matches }
    }
}
