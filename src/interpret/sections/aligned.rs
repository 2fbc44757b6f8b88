//! Aligned sections. Each strip of the paper that was turned into it becomes a view along its own
//! plane.

use super::cutting::{Course, Cutting, Plan};
use crate::evidence::{Area, Cut, SectionKind, Style, View};
use crate::geometry::{Box2, Circle, Tolerance, V2, ViewFrame, angle_of, tolerance};
use crate::interpret::ReadingError;

/// The strip that a turned hole takes with it is this many times as wide as the hole.
const STRIP: f64 = 1.25;

/// Whether a trace has a slanted leg, or is a right angle with hatching along both its legs.
pub fn is_bent(course: &Course, hatched: &Box2, tolerance: Tolerance) -> bool {
    let is_slanted = |leg: &[V2]| (leg[1] - leg[0]).abs().min() > tolerance.speck();
    let straddles = |bend: f64| {
        hatched.low[course.along] < bend - tolerance.speck()
            && hatched.high[course.along] > bend + tolerance.speck()
    };
    course.points.windows(2).any(is_slanted)
        || matches!(course.points[..], [_, bend, _] if straddles(bend.x))
}

pub fn along_bent_trace(cutting: &Cutting, course: &Course) -> Result<Vec<View>, ReadingError> {
    let [first, bend, last] = course.points[..] else {
        return Err(cutting.unplaced("its cutting plane is slanted, and not two legs that meet"));
    };
    // The leg that is more nearly in the paper keeps its side of the bend. The other gets the rest.
    let mut legs = [first - bend, last - bend].map(|leg| leg.normalize());
    legs.sort_by(|a, b| b.x.abs().total_cmp(&a.x.abs()));
    let first_side = legs[0].x.signum();

    let mut views = Vec::new();
    for (leg, side) in legs.into_iter().zip([first_side, -first_side]) {
        let strip = [bend.x, side * f64::INFINITY];
        views.push(turned(
            cutting,
            course.along,
            bend,
            angle_of(leg * side),
            strip,
        )?);
    }
    Ok(views)
}

/// The view of a `strip` whose plane is turned by `angle` about `pivot`, both in the terms of a
/// [`Course`].
fn turned(
    cutting: &Cutting,
    along: usize,
    pivot: V2,
    angle: f64,
    strip: [f64; 2],
) -> Result<View, ReadingError> {
    let angle = if angle.abs() < tolerance::ANGLE {
        0.0
    } else {
        angle
    };
    let mut frame = cutting.view.frame;
    let run = frame.raise(V2::ith(along, 1.0));
    let eye = frame.eye();
    let hinge = run * pivot.x + eye * pivot.y;

    // The hinge stays where it is on the paper.
    let (sin, cos) = angle.sin_cos();
    let turned_run = run * cos + eye * sin;
    frame.origin = turned_run * (hinge.dot(&turned_run) - pivot.x);
    if along == 0 {
        frame.right = turned_run;
    } else {
        frame.up = turned_run;
    }

    let mut plan = cutting.strip(SectionKind::Aligned, along, strip, hinge.dot(&frame.eye()));
    plan.turned = angle;
    cutting.cut(frame, plan)
}

/// The views of a plain section that shows holes of a pitch circle although its plane misses them;
/// `None` if it shows none.
pub fn with_turned_holes(
    cutting: &Cutting,
    kind: SectionKind,
    cuts: &[Cut],
) -> Result<Option<Vec<View>>, ReadingError> {
    if !matches!(kind, SectionKind::Full | SectionKind::Half) {
        return Ok(None);
    }
    let [
        Cut {
            area: Area::Band(band),
            depth,
        },
    ] = cuts
    else {
        return Ok(None);
    };
    let mut by_view = cutting
        .others()
        .map(|end_view| turned_holes(cutting, end_view, band, *depth));
    let Some(holes) = by_view.find(|holes| !holes.is_empty()) else {
        return Ok(None);
    };

    let mut rest = Plan::new(SectionKind::Aligned, cuts.to_vec());
    for hole in &holes {
        rest.blanks
            .push(cutting.band(hole.along, hole.strip[0], hole.strip[1]));
    }

    let mut views = vec![cutting.cut(cutting.view.frame, rest)?];
    for hole in holes {
        views.push(turned(
            cutting, hole.along, hole.pivot, hole.angle, hole.strip,
        )?);
    }
    Ok(Some(views))
}

