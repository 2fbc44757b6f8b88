//! Tolerances that have no unit: angles in radians, which are also their own sines, and ratios.

/// Relative error of a well-conditioned calculation in `f64`.
pub const ROUNDING: f64 = 1e-12;

/// Relative error of a calculation that loses half its digits, such as a double root.
pub const ROOT_ROUNDING: f64 = 1e-6;

/// Directions closer than this are parallel. Raised, a shallow draft becomes an upright wall;
/// lowered, directions worked out from short lines no longer agree.
pub const ANGLE: f64 = 2e-5;

/// The same for directions that come from several measured points, and so are less exact.
pub const DERIVED_ANGLE: f64 = 2e-4;

/// A conic never counts as touching a plane that it misses or cuts by more than this share of its
/// radius. Raised, conics in nearly one plane lose their two crossings to one false touch.
pub const CONIC_TOUCH: f64 = 2e-4;

/// A surface that leans less than this from the line of sight is seen edge-on. Raised, a drafted
/// wall passes for a silhouette; lowered, the outline of a fitted fillet is lost.
pub const EDGE_ON: f64 = 5e-4;

/// Faces that meet at less than this are tangent.
pub const SMOOTH: f64 = 2e-3;

/// Two drawn curves that meet at less than this were meant to be tangent: each may be off by
/// [`SMOOTH`].
pub const MEANT_SMOOTH: f64 = 4e-3;

/// Where surfaces cross at less than this, their intersection cannot be followed any further.
pub const GRAZING: f64 = 8e-3;

/// An intersection is only followed from a point where the surfaces cross at more than this.
/// Lowered to [`GRAZING`], a march would end at its first step.
pub const CLEAR_CROSSING: f64 = 0.016;

/// Some CAD programs draw an edge that is blunter than this (one degree), and some leave it out.
pub const BLUNT: f64 = 0.0175;

/// Curves that meet at less than this only touch, and fix their meeting point poorly.
pub const TOUCHING: f64 = 0.02;

/// A ray that meets a face at less than this only brushes it, as rays do along a silhouette.
pub const BRUSHING: f64 = 0.02;

/// Close faces whose normals differ by less than this may be two fits of one face: each may lean by
/// [`BLUNT`] from the true one.
pub const ALONGSIDE: f64 = 0.035;

/// Chords of two curves that cross at less than this run along each other. Lowered, two copies of
/// one spline cut each other at every chord; raised, true crossings are missed.
pub const CHORD_CROSSING: f64 = 0.1;

/// A ray that meets a face at more than this surely passes from one side of it to the other.
/// Lowered, rounding joins blocks that are apart; raised, fewer rays are of use.
pub const STEEP_RAY: f64 = 0.1;
