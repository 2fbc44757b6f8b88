use super::{EXACT, assert_all_near, assert_near};
use crate::geometry::roots::{bisect, minimum, quadratic, sign_changes};
use std::f64::consts::{FRAC_PI_2, PI};

#[test]
fn a_quadratic_has_its_roots_in_order_whichever_way_it_opens() {
    assert_all_near(&quadratic(1.0, -1.0, -6.0), &[-2.0, 3.0]);
    assert_all_near(&quadratic(-1.0, 1.0, 6.0), &[-2.0, 3.0]);
    assert_all_near(&quadratic(1.0, 0.0, -4.0), &[-2.0, 2.0]);
}

#[test]
fn a_quadratic_that_keeps_its_sign_has_no_roots() {
    assert!(quadratic(1.0, 0.0, 1.0).is_empty());
    assert!(quadratic(1.0, -2.0, 1.0).is_empty());
    assert!(quadratic(0.0, 0.0, 1.0).is_empty());
}

#[test]
fn a_quadratic_without_a_square_is_a_line() {
    assert_all_near(&quadratic(0.0, 2.0, -6.0), &[3.0]);
}

#[test]
fn a_small_root_keeps_its_digits_beside_a_large_one() {
    let roots = quadratic(1.0, -1e9, 1.0);
    assert_near(roots[0] * 1e9, 1.0, EXACT);
    assert_near(roots[1] / 1e9, 1.0, EXACT);
}

#[test]
fn a_quartic_has_the_roots_of_its_factors_that_are_in_the_interval() {
    // This is (t - 1) (t - 2) (t - 3) (t - 4).
    let quartic = [1.0, -10.0, 35.0, -50.0, 24.0];
    assert_all_near(&sign_changes(&quartic, 0.0, 5.0), &[1.0, 2.0, 3.0, 4.0]);
    assert_all_near(&sign_changes(&quartic, 1.5, 3.5), &[2.0, 3.0]);
    assert!(sign_changes(&quartic, 4.5, 9.0).is_empty());
}

#[test]
fn roots_that_nearly_coincide_are_told_apart() {
    // This is (t² - 1e-8) (t² + 1).
    let quartic = [1.0, 0.0, 1.0 - 1e-8, 0.0, -1e-8];
    assert_all_near(&sign_changes(&quartic, -2.0, 3.0), &[-1e-4, 1e-4]);
}

#[test]
fn bisection_finds_a_falling_and_a_rising_root() {
    assert_near(bisect(f64::cos, 0.0, 3.0), FRAC_PI_2, EXACT);
    assert_near(bisect(f64::cos, 3.0, 6.0), 3.0 * FRAC_PI_2, EXACT);
}

#[test]
fn bisection_is_quick_on_a_smooth_function_and_exact_on_a_step() {
    let calls = std::cell::Cell::new(0);
    let counted = |t: f64| {
        calls.set(calls.get() + 1);
        t.cos()
    };
    assert_near(bisect(counted, 0.0, 2.0), FRAC_PI_2, EXACT);
    assert!(calls.get() < 16, "{calls:?}");

    let step = |t: f64| if t < 0.3 { -1.0 } else { 1000.0 };
    assert_near(bisect(step, 0.0, 1.0), 0.3, EXACT);
}

#[test]
fn a_minimum_is_found_if_it_is_smooth_sharp_or_at_an_end() {
    assert_near(minimum(f64::cos, 2.0, 4.0), PI, 1e-6);
    assert_near(minimum(|t| (t - 0.3).abs(), 0.0, 1.0), 0.3, 1e-6);
    assert_near(minimum(|t| t, 1.0, 2.0), 1.0, 1e-6);
}
