//! Parts that are bent from sheet, and drawn without hidden lines.

mod common;

use common::sheet::{arc, file, path, polygon, rectangle, text};
use common::{answering, assert_close, assumed, convert};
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
