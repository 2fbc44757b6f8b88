//! A part as a list of features, each applied to all before it.

use super::arrangement::{Candidate, Profile};
use crate::geometry::{Box3, Form, Frame, Shape, Surface, Tolerance, V3, ViewFrame, left_of};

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

#[derive(Clone, Debug)]
pub enum Body {
    /// A profile on the frame's plane, between two depths along its eye.
    Prism {
        frame: ViewFrame,
        profile: Profile,
        from: f64,
        to: f64,
    },
    /// A profile of height along the axis and distance from it, turned right round.
    Lathe { axis: Frame, profile: Profile },
}

/// One step of a CSG tree.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Feature {
    pub(crate) name: &'static str,
    pub(crate) operation: Operation,
    pub(crate) dimensions: std::collections::BTreeMap<&'static str, f64>,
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

    /// Its sizes in millimetres, and counts, by name.
    pub fn dimensions(&self) -> impl Iterator<Item = (&str, f64)> {
        self.dimensions.iter().map(|(name, value)| (*name, *value))
    }
}

impl std::fmt::Display for Feature {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let dimensions: Vec<String> = self
            .dimensions()
            .map(|(name, value)| format!("{name} {}", (value * 1000.0).round() / 1000.0))
            .collect();
        write!(
            f,
            "{} {}: {}",
            format!("{:?}", self.operation).to_lowercase(),
            self.name,
            dimensions.join(", ")
        )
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
                (*from..*to).contains(&(point - frame.origin).dot(&frame.eye()))
                    && profile.contains(frame.project(point))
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
            Self::Lathe { axis, profile } => axis.drum(
                profile.bounds().high.y,
                profile.bounds().low.x,
                profile.bounds().high.x,
            ),
        }
    }

    pub fn surfaces(&self, tolerance: Tolerance) -> Vec<Candidate> {
        match self {
            Self::Prism {
                frame,
                profile,
                from,
                to,
            } => {
                let ends = [*from, *to].map(|depth| Candidate {
                    surface: Surface::plane(frame.origin + frame.eye() * depth, frame.eye()),
                    extent: frame.slab(&profile.bounds(), depth, depth),
                });
                let wall = |side: Shape| {
                    let surface = match side {
                        Shape::Arc { centre, radius, .. } => {
                            Surface::new(frame.lift(centre), frame.eye(), Form::Cylinder { radius })
                        }
                        _ => Surface::plane(
                            frame.lift(side.at(0.0)),
                            frame.raise(left_of(side.at(1.0) - side.at(0.0)).normalize()),
                        ),
                    };
                    Candidate {
                        surface,
                        extent: frame.slab(&side.bounds(), *from, *to),
                    }
                };
                profile.sides().map(wall).chain(ends).collect()
            }
            Self::Lathe { axis, profile } => {
                let turned = |side: Shape| {
                    let (area, [a, b]) = (side.bounds(), side.ends().map(|end| end.yx()));
                    let surface = match side {
                        Shape::Arc { centre, radius, .. } => {
                            Surface::tube_about(axis, centre.yx(), radius, tolerance)
                        }
                        _ if (a.y - b.y).abs() < tolerance.weld() => {
                            Surface::plane(axis.origin + axis.z * a.y, axis.z)
                        }
                        _ if (a.x - b.x).abs() < tolerance.weld() => {
                            Surface::new(axis.origin, axis.z, Form::Cylinder { radius: a.x })
                        }
                        _ => Surface::cone_through(axis, a, b),
                    };
                    Candidate {
                        surface,
                        extent: axis.drum(area.high.y, area.low.x, area.high.x),
                    }
                };
                profile
                    .sides()
                    .filter(|side| side.bounds().high.y > tolerance.weld())
                    .map(turned)
                    .collect()
            }
        }
    }
}

/// Whether `point` is in the material that the features leave.
pub fn contains(features: &[Feature], point: V3) -> bool {
    features.iter().fold(false, |inside, feature| {
        let in_feature = || feature.bodies.iter().any(|body| body.contains(point));
        match feature.operation {
            Operation::Add => inside || in_feature(),
            Operation::Cut => inside && !in_feature(),
            Operation::Intersect => inside && in_feature(),
        }
    })
}
