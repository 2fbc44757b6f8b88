//! The first stage: candidate surfaces, and the curves along which they may meet.
//!
//! Surfaces carry the geometry: every edge is the meeting of two of them. Each rule proposes
//! generously, because a surface that bounds nothing loses its faces in pruning, while one that is
//! never proposed loses the part. Nothing here decides what is material.
//!
//! A [`Pool`] runs the rules, one [`Round`] at a time. A new kind of surface is a new rule, called
//! from the round that it belongs to in `widening`, or in `sweeping` if it is swept.
//!
//! | rule | proposes |
//! |---|---|
//! | `swept` | each line and arc, swept along its view |
//! | `turned` | lines and arcs, turned about an axis |
//! | `slanted`, `twin_rims`, `tabs`, `fitted` | axes that no view sees end-on |
//! | `oblique` | planes that no view sees edge-on |
//! | `blends` | fillets and chamfers carried along a wall |
//! | `fillets`, `meridians`, `cones` | fillets, tori and cones at unexplained strokes |
//! | `unseen`, `regular`, `third_view` | in two views, surfaces along the unseen axis |
//! | `chamfers`, `bosses` | without hidden lines, the usual chamfers and round bosses |
//! | `splines` | unexplained curves extruded or revolved, and fillets along any edge |

mod axis;
mod blend_profile;
mod blends;
mod bosses;
pub mod carriers;
mod chamfers;
mod cones;
mod corners;
mod drawn;
mod fillets;
mod fitted;
mod hull;
mod known;
mod lathe;
mod lift;
mod meridians;
mod oblique;
mod pool;
mod rails;
mod regular;
mod revolved;
mod roll;
mod round;
mod slanted;
mod splines;
mod sweeping;
mod swept;
mod tabs;
mod third_view;
mod turned;
mod twin_rims;
mod unexplained;
mod unseen;
mod widening;

pub use axis::{Axis, drawn_axes};
pub use pool::Pool;
pub use regular::RegularProfiles;
pub use round::Round;
