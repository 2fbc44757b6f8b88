//! The unhatched areas of a section that may be ribs, cut lengthwise.
//!
//! Such an area looks like a slot with a wall behind it. Both are allowed, and the other views
//! decide.

use crate::evidence::{Mark, Rib, Section, Style, View};
use crate::geometry::Interval;
use crate::kernel::arrangement::{Profile, Regions};
use crate::limits::{Deadline, TimedOut};

/// A rib is thinner than this share of its own length, and of the part's depth.
const THIN: f64 = 0.6;

/// Two visible lines of another view, with a cutting plane midway between them.
struct Flanks {
    /// That of the plane.
    depth: f64,
    half_width: f64,
    /// The axis of the section's paper that they run along.
    along: usize,
    span: Interval,
}

/// A line of another view that is parallel to a cutting plane.
struct Flank {
    /// How far it is in front of the plane.
    offset: f64,
    span: Interval,
}

pub fn find(
    view: &View,
    section: &Section,
    others: &[View],
    deadline: &Deadline,
) -> Result<Vec<Rib>, TimedOut> {
    let mut flanks = Vec::new();
    for other in others {
        if other.frame.eye().dot(&view.frame.eye()) == 0.0 {
            for cut in &section.cuts {
                flanks.extend(flanks_in(other, view, cut.depth));
            }
        }
    }
    if flanks.is_empty() {
        return Ok(Vec::new());
    }

    let tolerance = view.picture.ink.tolerance;
    let shapes = visible_marks(view).map(|mark| &mark.shape);
    let mut ribs = Vec::new();
    for (outline, inner) in Regions::of(shapes, tolerance, deadline)?.inner {
        if let Some(depth) = section.depth_at(inner)
            && let Some(half_width) = least_half_width(&flanks, &outline, depth)
            && is_unhatched(&outline, section)
        {
            ribs.push(Rib {
                outline,
                inner,
                clear: half_width + tolerance.clearance(),
            });
        }
    }
    Ok(ribs)
}

fn visible_marks(view: &View) -> impl Iterator<Item = &Mark> + Clone {
    let marks = view.picture.ink.marks.iter();
    marks.filter(|mark| mark.style == Style::Visible)
}

/// Whether the area has samples, and none of them is hatched.
fn is_unhatched(outline: &Profile, section: &Section) -> bool {
    let mut samples = section
        .samples
        .iter()
        .filter(|(at, _)| outline.contains(*at))
        .peekable();
    samples.peek().is_some() && samples.all(|(_, is_hatched)| !is_hatched)
}

/// That of the closest flanks which run the whole length of an area at `depth`.
fn least_half_width(flanks: &[Flanks], outline: &Profile, depth: f64) -> Option<f64> {
    let bounds = outline.bounds();
    let spanning = flanks.iter().filter(|flanks| {
        flanks.depth == depth
            && flanks.half_width * 2.0 < bounds.size().max() * THIN
            && flanks.span.from < bounds.low[flanks.along] + flanks.half_width
            && flanks.span.to > bounds.high[flanks.along] - flanks.half_width
    });
    spanning
        .map(|flanks| flanks.half_width)
        .min_by(f64::total_cmp)
}

/// The flanks that `other` shows about the plane of the sectional `view` at `depth`.
fn flanks_in(other: &View, view: &View, depth: f64) -> Vec<Flanks> {
    let tolerance = view.picture.ink.tolerance;
    let eye = view.frame.eye();
    let along = view.frame.flatten(other.frame.eye()).iamin();
    let part_depth = other
        .picture
        .bounds
        .size()
        .dot(&other.frame.flatten(eye).abs());
    let half_widths = tolerance.speck()..part_depth * THIN / 2.0;

    let mut in_front = Vec::new();
    let mut behind = Vec::new();
    for line in visible_marks(other).filter(|mark| mark.shape.is_line()) {
        let [first, last] = line.shape.ends().map(|end| other.frame.lift(end));
        let offset = first.dot(&eye) - depth;
        let is_parallel = (first - last).dot(&eye).abs() < tolerance.on_line();
        if is_parallel && half_widths.contains(&offset.abs()) {
            let [from, to] = [first, last].map(|end| view.frame.project(end)[along]);
            let side = if offset > 0.0 {
                &mut in_front
            } else {
                &mut behind
            };
            side.push(Flank {
                offset,
                span: Interval::between(from, to),
            });
        }
    }

    let mut pairs = Vec::new();
    for near in &in_front {
        for far in &behind {
            if (far.offset + near.offset).abs() < tolerance.on_line()
                && let Some(span) = near.span.overlap(far.span)
            {
                pairs.push(Flanks {
                    depth,
                    half_width: near.offset,
                    along,
                    span,
                });
            }
        }
    }
    pairs
}
