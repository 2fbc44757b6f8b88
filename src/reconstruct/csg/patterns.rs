//! Carries a hole over to the others that a view draws just like it.
//!
//! A section shows one hole of a pattern. The rest would fit at any depth, and are meant to be the same.

use crate::evidence::{Style, View, Views};
use crate::geometry::{Frame, Shape, V2, V3, parallel};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Feature, Operation};

/// The tree with the cut at `index` made at every like place, if it is round and some lack it.
pub fn completed(features: &[Feature], index: usize, views: &Views) -> Option<Vec<Feature>> {
    let feature = Some(&features[index]).filter(|feature| feature.operation == Operation::Cut)?;
    let (on_axis, axis) = axis_of(&feature.bodies[0])?;
    let view = views
        .views
        .iter()
        .find(|view| parallel(view.frame.eye(), axis) && view.section.is_none())?;
    let own = view.frame.project(on_axis);
    let bodies: Vec<Body> = like_centres(view, own)
        .into_iter()
        .map(|centre| moved(&feature.bodies[0], view.frame.raise(centre - own)))
        .collect();
    (bodies.len() > feature.bodies.len()).then(|| {
        let pattern = super::naming::cut(bodies, &features[..index], views);
        [&features[..index], &[pattern], &features[index + 1..]].concat()
    })
}

/// A point of a round body's axis, and its direction.
fn axis_of(body: &Body) -> Option<(V3, V3)> {
    match body {
        Body::Lathe { axis, .. } => Some((axis.origin, axis.z)),
        Body::Prism { frame, profile, .. } => {
            Some((frame.lift(profile.old_as_circle()?.0), frame.eye()))
        }
    }
}

fn moved(body: &Body, by: V3) -> Body {
    match body.clone() {
        Body::Lathe { axis, profile } => Body::Lathe {
            axis: Frame {
                origin: axis.origin + by,
                ..axis
            },
            profile,
        },
        Body::Prism {
            frame,
            profile,
            from,
            to,
        } => {
            let shifted = |ring: &Vec<(V2, f64)>| {
                ring.iter()
                    .map(|&(corner, bulge)| (corner + frame.flatten(by), bulge))
                    .collect()
            };
            Body::Prism {
                frame,
                profile: Profile(profile.0.iter().map(shifted).collect()),
                from,
                to,
            }
        }
    }
}

/// The centres that have the same circles about them as `own` has, in the same styles.
fn like_centres(view: &View, own: V2) -> Vec<V2> {
    let reach = view.picture.ink.tolerance.on_line();
    let arcs = view
        .picture
        .ink
        .marks
        .iter()
        .filter_map(|mark| match mark.shape {
            Shape::Arc { centre, radius, .. } => Some((centre, radius, mark.style)),
            _ => None,
        });
    let arcs: Vec<(V2, f64, Style)> = arcs.collect();
    let about = |at: V2| arcs.iter().filter(move |arc| (arc.0 - at).norm() < reach);
    let has_all = |a: V2, b: V2| {
        about(a)
            .all(|own| about(b).any(|other| (own.1 - other.1).abs() < reach && own.2 == other.2))
    };
    let mut centres: Vec<V2> = Vec::new();
    for &(centre, ..) in &arcs {
        if centres.iter().all(|known| (known - centre).norm() > reach)
            && has_all(own, centre)
            && has_all(centre, own)
        {
            centres.push(centre);
        }
    }
    centres
}
