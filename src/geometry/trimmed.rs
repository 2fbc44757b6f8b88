//! Curves of the model between two parameters.
//!
//! Every parameter that a method gives lies between those two.

use super::sampling::chord_angle;
use super::vectors::in_radii;
use super::{
    Box3, Curve, Hermite, Interval, Motion, Station, V3, angle_of, steps, tolerance, unwrap_near,
};
use smallvec::{SmallVec, smallvec};
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// The most that a conic turns within one chord, in radians. Raised, a small circle becomes a
/// polygon of too few sides to tell its inside.
const CHORD_TURN: f64 = 0.3;

/// The steps of Newton's method from a rough parameter to the nearest. Lowered, a point on the
/// curve is found to be off it.
const NEWTON_STEPS: usize = 3;

/// Places along a curve. Most curves are short, and need only a few.
pub type Parameters = SmallVec<[f64; 8]>;

/// A curve between two parameters, `from < to`.
#[derive(Clone, Debug)]
pub struct TrimmedCurve {
    pub curve: Curve,
    pub from: f64,
    pub to: f64,
}

impl Curve {
    /// All of a conic or a spline, or the part of a line inside `within`.
    pub fn bounded(self, within: &Box3) -> Option<TrimmedCurve> {
        let Interval { from, to } = match &self {
            Self::Line { origin, direction } => within.clip_line(*origin, *direction)?,
            Self::Conic { .. } => Interval::new(0.0, TAU),
            Self::Spline(spline) => Interval::new(0.0, spline.end()),
        };
        Some(TrimmedCurve {
            curve: self,
            from,
            to,
        })
    }

    /// The parameters in `0..2π` at which a conic is inside a box. Other curves have none.
    pub fn arcs_within(&self, within: &Box3) -> Vec<Interval> {
        let Self::Conic {
            centre,
            major,
            minor,
        } = self
        else {
            return Vec::new();
        };

        // Each side of the box cuts off an arc about the point that is farthest beyond it.
        let mut outside = Vec::new();
        for axis in 0..3 {
            let swing = (major[axis].powi(2) + minor[axis].powi(2)).sqrt();
            let room_above = within.high[axis] - centre[axis];
            let room_below = centre[axis] - within.low[axis];
            for (room, turn) in [(room_above, 0.0), (room_below, PI)] {
                if room <= -swing {
                    return Vec::new();
                }
                if room < swing {
                    let half = (room / swing).acos();
                    let farthest = minor[axis].atan2(major[axis]) + turn;
                    let from = (farthest - half).rem_euclid(TAU);
                    outside.push(Interval::new(from, from + 2.0 * half));
                    outside.push(Interval::new(from - TAU, from - TAU + 2.0 * half));
                }
            }
        }
        let inside = Interval::complement(&Interval::union(outside, 0.0));
        Interval::intersection(&inside, &[Interval::new(0.0, TAU)])
    }
}

impl TrimmedCurve {
    pub fn segment(a: V3, b: V3) -> Self {
        let length = (b - a).norm();
        Self {
            curve: Curve::Line {
                origin: a,
                direction: (b - a) / length,
            },
            from: 0.0,
            to: length,
        }
    }

    /// The whole spline through at least two stations.
    pub fn through(stations: &[Station]) -> Self {
        let spline = Hermite::through(stations);
        Self {
            from: 0.0,
            to: spline.end(),
            curve: Curve::Spline(Arc::new(spline)),
        }
    }

    /// As [`Self::through`], from pairs of a point and its unit tangent.
    pub fn spline(pairs: &[(V3, V3)]) -> Self {
        let station = |&(point, tangent)| Station { point, tangent };
        Self::through(&pairs.iter().map(station).collect::<Vec<_>>())
    }

