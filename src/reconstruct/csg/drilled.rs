//! A turned part on a sheet without hidden lines: its profile, and then the holes that were lifted out of its views.

use super::{Attempt, Refusal, Tree, turned};
use crate::evidence::{Leniency, Reading, Views};
use crate::kernel::carve::carve;
use crate::kernel::features::{Feature, Operation};
use crate::limits::Deadline;
use crate::reconstruct::drill;

/// One tree for each reading that has one. There is no search: anything else is for the other engine.
pub fn turned_and_drilled(
    folded: &Views,
    readings: &[Reading],
    deadline: &Deadline,
) -> Result<Vec<(Tree, Reading)>, Refusal> {
    let body = folded.of_body(deadline)?;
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
        let body = body.as_read(&body.reading(reading.projection));
        found.extend(tree(&body, &whole, deadline)?.map(|tree| (tree, reading.clone())));
    }
    Ok(found)
}

fn tree(body: &Views, whole: &Views, deadline: &Deadline) -> Result<Option<Tree>, Refusal> {
    for axis in turned::axes(body) {
        for mut features in turned::bases(&axis, body, None, deadline)?.unwrap_or_default() {
            let Ok(blank) = carve(&features, body.tolerance, deadline)? else {
                continue;
            };
            let holes = whole.openings.iter().map(|opening| Feature {
                name: "hole",
                operation: Operation::Cut,
                dimensions: Default::default(),
                bodies: drill::tools(opening, &whole.views, &blank),
            });
            features.extend(holes.filter(|hole| !hole.bodies.is_empty()));

            let Attempt {
                features, outcome, ..
            } = Attempt::new(features, whole, deadline)?;
            if let Ok(verified) = outcome {
                return Ok(Some((features, verified)));
            }
        }
    }
    Ok(None)
}
