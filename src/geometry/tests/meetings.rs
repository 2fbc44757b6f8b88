use super::{EXACT, assert_all_near, assert_near, cylinder, tolerance};
use crate::geometry::{Box3, Curve, Shape, Station, Track, TrimmedCurve, V2, V3, meetings, steps};
use std::f64::consts::TAU;

fn conic(centre: V3, a: V3, b: V3) -> TrimmedCurve {
    TrimmedCurve {
        curve: Curve::conic(centre, a, b),
        from: 0.0,
        to: TAU,
    }
}

/// It lies flat, with its centre on the `x` axis.
fn circle(x: f64, radius: f64) -> TrimmedCurve {
    conic(V3::x() * x, V3::x() * radius, V3::y() * radius)
}

/// It runs along `x`.
fn rail(y: f64, z: f64) -> TrimmedCurve {
    TrimmedCurve::segment(V3::new(-20.0, y, z), V3::new(20.0, y, z))
}

/// Checks that the curves meet at these points of the plane `z = 0` and no others, in either order.
#[track_caller]
fn assert_meet(a: &TrimmedCurve, b: &TrimmedCurve, expected: &[[f64; 2]]) {
    let tracks = [a, b].map(|trimmed| Track::new(trimmed, tolerance()));
    for found in [
        meetings(&tracks[0], &tracks[1]),
        meetings(&tracks[1], &tracks[0]),
    ] {
        let points: Vec<V3> = found.iter().map(|meeting| meeting.point).collect();
        assert_eq!(points.len(), expected.len(), "{points:?}");

        for &[x, y] in expected {
            let is_it = |point: &V3| (point - V3::new(x, y, 0.0)).norm() < tolerance().merge;
            assert!(points.iter().any(is_it), "{points:?}");
        }
    }
}

#[test]
fn lines_meet_unless_they_are_skew_parallel_or_too_short() {
    let slope = TrimmedCurve::segment(V3::zeros(), V3::new(6.0, 8.0, 0.0));
    assert_meet(&slope, &rail(4.0, 0.0), &[[3.0, 4.0]]);
    assert_meet(&slope, &rail(4.0, 0.01), &[]);
    assert_meet(&slope, &rail(9.0, 0.0), &[]);
    assert_meet(&slope, &slope, &[]);

    let level = rail(4.0, 0.0);
    let first = Track::new(&slope, tolerance());
    let second = Track::new(&level, tolerance());
    assert_near(meetings(&first, &second)[0].steepness, 0.8, EXACT);
}

#[test]
fn a_line_cuts_touches_or_misses_a_circle() {
    let ring = circle(0.0, 5.0);
    let upright = TrimmedCurve::segment(V3::new(3.0, 4.0, -1.0), V3::new(3.0, 4.0, 1.0));
    assert_meet(&ring, &rail(3.0, 0.0), &[[-4.0, 3.0], [4.0, 3.0]]);
    assert_meet(&ring, &rail(5.0, 0.0), &[[0.0, 5.0]]);
    assert_meet(&ring, &rail(5.01, 0.0), &[]);
    assert_meet(&ring, &upright, &[[3.0, 4.0]]);
}

#[test]
fn circles_meet_in_one_plane_and_across_two() {
    let ring = circle(0.0, 5.0);
    let standing = conic(V3::zeros(), V3::y() * 5.0, V3::z() * 5.0);
    assert_meet(&ring, &circle(6.0, 5.0), &[[3.0, 4.0], [3.0, -4.0]]);
    assert_meet(&ring, &circle(-7.0, 2.0), &[[-5.0, 0.0]]);
    assert_meet(&ring, &circle(-3.0, 2.0), &[[-5.0, 0.0]]);
    assert_meet(&ring, &standing, &[[0.0, 5.0], [0.0, -5.0]]);
    assert_meet(&ring, &ring, &[]);
}

#[test]
fn crossed_ellipses_meet_on_the_diagonals() {
    let wide = conic(V3::zeros(), V3::x() * 20.0, V3::y() * 15.0);
    let tall = conic(V3::zeros(), V3::y() * 20.0, V3::x() * 15.0);
    let corners = [[12.0, 12.0], [-12.0, 12.0], [-12.0, -12.0], [12.0, -12.0]];
    assert_meet(&wide, &tall, &corners);
}

