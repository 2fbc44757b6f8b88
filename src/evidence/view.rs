//! One view, and what it says about a point or a curve of the model.
//!
//! Here `at` is always in view coordinates, and `point` in model coordinates.

use super::marks::{Mark, Style};
use super::picture::Picture;
use super::placement::Placement;
use super::section::{Behind, Section, SectionKind};
use crate::geometry::{Motion, Shape, Tolerance, TrimmedCurve, V2, V3, ViewFrame, tolerance};
use crate::kernel::arrangement::Profile;
use nalgebra::Matrix3;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct View {
    /// Maps between view and model coordinates.
    pub frame: ViewFrame,
    pub picture: Arc<Picture>,
    /// Where the view's origin is on the sheet, scaled to millimetres of the part. For sheet
    /// coordinates proper, use [`View::placement`].
    pub on_sheet: V2,
    /// Millimetres of the part to a drawing unit.
    pub scale: f64,
    pub section: Option<Arc<Section>>,
    /// Lines that stand for a thread, where an edge may lie too. They are in view coordinates.
    pub doubtful: Arc<[Shape]>,
    /// A section that is folded by its arrows lies the other way round in first angle: mirrored in
    /// the model plane with this normal, at this distance from the origin.
    pub mirror: Option<(V3, f64)>,
}

/// Where it stands.
impl View {
    pub fn placement(&self) -> Placement {
        Placement {
            middle: self.on_sheet / self.scale,
            scale: self.scale,
        }
    }

    /// Whether a model axis lies in its plane. Views along the axes have exact frames, so no
    /// tolerance is needed.
    pub(super) fn looks_across(&self, axis: V3) -> bool {
        self.frame.eye().dot(&axis) == 0.0
    }

    /// The same view after a motion of the model.
    pub(super) fn moved(&self, motion: &Motion) -> Self {
        let frame = ViewFrame {
            origin: motion.point(self.frame.origin),
            right: motion.turn * self.frame.right,
            up: motion.turn * self.frame.up,
        };

        // The eye is a cross product, so a reflection reverses it, and the depths along it.
        let side = if motion.mirrors() { -1.0 } else { 1.0 };
        let section = self
            .section
            .as_ref()
            .map(|section| Arc::new(section.seen_from(side)));

        Self {
            frame,
            section,
            mirror: None,
            ..self.clone()
        }
    }

    /// As it is folded when each view is seen from `side` of its frame.
    pub(super) fn folded_for(&self, side: f64) -> Self {
        match self.mirror {
            Some((normal, distance)) if side < 0.0 => self.moved(&reflection(normal, distance)),
            _ => Self {
                mirror: None,
                ..self.clone()
            },
        }
    }
}

/// What it draws.
impl View {
    /// Whether it has no hidden line.
    pub fn is_bare(&self) -> bool {
        let marks = &self.picture.ink.marks;
        marks.iter().all(|mark| mark.style == Style::Visible)
    }

    /// Whether it is bare or a section, which draws few hidden lines if any.
    pub fn may_omit_hidden_lines(&self) -> bool {
        self.section.is_some() || self.is_bare()
    }

    /// Whether there is ink within `reach` of the picture of `point`.
    pub fn has_ink_over(&self, point: V3, reach: f64) -> bool {
        self.picture.ink.is_inked(self.frame.project(point), reach)
    }

    /// Whether there is ink all along the picture of a curve.
    pub fn draws(&self, trimmed: &TrimmedCurve) -> bool {
        // One point refuses most curves, and costs far less than following them.
        if !self.has_ink_over(trimmed.along(0.5), self.tolerance().on_spline()) {
            return false;
        }

        let coverage = self.picture.ink.coverage_of_curve(trimmed, &self.frame);
        coverage.uninked.is_empty()
            && (!coverage.inked.is_empty() || trimmed.length() < self.tolerance().speck())
    }

    /// Whether a line at `at` may be no edge, but a thread or the step from one cut to the next.
    pub fn excuses(&self, at: V2) -> bool {
        let reach = self.tolerance().on_spline();
        if self.doubtful.iter().any(|line| line.distance(at) < reach) {
            return true;
        }
        self.section
            .as_ref()
            .is_some_and(|section| section.is_at_step(at, reach))
    }

