//! What a plane shares with another, or with a cone or a torus whose axis is not its normal.

use super::contact::Contact;
use crate::geometry::{Curve, Frame, Surface, Tolerance, V3, across, perpendicular, tolerance};

/// One line, unless the planes are parallel.
pub fn with_plane(plane: &Frame, other: &Frame) -> Vec<Contact> {
    let Some(direction) = plane.z.cross(&other.z).try_normalize(tolerance::ANGLE) else {
        return Vec::new();
    };

    // Within the first plane, this is the shortest way to the second.
    let towards = direction.cross(&plane.z);
    let distance = (other.origin - plane.origin).dot(&other.z) / towards.dot(&other.z);
    vec![Contact::crossing(Curve::Line {
        origin: plane.origin + towards * distance,
        direction,
    })]
}

/// There is a closed form only for a plane through the axis, which cuts two profile circles.
pub fn with_torus(plane: &Surface, torus: &Surface, tolerance: Tolerance) -> Option<Vec<Contact>> {
    let tube = torus.tube().expect("a torus has a tube");
    let frame = &torus.frame;
    let normal = plane.frame.z;

    let is_through_axis =
        perpendicular(normal, frame.z) && plane.distance(frame.origin).abs() < tolerance.merge;
    is_through_axis.then(|| {
        let side = frame.z.cross(&across(normal, frame.z)).normalize();
        let circle = |out: V3| Contact::crossing(tube.circle_towards(frame, out));
        vec![circle(side), circle(-side)]
    })
}

/// Lines or an ellipse. There is no closed form for a parabola or a hyperbola.
pub fn with_cone(
    plane: &Surface,
    frame: &Frame,
    angle: f64,
    tolerance: Tolerance,
) -> Option<Vec<Contact>> {
    let normal = plane.frame.z;
    let rise = normal.dot(&frame.z);
    let tilt = across(normal, frame.z);
    let cut = ConeCut {
        frame,
        angle,
        normal,
        height: -plane.distance(frame.origin),
        lean: tilt.normalize(),
        side: frame.z.cross(&tilt).normalize(),
        parallel_at: -rise / (angle.tan() * tilt.norm()),
    };

    if cut.height.abs() < tolerance.weld() {
        return Some(cut.rulings());
    }

    // An ellipse that is nearly a parabola is too long to be worked with.
    let is_open_curve = cut.parallel_at.abs() < 1.0 + tolerance::SMOOTH;
    if is_open_curve {
        return None;
    }

    let is_behind_apex = cut.height * rise < 0.0;
    if is_behind_apex {
        return Some(Vec::new());
    }
    Some(vec![Contact::crossing(cut.ellipse())])
}

/// A cone, and how a plane lies to it.
struct ConeCut<'a> {
    frame: &'a Frame,
    angle: f64,
    /// The plane's normal.
    normal: V3,
    /// How far the plane is from the apex, along its normal.
    height: f64,
    /// The radial unit vector that the normal leans towards.
    lean: V3,
    /// The radial unit vector that is parallel to the plane.
    side: V3,
    /// The cosine of the angle from `lean` at which a ruling is parallel to the plane. If it is
    /// beyond ±1, none is.
    parallel_at: f64,
}

impl ConeCut<'_> {
    /// The lines in a plane through the apex.
    fn rulings(&self) -> Vec<Contact> {
        let cos = self.parallel_at;
        let tangent = (cos.abs() - 1.0).abs() < tolerance::ANGLE;
        let ruling = |out: V3| Contact {
            curve: Curve::Line {
                origin: self.frame.origin,
                direction: self.frame.leaning(self.angle, out),
            },
            tangent,
        };

        if tangent {
            vec![ruling(self.lean * cos.signum())]
        } else if cos.abs() < 1.0 {
            let forwards = self.lean * cos;
            let sideways = self.side * (1.0 - cos * cos).sqrt();
            vec![ruling(forwards + sideways), ruling(forwards - sideways)]
        } else {
            Vec::new()
        }
    }

    /// The ellipse in a plane that cuts every ruling.
    fn ellipse(&self) -> Curve {
        let on_ruling = |out: V3| {
            let ruling = self.frame.leaning(self.angle, out);
            self.frame.origin + ruling * (self.height / ruling.dot(&self.normal))
        };
        let near_end = on_ruling(self.lean);
        let far_end = on_ruling(-self.lean);
        let centre = (near_end + far_end) / 2.0;

        // The minor axis is a chord of the cone's circle at the height of the centre.
        let at = self.frame.meridian(centre);
        let circle_radius = at.y * self.angle.tan();
        let half_width = (circle_radius.powi(2) - at.x * at.x).sqrt();
        Curve::conic(centre, far_end - centre, self.side * half_width)
    }
}
