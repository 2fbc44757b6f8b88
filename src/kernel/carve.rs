//! Booleans: cuts surfaces by each other, and keeps the faces that part inside from outside.
//!
//! All bodies are cut at once, so no error builds up from one feature to the next. The result is
//! sewn and checked like any other solid.

use super::arrangement::{
    Candidate, Carrier, Face, SurfaceId, Wireframe, cut_surfaces, shared_curves,
};
use super::features::{Body, Feature, Material};
use super::solid::{Defect, Skin, Solid};
use crate::geometry::{Box3, BoxIndex, Tolerance, TrimmedCurve, V3, seams};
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
    let material = Material::of(features);
    workpiece.finish(|point| material.contains(point), deadline)
}

/// What is left of a solid outside some tools.
pub fn subtract(
    solid: &Solid,
    tools: &[Body],
    deadline: &Deadline,
) -> Result<Result<Solid, Defect>, TimedOut> {
    let mut workpiece = Workpiece::of(solid);
    for tool in tools {
        workpiece.add_body(tool);
    }

    let tool_index = BoxIndex::new(tools.iter().map(Body::bounds));
    let is_in_tool = |point: V3| {
        let near_tools = tool_index.near(point, 0.0);
        near_tools.iter().any(|&tool| tools[tool].contains(point))
    };
    let is_material = |point: V3| !is_in_tool(point) && solid.contains(point);
    workpiece.finish(is_material, deadline)
}

/// A solid together with some bodies.
pub fn unite(
    solid: &Solid,
    bodies: &[Body],
    deadline: &Deadline,
) -> Result<Result<Solid, Defect>, TimedOut> {
    let mut workpiece = Workpiece::of(solid);
    for body in bodies {
        workpiece.add_body(body);
    }
    let is_added = |point: V3| bodies.iter().any(|body| body.contains(point));
    workpiece.finish(|point| is_added(point) || solid.contains(point), deadline)
}

/// The surfaces and curves on which the result's boundary lies.
struct Workpiece {
    surfaces: Vec<Candidate>,
    /// For each surface, the boxes of the faces that lie on it.
    patches: Vec<Vec<Box3>>,
    /// For each surface, the boxes outside which it holds no face of the result. They are tighter
    /// than the patches.
    holds: Vec<Vec<Box3>>,
    /// For each surface, whether the curves that it shares with others are still to be found.
    is_new: Vec<bool>,
    carriers: Vec<Carrier>,
    /// Those of the solid that it starts from. Where two of its edges merely run into each other,
    /// nothing crosses to mark the vertex.
    vertices: Vec<V3>,
    tolerance: Tolerance,
}

impl Workpiece {
    fn new(tolerance: Tolerance) -> Self {
        Self {
            surfaces: Vec::new(),
            patches: Vec::new(),
            holds: Vec::new(),
            is_new: Vec::new(),
            carriers: Vec::new(),
            vertices: Vec::new(),
            tolerance,
        }
    }

    /// The solid's edges already say where its surfaces meet, so those are not intersected again.
    fn of(solid: &Solid) -> Self {
        let mut workpiece = Self::new(solid.tolerance);

        let mut surface_of_face = Vec::with_capacity(solid.regions().len());
        for region in solid.regions() {
            let face = Candidate {
                surface: region.chart.surface.clone(),
                extent: region.bounds,
            };
            // A face's box is that of the chords of its edges.
            surface_of_face.push(workpiece.add_surface(face, solid.tolerance.clearance()));
        }
        workpiece.is_new.fill(false);

        for joint in solid.joints() {
            workpiece.vertices.push(joint.edge.front().point());
            workpiece.vertices.push(joint.edge.back().point());

            // Seams are left out, as every surface is given its own afresh.
            let surfaces = joint.faces.map(|face| surface_of_face[face]);
            if surfaces[0] != surfaces[1] {
                workpiece.carriers.push(Carrier {
                    trimmed: joint.edge.curve(),
                    surfaces,
                    sharp: true,
                });
            }
        }
        workpiece
    }

