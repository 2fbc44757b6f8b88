//! Makes a rough drawing exact: lines nearly parallel to an axis become so, all that is nearly
//! level across the views is put on one level, and arcs that nearly touch a level or a line do.

use super::align::RawView;
use crate::geometry::{Circle, Shape, Tolerance, V2, left_of};

/// Enough for the levels that arcs tie together to agree to rounding.
const SWEEPS: usize = 400;
/// The weight of the end of a line along that line, where it may have slid. All else weighs one.
const SLID: f64 = 1e-6;
/// A majority leads by this much weight, so that ends which may have slid cannot tip it.
const CLEAR_LEAD: f64 = 0.25;

pub fn tidy(views: &mut [RawView], tolerance: Tolerance) {
    let mut levels = Levels::gather(views, tolerance);
    let first_radius = levels.unknowns.len();
    let ties = levels.tie_arcs(views, tolerance);
    for _ in 0..SWEEPS {
        for tie in &ties {
            levels.relax(tie);
        }
    }

    let mut radii = levels.unknowns[first_radius..].iter();
    for view in views {
        let mut shapes: Vec<Shape> = view.marks.iter().map(|mark| mark.shape.clone()).collect();
        for shape in &mut shapes {
            match shape {
                Shape::Line(from, to) => {
                    *from = levels.snapped(view, *from);
                    *to = levels.snapped(view, *to);
                }
                Shape::Arc { centre, radius, .. } => {
                    *centre = levels.snapped(view, *centre);
                    *radius = radii.next().expect("each arc was given an unknown").value;
                }
                _ => {}
            }
        }

        for (mark, shape) in view.marks.iter_mut().zip(&shapes) {
            mark.shape = as_tangent(shape, &shapes, tolerance).unwrap_or_else(|| shape.clone());
        }
        view.marks
            .retain(|mark| mark.shape.length() > tolerance.rough_level());
    }
}

/// A drawn coordinate along an axis of the model, and how much it is trusted.
struct Coordinate {
    at: f64,
    weight: f64,
}

/// A level, or the radius of an arc.
struct Unknown {
    value: f64,
    /// Most of its coordinates agree on it exactly, so it does not move.
    is_firm: bool,
}

impl Unknown {
    fn level_of(cluster: &[Coordinate], tolerance: Tolerance) -> Self {
        let weight = |some: &[Coordinate]| some.iter().map(|one| one.weight).sum::<f64>();
        let majority = (weight(cluster) / 2.0).max(1.0) + CLEAR_LEAD;
        let agreed = cluster
            .chunk_by(|a, b| b.at - a.at < tolerance.identical())
            .find(|same| weight(same) > majority);

        let counted = agreed.unwrap_or(cluster);
        let moment: f64 = counted.iter().map(|one| one.at * one.weight).sum();
        Self {
            value: moment / weight(counted),
            is_firm: agreed.is_some(),
        }
    }
}

/// The coordinates that make one level.
struct Cluster {
    highest: f64,
    unknown: usize,
}

/// An unknown times a sign.
#[derive(Clone, Copy)]
struct Term {
    unknown: usize,
    sign: f64,
}

impl Term {
    fn times(self, sign: f64) -> Self {
        Self {
            sign: self.sign * sign,
            ..self
        }
    }
}

/// The extreme of an arc, less its centre and its radius. These terms should sum to zero.
type Tie = [Term; 3];

/// Every coordinate drawn, gathered along each model axis into levels.
struct Levels {
    unknowns: Vec<Unknown>,
    /// For each axis, in order.
    clusters: [Vec<Cluster>; 3],
}

impl Levels {
    fn gather(views: &[RawView], tolerance: Tolerance) -> Self {
        let mut levels = Self {
            unknowns: Vec::new(),
            clusters: Default::default(),
        };
        for axis in 0..3 {
            let mut drawn = Vec::new();
            for view in views {
                drawn.extend(coordinates(view, axis, tolerance));
            }
            drawn.sort_by(|a, b| a.at.total_cmp(&b.at));

            for cluster in drawn.chunk_by(|a, b| b.at - a.at < tolerance.rough_level()) {
                levels.clusters[axis].push(Cluster {
                    highest: cluster[cluster.len() - 1].at,
                    unknown: levels.unknowns.len(),
                });
                levels.unknowns.push(Unknown::level_of(cluster, tolerance));
            }
        }
        levels
    }

    /// The level of a coordinate that was gathered, signed as the paper runs along its axis.
    fn term_of(&self, view: &RawView, along: usize, coordinate: f64) -> Term {
        let way = view.frame.raise(V2::ith(along, 1.0));
        let sign = way.sum();
        let clusters = &self.clusters[way.iamax()];
        let place = clusters.partition_point(|cluster| cluster.highest < coordinate * sign);
        Term {
            unknown: clusters[place.min(clusters.len() - 1)].unknown,
            sign,
        }
    }