#[test]
fn a_line_meets_a_spline_where_it_meets_its_parabola() {
    let station = |x: f64| Station {
        point: V3::new(x, x * x / 4.0, 0.0),
        tangent: V3::new(1.0, x / 2.0, 0.0).normalize(),
    };
    let stations: Vec<Station> = steps(-6.0, 7.0, 60).map(station).collect();
    let parabola = TrimmedCurve::through(&stations);

    assert_meet(&parabola, &rail(4.0, 0.0), &[[-4.0, 4.0], [4.0, 4.0]]);
    assert_meet(&parabola, &rail(-0.01, 0.0), &[]);
}

/// Most of the curve in which the cylinder of radius 10 about `z` meets one of `radius` about an
/// axis along `x`, at `height`.
fn saddle(radius: f64, height: f64) -> TrimmedCurve {
    let station = |angle: f64| {
        let (sin, cos) = angle.sin_cos();
        let point = V3::new(
            (100.0 - (radius * cos).powi(2)).sqrt(),
            radius * cos,
            height + radius * sin,
        );
        let tangent = V3::new(point.x, point.y, 0.0).cross(&V3::new(0.0, cos, sin));
        Station {
            point,
            tangent: tangent.normalize(),
        }
    };
    TrimmedCurve::through(&steps(-1.0, 5.0, 90).map(station).collect::<Vec<_>>())
}

#[test]
fn the_surfaces_of_curves_that_run_side_by_side_hide_no_meeting() {
    // The circles of the two bores cross at a fifth of a degree, where y² + z² = 25.
    let lift: f64 = 0.02;
    let z = lift / 2.0;
    let y = (25.0 - z * z).sqrt();
    let crossings = [y, -y].map(|y| V3::new((100.0 - y * y).sqrt(), y, z));

    for (radius, expected) in [(5.0, &crossings[..]), (5.03, &[])] {
        let bores = [(5.0, 0.0), (radius, lift)];
        let curves = bores.map(|(radius, height)| saddle(radius, height));
        let mut tracks = curves
            .each_ref()
            .map(|curve| Track::new(curve, tolerance()));
        for (track, (radius, height)) in tracks.iter_mut().zip(bores) {
            let shaft = cylinder(V3::zeros(), V3::z(), 10.0);
            track.lay_on([shaft, cylinder(V3::z() * height, V3::x(), radius)].iter());
        }

        let found = meetings(&tracks[0], &tracks[1]);
        assert_eq!(found.len(), expected.len());
        for point in expected {
            assert!(found.iter().any(|one| (one.point - point).norm() < 0.01));
        }
        assert!(tracks[0].is_plainly_beyond(curves[1].along(0.4), 0.001));
        assert!(!tracks[0].is_plainly_beyond(curves[0].along(0.4), 0.001));
    }
}

#[test]
fn a_box_cuts_arcs_from_a_circle() {
    let slab = |left: f64| Box3::of([V3::new(left, -2.5, -1.0), V3::new(9.0, 2.5, 1.0)]);
    let lengths = |curve: &TrimmedCurve, within: Box3| -> Vec<f64> {
        let parts = curve.parts_within(&within);
        parts.iter().map(TrimmedCurve::length).collect()
    };

    // Each arc is a sixth of a turn, and one of them goes through the circle's start.
    let ring = circle(0.0, 5.0);
    let sixth = 5.0 * TAU / 6.0;
    assert_all_near(&lengths(&ring, slab(-9.0)), &[sixth, sixth]);
    assert_all_near(&lengths(&ring, slab(0.0)), &[sixth]);
    assert_all_near(&lengths(&ring, slab(6.0)), &[]);
    assert_all_near(
        &lengths(&ring.part(-2.0, 0.1), slab(-9.0)),
        &[sixth / 2.0 + 0.5],
    );
    assert_all_near(&lengths(&rail(1.0, 0.0), slab(2.0)), &[7.0]);
}

#[test]
fn shapes_cross_only_where_both_are_drawn() {
    let upper_half = Shape::bulged(V2::new(5.0, 0.0), V2::new(-5.0, 0.0), 1.0);
    let upright = Shape::Line(V2::new(3.0, -9.0), V2::new(3.0, 9.0));

    let crossings = upper_half.crossings(&upright, 1e-4);
    assert_eq!(crossings.len(), 1);
    assert_near((crossings[0] - V2::new(3.0, 4.0)).norm(), 0.0, EXACT);
    assert!(upright.crossings(&upright, 1e-4).is_empty());
}
