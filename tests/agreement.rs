//! The two engines give the same solid on seeded flanges, shafts and housings, and it has the
//! volume that a formula gives.

mod common;

use common::assert_close;
use common::sheet::{self, HIDDEN, circle, line, path, rectangle};
use orthosolid::{Comparison, Verdict};
use proptest::prelude::*;
use std::f64::consts::{PI, TAU};

const VISIBLE: &str = "";

/// How far apart the views' middles are on the sheet.
const SPACING: f64 = 200.0;

/// A point of a profile that is turned about an upright axis.
#[derive(Clone, Copy)]
struct Rim {
    radius: f64,
    height: f64,
}

fn rims(corners: &[[f64; 2]]) -> Vec<Rim> {
    let rim = |&[radius, height]: &[f64; 2]| Rim { radius, height };
    corners.iter().map(rim).collect()
}

/// The volume inside rims that are in order of height.
fn turned_volume(rims: &[Rim]) -> f64 {
    let frustum = |pair: &[Rim]| {
        let [a, b] = [pair[0].radius, pair[1].radius];
        PI * (pair[1].height - pair[0].height).abs() * (a * a + a * b + b * b) / 3.0
    };
    rims.windows(2).map(frustum).sum()
}

/// A part that stands on the origin, drawn in third angle, with its volume.
#[derive(Default)]
struct Sketch {
    front: String,
    right: String,
    top: String,
    volume: f64,
}

impl Sketch {
    /// Each of its circles has to be one that shows from above.
    fn turn(&mut self, pen: &str, centre: [f64; 2], rims: &[Rim]) {
        self.front += &side_view(pen, centre[0], rims);
        self.right += &side_view(pen, SPACING + centre[1], rims);
        for rim in rims.iter().filter(|rim| rim.radius > 0.0) {
            self.top += &circle(VISIBLE, [centre[0], SPACING + centre[1]], rim.radius);
        }
    }

    fn add(&mut self, rims: &[Rim]) {
        self.turn(VISIBLE, [0.0; 2], rims);
        self.volume += turned_volume(rims);
    }

    fn drill(&mut self, centre: [f64; 2], rims: &[Rim]) {
        self.turn(HIDDEN, centre, rims);
        self.volume -= turned_volume(rims);
    }

    fn in_three_views(&self) -> Comparison {
        compare(&[&self.front[..], &self.top, &self.right].concat())
    }

    fn in_two_views(&self) -> Comparison {
        compare(&[&self.front[..], &self.top].concat())
    }

    #[track_caller]
    fn assert_engines_agree(&self, comparison: &Comparison) {
        assert_eq!(comparison.verdict(0.001), Verdict::Agree);
        assert_close(comparison.csg.part.as_ref().unwrap().volume(), self.volume);
    }
}

fn side_view(pen: &str, axis: f64, rims: &[Rim]) -> String {
    let mut lines = String::new();
    for side in [-1.0, 1.0] {
        let on_paper = |rim: &Rim| [axis + side * rim.radius, rim.height];
        lines += &path(pen, &rims.iter().map(on_paper).collect::<Vec<_>>());
    }
    for Rim { radius, height } in rims.iter().filter(|rim| rim.radius > 0.0) {
        lines += &line(pen, [axis - radius, *height], [axis + radius, *height]);
    }
    lines
}

fn compare(entities: &str) -> Comparison {
    orthosolid::compare(sheet::file(entities).as_bytes(), &common::options()).unwrap()
}

#[derive(Clone, Copy, Debug)]
enum Hole {
    Through,
    Countersunk,
    Counterbored,
    Blind,
}

impl Hole {
    const RADIUS: f64 = 2.75;

    /// From the top of a plate that lies on the ground, downwards.
    fn rims(self, top: f64) -> Vec<Rim> {
        let narrow = Self::RADIUS;
        let wide = narrow + 2.0;
        let step = top - 4.0;
        match self {
            Self::Through => rims(&[[narrow, top], [narrow, 0.0]]),
            Self::Countersunk => rims(&[[wide, top], [narrow, top - 2.0], [narrow, 0.0]]),
            Self::Counterbored => rims(&[[wide, top], [wide, step], [narrow, step], [narrow, 0.0]]),
            Self::Blind => rims(&[[narrow, top], [narrow, step]]),
        }
    }
}

fn any_hole() -> impl Strategy<Value = Hole> {
    use Hole::{Blind, Counterbored, Countersunk, Through};
    prop::sample::select(vec![Through, Countersunk, Counterbored, Blind])
}

/// A disc with a hub, a bore, and `count` holes of which the first is `phase` of a step round.
fn flange(thickness: f64, pitch: f64, hole: Hole, count: u8, phase: f64) -> Sketch {
    let rim = pitch + 11.0;
    let top = thickness + 14.0;
    let mut sketch = Sketch::default();
    sketch.add(&rims(&[
        [rim, 0.0],
        [rim, thickness],
        [16.0, thickness],
        [16.0, top],
    ]));
    sketch.drill([0.0; 2], &rims(&[[8.5, top], [8.5, 0.0]]));

    for place in 0..count {
        let angle = TAU * (f64::from(place) + phase) / f64::from(count);
        let centre = [pitch * angle.cos(), pitch * angle.sin()];
        sketch.drill(centre, &hole.rims(thickness));
    }
    sketch
}

