//! A hole as the view along its axis shows it: circles, and what their callouts say.

use super::callouts::Callout;
use super::loops::Loop;
use super::wording::{self, Said};
use crate::evidence::{SheetPoint, View, Views};
use crate::geometry::{Shape, V2, parallel, perpendicular};
use crate::interpret::threads;

/// A leader's tip is on its circle to within this share of the radius.
const TIP_REACH: f64 = 0.15;

/// A loop that is a whole circle.
pub struct Rim<'a> {
    pub radius: f64,
    pub outline: &'a Loop,
}

/// Whole circles about one centre, with nothing else inside them.
pub struct Hole<'a> {
    pub view: usize,
    pub centre: V2,
    /// The narrowest first.
    pub radii: Vec<f64>,
    /// With those that show from the side, and so may be a boss.
    pub circles: Vec<Rim<'a>>,
    /// Something in a view from the side is level with it.
    pub shows_from_side: bool,
    pub said: Option<Said>,
}

impl<'a> Hole<'a> {
    pub fn around(
        innermost: &'a Loop,
        loops: &'a [Loop],
        index: usize,
        views: &Views,
        callouts: &[Callout],
    ) -> Option<Self> {
        let view = &views.views[index];
        let centre = innermost.profile.as_circle()?.centre;
        let circles = bare_circles(centre, loops, view, views.tolerance.on_line());

        let diameters: Vec<f64> = circles.iter().map(|rim| 2.0 * rim.radius).collect();
        let unit = views.size.units.millimetres();
        let mut said = callouts
            .iter()
            .filter(|callout| {
                points_at(
                    view.placement().point(SheetPoint(callout.tip)),
                    centre,
                    &circles,
                )
            })
            .map(|callout| wording::read(&callout.words, &diameters, unit))
            .filter(|said| said.fits)
            .reduce(merged);

        // A circle that shows from the side is a boss, unless a callout gives its depth.
        let mut steps = 1;
        while let Some(rim) = circles.get(steps) {
            let has_depth = said
                .as_ref()
                .is_some_and(|said| said.bores[steps].bottom.is_some());
            if !has_depth && rim.outline.shows_from_side(view, &views.views) {
                break;
            }
            steps += 1;
        }
        if let Some(said) = &mut said {
            said.bores.drain(steps..circles.len());
        }

        let tells_more =
            |said: &Said| said.is_tapped || said.bores.iter().any(|bore| bore.bottom.is_some());
        Some(Self {
            view: index,
            centre,
            radii: circles[..steps].iter().map(|rim| rim.radius).collect(),
            circles,
            shows_from_side: innermost.shows_from_side(view, &views.views),
            said: said.filter(tells_more),
        })
    }

    /// The loops of its `radii`.
    pub fn loops(&self) -> impl Iterator<Item = &'a Loop> {
        self.circles[..self.radii.len()]
            .iter()
            .map(|rim| rim.outline)
    }

    pub fn lines(&self) -> Vec<Shape> {
        self.loops().flat_map(|rim| rim.lines.clone()).collect()
    }

    /// Whether the plane of a section runs along it.
    pub fn is_cut_open(&self, views: &Views) -> bool {
        let own = &views.views[self.view].frame;
        let on_axis = own.lift(self.centre);
        let mut sides = views
            .views
            .iter()
            .filter(|side| perpendicular(side.frame.eye(), own.eye()));
        sides.any(|side| {
            let cut = side.cut_at(side.frame.project(on_axis));
            cut.is_some_and(|cut| (cut - on_axis).norm() < self.radii[self.radii.len() - 1])
        })
    }

    /// Whether `other` is on its axis, and has no circle that it lacks.
    pub fn is_seen_again_as(&self, other: &Self, views: &Views) -> bool {
        let reach = views.tolerance.on_line();
        let [own, others] = [self, other].map(|hole| &views.views[hole.view].frame);
        parallel(own.eye(), others.eye())
            && (own.project(others.lift(other.centre)) - self.centre).norm() < reach
            && other.radii.iter().all(|radius| {
                self.circles
                    .iter()
                    .any(|rim| (rim.radius - radius).abs() < reach)
            })
    }

    /// Whether all their circles are alike, whatever those are taken for.
    pub fn is_drawn_like(&self, other: &Self, reach: f64) -> bool {
        let mut pairs = self.circles.iter().zip(&other.circles);
        self.view == other.view
            && self.circles.len() == other.circles.len()
            && pairs.all(|(a, b)| (a.radius - b.radius).abs() < reach)
    }

    pub fn is_like(&self, other: &Self, reach: f64) -> bool {
        self.view == other.view
            && self.radii.len() == other.radii.len()
            && self
                .radii
                .iter()
                .zip(&other.radii)
                .all(|(a, b)| (a - b).abs() < reach)
    }
}

/// The circles about `centre`, from the narrowest up to the last that holds no other lines.
fn bare_circles<'a>(centre: V2, loops: &'a [Loop], view: &View, reach: f64) -> Vec<Rim<'a>> {
    let mut circles = Vec::new();
    for outline in loops {
        if let Some(circle) = outline.profile.as_circle()
            && (circle.centre - centre).norm() < reach
        {
            circles.push(Rim {
                radius: circle.radius,
                outline,
            });
        }
    }
    circles.sort_by(|a, b| a.radius.total_cmp(&b.radius));

    let is_on_a_circle = |point: V2| {
        let radius = (point - centre).norm();
        circles
            .iter()
            .any(|rim| (radius - rim.radius).abs() < reach)
    };
    let is_bare = |rim: &&Rim| rim.outline.contents(view).all(is_on_a_circle);
    let bare = circles.iter().take_while(is_bare).count();
    circles.truncate(bare);
    circles
}

/// A leader may end on any of the circles, on the line of a thread, or at the centre.
fn points_at(tip: V2, centre: V2, circles: &[Rim]) -> bool {
    let radius = (tip - centre).norm();
    let is_on = |rim: &Rim| (radius / rim.radius - 1.0).abs() < TIP_REACH;
    circles.iter().any(is_on) || radius < circles[0].radius / threads::CORE.start
}

/// What two callouts of one hole say between them.
fn merged(mut first: Said, second: Said) -> Said {
    first.is_tapped |= second.is_tapped;
    for (own, other) in first.bores.iter_mut().zip(&second.bores) {
        if !other.is_behind {
            own.bottom = own.bottom.or(other.bottom);
        }
    }
    first
        .bores
        .extend(second.bores.into_iter().filter(|bore| bore.is_behind));
    first
}
