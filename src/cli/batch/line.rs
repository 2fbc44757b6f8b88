//! What a batch says of one drawing.

use crate::cli::terminal::{BAD, DOUBT, GOOD, complain, harmless, say, say_json};
use serde_json::Value;
use std::path::PathBuf;

pub const CONVERTED: &str = "converted";
pub const UP_TO_DATE: &str = "up to date";

/// What a drawing with each status comes to.
pub const FAILURES: [(u8, &str); 5] = [
    (1, "file error"),
    (2, "not usable"),
    (3, "refused"),
    (4, "timed out"),
    (101, "crashed"),
];

pub struct Line {
    /// The JSON of a single conversion. That is all there is of one that is up to date.
    json: Value,
    pub page: Option<PathBuf>,
}

impl Line {
    pub fn new(mut json: Value, page: Option<PathBuf>, is_up_to_date: bool) -> Self {
        if let Some(fields) = json.as_object_mut() {
            fields.insert("up_to_date".into(), is_up_to_date.into());
        }
        Self { json, page }
    }

    pub fn status(&self) -> u8 {
        self.json["status"]
            .as_u64()
            .and_then(|status| status.try_into().ok())
            .unwrap_or(1)
    }

    pub fn text(&self, field: &str) -> &str {
        self.json[field].as_str().unwrap_or_default()
    }

    pub fn outcome(&self) -> &'static str {
        match FAILURES.iter().find(|failure| failure.0 == self.status()) {
            Some((_, words)) => words,
            None if self.json["up_to_date"] == true => UP_TO_DATE,
            None => CONVERTED,
        }
    }

    /// Reasons to look at a solid before using it.
    pub fn doubts(&self) -> Vec<&'static str> {
        let any = |list: &Value| list.as_array().is_some_and(|list| !list.is_empty());
        let is_ambiguous = self.json["solution_count"].as_f64() > Some(1.0);
        let doubts = [
            ("ambiguous", is_ambiguous),
            ("assumed", self.text("certainty") == "assumed"),
            (
                "cut short",
                self.text("engine") == "brep"
                    && self.json["search_complete"] == false
                    && !is_ambiguous,
            ),
            ("repaired", any(&self.json["solutions"][0]["repairs"])),
            ("warned", any(&self.json["warnings"])),
        ];
        doubts
            .into_iter()
            .filter_map(|(word, holds)| holds.then_some(word))
            .collect()
    }

    pub fn print(&self, as_json: bool) {
        if as_json {
            say_json(&self.json);
        } else {
            let colour = if self.status() == 0 { GOOD } else { BAD };
            let file = self.json["solutions"][0]["file"]
                .as_str()
                .map(|file| format!(" -> {file}"))
                .unwrap_or_default();
            let doubts = self
                .doubts()
                .into_iter()
                .map(|word| format!("  {DOUBT}{}{DOUBT:#}", word.to_uppercase()));
            let names = harmless(format!("{}{file}", self.text("drawing")));
            say(format!(
                "{colour}{:<12}{colour:#}{names}{}",
                self.outcome(),
                doubts.collect::<String>()
            ));
        }
        if self.status() != 0 {
            complain(self.text("drawing"), self.text("error"), self.text("hint"));
        }
    }
}
