//! Whole sheets, inexact lines, and the slips that are repaired.

mod common;

use common::sheet::{
    CENTRE, HIDDEN, PLATE_VOLUME, arc, circle, file, line, path, plain_plate, plate, rectangle,
};
use common::{assert_close, convert, convert_fixture};
use orthosolid::Error;
use proptest::prelude::*;
use std::f64::consts::PI;

#[test]
fn a_framed_sheet_at_half_scale_gives_the_part_and_names_what_it_set_aside() {
    let conversion = convert_fixture("framed-sheet");
    assert_close(
        conversion.best().volume(),
        convert_fixture("bracket").best().volume(),
    );
    assert_eq!((conversion.scale(), conversion.warnings().len()), (0.5, 1));
}

#[test]
fn a_binary_file_in_inches() {
    assert_close(
        convert_fixture("binary-inches").best().volume(),
        convert_fixture("bracket").best().volume(),
    );
}

#[track_caller]
fn assert_repaired(entities: &str, repair: &str) {
    let conversion = convert(&file(entities));
    assert_close(conversion.best().volume(), PLATE_VOLUME);
    assert!(
        matches!(conversion.best().repairs(), [only] if only.what.contains(repair)),
        "{:?}",
        conversion.best().repairs()
    );
    let mut options = common::options();
    options.strict = true;
    assert!(matches!(
        orthosolid::convert(file(entities).as_bytes(), &options),
        Err(Error::NoSolid(_))
    ));
}

#[test]
fn a_stray_line_is_dropped() {
    assert_repaired(
        &(plain_plate() + &line("", [35.0, 35.0], [55.0, 62.0])),
        "stray",
    );
}

#[test]
fn a_line_of_the_wrong_type_is_retyped() {
    assert_repaired(
        &(plain_plate() + &line("", [12.0, 0.0], [12.0, 10.0])),
        "visible to hidden",
    );
}

#[test]
fn a_hole_whose_hidden_lines_are_left_out_goes_through() {
    assert_repaired(
        &(rectangle("", [0.0, 0.0], [60.0, 10.0])
            + &rectangle("", [0.0, 30.0], [60.0, 70.0])
            + &circle("", [20.0, 50.0], 8.0)),
        "hidden lines",
    );
}

#[test]
fn a_closed_loop_that_nothing_explains_is_never_repaired_away() {
    let ellipse =
        "0\nELLIPSE\n10\n45\n20\n50\n11\n0\n21\n9\n40\n0.5\n41\n0\n42\n6.283185307179586\n";
    let drawing = file(&(plate(&circle("", [20.0, 50.0], 8.0), HIDDEN) + ellipse));
    assert!(matches!(
        orthosolid::convert(drawing.as_bytes(), &common::options()),
        Err(Error::NoSolid(_))
    ));
}

#[test]
fn one_arc_that_falls_short_is_moved_to_where_the_views_agree() {
    let outline = path("", &[[40.0, 70.0], [0.0, 70.0], [0.0, 30.0], [40.0, 30.0]])
        + &arc("", [40.0, 50.0], 19.95, [270.0, 90.0]);
    let hole = circle("", [20.0, 50.0], 8.0)
        + &line(HIDDEN, [12.0, 0.0], [12.0, 10.0])
        + &line(HIDDEN, [28.0, 0.0], [28.0, 10.0]);
    let conversion = convert(&file(
        &(outline + &hole + &rectangle("", [0.0, 0.0], [60.0, 10.0])),
    ));
    assert_close(
        conversion.best().volume(),
        (1600.0 + PI * (200.0 - 64.0)) * 10.0,
    );
    assert!(
        matches!(conversion.warnings(), [only] if only.contains("0.050 mm short") && only.contains("ARC"))
    );
}

#[test]
fn small_fillets_do_not_make_a_drawing_rough() {
    let fillet = |i: i32| {
        let [x, y] = [[99.95, 89.95], [0.05, 89.95], [0.05, 30.05], [99.95, 30.05]][i as usize];
        arc(
            "",
            [x, y],
            0.05,
            [f64::from(i) * 90.0, f64::from(i + 1) * 90.0],
        )
    };
    let level = |y: f64| line("", [0.05, y], [99.95, y]);
    let upright = |x: f64| line("", [x, 30.05], [x, 89.95]);
    let outline = (0..4).map(fillet).collect::<String>()
        + &level(30.0)
        + &level(90.0)
        + &upright(0.0)
        + &upright(100.0);
    let conversion = convert(&file(
        &(outline + &rectangle("", [0.0, 0.0], [100.0, 10.0])),
    ));
    assert_eq!(conversion.best().face_count(), 10);
    assert!(conversion.tolerance() < 1e-3);
}

