//! Puts the openings that were lifted out of the views back into the solved body.
//!
//! A recess is measured from where it enters the body, which is found by casting rays. The result
//! is a sound solid or a defect; whether it gives the drawing is for `verify` to say.

use crate::evidence::{Bore, Bottom, Opening, Outline, Recess, View};
use crate::geometry::{Circle, Frame, V2, V3, ViewFrame, heading, left_of, perpendicular};
use crate::kernel::arrangement::Profile;
use crate::kernel::carve::subtract;
use crate::kernel::features::Body;
use crate::kernel::solid::{Defect, Solid};
use crate::limits::{Deadline, TimedOut};
use std::f64::consts::TAU;

/// The angle of a twist drill's point, in degrees.
const DRILL_POINT: f64 = 118.0;

/// The depth in a callout may have been rounded by this share. Raised, a hole's floor moves to a
/// line that belongs to something else.
const ROUNDED_DEPTH: f64 = 0.03;

/// The body is sounded along this many lines round a hole's rim.
const SOUNDINGS: usize = 8;

/// They stand this share of the radius from the axis, to pass no edge that the rim will have.
const INSIDE_RIM: f64 = 0.97;

/// They are turned by this share of a step, to miss the seams of the body's round faces.
const OFF_SEAM: f64 = 0.01;

/// A window is sounded this far along each side, where symmetry puts no edge.
const ALONG_SIDE: f64 = 0.37;

/// A tool reaches this share of the part's size beyond the body, so that its ends touch no face.
const OVERRUN: f64 = 1.0 / 50.0;

/// `views` are in the body's own space.
pub fn drilled(
    body: Solid,
    openings: &[Opening],
    views: &[View],
    deadline: &Deadline,
) -> Result<Result<Solid, Defect>, TimedOut> {
    if openings.is_empty() {
        return Ok(Ok(body));
    }
    let tools: Vec<Body> = openings
        .iter()
        .flat_map(|opening| tools(opening, views, &body))
        .collect();
    subtract(&body, &tools, deadline)
}

/// What cuts one opening into `body`. A recess that misses the body has no tool.
pub fn tools(opening: &Opening, views: &[View], body: &Solid) -> Vec<Body> {
    let frame = &views[opening.view].frame;
    let mut tools = Vec::new();
    for recess in &opening.recesses {
        tools.extend(match &recess.outline {
            Outline::Window(profile) => window_tool(recess, profile, frame, body),
            &Outline::Circle { centre, radius } => {
                hole_tool(recess, Circle { centre, radius }, frame, body, views)
            }
        });
    }
    for bore in &opening.bores {
        tools.extend(bore_tool(bore, views));
    }
    tools
}

/// Towards the side that a recess is entered from.
fn way_out(recess: &Recess, frame: &ViewFrame) -> V3 {
    if recess.is_behind {
        -frame.eye()
    } else {
        frame.eye()
    }
}

fn bore_tool(bore: &Bore, views: &[View]) -> Option<Body> {
    let section = &views[bore.section];
    Some(Body::Lathe {
        axis: Frame::about(bore.origin(views)?, section.frame.raise(bore.along)),
        profile: bore.profile(),
    })
}

fn window_tool(
    recess: &Recess,
    profile: &Profile,
    frame: &ViewFrame,
    body: &Solid,
) -> Option<Body> {
    let soundings = profile.sides().map(|side| frame.lift(side.at(ALONG_SIDE)));
    let levels = Levels::of(body, soundings, frame.origin, way_out(recess, frame))?;
    Some(Body::Prism {
        frame: *frame,
        profile: profile.clone(),
        from: levels.floor(recess.bottom),
        to: levels.above,
    })
}

