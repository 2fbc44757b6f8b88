//! Gives a cut the name and the dimensions that a machinist would.
//!
//! The name follows from the cut's profile, and from which of its sides and ends meet material.

use super::probe::{at_depth, extent_of, inside_of};
use crate::evidence::Views;
use crate::geometry::{Circle, Interval, V2, V3, ViewFrame, steps};
use crate::kernel::arrangement::{Profile, Side};
use crate::kernel::features::{Body, Feature, Material, Operation};
use std::collections::BTreeMap;

/// Where along each side the material is sounded.
const SHARES: [f64; 5] = [0.05, 0.27, 0.48, 0.73, 0.95];

/// The steps in which a wall is searched for material. Lowered, a thin flange is missed.
const WALL_STEPS: usize = 40;

/// The same for finding where a cut begins and ends.
const DEPTH_STEPS: usize = 200;

pub const HEXAGON: &str = "hexagon";
const BLIND_HOLE: &str = "blind hole";

struct Description {
    name: &'static str,
    dimensions: BTreeMap<&'static str, f64>,
}

/// `bodies` are all alike, and `before` is the tree that they are cut from.
pub fn cut(bodies: Vec<Body>, before: &[Feature], views: &Views) -> Feature {
    let mut description = match &bodies[0] {
        Body::Lathe { profile, .. } => describe_cone(profile),
        Body::Prism {
            frame,
            profile,
            from,
            to,
        } => {
            let prism = Prism {
                frame,
                profile,
                span: Interval::new(*from, *to),
                before,
                material: Material::of(before),
                views,
            };
            prism.describe()
        }
    };
    if bodies.len() > 1 {
        description.dimensions.insert("count", bodies.len() as f64);
    }
    Feature {
        name: description.name,
        operation: Operation::Cut,
        dimensions: description.dimensions,
        bodies,
    }
}

/// A later cut may open the floor of a hole that was blind when it was made. That makes it a
/// counterbore, or a hole through to a countersink.
pub fn name_holes_again(features: &mut [Feature], views: &Views) {
    for index in 1..features.len() {
        if features[index].name == BLIND_HOLE {
            let others = [&features[..index], &features[index + 1..]].concat();
            features[index] = cut(features[index].bodies.clone(), &others, views);
        }
    }
}

/// A cut that is only being tried.
pub fn unnamed_cut(bodies: Vec<Body>) -> Feature {
    Feature {
        name: "cut",
        operation: Operation::Cut,
        dimensions: BTreeMap::new(),
        bodies,
    }
}

fn describe_cone(profile: &Profile) -> Description {
    let size = profile.bounds().size();
    let is_pointed = profile.boundary().count() == 3;
    Description {
        name: if is_pointed {
            "drill point"
        } else {
            "countersink"
        },
        dimensions: [("diameter", size.y * 2.0), ("depth", size.x)].into(),
    }
}

struct Prism<'a> {
    frame: &'a ViewFrame,
    profile: &'a Profile,
    span: Interval,
    before: &'a [Feature],
    material: Material<'a>,
    views: &'a Views,
}

