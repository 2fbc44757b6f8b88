//! Details and partial views, each of which testifies to only some of the part.

mod common;

use common::sheet::{CENTRE, HIDDEN, PLATE_VOLUME, plain_plate};
use common::sheet::{arc, circle, file, line, path, polygon, rectangle, text};
use common::{assert_close, assumed, convert, plot};
use orthosolid::Certainty;
use std::f64::consts::PI;

/// A shaft in one view: Ø30 by 20, and then Ø20 by 40. A ring marks the root of the shoulder.
fn shaft(ring_pen: &str) -> String {
    rectangle("", [0.0, -15.0], [20.0, 15.0])
        + &path(
            "",
            &[[20.0, 10.0], [60.0, 10.0], [60.0, -10.0], [20.0, -10.0]],
        )
        + &line(CENTRE, [-3.0, 0.0], [63.0, 0.0])
        + &circle(ring_pen, [21.0, 10.0], 4.0)
        + &text([26.0, 15.0], "B")
}

/// A bar whose section is an L, in two views. A ring marks the inner corner.
fn angle(ring_pen: &str) -> String {
    let section = [
        [0.0, 0.0],
        [40.0, 0.0],
        [40.0, 10.0],
        [10.0, 10.0],
        [10.0, 30.0],
        [0.0, 30.0],
    ];
    polygon("", &section)
        + &rectangle("", [0.0, 50.0], [40.0, 100.0])
        + &line("", [10.0, 50.0], [10.0, 100.0])
        + &circle(ring_pen, [10.0, 10.0], 4.0)
        + &text([15.0, 15.0], "B")
}

/// Lines about the middle of a ring of radius 4, drawn five times as large.
fn detail(paths: &[&[[f64; 2]]], title: &str) -> String {
    let mut lines = circle("", [140.0, -60.0], 20.0) + &text([125.0, -88.0], title);
    for corners in paths {
        let enlarged = |[x, y]: &[f64; 2]| [140.0 + 5.0 * x, -60.0 + 5.0 * y];
        lines += &path("", &corners.iter().map(enlarged).collect::<Vec<_>>());
    }
    lines
}

#[test]
fn a_detail_that_repeats_its_view_is_no_assumption() {
    let corner = detail(&[&[[0.0, 4.0], [0.0, 0.0], [4.0, 0.0]]], "DETAIL B");
    for ring_pen in ["", CENTRE] {
        let conversion = convert(&file(&(angle(ring_pen) + &corner)));
        assert_close(conversion.best().volume(), 600.0 * 50.0);
        assert!(
            conversion
                .warnings()
                .concat()
                .contains("agrees with its view")
        );
        assert!(!assumed(&conversion).concat().contains("unused"));
    }
}

#[test]
fn a_detail_adds_the_undercut_that_its_view_leaves_out() {
    let rim = 15_f64.sqrt();
    let shoulder = [[-1.0, rim], [-1.0, -rim]];
    let undercut = [[-1.0, -0.5], [1.0, -0.5], [1.0, 0.0], [4.0, 0.0]];
    let flank = [[1.0, -0.5], [1.0, -rim]];
    let plain = PI * (225.0 * 20.0 + 100.0 * 40.0);

    for title in ["DETAIL B", "B (5:1)"] {
        let sheet = shaft("") + &detail(&[&shoulder, &undercut, &flank], title);
        let conversion = convert(&file(&sheet));
        let groove = PI * (100.0 - 9.5 * 9.5) * 2.0;
        assert_close(conversion.best().volume(), plain - groove);
    }
}

#[test]
fn a_detail_adds_a_relief_or_a_fillet_along_a_corner() {
    let walls: [&[[f64; 2]]; 2] = [&[[0.0, 4.0], [0.0, 1.0]], &[[1.0, 0.0], [4.0, 0.0]]];
    let fillet = detail(&walls, "DETAIL B") + &arc("", [145.0, -55.0], 5.0, [180.0, 270.0]);
    let groove = [[0.0, 4.0], [0.0, -1.0], [1.5, -1.0], [1.5, 0.0], [4.0, 0.0]];

    for (lines, added) in [
        (fillet, 1.0 - PI / 4.0),
        (detail(&[&groove], "DETAIL B"), -1.5),
    ] {
        let conversion = convert(&file(&(angle("") + &lines)));
        assert_close(conversion.best().volume(), (600.0 + added) * 50.0);
        let last_repair = conversion.best().repairs().last().unwrap();
        assert!(last_repair.what.contains("detail"));
        assert!(!assumed(&conversion).concat().contains("unused"));
    }
}

