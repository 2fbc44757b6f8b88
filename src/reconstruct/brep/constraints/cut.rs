//! What a section says of the candidates at its cutting planes.
//!
//! Whether a point is material depends on the faces chosen, so each point is given as the faces
//! that decide it. A point from which no clean ray can be had says nothing.

use crate::evidence::{Section, View};
use crate::geometry::tolerance::BLUNT;
use crate::geometry::{OFF_MIDDLE, Place, Region, Surface, TrimmedCurve, V2, V3};
use crate::kernel::arrangement::{Candidate, shared_curves};
use crate::kernel::solid::ODD_RAYS;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::FaceId;

/// The curve in which a face meets a cutting plane is looked for at this many points. Lowered, a
/// face that crosses only briefly goes unnoticed.
const SAMPLES_PER_CURVE: u32 = 24;

/// A face is ruled out if this many of those points have no ink. Lowered to one, a gap in a stroke
/// rules out a true face.
const FEWEST_BARE_SAMPLES: usize = 2;

/// The faces on a way out from a point: it is in material when an odd number of them are chosen.
pub type Material = Vec<FaceId>;

/// The material at the cut under `at`. `None` where the view is not cut.
pub fn material(complex: &Complex, view: &View, at: V2) -> Option<Material> {
    material_at(complex, view.cut_at(at)?)
}

/// The material at `point`. `None` if every ray that is tried meets an edge.
pub fn material_at(complex: &Complex, point: V3) -> Option<Material> {
    ODD_RAYS
        .into_iter()
        .find_map(|ray| way_out(complex, point, ray.normalize()))
}

fn way_out(complex: &Complex, point: V3, direction: V3) -> Option<Material> {
    // Candidates often pass exactly through the point, so the ray starts a little way from it.
    let start = point + direction * complex.tolerance.sidestep();
    let mut ahead = complex.passages(start, direction);
    ahead.retain(|passage| passage.depth > 0.0);

    if ahead.iter().any(|passage| passage.place != Place::Inside) {
        return None;
    }
    Some(ahead.iter().map(|passage| passage.face).collect())
}

/// A point of a cutting plane. It is material exactly if it is hatched.
pub struct HatchingProbe {
    pub way_out: Material,
    pub is_hatched: bool,
}

pub fn hatching(complex: &Complex, view: &View) -> impl Iterator<Item = HatchingProbe> {
    let samples = view.section.iter().flat_map(|section| &section.samples);
    samples.filter_map(|&(at, is_hatched)| {
        let way_out = material(complex, view, at)?;
        Some(HatchingProbe {
            way_out,
            is_hatched,
        })
    })
}

/// For each area that may be a rib, the material in it, paired with that in front of it and with
/// that behind it.
pub fn ribs(complex: &Complex, view: &View) -> Vec<[Material; 2]> {
    let mut pairs = Vec::new();
    for rib in view.section.iter().flat_map(|section| &section.ribs) {
        let Some(point) = view.cut_at(rib.inner) else {
            continue;
        };
        let Some(at_plane) = material_at(complex, point) else {
            continue;
        };

        for offset in [rib.clear, -rib.clear] {
            if let Some(clear_of_it) = material_at(complex, point + view.frame.eye() * offset) {
                pairs.push([at_plane.clone(), clear_of_it]);
            }
        }
    }
    pairs
}

/// The faces that pass through a cutting plane where nothing is drawn.
pub fn undrawn(
    complex: &Complex,
    view: &View,
    deadline: &Deadline,
) -> Result<Vec<FaceId>, TimedOut> {
    let Some(section) = &view.section else {
        return Ok(Vec::new());
    };
    let eye = view.frame.eye();

    let mut undrawn = Vec::new();
    for (index, cut) in section.cuts.iter().enumerate() {
        let plane = CuttingPlane {
            complex,
            view,
            section,
            index,
            surface: Surface::plane(view.frame.origin + eye * cut.depth, eye),
        };
        for (id, face) in complex.living() {
            if !plane.passes_through_box_of(&face.region) {
                continue;
            }
            deadline.check()?;
            if plane.bare_samples(&face.region) >= FEWEST_BARE_SAMPLES {
                undrawn.push(id);
            }
        }
    }
    Ok(undrawn)
}

struct CuttingPlane<'a> {
    complex: &'a Complex,
    view: &'a View,
    section: &'a Section,
    /// Its place among the section's cuts.
    index: usize,
    surface: Surface,
}

impl CuttingPlane<'_> {
    /// A box that only touches the plane does not count.
    fn passes_through_box_of(&self, region: &Region) -> bool {
        let offset = self.surface.distance(region.bounds.centre()).abs();
        let thickness = region.bounds.size().dot(&self.view.frame.eye().abs());
        offset * 2.0 < thickness - self.complex.tolerance.merge
    }

    /// How many samples of the plane's intersection with `region` lack the ink that they call for.
    fn bare_samples(&self, region: &Region) -> usize {
        let tolerance = self.complex.tolerance;
        let extent = region.bounds.grown(tolerance.on_line());
        let candidate = |surface| Candidate { surface, extent };
        let curves = shared_curves(
            &candidate(self.surface.clone()),
            &candidate(region.chart.surface.clone()),
            tolerance,
        );

        let points = curves.iter().flat_map(samples_along);
        points.filter(|&point| self.is_bare(region, point)).count()
    }

    fn is_bare(&self, region: &Region, point: V3) -> bool {
        let speck = self.complex.tolerance.speck();
        let at = self.view.frame.project(point);

        self.section.cut_over(at) == Some(self.index)
            && !self.section.is_at_step(at, speck)
            && region.place(point) != Place::Outside
            && self.is_crossed_by(&region.chart.surface, point)
            && !self.view.picture.ink.is_inked(at, speck)
    }

    /// A surface that only touches the plane leaves no line in the section.
    fn is_crossed_by(&self, surface: &Surface, point: V3) -> bool {
        surface.normal(point).cross(&self.view.frame.eye()).norm() > BLUNT
    }
}

fn samples_along(trimmed: &TrimmedCurve) -> impl Iterator<Item = V3> {
    (0..SAMPLES_PER_CURVE)
        .map(|i| trimmed.along((f64::from(i) + OFF_MIDDLE) / f64::from(SAMPLES_PER_CURVE)))
}
