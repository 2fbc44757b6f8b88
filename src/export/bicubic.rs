//! A fillet as a B-spline surface, since STEP has no entity for it.
//!
//! The surface is cubic both ways, with double knots. It is exact in position and direction at
//! every knot, and reaches a little past both rails so that importers find them on it.

use crate::geometry::{CANAL_MARGIN, Canal, Uv, V3, steps};

/// The most that one span turns across the fillet, in radians. A span strays from the circle by
/// the radius times the fourth power of this, over 384.
const SPAN_ANGLE: f64 = 0.2;

/// Derivatives along the spine are differences over this share of its length each way.
const DERIVATIVE_STEP: f64 = 1e-7;

pub(super) struct Bicubic {
    /// One row for each pole along the spine.
    pub poles: Vec<Vec<V3>>,
    /// Along the spine and across it, each once.
    pub knots: [Vec<f64>; 2],
}

impl Bicubic {
    pub fn of(canal: &Canal) -> Self {
        let along = canal.spine.spline().knots.clone();
        let widest = along.iter().map(|&u| reach(canal, u)).fold(0.0, f64::max);
        let spans = (2.0 * widest / SPAN_ANGLE).ceil() as usize;
        let across: Vec<f64> = steps(-1.0, 1.0, spans).collect();

        // Each pole of the arc across the fillet follows a curve of its own along the spine.
        let nudge = canal.spine.end() * DERIVATIVE_STEP;
        let mut columns: Vec<Vec<Node>> = vec![Vec::new(); 2 * across.len()];
        for &u in &along {
            let [behind, here, ahead] = [u - nudge, u, u + nudge].map(|u| arc(canal, u, &across));
            for (i, column) in columns.iter_mut().enumerate() {
                column.push(Node {
                    point: here[i],
                    derivative: (ahead[i] - behind[i]) / (2.0 * nudge),
                });
            }
        }

        let columns: Vec<Vec<V3>> = columns.iter().map(|nodes| poles(nodes, &along)).collect();
        let row = |i: usize| columns.iter().map(|column| column[i]).collect();
        Self {
            poles: (0..2 * along.len()).map(row).collect(),
            knots: [along, across],
        }
    }
}

/// A cubic spline at one of its knots.
#[derive(Clone)]
struct Node {
    point: V3,
    derivative: V3,
}

/// The angle from the middle of the surface to either side.
fn reach(canal: &Canal, u: f64) -> f64 {
    canal.half_angle(u) + CANAL_MARGIN
}

/// The poles of the arc across the fillet. Its `knots` are shares of the reach.
fn arc(canal: &Canal, u: f64, knots: &[f64]) -> Vec<V3> {
    let reach = reach(canal, u);
    let node = |&share: &f64| {
        let at = canal.at(Uv::new(u, share * reach));
        Node {
            point: at.point,
            derivative: at.along_v * reach,
        }
    };
    poles(&knots.iter().map(node).collect::<Vec<_>>(), knots)
}

/// The two poles for each knot of the cubic through the nodes.
fn poles(nodes: &[Node], knots: &[f64]) -> Vec<V3> {
    let mut poles = vec![nodes[0].point];
    for (ends, span) in nodes.windows(2).zip(knots.windows(2)) {
        let third = (span[1] - span[0]) / 3.0;
        poles.push(ends[0].point + ends[0].derivative * third);
        poles.push(ends[1].point - ends[1].derivative * third);
    }
    poles.push(nodes[nodes.len() - 1].point);
    poles
}
