//! Tells early that no solid can fit, because some stroke has no candidate edge at all.
//!
//! Every edge and silhouette of a solid lies on a candidate curve, and `verify` rejects a solid
//! that leaves more than a speck of a stroke unexplained. So one point of a stroke with no curve
//! near it rules out all the sets of blocks. The converse does not hold: this vouches for nothing.

use crate::evidence::{Mark, View, Views};
use crate::geometry::{Box2, BoxIndex, OFF_MIDDLE, Shape, Tolerance, TrimmedCurve, V2};
use crate::reconstruct::brep::candidates::Pool;
use crate::verify::{Fault, Mismatch};
use rayon::prelude::*;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::cell::LazyCell;
use std::sync::OnceLock;

/// Where each stroke is looked at. Ghosts pass almost any one point of it by chance. The shares are
/// uneven, to miss its points of symmetry.
const SAMPLES: [f64; 5] = [0.07, 0.26, OFF_MIDDLE, 0.72, 0.94];

/// Fewer carriers are as quickly cut into edges as followed under the ink. This changes only the
/// speed.
const MANY_CARRIERS: usize = 600;

/// An index of no more points than this is not worth making anew. This too changes only the speed.
const FEW_POINTS: usize = 100;

/// How much of a curve may explain a stroke.
#[derive(Clone, Copy, PartialEq)]
enum Counted {
    Whole,
    UnderInk,
}

/// A point of a stroke that has no curve near it.
pub struct Unmet {
    pub view: usize,
    pub at: V2,
    /// The box round the whole stroke.
    pub stroke: Box2,
}

/// Some points of each stroke that every solid has to explain, view by view.
pub struct Demands<'a> {
    by_view: Vec<ViewDemands<'a>>,
}

struct ViewDemands<'a> {
    view: &'a View,
    points: Vec<Demand<'a>>,
    /// The box within reach of each point. It is built by the thread that first needs it.
    index: OnceLock<BoxIndex<2>>,
    tolerance: Tolerance,
}

struct Demand<'a> {
    stroke: &'a Mark,
    at: V2,
    /// With no curve this near, more than a speck of the stroke is unexplained.
    reach: f64,
}

impl<'a> Demands<'a> {
    pub fn of(views: &'a Views) -> Self {
        let of_view = |view| ViewDemands::of(view, views);
        Self {
            by_view: views.views.iter().map(of_view).collect(),
        }
    }

    /// Whether each point has a curve near it. `curves_in` gives those that may explain a stroke of
    /// the view with the index given.
    pub fn may_be_met_by<'c, Curves>(&self, curves_in: impl Fn(usize) -> Curves + Sync) -> bool
    where
        Curves: Iterator<Item = &'c TrimmedCurve>,
    {
        let views = self.by_view.par_iter().enumerate();
        views.all(|(index, demands)| {
            demands
                .unmet_by(curves_in(index), Counted::Whole)
                .is_empty()
        })
    }

    /// The same for the carriers of a pool. Seams and smooth edges need no ink, so thousands of
    /// them pass almost every point, but a stroke is explained only by a stretch that follows it.
    pub fn may_be_met_by_carriers(&self, pool: &Pool) -> bool {
        if pool.carriers.len() < MANY_CARRIERS {
            return self.may_be_met_by(|_| pool.curves());
        }
        let views = self.by_view.par_iter();
        views.all(|demands| {
            demands
                .unmet_by(pool.curves(), Counted::UnderInk)
                .is_empty()
        })
    }

    /// For each stroke that lacks such a curve, one point where it does.
    pub fn unmet_by<'c, Curves>(&self, curves_in: impl Fn(usize) -> Curves + Sync) -> Vec<Unmet>
    where
        Curves: Iterator<Item = &'c TrimmedCurve>,
    {
        let in_view = |(view, demands): (usize, &ViewDemands)| {
            let unmet = one_a_stroke(&demands.unmet_by(curves_in(view), Counted::Whole));
            let of_point = |point: &Demand| Unmet {
                view,
                at: point.at,
                stroke: point.stroke.shape.bounds(),
            };
            unmet.into_iter().map(of_point).collect::<Vec<_>>()
        };
        self.by_view
            .par_iter()
            .enumerate()
            .flat_map_iter(in_view)
            .collect()
    }

    /// Whether a view has a point `at` this very place.
    pub fn has(&self, view: usize, at: V2) -> bool {
        self.find(view, at).is_some()
    }

    /// Whether it has, and none of the `curves` is near it.
    pub fn is_unmet(&self, view: usize, at: V2, curves: &[&TrimmedCurve]) -> bool {
        self.find(view, at).is_some_and(|point| {
            let demands = &self.by_view[view];
            let is_near = |curve: &&TrimmedCurve| {
                let area = demands.view.frame.project_box(&curve.rough_bounds());
                area.grown(point.reach).contains(at)
                    && demands.picture_of(curve).distance(at) < point.reach
            };
            !curves.iter().any(is_near)
        })
    }

