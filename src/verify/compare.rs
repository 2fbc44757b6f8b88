//! Compares each view of a solid with the drawing's, line by line and both ways.
//!
//! The mismatches come in the same order with any number of threads.

use super::cut::sectioned;
use super::hatching::wrongly_hatched;
use super::mismatch::{Fault, Mismatch};
use super::outline::view_curves;
use super::projected::Projected;
use super::visibility::Visibility;
use crate::evidence::{Leniency, LineKey, Mark, View};
use crate::geometry::{TrimmedCurve, V2};
use crate::kernel::solid::Solid;
use crate::limits::{Deadline, TimedOut};
use rayon::prelude::*;

/// Fewer lines than this are not worth waking another thread for.
const LINES_PER_TASK: usize = 64;

/// This many wrongly hatched points count for as much as a wrong line as long as the part. It
/// changes only how rejected solids compare, as any wrong hatching rejects.
const HATCH_POINTS_IN_PART: f64 = 50.0;

/// A mark is excused if it is at these parameters. With the middle alone, an edge that crosses a
/// thread there would go unchecked.
const EXCUSE_PROBES: [f64; 3] = [0.1, 0.5, 0.9];

/// Everywhere that the solid's views differ from the drawing's.
pub fn mismatches(
    solid: &Solid,
    views: &[View],
    leniency: Leniency,
    deadline: &Deadline,
) -> Result<Vec<Mismatch>, TimedOut> {
    let by_view: Vec<Vec<Mismatch>> = views
        .par_iter()
        .enumerate()
        .map(|(index, view)| Comparison::new(solid, view, index, leniency).mismatches(deadline))
        .collect::<Result<_, _>>()?;
    Ok(by_view.concat())
}

/// One view of the drawing, beside the same view of the solid.
struct Comparison<'a> {
    solid: &'a Solid,
    view: &'a View,
    view_index: usize,
    may_leave_hidden_out: bool,
    redrawn: Projected,
}

impl<'a> Comparison<'a> {
    fn new(solid: &'a Solid, view: &'a View, view_index: usize, leniency: Leniency) -> Self {
        let whole = view_curves(solid, view.frame.eye(), leniency.tangent_edges);
        let curves = sectioned(whole, solid, view);
        Self {
            solid,
            view,
            view_index,
            may_leave_hidden_out: leniency.without_hidden.contains(view_index),
            redrawn: Projected::new(curves, &view.frame, solid.tolerance),
        }
    }

    fn mismatches(&self, deadline: &Deadline) -> Result<Vec<Mismatch>, TimedOut> {
        let curves = &self.redrawn.curves;
        let required: Vec<usize> = (0..curves.len())
            .filter(|&curve| curves[curve].is_required)
            .collect();

        let picture = &self.view.picture;
        let segments: Vec<&Mark> = picture
            .segments()
            .filter(|segment| !self.is_excused(segment))
            .collect();

        let mut found = check_all(&required, deadline, |&curve| self.undrawn(curve))?;
        found.extend(check_all(&picture.ink.marks, deadline, |mark| {
            self.unexplained(mark)
        })?);
        for at in wrongly_hatched(self.solid, self.view, deadline)? {
            found.push(self.wrong_hatching(at));
        }
        found.extend(check_all(&segments, deadline, |segment| {
            self.mistyped(segment)
        })?);
        Ok(found)
    }

    /// The stretches that the drawing lacks of the solid's curve at `index`.
    fn undrawn(&self, index: usize) -> Vec<Mismatch> {
        let curve = &self.redrawn.curves[index];
        let mark = &self.redrawn.ink.marks[index];
        let frame = &self.view.frame;

        let mut found = Vec::new();
        for gap in self
            .view
            .picture
            .ink
            .coverage_of_curve(&curve.trimmed, frame)
            .uninked
        {
            let stretch = curve.trimmed.part(gap.from, gap.to);
            let Some(fault) = self.fault_of_undrawn(&stretch, curve.is_sharp) else {
                continue;
            };

            // All the hidden lines that a view leaves out are told as one.
            let line = match fault {
                Fault::HiddenLeftOut => LineKey::default(),
                _ => mark.line_key(self.solid.tolerance),
            };
            found.push(Mismatch {
                fault,
                view: self.view_index,
                at: frame.project(stretch.along(0.5)),
                line,
                source: None,
                length: mark.shape.length().min(stretch.length()),
                uninked: None,
            });
        }
        found
    }

    /// What is wrong, if anything, when a stretch of an edge or a silhouette is not drawn.
    fn fault_of_undrawn(&self, stretch: &TrimmedCurve, is_sharp: bool) -> Option<Fault> {
        let is_section = self.view.section.is_some();
        if (self.may_leave_hidden_out || is_section) && self.visibility().hides(stretch) {
            // Sections leave hidden lines out as a rule, so that is not even worth telling.
            return (!is_section).then_some(Fault::HiddenLeftOut);
        }

        if is_sharp {
            Some(Fault::Undrawn)
        } else {
            Some(Fault::UndrawnSilhouette)
        }
    }

    /// The stretches of one of the drawing's lines that the solid does not give.
    fn unexplained(&self, mark: &Mark) -> Vec<Mismatch> {
        let mut found = Vec::new();
        for gap in self.redrawn.ink.coverage_of_mark(mark).uninked {
            let stretch = mark.with_shape(mark.shape.part(gap.from, gap.to));
            if self.is_excused(&stretch) {
                continue;
            }

            let fault = if self.view.is_dangling(mark) {
                Fault::Stray
            } else {
                Fault::Unexplained
            };
            let on_mark = self.on_mark(fault, mark, stretch.shape.at(0.5));
            found.push(Mismatch {
                length: stretch.shape.length(),
                uninked: Some(stretch),
                ..on_mark
            });
        }
        found
    }

    /// The mismatch of a segment of the drawing whose line type the solid contradicts.
    fn mistyped(&self, segment: &Mark) -> Option<Mismatch> {
        let at = self.visibility().contradiction(segment)?;
        Some(self.on_mark(Fault::Visibility, segment, at))
    }

    fn wrong_hatching(&self, at: V2) -> Mismatch {
        Mismatch {
            fault: Fault::Hatching,
            view: self.view_index,
            at,
            line: LineKey::default(),
            source: None,
            length: self.solid.tolerance.size / HATCH_POINTS_IN_PART,
            uninked: None,
        }
    }

    fn on_mark(&self, fault: Fault, mark: &Mark, at: V2) -> Mismatch {
        Mismatch::on_mark(fault, self.view_index, mark, at, self.solid.tolerance)
    }

    /// Whether all of a mark may be a thread or the step between two cuts, and so no edge.
    fn is_excused(&self, mark: &Mark) -> bool {
        EXCUSE_PROBES
            .iter()
            .all(|&t| self.view.excuses(mark.shape.at(t)))
    }

    fn visibility(&self) -> Visibility<'_> {
        Visibility {
            solid: self.solid,
            view: self.view,
            redrawn: &self.redrawn,
        }
    }
}

/// What `check` finds on each of the lines, in their order.
fn check_all<Line: Sync, Found: IntoIterator<Item = Mismatch> + Send>(
    lines: &[Line],
    deadline: &Deadline,
    check: impl Fn(&Line) -> Found + Sync,
) -> Result<Vec<Mismatch>, TimedOut> {
    let by_line: Vec<Found> = lines
        .par_iter()
        .with_min_len(LINES_PER_TASK)
        .map(|line| deadline.check().map(|()| check(line)))
        .collect::<Result<_, _>>()?;
    Ok(by_line.into_iter().flatten().collect())
}
