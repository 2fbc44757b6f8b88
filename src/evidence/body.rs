//! The views with some of their lines taken out, so that a simpler body can be solved first.
//!
//! A view that loses nothing goes on sharing its picture with the original.

use super::marks::Mark;
use super::opening::Opening;
use super::picture::Picture;
use super::views::Views;
use crate::geometry::Shape;
use crate::limits::{Deadline, TimedOut};
use std::collections::HashSet;
use std::sync::Arc;

impl Views {
    /// The views without the lines of their openings.
    pub fn of_body(&self, deadline: &Deadline) -> Result<Self, TimedOut> {
        let mut body = self.clone();
        body.is_body = true;

        for (index, view) in body.views.iter_mut().enumerate() {
            let lines = self.lines_of_openings(index);
            if !lines.is_empty() {
                view.picture = Arc::new(view.picture.erased(&lines, deadline)?);
            }

            let gaps: Vec<&Shape> = self.openings_in(index).flat_map(|own| &own.gaps).collect();
            if !gaps.is_empty() {
                view.picture = Arc::new(view.picture.bridged(&gaps, deadline)?);
            }

            // The body has material where an opening leaves the section unhatched.
            if let Some(section) = &mut view.section {
                let is_in_opening = |at| self.openings_in(index).any(|opening| opening.covers(at));
                let samples = &mut Arc::make_mut(section).samples;
                samples.retain(|&(at, is_hatched)| is_hatched || !is_in_opening(at));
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
                let centre_lines = view.picture.centre_lines.clone();
                let picture = Picture::new(kept, centre_lines, self.tolerance, deadline)?;
                view.picture = Arc::new(picture);
            }
        }
        Ok(rest)
    }

    fn openings_in(&self, view: usize) -> impl Iterator<Item = &Opening> {
        self.openings
            .iter()
            .filter(move |opening| opening.view == view)
    }

    /// The outlines of a view's own openings, and the hidden sides that it shows of any opening.
    fn lines_of_openings(&self, index: usize) -> Vec<&Shape> {
        let mut lines = Vec::new();
        for opening in self.openings_in(index) {
            lines.extend(&opening.lines);
        }

        let view = &self.views[index];
        for mark in &view.picture.ink.marks {
            let is_side_of =
                |opening: &Opening| opening.has_side(mark, &self.views[opening.view].frame, view);
            if self.openings.iter().any(is_side_of) {
                lines.push(&mark.shape);
            }
        }
        lines
    }
}
