//! A profile, swept along a direction that no view looks along.
//!
//! Such a face ends on a plane in a curve that the views draw foreshortened. Its rulings start from
//! the ends of that curve, and one view draws them as slanted lines.

use crate::evidence::{View, Views};
use crate::geometry::{
    Box3, Circle, Form, Frame, Guide, PointSet, Shape, Station, Surface, Tolerance, V2, V3, bisect,
    fit, left_of, parallel, perpendicular, smooth_stretches, tolerance,
};
use crate::kernel::arrangement::Candidate;
use crate::reconstruct::brep::candidates::drawn;
use crate::reconstruct::brep::candidates::known::Known;
use std::sync::Arc;

/// Where a lifted profile and a ruling must be under ink, as shares of their lengths.
const INK_SAMPLES: [f64; 4] = [0.1, 0.4, 0.6, 0.9];

/// The surfaces that have a `curve` of `view` for their section by some plane.
pub fn through(curve: &Shape, view: &View, known: &Known) -> Vec<Candidate> {
    // A smooth edge is not drawn, so a round section vouches for the second ruling.
    let surface = |section: Section| {
        cylinder(&section.profile, &section.frame, known.views).or_else(|| {
            section.has_both_rulings.then(|| Surface {
                frame: section.frame,
                form: Form::Extruded(Arc::new(section.profile)),
            })
        })
    };
    swept_sections(curve, view, known, surface)
}

/// The cylinders whose sections are drawn as arcs that only stand in for ellipses.
pub fn of_stand_ins(known: &Known) -> Vec<Candidate> {
    let reach = known.views.tolerance.on_spline();

    let mut found: Vec<Candidate> = Vec::new();
    for view in &known.views.views {
        let marks = view.picture.ink.marks.iter();
        for mark in marks.filter(|mark| mark.leeway > 0.0 && mark.shape.circle().is_some()) {
            let surface = |section: Section| {
                // Each of its ends gives it again in each view, and not always as exactly.
                let ends = [0.0, section.profile.end()].map(|t| section.profile.station(t).point);
                let has_ends = |other: &Candidate| {
                    let mut points = ends.iter().map(|end| section.frame.in_plane(end.xy()));
                    section.frame.z.cross(&other.surface.frame.z).norm() < tolerance::SMOOTH
                        && points.all(|point| other.surface.distance(point).abs() < reach)
                };
                if found.iter().any(has_ends) {
                    return None;
                }
                cylinder_by_its_crest(&section, mark.leeway, known.views)
            };
            found.extend(swept_sections(&mark.shape, view, known, surface));
        }
    }
    found
}

/// A curve on a plane, as it is seen along a line that leaves one of its ends.
struct Section {
    /// Its `z` runs along that line.
    frame: Frame,
    profile: Guide,
    has_both_rulings: bool,
}

fn swept_sections(
    curve: &Shape,
    view: &View,
    known: &Known,
    surface_of: impl Fn(Section) -> Option<Surface>,
) -> Vec<Candidate> {
    let views = known.views;
    let [profile] = &smooth_stretches(curve, views.tolerance)[..] else {
        return Vec::new();
    };

    let mut found = Vec::new();
    for plane in known.candidates {
        let Some(section) = lifted(profile, plane, view, views) else {
            continue;
        };
        let ends = [section[0].point, section[section.len() - 1].point];

        for direction in slants_from(ends, views) {
            if direction.dot(&plane.surface.frame.z).abs() < tolerance::STEEP_RAY {
                continue;
            }
            let rulings = ends
                .iter()
                .filter(|&&end| has_ruling(end, direction, views))
                .count();
            if rulings == 0 {
                continue;
            }

            let frame = Frame::about(ends[0], direction);
            let surface = surface_of(Section {
                profile: seen_along(&section, &frame),
                frame,
                has_both_rulings: rulings == 2,
            });

            let reach = direction * views.tolerance.size;
            let corners = section
                .iter()
                .flat_map(|at| [at.point - reach, at.point + reach]);
            let extent = Box3::of(corners);
            found.extend(surface.map(|surface| Candidate { surface, extent }));
        }
    }
    found
}

