//! Triangles that are watertight, and within a given distance of a solid.
//!
//! Each edge is cut into chords once (`chords`), and both its faces are filled up to those chords
//! (`fill`). That is repeated with finer chords until the faces close up (`watertight`). No mesh
//! is returned that `check` has not passed.

mod border;
mod check;
mod chords;
mod corner;
mod fill;
mod gauge;
mod patch;
mod poles;
mod triangles;
mod watertight;

pub use triangles::Mesh;

use crate::geometry::V3;
use crate::geometry::tolerance::FINEST;
use crate::kernel::solid::Solid;
use chords::Chords;
use patch::Patch;
use watertight::watertight;

/// The tolerance where none is given, as a share of the part's size.
const USUAL_TOLERANCE: f64 = 1e-4;

/// More triangles than this take over a gigabyte to check and write.
const MOST_TRIANGLES: usize = 5_000_000;

/// By Euler's formula, a closed mesh has about twice as many triangles as vertices.
const TRIANGLES_PER_VERTEX: f64 = 2.0;

/// Why a solid has no mesh.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    /// The tolerance is below this many millimetres, a millionth of the part's size.
    #[error(
        "the mesh tolerance is finer than the solid is exact: the least for this part is {0:.1e} mm"
    )]
    TooFine(f64),
    /// The tolerance would take more than five million triangles.
    #[error("the mesh would have more than {MOST_TRIANGLES} triangles")]
    TooLarge,
    /// The mesh failed its checks near this point.
    #[error(
        "no watertight mesh within the tolerance was found near ({:.3}, {:.3}, {:.3})",
        .0[0], .0[1], .0[2]
    )]
    Unsound([f64; 3]),
}

impl Solid {
    /// A watertight mesh that is within `tolerance` millimetres of the solid.
    pub fn mesh(&self, tolerance: Option<f64>) -> Result<Mesh, MeshError> {
        let size = self.bounds.diagonal();
        let tolerance = tolerance.unwrap_or(USUAL_TOLERANCE * size);
        if tolerance.is_nan() || tolerance < FINEST * size {
            return Err(MeshError::TooFine(FINEST * size));
        }

        let chords = Chords::of(self, tolerance);
        let patches: Vec<Patch> = self
            .faces()
            .map(|face| Patch::of(face, &chords, tolerance))
            .collect();
        if expected_triangles(&patches, &chords) > MOST_TRIANGLES as f64 {
            return Err(MeshError::TooLarge);
        }

        let mesh = watertight(&patches, chords).map_err(unsound_near)?;
        if let Some(place) = check::stray(&mesh, self, tolerance) {
            return Err(unsound_near(place));
        }
        Ok(mesh)
    }
}

fn expected_triangles(patches: &[Patch], chords: &Chords) -> f64 {
    let inner_vertices: f64 = patches.iter().map(|patch| patch.gauge.cells()).sum();
    TRIANGLES_PER_VERTEX * (inner_vertices + chords.count() as f64)
}

fn unsound_near(place: V3) -> MeshError {
    MeshError::Unsound(place.into())
}
