//! What a solid costs. The lower, the likelier it is the part that was meant. The unit is one face.

use super::traits::{Traits, mirrored_faces};
use super::{grids, patterns, regular, shafts};
use crate::geometry::{Form, V3};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::complex::ids::FaceId;
use crate::reconstruct::brep::constraints::cut::{Material, material_at};
use index_vec::IndexVec;
use std::collections::HashSet;
use std::mem::{Discriminant, discriminant};

/// What a shell beyond the first costs: few parts have a closed cavity.
const EXTRA_SHELL: f64 = 1e6;

/// What each centre line gains, for having a round face about it.
const CENTRED: f64 = -1e3;

/// What it is worth to fill the part's box, where no hidden lines say that it is hollow.
const FILLED: f64 = 8.0;

/// What it costs bent sheet to be twice as thick as its bends, on the whole. It outweighs the faces
/// that a hollow has more than a plain side, and what it gains by filling the box.
const TOO_THICK: f64 = 100.0;

/// What it costs to carry a bend on round. That saves a hidden flange two of its faces.
const OVERBENT: f64 = 3.0;

/// What it costs, with no hidden lines, to be lopsided although the views are not.
const LOPSIDED: f64 = 6.0;

/// The same in two views that have them. It outweighs the faces that are saved by keeping only two
/// of four pockets, on a diagonal.
const UNPAIRED: f64 = 50.0;

/// What a chamfer costs for stopping, or a boss for having a corner, where no view would show it.
const UNUSUAL: f64 = 1.0;

/// What symmetry and material are worth otherwise. They only decide between equal counts of faces.
const TIE_BREAK: f64 = 0.25;

/// What a face costs for being unlike all that the drawing settles. A counterbore whose depth is
/// not shown is thus taken to be as deep as one whose depth is.
const UNLIKE: f64 = 0.05;

/// Areas are alike if they agree to one part in this many.
const AREA_CLASSES: f64 = 300.0;

/// A face's kind of surface and its rough area.
#[derive(PartialEq, Eq, Hash)]
pub struct Likeness {
    form: Discriminant<Form>,
    area_class: i64,
}

pub struct Ranking {
    pub(super) traits: IndexVec<FaceId, Traits>,
    /// The volume of the part's box, if a view leaves its hidden lines out.
    pub(super) unseen_within: Option<f64>,
    /// The thickness of the sheet that the part is bent from, if its inside is unseen.
    pub(super) sheet: Option<f64>,
    pub(super) likely_air: Vec<Material>,
    /// Faces that are each other's mirror images, where the views are their own.
    pub(super) mirrored: Vec<[FaceId; 2]>,
    /// For each axis, what it costs to be lopsided along it.
    lopsided: V3,
    pub(super) unseen_axis: Option<V3>,
}

impl Ranking {
    pub fn new(complex: &Complex, pool: &Pool) -> Self {
        let views = pool.views;
        let mut traits = IndexVec::from_vec(vec![Traits::default(); complex.faces.len()]);
        let shafts = shafts::surfaces(complex, views);
        for (id, face) in complex.living() {
            traits[id] = Traits::of(face, &shafts, complex, pool);
        }

        let is_bare = !views.bare_by_choice().is_empty();
        let leaves_sides_unseen = is_bare || views.unseen_axis().is_some();
        let mut mirrored = Vec::new();
        let mut lopsided = V3::repeat(TIE_BREAK);
        for axis in 0..3 {
            if leaves_sides_unseen && views.are_mirrored(axis) {
                mirrored.extend(mirrored_faces(complex, axis));
                if is_bare {
                    lopsided[axis] = LOPSIDED;
                }
            }
        }

        let likely_air = pool.likely_air.iter();
        Self {
            traits,
            unseen_within: is_bare.then(|| views.bounds.size().product()),
            sheet: views.bent.as_ref().and_then(|sheet| sheet.thickness),
            likely_air: likely_air
                .filter_map(|&point| material_at(complex, point))
                .collect(),
            mirrored,
            lopsided,
            unseen_axis: views.unseen_axis(),
        }
    }

    /// `settled` is what the faces that every solution has are like.
    pub fn cost(&self, boundary: &Boundary, settled: &HashSet<Likeness>, complex: &Complex) -> f64 {
        let volume = boundary.volume(|face| self.traits[face].volume);
        let tie_break = self.cost_of_lopsidedness(boundary, complex)
            - TIE_BREAK * volume / complex.tolerance.size.powi(3);
        let filled = self
            .unseen_within
            .map_or(0.0, |whole| FILLED * volume / whole);

        let unlike = boundary
            .merged
            .iter()
            .filter(|patches| !settled.contains(&self.likeness(patches, complex)));
        let faces = boundary.shells.iter().flatten();
        let overbent = faces.filter(|&&face| self.traits[face].is_overbent);
        let unusual = self
            .likely_air
            .iter()
            .filter(|way_out| boundary.encloses(way_out));

        self.cost_of_faces(boundary, complex) + tie_break + UNLIKE * unlike.count() as f64 - filled
            + OVERBENT * overbent.count() as f64
            + TOO_THICK * self.excess_thickness(boundary, volume)
            + UNUSUAL * unusual.count() as f64
            + CENTRED * self.centre_lines_met(boundary) as f64
            + EXTRA_SHELL * (boundary.shells.len() as f64 - 1.0)
    }

