//! Puts dimensions and leaders together again from arrows, lines and numbers.
//!
//! Any two arrows that face each other may be a dimension, and any number nearby may be its value.
//! The pairings that agree on one scale are the right ones.

use super::StrokeIndex;
use super::arrows::{self, Arrow};
use crate::geometry::{Box2, BoxIndex, Shape, V2};
use crate::interpret::drawing::{Drawing, Role};
use crate::interpret::leader::Leader;
use crate::interpret::notes::numbers::{Numeral, size_in};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::{Dimension, Span, Text};
use std::collections::{BTreeMap, BTreeSet};

/// The middle of a number is within this many of its heights of its line.
const NUMBER_REACH: f64 = 2.4;
/// An extension line runs on past the arrow by less than this many lengths of the head.
const OVERSHOOT: f64 = 1.7;
/// Lines that are turned by less than this (sine) are parallel, for the purposes of a dimension.
const PARALLEL: f64 = 0.04;
/// Two pairings agree on the scale to within this share, whatever their decimals.
const SAME_SCALE: f64 = 4e-3;
/// What a number that words follow counts for in the vote on the scale. The leader of a callout may
/// end on another circle of its hole than the one that it names first.
const CALLOUT_VOTE: f64 = 0.5;
/// A leader has at most this many lines: one to its shoulder, the shoulder, and an underline.
const LONGEST_LEADER: usize = 3;

/// What the arrows of a sheet belong to. Strokes and texts are given by their places in the
/// drawing.
#[derive(Default)]
pub struct Found {
    pub dimensions: Vec<Dimension>,
    pub numbers: Vec<usize>,
    pub leaders: Vec<Leader>,
    /// The lines that carry arrows.
    pub shafts: BTreeSet<usize>,
    /// Arrowheads, extension lines and the shoulders of leaders.
    pub attached: BTreeSet<usize>,
}

/// A length that arrows mark, and the lines that its number may stand by.
struct Gauge {
    at: V2,
    span: Span,
    measured: f64,
    lines: Vec<Shape>,
    /// It runs from arrow to arrow, and they point outwards.
    is_plain: bool,
    /// Other extension lines cross it, so a number by it may be that of one link.
    is_crossed: bool,
}
/// A number that may be the value of a gauge.
struct Pairing {
    gauge: usize,
    text: usize,
    numeral: Numeral,
    /// What the number would measure, in drawing units.
    measured: f64,
    /// From the number to the gauge's lines, in heights of the number.
    distance: f64,
}

impl Pairing {
    fn agrees_with(&self, scale: f64, grain: f64) -> bool {
        let allowed = self.numeral.rounding.min(self.numeral.value / 50.0) * scale
            + self.measured * SAME_SCALE
            + 2.0 * grain;
        (self.measured - self.numeral.value * scale).abs() < allowed
    }
}

