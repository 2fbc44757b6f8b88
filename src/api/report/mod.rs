//! One self-contained HTML page about a conversion, or about a refusal.
//!
//! Text reaches the page only through `maud`, which escapes it. The scripts are given numbers
//! alone. `orthosolid serve` shows the pictures of this page, and runs its scripts.

mod messages;
mod model;
mod outcome;
mod page;
mod sheet;

use super::pipeline::{ledger_of, likeliest_views, read_file};
use crate::api::profile::profile;
use crate::evidence::{Reading, Views};
use crate::limits::Deadline;
use crate::{Conversion, Error, Options, Part, Problem, Profile, profile_file};

use messages::Message;
use outcome::Outcome;
use page::Page;
use std::path::Path;
use std::time::Duration;

/// The sheet is read again for the page, which is wanted even when the time limit was too short
/// for that.
const LEAST_READING_TIME: Duration = Duration::from_secs(5);

/// Converts the drawing at `path`, and keeps what a page about it needs.
///
/// ```
/// let (conversion, report) = orthosolid::report_file("fixtures/bracket.dxf", &Default::default());
/// let volume = format!("{:.0} mm³", conversion?.best().volume());
/// assert!(report.to_html("bracket", &[("volume", volume)]).contains("63680 mm³"));
/// # Ok::<(), orthosolid::Error>(())
/// ```
pub fn report_file(
    path: impl AsRef<Path>,
    options: &Options,
) -> (Result<Conversion, Error>, Report) {
    match read_file(path.as_ref()) {
        Ok(drawing) => report(&drawing, options),
        Err(_) => Report::of(&[], options, profile_file(path, options)),
    }
}

/// Converts the bytes of a DXF, DWG or PDF file, and keeps what a page about it needs.
pub fn report(drawing: &[u8], options: &Options) -> (Result<Conversion, Error>, Report) {
    Report::of(drawing, options, profile(drawing, options))
}

/// What is known of a conversion, whether or not it gave a solid. Nothing is drawn before
/// [`Report::to_html`], so the time limit is left to the conversion.
pub struct Report {
    drawing: Vec<u8>,
    options: Options,
    profile: Profile,
    outcome: Outcome,
}

impl std::fmt::Debug for Report {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Report")
            .field("solutions_shown", &self.outcome.parts().len())
            .finish_non_exhaustive()
    }
}

impl Report {
    /// The page shows no more solutions than this.
    pub const MOST_SOLUTIONS: usize = outcome::MOST_SHOWN;

    fn of(
        drawing: &[u8],
        options: &Options,
        (mut conversion, profile): (Result<Conversion, Error>, Profile),
    ) -> (Result<Conversion, Error>, Self) {
        let report = Self {
            drawing: drawing.into(),
            options: options.clone(),
            profile,
            outcome: Outcome::of(&mut conversion),
        };
        (conversion, report)
    }

    /// The solutions that the page shows, the best first. A refusal has none.
    pub fn solutions(&self) -> &[Part] {
        self.outcome.parts()
    }

    /// The page. `facts` are labelled lines of the caller's own, such as the files written or a
    /// hint.
    pub fn to_html(&self, title: &str, facts: &[(&str, String)]) -> String {
        let deadline = &Deadline::new(
            self.options.time_limit.max(LEAST_READING_TIME),
            &self.options.cancel,
        );
        let found = self.views(deadline);
        let ledger = match &found {
            Some((views, _)) => views.ledger.clone(),
            None => ledger_of(&self.drawing, &self.options, deadline).unwrap_or_default(),
        };
        let messages = Message::all(&self.outcome, &ledger.warnings());
        let views = found
            .as_ref()
            .map(|(views, reading)| views.as_read(reading));
        let best = self.outcome.parts().first();

        let page = Page {
            title,
            facts,
            outcome: &self.outcome,
            profile: &self.profile,
            sheet: sheet::svg(&ledger, views.as_ref(), best, &messages),
            ledger: &ledger,
            messages: &messages,
        };
        page.to_html()
    }

    /// The views, and the reading whose names for them the messages use.
    fn views(&self, deadline: &Deadline) -> Option<(Views, Reading)> {
        match &self.outcome {
            Outcome::Solved { views, parts } => {
                Some((*views.clone(), views.reading(parts[0].projection)))
            }
            Outcome::Refused { problems, .. } => {
                self.options.check().ok()?;
                let views = likeliest_views(&self.drawing, &self.options, deadline).ok()?;
                let misnamed = |reading: &Reading| {
                    let name_at = |problem: &Problem| {
                        reading.views[sheet::view_at(&views, problem)].frame.name()
                    };
                    problems
                        .iter()
                        .filter(|problem| name_at(problem) != problem.view)
                        .count()
                };
                let reading = self
                    .options
                    .readings(&views)
                    .into_iter()
                    .min_by_key(misnamed)?;
                Some((views, reading))
            }
        }
    }
}
