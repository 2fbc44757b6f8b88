//! One view, and what it says about a point or a curve of the model.

use super::{Behind, Mark, Picture, Placement, Section, Style};
use crate::geometry::{Motion, Shape, TrimmedCurve, V2, V3, ViewFrame, tolerance};
use crate::kernel::arrangement::Profile;
use nalgebra::Matrix3;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct View {
    pub frame: ViewFrame,
    /// In millimetres of the part, about the view's middle.
    pub picture: Arc<Picture>,
    /// Where the picture's origin is on the sheet, in millimetres of the part.
    pub on_sheet: V2,
    /// Millimetres of the part to a drawing unit.
    pub scale: f64,
    pub section: Option<Arc<Section>>,
    /// Lines that stand for a thread, where an edge may lie too.
    pub doubtful: Arc<[Shape]>,
    /// A section that is folded by its arrows lies the other way round in first angle: mirrored in
    /// the plane with this normal, at this distance from the origin.
    pub mirror: Option<(V3, f64)>,
}

impl View {
    pub fn placement(&self) -> Placement {
        Placement {
            middle: self.on_sheet / self.scale,
            scale: self.scale,
        }
    }

    /// Whether it has no hidden line.
    pub fn is_bare(&self) -> bool {
        self.picture
            .ink
            .marks
            .iter()
            .all(|mark| mark.style == Style::Visible)
    }

    /// Whether there is hatching in an area of its paper.
    pub fn is_hatched_in(&self, area: &Profile) -> bool {
        let mut samples = self.section.iter().flat_map(|section| &section.samples);
        samples.any(|&(at, hatched)| hatched && area.contains(at))
    }

    /// Whether it shows a cut face, and little or nothing behind it.
    pub fn is_slice(&self) -> bool {
        self.section
            .as_ref()
            .is_some_and(|section| section.behind != Behind::All)
    }

    /// The same view after a motion of the model.
    pub(super) fn moved(&self, motion: &Motion) -> Self {
        let ViewFrame { origin, right, up } = self.frame;
        Self {
            frame: ViewFrame {
                origin: motion.point(origin),
                right: motion.turn * right,
                up: motion.turn * up,
            },
            section: self.section.as_ref().map(|section| {
                Arc::new(section.seen_from(if motion.mirrors() { -1.0 } else { 1.0 }))
            }),
            mirror: None,
            ..self.clone()
        }
    }

    /// As it is folded when each view is seen from `side` of its frame.
    pub(super) fn folded_for(&self, side: f64) -> Self {
        match self.mirror.filter(|_| side < 0.0) {
            Some((normal, distance)) => self.moved(&Motion {
                turn: Matrix3::identity() - normal * normal.transpose() * 2.0,
                shift: normal * distance * 2.0,
            }),
            None => Self {
                mirror: None,
                ..self.clone()
            },
        }
    }

    pub fn section_in_words(&self) -> Option<String> {
        let (section, eye) = (self.section.as_ref()?, self.frame.eye());
        let plane = |depth: f64| {
            format!(
                "{} = {:.3}",
                ["x", "y", "z"][eye.iamax()],
                (self.frame.origin + eye * depth)[eye.iamax()]
            )
        };
        let title = section
            .label
            .as_ref()
            .map(|label| format!(" {0}-{0}", label.escape_debug()))
            .unwrap_or_default();
        let planes: Vec<String> = section.cuts.iter().map(|cut| plane(cut.depth)).collect();
        let place = match section.turned.to_degrees().abs() {
            0.0 => format!(
                " in the {} view, at {}",
                self.frame.name(),
                planes.join(", ")
            ),
            degrees => format!(", with a plane turned by {degrees:.3}°"),
        };
        let scale = (section.enlarged != 1.0).then(|| {
            format!(
                ", drawn {} times as large",
                (section.enlarged * 1e3).round() / 1e3
            )
        });
        Some(format!(
            "{} section{title}{place}{}",
            section.kind.name(),
            scale.unwrap_or_default()
        ))
    }

    /// The point of the cutting plane that is drawn at `at`, if the view is cut there.
    pub fn cut_at(&self, at: V2) -> Option<V3> {
        Some(self.frame.lift(at) + self.frame.eye() * self.section.as_ref()?.depth_at(at)?)
    }

    /// Whether `point` is left standing when the view is cut and seen from `side` of its frame.
    pub fn shows(&self, point: V3, side: f64) -> bool {
        let behind = |cut: V3| {
            (point - cut).dot(&self.frame.eye()) * side < self.picture.ink.tolerance.on_line()
        };
        let at = self.frame.project(point);
        self.section.as_ref().is_none_or(|section| {
            section.behind != Behind::Nothing
                && !section.is_blank(at)
                && self.cut_at(at).is_none_or(behind)
        })
    }

    /// Whether a line at `at` may be no edge, but a thread or the step from one cut to the next.
    pub fn excuses(&self, at: V2) -> bool {
        let reach = self.picture.ink.tolerance.on_spline();
        self.doubtful.iter().any(|line| line.distance(at) < reach)
            || self
                .section
                .as_ref()
                .is_some_and(|section| section.is_at_step(at, reach))
    }

    /// Whether `segment` is part of a line that ends in mid-air, and not for being cut off at a blank strip.
    pub fn is_dangling(&self, segment: &Mark) -> bool {
        self.section
            .as_ref()
            .is_none_or(|section| section.blanks.is_empty())
            && self.picture.is_dangling(segment)
    }

    /// Whether there is ink all along the picture of `piece`.
    pub fn draws(&self, piece: &TrimmedCurve) -> bool {
        let ink = &self.picture.ink;
        ink.is_inked(
            self.frame.project(piece.along(0.5)),
            ink.tolerance.on_spline(),
        ) && {
            let cover = ink.cover_of_curve(piece, &self.frame);
            cover.bare.is_empty()
                && (!cover.inked.is_empty() || piece.length() < ink.tolerance.speck())
        }
    }

    /// Whether a centre line marks the axis through `point` along `direction`, from the side or end-on.
    pub fn has_centre_line(&self, point: V3, direction: V3) -> bool {
        let (at, along) = (self.frame.project(point), self.frame.flatten(direction));
        let marks_it = |line: &Shape| {
            line.distance(at) < self.picture.ink.tolerance.on_spline()
                && line.direction(0.5).perp(&along).abs() < tolerance::SMOOTH
        };
        self.picture
            .centre_lines
            .iter()
            .filter(|line| matches!(line, Shape::Line(..)))
            .any(marks_it)
    }
}