impl Prism<'_> {
    fn describe(&self) -> Description {
        if let Some(circle) = self.profile.as_circle() {
            return self.describe_hole(circle);
        }
        let islands = self.profile.holes();
        if let [island] = &islands[..] {
            return self.describe_relief(island);
        }

        let part = self.frame.project_box(&self.views.bounds);
        let size = self.profile.bounds().clipped(&part).size();
        Description {
            name: if islands.is_empty() {
                self.name_of_recess()
            } else {
                "relief around bosses"
            },
            dimensions: [
                ("length", size.max()),
                ("width", size.min()),
                ("depth", self.depth()),
            ]
            .into(),
        }
    }

    fn describe_hole(&self, circle: Circle) -> Description {
        let floors = self.floors();
        // The very centre may lie on the seam between two halves of another hole.
        let near_centre = circle.centre + V2::repeat(self.views.tolerance.speck());
        let name = match floors {
            2 if self.is_crosswise() => "Woodruff keyway",
            _ if self.is_crosswise() => "cross hole",
            0 => "through hole",
            _ if self.meets_material(near_centre) => BLIND_HOLE,
            _ => "counterbore",
        };
        let extent = if floors == 2 { "width" } else { "depth" };
        Description {
            name,
            dimensions: [("diameter", circle.radius * 2.0), (extent, self.depth())].into(),
        }
    }

    /// Of a cut that leaves one island standing.
    fn describe_relief(&self, island: &Profile) -> Description {
        let across = ("across", island.bounds().size().min());
        if island.boundary().count() == 6 && self.turning_axis().is_some() {
            return Description {
                name: HEXAGON,
                dimensions: [across, ("length", self.depth())].into(),
            };
        }
        Description {
            name: "relief around a boss",
            dimensions: [across, ("height", self.depth())].into(),
        }
    }

    fn name_of_recess(&self) -> &'static str {
        let floors = self.floors();
        let walls = self.walls();
        let open_sides = self.profile.boundary().count() - walls;

        if self.turning_axis().is_some() {
            let has_arc = self.profile.boundary().any(|side| side.bulge != 0.0);
            let is_end_milled = self.is_crosswise() && has_arc;
            match (walls, floors) {
                (3.., 1) if is_end_milled && open_sides == 0 => return "keyway",
                (3.., 1) if is_end_milled => return "open keyway",
                (3.., 0) if !self.is_crosswise() => return "keyway",
                _ if walls + floors < 3 => return "flat",
                _ if walls + floors == 3 => return "slot",
                _ => {}
            }
        }
        match (open_sides, floors) {
            (0, 0) => "through pocket",
            (_, 0) => "slot",
            (0, _) => "pocket",
            (1, _) => "blind slot",
            _ => "corner slot",
        }
    }

    /// The direction of the part's axis, if the part is turned.
    fn turning_axis(&self) -> Option<V3> {
        match self.before[0].bodies.first()? {
            Body::Lathe { axis, .. } => Some(axis.z),
            Body::Prism { .. } => None,
        }
    }

    /// Whether it is swept across the axis of a turned part.
    fn is_crosswise(&self) -> bool {
        self.turning_axis()
            .is_some_and(|axis| axis.dot(&self.frame.eye()) == 0.0)
    }

    /// How many of its two ends have material beyond them.
    fn floors(&self) -> usize {
        let beyond = self.span.grown(self.views.tolerance.speck());
        let is_floor = |depth: &f64| self.inner_points().any(|at| self.is_material(at, *depth));
        [beyond.from, beyond.to]
            .into_iter()
            .filter(is_floor)
            .count()
    }

    /// How many of its sides have material beyond them.
    fn walls(&self) -> usize {
        let outwards = -self.views.tolerance.speck();
        let is_wall = |side: &Side| {
            let mut beyond = SHARES.iter().map(|&share| inside_of(side, share, outwards));
            beyond.any(|at| self.meets_material(at))
        };
        self.profile.boundary().filter(is_wall).count()
    }

    /// From its deepest floor to where it last leaves the material.
    fn depth(&self) -> f64 {
        let mut places: Vec<V2> = self.inner_points().collect();
        places.push(self.profile.bounds().centre());
        let cuts = |depth: f64| places.iter().any(|&at| self.is_material(at, depth));

        // Material that is too thin to be found leaves only the span to go by.
        let extent = extent_of(cuts, self.span, DEPTH_STEPS).unwrap_or(self.span);
        extent.length()
    }

    /// Points just inside each side.
    fn inner_points(&self) -> impl Iterator<Item = V2> {
        let inset = self.views.tolerance.speck();
        let along = move |side: Side| SHARES.map(|share| inside_of(&side, share, inset));
        self.profile.boundary().flat_map(along)
    }

    /// Whether there is material at `at` anywhere between its ends.
    fn meets_material(&self, at: V2) -> bool {
        let inner = self.span.grown(-self.views.tolerance.speck());
        steps(inner.from, inner.to, WALL_STEPS).any(|depth| self.is_material(at, depth))
    }

    fn is_material(&self, at: V2, depth: f64) -> bool {
        self.material.contains(at_depth(self.frame, at, depth))
    }
}
