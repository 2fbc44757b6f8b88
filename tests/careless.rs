//! The slips and short cuts of drawings that were made by hand.

mod common;

use common::sheet::{CENTRE, HIDDEN, circle, file, hatch, line, path, polygon, rectangle};
use common::{assert_close, assumed, convert, options};
use std::f64::consts::{PI, TAU};

#[track_caller]
fn assert_mended(entities: &str, volume: f64, said: &str) {
    let conversion = convert(&file(entities));
    assert_close(conversion.best().volume(), volume);
    assert!(assumed(&conversion).contains(&"slip-1=yes".into()));
    assert!(conversion.warnings().concat().contains(said));

    let mut strict = options();
    strict.strict = true;
    assert!(orthosolid::convert(file(entities).as_bytes(), &strict).is_err());
}

/// A Ø30 x 20 boss with a pointed lug, 5 thick, whose flanks touch it 9 from the axis and 12 above
/// and below it. The lug's edge is drawn `half` as far.
fn boss_with_lug(half: f64) -> String {
    circle("", [0.0, 0.0], 15.0)
        + &path("", &[[9.0, 12.0], [25.0, 0.0], [9.0, -12.0]])
        + &rectangle("", [50.0, -15.0], [70.0, 15.0])
        + &line("", [55.0, -half], [55.0, half])
        + &line("", [50.0, 0.0], [55.0, 0.0])
        + &path(
            "",
            &[
                [15.0, 45.0],
                [15.0, 60.0],
                [-15.0, 60.0],
                [-15.0, 40.0],
                [15.0, 40.0],
            ],
        )
        + &path("", &[[15.0, 40.0], [25.0, 40.0], [25.0, 45.0], [9.0, 45.0]])
}

#[test]
fn the_edge_of_a_lug_may_be_drawn_on_to_the_outline() {
    let lug = 15.0 * 20.0 - 225.0 * 0.6_f64.acos();
    let volume = PI * 225.0 * 20.0 + lug * 5.0;
    assert_mended(&boss_with_lug(15.0), volume, "runs on to the outline");
    assert!(convert(&file(&boss_with_lug(12.0))).warnings().is_empty());
}

/// A notched 60 x 40 x 20 block with two Ø8 holes, in section through one. The section has a hidden
/// line for the notch, and none for the other hole.
#[test]
fn a_hole_in_a_section_may_be_drawn_thin_and_stands_for_those_like_it() {
    let [thick, thin] = ["370\n50\n", "370\n13\n"];
    let hole = [
        [16.0, 20.0],
        [16.0, 10.0],
        [20.0, 7.0],
        [24.0, 10.0],
        [24.0, 20.0],
    ];
    let rest = [[60.0, 20.0], [60.0, 0.0], [0.0, 0.0], [0.0, 20.0]];
    let section = rectangle(thick, [0.0, 0.0], [60.0, 20.0])
        + &hatch(&[&hole[..], &rest[..]].concat())
        + &path(thin, &hole)
        + &line(thin, hole[1], hole[3])
        + &line(HIDDEN, [50.0, 0.0], [50.0, 20.0]);

    let outline = [
        [0.0, 40.0],
        [60.0, 40.0],
        [60.0, 70.0],
        [50.0, 70.0],
        [50.0, 80.0],
        [0.0, 80.0],
    ];
    let from_above = polygon(thick, &outline)
        + &line(CENTRE, [-5.0, 60.0], [65.0, 60.0])
        + &circle(thick, [20.0, 60.0], 4.0)
        + &circle(thick, [40.0, 50.0], 4.0);
    let volume = 46_000.0 - 2.0 * PI * 16.0 * 11.0;
    assert_mended(&(section + &from_above), volume, "were read as edges");
}

