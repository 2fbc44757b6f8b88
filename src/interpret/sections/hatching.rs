//! Hatching, as points that are known to be cut material or known not to be.

use crate::evidence::Purpose;
use crate::geometry::{Box2, BoxIndex, OFF_MIDDLE, Shape, V2, angle_of, left_of, steps, tolerance};
use crate::interpret::drawing::{Drawing, Role, Stroke};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::{Arrowhead, Hatch};
use std::f64::consts::PI;

/// Fewer parallel lines than this are edges, however evenly spaced.
const LEAST_LINES: usize = 5;
const LEAST_THIN_LINES: usize = 3;
/// Hatch lines are closer than this share of the sheet.
const WIDEST_PITCH: f64 = 0.04;
/// Points are taken this share of the hatching's size from its border: outside a stroke's
/// looseness, and inside any wall that can be hatched.
const INSET: f64 = 3e-3;

/// One HATCH entity, or one loose line of hatching.
#[derive(Clone, Debug)]
pub struct Hatched {
    pub bounds: Box2,
    pub samples: Vec<(V2, bool)>,
    /// Filled in, as thin walls are, and logos.
    pub is_solid: bool,
    /// Its boundary, or the line.
    rim: Vec<Vec<V2>>,
    /// How far from the rim a point of the cut face's outline may be.
    reach: f64,
}

impl Hatched {
    /// Whether `point` is on the outline of the cut face here, or among its loose lines.
    pub fn borders(&self, point: V2) -> bool {
        let mut sides = self.rim.iter().flat_map(|path| path.windows(2));
        self.bounds.grown(self.reach).contains(point)
            && sides.any(|side| Shape::Line(side[0], side[1]).distance(point) < self.reach)
    }
}

/// All hatching on the sheet, and its loose lines, which are taken out of `strokes`.
pub fn take_out<'a>(
    strokes: &mut Vec<&'a Stroke>,
    drawing: &Drawing,
    deadline: &Deadline,
) -> Result<(Vec<Hatched>, Vec<&'a Stroke>), TimedOut> {
    let (loose, pitch) = loose_lines(strokes, drawing.grain, deadline)?;
    let mut places = 0..;
    let lines: Vec<&Stroke> = strokes
        .extract_if(.., |_| {
            places
                .next()
                .is_some_and(|place| loose.binary_search(&place).is_ok())
        })
        .collect();
    let shapes: Vec<&Shape> = lines.iter().map(|line| &line.shape).collect();
    let mut hatched = from_lines(&shapes, strokes, pitch, drawing.grain, deadline)?;

    let hatches = cut_faces(drawing, deadline)?;
    let areas: Vec<Vec<Vec<V2>>> = hatches
        .iter()
        .map(|hatch| flattened(&hatch.boundary))
        .collect();
    let inside = |point: V2| areas.iter().any(|area| encloses(area, point));
    let inset = Box2::of(areas.iter().flatten().flatten().copied()).diagonal() * INSET;
    for (area, hatch) in areas.iter().zip(hatches) {
        deadline.check()?;
        let bounds = Box2::of(area.iter().flatten().copied());
        let sides = area
            .iter()
            .flat_map(|path| path.windows(2).step_by(path.len().div_ceil(8).max(1)));
        let beside = sides
            .filter(|side| (side[1] - side[0]).norm() > inset)
            .flat_map(|side| {
                let middle = side[0].lerp(&side[1], OFF_MIDDLE);
                let normal = left_of(side[1] - side[0]).normalize();
                [normal, -normal]
                    .map(|way| middle + way * clearance(area, middle, way, inset * 2.0) / 2.0)
            });
        let samples = beside.map(|point| (point, inside(point))).collect();
        hatched.push(Hatched {
            bounds,
            samples,
            is_solid: hatch.is_solid,
            rim: area.clone(),
            reach: bounds.diagonal() * INSET,
        });
    }
    hatched.retain(|hatched| !hatched.bounds.is_empty());
    Ok((hatched, lines))
}

/// The patterned hatches, and the solid ones that are bounded by edges all round and are no dots or
/// arrowheads.
fn cut_faces<'a>(drawing: &'a Drawing, deadline: &Deadline) -> Result<Vec<&'a Hatch>, TimedOut> {
    let has_fills = drawing.hatches.iter().any(|hatch| hatch.is_solid);
    let edges: Vec<&Stroke> = drawing
        .strokes
        .iter()
        .filter(|stroke| has_fills && stroke.role == Role::Visible)
        .collect();
    let index = BoxIndex::new(edges.iter().map(|edge| edge.shape.bounds()));
    let is_face = |boundary: &[Shape]| {
        let reach = Box2::around(boundary.iter().map(Shape::bounds)).diagonal() * INSET;
        let is_on_an_edge = |at: V2| {
            index.any(&Box2::at(at).grown(reach), |i| {
                edges[i].shape.distance(at) < reach
            })
        };
        boundary.iter().any(|side| side.as_conic().is_none())
            && Arrowhead::of_fill(boundary).is_none()
            && boundary
                .iter()
                .all(|side| steps(0.11, 0.89, 4).all(|t| is_on_an_edge(side.at(t))))
    };
    let faces = drawing
        .hatches
        .iter()
        .take_while(|_| deadline.check().is_ok())
        .filter(|hatch| !hatch.is_solid || is_face(&hatch.boundary))
        .collect();
    deadline.check().map(|()| faces)
}

