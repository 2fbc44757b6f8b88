//! Flat regions bounded by lines and arcs.
//!
//! A boundary is kept as corners, each with the bulge of the side that leaves it, so it is closed
//! whatever the rounding. That it does not cross itself is up to whoever makes it.

use crate::geometry::tolerance::ANGLE;
use crate::geometry::{Box2, Circle, Orientation, Shape, V2, crosses_ray, orientation};

/// The bulge of half a turn to the left.
const SEMICIRCLE: f64 = 1.0;

/// A region in one piece, which may have holes.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    /// Counter-clockwise round the outside first, then clockwise round each hole.
    rings: Vec<Vec<Corner>>,
}

/// Where one side of a profile ends and the next starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Corner {
    pub point: V2,
    /// That of the side that starts here.
    pub bulge: f64,
}

/// One side of a profile. The region is on its left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Side {
    pub from: V2,
    pub to: V2,
    /// The tangent of a quarter of its turn to the left: zero for a line.
    pub bulge: f64,
}

impl Profile {
    pub fn rectangle(area: Box2) -> Self {
        Self::polygon([
            area.low,
            V2::new(area.high.x, area.low.y),
            area.high,
            V2::new(area.low.x, area.high.y),
        ])
    }

    pub fn circle(centre: V2, radius: f64) -> Self {
        let spoke = V2::x() * radius;
        let corners = [centre + spoke, centre - spoke].map(|point| Corner {
            point,
            bulge: SEMICIRCLE,
        });
        Self::of_ring(corners)
    }

    /// A region with straight sides and no hole.
    pub fn polygon(corners: impl IntoIterator<Item = V2>) -> Self {
        let corner = |point: V2| Corner { point, bulge: 0.0 };
        Self::of_ring(corners.into_iter().map(corner))
    }

    /// A region with no hole, from sides that follow each other.
    pub fn of_sides(sides: impl IntoIterator<Item = Side>) -> Self {
        Self::of_ring(sides.into_iter().map(|side| Corner {
            point: side.from,
            bulge: side.bulge,
        }))
    }

    fn of_ring(corners: impl IntoIterator<Item = Corner>) -> Self {
        Self::of_rings(vec![corners.into_iter().collect()])
    }

    pub(super) fn of_rings(rings: Vec<Vec<Corner>>) -> Self {
        debug_assert!(!rings.is_empty(), "a profile has an outer ring");
        Self { rings }
    }

    /// The sides of all rings.
    pub fn boundary(&self) -> impl Iterator<Item = Side> {
        self.rings.iter().flat_map(|ring| sides_of(ring))
    }

    /// The sides of all rings, as lines and arcs. An arc does not keep its side's direction.
    pub fn sides(&self) -> impl Iterator<Item = Shape> {
        self.boundary().map(|side| side.shape())
    }

    /// The sides of each ring, the outer one first.
    pub fn rings(&self) -> Vec<Vec<Side>> {
        self.rings
            .iter()
            .map(|ring| sides_of(ring).collect())
            .collect()
    }

    /// The region with its holes filled in.
    pub fn filled(&self) -> Self {
        Self::of_ring(self.rings[0].iter().copied())
    }

    /// Each hole, as a region of its own.
    pub fn holes(&self) -> Vec<Self> {
        self.rings[1..]
            .iter()
            .map(|ring| Self::of_ring(reversed(ring)))
            .collect()
    }

    pub fn shifted(&self, by: V2) -> Self {
        let mut shifted = self.clone();
        for corner in shifted.rings.iter_mut().flatten() {
            corner.point += by;
        }
        shifted
    }

    pub fn bounds(&self) -> Box2 {
        Box2::around(self.sides().map(|side| side.bounds()))
    }

    /// Its outline, if it is a disc.
    pub fn as_circle(&self) -> Option<Circle> {
        let circle = self.sides().next()?.circle()?;
        let is_concentric = |side: Shape| {
            side.circle()
                .is_some_and(|own| (own.centre - circle.centre).norm() < circle.radius * ANGLE)
        };

        let is_disc = self.rings.len() == 1 && self.sides().all(is_concentric);
        is_disc.then_some(circle)
    }

    pub fn contains(&self, point: V2) -> bool {
        // This is the even-odd rule for the polygon of the chords. Each arc then adds or takes away
        // the segment between itself and its chord.
        let mut is_inside = false;
        for side in self.boundary() {
            is_inside ^= crosses_ray(side.from, side.to, point);
            is_inside ^= side.segment_contains(point);
        }
        is_inside
    }
}

impl Side {
    pub fn shape(&self) -> Shape {
        Shape::bulged(self.from, self.to, self.bulge)
    }

    /// Whether `point` is between the side and its chord.
    fn segment_contains(&self, point: V2) -> bool {
        let Some(circle) = self.shape().circle() else {
            return false;
        };

        // An arc that turns to the left lies to the right of its chord.
        let side_of_arc = if self.bulge > 0.0 {
            Orientation::Clockwise
        } else {
            Orientation::CounterClockwise
        };
        (point - circle.centre).norm() < circle.radius
            && orientation(self.from, self.to, point) == side_of_arc
    }
}

fn sides_of(ring: &[Corner]) -> impl Iterator<Item = Side> {
    let following = ring.iter().cycle().skip(1);
    ring.iter().zip(following).map(|(start, end)| Side {
        from: start.point,
        to: end.point,
        bulge: start.bulge,
    })
}

/// The same ring the other way round, from the same first corner.
fn reversed(ring: &[Corner]) -> impl Iterator<Item = Corner> {
    (0..ring.len()).rev().map(|place| Corner {
        point: ring[(place + 1) % ring.len()].point,
        bulge: -ring[place].bulge,
    })
}