struct TurnedHole {
    along: usize,
    pivot: V2,
    angle: f64,
    strip: [f64; 2],
}

impl TurnedHole {
    fn is_clear_of(&self, other: &Self) -> bool {
        self.strip[1] < other.strip[0] || other.strip[1] < self.strip[0]
    }
}

/// The holes of `end_view` whose sides the section draws at their true distance from the axis,
/// where the plane meets none.
fn turned_holes(cutting: &Cutting, end_view: &View, band: &Box2, depth: f64) -> Vec<TurnedHole> {
    let frame = &cutting.view.frame;
    let reach = cutting.tolerance().on_spline();
    let along = frame.flatten(end_view.frame.eye()).iamin();
    let circles = circles_in_course(end_view, frame, along);

    // The part's axis is that of the widest circle on the plane.
    let on_plane = circles
        .iter()
        .filter(|circle| (circle.centre.y - depth).abs() < reach);
    let Some(widest) = on_plane.max_by(|a, b| a.radius.total_cmp(&b.radius)) else {
        return Vec::new();
    };
    let pivot = widest.centre;

    let is_turned_in = |place: f64| {
        let in_plane = frame.lift(V2::ith(along, place)) + frame.eye() * depth;
        (band.low[along]..band.high[along]).contains(&place)
            && !end_view
                .picture
                .ink
                .is_inked(end_view.frame.project(in_plane), reach)
            && has_line_at(cutting.view, along, place, reach)
    };
    let mut holes = Vec::new();
    for &Circle { centre, radius } in &circles {
        let arm = centre - pivot;
        for side in [1.0, -1.0] {
            let place = pivot.x + arm.norm() * side;
            if arm.norm() > radius && is_turned_in(place - radius) && is_turned_in(place + radius) {
                let concentric = circles
                    .iter()
                    .filter(|other| (other.centre - centre).norm() < reach);
                let half = concentric.map(|other| other.radius).fold(radius, f64::max) * STRIP;
                holes.push(TurnedHole {
                    along,
                    pivot,
                    angle: angle_of(arm * side),
                    strip: [place - half, place + half],
                });
            }
        }
    }
    least_turned(holes)
}

/// The circles of `end_view`, with their centres in the terms of a [`Course`] of `section`.
fn circles_in_course(end_view: &View, section: &ViewFrame, along: usize) -> Vec<Circle> {
    let mut circles = Vec::new();
    for mark in &end_view.picture.ink.marks {
        if let Some(mut circle) = mark.shape.circle() {
            circle.centre = Course::place(end_view.frame.lift(circle.centre), section, along);
            circles.push(circle);
        }
    }
    circles
}

/// Whether a visible line runs across an axis of the paper at `place`.
fn has_line_at(view: &View, along: usize, place: f64, reach: f64) -> bool {
    let is_there = |end: V2| (end[along] - place).abs() < reach;
    view.picture.ink.marks.iter().any(|mark| {
        mark.style == Style::Visible
            && mark.shape.is_line()
            && mark.shape.ends().into_iter().all(is_there)
    })
}

/// Of the holes that one strip could show, it is the nearest to the plane.
fn least_turned(mut holes: Vec<TurnedHole>) -> Vec<TurnedHole> {
    holes.sort_by(|a, b| a.angle.abs().total_cmp(&b.angle.abs()));

    let mut kept: Vec<TurnedHole> = Vec::new();
    for hole in holes {
        if kept.iter().all(|known| known.is_clear_of(&hole)) {
            kept.push(hole);
        }
    }
    kept
}
