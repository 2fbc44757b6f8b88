//! Views that were moved far out of line, and are known only by fitting the others exactly in size.

use super::family::dimension_counts;
use super::figures::Figure;
use super::folding::{Family, Member, Way, disagreement, includes};
use crate::interpret::notes::Notes;

/// The family with its strays. `None` if it has none.
pub fn with_strays(figures: &[Figure], family: &Family, notes: &Notes) -> Option<Family> {
    let dimensions = dimension_counts(figures, notes);
    // Rounding may have moved both ends of an extent.
    let reach = notes.drawing.reach() * 2.0;

    let mut wider = family.clone();
    for (stray, figure) in figures.iter().enumerate() {
        let is_a_view = (figure.title.is_some() || dimensions[stray] > 0)
            && figure.hatched.is_empty()
            && !figure.is_pictorial();
        if is_a_view && !includes(&wider, stray) {
            wider.extend(best_place(stray, &wider, figures, reach));
        }
    }
    (wider.len() > family.len()).then_some(wider)
}

/// The stray as the neighbour of the member that it is least out of line with, where it then fits.
fn best_place(stray: usize, family: &Family, figures: &[Figure], reach: f64) -> Option<Member> {
    let fits = |new: &Member| {
        family.iter().all(|other| {
            disagreement(new.extents(figures), other.extents(figures)) < reach
                && other.frame.eye() != new.frame.eye()
        })
    };

    let own = &figures[stray].bounds;
    let mut best = None;
    let mut least_out_of_line = f64::INFINITY;
    for host in family {
        let bounds = &figures[host.figure].bounds;
        let offset = own.centre() - bounds.centre();
        for axis in 0..2 {
            let way = Way {
                axis,
                sign: offset[axis].signum(),
            };
            let new = Member {
                figure: stray,
                frame: way.rolled(host.frame),
            };
            let is_clear = offset[axis].abs() > (own.size() + bounds.size())[axis] / 2.0;
            let out_of_line = offset[1 - axis].abs();
            if is_clear && out_of_line < least_out_of_line && fits(&new) {
                best = Some(new);
                least_out_of_line = out_of_line;
            }
        }
    }
    best
}
