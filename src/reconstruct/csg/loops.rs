//! The loops of a view that a feature may have been swept from.

use crate::evidence::{Style, View, Views};
use crate::geometry::{Box2, Shape, V2};
use crate::kernel::arrangement::{Profile, Regions};
use crate::limits::{Deadline, TimedOut};
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

/// The faces that the view shows, and what the `unexplained` lines enclose, alone or with the outside.
pub fn profiles(
    view: &View,
    unexplained: &[Shape],
    views: &Views,
    deadline: &Deadline,
) -> Result<Vec<Profile>, TimedOut> {
    let (tolerance, fence) = (
        views.tolerance,
        view.picture.bounds.grown(views.tolerance.size / 20.0),
    );
    let visible = view
        .picture
        .ink
        .marks
        .iter()
        .filter(|mark| mark.style == Style::Visible)
        .map(|mark| &mark.shape);
    let mut found: Vec<Profile> = Regions::of(visible, tolerance, deadline)?
        .inner
        .into_iter()
        .map(|(profile, _)| profile)
        .collect();
    for chain in chains(unexplained, tolerance.speck()) {
        let free = free_ends(&chain, tolerance.speck());
        let chord = if let [(a, _), (b, _)] = free[..] {
            vec![Shape::Line(a, b)]
        } else {
            Vec::new()
        };
        let rays = free.iter().filter_map(|&(end, way)| {
            Some(Shape::Line(
                end,
                end + way * fence.old_clip_line(end, way)?.1,
            ))
        });
        for closing in [
            chord,
            rays.chain(Profile::rectangle(fence).sides()).collect(),
        ] {
            let regions = Regions::of(chain.iter().copied().chain(&closing), tolerance, deadline)?;
            found.extend(
                regions.inner.into_iter().map(|(profile, _)| profile).chain(
                    regions
                        .outlines
                        .into_iter()
                        .filter(|outline| !outline.bounds().encloses(&view.picture.bounds)),
                ),
            );
        }
    }
    let mut distinct: Vec<Profile> = Vec::new();
    for profile in found {
        let alike = |old: &Profile| {
            old.old_corners().count() == profile.old_corners().count()
                && profile.sides().all(|side| {
                    old.sides()
                        .any(|own| own.distance(side.at(0.5)) < tolerance.on_spline())
                })
        };
        if !distinct.iter().any(alike) {
            distinct.push(profile);
        }
    }
    Ok(distinct)
}

/// The lines and arcs, grouped by touching.
fn chains(shapes: &[Shape], reach: f64) -> Vec<Vec<&Shape>> {
    let plain: Vec<&Shape> = shapes
        .iter()
        .filter(|shape| matches!(shape, Shape::Line(..) | Shape::Arc { .. }))
        .collect();
    let (index, mut sets) = (
        crate::geometry::BoxIndex::new(plain.iter().map(|shape| shape.bounds())),
        UnionFind::new(plain.len()),
    );
    for (i, end) in plain
        .iter()
        .enumerate()
        .flat_map(|(i, shape)| shape.ends().map(|end| (i, end)))
    {
        index
            .overlapping(&Box2::at(end).grown(reach))
            .into_iter()
            .filter(|&other| plain[other].distance(end) < reach)
            .for_each(|other| _ = sets.union(i, other));
    }
    let mut groups: BTreeMap<usize, Vec<&Shape>> = BTreeMap::new();
    plain
        .iter()
        .enumerate()
        .for_each(|(i, shape)| groups.entry(sets.find_mut(i)).or_default().push(shape));
    groups.into_values().collect()
}

/// The ends that touch nothing else of the chain, each with the way that it points.
fn free_ends(chain: &[&Shape], reach: f64) -> Vec<(V2, V2)> {
    let ends = chain
        .iter()
        .filter(|shape| (shape.at(0.0) - shape.at(1.0)).norm() > reach)
        .flat_map(|shape| {
            [
                (shape.at(0.0), -shape.direction(0.0)),
                (shape.at(1.0), shape.direction(1.0)),
            ]
        });
    let rounded = |way: V2| {
        way.map(|along| {
            if along.abs() < crate::geometry::tolerance::SMOOTH {
                0.0
            } else {
                along
            }
        })
        .normalize()
    };
    ends.filter(|(end, _)| {
        chain
            .iter()
            .filter(|shape| shape.distance(*end) < reach)
            .count()
            == 1
    })
    .map(|(end, way)| (end, rounded(way)))
    .collect()
}
