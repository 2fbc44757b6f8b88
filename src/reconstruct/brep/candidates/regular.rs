//! Regular profiles along the unseen axis: polygons, such as a hexagon socket, and right-angled
//! serrations.
//!
//! Two views show only their edges. That these fall just where a regular profile has them is no
//! accident, so their planes count as drawn. A profile is proposed only if all its edges are drawn.

use super::rails::{self, Rail};
use crate::evidence::Views;
use crate::geometry::{Interval, V3};
use crate::kernel::arrangement::{Candidate, SurfaceId};
use crate::limits::{Deadline, TimedOut};
use nalgebra::{Rotation3, Unit};
use std::collections::BTreeSet;
use std::f64::consts::TAU;

/// The polygons that are looked for. Any grid of round numbers is full of squares, and the edges of
/// one hexagon are full of triangles.
const POLYGON_SIDES: [usize; 2] = [6, 8];

/// A serration has at least this many flanks. Fewer could be any groove that happens to be as deep
/// as it is wide.
const MIN_FLANKS: usize = 4;

/// Among more edges than this, no profile is looked for. Their pairs take longer than the rest of
/// the conversion, and match by chance.
const MAX_EDGES: usize = 900;

/// The regular profiles among a pool's candidates.
#[derive(Clone, Default)]
pub struct RegularProfiles {
    /// The slanted sides of each.
    pub sides: BTreeSet<Vec<SurfaceId>>,
    /// The surfaces that nothing else proposed. They are used only in a whole profile.
    pub own: Vec<SurfaceId>,
}

/// The slanted sides of each profile. One profile may come several times.
pub fn profiles(views: &Views, deadline: &Deadline) -> Result<Vec<Vec<Candidate>>, TimedOut> {
    let Some(along) = views.unseen_axis() else {
        return Ok(Vec::new());
    };
    let edges = Edges::new(views, along);
    if edges.all.len() > MAX_EDGES {
        return Ok(Vec::new());
    }

    // Every profile has a slanted side, and that side fixes all its other corners.
    let speck = views.tolerance.speck();
    let mut found = Vec::new();
    for first in &edges.all {
        deadline.check()?;
        for second in &edges.all {
            if !first.is_diagonal_to(second, speck) || !edges.run_together(&[first, second]) {
                continue;
            }

            for sides in POLYGON_SIDES {
                if let Some(corners) = edges.polygon(first, second, sides) {
                    found.push(edges.slanted_sides(&corners));
                }
            }
            for corners in edges.serrations(first, second) {
                found.push(edges.slanted_sides(&corners));
            }
        }
    }
    Ok(found)
}

/// The edges at which a profile's sides meet, in order.
type Corners<'a> = Vec<&'a Rail>;

/// The edges along the unseen axis, to be looked up by their offsets.
struct Edges<'a> {
    /// In the order of their places along `across`.
    all: Vec<Rail>,
    along: V3,
    /// One of the two other model axes.
    across: V3,
    views: &'a Views,
}

impl<'a> Edges<'a> {
    fn new(views: &'a Views, along: V3) -> Self {
        let across = V3::ith((along.iamax() + 1) % 3, 1.0);
        let mut all = rails::edges(views, along);
        all.sort_by(|a, b| a.offset.dot(&across).total_cmp(&b.offset.dot(&across)));
        Self {
            all,
            along,
            across,
            views,
        }
    }

    fn at(&self, offset: V3) -> Option<&Rail> {
        let reach = self.views.tolerance.on_line();
        let wanted = offset.dot(&self.across);
        let place = |edge: &Rail| edge.offset.dot(&self.across);

        let first = self
            .all
            .partition_point(|edge| place(edge) < wanted - reach);
        self.all[first..]
            .iter()
            .take_while(|edge| place(edge) < wanted + reach)
            .find(|edge| (edge.offset - offset).norm() < reach)
    }

    /// Whether there is a stretch of the axis along which all the edges are drawn.
    fn run_together(&self, edges: &[&Rail]) -> bool {
        let mut shared = edges[0].spans.clone();
        for edge in &edges[1..] {
            shared = Interval::intersection(&shared, &edge.spans);
        }

        let speck = self.views.tolerance.speck();
        shared.iter().any(|span| span.length() > speck)
    }

    /// The planes of the sides that no view sees edge-on.
    fn slanted_sides(&self, corners: &[&Rail]) -> Vec<Candidate> {
        // A side that all but follows a model axis is still on no plane that a view gives.
        let least_slant = self.views.tolerance.same_vertex();
        corners
            .windows(2)
            .filter(|side| side[0].is_diagonal_to(side[1], least_slant))
            .filter_map(|side| rails::plane_through(side[0], side[1], self.along, self.views))
            .collect()
    }

    /// The polygon that begins with the side from `first` to `second`, and ends at `first` again.
    fn polygon(&'a self, first: &'a Rail, second: &'a Rail, sides: usize) -> Option<Corners<'a>> {
        let axis = Unit::new_unchecked(self.along);
        let turn = Rotation3::from_axis_angle(&axis, TAU / sides as f64);

        let mut corners = vec![first, second];
        let mut corner = second;
        let mut side = second.offset - first.offset;
        for _ in 2..sides {
            side = turn * side;
            corner = self.at(corner.offset + side)?;
            corners.push(corner);
        }
        corners.push(first);

        self.run_together(&corners).then_some(corners)
    }

    /// The serrations whose first flank runs at 45° from `first` to `second`.
    fn serrations(&'a self, first: &'a Rail, second: &'a Rail) -> Vec<Corners<'a>> {
        // The teeth may follow each other along either model axis.
        let flank = second.offset - first.offset;
        let directions = [self.across, self.along.cross(&self.across)];
        let pitches = directions.map(|direction| direction * flank.dot(&direction) * 2.0);

        let difference = pitches[0].norm() - pitches[1].norm();
        let is_right_angled = difference.abs() < self.views.tolerance.on_line();
        if !is_right_angled {
            return Vec::new();
        }

        let mut found = Vec::new();
        for pitch in pitches {
            if let Some(corners) = self.zigzag(first, second, pitch) {
                // A line of another feature may happen to fall where the zigzag would go on.
                found.push(corners[1..].to_vec());
                found.push(corners[..corners.len() - 1].to_vec());
                found.push(corners);
            }
        }
        found.retain(|corners| corners.len() > MIN_FLANKS);
        found
    }

    /// The crests and roots that repeat a flank at `pitch`, if that flank is the first of them.
    fn zigzag(&'a self, first: &'a Rail, second: &'a Rail, pitch: V3) -> Option<Corners<'a>> {
        let corner_at = |offset: V3| {
            let edge = self.at(offset)?;
            self.run_together(&[edge, first, second]).then_some(edge)
        };
        if corner_at(second.offset - pitch).is_some() {
            return None;
        }

        let mut corners = vec![first, second];
        while let Some(next) = corner_at(corners[corners.len() - 2].offset + pitch) {
            corners.push(next);
        }
        self.run_together(&corners).then_some(corners)
    }
}
