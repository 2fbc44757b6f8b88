//! The holes that a flat pattern has, and the bent part lacks.
//!
//! The solid is unfolded and laid on the pattern, each of the eight ways that keep it square. The
//! way in which the most corners meet the pattern's lines is the right one.

use super::sweep::Planned;
use super::unfold::{Flange, Unfolding};
use crate::evidence::{FlatPattern, View};
use crate::geometry::{
    Box2, BoxIndex, Circle, Frame, Shape, V2, V3, heading, minimum, perpendicular, steps,
};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Feature, Operation};
use crate::kernel::solid::Solid;
use crate::limits::Deadline;
use nalgebra::Matrix2;
use std::f64::consts::{PI, TAU};

/// Sheet keeps its length between these shares of its thickness, from the inside of a bend.
const NEUTRAL: [f64; 2] = [0.0, 0.6];

/// The unfolded part may miss the pattern by this share of its thickness. Raised, a hole lands
/// visibly beside its place.
const MISFIT: f64 = 0.2;

/// At least this share of its corners lie on the pattern's lines. The rest are those that the
/// views leave square and the pattern rounds.
const LEAST_MET: f64 = 0.5;

/// A tool reaches this share of the thickness past the sheet. Raised, it nicks the other layer of a
/// hem.
const OVERRUN: f64 = 0.05;

/// A hole's rim is on its flange if it is at this many points.
const RIM_POINTS: usize = 8;

/// A hole through one flange.
struct Hole {
    /// On the side of the sheet that was unfolded.
    mouth: V3,
    /// The unit direction into the sheet.
    inward: V3,
    radius: f64,
}

/// `None` if the solid does not unfold to the pattern, or does so in two ways that differ.
pub fn planned(
    solid: &Solid,
    pattern: &FlatPattern,
    views: &[View],
    deadline: &Deadline,
) -> Option<Planned> {
    let unfolding = Unfolding::of(solid, pattern.thickness)?;
    let reach = (pattern.thickness * MISFIT).max(solid.tolerance.on_spline());

    let index = BoxIndex::new(pattern.lines.iter().map(Shape::bounds));
    let mut layings = Vec::new();
    for turn in square_turns() {
        deadline.check().ok()?;
        layings.extend(Laying::new(&unfolding, pattern, &index, turn, reach));
    }
    let most_met = layings.iter().map(|laying| laying.met).reduce(f64::max)?;
    layings.retain(|laying| laying.met == most_met && laying.met > LEAST_MET);

    let mut each_way = layings.iter().map(|laying| laying.holes(pattern, solid));
    let holes = each_way.next()?;
    let is_known = |hole: &Hole| {
        holes
            .iter()
            .any(|own| (own.mouth - hole.mouth).norm() < reach)
    };
    let is_settled = each_way.all(|other| other.len() == holes.len() && other.iter().all(is_known));
    let is_seen = |hole: &Hole| {
        views
            .iter()
            .any(|view| hole.shows_in(view, solid, pattern.thickness))
    };
    if !is_settled || holes.iter().any(is_seen) {
        return None;
    }

    let areas = holes.iter().map(|hole| PI * hole.radius.powi(2));
    Some(Planned {
        volume: areas.sum::<f64>() * pattern.thickness,
        feature: Feature {
            name: "hole",
            operation: Operation::Cut,
            dimensions: [("count", holes.len() as f64)].into(),
            bodies: holes
                .iter()
                .map(|hole| hole.tool(pattern.thickness))
                .collect(),
        },
    })
}

/// The quarter turns of the plane, and their mirror images.
fn square_turns() -> Vec<Matrix2<f64>> {
    let quarter = Matrix2::new(0.0, -1.0, 1.0, 0.0);
    let mirror = Matrix2::new(-1.0, 0.0, 0.0, 1.0);
    let turns = (0..4).map(|quarters| quarter.pow(quarters));
    turns.flat_map(|turn| [turn, turn * mirror]).collect()
}

