//! The solutions that an engine finds for one reading of a sheet.

use super::assumptions::{self, Origin};
use crate::evidence::{Opening, Reading, View, Views};
use crate::limits::Deadline;
use crate::reconstruct::brep::{self, Job, Outcome, Ranked, heed_pictorials, keep_the_plainest};
use crate::reconstruct::{Settings, csg};
use crate::record::{Recorder, Step};
use crate::{Ambiguity, Assumption, Certainty, Engine, Error, Options, Part, Thread, Units};
use rayon::prelude::*;
use std::time::Duration;

/// Solutions are built in lots of no more than this, so that the time limit is looked at between
/// them.
const MOST_AT_ONCE: usize = 64;

/// Counting builds solids of about this many faces in all.
const FACES_BUILT: usize = 2000;

/// However large or small the solid is, counting builds so many of them.
const FEWEST_COUNTED: usize = 8;
const MOST_COUNTED: usize = 128;

/// How many solids give the drawing, among the candidates tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// There are at least this many.
    pub at_least: u128,
    /// The search was complete, so there are no more.
    pub exact: bool,
}

/// What every engine is given beside the views.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub options: &'a Options,
    pub recorder: &'a Recorder,
    pub deadline: &'a Deadline,
    pub is_second_reading: bool,
}

/// A drawing that has at least one verified solid. Further ones are built when they are asked for.
pub struct Conversion {
    pub(crate) views: Views,
    sources: Vec<Ranked>,
    parts: Vec<Part>,
    warnings: Vec<String>,
    certainty: Certainty,
    options: Options,
    deadline: Deadline,
    /// What is left of the time limit, while no call is at work.
    time_left: Option<Duration>,
}

impl std::fmt::Debug for Conversion {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Conversion")
            .field("solutions_built", &self.parts.len())
            .finish_non_exhaustive()
    }
}

impl Conversion {
    fn new(views: &Views, request: Request) -> Self {
        Self {
            views: views.clone(),
            sources: Vec::new(),
            parts: Vec::new(),
            warnings: views.ledger.warnings(),
            certainty: Certainty::Ambiguous,
            options: request.options.clone(),
            deadline: request.deadline.clone(),
            time_left: None,
        }
    }

    /// Turns the outline and drills the holes, with no search. `None` if that is not the part.
    pub(super) fn by_turning(views: &Views, request: Request) -> Result<Option<Self>, Error> {
        let readings = request.options.readings(views);
        let trees = request.recorder.time(Step::Features, || {
            csg::turned_and_drilled(views, &readings, request.deadline)
        });
        let trees = trees.map_err(|refusal| Error::no_tree(refusal, views))?;
        if trees.is_empty() {
            return Ok(None);
        }

        let mut conversion = Self::new(views, request);
        conversion.keep_trees(trees, &views.openings);
        conversion.finished().map(Some)
    }

    pub(super) fn by_csg(views: &Views, request: Request) -> Result<Self, Error> {
        let readings = request.options.readings(views);
        let trees = request.recorder.time(Step::Features, || {
            csg::solve(
                views,
                &readings,
                &request.options.settings(),
                request.deadline,
            )
        });
        let trees = trees.map_err(|refusal| Error::no_tree(refusal, views))?;

        let mut conversion = Self::new(views, request);
        conversion.keep_trees(trees, &[]);
        conversion.finished()
    }

    pub(super) fn by_brep(views: &Views, request: Request) -> Result<Self, Error> {
        if views.views.len() == 1 {
            return Err(Error::OneView);
        }

        let outcome = brep::solve(Job {
            views,
            readings: &request.options.readings(views),
            settings: &Settings {
                is_second_reading: request.is_second_reading,
                ..request.options.settings()
            },
            recorder: request.recorder,
            deadline: request.deadline,
        })?;
        let mut sources = match outcome {
            Outcome::Solved(sources) => sources,
            Outcome::Stuck(refusal) => {
                return Err(Error::stuck(&refusal.why, views, &refusal.reading));
            }
        };

        heed_pictorials(&mut sources, views, request.deadline);
        if !request.options.widest {
            keep_the_plainest(&mut sources, views, request.deadline);
        }
        let mut conversion = Self::new(views, request);
        conversion.sources = sources;
        conversion.finished()
    }

