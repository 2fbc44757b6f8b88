//! Cutting planes, as the other views mark them.

use crate::geometry::{Box2, V2};

/// A cutting plane seen edge-on, in drawing units.
#[derive(Clone, Debug)]
pub struct Trace {
    pub letter: Option<String>,
    /// Its ends and corners, in order.
    pub points: Vec<V2>,
    /// The way that the section is looked at.
    pub arrow: Option<V2>,
}

impl Trace {
    pub fn legs(&self) -> impl Iterator<Item = [V2; 2]> {
        self.points.windows(2).map(|leg| [leg[0], leg[1]])
    }

    /// Whether it runs over the view in `area`, and does not merely start there on its way to
    /// another.
    pub fn crosses(&self, area: &Box2) -> bool {
        let inside = |[a, b]: [V2; 2]| {
            area.clip_line(a, b - a).map_or(0.0, |span| {
                (span.to.min(1.0) - span.from.max(0.0)).max(0.0) * (b - a).norm()
            })
        };
        let length: f64 = self.legs().map(|[a, b]| (b - a).norm()).sum();
        self.legs().map(inside).sum::<f64>() > (length / 2.0).min(area.size().min() / 2.0)
    }
}
