//! Finds the traces of cutting planes: first by the letters of the sections' titles, and then as
//! bare chain lines.

use super::trace::Trace;
use super::trace_marks::{End, Marks};
use super::trace_route::Route;
use crate::geometry::{Box2, V2};
use crate::interpret::drawing::{Drawing, Role, Stroke};
use crate::interpret::notes::title_letter;
use crate::limits::{Deadline, TimedOut};
use std::collections::BTreeSet;

/// The same letter may also name a datum or a zone of the frame. Only so many are tried in pairs.
const MOST_LETTERS: usize = 8;

/// Finds the cutting planes, and takes out of `strokes` those marks of theirs that look like edges.
pub fn take_out<'a>(
    strokes: &mut Vec<&'a Stroke>,
    drawing: &Drawing,
    deadline: &Deadline,
) -> Result<(Vec<Trace>, Vec<&'a Stroke>), TimedOut> {
    let marks = Marks::new(strokes, drawing);
    let mut traces = Vec::new();
    let mut sides = Vec::new();

    let letters: BTreeSet<&str> = drawing.texts.iter().filter_map(title_letter).collect();
    for letter in letters {
        deadline.check()?;
        let texts = drawing
            .texts
            .iter()
            .filter(|text| text.words.trim() == letter);
        let ends: Vec<End> = texts
            .take(MOST_LETTERS)
            .flat_map(|text| marks.ends_by(text))
            .collect();
        let Some((ends, route)) = plainest_route(&ends, &marks) else {
            continue;
        };

        sides.extend(route.corner_sides);
        sides.extend(ends.iter().flat_map(|end| marks.sides_of(end)));
        traces.push(Trace {
            letter: Some(letter.into()),
            points: route.points,
            arrow: along_an_axis(ends.map(|end| end.arrow)),
        });
    }

    for points in marks.chain_lines(&traces, deadline)? {
        deadline.check()?;
        traces.push(unlettered(points, &marks));
    }

    let taken: BTreeSet<usize> = sides
        .into_iter()
        .map(|side| marks.stroke_of(side))
        .collect();
    let mut places = 0..;
    let is_mark = |stroke: &mut &Stroke| {
        places.next().is_some_and(|place| taken.contains(&place))
            && !matches!(stroke.role, Role::Centre | Role::Phantom)
    };
    Ok((traces, strokes.extract_if(.., is_mark).collect()))
}

/// Of the routes between ends at two different letters, the one with the most arrows, and then the
/// fewest corners.
fn plainest_route<'a>(ends: &'a [End], marks: &Marks) -> Option<([&'a End; 2], Route)> {
    let mut routes = Vec::new();
    for (i, last) in ends.iter().enumerate() {
        for first in &ends[..i] {
            if first.letter != last.letter
                && let Some(route) = marks.between([first, last])
            {
                routes.push(([first, last], route));
            }
        }
    }

    routes.into_iter().min_by_key(|(ends, route)| {
        let missing_arrows = ends.iter().filter(|end| end.arrow.is_none()).count();
        (missing_arrows, route.points.len())
    })
}

/// A chain line, with the arrows that stand on its outer legs.
fn unlettered(points: Vec<V2>, marks: &Marks) -> Trace {
    let reach = Box2::of(points.iter().copied()).diagonal() / 3.0;
    let last = points.len() - 1;
    let outer_legs = [[points[0], points[1]], [points[last], points[last - 1]]];

    let arrows = outer_legs.map(|leg| {
        let near = marks.arrows_near(leg[0], reach);
        let arrow = near.iter().find(|arrow| arrow.meets(leg))?;
        Some(arrow.head.way())
    });
    Trace {
        letter: None,
        points,
        arrow: along_an_axis(arrows),
    }
}

/// The arrow that is nearest to an axis of the paper, laid along it.
fn along_an_axis(arrows: [Option<V2>; 2]) -> Option<V2> {
    let way = arrows
        .into_iter()
        .flatten()
        .max_by(|a, b| a.amax().total_cmp(&b.amax()))?;
    let axis = way.iamax();
    Some(V2::ith(axis, way[axis].signum()))
}
