//! Holes and windows that only one view shows, with how deep they go.

use super::{Assumption, Mark, Style, View};
use crate::geometry::{Shape, V2, V3, ViewFrame};
use crate::kernel::arrangement::Profile;
use std::fmt;
use std::str::FromStr;

/// A closed outline that leaves no trace in the views from the side. A callout or a convention gives its depth.
#[derive(Clone, Debug)]
pub struct Opening {
    pub view: usize,
    /// The lines of that view which it accounts for.
    pub lines: Vec<Shape>,
    pub recesses: Vec<Recess>,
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
            recesses: Vec::new(),
            bores: Vec::new(),
            assumptions: Vec::new(),
        }
    }

    /// Whether it covers a point of its own view.
    pub fn covers(&self, point: V2) -> bool {
        let is_in_circle = |line: &Shape| matches!(*line, Shape::Arc { centre, radius, .. } if (point - centre).norm() < radius);
        self.lines.iter().any(is_in_circle)
            || self
                .bores
                .iter()
                .any(|bore| bore.section == self.view && bore.covers(point))
    }

    /// Whether a mark of the view `side` is a hidden side or floor of it. `own` is the frame of its own view.
    pub fn has_side(&self, mark: &Mark, own: &ViewFrame, side: &View) -> bool {
        let across = own.eye().cross(&side.frame.eye());
        let is_side = |recess: &Recess| {
            let Outline::Circle { centre, radius } = recess.outline else {
                return false;
            };
            let [from, to] = mark
                .shape
                .ends()
                .map(|end| (side.frame.lift(end) - own.lift(centre)).dot(&across));
            let reach = side.picture.ink.tolerance.on_line();
            // Its sides run along the rim, and its floor or its point starts there.
            (from.abs().max(to.abs()) - radius).abs() < reach
        };
        mark.style == Style::Hidden
            && across != V3::zeros()
            && matches!(mark.shape, Shape::Line(..))
            && self.recesses.iter().any(is_side)
    }
}

/// Holes that one view draws alike, and that a callout counts together.
#[derive(Clone, Debug)]
pub struct EqualHoles {
    pub view: usize,
    pub centres: Vec<V2>,
    /// Those of each one's circles, the narrowest first.
    pub radii: Vec<f64>,
}

/// A step of a hole, as a section shows it.
#[derive(Clone, Debug)]
pub struct Bore {
    /// The view that cuts it along its axis, and a point and the direction of that axis on its paper.
    pub section: usize,
    pub middle: V2,
    pub along: V2,
    /// Heights along the axis with their radii, the highest first.
    pub flank: Vec<V2>,
    /// From the hole that is cut to one that is drawn like it, in the opening's own view.
    pub shift: V2,
}

impl Bore {
    /// Half of its section, as heights and radii.
    pub fn profile(&self) -> Profile {
        let ends = [self.flank[self.flank.len() - 1], self.flank[0]];
        let on_axis = ends
            .into_iter()
            .filter(|end| end.y > 0.0)
            .map(|end| V2::new(end.x, 0.0));
        Profile(vec![
            self.flank
                .iter()
                .copied()
                .chain(on_axis)
                .map(|corner| (corner, 0.0))
                .collect(),
        ])
    }

    fn covers(&self, point: V2) -> bool {
        let arm = point - self.middle;
        self.profile()
            .contains(V2::new(arm.dot(&self.along), arm.perp(&self.along).abs()))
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

#[derive(Clone, Debug)]
pub enum Outline {
    Circle { centre: V2, radius: f64 },
    Window(Profile),
}

/// How a recess ends. Depths are millimetres from the face that it enters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bottom {
    /// It goes through the whole part.
    Through,
    /// It goes through the first wall only.
    Wall,
    Flat(f64),
    /// It is flat, and goes this share of the way through the first wall.
    Share(f64),
    /// A drill's point follows this depth.
    Drilled(f64),
    /// It is a countersink of this many degrees.
    Cone(f64),
}

impl fmt::Display for Bottom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rounded = |value: f64| (value * 1e3).round() / 1e3;
        match *self {
            Self::Through => write!(f, "through"),
            Self::Wall => write!(f, "wall"),
            Self::Flat(depth) => write!(f, "{}", rounded(depth)),
            Self::Share(share) => write!(f, "{}%", rounded(share * 100.0)),
            Self::Drilled(depth) => write!(f, "drill:{}", rounded(depth)),
            Self::Cone(degrees) => write!(f, "cone:{}", rounded(degrees)),
        }
    }
}

impl FromStr for Bottom {
    type Err = &'static str;

    fn from_str(words: &str) -> Result<Self, Self::Err> {
        let below = |limit: f64, number: &str| {
            number
                .parse()
                .ok()
                .filter(|&value: &f64| value > 0.0 && value < limit)
        };
        let bottom = match words.split_once(':') {
            None if words == "through" => Some(Self::Through),
            None if words == "wall" => Some(Self::Wall),
            None if let Some(percent) = words.strip_suffix('%') => {
                below(100.0, percent).map(|percent| Self::Share(percent / 100.0))
            }
            None => below(f64::MAX, words).map(Self::Flat),
            Some(("drill", depth)) => below(f64::MAX, depth).map(Self::Drilled),
            Some(("cone", degrees)) => below(180.0, degrees).map(Self::Cone),
            Some(_) => None,
        };
        bottom
            .ok_or("through, wall, a depth in millimetres or per cent, drill:DEPTH or cone:DEGREES")
    }
}
