//! The profiles that a view's curves stand for, in view coordinates.
//!
//! One profile is often drawn several times, whole or in part. Each stretch is taken once, from the
//! longest curve that has it, and pinned to what is exact around it.

use super::pins::{Pin, bent_through};
use crate::evidence::{View, Views};
use crate::geometry::{
    Guide, Interval, Shape, Station, Surface, Tolerance, V2, V3, ViewFrame, left_of, onto_both,
    smooth_stretches, steps, tolerance,
};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;
use crate::reconstruct::brep::candidates::known::Known;
use crate::reconstruct::brep::candidates::{drawn, rails};
use petgraph::unionfind::UnionFind;

/// A stretch is compared with what is known at the ends of this many steps.
const COMPARED_STEPS: usize = 8;

/// An outline that is drawn in pieces counts for this share of its length, so that it comes after
/// the same outline drawn whole.
const WORTH_IN_PIECES: f64 = 0.9;

pub fn of(curves: &[Shape], view: &View, known: &Known) -> Result<Vec<Guide>, TimedOut> {
    let tolerance = known.views.tolerance;
    let mut stretches: Vec<Guide> = curves
        .iter()
        .flat_map(|curve| smooth_stretches(curve, tolerance))
        .collect();
    stretches.sort_by(|a, b| b.end().total_cmp(&a.end()));

    let is_exact = |shape: &&Shape| shape.is_line() || shape.circle().is_some();
    let mut surroundings = Surroundings {
        exact: drawn::shapes(view).filter(is_exact).collect(),
        free: drawn::shapes(view)
            .filter(|shape| !is_exact(shape))
            .collect(),
        walls: walls_in(view, known),
        frame: view.frame,
        levels: levels_across(view, known.views),
        profiles: Vec::new(),
        tolerance,
    };
    for stretch in &stretches {
        known.deadline.check()?;
        for span in surroundings.spans(stretch) {
            if span.length() > tolerance.legible() && !surroundings.has(stretch, span) {
                let pins = surroundings.pins(stretch, span);
                surroundings
                    .profiles
                    .push(bent_through(stretch, &pins, tolerance));
            }
        }
    }
    Ok(surroundings.profiles)
}

/// For each profile, the length of all those that make one smooth curve with it.
pub fn outline_lengths(profiles: &[Guide], tolerance: Tolerance) -> Vec<f64> {
    let ends = |profile: &Guide| {
        [
            profile.station(0.0).reversed(),
            profile.station(profile.end()),
        ]
    };
    let ends: Vec<[Station; 2]> = profiles.iter().map(ends).collect();
    let joins = |own: &Station, other: &Station| {
        (own.point - other.point).norm() < tolerance.weld()
            && (own.tangent + other.tangent).norm() < tolerance::ALONGSIDE
    };

    let mut outlines = UnionFind::new(profiles.len());
    for (later, own) in ends.iter().enumerate() {
        for (earlier, others) in ends[..later].iter().enumerate() {
            if own
                .iter()
                .any(|end| others.iter().any(|other| joins(end, other)))
            {
                outlines.union(earlier, later);
            }
        }
    }

    let labels = outlines.into_labeling();
    let mut totals = vec![0.0; profiles.len()];
    for (&label, profile) in labels.iter().zip(profiles) {
        totals[label] += profile.end();
    }
    let length =
        |(label, profile): (usize, &Guide)| profile.end().max(totals[label] * WORTH_IN_PIECES);
    labels.into_iter().zip(profiles).map(length).collect()
}

/// Where another view has lines along this one's direction, or the crests of arcs. A profile's
/// silhouettes are among them.
struct Levels {
    /// In this view, the direction in which they are measured.
    direction: V3,
    values: Vec<f64>,
}