#[test]
fn a_line_that_overshoots_a_chamfer_of_a_lone_view_is_dropped() {
    let outline = path(
        "",
        &[[38.0, 10.0], [0.0, 10.0], [0.0, -10.0], [40.0, -10.0]],
    ) + &line(CENTRE, [-3.0, 0.0], [43.0, 0.0]);
    let chamfer = common::sheet::polygon(
        "",
        &[[38.0, 10.0], [40.0, 8.0], [40.0, -8.0], [38.0, -10.0]],
    );
    let conversion = convert(&file(&(outline + &chamfer)));
    assert_close(
        conversion.best().volume(),
        PI * (3800.0 + 2.0 * (100.0 + 80.0 + 64.0) / 3.0),
    );
    assert!(matches!(conversion.best().repairs(), [only] if only.what.contains("stray")));
}

#[test]
fn what_explains_a_ball_drawn_through_its_neck_is_an_assumption() {
    let end = [24.0, 8.0, 4.0]
        .map(|radius| circle("", [0.0, 80.0], radius))
        .concat();
    let stud = rectangle("", [-4.0, -32.0], [4.0, -23.75])
        + &rectangle("", [-8.0, -40.0], [8.0, -32.0])
        + &rectangle("", [-4.0, -48.0], [4.0, -40.0]);
    let centre_lines =
        line(CENTRE, [0.0, -52.0], [0.0, 108.0]) + &line(CENTRE, [-28.0, 80.0], [28.0, 80.0]);
    let drawing = file(&(end + &circle("", [0.0, 0.0], 24.0) + &stud + &centre_lines));
    assert!(common::assumed(&convert(&drawing)).contains(&"repair-1=yes".into()));
    let denied = orthosolid::convert(drawing.as_bytes(), &common::answering("repair-1", "no"));
    assert!(matches!(denied, Err(Error::Denied(_))));
}

/// Every coordinate of the plate moved by the next of `noise`.
fn shaken(noise: &[f64]) -> String {
    let (plate, mut noise) = (plain_plate(), noise.iter().cycle());
    let lines: Vec<&str> = plate.lines().collect();
    let pair = |pair: &[&str]| match pair[1].parse::<f64>() {
        Ok(value) => format!("{}\n{}\n", pair[0], value + noise.next().unwrap()),
        Err(_) => format!("{}\n{}\n", pair[0], pair[1]),
    };
    file(&lines.chunks(2).map(pair).collect::<String>())
}

proptest! {
    #![proptest_config(common::seeded(40))]

    #[test]
    fn jitter_is_tidied_away(noise in prop::collection::vec(-0.01..0.01, 43)) {
        let conversion = convert(&shaken(&noise));
        prop_assert_eq!(conversion.best().face_count(), 7);
        prop_assert!((conversion.best().volume() / PLATE_VOLUME - 1.0).abs() < 3e-3);
    }
}

proptest! {
    #![proptest_config(common::seeded(300))]

    #[test]
    fn a_damaged_file_gives_an_error_or_a_solid_and_never_a_panic(edits in prop::collection::vec((any::<prop::sample::Index>(), 0..12_usize), 1..4)) {
        let whole = file(&plain_plate());
        let mut lines: Vec<&str> = whole.lines().collect();
        for (place, value) in edits {
            *place.get_mut(&mut lines) = ["0", "-1", "1e11", "1e-300", "nan", "", "ARC", "ELLIPSE", "SPLINE", "HATCH", "40", "28.001"][value];
        }
        match orthosolid::convert(lines.join("\n").as_bytes(), &common::options()) {
            Ok(conversion) => prop_assert!(conversion.best().volume() > 0.0),
            Err(error) => prop_assert!(!matches!(error, Error::TimedOut)),
        }
    }
}

#[test]
fn the_wrong_projection_angle_is_not_repaired_into_a_mirror_image() {
    let mut options = common::options();
    options.projection = Some(orthosolid::Projection::Third);
    assert!(matches!(
        orthosolid::convert_file(common::fixture("bracket"), &options),
        Err(Error::NoSolid(_))
    ));
}
