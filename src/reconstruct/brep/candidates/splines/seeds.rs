//! The places at which a ball may start to roll, because a known fillet ends there.

use super::rests::{LARGEST_RADIUS, Rest};
use super::run::Ground;
use super::spines::Tube;
use super::{cliffs, junctions};
use crate::geometry::{BoxIndex, Form, Pose, Station, Tolerance, V3};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;
use crate::reconstruct::brep::candidates::known::Known;
use rayon::prelude::*;

/// A ball at rest between two candidates.
#[derive(Clone, Copy)]
pub struct Seed {
    pub supports: [usize; 2],
    pub centre: Station,
    pub radius: f64,
    pub origin: Origin,
    /// How many cylinders and tori in a row have handed it on.
    pub links: usize,
    /// The place of the fillet that handed it on, if that is one of those which nothing shows.
    pub parent: Option<usize>,
    /// The fillet that handed it on has no later junction, and so has to go on somehow from here.
    pub is_at_an_end: bool,
}

/// Why a ball is thought to be there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// An analytic fillet ends between analytic surfaces.
    Analytic,
    /// It was handed on by a canal, or rests on a swept surface. No earlier round knows such a
    /// path, so it is wanted even if it is analytic.
    Sweep,
    /// Its fillet would explain a drawn curve.
    Curve,
}

impl From<&Rest> for Seed {
    fn from(rest: &Rest) -> Self {
        Self {
            supports: rest.supports,
            centre: rest.centre,
            radius: rest.radius,
            links: 0,
            parent: None,
            is_at_an_end: false,
            origin: Origin::Curve,
        }
    }
}

/// The seeds on all the cylinders, tori and spheres, in their order.
pub fn of_fillets(ground: &Ground, known: &Known) -> Result<Vec<Seed>, TimedOut> {
    let tolerance = known.views.tolerance;
    let is_small = |radius: f64| radius <= tolerance.size * LARGEST_RADIUS;
    let with_cliffs = BoxIndex::new(ground.candidates.iter().map(|candidate| candidate.extent));

    let of_one = |candidate: &Candidate| {
        known.deadline.check()?;
        let surface = &candidate.surface;
        Ok(match (Tube::of(candidate), &surface.form) {
            (Some(tube), _) if is_small(tube.radius) => {
                along(&tube, ground, &with_cliffs, tolerance)
            }
            (_, &Form::Sphere { radius }) if is_small(radius) => {
                in_corner(surface.frame.origin, radius, ground, tolerance)
            }
            _ => Vec::new(),
        })
    };
    let by_candidate = known.candidates.raw.par_iter().map(of_one);
    let mut seeds = by_candidate.collect::<Result<Vec<_>, _>>()?.concat();
    seeds.retain(|seed| ground.is_untried(seed.supports));
    Ok(seeds)
}

/// The ball of a fillet, between each pair of candidates that it glides on at its two contacts.
pub fn handed_on(pose: &Pose, radius: f64, ground: &Ground, tolerance: Tolerance) -> Vec<Seed> {
    let centre = pose.centre;
    let touched = ground.touched(centre, radius, tolerance.on_line());
    let side_of = |id: usize| {
        let (height, normal) = ground.candidates[id]
            .surface
            .distance_and_normal(centre.point);
        let foot = centre.point - normal * height;
        let mut contacts = pose.contacts.iter();
        contacts.position(|contact| (contact.point - foot).norm() < tolerance.legible())
    };

    let mut pairs = pairs_among(&touched);
    pairs
        .retain(|pair| matches!(pair.map(side_of), [Some(first), Some(second)] if first != second));
    let seed = |supports| Seed {
        supports,
        centre,
        radius,
        links: 0,
        parent: None,
        is_at_an_end: false,
        origin: Origin::Sweep,
    };
    pairs.into_iter().map(seed).collect()
}

fn along(
    tube: &Tube,
    ground: &Ground,
    with_cliffs: &BoxIndex<3>,
    tolerance: Tolerance,
) -> Vec<Seed> {
    let reach = tolerance.on_line();

    let mut seeds = Vec::new();
    for other in with_cliffs.overlapping(&tube.extent) {
        let candidate = &ground.candidates[other];
        for centre in junctions::along_tube(tube, candidate, reach) {
            let touched = ground.touched(centre, tube.radius, reach);
            let pairs = if cliffs::is_edge(&candidate.surface) {
                touched.into_iter().map(|id| [id, other]).collect()
            } else {
                pairs_among(&touched)
            };

            let is_swept = |id: &usize| ground.candidates[*id].surface.guide().is_some();
            seeds.extend(pairs.into_iter().map(|supports| Seed {
                supports,
                centre,
                radius: tube.radius,
                links: 0,
                parent: None,
                is_at_an_end: false,
                origin: if supports.iter().any(is_swept) {
                    Origin::Sweep
                } else {
                    Origin::Analytic
                },
            }));
        }
    }
    seeds
}

/// A sphere is where a ball has come to a corner. It may leave between any two of the faces there.
fn in_corner(point: V3, radius: f64, ground: &Ground, tolerance: Tolerance) -> Vec<Seed> {
    let seed = |supports: [usize; 2]| {
        let [first, second] = supports.map(|id| ground.candidates[id].surface.normal(point));
        let tangent = first.cross(&second);
        Seed {
            supports,
            centre: Station { point, tangent },
            radius,
            links: 0,
            parent: None,
            is_at_an_end: false,
            origin: Origin::Analytic,
        }
    };
    let touched = ground.touched_at_rest(point, radius, tolerance.on_line());
    pairs_among(&touched).into_iter().map(seed).collect()
}

fn pairs_among(ids: &[usize]) -> Vec<[usize; 2]> {
    let with_earlier =
        |(place, &second): (usize, &usize)| ids[..place].iter().map(move |&first| [first, second]);
    ids.iter().enumerate().flat_map(with_earlier).collect()
}
