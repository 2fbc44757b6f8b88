use super::{EXACT, assert_near};
use crate::geometry::{Shape, V2, fit, heading, left_of, steps};
use std::f64::consts::TAU;

fn on_circle(centre: V2, radius: f64, from: f64, to: f64) -> Vec<V2> {
    steps(from, to, 12)
        .map(|angle| centre + heading(angle) * radius)
        .collect()
}

#[test]
fn a_line_runs_midway_between_two_rows_of_points() {
    for along in [V2::x(), V2::y(), heading(2.0)] {
        let out = left_of(along) * 0.1;
        let fit = fit::line(&[out, -out, along * 10.0 + out, along * 10.0 - out]);

        assert_near(fit.error, 0.1, EXACT);
        assert_near(fit.shape.length(), 10.0, EXACT);
        assert_near((fit.shape.at(0.5) - along * 5.0).norm(), 0.0, EXACT);
    }
}

#[test]
fn an_arc_is_recovered_far_from_the_origin_and_in_either_direction() {
    let centre = V2::new(1e5, -2e5);
    for [from, to] in [[2.5, 4.0], [4.0, 2.5]] {
        let fit = fit::arc(&on_circle(centre, 3.0, from, to)).unwrap();
        let arc = fit.shape.as_conic().unwrap();

        assert_near((arc.centre - centre).norm(), 0.0, 1e-8);
        assert_near(fit.shape.circle().unwrap().radius, 3.0, 1e-8);
        assert_near(arc.start.rem_euclid(TAU), 2.5, 1e-8);
        assert_near(arc.sweep, 1.5, 1e-8);
        assert_near(fit.error, 0.0, 1e-8);
    }
}

#[test]
fn an_arc_sweeps_no_more_than_a_whole_turn() {
    let fit = fit::arc(&on_circle(V2::zeros(), 2.0, 0.0, 8.0)).unwrap();
    assert_near(fit.shape.length(), 2.0 * TAU, EXACT);
}

#[test]
fn the_error_is_the_distance_of_the_farthest_point_to_first_order() {
    let circle = fit::arc(&on_circle(V2::zeros(), 5.0, 0.0, 3.0))
        .unwrap()
        .shape;
    let points = [
        heading(0.0) * 5.001,
        heading(1.0) * 4.997,
        heading(2.0) * 5.0,
    ];
    assert_near(fit::spanning(&circle, &points).error, 0.003, 1e-5);
}

#[test]
fn too_few_equal_or_collinear_points_fit_no_arc_and_no_ellipse() {
    let collinear: Vec<V2> = steps(0.0, 9.0, 9).map(|x| V2::new(x, 2.0)).collect();
    for points in [&[][..], &[V2::x(), V2::y()], &[V2::x(); 6], &collinear] {
        assert!(fit::arc(points).is_none(), "{points:?}");
        assert!(fit::ellipse(points).is_none(), "{points:?}");
    }
}

#[test]
fn a_turned_ellipse_is_recovered_from_a_part_of_it() {
    let centre = V2::new(30.0, 40.0);
    let axis = heading(0.6);
    let point = |t: f64| centre + axis * 7.0 * t.cos() + left_of(axis) * 2.0 * t.sin();
    let points: Vec<V2> = steps(0.3, 2.8, 10).map(point).collect();

    let fit = fit::ellipse(&points).unwrap();
    let ellipse = fit.shape.as_conic().unwrap();
    assert_near((ellipse.centre - centre).norm(), 0.0, EXACT);
    assert_near(ellipse.major.dot(&axis).abs(), 7.0, EXACT);
    assert_near(ellipse.minor.norm(), 2.0, EXACT);
    assert_near(ellipse.sweep, 2.5, EXACT);
    assert_near(fit.error, 0.0, EXACT);
}

#[test]
fn a_round_ellipse_is_an_arc_and_a_hyperbola_is_neither() {
    let round = fit::ellipse(&on_circle(V2::x(), 4.0, 0.0, 3.0)).unwrap();
    assert!(matches!(round.shape, Shape::Arc { .. }));

    let hyperbola: Vec<V2> = steps(0.5, 3.0, 10).map(|x| V2::new(x, 1.0 / x)).collect();
    assert!(fit::ellipse(&hyperbola).is_none());
}
