//! The multiples of the main distances that single steps need, from the finest to the coarsest.

use super::angles::ROUNDING;
use super::distances::Tolerance;

impl Tolerance {
    /// Newton's method has found its point when it is this close to both surfaces.
    pub fn converged(&self) -> f64 {
        10.0 * ROUNDING * self.size
    }

    /// The sides of a cusp are kept this far apart. At exact contact, rounding makes them cross.
    pub fn cusp_gap(&self) -> f64 {
        400.0 * ROUNDING * self.size
    }

    /// A cusp whose sides are this far apart is open already. It must be less than the cusp gap.
    pub fn open_cusp(&self) -> f64 {
        self.cusp_gap() / 2.0
    }

    /// Sides of a cusp that overlap by more than this really cross. It must exceed the cusp gap.
    pub fn cusp_overlap(&self) -> f64 {
        1000.0 * ROUNDING * self.size
    }

    /// Drawn coordinates this close were computed from one value, and need no correction.
    pub fn identical(&self) -> f64 {
        self.merge / 100.0
    }

    /// Computed values this close vote for the same exact one. Raised, near misses outvote it.
    pub fn same_vote(&self) -> f64 {
        self.merge / 10.0
    }

    /// How far the splines of a rolling ball's centre and contacts may be from their true paths.
    /// Raised, the edges of a fillet are no longer found to lie on its neighbours.
    pub fn rolling_error(&self) -> f64 {
        self.merge / 8.0
    }

    /// Levels of different views this close are one, once their lines have been tidied.
    pub fn same_level(&self) -> f64 {
        self.merge / 4.0
    }

    /// An edge farther than this from one of its faces is marched again.
    pub fn off_surface(&self) -> f64 {
        self.march_error() * 4.0
    }

    /// How far a marched spline may lie from surfaces that cross at an angle with this sine.
    /// Between surfaces that graze, a small gap is a large error along them.
    pub fn march_error_at(&self, sine: f64) -> f64 {
        self.march_error() * sine.max(0.1)
    }

    /// A point farther than this from a surface is surely on one side of it.
    pub fn clear_of_surface(&self) -> f64 {
        self.weld() * 2.0
    }

    /// Two surfaces whose curvatures differ by `curvature_gap`, and which overlap too little to get
    /// clear of each other, cross at an angle whose square is less than this.
    pub fn contact_angle_squared(&self, curvature_gap: f64) -> f64 {
        2.0 * self.clear_of_surface() * curvature_gap
    }

    /// A face whose area over its perimeter is less than this has sides that are one edge.
    pub fn least_half_width(&self) -> f64 {
        self.same_vertex() / 2.0
    }

    /// Surfaces that miss each other by less than this touch. Raised, the curves on the one no
    /// longer pass through the vertices on the other.
    pub fn near_miss(&self) -> f64 {
        self.same_vertex() / 2.0
    }

    /// A curve is cut at the vertices this close to it: one may stand for a point that was merged.
    pub fn cut_reach(&self) -> f64 {
        self.same_vertex() + self.merge
    }

    /// Exact lines can show a flat face as narrow as this. Lowered, its corners merge.
    pub fn thinnest_plane(&self) -> f64 {
        self.same_vertex() * 1.5
    }

    /// Edges between the same vertices are one if they are this close, as each end may have moved.
    pub fn same_edge(&self) -> f64 {
        self.same_vertex() * 2.0
    }

    /// A vertex moves no farther than this to the meeting of its edges. Raised, it slides along
    /// edges that only touch.
    pub fn vertex_shift(&self) -> f64 {
        self.same_vertex() * 2.0
    }

    /// A finished edge may be this far from its vertices and its faces. Raised, other CAD systems
    /// find the solid open.
    pub fn widest_gap(&self) -> f64 {
        self.same_vertex() * 2.5
    }

    /// An edge moves no farther than this to the true meeting of its faces. Raised, it may jump to
    /// another branch.
    pub fn refit_reach(&self) -> f64 {
        self.same_vertex() * 3.0
    }

    /// The direction of an edge is read this far from its vertex, where the vertex's own
    /// inexactness no longer turns it.
    pub fn spoke_reach(&self) -> f64 {
        self.same_vertex() * 30.0
    }

    /// A spline whose every point is this close to a circle is an arc of it.
    pub fn exact_arc(&self) -> f64 {
        self.on_line() / 2.0
    }

    /// An arc is moved no farther than this to make it tangent to its neighbours.
    pub fn tangency_shift(&self) -> f64 {
        self.on_line() * 2.0
    }

    /// The sag of the chords at whose ends an edge is marched again.
    pub fn fine_sag(&self) -> f64 {
        self.sag() / 4.0
    }

    /// How far a polygon's side may be from the curve that it stands for: sags are estimates.
    pub fn chord_slack(&self) -> f64 {
        self.sag() * 1.5
    }

    /// The sag of the chords along which a curve is searched for the ends of strokes.
    pub fn cover_sag(&self) -> f64 {
        self.sag() * 2.0
    }

    /// The sag of chords that only find where to look more closely.
    pub fn coarse_sag(&self) -> f64 {
        self.sag() * 4.0
    }

