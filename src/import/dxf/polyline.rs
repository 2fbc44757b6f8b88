//! Polylines, whose sides may be arcs.

use crate::geometry::{Shape, V2};
use crate::sheet::Fidelity;

pub type Curves = Vec<(Shape, Fidelity)>;

/// Arcs one by one, and each run of straight sides as one path.
pub fn polyline(corners: &[(V2, f64)], closed: bool) -> Curves {
    let mut curves: Curves = Vec::new();
    let ends = corners
        .iter()
        .skip(1)
        .chain(corners.first().filter(|_| closed));
    for (&(from, bulge), &(to, _)) in corners.iter().zip(ends).filter(|(from, to)| from.0 != to.0) {
        if let arc @ Shape::Arc { .. } = Shape::bulged(from, to, bulge) {
            curves.push((arc, Fidelity::Exact));
        } else if let Some((Shape::Path(points), _)) = curves.last_mut() {
            points.push(to);
        } else {
            curves.push((Shape::Path(vec![from, to]), Fidelity::Polyline));
        }
    }
    curves
}
