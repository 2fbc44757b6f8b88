//! The sheet as SVG: all that was read, the views, the redrawn lines, and the places that
//! messages name.
//!
//! The `data-` attributes let the page of `orthosolid serve` tell what was clicked.

use super::messages::Message;
use crate::api::legend;
use crate::evidence::{Ledger, Line, Mark, Style, Views};
use crate::geometry::{Box2, Shape, V2};
use crate::sheet::Hatch;
use crate::verify::drawn_in;
use crate::{Part, Problem};
use maud::{Markup, html};
use std::collections::BTreeMap;

/// The longer side of the sheet in the SVG's units. Coordinates have one decimal.
const SIDE: f64 = 10_000.0;
const MARGIN: f64 = 600.0;

/// A sheet with more texts than this is a table or a map, and would stall the browser.
const MOST_TEXTS: usize = 2000;

/// From the drawing's coordinates to the SVG's.
struct Paper {
    bounds: Box2,
    scale: f64,
}

impl Paper {
    fn place(&self, at: V2) -> V2 {
        V2::new(at.x - self.bounds.low.x, self.bounds.high.y - at.y)
            .map(|along| (along * self.scale * 10.0).round() / 10.0)
    }

    fn path(&self, class: &str, lines: impl IntoIterator<Item = Vec<V2>>) -> Markup {
        let step =
            |(i, at): (usize, V2)| format!("{}{} {}", if i == 0 { 'M' } else { 'L' }, at.x, at.y);
        let steps = lines.into_iter().flat_map(|line| {
            line.into_iter()
                .map(|at| self.place(at))
                .enumerate()
                .map(step)
        });
        html! { path class=(class) d=(steps.collect::<String>()) {} }
    }
}

/// `views` are in the part's own space. `None` if nothing was read that can be drawn.
pub fn svg(
    ledger: &Ledger,
    views: Option<&Views>,
    best: Option<&Part>,
    messages: &[Message],
) -> Option<Markup> {
    let outlines = views
        .into_iter()
        .flat_map(|views| (0..views.views.len()).map(|view| outline(views, view)));
    let notes = ledger.texts.iter().map(|(text, _)| Box2::at(text.at));
    let bounds = Box2::around(
        ledger
            .lines
            .iter()
            .map(|stroke| stroke.shape.bounds())
            .chain(notes)
            .chain(outlines),
    );
    let paper = Paper {
        bounds,
        scale: Some(SIDE / bounds.size().max()).filter(|scale| scale.is_normal())?,
    };
    let page = bounds
        .size()
        .map(|along| (along * paper.scale + 2.0 * MARGIN).ceil());
    Some(html! {
        svg #sheet viewBox={ (-MARGIN) " " (-MARGIN) " " (page.x) " " (page.y) }
            data-left=(bounds.low.x) data-top=(bounds.high.y) data-scale=(paper.scale)
            role="img" aria-label="The drawing"
        {
            (all_read(&paper, ledger))
            @if let Some(views) = views {
                @if let Some(part) = best { g #redrawn { (redrawn_lines(&paper, views, part)) } }
                (named_views(&paper, views))
                @for (i, message) in messages.iter().enumerate() {
                    @if let Some(problem) = message.place {
                        (marked(&paper, views, problem, message.kind, i + 1))
                    }
                }
            }
        }
    })
}

fn outline(views: &Views, view: usize) -> Box2 {
    let bounds = views.views[view].picture.bounds;
    Box2::of([bounds.low, bounds.high].map(|corner| views.on_sheet(view, corner).0))
}

/// The view that is nearest to a problem's place.
pub fn view_at(views: &Views, problem: &Problem) -> usize {
    let at = V2::from(problem.at);
    let distance = |view: &usize| {
        (at - at
            .sup(&outline(views, *view).low)
            .inf(&outline(views, *view).high))
        .norm()
    };
    (0..views.views.len())
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .unwrap_or(0)
}

fn line_of(views: &Views, view: usize, mark: &Mark) -> Vec<V2> {
    mark.shape
        .points(views.tolerance.sag())
        .into_iter()
        .map(|point| views.on_sheet(view, point).0)
        .collect()
}

const STYLES: [(Style, &str); 2] = [(Style::Hidden, "dashed"), (Style::Visible, "whole")];

fn all_read(paper: &Paper, ledger: &Ledger) -> Markup {
    let sag = 0.5 / paper.scale;
    // Filled by the even-odd rule, wedges from one point to each piece of a boundary cover just
    // what it encloses.
    let wedges = |hatch: &Hatch| -> Vec<Vec<V2>> {
        let wedge = |shape: &Shape| [vec![hatch.boundary[0].at(0.0)], shape.points(sag)].concat();
        hatch.boundary.iter().map(wedge).collect()
    };
    html! {
        g #read {
            @for hatch in &ledger.hatches { (paper.path("hatched", wedges(hatch))) }
            @for (key, lines) in legend::sorted(ledger) {
                @let class = if key.pen.dashed { "dashed" } else { "whole" };
                @for (layer, lines) in by_layer(&lines) {
                    g stroke=(key.pen.colour) data-layer=(layer) {
                        title { (key.name) }
                        (paper.path(class, lines.iter().map(|line| line.shape.points(sag))))
                    }
                }
            }
            @for (note, _) in ledger.texts.iter().take(MOST_TEXTS) {
                @let at = paper.place(note.at);
                @let size = (note.height * paper.scale * 1.3).clamp(60.0, 600.0).round();
                text x=(at.x) y=(at.y) font-size=(size) { (note.words) }
            }
        }
    }
}

