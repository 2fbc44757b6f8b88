//! What a sheet without hidden lines leaves to its notes, to its pictures and to the reader.

mod common;

use common::plot::*;
use common::{answering, assert_close, assumed, convert, sheet};
use orthosolid::Projection;
use std::f64::consts::PI;

const BLOCK: f64 = 60.0 * 40.0 * 20.0;

/// A 60 x 40 x 20 block from the front and from above.
fn block(marks: &str) -> Vec<u8> {
    let views = rectangle(THICK, [50.0, 60.0], [110.0, 80.0])
        + &rectangle(THICK, [50.0, 100.0], [110.0, 140.0]);
    page(&(views + marks))
}

/// The lowest view is 60 long, and stands at (50, 60).
fn page(views: &str) -> Vec<u8> {
    pages(&[&(frame("SCALE 1:1") + views + &dimension([50.0, 110.0], 60.0, "60"))])
}

fn volume_if(sheet: &[u8], id: &str, value: &str) -> f64 {
    orthosolid::convert(sheet, &answering(id, value))
        .unwrap()
        .best()
        .volume()
}

#[test]
fn a_pocket_with_no_depth_is_half_as_deep_as_its_wall_until_it_is_given_one() {
    let sheet = block(
        &(rectangle(THICK, [65.0, 110.0], [95.0, 130.0]) + &circle(THICK, [80.0, 120.0], 8.0)),
    );
    let volume = |depth: f64| BLOCK - 600.0 * depth - PI * 16.0 * (20.0 - depth);

    let conversion = convert(&sheet);
    assert_close(conversion.best().volume(), volume(10.0));
    assert!(assumed(&conversion).contains(&"depth-2=50%".into()));
    assert_close(volume_if(&sheet, "depth-2", "4"), volume(4.0));
}

#[test]
fn a_step_that_only_one_view_shows_has_an_assumed_floor() {
    let sheet = block(&path(
        THICK,
        &[[70.0, 140.0], [70.0, 125.0], [90.0, 125.0], [90.0, 140.0]],
    ));

    let conversion = convert(&sheet);
    assert_close(conversion.best().volume(), BLOCK - 300.0 * 10.0);
    assert!(
        assumed(&conversion).contains(&"floor-3=10".into()),
        "{:?}",
        assumed(&conversion)
    );
    assert_close(volume_if(&sheet, "floor-3", "3"), BLOCK - 300.0 * 3.0);
}

#[test]
fn a_note_gives_the_thickness_of_a_plate() {
    let outline =
        rectangle(THICK, [50.0, 60.0], [110.0, 100.0]) + &circle(THICK, [70.0, 85.0], 8.0);
    let area = 2400.0 - PI * 16.0;
    for (note, thickness) in [
        ("THICKNESS: 3 mm", 3.0),
        ("2,5 THK", 2.5),
        ("Blechdicke 4", 4.0),
        ("t=1.5", 1.5),
        ("1/4\" THICK", 6.35),
    ] {
        let sheet = page(&(outline.clone() + &text([150.0, 150.0], note)));
        let conversion = convert(&sheet);
        assert_close(conversion.best().volume(), area * thickness);
        assert!(
            assumed(&conversion).contains(&format!("thickness={thickness}")),
            "{note}"
        );
        assert_close(volume_if(&sheet, "thickness", "8"), area * 8.0);
    }

    let coated = page(&(outline + &text([150.0, 150.0], "COATING 0.1 THICK")));
    assert!(orthosolid::convert(&coated, &common::options()).is_err());
}

#[test]
fn a_flat_pattern_is_no_view() {
    let profile = [
        [130.0, 60.0],
        [160.0, 60.0],
        [160.0, 62.0],
        [132.0, 62.0],
        [132.0, 80.0],
        [130.0, 80.0],
        [130.0, 60.0],
    ];
    let views = rectangle(THICK, [50.0, 60.0], [110.0, 80.0]) + &path(THICK, &profile);
    let flat =
        rectangle(THICK, [50.0, 100.0], [110.0, 147.0]) + &text([60.0, 120.0], "UP 90\\260 R 0");

    let conversion = convert(&page(&(views + &flat)));
    assert_close(conversion.best().volume(), 60.0 * (60.0 + 36.0));
    assert!(conversion.warnings().concat().contains("flat pattern"));
}

#[test]
fn a_boss_on_the_unseen_side_that_is_equally_wide_in_two_views_is_round() {
    let mut views = rectangle(THICK, [50.0, 100.0], [110.0, 140.0]);
    views += &(rectangle(THICK, [50.0, 60.0], [110.0, 70.0])
        + &rectangle(THICK, [70.0, 70.0], [90.0, 78.0]));
    views += &(rectangle(THICK, [130.0, 100.0], [140.0, 140.0])
        + &rectangle(THICK, [122.0, 110.0], [130.0, 130.0]));
    assert_close(
        convert(&page(&views)).best().volume(),
        24_000.0 + PI * 100.0 * 8.0,
    );
}

