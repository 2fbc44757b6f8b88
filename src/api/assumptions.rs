//! Lists what a solid rests on, and holds the caller's answers against that list.

use crate::evidence::{Amendment, Assumption, Extent, Floor, Ink, Opening, Reading, View, Views};
use crate::geometry::tolerance::ROUNDING;
use crate::geometry::{Surface, V2, V3, parallel};
use crate::verify::{Unmet, unmet_dimensions};
use crate::{Engine, Error, Options, Part};
use std::collections::BTreeMap;

/// How a solid was found.
pub struct Origin<'a> {
    pub views: &'a Views,
    pub reading: &'a Reading,
    pub engine: Engine,
    /// Those that were cut into it as their callouts or the conventions say.
    pub openings: &'a [Opening],
    /// What notes and details add to the views, and could not be made in it.
    pub unmade: &'a [&'a Amendment],
    /// Depths that no view gives were among the candidates.
    pub is_floored: bool,
    pub options: &'a Options,
}

/// All that `part` rests on.
pub fn assumptions(part: &Part, origin: &Origin) -> Vec<Assumption> {
    let mut all = origin.views.size.assumptions.clone();
    all.extend(inexact_lines(origin));
    all.extend(unseen(origin).map(|what| Assumption::taken("unseen", None, what)));
    all.extend(
        origin
            .views
            .bent
            .iter()
            .map(|sheet| sheet.assumption.clone()),
    );
    all.extend(too_fine(part, origin));
    all.extend(swept(part, origin));
    all.extend(stand_in(part, origin));
    if origin.is_floored {
        all.extend(floors(part, origin));
    }
    for opening in origin.openings {
        all.extend_from_slice(&opening.assumptions);
    }
    all.extend(numbered(part, origin));
    all
}

/// The kinds of which there may be several. Each gets its number: `repair-1`, `repair-2`.
fn numbered(part: &Part, origin: &Origin) -> Vec<Assumption> {
    let views = origin.views;
    let mut all = views.ledger.assumptions();
    for repair in part.repairs() {
        all.push(Assumption::taken(
            "repair",
            Some(repair.at.into()),
            repair.what.clone(),
        ));
    }
    for amendment in origin.unmade {
        let what = format!("the solid lacks {}", amendment.in_words());
        let at = views.on_sheet(amendment.view, amendment.at);
        all.push(Assumption::taken("omission", Some(at), what));
    }
    for unmet in unmet_dimensions(&part.solid, &origin.reading.views, &views.measures) {
        all.push(overruled(unmet, views));
    }

    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for assumption in &mut all {
        let count = counts.entry(assumption.id.clone()).or_default();
        *count += 1;
        assumption.id = format!("{}-{count}", assumption.id);
    }
    all
}

fn inexact_lines(origin: &Origin) -> Option<Assumption> {
    let tolerance = origin.views.tolerance;
    if !tolerance.is_rough() || origin.options.tolerance.is_some() {
        return None;
    }
    let what = "the lines are inexact: points this many millimetres apart were taken to be one";
    Some(Assumption::new(
        "tolerance",
        format!("{:.2e}", tolerance.noise),
        None,
        what,
    ))
}

/// What is taken for granted about the sides and the inside that no view shows.
fn unseen(origin: &Origin) -> Option<&'static str> {
    let views = origin.views;
    if views.thickness.is_some() {
        Some("the part is a flat plate, and all that is drawn on it goes through")
    } else if views.is_lone() {
        Some("the part is round wherever its one view does not say otherwise")
    } else if views.views.iter().any(View::is_cut) {
        Some("the part is plain where its sections leave hidden lines out")
    } else if views.views.iter().any(|view| view.section.is_some()) {
        Some("the part is plain where its partial views do not show it")
    } else if views.are_all_bare() || !origin.openings.is_empty() {
        Some("hidden lines are left out: the sides that no view shows are plain")
    } else if views.unseen_axis().is_some() {
        Some("no view looks along one axis: the outline from there is the simplest that fits")
    } else if origin.engine == Engine::Csg {
        Some("the CSG engine does not look for other solids: none is taken to fit")
    } else {
        None
    }
}

/// The faces of the solid that lie at a depth which no view gives.
fn floors(part: &Part, origin: &Origin) -> Vec<Assumption> {
    let Origin { views, reading, .. } = *origin;
    let mut used = Vec::new();
    for (place, floor) in views.floors.iter().enumerate() {
        let folded = floor.folded_for(reading.side);
        let point = reading
            .motion
            .point(folded.point(&views.views[floor.view].frame));
        let frame = &reading.views[floor.view].frame;
        let face = part.solid.regions().iter().find(|region| {
            let surface = &region.chart.surface;
            surface.is_plane()
                && parallel(surface.frame.z, frame.eye())
                && surface.distance(point).abs() < views.tolerance.on_line()
        });
        let Some(face) = face else { continue };

        let what = "no view gives the depth of a step or a slot: taken as this many millimetres";
        let to_micrometres = (floor.depth * 1e3).round() / 1e3;
        let at = views.on_sheet(floor.view, frame.project(face.inner_point()));
        used.push(Assumption::new(
            Floor::id(place),
            to_micrometres,
            Some(at),
            what,
        ));
    }
    used
}

