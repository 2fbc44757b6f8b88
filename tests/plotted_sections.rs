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

/// A 60 x 40 x 20 block with two bores of Ø12 along it, each with a set screw's hole of Ø4 from
/// above. The section passes `beside` the axis of the first such hole.
fn with_set_screws(beside: f64) -> String {
    let mut plan = rectangle(THICK, [50.0, 100.0], [110.0, 140.0]) + &plane(110.0);
    let mut end = rectangle(THICK, [130.0, 60.0], [170.0, 80.0]);
    for y in [110.0, 130.0] {
        plan += &circle(THICK, [70.0, y + beside], 4.0);
        end += &circle(THICK, [y + 30.0, 68.0], 12.0);
    }

    // The mouth of the hole is the curve in which the two cylinders meet.
    let half = (4.0 - beside * beside).sqrt();
    let start = (-beside / 2.0).asin();
    let on_mouth = |step: u32| {
        let (sin, cos) = (start + (PI - 2.0 * start) * f64::from(step) / 24.0).sin_cos();
        [
            70.0 + 2.0 * cos,
            68.0 + (36.0 - (beside + 2.0 * sin).powi(2)).sqrt(),
        ]
    };
    let mut section = rectangle(THICK, [50.0, 60.0], [110.0, 80.0])
        + &path(THICK, &[[50.0, 62.0], [110.0, 62.0]])
        + &path(THICK, &(0..=24).map(on_mouth).collect::<Vec<_>>())
        + &hatching([50.0, 60.0], [110.0, 62.0])
        + &hatching([50.0, 74.0], [70.0 - half, 80.0])
        + &hatching([70.0 + half, 74.0], [110.0, 80.0]);
    for (outer, flank) in [(50.0, 70.0 - half), (110.0, 70.0 + half)] {
        section += &path(THICK, &[[outer, 74.0], [flank, 74.0], [flank, 80.0]]);
    }
    frame("SCALE 1:1")
        + &plan
        + &end
        + &section
        + &text([76.0, 83.0], "A-A")
        + &dimension([50.0, 110.0], 60.0, "60")
}

#[test]
fn a_cross_hole_is_drilled_into_the_bore_that_it_meets() {
    for beside in [0.0, 0.5] {
        let strip = |step: i32| {
            let across = (f64::from(step) + 0.5) * 1e-4;
            let depth = 12.0 - (36.0 - (across + beside).powi(2)).sqrt();
            2e-4 * (4.0 - across * across).sqrt() * depth
        };
        let hole: f64 = (-20_000..20_000).map(strip).sum();

        let conversion = convert(&pages(&[&with_set_screws(beside)]));
        assert_close(
            conversion.best().volume(),
            48_000.0 - 2.0 * (PI * 36.0 * 60.0 + hole),
        );
    }
}

#[test]
fn an_arrow_may_lie_along_an_edge_of_the_view() {
    let end = |x: f64, letter: f64| arrow([x, 101.0], [x, 110.0]) + &text([letter, 104.0], "A");
    let along_edges = path("0.18 w [6 1 1 1] 0 d\n", &[[47.0, 110.0], [113.0, 110.0]])
        + &end(49.9, 44.0)
        + &end(110.1, 112.0);
    let sheet = plate(60.0).replace(&plane(110.0), &along_edges);
    assert_close(convert(&pages(&[&sheet])).best().volume(), VOLUME);
}

/// The section of a stepped plate stands below its plan, and the view from behind beside it.
#[test]
fn a_section_may_stand_next_to_its_mirror_image() {
    let profile = |level: f64, low_end: f64, step: f64, high_end: f64| {
        let ring = [
            [low_end, level],
            [high_end, level],
            [high_end, level + 12.0],
            [step, level + 12.0],
            [step, level + 4.0],
            [low_end, level + 4.0],
            [low_end, level],
        ];
        path(THICK, &ring)
    };
    let sheet = frame("SCALE 1:1")
        + &rectangle(THICK, [50.0, 100.0], [110.0, 140.0])
        + &path(THICK, &[[90.0, 100.0], [90.0, 140.0]])
        + &plane(110.0)
        + &profile(68.0, 50.0, 90.0, 110.0)
        + &hatching([50.0, 68.0], [90.0, 72.0])
        + &hatching([90.0, 68.0], [110.0, 80.0])
        + &text([76.0, 83.0], "A-A")
        + &dimension([50.0, 110.0], 68.0, "60")
        + &profile(68.0, 200.0, 160.0, 140.0);

    let conversion = convert(&pages(&[&sheet]));
    assert_close(conversion.best().volume(), 40.0 * (160.0 + 240.0));
    assert!(conversion.best().views().contains(&"back"));
}