#[test]
fn a_chamfer_runs_round_the_unseen_side_too() {
    let side = [
        [50.0, 61.0],
        [51.0, 60.0],
        [109.0, 60.0],
        [110.0, 61.0],
        [110.0, 70.0],
        [50.0, 70.0],
        [50.0, 61.0],
    ];
    let views = path(THICK, &side)
        + &path(THICK, &[[50.0, 61.0], [110.0, 61.0]])
        + &rectangle(THICK, [50.0, 100.0], [110.0, 140.0])
        + &circle(THICK, [70.0, 120.0], 8.0);
    let conversion = convert(&page(&views));
    assert_close(
        conversion.best().volume(),
        24_000.0 - (100.0 - 4.0 / 3.0) - PI * 160.0,
    );
}

/// The two holes stand behind each other, so the hidden lines may all be those of one.
#[test]
fn holes_that_a_callout_counts_are_alike() {
    let mut entities = sheet::rectangle("", [0.0, 0.0], [60.0, 10.0])
        + &sheet::rectangle("", [0.0, 30.0], [60.0, 70.0]);
    for y in [40.0, 60.0] {
        entities += &(sheet::circle("", [20.0, y], 2.0) + &sheet::circle("", [20.0, y], 4.0));
    }
    for (half_width, from, to) in [(4.0, 10.0, 7.0), (2.0, 7.0, 3.0), (4.0, 3.0, 0.0)] {
        for x in [20.0 - half_width, 20.0 + half_width] {
            entities += &sheet::line(sheet::HIDDEN, [x, from], [x, to]);
        }
    }
    for z in [3.0, 7.0] {
        entities += &sheet::line(sheet::HIDDEN, [16.0, z], [24.0, z]);
    }
    assert!(convert(&sheet::file(&entities)).count().at_least > 1);

    let mut counted = convert(&sheet::file(
        &(entities + &sheet::text([70.0, 60.0], "2x %%c4")),
    ));
    assert_eq!(counted.count().at_least, 1);
    assert_close(
        counted.best().volume(),
        24_000.0 - 2.0 * PI * (16.0 * 6.0 + 4.0 * 4.0),
    );
}

/// A block with a window through its front and one through its top. First and third angle give mirror images.
#[test]
fn an_isometric_view_chooses_between_a_solid_and_its_mirror_image() {
    let views = rectangle(THICK, [50.0, 60.0], [110.0, 80.0])
        + &rectangle(THICK, [55.0, 63.0], [65.0, 68.0])
        + &rectangle(THICK, [50.0, 100.0], [110.0, 140.0])
        + &rectangle(THICK, [90.0, 105.0], [105.0, 115.0]);
    let isometric = |[x, y, z]: [f64; 3]| {
        [
            200.0 + (x + y) * 0.75_f64.sqrt() * 0.7,
            110.0 + (z + (y - x) / 2.0) * 0.7,
        ]
    };
    let draw = |corners: &[[f64; 3]]| {
        path(
            THICK,
            &corners.iter().copied().map(isometric).collect::<Vec<_>>(),
        )
    };
    let mut picture = draw(&[
        [0.0, 0.0, 20.0],
        [0.0, 0.0, 0.0],
        [60.0, 0.0, 0.0],
        [60.0, 40.0, 0.0],
        [60.0, 40.0, 20.0],
        [0.0, 40.0, 20.0],
        [0.0, 0.0, 20.0],
        [60.0, 0.0, 20.0],
        [60.0, 40.0, 20.0],
    ]);
    picture += &draw(&[[60.0, 0.0, 0.0], [60.0, 0.0, 20.0]]);
    picture += &draw(&[
        [5.0, 0.0, 3.0],
        [15.0, 0.0, 3.0],
        [15.0, 0.0, 8.0],
        [5.0, 0.0, 8.0],
        [5.0, 0.0, 3.0],
        [5.0, 5.0, 3.0],
    ]);

    for (near, angle) in [(5.0, Projection::Third), (25.0, Projection::First)] {
        let far = near + 10.0;
        let window = draw(&[
            [40.0, far, 20.0],
            [55.0, far, 20.0],
            [55.0, near, 20.0],
            [40.0, near, 20.0],
            [40.0, far, 20.0],
            [40.0, far, 10.0],
        ]);
        let conversion = convert(&page(&(views.clone() + &picture + &window)));
        assert_eq!(conversion.best().projection(), angle);
    }
}

#[test]
fn the_views_of_two_opposite_sides_may_stand_next_to_each_other() {
    let front = rectangle(THICK, [50.0, 60.0], [110.0, 100.0]) + &circle(THICK, [70.0, 70.0], 8.0);
    let back = rectangle(THICK, [50.0, 120.0], [110.0, 160.0]) + &circle(THICK, [70.0, 150.0], 8.0);
    let side = rectangle(THICK, [130.0, 60.0], [150.0, 100.0]);
    assert_close(
        convert(&page(&(front + &back + &side))).best().volume(),
        BLOCK - PI * 16.0 * 20.0,
    );
}

#[test]
fn a_callout_may_round_its_diameter() {
    let marks = circle(THICK, [70.0, 120.0], 3.25) + &callout([70.0, 120.0], 3.25, "Ø3.3 12 DEEP");
    let conversion = convert(&block(&marks));
    assert!(!assumed(&conversion).concat().contains("depth"));
}

