//! Works out a hatched view's kind of section and its planes, from the marks in the other views, or
//! from centre lines and symmetry.

use super::hatching::Hatched;
use super::layout::Placed;
use super::section::{Area, Cut, Section, SectionKind};
use super::{View, ViewFrame};
use crate::drawing::{Role, Stroke, Text};
use crate::geometry::{Box2, Shape, Tolerance, V2, angle_of, tolerance};

/// What is on the sheet besides the views' edges, in drawing units.
pub struct Notes<'a> {
    pub strokes: &'a [&'a Stroke],
    pub texts: &'a [Text],
    pub hatched: &'a [Hatched],
}

impl Notes<'_> {
    pub fn hatched_in(&self, area: &Box2) -> Vec<&Hatched> {
        self.hatched.iter().filter(|hatched| area.grown(area.diagonal() / 100.0).encloses(&hatched.bounds)).collect()
    }

    /// Whether the longest centre line through the middle of `area` is upright; with none, whether `area` is.
    pub fn is_upright(&self, area: &Box2) -> bool {
        let central = self.strokes.iter().filter(|stroke| {
            stroke.role == Role::Centre && stroke.shape.distance(area.centre()) < area.diagonal() / 100.0
        });
        central
            .map(|stroke| stroke.shape.bounds())
            .max_by(|a, b| a.diagonal().total_cmp(&b.diagonal()))
            .unwrap_or(*area)
            .size()
            .imax()
            == 1
    }

    /// The letter of the nearest title such as "A-A", if one stands by the view.
    pub fn label_of(&self, area: &Box2) -> Option<String> {
        let near = self
            .texts
            .iter()
            .filter(|text| area.grown(area.diagonal()).contains(text.at))
            .filter_map(|text| Some(((text.at - area.centre()).norm(), title_letter(text)?)));
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, letter)| letter)
    }

    /// The lines of cutting planes that cross `area`, those of other letters left out.
    pub fn traces(&self, area: &Box2, label: Option<&str>) -> Vec<[V2; 2]> {
        let is_letter =
            |text: &&Text| text.words.trim().chars().count() == 1 && text.words.trim().chars().all(char::is_alphabetic);
        let lettered = |line: &[V2; 2]| {
            let gap = |text: &Text| line.iter().map(|end| (end - text.at).norm()).fold(f64::INFINITY, f64::min);
            let nearest = self.texts.iter().filter(is_letter).min_by(|a, b| gap(a).total_cmp(&gap(b)));
            nearest.zip(label).is_none_or(|(text, label)| text.words.trim() == label)
        };
        let phantoms =
            self.strokes.iter().filter(|stroke| stroke.role == Role::Phantom && stroke.shape.bounds().overlaps(area));
        let lines = phantoms.flat_map(|stroke| {
            if let Shape::Path(points) = &stroke.shape {
                points.windows(2).map(|pair| [pair[0], pair[1]]).collect()
            } else {
                vec![stroke.shape.ends()]
            }
        });
        lines.filter(lettered).collect()
    }

    /// The way that the arrow at an end of `trace` points.
    pub fn arrow(&self, trace: [V2; 2]) -> Option<V2> {
        let (along, reach) = ((trace[1] - trace[0]).normalize(), (trace[1] - trace[0]).norm() * tolerance::SMOOTH);
        let shafts = self.strokes.iter().filter(|stroke| {
            matches!(stroke.shape, Shape::Line(..)) && stroke.shape.direction(0.5).dot(&along).abs() < tolerance::SMOOTH
        });
        let mut ways = shafts.flat_map(|stroke| {
            [(0.0, 1.0), (1.0, -1.0)].map(|(t, sign)| (stroke.shape.at(t), stroke.shape.direction(0.5) * sign))
        });
        ways.find(|(start, _)| trace.iter().any(|end| (end - start).norm() < reach)).map(|(_, way)| way)
    }
}

/// The letter of a title such as "A-A".
pub fn title_letter(text: &Text) -> Option<String> {
    let pairs = text.words.split([' ', '(']).filter_map(|word| word.split_once(['-', '–']));
    pairs.into_iter().find(|(a, b)| a == b && !a.is_empty()).map(|(letter, _)| letter.to_string())
}

