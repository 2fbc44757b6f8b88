//! Orders solutions as a machinist reads a drawing.

use crate::evidence::Views;
use crate::geometry::{Box3, Form, Surface, V3, across, parallel, tolerance};
use crate::reconstruct::brep::candidates::Pool;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::flaws::Boundary;
use crate::reconstruct::brep::complex::ids::{FaceId, SurfaceId};
use crate::reconstruct::brep::constraints::cut::{Material, material_at};
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::reconstruct::brep::constraints::rules::Rules;
use index_vec::IndexVec;
use std::collections::HashSet;
use std::mem::{Discriminant, discriminant};

/// What a shell beyond the first costs: few parts have a closed cavity.
const EXTRA_SHELL: f64 = 1e6;
/// What each axis on a centre line gains, for having a round face about it.
const CENTRED: f64 = -1e3;
/// What a face costs that no view shows edge-on or round, beyond being a face.
const GUESSED: f64 = 30.0;

/// What a face costs for being unlike all that the drawing settles: a counterbore whose depth is not
/// shown is taken to be as deep as one whose depth is.
const UNLIKE: f64 = 0.05;

/// What it is worth, in faces, to fill the part's box where no hidden lines say that it is hollow.
const FILLED: f64 = 8.0;

/// What a chamfer costs for stopping, or a boss for having a corner, where no view would show it.
const UNUSUAL: f64 = 1.0;

/// What it costs, where hidden lines are left out, to be lopsided although the views are not.
const LOPSIDED: f64 = 6.0;

/// A face's kind of surface and its area, to a third of a per cent.
pub type Likeness = (Discriminant<Form>, i64);

pub struct Ranking {
    traits: IndexVec<FaceId, Traits>,
    /// The volume of the part's box, if a view leaves its hidden lines out.
    unseen_within: Option<f64>,
    likely_air: Vec<Material>,
    /// For each axis, what it costs to be lopsided along it.
    lopsided: V3,
    /// Faces that are each other's mirror images, where the views are their own.
    mirrored: Vec<[FaceId; 2]>,
}

#[derive(Clone, Copy, Default)]
struct Traits {
    centred: bool,
    guessed: bool,
    /// It is one of the many faces of a chamfer, which is one feature however it is cut up.
    usual: bool,
    area: f64,
    /// Roughly, that of the cone from the part's middle to the face.
    volume: f64,
}

impl Ranking {
    pub fn new(complex: &Complex, pool: &Pool) -> Self {
        let views = pool.views;
        let mut traits: IndexVec<FaceId, Traits> =
            complex.faces.iter().map(|_| Traits::default()).collect();
        for (id, face) in complex.living() {
            let surface = &face.region.chart.surface;
            let centred = is_centred(surface, face.region.bounds.centre(), views);
            let shown = views.views.iter().any(|view| {
                surface.is_edge_on(view.frame.eye())
                    || (!surface.is_plane() && parallel(surface.frame.z, view.frame.eye()))
            });
            // A plane oblique to all three axes is not made up either: it rests on slanted lines in two views.
            let shown =
                shown || (surface.is_plane() && surface.frame.z.abs().min() > tolerance::SMOOTH);
            let regular = complex
                .figures
                .sides
                .iter()
                .any(|sides| sides.contains(&face.surface));
            let usual = pool.usual.contains(&face.surface);
            let (area, point) = (face.region.rough_area(), face.region.inner_point());
            traits[id] = Traits {
                centred,
                guessed: !shown && !centred && !regular && !usual,
                usual,
                area,
                volume: area * point.dot(&surface.normal(point)) / 3.0,
            };
        }
        let is_bare = !views.bare_by_choice().is_empty();
        let mirror_axes: Vec<usize> = (0..3)
            .filter(|&axis| is_bare && views.are_mirrored(axis))
            .collect();
        Self {
            traits,
            likely_air: pool
                .likely_air
                .iter()
                .filter_map(|&point| material_at(complex, point))
                .collect(),
            mirrored: mirror_axes
                .iter()
                .flat_map(|&axis| mirrored_faces(complex, axis))
                .collect(),
            lopsided: V3::from_fn(|axis, _| {
                if mirror_axes.contains(&axis) {
                    LOPSIDED
                } else {
                    0.25
                }
            }),
            unseen_within: is_bare.then(|| views.bounds.size().product()),
        }
    }

