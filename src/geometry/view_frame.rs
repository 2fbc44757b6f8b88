//! Between a view's paper and the model.

use super::{
    Box2, Box3, Curve, Shape, Tolerance, TrimmedCurve, V2, V3, fit, minimum, perpendicular,
    segment_fraction, tolerance,
};

/// How a view's plane lies in the model.
#[derive(Clone, Copy, Debug)]
pub struct ViewFrame {
    pub origin: V3,
    pub right: V3,
    pub up: V3,
}

impl ViewFrame {
    /// Towards the viewer.
    pub fn eye(&self) -> V3 {
        self.right.cross(&self.up)
    }

    pub fn project(&self, point: V3) -> V2 {
        self.flatten(point - self.origin)
    }

    pub fn flatten(&self, direction: V3) -> V2 {
        V2::new(direction.dot(&self.right), direction.dot(&self.up))
    }

    pub fn project_box(&self, bounds: &Box3) -> Box2 {
        Box2::of(bounds.corners().map(|corner| self.project(corner)))
    }

    /// The model point at depth zero that is drawn at `point`.
    pub fn lift(&self, point: V2) -> V3 {
        self.origin + self.raise(point)
    }

    pub fn raise(&self, direction: V2) -> V3 {
        self.right * direction.x + self.up * direction.y
    }

    /// All of the model that is drawn inside `area`, out to `depth` each way.
    pub fn lift_box(&self, area: &Box2, depth: f64) -> Box3 {
        self.slab(area, -depth, depth)
    }

    /// All of the model that is drawn inside `area`, between two depths.
    pub fn slab(&self, area: &Box2, from: f64, to: f64) -> Box3 {
        Box3::of(
            area.corners()
                .flat_map(|corner| [from, to].map(|depth| self.lift(corner) + self.eye() * depth)),
        )
    }

    pub fn name(&self) -> &'static str {
        let eye = self.eye();
        if eye.amax() < 1.0 - tolerance::ROUNDING {
            return "aligned";
        }
        [["left", "right"], ["front", "back"], ["bottom", "top"]][eye.iamax()]
            [usize::from(eye.sum() > 0.0)]
    }

    /// Whether the picture of `curve` is a line or an arc, which CAD programs store exactly.
    pub fn draws_exactly(&self, curve: &Curve) -> bool {
        match curve {
            Curve::Line { .. } => true,
            Curve::Conic { major, minor, .. } => {
                let normal = major.cross(minor).normalize();
                let (a, b) = (self.flatten(*major), self.flatten(*minor));
                let round = (a.norm_squared() - b.norm_squared()).hypot(2.0 * a.dot(&b))
                    < tolerance::ANGLE * a.norm_squared();
                round || perpendicular(normal, self.eye())
            }
            Curve::Spline(_) => false,
        }
    }

    /// The picture of a trimmed.
    pub fn draw(&self, trimmed: &TrimmedCurve, tolerance: Tolerance) -> Shape {
        let path = || {
            trimmed
                .chords(tolerance.sag())
                .into_iter()
                .map(|t| self.project(trimmed.curve.point(t)))
                .collect::<Vec<_>>()
        };
        match trimmed.curve {
            Curve::Line { .. } => Shape::Line(
                self.project(trimmed.along(0.0)),
                self.project(trimmed.along(1.0)),
            ),
            Curve::Conic {
                centre,
                major,
                minor,
            } => {
                match Shape::conic(
                    self.project(centre),
                    self.flatten(major),
                    self.flatten(minor),
                    trimmed.from,
                    trimmed.to - trimmed.from,
                ) {
                    flat @ Shape::Ellipse { minor, .. } if minor.norm() < tolerance.merge => {
                        fit::old_line(
                            &flat
                                .extremes()
                                .into_iter()
                                .chain([0.0, 1.0])
                                .map(|t| flat.at(t))
                                .collect::<Vec<_>>(),
                        )
                        .0
                    }
                    shape => shape,
                }
            }
            Curve::Spline(_) => Shape::Path(path()),
        }
    }

    /// The parameters at which the picture of `piece` passes within `reach` of `point`, once for each pass.
    pub fn passes(
        &self,
        trimmed: &TrimmedCurve,
        point: V2,
        reach: f64,
        tolerance: Tolerance,
    ) -> Vec<f64> {
        let at = |t: f64| self.project(trimmed.curve.point(t));
        let stations: Vec<(f64, V2)> = trimmed
            .chords(tolerance.sag() * 4.0)
            .into_iter()
            .map(|t| (t, at(t)))
            .collect();
        let nearest = |pair: &[(f64, V2)]| {
            let ((from, a), (to, b)) = (pair[0], pair[1]);
            let share = segment_fraction(a, b, point);
            let gap = (a.lerp(&b, share) - point).norm();
            if trimmed.is_straight() || gap >= reach + tolerance.sag() * 5.0 {
                return (from + (to - from) * share, gap);
            }
            let t = minimum(|t| (at(t) - point).norm_squared(), from, to);
            (t, (at(t) - point).norm())
        };
        let chords: Vec<(f64, f64)> = stations.windows(2).map(nearest).collect();
        let runs = chords.split(|chord| chord.1 >= reach);
        runs.filter_map(|run| run.iter().min_by(|a, b| a.1.total_cmp(&b.1)))
            .map(|best| best.0)
            .collect()
    }
}

/// The frame of the front view.
pub const FRONT: ViewFrame = ViewFrame {
    origin: V3::new(0.0, 0.0, 0.0),
    right: V3::new(1.0, 0.0, 0.0),
    up: V3::new(0.0, 0.0, 1.0),
};
