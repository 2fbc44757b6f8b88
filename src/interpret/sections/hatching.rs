//! Hatching, as points that are known to be cut material or known not to be.

use super::hatch_lines::{self, Edges};
use crate::geometry::{
    Box2, BoxIndex, OFF_MIDDLE, Shape, V2, crosses_ray, left_of, steps, tolerance,
};
use crate::interpret::drawing::{Drawing, Stroke};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::{Arrowhead, Hatch};
use std::cell::LazyCell;

/// Points are taken this share of the hatching's size from its border: outside a stroke's slack,
/// and inside any wall that can be hatched.
const INSET: f64 = 3e-3;
/// On a plot they are at least this many grains from it.
const LEAST_INSET: f64 = 4.0;
/// The chords of a curved border sag by this share of its size, which is well within the inset.
const BORDER_SAG: f64 = INSET / 24.0;
/// A path with fewer points than this is a polygon, and each of its sides is sampled.
const LEAST_CURVE_POINTS: usize = 40;
/// A curve is sampled beside this many of its chords.
const SAMPLES_A_CURVE: usize = 8;
/// A hatch line shorter than this many insets lies in a corner, and testifies to nothing.
const SHORTEST_LINE: f64 = 4.0;
/// The outline of a cut face comes within this many pitches of one of its hatch lines.
const PITCHES_TO_OUTLINE: f64 = 1.5;

/// One HATCH entity, or one separate line of hatching.
#[derive(Clone, Debug)]
pub struct Hatched {
    pub bounds: Box2,
    /// Points, each with whether it is cut material.
    pub samples: Vec<(V2, bool)>,
    /// Filled in, as thin walls are, and logos.
    pub is_solid: bool,
    /// Its boundary, or the line.
    rim: Rim,
    /// How far from the rim a point of the cut face's outline may be.
    reach: f64,
}

impl Hatched {
    /// Whether `point` is on the outline of the cut face here, or among its separate lines.
    pub fn borders(&self, point: V2) -> bool {
        self.bounds.grown(self.reach).contains(point)
            && self
                .rim
                .sides()
                .any(|[from, to]| Shape::Line(from, to).distance(point) < self.reach)
    }
}

/// A boundary as chords. Its paths need only form closed loops together.
#[derive(Clone, Debug)]
struct Rim {
    paths: Vec<Vec<V2>>,
}

impl Rim {
    fn of(boundary: &[Shape]) -> Self {
        let sag = diagonal_of(boundary) * BORDER_SAG;
        let mut paths = Vec::new();
        for shape in boundary {
            match shape {
                Shape::Path(points) if points.len() < LEAST_CURVE_POINTS => {
                    paths.extend(points.windows(2).map(<[V2]>::to_vec))
                }
                _ => paths.push(shape.points(sag)),
            }
        }
        Self { paths }
    }

    fn points(&self) -> impl Iterator<Item = V2> {
        self.paths.iter().flatten().copied()
    }

    fn sides(&self) -> impl Iterator<Item = [V2; 2]> {
        let sides = self.paths.iter().flat_map(|path| path.windows(2));
        sides.map(|side| [side[0], side[1]])
    }

    /// By the even-odd rule.
    fn encloses(&self, point: V2) -> bool {
        let passes_on_the_right = |&[from, to]: &[V2; 2]| crosses_ray(from, to, point);
        self.sides().filter(passes_on_the_right).count() % 2 == 1
    }

    /// How far from a point on the boundary it is to the boundary again, up to `most`.
    fn clearance(&self, start: V2, way: V2, most: f64) -> f64 {
        // The ray begins just clear of the side that it starts on.
        let ray = Shape::Line(start + way * most * tolerance::SMOOTH, start + way * most);
        let reach = most * tolerance::ANGLE;

        let mut nearest = most;
        for [from, to] in self.sides() {
            if Box2::of([from, to]).grown(most).contains(start) {
                for crossing in ray.crossings(&Shape::Line(from, to), reach) {
                    nearest = nearest.min((crossing - start).norm());
                }
            }
        }
        nearest
    }

    /// Points on both sides of it, `inset` away or else midway across a narrower space.
    fn points_beside(&self, inset: f64) -> Vec<V2> {
        let mut points = Vec::new();
        for path in &self.paths {
            let stride = path.len().div_ceil(SAMPLES_A_CURVE).max(1);
            for side in path.windows(2).step_by(stride) {
                let run = side[1] - side[0];
                if run.norm() > inset {
                    let middle = side[0].lerp(&side[1], OFF_MIDDLE);
                    let normal = left_of(run).normalize();
                    for way in [normal, -normal] {
                        points.push(middle + way * self.clearance(middle, way, inset * 2.0) / 2.0);
                    }
                }
            }
        }
        points
    }
}

fn diagonal_of(boundary: &[Shape]) -> f64 {
    Box2::around(boundary.iter().map(Shape::bounds)).diagonal()
}

