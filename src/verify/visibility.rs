//! Holds the line types of a view against what the solid shows and hides.
//!
//! Only a sure sight counts against the drawing. Where a ray passes too near an outline to tell,
//! the drawing is believed.

use super::projected::Projected;
use super::sight::{Sight, Viewpoint};
use crate::evidence::{Mark, Style, View};
use crate::geometry::{OFF_MIDDLE, TrimmedCurve, V2, V3, left_of};
use crate::kernel::solid::Solid;

/// A segment's type is checked this many times in the length of the part, and once besides. What
/// is seen can change only where lines meet, so raising it costs rays and finds little more.
const SIGHTINGS_IN_PART: f64 = 12.0;

/// An undrawn curve is checked this many times in that length. It is not split where lines cross
/// it, so with fewer a short stretch of it that shows is missed.
const UNDRAWN_SIGHTINGS_IN_PART: f64 = 48.0;

/// It has this many checks besides, however short it is.
const FEWEST_UNDRAWN_SIGHTINGS: usize = 3;

/// One view of the drawing, and the solid's curves in it.
pub struct Visibility<'a> {
    pub solid: &'a Solid,
    pub view: &'a View,
    pub redrawn: &'a Projected,
}

/// A point of one of the solid's curves whose picture is on a drawn line.
struct CurvePoint {
    /// In model coordinates.
    point: V3,
    /// Its curve has to be drawn.
    is_required: bool,
    /// How far its picture may be from the line.
    reach: f64,
}

impl Visibility<'_> {
    /// Whether nothing can be seen of a model curve where the view has no ink.
    pub fn hides(&self, trimmed: &TrimmedCurve) -> bool {
        let tolerance = self.solid.tolerance;
        let by_length = trimmed.length() * UNDRAWN_SIGHTINGS_IN_PART / tolerance.size;
        let viewpoint = self.viewpoint();

        spread(FEWEST_UNDRAWN_SIGHTINGS + by_length as usize)
            .filter(|&share| {
                !self
                    .view
                    .has_ink_over(trimmed.along(share), tolerance.speck())
            })
            .all(|share| viewpoint.sight_along(trimmed, share) != Sight::Visible)
    }

    /// The first place, in view coordinates, where the solid contradicts a segment's line type.
    pub fn contradiction(&self, segment: &Mark) -> Option<V2> {
        let tolerance = self.solid.tolerance;
        let length = segment.shape.length();
        if length < tolerance.legible() {
            return None;
        }

        let count = 1 + (length * SIGHTINGS_IN_PART / tolerance.size) as usize;
        let wrong = spread(count).find(|&t| self.contradicts(segment, t))?;
        Some(segment.shape.at(wrong))
    }

    fn contradicts(&self, segment: &Mark, t: f64) -> bool {
        let points = self.points_under(segment, segment.shape.at(t));
        let sideways = self.view.frame.raise(left_of(segment.shape.direction(t)));
        let viewpoint = self.viewpoint();
        let sight = |under: &CurvePoint| viewpoint.sight(under.point, sideways);

        match segment.style {
            // A line with no curve under it is unexplained, which is found elsewhere.
            Style::Visible => {
                !points.is_empty() && points.iter().all(|under| sight(under) == Sight::Hidden)
            }
            // A tangent edge may be left out even where it is seen, so it proves nothing.
            Style::Hidden => {
                let Some(nearest) = points.iter().find(|under| under.is_required) else {
                    return false;
                };
                self.is_drawn_hidden(nearest) && sight(nearest) == Sight::Visible
            }
        }
    }

    /// The points of the solid's curves that are drawn at `at` on `segment`, the nearest to the eye
    /// first.
    fn points_under(&self, segment: &Mark, at: V2) -> Vec<CurvePoint> {
        let frame = &self.view.frame;
        let tolerance = self.solid.tolerance;

        let mut points = Vec::new();
        for index in self.redrawn.ink.marks_under(segment, at) {
            let curve = &self.redrawn.curves[index];
            let reach = segment.reach_to(&self.redrawn.ink.marks[index], tolerance);
            for t in frame.passes(&curve.trimmed, at, reach, tolerance) {
                points.push(CurvePoint {
                    point: curve.trimmed.curve.point(t),
                    is_required: curve.is_required,
                    reach,
                });
            }
        }

        let eye = frame.eye();
        points.sort_by(|a, b| b.point.dot(&eye).total_cmp(&a.point.dot(&eye)));
        points
    }

    /// Whether only hidden lines are drawn over a point. A visible one close by may be its own.
    fn is_drawn_hidden(&self, under: &CurvePoint) -> bool {
        let at = self.view.frame.project(under.point);
        self.view.picture.ink.style_at(at, under.reach) == Some(Style::Hidden)
    }

    fn viewpoint(&self) -> Viewpoint<'_> {
        Viewpoint::of_view(self.solid, self.view)
    }
}

/// `count` shares between 0 and 1, evenly spaced.
fn spread(count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |step| (step as f64 + OFF_MIDDLE) / count as f64)
}
