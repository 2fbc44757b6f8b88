//! Sections as CAD programs plot them: hatched with strokes, marked across the view, and without hidden lines.

mod common;

use common::plot::*;
use common::{assert_close, assumed, convert};
use std::f64::consts::PI;

/// Thin lines at 45 degrees that fill a box. All boxes share one pattern.
fn hatching(low: Point, high: Point) -> String {
    let line = |step: i32| {
        let offset = f64::from(step) * 2.0 + 0.3;
        let (from, to) = (low[0].max(low[1] + offset), high[0].min(high[1] + offset));
        (to - from > 0.2).then(|| path(THIN, &[[from, from - offset], [to, to - offset]]))
    };
    (-100..100).filter_map(line).collect()
}

/// A level plane at `y`, whose strokes run into the view from x = 50 to 110, and whose arrows point up.
fn plane(y: f64) -> String {
    let end = |outer: f64, inner: f64| {
        path(THICK, &[[inner, y], [outer, y]])
            + &arrow([outer, y], [outer, y + 9.0])
            + &text([outer - 1.5, y - 6.0], "A")
    };
    end(44.0, 53.0) + &end(116.0, 107.0)
}

/// A 60 x 40 x 12 plate with two counterbored holes, of which the section at `level` cuts one.
fn plate(level: f64) -> String {
    let mut plan = rectangle(THICK, [50.0, 100.0], [110.0, 140.0]) + &plane(110.0);
    for centre in [[70.0, 110.0], [95.0, 130.0]] {
        plan += &(circle(THICK, centre, 6.0) + &circle(THICK, centre, 12.0));
    }

    let [floor, top] = [level + 8.0, level + 12.0];
    let mut section = rectangle(THICK, [50.0, level], [110.0, top])
        + &rectangle(THICK, [67.0, level], [73.0, floor])
        + &rectangle(THICK, [64.0, floor], [76.0, top]);
    section += &(hatching([50.0, level], [64.0, top]) + &hatching([76.0, level], [110.0, top]));
    section += &(hatching([64.0, level], [67.0, floor]) + &hatching([73.0, level], [76.0, floor]));
    frame("SCALE 1:1")
        + &plan
        + &section
        + &text([76.0, top + 3.0], "A-A")
        + &dimension([50.0, 110.0], level, "60")
}

const VOLUME: f64 = 60.0 * 40.0 * 12.0 - 2.0 * PI * (9.0 * 8.0 + 36.0 * 4.0);

#[test]
fn a_hole_that_is_cut_open_gives_its_depths_to_those_drawn_like_it() {
    let conversion = convert(&pages(&[&plate(60.0)]));
    assert_close(conversion.best().volume(), VOLUME);
    assert!(!assumed(&conversion).concat().contains("depth"));
}

#[test]
fn a_section_may_stand_on_the_other_side_than_the_projection_calls_for() {
    let side = rectangle(THICK, [140.0, 100.0], [152.0, 140.0]);
    let tunnel = rectangle(THICK, [143.0, 118.0], [146.0, 122.0]);
    for angle in ["FIRST ANGLE", "THIRD ANGLE"] {
        let conversion = convert(&pages(&[&(plate(60.0)
            + &side
            + &tunnel
            + &text([200.0, 40.0], angle))]));
        assert_close(conversion.best().volume(), VOLUME - 12.0 * 60.0);
    }
}

#[test]
fn a_section_may_stand_next_to_the_view_that_looks_the_same_way() {
    let front = rectangle(THICK, [50.0, 33.0], [110.0, 45.0]);
    let conversion = convert(&pages(&[&(plate(68.0) + &front)]));
    assert_close(conversion.best().volume(), VOLUME);
}

#[test]
fn a_bush_is_turned_from_its_section_and_drilled_as_its_callout_says() {
    let mut section = rectangle(THICK, [50.0, 60.0], [110.0, 100.0])
        + &rectangle(THICK, [50.0, 70.0], [110.0, 90.0]);
    section += &(hatching([50.0, 60.0], [110.0, 70.0]) + &hatching([50.0, 90.0], [110.0, 100.0]));
    let mut end = circle(THICK, [160.0, 80.0], 40.0) + &circle(THICK, [160.0, 80.0], 20.0);
    end += &(circle(THICK, [175.0, 80.0], 4.0)
        + &circle(THICK, [145.0, 80.0], 4.0)
        + &callout([175.0, 80.0], 4.0, "4X Ø4 10 DEEP"));

    let conversion = convert(&pages(&[&(frame("SCALE 1:1")
        + &section
        + &end
        + &dimension([50.0, 110.0], 60.0, "60"))]));
    let hole = PI * 4.0 * (10.0 + 2.0 / 59_f64.to_radians().tan() / 3.0);
    assert_close(conversion.best().volume(), PI * 300.0 * 60.0 - 4.0 * hole);
}
