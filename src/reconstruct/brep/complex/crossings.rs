//! Candidate faces that pass through each other where the drawing has no edge.
//!
//! A crossing is certain only if a point has been found that is inside both faces, so no solid has
//! both. Faces that come too close to tell are listed as well, to keep their blocks apart.

use super::ids::FaceId;
use super::prune::Survivors;
use crate::geometry::tolerance::ALONGSIDE;
use crate::geometry::{BoxIndex, Place, QuickMap, Region, Ring, Surface, Tolerance, V3, onto_both};
use crate::kernel::arrangement::Face;
use crate::limits::{Deadline, TimedOut};
use rayon::prelude::*;

/// Each end of a possible crossing is paired with this many of the next. Lowered, crossings of
/// faces with many holes are missed; raised, such faces take quadratic time.
const MOST_PARTNERS: usize = 12;

/// The share of the way from one end to another at which the faces are compared. At the very
/// middle, symmetry often puts an edge.
const BETWEEN_ENDS: f64 = 0.4721;

/// A straight side is compared with a curved surface in this many steps. Lowered, a side that goes
/// in and comes out again is missed.
const STEPS_ALONG_A_LINE: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub faces: [FaceId; 2],
    /// Unless it is, they come too close to tell, and may both be real.
    pub certain: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Contact {
    Apart,
    Doubtful,
    Crossing,
}

