//! Tells early that no solid can fit, because some stroke has no candidate edge at all.
//!
//! Every edge and silhouette of a solid lies on a candidate curve, and `verify` rejects a solid
//! that leaves more than a speck of a stroke unexplained. So one point of a stroke with no curve
//! near it rules out all the sets of blocks. The converse does not hold: this vouches for nothing.

use crate::evidence::{View, Views};
use crate::geometry::{Box2, BoxIndex, OFF_MIDDLE, Shape, Tolerance, TrimmedCurve, V2};

/// One point of each stroke that every solid has to explain, view by view.
pub struct Demands<'a> {
    by_view: Vec<ViewDemands<'a>>,
}

struct ViewDemands<'a> {
    view: &'a View,
    points: Vec<Demand>,
    /// The box within reach of each point.
    index: BoxIndex<2>,
    tolerance: Tolerance,
}

struct Demand {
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
    pub fn may_be_met_by<'c, Curves>(&self, curves_in: impl Fn(usize) -> Curves) -> bool
    where
        Curves: Iterator<Item = &'c TrimmedCurve>,
    {
        let mut views = self.by_view.iter().enumerate();
        views.all(|(index, demands)| demands.may_be_met_by(curves_in(index)))
    }
}

impl<'a> ViewDemands<'a> {
    fn of(view: &'a View, views: &Views) -> Self {
        let tolerance = views.tolerance;

        // The outline of a cut needs no edge.
        let strokes = view.picture.segments().filter(|_| view.section.is_none());
        let mut points = Vec::new();
        for stroke in strokes {
            let at = stroke.shape.at(OFF_MIDDLE);
            let may_be_dropped = || views.leniency.slips && view.is_dangling(stroke);
            if stroke.shape.length() > tolerance.legible() && !view.excuses(at) && !may_be_dropped()
            {
                let reach = stroke.reach(tolerance).max(stroke.leeway) + tolerance.speck();
                points.push(Demand { at, reach });
            }
        }

        let boxes = points.iter().map(|one| Box2::at(one.at).grown(one.reach));
        Self {
            view,
            index: BoxIndex::new(boxes),
            points,
            tolerance,
        }
    }

    fn may_be_met_by<'c>(&self, mut curves: impl Iterator<Item = &'c TrimmedCurve>) -> bool {
        let mut is_met = vec![false; self.points.len()];
        let mut unmet = self.points.len();

        while unmet > 0 {
            let Some(curve) = curves.next() else {
                return false;
            };
            let picture = self.picture_of(curve);
            self.index.for_each(&picture.bounds(), |place| {
                let Demand { at, reach } = self.points[place];
                if !is_met[place] && picture.distance(at) < reach {
                    is_met[place] = true;
                    unmet -= 1;
                }
            });
        }
        true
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
