//! Answers where there is ink in a picture.

use super::{Mark, Style};
use crate::geometry::{
    Box2, BoxIndex, Shape, Tolerance, TrimmedCurve, V2, ViewFrame, old_union, segment_fraction,
};

/// A long stretch is checked this many times in the length of the part.
const CHECKS: f64 = 40.0;
/// Chords of curves that cross at less than this (sine) run along each other.
const SHALLOW: f64 = 0.1;
const CHORDS_A_LOOKUP: usize = 12;

#[derive(Debug)]
pub struct Ink {
    pub marks: Vec<Mark>,
    bits: Vec<Bit>,
    bit_index: BoxIndex<2>,
    /// Two for each mark.
    ends: Vec<V2>,
    end_index: BoxIndex<2>,
    pub tolerance: Tolerance,
}

/// A line, a short arc or a chord, whose distance is quick to find.
#[derive(Debug)]
struct Bit {
    shape: Shape,
    mark: usize,
    slack: f64,
}

/// Where along a curve there is ink, and where a stretch longer than a speck has none.
#[derive(Clone, Debug, Default)]
pub struct Cover {
    pub inked: Vec<(f64, f64)>,
    pub bare: Vec<(f64, f64)>,
}

impl Ink {
    pub fn new(marks: Vec<Mark>, tolerance: Tolerance) -> Self {
        let bits: Vec<Bit> = marks
            .iter()
            .enumerate()
            .flat_map(|(i, mark)| bits(i, mark, tolerance))
            .collect();
        let ends: Vec<V2> = marks.iter().flat_map(|mark| mark.shape.ends()).collect();
        Self {
            bit_index: BoxIndex::new(bits.iter().map(|bit| bit.shape.bounds().grown(bit.slack))),
            end_index: BoxIndex::new(ends.iter().map(|&end| Box2::at(end))),
            marks,
            bits,
            ends,
            tolerance,
        }
    }

    /// The marks within `reach` of `point`, or within their own slack, by their index.
    pub fn marks_at(&self, point: V2, reach: f64) -> Vec<usize> {
        let near = self
            .bit_index
            .near(point, reach)
            .into_iter()
            .map(|i| &self.bits[i]);
        let mut found: Vec<usize> = near
            .filter(|bit| bit.shape.distance(point) < reach.max(bit.slack))
            .map(|bit| bit.mark)
            .collect();
        found.dedup();
        found
    }

    pub fn is_inked(&self, point: V2, reach: f64) -> bool {
        self.bit_index.any(&Box2::at(point).grown(reach), |i| {
            self.bits[i].shape.distance(point) < reach.max(self.bits[i].slack)
        })
    }

    /// The style that shows at `point`: visible covers hidden.
    pub fn style_at(&self, point: V2, reach: f64) -> Option<Style> {
        self.marks_at(point, reach)
            .into_iter()
            .map(|i| self.marks[i].style)
            .min()
    }

    /// For each mark in turn, the points where others cross it or end on it.
    pub fn junctions(&self) -> impl Iterator<Item = Vec<V2>> {
        self.bits
            .chunk_by(|a, b| a.mark == b.mark)
            .map(|bits| bits.iter().flat_map(|bit| self.junctions_on(bit)).collect())
    }

    fn junctions_on(&self, bit: &Bit) -> Vec<V2> {
        let (area, mut found) = (
            bit.shape.bounds().grown(self.tolerance.on_spline()),
            Vec::new(),
        );
        for other in self
            .bit_index
            .overlapping(&area)
            .into_iter()
            .map(|i| &self.bits[i])
            .filter(|other| other.mark != bit.mark)
        {
            let sine = |at: V2| {
                bit.shape
                    .direction(bit.shape.locate(at))
                    .perp(&other.shape.direction(other.shape.locate(at)))
                    .abs()
            };
            let crossings = bit
                .shape
                .crossings(&other.shape, self.tolerance.merge)
                .into_iter();
            found.extend(
                crossings.filter(|&at| bit.slack + other.slack == 0.0 || sine(at) > SHALLOW),
            );
        }
        let ends_on_it = |end: &usize| {
            end / 2 != bit.mark
                && bit.shape.distance(self.ends[*end])
                    < self
                        .tolerance
                        .weld()
                        .max(bit.slack)
                        .max(self.marks[end / 2].slack)
        };
        found.extend(
            self.end_index
                .overlapping(&area)
                .into_iter()
                .filter(ends_on_it)
                .map(|end| self.ends[end]),
        );
        found
    }

    /// How far the picture of `piece` may be from an exact mark.
    pub fn reach_for(&self, piece: &TrimmedCurve, frame: &ViewFrame) -> f64 {
        if frame.draws_exactly(&piece.curve) {
            self.tolerance.on_line()
        } else {
            self.tolerance.on_spline()
        }
    }

