//! What the rest of the sheet says about solutions that fit the views equally well.

use crate::evidence::Views;
use crate::limits::Deadline;
use crate::reconstruct::brep::search::ranked::Ranked;
use crate::verify::{Verified, pictorial_miss};

/// What it costs, in faces, to redraw no line of a pictorial view.
const UNLIKE_THE_PICTURE: f64 = 400.0;

/// Solutions whose costs differ by less are equally plain. At one, a solid with a further face is.
const AS_PLAIN: f64 = 0.75;

/// Puts first the solutions that redraw the pictorial views, which often show the unseen side.
pub fn heed_pictorials(sources: &mut [Ranked], views: &Views, deadline: &Deadline) {
    let has_choice = sources.len() > 1 || sources[0].choices.combinations() > 1;
    if views.pictorials.is_empty() || !has_choice {
        return;
    }

    let penalty = |verified: &Verified| {
        let mut missed = 0.0;
        for picture in views.pictorials.iter() {
            missed += pictorial_miss(&verified.solid, picture, deadline);
        }
        UNLIKE_THE_PICTURE * missed
    };
    for source in sources {
        source.reconsider(penalty, deadline);
    }
}

/// Without hidden lines any number of solids fit. Only those as plain as the best are its rivals.
pub fn keep_the_plainest(sources: &mut [Ranked], views: &Views, deadline: &Deadline) {
    if sources[0].leniency.without_hidden == views.leniency.without_hidden {
        return;
    }

    let mut best = f64::INFINITY;
    for source in sources.iter_mut() {
        if let Ok(Some(cost)) = source.peek(1, deadline) {
            best = best.min(cost);
        }
    }
    for source in sources {
        source.keep_below(best + AS_PLAIN);
    }
}
