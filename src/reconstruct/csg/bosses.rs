//! Material that a tree should add, and that its cuts have only left standing or cannot give at all.

use crate::evidence::Views;
use crate::geometry::{OFF_MIDDLE, ViewFrame, bisect, left_of, steps};
use crate::kernel::arrangement::{Profile, Regions, reversed};
use crate::kernel::features::{Body, Feature, Operation, contains};
use crate::limits::{Deadline, TimedOut};

fn prism(
    name: &'static str,
    operation: Operation,
    frame: ViewFrame,
    profile: Profile,
    (from, to): (f64, f64),
) -> Feature {
    let size = profile.bounds().size();
    let mut dimensions = std::collections::BTreeMap::from([("height", to - from)]);
    dimensions.extend(profile.old_as_circle().map_or(
        vec![("length", size.max()), ("width", size.min())],
        |(_, radius)| vec![("diameter", radius * 2.0)],
    ));
    Feature {
        name,
        operation,
        dimensions,
        bodies: vec![Body::Prism {
            frame,
            profile,
            from,
            to,
        }],
    }
}

/// The tree with the cut at `index` made whole, and each island that it left added back as a boss.
pub fn with_bosses(features: &[Feature], index: usize, views: &Views) -> Option<Vec<Feature>> {
    let [
        Body::Prism {
            frame,
            profile,
            from,
            to,
        },
    ] = &features[index].bodies[..]
    else {
        return None;
    };
    if profile.0.len() == 1
        || features[index].operation != Operation::Cut
        || features[index].name == "hexagon"
    {
        return None;
    }
    let boss = |ring: &Vec<_>| {
        let island = Profile(vec![reversed(ring)]);
        let (_, bulge, _) = island.old_corners().next()?;
        let side = island.sides().next()?;
        let inside = frame.lift(
            side.at(OFF_MIDDLE)
                + left_of(side.direction(OFF_MIDDLE))
                    * views.tolerance.speck()
                    * if bulge < 0.0 { -1.0 } else { 1.0 },
        );
        let stands = |depth: f64| {
            if (*from..*to).contains(&depth) && contains(features, inside + frame.eye() * depth) {
                1.0
            } else {
                -1.0
            }
        };
        let (depths, step) = (
            steps(*from, *to, 100)
                .filter(|&depth| stands(depth) > 0.0)
                .collect::<Vec<_>>(),
            (to - from) / 50.0,
        );
        let span = (
            bisect(stands, depths.first()? - step, depths[0]),
            bisect(stands, *depths.last()?, depths.last()? + step),
        );
        Some(prism("boss", Operation::Add, *frame, island, span))
    };
    let bosses: Vec<Feature> = profile.0[1..].iter().filter_map(boss).collect();
    let whole = Body::Prism {
        frame: *frame,
        profile: Profile(profile.0[..1].into()),
        from: *from,
        to: *to,
    };
    let face = Feature {
        name: "facing cut",
        ..super::naming::cut(vec![whole], &features[..index], views)
    };
    Some([&features[..index], &[face], &bosses, &features[index + 1..]].concat())
}

/// For a slice that is not round: ways to put its outline in place of a length of the turned body.
pub fn bars(views: &Views, deadline: &Deadline) -> Result<Vec<[Feature; 2]>, TimedOut> {
    let mut found = Vec::new();
    for view in views.views.iter().filter(|view| view.is_slice()) {
        let outlines = Regions::of(
            view.picture.ink.marks.iter().map(|mark| &mark.shape),
            views.tolerance,
            deadline,
        )?
        .outlines;
        let (Some(outline), Some(depth)) = (
            outlines.first(),
            view.section
                .as_ref()
                .and_then(|section| section.depth_at(Default::default())),
        ) else {
            continue;
        };
        let (levels, all) = (
            super::cuts::levels(view, views),
            Profile::rectangle(view.picture.bounds.grown(views.tolerance.size / 2.0)),
        );
        let next = levels
            .partition_point(|&level| level < depth)
            .clamp(1, levels.len() - 1);
        let span = (levels[next - 1], levels[next]);
        found.push([
            prism("length taken out", Operation::Cut, view.frame, all, span),
            prism("bar", Operation::Add, view.frame, outline.clone(), span),
        ]);
    }
    Ok(found)
}
