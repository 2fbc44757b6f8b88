//! Fillets and chamfers that run round an outline, past the places where a view shows their
//! profile.
//!
//! One view shows the walls, and another shows, somewhere, the profile that joins them to a floor.
//! Each such profile is tried along each wall, and kept where the edges that it would have are
//! drawn.

use super::blend_profile::BlendProfile;
use super::{drawn, lift, revolved};
use crate::evidence::{View, Views};
use crate::geometry::{Circle, Conic, Form, Frame, Shape, Surface, V2, V3, left_of};
use crate::kernel::arrangement::Candidate;
use rayon::prelude::*;

/// Where along a wall the edge of a blend is looked for.
const EDGE_SAMPLES: [f64; 5] = [0.08, 0.29, 0.5, 0.71, 0.92];

/// An edge is drawn if this many samples are under ink. Lowered, any line that crosses it will do;
/// raised, a blend that another feature interrupts is lost.
const MIN_INKED_SAMPLES: usize = 2;

/// An arc that turns less than this (radians) is taken for the profile of a fillet as it stands.
/// Raised to a full turn, every hole would be one; lowered below half a turn, no full round would.
const MAX_FILLET_SWEEP: f64 = 4.0;

/// To the left of a wall, and to its right.
const SIDES: [f64; 2] = [1.0, -1.0];

/// Fillets along all walls, and chamfers along round ones.
pub fn along_walls(views: &Views) -> Vec<Candidate> {
    let mut found = Vec::new();
    for view in &views.views {
        let fillets = fillet_profiles(view, views);
        let chamfers = chamfer_profiles(view, views);

        let along = |wall: &Wall| {
            let mut found = Vec::new();
            for side in SIDES {
                for profile in &fillets {
                    found.extend(wall.fillet(profile, side));
                }
            }
            for profile in &chamfers {
                found.extend(wall.round_chamfer(profile));
            }
            found
        };
        let walls: Vec<Wall> = walls(view, views).collect();
        found.par_extend(walls.par_iter().flat_map_iter(along));
    }
    found
}

/// Chamfers along straight walls. With hidden lines, the rule for oblique planes finds these.
pub fn straight_chamfers(views: &Views) -> Vec<Candidate> {
    let mut found = Vec::new();
    for view in &views.views {
        let profiles = chamfer_profiles(view, views);
        for wall in walls(view, views) {
            for profile in &profiles {
                found.extend(wall.straight_chamfers(profile));
            }
        }
    }
    found
}

/// A mark of one view, along which a blend may run.
struct Wall<'a> {
    shape: &'a Shape,
    view: &'a View,
    views: &'a Views,
}

fn walls<'a>(view: &'a View, views: &'a Views) -> impl Iterator<Item = Wall<'a>> {
    drawn::shapes(view)
        .filter(|shape| shape.length() > views.tolerance.speck())
        .map(move |shape| Wall { shape, view, views })
}

impl<'a> Wall<'a> {
    /// The fillet on one `side` of the wall, if the side views draw where it reaches the floor.
    fn fillet(&self, profile: &BlendProfile, side: f64) -> Option<Candidate> {
        let frame = &self.view.frame;
        let surface = self.fillet_surface(profile, side)?;

        // The view that faces the floor need not draw a tangent edge.
        let side_views = drawn::views_across(frame.eye(), self.views);
        if !self.has_edge_in(side_views, profile.width * side, profile.at_floor) {
            return None;
        }

        let extent = profile.extent(frame, &self.shape.bounds());
        Some(Candidate { surface, extent })
    }

    fn fillet_surface(&self, profile: &BlendProfile, side: f64) -> Option<Surface> {
        let frame = &self.view.frame;
        let radius = profile.width;

        if let Shape::Line(from, to) = *self.shape {
            // Along a model axis that a view looks along, the fillet has been swept already.
            let is_slanted = (to - from).abs().min() > 0.0;
            if !is_slanted && self.views.unseen_axis().is_none() {
                return None;
            }

            let along = (to - from).normalize();
            let beside = from + left_of(along) * radius * side;
            let origin = lift::at_depth(frame, beside, profile.at_wall);
            let form = Form::Cylinder { radius };
            return Some(Surface::new(origin, frame.raise(along), form));
        }

        let wall = self.shape.circle()?;
        let axis = Frame::about(frame.lift(wall.centre), frame.eye());
        let centre = V2::new(wall.radius - radius * side, profile.at_wall);
        let tolerance = self.views.tolerance;
        Some(Surface::tube_about(&axis, centre, radius, tolerance))
    }

    /// The cone that leads inward from a round wall, if both its edges are drawn.
    fn round_chamfer(&self, profile: &BlendProfile) -> Option<Candidate> {
        let Circle { centre, radius } = self.shape.circle()?;
        let fits = radius > profile.width - self.views.tolerance.weld()
            && self.has_sharp_edge(profile.width, profile.at_floor)
            && self.has_sharp_edge(0.0, profile.at_wall);
        if !fits {
            return None;
        }

        let frame = &self.view.frame;
        Some(revolved::cone(
            &Frame::about(frame.lift(centre), frame.eye()),
            V2::new(radius, profile.at_wall),
            V2::new(radius - profile.width, profile.at_floor),
        ))
    }

    /// The planes that lead either way from a straight wall, if both their edges are drawn.
    fn straight_chamfers(&self, profile: &BlendProfile) -> Vec<Candidate> {
        let Shape::Line(from, to) = *self.shape else {
            return Vec::new();
        };
        if !self.has_sharp_edge(0.0, profile.at_wall) {
            return Vec::new();
        }

        let frame = &self.view.frame;
        let mut found = Vec::new();
        for side in SIDES {
            let offset = profile.width * side;
            if self.has_sharp_edge(offset, profile.at_floor) {
                let inward = left_of(to - from).normalize() * offset;
                found.push(Candidate {
                    surface: profile.chamfer_plane(frame, [from, to], inward),
                    extent: profile.extent(frame, &self.shape.bounds()),
                });
            }
        }
        found
    }

