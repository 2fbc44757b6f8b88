//! Turns a drawing that stands in the XZ or the YZ plane down into the XY plane.

use super::document::Record;
use super::pairs::{Pair, Value};
use crate::geometry::{V3, tolerance};

/// These hold world coordinates. The others hold those of their own plane, and only its normal is
/// turned.
const IN_WORLD_COORDINATES: [&str; 7] = [
    "LINE",
    "ELLIPSE",
    "SPLINE",
    "MTEXT",
    "DIMENSION",
    "LEADER",
    "MLINE",
];
const IN_OWN_PLANE: [&str; 5] = ["ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "INSERT"];
const NORMAL: i32 = 210;

pub fn lay_flat(pairs: &mut [Pair]) {
    let Some(start) = pairs
        .iter()
        .position(|pair| pair.code == 2 && pair.text() == "ENTITIES")
    else {
        return;
    };
    let entities = &mut pairs[start..];
    let end = entities
        .iter()
        .position(|pair| pair.code == 0 && pair.text() == "ENDSEC");
    let entities = &mut entities[..end.unwrap_or(0)];

    // Each plane is given by the world axes that become X, Y and Z, and by the sign of the last.
    let planes = [([0, 1, 2], 1.0), ([0, 2, 1], -1.0), ([1, 2, 0], 1.0)];
    let Some(&(axes, sign)) = planes
        .iter()
        .find(|(axes, _)| is_all_flat(entities, axes[2]))
    else {
        return;
    };
    if axes[2] == 2 {
        return;
    }
    for entity in entities.chunk_by_mut(|_, next| next.code != 0) {
        let has_world_points = IN_WORLD_COORDINATES.contains(&entity[0].text());
        for pair in entity {
            let first = match pair.code {
                210 | 220 | 230 => NORMAL,
                10..=36 if has_world_points && pair.code % 10 <= 6 => 10 + pair.code % 10,
                _ => continue,
            };
            let drawn_axis = ((pair.code - first) / 10) as usize;
            let new_axis = axes
                .iter()
                .position(|&axis| axis == drawn_axis)
                .unwrap_or(drawn_axis);
            pair.code = first + 10 * new_axis as i32;
            if let Some(depth) = pair.number().filter(|_| new_axis == 2) {
                pair.value = Value::Number(depth * sign);
            }
        }
    }
}

/// Whether every curve of the model is perpendicular to this world axis.
fn is_all_flat(entities: &[Pair], axis: usize) -> bool {
    let records = entities.chunk_by(|_, next| next.code != 0).map(Record);
    records
        .filter(|entity| entity.integer(67) == 0)
        .all(|entity| {
            if entity.kind() == "LINE" {
                let run: V3 = (entity.point(11) - entity.point(10))
                    .push(entity.number_or(31, 0.0) - entity.number_or(30, 0.0));
                return run[axis].abs() <= tolerance::ANGLE * run.norm();
            }
            !IN_OWN_PLANE.contains(&entity.kind())
                || super::curves::normal_of(entity)[axis].abs() > 1.0 - tolerance::ANGLE
        })
}
