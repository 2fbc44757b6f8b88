//! Follows the intersection of two surfaces where it has no closed form.

use super::{Hermite, Surface, Tolerance, TrimmedCurve, V3, tolerance};

/// Surfaces that cross at less than this (radians) cannot be followed with any accuracy.
const GRAZING: f64 = 4.0 * tolerance::SMOOTH;
/// The most that the tangent may turn in one step (radians), lest the step land on another branch.
const STEP_TURN: f64 = 0.25;
const MOST_STEPS: usize = 2000;

type Station = (V3, V3);

/// The nearest point on both surfaces, by Newton's method.
pub fn onto_both(a: &Surface, b: &Surface, mut point: V3, tolerance: Tolerance) -> Option<V3> {
    for _ in 0..12 {
        let ((p, m), (q, n)) = (a.distance_and_normal(point), b.distance_and_normal(point));
        if p.abs().max(q.abs()) < 10.0 * tolerance::ROUNDING * tolerance.size {
            return Some(point);
        }
        let cos = m.dot(&n);
        let sin_squared = 1.0 - cos * cos;
        if sin_squared < tolerance::ROUNDING {
            return None;
        }
        point -= (m * (p - cos * q) + n * (q - cos * p)) / sin_squared;
    }
    None
}

/// The branch through `seed`, a point on both surfaces, as far as `wanted` holds and one step more.
/// It stops exactly at a point where the surfaces touch.
pub fn march(
    a: &Surface,
    b: &Surface,
    seed: V3,
    tolerance: Tolerance,
    wanted: impl Fn(V3) -> bool,
) -> Option<TrimmedCurve> {
    let tracer = Tracer { a, b, tolerance };
    let tangent = tracer.direction(seed).try_normalize(2.0 * GRAZING)?;
    let (ahead, closed) = tracer.march((seed, tangent), 1.0, &wanted);
    let behind = if closed {
        Vec::new()
    } else {
        tracer.march((seed, -tangent), -1.0, &wanted).0
    };
    let stations: Vec<Station> = behind
        .into_iter()
        .skip(1)
        .rev()
        .map(|(p, t)| (p, -t))
        .chain(ahead)
        .collect();
    (stations.len() > 1).then(|| TrimmedCurve::spline(&stations))
}

struct Tracer<'a> {
    a: &'a Surface,
    b: &'a Surface,
    tolerance: Tolerance,
}

impl Tracer<'_> {
    /// Along the intersection; its length is the sine of the angle between the surfaces.
    fn direction(&self, point: V3) -> V3 {
        self.a.normal(point).cross(&self.b.normal(point))
    }

    fn strays(&self, point: V3) -> f64 {
        self.a
            .distance(point)
            .abs()
            .max(self.b.distance(point).abs())
    }

    /// The stations from `start` on, and whether they came back to it.
    fn march(
        &self,
        start: Station,
        sense: f64,
        wanted: &impl Fn(V3) -> bool,
    ) -> (Vec<Station>, bool) {
        let mut stations = vec![start];
        let mut stride = self.tolerance.on_spline() * 4.0;
        while stations.len() < MOST_STEPS && stride > self.tolerance.merge {
            let here = stations[stations.len() - 1];
            let home = start.0 - here.0;
            if stations.len() > 4
                && home.norm() < stride * 1.2
                && home.dot(&here.1) > 0.9 * home.norm()
            {
                stations.push(start);
                return (stations, true);
            }
            let Some(next) = self.step(here, stride, sense) else {
                stride /= 2.0;
                continue;
            };
            stations.push(next);
            let [before, now] = [here, next].map(|station| self.direction(station.0).norm());
            let to_touch = if now < before {
                stride * now / (before - now)
            } else {
                f64::INFINITY
            };
            if now < GRAZING && now < before {
                stations.extend(self.touch(here, next, to_touch));
                break;
            }
            if !wanted(here.0) && !wanted(next.0) {
                break;
            }
            stride = (stride * 1.4)
                .min(to_touch * 0.6)
                .min(self.tolerance.size / 20.0);
        }
        (stations, false)
    }

    fn step(&self, here: Station, stride: f64, sense: f64) -> Option<Station> {
        let guess = here.0 + here.1 * stride;
        let point = onto_both(self.a, self.b, guess, self.tolerance)?;
        let direction = self.direction(point) * sense;
        let next = (point, direction.try_normalize(tolerance::ROUNDING)?);
        let sound =
            (point - guess).norm() < stride * STEP_TURN && (next.1 - here.1).norm() < STEP_TURN;
        // Between surfaces that graze, a small gap is a large error along them.
        let allowed = self.tolerance.march_error() * direction.norm().max(0.1);
        (sound && self.strays(Hermite::midway(here, next)) < allowed).then_some(next)
    }

    /// The point about `distance` past `last` where the surfaces touch, if they do.
    fn touch(&self, before: Station, last: Station, distance: f64) -> Option<Station> {
        let mut point = last.0 + last.1 * distance;
        let nudge = self.tolerance.merge;
        for _ in 0..8 {
            let (height, normal) = self.a.distance_and_normal(point);
            point -= normal * height;
            let side = normal.cross(&last.1).normalize();
            let along = side.cross(&normal);
            let miss = |at: V3| {
                let direction = self.direction(at);
                super::V2::new(direction.dot(&along), direction.dot(&side))
            };
            let slopes = [along, side]
                .map(|way| (miss(point + way * nudge) - miss(point - way * nudge)) / (2.0 * nudge));
            let jacobian = nalgebra::Matrix2::from_columns(&slopes);
            let shift = jacobian
                .svd(true, true)
                .solve(&miss(point), jacobian.norm() * tolerance::ANGLE)
                .ok()?;
            point -= along * shift.x + side * shift.y;
        }
        let chord = point - last.0;
        let ahead = chord.dot(&last.1) > 0.9 * chord.norm()
            && chord.norm() < 3.0 * distance + (last.0 - before.0).norm();
        (ahead && self.strays(point) < self.tolerance.weld())
            .then(|| (point, (chord.normalize() * 2.0 - last.1).normalize()))
    }
}
