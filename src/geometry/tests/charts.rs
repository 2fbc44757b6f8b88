use super::{EXACT, assert_near, cylinder, sphere, tolerance, torus};
use crate::geometry::{Chart, Curve, Place, Region, Surface, TrimmedCurve, Uv, V2, V3, steps};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

fn arc(circle: Curve, from: f64, to: f64) -> TrimmedCurve {
    TrimmedCurve {
        curve: circle,
        from,
        to,
    }
}

/// The whole circle about a surface's axis through a point of its meridian plane.
fn parallel_of(surface: &Surface, radius: f64, height: f64) -> TrimmedCurve {
    arc(surface.frame.circle(V2::new(radius, height)), 0.0, TAU)
}

/// A cylinder of radius 5 and height 8, cut open along its seam.
fn sleeve() -> Region {
    let surface = cylinder(V3::zeros(), V3::z(), 5.0);
    let chart = Chart::new(surface.clone(), tolerance());
    let bottom = parallel_of(&surface, 5.0, 0.0);
    let top = parallel_of(&surface, 5.0, 8.0);
    let seam = TrimmedCurve::segment(bottom.along(0.0), top.along(0.0));

    let ring = chart.ring([
        (&bottom, true),
        (&seam, true),
        (&top, false),
        (&seam, false),
    ]);
    Region::new(chart, vec![ring])
}

/// A disc of radius 10 with a hole of radius 4.
fn washer() -> Region {
    let surface = Surface::plane(V3::zeros(), V3::z());
    let chart = Chart::new(surface.clone(), tolerance());
    let rim = chart.ring([(&parallel_of(&surface, 10.0, 0.0), true)]);
    let hole = chart.ring([(&parallel_of(&surface, 4.0, 0.0), false)]);
    Region::new(chart, vec![rim, hole])
}

#[test]
fn a_whole_circle_is_followed_without_a_jump() {
    let chart = sleeve().chart;
    let circle = parallel_of(&chart.surface, 5.0, 2.0);
    let stations: Vec<f64> = steps(0.0, TAU, 10).collect();

    let path = chart.follow(&circle, true, &stations);
    assert_eq!(path.len(), stations.len());
    for (charted, angle) in path.iter().zip(stations) {
        assert_near(charted.uv.u, angle, EXACT);
        assert_near(charted.uv.v, 2.0, EXACT);
    }
}

#[test]
fn a_cylinder_unrolls_to_a_rectangle_with_its_seam_on_both_sides() {
    let sleeve = sleeve();
    assert_near(sleeve.rings[0].area, TAU * 8.0, EXACT);
    assert_near(sleeve.rough_area(), TAU * 5.0 * 8.0, EXACT);
    assert!(!sleeve.rings[0].is_within_one_cell(&sleeve.chart.surface));

    assert!(sleeve.chart.is_on_seam(V3::new(5.0, 0.0, 3.0)));
    assert!(!sleeve.chart.is_on_seam(V3::new(-5.0, 0.0, 3.0)));
    assert_eq!(sleeve.place(V3::new(0.0, -5.0, 3.0)), Place::Inside);
    assert_eq!(sleeve.place(V3::new(0.0, -5.0, 8.0)), Place::Boundary);
    assert_eq!(sleeve.place(V3::new(0.0, -5.0, 9.0)), Place::Outside);
}

#[test]
fn the_seam_round_a_torus_is_on_the_side_where_its_face_is() {
    let chart = Chart::new(torus(9.0, 2.0), tolerance());
    let throat = parallel_of(&chart.surface, 7.0, 0.0);
    assert_near(chart.middle(&throat, true).v, -PI, EXACT);
    assert_near(chart.middle(&throat, false).v, PI, EXACT);
}

#[test]
fn a_pole_takes_the_angle_of_the_point_near_it() {
    let chart = Chart::new(sphere(V3::zeros(), 5.0), tolerance());
    let pole = chart.uv_near(V3::z() * 5.0, Uv::new(1.25, 1.0));
    assert_near(pole.u, 1.25, EXACT);
    assert_near(pole.v, FRAC_PI_2, EXACT);
}

#[test]
fn an_octant_of_a_sphere_is_a_square_in_the_chart() {
    let chart = Chart::new(sphere(V3::zeros(), 5.0), tolerance());
    let quarter = |from: V3, to: V3| {
        arc(
            Curve::conic(V3::zeros(), from * 5.0, to * 5.0),
            0.0,
            FRAC_PI_2,
        )
    };
    let sides = [
        quarter(V3::x(), V3::y()),
        quarter(V3::y(), V3::z()),
        quarter(V3::z(), V3::x()),
    ];

    let ring = chart.ring(sides.iter().map(|side| (side, true)));
    assert_near(ring.area, FRAC_PI_2 * FRAC_PI_2, EXACT);
    assert!(ring.is_within_one_cell(&chart.surface));
}

#[test]
fn the_box_of_a_cap_reaches_to_its_summit() {
    let chart = Chart::new(sphere(V3::zeros(), 5.0), tolerance());
    let rim = Curve::conic(V3::y() * 3.0, V3::z() * 4.0, V3::x() * 4.0);
    let ring = chart.ring([(&arc(rim, 0.0, TAU), true)]);
    let cap = Region::new(chart, vec![ring]);

    assert_eq!(cap.summits(), [V3::y() * 5.0]);
    assert_near(cap.bounds.high.y, 5.0, tolerance().same_vertex());
}

#[test]
fn the_area_of_a_ring_includes_the_bulges_of_its_chords() {
    let washer = washer();
    assert_near(washer.rings[0].area, PI * 100.0, 1e-3);
    assert_near(washer.rings[1].area, -PI * 16.0, 1e-3);
}

#[test]
fn a_hole_is_outside_its_region() {
    let washer = washer();
    assert_eq!(washer.place(V3::zeros()), Place::Outside);
    assert_eq!(washer.place(V3::x() * -7.0), Place::Inside);
    assert_eq!(washer.place(V3::new(6.0, 8.0, 0.0)), Place::Boundary);
    assert!((4.0..10.0).contains(&washer.inner_point().norm()));

    let from_above = |x: f64| washer.ray_intersections(V3::new(x, 0.0, 3.0), -V3::z());
    assert_eq!(from_above(7.0).collect::<Vec<_>>(), [(3.0, Place::Inside)]);
    assert_eq!(from_above(1.0).count(), 0);
}
