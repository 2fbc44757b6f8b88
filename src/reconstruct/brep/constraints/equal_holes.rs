//! Holds the holes of one callout to one shape.
//!
//! This never makes the rules impossible. Holes that stand in walls of different thickness cannot
//! be alike all through, and are left as they are.

use crate::evidence::{EqualHoles, Views};
use crate::geometry::heading;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::constraints::cut::{Material, material_at};
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::record::Rule;

/// The holes are compared in this direction from their centres, in radians. At a multiple of a
/// quarter turn, the points would lie on seams and silhouettes.
const BEARING: f64 = 0.7;

pub fn require(
    rules: &mut Rules,
    complex: &Complex,
    views: &Views,
    deadline: &Deadline,
) -> Result<(), TimedOut> {
    for holes in views.equal_holes.iter() {
        rules.circuit.solver.rule = Rule::EqualHoles;
        let are_equal = rules.circuit.solver.variable();
        for places in like_places(holes, complex, views) {
            deadline.check()?;
            let materials: Vec<Lit> = places.iter().map(|place| rules.material(place)).collect();
            for pair in materials.windows(2) {
                rules.circuit.tie(are_equal, pair[0], pair[1]);
            }
        }

        let solver = &mut rules.circuit.solver;
        let can_be_equal = solver.solve(&[are_equal], &[], deadline)?;
        solver.require(&[are_equal.being(can_be_equal)]);
    }
    Ok(())
}

/// For each place in a hole, between two of its circles and two levels, that place in every hole.
fn like_places(holes: &EqualHoles, complex: &Complex, views: &Views) -> Vec<Vec<Material>> {
    let frame = views.views[holes.view].frame;
    let outward = frame.raise(heading(BEARING));
    let radii = [&[0.0], &holes.radii[..]].concat();

    let mut levels = views.levels(frame.eye());
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|next, kept| *next - *kept < views.tolerance.speck());

    let mut places = Vec::new();
    for slab in levels.windows(2) {
        let depth = slab[0].midpoint(slab[1]);
        for ring in radii.windows(2) {
            let radius = ring[0].midpoint(ring[1]);
            let offset = outward * radius + frame.eye() * depth;
            let in_each_hole = holes
                .centres
                .iter()
                .filter_map(|&centre| material_at(complex, frame.lift(centre) + offset));
            places.push(in_each_hole.collect());
        }
    }
    places
}
