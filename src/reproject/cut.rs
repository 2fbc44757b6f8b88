//! What a sectional view shows of a solid.

use super::Trace;
use super::outline::within_face;
use crate::arrangement::{Candidate, shared_curves};
use crate::geometry::{Piece, Surface, V3, steps};
use crate::solid::Solid;
use crate::views::View;

/// The `traces` less what is cut away, and the outline of the cut.
pub fn sectioned(traces: Vec<Trace>, solid: &Solid, view: &View) -> Vec<Trace> {
    let Some(section) = &view.section else { return traces };
    let (tolerance, eye) = (solid.tolerance, view.frame.eye());
    let left = |trace: &Trace| {
        stretches(&trace.piece, |point| view.shows(point, 1.0))
            .into_iter()
            .map(|piece| Trace { piece, ..*trace })
            .collect::<Vec<_>>()
    };
    let mut found: Vec<Trace> = traces.iter().flat_map(left).collect();
    for cut in &section.cuts {
        let plane = Candidate {
            surface: Surface::plane(view.frame.origin + eye * cut.depth, eye),
            extent: solid.bounds.grown(tolerance.speck()),
        };
        for face in solid.faces() {
            let own = Candidate {
                surface: face.surface().chart.surface,
                extent: face.surface().bounds.grown(tolerance.speck()),
            };
            let crosses = |piece: &Piece| {
                own.surface.normal(piece.along(0.5)).cross(&eye).norm() > crate::geometry::tolerance::BLUNT
            };
            let pieces = within_face(shared_curves(&plane, &own, tolerance), face).into_iter().filter(crosses);
            let in_area =
                pieces.flat_map(|piece| stretches(&piece, |point| cut.area.contains(view.frame.project(point))));
            found.extend(in_area.map(|piece| Trace { piece, required: true, sharp: true }));
        }
    }
    found
}

/// The parts of a piece along which `holds` does.
fn stretches(piece: &Piece, holds: impl Fn(V3) -> bool) -> Vec<Piece> {
    const SAMPLES: usize = 32;
    let at = |t: f64| holds(piece.curve.point(t));
    let stations: Vec<f64> = steps(piece.from, piece.to, SAMPLES).collect();
    let changes = stations
        .windows(2)
        .filter(|pair| at(pair[0]) != at(pair[1]))
        .map(|pair| crate::geometry::bisect(|t| if at(t) { 1.0 } else { -1.0 }, pair[0], pair[1]));
    let cuts: Vec<f64> = [piece.from].into_iter().chain(changes).chain([piece.to]).collect();
    cuts.windows(2)
        .filter(|pair| pair[0] < pair[1] && at((pair[0] + pair[1]) / 2.0))
        .map(|pair| piece.part(pair[0], pair[1]))
        .collect()
}
