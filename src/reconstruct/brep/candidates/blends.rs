//! Fillets and chamfers that run round an outline, past the places where a view shows their profile.
//!
//! A *wall* is a line or an arc of one view, swept. Another view shows, somewhere, the profile that
//! joins walls to a *floor* perpendicular to the first view. Each such profile is tried along each wall.

use super::Candidate;
use super::turned::cone;
use crate::evidence::{View, Views};
use crate::geometry::{Box3, Form, Frame, Shape, Surface, V2, left_of};

pub fn along_walls(views: &Views) -> Vec<Candidate> {
    let mut found = Vec::new();
    for view in &views.views {
        let (fillets, chamfers) = (fillet_profiles(view, views), chamfer_profiles(view, views));
        for wall in walls(view, views) {
            for side in [1.0, -1.0] {
                found.extend(
                    fillets
                        .iter()
                        .filter_map(|profile| fillet(view, wall, side, profile, views)),
                );
            }
            found.extend(
                chamfers
                    .iter()
                    .filter_map(|profile| chamfer(view, wall, profile, views)),
            );
        }
    }
    found
}

/// Chamfers along straight walls whose two edges are drawn in every view.
pub fn straight_chamfers(views: &Views) -> Vec<Candidate> {
    let mut found = Vec::new();
    for view in &views.views {
        let profiles = chamfer_profiles(view, views);
        for wall in walls(view, views) {
            let Shape::Line(a, b) = *wall else { continue };
            let drawn = |offset: f64, depth: f64| {
                is_drawn(view, wall, offset, depth, views.views.iter(), views)
            };
            let point = |at: V2, depth: f64| view.frame.lift(at) + view.frame.eye() * depth;
            for profile in profiles
                .iter()
                .filter(|profile| drawn(0.0, profile.at_wall))
            {
                for offset in [profile.width, -profile.width]
                    .into_iter()
                    .filter(|&offset| drawn(offset, profile.at_floor))
                {
                    let foot = point(a, profile.at_wall);
                    let slope =
                        point(a + left_of(b - a).normalize() * offset, profile.at_floor) - foot;
                    let area = wall.bounds().grown(profile.width * 2.5);
                    found.push(Candidate {
                        surface: Surface::plane(
                            foot,
                            view.frame.raise(b - a).cross(&slope).normalize(),
                        ),
                        extent: Box3::of([
                            point(area.low, profile.at_wall),
                            point(area.high, profile.at_floor),
                        ]),
                    });
                }
            }
        }
    }
    found
}

fn walls<'a>(view: &'a View, views: &'a Views) -> impl Iterator<Item = &'a Shape> {
    view.picture
        .ink
        .marks
        .iter()
        .map(|mark| &mark.shape)
        .filter(|shape| shape.length() > views.tolerance.speck())
}

/// Depths along the eye of the view that shows the walls.
#[derive(Clone, Copy)]
struct Profile {
    /// Where the blend leaves the wall.
    at_wall: f64,
    at_floor: f64,
    /// How far from the wall it reaches the floor.
    width: f64,
}

fn distinct(profiles: impl Iterator<Item = Profile>, views: &Views) -> Vec<Profile> {
    let mut kept: Vec<Profile> = Vec::new();
    for new in profiles {
        let gap = |old: &Profile| {
            (old.at_wall - new.at_wall)
                .abs()
                .max((old.at_floor - new.at_floor).abs())
                .max((old.width - new.width).abs())
        };
        if kept.iter().all(|old| gap(old) > views.tolerance.weld()) {
            kept.push(new);
        }
    }
    kept
}

fn side_shapes<'a>(
    view: &'a View,
    views: &'a Views,
) -> impl Iterator<Item = (&'a View, &'a Shape)> {
    let others = views
        .views
        .iter()
        .filter(|other| other.frame.eye().dot(&view.frame.eye()) == 0.0);
    others.flat_map(|other| {
        other
            .picture
            .ink
            .marks
            .iter()
            .map(move |mark| (other, &mark.shape))
    })
}

