//! Says at once which shapes may be near a point.
//!
//! It answers several times as fast as a box index, and takes far longer to build. So it serves
//! only the ink of a drawing that proves hard.

use crate::geometry::{Box2, Shape, V2};

/// The longer side of the grid has this many cells. This changes only the speed.
const CELLS_ALONG: usize = 192;

#[derive(Debug)]
pub(super) struct Grid {
    area: Box2,
    cells_a_unit: f64,
    columns: usize,
    /// Where each cell's shapes start in `shapes`, row by row, and then where the last one's end.
    starts: Vec<u32>,
    shapes: Vec<u32>,
}

impl Grid {
    /// From lines and arcs, each with how far it reaches. The reaches are positive.
    pub fn new(shapes: &[(&Shape, f64)]) -> Self {
        let reached = |&(shape, reach): &(&Shape, f64)| shape.bounds().grown(reach);
        let area = Box2::around(shapes.iter().map(reached));
        let mut grid = Self {
            area,
            cells_a_unit: CELLS_ALONG as f64 / area.size().max(),
            columns: CELLS_ALONG + 1,
            starts: Vec::new(),
            shapes: Vec::new(),
        };

        let half_diagonal = V2::repeat(0.5 / grid.cells_a_unit).norm();
        let mut entries = Vec::new();
        for (number, one @ &(shape, reach)) in shapes.iter().enumerate() {
            let [left, bottom] = grid.cell_of(reached(one).low);
            let [right, top] = grid.cell_of(reached(one).high);
            for row in bottom..=top {
                for column in left..=right {
                    let in_cells = V2::new(column as f64, row as f64).add_scalar(0.5);
                    let centre = area.low + in_cells / grid.cells_a_unit;
                    if shape.distance(centre) <= reach + half_diagonal {
                        entries.push((row * grid.columns + column, number as u32));
                    }
                }
            }
        }
        entries.sort_unstable();

        for (cell, number) in entries {
            grid.starts.resize(cell + 1, grid.shapes.len() as u32);
            grid.shapes.push(number);
        }
        grid.starts.push(grid.shapes.len() as u32);
        grid
    }

    /// The places in the list of all the shapes that reach `point`, and of a few more.
    #[inline]
    pub fn near(&self, point: V2) -> &[u32] {
        if !self.area.contains(point) {
            return &[];
        }
        let [column, row] = self.cell_of(point);
        let cell = row * self.columns + column;
        match self.starts.get(cell..cell + 2) {
            Some(&[start, end]) => &self.shapes[start as usize..end as usize],
            _ => &[],
        }
    }

    #[inline]
    fn cell_of(&self, point: V2) -> [usize; 2] {
        let in_cells = (point - self.area.low) * self.cells_a_unit;
        [in_cells.x as usize, in_cells.y as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::steps;

    #[test]
    fn it_lists_every_shape_that_reaches_a_point() {
        let slanted = Shape::Line(V2::new(-3.0, -1.0), V2::new(7.0, 4.0));
        let level = Shape::Line(V2::new(0.0, 4.0), V2::new(7.0, 4.0));
        let arc = Shape::bulged(V2::new(0.0, 0.0), V2::new(2.0, 3.0), 0.4);
        let shapes = [(&slanted, 0.05), (&level, 0.3), (&arc, 0.1)];
        let grid = Grid::new(&shapes);

        let mut reached = 0;
        let mut listed = 0;
        for x in steps(-4.0, 8.0, 331) {
            for y in steps(-2.0, 5.0, 277) {
                let point = V2::new(x, y);
                listed += grid.near(point).len();
                for (number, (shape, reach)) in shapes.iter().enumerate() {
                    if shape.distance(point) < *reach {
                        assert!(grid.near(point).contains(&(number as u32)), "{point}");
                        reached += 1;
                    }
                }
            }
        }
        assert!(reached > 1000 && listed < 2 * reached, "{reached} {listed}");
    }
}
