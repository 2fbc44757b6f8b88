//! Strokes to clean planar graphs, found, aligned and folded into the model's space.
//!
//! Views are folded as in third-angle projection. The first-angle reading of the same sheet is its
//! mirror image seen from the other side, so both readings share one set of candidates: see [`Reading`].

mod align;
mod frame;
mod ink;
mod layout;
mod leniency;
mod marks;
mod merge;
mod noise;
mod picture;
mod recognise;
mod size;
mod tangency;
mod tidy;

pub use frame::ViewFrame;
pub use ink::Ink;
pub use leniency::{Leniency, Repair};
pub use marks::{LineKey, Mark, Style};
pub use merge::merged;
pub use picture::Picture;
pub use size::{Size, Units};

use crate::drawing::{Drawing, Role};
use crate::geometry::{Box2, Box3, Motion, Piece, Shape, Tolerance, V2, V3, tolerance};
use crate::limits::Deadline;
use crate::{Error, Options};
use nalgebra::Matrix3;
use std::sync::Arc;

/// Where the views stand around the front view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Projection {
    /// The view from above stands below the front view, as is usual in Europe.
    First,
    /// The view from above stands above it, as is usual in America and Japan.
    Third,
}

#[derive(Clone, Debug)]
pub struct View {
    pub frame: ViewFrame,
    /// In millimetres of the part, about the view's middle.
    pub picture: Arc<Picture>,
    /// Where the picture's origin is on the sheet, in millimetres of the part.
    pub on_sheet: V2,
}

impl View {
    /// Whether there is ink all along the picture of `piece`.
    pub fn draws(&self, piece: &Piece) -> bool {
        let ink = &self.picture.ink;
        ink.is_inked(self.frame.project(piece.along(0.5)), ink.tolerance.loose()) && {
            let cover = ink.cover_of_piece(piece, &self.frame);
            cover.bare.is_empty() && (!cover.inked.is_empty() || piece.length() < ink.tolerance.speck())
        }
    }

    /// Whether a centre line marks the axis through `point` along `direction`, from the side or end-on.
    pub fn has_centre_line(&self, point: V3, direction: V3) -> bool {
        let (at, along) = (self.frame.project(point), self.frame.flatten(direction));
        let marks_it = |line: &Shape| {
            line.distance(at) < self.picture.ink.tolerance.loose()
                && line.direction(0.5).perp(&along).abs() < tolerance::SMOOTH
        };
        self.picture.centre_lines.iter().filter(|line| matches!(line, Shape::Line(..))).any(marks_it)
    }
}

/// The views of one part, folded about the middle of its bounding box.
#[derive(Clone, Debug)]
pub struct Views {
    /// The one that the others stand around comes first.
    pub views: Vec<View>,
    pub bounds: Box3,
    pub tolerance: Tolerance,
    pub size: Size,
    pub leniency: Leniency,
}

/// One projection angle's way of looking at the folded views.
#[derive(Clone, Debug)]
pub struct Reading {
    pub projection: Projection,
    /// 1 where each view is seen from its frame's eye, -1 where it is seen from behind.
    pub side: f64,
    /// From the folded views' space to the part's own, whose bounding box starts at the origin.
    pub motion: Motion,
    /// The views in the part's own space.
    pub views: Vec<View>,
}

