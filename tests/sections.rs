//! Each kind of section, untold.

mod common;

use common::sheet::{
    CENTRE, circle, corners, file, hatch, line, path, polygon, rectangle, solid_fill, text,
};
use common::{assert_close, convert, convert_fixture};
use orthosolid::{Engine, Error, Projection};
use std::f64::consts::PI;

const HOUSING: f64 =
    90.0 * 50.0 * 10.0 + PI * (196.0 * 18.0 - 49.0 * 28.0 - 2.0 * (9.0 * 6.0 + 25.0 * 4.0));
const SHAFT: f64 = PI * (100.0 * 40.0 + 196.0 * 30.0);

#[track_caller]
fn assert_section(name: &str, said: &str, volume: f64) {
    let conversion = convert_fixture(name);
    assert_eq!(conversion.sections(), [said]);
    assert_close(conversion.best().volume(), volume);
    assert!(conversion.best().repairs().is_empty());
}

#[test]
fn full_section_with_a_marked_plane() {
    assert_section(
        "section-full",
        "full section A-A in the front view, at y = 25.000",
        HOUSING,
    );
}

#[test]
fn half_section_hatched_by_loose_lines_implies_the_other_half() {
    assert_section(
        "section-half",
        "half section in the front view, at y = 25.000",
        HOUSING,
    );
}

#[test]
fn offset_section() {
    assert_section(
        "section-offset",
        "offset section B-B in the front view, at y = 13.000, y = 25.000, y = 37.000",
        HOUSING,
    );
}

#[test]
fn broken_out_section() {
    assert_section(
        "section-broken-out",
        "broken-out section in the front view, at y = 14.000",
        SHAFT - PI * 9.0 * 12.0,
    );
}

#[test]
fn removed_section_gives_a_keyway_its_depth() {
    assert_section(
        "section-removed",
        "removed section A-A in the left view, at x = 18.000",
        convert_fixture("keyed-shaft").best().volume(),
    );
}

#[test]
fn removed_section_at_its_own_scale() {
    assert_section(
        "section-enlarged",
        "removed section A-A in the left view, at x = 18.000, drawn 2 times as large",
        convert_fixture("keyed-shaft").best().volume(),
    );
}

#[test]
fn revolved_section_gives_a_bar_its_shape() {
    assert_section(
        "section-revolved",
        "revolved section in the left view, at x = 45.000",
        PI * 196.0 * 10.0 + 70.0 * 18.0 * 12.0,
    );
}

const FLANGE: f64 = PI * (1600.0 * 12.0 + 324.0 * 18.0 - 100.0 * 30.0);
const SQUARE_BORED: f64 = PI * (576.0 * 8.0 + 256.0 * 22.0) - 162.0 * 30.0;
const CHANNEL: f64 = 100.0 * (20.0 * 30.0 - 15.0 * 22.0) - PI * 16.0 * 5.0;

#[track_caller]
fn assert_in_both_engines(name: &str, said: &[&str], volume: f64) {
    for engine in [Engine::Brep, Engine::Csg] {
        let mut options = common::options();
        options.engine = engine;
        let conversion = orthosolid::convert_file(common::fixture(name), &options).unwrap();
        assert_eq!(conversion.sections(), said);
        assert_close(conversion.best().volume(), volume);
        assert!(conversion.best().repairs().is_empty());
    }
}

/// The area of a disc between two lines, each `half` a width from its centre.
fn band_of_disc(radius: f64, half: f64) -> f64 {
    2.0 * (half * (radius * radius - half * half).sqrt() + radius * radius * (half / radius).asin())
}

#[test]
fn aligned_section_along_a_bent_trace() {
    assert_in_both_engines(
        "section-aligned",
        &[
            "aligned section A-A in the front view, at y = 40.000",
            "aligned section A-A, with a plane turned by 60.000°",
        ],
        FLANGE - 3.0 * PI * (9.0 * 8.0 + 25.0 * 4.0),
    );
}

#[test]
fn holes_turned_into_an_unmarked_section() {
    let turned = "aligned section, with a plane turned by 45.000°";
    assert_in_both_engines(
        "section-turned-holes",
        &[
            "aligned section in the left view, at x = 40.000",
            turned,
            turned,
        ],
        FLANGE - 4.0 * PI * (9.0 * 9.0 + (9.0 + 18.0 + 36.0)),
    );
}

