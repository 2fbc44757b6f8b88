//! Parts with extruded and revolved splines, and fillets along them.

mod common;

use common::curved::{VOLUME_ERROR, bezier, integral};
use common::sheet::{CENTRE, HIDDEN, arc, circle, file, line, path, polygon, rectangle, spline};
use common::{all_solutions, assumed, convert, convert_fixture, fixture, options};
use nalgebra::Vector3;
use orthosolid::{Cause, Engine, Error, Part};
use std::f64::consts::{PI, TAU};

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

/// A bar 6 high has a front that leans by one in two. A fillet of radius 11 has taken all of its
/// end face, and runs out at the upright edge of its back.
#[test]
fn a_ball_rolls_on_an_edge_whose_narrow_face_is_gone() {
    let secant = 1.25_f64.sqrt();
    let edge = |z: f64, share: f64| {
        let on_front = (11.0 / secant - 5.0 - z / 2.0) / 11.0;
        let on_edge = (11.0 * secant - 5.0 - z / 2.0) / 11.0;
        let sin = on_front + (on_edge - on_front) * share;
        let cos = (1.0 - sin * sin).sqrt();

        // The point is in the plane through the ball's centre that is across its path.
        let up = z - 2.0 * (11.0 * secant - 5.0 - 11.0 * sin);
        let ahead = 2.0 * up * cos;
        let out = (121.0 - up * up - ahead * ahead).sqrt() - 11.0;
        [
            20.0 + out * cos + ahead * sin,
            8.0 - out * sin + ahead * cos,
        ]
    };
    let points = |z: f64, steps: u32| -> Vec<[f64; 2]> {
        let at = |step: u32| edge(z, (f64::from(step) / f64::from(steps)).powi(2));
        (0..=steps).map(at).collect()
    };
    let rim = |pen: &str, z: f64| {
        let above: Vec<[f64; 2]> = points(z, 40).iter().map(|[x, y]| [*x, y + 30.0]).collect();
        let curve = spline(&above).replace("SPLINE\n", &format!("SPLINE\n{pen}"));
        line(pen, [-40.0, 33.0 - z / 2.0], above[0]) + &curve
    };
    let entities = rectangle("", [-40.0, 0.0], [20.0, 6.0])
        + &polygon("", &[[43.0, 0.0], [48.0, 0.0], [48.0, 6.0], [40.0, 6.0]])
        + &path("", &[[-40.0, 30.0], [-40.0, 38.0], [20.0, 38.0]])
        + &rim("", 6.0)
        + &rim(HIDDEN, 0.0);

    let strip =
        |ends: &[[f64; 2]]| ((ends[0][0] + ends[1][0]) / 2.0 + 40.0) * (ends[1][1] - ends[0][1]);
    let volume = integral(0.0, 6.0, |z| points(z, 200).windows(2).map(strip).sum());
    let conversion = convert(&file(&entities));
    assert_volume(conversion.best(), volume);
    assert_eq!(conversion.best().face_count(), 6);
}

#[test]
fn a_fillet_is_rolled_where_a_tangent_edge_is_drawn_and_a_line_is_mistyped() {
    let clean = boss_at_the_edge_of_a_plate();
    let bore = [[4.0, -8.0], [4.0, 20.0]];
    let mistyped = line("", bore[0], bore[1]) + &line("", [-10.0, 6.0], [10.0, 6.0]);
    let conversion = convert(&clean.replace(&line(HIDDEN, bore[0], bore[1]), &mistyped));

    assert_volume(conversion.best(), convert(&clean).best().volume());
    assert!(
        assumed(&conversion)
            .iter()
            .any(|id| id.starts_with("repair"))
    );
}

/// An edge is rounded to 2. The fillet is a cylinder, a canal, a cylinder 1.4 long and another
/// canal, and only the first and the last are cut off where a view shows it.
#[test]
fn fillets_that_no_view_shows_are_kept_between_those_that_one_does() {
    let conversion = convert_fixture("rounded-wing");
    assert_volume(conversion.best(), 6343.153);
    assert_eq!(conversion.best().face_count(), 12);
}

