//! Joins up hidden lines that were saved as one stroke for each dash.

use crate::geometry::{Box2, BoxIndex, Shape, V2, tolerance};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::{Fidelity, Role, Stroke};
use petgraph::unionfind::UnionFind;
use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

/// A dash is shorter than this share of the sheet.
const LONGEST_DASH: f64 = 0.05;
/// Fewer even gaps than this are the part's own.
const LEAST_GAPS: usize = 6;
/// A pattern is stretched to fit its line, by up to this factor.
const STRETCH: f64 = 1.6;
/// An end with more strokes than this around it is in a thicket, not in a dashed line.
const MOST_NEIGHBOURS: usize = 64;

/// From a dash along a curve to the gap after it, the way turns by less than this (radians).
const SHARPEST_BEND: f64 = 0.7;
/// Dashes along a curve are often steps of its parameter, and differ in length by up to this factor.
const UNEVEN: f64 = 2.0;

struct Gap {
    between: [usize; 2],
    shape: Shape,
    /// How many of its two ends are in mid-air.
    free_ends: usize,
}

struct CurvedRun {
    dashes: Vec<usize>,
    /// Their ends, in order along the curve.
    points: Vec<V2>,
}

/// Fills the gaps of each run of even dashes, and makes the run hidden. Returns how many runs there were.
pub fn join_dashes(strokes: &mut Vec<Stroke>, deadline: Deadline) -> Result<usize, TimedOut> {
    let mut gaps = gaps(strokes, deadline)?;
    let mut sure: Vec<f64> = gaps
        .iter()
        .filter(|gap| gap.free_ends == 2)
        .map(|gap| gap.shape.length())
        .collect();
    sure.sort_by(f64::total_cmp);
    let Some(&usual) = sure.get(sure.len() / 2) else {
        return Ok(0);
    };
    let is_usual = |length: f64| (usual / STRETCH..usual * STRETCH).contains(&length);
    if sure.into_iter().filter(|&length| is_usual(length)).count() < LEAST_GAPS {
        return Ok(0);
    }
    gaps.retain(|gap| gap.free_ends > 0 && is_usual(gap.shape.length()));
    let curves = curved_runs(strokes, &gaps, usual, deadline)?;
    let mut runs = UnionFind::new(strokes.len());
    gaps.iter()
        .for_each(|gap| _ = runs.union(gap.between[0], gap.between[1]));
    let roots: BTreeSet<usize> = gaps
        .iter()
        .map(|gap| runs.find_mut(gap.between[0]))
        .collect();
    for Gap { between, shape, .. } in gaps {
        between
            .iter()
            .for_each(|&dash| strokes[dash].role = Role::Hidden);
        strokes.push(Stroke {
            shape,
            ..strokes[between[0]].clone()
        });
    }
    let mut is_replaced = vec![false; strokes.len()];
    for CurvedRun { dashes, points } in &curves {
        dashes.iter().for_each(|&dash| is_replaced[dash] = true);
        let (shape, source) = (
            Shape::Path(points.clone()),
            strokes[dashes[0]].source.clone(),
        );
        strokes.push(Stroke {
            shape,
            fidelity: Fidelity::Dashes,
            role: Role::Hidden,
            source,
        });
    }
    let mut is_replaced = is_replaced.into_iter();
    strokes.retain(|_| is_replaced.next() != Some(true));
    Ok(roots.len() + curves.len())
}

/// The strokes that are edges, by where they are.
struct Edges<'a> {
    strokes: &'a [Stroke],
    index: BoxIndex<2>,
    sheet: f64,
}

impl<'a> Edges<'a> {
    fn new(strokes: &'a [Stroke]) -> Self {
        let bounds = |stroke: &Stroke| {
            if stroke.role <= Role::Hidden {
                stroke.shape.bounds()
            } else {
                Box2::empty()
            }
        };
        let boxes = || strokes.iter().map(bounds);
        Self {
            strokes,
            index: BoxIndex::new(boxes()),
            sheet: Box2::around(boxes()).diagonal(),
        }
    }

    fn reach(&self) -> f64 {
        self.sheet * tolerance::ANGLE
    }

    fn could_be_dash(&self, i: usize) -> bool {
        let stroke = &self.strokes[i];
        stroke.role <= Role::Hidden
            && (self.reach()..LONGEST_DASH * self.sheet).contains(&stroke.shape.length())
    }

    fn is_free(&self, end: V2) -> bool {
        let near = self.index.near(end, self.reach()).into_iter();
        near.filter(|&i| self.strokes[i].shape.distance(end) < self.reach())
            .take(2)
            .count()
            == 1
    }

    /// None in a thicket.
    fn near(&self, end: V2, reach: f64) -> Vec<usize> {
        Some(self.index.near(end, reach))
            .filter(|near| near.len() <= MOST_NEIGHBOURS)
            .unwrap_or_default()
    }
}

