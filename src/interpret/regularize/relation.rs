//! What may hold exactly between the points, lines and circles of the views. Every residual is a
//! length.

use crate::geometry::{V2, heading, left_of};

/// The index of a value that is solved for.
pub type Unknown = usize;

/// A weighted sum of unknowns.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sum(Vec<(Unknown, f64)>);

impl Sum {
    pub fn of(unknown: Unknown) -> Self {
        Self(vec![(unknown, 1.0)])
    }

    pub fn times(&self, factor: f64) -> Self {
        Self(
            self.0
                .iter()
                .map(|&(unknown, weight)| (unknown, weight * factor))
                .collect(),
        )
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self([&self.0[..], &other.0[..]].concat())
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(-1.0))
    }

    pub fn equals(&self, value: f64) -> Relation {
        Relation::Linear {
            sum: self.clone(),
            value,
        }
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        self.0
            .iter()
            .map(|&(unknown, weight)| values[unknown] * weight)
            .sum()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point(pub [Unknown; 2]);

impl Point {
    pub fn at(self, values: &[f64]) -> V2 {
        self.0.map(|unknown| values[unknown]).into()
    }

    fn slopes(self, gradient: V2) -> [(Unknown, f64); 2] {
        [(self.0[0], gradient.x), (self.0[1], gradient.y)]
    }
}

/// The line at `angle` that passes `offset` to the left of `pivot`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slant {
    pub pivot: V2,
    pub angle: Unknown,
    pub offset: Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub centre: Point,
    pub radius: Unknown,
}

#[derive(Clone, Debug)]
pub enum Relation {
    Linear {
        sum: Sum,
        value: f64,
    },
    /// The point is `distance` to the left of the line.
    BesideLine {
        point: Point,
        line: Slant,
        distance: f64,
    },
    OnCircle {
        point: Point,
        circle: Circle,
    },
    /// The line is perpendicular to the radius from `centre` to `point`.
    TangentLine {
        point: Point,
        centre: Point,
        line: Slant,
    },
    /// Both centres are in line with the point.
    TangentCircles {
        point: Point,
        centres: [Point; 2],
    },
}

pub struct Linearised {
    pub residual: f64,
    pub gradient: Vec<(Unknown, f64)>,
}

impl Relation {
    pub fn linearised(&self, values: &[f64]) -> Linearised {
        let mut gradient = Vec::new();
        let residual = match *self {
            Self::Linear { ref sum, value } => {
                gradient.extend(&sum.0);
                sum.value(values) - value
            }
            Self::BesideLine {
                point,
                line,
                distance,
            } => {
                let along = heading(values[line.angle]);
                let arm = point.at(values) - line.pivot;
                gradient.extend(point.slopes(left_of(along)));
                gradient.extend([(line.angle, -arm.dot(&along)), (line.offset, -1.0)]);
                arm.dot(&left_of(along)) - values[line.offset] - distance
            }
            Self::OnCircle { point, circle } => {
                let arm = point.at(values) - circle.centre.at(values);
                let outward = arm.try_normalize(0.0).unwrap_or(V2::x());
                gradient.extend(point.slopes(outward));
                gradient.extend(circle.centre.slopes(-outward));
                gradient.push((circle.radius, -1.0));
                arm.norm() - values[circle.radius]
            }
            Self::TangentLine {
                point,
                centre,
                line,
            } => {
                let along = heading(values[line.angle]);
                let arm = point.at(values) - centre.at(values);
                gradient.extend(point.slopes(along));
                gradient.extend(centre.slopes(-along));
                gradient.push((line.angle, arm.dot(&left_of(along))));
                arm.dot(&along)
            }
            Self::TangentCircles { point, centres } => {
                let [first, second] = centres.map(|centre| point.at(values) - centre.at(values));
                let longer = first.norm().max(second.norm());
                gradient.extend(point.slopes(left_of(first - second) / longer));
                gradient.extend(centres[0].slopes(left_of(second) / longer));
                gradient.extend(centres[1].slopes(-left_of(first) / longer));
                first.perp(&second) / longer
            }
        };
        Linearised { residual, gradient }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gradients_agree_with_finite_differences() {
        let values = [1.0, 2.0, 4.0, 6.1, -2.0, -2.0, 0.7, 0.3, 5.0];
        let [point, centre, other] = [0, 2, 4].map(|first| Point([first, first + 1]));
        let line = Slant {
            pivot: V2::new(3.0, -1.0),
            angle: 6,
            offset: 7,
        };
        let relations = [
            Relation::BesideLine {
                point,
                line,
                distance: 0.5,
            },
            Relation::OnCircle {
                point,
                circle: Circle { centre, radius: 8 },
            },
            Relation::TangentLine {
                point,
                centre,
                line,
            },
            Relation::TangentCircles {
                point,
                centres: [centre, other],
            },
        ];
        for relation in relations {
            let exact = relation.linearised(&values);
            for &(unknown, slope) in &exact.gradient {
                let mut nudged = values;
                nudged[unknown] += 1e-6;
                let measured = (relation.linearised(&nudged).residual - exact.residual) / 1e-6;
                assert!(
                    (measured - slope).abs() < 0.02,
                    "{relation:?}, unknown {unknown}"
                );
            }
        }
    }
}
