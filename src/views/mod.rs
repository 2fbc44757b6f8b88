//! Strokes to clean planar graphs, found, aligned and folded into the model's space.
//!
//! Views are folded as in third-angle projection. The first-angle reading of the same sheet is its
//! mirror image seen from the other side, so both readings share one set of candidates: see [`Reading`].

mod align;
mod cutting;
mod find;
mod frame;
mod hatching;
mod ink;
mod layout;
mod leniency;
mod marks;
mod merge;
mod noise;
mod own_scale;
mod picture;
mod recognise;
mod section;
mod sheet;
mod size;
mod slant;
mod tangency;
mod tidy;

pub use frame::ViewFrame;
pub use ink::Ink;
pub use leniency::{Leniency, Repair};
pub use marks::{LineKey, Mark, Style};
pub use merge::merged;
pub use picture::Picture;
pub use section::{Section, SectionKind};
pub use size::{Size, Units};

use crate::geometry::{Box3, Motion, Piece, Shape, Tolerance, V2, V3, tolerance};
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
    pub section: Option<Arc<Section>>,
}

impl View {
    /// Whether it shows a cut face and nothing behind it.
    pub fn is_slice(&self) -> bool {
        self.section
            .as_ref()
            .is_some_and(|section| matches!(section.kind, SectionKind::Removed | SectionKind::Revolved))
    }

    pub fn section_in_words(&self) -> Option<String> {
        let (section, eye) = (self.section.as_ref()?, self.frame.eye());
        let plane = |depth: f64| {
            format!("{} = {:.3}", ["x", "y", "z"][eye.iamax()], (self.frame.origin + eye * depth)[eye.iamax()])
        };
        let title = section.label.as_ref().map(|label| format!(" {0}-{0}", label.escape_debug())).unwrap_or_default();
        let planes: Vec<String> = section.cuts.iter().map(|cut| plane(cut.depth)).collect();
        Some(format!(
            "{} section{title} in the {} view, at {}",
            section.kind.name(),
            self.frame.name(),
            planes.join(", ")
        ))
    }

    /// The point of the cutting plane that is drawn at `at`, if the view is cut there.
    pub fn cut_at(&self, at: V2) -> Option<V3> {
        Some(self.frame.lift(at) + self.frame.eye() * self.section.as_ref()?.depth_at(at)?)
    }

    /// Whether `point` is left standing when the view is cut and seen from `side` of its frame.
    pub fn shows(&self, point: V3, side: f64) -> bool {
        let behind = |cut: V3| (point - cut).dot(&self.frame.eye()) * side < self.picture.ink.tolerance.ink();
        !self.is_slice() && self.cut_at(self.frame.project(point)).is_none_or(behind)
    }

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
    /// What on the sheet was set aside, in words.
    pub warnings: Vec<String>,
    /// All that is written on the sheet.
    pub notes: Vec<String>,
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

    pub fn reading(&self, projection: Projection) -> Reading {
        let side = if projection == Projection::Third { 1.0 } else { -1.0 };
        // Of two views, one above the other, the second is the one from above.
        let swapped = self.views.len() == 2 && !self.views[1].is_slice() && self.views[1].frame.eye().z * side < 0.0;
        let front = self.views[usize::from(swapped)].frame;
        let turn = Matrix3::from_columns(&[front.right, -front.eye() * side, front.up]).transpose();
        let motion = Motion { turn, shift: (turn * self.bounds.high).abs() };
        let moved = |view: &View| View {
            section: view.section.as_ref().map(|section| Arc::new(section.seen_from(side))),
            frame: ViewFrame { origin: motion.shift, right: turn * view.frame.right, up: turn * view.frame.up },
            ..view.clone()
        };
        Reading { projection, side, motion, views: self.views.iter().map(moved).collect() }
    }

    /// The views in the part's own space.
    pub fn as_read(&self, reading: &Reading) -> Self {
        Self {
            views: reading.views.clone(),
            bounds: Box3::of([V3::zeros(), reading.motion.shift * 2.0]),
            ..self.clone()
        }
    }

    /// Whether there is only one view, not counting slices.
    pub fn is_lone(&self) -> bool {
        self.views.iter().filter(|view| !view.is_slice()).count() == 1
    }

    /// Where a point of a view is on the sheet, in the drawing's units.
    pub fn on_sheet(&self, view: usize, point: V2) -> V2 {
        (point + self.views[view].on_sheet) / self.size.millimetres_a_unit()
    }
}
