//! Points, frames and curves of a STEP file. A curve is only ever sampled.

use super::entities::{Entities, Value};
use crate::geometry::{Frame, V2, V3, across, angle_of, minimum, steps};
use nalgebra::Vector4;
use std::f64::consts::TAU;

/// A spline is searched for a point in this many steps. Lowered, a coil is entered on a wrong turn.
const SEARCH_STEPS: usize = 200;

pub enum StepCurve {
    Ellipse { frame: Frame, radii: [f64; 2] },
    Hyperbola { frame: Frame, radii: [f64; 2] },
    Line { origin: V3, direction: V3 },
    Spline(BSpline),
}

pub struct BSpline {
    degree: usize,
    knots: Vec<f64>,
    /// Each is multiplied by its weight, which follows it.
    poles: Vec<Vector4<f64>>,
}

pub fn point(file: &Entities, reference: &Value) -> Option<V3> {
    vector(file.get(reference, "CARTESIAN_POINT")?)
}

pub fn direction(file: &Entities, reference: &Value) -> Option<V3> {
    vector(file.get(reference, "DIRECTION")?)?.try_normalize(0.0)
}

fn vector(arguments: &[Value]) -> Option<V3> {
    let parts: [f64; 3] = arguments.get(1)?.numbers()?.try_into().ok()?;
    Some(parts.into())
}

pub fn frame(file: &Entities, reference: &Value) -> Option<Frame> {
    let [_, origin, axis, start] = file.get(reference, "AXIS2_PLACEMENT_3D")? else {
        return None;
    };
    let mut frame = Frame::about(point(file, origin)?, direction(file, axis)?);
    if let Some(start) = direction(file, start) {
        frame.x = across(start, frame.z).try_normalize(0.0)?;
        frame.y = frame.z.cross(&frame.x);
    }
    Some(frame)
}

impl StepCurve {
    pub fn read(file: &Entities, reference: &Value) -> Option<Self> {
        let mut wrappers = ["SURFACE_CURVE", "SEAM_CURVE"].into_iter();
        let wrapped = wrappers.find_map(|kind| file.get(reference, kind)?.get(1));
        let curve = wrapped.unwrap_or(reference);

        if let Some([_, origin, along]) = file.get(curve, "LINE") {
            return Some(Self::Line {
                origin: point(file, origin)?,
                direction: direction(file, file.get(along, "VECTOR")?.get(1)?)?,
            });
        }
        for kind in ["CIRCLE", "ELLIPSE", "HYPERBOLA"] {
            if let Some([_, place, sizes @ ..]) = file.get(curve, kind) {
                let frame = frame(file, place)?;
                let radii = [sizes.first()?.number()?, sizes.last()?.number()?];
                return Some(match kind {
                    "HYPERBOLA" => Self::Hyperbola { frame, radii },
                    _ => Self::Ellipse { frame, radii },
                });
            }
        }
        BSpline::read(file, curve).map(Self::Spline)
    }

    pub fn at(&self, t: f64) -> V3 {
        let in_frame = |frame: &Frame, x: f64, y: f64| frame.origin + frame.x * x + frame.y * y;
        match self {
            Self::Ellipse { frame, radii } => {
                in_frame(frame, radii[0] * t.cos(), radii[1] * t.sin())
            }
            Self::Hyperbola { frame, radii } => {
                in_frame(frame, radii[0] * t.cosh(), radii[1] * t.sinh())
            }
            Self::Line { origin, direction } => origin + direction * t,
            Self::Spline(spline) => spline.at(t),
        }
    }

    /// The parameters of a stretch that follows the curve forwards from one point to another.
    pub fn between(&self, start: V3, end: V3) -> [f64; 2] {
        let [from, to] = [start, end].map(|point| self.locate(point));
        match self {
            Self::Ellipse { .. } if to <= from => [from, to + TAU],
            Self::Spline(spline) if to <= from => spline.domain(),
            _ => [from, to],
        }
    }

    fn locate(&self, point: V3) -> f64 {
        match self {
            Self::Ellipse { frame, radii } => {
                angle_of(frame.local(point).xy().component_div(&V2::from(*radii)))
            }
            Self::Hyperbola { frame, radii } => (frame.local(point).y / radii[1]).asinh(),
            Self::Line { origin, direction } => (point - origin).dot(direction),
            Self::Spline(spline) => spline.locate(point),
        }
    }
}

impl BSpline {
    fn read(file: &Entities, curve: &Value) -> Option<Self> {
        // A rational spline is of several kinds at once, each with its share of the arguments.
        let with_knots = file.get(curve, "B_SPLINE_CURVE_WITH_KNOTS")?;
        let shape = file.get(curve, "B_SPLINE_CURVE").or(with_knots.get(1..))?;
        let [.., repeats, values, _] = with_knots else {
            return None;
        };
        let rational = file.get(curve, "RATIONAL_B_SPLINE_CURVE");
        let weights = rational.and_then(|arguments| arguments.first()?.numbers());

        let mut poles = Vec::new();
        for (index, pole) in shape.get(1)?.list()?.iter().enumerate() {
            let weight = match &weights {
                Some(weights) => *weights.get(index)?,
                None => 1.0,
            };
            poles.push(point(file, pole)?.push(1.0) * weight);
        }

        Self::new(shape.first()?, repeats, values, poles)
    }

    pub fn new(
        degree: &Value,
        repeats: &Value,
        values: &Value,
        poles: Vec<Vector4<f64>>,
    ) -> Option<Self> {
        let mut knots = Vec::new();
        for (count, knot) in repeats.numbers()?.into_iter().zip(values.numbers()?) {
            knots.extend(std::iter::repeat_n(knot, poles.len().min(count as usize)));
        }

        let degree = degree.number()? as usize;
        let is_sound = degree < poles.len() && knots.len() == poles.len() + degree + 1;
        is_sound.then_some(Self {
            degree,
            knots,
            poles,
        })
    }

    pub fn domain(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.poles.len()]]
    }

    pub fn at(&self, t: f64) -> V3 {
        let weighted = self.weighted_at(t);
        weighted.xyz() / weighted.w
    }

    /// By de Boor's algorithm.
    pub fn weighted_at(&self, t: f64) -> Vector4<f64> {
        let passed = self.knots.partition_point(|&knot| knot <= t);
        let first = passed.clamp(self.degree + 1, self.poles.len()) - self.degree - 1;

        let mut points = self.poles[first..=first + self.degree].to_vec();
        for level in 1..=self.degree {
            for i in (level..=self.degree).rev() {
                let low = self.knots[first + i];
                let high = self.knots[first + i + 1 + self.degree - level];
                points[i] = points[i - 1].lerp(&points[i], (t - low) / (high - low));
            }
        }
        points[self.degree]
    }

    fn locate(&self, point: V3) -> f64 {
        let [from, to] = self.domain();
        let miss = |t: f64| (self.at(t) - point).norm();
        let rough = steps(from, to, SEARCH_STEPS)
            .min_by(|&a, &b| miss(a).total_cmp(&miss(b)))
            .expect("there are steps to try");
        let step = (to - from) / SEARCH_STEPS as f64;
        minimum(miss, (rough - step).max(from), (rough + step).min(to))
    }
}
