//! Whether the edges that a cut would leave are drawn, without building the solid.
//!
//! Each edge is judged at a few points, so the answer ranks cuts and proves nothing.

use super::backing::Backing;
use super::probe::{at_depth, rough_change_of, shares};
use crate::evidence::{Ink, View, Views};
use crate::geometry::{Circle, Interval, V2, V3, ViewFrame, left_of, parallel, perpendicular};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Material};
use std::f64::consts::TAU;
use std::iter::Sum;
use std::ops::{Add, AddAssign};

/// The points at which each side of a profile is judged.
const POINTS_PER_SIDE: usize = 5;

/// The points at which a corner is judged between one level and the next.
const POINTS_PER_CORNER: usize = 3;

/// The points at which each circle of a turned body is judged.
const POINTS_PER_CIRCLE: usize = 8;

/// Sides that meet at more than this (sine) sweep an edge that must be drawn.
const SHARP_CORNER: f64 = 0.1;

/// Later cuts may take away some of a cut's edges, so this share of the drawn length may be
/// undrawn. Raised, false cuts fill the batches.
const MOST_UNDRAWN: f64 = 0.2;

/// An edge on a line that is explained already counts for this much. It only breaks ties.
const DRAWN_WEIGHT: f64 = 0.01;

/// An edge that is not drawn counts against a cut this many times.
const UNDRAWN_WEIGHT: f64 = 4.0;

/// Four directions that lie in no likely face, and between them reach both sides of any plane.
const ALL_ROUND: [V3; 4] = [
    V3::new(1.0, 1.1, 1.2),
    V3::new(-1.1, -1.2, 1.0),
    V3::new(1.2, -1.0, -1.1),
    V3::new(-1.0, 1.2, -1.1),
];

/// Lengths of edge that a cut would leave.
#[derive(Clone, Copy, Debug, Default)]
pub struct Testimony {
    drawn: f64,
    undrawn: f64,
    /// On lines that are so far unexplained, counted once for each view from the side.
    explained: f64,
    /// The same for the views along the cut, in which all its rims and floors fall on one line.
    explained_end_on: f64,
    /// Of silhouettes that are not drawn. A cut that is still to come may take away all of one, so
    /// they only count against the credit.
    doubtful: f64,
}

impl Add for Testimony {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            drawn: self.drawn + other.drawn,
            undrawn: self.undrawn + other.undrawn,
            explained: self.explained + other.explained,
            explained_end_on: self.explained_end_on + other.explained_end_on,
            doubtful: self.doubtful + other.doubtful,
        }
    }
}

impl AddAssign for Testimony {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for Testimony {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), Add::add)
    }
}

impl Testimony {
    /// What the cut is worth, unless too much of it is not drawn.
    pub fn credit(&self) -> Option<f64> {
        let against = (self.undrawn + self.doubtful) * UNDRAWN_WEIGHT;
        let explained = self.explained + self.explained_end_on;
        let credit = explained + self.drawn * DRAWN_WEIGHT - against;
        (self.undrawn < self.drawn * MOST_UNDRAWN).then_some(credit)
    }
}

/// What the drawing says of some profiles swept along a view's eye.
pub struct Sweep {
    /// Of a floor at each level.
    floors: Vec<Testimony>,
    /// Of the walls between each level and the next: their corners, silhouettes and rims.
    walls: Vec<Testimony>,
    /// How much of the profiles' own lines is unexplained. No span explains more of them.
    most_end_on: f64,
}

impl Sweep {
    /// Of the cut between two levels, given by their places in the list.
    pub fn between(&self, from: usize, to: usize) -> Testimony {
        let walls: Testimony = self.walls[from..to].iter().copied().sum();
        let mut all = self.floors[from] + self.floors[to] + walls;
        all.explained_end_on = all.explained_end_on.min(self.most_end_on);
        all
    }
}

/// A point of a profile's outline, which stands for a stretch of it.
struct Station {
    at: V2,
    /// A short step across the outline.
    aside: V2,
    length: f64,
}

/// A point of a profile's arc that sweeps a silhouette of one view.
struct Silhouette {
    at: V2,
    view: usize,
}

pub struct Witness<'a> {
    /// That of the present tree.
    pub material: Material<'a>,
    pub backing: Backing,
    pub views: &'a Views,
    /// The lines of each view that it does not give.
    pub unexplained: &'a [Ink],
}

