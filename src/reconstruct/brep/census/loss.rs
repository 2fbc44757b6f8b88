//! What the census reports: a stage, a place, and what went wrong there.

use crate::geometry::{Form, Guide, Surface, V3};
use std::fmt;

/// The stages at which the true solid can be lost, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// The views do not draw one of its sharp edges.
    Drawing,
    Surface,
    Carrier,
    Edge,
    Face,
    Pruning,
    Rules,
    Sewing,
    Verification,
    /// It is cheaper than the first solution, and was not found.
    Search,
    /// Another solid is as cheap or cheaper.
    Ranking,
}

pub struct Loss {
    pub stage: Stage,
    pub what: String,
}

impl Loss {
    pub fn new(stage: Stage, what: String) -> Self {
        Self { stage, what }
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?}: {}", self.stage, self.what)
    }
}

pub fn place(point: V3) -> String {
    format!("({:.4} {:.4} {:.4})", point.x, point.y, point.z)
}

pub fn describe(surface: &Surface) -> String {
    let form = match surface.form {
        Form::Plane => "plane".into(),
        Form::Cylinder { radius } => format!("cylinder r{radius:.4}"),
        Form::Cone { angle } => format!("cone {:.3}°", angle.to_degrees()),
        Form::Sphere { radius } => format!("sphere r{radius:.4}"),
        Form::Torus { major, minor } => format!("torus R{major:.4} r{minor:.4}"),
        Form::Extruded(_) => return format!("extrusion {}", course_of(surface)),
        Form::Revolved(_) => "revolved profile".into(),
        Form::Canal(ref canal) => {
            return format!("fillet r{:.4} {}", canal.radius, course_of(surface));
        }
    };
    let frame = &surface.frame;
    format!("{form} at {} axis {}", place(frame.origin), place(frame.z))
}

/// Where an extrusion or a fillet begins and ends.
fn course_of(surface: &Surface) -> String {
    let end = surface.guide().map_or(0.0, Guide::end);
    let [from, to] = [0.0, end].map(|u| place(surface.point_at(u, 0.0)));
    format!("{from}..{to}")
}
