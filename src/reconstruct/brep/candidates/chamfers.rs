//! Chamfers round the outline of a view that has no hidden lines.
//!
//! Swept and turned like any others, their lines would cut the whole part into thin slices. So each
//! chamfer gets one narrow surface along each side of the outline, and the marks that it accounts
//! for are listed, to be kept from the other rules.

use super::blend_profile::BlendProfile;
use super::drawn;
use super::hull::Hull;
use super::lift::at_depth;
use crate::evidence::{View, Views};
use crate::geometry::{
    Box2, Box3, Circle, Frame, OFF_MIDDLE, Shape, Surface, Tolerance, V2, V3, left_of,
    perpendicular,
};
use crate::kernel::arrangement::{Candidate, Profile, Side};
use crate::limits::{Deadline, TimedOut};
use std::collections::HashSet;

/// A wider slope, as a share of the part's size, is a face in its own right. Raised, such a face is
/// carried round the outline; lowered, a large chamfer is swept and slices the part.
const WIDEST_CHAMFER: f64 = 0.04;

/// Where a line is looked at: near both ends, and in the middle.
const SAMPLES: [f64; 3] = [0.1, 0.5, 0.9];

/// Where a wall's height is tested. A wall with a sloping top is high enough only at one end.
const HEIGHT_SAMPLES: [f64; 3] = [0.01, 0.5, 0.99];

/// That test is made this many widths inside the wall. At one or less, it may fall in what the
/// chamfer cuts away; raised, it passes right through a thin wall.
const HEIGHT_TEST_INSET: f64 = 1.5;

#[derive(Default)]
pub struct Chamfers {
    pub candidates: Vec<Candidate>,
    /// Points in the edges that they cut away.
    pub cut_away: Vec<V3>,
    /// The marks that they account for, by view and by index.
    pub marks: HashSet<(usize, usize)>,
}

/// Carries each chamfer that a side view shows round each outline.
pub fn round_outlines(
    views: &Views,
    hull: &Hull,
    deadline: &Deadline,
) -> Result<Chamfers, TimedOut> {
    let mut found = Chamfers::default();
    for (index, view) in views.views.iter().enumerate() {
        if view.section.is_some() {
            continue;
        }

        let profiles = profiles(view, views);
        for outline in &hull.outlines[index] {
            for &profile in &profiles {
                deadline.check()?;
                let chamfer = Chamfer {
                    profile,
                    view,
                    views,
                };
                if found.add_along(outline, &chamfer, hull) {
                    found.add_marks(outline, &chamfer, index);
                }
            }
        }
    }
    Ok(found)
}

impl Chamfers {
    /// Adds the chamfer along each side of the outline that has it, and says whether any does.
    fn add_along(&mut self, outline: &Profile, chamfer: &Chamfer, hull: &Hull) -> bool {
        let before = self.candidates.len();
        for wall in outline.boundary().map(Wall::new) {
            if chamfer.is_drawn_along(&wall)
                && chamfer.has_room_on(&wall, hull)
                && let Some(surface) = chamfer.surface(&wall)
            {
                let extent = chamfer.extent(&wall);
                self.candidates.push(Candidate { surface, extent });
                self.cut_away.push(chamfer.point_cut_away(&wall));
            }
        }
        self.candidates.len() > before
    }

    /// Adds the marks in the strip along the outline, which is in the view `outline_view`, and
    /// those at the chamfer's height in the side views.
    fn add_marks(&mut self, outline: &Profile, chamfer: &Chamfer, outline_view: usize) {
        let walls: Vec<Shape> = outline.sides().collect();
        for (mark, shape) in drawn::shapes(chamfer.view).enumerate() {
            if chamfer.explains_from_above(shape, &walls) {
                self.marks.insert((outline_view, mark));
            }
        }

        let mut corners = Vec::new();
        for wall in &walls {
            let places = wall.extremes().into_iter().chain([0.0, 1.0]);
            corners.extend(places.map(|t| chamfer.view.frame.lift(wall.at(t))));
        }
        for (index, side) in side_views(chamfer.view, chamfer.views) {
            // There the chamfer of the flats may be a slice of the round wall's, which is wider.
            if walls.iter().any(|wall| chamfer.is_cut_by_flats(wall, side)) {
                continue;
            }
            for (mark, shape) in drawn::shapes(side).enumerate() {
                if chamfer.is_level_with(shape, side)
                    && !chamfer.may_be_inside(shape, side, &corners)
                {
                    self.marks.insert((index, mark));
                }
            }
        }
    }
}

/// The views that are perpendicular to `view`, with their indices.
fn side_views<'a>(view: &'a View, views: &'a Views) -> impl Iterator<Item = (usize, &'a View)> {
    let all = views.views.iter().enumerate();
    all.filter(|(_, side)| perpendicular(side.frame.eye(), view.frame.eye()))
}

