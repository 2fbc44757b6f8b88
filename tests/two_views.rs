//! Drawings with more than one answer: their counts, their order, and what is said of them.

mod common;

use common::sheet::{self, CENTRE, HIDDEN, line, rectangle};
use common::{all_solutions, assert_close, convert, convert_fixture};
use orthosolid::Projection;
use std::f64::consts::PI;

#[test]
fn a_drawing_that_settles_everything_has_one_solution() {
    let mut conversion = convert_fixture("two-view-bracket");
    assert_close(
        conversion.best().volume(),
        28_000.0 + PI * (144.0 * 20.0 - 36.0 * 30.0 - 16.0 * 10.0),
    );
    assert_eq!(
        (
            conversion.count().at_least,
            conversion.count().exact,
            conversion.ambiguity()
        ),
        (1, true, None)
    );
}

#[test]
fn a_centre_line_makes_a_bar_round_and_without_one_it_is_square() {
    let views = rectangle("", [0.0, 0.0], [60.0, 20.0]) + &rectangle("", [0.0, 40.0], [60.0, 60.0]);
    assert_close(convert(&sheet::file(&views)).best().volume(), 60.0 * 400.0);
    let centres =
        line(CENTRE, [-3.0, 10.0], [63.0, 10.0]) + &line(CENTRE, [-3.0, 50.0], [63.0, 50.0]);
    assert_close(
        convert(&sheet::file(&(views + &centres))).best().volume(),
        60.0 * PI * 100.0,
    );
}

#[test]
fn a_slanted_line_in_each_view_is_one_oblique_face() {
    let front = rectangle("", [0.0, 0.0], [60.0, 40.0]) + &line("", [30.0, 40.0], [60.0, 20.0]);
    let top = rectangle("", [0.0, 60.0], [60.0, 90.0]) + &line("", [30.0, 60.0], [60.0, 70.0]);
    let conversion = convert(&sheet::file(&(front + &top)));
    assert_close(
        conversion.best().volume(),
        72_000.0 - 30.0 * 20.0 * 10.0 / 6.0,
    );
}

#[test]
fn a_turned_shaft_needs_no_end_view() {
    assert_close(
        convert_fixture("two-view-shaft").best().volume(),
        PI * (2.0 * (64.0 + 80.0 + 100.0) / 3.0 + 100.0 * 28.0 + 36.0 * 25.0),
    );
}

#[test]
fn the_widest_candidates_add_the_four_wedges_after_the_box() {
    let mut options = common::options();
    (options.widest, options.projection) = (true, Some(Projection::First));
    let mut conversion =
        orthosolid::convert_file(common::fixture("two-view-bar"), &options).unwrap();
    let volumes: Vec<f64> = all_solutions(&mut conversion)
        .iter()
        .map(|part| part.volume().round())
        .collect();
    assert_eq!(volumes, [36_000.0, 18_000.0, 18_000.0, 18_000.0, 18_000.0]);
    assert_eq!(conversion.ambiguity().unwrap().settled_by, Some("right"));
    assert_eq!(convert_fixture("two-view-bar").count().at_least, 1);
}

#[test]
fn projection_angles_that_give_different_parts_are_an_ambiguity() {
    let mut conversion = convert_fixture("two-view-step");
    let found: Vec<_> = all_solutions(&mut conversion)
        .iter()
        .map(|part| (part.projection(), part.volume().round()))
        .collect();
    assert_eq!(
        found,
        [(Projection::Third, 36_000.0), (Projection::First, 28_080.0)]
    );
    assert!(conversion.ambiguity().unwrap().projection);
}

#[test]
fn one_flat_outline_needs_its_thickness() {
    let outline = sheet::file(
        &(rectangle("", [0.0, 0.0], [60.0, 40.0]) + &sheet::circle("", [20.0, 25.0], 8.0)),
    );
    let mut options = common::options();
    assert!(matches!(
        orthosolid::convert(outline.as_bytes(), &options),
        Err(orthosolid::Error::OneView)
    ));
    options.thickness = Some(10.0);
    let conversion = orthosolid::convert(outline.as_bytes(), &options).unwrap();
    assert_close(conversion.best().volume(), sheet::PLATE_VOLUME);
    assert_eq!(
        conversion.best().bounds()[1].map(f64::round),
        [60.0, 10.0, 40.0]
    );
}