pub fn find(drawing: &Drawing, deadline: &Deadline) -> Result<Found, TimedOut> {
    let index = StrokeIndex::new(&drawing.strokes, |stroke| stroke.role != Role::Ignored);
    let arrows = arrows::find(drawing, &index, deadline)?;
    let tips = BoxIndex::new(arrows.iter().map(|arrow| Box2::at(arrow.head.tip)));
    let sheet = Box2::of(arrows.iter().map(|arrow| arrow.head.tip)).diagonal();

    let mut found = Found::default();
    let mut gauges = Vec::new();
    let mut pairs = BTreeSet::new();
    for (own, arrow) in arrows.iter().enumerate() {
        deadline.check()?;
        // The arrows of a cutting plane are read with their section.
        if radial_gauge(arrow, Vec::new(), &index).is_none() && marks_a_plane(arrow, drawing) {
            continue;
        }
        let leader = leader_lines(arrow, &index);
        let lines = || {
            leader
                .iter()
                .map(|&i| drawing.strokes[i].shape.clone())
                .collect::<Vec<_>>()
        };
        found.shafts.extend(&arrow.shafts);
        found.attached.extend(arrow.outline.iter().chain(&leader));
        found.attached.extend(
            extension_lines(arrow, &index)
                .into_iter()
                .filter(|&line| overshoots(line, arrow, &index)),
        );
        found.leaders.push(Leader {
            tip: arrow.head.tip,
            lines: lines(),
            is_linear: extension_lines(arrow, &index)
                .into_iter()
                .any(|line| overshoots(line, arrow, &index))
                && radial_gauge(arrow, Vec::new(), &index).is_none(),
        });

        gauges.extend(radial_gauge(arrow, lines(), &index));
        let partners = [sheet, -sheet]
            .into_iter()
            .filter_map(|way| facing(own, way, &arrows, &tips));
        pairs.extend(partners.map(|other| [own.min(other), own.max(other)]));
    }
    gauges.extend(
        pairs
            .into_iter()
            .flat_map(|pair| linear_gauges(pair.map(|i| &arrows[i]), &index)),
    );

    let pairings = pairings(&gauges, &drawing.texts, deadline)?;
    for pairing in chosen(pairings, &gauges, drawing.grain, deadline)? {
        let gauge = &gauges[pairing.gauge];
        found.numbers.push(pairing.text);
        found.dimensions.push(Dimension {
            at: gauge.at,
            span: match gauge.span {
                Span::Radius { centre } if !pairing.numeral.is_radius => Span::Diameter { centre },
                span => span,
            },
            measured: pairing.measured,
            shown: Some(pairing.numeral.value),
            rounding: pairing.numeral.rounding,
            is_stored: false,
            words: drawing.texts[pairing.text].words.clone(),
        });
    }
    Ok(found)
}

/// Whether the nearest text to an arrow is one capital letter.
fn marks_a_plane(arrow: &Arrow, drawing: &Drawing) -> bool {
    let distance = |text: &&Text| (text.middle() - arrow.head.back).norm();
    let nearest = drawing
        .texts
        .iter()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.is_some_and(|text| {
        let title = format!("{0}-{0}", text.words.trim());
        let names_it = |other: &Text| other.words.replace(' ', "").contains(&title);
        text.words.trim().chars().all(char::is_alphabetic) && drawing.texts.iter().any(names_it)
    })
}

/// The nearest arrow that is on the axis of `own` and points the other way, up to `ahead` in front
/// of it.
fn facing(own: usize, ahead: f64, arrows: &[Arrow], tips: &BoxIndex<2>) -> Option<usize> {
    let arrow = &arrows[own];
    let tip = arrow.head.tip;
    let way = arrow.head.way();
    let offset = |other: usize| arrows[other].head.tip - tip;
    let faces_it = |&other: &usize| {
        let distance = offset(other).dot(&way) * ahead.signum();
        distance > arrow.reach()
            && offset(other).perp(&way).abs() < arrow.reach() + distance * PARALLEL / 4.0
            && (arrows[other].head.way() + way).norm() < 2.0 * PARALLEL
    };
    let area =
        Box2::of([tip, tip + way * ahead]).grown(arrow.reach() + ahead.abs() * PARALLEL / 4.0);
    let partners = tips.overlapping(&area).into_iter().filter(faces_it);
    partners.min_by(|&a, &b| offset(a).norm().total_cmp(&offset(b).norm()))
}

