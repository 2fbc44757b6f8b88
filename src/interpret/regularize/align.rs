//! Brings the views into line, and makes coordinates that are nearly the same exactly so.

use super::recognise::{Recognised, recognise};
use crate::evidence::{Mark, Placement, Purpose, Style};
use crate::geometry::{Box2, Shape, Tolerance, V2, V3, ViewFrame};
use crate::interpret::drawing::{Role, Stroke};
use crate::interpret::layout::Placed;
use crate::interpret::notes::Notes;
use nalgebra::Matrix2;

/// A thin line belongs to a view if it is within this share of its diagonal of its box.
const FAINT_REACH: f64 = 0.002;
/// Each level votes for shifts to no more than this many others, which keeps dense views quick.
const MOST_OFFSETS: usize = 8;
/// In a rough drawing, fewer levels than this agree exactly by chance.
const LEAST_VOTES: usize = 3;

/// A view whose marks are not yet merged.
#[derive(Clone)]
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
        let marks = |stroke: &Stroke| marks_of(stroke, &placement, tolerance);

        let with_margin = bounds.grown(bounds.diagonal() * FAINT_REACH);
        let faint = notes
            .strokes
            .iter()
            .copied()
            .filter(|stroke| is_faint(stroke) && with_margin.encloses(&stroke.shape.bounds()));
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
    pub fn levels(&self, axis: usize, tolerance: Tolerance) -> Vec<f64> {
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
        let marks = self.marks.iter_mut().chain(&mut self.faint);
        for shape in marks
            .map(|mark| &mut mark.shape)
            .chain(&mut self.centre_lines)
        {
            *shape = shape.mapped(&Matrix2::identity(), by);
        }
        self.placement.middle -= by / self.placement.scale;
    }
}

fn marks_of(stroke: &Stroke, placement: &Placement, tolerance: Tolerance) -> Vec<Mark> {
    let style = if stroke.role == Role::Hidden {
        Style::Hidden
    } else {
        Style::Visible
    };

    let mut marks = Vec::new();
    for Recognised { shape, slack } in
        recognise(placement.shape(&stroke.shape), stroke.fidelity, tolerance)
    {
        if shape.length() > tolerance.merge {
            marks.push(Mark {
                shape,
                style,
                slack,
                leeway: 0.0,
                source: stroke.source.clone(),
            });
        }
    }
    marks
}

/// Whether it is no edge, but may yet stand for a thread or a hidden line.
fn is_faint(stroke: &Stroke) -> bool {
    match stroke.role {
        Role::Annotation => stroke.purpose != Purpose::Dimension,
        Role::Centre => stroke.source.is_on_thread_layer(),
        _ => false,
    }
}

/// Along each axis of the model, brings the views to the longest, which the part's box is centred
/// on.
pub fn align(views: &mut [RawView], tolerance: Tolerance) {
    for axis in 0..3 {
        let length = |view: &RawView| {
            let on_paper = view.frame.flatten(V3::ith(axis, 1.0)).abs();
            view.bounds().size().dot(&on_paper)
        };
        let longest = views.iter().map(length).fold(0.0, f64::max);
        let mut in_order: Vec<&mut RawView> = views.iter_mut().collect();
        in_order.sort_by_cached_key(|view| {
            view.may_be_short || length(view) < longest - tolerance.on_spline()
        });

        let mut settled: Option<Vec<f64>> = None;
        for view in in_order {
            let Some((along, sign)) = view.paper_axis(axis) else {
                continue;
            };
            let levels = view.levels(axis, tolerance);
            if let Some(settled) = &settled {
                let offset = best_offset(settled, &levels, tolerance);
                view.shift(V2::ith(along, sign * offset));
            } else {
                settled = Some(levels);
            }
        }
    }
}

/// Views are centred on their bounds, which are inexact where a spline is outermost. This is the
/// small shift that brings the most levels together, and of equals the least.
fn best_offset(settled: &[f64], levels: &[f64], tolerance: Tolerance) -> f64 {
    let reach = tolerance.view_shift();
    let mut offsets = Vec::new();
    for level in levels {
        let first = settled.partition_point(|&other| other < level - reach);
        let near = settled[first..]
            .iter()
            .take(MOST_OFFSETS)
            .map(|other| other - level);
        offsets.extend(near.take_while(|&offset| offset < reach));
    }
    offsets.sort_by(f64::total_cmp);

    let median = |votes: &[f64]| votes[votes.len() / 2];
    let best = offsets
        .chunk_by(|a, b| b - a < tolerance.same_level())
        .filter(|votes| votes.len() >= LEAST_VOTES)
        .max_by(|a, b| {
            let by_size = median(b).abs().total_cmp(&median(a).abs());
            a.len().cmp(&b.len()).then(by_size)
        });
    best.map_or(0.0, median)
}

/// A line across an axis of the model, or the centre of an arc.
struct Level<'a> {
    /// Along the axis of the model.
    at: f64,
    /// That of its mark.
    length: f64,
    /// Which way the paper runs along the axis.
    sign: f64,
    coordinates: Vec<&'a mut f64>,
}

impl<'a> Level<'a> {
    fn of(shape: &'a mut Shape, along: usize, sign: f64, tolerance: Tolerance) -> Option<Self> {
        let length = shape.length();
        let on_paper;
        let coordinates = match shape {
            Shape::Line(from, to) if (from[along] - to[along]).abs() < tolerance.merge => {
                on_paper = (from[along] + to[along]) / 2.0;
                vec![&mut from[along], &mut to[along]]
            }
            Shape::Arc { centre, .. } => {
                on_paper = centre[along];
                vec![&mut centre[along]]
            }
            _ => return None,
        };
        Some(Self {
            at: on_paper * sign,
            length,
            sign,
            coordinates,
        })
    }
}

/// Decides once, for all views, which lines perpendicular to `axis` and which centres are level.
/// Each such group goes to its longest member.
pub fn snap(views: &mut [RawView], axis: usize, tolerance: Tolerance) {
    let mut levels = Vec::new();
    for view in views {
        if let Some((along, sign)) = view.paper_axis(axis) {
            for mark in &mut view.marks {
                levels.extend(Level::of(&mut mark.shape, along, sign, tolerance));
            }
        }
    }
    levels.sort_by(|a, b| a.at.total_cmp(&b.at));

    for group in levels.chunk_by_mut(|a, b| b.at - a.at < tolerance.merge) {
        let longest = group.iter().max_by(|a, b| a.length.total_cmp(&b.length));
        let at = longest.expect("a chunk is never empty").at;
        for level in group {
            for coordinate in &mut level.coordinates {
                **coordinate = at * level.sign;
            }
        }
    }
}
