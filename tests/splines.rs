//! Splines as CAD programs draw them, and the surfaces that have to be worked out from them.

mod common;

use common::curved::{VOLUME_ERROR, bezier, integral};
use common::sheet::{HIDDEN, arc, circle, file, line, path, polygon, rectangle, spline};
use common::{assert_close, assumed, convert, convert_fixture};
use orthosolid::Conversion;
use std::f64::consts::{PI, TAU};

/// A spline through the points of a curve at 41 even steps of its parameter.
fn curve(from: f64, to: f64, point: impl Fn(f64) -> [f64; 2]) -> String {
    let at = |step: u32| point(from + (to - from) * f64::from(step) / 40.0);
    spline(&(0..=40).map(at).collect::<Vec<_>>())
}

/// Checks the volume, and returns the STEP file.
#[track_caller]
fn assert_volume(conversion: &Conversion, volume: f64) -> String {
    let found = conversion.best().volume();
    assert!(
        (found - volume).abs() < VOLUME_ERROR * volume,
        "{found} for {volume}"
    );
    conversion.best().to_step("part")
}

#[test]
fn a_long_span_among_many_short_ones_is_followed_closely() {
    // The control points of a parabola are the values of its blossom at the knots.
    let inner = (1..32).map(f64::from);
    let knots: Vec<f64> = [0.0; 4].into_iter().chain(inner).chain([60.0; 4]).collect();
    let mut arch = String::from("0\nSPLINE\n70\n8\n71\n3\n");
    for knot in &knots {
        arch += &format!("40\n{knot}\n");
    }
    for three in knots[1..knots.len() - 1].windows(3) {
        let x = three.iter().sum::<f64>() / 3.0;
        let squared = (three[0] * three[1] + three[1] * three[2] + three[2] * three[0]) / 3.0;
        arch += &format!("10\n{x}\n20\n{}\n", (60.0 * x - squared) / 30.0);
    }

    let entities = arch
        + &line("", [0.0, 0.0], [60.0, 0.0])
        + &rectangle("", [0.0, 50.0], [60.0, 70.0])
        + &rectangle("", [80.0, 0.0], [100.0, 30.0]);
    assert_volume(&convert(&file(&entities)), 60.0 * 30.0 * 2.0 / 3.0 * 20.0);
}

#[test]
fn a_silhouette_that_falls_short_of_its_crest_is_moved_out() {
    let entities = curve(0.0, 60.0, |z| [30.0 * (PI * z / 60.0).sin(), z])
        + &line("", [0.0, 0.0], [0.0, 60.0])
        + &path(
            "",
            &[[30.0, 80.0], [0.0, 80.0], [0.0, 100.0], [30.0, 100.0]],
        )
        + &line("", [29.95, 80.0], [29.95, 100.0])
        + &rectangle("", [50.0, 0.0], [70.0, 60.0]);

    let conversion = convert(&file(&entities));
    assert_volume(&conversion, 20.0 * 30.0 * 60.0 * 2.0 / PI);
    assert!(assumed(&conversion).iter().any(|id| id.starts_with("slip")));
}

#[test]
fn a_hidden_line_goes_on_under_a_spline_that_dips_across_it() {
    let height = |x: f64| 19.955 + 6.0 * (1.0 - (x / 6.0).cos());
    let top = height(15.0);
    let crossing = 6.0 * (1.0 - 0.045 / 6.0_f64).acos();

    let front = curve(-15.0, 15.0, |x| [x, height(x)])
        + &path("", &[[-15.0, top], [-15.0, 0.0], [15.0, 0.0], [15.0, top]])
        + &line(HIDDEN, [-15.0, 20.0], [-crossing, 20.0])
        + &line(HIDDEN, [crossing, 20.0], [15.0, 20.0]);
    let above = rectangle("", [-15.0, 50.0], [15.0, 70.0])
        + &path(
            "",
            &[[-15.0, 70.0], [-15.0, 72.0], [15.0, 72.0], [15.0, 70.0]],
        )
        + &rectangle("", [-15.0, 72.0], [15.0, 80.0]);
    let outline = [
        [40.0, 0.0],
        [40.0, top],
        [60.0, top],
        [60.0, 10.0],
        [62.0, 10.0],
        [62.0, 20.0],
        [70.0, 20.0],
        [70.0, 0.0],
        [40.0, 0.0],
    ];
    let side = path("", &outline) + &line(HIDDEN, [40.0, 19.955], [60.0, 19.955]);
    let slot = line(HIDDEN, [-15.0, 10.0], [15.0, 10.0]);

    let conversion = convert(&file(&(front + &slot + &above + &side)));
    let volume = 20.0 * integral(-15.0, 15.0, height) + 30.0 * (2.0 * 10.0 + 8.0 * 20.0);
    assert_volume(&conversion, volume);
}

