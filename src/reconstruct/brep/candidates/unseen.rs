//! Surfaces along the axis that neither of two views looks along. Both views show them only as lines
//! along that axis.

use super::rails::Rail;
use super::turned::Axis;
use super::{Candidate, Pool, rails};
use crate::evidence::{View, Views};
use crate::geometry::{Frame, Surface, TrimmedCurve, V3, old_common};
use crate::limits::TimedOut;

/// The pairs of edges grow with the fourth power of the lines drawn, so only this many are tried.
const MOST_WEDGES: usize = 400;

/// Two rails that could be the silhouettes of one cylinder.
struct Gauge {
    middle: V3,
    radius: f64,
    spans: Vec<(f64, f64)>,
    on_centre_line: bool,
}

fn gauges(view: &View, along: V3, views: &Views) -> Vec<Gauge> {
    let rails = rails::of(view, along, views);
    let pairs = rails
        .iter()
        .enumerate()
        .flat_map(|(i, a)| rails[..i].iter().map(move |b| (a, b)));
    let gauge = |(a, b): (&Rail, &Rail)| {
        let (middle, spans) = ((a.offset + b.offset) / 2.0, old_common(&a.spans, &b.spans));
        let on_centre_line = spans
            .iter()
            .any(|span| view.has_centre_line(middle + along * (span.0 + span.1) / 2.0, along));
        Gauge {
            middle,
            radius: (a.offset - b.offset).norm() / 2.0,
            spans,
            on_centre_line,
        }
    };
    pairs
        .map(gauge)
        .filter(|gauge| !gauge.spans.is_empty())
        .collect()
}

/// Cylinders whose silhouettes are in both views, or in one, about centre lines in both. Unless
/// `unmarked`, a drawing that has centre lines is taken to have one for every cylinder.
pub fn axes(views: &Views, unmarked: bool) -> Vec<Axis> {
    let Some(along) = views.unseen_axis() else {
        return Vec::new();
    };
    let tolerance = views.tolerance;
    let unmarked = unmarked
        || views
            .views
            .iter()
            .all(|view| view.picture.centre_lines.is_empty());
    let [first, second] = [0, 1].map(|view| gauges(&views.views[view], along, views));
    let mut axes: Vec<Axis> = Vec::new();
    for (a, b) in first
        .iter()
        .flat_map(|a| second.iter().map(move |b| (a, b)))
    {
        let alike = (unmarked || a.on_centre_line || b.on_centre_line)
            && (a.radius - b.radius).abs() < tolerance.weld();
        if !(alike || (a.on_centre_line && b.on_centre_line))
            || old_common(&a.spans, &b.spans)
                .iter()
                .all(|span| span.1 - span.0 < tolerance.speck())
        {
            continue;
        }
        let origin = a.middle + b.middle;
        let index = axes
            .iter()
            .position(|axis| (axis.frame.origin - origin).norm() < tolerance.weld())
            .unwrap_or_else(|| {
                axes.push(Axis {
                    frame: Frame::about(origin, along),
                    radii: Vec::new(),
                    cylinders: Vec::new(),
                });
                axes.len() - 1
            });
        for gauge in [a, b] {
            axes[index].radii.push(gauge.radius);
            axes[index].cylinders.push((
                gauge.radius,
                (
                    gauge.spans[0].0 - gauge.radius,
                    gauge.spans[gauge.spans.len() - 1].1 + gauge.radius,
                ),
            ));
        }
    }
    axes
}

/// The planes along the unseen axis that hold an edge which both views show slanted, from node to node.
pub fn through_slanted_edges(pool: &Pool) -> Vec<Candidate> {
    let views = pool.views;
    let Some(along) = views.unseen_axis() else {
        return Vec::new();
    };
    let at_nodes = |point: V3| {
        views.views.iter().all(|view| {
            view.picture
                .has_node_near(view.frame.project(point), views.tolerance.speck())
        })
    };
    let plane = |trimmed: &TrimmedCurve| {
        let [a, b] = [0.0, 1.0].map(|share| trimmed.along(share));
        let oblique = trimmed.is_straight() && (b - a).abs().min() > views.tolerance.speck() * 2.0;
        (oblique && at_nodes(a) && at_nodes(b)).then(|| Candidate {
            surface: Surface::plane(
                trimmed.along(0.5),
                along.cross(&trimmed.curve.tangent(0.0)).normalize(),
            ),
            extent: views.bounds,
        })
    };
    pool.carriers
        .iter()
        .filter(|carrier| carrier.sharp)
        .filter_map(|carrier| plane(&carrier.trimmed))
        .collect()
}

/// Slanted planes through two edges along the unseen axis.
pub fn wedges(pool: &Pool) -> Result<Vec<Candidate>, TimedOut> {
    let views = pool.views;
    let Some(along) = views.unseen_axis() else {
        return Ok(Vec::new());
    };
    let (edges, mut found) = (rails::edges(views, along), Vec::new());
    for (i, a) in edges.iter().enumerate() {
        pool.deadline.check()?;
        for b in edges[..i]
            .iter()
            .filter(|b| rails::is_slanted(b.offset - a.offset, views.tolerance.speck()))
        {
            // Lines that end together are likelier to bound one face, and so are close ones.
            let mut ends = a
                .spans
                .iter()
                .flat_map(|p| b.spans.iter().flat_map(move |q| [p.0 - q.0, p.1 - q.1]));
            let doubt = if ends.any(|apart| apart.abs() < views.tolerance.on_line()) {
                1.0
            } else {
                4.0
            };
            found.extend(
                rails::plane_through(a, b, along, views)
                    .map(|plane| ((b.offset - a.offset).norm() * doubt, plane)),
            );
        }
        if found.len() > 4 * MOST_WEDGES || i + 1 == edges.len() {
            found.sort_by(|a, b| a.0.total_cmp(&b.0));
            found.truncate(MOST_WEDGES);
        }
    }
    Ok(found.into_iter().map(|(_, candidate)| candidate).collect())
}