/// The crossings among the living faces.
pub(super) fn among(
    survivors: &Survivors,
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Vec<Crossing>, TimedOut> {
    let faces: Vec<(FaceId, &Face)> = survivors.living().collect();
    let index = BoxIndex::new(faces.iter().map(|(_, face)| face.region.bounds));

    let with_earlier_faces = |place: usize| {
        deadline.check()?;
        let (id, face) = faces[place];

        // Many of the other faces share a surface.
        let mut on_surfaces = QuickMap::default();
        let mut crossings = Vec::new();
        let mut earlier = Vec::new();
        index.for_each(&face.region.bounds, |other_place| {
            let (_, other) = faces[other_place];
            if other_place < place && other.surface != face.surface {
                earlier.push(other_place);
            }
        });
        earlier.sort_unstable();

        for other_place in earlier {
            let (other_id, other) = faces[other_place];
            let own_ends = on_surfaces.entry(other.surface).or_insert_with(|| {
                boundary_intersections(&face.region, &other.region.chart.surface, tolerance)
            });
            let contact = contact(&other.region, &face.region, own_ends.as_deref(), tolerance);
            if contact != Contact::Apart {
                crossings.push(Crossing {
                    faces: [other_id, id],
                    certain: contact == Contact::Crossing,
                });
            }
        }
        Ok(crossings)
    };

    let by_face: Vec<Vec<Crossing>> = (0..faces.len())
        .into_par_iter()
        .map(with_earlier_faces)
        .collect::<Result<_, TimedOut>>()?;
    Ok(by_face.concat())
}

/// A curve inside both regions ends on their boundaries, so it passes between two of the points
/// where one's boundary meets the other's surface.
fn contact(a: &Region, b: &Region, ends_of_b: Option<&[V3]>, tolerance: Tolerance) -> Contact {
    if lies_along(a, b, tolerance) || lies_along(b, a, tolerance) {
        return Contact::Doubtful;
    }
    let Some(ends) = ends_of_b.and_then(|ends| possible_ends(a, b, ends, tolerance)) else {
        return Contact::Apart;
    };

    let mut closest = Contact::Apart;
    for (i, from) in ends.iter().enumerate() {
        for to in ends[i + 1..].iter().take(MOST_PARTNERS) {
            match contact_near(a, b, from.lerp(to, BETWEEN_ENDS), tolerance) {
                Contact::Crossing => return Contact::Crossing,
                Contact::Doubtful => closest = Contact::Doubtful,
                Contact::Apart => {}
            }
        }
    }
    closest
}

/// Whether the middle of `a` is so close to `b` that they could cross unnoticed.
fn lies_along(a: &Region, b: &Region, tolerance: Tolerance) -> bool {
    let point = a.inner_point();
    let (height, normal) = b.chart.surface.distance_and_normal(point);
    height.abs() < tolerance.on_spline()
        && normal.cross(&a.chart.surface.normal(point)).norm() < ALONGSIDE
        && b.place(point - normal * height) == Place::Inside
}

/// The points at which a curve in both regions may end, in order along the box that they share.
/// `None` if one region keeps to one side of the other's surface.
fn possible_ends(
    a: &Region,
    b: &Region,
    ends_of_b: &[V3],
    tolerance: Tolerance,
) -> Option<Vec<V3>> {
    let mut ends = boundary_intersections(a, &b.chart.surface, tolerance)?;
    ends.extend(ends_of_b);

    let shared = a.bounds.clipped(&b.bounds).grown(tolerance.on_spline());
    ends.retain(|&end| shared.contains(end));

    let longest = shared.size().imax();
    ends.sort_by(|first, second| first[longest].total_cmp(&second[longest]));
    ends.dedup_by(|next, kept| (*next - *kept).norm() < tolerance.on_spline());
    Some(ends)
}

/// Judges the regions at a point near `guess` that is on both their surfaces.
fn contact_near(a: &Region, b: &Region, guess: V3, tolerance: Tolerance) -> Contact {
    let Some(point) = onto_both(&a.chart.surface, &b.chart.surface, guess, tolerance) else {
        return Contact::Apart;
    };
    match [a.place(point), b.place(point)] {
        [Place::Inside, Place::Inside] => Contact::Crossing,
        [Place::Inside, Place::Boundary] | [Place::Boundary, Place::Inside] => Contact::Doubtful,
        // On both boundaries, the point is on an edge at which the faces may meet.
        [Place::Boundary, Place::Boundary] => Contact::Apart,
        [Place::Outside, _] | [_, Place::Outside] => Contact::Apart,
    }
}

/// A point, and how far above some surface it is.
#[derive(Clone, Copy)]
struct Sample {
    point: V3,
    /// Exactly zero if the point is too close to the surface to be on one side of it.
    height: f64,
}

impl Sample {
    fn new(point: V3, surface: &Surface, tolerance: Tolerance) -> Self {
        let distance = surface.distance(point);
        let is_clear = distance.abs() > tolerance.clear_of_surface();
        Self {
            point,
            height: if is_clear { distance } else { 0.0 },
        }
    }

    /// Where the chord from here to `next` reaches or leaves the surface.
    fn intersection(self, next: Self) -> Option<V3> {
        let meets = self.height * next.height <= 0.0 && self.height != next.height;
        meets.then(|| {
            let share = self.height / (self.height - next.height);
            self.point.lerp(&next.point, share)
        })
    }
}

/// The sides of a surface on which samples have been found.
#[derive(Default)]
struct SidesReached {
    above: bool,
    below: bool,
}

impl SidesReached {
    fn note(&mut self, sample: Sample) {
        self.above |= sample.height > 0.0;
        self.below |= sample.height < 0.0;
    }
}

/// Where the boundary of `region` meets `surface`, if the region has points on both sides of it.
fn boundary_intersections(
    region: &Region,
    surface: &Surface,
    tolerance: Tolerance,
) -> Option<Vec<V3>> {
    let sample_at = |point: V3| Sample::new(point, surface, tolerance);

    let mut intersections = Vec::new();
    let mut reached = SidesReached::default();
    for ring in &region.rings {
        let mut last = sample_at(ring.corners[0].point);
        reached.note(last);

        // No point that is nearer to a sample than the surface is can be on its other side.
        let mut skipped = None;
        for point in points_round(ring, surface, tolerance) {
            let clearance = last.height.abs() - tolerance.clear_of_surface();
            if (point - last.point).norm_squared() < clearance * clearance.abs() {
                skipped = Some(point);
                continue;
            }

            let next = sample_at(point);
            let before = match skipped.take() {
                Some(skipped) if last.height * next.height <= 0.0 => sample_at(skipped),
                _ => last,
            };
            reached.note(next);
            intersections.extend(before.intersection(next));
            last = next;
        }
    }

    // A curved face may bulge through a surface that its boundary only lies on.
    let both_flat = region.chart.surface.is_plane() && surface.is_plane();
    if !both_flat && !intersections.is_empty() {
        reached.note(sample_at(region.inner_point()));
    }
    (reached.above && reached.below).then_some(intersections)
}

/// The points after a ring's first corner at which it is compared with `surface`.
fn points_round(ring: &Ring, surface: &Surface, tolerance: Tolerance) -> impl Iterator<Item = V3> {
    ring.sides().flat_map(move |(from, to)| {
        // The chords of a curved edge are short already.
        let is_straight = from.slack <= tolerance.weld();
        let step_count = if is_straight && !surface.is_plane() {
            STEPS_ALONG_A_LINE
        } else {
            1
        };
        let step = (to.point - from.point) / step_count as f64;
        (0..step_count)
            .rev()
            .map(move |left| to.point - step * left as f64)
    })
}
