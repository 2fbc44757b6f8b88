//! Booleans: cuts surfaces by each other, and keeps the faces that part inside from outside.

use super::arrangement::{Candidate, Carrier, SurfaceId, Wireframe, cut_surfaces, shared_curves};
use super::features::{Body, Feature, contains};
use super::solid::{Defect, Skin, Solid};
use crate::geometry::{Box3, BoxIndex, Tolerance, V3, seams};
use crate::limits::{Deadline, TimedOut};
use rayon::prelude::*;

/// The solid of a feature tree.
pub fn carve(
    features: &[Feature],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Result<Solid, Defect>, TimedOut> {
    let mut workpiece = Workpiece::new(tolerance);
    for body in features.iter().flat_map(|feature| &feature.bodies) {
        workpiece.add_body(body);
    }
    workpiece.finish(|point| contains(features, point), deadline)
}

/// What is left of a solid outside some tools.
pub fn subtract(
    solid: &Solid,
    tools: &[Body],
    deadline: &Deadline,
) -> Result<Result<Solid, Defect>, TimedOut> {
    let mut workpiece = Workpiece::new(solid.tolerance);
    let faces = solid.regions().iter().map(|region| Candidate {
        surface: region.chart.surface,
        extent: region.bounds,
    });
    let places: Vec<SurfaceId> = faces.map(|face| workpiece.add(face)).collect();
    for joint in solid.joints() {
        workpiece
            .vertices
            .extend([joint.edge.front().point(), joint.edge.back().point()]);
        let surfaces = joint.faces.map(|face| places[face]);
        if surfaces[0] != surfaces[1] {
            workpiece.carriers.push(Carrier {
                trimmed: joint.edge.curve(),
                surfaces,
                sharp: true,
            });
        }
    }
    workpiece.is_new.fill(false);

    tools.iter().for_each(|tool| workpiece.add_body(tool));
    let index = BoxIndex::new(tools.iter().map(Body::bounds));
    let is_material = |point: V3| {
        !index
            .near(point, 0.0)
            .into_iter()
            .any(|tool| tools[tool].contains(point))
            && solid.contains(point)
    };
    workpiece.finish(is_material, deadline)
}

struct Workpiece {
    surfaces: Vec<Candidate>,
    /// For each surface, the boxes of the faces that lie on it.
    patches: Vec<Vec<Box3>>,
    /// For each surface, whether the curves that it shares with others are still to be found.
    is_new: Vec<bool>,
    carriers: Vec<Carrier>,
    /// Those of the solid. Where two of its edges merely run into each other, nothing crosses to mark one.
    vertices: Vec<V3>,
    tolerance: Tolerance,
}

impl Workpiece {
    fn new(tolerance: Tolerance) -> Self {
        Self {
            surfaces: Vec::new(),
            patches: Vec::new(),
            is_new: Vec::new(),
            carriers: Vec::new(),
            vertices: Vec::new(),
            tolerance,
        }
    }

    fn add_body(&mut self, body: &Body) {
        for candidate in body.surfaces(self.tolerance) {
            self.add(candidate);
        }
    }

    fn add(&mut self, mut candidate: Candidate) -> SurfaceId {
        candidate.extent = candidate.extent.grown(self.tolerance.speck() * 2.0);
        let patch = candidate.extent;
        let place = candidate.add_to(&mut self.surfaces, self.tolerance.same_vertex());
        self.is_new.resize(self.surfaces.len(), true);
        self.is_new[place.index()] = true;
        self.patches.resize(self.surfaces.len(), Vec::new());
        self.patches[place.index()].push(patch);
        place
    }

    /// Two walls in one plane may stand on either side of a hole, and the plane graze its point.
    fn may_meet(&self, first: usize, second: usize) -> bool {
        self.patches[first]
            .iter()
            .any(|own| self.patches[second].iter().any(|other| own.overlaps(other)))
    }

    fn finish(
        mut self,
        is_material: impl Fn(V3) -> bool + Sync,
        deadline: &Deadline,
    ) -> Result<Result<Solid, Defect>, TimedOut> {
        let tolerance = self.tolerance;
        let index = BoxIndex::new(self.surfaces.iter().map(|candidate| candidate.extent));
        for (own, candidate) in self.surfaces.iter().enumerate() {
            deadline.check()?;
            for other in index.overlapping(&candidate.extent) {
                let pieces = if other == own {
                    seams(&candidate.surface, &candidate.extent)
                } else if other < own
                    && (self.is_new[own] || self.is_new[other])
                    && self.may_meet(own, other)
                {
                    shared_curves(&self.surfaces[other], candidate, tolerance)
                } else {
                    continue;
                };
                let surfaces = [other, own].map(SurfaceId::new);
                self.carriers
                    .extend(pieces.into_iter().map(|trimmed| Carrier {
                        trimmed,
                        surfaces,
                        sharp: other != own,
                    }));
            }
        }

        let wireframe = Wireframe::through(
            &self.vertices,
            &self.surfaces,
            &self.carriers,
            tolerance,
            deadline,
        )?;
        let (faces, _) = cut_surfaces(&self.surfaces, &wireframe, tolerance, deadline)?;
        let on_boundary: Vec<_> = faces
            .raw
            .par_iter()
            .filter(|face| {
                let point = face.region.inner_point();
                let step = face.region.chart.surface.normal(point) * tolerance.same_vertex();
                is_material(point + step) != is_material(point - step)
            })
            .collect();
        Ok(Solid::sew(
            Skin::of(on_boundary.into_iter(), &wireframe),
            tolerance,
        ))
    }
}
