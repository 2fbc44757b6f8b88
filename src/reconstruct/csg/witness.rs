//! Whether the edges that a cut would leave are drawn, without building the solid.

use crate::evidence::{Ink, Views};
use crate::geometry::{OFF_MIDDLE, V2, V3, ViewFrame, bisect, left_of, steps};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Feature, contains};
use std::ops::Add;

/// Lengths of edge that a cut would leave.
#[derive(Clone, Copy, Debug, Default)]
pub struct Testimony {
    drawn: f64,
    undrawn: f64,
    /// On lines that are so far unexplained, counted once for each view.
    pub explained: f64,
}

impl Add for Testimony {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            drawn: self.drawn + other.drawn,
            undrawn: self.undrawn + other.undrawn,
            explained: self.explained + other.explained,
        }
    }
}

impl std::iter::Sum for Testimony {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), Add::add)
    }
}

impl Testimony {
    /// Later cuts may take away a little of its edges, so not all need be drawn.
    pub fn credit(&self) -> Option<f64> {
        (self.undrawn < self.drawn / 5.0)
            .then_some(self.explained + self.drawn / 100.0 - self.undrawn * 4.0)
    }
}

pub struct Witness<'a> {
    pub features: &'a [Feature],
    pub views: &'a Views,
    /// The unexplained lines of each view.
    pub open: &'a [Ink],
}

/// What the drawing says of some profiles swept along a view's eye.
pub struct Sweep {
    /// Of a floor at each level.
    floors: Vec<Testimony>,
    /// Of the walls between each level and the next: their corners, and their rims on the present solid.
    walls: Vec<Testimony>,
}

impl Sweep {
    pub fn between(&self, from: usize, to: usize) -> Testimony {
        self.floors[from] + self.floors[to] + self.walls[from..to].iter().copied().sum()
    }
}

impl Witness<'_> {
    fn is_material(&self, point: V3) -> bool {
        contains(self.features, point)
    }

    /// Of a point on an edge that stands for `length` of it.
    fn at(&self, point: V3, length: f64) -> Testimony {
        let (views, reach) = (&self.views.views, self.views.tolerance.on_spline());
        let inked = views.iter().all(|view| {
            view.section.is_some() || view.picture.ink.is_inked(view.frame.project(point), reach)
        });
        let explained = views
            .iter()
            .zip(self.open)
            .filter(|(view, ink)| ink.is_inked(view.frame.project(point), reach))
            .count();
        if inked {
            Testimony {
                drawn: length,
                undrawn: 0.0,
                explained: length * explained as f64,
            }
        } else {
            Testimony {
                undrawn: length,
                ..Testimony::default()
            }
        }
    }

    /// The same, if the point is buried in the present solid. Elsewhere the cut leaves no new edge.
    fn if_buried(&self, point: V3, length: f64) -> Testimony {
        let ways = [
            [1.0, 1.1, 1.2],
            [-1.1, -1.2, 1.0],
            [1.2, -1.0, -1.1],
            [-1.0, 1.2, -1.1],
        ];
        let buried = ways
            .into_iter()
            .all(|way| self.is_material(point + V3::from(way) * self.views.tolerance.on_spline()));
        if buried {
            self.at(point, length)
        } else {
            Testimony::default()
        }
    }

    pub fn sweep(&self, frame: &ViewFrame, profiles: &[Profile], levels: &[f64]) -> Sweep {
        let reach = self.views.tolerance.on_spline();
        let point = |at: V2, depth: f64| frame.lift(at) + frame.eye() * depth;
        let sides = || profiles.iter().flat_map(Profile::sides);
        let outline: Vec<(V2, V2, f64)> = sides()
            .flat_map(|side| {
                shares(5)
                    .map(|t| {
                        (
                            side.at(t),
                            left_of(side.direction(t)) * reach,
                            side.length() / 5.0,
                        )
                    })
                    .collect::<Vec<_>>()
            })
            .collect();
        let sharp = |profile: &Profile, at: V2| {
            let ways: Vec<V2> = profile
                .sides()
                .filter(|side| side.distance(at) < reach)
                .map(|side| side.direction(side.locate(at)))
                .collect();
            ways.iter().any(|way| way.perp(&ways[0]).abs() > 0.1)
        };
        let corners: Vec<V2> = profiles
            .iter()
            .flat_map(|profile| {
                profile
                    .old_corners()
                    .map(|corner| corner.0)
                    .filter(|&at| sharp(profile, at))
            })
            .collect();
        let wall = |pair: &[f64]| {
            let along = corners.iter().flat_map(|&at| {
                shares(3).map(move |share| point(at, pair[0] + (pair[1] - pair[0]) * share))
            });
            let rims = outline.iter().map(|&(at, aside, length)| {
                self.rims(|by, depth| point(at + aside * by, depth), pair[0], pair[1])
                    .into_iter()
                    .map(|rim| self.at(rim, length))
                    .sum()
            });
            along
                .map(|on| self.if_buried(on, (pair[1] - pair[0]) / 3.0))
                .chain(rims)
                .sum()
        };
        Sweep {
            floors: levels
                .iter()
                .map(|&level| {
                    outline
                        .iter()
                        .map(|&(at, _, length)| self.if_buried(point(at, level), length))
                        .sum()
                })
                .collect(),
            walls: levels.windows(2).map(wall).collect(),
        }
    }

    /// Where a line down a wall enters or leaves the solid, on both sides of the wall, from one depth to another.
    fn rims(&self, point: impl Fn(f64, f64) -> V3, from: f64, to: f64) -> Vec<V3> {
        let reach = self.views.tolerance.on_line();
        let solid = |depth: f64| {
            self.is_material(point(1.0, depth)) && self.is_material(point(-1.0, depth))
        };
        let depths: Vec<f64> = [from - reach]
            .into_iter()
            .chain(steps(from + reach, to - reach, 2))
            .chain([to + reach])
            .collect();
        let states: Vec<bool> = depths.iter().map(|&depth| solid(depth)).collect();
        // A rim at a level belongs to the side that the material is on.
        let changes = (0..4).filter(|&i| {
            states[i] != states[i + 1] && (i != 0 || states[1]) && (i != 3 || states[3])
        });
        let on_wall = |depth: f64| {
            if self.is_material(point(0.0, depth)) {
                1.0
            } else {
                -1.0
            }
        };
        changes
            .filter(|&i| on_wall(depths[i]) != on_wall(depths[i + 1]))
            .map(|i| point(0.0, bisect(on_wall, depths[i], depths[i + 1])))
            .collect()
    }

    /// Of the circles of turned bodies.
    pub fn circles(&self, bodies: &[Body]) -> Testimony {
        let rims = |body: &Body| {
            let Body::Lathe { axis, profile } = body else {
                return Vec::new();
            };
            let rims = profile
                .old_corners()
                .map(|corner| corner.0)
                .filter(|corner| corner.y > 0.0);
            rims.flat_map(|rim| {
                shares(8).map(move |share| {
                    self.at(
                        axis.circle(rim.yx()).point(share * std::f64::consts::TAU),
                        rim.y,
                    )
                })
            })
            .collect()
        };
        bodies.iter().flat_map(rims).sum()
    }
}

/// Places along a side that no symmetry singles out.
fn shares(count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |i| (i as f64 + OFF_MIDDLE) / count as f64)
}