#[test]
fn aligned_section_that_is_longer_than_its_view() {
    let arm = |length: f64, eye: f64, hole: f64| {
        6.0 * (10.0 * length - (band_of_disc(14.0, 5.0) + band_of_disc(eye, 5.0)) / 2.0)
            + PI * (eye * eye - hole * hole) * 12.0
    };
    let lever = PI * (196.0 - 49.0) * 20.0 + arm(50.0, 9.0, 4.0) + arm(36.0, 8.0, 3.0);
    assert_close(
        convert_fixture("section-aligned-lever").best().volume(),
        lever,
    );
}

#[test]
fn an_unhatched_area_is_a_rib_or_a_slot_as_the_other_view_says() {
    let (angle, gusset) = (30.0 * (50.0 * 8.0 + 8.0 * 32.0), 32.0 * 26.0 / 2.0);
    let said = "full section A-A in the front view, at y = 15.000";
    assert_section("section-rib-angle", said, angle + gusset * 6.0);
    assert_section("section-slot-not-rib", said, angle + gusset * 24.0);
}

#[test]
fn ribs_against_a_round_boss() {
    // A rib is 34 - x high at x, and starts at the boss's radius of 13.
    let rib = (6.0 * 34.0 * 34.0 - 34.0 * band_of_disc(13.0, 3.0) + (6.0 * 169.0 - 18.0)) / 2.0;
    let body = 80.0 * 40.0 * 8.0 + PI * (169.0 * 28.0 - 49.0 * 36.0);
    assert_section(
        "section-ribs",
        "full section A-A in the front view, at y = 20.000",
        body + 2.0 * rib,
    );
}

#[test]
fn half_section_divided_by_a_freehand_line() {
    assert_in_both_engines(
        "section-half-freehand",
        &["half section in the front view, at y = 24.000"],
        SQUARE_BORED,
    );
}

#[test]
fn a_freehand_line_may_be_as_thick_as_the_edges() {
    let thin = std::fs::read_to_string(common::fixture("section-half-freehand")).unwrap();
    let (before, spline) = thin.split_once("\nSPLINE\n").unwrap();
    let conversion = convert(&format!(
        "{before}\nSPLINE\n{}",
        spline.replacen("DIMS", "VISIBLE", 1)
    ));
    assert_eq!(
        conversion.sections(),
        ["half section in the front view, at y = 24.000"]
    );
    assert_close(conversion.best().volume(), SQUARE_BORED);
}

#[test]
fn removed_section_of_a_channel() {
    assert_section(
        "section-removed-channel",
        "removed section A-A in the left view, at x = 60.000",
        CHANNEL,
    );
}

#[test]
fn removed_section_beside_two_views_in_first_angle() {
    let mut options = common::options();
    options.projection = Some(Projection::First);
    let conversion =
        orthosolid::convert_file(common::fixture("section-removed-channel-first"), &options)
            .unwrap();
    assert_eq!(conversion.best().projection(), Projection::First);
    assert_close(conversion.best().volume(), CHANNEL);
    assert_eq!(
        common::corners(conversion.best())
            .iter()
            .filter(|corner| corner[1] == 0)
            .count(),
        8
    );
}

#[test]
fn a_scale_that_no_title_states_is_measured() {
    let said = "removed section A-A in the left view, at x = 60.000, drawn 2.5 times as large";
    assert_section("section-unstated-scale", said, CHANNEL);
}

#[test]
fn a_section_may_stand_anywhere() {
    let conversion = convert_fixture("section-anywhere-first");
    assert_close(
        conversion.best().volume(),
        HOUSING + PI * (9.0 * 6.0 + 25.0 * 4.0),
    );
    assert_eq!(conversion.best().projection(), Projection::First);
}

#[test]
fn revolved_section_of_a_tee() {
    assert_section(
        "section-revolved-tee",
        "revolved section in the left view, at x = 50.000",
        100.0 * (80.0 + 80.0),
    );
}

#[test]
fn revolved_section_in_one_of_two_views() {
    let between_eyes = |half: f64| 2.0 * half * 90.0 - band_of_disc(14.0, half);
    let link =
        2.0 * PI * (196.0 - 49.0) * 16.0 + 12.0 * between_eyes(9.0) - 8.0 * between_eyes(6.0);
    assert_close(
        convert_fixture("section-revolved-link").best().volume(),
        link,
    );
}

