//! The projection angle that a sheet states, in words or by the symbol of a cone and its end view.

use crate::evidence::{Projection, Purpose};
use crate::geometry::{Shape, V2};
use crate::interpret::drawing::Drawing;

/// The symbol's cone matches its circles to this share of the larger. It is often drawn by eye.
const ROUGHLY: f64 = 0.2;
/// The cone's ends stand within this many radii of the circles' centre.
const FARTHEST: f64 = 7.0;
const MOST_CIRCLES: usize = 64;

const FIRST: [&str; 6] = [
    "FIRST ANGLE",
    "1ST ANGLE",
    "FIRST-ANGLE",
    "PROJEKTIONSMETHODE 1",
    "第一角",
    "PREMIER DIÈDRE",
];
const THIRD: [&str; 6] = [
    "THIRD ANGLE",
    "3RD ANGLE",
    "THIRD-ANGLE",
    "PROJEKTIONSMETHODE 3",
    "第三角",
    "TROISIÈME DIÈDRE",
];

pub fn stated(drawing: &Drawing) -> Option<Projection> {
    let says = |phrases: [&str; 6]| {
        drawing.texts.iter().any(|text| {
            phrases
                .iter()
                .any(|phrase| text.words.to_uppercase().contains(phrase))
        })
    };
    match [says(FIRST), says(THIRD)] {
        [true, false] => Some(Projection::First),
        [false, true] => Some(Projection::Third),
        _ => by_symbol(drawing),
    }
}

fn by_symbol(drawing: &Drawing) -> Option<Projection> {
    let symbols = drawing.strokes.iter().filter(|stroke| {
        matches!(
            stroke.purpose,
            Purpose::Symbol | Purpose::Table | Purpose::Frame
        )
    });
    let mut circles = Vec::new();
    let mut sides = Vec::new();
    for stroke in symbols {
        match stroke.shape {
            Shape::Arc {
                centre,
                radius,
                sweep: 3.0..,
                ..
            } => circles.push((centre, radius)),
            Shape::Line(..) | Shape::Path(_) => sides.extend(
                stroke
                    .shape
                    .points(0.0)
                    .windows(2)
                    .map(|side| [side[0], side[1]]),
            ),
            _ => {}
        }
    }

    circles.truncate(MOST_CIRCLES);
    for &(centre, large) in &circles {
        for &(_, small) in circles.iter().filter(|(other, small)| {
            (other - centre).norm() < large * ROUGHLY && *small < large * (1.0 - ROUGHLY)
        }) {
            if let Some(angle) = sides
                .iter()
                .find_map(|side| by_flank(side.map(|end| end - centre), small, large))
            {
                return Some(angle);
            }
        }
    }
    None
}

/// The circles show the cone's small end. In third angle they stand at that end, and in first angle
/// at the other.
fn by_flank(mut flank: [V2; 2], small: f64, large: f64) -> Option<Projection> {
    flank.sort_by(|a, b| a.y.abs().total_cmp(&b.y.abs()));
    let [narrow, wide] = flank;
    let is_flank = (narrow.y.abs() - small).abs() < large * ROUGHLY
        && (wide.y.abs() - large).abs() < large * ROUGHLY
        && narrow.x * wide.x > 0.0
        && (narrow.x - wide.x).abs() > large
        && flank
            .iter()
            .all(|end| (large..FARTHEST * large).contains(&end.x.abs()));
    is_flank.then_some(if narrow.x.abs() < wide.x.abs() {
        Projection::Third
    } else {
        Projection::First
    })
}
