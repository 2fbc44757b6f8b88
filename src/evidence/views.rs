//! All the evidence about one part, and the questions that concern more than one view.

use super::amendment::Amendment;
use super::bend::BentSheet;
use super::floor::Floor;
use super::ledger::Ledger;
use super::leniency::Leniency;
use super::measure::Measure;
use super::opening::{EqualHoles, Opening};
use super::pictorial::Pictorial;
use super::reading::{Projection, Reading};
use super::sheet_point::SheetPoint;
use super::size::Size;
use super::stretch::Stretch;
use super::thread::Thread;
use super::view::View;
use super::view_set::ViewSet;
use crate::geometry::{Box3, FRONT, OFF_MIDDLE, Tolerance, V2, V3, ViewFrame, parallel};
use std::sync::Arc;

/// The views of one part, folded about the middle of its bounding box.
#[derive(Clone, Debug)]
pub struct Views {
    /// The one that the others stand around comes first.
    pub views: Vec<View>,
    /// The part's box, in model coordinates.
    pub bounds: Box3,
    pub tolerance: Tolerance,
    pub size: Size,
    pub leniency: Leniency,
    /// The projection angles that the layout allows, the likelier first, each with the frame of
    /// its front view.
    pub angles: Vec<(Projection, ViewFrame)>,
    /// The angle that the sheet states. Templates often state the wrong one, so it is only the
    /// likelier.
    pub stated_angle: Option<Projection>,
    pub measures: Arc<[Measure]>,
    /// In the order in which they were made.
    pub stretches: Arc<[Stretch]>,
    /// The thickness of a plate whose outline is the only view.
    pub thickness: Option<f64>,
    pub equal_holes: Arc<[EqualHoles]>,
    pub floors: Arc<[Floor]>,
    pub pictorials: Arc<[Pictorial]>,
    pub openings: Arc<[Opening]>,
    pub amendments: Arc<[Amendment]>,
    /// The part is bent from sheet, and its views leave their hidden lines out.
    pub bent: Option<Arc<BentSheet>>,
    pub threads: Arc<[Thread]>,
    /// The lines of the openings have been taken out, so that the views show the body alone.
    pub is_body: bool,
    pub ledger: Arc<Ledger>,
    /// All that is written on the sheet.
    pub notes: Vec<String>,
}

/// Which views there are.
impl Views {
    pub fn all(&self) -> ViewSet {
        self.mask(|_| true)
    }

    /// The views that pass `test`.
    pub fn mask(&self, mut test: impl FnMut(&View) -> bool) -> ViewSet {
        (0..self.views.len())
            .filter(|&index| test(&self.views[index]))
            .collect()
    }

    /// The views that have no hidden line.
    pub fn bare(&self) -> ViewSet {
        self.mask(View::is_bare)
    }

    /// Whether no view has a hidden line.
    pub fn are_all_bare(&self) -> bool {
        self.views.iter().all(View::is_bare)
    }

    /// The views of the outside that are taken to leave their hidden lines out.
    pub fn bare_by_choice(&self) -> ViewSet {
        self.leniency.without_hidden & self.mask(|view| view.section.is_none())
    }

    /// Whether there is only one view, not counting slices.
    pub fn is_lone(&self) -> bool {
        self.views.iter().filter(|view| !view.is_slice()).count() == 1
    }

    /// The other views of the outside that look along the same axis as one, with their indices.
    pub fn along_the_axis_of(&self, own: usize) -> impl Iterator<Item = (usize, &View)> {
        let eye = self.views[own].frame.eye();
        self.views.iter().enumerate().filter(move |&(index, view)| {
            index != own && view.section.is_none() && parallel(view.frame.eye(), eye)
        })
    }

    /// The model axis that no view looks along, if there is one.
    pub fn unseen_axis(&self) -> Option<V3> {
        [V3::x(), V3::y(), V3::z()]
            .into_iter()
            .find(|&axis| self.views.iter().all(|view| view.looks_across(axis)))
    }
}

/// What they draw.
impl Views {
    /// Whether they have any curve that is no line and no arc.
    pub fn have_free_curves(&self) -> bool {
        let mut marks = self.views.iter().flat_map(|view| &view.picture.ink.marks);
        marks.any(|mark| mark.shape.is_free())
    }

