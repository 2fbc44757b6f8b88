//! Drawings that OpenCASCADE made of parts whose volumes are known by formula.

mod common;

use common::{assert_close, convert_fixture};
use orthosolid::{Error, Projection};
use std::f64::consts::PI;

#[track_caller]
fn assert_part(name: &str, faces: usize, volume: f64) -> String {
    let conversion = convert_fixture(name);
    assert_eq!(conversion.best().face_count(), faces);
    assert_close(conversion.best().volume(), volume);
    conversion.best().to_step(name)
}

fn integral(from: f64, to: f64, value: impl Fn(f64) -> f64) -> f64 {
    let width = (to - from) / 200_000.0;
    (0..200_000)
        .map(|i| value(from + (f64::from(i) + 0.5) * width) * width)
        .sum()
}

#[test]
fn bracket_with_a_rib_a_round_top_and_holes() {
    let wall = 12.0 * (50.0 * 25.0 + PI * 625.0 / 2.0 - PI * 100.0);
    assert_part(
        "bracket",
        13,
        80.0 * 50.0 * 10.0 - 2.0 * PI * 25.0 * 10.0 + wall + 28.0 * 20.0 / 2.0 * 8.0,
    );
}

#[test]
fn ball_on_a_level_stem_is_written_without_a_seam_through_its_poles() {
    let cap = 10.0 - 84f64.sqrt();
    let ball = PI * (4000.0 - cap * cap * (30.0 - cap)) / 3.0;
    let step = assert_part("ball-knob", 3, ball + PI * 16.0 * (15.0 + cap));
    let radii = step.lines().filter(|line| line.contains("=CIRCLE("));
    assert!(
        radii.clone().count() > 0 && radii.clone().all(|line| line.ends_with(",4.);")),
        "{step}"
    );
}

#[test]
fn boss_that_touches_two_sides_of_its_plate() {
    assert_part("flush-boss", 9, 60.0 * 30.0 * 5.0 + PI * 49.0 * 6.0);
}

#[test]
fn first_angle_part_is_not_mirrored() {
    let conversion = convert_fixture("bracket");
    assert_eq!(conversion.best().projection(), Projection::First);
    // The rib's foot is against the front, not the back.
    let corners = common::corners(conversion.best());
    assert!(corners.contains(&[40, 8, 10]) && !corners.contains(&[40, 42, 10]));
}

#[test]
fn oblique_face_in_third_angle() {
    assert_part("cut-corner", 7, 60_000.0 - 30.0 * 24.0 * 18.0 / 6.0);
    let conversion = convert_fixture("cut-corner");
    assert_eq!(conversion.best().projection(), Projection::Third);
    assert!(common::corners(conversion.best()).contains(&[50, 0, 12]));
}

#[test]
fn the_wrong_projection_angle_is_refused() {
    let mut options = common::options();
    options.projection = Some(Projection::Third);
    assert!(matches!(
        orthosolid::convert_file(common::fixture("bracket"), &options),
        Err(Error::NoSolid(_))
    ));
}

#[test]
fn countersink_and_drill_point() {
    let countersunk = PI * 16.0 * 16.0 + PI * 4.0 * (16.0 + 32.0 + 64.0) / 3.0;
    let step = assert_part(
        "countersunk-block",
        10,
        36_000.0 - countersunk - PI * 25.0 * (12.0 + 1.0),
    );
    assert_eq!(step.matches("CONICAL_SURFACE").count(), 2);
}

#[test]
fn cross_holes_of_equal_diameter_meet_in_ellipses() {
    let step = assert_part(
        "equal-cross-holes",
        10,
        60_000.0 - PI * 36.0 * 90.0 + 16.0 * 216.0 / 3.0,
    );
    assert!(step.contains("ELLIPSE") && !step.contains("B_SPLINE"));
}

#[test]
fn cross_hole_has_the_true_intersection() {
    let hole = integral(-4.0, 4.0, |y| {
        4.0 * ((16.0 - y * y) * (100.0 - y * y)).sqrt()
    });
    assert!(
        assert_part("cross-drilled-shaft", 4, PI * 100.0 * 50.0 - hole).contains("B_SPLINE_CURVE")
    );
}

#[test]
fn ball_end_and_fillet() {
    let fillet = integral(0.0, 3.0, |x| PI * (9.0 - (9.0 - x * x).sqrt()).powi(2));
    let step = assert_part(
        "ball-stud",
        6,
        PI * (225.0 * 5.0 + 36.0 * 22.0 + 2.0 / 3.0 * 216.0) + fillet,
    );
    assert!(step.contains("SPHERICAL_SURFACE") && step.contains("=TOROIDAL_SURFACE"));
}

