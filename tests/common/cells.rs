//! Solids made of the cells of a small grid, and their views, in whole numbers.
//! This shares no code and no method with the product, so it can judge it.

use super::sheet;
use std::collections::{BTreeMap, BTreeSet};

type Point = [i64; 3];
/// A stroke of a view, and whether it is visible.
pub type Picture = BTreeMap<[[i64; 2]; 2], bool>;

/// Unequal, so that no cylinder fits the views.
const PITCH: Point = [10, 14, 12];

/// The axes of the paper, the axis looked along, and which end the eye is at: front, top, right.
const VIEWS: [(usize, usize, usize, i64); 3] = [(0, 2, 1, -1), (0, 1, 2, 1), (1, 2, 0, 1)];

/// A polygon of the front view, one pitch deep.
struct Cell {
    outline: Vec<[i64; 2]>,
    y: i64,
}

pub struct Grid {
    cells: Vec<Cell>,
}

/// A manifold solid in one piece.
pub struct Shape {
    pub volume: i64,
    pub corners: Vec<Point>,
    pub views: [Picture; 3],
}

impl Grid {
    /// `split` says for each column along Y which diagonal halves it: 1, -1 or 0 for none.
    pub fn new(counts: Point, split: impl Fn(i64, i64) -> i64) -> Self {
        let mut cells = Vec::new();
        for (i, k, j) in (0..counts[0])
            .flat_map(|i| (0..counts[2]).flat_map(move |k| (0..counts[1]).map(move |j| (i, k, j))))
        {
            let [a, b, c, d] = [[0, 0], [1, 0], [1, 1], [0, 1]]
                .map(|[x, z]| [(i + x) * PITCH[0], (k + z) * PITCH[2]]);
            let outlines = match split(i, k) {
                0 => vec![vec![a, b, c, d]],
                1 => vec![vec![a, b, c], vec![a, c, d]],
                _ => vec![vec![a, b, d], vec![b, c, d]],
            };
            cells.extend(outlines.into_iter().map(|outline| Cell {
                outline,
                y: j * PITCH[1],
            }));
        }
        Self { cells }
    }

    pub fn subsets(&self) -> u32 {
        1 << self.cells.len()
    }

    /// The solid of the cells whose bits are set, if it is one, and touches all three planes of the origin.
    pub fn shape(&self, bits: u32) -> Option<Shape> {
        let full: Vec<&Cell> = self
            .cells
            .iter()
            .enumerate()
            .filter(|(i, _)| bits >> i & 1 == 1)
            .map(|(_, cell)| cell)
            .collect();
        let mut skin: BTreeMap<BTreeSet<Point>, Vec<Point>> = BTreeMap::new();
        for face in full.iter().flat_map(|cell| cell.faces()) {
            let key: BTreeSet<Point> = face.iter().copied().collect();
            if skin.remove(&key).is_none() {
                skin.insert(key, face);
            }
        }
        let faces: Vec<Vec<Point>> = skin.into_values().collect();
        let mut edges: BTreeMap<[Point; 2], Vec<usize>> = BTreeMap::new();
        for (i, face) in faces.iter().enumerate() {
            face.iter()
                .zip(face.iter().cycle().skip(1))
                .for_each(|(a, b)| edges.entry([*a.min(b), *a.max(b)]).or_default().push(i));
        }
        let vertices: BTreeSet<Point> = faces.iter().flatten().copied().collect();
        let links = |at: Option<&Point>| {
            edges
                .iter()
                .filter(|(edge, _)| at.is_none_or(|at| edge.contains(at)))
                .map(|(_, faces)| [faces[0], faces[1]])
                .collect()
        };
        let sound = (0..3).all(|axis| vertices.iter().any(|vertex| vertex[axis] == 0))
            && edges.values().all(|faces| faces.len() == 2)
            && connected(links(None))
            && vertices.iter().all(|vertex| connected(links(Some(vertex))));
        if !sound {
            return None;
        }
        let creases: Vec<[Point; 2]> = edges
            .iter()
            .filter(|(_, pair)| cross(normal(&faces[pair[0]]), normal(&faces[pair[1]])) != [0; 3])
            .map(|(edge, _)| *edge)
            .collect();
        Some(Shape {
            volume: full
                .iter()
                .map(|cell| {
                    PITCH.iter().product::<i64>() / if cell.outline.len() == 3 { 2 } else { 1 }
                })
                .sum(),
            corners: vertices
                .into_iter()
                .filter(|vertex| creases.iter().filter(|edge| edge.contains(vertex)).count() > 2)
                .collect(),
            views: VIEWS.map(|view| picture(&full, &creases, view)),
        })
    }
}

