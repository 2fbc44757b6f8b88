//! Equal faces at the corners of a rectangle, which are one feature.
//!
//! Even three views draw four equal holes as they draw two opposite ones, with something simpler at
//! the other two corners. Counted face by face, the simpler would win.

use super::traits::Traits;
use crate::geometry::{Box3, Form, PointSet, V2};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::FaceId;
use index_vec::IndexVec;
use std::collections::{BTreeSet, HashMap};
use std::mem::{Discriminant, discriminant};

/// What each further face of a grid gains, so that the grid is complete. It outweighs the ties that
/// material breaks. Raised, a face that has no like is split up to make more of them.
const REPEATED: f64 = 0.06;

/// Along each axis, the number of the level that the middle of a face is at.
type Place = [usize; 3];

/// Faces of one form and size.
struct Kind {
    cost: f64,
    places: BTreeSet<Place>,
}

/// What the grids save: all but one face of each kind, and a little more. Each of the `faces` is
/// given as its patches.
pub fn saving<'a>(
    faces: impl Iterator<Item = &'a Vec<FaceId>>,
    traits: &IndexVec<FaceId, Traits>,
    complex: &Complex,
) -> f64 {
    let mut saved = 0.0;
    for Kind { cost, places } in kinds(faces, traits, complex) {
        let corners = places.iter().filter(|&&at| is_corner(at, &places));
        saved += corners.count().saturating_sub(1) as f64 * (cost + REPEATED);
    }
    saved
}

fn kinds<'a>(
    faces: impl Iterator<Item = &'a Vec<FaceId>>,
    traits: &IndexVec<FaceId, Traits>,
    complex: &Complex,
) -> Vec<Kind> {
    let speck = complex.tolerance.speck();
    let mut sizes = PointSet::new(speck);
    let mut levels = [(); 3].map(|()| PointSet::new(speck));
    let mut numbers: HashMap<(Discriminant<Form>, usize), usize> = HashMap::new();

    let mut kinds: Vec<Kind> = Vec::new();
    for patches in faces {
        let region = |patch: FaceId| &complex.faces[patch].region;
        let bounds = Box3::around(patches.iter().map(|&patch| region(patch).bounds));
        let form = discriminant(&region(patches[0]).chart.surface.form);

        let key = (form, sizes.insert(bounds.size()));
        let number = *numbers.entry(key).or_insert(kinds.len());
        if number == kinds.len() {
            kinds.push(Kind {
                cost: traits[patches[0]].cost,
                places: BTreeSet::new(),
            });
        }

        let place = [0, 1, 2].map(|axis| levels[axis].insert(V2::new(bounds.centre()[axis], 0.0)));
        kinds[number].places.insert(place);
    }
    kinds
}

/// Whether three of the `places` make a rectangle with `own`, along two of the axes.
fn is_corner(own: Place, places: &BTreeSet<Place>) -> bool {
    places.iter().any(|&opposite| {
        let is_diagonal = (0..3).filter(|&axis| own[axis] != opposite[axis]).count() == 2;
        let has_corner_along = |axis: usize| {
            let mut corner = own;
            corner[axis] = opposite[axis];
            places.contains(&corner)
        };
        is_diagonal && (0..3).all(has_corner_along)
    })
}