/// Where the solid has an edge so short that the drawing would look the same without it.
fn too_fine(part: &Part, origin: &Origin) -> Option<Assumption> {
    let mut edges = part
        .solid
        .joints()
        .into_iter()
        .map(|joint| joint.edge.curve());
    let short = edges.find(|edge| edge.length() < part.solid.tolerance.on_line())?;
    let at = origin
        .views
        .on_sheet(0, origin.reading.views[0].frame.project(short.along(0.5)));
    Some(Assumption::taken(
        "detail",
        Some(at),
        "the solid has a detail that is finer than the drawing can show",
    ))
}

/// A drawing holds only a few curves of a swept face, and those less exactly than its lines.
fn swept(part: &Part, origin: &Origin) -> Option<Assumption> {
    let mut regions = part.solid.regions().iter();
    let face = regions.find(|region| region.chart.surface.guide().is_some())?;
    let in_front = origin.reading.views[0].frame.project(face.inner_point());
    Some(Assumption::taken(
        "swept",
        Some(origin.views.on_sheet(0, in_front)),
        "free-form faces are drawn curves extruded or revolved, or fillets of constant radius",
    ))
}

/// Where an arc only stands in for the rim of a slanted face, other such faces would fit it too.
fn stand_in(part: &Part, origin: &Origin) -> Option<Assumption> {
    let is_slanted =
        |surface: &Surface| surface.is_turned() && surface.frame.z.amax() < 1.0 - ROUNDING;
    let regions = part.solid.regions().iter();
    let rims: Vec<V3> = regions
        .filter(|region| is_slanted(&region.chart.surface))
        .flat_map(|region| region.rings.iter().flat_map(|ring| &ring.corners))
        .map(|corner| corner.point)
        .collect();

    for (index, view) in origin.reading.views.iter().enumerate() {
        let mut pictures = rims.iter().map(|&point| view.frame.project(point));
        if let Some(at) = pictures.find(|&at| is_only_near_a_stand_in(at, &view.picture.ink)) {
            return Some(Assumption::taken(
                "stand-in",
                Some(origin.views.on_sheet(index, at)),
                "an arc is drawn in place of the rim of a slanted face, and fixes it only roughly",
            ));
        }
    }
    None
}

fn is_only_near_a_stand_in(at: V2, ink: &Ink) -> bool {
    let near = ink.marks_at(at, ink.tolerance.on_stand_in());
    let marks = || near.iter().map(|&index| &ink.marks[index]);
    marks().any(|mark| mark.leeway > 0.0)
        && marks().all(|mark| mark.shape.distance(at) > mark.slack.max(ink.tolerance.on_spline()))
}

fn overruled(Unmet { measure, found }: Unmet, views: &Views) -> Assumption {
    let (at, sign) = match measure.extent {
        Extent::Between { ends, .. } => (ends[0], ""),
        Extent::Radius { centre, .. } => (centre, "R"),
    };
    let found = found.map_or("nothing to measure".into(), |found| {
        format!("{sign}{found:.3}")
    });
    let what = format!(
        "the lines outrank a dimension: it says {sign}{:.3} mm, where the solid has {found}",
        measure.stated
    );
    Assumption::taken("dimension", Some(views.on_sheet(measure.view, at)), what)
}

pub fn cut_short() -> Assumption {
    Assumption::taken(
        "search",
        None,
        "the search was cut short: no other solid is taken to fit",
    )
}

/// Holds the caller's answers against the assumptions. Those with values of their own were heeded
/// in reading the sheet.
pub fn check_answers(assumptions: &[Assumption], options: &Options) -> Result<(), Error> {
    for assumption in assumptions {
        if assumption.value != Assumption::TAKEN {
            continue;
        }
        match options.assume.get(&assumption.id).map(String::as_str) {
            None | Some(Assumption::TAKEN) => {}
            Some("no") => return Err(Error::Denied(Box::new(assumption.clone()))),
            Some(other) => {
                return Err(Error::InvalidOption(format!(
                    "{} cannot be {other:?}: it takes yes or no",
                    assumption.id
                )));
            }
        }
    }
    Ok(())
}

/// A mistyped id would otherwise change nothing, without a word.
pub fn check_ids(assumptions: &[Assumption], options: &Options) -> Result<(), Error> {
    let is_known = |id: &&String| {
        Options::ANSWERED.contains(&id.as_str())
            || assumptions.iter().any(|assumption| assumption.id == **id)
    };
    match options.assume.keys().find(|id| !is_known(id)) {
        Some(id) => Err(Error::InvalidOption(format!(
            "the solid rests on no assumption {id:?}"
        ))),
        None => Ok(()),
    }
}
