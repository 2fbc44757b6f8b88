//! Makes the lines of the views exact.

pub mod align;
pub mod noise;
pub mod recognise;
pub mod tangency;
pub mod tidy;