/// From one arrow to the other. In a chain, dots or ticks stand where extension lines cross between
/// them.
fn linear_gauges(arrows: [&Arrow; 2], index: &StrokeIndex) -> Vec<Gauge> {
    let [first, last] = arrows.map(|arrow| arrow.head.tip);
    let along = (last - first).normalize();
    let reach = arrows[0].reach();
    let far_end = |lines: &[usize], from: V2| {
        let ends = lines
            .iter()
            .flat_map(|&line| index.strokes[line].shape.ends());
        ends.max_by(|a, b| (a - from).norm().total_cmp(&(b - from).norm()))
            .unwrap_or(from)
    };

    // Each station is a point of the dimension line, and the point that is measured there.
    let mut stations: Vec<[V2; 2]> = arrows
        .map(|arrow| {
            [
                arrow.head.tip,
                far_end(&extension_lines(arrow, index), arrow.head.tip),
            ]
        })
        .into();
    let between = Shape::Line(first + along * 2.0 * reach, last - along * 2.0 * reach);
    for line in index.overlapping(&between.bounds()) {
        let stroke = &index.strokes[line];
        // The back of an outlined head crosses the line too.
        if is_perpendicular(&stroke.shape, along)
            && arrows.iter().all(|arrow| !arrow.outline.contains(&line))
            && stroke.source.pen() == index.strokes[arrows[0].shafts[0]].source.pen()
        {
            stations.extend(
                between
                    .crossings(&stroke.shape, reach)
                    .into_iter()
                    .map(|at| [at, far_end(&[line], at)]),
            );
        }
    }
    let gauge = |[from, from_end]: [V2; 2], [to, to_end]: [V2; 2]| Gauge {
        at: from_end,
        span: Span::Linear {
            ends: [from_end, to_end],
            along,
        },
        measured: (to - from).norm(),
        lines: vec![Shape::Line(from, to)],
        is_plain: false,
        is_crossed: false,
    };

    let mut whole = gauge(stations[0], stations[1]);
    let leaders = arrows
        .into_iter()
        .flat_map(|arrow| leader_lines(arrow, index));
    whole
        .lines
        .extend(leaders.map(|line| index.strokes[line].shape.clone()));
    stations.sort_by(|a, b| a[0].dot(&along).total_cmp(&b[0].dot(&along)));
    stations.dedup_by(|a, b| (a[0] - b[0]).norm() < reach);
    whole.is_plain = arrows[0].head.way().dot(&along) < 0.0;
    whole.is_crossed = stations.len() > 2;
    let links = stations
        .windows(2)
        .filter(|_| stations.len() > 2)
        .map(|pair| gauge(pair[0], pair[1]));
    [whole].into_iter().chain(links).collect()
}

fn is_perpendicular(line: &Shape, way: V2) -> bool {
    matches!(line, Shape::Line(..)) && line.direction(0.5).dot(&way).abs() < 3.0 * PARALLEL
}

/// The radius of the arc that the arrow points squarely at.
fn radial_gauge(arrow: &Arrow, lines: Vec<Shape>, index: &StrokeIndex) -> Option<Gauge> {
    let tip = arrow.head.tip;
    let arcs =
        index
            .near(tip, arrow.reach())
            .into_iter()
            .filter_map(|i| match index.strokes[i].shape {
                Shape::Arc { centre, radius, .. }
                    if (centre - tip).perp(&arrow.head.way()).abs()
                        < radius * PARALLEL * 3.0 + arrow.reach() =>
                {
                    Some((centre, radius))
                }
                _ => None,
            });
    let miss = |&(centre, radius): &(V2, f64)| ((tip - centre).norm() - radius).abs();
    let (centre, radius) = arcs.min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
    Some(Gauge {
        at: tip,
        span: Span::Radius { centre },
        measured: radius,
        lines,
        is_plain: false,
        is_crossed: false,
    })
}

/// The lines through the arrow's tip that are perpendicular to it.
fn extension_lines(arrow: &Arrow, index: &StrokeIndex) -> Vec<usize> {
    let mut lines = index.near(arrow.head.tip, arrow.reach());
    lines.retain(|&i| is_perpendicular(&index.strokes[i].shape, arrow.head.way()));
    lines
}

/// Whether the line ends in mid-air just past the arrow, as an edge that the arrow touches does
/// not.
fn overshoots(line: usize, arrow: &Arrow, index: &StrokeIndex) -> bool {
    index.strokes[line].shape.ends().into_iter().any(|end| {
        let past = (end - arrow.head.tip).norm();
        (arrow.reach()..OVERSHOOT * arrow.length()).contains(&past)
            && index.is_free(line, end, arrow.reach())
    })
}

/// The arrow's shafts, and the lines of the same pen that go on from their ends.
fn leader_lines(arrow: &Arrow, index: &StrokeIndex) -> Vec<usize> {
    let mut lines = arrow.shafts.clone();
    let mut newest = lines.clone();
    for _ in 1..LONGEST_LEADER {
        let mut further = Vec::new();
        for &line in &newest {
            let stroke = &index.strokes[line];
            for end in stroke
                .shape
                .ends()
                .into_iter()
                .filter(|end| (end - arrow.head.tip).norm() > arrow.length() * 0.9)
            {
                let goes_on = |&other: &usize| {
                    let next = &index.strokes[other];
                    matches!(next.shape, Shape::Line(..))
                        && next.source.pen() == stroke.source.pen()
                        && next
                            .shape
                            .ends()
                            .iter()
                            .any(|start| (start - end).norm() < arrow.reach())
                };
                let mut others = index.near(end, arrow.reach());
                others.retain(|other| !lines.contains(other) && !arrow.outline.contains(other));
                // Where several lines meet, the leader has ended on something else.
                if others.len() <= 2 {
                    further.extend(others.into_iter().filter(goes_on));
                }
            }
        }
        lines.extend(&further);
        newest = further;
    }
    lines
}

