//! Edges that a view might have to draw, and does not.
//!
//! In a view with hidden lines nothing excuses such an edge. In a view without them it may be
//! hidden, so the faces that could hide it are listed for each of its bare stretches.

use super::probe::BySide;
use crate::evidence::{LineKey, Mark, View};
use crate::geometry::tolerance::BRUSHING;
use crate::geometry::{OFF_MIDDLE, TrimmedCurve, V3};
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::{EdgeId, FaceId};
use crate::reconstruct::brep::complex::passages::Passage;
use crate::reconstruct::brep::constraints::cut::{self, Material};

/// An edge on blank paper in one view.
#[derive(Clone, Debug)]
pub struct Blank {
    pub edge: EdgeId,
    pub view: usize,
    /// The line that a repair would have to add.
    pub line: LineKey,
    /// For some points along the edge. Each of them has to be hidden if the edge is to be.
    pub screens: Vec<Screen>,
}

/// What may hide a point.
#[derive(Clone, Debug)]
pub struct Screen {
    nearer: BySide<Option<Vec<FaceId>>>,
    /// In a section, the material at the cut.
    pub cut: Option<Material>,
}

impl Screen {
    /// Nothing hides the point, from either side.
    fn transparent() -> Self {
        Self {
            nearer: BySide::new(|_| Some(Vec::new())),
            cut: None,
        }
    }

    /// The faces in front of the point, seen from `side`. `None` if the view leaves the point out.
    pub fn nearer_faces(&self, side: f64) -> Option<&[FaceId]> {
        self.nearer.get(side).as_deref()
    }
}

/// The paper of one view, and the candidates that fall on it.
pub struct Paper<'a> {
    pub complex: &'a Complex,
    pub view: &'a View,
    pub view_index: usize,
    pub may_omit_hidden_lines: bool,
}

impl Paper<'_> {
    /// For an edge that [may lack ink](Self::may_lack_ink). `None` if its picture is a point.
    pub fn blank(&self, edge: EdgeId) -> Option<Blank> {
        let tolerance = self.complex.tolerance;
        let trimmed = &self.complex.wireframe.edges[edge].trimmed;
        let picture = Mark::of_curve(trimmed, &self.view.frame, tolerance)?;
        let screens = if self.may_omit_hidden_lines {
            self.screens_along(trimmed, &picture)
        } else {
            vec![Screen::transparent()]
        };

        Some(Blank {
            edge,
            view: self.view_index,
            line: picture.line_key(tolerance),
            screens,
        })
    }

    /// Whether the edge has no ink, though two faces that can meet there would call for some.
    pub fn may_lack_ink(&self, edge: EdgeId) -> bool {
        let fan = &self.complex.fans[edge];
        if fan.inked.contains(self.view_index) {
            return false;
        }
        fan.pairs().any(|(a, b)| {
            let junction = fan.junction(a, b);
            junction.possible && junction.drawn.contains(self.view_index)
        })
    }

    /// One screen for each legible stretch of the edge that has no ink and crosses no stroke.
    fn screens_along(&self, trimmed: &TrimmedCurve, picture: &Mark) -> Vec<Screen> {
        let frame = &self.view.frame;
        let bare = self
            .view
            .picture
            .ink
            .coverage_of_curve(trimmed, frame)
            .uninked;

        // What hides an edge changes only where it crosses a stroke.
        let mut cuts = self.stroke_crossings(trimmed, picture);
        cuts.extend(bare.iter().flat_map(|gap| [gap.from, gap.to]));
        cuts.sort_by(f64::total_cmp);

        let mut screens = Vec::new();
        for pair in cuts.windows(2) {
            let stretch = trimmed.part(pair[0], pair[1]);
            let middle = stretch.parameter(0.5);
            let is_bare = bare.iter().any(|gap| (gap.from..gap.to).contains(&middle));
            if is_bare && self.is_legible(&stretch) {
                screens.push(self.screen_at(stretch.along(OFF_MIDDLE)));
            }
        }
        screens
    }

    /// The parameters of `trimmed` at which its `picture` crosses a stroke.
    fn stroke_crossings(&self, trimmed: &TrimmedCurve, picture: &Mark) -> Vec<f64> {
        let tolerance = self.complex.tolerance;
        let frame = &self.view.frame;
        let area = picture.shape.bounds().grown(tolerance.on_spline());

        let mut parameters = Vec::new();
        for stroke in self.view.picture.segments_in(&area) {
            for at in stroke
                .shape
                .crossings(&picture.shape, tolerance.on_spline())
            {
                parameters.extend(frame.passes(trimmed, at, tolerance.speck(), tolerance));
            }
        }
        parameters
    }

    fn is_legible(&self, stretch: &TrimmedCurve) -> bool {
        let chord = stretch.along(1.0) - stretch.along(0.0);
        self.view.frame.flatten(chord).norm() > self.complex.tolerance.legible()
    }

    fn screen_at(&self, point: V3) -> Screen {
        let frame = &self.view.frame;
        let passages = self.complex.passages(point, frame.eye());
        let nearer = BySide::new(|side| {
            if !self.view.shows(point, side) || self.view.is_slice() {
                return None;
            }
            let hiding = passages
                .iter()
                .filter(|passage| self.hides(passage, point, side));
            Some(hiding.map(|passage| passage.face).collect())
        });

        Screen {
            nearer,
            cut: cut::material(self.complex, self.view, frame.project(point)),
        }
    }

    /// Whether a face on the line of sight through `point` is clearly in front, and not cut away.
    fn hides(&self, passage: &Passage, point: V3, side: f64) -> bool {
        let on_face = point + self.view.frame.eye() * passage.depth;
        passage.depth * side > self.complex.tolerance.on_spline()
            && passage.facing.abs() > BRUSHING
            && self.view.shows(on_face, side)
    }
}
