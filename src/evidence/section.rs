//! What a sectional view cuts away, and what it says of the material at the cut.
//!
//! All points and areas are in the coordinates of that view.

use super::window::Window;
use crate::geometry::{Box2, Tolerance, V2};
use crate::kernel::arrangement::Profile;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    /// One plane cuts the whole view.
    Full,
    /// One half is cut, and the other shows the outside.
    Half,
    /// Parallel planes cut one strip each.
    Offset,
    /// Only a window is cut, which break lines fence off.
    BrokenOut,
    /// Shows the cut face away from the other views.
    Removed,
    /// Shows the cut face turned into the paper where it is cut.
    Revolved,
    /// Has strips that are cut by other planes, turned into the paper. Each plane's strips are a
    /// view of their own.
    Aligned,
    /// Stands apart, and ends at break lines.
    Partial,
    /// Is not cut at all: a partial view of the outside, which has only the blanks of a section.
    Uncut,
}

impl SectionKind {
    /// What a view of this kind is called.
    pub fn name(self) -> &'static str {
        match self {
            Self::Full => "full section",
            Self::Half => "half section",
            Self::Offset => "offset section",
            Self::BrokenOut => "broken-out section",
            Self::Removed => "removed section",
            Self::Revolved => "revolved section",
            Self::Aligned => "aligned section",
            Self::Partial => "partial section",
            Self::Uncut => "partial view",
        }
    }
}

/// What a section shows of the edges behind its plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Behind {
    Nothing,
    /// Such as the far rim of a cross hole, which holds the parts of the cut face together.
    Some,
    All,
}

/// A part of the view.
#[derive(Clone, Debug)]
pub enum Area {
    Band(Box2),
    Window(Window),
}

/// One plane of the cut.
#[derive(Clone, Debug)]
pub struct Cut {
    /// Where the view shows this plane.
    pub area: Area,
    /// Along the eye of the view's frame, from its origin.
    pub depth: f64,
}

#[derive(Clone, Debug)]
pub struct Section {
    /// The letter of its cutting plane, such as the A of A-A.
    pub label: Option<String>,
    pub kind: SectionKind,
    pub behind: Behind,
    /// Where two overlap, the first counts.
    pub cuts: Vec<Cut>,
    /// Strips where the view shows nothing of the part. Wherever else it is not cut, it shows the
    /// outside.
    pub blanks: Vec<Box2>,
    /// Points at which the material is checked, and whether each is hatched.
    pub samples: Vec<(V2, bool)>,
    pub ribs: Vec<Rib>,
    /// Its size on the sheet over that of the other views.
    pub enlarged: f64,
    /// By how many radians its plane was turned to lie in the paper.
    pub turned: f64,
}

impl Area {
    pub fn contains(&self, point: V2) -> bool {
        match self {
            Self::Band(band) => band.contains(point),
            Self::Window(window) => window.contains(point),
        }
    }
}

impl Section {
    /// That of a partial view, which shows the outside of the part within a box.
    pub fn uncut_within(shown: Box2, tolerance: Tolerance) -> Self {
        let everywhere = Box2::at(V2::zeros()).grown(tolerance.beyond_view());
        let mut blanks = Vec::new();
        for axis in 0..2 {
            let mut before = everywhere;
            before.high[axis] = shown.low[axis];
            let mut after = everywhere;
            after.low[axis] = shown.high[axis];
            blanks.extend([before, after]);
        }
        Self {
            label: None,
            kind: SectionKind::Uncut,
            behind: Behind::All,
            cuts: Vec::new(),
            blanks,
            samples: Vec::new(),
            ribs: Vec::new(),
            enlarged: 1.0,
            turned: 0.0,
        }
    }

    /// How deep the view is cut at `point`, if it is.
    pub fn depth_at(&self, point: V2) -> Option<f64> {
        self.cut_over(point).map(|cut| self.cuts[cut].depth)
    }

    /// Which of the cuts is drawn at `point`.
    pub fn cut_over(&self, point: V2) -> Option<usize> {
        let cut = self.cuts.iter().position(|cut| cut.area.contains(point))?;
        (!self.is_blank(point)).then_some(cut)
    }

    pub fn is_blank(&self, point: V2) -> bool {
        self.blanks.iter().any(|blank| blank.contains(point))
    }

    /// Whether the cut changes within `reach` of `point`. A line may be drawn there, but is no
    /// edge.
    pub fn is_at_step(&self, point: V2, reach: f64) -> bool {
        let depth = self.depth_at(point);
        [V2::x(), V2::y(), -V2::x(), -V2::y()]
            .iter()
            .any(|way| self.depth_at(point + way * reach) != depth)
    }

    /// The width of the narrowest strip that is cut by one plane, or blank. It is infinite if
    /// there are no strips.
    pub fn narrowest(&self) -> f64 {
        let bands = self.cuts.iter().filter_map(|cut| match &cut.area {
            Area::Band(band) => Some(band),
            Area::Window(_) => None,
        });
        bands
            .chain(&self.blanks)
            .map(|strip| strip.size().min())
            .fold(f64::INFINITY, f64::min)
    }

    pub fn is_in_rib(&self, point: V2) -> bool {
        self.ribs.iter().any(|rib| rib.outline.contains(point))
    }

    /// The same planes, for a frame whose eye is `side` times the present one.
    pub fn seen_from(&self, side: f64) -> Self {
        let mut section = self.clone();
        for cut in &mut section.cuts {
            cut.depth *= side;
        }
        section
    }
}

/// An unhatched area that may be a rib, cut lengthwise.
#[derive(Clone, Debug)]
pub struct Rib {
    pub outline: Profile,
    /// A point inside the outline.
    pub inner: V2,
    /// If there is material at the plane, there is none this far in front of it or behind it.
    pub clear: f64,
}
