//! Cones, spheres and tori: a line or an arc of one view, turned about an axis.

use super::Candidate;
use crate::evidence::{Mark, View, Views};
use crate::geometry::{
    Box3, Form, Frame, Motion, PointSet, Shape, Surface, Tolerance, V2, V3, perpendicular,
    tolerance,
};
use crate::limits::{Deadline, TimedOut};

/// An axis, with the radii of the circles and cylinders known about it.
pub struct Axis {
    pub frame: Frame,
    pub radii: Vec<f64>,
    /// The cylinders about it that no view shows end-on, each with the heights that it spans.
    pub cylinders: Vec<(f64, (f64, f64))>,
}

impl Axis {
    fn is_like(&self, other: &Self, tolerance: Tolerance) -> bool {
        self.frame.z == other.frame.z
            && self.radii.iter().all(|own| {
                other
                    .radii
                    .iter()
                    .any(|radius| (own - radius).abs() < tolerance.on_line())
            })
    }
}

fn shifted(candidate: &Candidate, by: V3) -> Candidate {
    let surface = candidate.surface.moved(&Motion {
        turn: nalgebra::Matrix3::identity(),
        shift: by,
    });
    Candidate {
        surface,
        extent: Box3 {
            low: candidate.extent.low + by,
            high: candidate.extent.high + by,
        },
    }
}

/// The axes seen end-on as the centres of arcs.
pub fn drawn_axes(views: &Views) -> Vec<Axis> {
    let mut axes = Vec::new();
    for view in &views.views {
        let (first, mut centres) = (axes.len(), PointSet::new(views.tolerance.weld()));
        for mark in &view.picture.ink.marks {
            if let Shape::Arc { centre, radius, .. } = mark.shape {
                let index = first + centres.insert(centre);
                if index == axes.len() {
                    axes.push(Axis {
                        frame: Frame::about(view.frame.lift(centre), view.frame.eye()),
                        radii: Vec::new(),
                        cylinders: Vec::new(),
                    });
                }
                axes[index].radii.push(radius);
            }
        }
    }
    axes
}

pub fn about(
    axes: &[Axis],
    views: &Views,
    deadline: &Deadline,
) -> Result<Vec<Candidate>, TimedOut> {
    let (mut found, mut profiles) = (Vec::new(), Vec::new());
    for axis in axes {
        deadline.check()?;
        for &(radius, (low, high)) in &axis.cylinders {
            let surface = Surface::new(axis.frame.origin, axis.frame.z, Form::Cylinder { radius });
            found.push(Candidate {
                surface,
                extent: axis.frame.drum(radius, low, high),
            });
        }
        for view in views
            .views
            .iter()
            .filter(|view| perpendicular(view.frame.eye(), axis.frame.z))
        {
            let lathe = Lathe {
                axis,
                view,
                views,
                out: axis.frame.z.cross(&view.frame.eye()),
            };
            let turned = |mark: &Mark| (mark.shape.length(), lathe.turn(&mark.shape));
            for (length, candidates) in view
                .picture
                .ink
                .marks
                .iter()
                .map(turned)
                .filter(|(_, candidates)| !candidates.is_empty())
            {
                // A section shows one hole of a pattern, and the others are taken to be like it.
                let alike = axes.iter().filter(|other| {
                    std::ptr::eq(*other, axis)
                        || (view.section.is_some() && other.is_like(axis, views.tolerance))
                });
                profiles.push((
                    length,
                    alike
                        .flat_map(|other| {
                            candidates.iter().map(|candidate| {
                                shifted(candidate, other.frame.origin - axis.frame.origin)
                            })
                        })
                        .collect::<Vec<_>>(),
                ));
            }
        }
    }
    // The first of those that coincide stands for all, and the longest is known best.
    profiles.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.extend(profiles.into_iter().flat_map(|(_, candidates)| candidates));
    Ok(found)
}

/// The cone through two points of a meridian plane, given as distance from the axis and height.
pub fn cone(axis: &Frame, a: V2, b: V2) -> Candidate {
    // Where other surfaces cut it aslant, a cone reaches past the ends of its silhouette.
    let (rise, spread) = (b.y - a.y, (b.x - a.x).abs());
    Candidate {
        surface: Surface::cone_through(axis, a, b),
        extent: axis.drum(a.x.max(b.x) + spread, a.y - rise, b.y + rise),
    }
}

fn tube(axis: &Frame, centre: V2, minor: f64, tolerance: Tolerance) -> Candidate {
    let surface = Surface::tube_about(axis, centre, minor, tolerance);
    Candidate {
        surface,
        extent: surface.bounds().unwrap_or(Box3::empty()),
    }
}