fn by_layer<'a>(lines: &[&'a Line]) -> BTreeMap<&'a str, Vec<&'a Line>> {
    let mut layers: BTreeMap<&str, Vec<&Line>> = BTreeMap::new();
    for &line in lines {
        layers.entry(&line.source.layer).or_default().push(line);
    }
    layers
}

fn named_views(paper: &Paper, views: &Views) -> Markup {
    html! {
        g #views {
            @for (i, view) in views.views.iter().enumerate() {
                @for (style, class) in STYLES {
                    @let marks = view.picture.ink.marks.iter().filter(|mark| mark.style == style);
                    (paper.path(class, marks.map(|mark| line_of(views, i, mark))))
                }
                @let Box2 { low, high } = outline(views, i);
                @let corner = paper.place(V2::new(low.x, high.y));
                text x=(corner.x) y=(corner.y) dy="-0.6em" data-view=(view.frame.name())
                    data-box={ (low.x) "," (low.y) "," (high.x) "," (high.y) }
                {
                    (view.frame.name())
                    @if let Some(section) = &view.section { ", " (section.kind.name()) }
                }
            }
        }
    }
}

fn redrawn_lines(paper: &Paper, views: &Views, part: &Part) -> Markup {
    html! {
        @for (i, view) in views.views.iter().enumerate() {
            @let marks = drawn_in(&part.solid, view);
            @for (style, class) in STYLES {
                @let own = marks.iter().filter(|mark| mark.style == style);
                (paper.path(class, own.map(|mark| line_of(views, i, mark))))
            }
        }
    }
}

/// A numbered ring round the place, and the stroke there if the problem names one.
fn marked(paper: &Paper, views: &Views, problem: &Problem, kind: &str, number: usize) -> Markup {
    let view = view_at(views, problem);
    let in_view = V2::from(problem.at) * views.size.millimetres_a_unit - views.views[view].on_sheet;
    let marks = views.views[view].picture.ink.marks.iter();
    let named = marks.filter(|mark| {
        problem
            .entity
            .as_ref()
            .is_some_and(|entity| *entity == mark.source.to_string())
    });
    let stroke = named.min_by(|a, b| {
        a.shape
            .distance(in_view)
            .total_cmp(&b.shape.distance(in_view))
    });
    let at = paper.place(problem.at.into());
    html! {
        g.place.(kind) id={ "place-" (number) } {
            (paper.path("whole", stroke.map(|mark| line_of(views, view, mark))))
            circle cx=(at.x) cy=(at.y) r="120" {}
            text x=(at.x) y=(at.y) dx="0.9em" dy="-0.6em" { (number) }
        }
    }
}
