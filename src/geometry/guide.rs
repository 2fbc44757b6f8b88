//! The curve that a swept surface follows: its profile, or the spine of a fillet.
//!
//! A guide is open. It goes on straight beyond its ends, so that every point has a foot on it and
//! Newton's method may overshoot, but no face lies there.

use super::{Box3, Hermite, Station, V2, V3, across, bisect, steps, tolerance};
use std::sync::Arc;

/// Newton's method gets this many steps to find a foot. It starts from the nearest chord.
const NEWTON_STEPS: usize = 10;

/// Near a centre of curvature the distance hardly changes along the curve. Newton's divisor is kept
/// above this, or its step would leave for another part of the curve.
const LEAST_DIVISOR: f64 = 0.1;

/// Roots are looked for in this many steps between two knots. A cubic can turn back within one.
const STEPS_IN_SPAN: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Guide {
    spline: Arc<Hermite>,
    /// The parameters at which faces may end with no surface crossing: both ends, and the places
    /// where another surface takes over smoothly. They rise.
    breaks: Vec<f64>,
    /// The curve at [`Guide::samples`]. Every ray and every root goes through them.
    sampled: Arc<[(f64, Station)]>,
    /// The box around those.
    bounds: Box3,
}

/// How a point lies to a guide in the plane `z = 0`.
pub(super) struct Foot {
    pub parameter: f64,
    /// Positive to the right of the direction of travel.
    pub distance: f64,
    /// The unit vector to the right.
    pub normal: V2,
}

impl Guide {
    /// `breaks` are the places in `stations` of the inner breaks, rising.
    pub fn through(stations: &[Station], breaks: &[usize]) -> Self {
        let spline = Hermite::through(stations);

        let mut parameters = vec![0.0];
        parameters.extend(breaks.iter().map(|&place| spline.knots[place]));
        parameters.push(spline.end());
        parameters.dedup();
        Self::new(spline, parameters)
    }

    fn new(spline: Hermite, breaks: Vec<f64>) -> Self {
        let sample = |t: f64| {
            let (point, velocity) = spline.at(t);
            let tangent = velocity.normalize();
            (t, Station { point, tangent })
        };
        let spans = spline.knots.windows(2);
        let inner = spans.flat_map(|span| steps(span[0], span[1], STEPS_IN_SPAN).skip(1));
        let sampled: Arc<[_]> = [0.0].into_iter().chain(inner).map(sample).collect();

        Self {
            bounds: Box3::of(sampled.iter().map(|(_, station)| station.point)),
            spline: Arc::new(spline),
            breaks,
            sampled,
        }
    }

    /// The curve may bulge a little out of this box.
    pub fn bounds(&self) -> Box3 {
        self.bounds
    }

    pub fn spline(&self) -> &Hermite {
        &self.spline
    }

    /// Those at its knots.
    pub fn stations(&self) -> impl DoubleEndedIterator<Item = Station> {
        let knots = self.spline.points.iter().zip(&self.spline.tangents);
        knots.map(|(&point, &tangent)| Station { point, tangent })
    }

    pub fn breaks(&self) -> &[f64] {
        &self.breaks
    }

    /// The last parameter, which is nearly its length. The first is zero.
    pub fn end(&self) -> f64 {
        self.spline.end()
    }

    /// Whether `t` is between the ends, or within `reach` of one.
    pub fn spans(&self, t: f64, reach: f64) -> bool {
        -reach <= t && t <= self.end() + reach
    }

    /// The point and the derivative at `t`.
    pub fn at(&self, t: f64) -> (V3, V3) {
        let within = t.clamp(0.0, self.end());
        let (point, velocity) = self.spline.at(within);
        (point + velocity * (t - within), velocity)
    }

    pub fn station(&self, t: f64) -> Station {
        let (point, velocity) = self.at(t);
        Station {
            point,
            tangent: velocity.normalize(),
        }
    }

    /// Towards the centre of curvature, and as long as the curvature. Beyond an end it is that of
    /// the end, because a point of the last edge may be rounded to either side.
    pub fn bend(&self, t: f64) -> V3 {
        let within = t.clamp(0.0, self.end());
        let (_, velocity) = self.spline.at(within);
        across(self.spline.acceleration(within), velocity.normalize()) / velocity.norm_squared()
    }

