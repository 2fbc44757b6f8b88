//! Carries a hole over to the others that a view draws just like it.
//!
//! A section shows one hole of a pattern, and in a side view one hole may hide another. The rest
//! would fit at other depths too, and are meant to be the same.

use super::naming;
use crate::evidence::{Style, View, Views};
use crate::geometry::{Circle, Frame, V2, V3, parallel};
use crate::kernel::features::{Body, Feature, Operation};

/// The cut at `index` made at every like place, if it is round and some of them lack it.
pub fn completed(features: &[Feature], index: usize, views: &Views) -> Option<Feature> {
    let feature = &features[index];
    if feature.operation != Operation::Cut {
        return None;
    }
    let model = &feature.bodies[0];
    let axis = axis_of(model)?;
    let sees_end = |view: &&View| parallel(view.frame.eye(), axis.z) && view.section.is_none();
    let view = views.views.iter().find(sees_end)?;

    let own = view.frame.project(axis.origin);
    let bodies: Vec<Body> = like_centres(view, own)
        .into_iter()
        .map(|centre| moved(model, view.frame.raise(centre - own)))
        .collect();
    (bodies.len() > feature.bodies.len()).then(|| naming::cut(bodies, &features[..index], views))
}

/// The axis of a round body.
fn axis_of(body: &Body) -> Option<Frame> {
    match body {
        Body::Lathe { axis, .. } => Some(*axis),
        Body::Prism { frame, profile, .. } => {
            let centre = frame.lift(profile.as_circle()?.centre);
            Some(Frame::about(centre, frame.eye()))
        }
    }
}

/// `by` is perpendicular to the body's axis.
fn moved(body: &Body, by: V3) -> Body {
    let mut moved = body.clone();
    match &mut moved {
        Body::Lathe { axis, .. } => axis.origin += by,
        Body::Prism { frame, profile, .. } => *profile = profile.shifted(frame.flatten(by)),
    }
    moved
}

/// The whole circle of an arc, and how the arc is drawn.
struct DrawnCircle {
    circle: Circle,
    style: Style,
}

/// The centres that have the same circles about them as `own` has, in the same styles.
fn like_centres(view: &View, own: V2) -> Vec<V2> {
    let reach = view.picture.ink.tolerance.on_line();
    let mut all = Vec::new();
    for mark in &view.picture.ink.marks {
        let style = mark.style;
        all.extend(
            mark.shape
                .circle()
                .map(|circle| DrawnCircle { circle, style }),
        );
    }

    let about = |centre: V2| {
        all.iter()
            .filter(move |drawn| (drawn.circle.centre - centre).norm() < reach)
    };
    let are_alike = |a: &DrawnCircle, b: &DrawnCircle| {
        (a.circle.radius - b.circle.radius).abs() < reach && a.style == b.style
    };
    let recurs_at = |first: V2, second: V2| {
        about(first).all(|drawn| about(second).any(|other| are_alike(drawn, other)))
    };

    let mut centres: Vec<V2> = Vec::new();
    for centre in all.iter().map(|drawn| drawn.circle.centre) {
        let is_new = centres.iter().all(|known| (known - centre).norm() > reach);
        if is_new && recurs_at(own, centre) && recurs_at(centre, own) {
            centres.push(centre);
        }
    }
    centres
}
