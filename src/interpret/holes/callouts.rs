//! The notes that leaders and dimensions tie to circles.

use crate::geometry::{Box2, Shape, V2, left_of};
use crate::interpret::drawing::Drawing;
use crate::sheet::{Span, Text};

/// A note starts within this many of its heights of its leader.
const LEADER_REACH: f64 = 1.6;
/// Signs are often strokes, and leave gaps of up to this many heights in a line of text.
const SIGN_GAP: f64 = 4.0;
/// The lines of a note are at most this many heights apart.
const LINE_PITCH: f64 = 2.2;
/// The last line of a leader is its shoulder if it runs along the text to within this sine.
const ALONG_TEXT: f64 = 0.05;

pub struct Callout {
    /// What it points at, on the sheet.
    pub tip: V2,
    /// Its lines, from the top down.
    pub words: String,
}

pub fn all(drawing: &Drawing) -> Vec<Callout> {
    let mut callouts = Vec::new();
    for leader in drawing.leaders.iter().filter(|leader| !leader.is_linear) {
        if let Some(first) = nearest_text(&leader.lines, leader.tip, &drawing.texts) {
            callouts.push(Callout {
                tip: leader.tip,
                words: note_around(first, &drawing.texts),
            });
        }
    }
    for dimension in &drawing.dimensions {
        if dimension.is_stored && !matches!(dimension.span, Span::Linear { .. }) {
            let number = dimension
                .shown
                .map(|shown| format!(" {shown:.4} "))
                .unwrap_or_default();
            callouts.push(Callout {
                tip: dimension.at,
                words: dimension.words.replace("<>", &number),
            });
        }
    }
    callouts
}

/// The text that stands on one of the lines, or at the end of one.
fn nearest_text<'a>(lines: &[Shape], tip: V2, texts: &'a [Text]) -> Option<&'a Text> {
    let distance = |text: &Text| {
        let rise = left_of(text.direction()) * text.height / 2.0;
        let middle_line = Shape::Line(text.at + rise, text.at + text.run + rise);
        let to_line = |line: &Shape| {
            let [a, b] = line.ends();
            let far_end = if (a - tip).norm() > (b - tip).norm() {
                a
            } else {
                b
            };
            let is_shoulder = line.direction(0.5).perp(&text.direction()).abs() < ALONG_TEXT;
            let to_end = middle_line.distance(far_end);
            if is_shoulder {
                to_end.min(line.distance(text.middle()))
            } else {
                to_end * 1.5
            }
        };
        lines.iter().map(to_line).fold(f64::INFINITY, f64::min) / text.height
    };
    let near = texts
        .iter()
        .filter(|text| text.run != V2::zeros() && distance(text) < LEADER_REACH);
    near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The words of the block of texts that `first` belongs to.
fn note_around(first: &Text, texts: &[Text]) -> String {
    let along = first.direction();
    let baseline = |text: &Text| {
        let ends = [text.at, text.at + text.run]
            .map(|end| V2::new(end.dot(&along), end.dot(&left_of(along))));
        Box2::of(ends.map(|end| end / first.height))
    };
    let adjoins = |known: &Text, other: &Text| {
        let [a, b] = [known, other].map(baseline);
        let gap = (a.low.x - b.high.x).max(b.low.x - a.high.x);
        let rise = (a.low.y - b.low.y).abs();
        if rise < 0.5 {
            gap < SIGN_GAP
        } else {
            rise < LINE_PITCH && gap < 0.0
        }
    };

    let is_alike = |text: &&Text| {
        text.direction().dot(&along) > 1.0 - ALONG_TEXT
            && (text.height / first.height - 1.0).abs() < 0.25
    };
    let mut others: Vec<&Text> = texts
        .iter()
        .filter(is_alike)
        .filter(|text| !std::ptr::eq(*text, first))
        .collect();
    let mut note = vec![first];
    let mut next = 0;
    while let Some(&known) = note.get(next) {
        note.extend(others.extract_if(.., |other| adjoins(known, other)));
        next += 1;
    }

    note.sort_by(|a, b| baseline(b).low.y.total_cmp(&baseline(a).low.y));
    let rows = note
        .chunk_by_mut(|a, b| baseline(a).low.y - baseline(b).low.y < 0.5)
        .map(|row| {
            row.sort_by(|a, b| baseline(a).low.x.total_cmp(&baseline(b).low.x));
            row.iter()
                .map(|text| text.words.as_str())
                .collect::<Vec<_>>()
                .join(" ")
        });
    rows.collect::<Vec<_>>().join("\n")
}