/// The top of a block falls by one in two. Its outline has an arc of radius 15 that runs into the
/// end face at 45°. That edge, the top of the end, the arc and the back are rounded to 3.
#[test]
fn a_canal_meets_two_cylinders_in_the_sphere_of_a_corner() {
    let secant = 1.25_f64.sqrt();
    let [sin, cos] = [0.5 / secant, 1.0 / secant];
    let diagonal = 0.5_f64.sqrt();
    let corner = [35.0 + 12.0 * diagonal, 15.0 + 12.0 * diagonal];
    let end = corner[0] + 3.0;
    let centre_height = |x: f64| 35.5 - x / 2.0 - 3.0 * secant;
    let level = centre_height(corner[0]);

    let crest = [corner[0] + 3.0 * sin, level + 3.0 * cos];
    let front = path(
        "",
        &[crest, [0.0, 35.5], [0.0, 0.0], [end, 0.0], [end, level]],
    ) + &arc("", [corner[0], level], 3.0, [0.0, sin.acos().to_degrees()]);
    let outline = [
        [end, corner[1] + 50.0],
        [end, 50.0],
        [0.0, 50.0],
        [0.0, 80.0],
        [35.0, 80.0],
    ];
    let above = path("", &outline)
        + &arc("", [corner[0], corner[1] + 50.0], 3.0, [0.0, 45.0])
        + &arc("", [35.0, 65.0], 15.0, [45.0, 90.0]);
    let section = |step: u32| {
        let angle = f64::from(step) * PI / 40.0;
        let (up, out) = angle.sin_cos();
        [97.0 + 3.0 * out, centre_height(0.0) + 3.0 * secant * up]
    };
    let section: Vec<[f64; 2]> = (0..=20).map(section).collect();
    let side = path(
        "",
        &[
            section[20],
            [70.0, 35.5],
            [70.0, 0.0],
            [100.0, 0.0],
            section[0],
        ],
    ) + &spline(&section);

    // The top is that of the highest ball over each point. The centres fill the outline less 3.
    let back_of =
        |x: f64, inset: f64| 15.0 + ((15.0 - inset).powi(2) - (x - 35.0).max(0.0).powi(2)).sqrt();
    let height = |x: f64, y: f64| {
        let over = |step: u32| {
            let along = (x + 3.0 - f64::from(step) * 0.1).min(corner[0]);
            let across = (y - back_of(along, 3.0)).max(0.0);
            centre_height(along) + (9.0 - (x - along).powi(2) - across.powi(2)).sqrt()
        };
        (0..=60).map(over).fold(0.0, f64::max)
    };
    let slice = |x: f64| {
        let depth = if x < 35.0 + 15.0 * diagonal {
            back_of(x, 0.0)
        } else {
            corner[1] + (9.0 - (x - corner[0]).powi(2)).sqrt()
        };

        // The fillet is steep at the back, so the steps are shorter there.
        let strip = |step: u32| {
            let share = (f64::from(step) + 0.5) / 50.0;
            height(x, depth * (1.0 - share * share)) * 2.0 * depth * share / 50.0
        };
        (0..50).map(strip).sum()
    };

    let conversion = convert(&file(&(front + &above + &side)));
    assert_volume(conversion.best(), integral(0.0, end, slice));
    let step = conversion.best().to_step("corner");
    assert_eq!(step.matches("SPHERICAL_SURFACE").count(), 1);
}

/// A lug stands out from a wall, and its underside curves down into that. Its lower front edge is
/// rounded to 2. So is its corner with the wall, where the fillet rolls on to that round and runs
/// out.
#[test]
fn a_fillet_tapers_to_a_point_from_the_end_of_its_silhouette() {
    let back = |step: u32| {
        let share = f64::from(step) / 20.0;
        [
            bezier([-10.0, -10.0, -16.0, -16.0], share),
            30.0 + 30.0 * share,
        ]
    };
    let lug = [[8.0, 0.0], [20.0, 0.0], [20.0, 10.0], [-16.0, 10.0]];
    let front = path("", &lug)
        + &path("", &[lug[3], [-16.0, -30.0], [0.0, -30.0], [0.0, -8.0]])
        + &arc("", [8.0, -8.0], 8.0, [90.0, 180.0])
        + &line("", [0.0, -8.0], [0.0, 10.0])
        + &line("", [-10.0, -30.0], [-10.0, 10.0]);
    let above = spline(&(0..=20).map(back).collect::<Vec<_>>())
        + &path("", &[[-10.0, 30.0], [0.0, 30.0], [0.0, 43.0]])
        + &arc("", [2.0, 43.0], 2.0, [90.0, 180.0])
        + &path(
            "",
            &[[2.0, 45.0], [20.0, 45.0], [20.0, 60.0], [-16.0, 60.0]],
        )
        + &line(HIDDEN, [0.0, 43.0], [0.0, 60.0]);
    let side = rectangle("", [40.0, -30.0], [70.0, 10.0])
        + &line("", [55.0, 10.0], [55.0, 0.0])
        + &arc("", [57.0, 2.0], 2.0, [180.0, 270.0])
        + &line("", [57.0, 0.0], [70.0, 0.0]);

    let corner = 1.0 - PI / 4.0;
    let unrounded = 13.0 * 30.0 * 40.0 + 15.0 * (200.0 + 64.0 * corner);
    let along_the_curve = integral(8.0, 10.0, |radius| {
        (2.0 - (4.0 - (10.0 - radius).powi(2)).sqrt()) * radius * (8.0 / radius).asin()
    });

    // The ball is 2 from the wall and 4 from the spine of the round.
    let tapering = integral(0.0, 8.0, |height| {
        let radius = height.hypot(6.0);
        let inward = (10.0 - radius) / 4.0;
        let half_angle = (inward * 6.0 / radius).acos() / 2.0;
        let slope = inward / (1.0 - inward * inward).sqrt() * height / radius;
        4.0 * (half_angle.tan() - half_angle) * slope.hypot(1.0)
    });
    let straight = 4.0 * corner * (10.0 - 12.0);

    let volume = unrounded + straight - along_the_curve + tapering;

    // The views are the same if the round rolls on the fillet instead.
    let solutions = all_solutions(&mut convert(&file(&(front + &above + &side))));
    let is_meant = |part: &&Part| (part.volume() - volume).abs() < VOLUME_ERROR * volume;
    let meant = solutions.iter().find(is_meant).expect("it is listed");
    let step = meant.to_step("lug");
    assert_eq!(step.matches("B_SPLINE_SURFACE_WITH_KNOTS").count(), 1);
}
