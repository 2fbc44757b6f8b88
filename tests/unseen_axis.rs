//! Faces along the axis that neither of two views looks along, and holes in two views.

mod common;

use common::sheet::{
    self, CENTRE, HIDDEN, circle, line, path, polygon, quarter_ellipse, rectangle,
};
use common::{all_solutions, assert_close};
use orthosolid::{Conversion, Error, Projection};
use std::f64::consts::PI;

const BLOCK: f64 = 60.0 * 30.0 * 40.0;

/// The front view stands above the plan.
fn in_first_angle(entities: &str) -> Result<Conversion, Error> {
    let mut options = common::options();
    options.projection = Some(Projection::First);
    orthosolid::convert(sheet::file(entities).as_bytes(), &options)
}

fn volume(entities: &str) -> f64 {
    in_first_angle(entities).unwrap().best().volume()
}

fn block() -> String {
    rectangle("", [0.0, 60.0], [60.0, 100.0]) + &rectangle("", [0.0, 0.0], [60.0, 30.0])
}

/// Lines along the unseen axis, at these places up the sheet.
fn rails(pen: &str, [from, to]: [f64; 2], places: &[f64]) -> String {
    let rail = |&at: &f64| line(pen, [from, at], [to, at]);
    places.iter().map(rail).collect()
}

#[test]
fn two_slanted_edges_that_would_meet_bound_one_oblique_face() {
    let cut = line("", [0.0, 96.0], [60.0, 84.0]) + &line("", [0.0, 2.0], [60.0, 8.0]);
    assert_close(volume(&(block() + &cut)), BLOCK - (512.0 - 8.0) / 0.3);
}

/// The bar's end is cut aslant, and its upper front edge is rounded to a radius of 12.
#[test]
fn a_round_that_no_view_shows_is_known_by_the_ellipse_at_its_end() {
    let outline = [
        [54.0, 100.0],
        [0.0, 100.0],
        [0.0, 60.0],
        [60.0, 60.0],
        [60.0, 88.0],
    ];
    let front = path("", &outline)
        + &quarter_ellipse([54.0, 88.0], 6.0, 12.0)
        + &line(HIDDEN, [45.0, 60.0], [45.0, 100.0]);
    let plan = polygon("", &[[0.0, 0.0], [60.0, 0.0], [45.0, 30.0], [0.0, 30.0]]);

    let area = 1200.0 - 144.0 + 36.0 * PI;
    let moment = 1200.0 * 15.0 - 144.0 * 6.0 + 36.0 * PI * (12.0 - 16.0 / PI);
    assert_close(volume(&(front + &plan)), 60.0 * area - moment / 2.0);
}

#[test]
fn a_disc_between_two_lugs_is_known_by_the_edges_on_its_circle() {
    let front = rectangle("", [0.0, 70.0], [10.0, 100.0]) + &rails("", [0.0, 10.0], &[76.0, 94.0]);
    let plan = rectangle("", [0.0, 0.0], [10.0, 50.0]) + &rails("", [0.0, 10.0], &[13.0, 37.0]);

    let segment = 225.0 * 0.8_f64.acos() - 12.0 * 9.0;
    let area = 225.0 * PI + 2.0 * (18.0 * 13.0 - segment);
    assert_close(volume(&(front + &plan)), 10.0 * area);
}

#[test]
fn a_boss_with_four_uneven_lines_in_each_view_has_four_sides() {
    let span = [60.0, 70.0];
    let front = rails("", span, &[68.0, 72.0, 93.0])
        + &rails(HIDDEN, span, &[90.0])
        + &line("", [70.0, 68.0], [70.0, 93.0]);
    let plan = rails("", span, &[5.0, 8.0, 26.0])
        + &rails(HIDDEN, span, &[22.0])
        + &line("", [70.0, 5.0], [70.0, 26.0]);
    assert_close(volume(&(block() + &front + &plan)), BLOCK + 10.0 * 388.5);
}

#[test]
fn three_even_lines_and_two_are_an_isosceles_hole() {
    let hole = rails(HIDDEN, [0.0, 60.0], &[7.0, 26.0, 71.0, 77.0, 83.0]);
    assert_close(volume(&(block() + &hole)), BLOCK - 60.0 * 12.0 * 19.0 / 2.0);
}

#[test]
fn a_scoop_is_listed_after_the_square_notch() {
    let in_front = path("", &[[0.0, 91.0], [25.0, 91.0], [25.0, 100.0]]);
    let in_plan = path("", &[[0.0, 9.0], [25.0, 9.0], [25.0, 0.0]]);
    let mut conversion = in_first_angle(&(block() + &in_front + &in_plan)).unwrap();

    let scooped = BLOCK - 25.0 * 81.0 * PI / 4.0;
    let mut parts = all_solutions(&mut conversion).into_iter();
    let place = parts.position(|part| (part.volume() - scooped).abs() < 0.1);
    assert!(matches!(place, Some(1..)), "{place:?}");
}

/// The plate's upper front edge has a chamfer, and a bar stands on its face just behind that.
#[test]
fn a_chamfer_is_found_although_one_of_its_lines_runs_on() {
    let front = rectangle("", [0.0, 60.0], [10.0, 100.0])
        + &rails("", [0.0, 10.0], &[93.0])
        + &rectangle("", [10.0, 70.0], [30.0, 81.0]);
    let plan = rectangle("", [0.0, 0.0], [10.0, 30.0])
        + &rails("", [0.0, 10.0], &[7.0])
        + &rectangle("", [10.0, 7.0], [30.0, 20.0]);
    let plate = 10.0 * (1200.0 - 49.0 / 2.0);
    assert_close(volume(&(front + &plan)), plate + 20.0 * 11.0 * 13.0);
}

