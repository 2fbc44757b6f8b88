//! Sections that are turned on the sheet, and auxiliary views, which stand at a slant.

mod common;

use common::sheet::{file, hatch, line, polygon, rectangle, solid_fill, text};
use common::{assert_close, convert, corners, plot};
use orthosolid::Projection;

/// A bar of 100 whose section is an L, 20 high and 12 deep. The section is turned `quarters`
/// counter-clockwise.
fn angle_bar(quarters: usize, title: &str) -> String {
    let mut face = [
        [-6.0, -10.0],
        [6.0, -10.0],
        [6.0, -6.0],
        [-2.0, -6.0],
        [-2.0, 10.0],
        [-6.0, 10.0],
    ];
    for _ in 0..quarters {
        face = face.map(|[x, y]: [f64; 2]| [-y, x]);
    }
    let face = face.map(|[x, y]| [x + 150.0, y - 50.0]);

    let mark = |y: f64| {
        line("", [40.0, y - 3.0], [40.0, y + 3.0])
            + &line("", [32.0, y], [40.0, y])
            + &solid_fill(&[[40.0, y], [37.0, y - 0.5], [37.0, y + 0.5]])
            + &text([28.0, y + 1.0], "A")
    };
    let front = rectangle("", [0.0, 0.0], [100.0, 20.0]) + &line("", [0.0, 4.0], [100.0, 4.0]);
    let section = polygon("", &face) + &hatch(&face) + &text([140.0, -35.0], title);
    file(&(front + &mark(-8.0) + &mark(28.0) + &section))
}

#[test]
fn a_section_may_be_turned_as_its_title_says() {
    let upright = convert(&angle_bar(0, "A-A"));
    assert_close(upright.best().volume(), 100.0 * (80.0 + 32.0));

    for (quarters, title) in [
        (1, "A-A ROTATED 90%%d CCW"),
        (2, "A-A ROTATED 180%%d"),
        (3, "A-A ROTATED 90%%d CW"),
    ] {
        let turned = convert(&angle_bar(quarters, title));
        assert_eq!(corners(turned.best()), corners(upright.best()), "{title}");
    }
}

#[test]
fn a_lopsided_section_must_say_which_way_it_is_turned() {
    let sheet = angle_bar(1, "A-A ROTATED");
    let refusal = orthosolid::convert(sheet.as_bytes(), &common::options()).unwrap_err();
    assert!(refusal.to_string().contains("which way it is turned"));
}

/// A block with a window through its front and one through its top. First and third angle give
/// mirror images.
#[test]
fn an_auxiliary_view_chooses_between_a_solid_and_its_mirror_image() {
    let views = plot::frame("SCALE 1:1")
        + &plot::dimension([50.0, 110.0], 60.0, "60")
        + &plot::rectangle(plot::THICK, [50.0, 60.0], [110.0, 80.0])
        + &plot::rectangle(plot::THICK, [55.0, 63.0], [65.0, 68.0])
        + &plot::rectangle(plot::THICK, [50.0, 100.0], [110.0, 140.0])
        + &plot::rectangle(plot::THICK, [90.0, 105.0], [105.0, 115.0]);

    let (sin, cos) = 25_f64.to_radians().sin_cos();
    let face = |[left, right]: [f64; 2], ends: [[f64; 2]; 2]| {
        let [low, high] = ends.map(|[y, z]| y * sin + z * cos);
        let ring = [
            [left, low],
            [right, low],
            [right, high],
            [left, high],
            [left, low],
        ];
        let on_sheet = |[x, up]: [f64; 2]| [190.0 + x * cos - up * sin, 90.0 + x * sin + up * cos];
        plot::path(plot::THICK, &ring.map(on_sheet))
    };
    let auxiliary = face([0.0, 60.0], [[0.0, 0.0], [0.0, 20.0]])
        + &face([0.0, 60.0], [[0.0, 20.0], [40.0, 20.0]])
        + &face([5.0, 15.0], [[0.0, 3.0], [0.0, 8.0]]);

    for (near, angle) in [(5.0, Projection::Third), (25.0, Projection::First)] {
        let window = face([40.0, 55.0], [[near, 20.0], [near + 10.0, 20.0]]);
        let conversion = convert(&plot::pages(&[&(views.clone() + &auxiliary + &window)]));
        assert_eq!(conversion.best().projection(), angle);
    }
}
