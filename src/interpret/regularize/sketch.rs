//! One view as unknowns: the lines and circles that its marks lie on, and the points where they
//! end.

use super::relation::{Circle, Point, Relation, Slant, Sum, Unknown};
use super::solver::Solver;
use crate::evidence::Mark;
use crate::geometry::fit::Fit;
use crate::geometry::{
    Box2, BoxIndex, Shape, V2, V3, angle_of, fit, heading, left_of, steps, unwrap_near,
};
use crate::limits::{Deadline, TimedOut};
use nalgebra::{Matrix2, Matrix3};
use std::f64::consts::{PI, TAU};

/// Two arcs of one circle may miss it by this share of its radius, beyond the grain: a plot draws
/// them as Bézier curves.
const OUT_OF_ROUND: f64 = 1e-4;
/// Added to the fit of an arc, so that a nearly straight one can still be inverted.
const LEAST_STIFFNESS: f64 = 1e-7;

/// Lines that drift apart by fewer grains than this, over their length, may be one.
const PARALLEL: f64 = 3.0;
/// The points of two lines are within this many grains of the one that they share. Raised, the two
/// edges of a small chamfer become one.
const OFF_SHARED_LINE: f64 = 0.8;
/// The same for two arcs. It is less, as a circle has more freedom to fit by chance.
const OFF_SHARED_CIRCLE: f64 = 0.6;

/// Coordinates that were equal differ by at most this many grains.
pub const SAME: f64 = 1.25;
/// The same for two values that are each worked out from such coordinates.
pub const NEARLY_SAME: f64 = 2.0 * SAME;
/// Ends this many grains apart meet, and so does an end this close to a line.
const MEETING: f64 = 1.8;
/// A line whose ends differ by a grain is level only if it is longer than this many. A shorter one
/// may be a chamfer.
const SHORTEST_LEVEL: f64 = 5.0;
/// An arc is known as well as if it had been measured at this many points. Its errors are not
/// independent.
const ARC_POINTS: usize = 7;

/// The unbounded curve that marks lie on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Support {
    /// A line on which the coordinate `axis` of the paper is constant.
    Level {
        axis: usize,
        level: Unknown,
    },
    Slant(Slant),
    Circle(Circle),
}

pub struct Vertex {
    pub point: Point,
    /// The supports of the marks that end here or pass through.
    pub supports: Vec<usize>,
}

/// A line or an arc of the view.
pub struct Element {
    pub mark: usize,
    pub support: usize,
    /// Its vertices. A whole circle has none.
    pub ends: Option<[usize; 2]>,
}

pub struct Sketch {
    pub supports: Vec<Support>,
    /// For each support, the length of its marks.
    pub lengths: Vec<f64>,
    pub vertices: Vec<Vertex>,
    pub elements: Vec<Element>,
}

/// Marks that lie on one support, and that support as it is fitted to them.
struct Group {
    marks: Vec<usize>,
    points: Vec<V2>,
    shape: Shape,
    level_axis: Option<usize>,
}

impl Sketch {
    pub fn new(
        marks: &[Mark],
        grain: f64,
        solver: &mut Solver,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let mut sketch = Self {
            supports: Vec::new(),
            lengths: Vec::new(),
            vertices: Vec::new(),
            elements: Vec::new(),
        };
        for group in groups(marks, grain, deadline)? {
            let support = sketch.supports.len();
            sketch
                .elements
                .extend(group.marks.iter().map(|&mark| Element {
                    mark,
                    support,
                    ends: None,
                }));
            sketch.supports.push(group.unknowns(solver));
            sketch.lengths.push(
                group
                    .marks
                    .iter()
                    .map(|&mark| marks[mark].shape.length())
                    .sum(),
            );
        }
        sketch.find_vertices(marks, grain, solver, deadline)?;
        Ok(sketch)
    }

