//! Welds points that are within a distance of each other.

use nalgebra::SVector;
use std::collections::HashMap;

/// The first point in a place stands for all later ones, so insert the best known first.
pub struct PointSet<const N: usize> {
    reach: f64,
    cells: HashMap<[i64; N], Vec<usize>>,
    points: Vec<SVector<f64, N>>,
}

impl<const N: usize> PointSet<N> {
    /// Cells are this many reaches wide, so that most searches look in one.
    const CELL: f64 = 16.0;

    pub fn new(reach: f64) -> Self {
        Self {
            reach,
            cells: HashMap::new(),
            points: Vec::new(),
        }
    }

    fn cell(&self, point: SVector<f64, N>) -> [i64; N] {
        std::array::from_fn(|i| (point[i] / (self.reach * Self::CELL)).round() as i64)
    }

    pub fn find(&self, point: SVector<f64, N>) -> Option<usize> {
        let [low, high] = [-self.reach, self.reach].map(|by| self.cell(point.add_scalar(by)));
        (0..1_usize << N)
            .filter(|corner| (0..N).all(|i| corner >> i & 1 == 0 || low[i] != high[i]))
            .map(|corner| {
                std::array::from_fn(|i| {
                    if corner >> i & 1 == 0 {
                        low[i]
                    } else {
                        high[i]
                    }
                })
            })
            .filter_map(|cell: [i64; N]| self.cells.get(&cell))
            .flatten()
            .copied()
            .filter(|&i| (self.points[i] - point).norm() <= self.reach)
            .min()
    }

    /// The index of the point, old or new.
    pub fn insert(&mut self, point: SVector<f64, N>) -> usize {
        self.find(point).unwrap_or_else(|| {
            self.cells
                .entry(self.cell(point))
                .or_default()
                .push(self.points.len());
            self.points.push(point);
            self.points.len() - 1
        })
    }

    pub fn points(&self) -> &[SVector<f64, N>] {
        &self.points
    }

    pub fn into_points(self) -> Vec<SVector<f64, N>> {
        self.points
    }
}
