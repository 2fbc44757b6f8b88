//! What a sheet says in words of its threads and chamfers, and what the result then lists.

mod common;

use common::sheet::{CENTRE, HIDDEN, arc, circle, file, line, path, plain_plate, rectangle, text};
use common::{assert_close, assumed, convert, plot};
use orthosolid::Conversion;
use std::f64::consts::PI;

fn listed(conversion: &Conversion) -> Vec<String> {
    let threads = conversion.threads().iter();
    threads.map(ToString::to_string).collect()
}

/// A 60 x 40 x 20 block from the front and from above, with no hidden lines.
fn block(marks: &str) -> Vec<u8> {
    let views = plot::rectangle(plot::THICK, [50.0, 60.0], [110.0, 80.0])
        + &plot::rectangle(plot::THICK, [50.0, 100.0], [110.0, 140.0]);
    let length = plot::dimension([50.0, 110.0], 60.0, "60");
    plot::pages(&[&(plot::frame("SCALE 1:1") + &views + marks + &length)])
}

#[test]
fn a_tapped_hole_is_listed_with_the_depth_that_its_lines_show() {
    let lines = path(
        HIDDEN,
        &[[11.0, 10.0], [11.0, 4.0], [29.0, 4.0], [29.0, 10.0]],
    ) + &arc("", [20.0, 50.0], 9.0, [80.0, 350.0]);

    let unnamed = convert(&file(&(plain_plate() + &lines)));
    assert_eq!(listed(&unnamed), ["internal Ø18, 6 deep"]);
    assert_close(unnamed.threads()[0].modelled_diameter, 16.0);
    assert_eq!(unnamed.threads()[0].at.map(f64::round), [20.0, 50.0]);

    let note = text([70.0, 60.0], "M18x1.5");
    let named = convert(&file(&(plain_plate() + &lines + &note)));
    assert_eq!(listed(&named), ["internal M18x1.5, 6 deep"]);
}

#[test]
fn a_screw_is_listed_once_with_its_chamfer_counted() {
    let [thick, thin] = ["370\n50\n", "370\n18\n"];
    let mut side = rectangle(thick, [0.0, -10.0], [10.0, 10.0])
        + &line(CENTRE, [-3.0, 0.0], [43.0, 0.0])
        + &text([20.0, 20.0], "M12");
    for (x, half) in [(20.0, 6.0), (39.0, 6.0), (40.0, 5.0)] {
        side += &line(thick, [x, -half], [x, half]);
    }
    for sign in [1.0, -1.0] {
        let flank = [[10.0, 6.0 * sign], [39.0, 6.0 * sign], [40.0, 5.0 * sign]];
        side += &(path(thick, &flank) + &line(thin, [20.0, 5.1 * sign], [39.9, 5.1 * sign]));
    }
    let end = circle(thick, [70.0, 0.0], 10.0)
        + &circle(thick, [70.0, 0.0], 6.0)
        + &arc(thin, [70.0, 0.0], 5.1, [100.0, 10.0]);

    for sheet in [side.clone(), side + &end] {
        assert_eq!(listed(&convert(&file(&sheet))), ["external M12, 20 long"]);
    }
}

#[test]
fn a_callout_alone_taps_the_holes_that_are_drawn_alike() {
    let holes = plot::circle(plot::THICK, [65.0, 120.0], 5.0)
        + &plot::circle(plot::THICK, [95.0, 120.0], 5.0)
        + &plot::circle(plot::THICK, [80.0, 110.0], 8.0);
    for (words, thread) in [
        ("2x M6 - 6H 12", "internal M6, 12 deep"),
        ("2x M6 THRU", "internal M6, through"),
    ] {
        let callout = plot::callout([95.0, 120.0], 5.0, words);
        let conversion = convert(&block(&(holes.clone() + &callout)));
        assert_eq!(listed(&conversion), [thread; 2]);
    }
}

#[test]
fn a_chamfer_note_makes_a_chamfer_of_what_would_be_a_counterbore() {
    let circles = plot::circle(plot::THICK, [70.0, 120.0], 6.0)
        + &plot::circle(plot::THICK, [70.0, 120.0], 10.0);
    let drilled = 48_000.0 - PI * 9.0 * 20.0;
    let chamfer = 2.0 * 2.0 * PI * (3.0 + 2.0 / 3.0);

    for (words, count) in [
        ("Ø6 THRU C2", 1.0),
        ("Ø6 THRU 2x45\\260", 1.0),
        ("Ø6 THRU C2 BOTH SIDES", 2.0),
    ] {
        let callout = plot::callout([70.0, 120.0], 10.0, words);
        let conversion = convert(&block(&(circles.clone() + &callout)));
        assert_close(conversion.best().volume(), drilled - count * chamfer);
        assert!(!assumed(&conversion).concat().contains("depth"), "{words}");
    }
}

#[test]
fn a_chamfer_that_is_only_noted_is_cut() {
    for (words, count) in [
        ("C2", 1.0),
        ("2 x 45\\260", 1.0),
        ("4x C2", 4.0),
        ("C2 4 PLACES", 4.0),
        ("2x45\\260 (4x)", 4.0),
        ("C2 TYP", 4.0),
        ("4-2x45\\260", 4.0),
    ] {
        let conversion = convert(&block(&plot::callout([110.0, 140.0], 0.0, words)));
        assert_close(conversion.best().volume(), 48_000.0 - count * 2.0 * 20.0);
        let repairs = conversion.best().repairs();
        assert!(repairs.iter().any(|repair| repair.what.contains("chamfer")));
    }

    let miscounted = convert(&block(&plot::callout([110.0, 140.0], 0.0, "3x C2")));
    assert_close(miscounted.best().volume(), 48_000.0);
    assert!(assumed(&miscounted).contains(&"omission-1=yes".into()));
}

#[test]
fn a_noted_chamfer_runs_round_a_shaft() {
    let step = [[70.0, 90.0], [110.0, 90.0], [110.0, 70.0], [70.0, 70.0]];
    let sheet = plot::frame("SCALE 1:1")
        + &plot::dimension([50.0, 110.0], 65.0, "60")
        + &plot::rectangle(plot::THICK, [50.0, 65.0], [70.0, 95.0])
        + &plot::path(plot::THICK, &step)
        + &plot::callout([110.0, 90.0], 0.0, "C1");

    let conversion = convert(&plot::pages(&[&sheet]));
    let chamfer = 0.5 * 2.0 * PI * (10.0 - 1.0 / 3.0);
    assert_close(conversion.best().volume(), PI * 8500.0 - chamfer);
    assert_eq!(
        conversion.best().features().last().unwrap().name(),
        "chamfer"
    );
}

#[test]
fn a_chamfer_that_is_drawn_is_not_cut_again() {
    let outline = [
        [50.0, 100.0],
        [110.0, 100.0],
        [110.0, 137.0],
        [107.0, 140.0],
        [50.0, 140.0],
        [50.0, 100.0],
    ];
    let sheet = plot::frame("SCALE 1:1")
        + &plot::dimension([50.0, 110.0], 60.0, "60")
        + &plot::rectangle(plot::THICK, [50.0, 60.0], [110.0, 80.0])
        + &plot::path(plot::THICK, &outline)
        + &plot::callout([108.5, 138.5], 0.0, "3x45\\260");

    let conversion = convert(&plot::pages(&[&sheet]));
    assert_close(conversion.best().volume(), 48_000.0 - 4.5 * 20.0);
    assert!(!assumed(&conversion).concat().contains("omission"));
}
