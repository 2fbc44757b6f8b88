//! Holes and windows that only one view shows, with how deep they go.
//!
//! Outlines are in the coordinates of the view that looks into the opening, which is its own view.

use super::assumption::Assumption;
use super::bottom::Bottom;
use super::marks::{Mark, Style};
use super::view::View;
use crate::geometry::{Shape, V2, V3, ViewFrame};
use crate::kernel::arrangement::Profile;

/// A closed outline that the views from the side do not draw. A callout or a convention gives its
/// depth.
#[derive(Clone, Debug)]
pub struct Opening {
    /// The index of its own view.
    pub view: usize,
    /// The lines of that view which it accounts for.
    pub lines: Vec<Shape>,
    /// The stretches of the body's edges that it cuts away, which that view therefore lacks.
    pub gaps: Vec<Shape>,
    /// Its steps, where a callout or a convention gives them.
    pub recesses: Vec<Recess>,
    /// Its steps, where a section shows them.
    pub bores: Vec<Bore>,
    /// What was guessed about it and about those like it.
    pub assumptions: Vec<Assumption>,
}

impl Opening {
    /// Lines that belong to an opening. By themselves they cut nothing.
    pub fn drawn(view: usize, lines: Vec<Shape>) -> Self {
        Self {
            view,
            lines,
            gaps: Vec::new(),
            recesses: Vec::new(),
            bores: Vec::new(),
            assumptions: Vec::new(),
        }
    }

    /// Whether it covers a point of its own view.
    pub fn covers(&self, point: V2) -> bool {
        let mut circles = self.lines.iter().filter_map(Shape::circle);
        if circles.any(|circle| (point - circle.centre).norm() < circle.radius) {
            return true;
        }
        self.bores
            .iter()
            .any(|bore| bore.section == self.view && bore.covers(point))
    }

    /// Whether a mark of the view `side` is a hidden side or floor of it. `own` is the frame of its
    /// own view.
    pub fn has_side(&self, mark: &Mark, own: &ViewFrame, side: &View) -> bool {
        // This is the one model direction that both views show.
        let across = own.eye().cross(&side.frame.eye());
        if mark.style != Style::Hidden || across == V3::zeros() || !mark.shape.is_line() {
            return false;
        }

        let reach = side.picture.ink.tolerance.on_line();
        self.recesses.iter().any(|recess| {
            let Outline::Circle { centre, radius } = recess.outline else {
                return false;
            };
            let from_axis = |end: V2| (side.frame.lift(end) - own.lift(centre)).dot(&across).abs();
            let [start, end] = mark.shape.ends().map(from_axis);

            // Its sides run along the rim, and its floor or its point starts there.
            (start.max(end) - radius).abs() < reach
        })
    }
}

/// Holes that one view draws alike, and that a callout counts together.
#[derive(Clone, Debug)]
pub struct EqualHoles {
    pub view: usize,
    /// In that view's coordinates.
    pub centres: Vec<V2>,
    /// The radii of each one's circles, the narrowest first.
    pub radii: Vec<f64>,
}

/// A step of a hole, as a section shows it.
#[derive(Clone, Debug)]
pub struct Bore {
    /// The index of the view that cuts it along its axis.
    pub section: usize,
    /// A point of the axis, in that view's coordinates.
    pub middle: V2,
    /// The unit direction of the axis there.
    pub along: V2,
    /// Heights along the axis from `middle` as `x`, with their radii as `y`, the highest first.
    pub flank: Vec<V2>,
    /// From the cutting plane to its axis, and from there to a hole that is drawn like it.
    pub shifts: Vec<Shift>,
}

/// A step across a hole's axis, in the coordinates of a view that looks along that axis.
#[derive(Clone, Copy, Debug)]
pub struct Shift {
    pub view: usize,
    pub by: V2,
}

impl Bore {
    /// The point of its axis that its heights count from.
    pub fn origin(&self, views: &[View]) -> Option<V3> {
        let mut origin = views[self.section].cut_at(self.middle)?;
        for shift in &self.shifts {
            origin += views[shift.view].frame.raise(shift.by);
        }
        Some(origin)
    }

    /// Half of its section, as heights and radii.
    pub fn profile(&self) -> Profile {
        let highest = self.flank[0];
        let lowest = self.flank[self.flank.len() - 1];

        // The outline is closed along the axis, which a drill's point is on already.
        let mut corners = self.flank.clone();
        for end in [lowest, highest] {
            if end.y > 0.0 {
                corners.push(V2::new(end.x, 0.0));
            }
        }
        Profile::polygon(corners)
    }

    /// Whether it covers a point of the view that cuts it.
    fn covers(&self, point: V2) -> bool {
        let arm = point - self.middle;
        let height = arm.dot(&self.along);
        let radius = arm.perp(&self.along).abs();
        self.profile().contains(V2::new(height, radius))
    }
}

/// One step of an opening: a drilled hole, its counterbore, or a window.
#[derive(Clone, Debug)]
pub struct Recess {
    pub outline: Outline,
    pub bottom: Bottom,
    /// It is entered from the side that the view does not show.
    pub is_behind: bool,
}

/// The shape of a recess, in the coordinates of its opening's own view.
#[derive(Clone, Debug)]
pub enum Outline {
    Circle { centre: V2, radius: f64 },
    Window(Profile),
}