/// The chamfers that the side views of `view` show, one for each pair of depths.
fn profiles(view: &View, views: &Views) -> Vec<BlendProfile> {
    let tolerance = views.tolerance;

    let mut seen = Vec::new();
    let mut cut = Vec::new();
    for (_, side) in side_views(view, views) {
        let shown = profiles_in(side, view.frame.eye(), tolerance);
        if side.section.is_some() {
            cut.extend(shown);
        } else {
            seen.extend(shown);
        }
    }

    // A chamfer looks narrower than it is where it is seen aslant, and wider where it is cut
    // aslant. So the truest of each kind comes first.
    seen.sort_by(|a, b| b.width.total_cmp(&a.width));
    cut.sort_by(|a, b| a.width.total_cmp(&b.width));

    let mut distinct: Vec<BlendProfile> = Vec::new();
    for new in seen.into_iter().chain(cut) {
        let is_level = |old: &BlendProfile| {
            let apart = (old.at_wall - new.at_wall).abs() + (old.at_floor - new.at_floor).abs();
            apart < tolerance.on_line()
        };
        if !distinct.iter().any(is_level) {
            distinct.push(new);
        }
    }
    distinct
}

/// The short slanted lines of a side view that lead from a wall along `eye` to a floor across it.
fn profiles_in(side: &View, eye: V3, tolerance: Tolerance) -> Vec<BlendProfile> {
    let up = side.frame.flatten(eye);
    let is_inked = |at: V2| side.picture.ink.is_inked(at, tolerance.on_line());
    let runs_on = |from: V2, step: V2| SAMPLES.iter().all(|&share| is_inked(from + step * share));

    let mut found = Vec::new();
    for line in drawn::lines(side) {
        let [first, last] = line.ends();
        let run = (last - first).abs();
        if run.min() < tolerance.speck() || run.max() > WIDEST_CHAMFER * tolerance.size {
            continue;
        }

        for [foot, top] in [[first, last], [last, first]] {
            let rise = up * (top - foot).dot(&up);
            let inward = top - foot - rise;
            let is_cut_corner = !is_inked(foot + rise / 2.0);
            if is_cut_corner && runs_on(foot, -rise) && runs_on(top, inward) {
                found.push(BlendProfile {
                    at_wall: side.frame.lift(foot).dot(&eye),
                    at_floor: side.frame.lift(top).dot(&eye),
                    width: inward.norm(),
                });
            }
        }
    }
    found
}

/// One side of an outline. The part is on its left.
struct Wall {
    side: Side,
    shape: Shape,
}

impl Wall {
    fn new(side: Side) -> Self {
        let shape = side.shape();
        Self { side, shape }
    }

    /// The unit direction into the part.
    fn inward(&self, t: f64) -> V2 {
        // An arc runs counter-clockwise, whichever way the outline goes.
        let is_reversed = self.side.bulge < 0.0 && !self.shape.is_line();
        let left = left_of(self.shape.direction(t));
        if is_reversed { -left } else { left }
    }
}

/// One profile, to be carried round an outline of `view`.
struct Chamfer<'a> {
    profile: BlendProfile,
    view: &'a View,
    views: &'a Views,
}

