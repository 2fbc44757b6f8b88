//! A part as a list of features, each applied to all before it.
//!
//! A feature only says which points are inside it, and on which surfaces its boundary lies. That is
//! all that `carve` needs to build the solid.

use super::arrangement::{Candidate, Profile, Side};
use crate::geometry::{
    Box2, Box3, Form, Frame, Guide, Shape, Station, Surface, Tolerance, V3, ViewFrame, left_of,
};
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

/// What a feature does to all before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Operation {
    /// Adds material.
    Add,
    /// Removes material.
    Cut,
    /// Keeps only the material inside.
    Intersect,
}

/// The shape that a feature adds, removes or keeps.
#[derive(Clone, Debug)]
pub enum Body {
    /// A profile on the frame's plane, between two depths along its eye.
    Prism {
        frame: ViewFrame,
        profile: Profile,
        from: f64,
        to: f64,
    },
    /// A profile turned right round. Its `x` is the height along the axis, and its `y` the radius.
    Lathe { axis: Frame, profile: Profile },
}

/// One step of a CSG tree.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Feature {
    pub(crate) name: &'static str,
    pub(crate) operation: Operation,
    pub(crate) dimensions: BTreeMap<&'static str, f64>,
    /// The one body, or each of a pattern.
    #[serde(skip)]
    pub(crate) bodies: Vec<Body>,
}

impl Feature {
    /// What a machinist would call it, such as `keyway`.
    pub fn name(&self) -> &str {
        self.name
    }

    /// What it does to all before it.
    pub fn operation(&self) -> Operation {
        self.operation
    }

    pub(crate) fn has_splines(&self) -> bool {
        self.bodies.iter().any(|body| match body {
            Body::Prism { profile, .. } | Body::Lathe { profile, .. } => profile.has_splines(),
        })
    }

    /// Its sizes in millimetres, and counts, by name.
    pub fn dimensions(&self) -> impl Iterator<Item = (&str, f64)> {
        self.dimensions.iter().map(|(name, value)| (*name, *value))
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let operation = format!("{:?}", self.operation).to_lowercase();
        let dimensions: Vec<String> = self
            .dimensions()
            .map(|(name, value)| format!("{name} {}", to_three_decimals(value)))
            .collect();
        write!(f, "{operation} {}: {}", self.name, dimensions.join(", "))
    }
}

/// Unlike a precision in the format, this leaves no trailing zeros.
fn to_three_decimals(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}

/// The material that some features leave, made ready to be sounded at many points.
pub struct Material<'a> {
    steps: Vec<Step<'a>>,
}

/// A feature with the box of each of its bodies. Most points are outside most of them.
struct Step<'a> {
    feature: &'a Feature,
    boxes: Vec<Box3>,
}

impl<'a> Material<'a> {
    pub fn of(features: &'a [Feature]) -> Self {
        let step = |feature: &'a Feature| Step {
            feature,
            boxes: feature.bodies.iter().map(Body::bounds).collect(),
        };
        Self {
            steps: features.iter().map(step).collect(),
        }
    }

    pub fn contains(&self, point: V3) -> bool {
        let mut is_inside = false;
        for step in &self.steps {
            is_inside = match step.feature.operation {
                Operation::Add => is_inside || step.contains(point),
                Operation::Cut => is_inside && !step.contains(point),
                Operation::Intersect => is_inside && step.contains(point),
            };
        }
        is_inside
    }
}

impl Step<'_> {
    fn contains(&self, point: V3) -> bool {
        let mut bodies = self.feature.bodies.iter().zip(&self.boxes);
        bodies.any(|(body, bounds)| bounds.contains(point) && body.contains(point))
    }
}

impl Body {
    pub fn contains(&self, point: V3) -> bool {
        match self {
            Self::Prism {
                frame,
                profile,
                from,
                to,
            } => {
                let depth = (point - frame.origin).dot(&frame.eye());
                (*from..*to).contains(&depth) && profile.contains(frame.project(point))
            }
            Self::Lathe { axis, profile } => profile.contains(axis.meridian(point).yx()),
        }
    }

