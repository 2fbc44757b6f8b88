//! What published sheets say in words and conventions, and not in hidden lines.

mod common;

use common::plot::*;
use common::{answering, assert_close, assumed, convert};
use std::f64::consts::PI;

const BLOCK: f64 = 60.0 * 40.0 * 20.0;

/// A 60 x 40 x 20 block with no hidden lines, and `marks` in its view from above.
fn block(marks: &str) -> Vec<u8> {
    let views = rectangle(THICK, [50.0, 60.0], [110.0, 80.0])
        + &rectangle(THICK, [50.0, 100.0], [110.0, 140.0]);
    pages(&[&(frame("SCALE 1:1") + &views + &dimension([50.0, 110.0], 60.0, "60") + marks)])
}

fn two_holes(diameter: f64) -> String {
    circle(THICK, [65.0, 120.0], diameter) + &circle(THICK, [95.0, 120.0], diameter)
}

fn cylinder(diameter: f64, depth: f64) -> f64 {
    PI * diameter * diameter / 4.0 * depth
}

#[test]
fn a_hole_with_no_depth_goes_through_until_it_is_given_one() {
    let sheet = block(&two_holes(8.0));
    let conversion = convert(&sheet);
    assert_close(
        conversion.best().volume(),
        BLOCK - 2.0 * cylinder(8.0, 20.0),
    );
    assert!(assumed(&conversion).contains(&"depth-1=through".into()));

    let answered = orthosolid::convert(&sheet, &answering("depth-1", "5")).unwrap();
    assert_close(answered.best().volume(), BLOCK - 2.0 * cylinder(8.0, 5.0));
}

#[test]
fn a_callout_gives_the_depth_of_all_holes_that_are_drawn_alike() {
    let conversion = convert(&block(
        &(two_holes(8.0) + &callout([95.0, 120.0], 8.0, "2X Ø8 12 DEEP")),
    ));
    let point = cylinder(8.0, 4.0 / 59_f64.to_radians().tan()) / 3.0;
    assert_close(
        conversion.best().volume(),
        BLOCK - 2.0 * (cylinder(8.0, 12.0) + point),
    );
    assert!(!assumed(&conversion).concat().contains("depth"));
}

#[test]
fn a_hole_table_gives_the_depths_of_its_tagged_holes() {
    let mut marks = two_holes(8.0) + &text([56.0, 126.0], "A1") + &text([86.0, 126.0], "A2");
    marks += &rectangle(THIN, [180.0, 150.0], [280.0, 170.0]);
    marks += &path(THIN, &[[180.0, 160.0], [280.0, 160.0]]);
    for (y, row) in [
        (163.0, ["A1", "15", "20", "Ø8 6 DEEP"]),
        (153.0, ["A2", "45", "20", "Ø8 6 DEEP"]),
    ] {
        for (x, cell) in [180.0, 200.0, 220.0, 240.0].into_iter().zip(row) {
            marks += &(text([x + 3.0, y], cell) + &path(THIN, &[[x, y - 3.0], [x, y + 7.0]]));
        }
    }
    let point = cylinder(8.0, 4.0 / 59_f64.to_radians().tan()) / 3.0;
    assert_close(
        convert(&block(&marks)).best().volume(),
        BLOCK - 2.0 * (cylinder(8.0, 6.0) + point),
    );
}