/// The unfolded part, laid on the pattern one way.
struct Laying<'a> {
    flanges: Vec<Flange<'a>>,
    /// With the middle of the unfolded part, it takes a point of the pattern there.
    turn: Matrix2<f64>,
    middle: V2,
    /// The share of the part's corners that lie on the pattern's lines.
    met: f64,
}

impl<'a> Laying<'a> {
    /// `None` if no allowance for the bends makes it as large as the pattern. `index` has the boxes
    /// of the pattern's lines.
    fn new(
        unfolding: &Unfolding<'a>,
        pattern: &FlatPattern,
        index: &BoxIndex<2>,
        turn: Matrix2<f64>,
        reach: f64,
    ) -> Option<Self> {
        let size = Box2::around(pattern.lines.iter().map(Shape::bounds)).size();
        let misfit = |neutral: f64| {
            let unfolded = Box2::of(corners(&unfolding.flanges(neutral)));
            (unfolded.size() - (turn * size).abs()).norm()
        };
        let neutral = minimum(misfit, NEUTRAL[0], NEUTRAL[1]);
        if misfit(neutral) > reach {
            return None;
        }

        let flanges = unfolding.flanges(neutral);
        let corners = corners(&flanges);
        let middle = Box2::of(corners.iter().copied()).centre();
        let is_met = |corner: &&V2| {
            let at = turn.transpose() * (*corner - middle);
            let area = Box2::at(at).grown(reach);
            index.any(&area, |line| pattern.lines[line].distance(at) < reach)
        };
        Some(Self {
            met: corners.iter().filter(is_met).count() as f64 / corners.len() as f64,
            flanges,
            turn,
            middle,
        })
    }

    /// Those of the pattern's holes that fall on material of one flange.
    fn holes(&self, pattern: &FlatPattern, solid: &Solid) -> Vec<Hole> {
        let reach = solid.tolerance.on_line();
        let mut holes = Vec::new();
        for &Circle { centre, radius } in &pattern.holes {
            let centre = self.middle + self.turn * centre;
            let holds_it = |flange: &&Flange| {
                let rim = steps(0.0, TAU, RIM_POINTS).map(|angle| centre + heading(angle) * radius);
                rim.chain([centre])
                    .all(|at| flange.region.holds(flange.frame.lift(at), reach))
            };
            if let Some(Flange { frame, .. }) = self.flanges.iter().find(holds_it) {
                let mouth = frame.lift(centre);
                let is_inward = solid.contains(mouth + frame.eye() * pattern.thickness / 2.0);
                holes.push(Hole {
                    mouth,
                    inward: if is_inward { frame.eye() } else { -frame.eye() },
                    radius,
                });
            }
        }
        holes
    }
}

/// Points along the edges of the flanges, in the pattern.
fn corners(flanges: &[Flange]) -> Vec<V2> {
    let mut corners = Vec::new();
    for Flange { region, frame } in flanges {
        let own = region.rings.iter().flat_map(|ring| &ring.corners);
        corners.extend(own.map(|corner| frame.project(corner.point)));
    }
    corners
}

impl Hole {
    /// A view that could see it would have drawn it.
    fn shows_in(&self, view: &View, solid: &Solid, thickness: f64) -> bool {
        let eye = view.frame.eye();
        if perpendicular(eye, self.inward) {
            return false;
        }
        let outward = self.inward * eye.dot(&self.inward).signum();
        let clear_of_sheet = self.mouth + self.inward * thickness / 2.0 + outward * thickness;
        let mut hits = solid.hits(clear_of_sheet, eye);
        view.shows(self.mouth, 1.0) && !hits.any(|hit| hit.distance > 0.0)
    }

    /// It reaches a little past both sides of the sheet, so that its ends touch no face.
    fn tool(&self, thickness: f64) -> Body {
        let overrun = thickness * OVERRUN;
        let corners = [
            V2::new(-overrun, 0.0),
            V2::new(thickness + overrun, self.radius),
        ];
        Body::Lathe {
            axis: Frame::about(self.mouth, self.inward),
            profile: Profile::rectangle(Box2::of(corners)),
        }
    }
}
