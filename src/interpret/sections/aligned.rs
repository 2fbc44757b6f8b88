//! Aligned sections. Each strip of the paper that was turned into it becomes a view along its own
//! plane.

use super::cutting::{Course, Cutting, Plan};
use crate::evidence::{Area, Cut, SectionKind, Style, View};
use crate::geometry::{Box2, Shape, Tolerance, V2, ViewFrame, angle_of, tolerance};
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
    let mut legs = [first - bend, last - bend].map(|leg| leg.normalize());
    legs.sort_by(|a, b| b.x.abs().total_cmp(&a.x.abs()));
    let sides = [1.0, -1.0].map(|sign| sign * legs[0].x.signum());
    let half = |(leg, side): (V2, f64)| {
        turned(
            cutting,
            course.along,
            bend,
            angle_of(leg * side),
            [bend.x, side * f64::INFINITY],
        )
    };
    legs.into_iter().zip(sides).map(half).collect()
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
    let frame = cutting.view.frame;
    let (sin, cos) = angle.sin_cos();
    let run = frame.raise(V2::ith(along, 1.0));
    let eye = frame.eye();
    let new_run = run * cos + eye * sin;
    let new_frame = if along == 0 {
        ViewFrame {
            right: new_run,
            ..frame
        }
    } else {
        ViewFrame {
            up: new_run,
            ..frame
        }
    };
    let hinge = run * pivot.x + eye * pivot.y;
    let frame = ViewFrame {
        origin: new_run * (hinge.dot(&new_run) - pivot.x),
        ..new_frame
    };
    cutting.cut(
        frame,
        Plan {
            turned: angle,
            ..cutting.strip(SectionKind::Aligned, along, strip, hinge.dot(&frame.eye()))
        },
    )
}

/// The views of a plain section that shows holes of a pitch circle although its plane misses them;
/// `None` if it shows none.
pub fn with_turned_holes(
    cutting: &Cutting,
    kind: SectionKind,
    cuts: &[Cut],
) -> Result<Option<Vec<View>>, ReadingError> {
    let (
        [
            Cut {
                area: Area::Band(band),
                depth,
            },
        ],
        SectionKind::Full | SectionKind::Half,
    ) = (cuts, kind)
    else {
        return Ok(None);
    };
    let found = cutting
        .others()
        .map(|end_view| turned_holes(cutting, end_view, band, *depth));
    let Some(holes) = found.into_iter().find(|holes| !holes.is_empty()) else {
        return Ok(None);
    };
    let blanks = holes
        .iter()
        .map(|hole| cutting.band(hole.along, hole.strip[0], hole.strip[1]))
        .collect();
    let rest = cutting.cut(
        cutting.view.frame,
        Plan {
            blanks,
            ..Plan::new(SectionKind::Aligned, cuts.to_vec())
        },
    );
    let strips = holes
        .iter()
        .map(|hole| turned(cutting, hole.along, hole.pivot, hole.angle, hole.strip));
    [rest]
        .into_iter()
        .chain(strips)
        .collect::<Result<_, _>>()
        .map(Some)
}

struct TurnedHole {
    along: usize,
    pivot: V2,
    angle: f64,
    strip: [f64; 2],
}

/// The holes of `end_view` whose sides the section draws at their true distance from the axis,
/// where the plane meets none.
fn turned_holes(cutting: &Cutting, end_view: &View, band: &Box2, depth: f64) -> Vec<TurnedHole> {
    let frame = &cutting.view.frame;
    let tolerance = cutting.tolerance();
    let along = frame.flatten(end_view.frame.eye()).iamin();
    let in_course = |at: V2| Course::place(end_view.frame.lift(at), frame, along);
    let circles = end_view
        .picture
        .ink
        .marks
        .iter()
        .filter_map(|mark| match mark.shape {
            Shape::Arc { centre, radius, .. } => Some((in_course(centre), radius)),
            _ => None,
        });
    let circles: Vec<(V2, f64)> = circles.collect();
    let on_plane = circles
        .iter()
        .filter(|(centre, _)| (centre.y - depth).abs() < tolerance.on_spline());
    let Some(&(pivot, _)) = on_plane.max_by(|a, b| a.1.total_cmp(&b.1)) else {
        return Vec::new();
    };
    let is_turned_in = |place: f64| {
        let lines =
            cutting.view.picture.ink.marks.iter().filter(|mark| {
                mark.style == Style::Visible && matches!(mark.shape, Shape::Line(..))
            });
        let in_plane = frame.lift(V2::ith(along, place)) + frame.eye() * depth;
        (band.low[along]..band.high[along]).contains(&place)
            && !end_view
                .picture
                .ink
                .is_inked(end_view.frame.project(in_plane), tolerance.on_spline())
            && lines.into_iter().any(|line| {
                line.shape
                    .ends()
                    .iter()
                    .all(|end| (end[along] - place).abs() < tolerance.on_spline())
            })
    };
    let mut holes: Vec<TurnedHole> = Vec::new();
    for (&(centre, radius), side) in circles
        .iter()
        .flat_map(|circle| [(circle, 1.0), (circle, -1.0)])
    {
        let place = pivot.x + (centre - pivot).norm() * side;
        if (centre - pivot).norm() > radius
            && is_turned_in(place - radius)
            && is_turned_in(place + radius)
        {
            let concentric = circles
                .iter()
                .filter(|(other, _)| (other - centre).norm() < tolerance.on_spline());
            let half = concentric.map(|circle| circle.1).fold(radius, f64::max) * STRIP;
            holes.push(TurnedHole {
                along,
                pivot,
                angle: angle_of((centre - pivot) * side),
                strip: [place - half, place + half],
            });
        }
    }
    // Of the holes that one strip could show, it is the nearest.
    holes.sort_by(|a, b| a.angle.abs().total_cmp(&b.angle.abs()));
    let mut kept: Vec<TurnedHole> = Vec::new();
    for hole in holes {
        if kept
            .iter()
            .all(|old| old.strip[1] < hole.strip[0] || hole.strip[1] < old.strip[0])
        {
            kept.push(hole);
        }
    }
    kept
}
