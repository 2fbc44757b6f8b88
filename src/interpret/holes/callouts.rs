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
/// The end of any other line counts as this many times as far from a text.
const NO_SHOULDER: f64 = 1.5;
/// Texts whose baselines are less than this many heights apart are on one line.
const SAME_LINE: f64 = 0.5;
/// The texts of one note differ in height by less than this share.
const SAME_HEIGHT: f64 = 0.25;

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
        let gaps = lines.iter().map(|line| gap_to_text(line, tip, text));
        gaps.fold(f64::INFINITY, f64::min) / text.height
    };
    let near = texts
        .iter()
        .filter(|text| text.run != V2::zeros() && distance(text) < LEADER_REACH);
    near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// How far a text is from one line of the leader that points at `tip`.
fn gap_to_text(line: &Shape, tip: V2, text: &Text) -> f64 {
    let rise = left_of(text.direction()) * text.height / 2.0;
    let middle_line = Shape::Line(text.at + rise, text.at + text.run + rise);
    let [first, last] = line.ends();
    let far_end = if (first - tip).norm() > (last - tip).norm() {
        first
    } else {
        last
    };
    let to_end = middle_line.distance(far_end);

    let is_shoulder = line.direction(0.5).perp(&text.direction()).abs() < ALONG_TEXT;
    if is_shoulder {
        to_end.min(line.distance(text.middle()))
    } else {
        to_end * NO_SHOULDER
    }
}

/// A text as it stands in a note, measured along the note's lines and in heights of its letters.
#[derive(Clone, Copy)]
struct Phrase<'a> {
    words: &'a str,
    start: f64,
    end: f64,
    baseline: f64,
}

impl<'a> Phrase<'a> {
    fn of(text: &'a Text, first: &Text) -> Self {
        let along = first.direction();
        let in_note =
            |point: V2| V2::new(point.dot(&along), point.dot(&left_of(along))) / first.height;
        let bounds = Box2::of([in_note(text.at), in_note(text.at + text.run)]);
        Self {
            words: &text.words,
            start: bounds.low.x,
            end: bounds.high.x,
            baseline: bounds.low.y,
        }
    }

    /// Whether `other` follows on its line, or stands right above or below it.
    fn adjoins(&self, other: &Self) -> bool {
        let gap = (self.start - other.end).max(other.start - self.end);
        let rise = (self.baseline - other.baseline).abs();
        if rise < SAME_LINE {
            gap < SIGN_GAP
        } else {
            rise < LINE_PITCH && gap < 0.0
        }
    }
}

/// The words of the block of texts that `first` belongs to.
fn note_around(first: &Text, texts: &[Text]) -> String {
    let mut others = Vec::new();
    for text in texts {
        let is_alike = text.direction().dot(&first.direction()) > 1.0 - ALONG_TEXT
            && (text.height / first.height - 1.0).abs() < SAME_HEIGHT;
        if is_alike && !std::ptr::eq(text, first) {
            others.push(Phrase::of(text, first));
        }
    }

    let mut note = vec![Phrase::of(first, first)];
    let mut next = 0;
    while let Some(&known) = note.get(next) {
        note.extend(others.extract_if(.., |other| known.adjoins(other)));
        next += 1;
    }

    note.sort_by(|a, b| b.baseline.total_cmp(&a.baseline));
    let mut lines = Vec::new();
    for line in note.chunk_by_mut(|a, b| a.baseline - b.baseline < SAME_LINE) {
        line.sort_by(|a, b| a.start.total_cmp(&b.start));
        let words: Vec<&str> = line.iter().map(|phrase| phrase.words).collect();
        lines.push(words.join(" "));
    }
    lines.join("\n")
}
