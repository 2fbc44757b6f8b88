//! The true solid, as its surfaces and points along its edges. Lengths are taken as millimetres.

use super::curves::{self, StepCurve};
use super::entities::{Entities, Value};
use super::grid::Grid;
use crate::geometry::{Circle, Form, Frame, Motion, Surface, V2, V3, fit, steps};
use std::collections::BTreeMap;

/// An edge is followed along this many chords. Lowered, the chords sag so far that the
/// true edge cannot be told from its near neighbours.
const CHORDS: usize = 1024;

pub struct Truth {
    pub faces: Vec<TrueFace>,
    /// Seams are left out.
    pub edges: Vec<TrueEdge>,
}

pub struct TrueFace {
    /// That of its entity in the file.
    pub number: usize,
    /// `None` if it is none of the five surfaces.
    pub surface: Option<Surface>,
    /// What stands in for a B-spline surface.
    pub grid: Option<Grid>,
    /// The material is behind the surface's normal.
    pub is_outward: bool,
}

pub struct TrueEdge {
    /// From one vertex to the other.
    pub points: Vec<V3>,
    /// On its left and on its right, seen from outside the material.
    pub faces: [usize; 2],
}

impl Truth {
    pub fn read(step: &str) -> Option<Self> {
        let file = &Entities::read(step);
        let mut faces = Vec::new();
        let mut sides: BTreeMap<usize, [usize; 2]> = BTreeMap::new();

        for (number, arguments) in file.all("ADVANCED_FACE") {
            let [_, bounds, surface, sense] = arguments else {
                return None;
            };
            for bound in bounds.list()? {
                for (edge, is_forward) in edges_of(file, bound).unwrap_or_default() {
                    sides.entry(edge).or_default()[usize::from(!is_forward)] = faces.len();
                }
            }

            let grid = Grid::read(file, surface);
            let surface = oriented_surface(file, surface);
            faces.push(TrueFace {
                number,
                grid,
                surface: surface.as_ref().map(|(surface, _)| surface.clone()),
                is_outward: sense.is(".T.") == surface.is_none_or(|(_, agrees)| agrees),
            });
        }

        let mut edges = Vec::new();
        for (edge, faces) in sides {
            if faces[0] != faces[1] {
                let points = points_along(file, edge)?;
                edges.push(TrueEdge { points, faces });
            }
        }

        let mut truth = Self { faces, edges };
        truth.choose_sheets();
        (!truth.edges.is_empty()).then_some(truth)
    }

    /// A torus that crosses its axis has two sheets, and the file need not say which holds a face.
    fn choose_sheets(&mut self) {
        for edge in &self.edges {
            for face in edge.faces {
                let face = &mut self.faces[face];
                if let Some(surface) = &mut face.surface
                    && let Form::Torus { major, minor } = surface.form
                {
                    let mut other = surface.clone();
                    other.form = Form::Torus {
                        major: -major,
                        minor,
                    };
                    let point = edge.middle();
                    if other.distance(point).abs() < surface.distance(point).abs() {
                        *surface = other;
                        face.is_outward = !face.is_outward;
                    }
                }
            }
        }
    }

    pub fn move_by(&mut self, motion: &Motion) {
        for face in &mut self.faces {
            face.surface = face.surface.as_ref().map(|surface| surface.moved(motion));
            if let Some(grid) = &mut face.grid {
                grid.move_by(motion);
            }
        }
        for edge in &mut self.edges {
            for point in &mut edge.points {
                *point = motion.point(*point);
            }
            if motion.mirrors() {
                edge.faces.reverse();
            }
        }
    }

    pub fn edges_of(&self, face: usize) -> impl Iterator<Item = &TrueEdge> {
        let edges = self.edges.iter();
        edges.filter(move |edge| edge.faces.contains(&face))
    }
}

impl TrueFace {
    /// The normal that points out of the material.
    pub fn outward(&self, point: V3) -> Option<V3> {
        let normal = match &self.surface {
            Some(surface) => surface.normal(point),
            None => self.grid.as_ref()?.normal(point)?,
        };
        Some(if self.is_outward { normal } else { -normal })
    }
}

impl TrueEdge {
    pub fn middle(&self) -> V3 {
        self.points[CHORDS / 2]
    }

    pub fn ends(&self) -> [V3; 2] {
        [self.points[0], self.points[CHORDS]]
    }

