//! Holes that a callout such as `8x Ø2.1` says are all alike.

use super::end_on::{Hole, Rim};
use super::wording::SAME_DIAMETER;
use super::{holes_in, loops};
use crate::evidence::{EqualHoles, Views};
use crate::interpret::notes::numbers::with_point_or_comma;
use crate::interpret::threads::CORE;
use crate::limits::{Deadline, TimedOut};
use regex::Regex;
use std::sync::LazyLock;

/// The sign for diameter may be any letter of a symbol font.
static COUNTED: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(concat!(
        r"(?mi)^\s*(?<count>[0-9]+)\s*(?:[x×-]|отв\.?|HOLES)\s*(?<sign>[^0-9\s.,]?)\s*",
        r"(?<size>[0-9]*[.,]?[0-9]+)",
    ))
    .expect("the pattern is valid")
});

struct Count {
    holes: usize,
    diameter: f64,
    is_thread: bool,
}

pub fn counted(views: &Views, deadline: &Deadline) -> Result<Vec<EqualHoles>, TimedOut> {
    let unit = views.size.units.millimetres();
    let counts: Vec<Count> = views
        .notes
        .iter()
        .filter_map(|note| Count::in_note(note, unit))
        .collect();

    let mut found = Vec::new();
    for (index, view) in views
        .views
        .iter()
        .enumerate()
        .filter(|_| !counts.is_empty())
    {
        deadline.check()?;
        let loops = loops::of(view);
        let mut holes = holes_in(index, &loops, views, &[]);
        while let Some(first) = holes.pop() {
            let alike: Vec<Hole> = holes
                .extract_if(.., |hole| {
                    hole.is_drawn_like(&first, views.tolerance.on_line())
                })
                .collect();
            if !alike.is_empty()
                && counts
                    .iter()
                    .any(|count| count.is_of(&first, alike.len() + 1))
            {
                found.push(EqualHoles {
                    view: index,
                    centres: alike
                        .iter()
                        .chain([&first])
                        .map(|hole| hole.centre)
                        .collect(),
                    radii: first.circles.iter().map(|rim| rim.radius).collect(),
                });
            }
        }
    }
    Ok(found)
}

impl Count {
    fn in_note(note: &str, unit: f64) -> Option<Self> {
        let parts = COUNTED.captures(note)?;
        Some(Self {
            holes: parts["count"].parse().ok()?,
            diameter: with_point_or_comma(&parts["size"])? * unit,
            is_thread: ["M", "М"].contains(&&parts["sign"]),
        })
    }

    fn is_of(&self, hole: &Hole, count: usize) -> bool {
        let least = if self.is_thread {
            CORE.start
        } else {
            1.0 - SAME_DIAMETER
        };
        self.holes == count
            && hole.circles.iter().any(|Rim { radius, .. }| {
                (least..1.0 + SAME_DIAMETER).contains(&(2.0 * radius / self.diameter))
            })
    }
}
