//! Brings the views into line, and makes coordinates that are nearly the same exactly so.

use super::recognise::{Recognised, recognise};
use crate::evidence::{Mark, Placement, Purpose, Style};
use crate::geometry::{Box2, Shape, Tolerance, V2, V3, ViewFrame};
use crate::interpret::drawing::{Role, Stroke};
use crate::interpret::layout::Placed;
use crate::interpret::notes::Notes;
use nalgebra::Matrix2;

/// A view whose marks are not yet merged.
pub struct RawView {
    pub frame: ViewFrame,
    pub marks: Vec<Mark>,
    /// The thin lines within it that are no edges, as far as their pens tell.
    pub faint: Vec<Mark>,
    /// Those of its marks that stand for a thread, and may be edges too.
    pub doubtful: Vec<Shape>,
    pub centre_lines: Vec<Shape>,
    pub placement: Placement,
    /// The box around it, in drawing units.
    pub on_sheet: Box2,
    pub is_hatched: bool,
    /// It is a section that need not reach as far as the part does.
    pub may_be_short: bool,
}

impl RawView {
    /// `scale` is millimetres to a drawing unit.
    pub fn new(view: &Placed, notes: &Notes, scale: f64, tolerance: Tolerance) -> Self {
        let placement = Placement {
            middle: view.middle,
            scale: scale / view.enlarged,
        };
        let bounds = view.figure.bounds;
        let marks = |stroke: &Stroke| {
            let style = if stroke.role == Role::Hidden {
                Style::Hidden
            } else {
                Style::Visible
            };
            let source = stroke.source.clone();
            let shapes =
                recognise(placement.shape(&stroke.shape), stroke.fidelity, tolerance).into_iter();
            let shapes = shapes.filter(|found| found.shape.length() > tolerance.merge);
            shapes.map(move |Recognised { shape, slack }| Mark {
                shape,
                style,
                slack,
                source: source.clone(),
            })
        };
        let faint = notes.strokes.iter().copied().filter(|stroke| {
            ((stroke.role == Role::Annotation && stroke.purpose != Purpose::Dimension)
                || (stroke.role == Role::Centre && stroke.source.is_on_thread_layer()))
                && bounds
                    .grown(bounds.diagonal() / 500.0)
                    .encloses(&stroke.shape.bounds())
        });
        let centre_lines = notes
            .with_role(Role::Centre)
            .filter(|line| line.shape.bounds().overlaps(&bounds));
        Self {
            frame: view.frame,
            marks: view
                .figure
                .strokes
                .iter()
                .copied()
                .flat_map(marks)
                .collect(),
            faint: faint.flat_map(marks).collect(),
            doubtful: Vec::new(),
            centre_lines: centre_lines
                .map(|line| placement.shape(&line.shape))
                .collect(),
            placement,
            on_sheet: bounds,
            is_hatched: !view.figure.hatched.is_empty(),
            may_be_short: view.apart.is_some() || view.is_short,
        }
    }

    pub fn bounds(&self) -> Box2 {
        Box2::around(self.marks.iter().map(|mark| mark.shape.bounds()))
    }

    /// The axis of the paper along which model `axis` runs, and which way.
    pub fn paper_axis(&self, axis: usize) -> Option<(usize, f64)> {
        [self.frame.right[axis], self.frame.up[axis]]
            .into_iter()
            .enumerate()
            .find(|(_, sign)| *sign != 0.0)
    }

    /// The model coordinates along `axis` of the ends and extremes of exact marks, in order.
    fn levels(&self, axis: usize, tolerance: Tolerance) -> Vec<f64> {
        let Some((along, sign)) = self.paper_axis(axis) else {
            return Vec::new();
        };
        let exact = self
            .marks
            .iter()
            .filter(|mark| mark.is_exact())
            .map(|mark| mark.shape.bounds());
        let mut levels: Vec<f64> = exact
            .flat_map(|bounds| [bounds.low[along] * sign, bounds.high[along] * sign])
            .collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|a, b| *a - *b < tolerance.merge);
        levels
    }

    fn shift(&mut self, by: V2) {
        let marks = self
            .marks
            .iter_mut()
            .chain(&mut self.faint)
            .map(|mark| &mut mark.shape);
        marks
            .chain(&mut self.centre_lines)
            .for_each(|shape| *shape = shape.mapped(&Matrix2::identity(), by));
        self.placement.middle -= by / self.placement.scale;
    }
}

