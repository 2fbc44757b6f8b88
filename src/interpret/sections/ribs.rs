//! The unhatched areas of a section that may be ribs, cut lengthwise.
//!
//! Such an area looks like a slot with a wall behind it. Both are allowed, and the other views
//! decide.

use crate::evidence::Rib;
use crate::evidence::{Section, Style, View};
use crate::geometry::{Shape, V2, old_common};
use crate::kernel::arrangement::{Profile, Regions};
use crate::limits::{Deadline, TimedOut};

/// A rib is thinner than this share of its own length, and of the part's depth.
const THIN: f64 = 0.6;

/// Two visible lines of another view, with a cutting plane midway between them.
struct Flanks {
    depth: f64,
    half: f64,
    /// The axis of the section's paper that they run along, and from where to where.
    along: usize,
    span: (f64, f64),
}

pub fn find(
    view: &View,
    section: &Section,
    others: &[View],
    deadline: &Deadline,
) -> Result<Vec<Rib>, TimedOut> {
    let tolerance = view.picture.ink.tolerance;
    let others = others
        .iter()
        .filter(|other| other.frame.eye().dot(&view.frame.eye()) == 0.0);
    let flanks: Vec<Flanks> = others
        .flat_map(|other| {
            section
                .cuts
                .iter()
                .flat_map(|cut| flanks(view, cut.depth, other))
        })
        .collect();
    if flanks.is_empty() {
        return Ok(Vec::new());
    }
    let visible = view
        .picture
        .ink
        .marks
        .iter()
        .filter(|mark| mark.style == Style::Visible)
        .map(|mark| &mark.shape);
    let rib = |(outline, inner): (Profile, V2)| {
        let bounds = outline.bounds();
        let depth = section.depth_at(inner)?;
        let mut samples = section
            .samples
            .iter()
            .filter(|(at, _)| outline.contains(*at))
            .peekable();
        samples.peek()?;
        let spanning = flanks.iter().filter(|flanks| {
            flanks.depth == depth
                && flanks.half * 2.0 < bounds.size().max() * THIN
                && flanks.span.0 < bounds.low[flanks.along] + flanks.half
                && flanks.span.1 > bounds.high[flanks.along] - flanks.half
        });
        let half = spanning.map(|flanks| flanks.half).min_by(f64::total_cmp)?;
        samples.all(|(_, hatched)| !hatched).then(|| Rib {
            outline: outline.clone(),
            inner,
            clear: half + tolerance.speck() * 2.0,
        })
    };
    Ok(Regions::of(visible, tolerance, deadline)?
        .inner
        .into_iter()
        .filter_map(rib)
        .collect())
}

fn flanks(view: &View, depth: f64, other: &View) -> Vec<Flanks> {
    let tolerance = view.picture.ink.tolerance;
    let eye = view.frame.eye();
    let along = view.frame.flatten(other.frame.eye()).iamin();
    let widest = other
        .picture
        .bounds
        .size()
        .dot(&other.frame.flatten(eye).abs());
    let lines = other
        .picture
        .ink
        .marks
        .iter()
        .filter(|mark| mark.style == Style::Visible && matches!(mark.shape, Shape::Line(..)));
    let level = lines.filter_map(|mark| {
        let [a, b] = mark.shape.ends().map(|end| other.frame.lift(end));
        let [from, to] = [a, b].map(|end| view.frame.project(end)[along]);
        ((a - b).dot(&eye).abs() < tolerance.on_line())
            .then(|| (a.dot(&eye) - depth, (from.min(to), from.max(to))))
    });
    let near =
        level.filter(|(off, _)| (tolerance.speck()..widest * THIN / 2.0).contains(&off.abs()));
    let (front, back): (Vec<_>, Vec<_>) = near.partition(|(off, _)| *off > 0.0);
    let pairs = front.iter().flat_map(|&(half, own)| {
        let facing = back
            .iter()
            .filter(move |(off, _)| (off + half).abs() < tolerance.on_spline());
        facing
            .flat_map(move |&(_, span)| old_common(&[own], &[span]))
            .map(move |span| Flanks {
                depth,
                half,
                along,
                span,
            })
    });
    pairs.collect()
}