#[test]
fn a_circle_that_is_drawn_as_a_loose_spline_gives_a_cylinder() {
    let rim = |angle: f64| {
        let radius = 20.0 + 0.006 * (2.0 * angle).sin().powi(2);
        [radius * (angle % TAU).cos(), radius * (angle % TAU).sin()]
    };
    let mut entities = curve(0.0, TAU, rim)
        + &circle("", [0.0, 0.0], 8.0)
        + &rectangle("", [-20.0, 40.0], [20.0, 70.0])
        + &rectangle("", [40.0, -20.0], [70.0, 20.0]);
    for side in [-8.0, 8.0] {
        entities += &line(HIDDEN, [side, 40.0], [side, 70.0]);
        entities += &line(HIDDEN, [40.0, side], [70.0, side]);
    }

    let step = assert_volume(&convert(&file(&entities)), PI * (400.0 - 64.0) * 30.0);
    assert!(!step.contains("SURFACE_OF_LINEAR_EXTRUSION"));
}

#[test]
fn a_profile_that_is_drawn_in_pieces_is_turned_whole() {
    let height = |radius: f64| 30.0 * (PI * radius / 40.0).cos();
    let mut entities = circle("", [0.0, 70.0], 20.0);
    for middle in [0.0, 60.0] {
        entities += &line("", [middle - 20.0, 0.0], [middle + 20.0, 0.0]);
        for [from, to] in [[-20.0, -6.0], [-6.0, 6.0], [6.0, 20.0]] {
            entities += &curve(from, to, |x| [middle + x, height(x)]);
        }
    }

    let volume = integral(0.0, 20.0, |radius| TAU * radius * height(radius));
    let step = assert_volume(&convert(&file(&entities)), volume);
    assert!(step.contains("SURFACE_OF_REVOLUTION"));
}

/// A ramp 50 long and 30 wide, that rises from 10 to 36 in an S, turned by 25° on its base.
#[test]
fn a_profile_is_extruded_at_a_slant() {
    let step = assert_volume(&convert_fixture("turned-ramp"), 50.0 * 23.0 * 30.0);
    assert_eq!(step.matches("SURFACE_OF_LINEAR_EXTRUSION").count(), 1);
}

/// A bar of radius 20 stands 30 high at its axis, and is cut off at 20°. The edge of the cut is
/// rounded to 5. Only the piece from 6 to 20 in `x`, and within 12 in `y`, is kept.
#[test]
fn a_fillet_that_runs_on_from_no_other_is_found_from_its_curves() {
    let (sin, cos) = 20.0_f64.to_radians().sin_cos();
    let centre_height = |x: f64| -(5.0 + x * sin) / cos;
    let height = |x: f64, y: f64| {
        // The top of the part is that of all the balls that fit inside it.
        if (x - 5.0 * sin).hypot(y) < 15.0 {
            return 30.0 - x * sin / cos;
        }
        let over = |step: i32| {
            let angle = y.atan2(x) + f64::from(step) * 0.002;
            let (sideways, along) = angle.sin_cos();
            let squared = 25.0 - (x - 15.0 * along).powi(2) - (y - 15.0 * sideways).powi(2);
            30.0 + centre_height(15.0 * along) + squared.sqrt()
        };
        (-60..=60).map(over).fold(0.0, f64::max)
    };

    // The ball at `angle` meets the side of the piece between its two contacts.
    let edge = |angle: f64| {
        let (sideways, along) = angle.sin_cos();
        let outward = (12.0 / sideways - 15.0) / 5.0;
        let lean = sin * along;
        let upward = (1.0 - outward.powi(2) * (1.0 - lean * lean)).sqrt() - outward * lean;
        [
            15.0 * along + 5.0 * (outward * along + upward * sin),
            30.0 + centre_height(15.0 * along) + 5.0 * upward * cos,
        ]
    };
    let [on_top, on_bar] = [0.8_f64.asin(), 0.6_f64.asin()];
    let centre = [15.0, 30.0 + centre_height(15.0)];
    let crest = [centre[0] + 5.0 * sin, centre[1] + 5.0 * cos];
    let top = height(6.0, 0.0);
    let half_turn = on_bar.to_degrees();

    let front = path(
        "",
        &[
            crest,
            [6.0, top],
            [6.0, 0.0],
            [20.0, 0.0],
            [20.0, centre[1]],
        ],
    ) + &arc("", centre, 5.0, [0.0, 70.0])
        + &curve(on_top, on_bar, edge)
        + &line("", [16.0, 0.0], edge(on_bar));
    let above = path("", &[[16.0, 48.0], [6.0, 48.0], [6.0, 72.0], [16.0, 72.0]])
        + &arc("", [0.0, 60.0], 20.0, [-half_turn, half_turn]);
    let side = rectangle("", [40.0, 0.0], [64.0, top]);
    let conversion = convert(&file(&(front + &above + &side)));

    // The fillet is steep at the rim, so the steps are shorter there.
    let slice = |y: f64| {
        let rim = (400.0 - y * y).sqrt();
        let depth = (rim - 6.0).sqrt();
        integral(0.0, depth, |root| height(rim - root * root, y) * 2.0 * root)
    };
    let step = assert_volume(&conversion, integral(-12.0, 12.0, slice));
    assert_eq!(step.matches("B_SPLINE_SURFACE_WITH_KNOTS").count(), 1);
}