/// Each station has two pockets, one behind the other, and two depths that may go to either.
fn pockets(stations: u32) -> String {
    let length = f64::from(stations) * 20.0 + 10.0;
    let mut entities =
        rectangle("", [0.0, 0.0], [length, 30.0]) + &rectangle("", [0.0, 100.0], [length, 150.0]);
    for left in (0..stations).map(|station| f64::from(station) * 20.0 + 10.0) {
        entities += &(rectangle("", [left, 105.0], [left + 10.0, 118.0])
            + &rectangle("", [left, 129.0], [left + 10.0, 146.0]));
        entities += &(rectangle(HIDDEN, [left, 9.0], [left + 10.0, 30.0])
            + &line(HIDDEN, [left, 22.0], [left + 10.0, 22.0]));
    }
    sheet::file(&entities)
}

#[test]
fn independent_ambiguities_multiply() {
    let mut options = common::options();
    options.projection = Some(Projection::Third);
    let convert = |stations| orthosolid::convert(pockets(stations).as_bytes(), &options).unwrap();
    let each = all_solutions(&mut convert(1)).len() as u128;
    assert!(each > 1);
    assert_eq!(all_solutions(&mut convert(2)).len() as u128, each * each);
    let mut many = convert(6);
    assert_eq!(
        (many.count().at_least, many.count().exact),
        (each.pow(6), true)
    );
    assert_eq!(many.ambiguity().unwrap().regions.len(), 6);
}

/// A 60 x 40 x 30 block from the front and from above, with lines right along it at these
/// heights and depths.
fn block_with_lines(heights: &[f64], pen_above: &str, depths: &[f64]) -> String {
    let front: String = heights
        .iter()
        .map(|&z| line(HIDDEN, [0.0, z], [60.0, z]))
        .collect();
    let top: String = depths
        .iter()
        .map(|&y| line(pen_above, [0.0, 50.0 + y], [60.0, 50.0 + y]))
        .collect();
    sheet::file(
        &(rectangle("", [0.0, 0.0], [60.0, 30.0])
            + &rectangle("", [0.0, 50.0], [60.0, 90.0])
            + &front
            + &top),
    )
}

#[track_caller]
fn assert_hexagon(radius: f64, turn: f64) {
    let angles = (0..6).map(|corner| turn + f64::from(corner) * PI / 3.0);
    let (heights, depths): (Vec<f64>, Vec<f64>) = angles
        .map(|at| (14.0 + radius * at.sin(), 17.0 + radius * at.cos()))
        .unzip();
    let conversion = convert(&block_with_lines(&heights, HIDDEN, &depths));
    assert_close(
        conversion.best().volume(),
        60.0 * (1200.0 - 1.5 * radius * radius * 3.0_f64.sqrt()),
    );
    assert_eq!(conversion.best().face_count(), 12);
}

#[test]
fn lines_where_a_hexagon_has_its_corners_are_a_hexagon() {
    assert_hexagon(8.0, 0.3);
}

#[test]
fn a_hexagon_that_is_all_but_square_to_the_views_is_not_mixed_with_its_mirror_image() {
    assert_hexagon(1.0, 0.03);
    assert_hexagon(1.0, 0.01);
    assert_hexagon(8.0, 0.0031);
}

#[test]
fn lines_as_far_apart_as_they_are_deep_are_a_serration() {
    let conversion = convert(&block_with_lines(
        &[28.0],
        "",
        &[9.0, 11.0, 13.0, 15.0, 17.0, 19.0, 21.0],
    ));
    assert_close(conversion.best().volume(), 60.0 * (1200.0 - 3.0 * 4.0));
}

#[test]
fn views_that_leave_much_open_are_not_repaired() {
    let stray = format!("{}0\nENDSEC", line("", [2.0, 3.0], [6.0, 8.0]));
    let drawing = pockets(3).replace("0\nENDSEC", &stray);
    assert!(matches!(
        orthosolid::convert(drawing.as_bytes(), &common::options()),
        Err(orthosolid::Error::NoSolid(_))
    ));
}

#[test]
fn three_lines_in_each_view_are_an_equilateral_triangle_where_one_fits() {
    let angles = (0..3).map(|corner| 0.3 + f64::from(corner) * 2.0 * PI / 3.0);
    let (heights, depths): (Vec<f64>, Vec<f64>) = angles
        .map(|at| (14.0 + 8.0 * at.sin(), 17.0 + 8.0 * at.cos()))
        .unzip();
    let conversion = convert(&block_with_lines(&heights, HIDDEN, &depths));
    let triangle = 0.75 * 64.0 * 3.0_f64.sqrt();
    assert_close(conversion.best().volume(), 60.0 * (1200.0 - triangle));
    assert_eq!(conversion.best().face_count(), 9);
}

