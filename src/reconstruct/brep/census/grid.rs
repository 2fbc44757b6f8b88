//! A B-spline surface of a STEP file, as a grid of points. It tells which way a face looks.

use super::curves::{self, BSpline};
use super::entities::{Entities, Value};
use crate::geometry::{Motion, V3, steps};

/// The grid has this many cells each way. Lowered, a tight bend is missed between two points.
const CELLS: usize = 60;

pub struct Grid(Vec<Cell>);

struct Cell {
    middle: V3,
    normal: V3,
}

impl Grid {
    pub fn read(file: &Entities, surface: &Value) -> Option<Self> {
        let rows = rows_of_points(file, surface)?;

        let mut cells = Vec::new();
        for pair in rows.windows(2) {
            for (near, far) in pair[0].windows(2).zip(pair[1].windows(2)) {
                let normal = (far[1] - near[0]).cross(&(near[1] - far[0]));
                cells.extend(normal.try_normalize(0.0).map(|normal| Cell {
                    middle: (near[0] + far[1]) / 2.0,
                    normal,
                }));
            }
        }
        Some(Self(cells))
    }

    /// Roughly the normal at the point nearest to `point`.
    pub fn normal(&self, point: V3) -> Option<V3> {
        let gap = |cell: &Cell| (cell.middle - point).norm_squared();
        let nearest = self.0.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        Some(nearest.normal)
    }

    pub fn move_by(&mut self, motion: &Motion) {
        for cell in &mut self.0 {
            cell.middle = motion.point(cell.middle);
            cell.normal = motion.turn * cell.normal;
        }
    }
}

/// Each row runs along the second parameter.
fn rows_of_points(file: &Entities, surface: &Value) -> Option<Vec<Vec<V3>>> {
    // A rational surface is of several kinds at once, each with its share of the arguments.
    let with_knots = file.get(surface, "B_SPLINE_SURFACE_WITH_KNOTS")?;
    let shape = file.get(surface, "B_SPLINE_SURFACE");
    let [u_degree, v_degree, net, ..] = shape.or(with_knots.get(1..))? else {
        return None;
    };
    let [.., u_repeats, v_repeats, u_knots, v_knots, _] = with_knots else {
        return None;
    };
    let rational = file.get(surface, "RATIONAL_B_SPLINE_SURFACE");
    let weights = rational.and_then(|arguments| arguments.first()?.list());

    let mut along_v = Vec::new();
    for (row, references) in net.list()?.iter().enumerate() {
        let mut poles = Vec::new();
        for (column, reference) in references.list()?.iter().enumerate() {
            let weight = match weights {
                Some(weights) => weights.get(row)?.list()?.get(column)?.number()?,
                None => 1.0,
            };
            poles.push(curves::point(file, reference)?.push(1.0) * weight);
        }
        along_v.push(BSpline::new(v_degree, v_repeats, v_knots, poles)?);
    }

    let mut rows = vec![Vec::new(); CELLS + 1];
    let [v_from, v_to] = along_v.first()?.domain();
    for v in steps(v_from, v_to, CELLS) {
        let poles = along_v.iter().map(|curve| curve.weighted_at(v)).collect();
        let along_u = BSpline::new(u_degree, u_repeats, u_knots, poles)?;
        let [u_from, u_to] = along_u.domain();
        for (row, u) in rows.iter_mut().zip(steps(u_from, u_to, CELLS)) {
            row.push(along_u.at(u));
        }
    }
    Some(rows)
}
