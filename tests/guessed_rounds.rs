//! Round faces about the axis that neither of two views looks along.

mod common;

use common::sheet::{CENTRE, HIDDEN, circle, file, line, rectangle};
use common::{assert_close, convert};
use std::f64::consts::PI;

#[test]
fn three_steps_about_one_axis_are_a_shaft_without_a_centre_line() {
    let mut entities = String::new();
    for axis in [0.0, 50.0] {
        for [from, to, radius] in [[0.0, 20.0, 8.0], [20.0, 45.0, 14.0], [45.0, 60.0, 6.0]] {
            entities += &rectangle("", [from, axis - radius], [to, axis + radius]);
        }
    }
    let volume = PI * (20.0 * 64.0 + 25.0 * 196.0 + 15.0 * 36.0);
    assert_close(convert(&file(&entities)).best().volume(), volume);
}

/// A plate of 60 by 40 by 10 is seen from the front and the side. The slot is 8 wide.
#[test]
fn two_centre_lines_between_two_hidden_lines_are_a_slot() {
    let upright = |pen: &str, x: f64| line(pen, [x, 0.0], [x, 10.0]);
    let mut entities =
        rectangle("", [0.0, 0.0], [60.0, 10.0]) + &rectangle("", [80.0, 0.0], [120.0, 10.0]);
    for x in [13.0, 39.0, 91.0, 99.0] {
        entities += &upright(HIDDEN, x);
    }
    for x in [17.0, 35.0, 95.0] {
        entities += &line(CENTRE, [x, -3.0], [x, 13.0]);
    }
    let slot = 18.0 * 8.0 + PI * 16.0;
    assert_close(
        convert(&file(&entities)).best().volume(),
        (2400.0 - slot) * 10.0,
    );
}

/// Three holes in a row could be shared out between the two cheeks of a channel.
#[test]
fn holes_go_through_both_cheeks_where_the_views_are_symmetrical() {
    let mut entities =
        rectangle("", [0.0, 0.0], [60.0, 40.0]) + &line(HIDDEN, [0.0, 5.0], [60.0, 5.0]);
    for x in [11.0, 27.0, 48.0] {
        entities += &circle("", [x, 28.0], 3.0);
    }
    let outline = [
        [80.0, 0.0],
        [110.0, 0.0],
        [110.0, 40.0],
        [105.0, 40.0],
        [105.0, 5.0],
        [85.0, 5.0],
        [85.0, 40.0],
        [80.0, 40.0],
    ];
    entities += &common::sheet::polygon("", &outline);
    for from in [80.0, 105.0] {
        for z in [25.0, 31.0] {
            entities += &line(HIDDEN, [from, z], [from + 5.0, z]);
        }
        entities += &line(CENTRE, [from - 2.0, 28.0], [from + 7.0, 28.0]);
    }
    for x in [11.0, 27.0, 48.0] {
        entities += &line(CENTRE, [x - 5.0, 28.0], [x + 5.0, 28.0]);
    }
    let channel = 60.0 * (30.0 * 40.0 - 20.0 * 35.0);
    assert_close(
        convert(&file(&entities)).best().volume(),
        channel - 6.0 * PI * 9.0 * 5.0,
    );
}
