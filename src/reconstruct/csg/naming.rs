//! Gives a cut the name and the dimensions that a machinist would.

use crate::evidence::Views;
use crate::geometry::{V2, ViewFrame, steps};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Feature, Operation, contains};
use std::collections::BTreeMap;

/// `before` is the tree that the bodies are cut from.
pub fn cut(bodies: Vec<Body>, before: &[Feature], views: &Views) -> Feature {
    let (name, mut dimensions) = match &bodies[0] {
        Body::Lathe { profile, .. } => {
            let size = profile.bounds().size();
            (
                if profile.0[0].len() == 3 {
                    "drill point"
                } else {
                    "countersink"
                },
                [("diameter", size.y * 2.0), ("depth", size.x)].into(),
            )
        }
        Body::Prism {
            frame,
            profile,
            from,
            to,
        } => Prism {
            frame,
            profile,
            span: (*from, *to),
            before,
            views,
        }
        .describe(),
    };
    dimensions.extend((bodies.len() > 1).then_some(("count", bodies.len() as f64)));
    Feature {
        name,
        operation: Operation::Cut,
        dimensions,
        bodies,
    }
}

struct Prism<'a> {
    frame: &'a ViewFrame,
    profile: &'a Profile,
    span: (f64, f64),
    before: &'a [Feature],
    views: &'a Views,
}

impl Prism<'_> {
    fn is_material(&self, at: V2, depth: f64) -> bool {
        contains(self.before, self.frame.lift(at) + self.frame.eye() * depth)
    }

    /// Points just inside each side, or with a negative `inset` just outside.
    fn along_sides(&self, inset: f64) -> impl Iterator<Item = [V2; 5]> {
        self.profile
            .sides()
            .zip(self.profile.old_corners())
            .map(move |(side, (_, bulge, _))| {
                [0.05, 0.27, 0.48, 0.73, 0.95].map(|t| {
                    side.at(t)
                        + crate::geometry::left_of(side.direction(t))
                            * inset
                            * if bulge < 0.0 { -1.0 } else { 1.0 }
                })
            })
    }

    /// From its deepest floor to where it last leaves the material.
    fn depth(&self) -> f64 {
        let (low, high) = self.span;
        let places: Vec<V2> = self
            .along_sides(self.views.tolerance.speck())
            .flatten()
            .chain([self.profile.bounds().centre()])
            .collect();
        let cuts = |depth: f64| {
            (low..high).contains(&depth) && places.iter().any(|&at| self.is_material(at, depth))
        };
        let inside: Vec<f64> = steps(low, high, 200).filter(|&depth| cuts(depth)).collect();
        let limit = |from: f64, to: f64| {
            crate::geometry::bisect(|depth| if cuts(depth) { 1.0 } else { -1.0 }, from, to)
        };
        inside
            .first()
            .zip(inside.last())
            .map_or(high - low, |(&first, &last)| {
                limit(last, last + (high - low) / 100.0)
                    - limit(first - (high - low) / 100.0, first)
            })
    }

    fn describe(&self) -> (&'static str, BTreeMap<&'static str, f64>) {
        let (reach, (low, high)) = (self.views.tolerance.speck(), self.span);
        let floors = [low - reach, high + reach]
            .into_iter()
            .filter(|&depth| {
                self.along_sides(reach)
                    .flatten()
                    .any(|at| self.is_material(at, depth))
            })
            .count();
        let walls = self
            .along_sides(-reach)
            .filter(|side| {
                side.iter().any(|&at| {
                    steps(low + reach, high - reach, 40).any(|depth| self.is_material(at, depth))
                })
            })
            .count();
        let (sides, arcs) = (
            self.profile.old_corners().count(),
            self.profile
                .old_corners()
                .filter(|corner| corner.1 != 0.0)
                .count(),
        );
        let main_axis = self.before[0].bodies.first().and_then(|body| {
            if let Body::Lathe { axis, .. } = body {
                Some(axis.z)
            } else {
                None
            }
        });
        let crosswise = main_axis.is_some_and(|axis| axis.dot(&self.frame.eye()) == 0.0);
        let size = self
            .profile
            .bounds()
            .clipped(&self.frame.project_box(&self.views.bounds))
            .size();
        if let Some((centre, radius)) = self.profile.old_as_circle() {
            let is_bored =
                !steps(low + reach, high - reach, 40).any(|depth| self.is_material(centre, depth));
            let name = match floors {
                2 if crosswise => "Woodruff keyway",
                _ if crosswise => "cross hole",
                0 => "through hole",
                _ if is_bored => "counterbore",
                _ => "blind hole",
            };
            return (
                name,
                [
                    ("diameter", radius * 2.0),
                    (if floors == 2 { "width" } else { "depth" }, self.depth()),
                ]
                .into(),
            );
        }
        if let [_, island] = &self.profile.0[..] {
            let size = Profile(vec![island.clone()]).bounds().size();
            let (name, height) = if island.len() == 6 && main_axis.is_some() {
                ("hexagon", "length")
            } else {
                ("relief around a boss", "height")
            };
            return (
                name,
                [("across", size.min()), (height, self.depth())].into(),
            );
        }
        let name = match (main_axis, walls, floors) {
            _ if self.profile.0.len() > 1 => "relief around bosses",
            (Some(_), 3.., 1) if crosswise && arcs > 0 => {
                if walls == sides {
                    "keyway"
                } else {
                    "open keyway"
                }
            }
            (Some(_), 3.., 0) if !crosswise => "keyway",
            (Some(_), _, _) if walls + floors < 3 => "flat",
            (Some(_), _, _) if walls + floors == 3 => "slot",
            (_, _, 0) if walls == sides => "through pocket",
            (_, _, 0) => "slot",
            _ if walls == sides => "pocket",
            _ if walls + 1 == sides => "blind slot",
            _ => "corner slot",
        };
        (
            name,
            [
                ("length", size.max()),
                ("width", size.min()),
                ("depth", self.depth()),
            ]
            .into(),
        )
    }
}