impl Views {
    pub fn find(drawing: &Drawing, options: &Options, deadline: Deadline) -> Result<Self, Error> {
        let size = Size::of(drawing, options);
        if let Some(hatch) = drawing.hatches.first() {
            return Err(Error::NoViews(format!("{} is hatching, and sectional views are not supported", hatch.source)));
        }
        let strokes: Vec<_> =
            drawing.strokes.iter().filter(|stroke| matches!(stroke.role, Role::Visible | Role::Hidden)).collect();
        let placed = layout::arrange(&strokes, deadline)?;
        let scale = size.millimetres_a_unit();
        let reach = Box3::around(
            placed.iter().map(|view| view.frame.lift_box(&Box2::of([-view.bounds.size(), view.bounds.size()]), 0.0)),
        );
        let bounds = Box3 { low: reach.low * scale / 2.0, high: reach.high * scale / 2.0 };
        let least = Tolerance::new(bounds.diagonal(), 0.0);
        let mut views: Vec<align::Loose> = placed.iter().map(|view| align::Loose::new(view, scale, least)).collect();
        align::align(&mut views, least);
        let tolerance = Tolerance::new(least.size, options.tolerance.unwrap_or_else(|| noise::noise(&views, least)));
        if tolerance.is_rough() {
            tidy::tidy(&mut views, tolerance.noise);
        }
        (0..3).for_each(|axis| align::snap(&mut views, axis, tolerance));
        let centres: Vec<_> = drawing.strokes.iter().filter(|stroke| stroke.role == Role::Centre).collect();
        let finish = |view: align::Loose| {
            let axes = centres
                .iter()
                .map(|stroke| stroke.shape.mapped(&(nalgebra::Matrix2::identity() * scale), -view.on_sheet))
                .collect();
            let mut marks = merged(view.marks, tolerance);
            tangency::make_tangent(&mut marks, tolerance);
            let picture = Picture::new(marks, axes, tolerance, deadline)?;
            Ok(View { frame: view.frame, picture: Arc::new(picture), on_sheet: view.on_sheet })
        };
        Ok(Self {
            views: views.into_iter().map(finish).collect::<Result<_, Error>>()?,
            bounds,
            tolerance,
            size,
            leniency: Leniency::default(),
        })
    }

    /// A bit for each view.
    pub fn all(&self) -> u8 {
        self.mask(|_| true)
    }

    /// A bit for each view that passes `test`.
    pub fn mask(&self, mut test: impl FnMut(&View) -> bool) -> u8 {
        self.views.iter().enumerate().map(|(i, view)| u8::from(test(view)) << i).sum()
    }

    /// Whether enough views have ink close to the picture of `point` for it to be on a sharp edge.
    pub fn is_inked(&self, point: V3) -> bool {
        let mut inked = self.all();
        self.views.iter().enumerate().all(|(i, view)| {
            inked &= !(u8::from(!view.picture.ink.is_inked(view.frame.project(point), self.tolerance.loose())) << i);
            self.leniency.allows(self.all(), inked, true)
        })
    }

    /// How far along the model axis `way` the exact lines and arcs of the views begin and end.
    pub fn levels(&self, way: V3) -> Vec<f64> {
        let others = self.views.iter().filter(|view| view.frame.eye().dot(&way) == 0.0);
        let levels = others.flat_map(|view| {
            let boxes = view.picture.ink.marks.iter().filter(|mark| mark.is_exact()).map(|mark| mark.shape.bounds());
            boxes.flat_map(|bounds| [bounds.low, bounds.high]).map(move |corner| view.frame.lift(corner).dot(&way))
        });
        levels.collect()
    }

    /// The model axis that no view looks along, if there is one.
    pub fn unseen_axis(&self) -> Option<V3> {
        (0..3)
            .map(|axis| V3::ith(axis, 1.0))
            .find(|axis| self.views.iter().all(|view| view.frame.eye().dot(axis) == 0.0))
    }

    /// Both projection angles, the one that the layout suggests first.
    pub fn projections(&self) -> [Projection; 2] {
        let has = |name: &str| self.views.iter().any(|view| view.frame.name() == name);
        match has("bottom") && !has("top") {
            true => [Projection::First, Projection::Third],
            false => [Projection::Third, Projection::First],
        }
    }

    pub fn reading(&self, projection: Projection) -> Reading {
        let side = if projection == Projection::Third { 1.0 } else { -1.0 };
        // Of two views, one above the other, the second is the one from above.
        let swapped = self.views.len() == 2 && self.views[1].frame.eye().z * side < 0.0;
        let front = self.views[usize::from(swapped)].frame;
        let turn = Matrix3::from_columns(&[front.right, -front.eye() * side, front.up]).transpose();
        let motion = Motion { turn, shift: (turn * self.bounds.high).abs() };
        let moved = |view: &View| View {
            frame: ViewFrame { origin: motion.shift, right: turn * view.frame.right, up: turn * view.frame.up },
            ..view.clone()
        };
        Reading { projection, side, motion, views: self.views.iter().map(moved).collect() }
    }

    /// Where a point of a view is on the sheet, in the drawing's units.
    pub fn on_sheet(&self, view: usize, point: V2) -> V2 {
        (point + self.views[view].on_sheet) / self.size.millimetres_a_unit()
    }
}