#[test]
fn six_holes_on_a_circle_are_found_from_two_sides() {
    let side = |middle: f64, holes: &[f64]| {
        let mut entities = rectangle("", [0.0, middle - 40.0], [10.0, middle + 40.0])
            + &rails(CENTRE, [-3.0, 13.0], &[middle]);
        for at in holes.iter().map(|offset| middle + offset) {
            entities += &rails(HIDDEN, [0.0, 10.0], &[at - 2.0, at + 2.0]);
            entities += &rails(CENTRE, [-3.0, 13.0], &[at]);
        }
        entities
    };
    let far = 15.0 * 3.0_f64.sqrt();
    let views = side(140.0, &[-far, 0.0, far]) + &side(40.0, &[-30.0, -15.0, 15.0, 30.0]);
    assert_close(volume(&views), 10.0 * PI * (1600.0 - 6.0 * 4.0));
}

/// The plan would be the same if one hole of each pair stopped at the foot of its countersink.
#[test]
fn holes_that_hide_each_other_are_equally_deep() {
    let mut entities = block();
    for x in [11.0, 44.0] {
        for y in [6.0, 21.0] {
            entities += &(circle("", [x, y], 4.0) + &circle("", [x, y], 3.0));
        }
        let profile = [
            [-4.0, 100.0],
            [-3.0, 99.0],
            [-3.0, 88.0],
            [3.0, 88.0],
            [3.0, 99.0],
            [4.0, 100.0],
        ];
        entities += &path(HIDDEN, &profile.map(|[offset, z]| [x + offset, z]));
        entities += &line(HIDDEN, [x - 3.0, 99.0], [x + 3.0, 99.0]);
        entities += &line(CENTRE, [x, 85.0], [x, 103.0]);
    }
    let hole = PI * (37.0 / 3.0 + 9.0 * 11.0);
    assert_close(volume(&entities), BLOCK - 4.0 * hole);
}

/// The block has three holes, of which the first `mistyped` are drawn as if they could be seen.
fn with_mistyped_holes(mistyped: usize) -> Result<Conversion, Error> {
    let mut entities = block();
    for (i, x) in [10.0, 27.0, 46.0].into_iter().enumerate() {
        let pen = if i < mistyped { "" } else { HIDDEN };
        entities += &circle("", [x, 12.0], 4.0);
        for side in [x - 4.0, x + 4.0] {
            entities += &line(pen, [side, 60.0], [side, 100.0]);
        }
    }
    in_first_angle(&entities)
}

#[test]
fn two_views_are_forgiven_two_lines_of_the_wrong_type_and_not_four() {
    let repaired = with_mistyped_holes(1).unwrap();
    assert_close(repaired.best().volume(), BLOCK - 3.0 * 16.0 * PI * 40.0);
    assert!(matches!(with_mistyped_holes(2), Err(Error::NoSolid(_))));
}

/// An upright of 10 stands at the end of a base of 60 by 30 by 8. Its hole is 15 below its top.
#[test]
fn a_lug_is_round_about_its_hole_although_its_sides_run_on_along_the_base() {
    let outline = [
        [0.0, 60.0],
        [60.0, 60.0],
        [60.0, 68.0],
        [10.0, 68.0],
        [10.0, 100.0],
        [0.0, 100.0],
    ];
    let views = polygon("", &outline)
        + &rectangle("", [0.0, 0.0], [60.0, 30.0])
        + &line("", [10.0, 0.0], [10.0, 30.0])
        + &rails(HIDDEN, [0.0, 10.0], &[9.0, 21.0, 79.0, 91.0])
        + &rails(CENTRE, [-3.0, 13.0], &[15.0, 85.0]);
    let upright = 30.0 * 17.0 + PI * (225.0 / 2.0 - 36.0);
    assert_close(volume(&views), 60.0 * 30.0 * 8.0 + 10.0 * upright);
}

#[test]
fn a_cut_at_just_thirty_degrees_is_a_slope() {
    let back = 5.0 * 3.0_f64.sqrt();
    let cut = rails("", [0.0, 60.0], &[95.0, back]);
    assert_close(volume(&(block() + &cut)), BLOCK - 60.0 * 5.0 * back / 2.0);
}

/// A bar of triangular section has its end cut aslant.
#[test]
fn an_edge_that_both_views_show_slanted_lies_on_a_slope() {
    let front =
        rectangle("", [0.0, 60.0], [60.0, 100.0]) + &line(HIDDEN, [45.0, 60.0], [60.0, 100.0]);
    let plan = polygon("", &[[0.0, 0.0], [60.0, 0.0], [45.0, 30.0], [0.0, 30.0]]);
    assert_close(volume(&(front + &plan)), 600.0 * 55.0);
}

/// The larger holes are half the plate's width from its ends.
#[test]
fn a_plate_is_not_rounded_about_a_hole_that_has_another_beyond_it() {
    let hole = |at: f64, radius: f64| {
        rails(HIDDEN, [0.0, 8.0], &[at - radius, at + radius]) + &rails(CENTRE, [-3.0, 11.0], &[at])
    };
    let front = rectangle("", [0.0, 130.0], [8.0, 170.0]) + &hole(150.0, 3.0) + &hole(150.0, 2.0);
    let mut plan = rectangle("", [0.0, 0.0], [8.0, 100.0]);
    for [at, radius] in [[7.0, 2.0], [20.0, 3.0], [80.0, 3.0], [93.0, 2.0]] {
        plan += &hole(at, radius);
    }
    assert_close(volume(&(front + &plan)), 8.0 * (4000.0 - 26.0 * PI));
}