#[test]
fn a_detail_that_no_solid_fits_is_an_assumption() {
    let sides = [[0.0, 4.0], [0.0, 0.0], [4.0, 0.0]];
    let island = [[1.0, 1.0], [2.0, 1.0], [2.0, 2.0], [1.0, 2.0], [1.0, 1.0]];
    let conversion = convert(&file(
        &(angle("") + &detail(&[&sides, &island], "DETAIL B")),
    ));
    assert_close(conversion.best().volume(), 600.0 * 50.0);
    assert!(
        conversion
            .warnings()
            .concat()
            .contains("differs from its view")
    );
    assert!(assumed(&conversion).contains(&"unused-1=yes".into()));
}

/// A block of 60 x 40 x 20 with a cross hole 10 from its left end, in two views.
fn drilled_block() -> String {
    let mut views =
        rectangle("", [0.0, 0.0], [60.0, 20.0]) + &rectangle("", [0.0, 40.0], [60.0, 80.0]);
    for [x, y] in [[0.0, 7.0], [0.0, 13.0], [0.0, 47.0], [0.0, 53.0]] {
        views += &line(HIDDEN, [x, y], [60.0, y]);
    }
    views
}

#[test]
fn a_partial_view_says_whether_a_hole_is_round_or_square() {
    let broken_off = path(
        "",
        &[[100.0, 0.0], [80.0, 0.0], [80.0, 20.0], [102.0, 20.0]],
    );
    let round = circle("", [90.0, 10.0], 3.0);
    let square = rectangle("", [87.0, 7.0], [93.0, 13.0]);

    for (hole, area) in [(round, PI * 9.0), (square, 36.0)] {
        let conversion = convert(&file(&(drilled_block() + &broken_off + &hole)));
        assert_close(conversion.best().volume(), 48_000.0 - area * 60.0);
        assert_eq!(conversion.best().views().len(), 3);
        assert_eq!(conversion.certainty(), Certainty::Assumed);
        assert!(conversion.sections().is_empty());
    }
}

#[test]
fn a_local_view_gives_the_outline_of_a_hole() {
    let square = rectangle("", [87.0, 7.0], [93.0, 13.0]) + &text([86.0, 18.0], "VIEW C");
    let conversion = convert(&file(&(drilled_block() + &square)));
    assert_close(conversion.best().volume(), 48_000.0 - 36.0 * 60.0);
}

#[test]
fn a_partial_view_that_no_solid_fits_is_an_assumption() {
    let broken_off = path(
        "",
        &[[100.0, 0.0], [80.0, 0.0], [80.0, 10.0], [102.0, 10.0]],
    );
    let hidden_hole = circle(HIDDEN, [90.0, 5.0], 2.0);
    let conversion = convert(&file(&(plain_plate() + &broken_off + &hidden_hole)));
    assert_close(conversion.best().volume(), PLATE_VOLUME);
    assert!(assumed(&conversion).contains(&"unused-1=yes".into()));
}

#[test]
fn a_hole_that_only_a_partial_view_shows_is_drilled() {
    let broken_off = [[150.0, 60.0], [130.0, 60.0], [130.0, 80.0], [152.0, 80.0]];
    let sheet = plot::frame("SCALE 1:1")
        + &plot::dimension([50.0, 110.0], 60.0, "60")
        + &plot::rectangle(plot::THICK, [50.0, 60.0], [110.0, 80.0])
        + &plot::rectangle(plot::THICK, [50.0, 100.0], [110.0, 140.0])
        + &plot::path(plot::THICK, &broken_off)
        + &plot::circle(plot::THICK, [140.0, 70.0], 6.0);

    let conversion = convert(&plot::pages(&[&sheet]));
    assert_close(conversion.best().volume(), 48_000.0 - PI * 9.0 * 60.0);
}

#[test]
fn a_plotted_detail_adds_its_undercut() {
    let step = [[70.0, 90.0], [110.0, 90.0], [110.0, 70.0], [70.0, 70.0]];
    let undercut = [
        [175.0, 137.5],
        [185.0, 137.5],
        [185.0, 140.0],
        [200.0, 140.0],
    ];
    let sheet = plot::frame("SCALE 1:1")
        + &plot::dimension([50.0, 110.0], 65.0, "60")
        + &plot::rectangle(plot::THICK, [50.0, 65.0], [70.0, 95.0])
        + &plot::path(plot::THICK, &step)
        + &plot::circle(plot::THIN, [71.0, 90.0], 8.0)
        + &plot::text([76.0, 95.0], "B")
        + &plot::circle(plot::THIN, [180.0, 140.0], 40.0)
        + &plot::path(plot::THICK, &[[175.0, 159.4], [175.0, 120.6]])
        + &plot::path(plot::THICK, &[[185.0, 137.5], [185.0, 120.6]])
        + &plot::path(plot::THICK, &undercut)
        + &plot::text([170.0, 110.0], "DETAIL B");

    // A detail's lines are not made exact, so the groove is only as exact as the plot.
    let groove = PI * 8500.0 - convert(&plot::pages(&[&sheet])).best().volume();
    assert!((groove / (PI * 19.5) - 1.0).abs() < 0.05, "{groove}");
}
