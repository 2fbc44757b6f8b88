//! Reads holes, windows and pockets as a machinist does, where no view draws their hidden lines.
//!
//! A section or a callout gives the depths of its hole and of those drawn like it. A hole with no
//! depth goes through.

mod callouts;
mod cut_open;
mod depths;
mod end_on;
mod equal;
mod loops;
mod stack;
mod table;
pub mod wording;

pub use callouts::Callout;
pub use equal::counted;

use super::drawing::Drawing;
use super::{Hints, ReadingError};
use crate::evidence::{Behind, Opening, View, Views};
use crate::geometry::{Shape, parallel, perpendicular};
use crate::limits::Deadline;
use depths::Guesser;
use end_on::Hole;
use loops::Loop;

/// A loop that no view shows from the side, and that is no hole.
struct Window<'a> {
    view: usize,
    outline: &'a Loop,
    pockets_around: usize,
}

impl Window<'_> {
    /// Whether it goes through, and `other` is its far end. Two fits of one outline would leave
    /// slivers between them.
    fn is_seen_again_as(&self, other: &Self, views: &Views) -> bool {
        let [own, opposite] = [self, other].map(|window| &views.views[window.view]);
        let is_shared = |line: &Shape| {
            let at = own.frame.project(opposite.frame.lift(line.at(0.5)));
            self.outline
                .lines
                .iter()
                .any(|known| known.distance(at) < views.tolerance.on_spline())
        };
        self.view != other.view
            && parallel(own.frame.eye(), opposite.frame.eye())
            && [(self, own), (other, opposite)]
                .iter()
                .all(|(window, view)| window.outline.contents(view).next().is_none())
            && other.outline.lines.iter().all(is_shared)
    }
}

pub fn openings(
    views: &Views,
    drawing: &Drawing,
    hints: &Hints,
    deadline: &Deadline,
) -> Result<Vec<Opening>, ReadingError> {
    let loops: Vec<Vec<Loop>> = views
        .views
        .iter()
        .map(|view| {
            if hides_depths(view, views) {
                loops::of(view)
            } else {
                Vec::new()
            }
        })
        .collect();
    let callouts = if loops.iter().all(Vec::is_empty) {
        Vec::new()
    } else {
        all_callouts(drawing)
    };

    let mut holes = Vec::new();
    let mut windows = Vec::new();
    for (index, loops) in loops.iter().enumerate() {
        deadline.check()?;
        let own = holes_in(index, loops, views, &callouts);
        windows.extend(windows_in(index, loops, &own, views));
        holes.extend(own);
    }

    let mut found = cut_open::openings(views, &mut holes, deadline)?;
    // A hole in a section goes by an outside view along its axis, if there is one.
    let is_in_a_section = |hole: &mut Hole| views.views[hole.view].is_cut();
    let in_sections: Vec<Hole> = holes.extract_if(.., is_in_a_section).collect();
    let mut repeated = Vec::new();
    for hole in in_sections {
        if views.along_the_axis_of(hole.view).next().is_some() {
            repeated.push(hole);
        } else if hole.radii.len() == 1 {
            holes.push(hole);
        }
    }

    let mut guesser = Guesser::new(views, hints);
    let groups = groups(&holes, views);
    for alike in &groups {
        found.extend(guesser.holes(alike, &holes)?);
    }
    // A section or the view from behind shows some of them again.
    let lifted = groups.concat();
    for hole in holes.iter().chain(&repeated) {
        let is_lifted = lifted.iter().any(|other| std::ptr::eq(*other, hole));
        let repeats = |other: &&Hole| other.is_seen_again_as(hole, views);
        if !is_lifted && lifted.iter().any(repeats) {
            found.push(Opening {
                gaps: hole.loops().flat_map(|rim| rim.gaps.clone()).collect(),
                ..Opening::drawn(hole.view, hole.lines())
            });
        }
    }

    for (place, window) in windows.iter().enumerate() {
        let repeats = |known: &Window| known.is_seen_again_as(window, views);
        if windows[..place].iter().any(repeats) {
            found.push(Opening::drawn(window.view, window.outline.lines.clone()));
        } else {
            found.push(guesser.window(window.view, window.outline, window.pockets_around)?);
        }
    }
    Ok(found)
}