fn hole_tool(
    recess: &Recess,
    Circle { centre, radius }: Circle,
    frame: &ViewFrame,
    body: &Solid,
    views: &[View],
) -> Option<Body> {
    let way = way_out(recess, frame);
    let soundings = (0..SOUNDINGS).map(|step| {
        let angle = (step as f64 + OFF_SEAM) * TAU / SOUNDINGS as f64;
        frame.lift(centre + heading(angle) * radius * INSIDE_RIM)
    });
    let levels = Levels::of(body, soundings, frame.origin, way)?;

    // Lines outrank text, so a stated depth gives way to a drawn floor that is close to it.
    let mut floor = levels.floor(recess.bottom);
    if let Bottom::Flat(depth) | Bottom::Drilled(depth) = recess.bottom {
        let stated = frame.lift(centre) + way * floor;
        if let Some(shift) = to_drawn_floor(stated, way, radius, depth * ROUNDED_DEPTH, views) {
            floor += shift;
        }
    }

    let point_length = |degrees: f64| radius / (degrees.to_radians() / 2.0).tan();
    let tip = match recess.bottom {
        Bottom::Drilled(_) => floor - point_length(DRILL_POINT),
        Bottom::Cone(degrees) => floor - point_length(degrees),
        _ => floor,
    };
    Some(Body::Lathe {
        axis: Frame::about(frame.lift(centre), way),
        profile: Profile::polygon([
            V2::new(tip, 0.0),
            V2::new(levels.above, 0.0),
            V2::new(levels.above, radius),
            V2::new(floor, radius),
        ]),
    })
}

/// How far along `way` from `centre` hidden lines draw a hole's floor, if any do within `reach`.
fn to_drawn_floor(centre: V3, way: V3, radius: f64, reach: f64, views: &[View]) -> Option<f64> {
    let mut shifts = Vec::new();
    for view in views {
        if !perpendicular(view.frame.eye(), way) || view.is_bare() {
            continue;
        }
        let along = view.frame.flatten(way);
        let rim = view.frame.project(centre) + left_of(along) * radius;
        for corner in view.picture.graph.node_weights() {
            let offset = corner - rim;
            let is_on_wall = offset.perp(&along).abs() < view.picture.ink.tolerance.on_line();
            if is_on_wall && offset.dot(&along).abs() < reach {
                shifts.push(offset.dot(&along));
            }
        }
    }
    shifts
        .into_iter()
        .min_by(|a, b| a.abs().total_cmp(&b.abs()))
}

/// Heights towards the side that a recess is entered from.
struct Levels {
    /// Clear of the body on that side.
    above: f64,
    /// Clear of it on the other.
    below: f64,
    /// The highest point at which the recess enters the first wall.
    entry: f64,
    /// The lowest at which it would leave that wall.
    exit: f64,
    /// In the air behind the first wall.
    behind_wall: f64,
}

impl Levels {
    /// It is `None` where the lines along `way` through the `soundings` all miss the body.
    fn of(body: &Solid, soundings: impl Iterator<Item = V3>, origin: V3, way: V3) -> Option<Self> {
        let overrun = body.tolerance.size * OVERRUN;
        let heights = [body.bounds.low, body.bounds.high].map(|corner| (corner - origin).dot(&way));
        let above = heights[0].max(heights[1]) + overrun;
        let below = heights[0].min(heights[1]) - overrun;

        let mut entry = f64::NEG_INFINITY;
        let mut exit = f64::INFINITY;
        let mut next_wall = below;
        for point in soundings {
            let hits = body.hits(point + way * above, -way);
            let mut faces: Vec<f64> = hits.map(|hit| above - hit.distance).collect();
            faces.sort_by(|a, b| b.total_cmp(a));
            faces.dedup_by(|a, b| (*a - *b).abs() < body.tolerance.same_vertex());

            if let [first, second, ..] = faces[..] {
                entry = entry.max(first);
                exit = exit.min(second);
            }
            if let Some(&third) = faces.get(2) {
                next_wall = next_wall.max(third);
            }
        }

        // A hole that runs out in a curved wall reaches a little deeper between the soundings.
        let behind_wall = if next_wall > below {
            (exit + next_wall.min(exit)) / 2.0
        } else {
            below
        };
        entry.is_finite().then_some(Self {
            above,
            below,
            entry,
            exit,
            behind_wall,
        })
    }

    /// Where the recess's wall ends.
    fn floor(&self, bottom: Bottom) -> f64 {
        match bottom {
            Bottom::Through => self.below,
            Bottom::Wall => self.behind_wall,
            Bottom::Flat(depth) | Bottom::Drilled(depth) => self.entry - depth,
            Bottom::Share(share) => self.entry - share * (self.entry - self.exit),
            Bottom::Cone(_) => self.entry,
        }
    }
}
