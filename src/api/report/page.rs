//! The page's markup.

use super::messages::Message;
use super::model::models;
use super::{Outcome, Report};
use crate::api::legend;
use crate::evidence::Ledger;
use crate::{Certainty, Part, Profile, Projection};
use maud::{DOCTYPE, Markup, PreEscaped, html};

/// The page loads nothing, and the browser is told to hold it to that.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

const SCRIPTS: [&str; 4] = [
    include_str!("drag.js"),
    include_str!("raster.js"),
    include_str!("viewer.js"),
    include_str!("sheet.js"),
];

pub fn page(
    report: &Report,
    title: &str,
    facts: &[(&str, String)],
    sheet: Option<Markup>,
    ledger: &Ledger,
    messages: &[Message],
) -> String {
    let (parts, models) = (report.parts(), models(report.parts()));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                header { h1 { (title) } (verdict(report)) }
                main {
                    @if let Some(sheet) = sheet { (sheet_section(sheet, ledger, !parts.is_empty())) }
                    @if !parts.is_empty() { (solid_section(models.as_ref().err())) }
                    @if !messages.is_empty() { (message_list(messages)) }
                    @if parts.len() > 1 { (solutions(parts)) }
                    @if !facts.is_empty() { (summary(facts)) }
                    @if let Some(best) = parts.first() { (feature_tree(best)) }
                    (stage_times(&report.profile))
                }
                footer { "orthosolid " (env!("CARGO_PKG_VERSION")) }
                script #models type="application/json" {
                    (PreEscaped(serde_json::to_string(&models.unwrap_or_default()).unwrap_or_default()))
                }
                @for script in SCRIPTS { script { (PreEscaped(script)) } }
            }
        }
    };
    page.into_string()
}

fn verdict(report: &Report) -> Markup {
    html! {
        @match &report.outcome {
            Outcome::Refused { reason, .. } => { span.badge.problem { "refused" } p { (reason) } }
            Outcome::Solved { parts, .. } => {
                span.badge.verified { "verified" }
                @if !parts[0].repairs().is_empty() { span.badge.repair { "repaired" } }
                @if let Some(certainty) = parts[0].certainty {
                    span #certainty .badge.(if certainty == Certainty::Proved { "verified" } else { "warning" }) { (certainty) }
                }
            }
        }
    }
}

fn sheet_section(sheet: Markup, ledger: &Ledger, is_solved: bool) -> Markup {
    html! {
        section.picture {
            h2 { "Drawing" }
            (sheet)
            p.legend {
                @for (key, _) in legend::sorted(ledger).iter().rev() {
                    span.key style={ "--key: " (key.pen.colour) } { (key.name) }
                }
                @if is_solved { label.key.redrawn { input #show-redrawn type="checkbox" checked; "redrawn from the solid" } }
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
                            button data-place={ "place-" (i + 1) } { span.badge.(message.kind) { (i + 1) } (message.words) }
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
                span.key.differs { "differs from solution 1, which is itself compared with solution 2" }
                span { "edges that the other lacks show through" }
            }
            div {
                @for (rank, part) in parts.iter().enumerate() {
                    figure {
                        canvas.compared data-model=(rank) tabindex="0" role="img" aria-label={ "Solution " (rank + 1) } {}
                        figcaption {
                            b { (rank + 1) } " " (part.face_count()) " faces, " (format!("{:.1}", part.volume())) " mm³, "
                            (if part.projection() == Projection::First { "first" } else { "third" }) " angle"
                        }
                    }
                }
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
                p.legend { "The bottom-up engine gives no tree. For a turned or extruded part, --engine csg does." }
            }
            ol { @for feature in part.features() { li { (feature) } } }
        }
    }
}

fn stage_times(profile: &Profile) -> Markup {
    let row = |name: &str, time: std::time::Duration| {
        html! {
            tr {
                th { (name) }
                td.number { (format!("{:.1} ms", time.as_secs_f64() * 1e3)) }
                td.share { div style=(format!("width: {:.1}%", 100.0 * time.div_duration_f64(profile.time))) {} }
            }
        }
    };
    html! {
        section #stages {
            h2 { "Stage times" }
            table { @for stage in &profile.stages { (row(stage.name, stage.time)) } (row("in all", profile.time)) }
        }
    }
}