/// Whether one of the `others` is the same surface. Each of its ends gives it again in each view.
pub fn is_among(candidate: &Candidate, others: &[Candidate], tolerance: Tolerance) -> bool {
    let surface = &candidate.surface;
    let reach = tolerance.on_spline();
    let points = surface.points_near(&candidate.extent);
    others.iter().map(|other| &other.surface).any(|other| {
        let is_on = |&point: &V3| other.distance(point).abs() < reach && other.covers(point, reach);
        parallel(other.frame.z, surface.frame.z) && points.iter().all(is_on)
    })
}

/// The stations of the profile on a plane, if all the views draw it there.
fn lifted(profile: &Guide, plane: &Candidate, view: &View, views: &Views) -> Option<Vec<Station>> {
    let eye = view.frame.eye();
    let Frame { origin, z, .. } = plane.surface.frame;
    if !plane.surface.is_plane() || perpendicular(z, eye) {
        return None;
    }

    let onto_plane = |vector: V3| vector - eye * (vector.dot(&z) / eye.dot(&z));
    let lift = |at: Station| Station {
        point: origin + onto_plane(view.frame.lift(at.point.xy()) - origin),
        tangent: onto_plane(view.frame.raise(at.tangent.xy())).normalize(),
    };
    let is_drawn = |share: f64| {
        let point = lift(profile.station(profile.end() * share)).point;
        plane.extent.contains(point) && views.is_inked(point)
    };
    INK_SAMPLES
        .into_iter()
        .all(is_drawn)
        .then(|| profile.stations().map(lift).collect())
}

/// The directions of the slanted lines that pass the picture of one of the `ends`. Of those that
/// all but agree, it is that of the line which ends nearest to it.
fn slants_from(ends: [V3; 2], views: &Views) -> Vec<V3> {
    let mut slants: Vec<(f64, V3)> = Vec::new();
    for view in &views.views {
        let pictures = ends.map(|end| view.frame.project(end));
        for line in drawn::lines(view) {
            let along = line.direction(0.5);
            let passes = |at: &V2| line.distance(*at) < views.tolerance.on_line();
            if along.amin() > tolerance::SMOOTH
                && line.length() > views.tolerance.orientable()
                && pictures.iter().any(passes)
            {
                let gaps = pictures
                    .iter()
                    .flat_map(|at| line.ends().map(|end| (end - at).norm()));
                let gap = gaps.fold(f64::INFINITY, f64::min);
                slants.push((gap, view.frame.raise(along * along.x.signum())));
            }
        }
    }
    slants.sort_by(|(a, _), (b, _)| a.total_cmp(b));

    let mut directions = PointSet::new(tolerance::SMOOTH);
    for (_, direction) in slants {
        directions.insert(direction);
    }
    directions.into_points()
}

/// Whether all the views draw a line from `end`, along `direction` or against it.
fn has_ruling(end: V3, direction: V3, views: &Views) -> bool {
    let length = views.tolerance.ruling_length();
    let reach = views.tolerance.on_line();
    let is_drawn = |point: V3| {
        views
            .views
            .iter()
            .all(|view| view.has_ink_over(point, reach))
    };
    [length, -length].into_iter().any(|length| {
        INK_SAMPLES
            .into_iter()
            .all(|share| is_drawn(end + direction * length * share))
    })
}

/// The section as it is seen along the `z` of `frame`.
fn seen_along(section: &[Station], frame: &Frame) -> Guide {
    let flatten = |at: &Station| Station {
        point: frame.local(at.point).xy().push(0.0),
        tangent: frame.local_direction(at.tangent).xy().normalize().push(0.0),
    };
    let stations: Vec<Station> = section.iter().map(flatten).collect();
    Guide::through(&stations, &[])
}