pub fn is_freehand(stroke: &Stroke) -> bool {
    stroke.role == Role::Annotation && matches!(stroke.shape, Shape::Path(_))
}

/// How a section is looked at that stands apart, from its trace and arrow in the view `host`.
pub fn removed_frame(host: &ViewFrame, arrow: V2) -> ViewFrame {
    let eye = -host.raise(arrow).map(f64::round);
    if arrow.x.abs() > arrow.y.abs() {
        ViewFrame { right: host.up.cross(&eye), ..*host }
    } else {
        ViewFrame { up: eye.cross(&host.right), ..*host }
    }
}

/// `scale` is millimetres to a drawing unit. An error says why the section cannot be placed.
pub fn section_of(
    own: usize,
    views: &[View],
    placed: &Placed,
    notes: &Notes,
    scale: f64,
    tolerance: Tolerance,
) -> Result<Option<Section>, String> {
    let view = &views[own];
    let on_sheet = |view: &View| {
        Box2::of([view.picture.bounds.low, view.picture.bounds.high].map(|corner| (corner + view.on_sheet) / scale))
    };
    let (hatched, label) =
        (placed.hatched.map(|area| notes.hatched_in(&area)).unwrap_or_default(), notes.label_of(&placed.bounds));
    if hatched.is_empty() {
        return Ok(None);
    }
    let local = |point: &V2| point * scale - view.on_sheet;
    let outline: Vec<V2> = hatched.iter().flat_map(|hatched| &hatched.outline).map(local).collect();
    let others = || views.iter().filter(|other| other.frame.eye().dot(&view.frame.eye()) == 0.0);
    let traces = others().map(|other| {
        (
            other,
            notes
                .traces(&on_sheet(other), label.as_deref())
                .iter()
                .map(|line| line.map(|end| end * scale - other.on_sheet))
                .collect::<Vec<_>>(),
        )
    });
    let mut cuts = traces
        .map(|(other, lines)| marked_cuts(view, other, &lines, tolerance))
        .max_by_key(Vec::len)
        .unwrap_or_default();
    let (hatch_bounds, everywhere) = (Box2::of(outline.iter().copied()), Box2::at(V2::zeros()).grown(tolerance.size));
    let depth = cuts.first().map_or_else(|| central_depth(view, others()), |cut| cut.depth);
    let freehand = notes.strokes.iter().filter(|stroke| is_freehand(stroke));
    let breaks: Vec<V2> = freehand
        .flat_map(|stroke| stroke.shape.points(0.0))
        .map(|point| local(&point))
        .filter(|&point| hatch_bounds.grown(hatch_bounds.diagonal() / 4.0).contains(point))
        .collect();
    let kind = if placed.apart == Some(SectionKind::Revolved) {
        cuts = vec![Cut {
            area: Area::Band(everywhere),
            depth: views[0].frame.lift(view.on_sheet - views[0].on_sheet).dot(&view.frame.eye()),
        }];
        SectionKind::Revolved
    } else if placed.apart.is_some() {
        cuts.first().ok_or("no cutting plane is marked for it")?;
        SectionKind::Removed
    } else if cuts.len() > 1 {
        SectionKind::Offset
    } else if !breaks.is_empty() {
        cuts = vec![Cut { area: Area::Window(window(&breaks, &outline, tolerance)), depth }];
        SectionKind::BrokenOut
    } else if let Some(half) = hatched_half(view, &hatch_bounds, everywhere, tolerance).filter(|_| cuts.is_empty()) {
        cuts = vec![Cut { area: Area::Band(half), depth }];
        SectionKind::Half
    } else {
        cuts = vec![Cut { area: Area::Band(everywhere), depth }];
        SectionKind::Full
    };
    let mut section = Section { label, kind, cuts, samples: Vec::new() };
    let clear_of_steps = |at: V2| {
        [V2::repeat(1.0), V2::repeat(-1.0)]
            .iter()
            .all(|way| section.depth_at(at + way * tolerance.speck() * 2.0) == section.depth_at(at))
            && section.depth_at(at).is_some()
    };
    let samples = hatched.iter().flat_map(|hatched| &hatched.samples).map(|(at, full)| (local(at), *full));
    section.samples =
        samples.filter(|&(at, _)| clear_of_steps(at) && !view.picture.ink.is_inked(at, tolerance.loose())).collect();
    Ok(Some(section))
}