    /// Whether every view draws the curve `offset` to the left of the wall, at `depth`.
    fn has_sharp_edge(&self, offset: f64, depth: f64) -> bool {
        self.has_edge_in(self.views.views.iter(), offset, depth)
    }

    /// Whether all the `witnesses` draw that curve, at least for a stretch.
    fn has_edge_in(
        &self,
        witnesses: impl Iterator<Item = &'a View> + Clone,
        offset: f64,
        depth: f64,
    ) -> bool {
        let reach = self.views.tolerance.on_line();
        let is_inked = |&t: &f64| {
            let beside = self.shape.at(t) + left_of(self.shape.direction(t)) * offset;
            let point = lift::at_depth(&self.view.frame, beside, depth);
            let mut witnesses = witnesses.clone();
            witnesses.all(|view| view.picture.ink.is_inked(view.frame.project(point), reach))
        };
        EDGE_SAMPLES.into_iter().filter(is_inked).count() >= MIN_INKED_SAMPLES
    }
}

/// The fillets that the side views suggest for the walls of `view`.
fn fillet_profiles(view: &View, views: &Views) -> Vec<BlendProfile> {
    let eye = view.frame.eye();

    let mut profiles = Vec::new();
    for side in drawn::views_across(eye, views) {
        for shape in drawn::shapes(side) {
            // Any other curve could be where a fillet is cut off, but then it must lie on one.
            let is_true_profile =
                matches!(*shape, Shape::Arc { sweep, .. } if sweep < MAX_FILLET_SWEEP);
            for profile in fillets_shown_by(shape, side, eye, views) {
                if is_true_profile || is_on_a_fillet(shape, side, &profile, view, views) {
                    add_if_new(&mut profiles, profile, views);
                }
            }
        }
    }
    profiles
}

/// The fillets that a curve of a `side` view would span, with their depths along `eye`.
fn fillets_shown_by(shape: &Shape, side: &View, eye: V3, views: &Views) -> Vec<BlendProfile> {
    let tolerance = views.tolerance;
    let between = |on_wall: V2, on_floor: V2| {
        let at_wall = side.frame.lift(on_wall).dot(&eye);
        let at_floor = side.frame.lift(on_floor).dot(&eye);
        BlendProfile {
            at_wall,
            at_floor,
            width: (at_floor - at_wall).abs(),
        }
    };

    let mut found = Vec::new();
    if let Some(conic) = shape.as_conic() {
        // A fillet leaves the wall level with its centre, and meets the floor at its crest.
        for crest in crests(&conic, side.frame.flatten(eye)) {
            let is_arc = matches!(shape, Shape::Arc { .. });
            if !is_arc || shape.distance(crest) < tolerance.on_spline() {
                found.push(between(conic.centre, crest));
            }
        }
    } else if let Shape::Path(_) = shape {
        let [first, last] = shape.ends();
        found.extend([between(first, last), between(last, first)]);
        found.retain(|profile| profile.width > tolerance.legible());
    }
    found
}

/// The highest and the lowest point of the whole conic.
fn crests(conic: &Conic, up: V2) -> [V2; 2] {
    let major_rise = conic.major.dot(&up);
    let minor_rise = conic.minor.dot(&up);
    let to_crest =
        (conic.major * major_rise + conic.minor * minor_rise) / major_rise.hypot(minor_rise);
    [conic.centre + to_crest, conic.centre - to_crest]
}

/// Whether a curve of a `side` view lies on the fillet that `profile` gives some wall of `view`.
fn is_on_a_fillet(
    curve: &Shape,
    side: &View,
    profile: &BlendProfile,
    view: &View,
    views: &Views,
) -> bool {
    walls(view, views)
        .flat_map(|wall| SIDES.map(|sign| wall.fillet(profile, sign)))
        .flatten()
        .any(|fillet| lift::lies_on(&fillet, side, curve, views))
}

/// The slanted lines of the side views, each taken both ways round.
fn chamfer_profiles(view: &View, views: &Views) -> Vec<BlendProfile> {
    let eye = view.frame.eye();

    let mut profiles = Vec::new();
    for side in drawn::views_across(eye, views) {
        for shape in drawn::shapes(side) {
            let Shape::Line(from, to) = *shape else {
                continue;
            };
            let first = side.frame.lift(from).dot(&eye);
            let last = side.frame.lift(to).dot(&eye);
            let width = (to - from).perp(&side.frame.flatten(eye)).abs();

            let is_slanted = width.min((first - last).abs()) > views.tolerance.speck();
            if !is_slanted {
                continue;
            }
            for [at_wall, at_floor] in [[first, last], [last, first]] {
                let profile = BlendProfile {
                    at_wall,
                    at_floor,
                    width,
                };
                add_if_new(&mut profiles, profile, views);
            }
        }
    }
    profiles
}

fn add_if_new(profiles: &mut Vec<BlendProfile>, new: BlendProfile, views: &Views) {
    let differs = |old: &BlendProfile| {
        let at_wall = (old.at_wall - new.at_wall).abs();
        let at_floor = (old.at_floor - new.at_floor).abs();
        let in_width = (old.width - new.width).abs();
        at_wall.max(at_floor).max(in_width) > views.tolerance.weld()
    };
    if profiles.iter().all(differs) {
        profiles.push(new);
    }
}
