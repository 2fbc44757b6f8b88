//! Arrowheads, whichever entity draws them.

use crate::geometry::{Shape, V2};

/// The two sides of a head are equal to this share.
const EVEN: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub struct Arrowhead {
    pub tip: V2,
    /// The middle of its back.
    pub back: V2,
}

impl Arrowhead {
    /// The head that runs from `tip` to two `barbs`, if that is even and sharper than 60 degrees.
    pub fn with_barbs(tip: V2, barbs: [V2; 2]) -> Option<Self> {
        let [a, b] = barbs.map(|barb| (barb - tip).norm());
        let width = (barbs[0] - barbs[1]).norm();
        ((a - b).abs() < a * EVEN && (a * EVEN..a * (1.0 - EVEN)).contains(&width)).then(|| Self {
            tip,
            back: (barbs[0] + barbs[1]) / 2.0,
        })
    }

    pub fn way(&self) -> V2 {
        (self.tip - self.back).normalize()
    }

    pub fn of_triangle(corners: &[V2]) -> Option<Self> {
        let corners: &[V2; 3] = corners
            .first_chunk()
            .filter(|three| corners.iter().all(|at| three.contains(at)))?;
        (0..3).find_map(|i| {
            Self::with_barbs(corners[i], [corners[(i + 1) % 3], corners[(i + 2) % 3]])
        })
    }

    /// Of a triangle, or of a dart whose back is notched. A corner may be repeated.
    pub fn of_polygon(ring: &[V2]) -> Option<Self> {
        let mut corners = ring.to_vec();
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        let count = Some(corners.len()).filter(|count| (3..=4).contains(count))?;
        (0..count).find_map(|tip| {
            let barbs = [
                corners[(tip + 1) % count],
                corners[(tip + count - 1) % count],
            ];
            let head = Self::with_barbs(corners[tip], barbs)?;
            let is_within = |corner: &V2| {
                (corner - head.tip).norm() < (barbs[0] - head.tip).norm() * (1.0 + EVEN)
            };
            corners.iter().all(is_within).then_some(head)
        })
    }

    /// Of a solid fill with this boundary.
    pub fn of_fill(boundary: &[Shape]) -> Option<Self> {
        let mut corners: Vec<V2> = boundary
            .iter()
            .take(5)
            .flat_map(|side| side.points(f64::INFINITY))
            .collect();
        corners.dedup();
        Self::of_triangle(&corners)
    }
}
