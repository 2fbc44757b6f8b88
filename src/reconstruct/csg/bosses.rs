//! Material that a tree should add, and that its cuts have only left standing or cannot give.

use super::levels::levels;
use super::naming;
use super::probe::{at_depth, extent_of, inside_of};
use crate::evidence::Views;
use crate::geometry::{Interval, OFF_MIDDLE, V2, ViewFrame};
use crate::kernel::arrangement::{Profile, Regions};
use crate::kernel::features::{Body, Feature, Material, Operation};
use crate::limits::{Deadline, TimedOut};
use std::collections::BTreeMap;

/// The steps in which an island is searched for its foot and its top. Lowered, a low one is missed.
const HEIGHT_STEPS: usize = 100;

/// The cut at `index` made whole, and then each island that it left, added back as a boss.
pub fn with_bosses(features: &[Feature], index: usize, views: &Views) -> Option<Vec<Feature>> {
    let feature = &features[index];
    let [
        Body::Prism {
            frame,
            profile,
            from,
            to,
        },
    ] = &feature.bodies[..]
    else {
        return None;
    };
    let islands = profile.holes();
    // A hexagon on a turned part is milled, and not added.
    if islands.is_empty() || feature.operation != Operation::Cut || feature.name == naming::HEXAGON
    {
        return None;
    }

    let whole = Body::Prism {
        frame: *frame,
        profile: profile.filled(),
        from: *from,
        to: *to,
    };
    let mut replacement = vec![Feature {
        name: "facing cut",
        ..naming::cut(vec![whole], &features[..index], views)
    }];

    let material = Material::of(features);
    for island in islands {
        let Some(side) = island.boundary().next() else {
            continue;
        };
        let inside = inside_of(&side, OFF_MIDDLE, views.tolerance.speck());
        let stands = |depth: f64| material.contains(at_depth(frame, inside, depth));
        if let Some(span) = extent_of(stands, Interval::new(*from, *to), HEIGHT_STEPS) {
            replacement.push(prism("boss", Operation::Add, *frame, island, span));
        }
    }
    Some(replacement)
}

/// For each slice, two features that put its outline in place of a length of the turned body.
pub fn bars(views: &Views, deadline: &Deadline) -> Result<Vec<[Feature; 2]>, TimedOut> {
    let mut found = Vec::new();
    for view in views.views.iter().filter(|view| view.is_slice()) {
        let shapes = view.picture.ink.marks.iter().map(|mark| &mark.shape);
        let outlines = Regions::of(shapes, views.tolerance, deadline)?.outlines;
        let Some(outline) = outlines.into_iter().next() else {
            continue;
        };
        let section = view.section.as_ref().expect("a slice is a section");
        let Some(depth) = section.depth_at(V2::zeros()) else {
            continue;
        };

        // The bar runs from the level before the slice to the one after it.
        let levels = levels(&view.frame, views);
        let next = levels
            .partition_point(|&level| level < depth)
            .clamp(1, levels.len() - 1);
        let span = Interval::new(levels[next - 1], levels[next]);

        let all = Profile::rectangle(view.picture.bounds.grown(views.tolerance.size / 2.0));
        found.push([
            prism("length taken out", Operation::Cut, view.frame, all, span),
            prism("bar", Operation::Add, view.frame, outline, span),
        ]);
    }
    Ok(found)
}

fn prism(
    name: &'static str,
    operation: Operation,
    frame: ViewFrame,
    profile: Profile,
    span: Interval,
) -> Feature {
    let mut dimensions = BTreeMap::from([("height", span.length())]);
    if let Some(circle) = profile.as_circle() {
        dimensions.insert("diameter", circle.radius * 2.0);
    } else {
        let size = profile.bounds().size();
        dimensions.extend([("length", size.max()), ("width", size.min())]);
    }
    Feature {
        name,
        operation,
        dimensions,
        bodies: vec![Body::Prism {
            frame,
            profile,
            from: span.from,
            to: span.to,
        }],
    }
}
