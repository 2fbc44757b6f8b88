//! A figure that is known to be a view, and where it stands to the part.

use super::figures::Figure;
use crate::evidence::{Behind, SectionKind};
use crate::geometry::{Box2, V2, V3, ViewFrame};
use crate::interpret::sections::trace::Trace;

/// Neighbouring views agree in their shared extent to this share of their size.
pub const MATCHING: f64 = 5e-3;

/// Each view has a bit of a byte.
pub const MOST_VIEWS: usize = 8;

#[derive(Clone)]
pub struct Placed<'a> {
    pub figure: Figure<'a>,
    pub frame: ViewFrame,
    /// Where on the sheet the middle of the part is drawn.
    pub middle: V2,
    /// Its size on the sheet over that of the other views.
    pub enlarged: f64,
    /// For a section: the view that marks its plane, and the mark.
    pub marked: Option<(usize, Trace)>,
    /// For a section that does not stand in line with the other views.
    pub apart: Option<Apart>,
    /// It stands in line, but its section cuts away the widest of the part.
    pub is_short: bool,
    /// For a partial view: the box on the sheet outside which it says nothing.
    pub shown: Option<Box2>,
}

impl<'a> Placed<'a> {
    pub fn new(figure: Figure<'a>, frame: ViewFrame) -> Self {
        Self {
            middle: figure.bounds.centre(),
            figure,
            frame,
            enlarged: 1.0,
            marked: None,
            apart: None,
            is_short: false,
            shown: None,
        }
    }

    /// The model point at depth zero that is drawn at a point of the sheet, in drawing units.
    pub fn lift(&self, point: V2) -> V3 {
        self.frame.lift((point - self.middle) / self.enlarged)
    }

    /// How far it reaches along each axis of the model, in drawing units.
    pub fn extents(&self) -> V3 {
        self.frame
            .raise(self.figure.bounds.size() / self.enlarged)
            .abs()
    }
}

/// What is known of a section that does not stand in line with the views.
#[derive(Clone)]
pub struct Apart {
    pub kind: SectionKind,
    pub behind: Behind,
    /// For a partial section: between which places on the sheet, along its plane, it is whole.
    pub span: Option<[f64; 2]>,
    /// In first-angle projection it is folded the other way: mirrored along this axis of the model,
    /// about this point of the sheet. `None` where that makes no difference.
    pub mirror: Option<(V3, V2)>,
}
