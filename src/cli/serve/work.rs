//! The work that the page asks for on a drawing.
//!
//! Its options are flags of `convert`, read by the same parser, so the command line that the page
//! shows gives the same result. Only the overrides are known here, and none of those is a path.

use super::identity::Identity;
use super::reply::{self, Rejection, Reply};
use crate::cli::failure::Failure;
use crate::cli::format::{Encoder, Format};
use crate::cli::overrides::Method;
use crate::cli::summary::{Summary, failure_json};
use clap::{Parser, ValueEnum};
use hyper::StatusCode;
use orthosolid::{Assumption, Cancel, Conversion, Engine, Error, Options, Report};
use serde::Serialize;
use serde_json::json;
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[arg(long, value_parser = ["all"])]
    solutions: Option<String>,
    #[command(flatten)]
    method: Method,
}

/// The query of a request.
pub struct Order {
    options: Options,
    fields: BTreeMap<String, String>,
}

/// A solution as the page is told of it.
#[derive(Serialize)]
struct Solution<'a> {
    identity: Identity,
    assumptions: &'a [Assumption],
    size: [f64; 3],
    step: String,
}

impl Order {
    pub fn parse(query: &str) -> Result<Self, Rejection> {
        let mut flags = Vec::new();
        let mut fields = BTreeMap::new();
        for (key, value) in form_urlencoded::parse(query.as_bytes()).into_owned() {
            if key == "flag" {
                flags.push(value);
            } else {
                fields.insert(key, value);
            }
        }

        let flags = Flags::try_parse_from(flags).map_err(|error| {
            let message = error.to_string();
            let first_line = message.lines().next().unwrap_or_default();
            Rejection::malformed(first_line.trim_start_matches("error: "))
        })?;
        let mut options = flags.method.options();
        options.widest = flags.solutions.is_some();
        Ok(Self { options, fields })
    }

    pub fn cancel(&self) -> Cancel {
        self.options.cancel.clone()
    }

    /// A field that is missing is empty, which no reader of it accepts but that of the name.
    fn field(&self, key: &str) -> &str {
        self.fields.get(key).map_or("", String::as_str)
    }

    /// The drawing's name is only ever a label.
    fn name(&self) -> &Path {
        Path::new(self.field("name"))
    }

    fn product_name(&self) -> String {
        let stem = self.name().file_stem().unwrap_or("part".as_ref());
        stem.to_string_lossy().into()
    }

    /// The summary of `convert --json`, the report, and the solutions that the report shows.
    pub fn convert(&self, drawing: &[u8]) -> Result<Reply, Rejection> {
        let (conversion, report) = orthosolid::report(drawing, &self.options);
        let answer = match conversion {
            Ok(mut conversion) => self.solved(&mut conversion, &report),
            Err(error) => self.refused(&error.into(), &report),
        };
        Ok(reply::ok("application/json", answer.to_string()))
    }

    fn solved(&self, conversion: &mut Conversion, report: &Report) -> serde_json::Value {
        let product = self.product_name();
        let summary = Summary::of_best(self.name(), conversion);

        let mut solutions = Vec::new();
        for (rank, part) in report.solutions().iter().enumerate() {
            let [low, high] = part.bounds();
            solutions.push(Solution {
                identity: Identity::of(report.solutions(), rank),
                assumptions: part.assumptions(),
                size: std::array::from_fn(|axis| high[axis] - low[axis]),
                step: part.to_step(&product),
            });
        }
        json!({
            "report": report.to_html(self.field("name"), &summary.findings()),
            "summary": summary,
            "solutions": solutions,
        })
    }

    fn refused(&self, failure: &Failure, report: &Report) -> serde_json::Value {
        json!({
            "report": report.to_html(self.field("name"), &[("hint", failure.hint().into())]),
            "summary": failure_json(self.name(), failure),
            "solutions": [],
        })
    }

    /// One solution in one format. It is never another solid than the page shows, as it might be
    /// after a time limit or from the other engine.
    pub fn export(&self, drawing: &[u8]) -> Result<Reply, Rejection> {
        let format = Format::from_str(self.field("format"), true).map_err(Rejection::malformed)?;
        let shown = serde_json::from_str::<Identity>(self.field("solution"))
            .ok()
            .filter(|shown| shown.rank < Report::MOST_SOLUTIONS)
            .ok_or_else(|| Rejection::malformed("the request names no solution"))?;

        let mut options = self.options.clone();
        if format.is_script() {
            options.engine = Engine::Csg;
        }
        let failed = |why: String| Rejection::new(StatusCode::UNPROCESSABLE_ENTITY, why);

        let mut conversion = orthosolid::convert(drawing, &options);
        let unfound = if format.is_script() && !matches!(conversion, Err(Error::TimedOut)) {
            "no tree of features was found for this solid, so there is no script; STEP is exact"
        } else {
            "the solid was not found again: allow more time under Settings, or download STEP"
        };
        let part = conversion
            .as_mut()
            .ok()
            .and_then(|conversion| conversion.solution(shown.rank))
            .filter(|part| shown.fits(part))
            .ok_or_else(|| failed(unfound.into()))?;
        let bytes = Encoder::new(part, &self.product_name(), None)
            .bytes(format)
            .map_err(|failure| failed(failure.to_string()))?;
        Ok(reply::ok("application/octet-stream", bytes))
    }
}
