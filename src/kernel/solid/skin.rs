//! Patches of surface that are to become a solid, and how they hang together.

use super::Defect;
use crate::geometry::{Motion, Surface, TrimmedCurve, V3};
use crate::kernel::arrangement::{EdgeId, Face, Wireframe};
use petgraph::unionfind::UnionFind;
use std::collections::HashMap;

#[derive(Clone, Debug)]
pub struct SkinEdge {
    pub trimmed: TrimmedCurve,
    pub ends: [usize; 2],
}

/// A part of a surface that crosses none of its seams.
#[derive(Clone, Debug)]
pub struct Patch {
    pub surface: usize,
    /// Edges with whether each is followed forwards, the patch on their left about the surface's normal.
    pub loops: Vec<Vec<(usize, bool)>>,
}

/// Which side of the patches is the inside need not be known.
#[derive(Clone, Debug, Default)]
pub struct Skin {
    pub vertices: Vec<V3>,
    pub edges: Vec<SkinEdge>,
    pub surfaces: Vec<Surface>,
    pub patches: Vec<Patch>,
}

impl Skin {
    /// Some faces of an arrangement, with nothing else of it.
    pub fn of<'a>(faces: impl Iterator<Item = &'a Face>, wireframe: &Wireframe) -> Self {
        let mut skin = Self::default();
        let (mut surfaces, mut edges, mut vertices) =
            (HashMap::new(), HashMap::new(), HashMap::new());
        for face in faces {
            let surface = *surfaces
                .entry(face.surface)
                .or_insert_with(|| pushed(&mut skin.surfaces, face.region.chart.surface));
            let mut step = |&(id, forward): &(EdgeId, bool)| {
                let edge = &wireframe.edges[id];
                let ends = edge.ends.map(|end| {
                    *vertices
                        .entry(end)
                        .or_insert_with(|| pushed(&mut skin.vertices, wireframe.vertices[end]))
                });
                (
                    *edges.entry(id).or_insert_with(|| {
                        pushed(
                            &mut skin.edges,
                            SkinEdge {
                                trimmed: edge.trimmed.clone(),
                                ends,
                            },
                        )
                    }),
                    forward,
                )
            };
            let loops = face
                .loops
                .iter()
                .map(|steps| steps.iter().map(&mut step).collect())
                .collect();
            skin.patches.push(Patch { surface, loops });
        }
        skin
    }

    pub fn moved(mut self, motion: &Motion) -> Self {
        self.vertices
            .iter_mut()
            .for_each(|vertex| *vertex = motion.point(*vertex));
        self.edges
            .iter_mut()
            .for_each(|edge| edge.trimmed = edge.trimmed.moved(motion));
        self.surfaces
            .iter_mut()
            .for_each(|surface| *surface = surface.moved(motion));
        for chain in self
            .patches
            .iter_mut()
            .flat_map(|patch| &mut patch.loops)
            .filter(|_| motion.mirrors())
        {
            chain.reverse();
            chain.iter_mut().for_each(|step| step.1 = !step.1);
        }
        self
    }
}

fn pushed<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}

/// One patch's use of an edge.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub edge: usize,
    pub forward: bool,
    pub patch: usize,
    /// The side that follows in the patch's loop.
    pub next: usize,
    /// The other use of the edge.
    pub twin: usize,
}

/// The sides of a skin that is closed, two-sided, and pinched nowhere.
pub(super) struct Stitching {
    pub sides: Vec<Side>,
    /// For each patch its shell, and whether its normal is on the same side as that of the shell's first.
    pub shells: Vec<(usize, bool)>,
}

impl Stitching {
    pub fn of(skin: &Skin) -> Result<Self, Defect> {
        let sides = sides(skin)?;
        check_fans(skin, &sides)?;
        Ok(Self {
            shells: shells(skin, &sides)?,
            sides,
        })
    }
}

fn sides(skin: &Skin) -> Result<Vec<Side>, Defect> {
    let (mut sides, mut uses) = (Vec::new(), vec![Vec::new(); skin.edges.len()]);
    for (patch, chain) in skin
        .patches
        .iter()
        .enumerate()
        .flat_map(|(i, patch)| patch.loops.iter().map(move |chain| (i, chain)))
    {
        let first = sides.len();
        for (i, &(edge, forward)) in chain.iter().enumerate() {
            uses[edge].push(sides.len());
            sides.push(Side {
                edge,
                forward,
                patch,
                next: first + (i + 1) % chain.len(),
                twin: 0,
            });
        }
    }
    for (edge, uses) in skin.edges.iter().zip(uses) {
        let [a, b] = uses[..] else {
            return Err(Defect::Open(edge.trimmed.along(0.5)));
        };
        (sides[a].twin, sides[b].twin) = (b, a);
    }
    Ok(sides)
}

/// The edges at each vertex must form one fan.
fn check_fans(skin: &Skin, sides: &[Side]) -> Result<(), Defect> {
    let mut fans = UnionFind::new(2 * skin.edges.len());
    for side in sides {
        let next = sides[side.next];
        fans.union(
            2 * side.edge + usize::from(side.forward),
            2 * next.edge + usize::from(!next.forward),
        );
    }
    let mut fan_at = vec![None; skin.vertices.len()];
    for (end, vertex) in skin.edges.iter().flat_map(|edge| edge.ends).enumerate() {
        if *fan_at[vertex].get_or_insert(fans.find(end)) != fans.find(end) {
            return Err(Defect::Pinched(skin.vertices[vertex]));
        }
    }
    Ok(())
}

fn shells(skin: &Skin, sides: &[Side]) -> Result<Vec<(usize, bool)>, Defect> {
    // Each patch has two sides; sides that face the same way across an edge are joined.
    let mut facing = UnionFind::new(2 * skin.patches.len());
    for side in sides {
        let twin = sides[side.twin];
        let flipped = usize::from(side.forward == twin.forward);
        facing.union(2 * side.patch, 2 * twin.patch + flipped);
        facing.union(2 * side.patch + 1, 2 * twin.patch + 1 - flipped);
    }
    let mut firsts: Vec<usize> = Vec::new();
    let shell_of = |patch: usize| {
        let [front, back] = [0, 1].map(|side| facing.find(2 * patch + side));
        if front == back {
            return Err(Defect::OneSided(
                skin.edges[skin.patches[patch].loops[0][0].0]
                    .trimmed
                    .along(0.5),
            ));
        }
        let shell = firsts
            .iter()
            .position(|&first| first == front || first == back)
            .unwrap_or_else(|| {
                firsts.push(front);
                firsts.len() - 1
            });
        Ok((shell, firsts[shell] == front))
    };
    (0..skin.patches.len()).map(shell_of).collect()
}