/// Those of leaders and dimensions, and then those of hole tables.
pub fn all_callouts(drawing: &Drawing) -> Vec<Callout> {
    let mut all = callouts::all(drawing);
    all.extend(table::callouts(drawing));
    all
}

fn holes_in<'a>(
    index: usize,
    loops: &'a [Loop],
    views: &Views,
    callouts: &[Callout],
) -> Vec<Hole<'a>> {
    let view = &views.views[index];
    loops
        .iter()
        .filter(|one| one.contents(view).next().is_none() && !view.is_hatched_in(&one.profile))
        .filter_map(|innermost| Hole::around(innermost, loops, index, views, callouts))
        .collect()
}

fn windows_in<'a>(
    index: usize,
    loops: &'a [Loop],
    holes: &[Hole],
    views: &Views,
) -> Vec<Window<'a>> {
    let view = &views.views[index];
    if view.is_cut() || shows_depths(view, views) {
        return Vec::new();
    }
    let is_of_a_hole = |one: &Loop| {
        holes
            .iter()
            .flat_map(Hole::loops)
            .any(|own| std::ptr::eq(own, one))
    };
    let outlines: Vec<&Loop> = loops
        .iter()
        .filter(|one| one.gaps.is_empty() && !is_of_a_hole(one))
        .filter(|one| !one.shows_from_side(view, &views.views))
        .collect();

    let mut windows = Vec::new();
    for &outline in &outlines {
        let is_around = |outer: &&&Loop| {
            !std::ptr::eq(**outer, outline) && outer.profile.contains(outline.lines[0].at(0.5))
        };
        windows.push(Window {
            view: index,
            outline,
            pockets_around: outlines.iter().filter(is_around).count(),
        });
    }
    windows
}

/// Whether a view from the side draws hidden lines. Then only a callout is a reason to lift a hole
/// out.
fn shows_depths(view: &View, views: &Views) -> bool {
    views
        .views
        .iter()
        .any(|side| perpendicular(side.frame.eye(), view.frame.eye()) && !side.is_bare())
}

/// Whether some view from the side leaves out the depth of what `view` shows.
fn hides_depths(view: &View, views: &Views) -> bool {
    let mut sides = views
        .views
        .iter()
        .filter(|side| perpendicular(side.frame.eye(), view.frame.eye()));
    match &view.section {
        Some(section) => {
            section.behind == Behind::All && views.are_all_bare() && sides.next().is_some()
        }
        None => sides.any(View::may_omit_hidden_lines),
    }
}

/// The holes that are lifted out, in groups that go by one callout. That hole is the first of its
/// group.
fn groups<'a>(holes: &'a [Hole<'a>], views: &Views) -> Vec<Vec<&'a Hole<'a>>> {
    let reach = views.tolerance.on_line();
    let mut groups: Vec<Vec<&Hole>> = holes
        .iter()
        .filter(|hole| hole.said.is_some())
        .map(|hole| vec![hole])
        .collect();
    for hole in holes.iter().filter(|hole| hole.said.is_none()) {
        let distance = |group: &[&Hole]| (group[0].centre - hole.centre).norm();
        let alike = groups.iter_mut().filter(|group| {
            group[0].is_like(hole, reach)
                || (group[0].said.is_some() && group[0].is_drawn_like(hole, reach))
        });
        match alike.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            Some(group) => group.push(hole),
            None => groups.push(vec![hole]),
        }
    }

    let has_section = views.views.iter().any(View::is_cut);
    groups.retain(|group| {
        let seen_from_side = group.iter().filter(|hole| hole.shows_from_side).count();
        if shows_depths(&views.views[group[0].view], views) {
            group[0].said.is_some() && !has_section
        } else if group.iter().any(|hole| hole.is_cut_open(views)) {
            // The section shows a hole that is not plainly round, and the engine takes the others
            // to be like it.
            seen_from_side == 0 || group[0].said.is_some()
        } else {
            seen_from_side < group.len() || group[0].said.is_some()
        }
    });
    groups
}