fn levels_across(view: &View, views: &Views) -> Vec<Levels> {
    let eye = view.frame.eye();

    let mut all = Vec::new();
    for other in drawn::views_across(eye, views) {
        let way = eye.cross(&other.frame.eye());
        let start = view.frame.origin.dot(&way);

        let rails = rails::of(other, eye, views).into_iter();
        let mut values: Vec<f64> = rails.map(|rail| rail.offset.dot(&way) - start).collect();
        for circle in drawn::shapes(other).filter_map(Shape::circle) {
            let centre = other.frame.lift(circle.centre).dot(&way) - start;
            values.extend([centre - circle.radius, centre + circle.radius]);
        }

        let direction = view.frame.flatten(way).push(0.0);
        all.push(Levels { direction, values });
    }
    all
}

fn walls_in<'a>(view: &View, known: &Known<'a>) -> Vec<&'a Candidate> {
    let is_wall = |candidate: &&Candidate| {
        candidate.surface.guide().is_none() && candidate.surface.is_edge_on(view.frame.eye())
    };
    known.candidates.iter().filter(is_wall).collect()
}

/// What is known exactly in a view.
struct Surroundings<'a> {
    /// Its lines and arcs.
    exact: Vec<&'a Shape>,
    /// Its other curves, whose ends alone are exact.
    free: Vec<&'a Shape>,
    /// The analytic candidates that it sees edge-on.
    walls: Vec<&'a Candidate>,
    frame: ViewFrame,
    levels: Vec<Levels>,
    /// The profiles so far.
    profiles: Vec<Guide>,
    tolerance: Tolerance,
}

