//! Makes a verified tree read as a machinist would write it.
//!
//! Round cutters and bosses become such, patterns are made whole, and a cut that changes nothing
//! goes. Each change is kept only if the tree is still verified.

use super::attempt::Attempt;
use super::probe::{at_depth, inside_of, shares};
use super::{bosses, naming, patterns};
use crate::evidence::Views;
use crate::geometry::{Interval, OFF_MIDDLE, V2, V3};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Feature, Material, Operation};
use crate::limits::Deadline;
use std::f64::consts::TAU;

/// A body is sounded at this many places along its sweep. Lowered, more solids have to be built.
const SOUNDINGS: usize = 16;

/// A tree that is not verified is left as it is, and so is the rest of one when the time runs out.
pub fn tidied(attempt: Attempt, views: &Views, deadline: &Deadline) -> Attempt {
    if attempt.outcome.is_err() {
        return attempt;
    }
    let mut tree = Editor {
        attempt,
        views,
        deadline,
    };

    // Going backwards, a change moves only the features that have been dealt with.
    for index in (1..tree.features().len()).rev() {
        if let Some(disc) = as_disc(tree.features(), index, views) {
            tree.replace(index, &[disc], Volume::Stays);
        }
        if let Some(pattern) = patterns::completed(tree.features(), index, views) {
            tree.replace(index, &[pattern], Volume::MayChange);
        }
        if let Some(faced) = bosses::with_bosses(tree.features(), index, views) {
            tree.replace(index, &faced, Volume::MayChange);
        }
    }
    for index in (1..tree.features().len()).rev() {
        if !is_surely_needed(tree.features(), index, views) {
            tree.replace(index, &[], Volume::Stays);
        }
    }
    naming::name_holes_again(&mut tree.attempt.features, views);
    tree.attempt
}

#[derive(Clone, Copy, PartialEq)]
enum Volume {
    Stays,
    MayChange,
}

/// Holds a tree that is verified.
struct Editor<'a> {
    attempt: Attempt,
    views: &'a Views,
    deadline: &'a Deadline,
}

impl Editor<'_> {
    fn features(&self) -> &[Feature] {
        &self.attempt.features
    }

    /// Puts `others` in place of the feature at `index`, if the drawing allows it.
    fn replace(&mut self, index: usize, others: &[Feature], volume: Volume) {
        let features = self.features();
        let features = [&features[..index], others, &features[index + 1..]].concat();
        let Ok(changed) = Attempt::new(features, self.views, self.deadline) else {
            return;
        };
        let Ok(new) = &changed.outcome else {
            return;
        };
        let old = self.attempt.outcome.as_ref().expect("the tree is verified");

        let change = (new.solid.volume - old.solid.volume).abs();
        if volume == Volume::MayChange || change < self.views.tolerance.same_volume() {
            self.attempt = changed;
        }
    }
}

/// Whether leaving out the feature at `index` changes the material at some point just inside its
/// first body. That saves building the solid to find out.
fn is_surely_needed(features: &[Feature], index: usize, views: &Views) -> bool {
    let others = [&features[..index], &features[index + 1..]].concat();
    let with = Material::of(features);
    let without = Material::of(&others);
    let changes = |point: V3| with.contains(point) != without.contains(point);

    let body = &features[index].bodies[0];
    let (Body::Prism { profile, .. } | Body::Lathe { profile, .. }) = body;
    profile.boundary().any(|side| {
        let at = inside_of(&side, OFF_MIDDLE, views.tolerance.speck());
        shares(SOUNDINGS).any(|share| changes(swept(body, at, share)))
    })
}

/// Where a point of a body's profile is when it has gone a `share` of its way.
fn swept(body: &Body, at: V2, share: f64) -> V3 {
    match body {
        Body::Prism {
            frame, from, to, ..
        } => at_depth(frame, at, Interval::new(*from, *to).at(share)),
        Body::Lathe { axis, .. } => axis.circle(at.yx()).point(share * TAU),
    }
}

/// The cut at `index`, if one of its sides is an arc, made by that arc's whole disc.
fn as_disc(features: &[Feature], index: usize, views: &Views) -> Option<Feature> {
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
    if feature.operation != Operation::Cut || profile.as_circle().is_some() {
        return None;
    }

    let circle = profile.sides().find_map(|side| side.circle())?;
    let disc = Body::Prism {
        frame: *frame,
        profile: Profile::circle(circle.centre, circle.radius),
        from: *from,
        to: *to,
    };
    Some(naming::cut(vec![disc], &features[..index], views))
}
