//! Area and volume, by Green's theorem round each face's exact boundary.

use crate::geometry::{Chart, TrimmedCurve, V2, V3, steps};

/// Five-point Gauss-Legendre nodes and weights on 0..1.
const GAUSS: [(f64, f64); 5] = [
    (0.046_910_077_030_668, 0.118_463_442_528_094_5),
    (0.230_765_344_947_158_5, 0.239_314_335_249_683_2),
    (0.5, 0.284_444_444_444_444_4),
    (0.769_234_655_052_841_5, 0.239_314_335_249_683_2),
    (0.953_089_922_969_332, 0.118_463_442_528_094_5),
];

fn quadrature(from: f64, to: f64, panels: usize) -> impl Iterator<Item = (f64, f64)> {
    let width = (to - from) / panels as f64;
    steps(from, to, panels)
        .take(panels)
        .flat_map(move |start| GAUSS.map(|(node, weight)| (start + node * width, weight * width)))
}

/// A face's area, and the volume of the cone from `apex` to it: positive if its normal points away.
pub(super) fn area_and_volume<'a>(
    chart: &Chart,
    boundary: impl Iterator<Item = (&'a TrimmedCurve, bool)>,
    apex: V3,
) -> (f64, f64) {
    let mut total = V2::zeros();
    for (trimmed, forward) in boundary {
        let panels = if trimmed.is_straight() {
            1
        } else {
            (trimmed.chords(chart.tolerance.sag()).len() / 3).max(2)
        };
        let (stations, weights): (Vec<f64>, Vec<f64>) =
            quadrature(trimmed.from, trimmed.to, panels).unzip();
        for (i, (_, uv)) in chart
            .follow(trimmed, forward, &stations)
            .into_iter()
            .enumerate()
        {
            let along_v = chart.surface.at(uv)[2];
            let rise = trimmed.curve.at(stations[i]).1.dot(&along_v) / along_v.norm_squared();
            total += strip(chart, uv, apex) * rise * if forward { weights[i] } else { -weights[i] };
        }
    }
    (total.x, total.y)
}

/// The integral over `0..u` of the densities of area and volume, at constant `v`.
fn strip(chart: &Chart, uv: V2, apex: V3) -> V2 {
    let surface = &chart.surface;
    let frame = &surface.frame;
    if surface.is_plane() {
        return V2::new(1.0, (frame.origin - apex).dot(&frame.z) / 3.0) * uv.x;
    }
    let (at, slope) = surface.profile(uv.y);
    let origin = frame.local(apex);
    let swept = origin.x * uv.x.sin() + origin.y * (1.0 - uv.x.cos());
    let flux = (at.x * uv.x - swept) * slope.y - (at.y - origin.z) * slope.x * uv.x;
    V2::new(slope.norm() * uv.x, flux / 3.0) * at.x
}