    /// How far such a chord may be from its curve.
    pub fn coarse_slack(&self) -> f64 {
        self.sag() * 5.0
    }

    /// CAD programs put the knots of a spline this close to the true curve.
    pub fn knot_error(&self) -> f64 {
        self.on_spline() / 10.0
    }

    /// The points of a spline, seen along a fitted axis, are this close to a circle. Raised, any
    /// gentle curve gives a cylinder.
    pub fn fitted_section(&self) -> f64 {
        self.on_spline() / 4.0
    }

    /// They are this close to the cylinder once it is snapped to the drawn levels.
    pub fn fitted_surface(&self) -> f64 {
        self.on_spline() / 2.0
    }

    /// The polygon of a face narrower than this tells little about it.
    pub fn sliver_width(&self) -> f64 {
        self.on_spline() / 2.0
    }

    /// A ray starts this far from its point, which candidates often pass exactly through.
    pub fn sidestep(&self) -> f64 {
        self.on_spline() / 2.0
    }

    /// A face on a sphere or a torus is at least this wide. Many such surfaces pass near any curved
    /// edge, and a narrower strip of one only turns that edge into two.
    pub fn thinnest_tube(&self) -> f64 {
        self.on_spline()
    }

    /// A curve's chords pass this close to the end of a stroke that the curve runs along.
    pub fn end_reach(&self) -> f64 {
        self.on_spline() * 1.5
    }

    /// The first step along an intersection. Later ones grow or shrink as it bends.
    pub fn first_stride(&self) -> f64 {
        self.on_spline() * 4.0
    }

    /// The longest step along an intersection. Raised, a march steps over short stretches of ink.
    pub fn longest_stride(&self) -> f64 {
        self.size / 20.0
    }

    /// Three points that span less than this fix no plane.
    pub fn least_area(&self) -> f64 {
        self.on_spline().powi(2)
    }

    /// Two solids whose volumes differ by less than this differ only by rounding.
    pub fn same_volume(&self) -> f64 {
        self.merge * self.size
    }

    /// A straight carrier runs this far past its ink, so that the vertex at its end is on it.
    pub fn line_overrun(&self) -> f64 {
        self.speck() / 4.0
    }

    /// The same for a spline. Where its picture turns back, a small step on paper is a long one
    /// along the curve.
    pub fn spline_overrun(&self) -> f64 {
        self.speck() * 8.0
    }

    /// The same for a conic, as an angle: about the turn in which its picture moves by a speck
    /// where it turns back. Uncapped, a tiny circle would be kept whole for one dot of ink.
    pub fn conic_overrun(&self, radius: f64) -> f64 {
        (self.speck() / radius).sqrt().min(0.2)
    }

    /// A stretch this long shows its line type, even with a speck wrong at each end.
    pub fn legible(&self) -> f64 {
        self.speck() * 2.0
    }

    /// A margin that clears a drawn line and the speck beside it. A candidate's box is grown by it.
    pub fn clearance(&self) -> f64 {
        self.speck() * 2.0
    }

    /// In a rough drawing, coordinates this close are one level and shorter lines vanish. Raised,
    /// the two edges of a small chamfer become one.
    pub fn rough_level(&self) -> f64 {
        self.noise / 2.0
    }

    /// Two of its points this close were meant to meet, as each may be off by the noise.
    pub fn rough_joint(&self) -> f64 {
        self.noise * 2.0
    }

    /// Its lines end this close to where they would touch an arc that they run smoothly into.
    pub fn rough_contact(&self) -> f64 {
        self.noise * 3.0
    }

    /// A view is moved no farther than this to bring it into line with the others.
    pub fn view_shift(&self) -> f64 {
        self.speck() * 2.0
    }

    /// A cutting plane that is marked this close to a centre is meant to pass through it.
    pub fn trace_reach(&self) -> f64 {
        self.noise * 2.0
    }

    /// From the middle of a view, this far is clear of everything in it.
    pub fn beyond_view(&self) -> f64 {
        self.size * 2.0
    }

    /// Lines and circles are told apart on a grid of this step, so that each is repaired once.
    /// Raised, two wrong lines count as one repair; lowered, one line counts as several.
    pub fn line_key_step(&self) -> f64 {
        self.speck() * 2.0
    }

    /// A slanted line this long may be a plane seen edge-on. An exact one shows its direction
    /// sooner.
    pub fn shortest_slant(&self) -> f64 {
        if self.is_rough() {
            self.speck()
        } else {
            self.on_spline() / 2.0
        }
    }

    /// A line this long has a direction that can be built on.
    pub fn orientable(&self) -> f64 {
        self.speck() * 4.0
    }

    /// A line must be drawn this far from a curve to be a ruling through it. Lowered, the ink of
    /// the curve itself passes for the line.
    pub fn ruling_length(&self) -> f64 {
        self.speck() * 16.0
    }

    /// How far a thread's lines may be from where its size puts them: they are not tidied.
    pub fn thread_reach(&self) -> f64 {
        self.on_spline().max(1.5 * self.noise)
    }
}
