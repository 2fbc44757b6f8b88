//! The kinds of line on a drawing.

/// What a line is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Visible,
    Hidden,
    Centre,
    /// Cutting planes and other phantom lines.
    Phantom,
    /// Dimensions, and thin lines: those may yet be hatching, threads or break lines.
    Annotation,
    /// No part of any view: a frame, a table, or a line on a layer that the caller set aside.
    Ignored,
}
