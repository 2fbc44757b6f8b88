//! Puts the openings that were lifted out of the views back into the solved body.

use crate::evidence::{Bore, Bottom, Opening, Outline, Recess, View};
use crate::geometry::{Frame, V2, V3, ViewFrame, heading, left_of, perpendicular};
use crate::kernel::arrangement::Profile;
use crate::kernel::carve::subtract;
use crate::kernel::features::Body;
use crate::kernel::solid::{Defect, Solid};
use crate::limits::{Deadline, TimedOut};

/// The angle of a twist drill's point, in degrees.
const DRILL_POINT: f64 = 118.0;
/// The depth in a callout may have been rounded by this share.
const ROUNDED_DEPTH: f64 = 0.03;
/// The body is sounded along this many lines round a hole's rim.
const SOUNDINGS: usize = 8;
/// They stand this share of the radius from the axis, so as to pass no edge that the rim will have.
const INSIDE_RIM: f64 = 0.97;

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

/// What cuts one opening into `body`.
pub fn tools(opening: &Opening, views: &[View], body: &Solid) -> Vec<Body> {
    let frame = views[opening.view].frame;
    let lathe = |bore: &Bore| {
        let section = &views[bore.section];
        let on_axis = section.cut_at(bore.middle)? + frame.raise(bore.shift);
        Some(Body::Lathe {
            axis: Frame::about(on_axis, section.frame.raise(bore.along)),
            profile: bore.profile(),
        })
    };
    let recesses = opening
        .recesses
        .iter()
        .filter_map(|recess| tool(recess, &frame, body, views));
    recesses
        .chain(opening.bores.iter().filter_map(lathe))
        .collect()
}

/// Heights towards the side that a recess is entered from.
struct Levels {
    /// Clear of the body, on that side and on the other.
    above: f64,
    below: f64,
    entry: f64,
    exit: f64,
    /// In the air behind the first wall.
    behind_wall: f64,
}

impl Levels {
    /// `None` where the lines along `way` through the points all miss the body.
    fn of(body: &Solid, points: &[V3], origin: V3, way: V3) -> Option<Self> {
        let clearance = body.tolerance.size / 50.0;
        let heights = [body.bounds.low, body.bounds.high].map(|corner| (corner - origin).dot(&way));
        let above = heights[0].max(heights[1]) + clearance;
        let below = heights[0].min(heights[1]) - clearance;

        let mut entry = f64::NEG_INFINITY;
        let mut exit = f64::INFINITY;
        let mut next_wall = below;
        for point in points {
            let mut faces: Vec<f64> = body
                .hits(point + way * above, -way)
                .map(|hit| above - hit.distance)
                .collect();
            faces.sort_by(|a, b| b.total_cmp(a));
            faces.dedup_by(|a, b| (*a - *b).abs() < body.tolerance.same_vertex());
            if let [first, second, ref further @ ..] = faces[..] {
                entry = entry.max(first);
                exit = exit.min(second);
                next_wall = further
                    .first()
                    .map_or(next_wall, |&third| next_wall.max(third));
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

fn tool(recess: &Recess, frame: &ViewFrame, body: &Solid, views: &[View]) -> Option<Body> {
    let way = if recess.is_behind {
        -frame.eye()
    } else {
        frame.eye()
    };
    match &recess.outline {
        Outline::Window(profile) => {
            let points: Vec<V3> = profile
                .sides()
                .map(|side| frame.lift(side.at(0.37)))
                .collect();
            let levels = Levels::of(body, &points, frame.origin, way)?;
            Some(Body::Prism {
                frame: *frame,
                profile: profile.clone(),
                from: levels.floor(recess.bottom),
                to: levels.above,
            })
        }
        &Outline::Circle { centre, radius } => {
            let rim = |step: usize| {
                centre
                    + heading((step as f64 + 0.01) * std::f64::consts::TAU / SOUNDINGS as f64)
                        * radius
                        * INSIDE_RIM
            };
            let points: Vec<V3> = (0..SOUNDINGS).map(|step| frame.lift(rim(step))).collect();
            let levels = Levels::of(body, &points, frame.origin, way)?;

            let mut floor = levels.floor(recess.bottom);
            if let Bottom::Flat(depth) | Bottom::Drilled(depth) = recess.bottom {
                floor += to_drawn_floor(
                    frame.lift(centre) + way * floor,
                    way,
                    radius,
                    depth * ROUNDED_DEPTH,
                    views,
                );
            }
            let point_length = |degrees: f64| radius / (degrees.to_radians() / 2.0).tan();
            let tip = match recess.bottom {
                Bottom::Drilled(_) => floor - point_length(DRILL_POINT),
                Bottom::Cone(degrees) => floor - point_length(degrees),
                _ => floor,
            };
            let corners = [
                V2::new(tip, 0.0),
                V2::new(levels.above, 0.0),
                V2::new(levels.above, radius),
                V2::new(floor, radius),
            ];
            Some(Body::Lathe {
                axis: Frame::about(frame.lift(centre), way),
                profile: Profile(vec![corners.map(|corner| (corner, 0.0)).into()]),
            })
        }
    }
}

/// How far along `way` from `centre` hidden lines draw the floor of a hole, if any do within `reach`. Lines outrank text.
fn to_drawn_floor(centre: V3, way: V3, radius: f64, reach: f64, views: &[View]) -> f64 {
    let mut shifts = Vec::new();
    for side in views
        .iter()
        .filter(|side| perpendicular(side.frame.eye(), way) && !side.is_bare())
    {
        let along = side.frame.flatten(way);
        let rim = side.frame.project(centre) + left_of(along) * radius;
        let corners = side.picture.graph.node_weights().map(|node| node - rim);
        let on_wall = corners
            .filter(|offset| offset.perp(&along).abs() < side.picture.ink.tolerance.on_line());
        shifts.extend(on_wall.map(|offset| offset.dot(&along)));
    }
    shifts
        .into_iter()
        .filter(|shift| shift.abs() < reach)
        .min_by(|a, b| a.abs().total_cmp(&b.abs()))
        .unwrap_or(0.0)
}
