//! From a drawing to its views.

mod error;
mod hints;
mod layout;
pub mod lines;
mod notes;
mod regularize;
mod sections;
mod threads;

pub use error::ReadingError;
pub use hints::{Hints, ViewBox, ViewName};

use crate::evidence::{Behind, Leniency, Picture, Projection, Size, View, Views, merged};
use crate::geometry::{Box2, Box3, FRONT, Shape, Tolerance, V3};
use crate::limits::Deadline;
use crate::sheet::Drawing;
use layout::{Layout, MOST_VIEWS, Placed};
use lines::second_pen;
use notes::Notes;
use regularize::align::Loose;
use regularize::{align, noise, tangency, tidy};
use sections::cutting::Cutting;
use std::sync::Arc;

impl Views {
    pub fn find(
        drawing: &Drawing,
        hints: &Hints,
        deadline: Deadline,
    ) -> Result<Self, ReadingError> {
        let views = Self::as_drawn(drawing, hints, deadline)?;
        match views.views.len() == 1 && hints.thickness.is_none() && hints.views.is_empty() {
            true => layout::slant::straightened(drawing, &views).map_or(Ok(views), |straight| {
                Self::as_drawn(&straight, hints, deadline)
            }),
            false => Ok(views),
        }
    }

    fn as_drawn(
        drawing: &Drawing,
        hints: &Hints,
        deadline: Deadline,
    ) -> Result<Self, ReadingError> {
        let notes = Notes::of(drawing, deadline)?;
        let layout = layout::arrange(&notes, hints)?;
        let enlarged: Vec<Box2> = layout
            .views
            .iter()
            .filter(|view| view.enlarged != 1.0)
            .map(|view| view.figure.bounds)
            .collect();
        let size = Size::of(drawing, &enlarged, hints);
        let mut warnings = [
            drawing.warnings.clone(),
            size.doubts(drawing, &enlarged),
            layout.warnings.clone(),
        ]
        .concat();
        let scale = size.millimetres_a_unit();
        let bounds = bounds(&layout.views, &notes, scale, hints);
        let least = Tolerance::new(bounds.diagonal(), 0.0);
        let mut loose: Vec<Loose> = layout
            .views
            .iter()
            .map(|view| Loose::new(view, &notes, scale, least))
            .collect();
        align::align(&mut loose, least);
        warnings.extend(threads::take_out(
            &mut loose,
            &drawing.notes(),
            least,
            deadline,
        )?);
        warnings.extend(second_pen::make_hidden(
            &mut loose, drawing, least, deadline,
        )?);
        let tolerance = make_exact(&mut loose, least, hints, &mut warnings);
        let plain = loose
            .into_iter()
            .zip(&layout.views)
            .map(|(view, placed)| finished(view, placed, tolerance, deadline));
        let views = with_sections(plain.collect::<Result<_, _>>()?, &layout.views, &notes)?;
        let angles = angles(&layout, hints);
        let mut found = Self {
            views,
            bounds,
            tolerance,
            size,
            leniency: Leniency::default(),
            angles,
            warnings,
            notes: drawing.notes(),
        };
        found.leniency.without_hidden = found.mask(|view| view.section.is_some());
        Ok(found)
    }
}

/// The part's box about its middle, in millimetres. `scale` is millimetres to a drawing unit.
fn bounds(views: &[Placed], notes: &Notes, scale: f64, hints: &Hints) -> Box3 {
    let (in_line, apart): (Vec<&Placed>, Vec<&Placed>) =
        views.iter().partition(|view| view.apart.is_none());
    let mut size = in_line
        .iter()
        .fold(V3::zeros(), |size, view| size.sup(&view.extents()))
        * scale;
    if let [lone] = in_line[..] {
        let across = if notes.is_upright(&lone.figure.bounds) {
            size.x
        } else {
            size.z
        };
        let deepest = apart
            .iter()
            .map(|view| view.extents().y * scale)
            .fold(0.0, f64::max);
        // What no section shows of a lone view may be round.
        let shows_all = |view: &&Placed| {
            let (extents, is_partial) = (
                view.extents() * scale,
                view.apart
                    .as_ref()
                    .is_some_and(|apart| apart.behind == Behind::All),
            );
            let is_round = view.figure.strokes.iter().any(|stroke| matches!(stroke.shape, Shape::Arc { radius, .. } if radius * 2.5 > view.figure.bounds.size().max()));
            is_partial
                || (extents.x.max(extents.z) > across * (1.0 - layout::MATCHING) && !is_round)
        };
        size.y = hints.thickness.unwrap_or(if apart.iter().any(shows_all) {
            deepest
        } else {
            deepest.max(across)
        });
    }
    Box3::of([-size / 2.0, size / 2.0])
}

