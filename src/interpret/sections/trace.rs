//! Cutting planes, as the other views mark them.

use super::trace_marks::{End, Marks};
use crate::geometry::{Box2, V2};
use crate::interpret::drawing::{Drawing, Role, Stroke};
use crate::interpret::notes::title_letter;
use crate::limits::{Deadline, TimedOut};
use std::collections::BTreeSet;

/// The same letter may also name a datum or a zone of the frame. Only so many are tried in pairs.
const MOST_LETTERS: usize = 8;

/// A cutting plane seen edge-on, in drawing units.
#[derive(Clone, Debug)]
pub struct Trace {
    pub letter: Option<String>,
    /// Its ends and corners, in order.
    pub points: Vec<V2>,
    /// The way that the section is looked at.
    pub arrow: Option<V2>,
}

impl Trace {
    pub fn legs(&self) -> impl Iterator<Item = [V2; 2]> {
        self.points.windows(2).map(|leg| [leg[0], leg[1]])
    }

    /// Whether it runs over the view in `area`, and does not merely start there on its way to
    /// another.
    pub fn crosses(&self, area: &Box2) -> bool {
        let inside = |[a, b]: [V2; 2]| {
            area.clip_line(a, b - a).map_or(0.0, |span| {
                (span.to.min(1.0) - span.from.max(0.0)).max(0.0) * (b - a).norm()
            })
        };
        let length: f64 = self.legs().map(|[a, b]| (b - a).norm()).sum();
        self.legs().map(inside).sum::<f64>() > (length / 2.0).min(area.size().min() / 2.0)
    }
}

/// Finds the cutting planes, and takes out of `strokes` those marks of theirs that look like edges.
pub fn take_out<'a>(
    strokes: &mut Vec<&'a Stroke>,
    drawing: &Drawing,
    deadline: &Deadline,
) -> Result<(Vec<Trace>, Vec<&'a Stroke>), TimedOut> {
    let marks = Marks::new(strokes, drawing);
    let mut traces = Vec::new();
    let mut taken = BTreeSet::new();
    for letter in drawing
        .texts
        .iter()
        .filter_map(title_letter)
        .collect::<BTreeSet<_>>()
    {
        deadline.check()?;
        let letters = drawing
            .texts
            .iter()
            .filter(|text| text.words.trim() == letter)
            .take(MOST_LETTERS);
        let ends: Vec<End> = letters.flat_map(|text| marks.ends_by(text)).collect();
        let pairs = ends
            .iter()
            .enumerate()
            .flat_map(|(i, last)| ends[..i].iter().map(move |first| [first, last]));
        let pairs = pairs.filter(|[first, last]| first.letter != last.letter);
        let joined = pairs.filter_map(|ends| Some((ends, marks.between(ends)?)));
        let plainest = joined.min_by_key(|(ends, (points, _))| {
            (
                ends.iter().filter(|end| end.arrow.is_none()).count(),
                points.len(),
            )
        });
        if let Some((ends, (points, corners))) = plainest {
            taken.extend(
                corners
                    .into_iter()
                    .chain(ends.iter().flat_map(|end| marks.sides_of(end))),
            );
            traces.push(Trace {
                letter: Some(letter.into()),
                points,
                arrow: squarest(ends.map(|end| end.arrow)),
            });
        }
    }
    for points in marks.chain_lines(&traces, deadline)? {
        deadline.check()?;
        let last = points.len() - 1;
        let reach = Box2::of(points.iter().copied()).diagonal() / 3.0;
        let arrow = |leg: [V2; 2]| {
            marks
                .arrows_near(leg[0], reach)
                .into_iter()
                .find(|arrow| arrow.meets(leg))
        };
        let arrows = [[points[0], points[1]], [points[last], points[last - 1]]]
            .map(|leg| Some(arrow(leg)?.head.way()));
        traces.push(Trace {
            letter: None,
            points,
            arrow: squarest(arrows),
        });
    }
    let taken: BTreeSet<usize> = taken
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

/// The arrow that is nearest to an axis of the paper, laid along it.
fn squarest(arrows: [Option<V2>; 2]) -> Option<V2> {
    let way = arrows
        .into_iter()
        .flatten()
        .max_by(|a, b| a.amax().total_cmp(&b.amax()))?;
    Some(V2::ith(way.iamax(), way[way.iamax()].signum()))
}
