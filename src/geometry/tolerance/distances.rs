//! The main distances of one drawing, from the finest to the coarsest.

/// The least merge distance, as a share of the part's size. Below it, curves that touch are no
/// longer found to.
pub const FINEST: f64 = 1e-6;

/// Noise up to this share of the part's size comes from writing too few decimals.
const ROUNDED: f64 = 2e-5;

/// CAD programs draw one line for edges up to this share of the part's size apart.
const LINE_ERROR: f64 = 3e-5;

/// How far CAD programs let a spline stray from the edge it stands for, as a share of the size.
/// Raised, a wrong surface can explain a spline; lowered, true edges lose their strokes.
const SPLINE_ERROR: f64 = 3e-4;

/// The same for an arc that they draw in place of another curve.
const STAND_IN_ERROR: f64 = 1e-3;

/// How far a plot's lines may miss each other, in steps of its grid. Lowered, splines lose their
/// edges; raised, the two lines of a small chamfer become one.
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
        let rounding = if noise < ROUNDED * size { noise } else { 0.0 };
        Self {
            size,
            merge: rounding.max(FINEST * size),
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

    /// How far the spline of a marched intersection may lie from its surfaces.
    pub fn march_error(&self) -> f64 {
        FINEST * self.size / 20.0
    }

    /// How far a vertex may be from a curve that it is on, and a curve from its surface. Each of
    /// the two may be off by the merge distance.
    pub fn weld(&self) -> f64 {
        self.merge * 2.0
    }

    /// Vertices closer than this are one, and a curve that passes this close to one goes through
    /// it. Lowered, curves that meet at a shallow angle leave stubs of edges between their ends.
    pub fn same_vertex(&self) -> f64 {
        (self.weld() * 8.0)
            .min(LINE_ERROR * self.size * 2.0)
            .max(self.weld())
    }

    /// How far the picture of a straight or round edge may lie from its line or arc.
    pub fn on_line(&self) -> f64 {
        (LINE_ERROR * self.size)
            .max(self.weld())
            .max(self.noise / 2.0)
    }

    /// How far the chords that stand in for a curve may sag.
    pub fn sag(&self) -> f64 {
        SPLINE_ERROR * self.size / 6.0
    }

    /// No drawing can vouch for a curved face narrower than this.
    pub fn thinnest_face(&self) -> f64 {
        SPLINE_ERROR * self.size * 0.4
    }

    /// How far any other edge may lie from its stroke, and any edge from a spline.
    pub fn on_spline(&self) -> f64 {
        (SPLINE_ERROR * self.size).max(self.on_line() * 2.0)
    }

    /// How far a curved edge may lie from an arc that only stands in for its picture.
    pub fn on_stand_in(&self) -> f64 {
        STAND_IN_ERROR * self.size
    }

    /// Stretches shorter than this testify to nothing: hidden line removal drops and mistypes them.
    pub fn speck(&self) -> f64 {
        self.on_spline() * 2.0
    }

    /// How far two curves that touch stay within the merge distance of each other.
    pub fn contact(&self) -> f64 {
        (8.0 * self.merge * self.size).sqrt()
    }
}
