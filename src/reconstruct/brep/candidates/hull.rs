//! The outlines of the views. The part is inside all of them.

use crate::evidence::Views;
use crate::geometry::V3;
use crate::kernel::arrangement::{Profile, Regions};
use crate::limits::{Deadline, TimedOut};

pub struct Hull<'a> {
    views: &'a Views,
    /// For each view. Splines are left out, so one whose outline has some may have none.
    pub outlines: Vec<Vec<Profile>>,
}

impl<'a> Hull<'a> {
    pub fn of(views: &'a Views, deadline: &Deadline) -> Result<Self, TimedOut> {
        let mut outlines = Vec::new();
        for view in &views.views {
            let shapes = view.picture.ink.marks.iter().map(|mark| &mark.shape);
            outlines.push(Regions::of(shapes, views.tolerance, deadline)?.outlines);
        }
        Ok(Self { views, outlines })
    }

    pub fn is_within_view(&self, view: usize, point: V3) -> bool {
        let at = self.views.views[view].frame.project(point);
        self.outlines[view]
            .iter()
            .any(|outline| outline.contains(at))
    }

    /// A section may cut away the widest of the part, and so rules nothing out.
    pub fn contains(&self, point: V3) -> bool {
        let mut views = self.views.views.iter().enumerate();
        views.all(|(index, view)| {
            view.section.is_some()
                || self.outlines[index].is_empty()
                || self.is_within_view(index, point)
        })
    }
}
