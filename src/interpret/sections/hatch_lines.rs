//! Tells hatching that was saved as separate lines from edges: its lines are slanted, parallel,
//! evenly spaced and drawn with one pen.

use crate::evidence::Purpose;
use crate::geometry::{Box2, BoxIndex, V2, angle_of, heading, left_of, tolerance};
use crate::interpret::drawing::{Role, Stroke};
use crate::limits::{Deadline, TimedOut};
use std::cmp::Ordering;
use std::f64::consts::PI;

/// Fewer parallel lines than this are edges, however evenly spaced.
const LEAST_LINES: usize = 5;
/// The same for the lines of a thin pen.
const LEAST_THIN_LINES: usize = 3;
/// Hatch lines are closer than this share of the sheet.
const WIDEST_PITCH: f64 = 0.04;
/// They are evenly spaced to this share of their pitch. Raised, unrelated edges fall into step.
const EVEN_PITCH: f64 = 0.005;
/// They lean from both axes of the paper by more than this sine.
const LEAST_SLANT: f64 = 0.2;
/// Rounding moves one end of a line this many grains to the side of the other.
const ROUNDED_DRIFT: f64 = 1.5;

pub struct HatchLines {
    /// Their places among the strokes, in order.
    pub places: Vec<usize>,
    pub widest_pitch: f64,
}

/// The visible lines of a sheet, on which hatching ends.
pub struct Edges<'a> {
    strokes: Vec<&'a Stroke>,
    index: BoxIndex<2>,
}

impl<'a> Edges<'a> {
    pub fn among(strokes: impl IntoIterator<Item = &'a Stroke>) -> Self {
        let strokes: Vec<&Stroke> = strokes
            .into_iter()
            .filter(|stroke| stroke.role == Role::Visible)
            .collect();
        Self {
            index: BoxIndex::new(strokes.iter().map(|edge| edge.shape.bounds())),
            strokes,
        }
    }

    pub fn pass_through(&self, point: V2, reach: f64) -> bool {
        self.index.any(&Box2::at(point).grown(reach), |edge| {
            self.strokes[edge].shape.distance(point) < reach
        })
    }
}

/// A line that may be hatching.
struct Slanted<'a> {
    place: usize,
    stroke: &'a Stroke,
    /// From the first axis of the paper, and less than half a turn.
    angle: f64,
}

impl<'a> Slanted<'a> {
    fn of(place: usize, stroke: &'a Stroke) -> Option<Self> {
        let may_hatch = stroke.shape.is_line()
            && matches!(stroke.role, Role::Visible | Role::Annotation)
            && stroke.purpose != Purpose::Dimension;
        if !may_hatch {
            return None;
        }

        let direction = stroke.shape.direction(0.5);
        (direction.abs().min() > LEAST_SLANT).then(|| Self {
            place,
            stroke,
            angle: angle_of(direction).rem_euclid(PI),
        })
    }

    fn compare_pens(&self, other: &Self) -> Ordering {
        let [own, other] = [self, other].map(|line| &line.stroke.source);
        own.layer
            .cmp(&other.layer)
            .then(own.weight.cmp(&other.weight))
    }

    /// Whether the `next` in order of angle is parallel, and of the same pen.
    fn is_like(&self, next: &Self, grain: f64) -> bool {
        let shorter = self.stroke.shape.length().min(next.stroke.shape.length());
        let allowed = tolerance::DERIVED_ANGLE + ROUNDED_DRIFT * grain / shorter;
        self.compare_pens(next).is_eq() && next.angle - self.angle < allowed
    }
}

/// One of a family of parallel lines, and where it is across them.
struct Offset {
    place: usize,
    across: f64,
}

/// The lines of a family that have a neighbour at its usual pitch.
struct Ruling {
    places: Vec<usize>,
    pitch: f64,
}

struct Search<'a> {
    strokes: &'a [&'a Stroke],
    edges: Edges<'a>,
    sheet_size: f64,
    /// Points closer than this are one.
    reach: f64,
    /// How far rounding may have moved two points apart.
    rounding: f64,
}

