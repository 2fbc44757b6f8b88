//! Lists the threads of a sheet with their sizes and depths: those that its lines draw, and the
//! holes that only a callout says are tapped.
//!
//! A thread that two views show is listed once. Where its lines and its callout both give a depth,
//! that of the lines is taken.

use super::drawing::Drawing;
use super::holes::wording::{self, Said};
use super::holes::{Callout, all_callouts};
use super::threads::{CORE, DrawnThread, sizes_in};
use crate::evidence::{Bottom, SheetPoint, Style, Thread, Views};
use crate::geometry::{V2, V3, across, parallel};
use crate::limits::{Deadline, TimedOut};

/// A leader ends within this many major radii of its thread's axis.
const TIP_REACH: f64 = 1.15;
/// A note with no leader names a thread that is drawn at its size to this share. Some programs draw
/// a tapped hole at its widest allowed size. Raised, the next size up fits too.
const NEAR_ITS_SIZE: f64 = 0.04;
/// A shorter arc (radians) is not the rim of a hole.
const WHOLE_CIRCLE: f64 = 6.2;

/// A thread as one view shows it. Lengths are in millimetres.
#[derive(Clone)]
struct Site {
    view: usize,
    /// A point of its axis in that view.
    at: V2,
    /// The axis of the paper that it runs along, unless it is seen end-on.
    along: Option<usize>,
    major_radius: f64,
    body_radius: f64,
    is_internal: bool,
    /// Those of the stretches of its axis that a view from the side shows threaded.
    lengths: Vec<f64>,
    /// What its own callout says.
    said: Option<Said>,
}

pub fn all(
    drawn: &[DrawnThread],
    views: &Views,
    drawing: &Drawing,
    deadline: &Deadline,
) -> Result<Vec<Thread>, TimedOut> {
    let names_a_thread = |words: &str| !sizes_in(words).is_empty();
    let mut notes: Vec<&str> = views.notes.iter().map(String::as_str).collect();
    notes.retain(|note| names_a_thread(note));
    let mut callouts = Vec::new();
    if !notes.is_empty() {
        callouts = all_callouts(drawing);
        callouts.retain(|callout| names_a_thread(&callout.words));
    }

    let mut sites = Vec::new();
    for thread in drawn {
        deadline.check()?;
        sites.push(Site::of_lines(thread, &callouts, views));
    }
    for callout in &callouts {
        deadline.check()?;
        sites.extend(tapped_by(callout, &callouts, &sites, views));
    }

    let mut listed: Vec<Site> = Vec::new();
    for site in &sites {
        deadline.check()?;
        let said = site
            .said
            .as_ref()
            .or_else(|| site.said_of_its_like(&sites, views));
        match listed
            .iter_mut()
            .find(|known| known.is_seen_again_as(site, views))
        {
            Some(known) => known.said = known.said.take().or(said.cloned()),
            None => listed.push(Site {
                said: said.cloned(),
                ..site.clone()
            }),
        }
    }

    let mut threads = Vec::new();
    for site in &listed {
        deadline.check()?;
        threads.push(site.as_thread(&notes, views));
    }
    Ok(threads)
}

/// The hole that a callout points at and those drawn like it, but for the `known` ones and those
/// that have a callout of their own.
fn tapped_by(callout: &Callout, all: &[Callout], known: &[Site], views: &Views) -> Vec<Site> {
    let reach = views.tolerance.thread_reach();
    let mut holes = Vec::new();
    for (index, view) in views.views.iter().enumerate() {
        for mark in &view.picture.ink.marks {
            if let Some(circle) = mark.shape.circle()
                && mark.style == Style::Visible
                && mark.shape.length() > WHOLE_CIRCLE * circle.radius
            {
                holes.push(Site::of_circle(index, circle.centre, circle.radius));
            }
        }
    }

    let called = holes
        .iter()
        .filter_map(|hole| hole.as_tapped_by(callout, views));
    let Some(model) = called.min_by(|a, b| a.body_radius.total_cmp(&b.body_radius)) else {
        return Vec::new();
    };
    let is_known = |hole: &Site| {
        let mut in_view = known.iter().filter(|site| site.view == hole.view);
        in_view.any(|site| (site.at - hole.at).norm() < reach)
    };
    // Where threads are drawn, a circle without one is a plain hole.
    if is_known(&model) {
        return Vec::new();
    }

    let mut sites = Vec::new();
    for hole in holes {
        let site = Site {
            at: hole.at,
            ..model.clone()
        };
        let is_alike =
            hole.view == model.view && (hole.body_radius - model.body_radius).abs() < reach;
        let is_called = || all.iter().any(|other| site.is_pointed_at(other, views));
        if is_alike && !is_known(&site) && (site.at == model.at || !is_called()) {
            sites.push(site);
        }
    }
    sites
}

impl Site {
    fn of_lines(drawn: &DrawnThread, callouts: &[Callout], views: &Views) -> Self {
        let thread = &drawn.thread;
        let mut site = Self {
            view: thread.view,
            at: thread.at,
            along: drawn.along,
            major_radius: thread.major(),
            body_radius: thread.body,
            is_internal: thread.is_internal(),
            lengths: drawn.spans.iter().map(|span| span.length()).collect(),
            said: None,
        };
        site.said = callouts
            .iter()
            .filter(|callout| site.is_pointed_at(callout, views))
            .find_map(|callout| site.read(&callout.words, views));
        site
    }