    /// Stops the clock, keeping the time until `deadline` for further solutions.
    pub(super) fn paused(mut self, deadline: &Deadline) -> Self {
        self.time_left = Some(deadline.time_left());
        self
    }

    /// Runs the clock for as long as `work` takes, so that a caller loses nothing by being idle.
    fn on_the_clock<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let Some(time_left) = self.time_left.take() else {
            return work(self);
        };
        self.deadline = Deadline::new(time_left, &self.options.cancel);
        let result = work(self);
        self.time_left = Some(self.deadline.time_left());
        result
    }

    fn keep_trees(&mut self, mut trees: Vec<(csg::Tree, Reading)>, openings: &[Opening]) {
        trees.sort_by_key(|((features, _), _)| features.len());
        let part = |((features, verified), reading)| {
            self.with_assumptions(
                Part::new(verified, features, &self.views, &reading),
                &reading,
                openings,
            )
        };
        self.keep(trees.into_iter().map(part).collect());
    }

    fn finished(mut self) -> Result<Self, Error> {
        self.solution(0).ok_or(Error::TimedOut)?;
        self.settle_certainty();
        assumptions::check_answers(self.assumptions(), &self.options)?;
        Ok(self)
    }

    /// Looks for a second solution, and tells the parts built so far what that comes to.
    fn settle_certainty(&mut self) {
        if self.solution(1).is_none() {
            if !self.sources.iter().all(Ranked::is_exhausted) {
                self.parts[0].assumptions.push(assumptions::cut_short());
            }
            self.certainty = if self.assumptions().is_empty() {
                Certainty::Proved
            } else {
                Certainty::Assumed
            };
        }
        for part in &mut self.parts {
            part.certainty = Some(self.certainty);
        }
    }

    fn with_assumptions(&self, mut part: Part, reading: &Reading, openings: &[Opening]) -> Part {
        let unmade = part.amend(&self.views, reading, &self.deadline);
        let origin = Origin {
            unmade: &unmade,
            views: &self.views,
            reading,
            engine: self.engine(),
            openings,
            is_floored: self.sources.iter().any(Ranked::is_floored),
            options: &self.options,
        };
        part.assumptions = assumptions::assumptions(&part, &origin);
        part.certainty = Some(self.certainty);
        part
    }

    /// How sure it is that the best solid is the part that was drawn.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// What the best solid rests on. [`Options::assume`] sets each otherwise.
    pub fn assumptions(&self) -> &[Assumption] {
        self.best().assumptions()
    }

    /// Adds those of `fresh` that are like none before them.
    fn keep(&mut self, fresh: Vec<Part>) {
        let is_new = |(i, part): (usize, &Part)| {
            let mut earlier = self.parts.iter().chain(&fresh[..i]);
            !earlier.any(|old| {
                old.solid
                    .is_alike(&part.solid, old.projection != part.projection)
            })
        };
        let verdicts: Vec<bool> = fresh.par_iter().enumerate().map(is_new).collect();
        self.parts.extend(
            fresh
                .into_iter()
                .zip(verdicts)
                .filter_map(|(part, is_new)| is_new.then_some(part)),
        );
    }

    /// The solid that was most likely meant.
    pub fn best(&self) -> &Part {
        &self.parts[0]
    }

    /// The solution at `rank`, the best being 0. `None` if there are fewer, or the time limit ran
    /// out. All before it are built too, side by side, so ask for the last one first.
    pub fn solution(&mut self, rank: usize) -> Option<&Part> {
        self.on_the_clock(|conversion| conversion.build_up_to(rank));
        self.parts.get(rank)
    }

    fn build_up_to(&mut self, rank: usize) {
        while self.parts.len() <= rank {
            let wanted = (rank - self.parts.len())
                .saturating_add(1)
                .min(MOST_AT_ONCE);
            let fresh: Vec<Part> = (1..=wanted)
                .rev()
                .map_while(|left| self.next_part(left))
                .collect();
            if fresh.is_empty() {
                break;
            }
            self.keep(fresh);
        }
    }

    fn next_part(&mut self, wanted: usize) -> Option<Part> {
        let each = wanted / self.sources.len().max(1);
        let mut cheapest = None;
        let mut least_cost = f64::INFINITY;
        for (index, source) in self.sources.iter_mut().enumerate() {
            if let Ok(Some(cost)) = source.peek(each, &self.deadline)
                && (cheapest.is_none() || cost < least_cost)
            {
                cheapest = Some(index);
                least_cost = cost;
            }
        }

        let verified = self.sources[cheapest?].take()?;
        let source = &self.sources[cheapest?];
        let part = Part::new(verified, Vec::new(), &self.views, &source.reading);
        Some(self.with_assumptions(part, &source.reading, &source.openings))
    }

    /// Counts the solutions. A few are counted by building them all; where independent ambiguities
    /// multiply to more, each ambiguity's alternatives are built, and not their product.
    pub fn count(&mut self) -> Count {
        self.on_the_clock(Self::count_by_building)
    }

    fn count_by_building(&mut self) -> Count {
        let most = (FACES_BUILT / self.best().face_count()).clamp(FEWEST_COUNTED, MOST_COUNTED);
        let combinations = self
            .sources
            .iter()
            .map(|source| source.choices.combinations());
        let are_few = combinations.fold(0, u128::saturating_add) <= most as u128;
        self.build_up_to(if are_few { most } else { 1 });

        let built = Count {
            at_least: self.parts.len() as u128,
            exact: !self.sources.is_empty() && self.sources.iter().all(Ranked::is_exhausted),
        };
        if built.exact {
            return built;
        }

        // The two projection angles may give some of the same parts, so their counts do not add.
        let largest = self
            .sources
            .iter()
            .filter_map(|source| source.product(most, &self.deadline))
            .max_by_key(|product| product.solutions);
        match largest {
            Some(product) if product.solutions >= built.at_least => Count {
                at_least: product.solutions,
                exact: product.is_complete && self.sources.len() == 1,
            },
            _ => built,
        }
    }

    /// Where the solutions differ, if there is more than one.
    pub fn ambiguity(&mut self) -> Option<Ambiguity> {
        self.solution(1)?;
        let own = self
            .sources
            .iter()
            .find(|source| source.reading.projection == self.best().projection);
        Some(Ambiguity::of(
            &self.parts,
            &own.map(Ranked::regions).unwrap_or_default(),
        ))
    }

    /// Each sectional view, with its kind and its planes in the best solid's space, in words.
    pub fn sections(&self) -> Vec<String> {
        self.views
            .reading(self.best().projection)
            .views
            .iter()
            .filter_map(View::section_in_words)
            .collect()
    }

    /// The screw threads that the sheet draws or calls for. The solids have plain cylinders there.
    pub fn threads(&self) -> &[Thread] {
        &self.views.threads
    }

    /// What on the sheet was set aside or is in doubt, in words.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The engine that found the solids.
    pub fn engine(&self) -> Engine {
        if self.sources.is_empty() {
            Engine::Csg
        } else {
            Engine::Brep
        }
    }

    /// The unit that the drawing's numbers were taken to be in.
    pub fn units(&self) -> Units {
        self.views.size.units
    }

    /// Length on the sheet over length of the part.
    pub fn scale(&self) -> f64 {
        self.views.size.scale
    }

    /// What the units and the scale rest on, in words.
    pub fn size_basis(&self) -> &str {
        &self.views.size.basis
    }

    /// Points closer than this many millimetres were taken to be one.
    pub fn tolerance(&self) -> f64 {
        self.views.tolerance.merge.max(self.views.tolerance.noise)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_that_a_caller_is_idle_does_not_count() {
        let options = Options {
            time_limit: Duration::from_secs(3600),
            ..Options::default()
        };
        let drawing = include_bytes!("../../fixtures/two-view-pockets.dxf");
        let mut conversion = crate::convert(drawing, &options).unwrap();
        assert!(conversion.parts.len() <= 20);

        // This is how the last call's deadline looks to a caller who comes back a day later.
        conversion.deadline = Deadline::new(Duration::ZERO, &options.cancel);
        assert!(conversion.solution(20).is_some());
    }
}
