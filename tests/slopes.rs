//! Two views draw a slope as they draw a square step. Both are listed, the plainer first.

mod common;

use common::sheet::{self, CENTRE, HIDDEN, line, path, rectangle};
use common::{all_solutions, assert_close};
use orthosolid::{Conversion, Projection};
use std::f64::consts::PI;

const BLOCK: f64 = 60.0 * 30.0 * 40.0;

/// A block in first angle, with the front view above the plan and further `lines` in them.
fn block_with(lines: &str) -> Conversion {
    let front = rectangle("", [0.0, 60.0], [60.0, 100.0]);
    let plan = rectangle("", [0.0, 0.0], [60.0, 30.0]);
    let mut options = common::options();
    options.projection = Some(Projection::First);
    orthosolid::convert(sheet::file(&(front + &plan + lines)).as_bytes(), &options).unwrap()
}

/// The lines of a cut all along the block's upper front edge.
fn cut(down: f64, back: f64) -> String {
    line("", [0.0, 100.0 - down], [60.0, 100.0 - down]) + &line("", [0.0, back], [60.0, back])
}

fn volumes(conversion: &mut Conversion) -> Vec<f64> {
    let parts = all_solutions(conversion);
    parts.iter().map(|part| part.volume().round()).collect()
}

#[test]
fn a_notch_is_square_and_the_slope_across_it_is_listed() {
    let in_front = path("", &[[0.0, 88.0], [25.0, 88.0], [25.0, 100.0]]);
    let in_plan = path("", &[[0.0, 7.0], [25.0, 7.0], [25.0, 0.0]]);
    let found = volumes(&mut block_with(&(in_front + &in_plan)));
    assert_eq!(found[0], BLOCK - 25.0 * 84.0);
    assert!(found.contains(&(BLOCK - 25.0 * 42.0)), "{found:?}");
}

#[test]
fn an_unequal_step_along_the_whole_part_has_no_rival() {
    let found = volumes(&mut block_with(&cut(12.0, 7.0)));
    assert_eq!(found, [BLOCK - 60.0 * 84.0]);
}

#[test]
fn equal_legs_are_a_chamfer_and_the_step_is_listed() {
    let found = volumes(&mut block_with(&cut(9.0, 9.0)));
    assert_eq!(found[0], BLOCK - 60.0 * 81.0 / 2.0);
    assert!(found.contains(&(BLOCK - 60.0 * 81.0)), "{found:?}");
}

#[test]
fn equal_legs_that_take_most_of_the_part_leave_an_angle_iron() {
    let conversion = block_with(&cut(26.0, 26.0));
    assert_close(conversion.best().volume(), BLOCK - 60.0 * 26.0 * 26.0);
}

#[test]
fn equal_legs_that_stop_short_are_a_square_notch() {
    let in_front = path("", &[[0.0, 91.0], [25.0, 91.0], [25.0, 100.0]]);
    let in_plan = path("", &[[0.0, 9.0], [25.0, 9.0], [25.0, 0.0]]);
    let conversion = block_with(&(in_front + &in_plan));
    assert_close(conversion.best().volume(), BLOCK - 25.0 * 81.0);
}

#[test]
fn a_line_that_halves_the_part_is_the_ridge_of_a_gable() {
    let conversion = block_with(&cut(10.0, 15.0));
    assert_close(conversion.best().volume(), BLOCK - 60.0 * 30.0 * 10.0 / 2.0);
    assert_eq!(conversion.best().face_count(), 7);
}

/// A plate of 60 by 40 by 8 has chamfers of 7 on its corners, and holes of three sizes in a row.
#[test]
fn the_corners_of_a_plate_are_chamfered_among_the_lines_of_its_holes() {
    let upright = |pen: &str, x: f64| line(pen, [x, 0.0], [x, 8.0]);
    let mut entities =
        rectangle("", [0.0, 0.0], [60.0, 8.0]) + &rectangle("", [80.0, 0.0], [120.0, 8.0]);
    for x in [7.0, 53.0, 87.0, 113.0] {
        entities += &upright("", x);
    }
    for [x, radius] in [[15.0, 2.1], [29.0, 4.4], [44.0, 3.2]] {
        for axis in [x, 100.0] {
            entities += &(upright(HIDDEN, axis - radius) + &upright(HIDDEN, axis + radius));
            entities += &line(CENTRE, [axis, -3.0], [axis, 11.0]);
        }
    }

    let holes = PI * (2.1 * 2.1 + 4.4 * 4.4 + 3.2 * 3.2);
    let conversion = common::convert(&sheet::file(&entities));
    assert_close(
        conversion.best().volume(),
        (2400.0 - 2.0 * 49.0 - holes) * 8.0,
    );
}
