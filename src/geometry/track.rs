//! A trimmed curve with what it takes to find others near it.
//!
//! Most curves meet few others, so each part is worked out only when it is first asked for.

use super::{Box3, Curve, Tolerance, TrimmedCurve, V3, steps};
use std::sync::OnceLock;

/// A spline's sleeve has one box for each stretch of this share of the part's size. Raised, more
/// pairs of curves have to be searched for meetings.
const BOX_SHARE: f64 = 1.0 / 40.0;

/// A sleeve has at most this many boxes. More cost more to look up than they save.
const MOST_BOXES: f64 = 12.0;

/// A point of a curve, with its parameter.
pub(super) struct Sample {
    pub parameter: f64,
    pub point: V3,
}

pub struct Track<'a> {
    pub trimmed: &'a TrimmedCurve,
    pub tolerance: Tolerance,
    samples: OnceLock<Vec<Sample>>,
    sleeve: OnceLock<Vec<Box3>>,
}

impl<'a> Track<'a> {
    pub fn new(trimmed: &'a TrimmedCurve, tolerance: Tolerance) -> Self {
        Self {
            trimmed,
            tolerance,
            samples: OnceLock::new(),
            sleeve: OnceLock::new(),
        }
    }

    /// The ends of its chords.
    pub(super) fn samples(&self) -> &[Sample] {
        self.samples.get_or_init(|| {
            let sample = |parameter: f64| Sample {
                parameter,
                point: self.trimmed.curve.point(parameter),
            };
            let parameters = self.trimmed.chords(self.tolerance.sag());
            parameters.into_iter().map(sample).collect()
        })
    }

    /// Boxes that hold every vertex on it. One box round a long curve would hold much else.
    pub fn sleeve(&self) -> &[Box3] {
        self.sleeve.get_or_init(|| {
            let trimmed = self.trimmed;
            let sag = self.tolerance.sag();
            let margin = sag + self.tolerance.same_vertex();

            let cuts: Vec<f64> = steps(trimmed.from, trimmed.to, self.box_count()).collect();
            cuts.windows(2)
                .map(|pair| trimmed.part(pair[0], pair[1]).bounds(sag).grown(margin))
                .collect()
        })
    }

    fn box_count(&self) -> usize {
        // Lines and conics meet in closed form, which costs less than looking up more boxes.
        let most = match self.trimmed.curve {
            Curve::Spline(_) => MOST_BOXES,
            Curve::Line { .. } | Curve::Conic { .. } => 1.0,
        };
        let wanted = self.trimmed.length() / self.tolerance.size / BOX_SHARE;
        wanted.clamp(1.0, most) as usize
    }
}
