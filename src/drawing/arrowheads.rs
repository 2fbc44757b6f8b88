//! Arrowheads, whichever entity draws them.

use super::document::Record;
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
        let ([a, b], width) = (barbs.map(|barb| (barb - tip).norm()), (barbs[0] - barbs[1]).norm());
        ((a - b).abs() < a * EVEN && (a * EVEN..a * (1.0 - EVEN)).contains(&width))
            .then(|| Self { tip, back: (barbs[0] + barbs[1]) / 2.0 })
    }

    pub fn way(&self) -> V2 {
        (self.tip - self.back).normalize()
    }

    fn of_triangle(corners: &[V2]) -> Option<Self> {
        let corners: &[V2; 3] = corners.first_chunk().filter(|three| corners.iter().all(|at| three.contains(at)))?;
        (0..3).find_map(|i| Self::with_barbs(corners[i], [corners[(i + 1) % 3], corners[(i + 2) % 3]]))
    }

    /// Of a solid fill with this boundary.
    pub fn of_fill(boundary: &[Shape]) -> Option<Self> {
        let mut corners: Vec<V2> = boundary.iter().take(5).flat_map(|side| side.points(f64::INFINITY)).collect();
        corners.dedup();
        Self::of_triangle(&corners)
    }

    /// Of a SOLID, a LEADER, or a light polyline with a side that tapers to nothing, in the entity's own plane.
    pub(super) fn of_entity(entity: Record) -> Option<Self> {
        let found = match entity.kind() {
            "SOLID" => Self::of_triangle(&[10, 11, 12].map(|code| entity.point(code))),
            "LEADER" => entity.points(10).first_chunk().map(|&[tip, back]| Self { tip, back }),
            "LWPOLYLINE" if entity.text(40).is_some() => {
                let corners: Vec<Record> = entity.0.chunk_by(|_, next| next.code != 10).skip(1).map(Record).collect();
                corners.windows(2).find_map(|side| {
                    let [from, to] = [side[0].point(10), side[1].point(10)];
                    match [40, 41].map(|width| side[0].number_or(width, 0.0) > 0.0) {
                        [true, false] => Some(Self { tip: to, back: from }),
                        [false, true] => Some(Self { tip: from, back: to }),
                        _ => None,
                    }
                })
            }
            _ => None,
        };
        found.filter(|head| (head.tip - head.back).norm().is_normal())
    }
}