/// A Ø20 x 30 pin with a Ø12 hole across it, at 45° to the views. The hole's rims are polylines of
/// 26 sides.
fn pin_with_slanted_hole() -> String {
    let diagonal = 0.5_f64.sqrt();
    let rim = |pen: &str, middle: f64, side: f64| {
        let mut entity = format!("0\nLWPOLYLINE\n{pen}90\n27\n");
        for step in 0..=26 {
            let angle = TAU * f64::from(step) / 26.0;
            let (sin, cos) = angle.sin_cos();
            let out = ((100.0 - 36.0 * sin * sin).sqrt() + 6.0 * sin) * diagonal;
            entity += &format!("10\n{}\n20\n{}\n", middle + side * out, 15.0 - 6.0 * cos);
        }
        entity
    };

    let mut sheet = circle("", [0.0, -30.0], 10.0);
    for sign in [1.0, -1.0] {
        let [near, far] = [2.0 * diagonal * sign, 14.0 * diagonal * sign];
        sheet += &line(HIDDEN, [near, far - 30.0], [-far, -near - 30.0]);
    }
    for (middle, seen) in [(0.0, -1.0), (50.0, 1.0)] {
        sheet += &rectangle("", [middle - 10.0, 0.0], [middle + 10.0, 30.0]);
        sheet += &(rim("", middle, seen) + &rim(HIDDEN, middle, -seen));
        for z in [9.0, 21.0] {
            let half = 10.0 * diagonal;
            sheet += &line(HIDDEN, [middle - half, z], [middle + half, z]);
        }
    }
    sheet
}

/// The hole is summed in slices along its height, by the angle round its axis.
fn volume_of_pin() -> f64 {
    let slice = |step: u32| {
        let angle = PI * (f64::from(step) + 0.5) / 1000.0;
        let (sin, cos) = angle.sin_cos();
        12.0 * sin * 2.0 * (100.0 - 36.0 * cos * cos).sqrt() * 6.0 * sin * PI / 1000.0
    };
    PI * 3000.0 - (0..1000).map(slice).sum::<f64>()
}

#[test]
fn a_polyline_stays_one_curve_where_that_tightens() {
    let conversion = convert(&file(&pin_with_slanted_hole()));
    assert_close(conversion.best().volume(), volume_of_pin());
}

#[test]
fn a_line_may_be_tilted_by_less_than_can_be_seen() {
    let half = 10.0 * 0.5_f64.sqrt();
    let sheet = pin_with_slanted_hole().replace(
        &line(HIDDEN, [-half, 21.0], [half, 21.0]),
        &line(HIDDEN, [-half, 21.0], [half, 20.995]),
    );
    assert_mended(&sheet, volume_of_pin(), "slightly tilted");
}

/// The pin gets a slot, 8 wide and 4 deep, whose floor the view from the left forgets.
#[test]
fn an_edge_may_be_missing_beside_a_slanted_hole() {
    let chord = 84_f64.sqrt();
    let mut sheet = pin_with_slanted_hole()
        .replace(&rectangle("", [-10.0, 0.0], [10.0, 30.0]), "")
        .replace(&rectangle("", [40.0, 0.0], [60.0, 30.0]), "");
    for sign in [1.0, -1.0] {
        let front = [
            [0.0, 0.0],
            [10.0, 0.0],
            [10.0, 30.0],
            [4.0, 30.0],
            [4.0, 26.0],
            [0.0, 26.0],
        ];
        let left = [
            [0.0, 0.0],
            [10.0, 0.0],
            [10.0, 26.0],
            [chord, 26.0],
            [chord, 30.0],
            [0.0, 30.0],
        ];
        sheet += &path("", &front.map(|[x, z]| [x * sign, z]));
        sheet += &path("", &left.map(|[y, z]| [50.0 + y * sign, z]));
        sheet += &line("", [4.0 * sign, -30.0 - chord], [4.0 * sign, chord - 30.0]);
    }

    let conversion = convert(&file(&sheet));
    let slot = 4.0 * 2.0 * (4.0 * chord + 100.0 * 0.4_f64.asin());
    assert_close(conversion.best().volume(), volume_of_pin() - slot);
    assert_eq!(conversion.best().repairs().len(), 1);
}
