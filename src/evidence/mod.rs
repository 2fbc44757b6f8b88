//! What the engines and the verifier read: views as clean planar graphs, folded into model space.
//!
//! # Coordinates
//!
//! | name | type | unit | origin |
//! |---|---|---|---|
//! | sheet | `V2` | the drawing's own | the drawing's own |
//! | view | `V2` | millimetres of the part | the middle of one view |
//! | model | `V3` | millimetres of the part | the middle of the part's box, or its corner |
//!
//! A [`Placement`] maps between sheet and view, and a view's frame between view and model. Where
//! views were drawn shortened, they are placed on the sheet after its [`Stretch`]es. What is told
//! to the user is on the sheet as it was drawn, and [`Views::on_sheet`] leads all the way back.
//!
//! # Folding
//!
//! Views are folded as in third-angle projection, about the middle of the part's box. The
//! first-angle reading of the same sheet is its mirror image seen from the other side, so both
//! share one set of candidates. A [`Reading`] settles the angle, and moves the model into the
//! part's own space, where the box starts at the origin.

mod amendment;
mod assumption;
mod bend;
mod body;
mod bottom;
mod coverage;
mod erase;
mod floor;
mod grid;
mod ink;
mod ledger;
mod leniency;
mod marks;
mod measure;
mod merge;
mod opening;
mod pictorial;
mod picture;
mod placement;
mod planar_graph;
mod reading;
mod section;
mod sheet_point;
mod size;
mod stretch;
mod symmetry;
mod thread;
mod view;
mod view_set;
mod views;
mod window;

pub use amendment::{Amendment, Change, FlatPattern};
pub use assumption::Assumption;
pub use bend::{Bend, BentSheet};
pub use bottom::Bottom;
pub use floor::Floor;
pub use ink::Ink;
pub use ledger::{Fate, Finding, Ledger, Line, Purpose, Topic};
pub use leniency::{Leniency, Repair};
pub use marks::{LineKey, Mark, Style};
pub use measure::{Extent, Measure};
pub use merge::merged;
pub use opening::{Bore, EqualHoles, Opening, Outline, Recess, Shift};
pub use pictorial::Pictorial;
pub use picture::Picture;
pub use placement::Placement;
pub use reading::{Projection, Reading};
pub use section::{Area, Behind, Cut, Rib, Section, SectionKind};
pub use sheet_point::SheetPoint;
pub use size::{Size, Units};
pub use stretch::Stretch;
pub use thread::Thread;
pub use view::View;
pub use view_set::ViewSet;
pub use views::Views;
pub use window::Window;
