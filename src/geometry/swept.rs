//! What only the swept surfaces need: where they end, and searches in place of closed forms.

use super::{
    Box3, CANAL_MARGIN, Form, Guide, Interval, Station, Surface, V2, V3, across, bisect, steps,
};
use super::{Frame, ViewFrame, parallel, tolerance};
use std::sync::Arc;

/// A ray advances by no less than this share of a fillet's radius. Raised, it steps over both its
/// crossings near a silhouette; lowered, rays cost more.
const LEAST_CANAL_STEP: f64 = 1.0 / 24.0;

/// The same on a revolved surface, as a share of its profile's length.
const LEAST_REVOLVED_STEP: f64 = 1.0 / 200.0;

/// A ray crosses the surface's box in no more steps than this, however thin the surface is.
const MOST_RAY_STEPS: f64 = 20_000.0;

impl Surface {
    /// A profile in the coordinates of a view, swept along its direction.
    pub fn extrusion(profile: Guide, view: &ViewFrame) -> Self {
        Self {
            frame: Frame {
                origin: view.origin,
                x: view.right,
                y: view.up,
                z: view.eye(),
            },
            form: Form::Extruded(Arc::new(profile)),
        }
    }

    /// The profile or the spine of a swept surface. The five analytic surfaces have none.
    pub fn guide(&self) -> Option<&Guide> {
        match &self.form {
            Form::Extruded(profile) | Form::Revolved(profile) => Some(profile),
            Form::Canal(canal) => Some(&canal.spine),
            _ => None,
        }
    }

    /// Whether the point nearest to `point` is on the surface proper, or within `reach` of its end.
    /// Distances are also given from its continuation, where no face may lie.
    pub fn covers(&self, point: V3, reach: f64) -> bool {
        match &self.form {
            Form::Extruded(profile) => profile.spans(self.uv(point).u, reach),
            Form::Revolved(profile) => profile.spans(self.uv(point).v, reach),
            Form::Canal(canal) => {
                let uv = canal.uv(point);
                canal.spine.spans(uv.u, reach) && uv.v.abs() < canal.half_angle(uv.u) + CANAL_MARGIN
            }
            _ => true,
        }
    }

    /// A point of a swept surface, a `share` of the way along its guide.
    pub(super) fn along_guide(&self, guide: &Guide, share: f64) -> V3 {
        match self.form {
            Form::Revolved(_) => self.point_at(0.0, guide.end() * share),
            _ => self.point_at(guide.end() * share, 0.0),
        }
    }

    /// The box around a revolved surface or a fillet.
    pub(super) fn swept_bounds(&self) -> Option<Box3> {
        let guide = self.guide()?;
        let around_guide = guide.bounds();

        // The guide bulges a little between its samples.
        let Box3 { low, high } = around_guide.grown(around_guide.diagonal() * tolerance::SMOOTH);
        match &self.form {
            Form::Revolved(_) => Some(self.frame.drum(high.x, low.y, high.y)),
            Form::Canal(canal) => Some(Box3 { low, high }.grown(canal.radius)),
            _ => None,
        }
    }

    /// The points of a revolved surface or a fillet where the normal lies along the unit `way`.
    pub(super) fn swept_summits(&self, way: V3) -> Vec<V3> {
        let mut summits = Vec::new();
        match &self.form {
            Form::Revolved(profile) => {
                // Along its own axis it reaches equally far all round.
                let tilt = across(way, self.frame.z).try_normalize(tolerance::ANGLE);
                let out = tilt.unwrap_or(self.frame.x);
                let in_meridian = V3::new(way.dot(&out), way.dot(&self.frame.z), 0.0);
                for v in profile.extremes(in_meridian) {
                    let (at, _) = self.profile(v);
                    summits.push(self.frame.origin + out * at.x + self.frame.z * at.y);
                }
            }
            Form::Canal(canal) => {
                for u in canal.spine.extremes(way) {
                    summits.push(canal.spine.station(u).point + way * canal.radius);
                }
            }
            _ => {}
        }
        summits
    }

    /// Where a line passes through a swept surface, as rising distances along it.
    pub(super) fn swept_intersections(&self, origin: V3, direction: V3) -> Vec<f64> {
        let least_step = match &self.form {
            Form::Extruded(profile) => return self.through_extrusion(profile, origin, direction),
            Form::Revolved(profile) => profile.end() * LEAST_REVOLVED_STEP,
            Form::Canal(canal) => canal.radius * LEAST_CANAL_STEP,
            _ => unreachable!("the analytic surfaces have closed forms"),
        };
        let bounds = self.swept_bounds().expect("only an extrusion has no end");
        let Some(span) = bounds.grown(least_step).clip_line(origin, direction) else {
            return Vec::new();
        };

        let least_step = least_step.max(span.length() / MOST_RAY_STEPS);
        let spans = match &self.form {
            Form::Canal(canal) => canal.spans_near(origin, direction),
            _ => vec![span],
        };
        let within = |span| self.crossings_within(span, origin, direction, least_step);
        spans.into_iter().flat_map(within).collect()
    }

    fn crossings_within(
        &self,
        span: Interval,
        origin: V3,
        direction: V3,
        least_step: f64,
    ) -> Vec<f64> {
        // The surface is never nearer than its distance, so a step that long passes no crossing.
        let height = |t: f64| self.distance(origin + direction * t);
        let mut found = Vec::new();
        let mut t = span.from;
        let mut here = height(t);
        while t < span.to {
            let next = t + here.abs().max(least_step);
            if next <= t {
                // The whole box is smaller than a rounding error.
                break;
            }
            let there = height(next);
            if (here < 0.0) != (there < 0.0) {
                found.push(bisect(height, t, next));
            }
            t = next;
            here = there;
        }

        // The sign also changes where the nearest point leaps to another part of the guide.
        let slack = least_step * tolerance::SMOOTH;
        found.retain(|&t| height(t).abs() < slack && self.covers(origin + direction * t, slack));
        found
    }

    fn through_extrusion(&self, profile: &Guide, origin: V3, direction: V3) -> Vec<f64> {
        if parallel(direction, self.frame.z) {
            return Vec::new();
        }
        let start: V2 = self.frame.local(origin).xy();
        let heading: V2 = self.frame.local_direction(direction).xy();

        // A ray through an end must meet this face and the next, as it does at any other edge.
        let beside = |station: Station| (station.point.xy() - start).perp(&heading);
        let slack = profile.end() * tolerance::ROOT_ROUNDING;
        let mut parameters = profile.roots(beside);
        for end in steps(0.0, profile.end(), 1) {
            let is_met = beside(profile.station(end)).abs() < slack;
            if is_met && parameters.iter().all(|u| (u - end).abs() > slack) {
                parameters.push(end);
            }
        }

        let distance_to =
            |u: f64| (profile.station(u).point.xy() - start).dot(&heading) / heading.norm_squared();
        let mut found: Vec<f64> = parameters.into_iter().map(distance_to).collect();
        found.sort_by(f64::total_cmp);
        found
    }
}