fn flattened(boundary: &[Shape]) -> Vec<Vec<V2>> {
    let sag = Box2::around(boundary.iter().map(Shape::bounds)).diagonal() * INSET / 24.0;
    let sides = |shape: &Shape| {
        if let Shape::Path(points) = shape
            && points.len() < 40
        {
            points.windows(2).map(<[V2]>::to_vec).collect()
        } else {
            vec![shape.points(sag)]
        }
    };
    boundary.iter().flat_map(sides).collect()
}

/// How far from a point on the boundary it is to the boundary again, up to `most`.
fn clearance(paths: &[Vec<V2>], from: V2, way: V2, most: f64) -> f64 {
    let ray = Shape::Line(from + way * most * tolerance::SMOOTH, from + way * most);
    let reach = most * tolerance::ANGLE;
    let near = paths
        .iter()
        .flat_map(|path| path.windows(2))
        .filter(|side| Box2::of([side[0], side[1]]).grown(most).contains(from));
    near.flat_map(|side| ray.crossings(&Shape::Line(side[0], side[1]), reach))
        .map(|at| (at - from).norm())
        .fold(most, f64::min)
}

/// By the even-odd rule; the paths need only form closed loops together.
fn encloses(paths: &[Vec<V2>], point: V2) -> bool {
    let crosses = |side: &&[V2]| {
        (side[0].y > point.y) != (side[1].y > point.y)
            && side[0].x + (side[1].x - side[0].x) * (point.y - side[0].y) / (side[1].y - side[0].y)
                > point.x
    };
    paths
        .iter()
        .flat_map(|path| path.windows(2))
        .filter(crosses)
        .count()
        % 2
        == 1
}

/// A hatch line is over material, and what lies just past its ends is not, unless another goes on
/// there.
fn from_lines(
    lines: &[&Shape],
    others: &[&Stroke],
    pitch: f64,
    grain: f64,
    deadline: &Deadline,
) -> Result<Vec<Hatched>, TimedOut> {
    let inset = Box2::around(lines.iter().map(|line| line.bounds())).diagonal() * INSET;
    let inset = inset.max(grain * 4.0);
    let index = BoxIndex::new(lines.iter().map(|line| line.bounds()));
    // Hatching is also broken off round a number or an arrow, and the material goes on there.
    let edges: Vec<&Shape> = others
        .iter()
        .filter(|stroke| stroke.role == Role::Visible)
        .map(|stroke| &stroke.shape)
        .collect();
    let edge_index = BoxIndex::new(edges.iter().map(|edge| edge.bounds()));
    let reach = (inset / 4.0).max(grain * 2.0);
    let is_on_an_edge = |end: V2| {
        edge_index.any(&Box2::at(end).grown(reach), |edge| {
            edges[edge].distance(end) < reach
        })
    };
    let hatched = |line: &&Shape| {
        let ends = [(0.0, -inset), (1.0, inset)]
            .into_iter()
            .filter(|&(t, _)| is_on_an_edge(line.at(t)));
        let past = ends.map(|(t, by)| line.at(t) + line.direction(0.5) * by);
        let bare = past.filter(|&point| {
            index
                .near(point, inset)
                .into_iter()
                .all(|i| lines[i].distance(point) > inset / 2.0)
        });
        let samples = bare
            .map(|point| (point, false))
            .chain([(line.at(OFF_MIDDLE), true)])
            .filter(|_| line.length() > 4.0 * inset);
        let rim = vec![line.ends().into()];
        Hatched {
            bounds: line.bounds(),
            samples: samples.collect(),
            is_solid: false,
            rim,
            reach: pitch * 1.5,
        }
    };
    lines
        .iter()
        .map(|line| deadline.check().map(|()| hatched(line)))
        .collect()
}

