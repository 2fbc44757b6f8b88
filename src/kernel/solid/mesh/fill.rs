//! Fills one face with triangles that end exactly on its chords.
//!
//! They are a constrained Delaunay triangulation in the face's chart, which is refined until no
//! side is too long.

use super::border::Border;
use super::chords::{Chord, Chords};
use super::corner::Corner;
use super::patch::Patch;
use super::triangles::{Triangle, VertexKey};
use crate::geometry::{Box2, BoxIndex, Uv, V2, V3, segment_fraction};
use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// Grid points keep this many cells from the border. Lowered, they make slivers with it.
const CLEARANCE: f64 = 0.35;

/// Each refinement halves the sides that are too long. So many shorten them a millionfold.
const MOST_REFINEMENTS: usize = 20;

/// Sides that no face may have, except as its border. Each is listed in both directions.
pub type BarredSides = HashSet<[VertexKey; 2]>;

/// Triangles of the net, in a fixed order.
type NetFaces = BTreeSet<FixedFaceHandle<InnerTag>>;

/// Triangles that face out of the solid, or the chords that must be halved first.
pub fn fill(
    patch: &Patch,
    chords: &Chords,
    barred: &BarredSides,
) -> Result<Vec<Triangle>, Vec<Chord>> {
    let border = Border::of(patch, chords)?;
    let mut filling = Filling {
        patch,
        net: ConstrainedDelaunayTriangulation::new(),
        walls: BTreeMap::new(),
    };

    // A failure that no single chord is to blame for is blamed on them all.
    let all_chords = || border.chords();

    let crossing = filling.add_border(&border).ok_or_else(all_chords)?;
    if !crossing.is_empty() {
        return Err(crossing);
    }
    filling.add_grid(&border).ok_or_else(all_chords)?;

    let mut triangles = filling.refined(barred).ok_or_else(all_chords)?;
    triangles.extend(&border.fans);
    if !patch.faces_out {
        for triangle in &mut triangles {
            triangle.reverse();
        }
    }
    Ok(triangles)
}

/// A vertex of the net.
struct Node {
    point: V3,
    uv: Uv,
    in_cells: V2,
}

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.in_cells.x, self.in_cells.y))
    }
}

/// A side of the border, as it lies in the net.
struct Wall {
    ends: [FixedVertexHandle; 2],
    corner: Corner,
}

/// A face while it is filled. Its methods return `None` if that cannot be done with these chords.
struct Filling<'a> {
    patch: &'a Patch,
    /// It covers the convex hull of the border, and so more than the face.
    net: ConstrainedDelaunayTriangulation<Node>,
    /// The border's sides by their ends, with the face on their left.
    walls: BTreeMap<[FixedVertexHandle; 2], Corner>,
}

