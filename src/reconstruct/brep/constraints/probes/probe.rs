//! The candidates on the line of sight through one point of a stroke, in order of depth.

use crate::evidence::{Mark, Style, Views};
use crate::geometry::V2;
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId};
use crate::reconstruct::brep::constraints::cut::Material;
use std::ops::Range;

/// Something that a line of sight meets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    /// An edge whose picture runs along the stroke.
    Along(EdgeId),
    /// A face that the line of sight passes through.
    Through(FaceId),
    /// A face that it only brushes, or meets at its boundary, and so may or may not pass through.
    Near(FaceId),
}

impl Event {
    pub(super) fn edge(self) -> Option<EdgeId> {
        match self {
            Self::Along(edge) => Some(edge),
            Self::Through(_) | Self::Near(_) => None,
        }
    }
}

/// A value for each end of the line of sight.
#[derive(Clone, Debug)]
pub(super) struct BySide<T> {
    from_behind: T,
    from_eye: T,
}

impl<T> BySide<T> {
    pub fn new(of_side: impl Fn(f64) -> T) -> Self {
        Self {
            from_behind: of_side(-1.0),
            from_eye: of_side(1.0),
        }
    }

    pub fn get(&self, side: f64) -> &T {
        if side > 0.0 {
            &self.from_eye
        } else {
            &self.from_behind
        }
    }
}

#[derive(Clone, Debug)]
pub struct Probe {
    pub view: usize,
    /// The stroke's place among the view's segments.
    pub segment: usize,
    pub at: V2,
    /// `None` where lines of both styles are too close to tell apart.
    pub style: Option<Style>,
    /// In a section, the material at the cut on each side of the stroke.
    pub beside: Option<[Material; 2]>,
    pub bounds_a_rib: bool,
    /// From the far side towards the frame's eye. The events of one layer are too close to be put
    /// in order.
    pub(super) layers: Vec<Vec<Event>>,
    /// The layers that a section leaves standing.
    pub(super) standing: BySide<Range<usize>>,
}

impl Probe {
    /// The layers that are left standing, the nearest first, seen from `side` of the frame.
    pub fn seen_from(&self, side: f64) -> impl Iterator<Item = &Vec<Event>> {
        let mut layers = self.layers[self.standing.get(side).clone()].iter();
        std::iter::from_fn(move || {
            if side > 0.0 {
                layers.next_back()
            } else {
                layers.next()
            }
        })
    }

    /// The edges in those layers that run along the stroke.
    pub fn edges(&self, side: f64) -> impl Iterator<Item = EdgeId> {
        let events = self.seen_from(side).flatten();
        events.filter_map(|event| event.edge())
    }

    /// The stroke that the probe is on.
    pub fn stroke<'a>(&self, views: &'a Views) -> &'a Mark {
        views.views[self.view].picture.segment(self.segment)
    }

    /// Whether a repair may drop the stroke.
    pub fn may_be_stray(&self, views: &Views) -> bool {
        views.leniency.slips && views.views[self.view].is_dangling(self.stroke(views))
    }
}
