//! Drawings whose lines are a little off their edges, or whose surfaces all but touch.

mod common;

use common::sheet::{HIDDEN, arc, circle, file, line, path, polygon, quarter_ellipse, rectangle};
use common::{all_solutions, assert_close, assumed, convert, convert_fixture};
use std::f64::consts::PI;

/// Where a view draws the point that is so far up a leaning plate, along it and through it.
type SideView<'a> = &'a dyn Fn(f64, f64, f64) -> [f64; 2];

/// The arc through three points, from the first counter-clockwise to the last.
fn arc_through(pen: &str, [a, b, c]: [[f64; 2]; 3]) -> String {
    let from_a = |point: [f64; 2]| [point[0] - a[0], point[1] - a[1]];
    let [u, v] = [from_a(b), from_a(c)];
    let [uu, vv] = [u, v].map(|way| way[0] * way[0] + way[1] * way[1]);
    let twice_area = 2.0 * (u[0] * v[1] - u[1] * v[0]);
    let x = (v[1] * uu - u[1] * vv) / twice_area;
    let y = (u[0] * vv - v[0] * uu) / twice_area;

    let centre = [a[0] + x, a[1] + y];
    let angle = |point: [f64; 2]| (point[1] - centre[1]).atan2(point[0] - centre[0]);
    let angles = [a, c].map(|point| angle(point).to_degrees());
    if twice_area > 0.0 {
        arc(pen, centre, x.hypot(y), angles)
    } else {
        arc(pen, centre, x.hypot(y), [angles[1], angles[0]])
    }
}

/// A plate of 80 by 60 by 10 leans by 45°, and its upper far corner is rounded to a radius of 3.
/// Each rim of the round is a quarter of an ellipse in two views, and is drawn as an arc.
#[test]
fn arcs_that_stand_in_for_the_rims_of_a_slanted_round() {
    let lean = 0.5_f64.sqrt();
    let x = |up: f64, through: f64| (up + 10.0 - through) * lean;
    let z = |up: f64, through: f64| (up + through) * lean;
    let front = |up: f64, through: f64| [x(up, through), z(up, through)];
    let top = |up: f64, y: f64, through: f64| [x(up, through), 100.0 + y];
    let right = |up: f64, y: f64, through: f64| [100.0 + y, z(up, through)];

    let outline = [(0.0, 0.0), (80.0, 0.0), (80.0, 10.0), (0.0, 10.0)];
    let mut entities = polygon("", &outline.map(|(up, through)| front(up, through)));
    let side_views: [(SideView, f64); 2] = [(&top, 10.0), (&right, 0.0)];
    for (view, near) in side_views {
        for through in [0.0, 10.0] {
            let at = |up: f64, y: f64| view(up, y, through);
            let pen = if through == near { "" } else { HIDDEN };
            let crest = at(77.0 + 3.0 * lean, 57.0 + 3.0 * lean);
            entities += &arc_through("", [at(80.0, 57.0), crest, at(77.0, 60.0)]);
            entities += &path("", &[at(0.0, 0.0), at(80.0, 0.0), at(80.0, 57.0)]);
            entities += &line("", at(77.0, 60.0), at(0.0, 60.0));
            entities += &line(pen, at(0.0, 0.0), at(0.0, 60.0));
        }
    }

    let conversion = convert(&file(&entities));
    assert_eq!(conversion.best().face_count(), 7);
    let area = 80.0 * 60.0 - 9.0 * (1.0 - PI / 4.0);
    assert_close(conversion.best().volume(), area * 10.0);
}

/// A block of 60 by 40 by 10 with a round nose. Its top is a hair higher behind a slot, and
/// the one plane that stands for both parts of it misses the nose.
#[test]
fn flank_that_misses_its_round_by_a_hair() {
    let hair = 3e-4;
    let front = path(
        "",
        &[
            [40.0, 0.0],
            [0.0, 0.0],
            [0.0, 40.0 + hair],
            [20.0, 40.0 + hair],
        ],
    ) + &line("", [20.0, 40.0 + hair], [20.0, 35.0])
        + &path(
            "",
            &[[20.0, 35.0], [30.0, 35.0], [30.0, 40.0], [40.0, 40.0]],
        )
        + &arc("", [40.0, 20.0], 20.0, [-90.0, 90.0]);
    let top = rectangle("", [0.0, 60.0], [60.0, 70.0])
        + &line("", [20.0, 60.0], [20.0, 70.0])
        + &line("", [30.0, 60.0], [30.0, 70.0]);
    let right =
        rectangle("", [80.0, 0.0], [90.0, 40.0 + hair]) + &line(HIDDEN, [80.0, 35.0], [90.0, 35.0]);

    let conversion = convert(&file(&(front + &top + &right)));
    let expected = (40.0 * 40.0 - 50.0 + 200.0 * PI) * 10.0;
    assert_eq!(conversion.best().face_count(), 10);
    assert!((conversion.best().volume() - expected).abs() < 400.0 * hair);
}