    /// A circle that may be a tapped hole, whose thread is then no wider than the coarsest.
    fn of_circle(view: usize, centre: V2, radius: f64) -> Self {
        Self {
            view,
            at: centre,
            along: None,
            major_radius: radius / CORE.start,
            body_radius: radius,
            is_internal: true,
            lengths: Vec::new(),
            said: None,
        }
    }

    fn as_tapped_by(&self, callout: &Callout, views: &Views) -> Option<Self> {
        if !self.is_pointed_at(callout, views) {
            return None;
        }
        let said = self.read(&callout.words, views)?;
        let major_radius = major_diameter(said.thread.as_ref()?)? / 2.0;

        // A circle of the full size may be a screw, unless it is given a depth.
        let is_hole = self.body_radius < CORE.end * major_radius || said.thread_end.is_some();
        is_hole.then(|| Self {
            major_radius,
            said: Some(said),
            ..self.clone()
        })
    }

    /// What `words` say, if they name a thread that fits it.
    fn read(&self, words: &str, views: &Views) -> Option<Said> {
        let unit = views.size.units.millimetres();
        let said = wording::read(words, &[2.0 * self.body_radius], unit);
        said.is_tapped.then_some(said)
    }

    fn is_pointed_at(&self, callout: &Callout, views: &Views) -> bool {
        let placement = views.views[self.view].placement();
        let mut offset = placement.point(SheetPoint(callout.tip)) - self.at;
        if let Some(along) = self.along
            && let [length] = self.lengths[..]
        {
            offset[along] = (offset[along].abs() - length / 2.0).max(0.0);
        }
        offset.norm() < TIP_REACH * self.major_radius
    }

    fn is_as_wide_as(&self, other: &Self, views: &Views) -> bool {
        self.is_internal == other.is_internal
            && (self.body_radius - other.body_radius).abs() < views.tolerance.thread_reach()
    }

    /// The callout of the nearest thread that its view draws alike.
    fn said_of_its_like<'a>(&self, all: &'a [Self], views: &Views) -> Option<&'a Said> {
        let distance = |other: &Self| (other.at - self.at).norm();
        let alike = all.iter().filter(|other| {
            other.said.is_some() && other.view == self.view && other.is_as_wide_as(self, views)
        });
        let nearest = alike.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        nearest.said.as_ref()
    }

    fn direction(&self, views: &Views) -> V3 {
        let frame = &views.views[self.view].frame;
        match self.along {
            Some(along) => frame.raise(V2::ith(along, 1.0)),
            None => frame.eye(),
        }
    }

    fn is_seen_again_as(&self, other: &Self, views: &Views) -> bool {
        let is_same_view = self.view == other.view;
        if is_same_view
            || !self.is_as_wide_as(other, views)
            || !parallel(self.direction(views), other.direction(views))
        {
            return false;
        }

        // Seen from both ends, an axis may have a thread at each.
        let is_blind = |site: &Self| site.stated_depth().is_some();
        if other.along.is_none() && (self.lengths.len() > 1 || is_blind(self) && is_blind(other)) {
            return false;
        }

        // Neither view says where along its line of sight the thread is.
        let [own, others] = [self, other].map(|site| &views.views[site.view].frame);
        let offset = own.lift(self.at) - others.lift(other.at);
        across(across(offset, own.eye()), others.eye()).norm() < views.tolerance.thread_reach()
    }

    fn stated_depth(&self) -> Option<f64> {
        match self.said.as_ref()?.thread_end? {
            Bottom::Drilled(depth) | Bottom::Flat(depth) => Some(depth),
            _ => None,
        }
    }

    /// Stretches of different lengths may be those of other threads, which stand behind it.
    fn drawn_depth(&self, views: &Views) -> Option<f64> {
        let first = *self.lengths.first()?;
        let is_same = |length: &f64| (length - first).abs() < views.tolerance.thread_reach();
        self.lengths.iter().all(is_same).then_some(first)
    }

    /// The size that the notes give threads as wide as it is, if they all give the same.
    fn size_in(&self, notes: &[&str], views: &Views) -> Option<String> {
        let is_its_own = |size: &String| {
            let major = major_diameter(size);
            major.is_some_and(|major| (2.0 * self.major_radius / major - 1.0).abs() < NEAR_ITS_SIZE)
        };
        let mut sizes = notes
            .iter()
            .filter_map(|note| self.read(note, views)?.thread)
            .filter(is_its_own);
        let first = sizes.next()?;
        sizes.all(|size| size == first).then_some(first)
    }

    fn as_thread(&self, notes: &[&str], views: &Views) -> Thread {
        let called = self.said.as_ref().and_then(|said| said.thread.clone());
        let size = called.or_else(|| self.size_in(notes, views));
        let named = size.as_deref().and_then(major_diameter);
        let end = self.said.as_ref().and_then(|said| said.thread_end);
        Thread {
            size,
            internal: self.is_internal,
            major_diameter: named.unwrap_or(2.0 * self.major_radius),
            modelled_diameter: 2.0 * self.body_radius,
            depth: self.drawn_depth(views).or(self.stated_depth()),
            through: matches!(end, Some(Bottom::Through | Bottom::Wall)),
            at: views.on_sheet(self.view, self.at).into(),
        }
    }
}

fn major_diameter(size: &str) -> Option<f64> {
    sizes_in(size).first().copied()
}
