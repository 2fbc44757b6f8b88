//! What a detail adds to its view: the small areas between its lines and the view's.

use super::layout::detail::Overlay;
use crate::evidence::{Amendment, Change, Finding, SheetPoint, Topic, Views};
use crate::geometry::{Box2, OFF_MIDDLE, Shape, V2};
use crate::kernel::arrangement::Regions;
use crate::limits::{Deadline, TimedOut};

/// The areas that lie where the detail testifies, and are bounded by a line that it does away with.
pub fn amendments(
    overlay: &Overlay,
    views: &Views,
    deadline: &Deadline,
) -> Result<Vec<Amendment>, TimedOut> {
    let view = &views.views[overlay.view];
    let placement = view.placement();
    let ink = &view.picture.ink;
    let reach = views.tolerance.on_spline();
    let lines: Vec<Shape> = overlay
        .lines
        .iter()
        .map(|line| placement.shape(line))
        .filter(|line| line.length() > views.tolerance.weld())
        .collect();
    let in_detail = |at: V2| lines.iter().any(|line| line.distance(at) < reach);

    // The view's lines are exact, so those of the detail that only repeat them are left out.
    let is_new = |line: &&Shape| {
        let probes = [0.1, OFF_MIDDLE, 0.9].map(|t| line.at(t));
        probes.into_iter().any(|at| !ink.is_inked(at, reach))
    };
    let drawn_out = |line: &Shape| {
        // A straight one may stop just short of them.
        let margin = if line.is_line() {
            reach / line.length()
        } else {
            0.0
        };
        line.part(-margin, 1.0 + margin)
    };
    let added: Vec<Shape> = lines.iter().filter(is_new).map(drawn_out).collect();
    let around = Box2::around(lines.iter().map(Shape::bounds)).grown(reach);
    let near = view.picture.segments_in(&around).map(|mark| &mark.shape);
    let both: Vec<&Shape> = near.chain(&added).collect();
    let regions = Regions::of(both.iter().copied(), views.tolerance, deadline)?;

    let is_shown = |at: V2| overlay.area.contains(placement.on_sheet(at).0);
    let mut amendments = Vec::new();
    for (area, _) in regions.inner {
        let is_all_shown = area.boundary().all(|side| is_shown(side.from));
        let replaced = area
            .sides()
            .map(|side| side.at(0.5))
            .find(|&at| !in_detail(at));
        let is_changed = area.sides().any(|side| is_new(&&side));
        if let Some(at) = replaced.filter(|_| is_all_shown && is_changed && area.holes().is_empty())
        {
            amendments.push(Amendment {
                view: overlay.view,
                at,
                change: Change::Outline(area),
            });
        }
    }
    Ok(amendments)
}

/// What the ledger says of a detail that differs from its view.
pub fn finding(overlay: &Overlay, at: SheetPoint, is_used: bool) -> Finding {
    let (topic, verdict) = if is_used {
        (Topic::Illustration, "shows more than its view")
    } else {
        (
            Topic::UnusedFigure,
            "differs from its view, and were not used",
        )
    };
    let words = format!("{}, are a detail that {verdict}", overlay.name);
    Finding::at(topic, at, words)
}