    /// The same curve between other parameters.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self {
            curve: self.curve.clone(),
            from,
            to,
        }
    }

    pub fn moved(&self, motion: &Motion) -> Self {
        Self {
            curve: self.curve.moved(motion),
            ..*self
        }
    }

    /// The parameter a `share` of the way along.
    pub fn parameter(&self, share: f64) -> f64 {
        self.from + (self.to - self.from) * share
    }

    /// The point a `share` of the way along.
    pub fn along(&self, share: f64) -> V3 {
        self.curve.point(self.parameter(share))
    }

    /// Exact for lines and circles; for an ellipse, no less than the truth.
    pub fn length(&self) -> f64 {
        (self.to - self.from) * self.curve.speed()
    }

    pub fn is_straight(&self) -> bool {
        matches!(self.curve, Curve::Line { .. })
    }

    pub fn is_whole_conic(&self) -> bool {
        matches!(self.curve, Curve::Conic { .. })
            && self.to - self.from > TAU - tolerance::ROOT_ROUNDING
    }

    /// The parameter nearest to a point that is on the curve or close to it.
    pub fn locate(&self, point: V3) -> f64 {
        match self.curve {
            Curve::Line { origin, direction } => self.clamp((point - origin).dot(&direction)),
            Curve::Conic {
                centre,
                major,
                minor,
            } => {
                let angle = angle_of(in_radii(point - centre, major, minor));
                let t = self.clamp(unwrap_near(angle, self.parameter(0.5)));

                // Only on a circle does the nearest point lie in the direction of the given one.
                if self.curve.radius().is_some() {
                    t
                } else {
                    self.refine(t, point)
                }
            }
            Curve::Spline(ref spline) => {
                let (t, _) = self.foot_on_spline(spline, point);
                t
            }
        }
    }

    /// The parameter nearest to `point`, and the point there.
    fn foot_on_spline(&self, spline: &Hermite, point: V3) -> (f64, V3) {
        let (mut t, mut span) = spline.locate_with_span(point, self.from, self.to);
        let mut steps_left = NEWTON_STEPS;
        loop {
            span = spline.span_near(span, t);
            let (here, velocity) = spline.at_in(span, t);
            let next = self.clamp(t + (point - here).dot(&velocity) / velocity.norm_squared());
            if steps_left == 0 || (next - t).abs() < tolerance::ROUNDING * spline.end() {
                return (t, here);
            }
            t = next;
            steps_left -= 1;
        }
    }

    /// Improves a parameter that is roughly the nearest to `point`.
    fn refine(&self, mut t: f64, point: V3) -> f64 {
        for _ in 0..NEWTON_STEPS {
            let (here, velocity) = self.curve.at(t);
            t = self.clamp(t + (point - here).dot(&velocity) / velocity.norm_squared());
        }
        t
    }

    fn clamp(&self, t: f64) -> f64 {
        t.clamp(self.from, self.to)
    }

    /// Exact for points close to the curve, and no less than the truth for others.
    pub fn distance(&self, point: V3) -> f64 {
        let foot = match &self.curve {
            Curve::Spline(spline) => self.foot_on_spline(spline, point).1,
            curve => curve.point(self.locate(point)),
        };
        (foot - point).norm()
    }

    /// Rising parameters, ends included, whose chords stay within `sag` of the curve.
    pub fn chords(&self, sag: f64) -> Parameters {
        match &self.curve {
            Curve::Line { .. } => smallvec![self.from, self.to],
            Curve::Conic { major, .. } => {
                let turn = chord_angle(major.norm(), sag).min(CHORD_TURN);
                let count = ((self.to - self.from) / turn).ceil().max(1.0);
                steps(self.from, self.to, count as usize).collect()
            }
            Curve::Spline(spline) => self.spline_chords(spline, sag),
        }
    }

    /// Chords end at every knot, and each cubic is divided by how much it bends.
    fn spline_chords(&self, spline: &Hermite, sag: f64) -> Parameters {
        let first = spline.knots.partition_point(|&knot| knot <= self.from);
        let inner_knots = (first..spline.knots.len())
            .map(|i| (spline.knots[i], spline.tangents[i].normalize()))
            .take_while(|&(knot, _)| knot < self.to);

        let mut parameters: Parameters = smallvec![self.from];
        let mut leaving = self.curve.tangent(self.from);
        for (to, arriving) in inner_knots.chain([(self.to, self.curve.tangent(self.to))]) {
            let from = parameters[parameters.len() - 1];
            let bulge = (arriving - leaving).norm() * (to - from) / 8.0;
            leaving = arriving;

            // A chord of half the length sags a quarter as far.
            let count = (bulge / sag).sqrt().ceil().max(1.0);
            parameters.extend(steps(from, to, count as usize).skip(1));
        }
        parameters
    }

    /// A box that holds it, and is quicker to find than the least.
    pub fn rough_bounds(&self) -> Box3 {
        let Curve::Spline(spline) = &self.curve else {
            return self.bounds(0.0);
        };

        let spans = spline.span_of(self.from)..=spline.span_of(self.to);
        Box3::around(spans.map(|span| spline.bounds_of(span)))
    }

    /// Its stretches inside a box. Those of a spline go on to the next knot outside.
    pub fn parts_within(&self, within: &Box3) -> Vec<Self> {
        let inside: Vec<Interval> = match &self.curve {
            Curve::Line { origin, direction } => {
                Vec::from_iter(within.clip_line(*origin, *direction))
            }
            Curve::Conic { .. } => {
                let arcs = self.curve.arcs_within(within);
                let start = (self.from / TAU).floor() * TAU;
                let turned = |by: f64| {
                    arcs.iter()
                        .map(move |arc| Interval::new(arc.from + by, arc.to + by))
                };
                turned(start).chain(turned(start + TAU)).collect()
            }
            Curve::Spline(spline) => (spline.span_of(self.from)..=spline.span_of(self.to))
                .filter(|&span| spline.bounds_of(span).overlaps(within))
                .map(|span| Interval::new(spline.knots[span], spline.knots[span + 1]))
                .collect(),
        };

        let inside = Interval::union(inside, tolerance::ROUNDING);
        let mut spans = Interval::intersection(&inside, &[Interval::new(self.from, self.to)]);
        if self.is_whole_conic()
            && let [first, .., last] = &mut spans[..]
            && first.from == self.from
            && last.to == self.to
        {
            first.from = last.from - TAU;
            spans.pop();
        }
        spans
            .into_iter()
            .map(|span| self.part(span.from, span.to))
            .collect()
    }

    /// Exact for lines and conics, and to within `sag` for splines.
    pub fn bounds(&self, sag: f64) -> Box3 {
        let point = |t: f64| self.curve.point(t);
        if self.is_straight() {
            return Box3::of([self.from, self.to].map(point));
        }
        let Curve::Conic {
            centre,
            major,
            minor,
        } = &self.curve
        else {
            return Box3::of(self.chords(sag).into_iter().map(point));
        };

        if self.is_whole_conic() {
            let swing = major.zip_map(minor, |a, b| (a * a + b * b).sqrt());
            return Box3::of([centre - swing, centre + swing]);
        }

        // Along each axis a conic turns back twice, half a turn apart.
        let extremes = (0..3)
            .flat_map(|axis| [0.0, PI].map(|half| minor[axis].atan2(major[axis]) + half))
            .map(|t| self.from + (t - self.from).rem_euclid(TAU))
            .filter(|&t| t < self.to);
        Box3::of(extremes.chain([self.from, self.to]).map(point))
    }
}
