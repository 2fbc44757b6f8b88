//! Makes exact, folded views of one layout.

use super::account::Account;
use super::annotation::projection;
use super::layout::{self, Layout, MOST_VIEWS, Placed};
use super::lines::dashes::free_ends;
use super::lines::second_pen;
use super::notes::Notes;
use super::regularize::align::{self, RawView};
use super::regularize::{self, stand_ins, tangency};
use super::sections::cutting::Cutting;
use super::threads::{self, DrawnThread};
use super::{
    Hints, ReadingError, bent, careless, chamfer_notes, details, floors, holes, measures,
    thread_list,
};
use crate::evidence::{
    Behind, Ledger, Leniency, Picture, Projection, Section, SheetPoint, Size, View, Views, merged,
};
use crate::geometry::{Box2, Box3, FRONT, Tolerance, V3};
use crate::limits::Deadline;
use crate::record::{Recorder, Step};
use rayon::prelude::*;
use std::sync::Arc;

/// The ways to read one layout.
pub struct Readings {
    pub as_drawn: Views,
    /// With what look like the draughtsman's slips put right, if there are any.
    pub mended: Option<Views>,
}

pub fn of_layout(
    layout: &Layout,
    notes: &Notes,
    hints: &Hints,
    recorder: &Recorder,
) -> Result<Readings, ReadingError> {
    let Notes {
        drawing, deadline, ..
    } = *notes;
    let enlarged = layout
        .views
        .iter()
        .filter(|view| view.enlarged != 1.0)
        .map(|view| view.figure.bounds);
    let elsewhere: Vec<Box2> = enlarged
        .chain(layout.other_figures.iter().copied())
        .collect();
    let size = Size::of(drawing, &elsewhere, hints);
    let mut findings = [
        drawing.findings.clone(),
        size.doubts(drawing, &elsewhere),
        layout.findings.clone(),
    ]
    .concat();

    let scale = size.millimetres_a_unit;
    let mut bounds = bounds(&layout.views, notes, scale, hints);
    let as_drawn = Tolerance::of_plot(bounds.diagonal(), drawing.grain * scale);
    let mut loose: Vec<RawView> = layout
        .views
        .iter()
        .map(|view| RawView::new(view, notes, scale, as_drawn))
        .collect();
    align::align(&mut loose, as_drawn);
    let threads = threads::take_out(&mut loose, &drawing.notes(), as_drawn, deadline)?;
    findings.extend(threads::warnings(&threads, &loose));
    for view in &mut loose {
        let reach = drawing.reach() * view.placement.scale / 2.0;
        free_ends::draw_out(
            &mut view.marks,
            drawing.dash_gap * view.placement.scale,
            reach,
            deadline,
        )?;
    }
    findings.extend(second_pen::make_hidden(
        &mut loose, drawing, as_drawn, deadline,
    )?);
    let mut account = Account::new(notes);
    account.enter(layout, &loose);

    let tolerance = recorder.time(Step::Regularize, || {
        regularize::make_exact(
            &mut loose,
            drawing,
            &size,
            as_drawn,
            hints,
            &mut findings,
            deadline,
        )
    })?;
    if tolerance.is_rough() {
        bounds = regularize::settled_bounds(&loose, bounds, tolerance);
    }

    let exact = Exact {
        layout,
        notes,
        hints,
        recorder,
        size: &size,
        threads: &threads,
        bounds,
        tolerance,
    };
    let mut mended = None;
    if !hints.strict
        && let Some(without_slips) = careless::mended(&loose, drawing, tolerance)
    {
        let mut account = Account::new(notes);
        account.enter(layout, &without_slips.views);
        let ledger = account.close([findings.clone(), without_slips.findings].concat());
        mended = exact.reading(without_slips.views, ledger).ok();
    }
    Ok(Readings {
        as_drawn: exact.reading(loose, account.close(findings))?,
        mended,
    })
}

/// What is known of a layout once its lines are exact.
#[derive(Clone, Copy)]
struct Exact<'a> {
    layout: &'a Layout<'a>,
    notes: &'a Notes<'a>,
    hints: &'a Hints,
    recorder: &'a Recorder,
    size: &'a Size,
    threads: &'a [DrawnThread],
    bounds: Box3,
    tolerance: Tolerance,
}

