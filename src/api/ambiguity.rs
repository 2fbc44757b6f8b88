//! Where the solutions of an ambiguous drawing differ, and what would settle it.

use crate::Part;
use crate::evidence::{Ink, Style};
use crate::geometry::{Box3, V3, ViewFrame};
use crate::verify::drawn_marks;

/// How the solutions of a drawing differ.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The lowest and highest corners of the boxes, in the best solid's space, inside which they differ.
    pub regions: Vec<[[f64; 3]; 2]>,
    /// First-angle and third-angle projection both fit, and give different parts.
    pub projection: bool,
    /// A view, not in the drawing, in which the best solid differs from the other solutions built.
    pub settled_by: Option<&'static str>,
}

impl Ambiguity {
    /// `parts` are at least two solutions, the best first.
    pub(crate) fn of(parts: &[Part], regions: &[Box3]) -> Self {
        const MOST_COMPARED: usize = 4;
        let (best, others) = (&parts[0], &parts[1..parts.len().min(1 + MOST_COMPARED)]);
        let rivals = || {
            others
                .iter()
                .filter(|other| other.projection == best.projection)
        };
        let axes = [(V3::y(), V3::z()), (V3::x(), V3::y()), (V3::x(), V3::z())];
        let frames = axes.into_iter().flat_map(|(right, up)| {
            [right, -right].map(|right| ViewFrame {
                origin: V3::zeros(),
                right,
                up,
            })
        });
        let mut missing =
            frames.filter(|frame| rivals().count() > 0 && !best.views.contains(&frame.name()));
        Self {
            regions: regions
                .iter()
                .map(|region| [region.low, region.high].map(V3::into))
                .collect(),
            projection: parts
                .iter()
                .any(|other| other.projection != best.projection),
            settled_by: missing
                .find(|frame| rivals().all(|other| look_different(best, other, frame)))
                .map(|frame| frame.name()),
        }
    }
}

fn look_different(a: &Part, b: &Part, frame: &ViewFrame) -> bool {
    let [ours, theirs] = [a, b].map(|part| drawn_marks(&part.solid, frame, false));
    [Style::Visible, Style::Hidden].into_iter().any(|faintest| {
        let [ours, theirs] = [&ours, &theirs].map(|marks| {
            Ink::new(
                marks
                    .iter()
                    .filter(|mark| mark.style <= faintest)
                    .cloned()
                    .collect(),
                a.solid.tolerance,
            )
        });
        [(&ours, &theirs), (&theirs, &ours)]
            .iter()
            .any(|(one, other)| {
                one.marks
                    .iter()
                    .any(|mark| !other.cover_of_mark(mark).bare.is_empty())
            })
    })
}
