//! The material behind each line of the drawing.
//!
//! A line needs material somewhere along its line of sight, and no cut puts material back. So a cut
//! that takes all of it away is false, however well its own edges are drawn.

use super::levels::levels;
use super::probe::at_depth;
use crate::evidence::{View, Views};
use crate::geometry::{Box3, OFF_MIDDLE, V3, left_of, steps};
use crate::kernel::features::{Body, Material};

/// A line of sight is sounded in this many steps, and between each two levels. The number is even,
/// so that one sounding is at the depth of a turned part's axis.
const SOUNDINGS: usize = 16;

pub struct Backing {
    segments: Vec<Backed>,
}

/// A segment of a view, and the points of material that are drawn just beside its middle.
struct Backed {
    length: f64,
    points: Vec<V3>,
    bounds: Box3,
}

impl Backing {
    pub fn of(material: &Material, views: &Views) -> Self {
        let mut segments = Vec::new();
        for view in views.views.iter().filter(|view| view.section.is_none()) {
            let depths = depths(view, views);
            for segment in view.picture.segments() {
                let middle = segment.shape.at(OFF_MIDDLE);
                let aside = left_of(segment.shape.direction(OFF_MIDDLE)) * views.tolerance.speck();

                let mut points = Vec::new();
                for at in [middle + aside, middle - aside] {
                    let along = depths.iter().map(|&depth| at_depth(&view.frame, at, depth));
                    points.extend(along.filter(|&point| material.contains(point)));
                }
                if !points.is_empty() {
                    segments.push(Backed {
                        length: segment.shape.length(),
                        bounds: Box3::of(points.iter().copied()),
                        points,
                    });
                }
            }
        }
        Self { segments }
    }

    /// The length of the lines that would have nothing behind them once the bodies are cut away.
    pub fn lost_to(&self, bodies: &[Body]) -> f64 {
        let boxes: Vec<Box3> = bodies.iter().map(Body::bounds).collect();
        let reach = Box3::around(boxes.iter().copied());
        let is_removed = |&point: &V3| {
            let mut bodies = bodies.iter().zip(&boxes);
            bodies.any(|(body, bounds)| bounds.contains(point) && body.contains(point))
        };
        self.segments
            .iter()
            .filter(|backed| reach.encloses(&backed.bounds) && backed.points.iter().all(is_removed))
            .map(|backed| backed.length)
            .sum()
    }
}

fn depths(view: &View, views: &Views) -> Vec<f64> {
    let levels = levels(&view.frame, views);
    let between = levels.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0);
    let half = views.bounds.size().dot(&view.frame.eye()).abs() / 2.0;
    between.chain(steps(-half, half, SOUNDINGS)).collect()
}
