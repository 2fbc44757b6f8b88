//! What the engines and the verifier read: views as clean planar graphs, folded into the model's space.
//!
//! Views are folded as in third-angle projection. The first-angle reading of the same sheet is its
//! mirror image seen from the other side, so both readings share one set of candidates: see [`Reading`].

mod assumption;
mod floor;
mod ink;
mod ledger;
mod leniency;
mod marks;
mod measure;
mod merge;
mod opening;
mod pictorial;
mod picture;
mod placement;
mod section;
mod size;
mod stretch;
mod view;
mod view_set;
mod window;

pub use assumption::Assumption;
pub use floor::Floor;
pub use ink::Ink;
pub use ledger::{Fate, Finding, Ledger, Line, Purpose, Topic};
pub use leniency::{Leniency, Repair};
pub use marks::{LineKey, Mark, Style};
pub use measure::{Extent, Measure};
pub use merge::merged;
pub use opening::{Bore, Bottom, EqualHoles, Opening, Outline, Recess};
pub use pictorial::Pictorial;
pub use picture::Picture;
pub use placement::Placement;
pub use section::{Area, Behind, Cut, Rib, Section, SectionKind};
pub use size::{Size, Units};
pub use stretch::Stretch;
pub use view::View;
pub use view_set::ViewSet;
pub use window::Window;

use crate::geometry::{Box3, Motion, OFF_MIDDLE, Shape, Tolerance, V2, V3};
use crate::geometry::{FRONT, ViewFrame, parallel};
use crate::limits::{Deadline, TimedOut};
use nalgebra::Matrix3;
use std::collections::HashSet;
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

