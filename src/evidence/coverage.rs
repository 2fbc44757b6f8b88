//! Finds which stretches of a curve lie under the ink of a view.
//!
//! A curve that runs along a mark can leave the ink only where a mark ends. So it is divided at
//! the ends that it passes, and each stretch between two of them is judged as a whole.

use super::ink::{Ink, Reach};
use super::marks::Mark;
use crate::geometry::{
    Box2, Interval, Shape, TrimmedCurve, V2, ViewFrame, segment_fraction, steps,
};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// A stretch is checked at this many points in the length of the part. Lowered, a curve that
/// strays from the ink between two checks passes; raised, every candidate edge costs more.
const CHECKS_IN_PART: f64 = 40.0;

/// Every stretch has this many checks besides. With one, a line that crosses it there covers it.
const FEWEST_CHECKS: usize = 2;

/// Each check stands this far into its share of the stretch. At one half, symmetry would often put
/// it on another line.
const CHECK_OFFSET: f64 = 0.4571;

/// The ends of marks are looked up for this many chords at once. Raised, the box round a circle
/// holds the ends of all that is inside it; lowered, the index is asked more often.
const CHORDS_PER_LOOKUP: usize = 12;

/// Where a curve has ink and where it has none, as rising intervals of its parameter.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    /// Gaps shorter than a speck count as inked, unless the curve has no ink at all.
    pub inked: Vec<Interval>,
    /// The gaps that are no shorter than a speck.
    pub uninked: Vec<Interval>,
}

impl Coverage {
    fn whole(from: f64, to: f64) -> Self {
        Self {
            inked: vec![Interval::new(from, to)],
            uninked: Vec::new(),
        }
    }
}

pub type Divisions = SmallVec<[Division; 16]>;

/// A place at which a curve is divided.
#[derive(Clone, Copy, Debug)]
pub struct Division {
    pub parameter: f64,
    /// The length of the curve's picture up to here.
    pub length: f64,
}

impl Ink {
    /// How far the picture of a model curve may be from an exact mark.
    pub fn reach_for(&self, trimmed: &TrimmedCurve, frame: &ViewFrame) -> f64 {
        if frame.draws_exactly(&trimmed.curve) {
            self.tolerance.on_line()
        } else {
            self.tolerance.on_spline()
        }
    }

    /// The coverage of the picture of a model curve.
    pub fn coverage_of_curve(&self, trimmed: &TrimmedCurve, frame: &ViewFrame) -> Coverage {
        let picture = |t: f64| frame.project(trimmed.curve.point(t));
        let reach = Reach::of(self.reach_for(trimmed, frame), self.tolerance);
        let ends = [trimmed.from, trimmed.to];
        if trimmed.is_straight() && self.has_line_under(ends.map(picture), reach) {
            return Coverage::whole(trimmed.from, trimmed.to);
        }

        let stations = trimmed.chords(self.tolerance.cover_sag());
        let divisions = self.divisions(&stations, picture);
        self.coverage(&divisions, picture, reach)
    }

    /// The coverage of a mark of another picture of the same view.
    pub fn coverage_of_mark(&self, mark: &Mark) -> Coverage {
        let reach = Reach::of_mark(mark, self.tolerance);
        if mark.shape.is_line() && self.has_line_under(mark.shape.ends(), reach) {
            return Coverage::whole(0.0, 1.0);
        }

        let divisions = self.divisions_of_mark(mark);
        self.coverage(&divisions, |t| mark.shape.at(t), reach)
    }

    /// The ends of a mark of another picture, and between them the ends here that it passes.
    pub fn divisions_of_mark(&self, mark: &Mark) -> Divisions {
        let chords = match mark.shape {
            Shape::Line(..) => 1,
            _ => mark.shape.points(self.tolerance.cover_sag()).len() - 1,
        };
        let stations: SmallVec<[f64; 8]> = steps(0.0, 1.0, chords).collect();
        self.divisions(&stations, |t| mark.shape.at(t))
    }

