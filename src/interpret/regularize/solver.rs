//! Finds the values nearest to some measurements that meet a list of relations exactly.
//!
//! Relations are imposed one by one, the surest first. Each is accepted only if the measurements,
//! given the relations before it, are likely to have missed it by rounding alone.

use super::relation::{Relation, Unknown};
use crate::limits::{Deadline, TimedOut};
use nalgebra::SMatrix;

/// A relation whose residual can vary by less than this share of the noise follows from those
/// before it.
const REDUNDANT: f64 = 0.02;
/// Couplings weaker than this share of the strongest are dropped. `settle` makes up for them.
const NEGLIGIBLE: f64 = 1e-7;
/// Relations are met to this share of the noise, in at most so many passes.
const SETTLED: f64 = 1e-9;
/// What a step leaves over is far less than this many standard deviations.
const TEARING: f64 = 4.0;
const MOST_PASSES: usize = 12;
/// A run goes on over this many unknowns that do not move. This changes only the speed.
const LONGEST_GAP: usize = 24;

/// How an accepted relation moves the unknowns for each unit of its residual, times `variance`.
struct Step {
    direction: Vec<Run>,
    variance: f64,
}

/// The amounts for some unknowns in a row. Late steps move nearly all of them, and a row of numbers
/// is added several times as fast as a list of places.
struct Run {
    first: Unknown,
    amounts: Vec<f64>,
}

impl Run {
    /// The amounts that are greater than `least`.
    fn all_in(amounts: &[f64], least: f64) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        for (unknown, &amount) in amounts.iter().enumerate() {
            if amount.abs() <= least {
                continue;
            }
            match runs.last_mut() {
                Some(run) if unknown - run.first <= run.amounts.len() + LONGEST_GAP => {
                    run.amounts.resize(unknown - run.first, 0.0);
                    run.amounts.push(amount);
                }
                _ => runs.push(Self {
                    first: unknown,
                    amounts: vec![amount],
                }),
            }
        }
        runs
    }
}

pub struct Solver {
    values: Vec<f64>,
    /// For each unknown, its covariance as measured with itself and the others of its shape.
    covariance: Vec<Vec<(Unknown, f64)>>,
    accepted: Vec<Relation>,
    steps: Vec<Step>,
    /// For each unknown, the steps that move it, and by how much.
    moved_by: Vec<Vec<(usize, f64)>>,
    /// The standard deviation of one coordinate.
    noise: f64,
}

