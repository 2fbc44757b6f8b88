//! Puts the sphere of a rounded corner exactly where its fillets meet.
//!
//! A sphere is found from one arc, and that may be drawn less exactly than the arcs of the fillets.
//! A sphere that misses their axes by more than the merge distance shares no edge with them.

use crate::geometry::{Form, Frame, Surface, Tolerance, V3, across, nearest_to_line, parallel};
use crate::kernel::arrangement::Candidate;

/// Moves a sphere to where the axes of two `known` cylinders of its radius meet, if it is close to
/// that point and is not exactly on two such axes already.
pub fn settle(sphere: &mut Surface, known: &[Candidate], tolerance: Tolerance) {
    let Form::Sphere { radius } = sphere.form else {
        return;
    };
    let centre = sphere.frame.origin;
    let off_axis = |axis: &Frame, point: V3| across(point - axis.origin, axis.z).norm();

    let mut fillets = Vec::new();
    for Candidate { surface, .. } in known {
        if let Form::Cylinder { radius: own } = surface.form
            && (own - radius).abs() < tolerance.same_vertex()
            && off_axis(&surface.frame, centre) < tolerance.same_vertex()
        {
            fillets.push((surface.frame, own));
        }
    }

    let mut corners = Vec::new();
    for (place, (first, own)) in fillets.iter().enumerate() {
        for (second, other) in &fillets[..place] {
            if !parallel(first.z, second.z) && (own - other).abs() < tolerance.same_vote() {
                let point = nearest_to_line(first.origin, first.z, second.origin, second.z);
                if off_axis(second, point) < tolerance.same_vote() {
                    corners.push((point, *own));
                }
            }
        }
    }

    let shift = |(point, own): &(V3, f64)| (point - centre).norm() + (own - radius).abs();
    let nearest = corners
        .into_iter()
        .min_by(|a, b| shift(a).total_cmp(&shift(b)));
    let worth_moving = tolerance.same_level()..tolerance.same_vertex();
    if let Some((point, radius)) = nearest.filter(|corner| worth_moving.contains(&shift(corner))) {
        sphere.frame.origin = point;
        sphere.form = Form::Sphere { radius };
    }
}