#[test]
fn the_sphere_of_a_corner_is_put_where_its_fillets_meet() {
    let rounded = |low: [f64; 2], high: [f64; 2], radius: f64| {
        let [left, bottom] = low.map(|at| at + radius);
        let [right, top] = high.map(|at| at - radius);
        line("", [left, low[1]], [right, low[1]])
            + &line("", [left, high[1]], [right, high[1]])
            + &line("", [low[0], bottom], [low[0], top])
            + &line("", [high[0], bottom], [high[0], top])
            + &arc("", [right, top], radius, [0.0, 90.0])
            + &arc("", [left, top], radius, [90.0, 180.0])
            + &arc("", [left, bottom], radius, [180.0, 270.0])
            + &arc("", [right, bottom], radius, [270.0, 360.0])
    };

    // Only the top of the block is rounded, and the front view draws that a little too tight.
    let rounded_top = |left: f64, right: f64, radius: f64| {
        let level = 20.0 - radius;
        path(
            "",
            &[[left, level], [left, 0.0], [right, 0.0], [right, level]],
        ) + &line("", [left + radius, 20.0], [right - radius, 20.0])
            + &arc("", [right - radius, level], radius, [0.0, 90.0])
            + &arc("", [left + radius, level], radius, [90.0, 180.0])
    };
    let entities = rounded_top(0.0, 50.0, 3.9999)
        + &rounded([0.0, 40.0], [50.0, 70.0], 4.0)
        + &rounded_top(70.0, 100.0, 4.0);

    let base = 42.0 * 22.0 + 2.0 * 4.0 * 64.0 + PI * 16.0;
    let cap = 42.0 * 22.0 * 4.0 + 2.0 * 64.0 * PI * 4.0 + PI * 64.0 * 2.0 / 3.0;
    assert_volume(&convert(&file(&entities)), base * 16.0 + cap);
}

/// A prism 30 long, turned by 45° on its base. One side is an S from 40 to 36, and then a groove of
/// radius 13 that is 10 wide and 1 deep.
#[test]
fn a_slanted_groove_is_known_by_its_crest_where_arcs_stand_in_for_its_ends() {
    let groove = 169.0 * (5.0_f64 / 13.0).asin() - 5.0 * 12.0;
    let conversion = convert_fixture("turned-groove");
    let step = assert_volume(&conversion, 30.0 * (38.0 * 12.0 + 36.0 * 10.0 - groove));
    assert_eq!(conversion.best().face_count(), 7);
    assert_eq!(step.matches("CYLINDRICAL_SURFACE").count(), 1);
}

