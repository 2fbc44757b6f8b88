//! Edges of a section that were drawn with a thin pen. The hatching stops at them.

use crate::evidence::{Finding, Mark, Topic};
use crate::geometry::{OFF_MIDDLE, Shape, Tolerance, V2};
use crate::interpret::regularize::align::RawView;
use crate::sheet::Hatch;

/// Makes edges of the thin lines that bound a hatch, and of those that join two of them.
pub fn restore(views: &mut [RawView], hatches: &[Hatch], tolerance: Tolerance) -> Vec<Finding> {
    let reach = tolerance.on_line();
    let mut findings = Vec::new();
    for view in views.iter_mut().filter(|view| view.is_hatched) {
        let sides = hatches.iter().flat_map(|hatch| &hatch.boundary);
        let borders: Vec<Shape> = sides.map(|side| view.placement.shape(side)).collect();
        let is_new = |mark: &Mark| {
            let edges = view.marks.iter().map(|edge| &edge.shape);
            mark.is_exact() && !pass_through(edges, mark.shape.at(OFF_MIDDLE), reach)
        };
        let is_a_border = |mark: &Mark| {
            let mut points = [0.0, OFF_MIDDLE, 1.0].into_iter().map(|t| mark.shape.at(t));
            points.all(|point| pass_through(borders.iter(), point, reach))
        };
        let (mut edges, others): (Vec<Mark>, Vec<Mark>) = view
            .faint
            .iter()
            .filter(|mark| is_new(mark))
            .cloned()
            .partition(is_a_border);
        let Some(first) = edges.first() else {
            continue;
        };

        let at = view.placement.on_sheet(first.shape.at(0.5));
        let words = format!(
            "thin lines that bound the hatching, among them {}, were read as edges",
            first.source
        );
        findings.push(Finding::at(Topic::Slip, at, words));

        // The rim of a drilled hole's point is such a line.
        let corners: Vec<V2> = edges.iter().flat_map(|edge| edge.shape.ends()).collect();
        let is_corner = |end: V2| corners.iter().any(|corner| (corner - end).norm() < reach);
        let joins_two = |mark: &Mark| mark.shape.ends().into_iter().all(is_corner);
        edges.extend(others.into_iter().filter(joins_two));
        view.marks.extend(edges);
    }
    findings
}

fn pass_through<'a>(mut lines: impl Iterator<Item = &'a Shape>, point: V2, reach: f64) -> bool {
    lines.any(|line| line.distance(point) < reach)
}
