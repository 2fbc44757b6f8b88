//! Each kind of section, untold.

mod common;

use common::{assert_close, convert_fixture};
use std::f64::consts::PI;

const HOUSING: f64 = 90.0 * 50.0 * 10.0 + PI * (196.0 * 18.0 - 49.0 * 28.0 - 2.0 * (9.0 * 6.0 + 25.0 * 4.0));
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
    assert_section("section-full", "full section A-A in the front view, at y = 25.000", HOUSING);
}

#[test]
fn half_section_hatched_by_loose_lines_implies_the_other_half() {
    assert_section("section-half", "half section in the front view, at y = 25.000", HOUSING);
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