#[test]
fn both_sheets_of_a_torus_that_crosses_its_axis() {
    let barrel = assert_part(
        "barrel",
        3,
        integral(-12.0, 12.0, |x| {
            PI * ((400.0 - x * x).sqrt() - 10.0).powi(2)
        }),
    );
    let knob = assert_part(
        "knob",
        3,
        integral(-8.0, 8.0, |x| PI * ((64.0 - x * x).sqrt() + 3.0).powi(2)),
    );
    let sheet = |step: &str| {
        step.lines()
            .find(|line| line.contains("DEGENERATE_TOROIDAL"))
            .map(|line| line.ends_with(".T.);"))
    };
    assert_eq!((sheet(&barrel), sheet(&knob)), (Some(false), Some(true)));
}

#[test]
fn fillets_meet_in_spherical_corners() {
    let (core, faces, edges) = (
        42.0 * 22.0 * 12.0,
        2.0 * (42.0 * 22.0 + 42.0 * 12.0 + 22.0 * 12.0),
        42.0 + 22.0 + 12.0,
    );
    assert_part(
        "rounded-block",
        26,
        core + faces * 4.0 + edges * PI * 16.0 + 4.0 / 3.0 * PI * 64.0,
    );
    assert_close(
        convert_fixture("rounded-block").best().area(),
        faces + edges * 2.0 * PI * 4.0 + 4.0 * PI * 16.0,
    );
}

#[test]
fn tangent_edges_may_be_drawn() {
    assert_part("tangent-edges", 10, (1500.0 - (4.0 - PI) * 16.0) * 20.0);
}

#[test]
fn hole_on_a_slanted_axis() {
    assert_part(
        "slanted-hole",
        7,
        36_000.0 - PI * 25.0 * 10.0 * 5.0_f64.sqrt(),
    );
}

#[test]
fn fillets_along_slanted_edges() {
    let area = |inset: f64| 2.0 * 3.0_f64.sqrt() * (15.0 * 3.0_f64.sqrt() - inset).powi(2);
    assert_part(
        "filleted-hexagon",
        14,
        area(0.0) * 9.0 + integral(0.0, 3.0, |z| area(3.0 - (9.0 - z * z).sqrt())),
    );
}

#[test]
fn chamfer_that_only_touches_the_flats() {
    let round =
        |r: f64| PI * r * r - 6.0 * (r * r * (10.0 / r).acos() - 10.0 * (r * r - 100.0).sqrt());
    let corner = 20.0 / 3.0_f64.sqrt();
    assert_part(
        "hexagon-nut",
        15,
        200.0 * 3.0_f64.sqrt() * (20.0 - corner) + integral(10.0, corner, round) - PI * 25.0 * 10.0,
    );
}

#[test]
fn closed_cavity() {
    assert!(assert_part("cavity", 12, 24_000.0 - 15.0 * 10.0 * 7.0).contains("BREP_WITH_VOIDS"));
}

#[test]
fn thin_walls_stay_apart() {
    assert_part("thin-wall", 11, 240_000.0 - 99.9 * 59.9 * 39.95);
}

#[test]
fn free_form_part_is_refused_with_the_curves_that_nothing_explains() {
    let Err(Error::NoSolid(problems)) =
        orthosolid::convert_file(common::fixture("free-form"), &common::options())
    else {
        panic!("not refused")
    };
    assert!(problems.iter().any(|problem| {
        problem
            .entity
            .as_ref()
            .is_some_and(|entity| entity.starts_with("SPLINE"))
    }));
}

#[test]
fn the_three_views_written_give_the_same_part() {
    for name in [
        "bracket",
        "cut-corner",
        "countersunk-block",
        "cross-drilled-shaft",
        "slanted-hole",
        "ball-stud",
        "two-view-bracket",
    ] {
        let original = convert_fixture(name);
        let again = common::convert(&original.best().to_dxf());
        assert_close(again.best().volume(), original.best().volume());
        assert_eq!(
            (again.best().projection(), again.best().views().len()),
            (original.best().projection(), 3),
            "{name}"
        );
    }
}

#[test]
fn the_step_text_does_not_depend_on_the_threads() {
    let with_threads = |count| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .build()
            .unwrap()
            .install(|| convert_fixture("hexagon-nut").best().to_step("nut"))
    };
    assert_eq!(with_threads(1), with_threads(5));
}