impl Cell {
    fn faces(&self) -> Vec<Vec<Point>> {
        let at = |[x, z]: [i64; 2], far: i64| [x, self.y + far * PITCH[1], z];
        let walls = self
            .sides()
            .map(|(a, b)| vec![at(a, 0), at(b, 0), at(b, 1), at(a, 1)]);
        walls
            .chain([0, 1].map(|far| self.outline.iter().map(|&corner| at(corner, far)).collect()))
            .collect()
    }

    fn sides(&self) -> impl Iterator<Item = ([i64; 2], [i64; 2])> {
        self.outline
            .iter()
            .copied()
            .zip(self.outline.iter().copied().cycle().skip(1))
    }

    fn contains(&self, [x, y, z]: [f64; 3]) -> bool {
        let left_of = |(a, b): ([i64; 2], [i64; 2])| {
            (b[0] - a[0]) as f64 * (z - a[1] as f64) > (b[1] - a[1]) as f64 * (x - a[0] as f64)
        };
        (0.0..PITCH[1] as f64).contains(&(y - self.y as f64)) && self.sides().all(left_of)
    }
}

fn cross(a: Point, b: Point) -> Point {
    std::array::from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

fn normal(face: &[Point]) -> Point {
    let [a, b] = [1, 2].map(|corner| std::array::from_fn(|i| face[corner][i] - face[0][i]));
    cross(a, b)
}

fn connected(mut links: Vec<[usize; 2]>) -> bool {
    let mut reached = BTreeSet::from(links[0]);
    while let Some(next) = links
        .iter()
        .position(|link| link.iter().any(|face| reached.contains(face)))
    {
        reached.extend(links.swap_remove(next));
    }
    links.is_empty()
}

/// An edge is seen if, just to one side of it or the other, no material lies between it and the eye.
fn picture(
    full: &[&Cell],
    creases: &[[Point; 2]],
    (right, up, along, towards): (usize, usize, usize, i64),
) -> Picture {
    let mut picture = Picture::new();
    for [a, b] in creases
        .iter()
        .filter(|[a, b]| (a[right], a[up]) != (b[right], b[up]))
    {
        let clear = |side: f64| {
            let mut point: [f64; 3] = std::array::from_fn(|i| (a[i] + b[i]) as f64 / 2.0);
            point[right] += side * (b[up] - a[up]) as f64;
            point[up] -= side * (b[right] - a[right]) as f64;
            (0..40).all(|_| {
                point[along] += towards as f64 * 0.999;
                !full.iter().any(|cell| cell.contains(point))
            })
        };
        let mut ends = [a, b].map(|end| [end[right], end[up]]);
        ends.sort();
        *picture.entry(ends).or_default() |= clear(0.001) || clear(-0.001);
    }
    picture
}

/// The front view, the top view and, if there is a third, the right view, in third-angle projection.
pub fn drawing(views: &[Picture]) -> String {
    let strokes = views
        .iter()
        .zip([[0, 0], [0, 100], [100, 0]])
        .flat_map(|(view, place)| {
            view.iter().map(move |(ends, visible)| {
                let [a, b] = ends.map(|end| [0, 1].map(|i| (end[i] + place[i]) as f64));
                sheet::line(if *visible { "" } else { sheet::HIDDEN }, a, b)
            })
        });
    sheet::file(&strokes.collect::<String>())
}