    fn find(&self, view: usize, at: V2) -> Option<&Demand<'a>> {
        self.by_view
            .get(view)?
            .points
            .iter()
            .find(|point| point.at == at)
    }

    /// The strokes that no carrier runs along, each once. The longest come first.
    pub fn without_carriers(&self, pool: &Pool) -> Vec<Mismatch> {
        let in_view = |(view, demands): (usize, &ViewDemands)| {
            let unmet = demands.unmet_by(pool.curves(), Counted::UnderInk);
            let mismatch = |&Demand { stroke, at, .. }| {
                Mismatch::on_mark(Fault::Unexplained, view, stroke, at, demands.tolerance)
            };
            one_a_stroke(&unmet)
                .into_iter()
                .map(mismatch)
                .collect::<Vec<_>>()
        };
        let views = self.by_view.par_iter().enumerate();
        let mut mismatches: Vec<Mismatch> = views.flat_map_iter(in_view).collect();
        mismatches.sort_by(|a, b| b.length.total_cmp(&a.length));
        mismatches
    }
}

/// The middle one of each stroke's points.
fn one_a_stroke<'p, 'a>(points: &[&'p Demand<'a>]) -> Vec<&'p Demand<'a>> {
    let by_stroke = points.chunk_by(|a, b| std::ptr::eq(a.stroke, b.stroke));
    by_stroke.map(|own| own[own.len() / 2]).collect()
}

impl<'a> ViewDemands<'a> {
    fn of(view: &'a View, views: &Views) -> Self {
        let tolerance = views.tolerance;

        // The outline of a cut needs no edge.
        let strokes = view.picture.segments().filter(|_| view.section.is_none());
        let mut points = Vec::new();
        for stroke in strokes {
            let may_be_dropped = || views.leniency.slips && view.is_dangling(stroke);
            if stroke.shape.length() <= tolerance.legible() || may_be_dropped() {
                continue;
            }

            let reach = stroke.reach(tolerance).max(stroke.leeway) + tolerance.speck();
            for at in SAMPLES.map(|share| stroke.shape.at(share)) {
                if !view.excuses(at) {
                    points.push(Demand { stroke, at, reach });
                }
            }
        }

        Self {
            view,
            points,
            index: OnceLock::new(),
            tolerance,
        }
    }

    fn unmet_by<'c>(
        &self,
        mut curves: impl Iterator<Item = &'c TrimmedCurve>,
        counted: Counted,
    ) -> Vec<&Demand<'a>> {
        let mut is_met = vec![false; self.points.len()];
        let mut unmet = self.points.len();

        // Points that are met slow every search, so the index is made anew as they grow many.
        let mut index = Cow::Borrowed(self.index.get_or_init(|| self.index_of(&is_met)));
        let mut indexed = unmet;

        while unmet > 0
            && let Some(curve) = curves.next()
        {
            let mut passed = self.unmet_near(curve, &index, &is_met);
            if counted == Counted::UnderInk && !passed.is_empty() {
                let ink = &self.view.picture.ink;
                passed.clear();
                for span in ink.coverage_of_curve(curve, &self.view.frame).inked {
                    passed.extend(self.unmet_near(
                        &curve.part(span.from, span.to),
                        &index,
                        &is_met,
                    ));
                }
            }

            for place in passed {
                unmet -= usize::from(!is_met[place]);
                is_met[place] = true;
            }
            if unmet < indexed / 4 && indexed > FEW_POINTS {
                index = Cow::Owned(self.index_of(&is_met));
                indexed = unmet;
            }
        }

        let points = self.points.iter().zip(is_met);
        points
            .filter_map(|(point, is_met)| (!is_met).then_some(point))
            .collect()
    }

    /// The box within reach of each point that is not yet met.
    fn index_of(&self, is_met: &[bool]) -> BoxIndex<2> {
        let area = |(point, &is_met): (&Demand, &bool)| {
            if is_met {
                Box2::empty()
            } else {
                Box2::at(point.at).grown(point.reach)
            }
        };
        BoxIndex::new(self.points.iter().zip(is_met).map(area))
    }

    /// The places of the points that `curve` passes, among those that are not yet met.
    fn unmet_near(
        &self,
        curve: &TrimmedCurve,
        index: &BoxIndex<2>,
        is_met: &[bool],
    ) -> SmallVec<[usize; 16]> {
        // Most points are met early, and then few curves need to be drawn.
        let area = self.view.frame.project_box(&curve.rough_bounds());
        let picture = LazyCell::new(|| self.picture_of(curve));
        let mut places = SmallVec::new();
        index.for_each(&area, |place| {
            let Demand { at, reach, .. } = self.points[place];
            if !is_met[place] && picture.is_within(reach, at) {
                places.push(place);
            }
        });
        places
    }

    fn picture_of(&self, curve: &TrimmedCurve) -> Shape {
        match self.view.frame.draw(curve, self.tolerance) {
            // The distance to a flat ellipse may be measured to its far side.
            ellipse @ Shape::Ellipse { .. } => {
                Shape::Path(ellipse.points(self.tolerance.sag()).into_iter().collect())
            }
            other => other,
        }
    }
}
