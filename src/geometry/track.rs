//! A piece of curve with what it takes to find others near it. Each part is worked out when first asked for.

use super::{Box3, Curve, Tolerance, TrimmedCurve, V3, steps};
use std::sync::OnceLock;

/// A spline's sleeve has a box for each this share of the part's size,
const BOX_SHARE: f64 = 1.0 / 40.0;
/// Up to this many. More cost more to look up than they save.
const MOST_BOXES: f64 = 12.0;

pub struct Track<'a> {
    pub trimmed: &'a TrimmedCurve,
    pub tolerance: Tolerance,
    stations: OnceLock<Vec<(f64, V3)>>,
    sleeve: OnceLock<Vec<Box3>>,
}

impl<'a> Track<'a> {
    pub fn new(trimmed: &'a TrimmedCurve, tolerance: Tolerance) -> Self {
        Self {
            trimmed,
            tolerance,
            stations: OnceLock::new(),
            sleeve: OnceLock::new(),
        }
    }

    /// The ends of its chords, as parameter and point.
    pub fn stations(&self) -> &[(f64, V3)] {
        let station = |t: f64| (t, self.trimmed.curve.point(t));
        self.stations.get_or_init(|| {
            self.trimmed
                .chords(self.tolerance.sag())
                .into_iter()
                .map(station)
                .collect()
        })
    }

    /// Boxes that hold every vertex on it. One box round a long curve would hold much else.
    pub fn sleeve(&self) -> &[Box3] {
        self.sleeve.get_or_init(|| {
            let (trimmed, tolerance, sag) = (self.trimmed, self.tolerance, self.tolerance.sag());
            // Lines and conics meet each other in closed form, which costs less than looking up more boxes.
            let most = if matches!(trimmed.curve, Curve::Spline(_)) {
                MOST_BOXES
            } else {
                1.0
            };
            let count = (trimmed.length() / tolerance.size / BOX_SHARE).clamp(1.0, most);
            let cuts: Vec<f64> = steps(trimmed.from, trimmed.to, count as usize).collect();
            cuts.windows(2)
                .map(|pair| {
                    trimmed
                        .part(pair[0], pair[1])
                        .bounds(sag)
                        .grown(sag + tolerance.same_vertex())
                })
                .collect()
        })
    }
}
