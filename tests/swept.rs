//! Parts with extruded and revolved splines, and fillets along them.

mod common;

use common::curved::{VOLUME_ERROR, integral};
use common::sheet::{CENTRE, HIDDEN, arc, circle, file, line, path, rectangle, spline};
use common::{assumed, convert, convert_fixture, fixture, options};
use nalgebra::Vector3;
use orthosolid::{Cause, Engine, Error, Part};
use std::f64::consts::{PI, TAU};

fn bezier([a, b, c, d]: [f64; 4], t: f64) -> f64 {
    let s = 1.0 - t;
    a * s * s * s + 3.0 * b * s * s * t + 3.0 * c * s * t * t + d * t * t * t
}

fn volume_of_mesh(part: &Part, tolerance: f64) -> f64 {
    let mesh = part.to_mesh(Some(tolerance)).unwrap();
    let point = |vertex: u32| Vector3::from(mesh.vertices()[vertex as usize].map(f64::from));
    let triangles = mesh.triangles().iter().map(|triangle| triangle.map(point));
    triangles.map(|[a, b, c]| a.dot(&b.cross(&c)) / 6.0).sum()
}

/// Checks the solid and its meshes, and returns its STEP file.
#[track_caller]
fn assert_part(name: &str, faces: usize, volume: f64, assumptions: &[&str]) -> String {
    let conversion = convert_fixture(name);
    assert_eq!(assumed(&conversion), assumptions);

    let part = conversion.best();
    assert_eq!(part.face_count(), faces);
    assert_volume(part, volume);

    for tolerance in [5.0, 0.02] {
        let error = (volume_of_mesh(part, tolerance) - part.volume()).abs();
        assert!(error < tolerance * part.area(), "{error} at {tolerance}");
    }
    part.to_step(name)
}

#[test]
fn block_with_a_wavy_top_and_a_hole_through_it() {
    let height = |x: f64| bezier([20.0, 50.0, 0.0, 26.0], x / 60.0);
    let hole = integral(0.0, PI, |angle| {
        height(30.0 + 5.0 * angle.cos()) * 2.0 * (5.0 * angle.sin()).powi(2)
    });
    let step = assert_part(
        "wavy-block",
        7,
        30.0 * integral(0.0, 60.0, height) - hole,
        &["swept=yes"],
    );

    // The hole's rim is drawn as a spline too, and the hole stays a cylinder.
    assert_eq!(step.matches("SURFACE_OF_LINEAR_EXTRUSION").count(), 1);
    assert_eq!(step.matches("CYLINDRICAL_SURFACE").count(), 1);
}

#[test]
fn vase_is_one_revolved_face() {
    let radius = |z: f64| bezier([10.0, 30.0, 0.0, 12.0], z / 60.0);
    let step = assert_part(
        "vase",
        3,
        integral(0.0, 60.0, |z| PI * radius(z).powi(2)),
        &["swept=yes"],
    );
    assert_eq!(step.matches("SURFACE_OF_REVOLUTION").count(), 1);
}

#[test]
fn fillet_round_an_elliptical_lid() {
    let radius: f64 = 4.0;
    let perimeter = integral(0.0, TAU, |t| (40.0 * t.sin()).hypot(25.0 * t.cos()));

    // By Steiner's formula, a curve at depth `d` inside a convex one is shorter by `2πd`.
    let corner_area = radius.powi(2) * (1.0 - PI / 4.0);
    let corner_moment = radius.powi(3) * (5.0 / 6.0 - PI / 4.0);
    let rounded_off = perimeter * corner_area - TAU * corner_moment;

    // No view of it has a hidden line, so its underside is assumed too.
    let volume = PI * 40.0 * 25.0 * 12.0 - rounded_off;
    let step = assert_part("oval-lid", 6, volume, &["unseen=yes", "swept=yes"]);
    assert_eq!(step.matches("B_SPLINE_SURFACE_WITH_KNOTS").count(), 2);
}

#[test]
fn the_views_written_of_a_swept_part_give_it_again() {
    for name in ["wavy-block", "vase"] {
        let volume = convert_fixture(name).best().volume();
        let again = convert(&convert_fixture(name).best().to_dxf());
        assert!((again.best().volume() - volume).abs() < VOLUME_ERROR * volume);
    }
}

/// A bored boss of radius 10 with a fillet of radius 6, on a plate that ends 13 from its axis.
fn boss_at_the_edge_of_a_plate() -> String {
    let bore = |x: f64| {
        line(HIDDEN, [x - 4.0, -8.0], [x - 4.0, 20.0])
            + &line(HIDDEN, [x + 4.0, -8.0], [x + 4.0, 20.0])
    };
    let front = rectangle("", [-25.0, -8.0], [25.0, 0.0])
        + &path(
            "",
            &[[-10.0, 6.0], [-10.0, 20.0], [10.0, 20.0], [10.0, 6.0]],
        )
        + &arc("", [16.0, 6.0], 6.0, [180.0, 270.0])
        + &arc("", [-16.0, 6.0], 6.0, [270.0, 360.0])
        + &bore(0.0);
    let top = rectangle("", [-25.0, 35.0], [25.0, 73.0])
        + &circle("", [0.0, 60.0], 10.0)
        + &circle("", [0.0, 60.0], 4.0);

    let lowest = 27.0_f64.sqrt();
    let outline = [0.0, 20.0, 40.0, 60.0].map(|degrees: f64| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        [86.0 - 6.0 * cos, lowest - 6.0 * sin]
    });
    let side = rectangle("", [45.0, -8.0], [83.0, 0.0])
        + &path(
            "",
            &[[60.0, 6.0], [60.0, 20.0], [80.0, 20.0], [80.0, lowest]],
        )
        + &arc("", [54.0, 6.0], 6.0, [270.0, 360.0])
        + &spline(&outline)
        + &bore(70.0);
    file(&(front + &top + &side))
}

