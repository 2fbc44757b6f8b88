//! What stands on a sheet besides plain views: threads, pens, frames, further pictures, and views that are named.

mod common;

use common::sheet::{
    CENTRE, HIDDEN, PLATE_VOLUME, arc, circle, file, line, path, plain_plate, plate, polygon,
    rectangle, text,
};
use common::{assert_close, convert};
use orthosolid::{Conversion, Error, Projection, ViewBox, ViewName};
use std::f64::consts::PI;

const THICK: &str = "370\n50\n";
const THIN: &str = "370\n18\n";

#[track_caller]
fn assert_read(entities: &str, volume: f64, warnings: &[&str]) -> Conversion {
    let conversion = convert(&file(entities));
    assert_close(conversion.best().volume(), volume);
    let said = conversion.warnings();
    assert!(
        said.len() == warnings.len()
            && said
                .iter()
                .zip(warnings)
                .all(|(all, part)| all.contains(part)),
        "{said:?}"
    );
    conversion
}

fn refusal(entities: &str) -> Error {
    orthosolid::convert(file(entities).as_bytes(), &common::options()).unwrap_err()
}

fn hidden_upright(x: f64, from: f64, to: f64) -> String {
    line(HIDDEN, [x, from], [x, to])
}

#[test]
fn a_tapped_hole_is_modelled_at_its_minor_diameter() {
    let thread = arc("", [20.0, 50.0], 9.0, [80.0, 350.0])
        + &hidden_upright(11.0, 0.0, 10.0)
        + &hidden_upright(29.0, 0.0, 10.0);
    let said = "an internal thread of Ø18.000 at (20.00, 50.00) is modelled as a plain cylinder of Ø16.000";
    assert!(
        assert_read(&(plain_plate() + &thread), PLATE_VOLUME, &[said])
            .best()
            .repairs()
            .is_empty()
    );
}

#[test]
fn a_dashed_circle_is_a_thread_only_with_a_note_and_then_has_no_floor() {
    let sides = hidden_upright(11.0, 4.0, 10.0)
        + &hidden_upright(29.0, 4.0, 10.0)
        + &line(HIDDEN, [11.0, 4.0], [29.0, 4.0]);
    let tapped = plain_plate()
        + &circle(HIDDEN, [20.0, 50.0], 9.0)
        + &sides
        + &text([70.0, 60.0], "M18x1.5 - 6 DEEP");
    assert_read(&tapped, PLATE_VOLUME, &["internal thread of Ø18.000"]);
}

#[test]
fn a_counterbore_is_no_thread_although_a_note_names_its_size() {
    let outlines =
        rectangle("", [0.0, 0.0], [60.0, 10.0]) + &rectangle("", [0.0, 30.0], [60.0, 70.0]);
    let from_above = circle("", [20.0, 50.0], 8.0)
        + &circle(HIDDEN, [20.0, 50.0], 9.0)
        + &text([70.0, 60.0], "M18");
    let bore = path(
        HIDDEN,
        &[[11.0, 0.0], [11.0, 4.0], [29.0, 4.0], [29.0, 0.0]],
    ) + &hidden_upright(12.0, 4.0, 10.0)
        + &hidden_upright(28.0, 4.0, 10.0);
    assert_read(
        &(outlines + &from_above + &bore),
        PLATE_VOLUME - PI * 17.0 * 4.0,
        &[],
    );
}

/// A Ø20 x 10 head and a Ø12 x 30 shank with a chamfer of 1, threaded for 20.
fn screw() -> String {
    let shank = path(
        THICK,
        &[
            [10.0, 6.0],
            [39.0, 6.0],
            [40.0, 5.0],
            [40.0, -5.0],
            [39.0, -6.0],
            [10.0, -6.0],
        ],
    );
    let across = line(THICK, [39.0, -6.0], [39.0, 6.0]) + &line(THICK, [20.0, -6.0], [20.0, 6.0]);
    let thread = line(THIN, [20.0, 5.1], [39.9, 5.1]) + &line(THIN, [20.0, -5.1], [39.9, -5.1]);
    rectangle(THICK, [0.0, -10.0], [10.0, 10.0])
        + &shank
        + &across
        + &thread
        + &line(CENTRE, [-3.0, 0.0], [43.0, 0.0])
}

const SCREW: f64 = PI * (1000.0 + 36.0 * 29.0 + (36.0 + 30.0 + 25.0) / 3.0);

