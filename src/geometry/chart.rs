//! Lays a surface flat, cut open along a seam.

use super::{Ring, Surface, Tolerance, TrimmedCurve, V2, V3, unwrap_near};
use std::f64::consts::{PI, TAU};

/// On a curved surface `u` runs over `0..2π`; on a ring torus `v` runs a full turn from `v_seam`.
/// Curves may lie along a seam or end on it, but must not cross it.
#[derive(Clone, Copy, Debug)]
pub struct Chart {
    pub surface: Surface,
    pub v_seam: f64,
    pub tolerance: Tolerance,
}

impl Chart {
    /// The most that `u` changes along one chord; near a pole short chords turn far.
    const CHORD_TURN: f64 = 0.2;

    pub fn new(surface: Surface, tolerance: Tolerance) -> Self {
        Self {
            surface,
            v_seam: -PI,
            tolerance,
        }
    }

    pub fn uv(&self, point: V3) -> V2 {
        self.uv_near(point, V2::new(PI, self.v_seam + PI))
    }

    /// The parameters of `point` within half a turn of `near`.
    pub fn uv_near(&self, point: V3, near: V2) -> V2 {
        let uv = self.surface.uv(point);
        if self.surface.is_plane() {
            return uv;
        }
        let u = if self.surface.is_pole(point, self.tolerance) {
            near.x
        } else {
            unwrap_near(uv.x, near.x)
        };
        V2::new(
            u,
            if self.surface.old_tube().is_some() {
                unwrap_near(uv.y, near.y)
            } else {
                uv.y
            },
        )
    }

    /// The parameters of the middle of a piece that has its face on the left. That settles which
    /// side of a seam it is on.
    pub fn middle(&self, trimmed: &TrimmedCurve, forward: bool) -> V2 {
        let (point, velocity) = trimmed.curve.at(trimmed.parameter(0.5));
        let mut uv = self.uv(point);
        if self.surface.is_plane() {
            return uv;
        }
        let [_, along_u, along_v] = self.surface.at(uv);
        let travel = if forward { velocity } else { -velocity };
        let on_seam =
            |angle: f64, speed: f64| unwrap_near(angle, 0.0).abs() * speed < self.tolerance.weld();
        if on_seam(uv.x, along_u.norm())
            && travel.dot(&along_v).abs() > 0.5 * travel.norm() * along_v.norm()
        {
            uv.x = unwrap_near(uv.x, if travel.dot(&along_v) > 0.0 { TAU } else { 0.0 });
        }
        if self.surface.is_ring() && on_seam(uv.y - self.v_seam, along_v.norm()) {
            uv.y = unwrap_near(
                uv.y,
                self.v_seam + if travel.dot(&along_u) > 0.0 { 0.0 } else { TAU },
            );
        }
        uv
    }

    /// The parameters along a piece at the rising `stations`, without jumps.
    pub fn follow(&self, trimmed: &TrimmedCurve, forward: bool, stations: &[f64]) -> Vec<(V3, V2)> {
        let split = stations.partition_point(|&t| t < trimmed.parameter(0.5));
        let middle = self.middle(trimmed, forward);
        let step = |near: &mut V2, &t: &f64| {
            let point = trimmed.curve.point(t);
            *near = self.uv_near(point, *near);
            Some((point, *near))
        };
        let mut found: Vec<(V3, V2)> = stations[..split].iter().rev().scan(middle, step).collect();
        found.reverse();
        found.extend(stations[split..].iter().scan(middle, step));
        found
    }

    /// Chords that are close to the piece both in the model and in the chart.
    fn stations(&self, trimmed: &TrimmedCurve) -> Vec<f64> {
        let mut stations = trimmed.chords(self.tolerance.sag());
        if self.surface.is_plane() || trimmed.is_straight() {
            return stations;
        }
        for _ in 0..4 {
            let path = self.follow(trimmed, true, &stations);
            let wide = (1..path.len())
                .filter(|&i| (path[i].1.x - path[i - 1].1.x).abs() > Self::CHORD_TURN * 1.6);
            let halves: Vec<f64> = wide
                .map(|i| (stations[i] + stations[i - 1]) / 2.0)
                .collect();
            if halves.is_empty() {
                break;
            }
            stations.extend(halves);
            stations.sort_by(f64::total_cmp);
        }
        stations
    }

    /// The polygon of a closed chain of pieces, each followed forwards or backwards.
    pub fn ring<'a>(&self, chain: impl IntoIterator<Item = (&'a TrimmedCurve, bool)>) -> Ring {
        let (mut corners, mut bulges) = (Vec::new(), 0.0);
        for (trimmed, forward) in chain {
            let stations = self.stations(trimmed);
            let mut path = self.follow(trimmed, forward, &stations);
            let mut slack = self.tolerance.weld();
            if !trimmed.is_straight() {
                // Slivers between curves are thinner than chords sag: their area needs the bulges too.
                let bulge = |i: usize| {
                    let (a, b) = (path[i - 1].1, path[i].1);
                    let top = self.uv_near(
                        trimmed.curve.point((stations[i - 1] + stations[i]) / 2.0),
                        a,
                    );
                    (top - a).perp(&(b - a)) * 2.0 / 3.0
                };
                bulges +=
                    (1..path.len()).map(bulge).sum::<f64>() * if forward { 1.0 } else { -1.0 };
                slack += self.tolerance.sag() * 1.5;
            }
            if !forward {
                path.reverse();
            }
            corners.extend(path.into_iter().map(|(point, uv)| super::region::Corner {
                point,
                uv,
                slack,
            }));
        }
        Ring::new(corners, bulges)
    }
}

impl Chart {
    pub fn is_on_seam(&self, point: V3) -> bool {
        let surface = &self.surface;
        let uv = surface.uv(point);
        let [_, along_u, along_v] = surface.at(uv);
        let near =
            |angle: f64, speed: f64| unwrap_near(angle, 0.0).abs() * speed < self.tolerance.weld();
        !surface.is_plane()
            && (near(uv.x, along_u.norm())
                || (surface.is_ring() && near(uv.y - self.v_seam, along_v.norm())))
    }
}