/// Two opposite holes could stop at the feet of their countersinks, and the views would be the same.
#[test]
fn holes_at_the_corners_of_a_rectangle_are_alike() {
    let side_view = |place: &dyn Fn(f64, f64) -> [f64; 2], width: f64| {
        let mut entities = rectangle("", place(0.0, 0.0), place(width, 20.0));
        for middle in [10.0, width - 10.0] {
            let countersink = [(-5.0, 0.0), (-3.0, 2.0), (3.0, 2.0), (5.0, 0.0)];
            let bore = [(-3.0, 2.0), (-3.0, 15.0), (3.0, 15.0), (3.0, 2.0)];
            for corners in [countersink, bore] {
                entities += &path(HIDDEN, &corners.map(|(x, depth)| place(middle + x, depth)));
            }
        }
        entities
    };
    let mut entities = rectangle("", [0.0, 0.0], [60.0, 40.0]);
    for centre in [[10.0, 10.0], [50.0, 10.0], [10.0, 30.0], [50.0, 30.0]] {
        entities += &(circle("", centre, 5.0) + &circle("", centre, 3.0));
    }
    entities += &side_view(&|x, depth| [x, 60.0 + depth], 60.0);
    entities += &side_view(&|z, depth| [80.0 + depth, z], 40.0);

    let mut conversion = convert(&file(&entities));
    let hole = PI * (2.0 * (25.0 + 15.0 + 9.0) / 3.0 + 9.0 * 13.0);
    assert_close(conversion.best().volume(), 60.0 * 40.0 * 20.0 - 4.0 * hole);
    assert!(all_solutions(&mut conversion).len() > 1);
}

/// The fixture is such a plate too, with a hole in the corner. One wall of the hole has the axis of
/// the round, and a radius of 2. The others are 0.4 and 0.6 from that axis.
#[test]
fn a_short_rim_takes_the_axis_of_its_neighbour_and_the_guess_is_told() {
    let conversion = convert_fixture("concentric-stand-ins");
    let under_arc = |x: f64| x * (4.0 - x * x).sqrt() / 2.0 + 2.0 * (x / 2.0).asin();
    let far_end = (4.0 - 0.36_f64).sqrt();
    let hole = under_arc(far_end) - under_arc(0.4) - 0.6 * (far_end - 0.4);
    let area = 80.0 * 60.0 - 9.0 * (1.0 - PI / 4.0) - hole;
    assert_close(conversion.best().volume(), area * 10.0);
    assert_eq!(assumed(&conversion), ["stand-in=yes"]);
}

/// A block is 40 deep and 30 high. Its right side leans back by 3 in 1,000, and so does the round
/// of radius 10 on top of it.
#[test]
fn a_round_that_is_barely_tilted() {
    let wide = 10.0 * 0.003_f64.hypot(1.0);
    let [near, far] = [49.94, 50.06];
    let mut entities = path(
        "",
        &[[far, 30.0], [0.0, 30.0], [0.0, 0.0], [far + wide, 0.0]],
    );
    for x in [near, far] {
        entities += &line("", [x + wide, 0.0], [x + wide, 20.0]);
        entities += &quarter_ellipse([x, 20.0], wide, 10.0);
    }
    entities += &polygon(
        "",
        &[
            [0.0, 50.0],
            [near + wide, 50.0],
            [far + wide, 90.0],
            [0.0, 90.0],
        ],
    );
    entities += &rectangle("", [80.0, 0.0], [120.0, 30.0]);

    let conversion = convert(&file(&entities));
    assert_eq!(conversion.best().face_count(), 7);
    let area = (50.0 + wide) * 30.0 - 10.0 * wide * (1.0 - PI / 4.0);
    assert_close(conversion.best().volume(), area * 40.0);
}

/// A plate of 60 by 40 by 10 has a boss of diameter 20, which stands only a hair proud of it.
#[test]
fn a_round_ledge_that_is_a_hair_high() {
    let top = 10.005;
    let mut entities = rectangle("", [0.0, 30.0], [60.0, 70.0]) + &circle("", [30.0, 50.0], 10.0);
    for [from, to] in [[0.0, 60.0], [80.0, 120.0]] {
        let [left, right] = [-10.0, 10.0].map(|side| (from + to) / 2.0 + side);
        entities += &rectangle("", [from, 0.0], [to, 10.0]);
        entities += &path(
            "",
            &[[left, 10.0], [left, top], [right, top], [right, 10.0]],
        );
    }

    let conversion = convert(&file(&entities));
    assert_eq!(conversion.best().face_count(), 8);
    assert_close(conversion.best().volume(), 24_000.0 + PI * 100.0 * 0.005);
}