/// The strokes that are slanted, parallel, evenly spaced and drawn with one pen, in order, and
/// their widest pitch.
fn loose_lines(
    strokes: &[&Stroke],
    grain: f64,
    deadline: &Deadline,
) -> Result<(Vec<usize>, f64), TimedOut> {
    let sheet = Box2::around(strokes.iter().map(|stroke| stroke.shape.bounds())).diagonal();
    let slanted = |&i: &usize| {
        matches!(strokes[i].shape, Shape::Line(..))
            && matches!(strokes[i].role, Role::Visible | Role::Annotation)
            && strokes[i].purpose != Purpose::Dimension
            && strokes[i].shape.direction(0.5).abs().min() > 0.2
    };
    let mut lines: Vec<_> = (0..strokes.len())
        .filter(slanted)
        .map(|i| {
            (
                (&strokes[i].source.layer, strokes[i].source.weight),
                angle_of(strokes[i].shape.direction(0.5)).rem_euclid(PI),
                i,
            )
        })
        .collect();
    lines.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut found = Vec::new();
    let mut widest = 0.0;
    let reach = (sheet * tolerance::ANGLE).max(grain * 2.0);
    let edges = BoxIndex::new(strokes.iter().map(|stroke| {
        if stroke.role == Role::Visible {
            stroke.shape.bounds()
        } else {
            Box2::empty()
        }
    }));
    let is_on_an_edge = |end: V2| {
        edges.any(&Box2::at(end).grown(reach), |edge| {
            strokes[edge].shape.distance(end) < reach
        })
    };
    let turn_between = |a: usize, b: usize| {
        tolerance::SMOOTH / 10.0
            + 1.5 * grain / strokes[a].shape.length().min(strokes[b].shape.length())
    };
    for family in lines.chunk_by(|a, b| a.0 == b.0 && b.1 - a.1 < turn_between(a.2, b.2)) {
        // A thin pen draws no edges, so its lines are hatching however few, if they run from edge
        // to edge.
        let spans_a_face = |&i: &usize| {
            strokes[i].purpose == Purpose::ThinLine
                && strokes[i].role == Role::Annotation
                && strokes[i].shape.ends().into_iter().all(is_on_an_edge)
        };
        let thin: Vec<usize> = family
            .iter()
            .map(|&(.., i)| i)
            .filter(spans_a_face)
            .collect();
        if thin.len() >= LEAST_THIN_LINES && 2 * thin.len() > family.len() {
            found.extend(thin);
        }

        let normal = left_of(crate::geometry::heading(family[family.len() / 2].1));
        let mut offsets: Vec<(f64, usize)> = family
            .iter()
            .map(|&(.., i)| (strokes[i].shape.at(0.5).dot(&normal), i))
            .collect();
        offsets.sort_by(|a, b| a.0.total_cmp(&b.0));
        let rows: Vec<&[(f64, usize)]> = offsets.chunk_by(|a, b| b.0 - a.0 < reach).collect();
        let mut gaps: Vec<f64> = rows
            .windows(2)
            .map(|pair| pair[1][0].0 - pair[0][0].0)
            .collect();
        gaps.sort_by(f64::total_cmp);
        let Some(&pitch) = gaps
            .get(gaps.len() / 2)
            .filter(|&&pitch| pitch < WIDEST_PITCH * sheet)
        else {
            continue;
        };
        let slack = pitch / 200.0 + grain * 2.0;
        let has_row = |offset: f64| {
            rows.get(rows.partition_point(|row| row[0].0 < offset - slack))
                .is_some_and(|row| row[0].0 < offset + slack)
        };
        let even: Vec<_> = rows
            .iter()
            .filter(|row| has_row(row[0].0 + pitch) || has_row(row[0].0 - pitch))
            .collect();
        // The flanks of even teeth are evenly spaced too, but they join up end to end.
        let mut members: Vec<usize> = even
            .iter()
            .flat_map(|row| row.iter().map(|&(_, i)| i))
            .collect();
        members.sort_unstable();
        if even.len() >= LEAST_LINES && !mostly_joined(&members, strokes, reach, deadline)? {
            found.extend(members);
            widest = pitch.max(widest);
        }
    }
    found.sort_unstable();
    found.dedup();
    Ok((found, widest))
}

fn mostly_joined(
    members: &[usize],
    strokes: &[&Stroke],
    reach: f64,
    deadline: &Deadline,
) -> Result<bool, TimedOut> {
    let ends = BoxIndex::new(
        strokes
            .iter()
            .flat_map(|stroke| stroke.shape.ends())
            .map(Box2::at),
    );
    let is_edge = |end: usize| {
        members.binary_search(&(end / 2)).is_err() && strokes[end / 2].role <= Role::Hidden
    };
    let joined = members
        .iter()
        .take_while(|_| deadline.check().is_ok())
        .filter(|&&i| {
            strokes[i].shape.ends().iter().any(|&end| {
                ends.near(end, reach)
                    .into_iter()
                    .any(|other| other / 2 != i && is_edge(other))
            })
        });
    let count = joined.count();
    deadline.check().map(|()| count * 2 > members.len())
}