#[test]
fn a_line_midway_between_two_others_is_the_root_of_a_v_groove() {
    let conversion = convert(&block_with_lines(&[21.0], "", &[8.0, 20.0, 32.0]));
    assert_close(conversion.best().volume(), 60.0 * (1200.0 - 12.0 * 9.0));
}

/// The volume of a 60 x 40 x 30 block that has one line in each view, at this height and depth.
fn volume_with_an_edge_cut(height: f64, depth: f64) -> f64 {
    let front = rectangle("", [0.0, 0.0], [60.0, 30.0]) + &line("", [0.0, height], [60.0, height]);
    let top = rectangle("", [0.0, 50.0], [60.0, 90.0])
        + &line("", [0.0, 50.0 + depth], [60.0, 50.0 + depth]);
    convert(&sheet::file(&(front + &top))).best().volume()
}

#[test]
fn an_edge_that_is_cut_back_a_little_and_equally_is_chamfered() {
    assert_close(volume_with_an_edge_cut(27.0, 3.0), 60.0 * (1200.0 - 4.5));
}

#[test]
fn an_edge_that_is_cut_back_far_or_unequally_is_stepped() {
    assert_close(volume_with_an_edge_cut(14.0, 16.0), 60.0 * (1200.0 - 256.0));
    assert_close(volume_with_an_edge_cut(27.0, 2.0), 60.0 * (1200.0 - 6.0));
    assert_close(volume_with_an_edge_cut(23.0, 22.0), 60.0 * (1200.0 - 154.0));
}

#[test]
fn a_circle_and_a_half_circle_of_its_radius_are_a_dome() {
    let front = rectangle("", [0.0, 0.0], [60.0, 30.0])
        + &sheet::arc("", [25.0, 30.0], 12.0, [0.0, 180.0])
        + &line(CENTRE, [25.0, 27.0], [25.0, 45.0]);
    let top = rectangle("", [0.0, 70.0], [60.0, 110.0])
        + &sheet::circle("", [25.0, 88.0], 12.0)
        + &line(CENTRE, [25.0, 73.0], [25.0, 103.0])
        + &line(CENTRE, [10.0, 88.0], [40.0, 88.0]);
    let across = line(CENTRE, [10.0, 30.0], [40.0, 30.0]);
    let conversion = convert(&sheet::file(&(front + &top + &across)));
    assert_close(conversion.best().volume(), 72_000.0 + PI * 1152.0);
}

#[test]
fn a_bar_with_a_half_circle_at_its_end_in_both_views_has_a_ball_end() {
    let view = |middle: f64| {
        let [low, high] = [middle - 10.0, middle + 10.0];
        line("", [0.0, low], [30.0, low])
            + &line("", [0.0, high], [30.0, high])
            + &line("", [0.0, low], [0.0, high])
            + &sheet::arc("", [30.0, middle], 10.0, [-90.0, 90.0])
    };
    let conversion = convert(&sheet::file(&(view(10.0) + &view(50.0))));
    assert_close(conversion.best().volume(), PI * (3000.0 + 2000.0 / 3.0));
}

#[test]
fn counterbored_holes_at_the_corners_of_a_plate_are_all_alike() {
    let view = |bottom: f64, width: f64| {
        let mut entities = rectangle("", [0.0, bottom], [10.0, bottom + width]);
        for at in [bottom + 11.0, bottom + width - 11.0] {
            entities += &line(CENTRE, [-3.0, at], [13.0, at]);
            entities += &line(HIDDEN, [4.0, at - 5.0], [4.0, at + 5.0]);
            for side in [-1.0, 1.0] {
                entities += &line(HIDDEN, [0.0, at + side * 5.0], [4.0, at + side * 5.0]);
                entities += &line(HIDDEN, [4.0, at + side * 3.0], [10.0, at + side * 3.0]);
            }
        }
        entities
    };
    let conversion = convert(&sheet::file(&(view(0.0, 50.0) + &view(80.0, 70.0))));
    let hole = PI * (25.0 * 4.0 + 9.0 * 6.0);
    assert_close(conversion.best().volume(), 35_000.0 - 4.0 * hole);
}
