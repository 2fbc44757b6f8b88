//! The outlines of the views. The part is inside all of them.

use super::drawn;
use crate::evidence::Views;
use crate::geometry::V3;
use crate::kernel::arrangement::{Profile, Regions};
use crate::limits::{Deadline, TimedOut};

pub struct Hull<'a> {
    views: &'a Views,
    /// For each view. Splines are left out, so a view whose outline has some may have none here.
    pub outlines: Vec<Vec<Profile>>,
}

impl<'a> Hull<'a> {
    pub fn of(views: &'a Views, deadline: &Deadline) -> Result<Self, TimedOut> {
        let mut outlines = Vec::new();
        for view in &views.views {
            let regions = Regions::of(drawn::shapes(view), views.tolerance, deadline)?;
            outlines.push(regions.outlines);
        }
        Ok(Self { views, outlines })
    }

    /// Whether one view draws `point` inside an outline.
    pub fn is_within_view(&self, view: usize, point: V3) -> bool {
        let at = self.views.views[view].frame.project(point);
        let mut outlines = self.outlines[view].iter();
        outlines.any(|outline| outline.contains(at))
    }

    /// Whether no view rules `point` out.
    pub fn contains(&self, point: V3) -> bool {
        (0..self.outlines.len())
            .filter(|&view| self.bounds_the_part(view))
            .all(|view| self.is_within_view(view, point))
    }

    /// A section may cut away the widest of the part, and so rules nothing out.
    fn bounds_the_part(&self, view: usize) -> bool {
        self.views.views[view].section.is_none() && !self.outlines[view].is_empty()
    }
}
