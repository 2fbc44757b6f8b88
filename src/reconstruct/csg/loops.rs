//! The loops of a view that a feature may have been swept from.

use super::levels::OVERRUN;
use crate::evidence::{Style, View};
use crate::geometry::tolerance::SMOOTH;
use crate::geometry::{BoxIndex, Shape, Tolerance, V2};
use crate::kernel::arrangement::{Profile, Regions};
use crate::limits::{Deadline, TimedOut};
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

/// An end of a chain that touches nothing else of it.
struct FreeEnd {
    at: V2,
    /// The way in which the chain would go on.
    way: V2,
}

pub fn visible_shapes(view: &View) -> impl Iterator<Item = &Shape> + Clone {
    let marks = view.picture.ink.marks.iter();
    marks
        .filter(|mark| mark.style == Style::Visible)
        .map(|mark| &mark.shape)
}

pub fn largest(profiles: impl IntoIterator<Item = Profile>) -> Option<Profile> {
    profiles
        .into_iter()
        .max_by(|a, b| a.bounds().diagonal().total_cmp(&b.bounds().diagonal()))
}

/// The faces that the view shows, and what the `unexplained` lines enclose, alone or with the
/// outside. No two are alike.
pub fn profiles(
    view: &View,
    unexplained: &[Shape],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Vec<Profile>, TimedOut> {
    let faces = Regions::of(visible_shapes(view), tolerance, deadline)?.inner;
    let mut found: Vec<Profile> = faces.into_iter().map(|(profile, _)| profile).collect();

    for chain in chains(unexplained, tolerance.speck()) {
        for closing in closings(&chain, view, tolerance) {
            let shapes = chain.iter().copied().chain(&closing);
            let regions = Regions::of(shapes, tolerance, deadline)?;
            found.extend(regions.inner.into_iter().map(|(profile, _)| profile));

            let leaves_some = |outline: &Profile| !outline.bounds().encloses(&view.picture.bounds);
            found.extend(regions.outlines.into_iter().filter(leaves_some));
        }
    }

    let mut distinct: Vec<Profile> = Vec::new();
    for profile in found {
        let is_alike = |known: &Profile| are_alike(known, &profile, tolerance.on_spline());
        if !distinct.iter().any(is_alike) {
            distinct.push(profile);
        }
    }
    Ok(distinct)
}

pub fn are_alike(first: &Profile, second: &Profile, reach: f64) -> bool {
    let is_on_first = |point: V2| first.sides().any(|side| side.distance(point) < reach);
    first.boundary().count() == second.boundary().count()
        && second.sides().all(|side| is_on_first(side.at(0.5)))
}

/// Two sets of lines that may close a chain: a chord between its two ends, and its ends run on to
/// a fence round the view.
fn closings(chain: &[&Shape], view: &View, tolerance: Tolerance) -> [Vec<Shape>; 2] {
    let ends = free_ends(chain, tolerance.speck());
    let chord = match &ends[..] {
        [first, second] => vec![Shape::Line(first.at, second.at)],
        _ => Vec::new(),
    };

    let fence = view.picture.bounds.grown(tolerance.size * OVERRUN);
    let mut fenced = Vec::new();
    for end in &ends {
        if let Some(inside) = fence.clip_line(end.at, end.way) {
            fenced.push(Shape::Line(end.at, end.at + end.way * inside.to));
        }
    }
    fenced.extend(Profile::rectangle(fence).sides());
    [chord, fenced]
}

/// The lines and arcs, grouped by touching.
fn chains(shapes: &[Shape], reach: f64) -> Vec<Vec<&Shape>> {
    let links: Vec<&Shape> = shapes
        .iter()
        .filter(|shape| matches!(shape, Shape::Line(..) | Shape::Arc { .. }))
        .collect();
    let index = BoxIndex::new(links.iter().map(|link| link.bounds()));

    let mut sets = UnionFind::new(links.len());
    for (own, link) in links.iter().enumerate() {
        for end in link.ends() {
            for other in index.near(end, reach) {
                if links[other].distance(end) < reach {
                    sets.union(own, other);
                }
            }
        }
    }

    let mut chains: BTreeMap<usize, Vec<&Shape>> = BTreeMap::new();
    for (own, link) in links.into_iter().enumerate() {
        chains.entry(sets.find_mut(own)).or_default().push(link);
    }
    chains.into_values().collect()
}

fn free_ends(chain: &[&Shape], reach: f64) -> Vec<FreeEnd> {
    let is_free = |end: V2| {
        let touching = chain.iter().filter(|link| link.distance(end) < reach);
        touching.count() == 1
    };

    let mut ends = Vec::new();
    for link in chain {
        let [start, end] = link.ends();
        let is_open = (start - end).norm() > reach;
        for (at, way) in [(start, -link.direction(0.0)), (end, link.direction(1.0))] {
            if is_open && is_free(at) {
                let way = snapped(way);
                ends.push(FreeEnd { at, way });
            }
        }
    }
    ends
}

/// A direction that nearly follows an axis of the paper is made to.
fn snapped(way: V2) -> V2 {
    way.map(|along| if along.abs() < SMOOTH { 0.0 } else { along })
        .normalize()
}
