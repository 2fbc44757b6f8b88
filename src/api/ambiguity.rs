//! Where the solutions of an ambiguous drawing differ, and what would settle it.

use crate::Part;
use crate::evidence::{Ink, Style};
use crate::geometry::{Box3, V3, ViewFrame};
use crate::verify::drawn_marks;

/// So many other solutions are redrawn, to find the view that would tell them from the best.
const MOST_COMPARED: usize = 4;

/// How the solutions of a drawing differ.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The lowest and highest corners of the boxes, in the best solid's space, inside which they
    /// differ.
    pub regions: Vec<[[f64; 3]; 2]>,
    /// First-angle and third-angle projection both fit, and give different parts.
    pub projection: bool,
    /// A view, not in the drawing, in which the best solid differs from the other solutions built.
    pub settled_by: Option<&'static str>,
}

impl Ambiguity {
    /// `parts` are at least two solutions, the best first.
    pub(crate) fn of(parts: &[Part], regions: &[Box3]) -> Self {
        let (best, others) = parts.split_first().expect("there are at least two");
        Self {
            regions: regions
                .iter()
                .map(|region| [region.low, region.high].map(V3::into))
                .collect(),
            projection: others
                .iter()
                .any(|other| other.projection != best.projection),
            settled_by: settling_view(best, others),
        }
    }
}

fn settling_view(best: &Part, others: &[Part]) -> Option<&'static str> {
    let rivals: Vec<&Part> = others
        .iter()
        .take(MOST_COMPARED)
        .filter(|other| other.projection == best.projection)
        .collect();
    if rivals.is_empty() {
        return None;
    }

    for [right, up] in [[V3::y(), V3::z()], [V3::x(), V3::y()], [V3::x(), V3::z()]] {
        for right in [right, -right] {
            let origin = V3::zeros();
            let frame = ViewFrame { origin, right, up };
            let is_drawn = best.views.contains(&frame.name());
            if !is_drawn
                && rivals
                    .iter()
                    .all(|rival| look_different(best, rival, &frame))
            {
                return Some(frame.name());
            }
        }
    }
    None
}

/// Whether their visible lines differ, or all their lines taken together.
fn look_different(a: &Part, b: &Part, frame: &ViewFrame) -> bool {
    let marks = [a, b].map(|part| drawn_marks(&part.solid, frame, false));
    [Style::Visible, Style::Hidden].into_iter().any(|faintest| {
        let [ours, theirs] = marks.each_ref().map(|marks| {
            let shown = marks.iter().filter(|mark| mark.style <= faintest);
            Ink::new(shown.cloned().collect(), a.solid.tolerance)
        });
        !covers(&theirs, &ours) || !covers(&ours, &theirs)
    })
}

fn covers(ink: &Ink, other: &Ink) -> bool {
    other
        .marks
        .iter()
        .all(|mark| ink.coverage_of_mark(mark).uninked.is_empty())
}
