//! Parts that are bent from sheet, and drawn without hidden lines.

mod common;

use common::sheet::{arc, circle, file, path, polygon, rectangle, text};
use common::{answering, assert_close, assumed, convert, corners};
use std::f64::consts::PI;

/// A tray of sheet 2 thick from the side, upside down and 30 high. The nearest flange hides the
/// inside, and stands between the ends of two others.
fn side(left: f64, right: f64) -> String {
    let flange =
        |outer: f64, inner: f64| [[outer, 25.0], [outer, 0.0], [inner, 0.0], [inner, 25.0]];
    let mut lines = rectangle("", [left + 5.0, 0.0], [right - 5.0, 30.0])
        + &path("", &flange(left, left + 2.0))
        + &path("", &flange(right, right - 2.0));
    for radius in [3.0, 5.0] {
        lines += &arc("", [left + 5.0, 25.0], radius, [90.0, 180.0]);
        lines += &arc("", [right - 5.0, 25.0], radius, [0.0, 90.0]);
    }
    lines
}

/// It is 100 by 60, and its corners are open.
fn tray(notes: &str) -> String {
    let plan = [
        [5.0, 50.0],
        [95.0, 50.0],
        [95.0, 55.0],
        [100.0, 55.0],
        [100.0, 105.0],
        [95.0, 105.0],
        [95.0, 110.0],
        [5.0, 110.0],
        [5.0, 105.0],
        [0.0, 105.0],
        [0.0, 55.0],
        [5.0, 55.0],
    ];
    file(&(side(0.0, 100.0) + &side(130.0, 190.0) + &polygon("", &plan) + notes))
}

const TRAY: f64 = 90.0 * 50.0 * 2.0 + 280.0 * (50.0 + 4.0 * PI);

#[test]
fn a_tray_is_as_thin_as_its_bends_where_no_view_shows_it() {
    for notes in [String::new(), text([150.0, 100.0], "THICKNESS: 2")] {
        let conversion = convert(&tray(&notes));
        assert_close(conversion.best().volume(), TRAY);
        assert!(assumed(&conversion).contains(&"stock=sheet".into()));
    }
}

#[test]
fn the_caller_may_say_that_it_is_solid() {
    let solid = orthosolid::convert(tray("").as_bytes(), &answering("stock", "solid")).unwrap();
    assert!(solid.best().volume() > 90.0 * 50.0 * 25.0);
    assert!(assumed(&solid).contains(&"stock=solid".into()));
}

/// An angle of sheet 2 thick and 60 long, with legs of 40 and 25, from the front and from the side.
/// The upright leg has a hole, which tells one end from the other.
fn angle(in_pattern: &str) -> String {
    let front = rectangle("", [0.0, 0.0], [60.0, 40.0]) + &circle("", [10.0, 25.0], 3.0);
    let side = path("", &[[90.0, 5.0], [90.0, 40.0], [92.0, 40.0], [92.0, 5.0]])
        + &path("", &[[95.0, 0.0], [115.0, 0.0], [115.0, 2.0], [95.0, 2.0]])
        + &arc("", [95.0, 5.0], 3.0, [180.0, 270.0])
        + &arc("", [95.0, 5.0], 5.0, [180.0, 270.0]);

    let top = 60.0 + 20.0 + 3.8 * PI / 2.0 + 35.0;
    let flat = rectangle("", [0.0, 60.0], [60.0, top])
        + &circle("", [10.0, top - 15.0], 3.0)
        + &text([20.0, 84.0], "UP 90%%d R3");
    file(&(front + &side + &flat + in_pattern))
}

const ANGLE: f64 = 60.0 * (110.0 + 4.0 * PI) - 18.0 * PI;

#[test]
fn a_hole_that_only_the_flat_pattern_shows_is_drilled() {
    let plain = convert(&angle(""));
    assert_close(plain.best().volume(), ANGLE);
    assert!(!assumed(&plain).concat().contains("omission"));

    let drilled = convert(&angle(&circle("", [45.0, 68.0], 2.0)));
    assert_close(drilled.best().volume(), ANGLE - 8.0 * PI);
    let added: Vec<[i64; 3]> = corners(drilled.best())
        .into_iter()
        .filter(|corner| !corners(plain.best()).contains(corner))
        .collect();
    let is_on_rim = |&[x, y, _]: &[i64; 3]| (x - 45).abs() + (y - 17).abs() == 2;
    assert!(
        !added.is_empty() && added.iter().all(is_on_rim),
        "{added:?}"
    );
}

#[test]
fn a_hole_of_the_flat_pattern_that_a_view_denies_is_an_assumption() {
    let conversion = convert(&angle(&circle("", [45.0, 100.0], 2.0)));
    assert_close(conversion.best().volume(), ANGLE);
    assert!(assumed(&conversion).contains(&"omission-1=yes".into()));
}

/// A plate of 60 by 40 with a foot at each end, one of which hides the other from the side.
#[test]
fn a_bend_that_another_hides_is_as_round_inside() {
    let front = [
        [0.0, 0.0],
        [10.0, 0.0],
        [10.0, 10.0],
        [45.0, 10.0],
        [45.0, 0.0],
        [60.0, 0.0],
        [60.0, 40.0],
        [0.0, 40.0],
    ];
    let side = path("", &[[90.0, 5.0], [90.0, 40.0], [92.0, 40.0], [92.0, 5.0]])
        + &path("", &[[95.0, 0.0], [115.0, 0.0], [115.0, 2.0], [95.0, 2.0]])
        + &arc("", [95.0, 5.0], 3.0, [180.0, 270.0])
        + &arc("", [95.0, 5.0], 5.0, [180.0, 270.0]);
    let feet = path("", &[[0.0, 2.0], [10.0, 2.0]]) + &path("", &[[45.0, 2.0], [60.0, 2.0]]);

    let conversion = convert(&file(&(polygon("", &front) + &feet + &side)));
    assert_close(
        conversion.best().volume(),
        3600.0 + 25.0 * (50.0 + 4.0 * PI),
    );
}