impl Projection {
    /// 1 where each folded view is seen from its frame's eye, -1 where it is seen from behind.
    pub(crate) fn side(self) -> f64 {
        if self == Self::Third { 1.0 } else { -1.0 }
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
    /// The projection angles that the layout allows, the likelier first, each with the frame of its front view.
    pub angles: Vec<(Projection, ViewFrame)>,
    /// The angle that the sheet states. Templates often state the wrong one, so it is only the likelier.
    pub stated_angle: Option<Projection>,
    pub measures: Arc<[Measure]>,
    /// In the order in which they were made.
    pub stretches: Arc<[Stretch]>,
    /// That of a plate whose outline is the only view.
    pub thickness: Option<f64>,
    pub equal_holes: Arc<[EqualHoles]>,
    pub floors: Arc<[Floor]>,
    pub pictorials: Arc<[Pictorial]>,
    pub openings: Arc<[Opening]>,
    /// The lines of the openings have been taken out, so that the views show the body alone.
    pub is_body: bool,
    pub ledger: Arc<Ledger>,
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
    pub fn all(&self) -> ViewSet {
        self.mask(|_| true)
    }

    /// The views that passes `test`.
    pub fn mask(&self, mut test: impl FnMut(&View) -> bool) -> ViewSet {
        (0..self.views.len())
            .filter(|&i| test(&self.views[i]))
            .collect()
    }

    /// The views that has no hidden line.
    pub fn bare(&self) -> ViewSet {
        self.mask(View::is_bare)
    }

    /// Whether no view has a hidden line.
    pub fn are_all_bare(&self) -> bool {
        self.views.iter().all(View::is_bare)
    }

    /// The other views of the outside that look along the same axis as one, with their indices.
    pub fn along_the_axis_of(&self, own: usize) -> impl Iterator<Item = (usize, &View)> {
        let eye = self.views[own].frame.eye();
        let views = self.views.iter().enumerate();
        views.filter(move |(index, view)| {
            *index != own && view.section.is_none() && parallel(view.frame.eye(), eye)
        })
    }

    /// The views of the outside that is taken to leave its hidden lines out.
    pub fn bare_by_choice(&self) -> ViewSet {
        self.leniency.without_hidden & self.mask(|view| view.section.is_none())
    }

    /// The views without the lines of their openings.
    pub fn of_body(&self, deadline: &Deadline) -> Result<Self, TimedOut> {
        let mut body = self.clone();
        body.is_body = true;
        for (index, view) in body.views.iter_mut().enumerate() {
            let own = || self.openings.iter().filter(|opening| opening.view == index);
            let is_hidden_side = |mark: &&Mark| {
                self.openings.iter().any(|opening| {
                    opening.has_side(mark, &self.views[opening.view].frame, &self.views[index])
                })
            };
            let marks = self.views[index].picture.ink.marks.iter();
            let lines: Vec<&Shape> = own()
                .flat_map(|opening| &opening.lines)
                .chain(marks.filter(is_hidden_side).map(|mark| &mark.shape))
                .collect();
            if !lines.is_empty() {
                view.picture = Arc::new(view.picture.erased(&lines, deadline)?);
            }
            if let Some(section) = &mut view.section {
                Arc::make_mut(section)
                    .samples
                    .retain(|&(at, hatched)| hatched || !own().any(|opening| opening.covers(at)));
            }
        }
        Ok(body)
    }

    /// The views without some marks, each given by its view's index and its own.
    pub fn without(
        &self,
        marks: &HashSet<(usize, usize)>,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let mut rest = self.clone();
        for (index, view) in rest.views.iter_mut().enumerate() {
            let all = &view.picture.ink.marks;
            let kept: Vec<Mark> = (0..all.len())
                .filter(|&mark| !marks.contains(&(index, mark)))
                .map(|mark| all[mark].clone())
                .collect();
            if kept.len() < all.len() {
                view.picture = Arc::new(Picture::new(
                    kept,
                    view.picture.centre_lines.clone(),
                    self.tolerance,
                    deadline,
                )?);
            }
        }
        Ok(rest)
    }

    /// Whether enough views have ink close to the picture of `point` for it to be on a sharp edge.
    pub fn is_inked(&self, point: V3) -> bool {
        let mut inked = self.all();
        self.views.iter().enumerate().all(|(i, view)| {
            if !view
                .picture
                .ink
                .is_inked(view.frame.project(point), self.tolerance.on_spline())
            {
                inked = inked.without(i);
            }
            self.leniency.allows(self.all(), inked, true)
        })
    }

    /// Whether a round edge may run on where no view draws it: behind hatching, with no hidden lines anywhere.
    pub fn may_hide_arcs(&self) -> bool {
        self.leniency.without_hidden == self.all()
            && self.views.iter().any(|view| view.section.is_some())
    }

    /// How far along the model axis `way` the exact lines and arcs of the views begin and end.
    pub fn levels(&self, way: V3) -> Vec<f64> {
        let others = self
            .views
            .iter()
            .filter(|view| view.frame.eye().dot(&way) == 0.0);
        let levels = others.flat_map(|view| {
            let boxes = view
                .picture
                .ink
                .marks
                .iter()
                .filter(|mark| mark.is_exact())
                .map(|mark| mark.shape.bounds());
            boxes
                .flat_map(|bounds| [bounds.low, bounds.high])
                .map(move |corner| view.frame.lift(corner).dot(&way))
        });
        levels.collect()
    }

    /// Whether each view is its own mirror image along a model axis.
    pub fn are_mirrored(&self, axis: usize) -> bool {
        self.views.iter().all(|view| {
            view.picture.segments().all(|segment| {
                let mut image = view.frame.lift(segment.shape.at(OFF_MIDDLE));
                image[axis] = -image[axis];
                view.picture
                    .ink
                    .is_inked(view.frame.project(image), self.tolerance.on_spline())
            })
        })
    }

    /// The model axis that no view looks along, if there is one.
    pub fn unseen_axis(&self) -> Option<V3> {
        (0..3).map(|axis| V3::ith(axis, 1.0)).find(|axis| {
            self.views
                .iter()
                .all(|view| view.frame.eye().dot(axis) == 0.0)
        })
    }

    /// The projection angles that the layout allows, the likelier first.
    pub fn projections(&self) -> Vec<Projection> {
        self.angles.iter().map(|angle| angle.0).collect()
    }

    /// Whether both projection angles fold the views alike, and so can share their candidates.
    pub fn fold_alike(&self) -> bool {
        self.views.iter().all(|view| view.mirror.is_none())
            && self.floors.iter().all(|floor| !floor.is_answered)
    }

    /// The views as they are folded for one reading, and no other.
    pub fn folded_for(&self, reading: &Reading) -> Self {
        Self {
            views: self
                .views
                .iter()
                .map(|view| view.folded_for(reading.side))
                .collect(),
            floors: self
                .floors
                .iter()
                .map(|floor| floor.folded_for(reading.side))
                .collect(),
            angles: self
                .angles
                .iter()
                .copied()
                .filter(|angle| angle.0 == reading.projection)
                .collect(),
            ..self.clone()
        }
    }

    pub fn reading(&self, projection: Projection) -> Reading {
        let (side, angle) = (
            projection.side(),
            self.angles.iter().find(|angle| angle.0 == projection),
        );
        let front = angle.map_or(FRONT, |angle| angle.1);
        let turn = Matrix3::from_columns(&[front.right, -front.eye() * side, front.up]).transpose();
        let motion = Motion {
            turn,
            shift: (turn * self.bounds.high).abs(),
        };
        Reading {
            projection,
            side,
            motion,
            views: self
                .views
                .iter()
                .map(|view| view.folded_for(side).moved(&motion))
                .collect(),
        }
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
        self.stretches.iter().rfold(
            self.views[view].placement().on_sheet(point),
            |point, stretch| stretch.undo(point),
        )
    }
}
