//! The CSG engine: reads a part top-down, as a tree of features, with no search among faces.
//!
//! It starts from a turned outline with its bores, or from the views' outlines extruded and
//! intersected (`starts`). Then it redraws the solid, and adds the cut that best explains what
//! still differs, until nothing does (`improve`). Last, the tree is made plainer (`tidy`).
//!
//! Every tree that it returns has been verified. It does not look for a second solid, and a refusal
//! does not show that there is none.

mod attempt;
mod backing;
mod bosses;
mod circles;
mod cones;
mod cuts;
mod drilled;
mod improve;
mod lane;
mod levels;
mod loops;
mod mirror;
mod naming;
mod nearest;
mod patterns;
mod probe;
mod refusal;
mod solve;
mod starts;
mod tidy;
mod turned;
mod unseen;
mod witness;

pub use attempt::Tree;
pub use drilled::turned_and_drilled;
pub use nearest::nearest;
pub use refusal::Refusal;
pub use solve::solve;
pub use turned::looks_turned;
