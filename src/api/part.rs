//! A verified solid, as callers see it.

use crate::evidence::{Amendment, Reading, Views};
use crate::geometry::V3;
use crate::kernel::solid::Solid;
use crate::limits::Deadline;
use crate::reconstruct::amend::{Amended, amended};
use crate::verify::Verified;
use crate::{Assumption, Cause, Certainty, Feature, Mesh, MeshError, Problem, Projection, export};

/// A closed, manifold solid. It gives the drawing's views, unless it is a
/// [`Nearest`](crate::Nearest).
///
/// Lengths are millimetres. X is the front view's right, Z its up, and Y points away from the
/// viewer.
#[derive(Clone, Debug)]
pub struct Part {
    pub(crate) solid: Solid,
    pub(crate) projection: Projection,
    pub(crate) views: Vec<&'static str>,
    /// That of its conversion. An unverified solid has none.
    pub(crate) certainty: Option<Certainty>,
    pub(crate) assumptions: Vec<Assumption>,
    repairs: Vec<Problem>,
    features: Vec<Feature>,
}

impl Part {
    pub(crate) fn new(
        verified: Verified,
        features: Vec<Feature>,
        views: &Views,
        reading: &Reading,
    ) -> Self {
        Self {
            solid: verified.solid,
            certainty: None,
            assumptions: Vec::new(),
            projection: reading.projection,
            views: reading.views.iter().map(|view| view.frame.name()).collect(),
            repairs: verified
                .repairs
                .iter()
                .map(|repair| Problem::repaired(repair, views, reading))
                .collect(),
            features,
        }
    }

    /// Makes what notes and details add to the views, each of which is a repair. Returns what
    /// cannot be made.
    pub(crate) fn amend<'a>(
        &mut self,
        views: &'a Views,
        reading: &Reading,
        deadline: &Deadline,
    ) -> Vec<&'a Amendment> {
        let mut unmade = Vec::new();
        for amendment in views.amendments.iter() {
            let (solid, feature) = match amended(&self.solid, amendment, &reading.views, deadline) {
                Amended::Made(solid, feature) => (solid, feature),
                Amended::Needless => continue,
                Amended::Impossible => {
                    unmade.push(amendment);
                    continue;
                }
            };

            self.solid = *solid;
            self.repairs.push(Problem {
                what: format!("added {}", amendment.in_words()),
                view: reading.views[amendment.view].frame.name(),
                at: views.on_sheet(amendment.view, amendment.at).into(),
                entity: None,
                cause: Cause::Drawing,
            });
            if !self.features.is_empty() {
                self.features.push(feature);
            }
        }
        unmade
    }

    /// The CSG tree, each feature applied to all before it. Empty unless the CSG engine made the
    /// solid.
    pub fn features(&self) -> &[Feature] {
        &self.features
    }

    /// In cubic millimetres.
    pub fn volume(&self) -> f64 {
        self.solid.volume
    }

    /// In square millimetres.
    pub fn area(&self) -> f64 {
        self.solid.area
    }

    /// The lowest and the highest corner of the box around it.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        [self.solid.bounds.low, self.solid.bounds.high].map(V3::into)
    }

    /// Neighbouring faces on one surface count as one.
    pub fn face_count(&self) -> usize {
        self.solid.regions().len()
    }

    /// The projection angle in which the drawing shows this solid.
    pub fn projection(&self) -> Projection {
        self.projection
    }

    /// The names of the drawing's views of it, such as `front` and `top`.
    pub fn views(&self) -> &[&'static str] {
        &self.views
    }

    /// The lines of the drawing that had to be added, dropped or retyped for it to show this solid.
    pub fn repairs(&self) -> &[Problem] {
        &self.repairs
    }

    /// What the drawing does not settle, and was taken to be so for this solid.
    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    /// The CSG tree as an OpenSCAD script, if there is one.
    pub fn to_openscad(&self) -> Option<String> {
        (!self.features.is_empty()).then(|| export::script::openscad(&self.features))
    }

    /// The CSG tree as a Python script for CadQuery, if there is one.
    pub fn to_cadquery(&self) -> Option<String> {
        (!self.features.is_empty()).then(|| export::script::cadquery(&self.features))
    }

    /// The text of a DXF file with three views of it, hidden lines included, in its projection
    /// angle.
    pub fn to_dxf(&self) -> String {
        export::dxf::three_views(&self.solid, self.projection)
    }

    /// The same three views and a pictorial one, as SVG.
    pub fn to_svg(&self) -> String {
        export::views::sheet_as_svg(&self.solid, self.projection)
    }

    /// Triangles within `tolerance` millimetres of it: by default a ten-thousandth of its box's
    /// diagonal.
    pub fn to_mesh(&self, tolerance: Option<f64>) -> Result<Mesh, MeshError> {
        self.solid.mesh(tolerance)
    }

    /// The text of a STEP AP214 file, in which the product has this name.
    /// Its header holds the certainty, the assumptions and the time.
    pub fn to_step(&self, name: &str) -> String {
        let mut remarks = vec![match self.certainty {
            Some(certainty) => format!("certainty: {certainty}"),
            None => "not verified".into(),
        }];
        for assumption in &self.assumptions {
            remarks.push(format!("assumed {assumption}"));
        }
        export::step::step(&self.solid, name, &remarks)
    }
}