#[test]
fn a_counterbore_may_lie_across_a_step() {
    let profile = [
        [50.0, 60.0],
        [110.0, 60.0],
        [110.0, 78.0],
        [80.0, 78.0],
        [80.0, 80.0],
        [50.0, 80.0],
        [50.0, 60.0],
    ];
    let views = path(THICK, &profile)
        + &rectangle(THICK, [50.0, 100.0], [110.0, 140.0])
        + &path(THICK, &[[80.0, 100.0], [80.0, 114.0]])
        + &path(THICK, &[[80.0, 126.0], [80.0, 140.0]])
        + &circle(THICK, [80.0, 120.0], 6.0)
        + &circle(THICK, [80.0, 120.0], 12.0)
        + &callout([80.0, 120.0], 12.0, "Ø6 THRU Ø12 7 DEEP");

    let holes = PI * (9.0 * 13.0 + 36.0 * 6.0);
    assert_close(
        convert(&page(&views)).best().volume(),
        BLOCK - 2400.0 - holes,
    );
}

/// The plane of one window's side crosses the other's flank just past where that runs into an arc.
#[test]
fn windows_may_be_close_to_where_an_outline_is_tangent() {
    let mut plan = sheet::rectangle("", [0.0, 30.0], [200.0, 130.0])
        + &sheet::path(
            "",
            &[
                [58.0, 62.0],
                [50.0, 62.0],
                [50.0, 50.0],
                [60.0, 50.0],
                [60.0, 60.0],
            ],
        )
        + &sheet::arc("", [58.0, 60.0], 2.0, [0.0, 90.0]);
    plan += &sheet::rectangle("", [60.2, 60.1], [70.0, 70.0]);

    let conversion = convert(&sheet::file(
        &(plan + &sheet::rectangle("", [0.0, 0.0], [200.0, 5.0])),
    ));
    let windows = 120.0 - (4.0 - PI) + 9.8 * 9.9;
    assert_close(conversion.best().volume(), (20_000.0 - windows) * 5.0);
}

/// A pin of Ø6 by 6 under a head of Ø10 by 2.5, which is 8 across its flats. The end view is from
/// below.
#[test]
fn a_chamfer_runs_on_round_a_head_whose_flats_cut_it() {
    let head = [
        [-4.0, 6.0],
        [4.0, 6.0],
        [4.0, 8.25],
        [3.5, 8.5],
        [-3.5, 8.5],
        [-4.0, 8.25],
    ];
    let mut views = sheet::polygon("", &head)
        + &sheet::line("", [-4.0, 7.75], [4.0, 7.75])
        + &sheet::path("", &[[-3.0, 6.0], [-3.0, 0.0], [3.0, 0.0], [3.0, 6.0]])
        + &sheet::circle("", [0.0, -12.0], 3.0);
    let corner = 0.6_f64.asin().to_degrees();
    for (x, from) in [(4.0, corner), (-4.0, 180.0 + corner)] {
        views += &sheet::line("", [x, -15.0], [x, -9.0]);
        views += &sheet::arc("", [0.0, -12.0], 5.0, [from, from + 180.0 - 2.0 * corner]);
    }

    let between_flats = |radius: f64| {
        let angle = (4.0 / radius).min(1.0).acos();
        radius * radius * (PI - 2.0 * angle + (2.0 * angle).sin())
    };
    let slices = (0..10_000).map(|slice| between_flats(5.0 - 1.5e-4 * (f64::from(slice) + 0.5)));
    let volume = PI * 54.0 + between_flats(5.0) * 1.75 + slices.sum::<f64>() * 0.75e-4;
    assert_close(convert(&sheet::file(&views)).best().volume(), volume);
}

#[test]
fn an_isometric_view_may_reach_into_the_box_of_another() {
    let corner = |turn: u32| {
        let (sin, cos) = (f64::from(turn) * PI / 3.0).sin_cos();
        [132.0 + 30.0 * sin, 166.0 + 30.0 * cos]
    };
    let mut picture = path(THICK, &(0..=6).map(corner).collect::<Vec<_>>());
    for turn in [1, 3, 5] {
        picture += &path(THICK, &[[132.0, 166.0], corner(turn)]);
    }
    assert_close(convert(&block(&picture)).best().volume(), BLOCK);
}

#[test]
fn an_assumed_step_is_shallower_than_a_counterbore_across_it() {
    let mut marks = circle(THICK, [70.0, 115.0], 6.0)
        + &circle(THICK, [70.0, 115.0], 12.0)
        + &callout([70.0, 115.0], 12.0, "Ø6 THRU Ø12 4 DEEP");
    for ends in [[50.0, 64.0], [76.0, 110.0]] {
        marks += &path(THICK, &ends.map(|x| [x, 115.0]));
    }

    let holes = PI * (9.0 * 16.0 + 36.0 * 3.0);
    assert_close(
        convert(&block(&marks)).best().volume(),
        BLOCK - 60.0 * 15.0 * 2.0 - holes,
    );
}