/// Arcs that end level, where they run into a floor or are its crest, and curves where a fillet is cut off.
fn fillet_profiles(view: &View, views: &Views) -> Vec<Profile> {
    let eye = view.frame.eye();
    let profile = |at_wall: f64, at_floor: f64| Profile {
        at_wall,
        at_floor,
        width: (at_floor - at_wall).abs(),
    };
    let profiles = side_shapes(view, views).flat_map(|(other, shape)| {
        let (up, depth) = (other.frame.flatten(eye), |point: V2| {
            other.frame.lift(point).dot(&eye)
        });
        let mut found: Vec<Profile> = Vec::new();
        if let Some((centre, major, minor, ..)) = shape.old_as_conic() {
            let crest = (major * major.dot(&up) + minor * minor.dot(&up))
                / major.dot(&up).hypot(minor.dot(&up));
            let crests = [centre + crest, centre - crest].into_iter();
            let reached = |crest: &V2| {
                !matches!(shape, Shape::Arc { .. })
                    || shape.distance(*crest) < views.tolerance.on_spline()
            };
            found.extend(
                crests
                    .filter(reached)
                    .map(|crest| profile(depth(centre), depth(crest))),
            );
        } else if let Shape::Path(_) = shape {
            let [a, b] = shape.ends().map(depth);
            found.extend(
                [profile(a, b), profile(b, a)]
                    .into_iter()
                    .filter(|profile| profile.width > views.tolerance.speck() * 2.0),
            );
        }
        let cut_off = |profile: &Profile| {
            let mut fillets = walls(view, views)
                .flat_map(|wall| [1.0, -1.0].map(|side| fillet(view, wall, side, profile, views)))
                .flatten();
            fillets.any(|fillet| fillet.bears(other, shape, views))
        };
        found.retain(|profile| {
            matches!(shape, Shape::Arc { sweep, .. } if *sweep < 4.0) || cut_off(profile)
        });
        found
    });
    distinct(profiles, views)
}

fn chamfer_profiles(view: &View, views: &Views) -> Vec<Profile> {
    let eye = view.frame.eye();
    let profiles = side_shapes(view, views).flat_map(|(other, shape)| {
        let Shape::Line(a, b) = *shape else {
            return Vec::new();
        };
        let ([p, q], width) = (
            [a, b].map(|end| other.frame.lift(end).dot(&eye)),
            (b - a).perp(&other.frame.flatten(eye)).abs(),
        );
        let slanted = width.min((p - q).abs()) > views.tolerance.speck();
        [(p, q), (q, p)]
            .into_iter()
            .filter(|_| slanted)
            .map(|(at_wall, at_floor)| Profile {
                at_wall,
                at_floor,
                width,
            })
            .collect()
    });
    distinct(profiles, views)
}

/// Whether the curve `offset` to the left of `wall`, at `depth`, is drawn in `among` for a stretch.
fn is_drawn<'a>(
    view: &View,
    wall: &Shape,
    offset: f64,
    depth: f64,
    among: impl Iterator<Item = &'a View> + Clone,
    views: &Views,
) -> bool {
    let drawn = |t: &f64| {
        let point = view
            .frame
            .lift(wall.at(*t) + left_of(wall.direction(*t)) * offset)
            + view.frame.eye() * depth;
        among.clone().all(|other| {
            other
                .picture
                .ink
                .is_inked(other.frame.project(point), views.tolerance.on_line())
        })
    };
    [0.08, 0.29, 0.5, 0.71, 0.92]
        .into_iter()
        .filter(drawn)
        .count()
        >= 2
}

fn fillet(
    view: &View,
    wall: &Shape,
    side: f64,
    profile: &Profile,
    views: &Views,
) -> Option<Candidate> {
    let (frame, radius) = (&view.frame, profile.width);
    let others = views
        .views
        .iter()
        .filter(|other| other.frame.eye().dot(&frame.eye()) == 0.0);
    let surface = match *wall {
        Shape::Line(a, b) if (b - a).abs().min() > 0.0 || views.unseen_axis().is_some() => {
            let along = (b - a).normalize();
            Surface::new(
                frame.lift(a + left_of(along) * radius * side) + frame.eye() * profile.at_wall,
                frame.raise(along),
                Form::Cylinder { radius },
            )
        }
        Shape::Arc {
            centre,
            radius: wall_radius,
            ..
        } => {
            let spine = V2::new(wall_radius - radius * side, profile.at_wall);
            Surface::tube_about(
                &Frame::about(frame.lift(centre), frame.eye()),
                spine,
                radius,
                views.tolerance,
            )
        }
        _ => return None,
    };
    let area = wall.bounds().grown(radius * 2.5);
    let extent = Box3::of([
        frame.lift(area.low) + frame.eye() * profile.at_wall,
        frame.lift(area.high) + frame.eye() * profile.at_floor,
    ]);
    is_drawn(view, wall, radius * side, profile.at_floor, others, views)
        .then_some(Candidate { surface, extent })
}

/// Chamfers along straight walls have two drawn edges, and are found from those.
fn chamfer(view: &View, wall: &Shape, profile: &Profile, views: &Views) -> Option<Candidate> {
    let Shape::Arc { centre, radius, .. } = *wall else {
        return None;
    };
    let drawn =
        |offset: f64, depth: f64| is_drawn(view, wall, offset, depth, views.views.iter(), views);
    (radius > profile.width - views.tolerance.weld()
        && drawn(profile.width, profile.at_floor)
        && drawn(0.0, profile.at_wall))
    .then(|| {
        let axis = Frame::about(view.frame.lift(centre), view.frame.eye());
        cone(
            &axis,
            V2::new(radius, profile.at_wall),
            V2::new(radius - profile.width, profile.at_floor),
        )
    })
}