    /// The cover of the picture of `piece`, in its parameter.
    pub fn cover_of_curve(&self, piece: &TrimmedCurve, frame: &ViewFrame) -> Cover {
        let at = |t: f64| frame.project(piece.curve.point(t));
        self.cover(
            &self.cuts(&piece.chords(self.tolerance.sag() * 2.0), &at),
            at,
            self.reach_for(piece, frame),
        )
    }

    /// The cover of a mark of another picture, in its parameter.
    pub fn cover_of_mark(&self, mark: &Mark) -> Cover {
        self.cover(
            &self.cuts_of_mark(mark),
            |t| mark.shape.at(t),
            mark.reach(self.tolerance),
        )
    }

    /// The ends of another picture's mark and where it passes an end here, as parameter and length so far.
    pub fn cuts_of_mark(&self, mark: &Mark) -> Vec<(f64, f64)> {
        let chords = mark.shape.points(self.tolerance.sag() * 2.0).len() - 1;
        self.cuts(
            &crate::geometry::steps(0.0, 1.0, chords).collect::<Vec<_>>(),
            &|t| mark.shape.at(t),
        )
    }

    /// A curve can run off the ink only where a mark ends, so it is cut there and each stretch is tried.
    fn cover(&self, cuts: &[(f64, f64)], at: impl Fn(f64) -> V2, reach: f64) -> Cover {
        let (mut inked, mut bare) = (Vec::new(), Vec::<(usize, usize)>::new());
        for i in 1..cuts.len() {
            let ((from, start), (to, end)) = (cuts[i - 1], cuts[i]);
            let checks = 2 + ((end - start) * CHECKS / self.tolerance.size) as usize;
            let share = |check: usize| (check as f64 + 0.4571) / checks as f64;
            if (0..checks).all(|check| self.is_inked(at(from + (to - from) * share(check)), reach))
            {
                inked.push((from, to));
            } else if let Some(run) = bare.last_mut().filter(|run| run.1 == i - 1) {
                run.1 = i;
            } else {
                bare.push((i - 1, i));
            }
        }
        let (specks, bare): (Vec<_>, Vec<_>) = bare
            .into_iter()
            .partition(|&(from, to)| cuts[to].1 - cuts[from].1 < self.tolerance.speck());
        let stretch = |(from, to): (usize, usize)| (cuts[from].0, cuts[to].0);
        if !inked.is_empty() {
            inked.extend(specks.into_iter().map(stretch));
        }
        Cover {
            inked: old_union(inked, 0.0),
            bare: bare.into_iter().map(stretch).collect(),
        }
    }

    /// The curve's ends and where it passes the end of a mark, as parameter and length so far.
    fn cuts(&self, stations: &[f64], at: &impl Fn(f64) -> V2) -> Vec<(f64, f64)> {
        let points: Vec<V2> = stations.iter().map(|&t| at(t)).collect();
        let reach = self.tolerance.on_spline() * 1.5;
        let (mut cuts, mut length) = (vec![(stations[0], 0.0)], 0.0);
        let mut ends = Vec::new();
        for i in 1..points.len() {
            // The box round a whole circle holds the ends of all that is inside it.
            if (i - 1) % CHORDS_A_LOOKUP == 0 {
                let ahead = points[i - 1..].iter().take(CHORDS_A_LOOKUP + 1).copied();
                ends = self.end_index.overlapping(&Box2::of(ahead).grown(reach));
            }
            let (a, b) = (points[i - 1], points[i]);
            let (area, chord) = (Box2::of([a, b]).grown(reach), (b - a).norm());
            for end in ends
                .iter()
                .map(|&end| self.ends[end])
                .filter(|&end| area.contains(end))
            {
                let share = segment_fraction(a, b, end);
                if (a.lerp(&b, share) - end).norm() < reach {
                    cuts.push((
                        stations[i - 1] + (stations[i] - stations[i - 1]) * share,
                        length + chord * share,
                    ));
                }
            }
            length += chord;
        }
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        cuts.dedup_by(|a, b| a.1 - b.1 < self.tolerance.weld());
        if cuts.len() > 1 && length - cuts[cuts.len() - 1].1 < self.tolerance.weld() {
            cuts.pop();
        }
        cuts.push((stations[stations.len() - 1], length));
        cuts
    }
}

fn bits(index: usize, mark: &Mark, tolerance: Tolerance) -> Vec<Bit> {
    let bit = |shape: Shape, slack: f64| Bit {
        shape,
        mark: index,
        slack,
    };
    match mark.shape {
        Shape::Line(..) => vec![bit(mark.shape.clone(), mark.slack)],
        Shape::Arc { sweep, .. } => {
            let count = sweep.ceil();
            (0..count as usize)
                .map(|i| {
                    bit(
                        mark.shape.part(i as f64 / count, (i + 1) as f64 / count),
                        mark.slack,
                    )
                })
                .collect()
        }
        _ => {
            let points = mark.shape.points(tolerance.sag());
            points
                .windows(2)
                .map(|pair| {
                    bit(
                        Shape::Line(pair[0], pair[1]),
                        mark.slack.max(tolerance.on_spline()),
                    )
                })
                .collect()
        }
    }
}
