use super::{EXACT, assert_all_near, assert_near, cone, cylinder, sphere, tolerance, torus};
use crate::geometry::{
    Curve, Form, Surface, V3, has_closed_form, intersect, march, onto_both, steps,
};
use std::f64::consts::{FRAC_PI_4, FRAC_PI_6, SQRT_2};

/// The shared curves. It checks that each is on both surfaces, and that they touch or cross there.
#[track_caller]
fn shared(a: &Surface, b: &Surface, tangent: bool) -> Vec<Curve> {
    let contacts = intersect(a, b, tolerance());
    assert_eq!(contacts.len(), intersect(b, a, tolerance()).len());

    for contact in &contacts {
        assert_eq!(contact.tangent, tangent);
        for point in steps(0.5, 6.0, 9).map(|t| contact.curve.point(t)) {
            assert_near(a.distance(point), 0.0, tolerance().merge);
            assert_near(b.distance(point), 0.0, tolerance().merge);
        }
    }
    contacts.into_iter().map(|contact| contact.curve).collect()
}

#[track_caller]
fn crossing(a: &Surface, b: &Surface) -> Vec<Curve> {
    shared(a, b, false)
}

#[track_caller]
fn touching(a: &Surface, b: &Surface) -> Vec<Curve> {
    shared(a, b, true)
}

/// The rising radii of curves that must be circles.
fn radii(circles: &[Curve]) -> Vec<f64> {
    let mut radii: Vec<f64> = circles
        .iter()
        .map(|curve| curve.radius().unwrap())
        .collect();
    radii.sort_by(f64::total_cmp);
    radii
}

fn semi_axes(curve: &Curve) -> [f64; 2] {
    let Curve::Conic { major, minor, .. } = curve else {
        panic!("{curve:?} is no conic");
    };
    [major.norm(), minor.norm()]
}

fn wall(x: f64) -> Surface {
    Surface::plane(V3::x() * x, V3::x())
}

fn floor(z: f64) -> Surface {
    Surface::plane(V3::z() * z, V3::z())
}

/// A plane through a point of the `z` axis, whose normal leans from it by `angle`.
fn ramp(z: f64, angle: f64) -> Surface {
    Surface::plane(V3::z() * z, V3::new(angle.sin(), 0.0, angle.cos()))
}

fn upright(x: f64, radius: f64) -> Surface {
    cylinder(V3::x() * x, V3::z(), radius)
}

#[test]
fn planes_share_a_line_unless_they_are_parallel() {
    assert_eq!(crossing(&wall(3.0), &ramp(2.0, 0.4)).len(), 1);
    assert!(crossing(&wall(3.0), &wall(4.0)).is_empty());
}

#[test]
fn a_plane_along_a_cylinder_cuts_touches_or_misses_it() {
    let post = upright(0.0, 5.0);
    assert_eq!(crossing(&wall(3.0), &post).len(), 2);
    assert_eq!(crossing(&wall(4.999), &post).len(), 2);
    assert!(crossing(&wall(5.001), &post).is_empty());

    // All these are within the merge distance of touching.
    for x in [4.99995, 5.0, 5.00005] {
        assert_eq!(touching(&wall(x), &post).len(), 1);
    }
}

#[test]
fn a_slanted_plane_stretches_a_cylinders_circle_by_the_secant() {
    let curves = crossing(&ramp(2.0, 0.7), &upright(1.0, 5.0));
    assert_all_near(&semi_axes(&curves[0]), &[5.0 / 0.7_f64.cos(), 5.0]);
}

#[test]
fn parallel_cylinders_touch_from_outside_and_from_inside() {
    let post = upright(0.0, 5.0);
    assert_eq!(crossing(&post, &upright(6.0, 2.0)).len(), 2);
    assert_eq!(touching(&post, &upright(7.0, 2.0)).len(), 1);
    assert_eq!(touching(&post, &upright(3.0, 2.0)).len(), 1);
    assert_eq!(touching(&upright(3.0, 2.0), &post).len(), 1);
    assert!(crossing(&post, &upright(0.0, 2.0)).is_empty());
}

#[test]
fn only_equal_cylinders_whose_axes_meet_are_mitred() {
    let post = upright(0.0, 5.0);
    let mitres = crossing(&post, &cylinder(V3::new(9.0, 0.0, 2.0), V3::x(), 5.0));
    assert_eq!(mitres.len(), 2);
    for mitre in &mitres {
        assert_all_near(&semi_axes(mitre), &[5.0 * SQRT_2, 5.0]);
    }

    let thinner = cylinder(V3::zeros(), V3::x(), 4.0);
    let aside = cylinder(V3::y(), V3::x(), 5.0);
    assert!(!has_closed_form(&post, &thinner, tolerance()));
    assert!(!has_closed_form(&post, &aside, tolerance()));
}

