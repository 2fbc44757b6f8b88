//! The trees that the engine starts from: a plate, a turned body, or extruded outlines.

use super::loops::{largest, visible_shapes};
use super::refusal::Refusal;
use super::{bosses, turned};
use crate::evidence::{View, Views};
use crate::geometry::Tolerance;
use crate::kernel::arrangement::{Curves, Profile, Regions};
use crate::kernel::features::{Body, Feature, Operation};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::Settings;

/// One way of seeing the part: the trees that it might start from, of which the nearest is taken.
pub type Approach = Vec<Vec<Feature>>;

/// In the order in which they are to be tried.
pub fn approaches(
    views: &Views,
    settings: &Settings,
    deadline: &Deadline,
) -> Result<Vec<Approach>, Refusal> {
    let mut approaches = bounded_by(Curves::LinesAndArcs, views, settings, deadline)?;

    // Splines come last, so that a face is analytic whenever it can be.
    if views.have_free_curves() {
        for mut approach in bounded_by(Curves::All, views, settings, deadline)? {
            approach.retain(|tree| tree.iter().any(Feature::has_splines));
            approaches.extend((!approach.is_empty()).then_some(approach));
        }
    }
    Ok(approaches)
}

fn bounded_by(
    curves: Curves,
    views: &Views,
    settings: &Settings,
    deadline: &Deadline,
) -> Result<Vec<Approach>, Refusal> {
    if let Some(thickness) = views.thickness {
        let plate = plate(curves, views, thickness, deadline)?;
        return Ok(vec![plate.into_iter().map(|plate| vec![plate]).collect()]);
    }

    let mut approaches = Vec::new();
    for axis in turned::axes(views) {
        let mut bases = turned::bases(curves, &axis, views, settings.holes, deadline)?;
        let mut with_bars = Vec::new();
        for bar in bosses::bars(views, deadline)? {
            with_bars.extend(bases.first().map(|base| [&base[..], &bar].concat()));
        }

        // The two halves of a view mostly say the same.
        bases.dedup_by(|later, earlier| are_alike(later, earlier, views.tolerance));
        approaches.extend([bases, with_bars]);
    }

    let outlines = extruded_outlines(curves, views, deadline)?;
    if !outlines.is_empty() {
        approaches.push(vec![outlines]);
    }
    Ok(approaches)
}

fn are_alike(first: &[Feature], second: &[Feature], tolerance: Tolerance) -> bool {
    let is_same = |(a, b): (&Feature, &Feature)| {
        let room = a.bodies[0].bounds().grown(tolerance.on_line());
        a.to_string() == b.to_string() && room.encloses(&b.bodies[0].bounds())
    };
    first.len() == second.len() && first.iter().zip(second).all(is_same)
}

/// The largest face of the only view, with its holes.
fn plate(
    curves: Curves,
    views: &Views,
    thickness: f64,
    deadline: &Deadline,
) -> Result<Option<Feature>, TimedOut> {
    let view = &views.views[0];
    let shapes = view.picture.ink.marks.iter().map(|mark| &mark.shape);
    let faces = Regions::bounded_by(curves, shapes, views.tolerance, deadline)?.inner;
    let face = largest(faces.into_iter().map(|(profile, _)| profile));
    Ok(face.map(|face| extrusion("plate", Operation::Add, view, face, thickness)))
}

/// What lies inside the outline of every view that has a closed one.
fn extruded_outlines(
    curves: Curves,
    views: &Views,
    deadline: &Deadline,
) -> Result<Vec<Feature>, TimedOut> {
    let mut features = Vec::new();
    if views.is_lone() {
        return Ok(features);
    }

    for view in views.views.iter().filter(|view| !view.is_slice()) {
        let outlines =
            Regions::bounded_by(curves, visible_shapes(view), views.tolerance, deadline)?.outlines;
        let Some(outline) = largest(outlines) else {
            continue;
        };
        let reach = outline.bounds().grown(views.tolerance.speck());
        if !reach.encloses(&view.picture.bounds) {
            continue;
        }

        let operation = if features.is_empty() {
            Operation::Add
        } else {
            Operation::Intersect
        };
        let depth = views.bounds.size().dot(&view.frame.eye()).abs();
        let feature = extrusion("extruded outline", operation, view, outline, depth);
        features.push(feature);
    }
    Ok(features)
}

/// The profile, swept half of `depth` to each side of the view's plane.
fn extrusion(
    name: &'static str,
    operation: Operation,
    view: &View,
    profile: Profile,
    depth: f64,
) -> Feature {
    let size = profile.bounds().size();
    Feature {
        name,
        operation,
        dimensions: [("length", size.x), ("width", size.y), ("depth", depth)].into(),
        bodies: vec![Body::Prism {
            frame: view.frame,
            profile,
            from: -depth / 2.0,
            to: depth / 2.0,
        }],
    }
}