    fn add_body(&mut self, body: &Body) {
        for candidate in body.surfaces(self.tolerance) {
            self.add_surface(candidate, self.tolerance.same_vertex());
        }
    }

    /// The face on it may reach out of its box by `slack`.
    fn add_surface(&mut self, mut candidate: Candidate, slack: f64) -> SurfaceId {
        let hold = candidate.extent.grown(slack);

        // Curves have to run past the corners of a face, so that they cross there.
        candidate.extent = candidate.extent.grown(self.tolerance.clearance());
        let patch = candidate.extent;
        let id = candidate.add_to(&mut self.surfaces, self.tolerance.same_vertex());

        self.is_new.resize(self.surfaces.len(), true);
        self.is_new[id.index()] = true;
        self.patches.resize(self.surfaces.len(), Vec::new());
        self.patches[id.index()].push(patch);
        self.holds.resize(self.surfaces.len(), Vec::new());
        self.holds[id.index()].push(hold);
        id
    }

    fn finish(
        mut self,
        is_material: impl Fn(V3) -> bool + Sync,
        deadline: &Deadline,
    ) -> Result<Result<Solid, Defect>, TimedOut> {
        let tolerance = self.tolerance;
        self.find_carriers(deadline)?;

        let wireframe = Wireframe::through(
            &self.vertices,
            &self.surfaces,
            &self.carriers,
            tolerance,
            deadline,
        )?;
        // A tangled surface needs no care here: if its faces are wrong, they fail to sew.
        let (faces, _) = cut_surfaces(&self.surfaces, &wireframe, tolerance, deadline)?;

        let boundary: Vec<&Face> = faces
            .raw
            .par_iter()
            .filter(|face| self.may_hold(face))
            .filter(|face| has_material_on_one_side(face, &is_material, tolerance))
            .collect();
        let skin = Skin::of(boundary.into_iter(), &wireframe);
        Ok(Solid::sew(skin, tolerance))
    }

    /// A surface runs on past its face. Past a tangent edge, it stays so close to the next face
    /// that the material on its two sides would make a face of that scrap too.
    fn may_hold(&self, face: &Face) -> bool {
        let point = face.region.inner_point();
        let holds = &self.holds[face.surface.index()];
        holds.iter().any(|hold| hold.contains(point))
    }

    /// Adds each surface's seams, and the curves that it shares with the surfaces before it.
    fn find_carriers(&mut self, deadline: &Deadline) -> Result<(), TimedOut> {
        let index = BoxIndex::new(self.surfaces.iter().map(|candidate| candidate.extent));
        for own in 0..self.surfaces.len() {
            deadline.check()?;
            for other in index.overlapping(&self.surfaces[own].extent) {
                for trimmed in self.missing_curves(other, own) {
                    self.carriers.push(Carrier {
                        trimmed,
                        surfaces: [other, own].map(SurfaceId::new),
                        sharp: other != own,
                    });
                }
            }
        }
        Ok(())
    }

    /// The curves still to be found between two surfaces. Each pair counts in rising order only.
    fn missing_curves(&self, first: usize, second: usize) -> Vec<TrimmedCurve> {
        let candidate = &self.surfaces[second];
        if first == second {
            return seams(&candidate.surface, &candidate.extent);
        }

        let is_unknown = self.is_new[first] || self.is_new[second];
        if first < second && is_unknown && self.may_meet(first, second) {
            shared_curves(&self.surfaces[first], candidate, self.tolerance)
        } else {
            Vec::new()
        }
    }

    /// Whether any of their faces are near each other. The surfaces' own boxes do not tell: two
    /// walls in one plane may stand on either side of a hole, and the plane graze its point.
    fn may_meet(&self, first: usize, second: usize) -> bool {
        self.patches[first]
            .iter()
            .any(|own| self.patches[second].iter().any(|other| own.overlaps(other)))
    }
}

fn has_material_on_one_side(
    face: &Face,
    is_material: impl Fn(V3) -> bool,
    tolerance: Tolerance,
) -> bool {
    let point = face.region.inner_point();
    let step = face.region.chart.surface.normal(point) * tolerance.same_vertex();
    is_material(point + step) != is_material(point - step)
}
