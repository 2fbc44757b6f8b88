//! One reading of the views, in which the approaches are tried in turn.

use super::attempt::Attempt;
use super::improve::{Effort, improved};
use super::mirror::mirrored;
use super::refusal::Refusal;
use super::starts::{Approach, approaches};
use super::tidy::tidied;
use crate::evidence::{Reading, Views};
use crate::kernel::features::Feature;
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::Settings;
use rayon::prelude::*;

pub struct Lane<'a> {
    pub reading: &'a Reading,
    views: Views,
    untried: std::vec::IntoIter<Approach>,
    /// The tree that the last quick run started from, unless its tree was carried over.
    start: Option<Vec<Feature>>,
    settings: &'a Settings,
    deadline: &'a Deadline,
}

impl<'a> Lane<'a> {
    pub fn new(
        folded: &Views,
        reading: &'a Reading,
        settings: &'a Settings,
        deadline: &'a Deadline,
    ) -> Result<Self, Refusal> {
        let views = folded.as_read(reading);
        Ok(Self {
            reading,
            untried: approaches(&views, settings, deadline)?.into_iter(),
            views,
            start: None,
            settings,
            deadline,
        })
    }

    pub fn has_untried(&self) -> bool {
        self.untried.len() > 0
    }

    /// Tries the next approach, if it has a tree. `other` is what that came to in another reading.
    pub fn run_quickly(
        &mut self,
        other: Option<&Attempt>,
        its_reading: &Reading,
    ) -> Result<Option<Attempt>, TimedOut> {
        self.start = None;
        // One reading may have fewer approaches than the other.
        let approach = self.untried.next().unwrap_or_default();
        if let Some(other) = other
            && let Some(own) = self.carried_over(other, its_reading)?
        {
            return Ok(Some(own));
        }

        let starts: Vec<Attempt> = approach
            .into_par_iter()
            .map(|features| self.attempt(features))
            .collect::<Result<_, _>>()?;
        let Some(start) = Attempt::nearest(starts) else {
            return Ok(None);
        };
        self.start = Some(start.features.clone());
        self.completed(start, Effort::Quick).map(Some)
    }

    /// Tries the same approach again from its start, since the `quick` run may have kept a false
    /// cut.
    pub fn run_thoroughly(&mut self, quick: Attempt) -> Result<Attempt, TimedOut> {
        let start = match self.start.take() {
            Some(start) if start.len() < quick.features.len() => self.attempt(start)?,
            _ => quick,
        };
        let attempt = self.completed(start, Effort::Thorough)?;

        // A line is taken for a stray one only now that no cut explains it.
        if self.settings.strict {
            return Ok(attempt);
        }
        attempt.without_stray_lines(&self.views, self.deadline)
    }

    /// The mirror image of the other reading's tree, if that leaves nothing to search for here.
    fn carried_over(
        &self,
        other: &Attempt,
        its_reading: &Reading,
    ) -> Result<Option<Attempt>, TimedOut> {
        let is_verified = other.outcome.is_ok();
        if !is_verified && !other.has_only_wrong_types() {
            return Ok(None);
        }

        let own = self.attempt(mirrored(&other.features, its_reading, self.reading))?;
        if is_verified {
            let is_settled = own.outcome.is_ok() || own.has_only_wrong_types();
            return Ok(is_settled.then_some(own));
        }
        if own.outcome.is_err() {
            return Ok(None);
        }
        self.completed(own, Effort::Quick).map(Some)
    }

    fn completed(&self, start: Attempt, effort: Effort) -> Result<Attempt, TimedOut> {
        // One view gives no cut a depth.
        if self.views.views.len() == 1 {
            return Ok(start);
        }
        let attempt = improved(start, effort, &self.views, self.deadline)?;
        Ok(tidied(attempt, &self.views, self.deadline))
    }

    fn attempt(&self, features: Vec<Feature>) -> Result<Attempt, TimedOut> {
        Attempt::new(features, &self.views, self.deadline)
    }
}