    /// The curvature at the foot of `at`, positive where it bends to its right.
    pub(super) fn bend_to_right(&self, at: V2) -> f64 {
        let foot = self.foot(at);
        self.bend(foot.parameter).xy().dot(&foot.normal)
    }

    /// The parameter of the nearest point.
    pub fn nearest(&self, point: V3) -> f64 {
        let mut t = self.spline.locate(point, 0.0, self.end());
        let mut span = 0;
        for _ in 0..NEWTON_STEPS {
            let within = t.clamp(0.0, self.end());
            span = self.spline.span_near(span, within);
            let (here, velocity) = self.spline.at_in(span, within);
            let offset = point - here - velocity * (t - within);

            let mut divisor = velocity.norm_squared();
            if self.spans(t, 0.0) {
                divisor -= offset.dot(&self.spline.acceleration_in(span, t));
            }
            let step = offset.dot(&velocity) / divisor.max(LEAST_DIVISOR);
            t += step;
            if step.abs() < tolerance::ROUNDING * self.end() {
                break;
            }
        }
        t
    }

    pub(super) fn foot(&self, at: V2) -> Foot {
        let parameter = self.nearest(at.push(0.0));
        let Station { point, tangent } = self.station(parameter);
        let normal = V2::new(tangent.y, -tangent.x);
        Foot {
            parameter,
            distance: (at - point.xy()).dot(&normal),
            normal,
        }
    }

    /// The rising parameters at which `value` changes sign.
    pub fn roots(&self, value: impl Fn(Station) -> f64) -> Vec<f64> {
        let value_at = |t: f64| value(self.station(t));

        let mut roots = Vec::new();
        let mut before = 0.0;
        let mut was_below = value_at(before) < 0.0;
        for &(t, station) in &self.sampled[1..] {
            let is_below = value(station) < 0.0;
            if is_below != was_below {
                roots.push(bisect(value_at, before, t));
            }
            before = t;
            was_below = is_below;
        }
        roots
    }

    /// The parameters at which it turns back along `direction`.
    pub fn extremes(&self, direction: V3) -> Vec<f64> {
        self.roots(|station| station.tangent.dot(&direction))
    }

    /// Rising parameters from end to end, between which it is nearly straight.
    pub fn samples(&self) -> impl Iterator<Item = f64> {
        self.sampled.iter().map(|&(t, _)| t)
    }

    /// Its image under an affine map, with the same breaks. The map must keep lengths.
    pub(super) fn mapped(&self, point: impl Fn(V3) -> V3, direction: impl Fn(V3) -> V3) -> Self {
        Self::new(self.image(point, direction), self.breaks.clone())
    }

    /// The spline's exact image under any affine map. Where the map stretches, the parameter is
    /// stretched too, so that a unit of it covers no more than a unit of length.
    pub fn image(&self, point: impl Fn(V3) -> V3, direction: impl Fn(V3) -> V3) -> Hermite {
        let tangents: Vec<V3> = self.spline.tangents.iter().map(|&t| direction(t)).collect();
        let stretch = tangents.iter().map(V3::norm).fold(1.0, f64::max);
        Hermite {
            knots: self.spline.knots.iter().map(|t| t * stretch).collect(),
            points: self.spline.points.iter().map(|&p| point(p)).collect(),
            tangents: tangents.iter().map(|tangent| tangent / stretch).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::heading;
    use std::f64::consts::PI;

    fn half_circle() -> Guide {
        let station = |angle: f64| Station {
            point: (heading(angle) * 10.0).push(0.0),
            tangent: heading(angle + PI / 2.0).push(0.0),
        };
        let stations: Vec<Station> = steps(0.0, PI, 40).map(station).collect();
        Guide::through(&stations, &[])
    }

    #[test]
    fn feet_on_a_circle_lie_on_its_radii() {
        let guide = half_circle();
        for radius in [2.0, 9.0, 10.0, 35.0] {
            let foot = guide.foot(heading(1.0) * radius);
            assert!((foot.distance - (radius - 10.0)).abs() < 1e-5);
            assert!((foot.parameter - 10.0).abs() < 1e-2);
        }
    }

    #[test]
    fn a_guide_goes_on_straight_beyond_its_ends() {
        let guide = half_circle();
        let foot = guide.foot(V2::new(11.0, -3.0));
        assert!((foot.distance - 1.0).abs() < 1e-9);
        assert!((foot.parameter + 3.0).abs() < 1e-9);
        assert!(!guide.spans(foot.parameter, 1.0));
    }
}
