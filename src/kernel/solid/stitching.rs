//! How the patches of a skin hang together.
//!
//! A [`Stitching`] exists only for a skin that is closed, two-sided and pinched nowhere. That is
//! decided by topology alone: coordinates are read only to say where a defect is.

use super::defect::Defect;
use super::skin::{Skin, Step};
use petgraph::unionfind::UnionFind;

pub(super) struct Stitching {
    /// Patch by patch, and loop by loop.
    pub coedges: Vec<Coedge>,
    /// One for each patch.
    pub memberships: Vec<Membership>,
}

/// One patch's use of an edge.
#[derive(Clone, Copy)]
pub(super) struct Coedge {
    pub step: Step,
    pub patch: usize,
    /// The coedge that follows in the patch's loop.
    pub next: usize,
    /// The other use of the edge.
    pub partner: usize,
}

/// The shell that a patch belongs to, and which way it faces there.
#[derive(Clone, Copy)]
pub(super) struct Membership {
    pub shell: usize,
    /// Whether its normal is on the same side of the shell as that of the shell's first patch.
    pub agrees_with_first: bool,
}

impl Stitching {
    pub fn of(skin: &Skin) -> Result<Self, Defect> {
        let coedges = paired_coedges(skin)?;
        check_fans(skin, &coedges)?;
        let memberships = memberships(skin, &coedges)?;
        Ok(Self {
            coedges,
            memberships,
        })
    }

    pub fn partner_of(&self, coedge: &Coedge) -> &Coedge {
        &self.coedges[coedge.partner]
    }
}

/// Every edge must be used exactly twice.
fn paired_coedges(skin: &Skin) -> Result<Vec<Coedge>, Defect> {
    let mut coedges = Vec::new();
    let mut uses = vec![Vec::new(); skin.edges.len()];
    for (patch_place, patch) in skin.patches.iter().enumerate() {
        for steps in &patch.loops {
            let first = coedges.len();
            for (place, &step) in steps.iter().enumerate() {
                uses[step.edge].push(first + place);
                coedges.push(Coedge {
                    step,
                    patch: patch_place,
                    next: first + (place + 1) % steps.len(),
                    // It stands for its own partner until all uses are known.
                    partner: first + place,
                });
            }
        }
    }

    for (edge, uses) in skin.edges.iter().zip(uses) {
        let [first, second] = uses[..] else {
            return Err(Defect::Open(edge.middle()));
        };
        coedges[first].partner = second;
        coedges[second].partner = first;
    }
    Ok(coedges)
}

/// The edges at each vertex must form one fan. With two, the skin touches itself there.
fn check_fans(skin: &Skin, coedges: &[Coedge]) -> Result<(), Defect> {
    // Edge `i` has the ends `2i` and `2i + 1`. Each corner of a patch joins two ends.
    let end_of = |step: Step| 2 * step.edge + usize::from(step.forward);
    let mut fans = UnionFind::new(2 * skin.edges.len());
    for coedge in coedges {
        let next = coedges[coedge.next];
        fans.union(end_of(coedge.step), end_of(next.step.reversed()));
    }

    let mut fan_at = vec![None; skin.vertices.len()];
    for (end, vertex) in skin.edges.iter().flat_map(|edge| edge.ends).enumerate() {
        let fan = fans.find(end);
        if *fan_at[vertex].get_or_insert(fan) != fan {
            return Err(Defect::Pinched(skin.vertices[vertex]));
        }
    }
    Ok(())
}

/// Shells are numbered in the order of their first patches.
fn memberships(skin: &Skin, coedges: &[Coedge]) -> Result<Vec<Membership>, Defect> {
    let sides = sides_of_shells(skin, coedges);

    // For each shell, the side of it that its first patch's normal is on.
    let mut first_fronts: Vec<usize> = Vec::new();
    let mut memberships = Vec::with_capacity(skin.patches.len());
    for (place, patch) in skin.patches.iter().enumerate() {
        let front = sides.find(front_of(place));
        let back = sides.find(back_of(place));
        if front == back {
            let edge = &skin.edges[patch.loops[0][0].edge];
            return Err(Defect::OneSided(edge.middle()));
        }

        let shell = first_fronts
            .iter()
            .position(|&first| first == front || first == back)
            .unwrap_or(first_fronts.len());
        if shell == first_fronts.len() {
            first_fronts.push(front);
        }
        memberships.push(Membership {
            shell,
            agrees_with_first: first_fronts[shell] == front,
        });
    }
    Ok(memberships)
}

/// Joins the fronts and backs of patches that continue each other across an edge.
fn sides_of_shells(skin: &Skin, coedges: &[Coedge]) -> UnionFind<usize> {
    let mut sides = UnionFind::new(2 * skin.patches.len());
    for coedge in coedges {
        let partner = coedges[coedge.partner];

        // Neighbours whose normals are on the same side follow their edge in opposite directions.
        if coedge.step.forward != partner.step.forward {
            sides.union(front_of(coedge.patch), front_of(partner.patch));
            sides.union(back_of(coedge.patch), back_of(partner.patch));
        } else {
            sides.union(front_of(coedge.patch), back_of(partner.patch));
            sides.union(back_of(coedge.patch), front_of(partner.patch));
        }
    }
    sides
}

/// The number of the side of a patch that its normal is on.
fn front_of(patch: usize) -> usize {
    2 * patch
}

fn back_of(patch: usize) -> usize {
    2 * patch + 1
}