#[test]
fn a_ball_rolls_on_the_edge_of_a_face_that_is_too_narrow_for_it() {
    let underside = |x: f64, y: f64, angle: f64| {
        let (sin, cos) = angle.sin_cos();
        let overhang = (16.0 * sin - 13.0).max(0.0);
        let off_centre = (x - 16.0 * cos).hypot(y - 16.0 * sin);
        (36.0 - overhang.powi(2)).sqrt() - (36.0 - off_centre.powi(2)).sqrt()
    };
    let height = |x: f64, y: f64| {
        let nearby = (-20..=20).map(|step| y.atan2(x) + f64::from(step) * 0.005);
        nearby
            .map(|angle| underside(x, y, angle))
            .fold(f64::INFINITY, f64::min)
    };
    let slice = |angle: f64| {
        let (sin, cos) = angle.sin_cos();
        let width = if 16.0 * sin > 13.0 {
            13.0 / sin - 10.0
        } else {
            6.0
        };

        // The fillet is steep beside the boss, so the steps are shorter there.
        let strip = |step: u32| {
            let share = (f64::from(step) + 0.5) / 40.0;
            let radius = 10.0 + width * share * share;
            height(radius * cos, radius * sin) * radius * 2.0 * width * share / 40.0
        };
        (0..40).map(strip).sum()
    };
    let volume = 50.0 * 38.0 * 8.0 + PI * (100.0 * 20.0 - 16.0 * 28.0) + integral(0.0, TAU, slice);

    let conversion = convert(&boss_at_the_edge_of_a_plate());
    let part = conversion.best();
    assert_volume(part, volume);

    let step = part.to_step("boss");
    assert!(step.contains("TOROIDAL_SURFACE") && step.contains("B_SPLINE_SURFACE_WITH_KNOTS"));
}

#[test]
fn a_modelled_thread_is_refused_by_name() {
    let mut entities = rectangle("", [-10.0, 0.0], [10.0, 40.0]) + &circle("", [0.0, 70.0], 10.0);
    for turn in 0..6 {
        let point = |step: u32| {
            let share = f64::from(step) / 24.0;
            [
                -10.0 * (share * PI).cos(),
                3.0 + 6.0 * f64::from(turn) + 3.0 * share,
            ]
        };
        entities += &spline(&(0..=24).map(point).collect::<Vec<_>>());
    }

    let refusal = orthosolid::convert(file(&entities).as_bytes(), &options());
    let Err(Error::NoSolid(problems)) = refusal else {
        panic!("{refusal:?}");
    };
    assert_eq!(problems.len(), 6);
    for problem in problems {
        assert_eq!(problem.cause, Cause::Surface);
        assert!(problem.what.contains("is a helix"), "{problem}");
    }
}

fn assert_volume(part: &Part, volume: f64) {
    let error = (part.volume() - volume).abs();
    assert!(
        error < VOLUME_ERROR * volume,
        "{} for {volume}",
        part.volume()
    );
}

#[test]
fn a_cam_is_a_plate_with_a_closed_spline_for_its_outline() {
    let point = |step: u32| {
        let angle = f64::from(step % 72) * TAU / 72.0;
        let radius = 30.0 + 6.0 * (3.0 * angle).cos();
        [radius * angle.cos(), radius * angle.sin()]
    };
    let outline = spline(&(0..=72).map(point).collect::<Vec<_>>());
    let drawing = file(&(outline + &circle("", [0.0, 0.0], 5.0)));

    let mut with_thickness = options();
    with_thickness.thickness = Some(8.0);
    let conversion = orthosolid::convert(drawing.as_bytes(), &with_thickness).unwrap();
    assert_volume(conversion.best(), 8.0 * PI * (900.0 + 18.0 - 25.0));
    assert_eq!(conversion.best().face_count(), 5);
}

#[test]
fn a_knob_in_one_view_is_turned_from_its_spline() {
    let radius = |x: f64| 10.0 + 4.0 * (x / 8.0).sin();
    let mut entities = line(CENTRE, [-19.0, 0.0], [44.0, 0.0])
        + &rectangle("", [-15.0, -6.0], [0.0, 6.0])
        + &line("", [0.0, -10.0], [0.0, 10.0])
        + &line("", [40.0, -radius(40.0)], [40.0, radius(40.0)]);
    for side in [1.0, -1.0] {
        let point = |step: u32| [f64::from(2 * step), side * radius(f64::from(2 * step))];
        entities += &spline(&(0..=20).map(point).collect::<Vec<_>>());
    }

    let conversion = convert(&file(&entities));
    let volume = PI * (36.0 * 15.0 + integral(0.0, 40.0, |x| radius(x).powi(2)));
    assert_volume(conversion.best(), volume);
    let step = conversion.best().to_step("knob");
    assert_eq!(step.matches("SURFACE_OF_REVOLUTION").count(), 1);
}

#[test]
fn both_engines_extrude_a_spline_alike() {
    let mut csg = options();
    csg.engine = Engine::Csg;
    let tree = orthosolid::convert_file(fixture("wavy-block"), &csg).unwrap();
    assert_volume(tree.best(), convert_fixture("wavy-block").best().volume());
    assert_eq!(tree.best().face_count(), 7);
}