/// A 60 x 40 x 10 plate from above, with a Ø16 hole that is counterbored Ø24 x 4, and a Ø6 hole.
fn plate_from_above() -> String {
    rectangle("", [0.0, 30.0], [60.0, 70.0])
        + &circle("", [20.0, 55.0], 8.0)
        + &circle("", [20.0, 55.0], 12.0)
        + &circle("", [48.0, 40.0], 3.0)
}

const COUNTERBORED: f64 = 24000.0 - PI * (64.0 * 6.0 + 144.0 * 4.0 + 9.0 * 10.0);

/// Its section through both holes.
fn plate_cut(fill: fn(&[[f64; 2]]) -> String) -> String {
    let faces: [&[[f64; 2]]; 3] = [
        &[
            [0.0, 0.0],
            [12.0, 0.0],
            [12.0, 6.0],
            [8.0, 6.0],
            [8.0, 10.0],
            [0.0, 10.0],
        ],
        &[
            [28.0, 0.0],
            [45.0, 0.0],
            [45.0, 10.0],
            [32.0, 10.0],
            [32.0, 6.0],
            [28.0, 6.0],
        ],
        &corners([51.0, 0.0], [60.0, 10.0]),
    ];
    let behind = rectangle("", [0.0, 0.0], [60.0, 10.0]) + &line("", [8.0, 6.0], [32.0, 6.0]);
    faces
        .iter()
        .map(|face| polygon("", face) + &fill(face))
        .collect::<String>()
        + &behind
        + &text([25.0, 14.0], "A - A")
}

/// The end of a plane's trace, drawn like an edge, with an arrow that points at it.
fn end_mark(x: f64, y: f64) -> String {
    line("", [x - 3.0, y], [x + 3.0, y])
        + &line("", [x, y - 8.0], [x, y])
        + &solid_fill(&[[x, y], [x - 0.5, y - 3.0], [x + 0.5, y - 3.0]])
        + &text([x + 1.0, y - 9.0], "A")
}

/// Strokes at the ends and the corners only.
fn offset_marks() -> String {
    end_mark(-8.0, 55.0)
        + &end_mark(68.0, 40.0)
        + &path("", &[[35.0, 55.0], [38.0, 55.0], [38.0, 52.0]])
        + &path("", &[[38.0, 43.0], [38.0, 40.0], [41.0, 40.0]])
}

#[test]
fn a_plane_marked_by_end_strokes_and_a_line_drawn_at_its_step() {
    let step = line("", [38.0, 0.0], [38.0, 10.0]);
    let conversion = convert(&file(
        &(plate_from_above() + &plate_cut(hatch) + &offset_marks() + &step),
    ));
    assert_eq!(
        conversion.sections(),
        ["offset section A-A in the front view, at y = 25.000, y = 10.000"]
    );
    assert_close(conversion.best().volume(), COUNTERBORED);
    assert!(conversion.best().repairs().is_empty() && conversion.warnings().is_empty());
}

#[test]
fn a_solid_fill_is_a_section_but_a_logo_is_not() {
    let logo = [[80.0, 0.0], [86.0, 0.0], [88.0, 4.0], [82.0, 4.0]];
    let sheet = plate_from_above()
        + &plate_cut(solid_fill)
        + &offset_marks()
        + &polygon("", &logo)
        + &solid_fill(&logo);
    let conversion = convert(&file(&sheet));
    assert_eq!(conversion.sections().len(), 1);
    assert_close(conversion.best().volume(), COUNTERBORED);
}