/// One view that shows an axis from the side.
struct Lathe<'a> {
    axis: &'a Axis,
    view: &'a View,
    views: &'a Views,
    /// Square to the axis, in the view's plane.
    out: V3,
}

impl Lathe<'_> {
    /// The signed distance from the axis, and the height along it.
    fn meridian(&self, point: V2) -> V2 {
        let from_axis = self.view.frame.lift(point) - self.axis.frame.origin;
        V2::new(from_axis.dot(&self.out), from_axis.dot(&self.axis.frame.z))
    }

    fn point(&self, at: V2) -> V3 {
        self.axis.frame.origin + self.out * at.x + self.axis.frame.z * at.y
    }

    /// The views that show all the circles about the axis.
    fn end_views(&self) -> impl Iterator<Item = &View> {
        self.views.views.iter().filter(|view| {
            view.section.is_none() && crate::geometry::parallel(view.frame.eye(), self.axis.frame.z)
        })
    }

    /// Whether a cylinder of this radius need not be drawn end-on: only sections look along the axis, or a wider step hides it.
    fn may_hide_a_circle(&self, radius: f64) -> bool {
        if self.end_views().next().is_none() {
            return self.views.views.iter().any(|view| view.section.is_some());
        }
        let shown = self.views.mask(|view| {
            view.section.is_none() && crate::geometry::parallel(view.frame.eye(), self.axis.frame.z)
        });
        (shown & !self.views.leniency.without_hidden).is_empty()
            && self.axis.radii.iter().any(|&wider| wider > radius)
    }

    /// Whether the profile touches a known circle about the axis, or is drawn on both sides of it.
    fn belongs(&self, shape: &Shape, side: f64) -> bool {
        let tolerance = self.views.tolerance;
        let on_circle = |at: V2| {
            self.axis
                .radii
                .iter()
                .any(|radius| (at.x * side - radius).abs() < tolerance.on_spline())
                && self.end_views().all(|view| {
                    view.picture
                        .ink
                        .is_inked(view.frame.project(self.point(at)), tolerance.on_spline())
                })
        };
        let widest = self.axis.radii.iter().copied().fold(0.0, f64::max);
        let mirrored = |t: f64| {
            let at = self.meridian(shape.at(t));
            at.x.abs() < widest * 3.0
                && self.view.picture.ink.is_inked(
                    self.view.frame.project(self.point(V2::new(-at.x, at.y))),
                    tolerance.on_line(),
                )
        };
        shape
            .extremes()
            .into_iter()
            .chain([0.0, 1.0])
            .any(|t| on_circle(self.meridian(shape.at(t))))
            || [0.21, 0.47, 0.83].into_iter().all(mirrored)
    }

    fn turn(&self, shape: &Shape) -> Vec<Candidate> {
        let (tolerance, frame) = (self.views.tolerance, &self.axis.frame);
        let turned = |side: f64| {
            let folded = |point: V2| self.meridian(point).component_mul(&V2::new(side, 1.0));
            let candidate = match *shape {
                Shape::Line(a, b) if (folded(a).x - folded(b).x).abs() < tolerance.weld() => {
                    let [a, b] = [a, b].map(folded);
                    let unseen = self.may_hide_a_circle(a.x);
                    let surface =
                        Surface::new(frame.origin, frame.z, Form::Cylinder { radius: a.x });
                    (unseen && a.x > tolerance.speck()).then(|| Candidate {
                        surface,
                        extent: frame.drum(a.x, a.y, b.y).grown(a.x),
                    })
                }
                Shape::Line(a, b) => {
                    let (a, b) = (folded(a), folded(b));
                    let slanted = (b - a).abs().min()
                        > tolerance.weld().max((b - a).norm() * tolerance::SMOOTH)
                        && (b - a).norm() > tolerance.speck();
                    (slanted && a.x.min(b.x) > -tolerance.on_spline()).then(|| cone(frame, a, b))
                }
                Shape::Arc { centre, radius, .. } => {
                    let reaches = [0.0, 0.25, 0.5, 0.75, 1.0]
                        .iter()
                        .map(|&t| folded(shape.at(t)).x);
                    let wanted = if folded(centre).x.abs() < tolerance.weld() {
                        1
                    } else {
                        5
                    };
                    (reaches
                        .filter(|&reach| reach > -tolerance.on_spline())
                        .count()
                        >= wanted)
                        .then(|| tube(frame, folded(centre), radius, tolerance))
                }
                _ => None,
            };
            candidate.filter(|_| self.belongs(shape, side))
        };
        [1.0, -1.0].into_iter().filter_map(turned).collect()
    }
}
