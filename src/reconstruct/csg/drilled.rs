//! A turned part on a sheet without hidden lines: its profile, and then the holes that were lifted
//! out of its views.

use super::attempt::{Attempt, Tree};
use super::refusal::Refusal;
use super::turned;
use crate::evidence::{Leniency, Reading, Views};
use crate::kernel::arrangement::Curves;
use crate::kernel::carve::carve;
use crate::kernel::features::{Feature, Operation};
use crate::kernel::solid::Solid;
use crate::limits::Deadline;
use crate::reconstruct::drill;
use std::collections::BTreeMap;

/// One tree for each reading that has one. There is no search: anything else is for the other
/// engine.
pub fn turned_and_drilled(
    folded: &Views,
    readings: &[Reading],
    deadline: &Deadline,
) -> Result<Vec<(Tree, Reading)>, Refusal> {
    let folded_body = folded.of_body(deadline)?;
    let mut found = Vec::new();
    for reading in readings {
        let whole = Views {
            leniency: Leniency {
                tangent_edges: true,
                without_hidden: folded.all(),
                ..folded.leniency
            },
            ..folded.as_read(reading)
        };
        let body = folded_body.as_read(&folded_body.reading(reading.projection));
        if let Some(tree) = tree(&body, &whole, deadline)? {
            found.push((tree, reading.clone()));
        }
    }
    Ok(found)
}

/// The first turned body that gives the `whole` views, once it is drilled.
fn tree(body: &Views, whole: &Views, deadline: &Deadline) -> Result<Option<Tree>, Refusal> {
    for axis in turned::axes(body) {
        let bases = match turned::bases(Curves::LinesAndArcs, &axis, body, None, deadline) {
            Err(Refusal::Unsettled(_)) => continue,
            bases => bases?,
        };
        for mut features in bases {
            let Ok(blank) = carve(&features, body.tolerance, deadline)? else {
                continue;
            };
            features.extend(holes(whole, &blank));

            let attempt = Attempt::new(features, whole, deadline)?;
            if let Ok(verified) = attempt.outcome {
                return Ok(Some((attempt.features, verified)));
            }
        }
    }
    Ok(None)
}

/// A cut for each opening that meets the blank.
fn holes(views: &Views, blank: &Solid) -> Vec<Feature> {
    let holes = views.openings.iter().map(|opening| Feature {
        name: "hole",
        operation: Operation::Cut,
        dimensions: BTreeMap::new(),
        bodies: drill::tools(opening, &views.views, blank),
    });
    holes.filter(|hole| !hole.bodies.is_empty()).collect()
}