    /// What is saved by grids of equal faces. Those that `is_foreign` picks out belong to choices
    /// that are made elsewhere, and count for nothing.
    pub fn saving_by_grids(
        &self,
        boundary: &Boundary,
        is_foreign: impl Fn(FaceId) -> bool,
        complex: &Complex,
    ) -> f64 {
        // Views that leave more unsaid allow grids that nothing suggests.
        if self.unseen_axis.is_some() || self.unseen_within.is_some() {
            return 0.0;
        }
        let own = boundary
            .merged
            .iter()
            .filter(|patches| !patches.iter().copied().any(&is_foreign));
        grids::saving(own, &self.traits, complex)
    }

    /// What it costs, in two views with hidden lines, to have a face and lack its mirror image. The
    /// choices that `is_foreign` picks out are arbitrary so far, and nothing is to be like them.
    pub fn cost_of_unpaired_faces(
        &self,
        boundary: &Boundary,
        is_foreign: impl Fn(FaceId) -> bool,
    ) -> f64 {
        let is_unpaired = |&[face, image]: &[FaceId; 2]| {
            boundary.has(face) != boundary.has(image) && !is_foreign(face) && !is_foreign(image)
        };
        if self.unseen_within.is_none() && self.mirrored.iter().any(is_unpaired) {
            UNPAIRED
        } else {
            0.0
        }
    }

    /// The faces that the drawing settles, which those that it leaves open should resemble.
    pub fn likenesses(&self, settled: &Boundary, complex: &Complex) -> HashSet<Likeness> {
        let faces = settled.merged.iter();
        faces
            .map(|patches| self.likeness(patches, complex))
            .collect()
    }

    pub fn area(&self, patches: &[FaceId]) -> f64 {
        patches.iter().map(|&patch| self.traits[patch].area).sum()
    }

    fn likeness(&self, patches: &[FaceId], complex: &Complex) -> Likeness {
        Likeness {
            form: discriminant(&complex.faces[patches[0]].region.chart.surface.form),
            area_class: (self.area(patches).ln() * AREA_CLASSES) as i64,
        }
    }

    fn cost_of_faces(&self, boundary: &Boundary, complex: &Complex) -> f64 {
        let faces = boundary.merged.iter();
        let cost: f64 = faces.map(|patches| self.traits[patches[0]].cost).sum();
        let Some(axis) = self.unseen_axis else {
            return cost;
        };
        let axes = [V3::x(), V3::y(), V3::z()];
        let by_patterns =
            axes.map(|along| patterns::saving(boundary, along, &self.traits, complex));
        cost - by_patterns.iter().sum::<f64>()
            - regular::saving(boundary, axis, &self.traits, complex)
    }

    /// By what share a solid is thicker than its sheet. Sheet has two faces, so its volume is at
    /// most half its area times its thickness.
    fn excess_thickness(&self, boundary: &Boundary, volume: f64) -> f64 {
        let Some(thickness) = self.sheet else {
            return 0.0;
        };
        let faces = boundary.shells.iter().flatten();
        let area: f64 = faces.map(|&face| self.traits[face].area).sum();
        (2.0 * volume / (area * thickness) - 1.0).max(0.0)
    }

    /// The part's box is centred on the origin, so a symmetrical solid has its centroid there.
    fn cost_of_lopsidedness(&self, boundary: &Boundary, complex: &Complex) -> f64 {
        let mut area = 0.0;
        let mut moment = V3::zeros();
        for &face in &boundary.shells[0] {
            area += self.traits[face].area;
            moment += complex.faces[face].region.bounds.centre() * self.traits[face].area;
        }

        let centroid = moment / area;
        (0..3)
            .filter(|&axis| centroid[axis].abs() > complex.tolerance.on_line())
            .map(|axis| self.lopsided[axis])
            .sum()
    }

    /// How many centre lines have a round face about them.
    fn centre_lines_met(&self, boundary: &Boundary) -> usize {
        let faces = boundary.shells.iter().flatten();
        let lines: HashSet<_> = faces
            .flat_map(|&face| &self.traits[face].centre_lines)
            .collect();
        lines.len()
    }
}