impl Exact<'_> {
    fn reading(self, raw: Vec<RawView>, ledger: Ledger) -> Result<Views, ReadingError> {
        let Self {
            layout,
            notes,
            hints,
            recorder,
            size,
            threads,
            bounds,
            tolerance,
        } = self;
        let Notes {
            drawing, deadline, ..
        } = *notes;

        let plain = raw
            .into_par_iter()
            .zip(&layout.views)
            .map(|(view, placed)| finished(view, placed, tolerance, deadline));
        let plain = plain.collect::<Result<_, _>>()?;
        let views = recorder.time(Step::Sections, || {
            with_sections(plain, &layout.views, notes)
        })?;

        let stated = projection::stated(drawing);
        let mut found = Views {
            measures: measures::all(drawing, &views, &layout.other_figures, size).into(),
            views,
            bounds,
            tolerance,
            size: size.clone(),
            leniency: Leniency::default(),
            angles: angles(layout, stated, hints),
            stated_angle: stated,
            thickness: hints.thickness,
            equal_holes: Arc::default(),
            floors: Arc::default(),
            pictorials: layout.pictorials.clone().into(),
            openings: Arc::default(),
            amendments: Arc::default(),
            bent: None,
            threads: Arc::default(),
            is_body: false,
            stretches: drawing.stretches.clone().into(),
            ledger: Arc::new(ledger),
            notes: drawing.notes(),
        };
        found.leniency.without_hidden = found.mask(|view| view.section.is_some());
        found.equal_holes = holes::counted(&found, deadline)?.into();
        found.threads = thread_list::all(threads, &found, drawing, deadline)?.into();
        if !hints.strict {
            found.bent = bent::sheet(&found, layout, drawing, hints, deadline)?.map(Arc::new);
            let openings = || holes::openings(&found, drawing, hints, deadline);
            found.openings = recorder.time(Step::Holes, openings)?.into();
            found.floors = floors::possible(&found, hints)?.into();
        }
        self.amend(&mut found)?;
        Ok(found)
    }

    /// Adds what notes and details give beyond the views.
    fn amend(self, found: &mut Views) -> Result<(), ReadingError> {
        let Notes {
            drawing, deadline, ..
        } = *self.notes;
        let is_wanted = !self.hints.strict;

        let mut amendments = Vec::new();
        if is_wanted {
            amendments = chamfer_notes::undrawn(found, drawing);
            amendments.extend(bent::pattern_holes(found, self.layout, drawing, self.hints));
        }
        for overlay in &self.layout.overlays {
            let mut own = details::amendments(overlay, found, deadline)?;
            own.retain(|_| is_wanted);
            let at = SheetPoint(drawing.as_drawn(overlay.at.0));
            let finding = details::finding(overlay, at, !own.is_empty());
            Arc::make_mut(&mut found.ledger).findings.push(finding);
            amendments.extend(own);
        }
        found.amendments = amendments.into();
        Ok(())
    }
}

fn has_round_outline(section: &Placed) -> bool {
    /// An arc this wide, as a share of the section, is its outline. Lower, and a bore is too.
    const LEAST_DIAMETER: f64 = 0.8;

    let width = section.figure.bounds.size().max();
    let mut circles = section
        .figure
        .strokes
        .iter()
        .filter_map(|stroke| stroke.shape.circle());
    circles.any(|circle| circle.radius * 2.0 > LEAST_DIAMETER * width)
}

/// The part's box about its middle, in millimetres. `scale` is millimetres to a drawing unit.
fn bounds(views: &[Placed], notes: &Notes, scale: f64, hints: &Hints) -> Box3 {
    let is_in_line = |view: &&Placed| view.apart.is_none();
    let (in_line, apart): (Vec<_>, Vec<_>) = views.iter().partition(is_in_line);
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
            let extents = view.extents() * scale;
            let is_partial = view
                .apart
                .as_ref()
                .is_some_and(|apart| apart.behind == Behind::All);
            let is_round = has_round_outline(view);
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

fn finished(
    view: RawView,
    placed: &Placed,
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<View, ReadingError> {
    let mut marks = merged(view.marks, tolerance);
    if !tolerance.is_rough() && regularize::loose_ends::mend(&mut marks, tolerance) {
        marks = merged(marks, tolerance);
    }
    tangency::make_tangent(&mut marks, tolerance);
    stand_ins::allow_for(&mut marks, tolerance);
    let mirror = placed.apart.as_ref().and_then(|apart| apart.mirror);
    Ok(View {
        frame: view.frame,
        picture: Arc::new(Picture::new(marks, view.centre_lines, tolerance, deadline)?),
        on_sheet: view.placement.middle * view.placement.scale,
        scale: view.placement.scale,
        section: None,
        doubtful: view.doubtful.into(),
        mirror: mirror.map(|(normal, on)| {
            (
                normal,
                view.frame
                    .lift(view.placement.point(SheetPoint(on)))
                    .dot(&normal),
            )
        }),
    })
}

/// The view with all blank that is outside a box on the sheet.
fn as_partial(view: &View, shown: Box2, deadline: &Deadline) -> Result<View, ReadingError> {
    let corners = [shown.low, shown.high];
    let shown = Box2::of(corners.map(|corner| view.placement().point(SheetPoint(corner))));
    let section = Section::uncut_within(shown, view.picture.ink.tolerance);
    Ok(View {
        picture: Arc::new(view.picture.without(&section.blanks, deadline)?),
        section: Some(Arc::new(section)),
        ..view.clone()
    })
}

fn with_sections(
    plain: Vec<View>,
    placed: &[Placed],
    notes: &Notes,
) -> Result<Vec<View>, ReadingError> {
    let mut views = Vec::new();
    let mut further = Vec::new();
    for (view, placed) in plain.iter().zip(placed) {
        let marked = placed
            .marked
            .as_ref()
            .map(|(host, trace)| (&plain[*host], trace));
        let mut cut = match placed.figure.hatched.is_empty() {
            true => match placed.shown {
                Some(shown) => vec![as_partial(view, shown, notes.deadline)?],
                None => vec![view.clone()],
            },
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

/// The projection angles that the layout allows, the likelier first, each with the frame of its
/// front view.
fn angles(
    layout: &Layout,
    stated: Option<Projection>,
    hints: &Hints,
) -> Vec<(Projection, crate::geometry::ViewFrame)> {
    let frames: Vec<_> = layout
        .views
        .iter()
        .filter(|view| view.apart.is_none() && view.shown.is_none())
        .map(|view| view.frame)
        .collect();
    let has = |name: &str| frames.iter().any(|frame| frame.name() == name);
    let angles = match layout.projection {
        _ if frames.len() == 1 && hints.views.is_empty() => vec![Projection::Third],
        Some(only) => vec![only],
        None if stated.map_or(has("bottom") && !has("top"), |angle| {
            angle == Projection::First
        }) =>
        {
            vec![Projection::First, Projection::Third]
        }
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
