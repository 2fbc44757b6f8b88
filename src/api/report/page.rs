//! The page's markup.

use super::messages::Message;
use super::model::models;
use super::outcome::Outcome;
use crate::api::legend;
use crate::evidence::Ledger;
use crate::{Certainty, Part, Profile, Projection};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::time::Duration;

/// The page loads nothing, and the browser is told to hold it to that.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

const SCRIPTS: [&str; 5] = [
    include_str!("drag.js"),
    include_str!("raster.js"),
    include_str!("viewer.js"),
    include_str!("sheet.js"),
    include_str!("start.js"),
];

pub struct Page<'a> {
    pub title: &'a str,
    pub facts: &'a [(&'a str, String)],
    pub outcome: &'a Outcome,
    pub profile: &'a Profile,
    pub sheet: Option<Markup>,
    pub ledger: &'a Ledger,
    pub messages: &'a [Message<'a>],
}

impl Page<'_> {
    pub fn to_html(&self) -> String {
        let parts = self.outcome.parts();
        let models = models(parts);
        let shown = models.as_deref().unwrap_or_default();
        let numbers = serde_json::to_string(shown).unwrap_or_default();

        let page = html! {
            (DOCTYPE)
            html lang="en" {
                (head(self.title))
                body {
                    header { h1 { (self.title) } (verdict(self.outcome)) }
                    main {
                        @if let Some(sheet) = &self.sheet {
                            (sheet_section(sheet, self.ledger, !parts.is_empty()))
                        }
                        @if !parts.is_empty() { (solid_section(models.as_ref().err())) }
                        @if !self.messages.is_empty() { (message_list(self.messages)) }
                        @if parts.len() > 1 { (solutions(parts)) }
                        @if !self.facts.is_empty() { (summary(self.facts)) }
                        @if let Some(best) = parts.first() { (feature_tree(best)) }
                        (stage_times(self.profile))
                    }
                    footer { "orthosolid " (env!("CARGO_PKG_VERSION")) }
                    script #models type="application/json" { (PreEscaped(numbers)) }
                    @for script in SCRIPTS { script { (PreEscaped(script)) } }
                }
            }
        };
        page.into_string()
    }
}

fn head(title: &str) -> Markup {
    html! {
        head {
            meta charset="utf-8";
            meta http-equiv="Content-Security-Policy" content=(POLICY);
            meta name="viewport" content="width=device-width, initial-scale=1";
            title { (title) }
            style { (PreEscaped(include_str!("page.css"))) }
        }
    }
}

fn verdict(outcome: &Outcome) -> Markup {
    html! {
        @match outcome {
            Outcome::Refused { reason, .. } => { span.badge.problem { "refused" } p { (reason) } }
            Outcome::Solved { parts, .. } => {
                span.badge.verified { "verified" }
                @if !parts[0].repairs().is_empty() { span.badge.repair { "repaired" } }
                @if let Some(certainty) = parts[0].certainty {
                    @let class = if certainty == Certainty::Proved {
                        "verified"
                    } else {
                        "warning"
                    };
                    span #certainty .badge.(class) { (certainty) }
                }
            }
        }
    }
}

fn sheet_section(sheet: &Markup, ledger: &Ledger, is_solved: bool) -> Markup {
    html! {
        section.picture {
            h2 { "Drawing" }
            (sheet)
            p.legend {
                @for (key, _) in legend::sorted(ledger).iter().rev() {
                    span.key style={ "--key: " (key.pen.colour) } { (key.name) }
                }
                @if is_solved {
                    label.key.redrawn {
                        input #show-redrawn type="checkbox" checked;
                        "redrawn from the solid"
                    }
                }
                button #whole-sheet { "whole sheet" }
            }
        }
    }
}

fn solid_section(unmeshed: Option<&crate::MeshError>) -> Markup {
    html! {
        section.picture {
            h2 { "Solid" }
            @if let Some(error) = unmeshed {
                p { "The solid cannot be shown: " (error) }
            } @else {
                canvas #solid data-model="0" tabindex="0" role="img" aria-label="The solid" {}
                p.legend {
                    span { "drag to turn, scroll to zoom, shift-drag to move" }
                    label { input #show-hidden type="checkbox"; "hidden edges" }
                    button #whole-solid { "reset" }
                }
            }
        }
    }
}

fn message_list(messages: &[Message]) -> Markup {
    html! {
        section #messages {
            h2 { "Messages" }
            ul {
                @for (i, message) in messages.iter().enumerate() {
                    li {
                        @if message.place.is_some() {
                            button data-place={ "place-" (i + 1) } {
                                span.badge.(message.kind) { (i + 1) } (message.words)
                            }
                        } @else {
                            span.badge.(message.kind) { (message.kind) } (message.words)
                        }
                    }
                }
            }
        }
    }
}

fn solutions(parts: &[Part]) -> Markup {
    html! {
        section #solutions {
            h2 { "Solutions" }
            p.legend {
                span.key.differs {
                    "differs from solution 1, which is itself compared with solution 2"
                }
                span { "edges that the other lacks show through" }
            }
            div { @for (rank, part) in parts.iter().enumerate() { (solution(rank, part)) } }
        }
    }
}

fn solution(rank: usize, part: &Part) -> Markup {
    let angle = match part.projection() {
        Projection::First => "first",
        Projection::Third => "third",
    };
    html! {
        figure {
            canvas.compared data-model=(rank) tabindex="0" role="img"
                aria-label={ "Solution " (rank + 1) } {}
            figcaption {
                b { (rank + 1) } " " (part.face_count()) " faces, "
                (format!("{:.1}", part.volume())) " mm³, " (angle) " angle"
            }
        }
    }
}

fn summary(facts: &[(&str, String)]) -> Markup {
    html! {
        section #summary {
            h2 { "Summary" }
            table { @for (label, words) in facts { tr { th { (label) } td { (words) } } } }
        }
    }
}

fn feature_tree(part: &Part) -> Markup {
    html! {
        section #features {
            h2 { "Feature tree" }
            @if part.features().is_empty() {
                p.legend {
                    "The bottom-up engine gives no tree. "
                    "For a turned or extruded part, --engine csg does."
                }
            }
            ol { @for feature in part.features() { li { (feature) } } }
        }
    }
}

fn stage_times(profile: &Profile) -> Markup {
    let row = |name: &str, time: Duration| {
        let percent = 100.0 * time.div_duration_f64(profile.time);
        html! {
            tr {
                th { (name) }
                td.number { (format!("{:.1} ms", time.as_secs_f64() * 1e3)) }
                td.share { div style=(format!("width: {percent:.1}%")) {} }
            }
        }
    };
    html! {
        section #stages {
            h2 { "Stage times" }
            table {
                @for stage in &profile.stages { (row(stage.name, stage.time)) }
                (row("in all", profile.time))
            }
        }
    }
}