/// All hatching on the sheet, and its separate lines, which are taken out of `strokes`.
pub fn take_out<'a>(
    strokes: &mut Vec<&'a Stroke>,
    drawing: &Drawing,
    deadline: &Deadline,
) -> Result<(Vec<Hatched>, Vec<&'a Stroke>), TimedOut> {
    let found = hatch_lines::find(strokes, drawing.grain, deadline)?;
    let mut places = 0..;
    let is_hatching = |_: &mut &Stroke| {
        places
            .next()
            .is_some_and(|place| found.places.binary_search(&place).is_ok())
    };
    let lines: Vec<&Stroke> = strokes.extract_if(.., is_hatching).collect();

    let mut hatched = from_lines(&lines, strokes, found.widest_pitch, drawing.grain, deadline)?;
    hatched.extend(from_hatches(&cut_faces(drawing, deadline)?, deadline)?);
    hatched.retain(|hatched| !hatched.bounds.is_empty());
    Ok((hatched, lines))
}

/// The patterned hatches, and the solid ones that stand for a cut face.
fn cut_faces<'a>(drawing: &'a Drawing, deadline: &Deadline) -> Result<Vec<&'a Hatch>, TimedOut> {
    // Most sheets have no fill, and need no index of their edges.
    let edges = LazyCell::new(|| Edges::among(&drawing.strokes));

    let mut faces = Vec::new();
    for hatch in &drawing.hatches {
        deadline.check()?;
        if !hatch.is_solid || is_filled_face(&hatch.boundary, &edges) {
            faces.push(hatch);
        }
    }
    Ok(faces)
}

/// Whether a fill is bounded by edges all round, and is no dot or arrowhead.
fn is_filled_face(boundary: &[Shape], edges: &Edges) -> bool {
    let reach = diagonal_of(boundary) * INSET;
    let is_dot = boundary.iter().all(|side| side.as_conic().is_some());
    let is_an_edge =
        |side: &Shape| steps(0.11, 0.89, 4).all(|t| edges.pass_through(side.at(t), reach));
    !is_dot && Arrowhead::of_fill(boundary).is_none() && boundary.iter().all(is_an_edge)
}

/// A point just outside one hatch may be inside the next, so each is tested against them all.
fn from_hatches(hatches: &[&Hatch], deadline: &Deadline) -> Result<Vec<Hatched>, TimedOut> {
    let rims: Vec<Rim> = hatches
        .iter()
        .map(|hatch| Rim::of(&hatch.boundary))
        .collect();
    let inset = Box2::of(rims.iter().flat_map(Rim::points)).diagonal() * INSET;
    let sample = |point: V2| (point, rims.iter().any(|rim| rim.encloses(point)));

    let mut hatched = Vec::new();
    for (rim, hatch) in rims.iter().zip(hatches) {
        deadline.check()?;
        let bounds = Box2::of(rim.points());
        hatched.push(Hatched {
            bounds,
            samples: rim.points_beside(inset).into_iter().map(sample).collect(),
            is_solid: hatch.is_solid,
            rim: rim.clone(),
            reach: bounds.diagonal() * INSET,
        });
    }
    Ok(hatched)
}

/// A hatch line is over material, and what lies just past its ends is not, unless another goes on
/// there.
fn from_lines(
    lines: &[&Stroke],
    others: &[&Stroke],
    pitch: f64,
    grain: f64,
    deadline: &Deadline,
) -> Result<Vec<Hatched>, TimedOut> {
    let boxes = || lines.iter().map(|line| line.shape.bounds());
    let index = BoxIndex::new(boxes());
    let edges = Edges::among(others.iter().copied());
    let inset = (Box2::around(boxes()).diagonal() * INSET).max(grain * LEAST_INSET);
    let edge_reach = (inset / 4.0).max(grain * 2.0);
    let is_bare = |point: V2| {
        let near = index.near(point, inset);
        near.into_iter()
            .all(|line| lines[line].shape.distance(point) > inset / 2.0)
    };

    let mut hatched = Vec::new();
    for line in lines.iter().map(|line| &line.shape) {
        deadline.check()?;
        let mut samples = Vec::new();
        if line.length() > SHORTEST_LINE * inset {
            for (end, onward) in [(line.at(0.0), -inset), (line.at(1.0), inset)] {
                // Hatching is also broken off round a number or an arrow, where material goes on.
                let past = end + line.direction(0.5) * onward;
                if edges.pass_through(end, edge_reach) && is_bare(past) {
                    samples.push((past, false));
                }
            }
            samples.push((line.at(OFF_MIDDLE), true));
        }

        hatched.push(Hatched {
            bounds: line.bounds(),
            samples,
            is_solid: false,
            rim: Rim {
                paths: vec![line.ends().into()],
            },
            reach: pitch * PITCHES_TO_OUTLINE,
        });
    }
    Ok(hatched)
}