impl Chamfer<'_> {
    /// The step in the view from the chamfer's foot, on the wall, to its top edge, on the floor.
    fn step(&self, wall: &Wall, t: f64) -> V2 {
        wall.inward(t) * self.profile.width
    }

    /// The point that is drawn at `at`, a third of the chamfer's height from the floor.
    fn near_floor(&self, at: V2) -> V3 {
        let depth = (2.0 * self.profile.at_floor + self.profile.at_wall) / 3.0;
        at_depth(&self.view.frame, at, depth)
    }

    /// Whether one of its two edges is drawn along the wall. The other may be hidden.
    fn is_drawn_along(&self, wall: &Wall) -> bool {
        let reach = self.views.tolerance.on_line();
        let has_top_edge = |t: f64| {
            let at = wall.shape.at(t) + self.step(wall, t);
            self.view.picture.ink.is_inked(at, reach)
        };
        let has_foot = |t: f64| {
            let foot = at_depth(&self.view.frame, wall.shape.at(t), self.profile.at_wall);
            side_views(self.view, self.views)
                .any(|(_, side)| side.picture.ink.is_inked(side.frame.project(foot), reach))
        };
        SAMPLES.into_iter().any(has_top_edge) || SAMPLES.into_iter().any(has_foot)
    }

    /// A wall that is lower than the chamfer has none.
    fn has_room_on(&self, wall: &Wall, hull: &Hull) -> bool {
        HEIGHT_SAMPLES.into_iter().any(|t| {
            let inside = wall.shape.at(t) + self.step(wall, t) * HEIGHT_TEST_INSET;
            hull.contains(self.near_floor(inside))
        })
    }

    /// Its plane or its cone. A round corner that is tighter than the chamfer is wide has neither.
    fn surface(&self, wall: &Wall) -> Option<Surface> {
        let frame = &self.view.frame;
        let profile = &self.profile;
        let Some(Circle { centre, radius }) = wall.shape.circle() else {
            let ends = [wall.side.from, wall.side.to];
            return Some(profile.chamfer_plane(frame, ends, self.step(wall, 0.0)));
        };

        let top_radius = radius - profile.width * wall.side.bulge.signum();
        (top_radius > -self.views.tolerance.on_line()).then(|| {
            Surface::cone_through(
                &Frame::about(frame.lift(centre), frame.eye()),
                V2::new(radius, profile.at_wall),
                V2::new(top_radius.max(0.0), profile.at_floor),
            )
        })
    }

    fn extent(&self, wall: &Wall) -> Box3 {
        // The wall may run on inside the outline, as that of a boss does.
        let ink = &self.view.picture.ink;
        let marks = ink.marks_at(wall.shape.at(0.5), self.views.tolerance.on_line());
        let boxes = marks.into_iter().map(|mark| ink.marks[mark].shape.bounds());

        let area = Box2::around(boxes).joined(&wall.shape.bounds());
        self.profile.extent(&self.view.frame, &area)
    }

    /// The centroid of the triangle that it cuts from the wall's edge, about halfway along.
    fn point_cut_away(&self, wall: &Wall) -> V3 {
        self.near_floor(wall.shape.at(OFF_MIDDLE) + self.step(wall, OFF_MIDDLE) / 3.0)
    }

    /// Whether a mark of the outline's own view is its top edge, or a mitre at a corner.
    fn explains_from_above(&self, mark: &Shape, walls: &[Shape]) -> bool {
        let reach = self.views.tolerance.on_line();
        let width = self.profile.width;
        let insets = SAMPLES.map(|t| {
            let distances = walls.iter().map(|wall| wall.distance(mark.at(t)));
            distances.fold(f64::INFINITY, f64::min)
        });

        let is_one_width = |inset: &&f64| (*inset - width).abs() < reach;
        let is_top_edge = insets.iter().filter(is_one_width).count() > 1;

        let [_, middle_inset, _] = insets;
        let is_short = mark.length() < self.profile.longest_mitre();
        let is_mitre = is_short && (reach..width).contains(&middle_inset);
        is_top_edge || is_mitre
    }

    /// Whether a mark of a side view lies within the chamfer's height, and not on the floor.
    fn is_level_with(&self, mark: &Shape, side: &View) -> bool {
        let reach = self.views.tolerance.on_line();
        let rise = self.profile.at_floor - self.profile.at_wall;
        let below_floor = |t: f64| {
            let depth = side.frame.lift(mark.at(t)).dot(&self.view.frame.eye());
            (self.profile.at_floor - depth) * rise.signum()
        };

        let band = -reach..rise.abs() + reach;
        let is_within = |t: f64| band.contains(&below_floor(t));
        [0.0, 0.5, 1.0].into_iter().all(is_within) && below_floor(0.5) > reach
    }

    /// Whether a wall is round, and a side view is too narrow for its circle on both sides.
    fn is_cut_by_flats(&self, wall: &Shape, side: &View) -> bool {
        let across = self.view.frame.eye().cross(&side.frame.eye());
        let area = side.picture.bounds.grown(self.views.tolerance.speck());
        wall.circle().is_some_and(|Circle { centre, radius }| {
            let is_inside = |offset: f64| {
                let point = self.view.frame.lift(centre) + across * offset;
                area.contains(side.frame.project(point))
            };
            let is_about_the_part = self.view.picture.bounds.contains(centre);
            is_about_the_part && !is_inside(radius) && !is_inside(-radius)
        })
    }

    /// Whether a slanted mark of a side view may be the chamfer of a step or a bore. Those are on
    /// no outline, and so end at none of its `corners`.
    fn may_be_inside(&self, mark: &Shape, side: &View, corners: &[V3]) -> bool {
        let reach = self.views.tolerance.on_line();
        let across = self.view.frame.eye().cross(&side.frame.eye());
        let is_at_a_corner = |end: V2| {
            let end = side.frame.lift(end);
            let mut corners = corners.iter();
            corners.any(|corner| (corner - end).dot(&across).abs() < reach)
        };

        let is_slanted = mark.bounds().size().min() > reach;
        is_slanted && (side.section.is_some() || !mark.ends().into_iter().any(is_at_a_corner))
    }
}
