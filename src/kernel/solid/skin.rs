//! Patches of surface that are to become a solid.
//!
//! A skin holds only what its patches use, numbered in the order of first use. Nothing about it has
//! been checked yet.

use crate::geometry::{Motion, Surface, TrimmedCurve, V3};
use crate::kernel::arrangement::{EdgeId, Face, SurfaceId, VertexId, Wireframe};
use std::collections::HashMap;

/// Which side of the patches is the inside need not be known.
#[derive(Clone, Debug, Default)]
pub struct Skin {
    pub(super) vertices: Vec<V3>,
    pub(super) edges: Vec<SkinEdge>,
    pub(super) surfaces: Vec<Surface>,
    pub(super) patches: Vec<Patch>,
}

/// A part of a surface that crosses none of its seams.
#[derive(Clone, Debug)]
pub(super) struct Patch {
    pub surface: usize,
    /// The patch is on the left of each step, about the surface's normal.
    pub loops: Vec<Vec<Step>>,
}

#[derive(Clone, Debug)]
pub(super) struct SkinEdge {
    pub trimmed: TrimmedCurve,
    /// The vertices at the start and at the end of the curve.
    pub ends: [usize; 2],
}

/// An edge as a loop follows it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Step {
    pub edge: usize,
    pub forward: bool,
}

impl Skin {
    /// Some faces of an arrangement, with nothing else of it.
    pub fn of<'a>(faces: impl Iterator<Item = &'a Face>, wireframe: &Wireframe) -> Self {
        let mut extract = Extract::default();
        for face in faces {
            extract.add_face(face, wireframe);
        }
        extract.skin
    }

    pub fn moved(mut self, motion: &Motion) -> Self {
        for vertex in &mut self.vertices {
            *vertex = motion.point(*vertex);
        }
        for edge in &mut self.edges {
            edge.trimmed = edge.trimmed.moved(motion);
        }
        for surface in &mut self.surfaces {
            *surface = surface.moved(motion);
        }

        // A mirror puts each patch on the right of its loops, so they must run the other way.
        if motion.mirrors() {
            for steps in self.patches.iter_mut().flat_map(|patch| &mut patch.loops) {
                steps.reverse();
                for step in steps {
                    *step = step.reversed();
                }
            }
        }
        self
    }
}

impl SkinEdge {
    pub fn middle(&self) -> V3 {
        self.trimmed.along(0.5)
    }

    /// The end that is not `vertex`.
    pub fn other_end(&self, vertex: usize) -> usize {
        debug_assert!(self.ends.contains(&vertex));
        let [start, end] = self.ends;
        if start == vertex { end } else { start }
    }

    /// Its ends, with the vertex `old` replaced by `new`.
    pub fn ends_replacing(&self, old: usize, new: usize) -> [usize; 2] {
        self.ends.map(|end| if end == old { new } else { end })
    }

    /// How far the curve's start and end are from their vertices.
    pub fn misses(&self, vertices: &[V3]) -> [f64; 2] {
        let [start, end] = self.ends;
        [
            (self.trimmed.along(0.0) - vertices[start]).norm(),
            (self.trimmed.along(1.0) - vertices[end]).norm(),
        ]
    }

    /// Draws the curve out or cuts it back to its vertices, which must be close to its ends. It is
    /// left as it is if nothing would remain.
    pub fn trim_to_vertices(&mut self, vertices: &[V3]) {
        let slid = |parameter: f64, vertex: usize| {
            let (point, velocity) = self.trimmed.curve.at(parameter);
            parameter + (vertices[vertex] - point).dot(&velocity) / velocity.norm_squared()
        };

        let from = slid(self.trimmed.from, self.ends[0]);
        let to = slid(self.trimmed.to, self.ends[1]);
        if from < to {
            self.trimmed = self.trimmed.part(from, to);
        }
    }
}

impl Step {
    pub fn reversed(self) -> Self {
        Self {
            forward: !self.forward,
            ..self
        }
    }

    /// The vertex that it leaves.
    pub fn start(self, edges: &[SkinEdge]) -> usize {
        edges[self.edge].ends[usize::from(!self.forward)]
    }
}

/// Each step of a loop with the one that follows it, the last with the first.
pub(super) fn successive(steps: &[Step]) -> impl Iterator<Item = (Step, Step)> {
    let following = steps.iter().cycle().skip(1);
    steps.iter().copied().zip(following.copied())
}

/// A skin that is being copied out of an arrangement, with the new numbers of what it has so far.
#[derive(Default)]
struct Extract {
    skin: Skin,
    surfaces: HashMap<SurfaceId, usize>,
    edges: HashMap<EdgeId, usize>,
    vertices: HashMap<VertexId, usize>,
}

impl Extract {
    fn add_face(&mut self, face: &Face, wireframe: &Wireframe) {
        let surface = *self
            .surfaces
            .entry(face.surface)
            .or_insert_with(|| append(&mut self.skin.surfaces, face.region.chart.surface.clone()));

        let mut loops = Vec::with_capacity(face.loops.len());
        for steps in &face.loops {
            let renumbered = steps.iter().map(|&(edge, forward)| Step {
                edge: self.add_edge(edge, wireframe),
                forward,
            });
            loops.push(renumbered.collect());
        }
        self.skin.patches.push(Patch { surface, loops });
    }

    fn add_edge(&mut self, id: EdgeId, wireframe: &Wireframe) -> usize {
        if let Some(&known) = self.edges.get(&id) {
            return known;
        }

        let edge = &wireframe.edges[id];
        let copy = SkinEdge {
            trimmed: edge.trimmed.clone(),
            ends: edge.ends.map(|end| self.add_vertex(end, wireframe)),
        };
        let place = append(&mut self.skin.edges, copy);
        self.edges.insert(id, place);
        place
    }

    fn add_vertex(&mut self, id: VertexId, wireframe: &Wireframe) -> usize {
        *self
            .vertices
            .entry(id)
            .or_insert_with(|| append(&mut self.skin.vertices, wireframe.vertices[id]))
    }
}

/// Returns the item's place in the list.
fn append<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}