    fn find_vertices(
        &mut self,
        marks: &[Mark],
        grain: f64,
        solver: &mut Solver,
        deadline: &Deadline,
    ) -> Result<(), TimedOut> {
        let reach = MEETING * grain;
        let shapes: Vec<&Shape> = self
            .elements
            .iter()
            .map(|element| &marks[element.mark].shape)
            .collect();
        let ends: Vec<V2> = shapes.iter().flat_map(|shape| shape.ends()).collect();
        let end_index = BoxIndex::new(ends.iter().map(|&end| Box2::at(end)));
        let shape_index = BoxIndex::new(shapes.iter().map(|shape| shape.bounds()));
        let is_closed = |element: usize| match *shapes[element] {
            Shape::Arc { sweep, radius, .. } => sweep > PI && (TAU - sweep) * radius < reach,
            _ => false,
        };

        // An end is known by twice its element's index, plus one for the last point.
        let mut vertex_of: Vec<Option<usize>> = vec![None; ends.len()];
        for first in (0..ends.len()).filter(|end| !is_closed(end / 2)) {
            deadline.check()?;
            if vertex_of[first].is_some() {
                continue;
            }
            let distance = |end: usize| (ends[end] - ends[first]).norm();
            let mut members = end_index.near(ends[first], reach);
            members.retain(|&end| {
                vertex_of[end].is_none()
                    && !is_closed(end / 2)
                    && distance(end) < reach
                    && distance(end) <= distance(end ^ 1)
            });
            let at = members.iter().map(|&end| ends[end]).sum::<V2>() / members.len() as f64;

            let mut passing = shape_index.near(at, reach);
            passing.retain(|&element| {
                shapes[element].distance(at) < SAME * grain
                    && !members.iter().any(|end| end / 2 == element)
            });
            passing.sort_by(|&a, &b| shapes[a].distance(at).total_cmp(&shapes[b].distance(at)));
            // An element that merely ends nearby has a vertex of its own.
            passing.retain(|&element| {
                is_closed(element)
                    || shapes[element]
                        .ends()
                        .iter()
                        .all(|end| (end - at).norm() > SAME * grain)
            });
            let mut supports: Vec<usize> = Vec::new();
            for element in members.iter().map(|end| end / 2).chain(passing) {
                if !supports.contains(&self.elements[element].support) {
                    supports.push(self.elements[element].support);
                }
            }

            members
                .into_iter()
                .for_each(|end| vertex_of[end] = Some(self.vertices.len()));
            let point = Point([0, 1].map(|axis| {
                self.level_among(&supports, axis)
                    .unwrap_or_else(|| solver.coordinate(at[axis]))
            }));
            self.vertices.push(Vertex { point, supports });
        }

        for (element, ends) in self.elements.iter_mut().zip(vertex_of.chunks(2)) {
            element.ends = ends[0].zip(ends[1]).map(Into::into);
        }
        Ok(())
    }

    fn level_among(&self, supports: &[usize], wanted: usize) -> Option<Unknown> {
        supports
            .iter()
            .find_map(|&support| match self.supports[support] {
                Support::Level { axis, level } if axis == wanted => Some(level),
                _ => None,
            })
    }

    /// The shape of an element as solved. `drawn` is how it was.
    pub fn shape_of(&self, element: &Element, drawn: &Shape, values: &[f64]) -> Shape {
        let ends = element
            .ends
            .map(|ends| ends.map(|vertex| self.vertices[vertex].point.at(values)));
        match (self.supports[element.support], ends) {
            (Support::Circle(circle), _) => {
                let centre = circle.centre.at(values);
                let radius = values[circle.radius].abs();
                let Some([from, to]) = ends.map(|ends| ends.map(|end| angle_of(end - centre)))
                else {
                    return Shape::Arc {
                        centre,
                        radius,
                        start: 0.0,
                        sweep: TAU,
                    };
                };
                let sweep = unwrap_near(to - from, drawn.length() / radius).clamp(0.0, TAU);
                Shape::Arc {
                    centre,
                    radius,
                    start: from,
                    sweep,
                }
            }
            (support, Some([from, to])) => {
                Shape::Line(support.nearest(from, values), support.nearest(to, values))
            }
            (_, None) => drawn.clone(),
        }
    }
}

impl Support {
    pub fn through(self, point: Point) -> Relation {
        match self {
            Self::Level { axis, level } => {
                Sum::of(point.0[axis]).minus(&Sum::of(level)).equals(0.0)
            }
            Self::Slant(line) => Relation::BesideLine {
                point,
                line,
                distance: 0.0,
            },
            Self::Circle(circle) => Relation::OnCircle { point, circle },
        }
    }

    /// That it touches `other` at `point`, if one of them is a circle.
    pub fn tangent_to(self, other: Self, point: Point) -> Option<Relation> {
        match (self, other) {
            (Self::Circle(first), Self::Circle(second)) => Some(Relation::TangentCircles {
                point,
                centres: [first.centre, second.centre],
            }),
            (Self::Circle(circle), Self::Slant(line)) => Some(Relation::TangentLine {
                point,
                centre: circle.centre,
                line,
            }),
            (Self::Circle(circle), Self::Level { axis, .. }) => Some(
                Sum::of(point.0[1 - axis])
                    .minus(&Sum::of(circle.centre.0[1 - axis]))
                    .equals(0.0),
            ),
            (_, Self::Circle(_)) => other.tangent_to(self, point),
            _ => None,
        }
    }

    pub fn direction_at(self, point: V2, values: &[f64]) -> V2 {
        match self {
            Self::Level { axis, .. } => V2::ith(1 - axis, 1.0),
            Self::Slant(line) => heading(values[line.angle]),
            Self::Circle(circle) => left_of(point - circle.centre.at(values))
                .try_normalize(0.0)
                .unwrap_or(V2::x()),
        }
    }

    fn nearest(self, mut point: V2, values: &[f64]) -> V2 {
        match self {
            Self::Level { axis, level } => point[axis] = values[level],
            Self::Slant(line) => {
                let normal = left_of(heading(values[line.angle]));
                point -= normal * ((point - line.pivot).dot(&normal) - values[line.offset]);
            }
            Self::Circle(_) => {}
        }
        point
    }
}

