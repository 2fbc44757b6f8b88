//! The entities that are arrowheads.

use super::document::Record;
use crate::sheet::Arrowhead;

/// Of a SOLID, a LEADER, or a light polyline with a side that tapers to nothing, in the entity's
/// own plane.
pub fn of_entity(entity: Record) -> Option<Arrowhead> {
    let found = match entity.kind() {
        "SOLID" => Arrowhead::of_triangle(&[10, 11, 12].map(|code| entity.point(code))),
        "LEADER" => entity
            .points(10)
            .first_chunk()
            .map(|&[tip, back]| Arrowhead { tip, back }),
        "LWPOLYLINE" if entity.text(40).is_some() => {
            let corners: Vec<Record> = entity
                .0
                .chunk_by(|_, next| next.code != 10)
                .skip(1)
                .map(Record)
                .collect();
            corners.windows(2).find_map(|side| {
                let [from, to] = [side[0].point(10), side[1].point(10)];
                match [40, 41].map(|width| side[0].number_or(width, 0.0) > 0.0) {
                    [true, false] => Some(Arrowhead {
                        tip: to,
                        back: from,
                    }),
                    [false, true] => Some(Arrowhead {
                        tip: from,
                        back: to,
                    }),
                    _ => None,
                }
            })
        }
        _ => None,
    };
    found.filter(|head| (head.tip - head.back).norm().is_normal())
}
