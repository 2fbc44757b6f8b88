//! A smooth curve through the points at which a drawn curve was sampled.

use super::{Guide, Shape, Station, Tolerance, V2, steps};

/// A path that turns by more than this at a point, in radians, has a corner there or doubles back.
/// Lowered, the tight bends of small lettering are cut up.
const CORNER: f64 = 0.7;

/// An ellipse is sampled at steps of this angle. Raised, the cubics leave a flat one at its ends.
const ELLIPSE_STEP: f64 = 0.06;

/// The smooth stretches of a spline or an ellipse, in the plane `z = 0`.
pub fn smooth_stretches(shape: &Shape, tolerance: Tolerance) -> Vec<Guide> {
    let mut points: Vec<V2> = match shape.as_conic() {
        Some(conic) => {
            let count = (conic.sweep / ELLIPSE_STEP).ceil().max(2.0) as usize;
            steps(0.0, 1.0, count).map(|t| shape.at(t)).collect()
        }
        None => shape.points(tolerance.sag()),
    };
    points.dedup_by(|later, earlier| (*later - *earlier).norm() < tolerance.merge);

    let mut stretches = Vec::new();
    let mut start = 0;
    for i in 1..points.len() {
        let is_corner =
            |&after: &V2| (points[i] - points[i - 1]).angle(&(after - points[i])) > CORNER;
        if points.get(i + 1).is_none_or(is_corner) {
            if i - start >= 2 {
                stretches.push(Guide::through(&stations(&points[start..=i]), &[]));
            }
            start = i;
        }
    }
    stretches
}

/// The tangents of the cubic spline through at least three points, by chord length. Its first and
/// last spans are parabolas.
fn stations(points: &[V2]) -> Vec<Station> {
    let last = points.len() - 1;
    let width = |i: usize| (points[i + 1] - points[i]).norm();
    let slope = |i: usize| (points[i + 1] - points[i]) / width(i);

    // The equations are tridiagonal. Each is reduced to `tangent[i] + upper[i] * tangent[i + 1]`.
    let mut upper = vec![1.0; last + 1];
    let mut tangents = vec![slope(0) * 2.0; last + 1];
    for i in 1..last {
        let before = width(i - 1);
        let after = width(i);
        let pivot = 2.0 * (before + after) - after * upper[i - 1];
        let wanted = (slope(i - 1) * after + slope(i) * before) * 3.0;
        upper[i] = before / pivot;
        tangents[i] = (wanted - tangents[i - 1] * after) / pivot;
    }
    tangents[last] = (slope(last - 1) * 2.0 - tangents[last - 1]) / (1.0 - upper[last - 1]);
    for i in (0..last).rev() {
        tangents[i] = tangents[i] - tangents[i + 1] * upper[i];
    }

    let station = |(point, tangent): (&V2, &V2)| Station {
        point: point.push(0.0),
        tangent: tangent.normalize().push(0.0),
    };
    points.iter().zip(&tangents).map(station).collect()
}