/// One cut for each line of the trace that is square to the section's eye; the outer ones go on for ever.
fn marked_cuts(view: &View, other: &View, lines: &[[V2; 2]], tolerance: Tolerance) -> Vec<Cut> {
    let along = view.frame.flatten(other.frame.eye()).iamin();
    let placed = lines.iter().map(|line| {
        line.map(|end| other.frame.lift(end)).map(|end| (view.frame.project(end)[along], end.dot(&view.frame.eye())))
    });
    let mut bands: Vec<(f64, f64, f64)> = placed
        .filter(|[a, b]| (a.1 - b.1).abs() < tolerance.loose())
        .map(|[a, b]| (a.0.min(b.0), a.0.max(b.0), a.1))
        .collect();
    bands.sort_by(|a, b| a.0.total_cmp(&b.0));
    bands.dedup_by(|next, kept| (next.2 - kept.2).abs() < tolerance.loose());
    let cut = |i: usize| {
        let mut band = Box2::at(V2::zeros()).grown(tolerance.size);
        band.low[along] = if i == 0 { band.low[along] } else { bands[i].0 };
        band.high[along] = bands.get(i + 1).map_or(band.high[along], |next| next.0);
        Cut { area: Area::Band(band), depth: bands[i].2 }
    };
    (0..bands.len()).map(cut).collect()
}

/// An unmarked plane runs along the longest centre line that shows it edge-on, or else through the middle.
fn central_depth<'a>(view: &View, others: impl Iterator<Item = &'a View>) -> f64 {
    let eye = view.frame.eye();
    let lines = others.flat_map(|other| other.picture.centre_lines.iter().map(move |line| (other, line)));
    let edge_on = lines.filter(|(other, line)| {
        matches!(line, Shape::Line(..)) && other.frame.raise(line.direction(0.5)).dot(&eye).abs() < tolerance::SMOOTH
    });
    edge_on
        .max_by(|a, b| a.1.length().total_cmp(&b.1.length()))
        .map_or(0.0, |(other, line)| other.frame.lift(line.at(0.5)).dot(&eye))
}

/// The side of the view's middle that all hatching is on, if it reaches the outline there.
fn hatched_half(view: &View, hatched: &Box2, everywhere: Box2, tolerance: Tolerance) -> Option<Box2> {
    let bounds = view.picture.bounds;
    (0..2).find_map(|along| {
        let (mut half, reach) = (everywhere, bounds.size()[along] / 10.0);
        match (
            hatched.low[along] > -tolerance.speck() && hatched.high[along] > bounds.high[along] - reach,
            hatched.high[along] < tolerance.speck() && hatched.low[along] < bounds.low[along] + reach,
        ) {
            (true, _) => half.low[along] = 0.0,
            (_, true) => half.high[along] = 0.0,
            _ => return None,
        }
        Some(half)
    })
}

/// The break line, closed round the far side of the hatching.
fn window(breaks: &[V2], outline: &[V2], tolerance: Tolerance) -> Vec<V2> {
    let bounds = Box2::of(outline.iter().chain(breaks).copied());
    let (middle, wider) = (bounds.centre(), bounds.grown(bounds.diagonal() / 20.0 + tolerance.speck()));
    let bearing = |point: &V2| angle_of(point - middle);
    let rim = crate::geometry::steps(0.0, std::f64::consts::TAU, 72)
        .skip(1)
        .map(crate::geometry::heading)
        .filter_map(|way| Some(middle + way * wider.clip_line(middle, way)?.1));
    let open = rim.filter(|point| {
        breaks.iter().all(|on| crate::geometry::unwrap_near(bearing(on) - bearing(point), 0.0).abs() > 0.06)
    });
    let mut polygon: Vec<V2> = open.chain(breaks.iter().copied()).collect();
    polygon.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
    polygon.push(polygon[0]);
    polygon
}