    /// `picture` gives the curve's point at a parameter, in view coordinates.
    fn coverage(
        &self,
        divisions: &[Division],
        picture: impl Fn(f64) -> V2 + Copy,
        reach: Reach,
    ) -> Coverage {
        // A gap is a run of stretches without ink, from one division to a later one.
        let mut inked: Vec<Interval> = Vec::new();
        let mut gaps: SmallVec<[Range<usize>; 4]> = SmallVec::new();
        for (index, ends) in divisions.windows(2).enumerate() {
            if self.covers_stretch(ends[0], ends[1], picture, reach) {
                match inked.last_mut() {
                    Some(last) if last.to == ends[0].parameter => last.to = ends[1].parameter,
                    _ => inked.push(Interval::new(ends[0].parameter, ends[1].parameter)),
                }
                continue;
            }
            match gaps.last_mut() {
                Some(gap) if gap.end == index => gap.end = index + 1,
                _ => gaps.push(index..index + 1),
            }
        }

        let has_ink = !inked.is_empty();
        let mut uninked = Vec::new();
        for gap in gaps {
            let start = divisions[gap.start];
            let end = divisions[gap.end];
            let interval = Interval::new(start.parameter, end.parameter);

            let is_speck = end.length - start.length < self.tolerance.speck();
            if !is_speck {
                uninked.push(interval);
            } else if has_ink {
                inked.push(interval);
            }
        }

        Coverage {
            inked: Interval::union(inked, 0.0),
            uninked,
        }
    }

    fn covers_stretch(
        &self,
        start: Division,
        end: Division,
        picture: impl Fn(f64) -> V2,
        reach: Reach,
    ) -> bool {
        let stretch = Interval::new(start.parameter, end.parameter);
        let length = end.length - start.length;
        let checks = FEWEST_CHECKS + (length * CHECKS_IN_PART / self.tolerance.size) as usize;

        let points = (0..checks).map(|check| {
            let share = (check as f64 + CHECK_OFFSET) / checks as f64;
            picture(stretch.at(share))
        });
        self.is_inked_along(points, reach)
    }

    /// A curve's ends and the places where it passes the end of a mark, in order. `stations` are
    /// the parameters at the ends of its chords.
    fn divisions(&self, stations: &[f64], picture: impl Fn(f64) -> V2) -> Divisions {
        let reach = self.tolerance.end_reach();

        let mut divisions: Divisions = smallvec![Division {
            parameter: stations[0],
            length: 0.0,
        }];
        let mut length = 0.0;
        let mut points = [picture(stations[0]); CHORDS_PER_LOOKUP + 1];
        let mut lengths = [0.0; CHORDS_PER_LOOKUP + 1];
        for first in (0..stations.len() - 1).step_by(CHORDS_PER_LOOKUP) {
            let count = CHORDS_PER_LOOKUP.min(stations.len() - 1 - first);
            let mut area = Box2::at(points[0]);
            lengths[0] = length;
            for i in 1..=count {
                points[i] = picture(stations[first + i]);
                area = area.joined(&Box2::at(points[i]));
                length += (points[i] - points[i - 1]).norm();
                lengths[i] = length;
            }

            self.for_each_end_in(&area.grown(reach), |end| {
                for i in 0..count {
                    if let Some(share) = share_at_passing(points[i], points[i + 1], end, reach) {
                        let span = Interval::new(stations[first + i], stations[first + i + 1]);
                        divisions.push(Division {
                            parameter: span.at(share),
                            length: Interval::new(lengths[i], lengths[i + 1]).at(share),
                        });
                    }
                }
            });
            points[0] = points[count];
        }

        let parameter = stations[stations.len() - 1];
        ending_at(
            Division { parameter, length },
            divisions,
            self.tolerance.weld(),
        )
    }
}

/// How far along a chord it passes `point`, if it comes within `reach` of it.
#[inline]
fn share_at_passing(from: V2, to: V2, point: V2, reach: f64) -> Option<f64> {
    // Most points are well to one side of it, which is far quicker to tell.
    let along = to - from;
    let is_aside = along.perp(&(point - from)).powi(2) > reach * reach * along.norm_squared();
    if is_aside {
        return None;
    }

    let share = segment_fraction(from, to, point);
    let gap = (from + along * share - point).norm();
    (gap < reach).then_some(share)
}

/// Puts divisions in order and `last` after them, and makes one of those less than `weld` apart.
/// The curve's own two ends always stay.
fn ending_at(last: Division, mut divisions: Divisions, weld: f64) -> Divisions {
    divisions.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
    divisions.dedup_by(|later, earlier| later.length - earlier.length < weld);

    if let [_, .., latest] = divisions[..]
        && last.length - latest.length < weld
    {
        divisions.pop();
    }
    divisions.push(last);
    divisions
}