/// Measures how exact the views are, and makes what is nearly the same in them exactly so.
fn make_exact(
    views: &mut [Loose],
    least: Tolerance,
    hints: &Hints,
    warnings: &mut Vec<String>,
) -> Tolerance {
    let mut tolerance = Tolerance::new(
        least.size,
        hints
            .tolerance
            .unwrap_or_else(|| noise::noise(views, least)),
    );
    if let Some(slip) =
        noise::slip(views, tolerance).filter(|_| !hints.strict && hints.tolerance.is_none())
    {
        tolerance = Tolerance::new(least.size, slip.noise());
        warnings.push(slip.in_words());
    }
    if tolerance.is_rough() {
        tidy::tidy(views, tolerance);
    }
    (0..3).for_each(|axis| align::snap(views, axis, tolerance));
    tolerance
}

fn finished(
    view: Loose,
    placed: &Placed,
    tolerance: Tolerance,
    deadline: Deadline,
) -> Result<View, ReadingError> {
    let mut marks = merged(view.marks, tolerance);
    tangency::make_tangent(&mut marks, tolerance);
    let mirror = placed.apart.as_ref().and_then(|apart| apart.mirror);
    Ok(View {
        frame: view.frame,
        picture: Arc::new(Picture::new(marks, view.centre_lines, tolerance, deadline)?),
        on_sheet: view.placement.middle * view.placement.scale,
        scale: view.placement.scale,
        section: None,
        mirror: mirror.map(|(normal, on)| {
            (
                normal,
                view.frame.lift(view.placement.point(on)).dot(&normal),
            )
        }),
    })
}

fn with_sections(
    plain: Vec<View>,
    placed: &[Placed],
    notes: &Notes,
) -> Result<Vec<View>, ReadingError> {
    let (mut views, mut further) = (Vec::new(), Vec::new());
    for (view, placed) in plain.iter().zip(placed) {
        let marked = placed
            .marked
            .as_ref()
            .map(|(host, trace)| (&plain[*host], trace));
        let mut cut = match placed.figure.hatched.is_empty() {
            true => vec![view.clone()],
            false => Cutting {
                view,
                placed,
                views: &plain,
                marked,
                notes,
            }
            .views()?,
        };
        further.extend(cut.drain(1..));
        views.extend(cut);
    }
    views.extend(further);
    match views.len() {
        ..=MOST_VIEWS => Ok(views),
        count => Err(layout::misplaced(format!(
            "it has {count} views and cutting planes, and {MOST_VIEWS} can be read"
        ))),
    }
}

/// The projection angles that the layout allows, the likelier first, each with the frame of its front view.
fn angles(layout: &Layout, hints: &Hints) -> Vec<(Projection, crate::geometry::ViewFrame)> {
    let frames: Vec<_> = layout
        .views
        .iter()
        .filter(|view| view.apart.is_none())
        .map(|view| view.frame)
        .collect();
    let has = |name: &str| frames.iter().any(|frame| frame.name() == name);
    let angles = match layout.projection {
        _ if frames.len() == 1 && hints.views.is_empty() => vec![Projection::Third],
        Some(only) => vec![only],
        None if has("bottom") && !has("top") => vec![Projection::First, Projection::Third],
        None => vec![Projection::Third, Projection::First],
    };
    // Of two views, one above the other, the second is the one from above.
    let front = |angle: Projection| match frames[..] {
        [_, other] if hints.views.is_empty() && other.eye().z * angle.side() < 0.0 => other,
        _ => FRONT,
    };
    angles
        .into_iter()
        .map(|angle| (angle, front(angle)))
        .collect()
}
