//! Flat regions bounded by lines, arcs and splines.
//!
//! A boundary is kept as corners, each with the shape of the side that leaves it, so it is closed
//! whatever the rounding. That it does not cross itself is up to whoever makes it.

use crate::geometry::tolerance::ANGLE;
use crate::geometry::{
    Box2, Circle, Guide, Orientation, Shape, Station, V2, crosses_ray, orientation,
};

/// The bulge of half a turn to the left.
const SEMICIRCLE: f64 = 1.0;

/// A region in one piece, which may have holes.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    /// Counter-clockwise round the outside first, then clockwise round each hole.
    rings: Vec<Vec<Corner>>,
}

/// Where one side of a profile ends and the next starts.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Corner {
    pub point: V2,
    /// These two are those of the side that starts here.
    pub bulge: f64,
    pub spline: Option<Guide>,
}

/// One side of a profile. The region is on its left.
#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    pub from: V2,
    pub to: V2,
    /// The tangent of a quarter of its turn to the left: zero unless it is an arc.
    pub bulge: f64,
    /// Its course from `from` to `to` in the plane `z = 0`, if it is no line or arc.
    pub spline: Option<Guide>,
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
            spline: None,
        });
        Self::of_ring(corners)
    }

    /// A region with straight sides and no hole.
    pub fn polygon(corners: impl IntoIterator<Item = V2>) -> Self {
        let corner = |point: V2| Corner {
            point,
            bulge: 0.0,
            spline: None,
        };
        Self::of_ring(corners.into_iter().map(corner))
    }

    /// A region with no hole, from sides that follow each other.
    pub fn of_sides(sides: impl IntoIterator<Item = Side>) -> Self {
        Self::of_ring(sides.into_iter().map(|side| Corner {
            point: side.from,
            bulge: side.bulge,
            spline: side.spline,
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

    /// The sides of all rings, as shapes. An arc does not keep its side's direction.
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
        Self::of_ring(self.rings[0].iter().cloned())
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
            if let Some(spline) = &mut corner.spline {
                let moved = |station: Station| Station {
                    point: station.point + by.push(0.0),
                    ..station
                };
                *spline = remade(spline.stations().map(moved));
            }
        }
        shifted
    }

    pub fn has_splines(&self) -> bool {
        self.rings
            .iter()
            .flatten()
            .any(|corner| corner.spline.is_some())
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
        for ring in &self.rings {
            for (place, start) in ring.iter().enumerate() {
                if let Some(spline) = &start.spline {
                    is_inside ^= crosses_ray_oddly(spline, point);
                    continue;
                }
                let side = Side {
                    from: start.point,
                    to: ring.get(place + 1).unwrap_or(&ring[0]).point,
                    bulge: start.bulge,
                    spline: None,
                };
                is_inside ^= crosses_ray(side.from, side.to, point) ^ side.segment_contains(point);
            }
        }
        is_inside
    }
}

impl Side {
    pub fn shape(&self) -> Shape {
        match &self.spline {
            Some(spline) => Shape::Path(
                spline
                    .samples()
                    .map(|t| spline.station(t).point.xy())
                    .collect(),
            ),
            None => Shape::bulged(self.from, self.to, self.bulge),
        }
    }

    /// Whether `point` is between the side and its chord.
    fn segment_contains(&self, point: V2) -> bool {
        // An arc is nowhere farther from the middle of its chord than its ends or its own middle.
        let half_chord_squared = (self.to - self.from).norm_squared() / 4.0;
        let reach_squared = half_chord_squared * self.bulge.powi(2).max(1.0);
        let is_far = (point - (self.from + self.to) / 2.0).norm_squared() > reach_squared;
        if self.bulge == 0.0 || is_far {
            return false;
        }
        let Some(circle) = self.shape().circle() else {
            return false;
        };

        // An arc that turns to the left lies to the right of its chord.
        let side_of_arc = if self.bulge > 0.0 {
            Orientation::Clockwise
        } else {
            Orientation::CounterClockwise
        };
        (point - circle.centre).norm() < circle.radius && self.side_of_chord(point) == side_of_arc
    }

    /// [`crosses_ray`] takes a point on the chord to be a little to the right, and less above.
    fn side_of_chord(&self, point: V2) -> Orientation {
        let side = orientation(self.from, self.to, point);
        let run = self.to - self.from;
        match side {
            Orientation::Collinear if run.y < 0.0 || (run.y == 0.0 && run.x > 0.0) => {
                Orientation::CounterClockwise
            }
            Orientation::Collinear => Orientation::Clockwise,
            clear => clear,
        }
    }
}

/// Whether a spline crosses the ray of [`crosses_ray`] an odd number of times.
fn crosses_ray_oddly(spline: &Guide, point: V2) -> bool {
    let level = spline
        .roots(|station| point.y - station.point.y)
        .into_iter();
    level
        .filter(|&t| spline.station(t).point.x > point.x)
        .count()
        % 2
        == 1
}

fn remade(stations: impl Iterator<Item = Station>) -> Guide {
    Guide::through(&stations.collect::<Vec<_>>(), &[])
}

fn sides_of(ring: &[Corner]) -> impl Iterator<Item = Side> {
    let following = ring.iter().cycle().skip(1);
    ring.iter().zip(following).map(|(start, end)| Side {
        from: start.point,
        to: end.point,
        bulge: start.bulge,
        spline: start.spline.clone(),
    })
}

/// The same ring the other way round, from the same first corner.
fn reversed(ring: &[Corner]) -> impl Iterator<Item = Corner> {
    (0..ring.len()).rev().map(|place| Corner {
        point: ring[(place + 1) % ring.len()].point,
        bulge: -ring[place].bulge,
        spline: ring[place]
            .spline
            .as_ref()
            .map(|spline| remade(spline.stations().rev().map(Station::reversed))),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_disc_has_the_points_on_the_chord_of_its_halves() {
        let disc = Profile::circle(V2::new(3.0, 4.0), 2.0);
        assert!(disc.contains(V2::new(3.0, 4.0)));
        assert!(disc.contains(V2::new(4.5, 4.0)));
        assert!(!disc.contains(V2::new(5.5, 4.0)));
    }
}
