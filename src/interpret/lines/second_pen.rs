//! Hidden lines that only a colour or a weight tells from the visible ones.

use crate::evidence::{Finding, Mark, Style, Topic};
use crate::geometry::{Box2, BoxIndex, Shape, Tolerance, V2, V3, tolerance};
use crate::interpret::drawing::{Drawing, Role};
use crate::interpret::regularize::align::Loose;
use crate::limits::{Deadline, TimedOut};
use crate::sheet::{PenKey, Source};
use std::collections::BTreeMap;
use std::sync::Arc;

/// With more pens than this, they tell features or operations apart, and not kinds of line.
const MOST_PENS: usize = 6;
/// A hidden line ends on another, but for the odd silhouette: at least this share of the ends do.
const HELD: f64 = 0.8;

/// In a drawing with no hidden lines, makes those of a pen hidden if that draws as hidden lines
/// would: within the outlines only, from line to line, and not where faces are tangent.
pub fn make_hidden(
    views: &mut [Loose],
    drawing: &Drawing,
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Option<Finding>, TimedOut> {
    let all = || {
        views
            .iter()
            .flat_map(|view| view.marks.iter().chain(&view.faint))
    };
    let pens: BTreeMap<PenKey, &Arc<Source>> = all()
        .map(|mark| (mark.source.pen(), &mark.source))
        .collect();
    // A plot shows hidden lines by their dashes.
    if drawing.grain > 0.0
        || !(2..=MOST_PENS).contains(&pens.len())
        || all().any(|mark| mark.style == Style::Hidden)
    {
        return Ok(None);
    }
    let (areas, mut found): (Vec<Box2>, _) = (
        views
            .iter()
            .map(|view| bounds(&view.marks).grown(tolerance.speck()))
            .collect(),
        None,
    );
    for (pen, source) in pens
        .into_iter()
        .filter(|(_, source)| !source.is_on_named_layer())
    {
        let is_in_a_view = |at: V2| {
            views
                .iter()
                .zip(&areas)
                .any(|(view, area)| area.contains(view.placement.point(at)))
        };
        let mut own = drawing
            .strokes
            .iter()
            .filter(|stroke| stroke.source.pen() == pen && stroke.role != Role::Centre);
        if draws_hidden_lines(pen, views, tolerance, deadline)?
            && own.all(|stroke| is_in_a_view(stroke.shape.at(0.5)))
        {
            found.get_or_insert(source.clone());
        }
    }
    let Some(source) = found else { return Ok(None) };
    for view in views {
        let is_own = |mark: &mut Mark| mark.source.pen() == source.pen();
        view.marks.extend(view.faint.extract_if(.., is_own));
        view.marks
            .iter_mut()
            .filter(|mark| mark.source.pen() == source.pen())
            .for_each(|mark| mark.style = Style::Hidden);
    }
    Ok(Some(Finding::new(
        Topic::Pen,
        format!(
            "the continuous lines of {} were read as hidden lines",
            source.pen_in_words()
        ),
    )))
}

fn bounds(marks: &[Mark]) -> Box2 {
    Box2::around(marks.iter().map(|mark| mark.shape.bounds()))
}

fn draws_hidden_lines(
    pen: PenKey,
    views: &[Loose],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<bool, TimedOut> {
    let reach = tolerance.speck() * 2.0;
    let tangents = tangent_levels(views);
    let mut ends = 0;
    let mut held = 0;
    let mut square = 0;
    let mut tangent = 0;
    let mut others_draw_inside = false;
    for view in views {
        let own: Vec<&Mark> = view
            .marks
            .iter()
            .chain(&view.faint)
            .filter(|mark| mark.source.pen() == pen)
            .collect();
        let others: Vec<&Mark> = view
            .marks
            .iter()
            .filter(|mark| mark.source.pen() != pen)
            .collect();
        let [own_index, index] = [&own, &others]
            .map(|marks| BoxIndex::new(marks.iter().map(|mark| mark.shape.bounds())));
        let is_fenced = |at: V2, clear: f64, not: Option<usize>| {
            let ray = |way: V2| Box2::of([at + way * clear, at + way * tolerance.size]);
            [V2::x(), V2::y(), -V2::x(), -V2::y()]
                .into_iter()
                .all(|way| index.any(&ray(way), |i| Some(i) != not))
        };
        let core = bounds(&view.marks).grown(-reach);
        others_draw_inside |= others.iter().enumerate().any(|(i, mark)| {
            is_fenced(mark.shape.at(0.37), reach, Some(i)) && core.contains(mark.shape.at(0.37))
        });
        for (i, mark) in own.iter().enumerate() {
            deadline.check()?;
            if !is_fenced(mark.shape.at(0.37), -reach, None) {
                return Ok(false);
            }
            let [a, b] = mark.shape.ends();
            let is_held = |end: &V2| {
                let near = Box2::at(*end).grown(reach);
                (a - b).norm() < reach
                    || index.any(&near, |other| others[other].shape.distance(*end) < reach)
                    || own_index.any(&near, |other| {
                        other != i && own[other].shape.distance(*end) < reach
                    })
            };
            (ends, held) = (ends + 2, held + [a, b].into_iter().filter(is_held).count());
            if matches!(mark.shape, Shape::Line(..)) && (a - b).abs().min() < tolerance.on_spline()
            {
                let axis = view.frame.raise(V2::ith((a - b).iamin(), 1.0)).iamax();
                let is_tangent = tangents.iter().any(|&(own, level)| {
                    own == axis && (view.frame.lift(a)[axis] - level).abs() < tolerance.on_spline()
                });
                *(if is_tangent {
                    &mut tangent
                } else {
                    &mut square
                }) += 1;
            }
        }
    }
    Ok(others_draw_inside && square > tangent && held as f64 >= ends as f64 * HELD)
}

/// Where along which axis of the model an arc ends, other than at its extreme along that axis.
fn tangent_levels(views: &[Loose]) -> Vec<(usize, f64)> {
    let arcs = views.iter().flat_map(|view| {
        view.marks
            .iter()
            .filter(|mark| matches!(mark.shape, Shape::Arc { sweep, .. } if sweep < 6.0))
            .map(move |arc| (view, arc))
    });
    let ends = arcs.flat_map(|(view, arc)| {
        [0.0, 1.0].map(|t| {
            (
                view.frame.lift(arc.shape.at(t)),
                view.frame.raise(arc.shape.direction(t)),
            )
        })
    });
    let levels = |(at, way): (V3, V3)| {
        (0..3)
            .filter(move |&axis| way[axis].abs() > tolerance::BLUNT)
            .map(move |axis| (axis, at[axis]))
    };
    ends.flat_map(levels).collect()
}