impl Solver {
    pub fn new(noise: f64) -> Self {
        Self {
            values: Vec::new(),
            covariance: Vec::new(),
            accepted: Vec::new(),
            steps: Vec::new(),
            moved_by: Vec::new(),
            noise,
        }
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// A coordinate that was measured once.
    pub fn coordinate(&mut self, value: f64) -> Unknown {
        self.unknowns([value], SMatrix::identity())[0]
    }

    /// Values that were measured together. Their `covariance` is in units of one coordinate's
    /// variance.
    pub fn unknowns<const N: usize>(
        &mut self,
        values: [f64; N],
        covariance: SMatrix<f64, N, N>,
    ) -> [Unknown; N] {
        let first = self.values.len();
        for (row, value) in values.into_iter().enumerate() {
            self.values.push(value);
            self.covariance.push(
                (0..N)
                    .map(|column| {
                        (
                            first + column,
                            covariance[(row, column)] * self.noise.powi(2),
                        )
                    })
                    .collect(),
            );
            self.moved_by.push(Vec::new());
        }
        std::array::from_fn(|i| first + i)
    }

    pub fn residual(&self, relation: &Relation) -> f64 {
        relation.linearised(&self.values).residual
    }

    /// The standard deviation that is left in the residual of `relation`.
    pub fn freedom(&self, relation: &Relation) -> f64 {
        let gradient = relation.linearised(&self.values).gradient;
        self.variance_along(&gradient).max(0.0).sqrt()
    }

    /// Imposes `relation` if it is missed by at most so many standard `deviations`. Returns whether
    /// it now holds.
    pub fn impose(&mut self, relation: Relation, deviations: f64) -> bool {
        let linear = relation.linearised(&self.values);
        let variance = self.variance_along(&linear.gradient);
        if variance < (REDUNDANT * self.noise).powi(2) {
            return linear.residual.abs() < REDUNDANT * self.noise;
        }
        let is_likely = linear.residual.abs() <= deviations * variance.sqrt();
        if is_likely {
            self.take(self.step_for(&linear.gradient), linear.residual);
            self.accepted.push(relation);
        }
        is_likely
    }

    /// Makes the accepted relations hold exactly. Each step was taken along a tangent, and so left
    /// a little over.
    pub fn settle(&mut self, deadline: &Deadline) -> Result<(), TimedOut> {
        let mut accepted = std::mem::take(&mut self.accepted);
        for _ in 0..MOST_PASSES {
            if accepted
                .iter()
                .all(|relation| self.residual(relation).abs() < SETTLED * self.noise)
            {
                break;
            }
            self.steps.clear();
            self.moved_by.iter_mut().for_each(Vec::clear);
            deadline.check()?;
            let before = self.values.clone();
            let count = accepted.len();
            accepted.retain(|relation| self.impose_again(relation));

            // A relation that only nearly follows from the others is never met exactly.
            let is_still = |(old, new): (&f64, &f64)| (new - old).abs() < SETTLED * self.noise;
            if accepted.len() == count && before.iter().zip(&self.values).all(is_still) {
                break;
            }
        }
        self.accepted = accepted;
        Ok(())
    }

    /// Returns whether `relation` can be kept. One that only seemed independent of the others, and
    /// contradicts them, could be met only by tearing the figure apart.
    fn impose_again(&mut self, relation: &Relation) -> bool {
        let linear = relation.linearised(&self.values);
        let step = self.step_for(&linear.gradient);
        let is_redundant = step.variance < (REDUNDANT * self.noise / 10.0).powi(2);
        let is_within_reach = linear.residual.abs() < TEARING * step.variance.abs().sqrt();
        if !is_redundant && is_within_reach {
            self.take(step, linear.residual);
        }
        is_redundant || is_within_reach
    }

    /// The variance of [`Self::step_for`]. Most relations are only asked about, and this looks at
    /// no unknown but their own.
    fn variance_along(&self, gradient: &[(Unknown, f64)]) -> f64 {
        let overlaps = self.overlaps(gradient);

        let mut variance = 0.0;
        for &(unknown, slope) in gradient {
            let mut direction = 0.0;
            for &(measured, weight) in gradient {
                let shared = self.covariance[measured].iter();
                for (_, covariance) in shared.filter(|&&(other, _)| other == unknown) {
                    direction += covariance * weight;
                }
            }
            for &(step, amount) in &self.moved_by[unknown] {
                direction -= amount * overlaps[step] / self.steps[step].variance;
            }
            variance += direction * slope;
        }
        variance
    }

    /// How far each step so far has moved the unknowns along `gradient`.
    fn overlaps(&self, gradient: &[(Unknown, f64)]) -> Vec<f64> {
        let mut overlaps = vec![0.0; self.steps.len()];
        for &(unknown, slope) in gradient {
            for &(step, amount) in &self.moved_by[unknown] {
                overlaps[step] += amount * slope;
            }
        }
        overlaps
    }

    /// The covariance that is left after all steps so far, times `gradient`.
    fn step_for(&self, gradient: &[(Unknown, f64)]) -> Step {
        let mut direction = vec![0.0; self.values.len()];
        let overlaps = self.overlaps(gradient);
        for &(unknown, slope) in gradient {
            for &(other, covariance) in &self.covariance[unknown] {
                direction[other] += covariance * slope;
            }
        }
        for (step, overlap) in self
            .steps
            .iter()
            .zip(overlaps)
            .filter(|(_, overlap)| *overlap != 0.0)
        {
            let share = overlap / step.variance;
            for run in &step.direction {
                for (sum, amount) in direction[run.first..].iter_mut().zip(&run.amounts) {
                    *sum -= amount * share;
                }
            }
        }

        let variance: f64 = gradient
            .iter()
            .map(|&(unknown, slope)| direction[unknown] * slope)
            .sum();
        let least = NEGLIGIBLE * REDUNDANT * variance.abs().sqrt() * self.noise;
        Step {
            direction: Run::all_in(&direction, least),
            variance,
        }
    }

    fn take(&mut self, step: Step, residual: f64) {
        for run in &step.direction {
            let moves = (run.first..).zip(&run.amounts);
            for (unknown, &amount) in moves.filter(|&(_, &amount)| amount != 0.0) {
                self.values[unknown] -= amount * residual / step.variance;
                self.moved_by[unknown].push((self.steps.len(), amount));
            }
        }
        self.steps.push(step);
    }
}

#[cfg(test)]
mod tests {
    use super::super::relation::Sum;
    use super::*;

    #[test]
    fn a_likely_relation_is_met_halfway_and_an_unlikely_one_is_refused() {
        let mut solver = Solver::new(0.01);
        let [a, b, c] = [1.00, 1.02, 1.30].map(|value| Sum::of(solver.coordinate(value)));
        assert!(solver.impose(a.minus(&b).equals(0.0), 3.0));
        assert!(!solver.impose(b.minus(&c).equals(0.0), 3.0));
        assert!(
            solver
                .values()
                .iter()
                .zip([1.01, 1.01, 1.30])
                .all(|(found, wanted)| (found - wanted).abs() < 1e-12)
        );
    }

    #[test]
    fn a_relation_that_contradicts_earlier_ones_changes_nothing() {
        let mut solver = Solver::new(0.01);
        let a = Sum::of(solver.coordinate(3.19));
        assert!(solver.impose(a.equals(3.2), 3.0));
        assert!(!solver.impose(a.equals(3.19), 3.0));
        assert!((solver.values()[0] - 3.2).abs() < 1e-12);
    }
}