pub fn find(strokes: &[&Stroke], grain: f64, deadline: &Deadline) -> Result<HatchLines, TimedOut> {
    let sheet_size = Box2::around(strokes.iter().map(|stroke| stroke.shape.bounds())).diagonal();
    let rounding = grain * 2.0;
    let search = Search {
        strokes,
        edges: Edges::among(strokes.iter().copied()),
        sheet_size,
        reach: (sheet_size * tolerance::ANGLE).max(rounding),
        rounding,
    };

    let mut lines: Vec<Slanted> = strokes
        .iter()
        .enumerate()
        .filter_map(|(place, stroke)| Slanted::of(place, stroke))
        .collect();
    lines.sort_by(|a, b| a.compare_pens(b).then(a.angle.total_cmp(&b.angle)));

    let mut places = Vec::new();
    let mut widest_pitch = 0.0;
    for family in lines.chunk_by(|line, next| line.is_like(next, grain)) {
        places.extend(search.thin_lines(family));
        if let Some(ruling) = search.ruling(family)
            && !search.are_mostly_joined(&ruling.places, deadline)?
        {
            places.extend(ruling.places);
            widest_pitch = ruling.pitch.max(widest_pitch);
        }
    }

    places.sort_unstable();
    places.dedup();
    Ok(HatchLines {
        places,
        widest_pitch,
    })
}

impl Search<'_> {
    /// A thin pen draws no edges, so its lines are hatching however uneven, if most of them run
    /// from edge to edge.
    fn thin_lines(&self, family: &[Slanted]) -> Vec<usize> {
        let is_on_an_edge = |end: V2| self.edges.pass_through(end, self.reach);
        let mut thin = Vec::new();
        for Slanted { place, stroke, .. } in family {
            let is_thin = stroke.purpose == Purpose::ThinLine && stroke.role == Role::Annotation;
            if is_thin && stroke.shape.ends().into_iter().all(is_on_an_edge) {
                thin.push(*place);
            }
        }

        if thin.len() >= LEAST_THIN_LINES && 2 * thin.len() > family.len() {
            thin
        } else {
            Vec::new()
        }
    }

    /// `None` if too few of the lines are evenly spaced, or they are too far apart.
    fn ruling(&self, family: &[Slanted]) -> Option<Ruling> {
        let normal = left_of(heading(family[family.len() / 2].angle));
        let mut offsets: Vec<Offset> = family
            .iter()
            .map(|line| Offset {
                place: line.place,
                across: line.stroke.shape.at(0.5).dot(&normal),
            })
            .collect();
        offsets.sort_by(|a, b| a.across.total_cmp(&b.across));

        // A row is one line of the pattern, which holes may cut into several strokes.
        let rows: Vec<&[Offset]> = offsets
            .chunk_by(|a, b| b.across - a.across < self.reach)
            .collect();
        let levels: Vec<f64> = rows.iter().map(|row| row[0].across).collect();
        let mut gaps: Vec<f64> = levels.windows(2).map(|pair| pair[1] - pair[0]).collect();
        gaps.sort_by(f64::total_cmp);
        let pitch = *gaps.get(gaps.len() / 2)?;

        let slack = pitch * EVEN_PITCH + self.rounding;
        let has_row = |wanted: f64| {
            let next = levels.partition_point(|&level| level < wanted - slack);
            levels
                .get(next)
                .is_some_and(|&level| level < wanted + slack)
        };
        let mut even = rows;
        even.retain(|row| has_row(row[0].across + pitch) || has_row(row[0].across - pitch));
        if even.len() < LEAST_LINES || pitch >= WIDEST_PITCH * self.sheet_size {
            return None;
        }

        let mut places: Vec<usize> = even.into_iter().flatten().map(|line| line.place).collect();
        places.sort_unstable();
        Some(Ruling { places, pitch })
    }

    /// The flanks of even teeth are evenly spaced too, but they join up with other edges end to
    /// end. `members` are in order.
    fn are_mostly_joined(&self, members: &[usize], deadline: &Deadline) -> Result<bool, TimedOut> {
        let all_ends = self.strokes.iter().flat_map(|stroke| stroke.shape.ends());
        let ends = BoxIndex::new(all_ends.map(Box2::at));
        let is_other_edge = |place: usize| {
            members.binary_search(&place).is_err() && self.strokes[place].role <= Role::Hidden
        };
        let is_joined = |point: V2| {
            ends.near(point, self.reach)
                .into_iter()
                .any(|end| is_other_edge(end / 2))
        };

        let mut joined = 0;
        for &member in members {
            deadline.check()?;
            if self.strokes[member].shape.ends().into_iter().any(is_joined) {
                joined += 1;
            }
        }
        Ok(joined * 2 > members.len())
    }
}