impl Filling<'_> {
    fn node(&self, point: V3, uv: Uv) -> Node {
        Node {
            point,
            uv,
            in_cells: self.patch.gauge.in_cells(uv),
        }
    }

    /// Makes the border's sides constraints of the net. Returns the chords of those that cross.
    fn add_border(&mut self, border: &Border) -> Option<Vec<Chord>> {
        let walls = self.add_corners(border)?;
        for wall in &walls {
            self.walls.insert(wall.ends, wall.corner);
        }

        let mut crossing = Vec::new();
        for wall in &walls {
            let at_fault = self.chords_at_fault(wall);
            if !at_fault.is_empty() {
                crossing.extend(at_fault);
            } else if !self.constrain(wall) {
                crossing.extend(wall.corner.chords);
            }
        }
        Some(crossing)
    }

    /// Adds the border's corners to the net, and returns the sides between them.
    fn add_corners(&mut self, border: &Border) -> Option<Vec<Wall>> {
        let mut walls = Vec::new();
        for ring in &border.rings {
            let mut nodes = Vec::with_capacity(ring.len());
            for corner in ring {
                let node = self.node(corner.point, corner.uv);
                nodes.push(self.net.insert(node).ok()?);
            }

            for (i, &corner) in ring.iter().enumerate() {
                walls.push(Wall {
                    ends: [nodes[i], nodes[(i + 1) % ring.len()]],
                    corner,
                });
            }
        }
        Some(walls)
    }

    /// For each constraint that the wall crosses, the chords of whichever of the two is farther
    /// from its edge.
    fn chords_at_fault(&self, wall: &Wall) -> Vec<Chord> {
        let [from, to] = wall.ends;

        let mut at_fault = Vec::new();
        for crossed in self.net.get_conflicting_edges_between_vertices(from, to) {
            let [a, b] = crossed.vertices().map(|node| node.fix());
            match self.walls.get(&[a, b]).or(self.walls.get(&[b, a])) {
                Some(other) if other.bulge > wall.corner.bulge => at_fault.extend(other.chords),
                _ => at_fault.extend(wall.corner.chords),
            }
        }
        at_fault
    }

    /// Whether the wall became one constraint. A side through another corner becomes several.
    fn constrain(&mut self, wall: &Wall) -> bool {
        let [from, to] = wall.ends;
        from != to && self.net.try_add_constraint(from, to).len() == 1
    }

    /// Adds the points of the gauge's grid that are clear of the border.
    fn add_grid(&mut self, border: &Border) -> Option<()> {
        let gauge = &self.patch.gauge;
        let mut grid = gauge.grid().peekable();
        if grid.peek().is_none() {
            return Some(());
        }

        let in_cells = |ends: [Uv; 2]| ends.map(|end| gauge.in_cells(end));
        let sides: Vec<[V2; 2]> = border.sides().into_iter().map(in_cells).collect();
        let index = BoxIndex::new(sides.iter().map(|&ends| Box2::of(ends)));

        for uv in grid {
            let point = gauge.in_cells(uv);
            let near = Box2::at(point).grown(CLEARANCE);
            if !index.any(&near, |i| distance_to_side(point, sides[i]) < CLEARANCE) {
                self.add_inner(uv)?;
            }
        }
        Some(())
    }

    /// Adds a point of the surface. One that is there already stays as it is, because a
    /// neighbouring face may share it.
    fn add_inner(&mut self, uv: Uv) -> Option<()> {
        let node = self.node(self.patch.chart.surface.at(uv).point, uv);
        if self.net.locate_vertex(node.position()).is_none() {
            self.net.insert(node).ok()?;
        }
        Some(())
    }

    /// The face's triangles, once none has a side that is too long or barred.
    fn refined(&mut self, barred: &BarredSides) -> Option<Vec<Triangle>> {
        for _ in 0..MOST_REFINEMENTS {
            let inside = self.inside()?;
            let middles = self.middles_of_bad_sides(&inside, barred);
            if middles.is_empty() {
                return Some(inside.into_iter().map(|face| self.triangle(face)).collect());
            }

            for uv in middles {
                self.add_inner(uv)?;
            }
        }
        None
    }

    fn triangle(&self, face: FixedFaceHandle<InnerTag>) -> Triangle {
        self.net.face(face).vertices().map(|node| node.data().point)
    }

    fn middles_of_bad_sides(&self, inside: &NetFaces, barred: &BarredSides) -> Vec<Uv> {
        let mut middles = Vec::new();
        for &face in inside {
            for side in self.net.face(face).adjacent_edges() {
                // The border stays as it is. Any other side is met twice, and is taken once.
                let [from, to] = side.vertices();
                if side.is_constraint_edge() || from.fix() >= to.fix() {
                    continue;
                }

                let from = from.data();
                let to = to.data();
                if self.patch.gauge.is_too_long(from.uv, to.uv)
                    || barred.contains(&[from.point, to.point].map(VertexKey::of))
                {
                    middles.push(from.uv.midway_to(to.uv));
                }
            }
        }
        middles
    }

    /// The triangles on the left of the walls, found by flooding from them. It is `None` if the
    /// polygons do not nest as the face's loops do.
    fn inside(&self) -> Option<NetFaces> {
        let mut entries = Vec::with_capacity(self.walls.len());
        for &[from, to] in self.walls.keys() {
            entries.push(self.net.get_edge_from_neighbors(from, to)?);
        }

        let mut inside = NetFaces::new();
        while let Some(entry) = entries.pop() {
            let face = entry.face().as_inner()?;
            if !inside.insert(face.fix()) {
                continue;
            }

            for side in face.adjacent_edges() {
                if !side.is_constraint_edge() {
                    entries.push(side.rev());
                } else if !self
                    .walls
                    .contains_key(&side.vertices().map(|node| node.fix()))
                {
                    // The flood has reached a wall from its right, which is outside the face.
                    return None;
                }
            }
        }
        Some(inside)
    }
}

fn distance_to_side(point: V2, [from, to]: [V2; 2]) -> f64 {
    let nearest = from.lerp(&to, segment_fraction(from, to, point));
    (nearest - point).norm()
}