    /// What to decide first, and which way, so that likely solutions are found first: no edge that a view
    /// lacks, round faces on centre lines, regular figures, no guessed faces, and then no edge that can be done without.
    pub fn wishes(&self, rules: &mut Rules, complex: &Complex) -> Vec<Lit> {
        let mut wishes: Vec<(u8, f64, Lit)> = one_figure_a_place(rules, complex)
            .into_iter()
            .map(|wish| (1, 0.0, wish))
            .collect();
        let own_sides = complex
            .living()
            .filter(|(_, face)| complex.figures.own.contains(&face.surface));
        wishes.extend(own_sides.map(|(id, _)| (1, -1.0, rules.faces[id])));
        for (&lit, traits) in rules
            .faces
            .iter()
            .zip(&self.traits)
            .filter(|(_, traits)| traits.centred || traits.guessed)
        {
            wishes.push((
                1 + u8::from(traits.guessed),
                traits.area,
                lit.being(traits.centred),
            ));
        }
        for (edge, fan) in complex.fans.iter_enumerated() {
            if fan
                .wings
                .iter()
                .any(|wing| rules.circuit.solver.is_open(rules.faces[wing.face]))
            {
                let length = complex.wireframe.edges[edge].trimmed.length();
                wishes.push(if fan.is_drawn_everywhere() {
                    (3, -length, !rules.is_real(edge))
                } else {
                    (0, length, !rules.is_sharp(edge))
                });
            }
        }
        wishes.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        let others = wishes.into_iter().map(|(.., lit)| lit);
        let air: Vec<Lit> = self
            .likely_air
            .iter()
            .map(|way_out| !rules.material(way_out))
            .collect();
        let alike: Vec<Lit> = self
            .mirrored
            .iter()
            .map(|&[face, image]| !rules.circuit.differ(rules.faces[face], rules.faces[image]))
            .collect();
        air.into_iter()
            .chain(alike)
            .chain(self.filled_blocks(rules, complex))
            .chain(others)
            .collect()
    }

    /// Without hidden lines the unseen side is plain: each block is material if it can be, the largest first.
    fn filled_blocks(&self, rules: &Rules, complex: &Complex) -> Vec<Lit> {
        if self.unseen_within.is_none() {
            return Vec::new();
        }
        let mut blocks: Vec<(f64, Lit)> = rules.blocks.iter().map(|&block| (0.0, block)).collect();
        for (face, _) in complex.living() {
            for block in complex.between[face].iter().flatten() {
                blocks[block.index()].0 += self.traits[face].area;
            }
        }
        blocks.sort_by(|a, b| b.0.total_cmp(&a.0));
        blocks.into_iter().map(|(_, block)| block).collect()
    }

    /// For each way in which the solid is lopsided, and then for the material that it lacks.
    fn tie_break(&self, boundary: &Boundary, complex: &Complex) -> f64 {
        let faces = &boundary.shells[0];
        let area: f64 = faces.iter().map(|&face| self.traits[face].area).sum();
        let centroid = faces
            .iter()
            .map(|&face| complex.faces[face].region.bounds.centre() * self.traits[face].area)
            .sum::<V3>()
            / area;
        let lopsided = (0..3).filter(|&axis| centroid[axis].abs() > complex.tolerance.on_line());
        lopsided.map(|axis| self.lopsided[axis]).sum::<f64>()
            - 0.25 * boundary.volume(|face| self.traits[face].volume)
                / complex.tolerance.size.powi(3)
    }

    /// The faces that the drawing settles, which those that it leaves open should resemble.
    pub fn likenesses(&self, settled: &Boundary, complex: &Complex) -> HashSet<Likeness> {
        settled
            .merged
            .iter()
            .map(|patches| self.likeness(patches, complex))
            .collect()
    }

    fn likeness(&self, patches: &[FaceId], complex: &Complex) -> Likeness {
        let area: f64 = patches.iter().map(|&patch| self.traits[patch].area).sum();
        (
            discriminant(&complex.faces[patches[0]].region.chart.surface.form),
            (area.ln() * 300.0) as i64,
        )
    }

