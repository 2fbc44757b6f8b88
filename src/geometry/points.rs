//! Welds points that are within a distance of each other.
//!
//! No point ever moves, so a chain of near points does not collapse into one.

use super::hashing::QuickMap;
use nalgebra::SVector;
use std::iter::successors;

/// Cells are this many reaches wide, so that most searches look in one. Below two, a search would
/// miss points; raised, each cell has more points to compare.
const CELL_WIDTH: f64 = 16.0;

/// The first point in a place stands for all later ones, so insert the best known first.
pub struct PointSet<const N: usize> {
    reach: f64,
    /// The index of the latest point in each cell of a grid.
    cells: QuickMap<[i64; N], usize>,
    /// For each point, the one before it in its cell.
    before: Vec<Option<usize>>,
    points: Vec<SVector<f64, N>>,
}

impl<const N: usize> PointSet<N> {
    pub fn new(reach: f64) -> Self {
        Self {
            reach,
            cells: QuickMap::default(),
            before: Vec::new(),
            points: Vec::new(),
        }
    }

    /// The index of the earliest point within reach of `point`.
    pub fn find(&self, point: SVector<f64, N>) -> Option<usize> {
        let earliest_in = |cell: [i64; N]| {
            let in_cell = successors(self.cells.get(&cell).copied(), |&i| self.before[i]);
            in_cell
                .filter(|&i| (self.points[i] - point).norm() <= self.reach)
                .min()
        };

        let low = self.cell(point.add_scalar(-self.reach));
        let high = self.cell(point.add_scalar(self.reach));
        if low == high {
            return earliest_in(low);
        }
        Self::cells_between(low, high).filter_map(earliest_in).min()
    }

    /// The index of the point, old or new.
    pub fn insert(&mut self, point: SVector<f64, N>) -> usize {
        if let Some(known) = self.find(point) {
            return known;
        }

        let index = self.points.len();
        self.before.push(self.cells.insert(self.cell(point), index));
        self.points.push(point);
        index
    }

    pub fn points(&self) -> &[SVector<f64, N>] {
        &self.points
    }

    pub fn into_points(self) -> Vec<SVector<f64, N>> {
        self.points
    }

    fn cell(&self, point: SVector<f64, N>) -> [i64; N] {
        // This rounds to the nearest, without the call that `round` makes on most processors.
        let in_cells = point / (self.reach * CELL_WIDTH);
        std::array::from_fn(|axis| (in_cells[axis] + 0.5_f64.copysign(in_cells[axis])) as i64)
    }

    /// The cells of the corners of a box, each once.
    fn cells_between(low: [i64; N], high: [i64; N]) -> impl Iterator<Item = [i64; N]> {
        // A corner has one bit for each axis, which is set on the high side.
        let is_high = |corner: usize, axis: usize| corner >> axis & 1 == 1;
        let is_repeat = move |corner: usize| {
            (0..N).any(|axis| is_high(corner, axis) && low[axis] == high[axis])
        };
        let cell_of = move |corner: usize| {
            std::array::from_fn(|axis| {
                if is_high(corner, axis) {
                    high[axis]
                } else {
                    low[axis]
                }
            })
        };
        (0..1_usize << N)
            .filter(move |&corner| !is_repeat(corner))
            .map(cell_of)
    }
}