/// The runs of short dashes that follow a curve across gaps of about the `usual` length.
fn curved_runs(
    strokes: &[Stroke],
    straight: &[Gap],
    usual: f64,
    deadline: Deadline,
) -> Result<Vec<CurvedRun>, TimedOut> {
    let (edges, taken) = (
        Edges::new(strokes),
        straight
            .iter()
            .flat_map(|gap| gap.between)
            .collect::<BTreeSet<_>>(),
    );
    let is_open = |i: usize| {
        edges.could_be_dash(i) && !taken.contains(&i) && strokes[i].shape.as_conic().is_none()
    };
    // An end is known by twice its stroke's index, plus one for the last point.
    let at = |end: usize| strokes[end / 2].shape.at((end % 2) as f64);
    let outward = |end: usize| {
        strokes[end / 2].shape.direction((end % 2) as f64) * ((end % 2) as f64 * 2.0 - 1.0)
    };
    let mut nearest = BTreeMap::new();
    for end in (0..strokes.len() * 2).filter(|&end| is_open(end / 2)) {
        deadline.check()?;
        let own = &strokes[end / 2];
        let follows = |&next: &usize| {
            let (gap, other) = (at(next) - at(end), &strokes[next / 2]);
            (usual / UNEVEN..usual * UNEVEN).contains(&gap.norm())
                && (1.0 / UNEVEN..UNEVEN).contains(&(other.shape.length() / own.shape.length()))
                && other.source.pen() == own.source.pen()
                && gap.angle(&outward(end)).max(gap.angle(&-outward(next))) < SHARPEST_BEND
                && edges.is_free(at(end))
                && edges.is_free(at(next))
        };
        let others = edges
            .near(at(end), usual * UNEVEN)
            .into_iter()
            .filter(|&i| i != end / 2 && is_open(i));
        let gap = |next: &usize| (at(*next) - at(end)).norm();
        let next = others
            .flat_map(|i| [i * 2, i * 2 + 1])
            .filter(follows)
            .min_by(|a, b| gap(a).total_cmp(&gap(b)));
        nearest.extend(next.map(|next| (end, next)));
    }
    let mut links: BTreeMap<usize, usize> = nearest
        .iter()
        .filter(|(end, next)| nearest.get(next) == Some(end))
        .map(|(&end, &next)| (end, next))
        .collect();
    let mut runs = Vec::new();
    // Open runs are followed from an end; what is left after them is closed.
    let starts = links
        .keys()
        .map(|end| end ^ 1)
        .filter(|end| !links.contains_key(end));
    for start in starts.chain(links.keys().copied()).collect::<Vec<_>>() {
        let mut entries = vec![start];
        while let Some(next) = links.remove(&(entries[entries.len() - 1] ^ 1)) {
            links.remove(&next);
            entries.push(next);
        }
        if entries.len() > 1 {
            let is_closed = entries[entries.len() - 1] == start;
            entries.truncate(entries.len() - usize::from(is_closed));
            let ends = entries.iter().flat_map(|&entry| [at(entry), at(entry ^ 1)]);
            let points = ends.chain(is_closed.then(|| at(start))).collect();
            runs.push(CurvedRun {
                dashes: entries.iter().map(|entry| entry / 2).collect(),
                points,
            });
        }
    }
    Ok(runs)
}

fn gaps(strokes: &[Stroke], deadline: Deadline) -> Result<Vec<Gap>, TimedOut> {
    let (edges, mut found) = (Edges::new(strokes), Vec::new());
    for own in (0..strokes.len()).filter(|&i| edges.could_be_dash(i)) {
        deadline.check()?;
        let (dash, length, reach) = (
            &strokes[own].shape,
            strokes[own].shape.length(),
            edges.reach(),
        );
        for end in dash.ends() {
            let near = edges.near(end, length).into_iter();
            let alike = near.filter(|&other| {
                other > own && (strokes[other].shape.length() / length - 1.0).abs() < 0.02
            });
            let bridges = alike.filter_map(|other| {
                Some((other, bridge(dash, end, &strokes[other].shape, reach)?))
            });
            let fitting = bridges
                .filter(|(_, shape)| (0.1 * length..length * 1.02).contains(&shape.length()));
            found.extend(fitting.map(|(other, shape)| {
                Gap {
                    between: [own, other],
                    free_ends: shape
                        .ends()
                        .into_iter()
                        .filter(|&end| edges.is_free(end))
                        .count(),
                    shape,
                }
            }));
        }
    }
    Ok(found)
}

/// The way on from `end` of `dash` to `other`, if both are on one line or circle.
fn bridge(dash: &Shape, end: V2, other: &Shape, reach: f64) -> Option<Shape> {
    match (dash, other) {
        (Shape::Line(..), &Shape::Line(a, b)) => {
            let (way, next) = (
                (end - dash.at(0.5)).normalize(),
                if (a - end).norm() < (b - end).norm() {
                    a
                } else {
                    b
                },
            );
            [a, b]
                .iter()
                .all(|point| {
                    (point - end).perp(&way).abs() < reach && (point - end).dot(&way) > 0.0
                })
                .then_some(Shape::Line(end, next))
        }
        (
            &Shape::Arc { centre, radius, .. },
            &Shape::Arc {
                centre: other_centre,
                radius: other_radius,
                ..
            },
        ) if (centre - other_centre).norm() + (radius - other_radius).abs() < reach => {
            let [from, to] = if end == dash.ends()[1] {
                [end, other.ends()[0]]
            } else {
                [other.ends()[1], end]
            }
            .map(|point| crate::geometry::angle_of(point - centre));
            Some(Shape::Arc {
                centre,
                radius,
                start: from,
                sweep: (to - from).rem_euclid(TAU),
            })
        }
        _ => None,
    }
}
