//! Walks through the combinations of alternatives, the cheapest first, without listing them all.
//!
//! Each combination follows from exactly one other: the one whose last pick that is not zero is one
//! lower. So taking a combination and adding its successors visits each once.

use crate::reconstruct::brep::search::choices::Choices;

/// One alternative from each group.
pub struct Combination {
    pub cost: f64,
    pub picks: Vec<usize>,
}

pub struct Frontier {
    /// The cheapest last.
    waiting: Vec<Combination>,
    /// Combinations that cost more are not wanted.
    ceiling: f64,
}

impl Frontier {
    /// `cost` is that of the combination of each group's best.
    pub fn new(choices: &Choices, cost: f64) -> Self {
        let mut frontier = Self {
            waiting: Vec::new(),
            ceiling: f64::INFINITY,
        };
        frontier.restart(choices, cost);
        frontier
    }

    pub fn restart(&mut self, choices: &Choices, cost: f64) {
        self.waiting.clear();
        if choices.combinations() > 0 {
            let picks = choices.best_picks();
            self.waiting.push(Combination { cost, picks });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    pub fn has_ceiling(&self) -> bool {
        self.ceiling.is_finite()
    }

    pub fn set_ceiling(&mut self, ceiling: f64) {
        self.ceiling = ceiling;
        self.drop_the_costly();
    }

    pub fn add_to_costs(&mut self, extra: f64) {
        for combination in &mut self.waiting {
            combination.cost += extra;
        }
    }

    pub fn next(&mut self, choices: &Choices) -> Option<Combination> {
        self.drop_the_costly();
        let taken = self.waiting.pop()?;

        let last_moved = taken.picks.iter().rposition(|&pick| pick > 0);
        for index in last_moved.unwrap_or(0)..choices.groups.len() {
            let alternatives = &choices.groups[index].alternatives;
            let pick = taken.picks[index];
            let Some(following) = alternatives.get(pick + 1) else {
                continue;
            };

            let cost = taken.cost + following.cost - alternatives[pick].cost;
            let mut picks = taken.picks.clone();
            picks[index] += 1;
            let place = self.waiting.partition_point(|other| other.cost > cost);
            self.waiting.insert(place, Combination { cost, picks });
        }
        Some(taken)
    }

    fn drop_the_costly(&mut self) {
        self.waiting
            .retain(|combination| combination.cost <= self.ceiling);
    }
}
