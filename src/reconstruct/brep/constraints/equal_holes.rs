//! Holds the holes of one callout to one shape.

use crate::evidence::{EqualHoles, Views};
use crate::geometry::heading;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::constraints::cut::{Material, material_at};
use crate::reconstruct::brep::constraints::rules::Rules;
use crate::record::Rule;

/// The holes are compared in this direction from their centres (radians), where no seam or silhouette is.
const BEARING: f64 = 0.7;

/// Holes that stand in walls of different thickness cannot be alike all through, and are left as they are.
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
            let materials: Vec<_> = places
                .iter()
                .map(|way_out| rules.material(way_out))
                .collect();
            for pair in materials.windows(2) {
                rules.circuit.tie(are_equal, pair[0], pair[1]);
            }
        }
        let can_be = rules.circuit.solver.solve(&[are_equal], &[], deadline)?;
        rules.circuit.solver.require(&[are_equal.being(can_be)]);
    }
    Ok(())
}

/// For each place in a hole, between two of its circles and two levels, that place in every hole.
fn like_places(holes: &EqualHoles, complex: &Complex, views: &Views) -> Vec<Vec<Material>> {
    let frame = views.views[holes.view].frame;
    let mut levels = views.levels(frame.eye());
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|a, b| *a - *b < views.tolerance.speck());
    let radii = [&[0.0], &holes.radii[..]].concat();

    let mut places = Vec::new();
    for slab in levels.windows(2) {
        for ring in radii.windows(2) {
            let offset = frame.raise(heading(BEARING)) * ring[0].midpoint(ring[1])
                + frame.eye() * slab[0].midpoint(slab[1]);
            let points = holes
                .centres
                .iter()
                .map(|&centre| frame.lift(centre) + offset);
            places.push(
                points
                    .filter_map(|point| material_at(complex, point))
                    .collect(),
            );
        }
    }
    places
}