/// A rectangular base with a bored boss, and a hole near each corner.
fn housing([length, width, thickness]: [f64; 3], hole: Hole) -> Sketch {
    let [x, y] = [length / 2.0, width / 2.0];
    let mut sketch = Sketch {
        front: rectangle(VISIBLE, [-x, 0.0], [x, thickness]),
        right: rectangle(VISIBLE, [SPACING - y, 0.0], [SPACING + y, thickness]),
        top: rectangle(VISIBLE, [-x, SPACING - y], [x, SPACING + y]),
        volume: length * width * thickness,
    };
    let top = thickness + 22.0;
    sketch.add(&rims(&[[15.0, thickness], [15.0, top]]));
    let bore = [[10.0, top], [10.0, top - 6.0], [7.0, top - 6.0], [7.0, 0.0]];
    sketch.drill([0.0; 2], &rims(&bore));

    for [across, up] in sheet::corners([8.0 - x, 8.0 - y], [x - 8.0, y - 8.0]) {
        sketch.drill([across, up], &hole.rims(thickness));
    }
    sketch
}

/// Three steps that narrow upwards, with a drilled hole in the narrow end.
fn shaft(lengths: [f64; 3], radius: f64, depth: f64) -> Sketch {
    let mut outline = Vec::new();
    let mut height = 0.0;
    for (length, wider) in lengths.into_iter().zip([7.0, 3.0, 0.0]) {
        outline.extend([[radius + wider, height], [radius + wider, height + length]]);
        height += length;
    }

    let mut sketch = Sketch::default();
    sketch.add(&rims(&outline));
    let floor = height - depth;
    sketch.drill(
        [0.0; 2],
        &rims(&[[3.0, height], [3.0, floor], [0.0, floor - 1.8]]),
    );
    sketch
}

#[test]
fn a_pattern_is_one_feature_though_one_hole_hides_another() {
    let sketch = flange(10.0, 33.0, Hole::Countersunk, 6, 0.0);
    let comparison = sketch.in_two_views();
    sketch.assert_engines_agree(&comparison);

    let part = comparison.csg.part.unwrap();
    let described: Vec<String> = part.features().iter().map(ToString::to_string).collect();
    assert_eq!(
        described[2..],
        [
            "cut countersink: count 6, depth 2, diameter 9.5",
            "cut through hole: count 6, depth 8, diameter 5.5"
        ]
    );
}

/// One view says that there are two pockets, and the other how deep, but not which is which.
fn pockets_of_two_depths() -> String {
    let mut entities = rectangle(VISIBLE, [0.0, 0.0], [40.0, 20.0]);
    entities += &rectangle(HIDDEN, [10.0, 14.0], [30.0, 20.0]);
    entities += &rectangle(HIDDEN, [10.0, 8.0], [30.0, 20.0]);
    entities += &rectangle(VISIBLE, [0.0, 50.0], [40.0, 110.0]);
    entities += &rectangle(VISIBLE, [10.0, 55.0], [30.0, 65.0]);
    entities + &rectangle(VISIBLE, [10.0, 75.0], [30.0, 100.0])
}

#[test]
fn two_solids_of_an_ambiguous_drawing_are_no_disagreement() {
    let comparison = compare(&pockets_of_two_depths());
    assert_eq!(comparison.verdict(0.001), Verdict::Ambiguous);
    assert!(comparison.deviation.unwrap() > 1.0);

    let mut solutions = common::convert(&sheet::file(&pockets_of_two_depths()));
    let listed = solutions.solution(comparison.csg_rank.unwrap()).unwrap();
    assert_close(listed.volume(), comparison.csg.part.unwrap().volume());
}

proptest! {
    #![proptest_config(common::seeded(6))]

    #[test]
    fn flanges(
        thickness in 8..16_u8,
        pitch in 28..45_u8,
        hole in any_hole(),
        count in 3..9_u8,
        phase in prop::sample::select(vec![0.0, 0.25, 0.5]),
    ) {
        let sketch = flange(thickness.into(), pitch.into(), hole, count, phase);
        sketch.assert_engines_agree(&sketch.in_three_views());
    }

    #[test]
    fn housings(size in [76..110_u8, 40..70, 8..16], hole in any_hole()) {
        let sketch = housing(size.map(f64::from), hole);
        sketch.assert_engines_agree(&sketch.in_three_views());
    }

    #[test]
    fn shafts(lengths in [10..40_u8, 10..40, 10..40], radius in 6..15_u8, depth in 5..25_u8) {
        let sketch = shaft(lengths.map(f64::from), radius.into(), depth.into());
        sketch.assert_engines_agree(&sketch.in_two_views());
    }
}