fn pairings(
    gauges: &[Gauge],
    texts: &[Text],
    deadline: &Deadline,
) -> Result<Vec<Pairing>, TimedOut> {
    let index = BoxIndex::new(
        gauges
            .iter()
            .map(|gauge| Box2::around(gauge.lines.iter().map(Shape::bounds))),
    );
    let mut pairings = Vec::new();
    for (place, text) in texts.iter().enumerate() {
        deadline.check()?;
        let Some(numeral) = size_in(&text.words) else {
            continue;
        };
        let rise = text.middle() - (text.at + text.run / 2.0);
        let points = [text.at + rise, text.middle(), text.at + text.run + rise];
        for gauge in index.overlapping(&Box2::of(points).grown(NUMBER_REACH * text.height)) {
            let distances = gauges[gauge]
                .lines
                .iter()
                .flat_map(|line| points.map(|point| line.distance(point)));
            let distance = distances.fold(f64::INFINITY, f64::min) / text.height;
            let measured = match gauges[gauge].span {
                Span::Radius { .. } if !numeral.is_radius => 2.0 * gauges[gauge].measured,
                _ => gauges[gauge].measured,
            };
            if distance < NUMBER_REACH {
                pairings.push(Pairing {
                    gauge,
                    text: place,
                    numeral: numeral.of_length(measured),
                    measured,
                    distance,
                });
            }
        }
    }
    Ok(pairings)
}

/// One gauge for each number: one that agrees with the sheet's scale, or else the only one that it
/// stands on.
fn chosen(
    mut pairings: Vec<Pairing>,
    gauges: &[Gauge],
    grain: f64,
    deadline: &Deadline,
) -> Result<Vec<Pairing>, TimedOut> {
    let mut best = (0.0, 0.0);
    // The longest is known best, and so stands for those that agree with it.
    pairings.sort_by(|a, b| b.measured.total_cmp(&a.measured));
    for pairing in &pairings {
        deadline.check()?;
        let scale = pairing.measured / pairing.numeral.value;
        let agreeing = pairings
            .iter()
            .filter(|other| other.agrees_with(scale, grain));
        // Each number has one vote, which counts for less the farther it stands from its line.
        let mut ballots: BTreeMap<usize, f64> = BTreeMap::new();
        for other in agreeing {
            let ballot = ballots.entry(other.text).or_default();
            let weight = if other.numeral.is_alone {
                1.0
            } else {
                CALLOUT_VOTE
            };
            *ballot = ballot.max(weight * (1.0 - other.distance / (2.0 * NUMBER_REACH)));
        }
        let votes: f64 = ballots.values().sum();
        if votes > best.0 {
            best = (votes, scale);
        }
    }

    let (_, scale) = best;
    let doubt = |pairing: &Pairing| {
        (
            !pairing.agrees_with(scale, grain),
            pairing.distance.to_bits(),
        )
    };
    pairings.sort_by_key(doubt);
    let mut numbers = BTreeSet::new();
    let mut places = Vec::new();
    let mut kept = Vec::new();
    for pairing in pairings {
        let gauge = &gauges[pairing.gauge];
        let may_be_a_link = gauge.is_crossed && pairing.numeral.value * scale < pairing.measured;
        let is_plain = gauge.is_plain
            && !may_be_a_link
            && pairing.numeral.is_alone
            && pairing.distance < NUMBER_REACH / 2.0;
        if (pairing.agrees_with(scale, grain) || is_plain)
            && !places.contains(&pairing.gauge)
            && numbers.insert(pairing.text)
        {
            places.push(pairing.gauge);
            kept.push(pairing);
        }
    }
    Ok(kept)
}