    fn value(&self, term: Term) -> f64 {
        self.unknowns[term.unknown].value * term.sign
    }

    fn snapped(&self, view: &RawView, point: V2) -> V2 {
        V2::from_fn(|along, _| self.value(self.term_of(view, along, point[along])))
    }

    /// Makes each arc's radius one more unknown, tied to the levels of its centre and its extremes.
    fn tie_arcs(&mut self, views: &[RawView], tolerance: Tolerance) -> Vec<Tie> {
        let mut ties = Vec::new();
        for view in views {
            for mark in &view.marks {
                let Some(Circle { centre, radius }) = mark.shape.circle() else {
                    continue;
                };
                let unknown = self.unknowns.len();
                self.unknowns.push(Unknown {
                    value: radius,
                    is_firm: false,
                });

                for along in 0..2 {
                    for way in extremes(&mark.shape, along, tolerance) {
                        let extreme = self.term_of(view, along, centre[along] + way * radius);
                        let middle = self.term_of(view, along, centre[along]);
                        ties.push([
                            extreme.times(way),
                            middle.times(-way),
                            Term {
                                unknown,
                                sign: -1.0,
                            },
                        ]);
                    }
                }
            }
        }
        ties
    }

    /// Meets one tie, by sharing its error among the unknowns that may move. The radius always may.
    fn relax(&mut self, tie: &Tie) {
        let error: f64 = tie.iter().map(|&term| self.value(term)).sum();
        let free = tie
            .iter()
            .filter(|term| !self.unknowns[term.unknown].is_firm);
        let share = error / free.count() as f64;

        for term in tie {
            let unknown = &mut self.unknowns[term.unknown];
            if !unknown.is_firm {
                unknown.value -= share * term.sign;
            }
        }
    }
}

/// The ways along an axis of the paper, as signs, in which an arc reaches its full radius.
fn extremes(arc: &Shape, along: usize, tolerance: Tolerance) -> impl Iterator<Item = f64> {
    [1.0, -1.0].into_iter().filter(move |way| {
        arc.circle().is_some_and(|Circle { centre, radius }| {
            arc.distance(centre + V2::ith(along, way * radius)) < tolerance.rough_joint()
        })
    })
}

/// Those of the ends of lines, and of the centres and extremes of arcs.
fn coordinates(view: &RawView, axis: usize, tolerance: Tolerance) -> Vec<Coordinate> {
    let Some((along, sign)) = view.paper_axis(axis) else {
        return Vec::new();
    };

    let mut found = Vec::new();
    let mut add = |on_paper: f64, weight: f64| {
        found.push(Coordinate {
            at: on_paper * sign,
            weight,
        })
    };
    for mark in &view.marks {
        match mark.shape {
            Shape::Line(from, to) => {
                let is_level = (from - to)[along].abs() < tolerance.noise;
                let weight = if is_level { 1.0 } else { SLID };
                add(from[along], weight);
                add(to[along], weight);
            }
            Shape::Arc { centre, radius, .. } => {
                for way in extremes(&mark.shape, along, tolerance) {
                    add(centre[along] + way * radius, 1.0);
                }
                add(centre[along], 1.0);
            }
            _ => {}
        }
    }
    found
}

/// A slanted line, as the tangent of the arcs that it runs into at its ends. `None` for any other
/// shape, and where those arcs have no common tangent.
fn as_tangent(shape: &Shape, all: &[Shape], tolerance: Tolerance) -> Option<Shape> {
    let Shape::Line(from, to) = *shape else {
        return None;
    };
    if (to - from).abs().min() == 0.0 {
        return None;
    }

    let drawn_normal = left_of(to - from).normalize();
    let [first, last] = [from, to].map(|end| touched_at(end, drawn_normal, all, tolerance));
    let run = last.centre - first.centre;
    let along = run.normalize();
    let sine = (last.radius - first.radius) / run.norm();
    let normal = along * sine + left_of(along) * (1.0 - sine * sine).sqrt();

    let [from, to] = [first, last].map(|circle| circle.centre - normal * circle.radius);
    normal.sum().is_finite().then_some(Shape::Line(from, to))
}

/// The circle that a line runs smoothly into at `end`, with a radius that is positive if the centre
/// is on the side of its `normal`. Any other end is a circle of no radius.
fn touched_at(end: V2, normal: V2, all: &[Shape], tolerance: Tolerance) -> Circle {
    let is_here = |point: V2| (point - end).norm() < tolerance.rough_joint();
    for shape in all {
        if let Some(Circle { centre, radius }) = shape.circle()
            && shape.ends().into_iter().any(is_here)
            && (centre - end).perp(&normal).abs() < tolerance.rough_contact()
        {
            return Circle {
                centre,
                radius: radius.copysign((centre - end).dot(&normal)),
            };
        }
    }
    Circle {
        centre: end,
        radius: 0.0,
    }
}
