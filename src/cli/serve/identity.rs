//! What a solution is known by when its drawing is converted again for another format.

use orthosolid::{Part, Projection};
use serde::{Deserialize, Serialize};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Two engines' volumes or areas for one solid differ by less than this share. Much higher, and a
/// small hole would go unnoticed.
const SAME_MEASURE: f64 = 1e-6;

#[derive(Serialize, Deserialize)]
pub struct Identity {
    pub rank: usize,
    /// The same engine gives the same STEP data again. It is text, as JavaScript would round it.
    digest: String,
    /// The other engine gives other data for the same solid, so only these can be compared.
    #[serde(flatten)]
    measures: Measures,
    /// Another of the solutions has the same measures, as a mirror image would.
    has_twin: bool,
}

#[derive(Serialize, Deserialize)]
struct Measures {
    volume: f64,
    area: f64,
    is_first_angle: bool,
}

impl Identity {
    pub fn of(solutions: &[Part], rank: usize) -> Self {
        let measures = Measures::of(&solutions[rank]);
        let alike = solutions.iter().filter(|part| measures.fit(part)).count();
        Self {
            rank,
            digest: digest(&solutions[rank]),
            measures,
            has_twin: alike > 1,
        }
    }

    pub fn fits(&self, part: &Part) -> bool {
        let has_tree = !part.features().is_empty();
        self.digest == digest(part) || (has_tree && !self.has_twin && self.measures.fit(part))
    }
}

impl Measures {
    fn of(part: &Part) -> Self {
        Self {
            volume: part.volume(),
            area: part.area(),
            is_first_angle: part.projection() == Projection::First,
        }
    }

    fn fit(&self, part: &Part) -> bool {
        let found = Self::of(part);
        let is_same = |a: f64, b: f64| (a - b).abs() <= SAME_MEASURE * b;
        is_same(self.volume, found.volume)
            && is_same(self.area, found.area)
            && self.is_first_angle == found.is_first_angle
    }
}

fn digest(part: &Part) -> String {
    let step = part.to_step("part");
    let (_header, data) = step.rsplit_once("DATA;").expect("STEP has a data section");
    let mut hasher = DefaultHasher::new();
    data.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