    /// Whether enough views have ink at the picture of a model point for it to be on a sharp edge.
    pub fn is_inked(&self, point: V3) -> bool {
        let all = self.all();
        let reach = self.tolerance.on_spline();

        // Views not yet asked count as inked, so that most points are refused by the first.
        let mut inked = all;
        for (index, view) in self.views.iter().enumerate() {
            if !view.has_ink_over(point, reach) {
                inked = inked.without(index);
            }
            if !self.leniency.allows(all, inked, true) {
                return false;
            }
        }
        true
    }

    /// Whether a round edge may run on where no view draws it. That happens behind hatching, in a
    /// drawing with no hidden lines anywhere.
    pub fn may_hide_arcs(&self) -> bool {
        self.leniency.without_hidden == self.all() && self.views.iter().any(View::is_cut)
    }

    /// How far along the model axis `way` the exact lines and arcs of the views begin and end.
    /// The levels come in no order, and repeat.
    pub fn levels(&self, way: V3) -> Vec<f64> {
        let mut levels = Vec::new();
        for view in self.views.iter().filter(|view| view.looks_across(way)) {
            for mark in view.picture.ink.marks.iter().filter(|mark| mark.is_exact()) {
                let bounds = mark.shape.bounds();
                for corner in [bounds.low, bounds.high] {
                    levels.push(view.frame.lift(corner).dot(&way));
                }
            }
        }
        levels
    }

    /// Whether each view is its own mirror image along a model axis.
    pub fn are_mirrored(&self, axis: usize) -> bool {
        let reach = self.tolerance.on_spline();
        self.views.iter().all(|view| {
            view.picture.segments().all(|segment| {
                let mut image = view.frame.lift(segment.shape.at(OFF_MIDDLE));
                image[axis] = -image[axis];
                view.has_ink_over(image, reach)
            })
        })
    }

    /// From the coordinates of a view to those of the sheet as it was drawn.
    pub fn on_sheet(&self, view: usize, point: V2) -> SheetPoint {
        let mut on_sheet = self.views[view].placement().on_sheet(point);
        for stretch in self.stretches.iter().rev() {
            on_sheet = SheetPoint(stretch.undo(on_sheet.0));
        }
        on_sheet
    }
}

/// How they are read in each projection angle.
impl Views {
    /// The projection angles that the layout allows, the likelier first.
    pub fn projections(&self) -> Vec<Projection> {
        self.angles
            .iter()
            .map(|&(projection, _)| projection)
            .collect()
    }

    /// Whether both projection angles fold the views alike, and so can share their candidates.
    pub fn fold_alike(&self) -> bool {
        self.views.iter().all(|view| view.mirror.is_none())
            && self.floors.iter().all(|floor| !floor.is_sided)
    }

    /// The views as one angle reads them. If the layout does not allow that angle, it names no
    /// front view for it, and the front of the folded space is taken.
    pub fn reading(&self, projection: Projection) -> Reading {
        let angle = self
            .angles
            .iter()
            .find(|&&(allowed, _)| allowed == projection);
        let front = angle.map_or(FRONT, |&(_, front)| front);
        Reading::new(projection, front, &self.bounds, &self.views)
    }

    /// The views as they are folded for one reading, and no other.
    pub fn folded_for(&self, reading: &Reading) -> Self {
        let views = self.views.iter().map(|view| view.folded_for(reading.side));
        let floors = self
            .floors
            .iter()
            .map(|floor| floor.folded_for(reading.side));

        let mut angles = self.angles.clone();
        angles.retain(|&(projection, _)| projection == reading.projection);

        Self {
            views: views.collect(),
            floors: floors.collect(),
            angles,
            ..self.clone()
        }
    }

    /// The views in the part's own space.
    pub fn as_read(&self, reading: &Reading) -> Self {
        // The shift takes the middle of the box from the origin to half of the box's size.
        let far_corner = reading.motion.shift * 2.0;
        Self {
            views: reading.views.clone(),
            bounds: Box3::of([V3::zeros(), far_corner]),
            ..self.clone()
        }
    }
}