/// The cylinder, if the profile is an arc. Its ends are exact, and so is a radius that is drawn.
fn cylinder(profile: &Guide, frame: &Frame, views: &Views) -> Option<Surface> {
    let tolerance = views.tolerance;
    let points: Vec<V2> = profile.stations().map(|at| at.point.xy()).collect();
    let arc = fit::arc(&points).filter(|arc| arc.error < tolerance.knot_error())?;
    let fitted = arc.shape.circle()?;

    let chord = Shape::Line(points[0], points[points.len() - 1]);
    let is_bent = points
        .iter()
        .any(|&point| chord.distance(point) > tolerance.speck());
    if !is_bent {
        return None;
    }

    let circles = drawn::all_shapes(views).filter_map(|(_, shape)| shape.circle());
    let mut radii = circles.map(|circle| circle.radius);
    let drawn = radii.find(|radius| (radius - fitted.radius).abs() < tolerance.fitted_section());
    let radius = drawn.unwrap_or(fitted.radius);

    let middle = chord.at(0.5);
    let sideways = left_of(chord.direction(0.5));
    let rise = (radius.powi(2) - chord.length().powi(2) / 4.0)
        .max(0.0)
        .sqrt();
    let centre = middle + sideways * rise.copysign(sideways.dot(&(fitted.centre - middle)));
    let is_near_fit = (centre - fitted.centre).norm() < tolerance.on_spline();
    is_near_fit.then(|| Surface::new(frame.in_plane(centre), frame.z, Form::Cylinder { radius }))
}

/// The cylinder through the ends of a section, which touches the silhouette that is drawn at its
/// crest. Those three are exact, while the section may be off by its `leeway`.
fn cylinder_by_its_crest(section: &Section, leeway: f64, views: &Views) -> Option<Surface> {
    let Section { frame, profile, .. } = section;
    let ends = [0.0, profile.end()].map(|t| profile.station(t).point.xy());

    for view in drawn::views_across(frame.z, views) {
        let way = frame.local_direction(frame.z.cross(&view.frame.eye()));
        let [t] = profile.extremes(way)[..] else {
            continue;
        };
        let crest = profile.station(t).point.xy();
        let outward = way.xy() * (crest - ends[0]).dot(&way.xy()).signum();

        let lines = drawn::lines(view);
        let rulings = lines.filter(|line| parallel(view.frame.raise(line.direction(0.5)), frame.z));
        let levels = rulings.map(|line| {
            frame
                .local(view.frame.lift(line.at(0.0)))
                .xy()
                .dot(&outward)
        });
        let gap = |level: &f64| (level - crest.dot(&outward)).abs();
        let clears_the_ends = |level: &f64| {
            let mut rises = ends.iter().map(|end| level - end.dot(&outward));
            rises.all(|rise| rise > views.tolerance.on_line())
        };
        let near = levels.filter(|level| gap(level) < leeway && clears_the_ends(level));
        let Some(level) = near.min_by(|a, b| gap(a).total_cmp(&gap(b))) else {
            continue;
        };

        let Circle { centre, radius } = touching_between(ends, outward, level);
        let is_near = |at: Station| ((at.point.xy() - centre).norm() - radius).abs() < leeway;
        if profile.stations().all(is_near) {
            let form = Form::Cylinder { radius };
            return Some(Surface::new(frame.in_plane(centre), frame.z, form));
        }
    }
    None
}

/// The circle through two points that reaches `level` along `outward`, and does so between them.
fn touching_between(ends: [V2; 2], outward: V2, level: f64) -> Circle {
    let sideways = left_of(outward);
    let [first, second] = ends.map(|end| level - end.dot(&outward));
    let width = (ends[1] - ends[0]).dot(&sideways);

    // A point that is `d` below the crest is `sqrt(2rd - d²)` beside it.
    let beside = |depth: f64, radius: f64| (depth * (2.0 * radius - depth)).max(0.0).sqrt();
    let excess = |radius: f64| beside(first, radius) + beside(second, radius) - width.abs();
    let least = first.max(second) / 2.0;
    let radius = bisect(excess, least, least + width * width / first.max(second));

    let to_crest = outward * first + sideways * beside(first, radius).copysign(width);
    Circle {
        centre: ends[0] + to_crest - outward * radius,
        radius,
    }
}
