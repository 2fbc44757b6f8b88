//! Bends a drawn spline, within its own inexactness, through the points that are known exactly.
//!
//! CAD programs draw a spline less exactly than the lines and arcs that end on it, and than the
//! silhouettes that other views have of it. Unless it is made to agree with those, its surface
//! misses its neighbours, and its edges miss their lines.

use crate::geometry::{Guide, Station, Tolerance, V3};

/// A knot is left out if it is nearer to a pin than this share of the way to its farther neighbour.
/// Lowered, a short span beside the pin takes up all the difference, and kinks.
const CROWDED: f64 = 0.3;

/// A cubic that leaves its chord at a small angle strays by this share of the angle times the
/// length.
const STRAY_BY_ANGLE: f64 = 4.0 / 27.0;

/// Where a curve is to pass.
#[derive(Clone, Copy, Debug)]
pub struct Pin {
    /// The place on the curve as it is drawn.
    pub parameter: f64,
    pub target: Station,
    /// Its direction is known too, and a face may end here with no surface crossing.
    pub is_tangent: bool,
}

/// The curve from the first of the rising `pins` to the last, through them all.
pub fn bent_through(drawn: &Guide, pins: &[Pin], tolerance: Tolerance) -> Guide {
    let knots = &drawn.spline().knots;

    let mut stations = vec![pins[0].target];
    let mut breaks = Vec::new();
    for pair in pins.windows(2) {
        for around in knots.windows(3) {
            let t = around[1];
            let room = (t - around[0]).max(around[2] - t) * CROWDED;
            if pair[0].parameter + room < t && t < pair[1].parameter - room {
                stations.push(bent_station(drawn, pair, t, tolerance));
            }
        }

        if pair[1].is_tangent {
            breaks.push(stations.len());
        }
        stations.push(pair[1].target);
    }
    Guide::through(&stations, &breaks)
}

/// Each pin's shift fades out towards the other. Its turn fades sooner if it would stray too far.
fn bent_station(drawn: &Guide, pins: &[Pin], t: f64, tolerance: Tolerance) -> Station {
    let width = pins[1].parameter - pins[0].parameter;
    let Station {
        mut point,
        mut tangent,
    } = drawn.station(t);

    for pin in pins {
        let as_drawn = drawn.station(pin.parameter);
        let way = t - pin.parameter;

        let shift: V3 = pin.target.point - as_drawn.point;
        let share = way.abs() / width;
        point += shift * (1.0 - share).powi(2) * (1.0 + 2.0 * share);
        tangent -= shift * 6.0 * share * (1.0 - share) / width.copysign(way);

        let turn: V3 = pin.target.tangent - as_drawn.tangent;
        let reach = width.min(tolerance.knot_error() / (turn.norm() * STRAY_BY_ANGLE));
        let share = (way.abs() / reach).min(1.0);
        point += turn * way * (1.0 - share).powi(2);
        tangent += turn * (1.0 - share) * (1.0 - 3.0 * share);
    }
    Station {
        point,
        tangent: tangent.normalize(),
    }
}