    pub fn bounds(&self) -> Box3 {
        match self {
            Self::Prism {
                frame,
                profile,
                from,
                to,
            } => frame.slab(&profile.bounds(), *from, *to),
            Self::Lathe { axis, profile } => turned_box(&profile.bounds(), axis),
        }
    }

    /// The surfaces that bound it, one for each face.
    pub fn surfaces(&self, tolerance: Tolerance) -> Vec<Candidate> {
        match self {
            Self::Prism {
                frame,
                profile,
                from,
                to,
            } => {
                let walls = profile.boundary().map(|side| Candidate {
                    surface: extruded_surface(&side, frame),
                    extent: frame.slab(&box_of(&side, tolerance), *from, *to),
                });
                let ends = [*from, *to].map(|depth| Candidate {
                    surface: Surface::plane(frame.origin + frame.eye() * depth, frame.eye()),
                    extent: frame.slab(&profile.bounds(), depth, depth),
                });
                walls.chain(ends).collect()
            }
            Self::Lathe { axis, profile } => {
                // A side that lies along the axis sweeps no surface.
                let is_off_axis = |side: &Side| side.shape().bounds().high.y > tolerance.weld();
                let turned = |side: Side| Candidate {
                    surface: turned_surface(&side, axis, tolerance),
                    extent: turned_box(&box_of(&side, tolerance), axis),
                };
                profile.boundary().filter(is_off_axis).map(turned).collect()
            }
        }
    }
}

/// A spline may bulge out of the box of its samples.
fn box_of(side: &Side, tolerance: Tolerance) -> Box2 {
    let bulge = side.spline.as_ref().map_or(0.0, |_| tolerance.sag());
    side.shape().bounds().grown(bulge)
}

/// The surface that a side of a prism's profile sweeps.
fn extruded_surface(side: &Side, frame: &ViewFrame) -> Surface {
    if let Some(spline) = &side.spline {
        return Surface::extrusion(spline.clone(), frame);
    }

    let side = side.shape();
    if let Shape::Arc { centre, radius, .. } = side {
        return Surface::new(frame.lift(centre), frame.eye(), Form::Cylinder { radius });
    }

    let start = side.at(0.0);
    let normal = left_of(side.at(1.0) - start).normalize();
    Surface::plane(frame.lift(start), frame.raise(normal))
}

/// The surface that a side of a lathe's profile sweeps.
fn turned_surface(side: &Side, axis: &Frame, tolerance: Tolerance) -> Surface {
    // Surfaces take the radius first and the height second, the other way round from a profile.
    if let Some(spline) = &side.spline {
        let in_meridian = |Station { point, tangent }| {
            let is_on_axis = point.y < tolerance.weld();
            let radius = if is_on_axis { 0.0 } else { point.y };
            Station {
                point: V3::new(radius, point.x, 0.0),
                tangent: tangent.yxz(),
            }
        };
        let stations: Vec<Station> = spline.stations().map(in_meridian).collect();
        return Surface {
            frame: *axis,
            form: Form::Revolved(Arc::new(Guide::through(&stations, &[]))),
        };
    }

    let side = side.shape();
    if let Shape::Arc { centre, radius, .. } = side {
        return Surface::tube_about(axis, centre.yx(), radius, tolerance);
    }

    let [start, end] = side.ends().map(|end| end.yx());
    if (start.y - end.y).abs() < tolerance.weld() {
        Surface::plane(axis.origin + axis.z * start.y, axis.z)
    } else if (start.x - end.x).abs() < tolerance.weld() {
        Surface::new(axis.origin, axis.z, Form::Cylinder { radius: start.x })
    } else {
        Surface::cone_through(axis, start, end)
    }
}

/// The box of what an area of a lathe's profile sweeps.
fn turned_box(area: &Box2, axis: &Frame) -> Box3 {
    axis.drum(area.high.y, area.low.x, area.high.x)
}
