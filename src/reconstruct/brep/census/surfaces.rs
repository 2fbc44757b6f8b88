//! Finds the candidate that stands for each true face, and the carriers under each true edge.

use super::loss::{Loss, Stage, describe, place};
use super::truth::{TrueEdge, TrueFace, Truth};
use crate::evidence::Views;
use crate::geometry::{Box3, Surface, V3, tolerance};
use crate::kernel::arrangement::{Candidate, SurfaceId};
use crate::reconstruct::brep::candidates::Pool;
use std::mem::discriminant;

/// The normals of a grid may lean by this angle from the true ones.
const GRID_LEAN: f64 = 0.3;

/// The true solid beside one pool of candidates.
pub struct Matched<'a> {
    pub truth: &'a Truth,
    pub pool: &'a Pool<'a>,
    /// For each true face, unless it was never proposed.
    pub surfaces: Vec<Option<SurfaceId>>,
}

impl<'a> Matched<'a> {
    pub fn new(truth: &'a Truth, pool: &'a Pool<'a>, losses: &mut Vec<Loss>) -> Self {
        let mut surfaces = Vec::new();
        for (face, true_face) in truth.faces.iter().enumerate() {
            let found = candidate_for(face, truth, pool);
            if let Err(why) = &found {
                let what = format!("#{} {why}", true_face.number);
                losses.push(Loss::new(Stage::Surface, what));
            }
            surfaces.push(found.ok());
        }
        Self {
            truth,
            pool,
            surfaces,
        }
    }

    /// The true edges between two different candidates, with those candidates.
    pub fn edges(&self) -> impl Iterator<Item = (&'a TrueEdge, [SurfaceId; 2])> {
        self.truth.edges.iter().filter_map(|edge| {
            let [left, right] = edge.faces.map(|face| self.surfaces[face]);
            (left != right).then_some((edge, [left?, right?]))
        })
    }

    pub fn name(&self, id: SurfaceId) -> String {
        let surface = &self.pool.candidates[id].surface;
        format!("[{}: {}]", id.index(), describe(surface))
    }

    /// The true edges that leave the carriers.
    pub fn without_carriers(&self) -> Vec<Loss> {
        let reach = self.pool.views.tolerance.on_spline();
        let is_carried = |point: V3| {
            let mut carriers = self.pool.carriers.iter();
            carriers.any(|carrier| carrier.trimmed.distance(point) < reach)
        };

        let mut losses = Vec::new();
        for (edge, [left, right]) in self.edges() {
            let mut points = edge.samples().chain(edge.ends());
            if let Some(point) = points.find(|&point| !is_carried(point)) {
                let what = format!(
                    "at {}, crease {:.4}, between {} and {}",
                    place(point),
                    crease(edge, point, self.truth),
                    self.name(left),
                    self.name(right),
                );
                losses.push(Loss::new(Stage::Carrier, what));
            }
        }
        losses
    }
}

/// The sharp edges that some view has no ink for.
pub fn undrawn(truth: &Truth, views: &Views) -> Vec<Loss> {
    let mut losses = Vec::new();
    for edge in &truth.edges {
        let is_sharp = |&point: &V3| crease(edge, point, truth) > tolerance::BLUNT;
        let mut sharp = edge.samples().filter(is_sharp);
        if let Some(point) = sharp.find(|&point| !views.is_inked(point)) {
            let reach = views.tolerance.on_spline();
            let what = format!(
                "no ink at {} in views {:?}, crease {:.4}, between #{} and #{}",
                place(point),
                views.mask(|view| !view.has_ink_over(point, reach)),
                crease(edge, point, truth),
                truth.faces[edge.faces[0]].number,
                truth.faces[edge.faces[1]].number,
            );
            losses.push(Loss::new(Stage::Drawing, what));
        }
    }
    losses
}

/// About the angle between the faces of an edge, or zero if one of them is not known.
fn crease(edge: &TrueEdge, point: V3, truth: &Truth) -> f64 {
    let faces = edge.faces.map(|face| &truth.faces[face]);
    let [Some(left), Some(right)] = faces.map(|face| face.outward(point)) else {
        return 0.0;
    };
    let crease = (left - right).norm();
    let is_rough = faces.iter().any(|face| face.surface.is_none());
    if is_rough && crease < GRID_LEAN {
        0.0
    } else {
        crease
    }
}

fn candidate_for(face: usize, truth: &Truth, pool: &Pool) -> Result<SurfaceId, String> {
    let points: Vec<V3> = truth.edges_of(face).flat_map(TrueEdge::samples).collect();
    let Some(surface) = &truth.faces[face].surface else {
        return candidate_through(&points, &truth.faces[face], pool);
    };
    let bounds = Box3::of(points.iter().copied());
    let words = format!("{} near {}", describe(surface), place(bounds.centre()));

    let alike = pool.candidates.iter_enumerated().filter(|(_, candidate)| {
        discriminant(&candidate.surface.form) == discriminant(&surface.form)
    });
    let misses = alike.map(|(id, one)| (id, miss(surface, &one.surface, &points)));
    let nearest = misses.min_by(|(_, a), (_, b)| a.total_cmp(b));

    match nearest {
        Some((id, miss)) if miss < pool.views.tolerance.on_line() => {
            if pool.candidates[id].extent.encloses(&bounds) {
                Ok(id)
            } else {
                Err(format!(
                    "reaches out of its box: {words}; {} to {} is not within {} to {}",
                    place(bounds.low),
                    place(bounds.high),
                    place(pool.candidates[id].extent.low),
                    place(pool.candidates[id].extent.high)
                ))
            }
        }
        Some((_, miss)) if miss < pool.views.tolerance.speck() => {
            Err(format!("is inexact by {miss:.1e}: {words}"))
        }
        _ => Err(format!("is never proposed: {words}")),
    }
}

/// The candidate of any kind that holds the border of a face that is not analytic.
fn candidate_through(border: &[V3], face: &TrueFace, pool: &Pool) -> Result<SurfaceId, String> {
    let reach = pool.views.tolerance.on_spline();
    let holds = |candidate: &Candidate, point: V3| {
        let (height, normal) = candidate.surface.distance_and_normal(point);
        let leans = |outward: V3| outward.cross(&normal).norm() > GRID_LEAN;
        height.abs() < reach
            && candidate.surface.covers(point, reach)
            && candidate.extent.contains(point)
            && !face.outward(point).is_some_and(leans)
    };
    let held = |one: &Candidate| border.iter().filter(|&&point| holds(one, point)).count();

    let counts = pool
        .candidates
        .iter_enumerated()
        .map(|(id, one)| (id, held(one)));
    let (best, count) = counts
        .max_by_key(|&(_, count)| count)
        .ok_or("has no candidates")?;
    if count == border.len() {
        return Ok(best);
    }
    let bounds = Box3::of(border.iter().copied());
    Err(format!(
        "is swept, in {}..{}, and only {count} of {} points are on [{}: {}]",
        place(bounds.low),
        place(bounds.high),
        border.len(),
        best.index(),
        describe(&pool.candidates[best].surface),
    ))
}

/// How far a candidate is from a surface at some points. It is infinite if it only crosses there.
fn miss(surface: &Surface, candidate: &Surface, points: &[V3]) -> f64 {
    let mut worst: f64 = 0.0;
    for &point in points {
        let (own_height, own_normal) = surface.distance_and_normal(point);
        let (height, normal) = candidate.distance_and_normal(point - own_normal * own_height);
        if normal.cross(&own_normal).norm() > tolerance::ALONGSIDE {
            return f64::INFINITY;
        }
        worst = worst.max(height.abs());
    }
    worst
}
