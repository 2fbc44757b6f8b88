//! Regular profiles along the unseen axis: polygons, such as a hexagon socket, right-angled
//! serrations, triangular holes, V-grooves and chamfers.
//!
//! Two views show only their edges. That these fall just where a regular profile has them is no
//! accident, so their planes count as drawn. A profile is proposed only if all its edges are drawn.

mod bundles;
mod chamfer;
mod edges;
mod repeating;

use crate::evidence::Views;
use crate::kernel::arrangement::{Candidate, SurfaceId};
use crate::limits::{Deadline, TimedOut};
use edges::Edges;
use std::collections::BTreeSet;

/// The polygons that are looked for first. Any grid of round numbers is full of squares.
const POLYGON_SIDES: [usize; 2] = [6, 8];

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

    // One slanted side of a polygon or a serration fixes all its other corners.
    let mut found = Vec::new();
    let mut chamfers = Vec::new();
    for [first, second] in edges.slanted_pairs() {
        deadline.check()?;
        for sides in POLYGON_SIDES {
            found.extend(edges.polygon(first, second, sides));
        }
        found.extend(edges.serrations(first, second));
        if edges.is_chamfer([first, second]) {
            chamfers.push(vec![first, second]);
        }
    }

    // The lines of a hexagon are full of triangles, and those of a serration of grooves and
    // chamfers.
    found.extend(edges.triangles(&found));
    found.extend(edges.v_grooves(&found));
    chamfers.retain(|ends| (0..2).all(|view| !edges.is_line_of(ends[1 - view], view, &found)));
    found.extend(chamfers);

    Ok(found
        .iter()
        .map(|corners| edges.slanted_sides(corners))
        .filter(|sides| !sides.is_empty())
        .collect())
}