#[test]
fn a_partial_section_is_slid_to_where_its_lines_fit() {
    let at = |x: f64, z: f64| [100.0 + 2.0 * x, 2.0 * z];
    let faces = [
        [
            at(3.0, 0.0),
            at(12.0, 0.0),
            at(12.0, 6.0),
            at(8.0, 6.0),
            at(8.0, 10.0),
            at(4.0, 10.0),
        ],
        [
            at(38.0, 0.0),
            at(28.0, 0.0),
            at(28.0, 6.0),
            at(32.0, 6.0),
            at(32.0, 10.0),
            at(37.0, 10.0),
        ],
    ];
    let cut: String = faces
        .iter()
        .map(|face| path("", face) + &hatch(face) + &line("8\nBreak line\n", face[0], face[5]))
        .collect();
    let behind = line("", at(12.0, 0.0), at(28.0, 0.0))
        + &line("", at(12.0, 6.0), at(28.0, 6.0))
        + &line("", at(8.0, 10.0), at(32.0, 10.0));
    let arrow =
        |x: f64| format!("0\nLEADER\n10\n{x}\n20\n61\n10\n{x}\n20\n55\n") + &text([x, 62.0], "B");
    let marks = line("6\nPHANTOM\n", [3.0, 55.0], [38.0, 55.0])
        + &arrow(3.0)
        + &arrow(38.0)
        + &text([130.0, 24.0], "B-B (2:1)");
    let conversion = convert(&file(&(plate_from_above() + &cut + &behind + &marks)));
    assert_eq!(
        conversion.sections(),
        ["partial section B-B in the bottom view, at z = 25.000, drawn 2 times as large"]
    );
    assert_close(conversion.best().volume(), COUNTERBORED);
}

/// A 100 x 20 bar, and below it a hatched figure about x = 40.
fn bar_and(face: &[[f64; 2]]) -> String {
    rectangle("", [0.0, 0.0], [100.0, 20.0]) + &polygon("", face) + &hatch(face)
}

#[test]
fn a_symmetrical_removed_section_needs_only_a_centre_line() {
    let sheet = bar_and(&corners([36.0, -40.0], [44.0, -20.0]))
        + &line(CENTRE, [40.0, -45.0], [40.0, 25.0]);
    assert_close(convert(&file(&sheet)).best().volume(), 100.0 * 20.0 * 8.0);
}

#[test]
fn a_section_that_cannot_be_placed_is_named() {
    let why = |sheet: String| match orthosolid::convert(file(&sheet).as_bytes(), &common::options())
    {
        Err(Error::NoViews(why)) if why.contains("(40.00, -30.00)") => why,
        other => panic!("{other:?}"),
    };
    let trace = line(CENTRE, [40.0, -45.0], [40.0, 25.0]);
    assert!(
        why(bar_and(&corners([36.0, -40.0], [44.0, -20.0]))).contains("no view marks its plane")
    );
    assert!(
        why(bar_and(&corners([36.0, -41.5], [44.0, -18.5])) + &trace).contains("no usual scale")
    );
    assert!(
        why(bar_and(&[[36.0, -40.0], [44.0, -40.0], [36.0, -20.0]]) + &trace).contains("no arrows")
    );
}

#[test]
fn a_title_without_hatching_is_a_warning() {
    let conversion = convert(&file(
        &(common::sheet::plain_plate() + &text([25.0, 14.0], "SECTION C-C")),
    ));
    assert!(matches!(conversion.warnings(), [only] if only.contains("SECTION C-C")));
}

/// An L-shaped block from above, and its section behind the arm, which is only half as long.
fn block_with_its_arm_cut_away() -> String {
    let above = polygon(
        "",
        &[
            [0.0, 40.0],
            [60.0, 40.0],
            [60.0, 50.0],
            [30.0, 50.0],
            [30.0, 80.0],
            [0.0, 80.0],
        ],
    );
    let face = corners([0.0, 0.0], [30.0, 20.0]);
    above
        + &end_mark(-8.0, 65.0)
        + &end_mark(68.0, 65.0)
        + &polygon("", &face)
        + &hatch(&face)
        + &text([10.0, 24.0], "A - A")
}

#[test]
fn a_section_may_be_shorter_than_the_part() {
    let from_the_right =
        rectangle("", [90.0, 0.0], [130.0, 20.0]) + &line("", [100.0, 0.0], [100.0, 20.0]);
    let conversion = convert(&file(&(block_with_its_arm_cut_away() + &from_the_right)));
    assert_close(conversion.best().volume(), (600.0 + 900.0) * 20.0);
    assert!(conversion.warnings().is_empty() && conversion.best().views().len() == 3);
}

#[test]
fn a_view_that_marks_a_section_is_never_set_aside() {
    let too_deep = rectangle("", [90.0, 0.0], [160.0, 20.0]);
    let refusal = orthosolid::convert(
        file(&(block_with_its_arm_cut_away() + &too_deep)).as_bytes(),
        &common::options(),
    );
    assert!(
        refusal
            .unwrap_err()
            .to_string()
            .contains("mark the plane of A-A")
    );
}
