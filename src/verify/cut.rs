//! What a sectional view shows of a solid.

use super::ViewCurve;
use super::outline::within_face;
use crate::evidence::{Section, View};
use crate::geometry::{Curve, Shape, Surface, TrimmedCurve, V2, V3, bisect, steps, tolerance};
use crate::kernel::arrangement::{Candidate, shared_curves};
use crate::kernel::solid::Solid;

/// The `traces` less what is cut away, and the outline of the cut.
pub fn sectioned(traces: Vec<ViewCurve>, solid: &Solid, view: &View) -> Vec<ViewCurve> {
    let Some(section) = &view.section else {
        return traces;
    };
    let (tolerance, eye) = (solid.tolerance, view.frame.eye());
    let left = |trace: &ViewCurve| {
        let pieces = stretches(&trace.trimmed, section, |point| view.shows(point, 1.0)).into_iter();
        pieces
            .map(|trimmed| ViewCurve {
                trimmed,
                required: trace.required && !view.is_slice(),
                ..*trace
            })
            .collect::<Vec<_>>()
    };
    let mut found: Vec<ViewCurve> = traces.iter().flat_map(left).collect();
    for (index, cut) in section.cuts.iter().enumerate() {
        let plane = Candidate {
            surface: Surface::plane(view.frame.origin + eye * cut.depth, eye),
            extent: solid.bounds.grown(tolerance.speck()),
        };
        for face in solid.faces() {
            let own = Candidate {
                surface: face.surface().chart.surface,
                extent: face.surface().bounds.grown(tolerance.speck()),
            };
            let crosses = |trimmed: &TrimmedCurve| {
                own.surface.normal(trimmed.along(0.5)).cross(&eye).norm() > tolerance::BLUNT
            };
            let pieces = within_face(shared_curves(&plane, &own, tolerance), face)
                .into_iter()
                .filter(crosses);
            let in_area = pieces.flat_map(|trimmed| {
                stretches(&trimmed, section, |point| {
                    section.cut_over(view.frame.project(point)) == Some(index)
                })
            });
            found.extend(in_area.map(|trimmed| ViewCurve {
                trimmed,
                required: true,
                sharp: true,
            }));
        }
    }
    found.extend(
        rib_roots(solid, view, section)
            .into_iter()
            .map(|trimmed| ViewCurve {
                trimmed,
                required: false,
                sharp: true,
            }),
    );
    found
}

/// Where a rib meets the hatching, the faces that it stands on are drawn as if they went on under it.
fn rib_roots(solid: &Solid, view: &View, section: &Section) -> Vec<TrimmedCurve> {
    let mut roots = Vec::new();
    for rib in &section.ribs {
        let Some(inner) = view
            .cut_at(rib.inner)
            .filter(|&inner| solid.contains(inner))
        else {
            continue;
        };
        let lift = |at: V2| inner + view.frame.raise(at - rib.inner);
        let pieces = rib.outline.sides().map(|side| match side {
            Shape::Arc {
                centre,
                radius,
                start,
                sweep,
            } => {
                let curve = Curve::Conic {
                    centre: lift(centre),
                    major: view.frame.right * radius,
                    minor: view.frame.up * radius,
                };
                TrimmedCurve {
                    curve,
                    from: start,
                    to: start + sweep,
                }
            }
            _ => TrimmedCurve::segment(lift(side.at(0.0)), lift(side.at(1.0))),
        });
        roots.extend(pieces.filter(|trimmed| {
            solid.regions().iter().any(|face| {
                let is_on = |point: V3| {
                    face.bounds.grown(rib.clear * 2.0).contains(point)
                        && face.chart.surface.distance(point).abs() < solid.tolerance.on_spline()
                };
                steps(0.1, 0.9, 2).all(|share| is_on(trimmed.along(share)))
            })
        }));
    }
    roots
}

/// For each point that the hatching speaks for, that point if the solid disagrees there, or is too thick for a rib.
pub fn wrongly_hatched<'a>(
    solid: &'a Solid,
    view: &'a View,
    section: &'a Section,
) -> impl Iterator<Item = Option<V2>> + 'a {
    let samples = section.samples.iter().map(|&(at, hatched)| {
        view.cut_at(at)
            .filter(|&point| solid.contains(point) != hatched && !solid.has_on_boundary(point))
            .map(|_| at)
    });
    samples.chain(section.ribs.iter().map(|rib| {
        let is_thick = |point: &V3| {
            solid.contains(*point)
                && [rib.clear, -rib.clear]
                    .iter()
                    .any(|&by| solid.contains(point + view.frame.eye() * by))
        };
        view.cut_at(rib.inner).filter(is_thick).map(|_| rib.inner)
    }))
}

/// The parts of a piece along which `holds` does, which changes only from one area of the section to the next.
fn stretches(
    trimmed: &TrimmedCurve,
    section: &Section,
    holds: impl Fn(V3) -> bool,
) -> Vec<TrimmedCurve> {
    let samples = (trimmed.length() / section.narrowest() * 2.0).clamp(32.0, 1024.0) as usize;
    let at = |t: f64| holds(trimmed.curve.point(t));
    let stations: Vec<(f64, bool)> = steps(trimmed.from, trimmed.to, samples)
        .map(|t| (t, at(t)))
        .collect();
    let changes = stations
        .windows(2)
        .filter(|pair| pair[0].1 != pair[1].1)
        .map(|pair| bisect(|t| if at(t) { 1.0 } else { -1.0 }, pair[0].0, pair[1].0));
    let cuts: Vec<f64> = [trimmed.from]
        .into_iter()
        .chain(changes)
        .chain([trimmed.to])
        .collect();
    cuts.windows(2)
        .filter(|pair| pair[0] < pair[1] && at((pair[0] + pair[1]) / 2.0))
        .map(|pair| trimmed.part(pair[0], pair[1]))
        .collect()
}
