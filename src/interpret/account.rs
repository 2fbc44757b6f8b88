//! Writes up the ledger of one reading of a sheet.

use super::drawing::{Drawing, Role, Stroke};
use super::layout::Layout;
use super::notes::Notes;
use super::regularize::align::RawView;
use crate::evidence::{Fate, Finding, Ledger, Line, Purpose, SheetPoint, Stretch, Style};
use crate::geometry::Shape;
use crate::sheet::{Hatch, Text};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub struct Account<'a> {
    drawing: &'a Drawing,
    /// By the address of the stroke. One that is not listed has the fate of its role.
    fates: HashMap<*const Stroke, Fate>,
}

impl<'a> Account<'a> {
    pub fn new(notes: &Notes<'a>) -> Self {
        let mut account = Self {
            drawing: notes.drawing,
            fates: HashMap::new(),
        };
        account.annotate(&notes.hatch_lines, Purpose::Hatching);
        account.annotate(&notes.breaks, Purpose::BreakLine);
        account.annotate(&notes.plane_marks, Purpose::CuttingPlane);
        account
    }

    fn annotate(&mut self, strokes: &[&Stroke], purpose: Purpose) {
        self.fates.extend(
            strokes
                .iter()
                .map(|&stroke| (std::ptr::from_ref(stroke), Fate::Annotation(purpose))),
        );
    }

    /// `views` are those of the layout, with their threads taken out and their hidden lines
    /// settled.
    pub fn enter(&mut self, layout: &Layout, views: &[RawView]) {
        for (strokes, purpose) in &layout.set_aside {
            self.annotate(strokes, *purpose);
        }

        for (index, (placed, view)) in layout.views.iter().zip(views).enumerate() {
            let sources = |style: Style| -> HashSet<_> {
                view.marks
                    .iter()
                    .filter(|mark| mark.style == style)
                    .map(|mark| Arc::as_ptr(&mark.source))
                    .collect()
            };
            let styles = [Style::Visible, Style::Hidden].map(|style| (style, sources(style)));
            let faint = self.drawing.strokes.iter().filter(|stroke| {
                stroke.role == Role::Annotation && view.on_sheet.contains(stroke.shape.at(0.5))
            });
            for stroke in placed.figure.strokes.iter().copied().chain(faint) {
                let style = styles
                    .iter()
                    .find(|(_, sources)| sources.contains(&Arc::as_ptr(&stroke.source)));
                let fate = match style {
                    Some(&(style, _)) => Fate::Edge { view: index, style },
                    None if stroke.role == Role::Annotation => continue,
                    None => Fate::Annotation(Purpose::Thread),
                };
                self.fates.insert(stroke, fate);
            }
        }
    }

    pub fn close(self, mut findings: Vec<Finding>) -> Ledger {
        let as_drawn = |shape: &Shape| Stretch::moved(shape, |point| self.drawing.as_drawn(point));
        for finding in &mut findings {
            finding.at = finding.at.map(|at| SheetPoint(self.drawing.as_drawn(at.0)));
        }

        let line = |stroke: &Stroke| Line {
            shape: as_drawn(&stroke.shape),
            source: stroke.source.clone(),
            fate: self
                .fates
                .get(&std::ptr::from_ref(stroke))
                .copied()
                .unwrap_or(match stroke.role {
                    Role::Visible | Role::Hidden => Fate::Unused,
                    Role::Centre => Fate::Annotation(Purpose::CentreLine),
                    Role::Phantom => Fate::Annotation(Purpose::CuttingPlane),
                    Role::Annotation | Role::Ignored => Fate::Annotation(stroke.purpose),
                }),
        };
        let texts = self.drawing.texts.iter().enumerate().map(|(place, text)| {
            let purpose = if self.drawing.numbers.contains(&place) {
                Purpose::Dimension
            } else {
                Purpose::Note
            };
            (
                Text {
                    at: self.drawing.as_drawn(text.at),
                    ..text.clone()
                },
                Fate::Annotation(purpose),
            )
        });
        Ledger {
            lines: self.drawing.strokes.iter().map(line).collect(),
            texts: texts.collect(),
            hatches: self
                .drawing
                .hatches
                .iter()
                .map(|hatch| Hatch {
                    boundary: hatch.boundary.iter().map(as_drawn).collect(),
                    ..*hatch
                })
                .collect(),
            findings,
        }
    }
}
