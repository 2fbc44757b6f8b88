//! The quick ways to tell how near a point is agree with the slow ones.

use crate::geometry::{Curve, FRONT, Shape, Tolerance, Track, TrimmedCurve, V2, V3, steps};

fn grid() -> impl Iterator<Item = V2> {
    steps(-6.1, 6.3, 41).flat_map(|x| steps(-5.9, 6.2, 37).map(move |y| V2::new(x, y)))
}

fn slanted_ellipse() -> TrimmedCurve {
    TrimmedCurve {
        curve: Curve::conic(V3::zeros(), V3::x() * 5.0, V3::new(0.0, 1.8, 2.4)),
        from: 0.2,
        to: 5.0,
    }
}

#[test]
fn a_point_is_within_reach_of_a_shape_if_its_distance_is() {
    let corners = [(-4.0, -3.0), (1.0, 2.0), (4.0, -1.0)].map(|(x, y)| V2::new(x, y));
    let shapes = [
        Shape::Line(corners[0], corners[1]),
        Shape::bulged(corners[0], corners[2], 0.6),
        Shape::Path(corners.into()),
    ];
    for shape in shapes {
        let mut near = 0;
        for point in grid() {
            let is_near = shape.distance(point) < 0.7;
            assert_eq!(shape.is_within(0.7, point), is_near, "{shape:?} {point}");
            near += usize::from(is_near);
        }
        assert!(near > 50, "{near}");
    }
}

#[test]
fn no_point_near_a_conic_is_plainly_beyond_it() {
    let ellipse = slanted_ellipse();
    let track = Track::new(&ellipse, Tolerance::new(100.0, 0.0));

    for share in steps(0.0, 1.0, 50) {
        for way in [V3::x(), -V3::y(), V3::z(), V3::new(-0.6, 0.0, -0.8)] {
            assert!(!track.is_plainly_beyond(ellipse.along(share) + way * 0.099, 0.1));
        }
    }
    assert!(track.is_plainly_beyond(V3::zeros(), 0.1));
    assert!(track.is_plainly_beyond(V3::new(5.0, 0.8, -0.6), 0.1));
}

#[test]
fn a_picture_passes_its_own_points_where_it_has_them() {
    let tolerance = Tolerance::new(100.0, 0.0);
    let edge_on = TrimmedCurve {
        curve: Curve::conic(V3::zeros(), V3::x() * 5.0, V3::y() * 5.0),
        from: 0.0,
        to: 3.0,
    };

    // The picture of the circle stands still at its start, and that of the ellipse never does.
    for curve in [slanted_ellipse(), edge_on] {
        for share in steps(0.03, 0.97, 31) {
            let at = FRONT.project(curve.along(share));
            let passes = FRONT.passes(&curve, at, tolerance.on_line(), tolerance);
            assert_eq!(passes.len(), 1, "{share}");
            assert!((passes[0] - curve.parameter(share)).abs() < 1e-6, "{share}");
        }
    }
}