    /// Whether `segment` is part of a line that ends in mid-air. Blank strips cut sound lines off,
    /// so no line counts in a view that has any.
    pub fn is_dangling(&self, segment: &Mark) -> bool {
        let has_blanks = self
            .section
            .as_ref()
            .is_some_and(|section| !section.blanks.is_empty());
        !has_blanks && self.picture.is_dangling(segment)
    }

    /// Whether a centre line marks the axis through `point` along `direction`, from the side or
    /// end-on.
    pub fn has_centre_line(&self, point: V3, direction: V3) -> bool {
        let at = self.frame.project(point);
        // For an axis seen end-on this is zero, so that a line in any direction will do.
        let along = self.frame.flatten(direction);

        self.picture.centre_lines.iter().any(|line| {
            line.is_line()
                && line.distance(at) < self.tolerance().on_spline()
                && line.direction(0.5).perp(&along).abs() < tolerance::SMOOTH
        })
    }

    fn tolerance(&self) -> &Tolerance {
        &self.picture.ink.tolerance
    }
}

/// How it is cut, if it is a section.
impl View {
    /// Whether it is a section, and not just a partial view.
    pub fn is_cut(&self) -> bool {
        let section = self.section.as_ref();
        section.is_some_and(|section| section.kind != SectionKind::Uncut)
    }

    /// Whether there is hatching in an area, which is in view coordinates.
    pub fn is_hatched_in(&self, area: &Profile) -> bool {
        let mut samples = self.section.iter().flat_map(|section| &section.samples);
        samples.any(|&(at, is_hatched)| is_hatched && area.contains(at))
    }

    /// Whether it shows a cut face, and little or nothing behind it.
    pub fn is_slice(&self) -> bool {
        self.section
            .as_ref()
            .is_some_and(|section| section.behind != Behind::All)
    }

    /// The point of the cutting plane that is drawn at `at`, if the view is cut there.
    pub fn cut_at(&self, at: V2) -> Option<V3> {
        let depth = self.section.as_ref()?.depth_at(at)?;
        Some(self.frame.lift(at) + self.frame.eye() * depth)
    }

    /// Whether `point` is left standing when the view is cut and seen from `side` of its frame.
    pub fn shows(&self, point: V3, side: f64) -> bool {
        let Some(section) = &self.section else {
            return true;
        };

        let at = self.frame.project(point);
        if section.behind == Behind::Nothing || section.is_blank(at) {
            return false;
        }

        self.cut_at(at).is_none_or(|on_plane| {
            let in_front_by = (point - on_plane).dot(&self.frame.eye()) * side;
            in_front_by < self.tolerance().on_line()
        })
    }

    /// Such as "full section A-A in the front view, at y = 20.000".
    pub fn section_in_words(&self) -> Option<String> {
        let section = self.section.as_ref().filter(|_| self.is_cut())?;
        let mut words = section.kind.name().to_string();

        if let Some(label) = &section.label {
            words += &format!(" {0}-{0}", label.escape_debug());
        }

        let degrees = section.turned.to_degrees().abs();
        if degrees == 0.0 {
            let planes: Vec<String> = section
                .cuts
                .iter()
                .map(|cut| self.plane_in_words(cut.depth))
                .collect();
            words += &format!(
                " in the {} view, at {}",
                self.frame.name(),
                planes.join(", ")
            );
        } else {
            words += &format!(", with a plane turned by {degrees:.3}°");
        }

        if section.enlarged != 1.0 {
            let to_three_places = (section.enlarged * 1e3).round() / 1e3;
            words += &format!(", drawn {to_three_places} times as large");
        }
        Some(words)
    }

    /// The equation of the plane at `depth` along the eye.
    fn plane_in_words(&self, depth: f64) -> String {
        let eye = self.frame.eye();
        let axis = eye.iamax();
        let level = (self.frame.origin + eye * depth)[axis];
        format!("{} = {level:.3}", ["x", "y", "z"][axis])
    }
}

/// The reflection in the plane with a unit `normal`, at `distance` from the origin.
fn reflection(normal: V3, distance: f64) -> Motion {
    Motion {
        turn: Matrix3::identity() - normal * normal.transpose() * 2.0,
        shift: normal * distance * 2.0,
    }
}