/// A moulding 70 long is cut off at a steep slant, and has a slanted hole. The front view draws the
/// edge of the cut as a longer spline than the profile.
#[test]
fn a_profile_with_a_ruling_is_swept_before_the_edges_on_it() {
    let slice = |y: f64| {
        let width = bezier([30.0, 20.0, 28.0, 18.0], y / 20.0);
        70.0 * width - width * width
    };
    let hole = PI * 9.0 * 20.0 * 17.0_f64.sqrt() / 4.0;
    let conversion = convert_fixture("cut-moulding");
    let step = assert_volume(&conversion, integral(0.0, 20.0, slice) - hole);
    assert_eq!(step.matches("SURFACE_OF_LINEAR_EXTRUSION").count(), 1);
    assert_eq!(step.matches("CYLINDRICAL_SURFACE").count(), 1);
}

/// A block 60 by 40 by 12 with a round bump on its side. Part of its far rim is drawn as a chord.
#[test]
fn a_hidden_chord_behind_an_arc_is_a_copy_of_it() {
    let on_arc = |angle: f64| [52.0 + 10.0 * angle.cos(), 50.0 + 10.0 * angle.sin()];
    let half_turn = 0.6_f64.asin();
    let outline = [
        [60.0, 56.0],
        [60.0, 70.0],
        [0.0, 70.0],
        [0.0, 30.0],
        [60.0, 30.0],
        [60.0, 44.0],
    ];
    let above = path("", &outline)
        + &arc(
            "",
            [52.0, 50.0],
            10.0,
            [-half_turn, half_turn].map(f64::to_degrees),
        )
        + &line(HIDDEN, on_arc(0.2), on_arc(0.41));
    let front = rectangle("", [0.0, 0.0], [62.0, 12.0]) + &line("", [60.0, 0.0], [60.0, 12.0]);
    let side = rectangle("", [80.0, 0.0], [120.0, 12.0])
        + &line("", [94.0, 0.0], [94.0, 12.0])
        + &line("", [106.0, 0.0], [106.0, 12.0]);

    let conversion = convert(&file(&(front + &above + &side)));
    assert_volume(&conversion, 12.0 * (2400.0 + 100.0 * half_turn - 48.0));
    assert_eq!(conversion.best().face_count(), 8);
    assert!(
        assumed(&conversion)
            .iter()
            .all(|id| !id.starts_with("repair"))
    );
}

/// A plate with a step of 0.07. The side view lacks the edge at one end of its riser.
#[test]
fn a_very_short_edge_that_is_left_out_of_a_corner_is_put_back() {
    let outline = [
        [0.0, 0.0],
        [60.0, 0.0],
        [60.0, 10.0],
        [30.0, 10.0],
        [30.0, 10.07],
        [0.0, 10.07],
    ];
    let front = polygon("", &outline);
    let above = rectangle("", [0.0, 30.0], [60.0, 70.0]) + &line("", [30.0, 30.0], [30.0, 70.0]);
    let side = rectangle("", [80.0, 0.0], [120.0, 10.0])
        + &path("", &[[80.0, 10.0], [80.0, 10.07], [120.0, 10.07]]);

    let conversion = convert(&file(&(front + &above + &side)));
    assert_close(conversion.best().volume(), 40.0 * (600.0 + 30.0 * 0.07));
    assert!(
        assumed(&conversion)
            .iter()
            .all(|id| !id.starts_with("repair"))
    );
}

/// 40° of a rim from radius 80 to 100. Its top is an arc of radius 5, one of 10 and an S, each
/// running on from the last.
#[test]
fn a_profile_is_turned_part_of_the_way_about_an_axis_outside_the_part() {
    let on_arcs = |radius: f64| {
        if radius > 98.0 {
            10.0 + (25.0 - (radius - 95.0).powi(2)).sqrt()
        } else {
            6.0 + (100.0 - (radius - 92.0).powi(2)).sqrt()
        }
    };
    let on_spline = |radius: f64| bezier([26.0, 26.0, 16.0, 16.0], (radius - 80.0) / 12.0);
    let moment = integral(80.0, 92.0, |radius| radius * on_spline(radius))
        + integral(92.0, 100.0, |radius| radius * on_arcs(radius));

    let conversion = convert_fixture("rim-segment");
    let step = assert_volume(&conversion, moment * 40.0_f64.to_radians());
    assert_eq!(step.matches("SURFACE_OF_REVOLUTION").count(), 1);
    assert_eq!(step.matches("TOROIDAL_SURFACE").count(), 2);
}