#[test]
fn a_screw_in_one_view_is_modelled_at_its_major_diameter() {
    assert_read(&screw(), SCREW, &["an external thread of Ø12.000"]);
}

#[test]
fn the_end_view_of_a_screw_leaves_out_its_chamfer() {
    let end = circle(THICK, [70.0, 0.0], 10.0)
        + &circle(THICK, [70.0, 0.0], 6.0)
        + &arc(THIN, [70.0, 0.0], 5.1, [100.0, 10.0]);
    assert!(
        assert_read(&(screw() + &end), SCREW, &["an external thread of Ø12.000"])
            .best()
            .repairs()
            .is_empty()
    );
}

#[test]
fn hidden_lines_known_only_by_a_colour_or_a_weight() {
    let outlines = rectangle(THICK, [0.0, 0.0], [60.0, 10.0])
        + &rectangle(THICK, [0.0, 30.0], [60.0, 70.0])
        + &circle(THICK, [20.0, 50.0], 8.0);
    for pen in ["62\n2\n370\n50\n", "370\n35\n", THIN] {
        let sides = line(pen, [12.0, 0.0], [12.0, 10.0]) + &line(pen, [28.0, 0.0], [28.0, 10.0]);
        let conversion = assert_read(
            &(outlines.clone() + &sides),
            PLATE_VOLUME,
            &["were read as hidden lines"],
        );
        assert!(conversion.best().repairs().is_empty());
    }
}

#[test]
fn centre_lines_and_dimensions_known_only_by_a_colour() {
    let (red, green) = ("62\n1\n", "62\n3\n");
    let centre_lines = line(red, [20.0, -3.0], [20.0, 13.0])
        + &line(red, [9.0, 50.0], [31.0, 50.0])
        + &line(red, [20.0, 39.0], [20.0, 61.0]);
    let dimension = line(green, [0.0, -1.0], [0.0, -12.0])
        + &line(green, [60.0, -1.0], [60.0, -12.0])
        + &line(green, [0.0, -10.0], [60.0, -10.0]);
    let conversion = assert_read(
        &(plain_plate() + &centre_lines + &dimension),
        PLATE_VOLUME,
        &["colour 1", "colour 3"],
    );
    assert!(conversion.best().repairs().is_empty());
}

#[test]
fn a_hole_in_a_colour_of_its_own_stays_a_hole() {
    assert_read(
        &plate(&circle("62\n5\n", [20.0, 50.0], 8.0), HIDDEN),
        PLATE_VOLUME,
        &[],
    );
}

#[test]
fn dashes_along_the_curve_where_two_holes_meet() {
    let conversion = common::convert_fixture("exploded-dashes");
    // What a Ø12 hole takes from between a Ø20 bore and the sides of a block that is 40 wide.
    let slice = |i: u32| ((f64::from(i) + 0.5) / 2000.0 - 0.5) * PI;
    let chord = |angle: f64| {
        72.0 * angle.cos().powi(2) * (40.0 - 2.0 * (100.0 - 36.0 * angle.sin().powi(2)).sqrt()) * PI
            / 2000.0
    };
    let cross_hole: f64 = (0..2000).map(slice).map(chord).sum();
    assert_close(
        conversion.best().volume(),
        (60.0 * 40.0 - PI * 100.0) * 50.0 - cross_hole,
    );
    assert!(conversion.best().repairs().is_empty());
}

/// A Ø40 x 10 disc with a Ø10 hole off its centre, and no hidden lines.
fn disc() -> String {
    circle("", [0.0, 50.0], 20.0)
        + &circle("", [8.0, 50.0], 5.0)
        + &rectangle("", [-20.0, 0.0], [20.0, 10.0])
}

const DISC: f64 = PI * (400.0 - 25.0) * 10.0;

#[test]
fn a_frame_without_writing() {
    assert_read(
        &(disc() + &rectangle("", [-80.0, -40.0], [80.0, 120.0])),
        DISC,
        &["frame"],
    );
}

#[test]
fn a_plate_with_holes_in_line_is_no_frame() {
    let holes = circle("", [0.0, 50.0], 20.0) + &rectangle("", [-20.0, 0.0], [20.0, 10.0]);
    assert!(matches!(
        refusal(&(holes + &rectangle("", [-80.0, -40.0], [80.0, 120.0]))),
        Error::OneView
    ));
}