    /// The lower, the likelier it is the part that was meant.
    pub fn cost(&self, boundary: &Boundary, known: &HashSet<Likeness>, complex: &Complex) -> f64 {
        let faces = boundary.shells.concat();
        let axis = |face: &FaceId| {
            let frame = &complex.faces[*face].region.chart.surface.frame;
            (
                frame.z.iamax(),
                across(frame.origin, frame.z)
                    .map(|along| (along / complex.tolerance.speck()).round() as i64),
            )
        };
        let centred: HashSet<_> = faces
            .iter()
            .filter(|&&face| self.traits[face].centred)
            .map(axis)
            .collect();
        boundary
            .merged
            .iter()
            .filter(|patches| !self.traits[patches[0]].usual)
            .map(|patches| {
                if self.traits[patches[0]].guessed {
                    1.0 + GUESSED
                } else {
                    1.0
                }
            })
            .sum::<f64>()
            + self.tie_break(boundary, complex)
            + UNLIKE
                * boundary
                    .merged
                    .iter()
                    .filter(|patches| !known.contains(&self.likeness(patches, complex)))
                    .count() as f64
            - self.unseen_within.map_or(0.0, |whole| {
                FILLED * boundary.volume(|face| self.traits[face].volume) / whole
            })
            + UNUSUAL
                * self
                    .likely_air
                    .iter()
                    .filter(|way_out| boundary.encloses(way_out))
                    .count() as f64
            + CENTRED * centred.len() as f64
            + EXTRA_SHELL * (boundary.shells.len() as f64 - 1.0)
    }
}

fn mirrored_faces(complex: &Complex, axis: usize) -> Vec<[FaceId; 2]> {
    let mut pairs = Vec::new();
    for (id, face) in complex
        .living()
        .filter(|(_, face)| !face.region.is_sliver())
    {
        let mut image = face.region.inner_point();
        image[axis] = -image[axis];
        let is_as_large = |other: &FaceId| {
            (complex.faces[*other].region.bounds.size() - face.region.bounds.size()).amax()
                < complex.tolerance.on_spline()
        };
        let other = complex.faces_at(image).into_iter().find(is_as_large);
        pairs.extend(other.filter(|&other| id < other).map(|other| [id, other]));
    }
    pairs
}

/// For each figure, that it is whole unless an earlier one in its place is. A figure and its mirror image
/// have the same lines, and a wish for both would be granted with scraps of each.
fn one_figure_a_place(rules: &mut Rules, complex: &Complex) -> Vec<Lit> {
    let place = |sides: &Vec<SurfaceId>| {
        let faces = complex
            .living()
            .filter(|(_, face)| sides.contains(&face.surface));
        Box3::around(faces.map(|(_, face)| face.region.bounds))
    };
    let figures: Vec<_> = complex
        .figures
        .sides
        .iter()
        .map(|sides| (sides, place(sides)))
        .zip(&rules.figures)
        .collect();
    let covers = |a: &Box3, b: &Box3| a.grown(complex.tolerance.speck()).encloses(b);
    let wish = |(i, &((sides, place), &whole)): (usize, &((&Vec<SurfaceId>, Box3), &Lit))| {
        let rivals = figures[..i].iter().filter(|((others, there), _)| {
            covers(&place, there)
                && covers(there, &place)
                && others.iter().all(|other| !sides.contains(other))
        });
        let taken = rules.circuit.any(rivals.map(|(_, whole)| **whole));
        rules.circuit.differ(whole, taken)
    };
    figures.iter().enumerate().map(wish).collect()
}

/// Whether a centre line runs along the surface's axis, level with `near`, in every view from the side.
fn is_centred(surface: &Surface, near: V3, views: &Views) -> bool {
    let frame = &surface.frame;
    let on_axis = frame.origin + frame.z * frame.meridian(near).y;
    let from_the_side = views
        .views
        .iter()
        .filter(|view| !parallel(view.frame.eye(), frame.z));
    !surface.is_plane()
        && from_the_side
            .into_iter()
            .all(|view| view.has_centre_line(on_axis, frame.z))
}
