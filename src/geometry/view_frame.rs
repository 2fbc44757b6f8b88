//! Between a view's paper and the model.
//!
//! Projection is orthographic and keeps lengths in the view's plane. Depth grows towards the
//! viewer.

use super::{
    Box2, Box3, Curve, Interval, Shape, Tolerance, TrimmedCurve, V2, V3, bisect, fit, minimum,
    perpendicular, segment_fraction, tolerance,
};
use smallvec::SmallVec;

/// A picture runs on steadily if its velocity at one end of a chord is at least this share of that
/// at the other, and in its direction. Lowered, it may turn back in between.
const STEADY: f64 = 0.3;

/// The frame of the front view.
pub const FRONT: ViewFrame = ViewFrame {
    origin: V3::new(0.0, 0.0, 0.0),
    right: V3::new(1.0, 0.0, 0.0),
    up: V3::new(0.0, 0.0, 1.0),
};

/// The views along each model axis, from its negative end and from its positive one.
const NAMES: [[&str; 2]; 3] = [["left", "right"], ["front", "back"], ["bottom", "top"]];

/// How a view's plane lies in the model. `right` and `up` are perpendicular unit vectors.
#[derive(Clone, Copy, Debug)]
pub struct ViewFrame {
    pub origin: V3,
    pub right: V3,
    pub up: V3,
}

/// A curve's parameter, and where that point is drawn.
#[derive(Clone, Copy)]
struct DrawnPoint {
    parameter: f64,
    point: V2,
}

/// Where the picture of a stretch of curve comes nearest to a point.
struct Approach {
    parameter: f64,
    gap: f64,
}

impl ViewFrame {
    /// The unit vector towards the viewer.
    pub fn eye(&self) -> V3 {
        self.right.cross(&self.up)
    }

    /// Where a point is drawn.
    pub fn project(&self, point: V3) -> V2 {
        self.flatten(point - self.origin)
    }

    /// How a direction is drawn.
    pub fn flatten(&self, direction: V3) -> V2 {
        V2::new(direction.dot(&self.right), direction.dot(&self.up))
    }

    pub fn project_box(&self, bounds: &Box3) -> Box2 {
        // Along each model axis, one end of the box is the lower on the paper.
        let from = bounds.low - self.origin;
        let to = bounds.high - self.origin;
        let span = |way: &V3| {
            let [near, far] = [from, to].map(|corner| corner.component_mul(way));
            (near.inf(&far).sum(), near.sup(&far).sum())
        };
        let (left, right) = span(&self.right);
        let (bottom, top) = span(&self.up);
        Box2 {
            low: V2::new(left, bottom),
            high: V2::new(right, top),
        }
    }

    /// The model point at depth zero that is drawn at `point`.
    pub fn lift(&self, point: V2) -> V3 {
        self.origin + self.raise(point)
    }

    /// The model direction in the view's plane that is drawn as `direction`.
    pub fn raise(&self, direction: V2) -> V3 {
        self.right * direction.x + self.up * direction.y
    }

    /// All of the model that is drawn inside `area`, out to `depth` each way.
    pub fn lift_box(&self, area: &Box2, depth: f64) -> Box3 {
        self.slab(area, -depth, depth)
    }

    /// All of the model that is drawn inside `area`, between two depths.
    pub fn slab(&self, area: &Box2, from: f64, to: f64) -> Box3 {
        let eye = self.eye();
        let at_both_depths = |corner: V2| [from, to].map(|depth| self.lift(corner) + eye * depth);
        Box3::of(area.corners().flat_map(at_both_depths))
    }

    pub fn name(&self) -> &'static str {
        let eye = self.eye();
        if eye.amax() < 1.0 - tolerance::ROUNDING {
            return "aligned";
        }