#[test]
fn a_chamfer_runs_right_round_the_outline() {
    let side = path(
        THICK,
        &[
            [50.0, 60.0],
            [110.0, 60.0],
            [110.0, 69.0],
            [109.0, 70.0],
            [51.0, 70.0],
            [50.0, 69.0],
            [50.0, 60.0],
        ],
    );
    let mut views = side + &path(THICK, &[[50.0, 69.0], [110.0, 69.0]]);
    views += &(rectangle(THICK, [50.0, 100.0], [110.0, 140.0])
        + &rectangle(THICK, [51.0, 101.0], [109.0, 139.0]));
    for [x, y, right, up] in [
        [50.0, 100.0, 1.0, 1.0],
        [110.0, 100.0, -1.0, 1.0],
        [50.0, 140.0, 1.0, -1.0],
        [110.0, 140.0, -1.0, -1.0],
    ] {
        views += &path(THICK, &[[x, y], [x + right, y + up]]);
    }
    views += &circle(THICK, [70.0, 120.0], 8.0);

    let conversion = convert(&pages(&[&(frame("SCALE 1:1")
        + &views
        + &dimension([50.0, 110.0], 60.0, "60"))]));
    assert_close(
        conversion.best().volume(),
        24_000.0 - (100.0 - 4.0 / 3.0) - cylinder(8.0, 10.0),
    );
}

#[test]
fn a_neck_that_the_end_view_hides_is_round() {
    let mut views = circle(THICK, [150.0, 100.0], 20.0) + &circle(THICK, [150.0, 100.0], 6.0);
    for (x, radius) in [(50.0, 10.0), (70.0, 7.0), (90.0, 10.0)] {
        views += &rectangle(THICK, [x, 100.0 - radius], [x + 20.0, 100.0 + radius]);
    }
    let conversion = convert(&pages(&[&(frame("SCALE 1:1")
        + &views
        + &dimension([50.0, 110.0], 90.0, "60"))]));
    assert_close(
        conversion.best().volume(),
        cylinder(20.0, 40.0) + cylinder(14.0, 20.0) - cylinder(6.0, 60.0),
    );
}

#[test]
fn a_shortened_view_is_stretched_by_its_dimension() {
    let half = |end: f64, cut: f64| {
        path(
            THICK,
            &[[cut, 100.0], [end, 100.0], [end, 130.0], [cut, 130.0]],
        ) + &path(
            THIN,
            &[
                [cut, 97.0],
                [cut, 112.0],
                [cut + 2.0, 114.0],
                [cut - 2.0, 116.0],
                [cut, 118.0],
                [cut, 133.0],
            ],
        )
    };
    let views = half(50.0, 95.0)
        + &half(150.0, 105.0)
        + &circle(THICK, [135.0, 115.0], 8.0)
        + &rectangle(THICK, [180.0, 100.0], [200.0, 130.0]);
    let dimensions =
        dimension([50.0, 150.0], 100.0, "500") + &dimension([180.0, 200.0], 100.0, "20");

    let conversion = convert(&pages(&[&(frame("SCALE 1:1") + &views + &dimensions)]));
    assert_close(
        conversion.best().volume(),
        500.0 * 30.0 * 20.0 - cylinder(8.0, 20.0),
    );
    // Places are those of the sheet as it is drawn.
    let hole = conversion
        .assumptions()
        .iter()
        .find(|assumption| assumption.id == "depth-1")
        .unwrap();
    assert_eq!(hole.at.unwrap().map(f64::round), [135.0, 115.0]);
}

/// The heads are outlined, and each is a step of the grid askew, as rounding leaves them.
#[test]
fn a_long_dimension_is_read_although_its_heads_are_askew() {
    let mut sheet = frame("PLATE")
        + &rectangle(THICK, [50.0, 60.0], [250.0, 80.0])
        + &rectangle(THICK, [50.0, 100.0], [250.0, 140.0])
        + &path(THIN, &[[50.0, 50.0], [250.0, 50.0]])
        + &text([146.0, 51.0], "400");
    for (tip, back) in [(50.0, 52.5), (250.0, 247.5)] {
        sheet += &path(THIN, &[[tip, 59.0], [tip, 48.0]]);
        sheet += &path(
            THIN,
            &[[tip, 50.0], [back, 50.54], [back, 49.54], [tip, 50.0]],
        );
    }
    assert_close(
        convert(&pages(&[&sheet])).best().volume(),
        400.0 * 80.0 * 40.0,
    );
}