#[test]
fn a_larger_outline_beside_the_frame_is_set_aside() {
    let writing = text([50.0, -30.0], "DISC")
        + &text([50.0, -20.0], "STEEL")
        + &text([50.0, -10.0], "1 OF 1");
    let sheet = disc()
        + &rectangle("", [-80.0, -40.0], [80.0, 120.0])
        + &writing
        + &circle("", [300.0, 0.0], 150.0);
    assert_read(&sheet, DISC, &["outside the frame"]);
}

#[test]
fn auxiliary_views_and_details_are_named_however_small() {
    let auxiliary = polygon(
        "",
        &[[90.0, 80.0], [93.0, 83.0], [91.0, 85.0], [88.0, 82.0]],
    ) + &text([86.0, 88.0], "VIEW B");
    let detail = path("", &[[100.0, -30.0], [120.0, -30.0], [120.0, -12.0]])
        + &text([100.0, -38.0], "DETAIL C (5:1)");
    assert_read(
        &(plain_plate() + &auxiliary + &detail),
        PLATE_VOLUME,
        &["\"DETAIL C (5:1)\"", "\"VIEW B\""],
    );
}

#[test]
fn a_partial_view_that_stands_in_line_is_named() {
    let partial = path("", &[[95.0, 0.0], [80.0, 0.0], [80.0, 10.0], [97.0, 10.0]])
        + &line("", [80.0, 5.0], [90.0, 5.0]);
    assert_read(&(plain_plate() + &partial), PLATE_VOLUME, &["partial view"]);
}

/// An L-shaped block, 40 deep, whose view from above stands well out of line.
fn scattered_views() -> String {
    let front = polygon(
        "",
        &[
            [0.0, 0.0],
            [60.0, 0.0],
            [60.0, 10.0],
            [15.0, 10.0],
            [15.0, 30.0],
            [0.0, 30.0],
        ],
    );
    front
        + &rectangle("", [100.0, -90.0], [160.0, -50.0])
        + &line("", [115.0, -90.0], [115.0, -50.0])
        + &circle("", [145.0, -80.0], 4.0)
        + &hidden_upright(41.0, 0.0, 10.0)
        + &hidden_upright(49.0, 0.0, 10.0)
}

fn with_views(views: &[(ViewName, [[f64; 2]; 2])]) -> Result<Conversion, Error> {
    let mut options = common::options();
    options.views = views
        .iter()
        .map(|&(name, corners)| ViewBox::new(name, corners))
        .collect();
    orthosolid::convert(file(&scattered_views()).as_bytes(), &options)
}

const FRONT: (ViewName, [[f64; 2]; 2]) = (ViewName::Front, [[-5.0, -5.0], [65.0, 35.0]]);
const TOP: (ViewName, [[f64; 2]; 2]) = (ViewName::Top, [[165.0, -45.0], [95.0, -95.0]]);

#[test]
fn named_views_need_not_stand_in_line() {
    assert!(
        refusal(&scattered_views())
            .to_string()
            .contains("--view NAME=BOX")
    );
    let conversion = with_views(&[TOP, FRONT]).unwrap();
    let part = conversion.best();
    assert_eq!(
        (part.views(), part.projection()),
        (&["front", "top"][..], Projection::First)
    );
    assert_close(part.volume(), 40.0 * (600.0 + 300.0) - PI * 160.0);
    // The hole is near the front, and not near the back as in the mirror image.
    let on_hole = common::corners(part)
        .into_iter()
        .filter(|corner| (40..50).contains(&corner[0]));
    assert!(
        on_hole
            .map(|corner| corner[1])
            .max()
            .is_some_and(|depth| depth < 15)
    );
}

#[test]
fn boxes_that_make_no_sense_are_refused() {
    let why = |views: &[_]| match with_views(views) {
        Err(Error::InvalidOption(why)) => why,
        other => panic!("{other:?}"),
    };
    assert!(why(&[TOP]).contains("front"));
    assert!(why(&[FRONT, FRONT]).contains("twice"));
    assert!(why(&[FRONT, (ViewName::Top, [[0.0, 200.0], [10.0, 210.0]])]).contains("holds no"));
    assert!(
        why(&[FRONT, (ViewName::Top, [[95.0, -95.0], [150.0, -45.0]])]).contains("cuts through")
    );
    assert!(why(&[FRONT, (ViewName::Top, [[f64::NAN, 0.0], [1.0, 1.0]])]).contains("numbers"));
}
