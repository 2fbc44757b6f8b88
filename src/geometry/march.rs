//! Follows the intersection of two surfaces where it has no closed form.
//!
//! The spline's knots are on both surfaces, and between them it is within the march error of both.
//! It never passes a point where the surfaces touch, because branches cross there.

use super::{Station, Surface, Tolerance, TrimmedCurve, V2, V3, tolerance};
use nalgebra::Matrix2;

/// Newton's method gets this many steps to reach both surfaces. Lowered, it fails where they graze.
const NEWTON_STEPS: usize = 12;

/// The most that the tangent may turn in one step, in radians. Raised, a step may land on another
/// branch.
const STEP_TURN: f64 = 0.25;

/// A march in one direction ends at this many stations. Lowered, long curves are cut short.
const MOST_STATIONS: usize = 2000;

/// The stride grows by this after a good step. Raised, more steps fail and are tried again.
const STRIDE_GROWTH: f64 = 1.4;

/// A step goes at most this share of the way to a touch ahead. At one, it could step over it.
const SHARE_TO_TOUCH: f64 = 0.6;

/// A loop has more stations than this. Lowered, a march that has hardly left its start closes.
const FEWEST_IN_LOOP: usize = 4;

/// A loop closes when its start is within this many strides. At one, a step could land so near the
/// start as to leave a stub.
const CLOSING_STRIDES: f64 = 1.2;

/// A point is ahead if the cosine between the tangent and the way to it is above this. Lowered, a
/// point of a branch alongside passes too.
const AHEAD: f64 = 0.9;

/// Newton's method gets this many steps to find a touch. It converges slowly there.
const TOUCH_STEPS: usize = 8;

/// A touch may be this many times as far as was estimated. Raised, another touch may be taken.
const TOUCH_MARGIN: f64 = 3.0;

/// The nearest point on both surfaces, by Newton's method.
pub fn onto_both(a: &Surface, b: &Surface, point: V3, tolerance: Tolerance) -> Option<V3> {
    let (on_both, _) = onto_crossing(a, b, point, tolerance)?;
    Some(on_both)
}

/// The same, with the cross product of the normals there.
fn onto_crossing(
    a: &Surface,
    b: &Surface,
    mut point: V3,
    tolerance: Tolerance,
) -> Option<(V3, V3)> {
    for _ in 0..NEWTON_STEPS {
        let (off_a, normal_a) = a.distance_and_normal(point);
        let (off_b, normal_b) = b.distance_and_normal(point);
        if off_a.abs().max(off_b.abs()) < tolerance.converged() {
            return Some((point, normal_a.cross(&normal_b)));
        }

        let cos = normal_a.dot(&normal_b);
        let sin_squared = 1.0 - cos * cos;
        if sin_squared < tolerance::ROUNDING {
            return None;
        }

        // This is the shortest move onto both tangent planes.
        let shift = normal_a * (off_a - cos * off_b) + normal_b * (off_b - cos * off_a);
        point -= shift / sin_squared;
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
    let forwards = Marcher {
        a,
        b,
        sense: 1.0,
        tolerance,
    };
    let crossing = forwards.crossing(seed);
    let start = Station {
        point: seed,
        tangent: crossing.try_normalize(tolerance::CLEAR_CROSSING)?,
    };
    let ahead = forwards.run(start, &wanted);

    let mut stations = Vec::new();
    if !ahead.is_closed {
        let backwards = Marcher {
            sense: -1.0,
            ..forwards
        };
        let behind = backwards.run(start.reversed(), &wanted);

        // Both runs begin with the seed, which is taken once.
        let up_to_seed = behind.stations[1..].iter().rev();
        stations.extend(up_to_seed.map(|station| station.reversed()));
    }
    stations.extend(ahead.stations);

    (stations.len() > 1).then(|| TrimmedCurve::through(&stations))
}

/// The stations from a start on, in one direction.
struct Run {
    stations: Vec<Station>,
    /// It came back to its start.
    is_closed: bool,
}

struct Marcher<'a> {
    a: &'a Surface,
    b: &'a Surface,
    /// One to go along the cross product of the normals, and minus one to go against it.
    sense: f64,
    tolerance: Tolerance,
}

