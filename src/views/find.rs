//! From a drawing to its views.

use super::align::{self, Loose};
use super::cutting::{self, Notes};
use super::{Leniency, Picture, Projection, Size, View, Views, hatching, layout, merged, noise, tangency, tidy};
use crate::drawing::{Drawing, Role};
use crate::geometry::{Box2, Box3, Tolerance, V3};
use crate::limits::Deadline;
use crate::{Error, Options};
use nalgebra::Matrix2;
use std::sync::Arc;

impl Views {
    pub fn find(drawing: &Drawing, options: &Options, deadline: Deadline) -> Result<Self, Error> {
        let evened = super::own_scale::evened(drawing, options, deadline)?;
        let drawing = evened.as_ref().unwrap_or(drawing);
        let views = Self::as_drawn(drawing, options, deadline)?;
        match views.views.len() == 1 && options.thickness.is_none() {
            true => super::slant::straightened(drawing, &views)
                .map_or(Ok(views), |straight| Self::as_drawn(&straight, options, deadline)),
            false => Ok(views),
        }
    }

    fn as_drawn(drawing: &Drawing, options: &Options, deadline: Deadline) -> Result<Self, Error> {
        let size = Size::of(drawing, options);
        let scale = size.millimetres_a_unit();
        let (hatched, strokes) = hatching::separate(drawing, deadline)?;
        let notes = Notes { strokes: &strokes, texts: &drawing.texts, hatched: &hatched };
        let layout = layout::arrange(&notes, deadline)?;
        let placed = &layout.views;
        let ordinary = placed.iter().filter(|view| view.apart.is_none());
        let reach = Box3::around(
            ordinary.clone().map(|view| view.frame.lift_box(&Box2::of([-view.bounds.size(), view.bounds.size()]), 0.0)),
        )
        .high
            * scale;
        // A lone view that is not of a plate is of something round, or no wider than its sections.
        let widest = placed
            .iter()
            .filter(|view| view.apart.is_some())
            .map(|view| view.bounds.size().max() * scale)
            .fold(if notes.is_upright(&placed[0].bounds) { reach.x } else { reach.z }, f64::max);
        let depth = V3::y() * if ordinary.count() == 1 { options.thickness.unwrap_or(widest) } else { 0.0 };
        let bounds = Box3::of([-1.0, 1.0].map(|sign| (reach + depth) * sign / 2.0));
        let least = Tolerance::new(bounds.diagonal(), 0.0);
        let mut loose: Vec<Loose> = placed.iter().map(|view| Loose::new(view, scale, least)).collect();
        align::align(&mut loose, least);
        let tolerance = Tolerance::new(least.size, options.tolerance.unwrap_or_else(|| noise::noise(&loose, least)));
        if tolerance.is_rough() {
            tidy::tidy(&mut loose, tolerance.noise);
        }
        (0..3).for_each(|axis| align::snap(&mut loose, axis, tolerance));
        let finish = |view: Loose| {
            let centres = strokes.iter().filter(|stroke| stroke.role == Role::Centre);
            let centre_lines =
                centres.map(|stroke| stroke.shape.mapped(&(Matrix2::identity() * scale), -view.on_sheet)).collect();
            let mut marks = merged(view.marks, tolerance);
            tangency::make_tangent(&mut marks, tolerance);
            Ok(View {
                frame: view.frame,
                picture: Arc::new(Picture::new(marks, centre_lines, tolerance, deadline)?),
                on_sheet: view.on_sheet,
                section: None,
            })
        };
        let mut views: Vec<View> = loose.into_iter().map(finish).collect::<Result<_, Error>>()?;
        for i in 0..views.len() {
            let unplaced = |why: String| {
                Error::NoViews(format!(
                    "the section around ({:.2}, {:.2}) cannot be placed: {why}",
                    placed[i].bounds.centre().x,
                    placed[i].bounds.centre().y
                ))
            };
            views[i].section =
                cutting::section_of(i, &views, &placed[i], &notes, scale, tolerance).map_err(unplaced)?.map(Arc::new);
        }
        let warnings = [drawing.warnings.clone(), size.doubts(drawing), layout.warnings].concat();
        let mut found =
            Self { views, bounds, tolerance, size, leniency: Leniency::default(), warnings, notes: drawing.notes() };
        found.leniency.without_hidden = found.mask(|view| view.section.is_some());
        Ok(found)
    }

    /// The projection angles that the layout allows, the likelier first.
    pub fn projections(&self) -> Vec<Projection> {
        let has = |name: &str| self.views.iter().any(|view| view.frame.name() == name);
        match (self.views.len() == 1 || self.views.iter().any(View::is_slice), has("bottom") && !has("top")) {
            // A removed section is folded by its arrows, which holds in third angle only.
            (true, _) => vec![Projection::Third],
            (_, true) => vec![Projection::First, Projection::Third],
            _ => vec![Projection::Third, Projection::First],
        }
    }
}
