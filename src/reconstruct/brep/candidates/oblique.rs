//! Planes that no view sees edge-on, through pairs of straight edges.

use super::{Candidate, Pool};
use crate::geometry::{
    Bounds, BoxIndex, Form, Shape, Surface, Track, TrimmedCurve, V3, across, meetings, parallel,
    perpendicular, tolerance,
};
use crate::limits::TimedOut;

/// Edges of a chamfer are no farther apart than this share of the part.
const WIDEST_CHAMFER: f64 = 0.12;

pub fn through_meeting_edges(pool: &Pool) -> Result<Vec<Candidate>, TimedOut> {
    let tolerance = pool.views.tolerance;
    through_pairs(pool, tolerance.speck(), |a, b| {
        let meeting = meetings(&Track::new(a, tolerance), &Track::new(b, tolerance))
            .into_iter()
            .find(|meeting| meeting.steepness > 10.0 * tolerance::SMOOTH)?;
        Some((meeting.point, direction(a).cross(&direction(b))))
    })
}

/// A face between two rounds has no corner where straight edges meet.
pub fn through_parallel_edges(pool: &Pool) -> Result<Vec<Candidate>, TimedOut> {
    let (tolerance, unseen) = (pool.views.tolerance, pool.views.unseen_axis());
    let reach = tolerance.size
        * if unseen.is_some() {
            1.0
        } else {
            WIDEST_CHAMFER
        };
    through_pairs(pool, reach, |a, b| {
        let gap = across(b.along(0.5) - a.along(0.5), direction(a));
        let along = unseen.unwrap_or(direction(a));
        let [p, q] = [a, b].map(|line| {
            Bounds::of([0.0, 1.0].map(|end| nalgebra::Vector1::new(line.along(end).dot(&along))))
        });
        let level = [p.low - q.low, p.high - q.high].map(|apart| apart.norm() < tolerance.speck());
        // Two views leave so many ghosts that only edges which end together are tried.
        let side_by_side = if unseen.is_some() {
            level == [true; 2]
        } else {
            p.clipped(&q).size().x > p.size().x.min(q.size().x) / 2.0
        };
        (parallel(direction(a), direction(b))
            && gap.norm() > tolerance.speck()
            && gap.norm() < reach
            && side_by_side)
            .then(|| (a.along(0.5), direction(a).cross(&gap)))
    })
}

/// An ellipse on a cylinder is its section by a plane.
pub fn through_ellipses(pool: &Pool) -> Result<Vec<Candidate>, TimedOut> {
    let (views, mut found) = (pool.views, Vec::new());
    for (view, shape) in views.views.iter().flat_map(|view| {
        view.picture
            .ink
            .marks
            .iter()
            .map(move |mark| (view, &mark.shape))
    }) {
        pool.deadline.check()?;
        let cylinders = pool.candidates.iter().filter(|candidate| {
            matches!(
                (shape, candidate.surface.form),
                (Shape::Ellipse { .. }, Form::Cylinder { .. })
            )
        });
        for cylinder in cylinders {
            let lifts = [0.1, 0.5, 0.9, 0.3, 0.7].map(|t| {
                cylinder
                    .lifted(view, shape.at(t))
                    .filter(|&point| views.is_inked(point))
                    .collect::<Vec<V3>>()
            });
            for (a, b, c) in lifts[0]
                .iter()
                .flat_map(|&a| lifts[1].iter().map(move |&b| (a, b)))
                .flat_map(|(a, b)| lifts[2].iter().map(move |&c| (a, b, c)))
            {
                let Some(normal) = (b - a)
                    .cross(&(c - a))
                    .try_normalize(views.tolerance.on_spline().powi(2))
                else {
                    continue;
                };
                let normal = normal
                    .map(|along| {
                        if along.abs() < tolerance::SMOOTH / 10.0 {
                            0.0
                        } else {
                            along
                        }
                    })
                    .normalize();
                let flat = lifts[3..].iter().all(|points| {
                    points
                        .iter()
                        .any(|point| (point - b).dot(&normal).abs() < views.tolerance.weld())
                });
                if flat
                    && views
                        .views
                        .iter()
                        .all(|view| !perpendicular(normal, view.frame.eye()))
                {
                    found.push(Candidate {
                        surface: Surface::plane(b, normal),
                        extent: views.bounds,
                    });
                }
            }
        }
    }
    Ok(found)
}

fn direction(line: &TrimmedCurve) -> V3 {
    line.curve.tangent(0.0)
}

/// `plane` gives a point and a normal for two edges within `reach` of each other.
fn through_pairs(
    pool: &Pool,
    reach: f64,
    plane: impl Fn(&TrimmedCurve, &TrimmedCurve) -> Option<(V3, V3)>,
) -> Result<Vec<Candidate>, TimedOut> {
    let tolerance = pool.views.tolerance;
    let slanted = |trimmed: &&TrimmedCurve| {
        trimmed.is_straight()
            && direction(trimmed).amax() < 1.0 - tolerance::ROUNDING.sqrt()
            && trimmed.length() > tolerance.speck() * 4.0
    };
    let mut lines: Vec<&TrimmedCurve> = pool
        .carriers
        .iter()
        .filter(|carrier| carrier.sharp)
        .map(|carrier| &carrier.trimmed)
        .filter(slanted)
        .collect();
    lines.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let index = BoxIndex::new(lines.iter().map(|line| line.bounds(0.0)));
    let mut found = Vec::new();
    for (i, line) in lines.iter().enumerate() {
        pool.deadline.check()?;
        for other in index
            .overlapping(&line.bounds(0.0).grown(reach))
            .into_iter()
            .filter(|&other| other < i)
        {
            let Some((point, normal)) = plane(lines[other], line) else {
                continue;
            };
            if (0..3).all(|axis| !perpendicular(normal.normalize(), V3::ith(axis, 1.0))) {
                let span = line.bounds(0.0).joined(&lines[other].bounds(0.0));
                found.push(Candidate {
                    surface: Surface::plane(point, normal.normalize()),
                    extent: span.grown(span.diagonal()),
                });
            }
        }
    }
    Ok(found)
}
