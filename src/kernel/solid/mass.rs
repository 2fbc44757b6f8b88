//! The area of a face and its share of the solid's volume, from its exact boundary.
//!
//! Green's theorem turns an integral over the face into one round its boundary. The integral along
//! `u` has a closed form on planes and turned surfaces, so only the one along the edges is
//! numerical. Extrusions and fillets are integrated along `v` instead, where they are simple.

use crate::geometry::{Chart, Surface, TrimmedCurve, Uv, V3, steps};
use std::ops::{AddAssign, Mul};

/// The nodes of five-point Gauss-Legendre quadrature on 0..1.
const GAUSS_NODES: [f64; 5] = [
    0.046_910_077_030_668,
    0.230_765_344_947_158_5,
    0.5,
    0.769_234_655_052_841_5,
    0.953_089_922_969_332,
];

/// The weights of those nodes.
const GAUSS_WEIGHTS: [f64; 5] = [
    0.118_463_442_528_094_5,
    0.239_314_335_249_683_2,
    0.284_444_444_444_444_4,
    0.239_314_335_249_683_2,
    0.118_463_442_528_094_5,
];

/// One panel of the quadrature spans about this many chords, so that it bends only a little.
const CHORDS_PER_PANEL: usize = 3;

/// A curved edge has at least this many panels, however few chords it has.
const FEWEST_CURVED_PANELS: usize = 2;

/// The two quantities that are integrated side by side.
#[derive(Clone, Copy, Default)]
struct Mass {
    area: f64,
    volume: f64,
}

impl Mul<f64> for Mass {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self {
            area: self.area * factor,
            volume: self.volume * factor,
        }
    }
}

impl AddAssign for Mass {
    fn add_assign(&mut self, other: Self) {
        self.area += other.area;
        self.volume += other.volume;
    }
}

/// Where an edge is sampled, and what each sample weighs.
struct Quadrature {
    stations: Vec<f64>,
    weights: Vec<f64>,
}

impl Quadrature {
    fn along(trimmed: &TrimmedCurve, sag: f64) -> Self {
        let panels = if trimmed.is_straight() {
            1
        } else {
            (trimmed.chords(sag).len() / CHORDS_PER_PANEL).max(FEWEST_CURVED_PANELS)
        };
        let width = (trimmed.to - trimmed.from) / panels as f64;

        let mut stations = Vec::with_capacity(panels * GAUSS_NODES.len());
        let mut weights = Vec::with_capacity(panels * GAUSS_NODES.len());
        for start in steps(trimmed.from, trimmed.to, panels).take(panels) {
            stations.extend(GAUSS_NODES.map(|node| start + node * width));
            weights.extend(GAUSS_WEIGHTS.map(|weight| weight * width));
        }
        Self { stations, weights }
    }
}

/// A face's area, and the volume of the cone from `apex` to it.
///
/// The volume is positive if the face's normal points away from the apex. Each curve of the
/// boundary comes with whether it is followed forwards.
pub(super) fn area_and_volume<'a>(
    chart: &Chart,
    boundary: impl Iterator<Item = (&'a TrimmedCurve, bool)>,
    apex: V3,
) -> (f64, f64) {
    let mut total = Mass::default();
    for (trimmed, forward) in boundary {
        let Quadrature { stations, weights } = Quadrature::along(trimmed, chart.tolerance.sag());
        let followed = chart.follow(trimmed, forward, &stations);

        for (i, charted) in followed.into_iter().enumerate() {
            let at = chart.surface.at(charted.uv);
            let (_, velocity) = trimmed.curve.at(stations[i]);

            let weight = if forward { weights[i] } else { -weights[i] };

            // This is how fast a coordinate grows with the curve's parameter.
            let rate = |along: V3| velocity.dot(&along) / along.norm_squared();
            total += if chart.surface.is_plane() || chart.surface.is_turned() {
                strip(&chart.surface, charted.uv, apex) * rate(at.along_v) * weight
            } else {
                strip_across_guide(&chart.surface, charted.uv, apex) * -rate(at.along_u) * weight
            };
        }
    }
    (total.area, total.volume)
}

/// The integral over `0..u` of the densities of area and volume, at constant `v`.
fn strip(surface: &Surface, uv: Uv, apex: V3) -> Mass {
    let frame = &surface.frame;
    if surface.is_plane() {
        let height = (frame.origin - apex).dot(&frame.z);
        return Mass {
            area: 1.0,
            volume: height / 3.0,
        } * uv.u;
    }

    // Every other surface is one of revolution, and `u` is the angle about its axis.
    let angle = uv.u;
    let (point, slope) = surface.profile(uv.v);
    let radius = point.x;
    let apex = frame.local(apex);

    // By the divergence theorem, the volume is a third of the flux of the vector from the apex.
    let swept = apex.x * angle.sin() + apex.y * (1.0 - angle.cos());
    let flux = (radius * angle - swept) * slope.y - (point.y - apex.z) * slope.x * angle;
    Mass {
        area: slope.norm() * angle,
        volume: flux / 3.0,
    } * radius
}

/// The integral over `0..v` of the densities of area and volume, at constant `u`.
fn strip_across_guide(surface: &Surface, uv: Uv, apex: V3) -> Mass {
    let mut total = Mass::default();
    for (node, weight) in GAUSS_NODES.into_iter().zip(GAUSS_WEIGHTS) {
        let at = surface.at(Uv::new(uv.u, uv.v * node));
        let element = at.along_u.cross(&at.along_v);
        let density = Mass {
            area: element.norm(),
            volume: (at.point - apex).dot(&element) / 3.0,
        };
        total += density * (weight * uv.v);
    }
    total
}
