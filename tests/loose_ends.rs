//! Lines that hidden line removal has ended a little early or late.

mod common;

use common::sheet::{HIDDEN, PLATE_VOLUME, circle, file, line, path, rectangle};
use common::{assert_close, convert, options};

/// The plate with a hole, with its front view's outline drawn from `start` round to `end`.
fn plate(start: f64, end: f64) -> String {
    let outline = [
        [start, 10.0],
        [60.0, 10.0],
        [60.0, 0.0],
        [0.0, 0.0],
        [0.0, 10.0],
        [end, 10.0],
    ];
    let entities = path("", &outline)
        + &line(HIDDEN, [12.0, 0.0], [12.0, 10.0])
        + &line(HIDDEN, [28.0, 0.0], [28.0, 10.0])
        + &rectangle("", [0.0, 30.0], [60.0, 70.0])
        + &circle("", [20.0, 50.0], 8.0);
    file(&entities)
}

#[test]
fn a_hairline_gap_in_a_line_is_closed() {
    assert_close(convert(&plate(40.12, 40.0)).best().volume(), PLATE_VOLUME);
}

#[test]
fn a_stub_past_a_corner_is_cut_off() {
    assert_close(convert(&plate(40.0, 60.06)).best().volume(), PLATE_VOLUME);
}

#[test]
fn a_gap_that_can_be_seen_stays_open() {
    let mut strict = options();
    strict.strict = true;
    assert!(orthosolid::convert(plate(41.0, 40.0).as_bytes(), &strict).is_err());
}
