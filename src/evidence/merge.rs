//! Makes one mark of lines and arcs that overlap or follow each other. Visible covers hidden.

use super::{Mark, Style};
use crate::geometry::{BoxIndex, Shape, Tolerance, angle_of, old_union, steps, unwrap_near};
use std::f64::consts::TAU;

pub fn merged(mut marks: Vec<Mark>, tolerance: Tolerance) -> Vec<Mark> {
    marks.sort_by(|a, b| b.shape.length().total_cmp(&a.shape.length()));
    let boxes: Vec<_> = marks
        .iter()
        .map(|mark| mark.shape.bounds().grown(tolerance.on_line()))
        .collect();
    let index = BoxIndex::new(boxes.iter().copied());
    let mut taken = vec![false; marks.len()];
    let mut result = Vec::new();
    for (first, leader) in marks.iter().enumerate() {
        if std::mem::replace(&mut taken[first], true) {
            continue;
        }
        let (mut members, mut next) = (vec![first], 0);
        while let Some(&member) = members.get(next) {
            for other in index.overlapping(&boxes[member]) {
                if !taken[other] && same_carrier(&leader.shape, &marks[other].shape, tolerance) {
                    taken[other] = true;
                    members.push(other);
                }
            }
            next += 1;
        }
        match members[..] {
            [_] => result.push(leader.clone()),
            _ => result.extend(layered(
                &members.iter().map(|&i| &marks[i]).collect::<Vec<_>>(),
                tolerance,
            )),
        }
    }
    result
}

fn same_carrier(leader: &Shape, other: &Shape, tolerance: Tolerance) -> bool {
    match (leader, other) {
        (Shape::Line(a, b), Shape::Line(c, d)) => [c, d]
            .iter()
            .all(|&end| (end - a).perp(&(b - a)).abs() < tolerance.merge * (b - a).norm()),
        // Arcs are often fitted to what the program drew them from, and then differ a little.
        (Shape::Arc { centre, radius, .. }, Shape::Arc { radius: own, .. }) => {
            (radius - own).abs() < radius * 0.05
                && steps(0.0, 1.0, 4)
                    .all(|t| ((other.at(t) - centre).norm() - radius).abs() < tolerance.on_line())
        }
        _ => false,
    }
}

/// The stretches that `shape` covers, in the parameter of `leader` carried on past its ends.
fn stretches(leader: &Shape, shape: &Shape) -> Vec<(f64, f64)> {
    match (leader, shape) {
        (
            Shape::Arc {
                centre,
                start: zero,
                sweep: unit,
                ..
            },
            Shape::Arc { sweep, .. },
        ) => {
            let [start, end] = shape.ends().map(|end| angle_of(end - centre));
            let (from, sweep) = (
                (start - zero).rem_euclid(TAU),
                unwrap_near(end - start, *sweep),
            );
            let both = [(from, (from + sweep).min(TAU)), (0.0, from + sweep - TAU)];
            both.into_iter()
                .filter(|(from, to)| from < to)
                .map(|(from, to)| (from / unit, to / unit))
                .collect()
        }
        _ => {
            let [a, b] = leader.ends();
            let [s, t] = shape
                .ends()
                .map(|end| (end - a).dot(&(b - a)) / (b - a).norm_squared());
            vec![(s.min(t), s.max(t))]
        }
    }
}

/// `members` lie on one line or circle, the longest first.
fn layered(members: &[&Mark], tolerance: Tolerance) -> Vec<Mark> {
    let leader = &members[0].shape;
    let gap = tolerance.weld() / leader.length();
    let covered = |style: Style| {
        old_union(
            members
                .iter()
                .filter(|mark| mark.style == style)
                .flat_map(|mark| stretches(leader, &mark.shape))
                .collect(),
            gap,
        )
    };
    let visible = covered(Style::Visible);
    let fences: Vec<f64> = [f64::NEG_INFINITY]
        .into_iter()
        .chain(visible.iter().flat_map(|&(from, to)| [from, to]))
        .chain([f64::INFINITY])
        .collect();
    let bare: Vec<(f64, f64)> = fences
        .chunks_exact(2)
        .map(|pair| (pair[0], pair[1]))
        .collect();
    let hidden = crate::geometry::old_common(&covered(Style::Hidden), &bare);
    let mut result = Vec::new();
    for (style, mut spans) in [(Style::Visible, visible), (Style::Hidden, hidden)] {
        spans.retain(|(from, to)| to - from > gap);
        if let (Shape::Arc { sweep, .. }, [first, .., last]) = (leader, &mut spans[..])
            && first.0 < gap
            && last.1 > TAU / sweep - gap
        {
            first.0 = last.0 - TAU / sweep;
            spans.pop();
        }
        for (from, to) in spans {
            let shape = leader.part(from, to);
            let own = members.iter().find(|mark| {
                mark.style == style && mark.shape.distance(shape.at(0.5)) < tolerance.on_spline()
            });
            result.push(Mark {
                style,
                ..own.unwrap_or(&members[0]).with_shape(shape)
            });
        }
    }
    result
}
