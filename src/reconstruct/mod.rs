//! The two engines, which find solids that give the views.
//!
//! `brep` works upwards from edges and faces, and can find every solution. `csg` works downwards
//! from a blank, and finds one with its features. They share `drill`, and no candidates or search.

pub mod amend;
pub mod brep;
pub mod csg;
mod drill;

/// The most holes that a pitch circle may have. A larger count is a slip, and slow to build.
pub const MOST_HOLES: u32 = 360;

/// How the bottom-up engine looks for the sets of blocks that give the drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// Propagates the rules, learns from conflicts, and solves independent groups apart.
    #[default]
    Backtracking,
    /// Tries every set, as the textbook does. A baseline: each further block doubles its time.
    Exhaustive,
}

/// What the caller has decided about the search. [`Options`](crate::Options) explains each field.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub search: Search,
    pub holes: Option<u32>,
    pub widest: bool,
    pub slopes: bool,
    pub strict: bool,
    /// A likelier reading of the sheet has been refused, and the refusal will speak of that one.
    pub is_second_reading: bool,
}
