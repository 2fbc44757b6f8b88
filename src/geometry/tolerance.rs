//! Every distance and angle below which two things count as the same.

/// Directions closer than this (radians) are parallel. Raised, a shallow draft becomes a square wall;
/// lowered, directions worked out from short lines no longer agree.
pub const ANGLE: f64 = 2e-5;

/// Faces that meet at less than this (radians) are tangent.
pub const SMOOTH: f64 = 2e-3;

/// Some CAD programs draw an edge that is blunter than this (one degree), and some leave it out.
pub const BLUNT: f64 = 0.0175;

/// Relative error of a well-conditioned calculation in `f64`.
pub const ROUNDING: f64 = 1e-12;

/// The least merge distance, as a share of the part's size. Below it, curves that touch are no
/// longer found to.
pub const FINEST: f64 = 1e-6;

/// Noise up to this share of the part's size comes from writing too few decimals.
const ROUNDED: f64 = 2e-5;

/// CAD programs draw one line for edges up to this share of the part's size apart.
const INK: f64 = 3e-5;

/// How far CAD programs let a spline stray from the edge it stands for, as a share of the size.
/// Raised, a wrong surface can explain a spline; lowered, true edges lose their strokes.
const LOOSE: f64 = 3e-4;

/// How far a plot's lines may miss each other, in steps of its grid. Lowered, splines lose their edges;
/// raised, the two lines of a small chamfer become one.
const PLOT_NOISE: f64 = 1.5;

/// The distances of one drawing, in millimetres of the part.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    /// The diagonal of the part's bounding box.
    pub size: f64,
    /// Points closer than this are one point, and surfaces one surface.
    pub merge: f64,
    /// How far the drawing's lines and arcs miss each other.
    pub noise: f64,
}

impl Tolerance {
    /// Noise beyond rounding is tidied out of the views, so the merge distance need not follow it.
    pub fn new(size: f64, noise: f64) -> Self {
        Self {
            size,
            merge: if noise < ROUNDED * size {
                noise.max(FINEST * size)
            } else {
                FINEST * size
            },
            noise,
        }
    }

    /// For views whose coordinates were rounded to `grain`. Their splines stay as inexact as that.
    pub fn of_plot(size: f64, grain: f64) -> Self {
        Self {
            noise: grain * PLOT_NOISE,
            ..Self::new(size, 0.0)
        }
    }

    /// Whether the drawing is too inexact to be taken as it is.
    pub fn is_rough(&self) -> bool {
        self.noise > self.merge
    }

    /// How far a vertex may be from a curve that it is on, and a curve from its surface.
    pub fn weld(&self) -> f64 {
        self.merge * 2.0
    }

    /// Vertices closer than this are one, and a curve that passes this close to one goes through it.
    pub fn stub(&self) -> f64 {
        (self.weld() * 8.0)
            .min(INK * self.size * 2.0)
            .max(self.weld())
    }

    /// How far the picture of a straight or round edge may lie from its line or arc.
    pub fn ink(&self) -> f64 {
        (INK * self.size).max(self.weld()).max(self.noise / 2.0)
    }

    /// How far any other edge may lie from its stroke, and any edge from a spline.
    pub fn loose(&self) -> f64 {
        (LOOSE * self.size).max(self.ink() * 2.0)
    }

    /// Stretches shorter than this testify to nothing: hidden line removal drops and mistypes them.
    pub fn speck(&self) -> f64 {
        self.loose() * 2.0
    }

    /// No drawing can vouch for a curved face narrower than this.
    pub fn thin(&self) -> f64 {
        LOOSE * self.size * 0.4
    }

    /// How far the chords that stand in for a curve may sag.
    pub fn sag(&self) -> f64 {
        LOOSE * self.size / 6.0
    }

    /// How far a traced intersection may lie from its surfaces.
    pub fn traced(&self) -> f64 {
        FINEST * self.size / 20.0
    }

    /// How far two curves that touch stay within the merge distance of each other.
    pub fn contact(&self) -> f64 {
        (8.0 * self.merge * self.size).sqrt()
    }
}
