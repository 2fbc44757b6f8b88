//! A hole as the view along its axis shows it: circles, and what their callouts say.

use super::callouts::Callout;
use super::loops::Loop;
use super::wording::{self, Said};
use crate::evidence::Views;
use crate::geometry::{Shape, V2, parallel, perpendicular};
use crate::interpret::threads;

/// A leader's tip is on its circle to within this share of the radius.
const TIP_REACH: f64 = 0.15;

/// Whole circles about one centre, with nothing else inside them.
pub struct Hole<'a> {
    pub view: usize,
    pub centre: V2,
    /// The narrowest first.
    pub radii: Vec<f64>,
    /// With those that have a trace, and so may be a boss.
    pub circles: Vec<(f64, &'a Loop)>,
    /// Something in a view from the side is level with it.
    pub has_trace: bool,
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
        let reach = views.tolerance.on_line();
        let mut circles: Vec<(f64, &Loop)> = loops
            .iter()
            .filter_map(|one| {
                let circle = one.profile.as_circle()?;
                ((circle.centre - centre).norm() < reach).then_some((circle.radius, one))
            })
            .collect();
        circles.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_circle = |point: V2| {
            circles
                .iter()
                .any(|(radius, _)| ((point - centre).norm() - radius).abs() < reach)
        };
        let bare = circles
            .iter()
            .take_while(|(_, one)| one.contents(view).all(is_circle))
            .count();
        circles.truncate(bare);

        let diameters: Vec<f64> = circles.iter().map(|(radius, _)| 2.0 * radius).collect();
        let points_at_it = |callout: &&Callout| {
            let from_centre = (view.placement().point(callout.tip) - centre).norm();
            // A leader may end on the line of a thread, or at the centre.
            circles
                .iter()
                .any(|(radius, _)| (from_centre / radius - 1.0).abs() < TIP_REACH)
                || from_centre < circles[0].0 / threads::CORE.start
        };
        let readings = callouts.iter().filter(points_at_it).map(|callout| {
            wording::read(&callout.words, &diameters, views.size.units.millimetres())
        });
        let mut said = readings.filter(|said| said.fits).reduce(merged);

        // A circle with a trace is a boss, unless a callout gives its depth.
        let has_depth = |place: usize| {
            said.as_ref()
                .is_some_and(|said| said.bores[place].bottom.is_some())
        };
        let steps = (1..circles.len())
            .take_while(|&place| {
                has_depth(place) || !circles[place].1.has_trace(view, &views.views)
            })
            .count()
            + 1;
        if let Some(said) = &mut said {
            said.bores.drain(steps..circles.len());
        }
        Some(Self {
            view: index,
            centre,
            radii: circles[..steps].iter().map(|&(radius, _)| radius).collect(),

            circles,
            has_trace: innermost.has_trace(view, &views.views),
            said: said.filter(|said| {
                said.is_tapped || said.bores.iter().any(|bore| bore.bottom.is_some())
            }),
        })
    }

    /// The loops of its `radii`.
    pub fn loops(&self) -> impl Iterator<Item = &'a Loop> {
        self.circles[..self.radii.len()].iter().map(|&(_, rim)| rim)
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
                    .any(|(own, _)| (own - radius).abs() < reach)
            })
    }

    /// Whether all their circles are alike, whatever those are taken for.
    pub fn is_drawn_like(&self, other: &Self, reach: f64) -> bool {
        let mut pairs = self.circles.iter().zip(&other.circles);
        self.view == other.view
            && self.circles.len() == other.circles.len()
            && pairs.all(|(a, b)| (a.0 - b.0).abs() < reach)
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

/// What two callouts of one hole say between them.
fn merged(mut first: Said, second: Said) -> Said {
    first.is_tapped |= second.is_tapped;
    for (own, other) in first
        .bores
        .iter_mut()
        .zip(&second.bores)
        .filter(|(_, other)| !other.is_behind)
    {
        own.bottom = own.bottom.or(other.bottom);
    }
    first
        .bores
        .extend(second.bores.into_iter().filter(|bore| bore.is_behind));
    first
}