impl Surroundings<'_> {
    fn profile_ends(&self) -> impl Iterator<Item = Station> {
        let profiles = self.profiles.iter();
        profiles.flat_map(|profile| [profile.station(0.0), profile.station(profile.end())])
    }

    /// A curve's parameters, divided where a known profile ends on it. A closed curve is divided
    /// opposite its start too, because a guide is open.
    fn spans(&self, curve: &Guide) -> Vec<Interval> {
        let mut cuts = Vec::new();
        for end in self.profile_ends() {
            let t = curve.nearest(end.point);
            let station = curve.station(t);
            if curve.spans(t, -self.tolerance.legible())
                && (station.point - end.point).norm() < self.tolerance.on_spline()
                && station.tangent.cross(&end.tangent).norm() < tolerance::ALONGSIDE
            {
                cuts.push(t);
            }
        }

        let gap = curve.station(0.0).point - curve.station(curve.end()).point;
        if gap.norm() < self.tolerance.legible() && cuts.is_empty() {
            let middle = curve.end() / 2.0;
            let extremes = [V3::x(), V3::y()].map(|axis| curve.extremes(axis)).concat();
            let from_middle = |t: &f64| (t - middle).abs();
            let nearest = extremes
                .into_iter()
                .min_by(|a, b| from_middle(a).total_cmp(&from_middle(b)));
            cuts.push(nearest.unwrap_or(middle));
        }

        cuts.extend([0.0, curve.end()]);
        cuts.sort_by(f64::total_cmp);
        let spans = cuts.windows(2).map(|ends| Interval::new(ends[0], ends[1]));
        spans.collect()
    }

    /// Whether known profiles, lines and arcs run all along a span of a curve.
    fn has(&self, curve: &Guide, span: Interval) -> bool {
        let reach = self.tolerance.on_spline();
        steps(span.from, span.to, COMPARED_STEPS).all(|t| {
            let point = curve.station(t).point;
            let is_on = |profile: &Guide| {
                let nearest = profile.nearest(point).clamp(0.0, profile.end());
                (profile.station(nearest).point - point).norm() < reach
            };
            let is_on_exact =
                |shape: &&Shape| shape.distance(point.xy()) < self.tolerance.on_line();
            self.profiles.iter().any(is_on) || self.exact.iter().any(is_on_exact)
        })
    }

    /// The pins of a span, in order. Of two that are close, the surer is kept.
    fn pins(&self, curve: &Guide, span: Interval) -> Vec<Pin> {
        let mut pins = vec![self.end_pin(curve, span.from), self.end_pin(curve, span.to)];

        let (tangent, crossing): (Vec<Pin>, Vec<Pin>) = self
            .junction_pins(curve)
            .into_iter()
            .partition(|pin| pin.is_tangent);
        for pin in [tangent, self.extreme_pins(curve), crossing].concat() {
            let is_inside = span.from < pin.parameter && pin.parameter < span.to;
            if is_inside && pins.iter().all(|other| !self.crowds(other, &pin)) {
                pins.push(pin);
            }
        }
        pins.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
        pins
    }

    /// On a flat crest, the place of the extreme is known far less well than its level.
    fn crowds(&self, kept: &Pin, new: &Pin) -> bool {
        let apart = (kept.parameter - new.parameter).abs();
        let step = new.target.point - kept.target.point;
        let is_same_crest = kept.is_tangent
            && new.is_tangent
            && apart < self.tolerance.spline_overrun()
            && (kept.target.tangent - new.target.tangent).norm() < tolerance::ANGLE
            && step.cross(&kept.target.tangent).norm() < self.tolerance.on_line();
        apart < self.tolerance.legible() || is_same_crest
    }

    fn end_pin(&self, curve: &Guide, parameter: f64) -> Pin {
        let as_drawn = curve.station(parameter);
        let exact_ends = self.exact.iter().flat_map(|shape| shape.ends());
        let ends = exact_ends
            .map(|end| end.push(0.0))
            .chain(self.profile_ends().map(|end| end.point));
        let on_exact = self.exact.iter().map(|shape| {
            let nearest: V2 = shape.at(shape.locate(as_drawn.point.xy()));
            nearest.push(0.0)
        });

        let on_profiles = self.profiles.iter().map(|profile| {
            let nearest = profile.nearest(as_drawn.point).clamp(0.0, profile.end());
            profile.station(nearest).point
        });
        let on_exact = on_exact.chain(on_profiles);

        let point = self
            .nearest(ends, as_drawn.point)
            .or_else(|| self.nearest(on_exact, as_drawn.point));
        let mut pin = self.pin_at(point.unwrap_or(as_drawn.point), parameter, curve);

        // An end that runs along a view's direction is a silhouette there.
        for levels in &self.levels {
            let rise = as_drawn.tangent.dot(&levels.direction);
            if !pin.is_tangent && rise.abs() < tolerance::MEANT_SMOOTH {
                pin = self.crest_pin(pin.target, parameter, levels, point.is_none());
            }
        }
        pin
    }

    fn nearest(&self, points: impl Iterator<Item = V3>, to: V3) -> Option<V3> {
        let gap = |point: &V3| (point - to).norm();
        let near = points.filter(|point| gap(point) < self.tolerance.fitted_surface());
        near.min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }

    /// The ends of the other marks that lie on the curve.
    fn junction_pins(&self, curve: &Guide) -> Vec<Pin> {
        let exact = self.exact.iter().map(|shape| (shape, true));
        let free = self.free.iter().map(|shape| (shape, false));

        let mut pins = Vec::new();
        for (shape, is_exact) in exact.chain(free) {
            for end in [0.0, 1.0] {
                let point = shape.at(end).push(0.0);
                let t = curve.nearest(point);
                let station = curve.station(t);
                let gap = (station.point - point).norm();

                // One that runs along the curve may be leaving it, or be another copy of it.
                let sine = shape.direction(end).perp(&station.tangent.xy()).abs();
                let is_on_curve = if sine > tolerance::CHORD_CROSSING {
                    gap < self.tolerance.on_spline()
                } else {
                    is_exact && gap < self.tolerance.fitted_section()
                };
                if is_on_curve {
                    pins.push(self.pin_at(point, t, curve));
                }
            }
        }
        pins
    }

    /// The nearest wall at a point, and the nearest that crosses that one there.
    fn walls_at(&self, point: V3) -> Vec<&Surface> {
        let in_model = self.frame.lift(point.xy());
        let gap = |wall: &Surface| wall.distance(in_model).abs();
        let is_here = |wall: &&&Candidate| {
            gap(&wall.surface) < self.tolerance.on_line()
                && self.frame.project_box(&wall.extent).contains(point.xy())
        };
        let mut near: Vec<&Surface> = self
            .walls
            .iter()
            .filter(is_here)
            .map(|wall| &wall.surface)
            .collect();
        near.sort_by(|a, b| gap(a).total_cmp(&gap(b)));

        let Some(&nearest) = near.first() else {
            return near;
        };
        let crosses = |wall: &&Surface| {
            wall.normal(in_model)
                .cross(&nearest.normal(in_model))
                .norm()
                > tolerance::ALONGSIDE
        };
        [nearest]
            .into_iter()
            .chain(near.into_iter().find(crosses))
            .collect()
    }

    /// One candidate stands for lines that are a little apart, and it is that which a profile has
    /// to meet.
    fn settled(&self, point: V3, walls: &[&Surface]) -> V3 {
        let in_model = self.frame.lift(point.xy());
        let in_corner = match walls {
            [first, second] => onto_both(first, second, in_model, self.tolerance),
            _ => None,
        };

        // Where two walls cross at a shallow angle, their corner may be far along them.
        let is_near = |corner: &V3| (corner - in_model).norm() < self.tolerance.tangency_shift();
        let foot = |wall: &&Surface| in_model - wall.normal(in_model) * wall.distance(in_model);
        let exact = in_corner
            .filter(is_near)
            .or_else(|| walls.first().map(foot));
        exact.map_or(point, |exact| self.frame.project(exact).push(0.0))
    }

    /// A pin at `point`, tangent to what runs smoothly into the curve there.
    fn pin_at(&self, point: V3, parameter: f64, curve: &Guide) -> Pin {
        let as_drawn = curve.station(parameter).tangent;
        let weld = self.tolerance.weld();

        let walls = self.walls_at(point);
        let point = self.settled(point, &walls);
        let of_walls = walls.iter().map(|wall| {
            let normal = wall.normal(self.frame.lift(point.xy()));
            left_of(self.frame.flatten(normal)).push(0.0)
        });
        let of_profiles = self
            .profile_ends()
            .filter(|end| (end.point - point).norm() < weld)
            .map(|end| end.tangent);

        let sine = |direction: &V3| direction.cross(&as_drawn).norm();
        let smooth = of_walls
            .chain(of_profiles)
            .filter(|direction| sine(direction) < tolerance::BLUNT)
            .min_by(|a, b| sine(a).total_cmp(&sine(b)));
        let tangent = smooth.map_or(as_drawn, |way| way * way.dot(&as_drawn).signum());
        Pin {
            parameter,
            target: Station { point, tangent },
            is_tangent: smooth.is_some(),
        }
    }

    /// The places where the curve turns back as another view sees it.
    fn extreme_pins(&self, curve: &Guide) -> Vec<Pin> {
        let mut pins = Vec::new();
        for levels in &self.levels {
            for t in curve.extremes(levels.direction) {
                pins.push(self.crest_pin(curve.station(t), t, levels, true));
            }
        }
        pins
    }

    /// A pin that runs exactly across the levels, and on the nearest if it `may_move`.
    fn crest_pin(&self, at: Station, parameter: f64, levels: &Levels, may_move: bool) -> Pin {
        let direction = levels.direction;
        let height = at.point.dot(&direction);
        let shifts = levels.values.iter().map(|level| level - height);
        let shift = shifts
            .filter(|shift| may_move && shift.abs() < self.tolerance.on_spline())
            .min_by(|a, b| a.abs().total_cmp(&b.abs()));

        let target = Station {
            point: at.point + direction * shift.unwrap_or(0.0),
            tangent: (at.tangent - direction * at.tangent.dot(&direction)).normalize(),
        };
        Pin {
            parameter,
            target,
            is_tangent: true,
        }
    }
}
