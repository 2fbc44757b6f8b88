//! Evaluates a tree: cuts its surfaces by each other, and keeps the faces that part inside from outside.

use super::arrangement::{Candidate, Carrier, SurfaceId, Wireframe, cut_surfaces, shared_curves};
use super::features::{Feature, contains};
use super::solid::{Defect, Skin, Solid};
use crate::geometry::{BoxIndex, Tolerance, seams};
use crate::limits::{Deadline, TimedOut};

pub fn carve(
    features: &[Feature],
    tolerance: Tolerance,
    deadline: Deadline,
) -> Result<Result<Solid, Defect>, TimedOut> {
    let mut surfaces: Vec<Candidate> = Vec::new();
    for Candidate { surface, extent } in features
        .iter()
        .flat_map(|feature| &feature.bodies)
        .flat_map(|body| body.surfaces(tolerance))
    {
        Candidate {
            surface,
            extent: extent.grown(tolerance.speck() * 2.0),
        }
        .add_to(&mut surfaces, tolerance.stub());
    }
    let index = BoxIndex::new(surfaces.iter().map(|candidate| candidate.extent));
    let mut carriers = Vec::new();
    for (own, candidate) in surfaces.iter().enumerate() {
        deadline.check()?;
        for other in index
            .overlapping(&candidate.extent)
            .into_iter()
            .filter(|&other| other <= own)
        {
            let pieces = if other == own {
                seams(&candidate.surface, &candidate.extent)
            } else {
                shared_curves(&surfaces[other], candidate, tolerance)
            };
            carriers.extend(pieces.into_iter().map(|piece| Carrier {
                piece,
                surfaces: [other, own].map(SurfaceId::new),
                sharp: other != own,
            }));
        }
    }
    let wireframe = Wireframe::of(&surfaces, &carriers, tolerance, deadline)?;
    let faces = cut_surfaces(&surfaces, &wireframe, tolerance, deadline)?.0;
    let on_boundary = faces.iter().filter(|face| {
        let point = face.region.inner_point();
        let [front, back] = [1.0, -1.0].map(|side| {
            contains(
                features,
                point + face.region.chart.surface.normal(point) * side * tolerance.stub(),
            )
        });
        front != back
    });
    Ok(Solid::sew(Skin::of(on_boundary, &wireframe), tolerance))
}
