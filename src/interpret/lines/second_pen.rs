//! Hidden lines that only a colour or a weight tells from the visible ones.

use crate::evidence::{Finding, Mark, SheetPoint, Style, Topic};
use crate::geometry::{Box2, BoxIndex, Interval, Shape, Tolerance, V2, V3, tolerance};
use crate::interpret::drawing::{Drawing, Role};
use crate::interpret::regularize::align::RawView;
use crate::limits::{Deadline, TimedOut};
use crate::sheet::{PenKey, Source};
use std::collections::BTreeMap;
use std::sync::Arc;

/// With more pens than this, they tell features or operations apart, and not kinds of line.
const MOST_PENS: usize = 6;
/// A hidden line ends on another, but for the odd silhouette: at least this share of the ends do.
const HELD: f64 = 0.8;

/// Where along a mark it is tested for being inside. At its middle, symmetry puts other lines.
const SAMPLE: f64 = 0.37;
/// An arc that sweeps this much (radians) is a whole circle, whose ends mean nothing.
const WHOLE_CIRCLE: f64 = 6.0;

/// In a drawing with no hidden lines, makes those of a pen hidden if that draws as hidden lines
/// would: within the outlines only, from line to line, and not where faces are tangent.
pub fn make_hidden(
    views: &mut [RawView],
    drawing: &Drawing,
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Option<Finding>, TimedOut> {
    let Some(source) = hidden_pen(views, drawing, tolerance, deadline)? else {
        return Ok(None);
    };

    let pen = source.pen();
    for view in views {
        view.marks
            .extend(view.faint.extract_if(.., |mark| mark.source.pen() == pen));
        for mark in &mut view.marks {
            if mark.source.pen() == pen {
                mark.style = Style::Hidden;
            }
        }
    }

    let words = format!(
        "the continuous lines of {} were read as hidden lines",
        source.pen_in_words()
    );
    Ok(Some(Finding::new(Topic::Pen, words)))
}

/// The source of a line of the first pen that draws hidden lines.
fn hidden_pen(
    views: &[RawView],
    drawing: &Drawing,
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Option<Arc<Source>>, TimedOut> {
    let mut pens: BTreeMap<PenKey, &Arc<Source>> = BTreeMap::new();
    // A plot shows hidden lines by their dashes.
    let mut shows_hidden_lines = drawing.grain > 0.0;
    for mark in views
        .iter()
        .flat_map(|view| view.marks.iter().chain(&view.faint))
    {
        pens.insert(mark.source.pen(), &mark.source);
        shows_hidden_lines |= mark.style == Style::Hidden;
    }
    if shows_hidden_lines || !(2..=MOST_PENS).contains(&pens.len()) {
        return Ok(None);
    }

    let areas: Vec<Box2> = views
        .iter()
        .map(|view| view.bounds().grown(tolerance.speck()))
        .collect();
    let is_in_a_view = |at: V2| {
        views
            .iter()
            .zip(&areas)
            .any(|(view, area)| area.contains(view.placement.point(SheetPoint(at))))
    };
    for (pen, source) in pens {
        let mut own = drawing
            .strokes
            .iter()
            .filter(|stroke| stroke.source.pen() == pen && stroke.role != Role::Centre);
        if !source.is_on_named_layer()
            && draws_hidden_lines(pen, views, tolerance, deadline)?
            && own.all(|stroke| is_in_a_view(stroke.shape.at(0.5)))
        {
            return Ok(Some(source.clone()));
        }
    }
    Ok(None)
}

/// Some of the lines of one view.
struct Lines<'a> {
    shapes: Vec<&'a Shape>,
    index: BoxIndex<2>,
}

impl<'a> Lines<'a> {
    fn of(marks: impl Iterator<Item = &'a Mark>) -> Self {
        let shapes: Vec<&Shape> = marks.map(|mark| &mark.shape).collect();
        Self {
            index: BoxIndex::new(shapes.iter().map(|shape| shape.bounds())),
            shapes,
        }
    }

    fn pass_through(&self, point: V2, reach: f64, except: Option<usize>) -> bool {
        self.index.any(&Box2::at(point).grown(reach), |line| {
            Some(line) != except && self.shapes[line].distance(point) < reach
        })
    }

    /// Whether there is a line on all four sides of `point`, within these distances.
    fn surround(&self, point: V2, distances: Interval, except: Option<usize>) -> bool {
        [V2::x(), V2::y(), -V2::x(), -V2::y()]
            .into_iter()
            .all(|way| {
                let ray = Box2::of([point + way * distances.from, point + way * distances.to]);
                self.index.any(&ray, |line| Some(line) != except)
            })
    }

    /// Whether they are more than a bare outline of `view`.
    fn reach_inside(&self, view: &RawView, tolerance: Tolerance) -> bool {
        let core = view.bounds().grown(-tolerance.clearance());
        let clear_of_it = Interval::new(tolerance.clearance(), tolerance.size);
        self.shapes.iter().enumerate().any(|(line, shape)| {
            let point = shape.at(SAMPLE);
            self.surround(point, clear_of_it, Some(line)) && core.contains(point)
        })
    }
}

fn draws_hidden_lines(
    pen: PenKey,
    views: &[RawView],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<bool, TimedOut> {
    let reach = tolerance.clearance();
    // A hidden line may run along the outline, so the search for that starts behind it.
    let on_or_beyond = Interval::new(-reach, tolerance.size);
    let tangents = TangentLevels::of(views);

    let mut ends = 0;
    let mut held_ends = 0;
    let mut sharp_edges = 0;
    let mut tangent_edges = 0;
    let mut others_draw_inside = false;
    for view in views {
        let is_own = |mark: &&Mark| mark.source.pen() == pen;
        let own = Lines::of(view.marks.iter().chain(&view.faint).filter(is_own));
        let others = Lines::of(view.marks.iter().filter(|mark| !is_own(mark)));
        others_draw_inside |= others.reach_inside(view, tolerance);

        for (line, shape) in own.shapes.iter().enumerate() {
            deadline.check()?;
            if !others.surround(shape.at(SAMPLE), on_or_beyond, None) {
                return Ok(false);
            }

            let [first, last] = shape.ends();
            let is_closed = (first - last).norm() < reach;
            for end in [first, last] {
                ends += 1;
                if is_closed
                    || others.pass_through(end, reach, None)
                    || own.pass_through(end, reach, Some(line))
                {
                    held_ends += 1;
                }
            }

            if shape.is_line() && (first - last).abs().min() < tolerance.on_spline() {
                let axis = view
                    .frame
                    .raise(V2::ith((first - last).iamin(), 1.0))
                    .iamax();
                if tangents.include(axis, view.frame.lift(first)[axis], tolerance) {
                    tangent_edges += 1;
                } else {
                    sharp_edges += 1;
                }
            }
        }
    }

    let ends_on_lines = f64::from(held_ends) >= f64::from(ends) * HELD;
    Ok(others_draw_inside && sharp_edges > tangent_edges && ends_on_lines)
}

/// For each axis of the model, where an arc ends other than at its extreme along that axis.
struct TangentLevels([Vec<f64>; 3]);

impl TangentLevels {
    fn of(views: &[RawView]) -> Self {
        let mut levels = Self(Default::default());
        for view in views {
            for Mark { shape, .. } in &view.marks {
                if matches!(*shape, Shape::Arc { sweep, .. } if sweep < WHOLE_CIRCLE) {
                    for end in [0.0, 1.0] {
                        levels.add(
                            view.frame.lift(shape.at(end)),
                            view.frame.raise(shape.direction(end)),
                        );
                    }
                }
            }
        }
        levels
    }

    fn add(&mut self, end: V3, direction: V3) {
        for axis in 0..3 {
            if direction[axis].abs() > tolerance::BLUNT {
                self.0[axis].push(end[axis]);
            }
        }
    }

    fn include(&self, axis: usize, place: f64, tolerance: Tolerance) -> bool {
        self.0[axis]
            .iter()
            .any(|level| (place - level).abs() < tolerance.on_spline())
    }
}