impl Witness<'_> {
    pub fn sweep(&self, frame: &ViewFrame, profiles: &[Profile], levels: &[f64]) -> Sweep {
        let reach = self.views.tolerance.on_spline();
        let stations = stations(profiles, reach);
        let corners = sharp_corners(profiles, reach);
        let silhouettes = self.silhouettes(frame, profiles);

        let floor = |&level: &f64| {
            let edge = |on: &Station| {
                self.if_buried(at_depth(frame, on.at, level), on.length, frame.eye())
            };
            stations.iter().map(edge).sum()
        };
        let wall = |pair: &[f64]| {
            let span = Interval::new(pair[0], pair[1]);
            let mut all = Testimony::default();
            for &corner in &corners {
                all += self.corner(frame, corner, span);
            }
            for silhouette in &silhouettes {
                all += self.silhouette(frame, silhouette, span);
            }
            for station in &stations {
                all += self.rims(frame, station, span);
            }
            all
        };
        let end_on = |on: &Station| self.explained(frame.lift(on.at), on.length, frame.eye());
        Sweep {
            most_end_on: stations
                .iter()
                .map(end_on)
                .sum::<Testimony>()
                .explained_end_on,
            floors: levels.iter().map(floor).collect(),
            walls: levels.windows(2).map(wall).collect(),
        }
    }

    /// Of the circles of turned bodies.
    pub fn circles(&self, bodies: &[Body]) -> Testimony {
        let mut all = Testimony::default();
        for body in bodies {
            let Body::Lathe { axis, profile } = body else {
                continue;
            };
            let corners = profile.boundary().map(|side| side.from);
            for rim in corners.filter(|corner| corner.y > 0.0) {
                let circle = axis.circle(rim.yx());
                for share in shares(POINTS_PER_CIRCLE) {
                    // An eighth of a circle is about as long as its radius.
                    all += self.at(circle.point(share * TAU), rim.y, axis.z);
                }
            }
        }
        all
    }

    /// Of a point on an edge that stands for `length` of it. The cut runs `along` a direction.
    fn at(&self, point: V3, length: f64, along: V3) -> Testimony {
        let reach = self.views.tolerance.on_spline();
        let is_inked = |view: &View| view.picture.ink.is_inked(view.frame.project(point), reach);

        // A section leaves out what is in front of its plane and what is hidden behind it.
        let allows = |view: &View| view.section.is_some() || is_inked(view);
        if !self.views.views.iter().all(allows) {
            return Testimony {
                undrawn: length,
                ..Testimony::default()
            };
        }

        Testimony {
            drawn: length,
            ..self.explained(point, length, along)
        }
    }

    /// Only what such a point would explain.
    fn explained(&self, point: V3, length: f64, along: V3) -> Testimony {
        let reach = self.views.tolerance.on_spline();
        let mut all = Testimony::default();
        for (view, ink) in self.views.views.iter().zip(self.unexplained) {
            if !ink.is_inked(view.frame.project(point), reach) {
                continue;
            }
            if parallel(view.frame.eye(), along) {
                all.explained_end_on += length;
            } else {
                all.explained += length;
            }
        }
        all
    }

    /// Of a point that is buried in the present solid. Elsewhere the cut leaves no new edge.
    fn if_buried(&self, point: V3, length: f64, along: V3) -> Testimony {
        if self.is_buried(point) {
            self.at(point, length, along)
        } else {
            Testimony::default()
        }
    }

    fn is_buried(&self, point: V3) -> bool {
        let reach = self.views.tolerance.on_spline();
        let is_material = |way: &V3| self.material.contains(point + way * reach);
        ALL_ROUND.iter().all(is_material)
    }

    /// Where the views from the side see the profiles' round walls edge-on.
    fn silhouettes(&self, frame: &ViewFrame, profiles: &[Profile]) -> Vec<Silhouette> {
        let reach = self.views.tolerance.on_line();
        let mut found: Vec<Silhouette> = Vec::new();
        for (view, other) in self.views.views.iter().enumerate() {
            if !perpendicular(other.frame.eye(), frame.eye()) {
                continue;
            }
            let across = left_of(frame.flatten(other.frame.eye()));
            for side in profiles.iter().flat_map(Profile::sides) {
                let Some(Circle { centre, radius }) = side.circle() else {
                    continue;
                };
                for at in [centre + across * radius, centre - across * radius] {
                    // Two arcs may meet there.
                    let is_same =
                        |old: &Silhouette| old.view == view && (old.at - at).norm() < reach;
                    if side.distance(at) < reach && !found.iter().any(is_same) {
                        found.push(Silhouette { at, view });
                    }
                }
            }
        }
        found
    }

    /// Of the line that one of those sweeps. It alone tells how far a hole keeps its diameter.
    fn silhouette(&self, frame: &ViewFrame, silhouette: &Silhouette, span: Interval) -> Testimony {
        let reach = self.views.tolerance.on_spline();
        let view = &self.views.views[silhouette.view];
        let draws_hidden_lines =
            view.section.is_none() && self.views.leniency.relies_on(silhouette.view);
        let length = span.length() / POINTS_PER_CORNER as f64;

        let mut all = Testimony::default();
        for share in shares(POINTS_PER_CORNER) {
            let point = at_depth(frame, silhouette.at, span.at(share));
            let at = view.frame.project(point);
            if !self.is_buried(point) {
                continue;
            }
            if self.unexplained[silhouette.view].is_inked(at, reach) {
                all.explained += length;
            } else if draws_hidden_lines && !view.picture.ink.is_inked(at, reach) {
                all.doubtful += length;
            }
        }
        all
    }

    /// Of the edge that a corner of a profile sweeps.
    fn corner(&self, frame: &ViewFrame, at: V2, span: Interval) -> Testimony {
        let length = span.length() / POINTS_PER_CORNER as f64;
        shares(POINTS_PER_CORNER)
            .map(|share| at_depth(frame, at, span.at(share)))
            .map(|point| self.if_buried(point, length, frame.eye()))
            .sum()
    }

    /// Of the places where a line down a wall enters or leaves the solid.
    fn rims(&self, frame: &ViewFrame, station: &Station, span: Interval) -> Testimony {
        let is_material = |at: V2, depth: f64| self.material.contains(at_depth(frame, at, depth));
        let on_wall = |depth: f64| is_material(station.at, depth);
        // A wall that lies in a face of the solid has no rim there.
        let on_both_sides = |depth: f64| {
            is_material(station.at + station.aside, depth)
                && is_material(station.at - station.aside, depth)
        };

        let reach = self.views.tolerance.on_line();
        let outer = span.grown(reach);
        let inner = span.grown(-reach);
        let depths = [outer.from, inner.from, inner.at(0.5), inner.to, outer.to];
        let is_solid = depths.map(on_both_sides);

        let mut all = Testimony::default();
        for i in 0..depths.len() - 1 {
            // A rim at a level belongs to the side that the material is on.
            let is_own = match i {
                0 => is_solid[1],
                3 => is_solid[3],
                _ => true,
            };
            let changes = is_solid[i] != is_solid[i + 1];
            if is_own && changes && on_wall(depths[i]) != on_wall(depths[i + 1]) {
                let between = Interval::new(depths[i], depths[i + 1]);
                let depth = rough_change_of(on_wall, between, reach);
                let rim = at_depth(frame, station.at, depth);
                all += self.at(rim, station.length, frame.eye());
            }
        }
        all
    }
}

fn stations(profiles: &[Profile], reach: f64) -> Vec<Station> {
    let mut stations = Vec::new();
    for side in profiles.iter().flat_map(Profile::sides) {
        stations.extend(shares(POINTS_PER_SIDE).map(|share| Station {
            at: side.at(share),
            aside: left_of(side.direction(share)) * reach,
            length: side.length() / POINTS_PER_SIDE as f64,
        }));
    }
    stations
}

fn sharp_corners(profiles: &[Profile], reach: f64) -> Vec<V2> {
    let mut corners = Vec::new();
    for profile in profiles {
        for corner in profile.boundary().map(|side| side.from) {
            let ways: Vec<V2> = profile
                .sides()
                .filter(|side| side.distance(corner) < reach)
                .map(|side| side.direction(side.locate(corner)))
                .collect();
            let turns = |way: &V2| way.perp(&ways[0]).abs() > SHARP_CORNER;
            if ways.iter().any(turns) {
                corners.push(corner);
            }
        }
    }
    corners
}
