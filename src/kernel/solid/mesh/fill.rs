//! Fills one face with triangles: constrained Delaunay in its chart, refined until no side is too long.

use super::border::{Border, Corner, sides};
use super::chords::{Chord, Chords, Patch};
use super::{Barred, key};
use crate::geometry::{Box2, BoxIndex, V2, V3, segment_fraction};
use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};
use std::collections::{BTreeMap, BTreeSet};

/// Grid points keep this many cells from the border. Lowered, they make slivers with it.
const CLEARANCE: f64 = 0.35;

/// Each round halves the sides that are too long.
const MOST_REFINEMENTS: usize = 20;

struct Node {
    point: V3,
    uv: V2,
    in_cells: V2,
}

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.in_cells.x, self.in_cells.y))
    }
}

struct Filling<'a> {
    patch: &'a Patch,
    net: ConstrainedDelaunayTriangulation<Node>,
    /// The border's sides, with the face on their left.
    walls: BTreeMap<[FixedVertexHandle; 2], Corner>,
}

/// Triangles that face out of the solid, or the chords that must be halved first.
pub fn fill(patch: &Patch, chords: &Chords, barred: &Barred) -> Result<Vec<[V3; 3]>, Vec<Chord>> {
    let border = Border::of(patch, chords)?;
    let whole_border = || {
        border
            .rings
            .iter()
            .flatten()
            .flat_map(|corner| corner.chords)
            .collect::<Vec<_>>()
    };
    let mut filling = Filling {
        patch,
        net: ConstrainedDelaunayTriangulation::new(),
        walls: BTreeMap::new(),
    };
    let crossing = filling.add_border(&border).ok_or_else(whole_border)?;
    if !crossing.is_empty() {
        return Err(crossing);
    }
    let mut triangles = filling
        .add_grid(&border)
        .and_then(|()| filling.refined(barred))
        .ok_or_else(whole_border)?;
    triangles.extend(&border.fans);
    if !patch.faces_out {
        triangles.iter_mut().for_each(|triangle| triangle.reverse());
    }
    Ok(triangles)
}

impl Filling<'_> {
    fn in_cells(&self, uv: V2) -> V2 {
        uv.component_div(&self.patch.gauge.cell)
    }

    fn add(&mut self, point: V3, uv: V2) -> Option<FixedVertexHandle> {
        self.net
            .insert(Node {
                point,
                uv,
                in_cells: self.in_cells(uv),
            })
            .ok()
    }

    /// A point that is there already stays as it is: a neighbouring face may share it.
    fn add_inner(&mut self, uv: V2) -> Option<()> {
        let node = Node {
            point: self.patch.chart.surface.at(uv)[0],
            uv,
            in_cells: self.in_cells(uv),
        };
        if self.net.locate_vertex(node.position()).is_none() {
            self.net.insert(node).ok()?;
        }
        Some(())
    }

    /// Of two sides that cross, returns the one that is further from its edge.
    fn add_border(&mut self, border: &Border) -> Option<Vec<Chord>> {
        let mut walls = Vec::new();
        for ring in &border.rings {
            let nodes = ring
                .iter()
                .map(|corner| self.add(corner.point, corner.uv))
                .collect::<Option<Vec<_>>>()?;
            walls.extend(
                (0..ring.len()).map(|i| ([nodes[i], nodes[(i + 1) % ring.len()]], ring[i])),
            );
        }
        self.walls.extend(walls.iter().copied());
        let mut crossing = Vec::new();
        for ([from, to], corner) in walls {
            let in_the_way = self
                .net
                .get_conflicting_edges_between_vertices(from, to)
                .map(|edge| {
                    let [a, b] = edge.vertices().map(|node| node.fix());
                    self.walls
                        .get(&[a, b])
                        .or(self.walls.get(&[b, a]))
                        .filter(|other| other.bulge > corner.bulge)
                });
            let at_fault: Vec<Chord> = in_the_way
                .flat_map(|other| other.unwrap_or(&corner).chords)
                .collect();
            // A side through another corner becomes several.
            if at_fault.is_empty()
                && (from == to || self.net.try_add_constraint(from, to).len() != 1)
            {
                crossing.extend(corner.chords);
            }
            crossing.extend(at_fault);
        }
        Some(crossing)
    }

    fn add_grid(&mut self, border: &Border) -> Option<()> {
        let mut grid = self.patch.gauge.grid().peekable();
        if grid.peek().is_none() {
            return Some(());
        }
        let all_sides = border.rings.iter().flat_map(|ring| sides(ring));
        let walls: Vec<[V2; 2]> = all_sides
            .map(|(a, b)| [a, b].map(|end| self.in_cells(end.uv)))
            .collect();
        let index = BoxIndex::new(walls.iter().map(|&ends| Box2::of(ends)));
        for uv in grid {
            let at = self.in_cells(uv);
            let crowds =
                |[a, b]: [V2; 2]| (a.lerp(&b, segment_fraction(a, b, at)) - at).norm() < CLEARANCE;
            if !index.any(&Box2::at(at).grown(CLEARANCE), |i| crowds(walls[i])) {
                self.add_inner(uv)?;
            }
        }
        Some(())
    }

    fn refined(&mut self, barred: &Barred) -> Option<Vec<[V3; 3]>> {
        for _ in 0..MOST_REFINEMENTS {
            let inside = self.inside()?;
            let edges = inside
                .iter()
                .flat_map(|&face| self.net.face(face).adjacent_edges());
            let middles: Vec<V2> = edges
                .filter(|edge| !edge.is_constraint_edge() && edge.from().fix() < edge.to().fix())
                .filter(|edge| {
                    let [a, b] = edge.vertices();
                    let [a, b] = [a.data(), b.data()];
                    self.patch.gauge.length(a.uv, b.uv) > 1.0
                        || barred.contains(&[a.point, b.point].map(key))
                })
                .map(|edge| (edge.from().data().uv + edge.to().data().uv) / 2.0)
                .collect();
            if middles.is_empty() {
                let corners = |&face| self.net.face(face).vertices().map(|node| node.data().point);
                return Some(inside.iter().map(corners).collect());
            }
            middles.into_iter().try_for_each(|uv| self.add_inner(uv))?;
        }
        None
    }

    /// The triangles on the left of the walls. `None` if the polygons do not nest as the face's loops do.
    fn inside(&self) -> Option<BTreeSet<FixedFaceHandle<InnerTag>>> {
        let wall =
            |&[from, to]: &[FixedVertexHandle; 2]| self.net.get_edge_from_neighbors(from, to);
        let (mut inside, mut entries) = (
            BTreeSet::new(),
            self.walls.keys().map(wall).collect::<Option<Vec<_>>>()?,
        );
        while let Some(entry) = entries.pop() {
            let face = entry.face().as_inner()?;
            if inside.insert(face.fix()) {
                for edge in face.adjacent_edges() {
                    match edge.is_constraint_edge() {
                        true => _ = self.walls.get(&edge.vertices().map(|node| node.fix()))?,
                        false => entries.push(edge.rev()),
                    }
                }
            }
        }
        Some(inside)
    }
}
