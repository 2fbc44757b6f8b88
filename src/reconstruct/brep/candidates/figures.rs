//! Regular figures along the unseen axis: polygons, such as a hexagon socket, and right-angled serrations.
//!
//! Two views show only their edges. That these fall just where a regular figure has them is no accident,
//! so their planes count as drawn.

use super::rails::Rail;
use super::{Candidate, rails};
use crate::evidence::Views;
use crate::geometry::{V3, old_common};
use crate::limits::{Deadline, TimedOut};
use nalgebra::{Rotation3, Unit};
use std::f64::consts::TAU;

/// Any grid of round numbers is full of squares, and the edges of one hexagon of triangles.
const SIDES: [usize; 2] = [6, 8];
/// Fewer teeth could be any groove that happens to be as deep as it is wide.
const LEAST_FLANKS: usize = 4;
/// Pairs of more edges than this take longer than the rest of the conversion, and match by chance.
const MOST_EDGES: usize = 900;

/// The slanted sides of each figure. One figure may come several times.
pub fn all(views: &Views, deadline: &Deadline) -> Result<Vec<Vec<Candidate>>, TimedOut> {
    let Some(along) = views.unseen_axis() else {
        return Ok(Vec::new());
    };
    let edges = Edges::new(views, along);
    let (speck, stub, mut found) = (
        views.tolerance.speck(),
        views.tolerance.same_vertex(),
        Vec::new(),
    );
    for a in edges.all.iter().filter(|_| edges.all.len() <= MOST_EDGES) {
        deadline.check()?;
        for b in edges
            .all
            .iter()
            .filter(|b| rails::is_slanted(b.offset - a.offset, speck) && edges.overlap(&[a, b]))
        {
            let polygons = SIDES.iter().filter_map(|&sides| edges.polygon(a, b, sides));
            for figure in polygons.chain(edges.serration(a, b)) {
                // A side that is all but square is still on no plane that a view gives.
                let slanted = figure
                    .windows(2)
                    .filter(|side| rails::is_slanted(side[1].offset - side[0].offset, stub));
                found.push(
                    slanted
                        .filter_map(|side| rails::plane_through(side[0], side[1], along, views))
                        .collect(),
                );
            }
        }
    }
    Ok(found)
}

struct Edges<'a> {
    /// In the order of their place along `across`.
    all: Vec<Rail>,
    along: V3,
    across: V3,
    views: &'a Views,
}

impl<'a> Edges<'a> {
    fn new(views: &'a Views, along: V3) -> Self {
        let (mut all, across) = (
            rails::edges(views, along),
            V3::ith((along.iamax() + 1) % 3, 1.0),
        );
        all.sort_by(|a, b| a.offset.dot(&across).total_cmp(&b.offset.dot(&across)));
        Self {
            all,
            along,
            across,
            views,
        }
    }

    fn at(&self, offset: V3) -> Option<&Rail> {
        let (reach, level) = (self.views.tolerance.on_line(), offset.dot(&self.across));
        let first = self
            .all
            .partition_point(|edge| edge.offset.dot(&self.across) < level - reach);
        let mut near = self.all[first..]
            .iter()
            .take_while(|edge| edge.offset.dot(&self.across) < level + reach);
        near.find(|edge| (edge.offset - offset).norm() < reach)
    }

    fn overlap(&self, edges: &[&Rail]) -> bool {
        let shared = edges[1..]
            .iter()
            .fold(edges[0].spans.clone(), |spans, edge| {
                old_common(&spans, &edge.spans)
            });
        shared
            .iter()
            .any(|span| span.1 - span.0 > self.views.tolerance.speck())
    }

    /// The corners round from `first`, and that one again.
    fn polygon(&'a self, first: &'a Rail, second: &'a Rail, sides: usize) -> Option<Vec<&'a Rail>> {
        let turn = Rotation3::from_axis_angle(&Unit::new_unchecked(self.along), TAU / sides as f64);
        let (mut corners, mut side) = (vec![first, second], second.offset - first.offset);
        for _ in 2..sides {
            side = turn * side;
            corners.push(self.at(corners[corners.len() - 1].offset + side)?);
        }
        corners.push(first);
        self.overlap(&corners).then_some(corners)
    }

    /// The crests and roots of a zigzag at 45° that begins with the flank from `first` to `second`.
    fn serration(&'a self, first: &'a Rail, second: &'a Rail) -> Vec<Vec<&'a Rail>> {
        let flank = second.offset - first.offset;
        let ways =
            [self.across, self.along.cross(&self.across)].map(|way| way * flank.dot(&way) * 2.0);
        let zigzag = |pitch: V3| {
            let mut corners = vec![first, second];
            if self
                .at(second.offset - pitch)
                .is_some_and(|earlier| self.overlap(&[earlier, first, second]))
            {
                return None;
            }
            while let Some(next) = self
                .at(corners[corners.len() - 2].offset + pitch)
                .filter(|next| self.overlap(&[next, first, second]))
            {
                corners.push(next);
            }
            self.overlap(&corners).then_some(corners)
        };
        // A line of another feature may happen to fall where the zigzag would go on.
        let trimmed = |corners: Vec<&'a Rail>| {
            [
                corners[1..].to_vec(),
                corners[..corners.len() - 1].to_vec(),
                corners,
            ]
        };
        let is_square = (ways[0].norm() - ways[1].norm()).abs() < self.views.tolerance.on_line();
        let zigzags = ways.into_iter().filter(|_| is_square).filter_map(zigzag);
        zigzags
            .flat_map(trimmed)
            .filter(|corners| corners.len() > LEAST_FLANKS)
            .collect()
    }
}