pub fn align(views: &mut [RawView], tolerance: Tolerance) {
    for axis in 0..3 {
        let mut settled: Option<Vec<f64>> = None;
        // The others are brought to the longest, which the part's box is centred on.
        let length = |view: &RawView| {
            view.bounds()
                .size()
                .dot(&view.frame.flatten(V3::ith(axis, 1.0)).abs())
        };
        let mut in_order: Vec<&mut RawView> = views.iter_mut().collect();
        let longest = in_order.iter().map(|view| length(view)).fold(0.0, f64::max);
        in_order.sort_by_cached_key(|view| {
            view.may_be_short || length(view) < longest - tolerance.on_spline()
        });
        for view in in_order {
            let Some((along, sign)) = view.paper_axis(axis) else {
                continue;
            };
            let levels = view.levels(axis, tolerance);
            match &settled {
                Some(settled) => view.shift(V2::ith(
                    along,
                    sign * best_offset(settled, &levels, tolerance),
                )),
                None => settled = Some(levels),
            }
        }
    }
}

/// Views are centred on their bounds, which are loose where a spline is outermost. This is the
/// small shift that brings the most levels together.
fn best_offset(settled: &[f64], levels: &[f64], tolerance: Tolerance) -> f64 {
    let reach = tolerance.view_shift();
    let near = |&level: &f64| {
        let first = settled.partition_point(|&other| other < level - reach);
        settled[first..]
            .iter()
            .map(move |other| other - level)
            .take_while(move |&offset| offset < reach)
            .take(8)
    };
    let mut offsets: Vec<f64> = levels.iter().flat_map(near).collect();
    offsets.sort_by(f64::total_cmp);
    let clusters = offsets
        .chunk_by(|a, b| b - a < tolerance.same_level())
        .map(|cluster| (cluster.len(), cluster[cluster.len() / 2]));
    // In a rough drawing levels agree exactly only by chance.
    let clusters = clusters.filter(|cluster| cluster.0 > 2);
    clusters
        .max_by(|a, b| a.0.cmp(&b.0).then(b.1.abs().total_cmp(&a.1.abs())))
        .map_or(0.0, |best| best.1)
}

/// Decides once, for all views, which lines square to `axis` and which centres are level.
pub fn snap(views: &mut [RawView], axis: usize, tolerance: Tolerance) {
    let mut found: Vec<(f64, f64, f64, Vec<&mut f64>)> = Vec::new();
    for view in views {
        let Some((along, sign)) = view.paper_axis(axis) else {
            continue;
        };
        for mark in &mut view.marks {
            let weight = mark.shape.length();
            match &mut mark.shape {
                Shape::Line(a, b) if (a[along] - b[along]).abs() < tolerance.merge => {
                    found.push((
                        (a[along] + b[along]) / 2.0 * sign,
                        weight,
                        sign,
                        vec![&mut a[along], &mut b[along]],
                    ));
                }
                Shape::Arc { centre, .. } => {
                    found.push((centre[along] * sign, weight, sign, vec![&mut centre[along]]))
                }
                _ => {}
            }
        }
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    for cluster in found.chunk_by_mut(|a, b| b.0 - a.0 < tolerance.merge) {
        let level = cluster
            .iter()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0.0, |longest| longest.0);
        for (_, _, sign, coordinates) in cluster {
            coordinates
                .iter_mut()
                .for_each(|coordinate| **coordinate = level * *sign);
        }
    }
}