    /// A few of its points, clear of its ends.
    pub fn samples(&self) -> impl Iterator<Item = V3> + Clone {
        let step = CHORDS / 8;
        self.points.iter().copied().skip(step / 2).step_by(step)
    }
}

/// The numbers of a bound's edges, and whether it follows each forwards. A lone vertex has none.
fn edges_of(file: &Entities, bound: &Value) -> Option<Vec<(usize, bool)>> {
    let outer = file.get(bound, "FACE_OUTER_BOUND");
    let [_, ring, sense] = outer.or(file.get(bound, "FACE_BOUND"))? else {
        return None;
    };

    let mut edges = Vec::new();
    for step in file.get(ring, "EDGE_LOOP")?.get(1)?.list()? {
        if let [.., Value::Reference(edge), way] = file.get(step, "ORIENTED_EDGE")? {
            edges.push((*edge, way.is(".T.") == sense.is(".T.")));
        }
    }
    Some(edges)
}

fn points_along(file: &Entities, edge: usize) -> Option<Vec<V3>> {
    let [_, start, end, curve, sense] = file.get(&Value::Reference(edge), "EDGE_CURVE")? else {
        return None;
    };
    let vertex = |vertex: &Value| curves::point(file, file.get(vertex, "VERTEX_POINT")?.get(1)?);
    let curve = StepCurve::read(file, curve)?;

    let [from, to] = if sense.is(".T.") {
        curve.between(vertex(start)?, vertex(end)?)
    } else {
        let [to, from] = curve.between(vertex(end)?, vertex(start)?);
        [from, to]
    };
    Some(steps(from, to, CHORDS).map(|t| curve.at(t)).collect())
}

/// A surface, and whether its normal is the one that the file gives it.
fn oriented_surface(file: &Entities, surface: &Value) -> Option<(Surface, bool)> {
    if let Some([_, profile, axis]) = file.get(surface, "SURFACE_OF_REVOLUTION") {
        return revolved_arc(file, profile, axis);
    }

    let kinds = [
        "PLANE",
        "CYLINDRICAL_SURFACE",
        "CONICAL_SURFACE",
        "SPHERICAL_SURFACE",
        "TOROIDAL_SURFACE",
    ];
    let kind = kinds
        .iter()
        .position(|kind| file.get(surface, kind).is_some())?;
    let [_, place, sizes @ ..] = file.get(surface, kinds[kind])? else {
        return None;
    };
    let mut frame = curves::frame(file, place)?;
    let sizes: Vec<f64> = sizes.iter().filter_map(Value::number).collect();

    let form = match (kinds[kind], &sizes[..]) {
        ("PLANE", _) => Form::Plane,
        ("CYLINDRICAL_SURFACE", &[radius]) => Form::Cylinder { radius },
        ("SPHERICAL_SURFACE", &[radius]) => Form::Sphere { radius },
        ("TOROIDAL_SURFACE", &[major, minor]) => Form::Torus { major, minor },
        ("CONICAL_SURFACE", &[radius, angle]) => {
            frame.origin -= frame.z * radius / angle.tan();
            Form::Cone { angle }
        }
        _ => return None,
    };
    Some((Surface::new(frame.origin, frame.z, form), true))
}

/// Some programs write a torus that crosses its axis as a revolved spline.
fn revolved_arc(file: &Entities, profile: &Value, axis: &Value) -> Option<(Surface, bool)> {
    let [_, origin, along] = file.get(axis, "AXIS1_PLACEMENT")? else {
        return None;
    };
    let frame = Frame::about(
        curves::point(file, origin)?,
        curves::direction(file, along)?,
    );
    let curve = StepCurve::read(file, profile)?;
    let StepCurve::Spline(spline) = &curve else {
        return None;
    };

    let [from, to] = spline.domain();
    let points: Vec<V2> = steps(from, to, CHORDS)
        .map(|t| frame.meridian(curve.at(t)))
        .collect();
    let Circle { centre, radius } = fit::arc(&points)?.shape.circle()?;

    let form = Form::Torus {
        major: centre.x,
        minor: radius,
    };
    let turns_left = (points[0] - centre).perp(&(points[1] - centre)) > 0.0;
    let surface = Surface::new(frame.origin + frame.z * centre.y, frame.z, form);
    Some((surface, turns_left))
}
