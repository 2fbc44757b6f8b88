//! The lines of leaders, each from its tip to its note.

use super::document::Record;
use super::placement::point_on;
use crate::geometry::V2;
use nalgebra::Affine2;

/// Each has at least two points.
pub fn of(entity: Record, placement: &Affine2<f64>) -> Vec<Vec<V2>> {
    if entity.check_numbers().is_err() {
        return Vec::new();
    }
    let mut leaders = if entity.kind() == "LEADER" {
        vec![entity.points(10)]
    } else {
        of_multileader(entity)
    };
    leaders.retain(|points| points.len() > 1);
    leaders
        .iter_mut()
        .flatten()
        .for_each(|point| *point = point_on(placement, *point));
    leaders
}

/// A branch starts with its elbow and its shoulder. Its lines follow, and each ends at the elbow.
fn of_multileader(entity: Record) -> Vec<Vec<V2>> {
    let mut leaders = Vec::new();
    for branch in entity
        .0
        .chunk_by(|_, next| !matches!(next.code, 302 | 303))
        .filter(|branch| branch[0].code == 302)
    {
        let mut lines = branch.chunk_by(|_, next| next.code != 304).map(Record);
        let Some(head) = lines.next() else { continue };
        let elbow = head.point(10);
        let shoulder = elbow + head.point(11) * head.number_or(40, 0.0);
        leaders.extend(lines.map(|line| [line.points(10), vec![elbow, shoulder]].concat()));
    }
    leaders
}