#[test]
fn surfaces_on_one_axis_cross_in_circles() {
    let ball = sphere(V3::zeros(), 5.0);
    let other_ball = sphere(V3::new(0.0, 3.6, 4.8), 5.0);
    let hanging = Surface::new(V3::z() * 6.0, -V3::z(), Form::Cone { angle: FRAC_PI_4 });

    assert_all_near(&radii(&crossing(&wall(3.0), &ball)), &[4.0]);
    assert_all_near(&radii(&crossing(&ball, &other_ball)), &[4.0]);
    assert_all_near(&radii(&crossing(&ball, &upright(0.0, 3.0))), &[3.0, 3.0]);
    assert_all_near(&radii(&crossing(&cone(FRAC_PI_4), &hanging)), &[3.0]);
    assert_all_near(
        &radii(&crossing(&floor(3.0), &torus(9.0, 5.0))),
        &[5.0, 13.0],
    );
}

#[test]
fn a_fillet_touches_both_its_neighbours() {
    let fillet = torus(7.0, 2.0);
    assert_all_near(&radii(&touching(&fillet, &floor(-2.0))), &[7.0]);
    assert_all_near(&radii(&touching(&fillet, &upright(0.0, 5.0))), &[5.0]);
}

#[test]
fn a_ball_in_a_cone_touches_it_along_a_circle() {
    let ball = sphere(V3::z() * 10.0, 5.0);
    assert_all_near(
        &radii(&touching(&cone(FRAC_PI_6), &ball)),
        &[5.0 * FRAC_PI_6.cos()],
    );
}

#[test]
fn a_touch_at_one_point_is_no_curve() {
    assert!(crossing(&floor(5.0), &sphere(V3::zeros(), 5.0)).is_empty());
    assert!(crossing(&floor(0.0), &cone(0.5)).is_empty());
    assert!(crossing(&ramp(0.0, 0.2), &cone(0.5)).is_empty());
}

#[test]
fn a_plane_through_the_apex_cuts_or_touches_a_cone_in_lines() {
    assert_eq!(crossing(&ramp(0.0, 1.3), &cone(0.5)).len(), 2);
    assert_eq!(touching(&ramp(0.0, FRAC_PI_4), &cone(FRAC_PI_4)).len(), 1);
}

#[test]
fn a_cones_ellipse_has_the_eccentricity_of_the_textbooks() {
    let curves = crossing(&ramp(10.0, 0.3), &cone(0.5));
    let [long, short] = semi_axes(&curves[0]);
    let eccentricity = (1.0 - (short / long).powi(2)).sqrt();
    assert_near(eccentricity, 0.3_f64.sin() / 0.5_f64.cos(), EXACT);

    assert!(crossing(&ramp(-10.0, 0.3), &cone(0.5)).is_empty());
}

#[test]
fn parabolas_and_hyperbolas_are_left_to_the_march() {
    assert!(!has_closed_form(
        &ramp(10.0, FRAC_PI_4),
        &cone(FRAC_PI_4),
        tolerance()
    ));
    assert!(!has_closed_form(&wall(2.0), &cone(0.5), tolerance()));
}

#[test]
fn a_torus_shares_its_profile_with_a_plane_and_with_a_pipe_that_leaves_it() {
    let bend = torus(9.0, 2.0);
    let pipe = cylinder(V3::x() * 9.0, V3::y(), 2.0);
    assert_all_near(&radii(&crossing(&wall(0.0), &bend)), &[2.0, 2.0]);
    assert_all_near(&radii(&touching(&bend, &pipe)), &[2.0]);
}

#[test]
fn a_march_round_a_branch_pipe_closes_and_stays_on_both_pipes() {
    let main = cylinder(V3::zeros(), V3::x(), 10.0);
    let branch = upright(0.0, 6.0);
    let seed = onto_both(&main, &branch, V3::new(6.2, 0.3, 9.5), tolerance()).unwrap();
    let curve = march(&main, &branch, seed, tolerance(), |_| true).unwrap();

    assert_near((curve.along(0.0) - curve.along(1.0)).norm(), 0.0, EXACT);
    for point in steps(0.0, 1.0, 500).map(|share| curve.along(share)) {
        assert_near(point.yz().norm(), 10.0, tolerance().off_surface());
        assert_near(point.xy().norm(), 6.0, tolerance().off_surface());
    }
    for lowest in [V3::new(0.0, 6.0, 8.0), V3::new(0.0, -6.0, 8.0)] {
        assert_near(curve.distance(lowest), 0.0, tolerance().merge);
    }
}

/// Viviani's curve is a figure of eight, whose loops join where the surfaces touch.
#[test]
fn a_march_ends_where_the_surfaces_touch() {
    let ball = sphere(V3::zeros(), 20.0);
    let bore = upright(10.0, 10.0);
    let curve = march(&ball, &bore, V3::z() * 20.0, tolerance(), |_| true).unwrap();

    let touch = V3::x() * 20.0;
    for end in [curve.along(0.0), curve.along(1.0)] {
        assert_near((end - touch).norm(), 0.0, tolerance().merge);
    }
    assert!(march(&ball, &bore, touch, tolerance(), |_| true).is_none());
}

#[test]
fn no_point_is_on_two_surfaces_that_miss_each_other() {
    let ball = sphere(V3::zeros(), 5.0);
    assert!(onto_both(&ball, &floor(6.0), V3::new(1.0, 1.0, 5.0), tolerance()).is_none());
    assert!(onto_both(&floor(0.0), &floor(1.0), V3::zeros(), tolerance()).is_none());
}
