//! Regular profiles along the unseen axis: polygons, such as a hexagon socket, right-angled
//! serrations, triangular holes, V-grooves, chamfers and cut rounds.
//!
//! Two views show only their edges. That these fall just where a regular profile has them is no
//! accident, so their planes count as drawn. A profile is proposed only if all its edges are drawn.

mod bundles;
mod chamfer;
mod edges;
mod islands;
mod repeating;
mod rounds;
mod slopes;

use crate::evidence::Views;
use crate::kernel::arrangement::{Candidate, SurfaceId};
use crate::limits::{Deadline, TimedOut};
use edges::{Corners, Edges, have_same_corners};
use std::collections::BTreeSet;

/// The polygons that are looked for first. Any grid of round numbers is full of squares.
const POLYGON_SIDES: [usize; 2] = [6, 8];

/// Among more edges than this, no profile is looked for. Their pairs take longer than the rest of
/// the conversion, and match by chance.
const MAX_EDGES: usize = 900;

/// A drawing is offered no more slopes of one kind than this. With more, most fit by chance, and
/// they cut the part into too many blocks.
const MAX_SLOPES: usize = 32;

/// The regular profiles among a pool's candidates.
#[derive(Clone, Default)]
pub struct RegularProfiles {
    /// The slanted sides of each.
    pub sides: BTreeSet<Vec<SurfaceId>>,
    /// The surfaces that nothing else proposed. They are used only in a whole profile.
    pub own: Vec<SurfaceId>,
}

/// The slanted faces that a solved drawing may have in place of steps.
#[derive(Default)]
pub struct Slopes {
    /// The sides of each gable, chamfer, island and flank. Their lines speak for them.
    pub regular: Vec<Vec<Candidate>>,
    /// Those that nothing speaks for.
    pub others: Vec<Candidate>,
}

impl Slopes {
    /// Offers further slopes of one kind.
    pub fn add_if_few(&mut self, more: Vec<Candidate>) {
        if more.len() <= MAX_SLOPES {
            self.others.extend(more);
        }
    }

    /// The same for slopes that a line speaks for.
    pub fn add_suggested_if_few(&mut self, more: Vec<Candidate>) {
        if more.len() <= MAX_SLOPES {
            self.regular
                .extend(more.into_iter().map(|slope| vec![slope]));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.regular.is_empty() && self.others.is_empty()
    }
}

/// The slanted sides of each profile. One profile may come several times.
pub fn profiles(views: &Views, deadline: &Deadline) -> Result<Vec<Vec<Candidate>>, TimedOut> {
    let Some(edges) = few_edges(views) else {
        return Ok(Vec::new());
    };

    // The lines of a hexagon are full of triangles, and those of a serration of grooves and
    // chamfers.
    let mut found = repeating(&edges, deadline)?;
    let bundles = edges.bundles(&found);
    for bundle in &bundles {
        let triangles = edges.triangles(bundle).into_iter();
        found.extend(triangles.map(|triangle| triangle.most_even));
        found.extend(edges.v_grooves(bundle));
    }

    let is_free =
        |ends: &[_; 2]| (0..2).all(|view| !edges.is_line_of(ends[1 - view], view, &found));
    let chamfers: Vec<Corners> = edges
        .slanted_pairs()
        .filter(|&ends| edges.is_chamfer(ends) && is_free(&ends))
        .map(Vec::from)
        .collect();
    found.extend(chamfers);

    let rounds = (0..2).flat_map(|view| edges.cut_rounds(view));
    let mut profiles = sides_of(&found, &edges);
    profiles.extend(rounds.map(|round| vec![round]));
    Ok(profiles)
}

pub fn slopes(views: &Views, deadline: &Deadline) -> Result<Slopes, TimedOut> {
    let Some(edges) = few_edges(views) else {
        return Ok(Slopes::default());
    };

    // The fewer lines a bundle has, the likelier it is that any two of them belong together.
    let polygons = repeating(&edges, deadline)?;
    let mut bundles = edges.bundles(&polygons);
    bundles.sort_by_key(|bundle| bundle.places[0].len() * bundle.places[1].len());

    // Few lines are equally far from the outline in both views, even in a crowded bundle. Those of
    // two opposite corners often stand about a centre line, as silhouettes do.
    let mut chamfers = Vec::new();
    let mut islands = Vec::new();
    let mut scoops = Vec::new();
    for span in edges.spans() {
        for exact in [0, 1] {
            let mut bundle = edges.loose_bundle(span, exact);
            extend_if_few(&mut chamfers, edges.outer_chamfers(&bundle));
            edges.drop_silhouettes(&mut bundle);
            scoops.extend(edges.scoops(&bundle));
        }
        extend_if_few(&mut islands, edges.quadrilaterals(span));
    }

    let mut flanks = Vec::new();
    extend_if_few(&mut flanks, edges.flanks(&polygons));

    let mut gables = Vec::new();
    let mut cut_corners = Vec::new();
    let mut triangles = Vec::new();
    for mut bundle in bundles {
        let rivals = edges.triangles(&bundle).into_iter();
        triangles.extend(rivals.filter_map(|triangle| triangle.runner_up));

        edges.drop_silhouettes(&mut bundle);
        extend_if_few(&mut islands, edges.isosceles_triangles(&bundle));
        extend_if_few(&mut gables, edges.gables(&bundle));
        extend_if_few(&mut chamfers, edges.all_chamfers(&bundle));
        extend_if_few(&mut cut_corners, edges.cut_corners(&bundle));
    }

    let mut slopes = Slopes {
        regular: sides_of(&[gables, chamfers, islands, flanks].concat(), &edges),
        others: sides_of(&[cut_corners, triangles].concat(), &edges).concat(),
    };
    slopes.add_if_few(scoops);
    Ok(slopes)
}

fn extend_if_few<'a>(slopes: &mut Vec<Corners<'a>>, more: Vec<Corners<'a>>) {
    let known = slopes.len();
    for slope in more {
        if !slopes.iter().any(|other| have_same_corners(other, &slope)) {
            slopes.push(slope);
        }
        if slopes.len() > MAX_SLOPES {
            slopes.truncate(known);
            return;
        }
    }
}

fn few_edges(views: &Views) -> Option<Edges<'_>> {
    let edges = Edges::new(views, views.unseen_axis()?);
    (edges.all.len() <= MAX_EDGES).then_some(edges)
}

/// The polygons and serrations. One slanted side fixes all their other corners.
fn repeating<'a>(edges: &'a Edges, deadline: &Deadline) -> Result<Vec<Corners<'a>>, TimedOut> {
    let mut found = Vec::new();
    for [first, second] in edges.slanted_pairs() {
        deadline.check()?;
        for sides in POLYGON_SIDES {
            found.extend(edges.polygon(first, second, sides));
        }
        found.extend(edges.serrations(first, second));
    }
    Ok(found)
}

fn sides_of(profiles: &[Corners], edges: &Edges) -> Vec<Vec<Candidate>> {
    let sides = profiles.iter().map(|corners| edges.slanted_sides(corners));
    sides.filter(|sides| !sides.is_empty()).collect()
}
