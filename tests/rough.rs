//! Whole sheets, inexact lines, and the slips that are repaired.

mod common;

use common::sheet::{HIDDEN, PLATE_VOLUME, circle, file, line, plain_plate, plate, rectangle};
use common::{assert_close, convert, convert_fixture};
use orthosolid::Error;
use proptest::prelude::*;

#[test]
fn a_framed_sheet_at_half_scale_gives_the_part_and_names_what_it_set_aside() {
    let conversion = convert_fixture("framed-sheet");
    assert_close(conversion.best().volume(), convert_fixture("bracket").best().volume());
    assert_eq!((conversion.scale(), conversion.warnings().len()), (0.5, 1));
}

#[test]
fn a_binary_file_in_inches() {
    assert_close(convert_fixture("binary-inches").best().volume(), convert_fixture("bracket").best().volume());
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
    assert!(matches!(orthosolid::convert(file(entities).as_bytes(), &options), Err(Error::NoSolid(_))));
}

#[test]
fn a_stray_line_is_dropped() {
    assert_repaired(&(plain_plate() + &line("", [35.0, 35.0], [55.0, 62.0])), "stray");
}

#[test]
fn a_line_of_the_wrong_type_is_retyped() {
    assert_repaired(&(plain_plate() + &line("", [12.0, 0.0], [12.0, 10.0])), "visible to hidden");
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
    let ellipse = "0\nELLIPSE\n10\n45\n20\n50\n11\n0\n21\n9\n40\n0.5\n41\n0\n42\n6.283185307179586\n";
    let drawing = file(&(plate(&circle("", [20.0, 50.0], 8.0), HIDDEN) + ellipse));
    assert!(matches!(orthosolid::convert(drawing.as_bytes(), &common::options()), Err(Error::NoSolid(_))));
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