impl Marcher<'_> {
    /// A vector along the intersection, as long as the sine of the angle between the surfaces.
    fn crossing(&self, point: V3) -> V3 {
        self.a.normal(point).cross(&self.b.normal(point))
    }

    /// The distance from the farther surface.
    fn gap(&self, point: V3) -> f64 {
        let off_a = self.a.distance(point).abs();
        let off_b = self.b.distance(point).abs();
        off_a.max(off_b)
    }

    fn run(&self, start: Station, wanted: &impl Fn(V3) -> bool) -> Run {
        let mut stations = vec![start];
        let mut stride = self.tolerance.first_stride();
        let mut last_sine = self.crossing(start.point).norm();

        while stations.len() < MOST_STATIONS && stride > self.tolerance.merge {
            let here = stations[stations.len() - 1];
            if stations.len() > FEWEST_IN_LOOP
                && is_ahead_within(here, start.point, stride * CLOSING_STRIDES)
            {
                stations.push(start);
                return Run {
                    stations,
                    is_closed: true,
                };
            }

            let Some((next, sine)) = self.step(here, stride) else {
                stride /= 2.0;
                continue;
            };
            stations.push(next);

            // If the angle between the surfaces goes on shrinking so, they touch this far ahead.
            let is_flattening = sine < last_sine;
            let to_touch = if is_flattening {
                stride * sine / (last_sine - sine)
            } else {
                f64::INFINITY
            };

            if is_flattening && sine < tolerance::GRAZING {
                stations.extend(self.touch(here, next, to_touch));
                break;
            }
            if !wanted(here.point) && !wanted(next.point) {
                break;
            }

            last_sine = sine;
            stride = (stride * STRIDE_GROWTH)
                .min(to_touch * SHARE_TO_TOUCH)
                .min(self.tolerance.longest_stride());
        }

        Run {
            stations,
            is_closed: false,
        }
    }

    /// The station about `stride` further on, and the sine of the angle between the surfaces there,
    /// unless that is too long a step to be trusted.
    fn step(&self, here: Station, stride: f64) -> Option<(Station, f64)> {
        let guess = here.point + here.tangent * stride;
        let (point, crossing) = onto_crossing(self.a, self.b, guess, self.tolerance)?;
        let next = Station {
            point,
            tangent: crossing.try_normalize(tolerance::ROUNDING)? * self.sense,
        };

        let is_same_branch = (point - guess).norm() < stride * STEP_TURN
            && (next.tangent - here.tangent).norm() < STEP_TURN;
        let sine = crossing.norm();
        let allowed_gap = self.tolerance.march_error_at(sine);
        (is_same_branch && self.gap(here.midway_to(next)) < allowed_gap).then_some((next, sine))
    }

    /// The point about `distance` past `last` where the surfaces touch, if they do.
    fn touch(&self, before: Station, last: Station, distance: f64) -> Option<Station> {
        let mut point = last.point + last.tangent * distance;
        for _ in 0..TOUCH_STEPS {
            point = self.towards_touch(point, last.tangent)?;
        }

        let reach = TOUCH_MARGIN * distance + (last.point - before.point).norm();
        let is_touch =
            is_ahead_within(last, point, reach) && self.gap(point) < self.tolerance.weld();

        // The normals give no tangent here. An arc's end tangents mirror each other in its chord.
        let chord = (point - last.point).normalize();
        is_touch.then(|| Station {
            point,
            tangent: (chord * 2.0 - last.tangent).normalize(),
        })
    }

    /// One step of Newton's method, on the first surface, to where the normals are parallel.
    fn towards_touch(&self, point: V3, tangent: V3) -> Option<V3> {
        let (height, normal) = self.a.distance_and_normal(point);
        let foot = point - normal * height;
        let side = normal.cross(&tangent).normalize();
        let along = side.cross(&normal);

        let miss = |at: V3| {
            let crossing = self.crossing(at);
            V2::new(crossing.dot(&along), crossing.dot(&side))
        };
        let nudge = self.tolerance.merge;
        let slope = |way: V3| (miss(foot + way * nudge) - miss(foot - way * nudge)) / (2.0 * nudge);
        let jacobian = Matrix2::from_columns(&[slope(along), slope(side)]);

        // Surfaces that touch along a curve make the matrix singular. The shortest move is taken.
        let negligible = jacobian.norm() * tolerance::ANGLE;
        let shift = jacobian
            .svd(true, true)
            .solve(&miss(foot), negligible)
            .ok()?;
        Some(foot - (along * shift.x + side * shift.y))
    }
}

/// Whether `point` lies ahead of a station, and nearer than `reach`.
fn is_ahead_within(station: Station, point: V3, reach: f64) -> bool {
    let chord = point - station.point;
    chord.norm() < reach && chord.dot(&station.tangent) > AHEAD * chord.norm()
}