        let is_from_positive_end = eye.sum() > 0.0;
        NAMES[eye.iamax()][usize::from(is_from_positive_end)]
    }

    /// Whether the picture of `curve` is a line or an arc, which CAD programs store exactly.
    pub fn draws_exactly(&self, curve: &Curve) -> bool {
        match curve {
            Curve::Line { .. } => true,
            Curve::Conic { major, minor, .. } => {
                are_radii_of_circle(self.flatten(*major), self.flatten(*minor))
                    || perpendicular(major.cross(minor).normalize(), self.eye())
            }
            Curve::Spline(_) => false,
        }
    }

    /// The picture of a trimmed curve.
    pub fn draw(&self, trimmed: &TrimmedCurve, tolerance: Tolerance) -> Shape {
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
                let picture = Shape::conic(
                    self.project(centre),
                    self.flatten(major),
                    self.flatten(minor),
                    trimmed.from,
                    trimmed.to - trimmed.from,
                );
                line_if_edge_on(picture, tolerance)
            }
            Curve::Spline(_) => {
                let parameters = trimmed.chords(tolerance.sag());
                let drawn = |t: f64| self.project(trimmed.curve.point(t));
                Shape::Path(parameters.into_iter().map(drawn).collect())
            }
        }
    }

    /// The parameters at which the picture of a curve passes within `reach` of `point`, one for
    /// each pass.
    pub fn passes(
        &self,
        trimmed: &TrimmedCurve,
        point: V2,
        reach: f64,
        tolerance: Tolerance,
    ) -> SmallVec<[f64; 2]> {
        let drawn = |t: f64| self.project(trimmed.curve.point(t));
        let corners: SmallVec<[DrawnPoint; 8]> = trimmed
            .chords(tolerance.coarse_sag())
            .into_iter()
            .map(|parameter| DrawnPoint {
                parameter,
                point: drawn(parameter),
            })
            .collect();

        let mut approaches: SmallVec<[Approach; 8]> = SmallVec::with_capacity(corners.len());
        for chord in corners.windows(2) {
            let rough = chord_approach(chord[0], chord[1], point);
            if trimmed.is_straight() || rough.gap >= reach + tolerance.coarse_slack() {
                approaches.push(rough);
                continue;
            }

            // The chord is close enough for the curve itself to be within reach.
            let span = Interval::new(chord[0].parameter, chord[1].parameter);
            let parameter = self.nearest_in(span, &trimmed.curve, point);
            approaches.push(Approach {
                parameter,
                gap: (drawn(parameter) - point).norm(),
            });
        }

        // A run of chords that are all within reach is one pass.
        approaches
            .split(|approach| approach.gap >= reach)
            .filter_map(|pass| pass.iter().min_by(|a, b| a.gap.total_cmp(&b.gap)))
            .map(|nearest| nearest.parameter)
            .collect()
    }

    /// The parameter at which the picture of a short stretch of `curve` is nearest to `point`.
    fn nearest_in(&self, span: Interval, curve: &Curve, point: V2) -> f64 {
        let offset_and_velocity = |t: f64| {
            let (here, velocity) = curve.at(t);
            (self.project(here) - point, self.flatten(velocity))
        };
        let (to_start, leaving) = offset_and_velocity(span.from);
        let (to_end, arriving) = offset_and_velocity(span.to);

        // Where the picture turns back, the gap has no one slope that leads to its least.
        let longer = leaving.norm_squared().max(arriving.norm_squared());
        if leaving.dot(&arriving) <= STEADY * longer {
            let gap_squared = |t: f64| (self.project(curve.point(t)) - point).norm_squared();
            return minimum(gap_squared, span.from, span.to);
        }

        if to_start.dot(&leaving) >= 0.0 {
            return span.from;
        }
        if to_end.dot(&arriving) <= 0.0 {
            return span.to;
        }
        let slope = |t: f64| {
            let (offset, velocity) = offset_and_velocity(t);
            offset.dot(&velocity)
        };
        bisect(slope, span.from, span.to)
    }
}

/// Whether two conjugate radii are perpendicular and of one length.
fn are_radii_of_circle(a: V2, b: V2) -> bool {
    let stretch = a.norm_squared() - b.norm_squared();
    let skew = 2.0 * a.dot(&b);
    stretch.hypot(skew) < tolerance::ANGLE * a.norm_squared()
}

/// An ellipse of no width is the line that it runs to and fro on.
fn line_if_edge_on(picture: Shape, tolerance: Tolerance) -> Shape {
    match picture {
        Shape::Ellipse { minor, .. } if minor.norm() < tolerance.merge => {
            let points: Vec<V2> = picture.outermost_points().collect();
            fit::line(&points).shape
        }
        _ => picture,
    }
}

fn chord_approach(from: DrawnPoint, to: DrawnPoint, point: V2) -> Approach {
    let share = segment_fraction(from.point, to.point, point);
    Approach {
        parameter: from.parameter + (to.parameter - from.parameter) * share,
        gap: (from.point.lerp(&to.point, share) - point).norm(),
    }
}
