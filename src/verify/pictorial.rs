//! Holds a solid against an axonometric view, whose direction and scale have to be found first.
//!
//! The result only ranks solids that fit the other views, so the comparison is a coarse one. Both
//! pictures are scaled to a diagonal of 1, and all lengths here are shares of that.

use super::outline::view_curves;
use super::pictorial_frames::possible_frames;
use super::redraw::drawn_marks;
use crate::evidence::{Pictorial, Style};
use crate::geometry::{Box2, BoxIndex, Shape, V2, ViewFrame};
use crate::kernel::solid::Solid;
use crate::limits::Deadline;

/// Lines this close match. Raised, a small step goes unnoticed; lowered, the error of the direction
/// that was found makes true lines miss.
const REACH: f64 = 4e-3;

/// The chords that stand in for a curve sag by this much. Raised, they use up the reach.
const SAG: f64 = REACH / 8.0;

/// Each line is looked at in steps of this length. Raised, short misses are weighed wrongly.
const STEP: f64 = 0.01;

/// So many ways of turning the solid, the best by its edges alone, have their hidden lines removed.
/// Lowered, a nearly symmetrical part is seen from the wrong side; raised, each costs two redraws.
const MOST_REDRAWN: usize = 4;

/// A solid that misses less than this share of the lines misses none. Lowered, the scraps that
/// plots leave out decide between solids; raised, a small feature does not.
const SCRAPS: f64 = 0.004;

/// With more than this missed, the direction was not found, and the picture says nothing. Raised,
/// a picture of something else decides between solids.
const UNRELATED: f64 = 0.3;

/// The share of the lines in which the solid differs from the picture, seen from the best
/// direction. When time runs out, it is the best so far.
pub fn pictorial_miss(solid: &Solid, picture: &Pictorial, deadline: &Deadline) -> f64 {
    let drawn = ScaledLines::new(&picture.lines);

    let mut least = UNRELATED;
    for pose in likely_poses(solid, picture, &drawn, deadline)
        .iter()
        .take(MOST_REDRAWN)
    {
        if deadline.check().is_err() {
            break;
        }
        least = least.min(miss_from(&pose.frame, solid, &drawn));
    }
    (least - SCRAPS).max(0.0)
}

/// A way in which the solid may stand in the picture.
struct Pose {
    frame: ViewFrame,
    /// The share of the drawn lines that is on none of the solid's curves, seen or hidden.
    unexplained: f64,
}

/// The poses in which the solid has the proportions of the picture, the best first.
fn likely_poses(
    solid: &Solid,
    picture: &Pictorial,
    drawn: &ScaledLines,
    deadline: &Deadline,
) -> Vec<Pose> {
    let mut poses = Vec::new();
    for frame in possible_frames(picture) {
        if deadline.check().is_err() {
            break;
        }

        let shapes: Vec<Shape> = view_curves(solid, frame.eye(), true)
            .iter()
            .map(|curve| frame.draw(&curve.trimmed, solid.tolerance))
            .collect();
        let curves = ScaledLines::new(&shapes);
        if (curves.size - drawn.size).amax() < REACH {
            let unexplained = drawn.share_off(&curves);
            poses.push(Pose { frame, unexplained });
        }
    }

    poses.sort_by(|a, b| a.unexplained.total_cmp(&b.unexplained));
    poses
}

/// The mean of what the picture has too much and too little. It may draw tangent edges or not.
fn miss_from(frame: &ViewFrame, solid: &Solid, drawn: &ScaledLines) -> f64 {
    let allowed = visible_lines(solid, frame, true);
    let required = visible_lines(solid, frame, false);

    let unexplained = drawn.share_off(&allowed);
    let undrawn = required.share_off(drawn);
    unexplained.midpoint(undrawn)
}

fn visible_lines(solid: &Solid, frame: &ViewFrame, tangent_edges: bool) -> ScaledLines {
    let shapes: Vec<Shape> = drawn_marks(solid, frame, tangent_edges)
        .into_iter()
        .filter(|mark| mark.style == Style::Visible)
        .map(|mark| mark.shape)
        .collect();
    ScaledLines::new(&shapes)
}

/// Lines about the middle of their box, whose diagonal is 1.
struct ScaledLines {
    chords: Vec<Shape>,
    index: BoxIndex<2>,
    /// The width and the height of the box.
    size: V2,
}

impl ScaledLines {
    fn new(shapes: &[Shape]) -> Self {
        let bounds = Box2::around(shapes.iter().map(Shape::bounds));
        let diagonal = bounds.diagonal();
        let scaled = |point: V2| (point - bounds.centre()) / diagonal;

        let mut chords = Vec::new();
        for shape in shapes {
            for ends in shape.points(SAG * diagonal).windows(2) {
                chords.push(Shape::Line(scaled(ends[0]), scaled(ends[1])));
            }
        }

        Self {
            index: BoxIndex::new(chords.iter().map(Shape::bounds)),
            chords,
            size: bounds.size() / diagonal,
        }
    }

    /// The share of their length that is on none of the `others`.
    fn share_off(&self, others: &Self) -> f64 {
        let mut missed = 0.0;
        for chord in &self.chords {
            let steps = (chord.length() / STEP).ceil().max(1.0);
            let steps_off = (0..steps as usize)
                .map(|step| chord.at((step as f64 + 0.5) / steps))
                .filter(|&point| !others.pass_near(point))
                .count();
            missed += steps_off as f64 / steps * chord.length();
        }

        let length: f64 = self.chords.iter().map(Shape::length).sum();
        missed / length
    }

    fn pass_near(&self, point: V2) -> bool {
        let area = Box2::at(point).grown(REACH);
        self.index
            .any(&area, |chord| self.chords[chord].distance(point) < REACH)
    }
}