/// The longest marks come first, as they are known best.
fn groups(marks: &[Mark], grain: f64, deadline: &Deadline) -> Result<Vec<Group>, TimedOut> {
    let mut order: Vec<usize> = (0..marks.len())
        .filter(|&i| matches!(marks[i].shape, Shape::Line(..) | Shape::Arc { .. }))
        .collect();
    order.sort_by(|&a, &b| marks[b].shape.length().total_cmp(&marks[a].shape.length()));

    let mut groups: Vec<Group> = Vec::new();
    for mark in order {
        deadline.check()?;
        let new = Group::of(mark, &marks[mark].shape, grain);
        let fits = groups
            .iter()
            .enumerate()
            .filter_map(|(i, group)| Some((i, group.fitted_with(&new, grain)?)));
        match fits.min_by(|(_, a), (_, b)| a.error.total_cmp(&b.error)) {
            Some((i, shared)) => {
                groups[i].shape = shared.shape;
                groups[i].marks.push(mark);
                groups[i].points.extend(new.points);
            }
            None => groups.push(new),
        }
    }
    Ok(groups)
}

impl Group {
    fn of(mark: usize, shape: &Shape, grain: f64) -> Self {
        let mut level_axis = None;
        let mut count = 1;
        match *shape {
            Shape::Line(from, to) => {
                let run = (to - from).abs();
                let allowed = if run.max() > SHORTEST_LEVEL * grain {
                    SAME * grain
                } else {
                    grain / 2.0
                };
                level_axis = (run.min() < allowed).then_some(run.imin());
            }
            _ => count = ARC_POINTS - 1,
        }
        Self {
            marks: vec![mark],
            points: steps(0.0, 1.0, count).map(|t| shape.at(t)).collect(),
            shape: shape.clone(),
            level_axis,
        }
    }

    /// The support of both groups, and how far they are from it, if they can share one.
    fn fitted_with(&self, new: &Self, grain: f64) -> Option<Fit> {
        let both = || [&self.points[..], &new.points[..]].concat();
        match (&self.shape, &new.shape) {
            (Shape::Line(..), Shape::Line(..)) if self.level_axis != new.level_axis => None,
            (Shape::Line(..), Shape::Line(..)) if let Some(axis) = self.level_axis => {
                let apart = (self.shape.at(0.5) - new.shape.at(0.5))[axis].abs();
                (apart < SAME * grain).then(|| Fit {
                    shape: self.shape.clone(),
                    error: apart,
                })
            }
            (Shape::Line(..), Shape::Line(..)) => {
                let is_parallel = self
                    .shape
                    .direction(0.5)
                    .perp(&new.shape.direction(0.5))
                    .abs()
                    * new.shape.length()
                    < PARALLEL * grain;
                is_parallel
                    .then(|| fit::line(&both()))
                    .filter(|line| line.error < OFF_SHARED_LINE * grain)
            }
            (&Shape::Arc { centre, radius, .. }, &Shape::Arc { centre: other, .. })
                if (centre - other).norm() < radius / 2.0 =>
            {
                let allowed = OFF_SHARED_CIRCLE * grain + radius * OUT_OF_ROUND;
                fit::arc(&both()).filter(|arc| arc.error < allowed)
            }
            _ => None,
        }
    }

    fn unknowns(&self, solver: &mut Solver) -> Support {
        let middle = self.shape.at(0.5);
        if let Some(axis) = self.level_axis {
            return Support::Level {
                axis,
                level: solver.coordinate(middle[axis]),
            };
        }
        if let Shape::Arc { centre, radius, .. } = self.shape {
            let rows = self
                .points
                .iter()
                .map(|point| (point - centre).normalize().push(1.0));
            let stiffness: Matrix3<f64> = rows.map(|row: V3| row * row.transpose()).sum();
            let weight = ARC_POINTS as f64 / self.points.len() as f64;
            // The centre of a very flat arc is still not just anywhere.
            let covariance = (stiffness * weight + Matrix3::identity() * LEAST_STIFFNESS)
                .try_inverse()
                .unwrap_or_else(Matrix3::identity);
            // Some programs round the centre and the radius too.
            let covariance = covariance + Matrix3::identity() * 0.3;
            let [x, y, radius] = solver.unknowns([centre.x, centre.y, radius], covariance);
            return Support::Circle(Circle {
                centre: Point([x, y]),
                radius,
            });
        }

        // Its ends are measured as vertices, so the line itself adds little.
        let length = self.shape.length();
        let covariance = Matrix2::new(16.0 / length.powi(2), 0.0, 0.0, 4.0);
        let [angle, offset] = solver.unknowns(
            [angle_of(self.shape.direction(0.5)).rem_euclid(PI), 0.0],
            covariance,
        );
        Support::Slant(Slant {
            pivot: middle,
            angle,
            offset,
        })
    }
}
