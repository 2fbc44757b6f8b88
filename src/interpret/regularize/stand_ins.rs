//! Finds the arcs, ellipses and lines that may only stand in for another curve.
//!
//! Some CAD programs draw the simplest shape that stays near an edge's picture and has its ends: an
//! arc for a stretch of an ellipse, or a chord for a short arc. Such a shape is exact at its ends
//! alone, so nothing else about it agrees with the rest of the view.

use crate::evidence::{Mark, Style};
use crate::geometry::tolerance::{ANGLE, SMOOTH};
use crate::geometry::{Box2, BoxIndex, Conic, Shape, Tolerance, V2};
use std::f64::consts::TAU;

/// A stand-in strays by less than this share of how far it bulges from its chord. Raised to one, a
/// straight edge would pass for it.
const SHARE_OF_BULGE: f64 = 0.45;

/// A longer line, as a share of the part's size, is not tried as a chord. Raised, every line is
/// held against every arc.
const LONGEST_CHORD: f64 = 0.03;

/// Lets the edge of each such mark stray from it.
pub fn allow_for(marks: &mut [Mark], tolerance: Tolerance) {
    // In a rough drawing no shape agrees exactly with its neighbours, so that tells nothing.
    if tolerance.is_rough() {
        return;
    }

    let shapes: Vec<Shape> = marks.iter().map(|mark| mark.shape.clone()).collect();
    let surroundings = Surroundings::new(&shapes, tolerance);
    for mark in marks.iter_mut() {
        if let Some(conic) = mark.shape.as_conic() {
            if !surroundings.confirm(&mark.shape, &conic) {
                let by_bulge = bulge(&mark.shape) * SHARE_OF_BULGE;
                mark.leeway = by_bulge.min(tolerance.on_stand_in());
            }
        } else if let Some(sag) = surroundings.sag_of_chord(&mark.shape) {
            mark.slack = sag + tolerance.on_line();
        }
    }

    for place in 0..marks.len() {
        if let Some(sag) = sag_behind_a_stand_in(&marks[place], marks, &surroundings) {
            marks[place].slack = marks[place].slack.max(sag + tolerance.on_line());
        }
    }
}

/// How far a short hidden line is from a visible stand-in on which both its ends lie. The far rim
/// of a swept face is drawn in such chords, where they fall inside the near rim.
fn sag_behind_a_stand_in(line: &Mark, marks: &[Mark], surroundings: &Surroundings) -> Option<f64> {
    let tolerance = surroundings.tolerance;
    let is_short = line.shape.length() < LONGEST_CHORD * tolerance.size;
    if !line.shape.is_line() || line.style != Style::Hidden || !is_short {
        return None;
    }

    let middle = line.shape.at(0.5);
    let near = surroundings.index.near(middle, tolerance.on_stand_in());
    near.into_iter().find_map(|place| {
        let curve = &marks[place];
        let sag = curve.shape.distance(middle);
        let is_on_it = |end: V2| curve.shape.distance(end) < tolerance.on_spline();
        let is_chord = sag < curve.leeway && line.shape.ends().into_iter().all(is_on_it);
        (curve.style == Style::Visible && is_chord).then_some(sag)
    })
}

fn bulge(shape: &Shape) -> f64 {
    let [start, end] = shape.ends();
    Shape::Line(start, end).distance(shape.at(0.5))
}

/// The shapes of one view.
struct Surroundings<'a> {
    shapes: &'a [Shape],
    index: BoxIndex<2>,
    /// The centres of the arcs, by the places of the shapes.
    centres: BoxIndex<2>,
    tolerance: Tolerance,
}

impl<'a> Surroundings<'a> {
    fn new(shapes: &'a [Shape], tolerance: Tolerance) -> Self {
        let centre = |shape: &Shape| match shape.as_conic() {
            Some(conic) => Box2::at(conic.centre),
            None => Box2::empty(),
        };
        Self {
            shapes,
            index: BoxIndex::new(shapes.iter().map(Shape::bounds)),
            centres: BoxIndex::new(shapes.iter().map(centre)),
            tolerance,
        }
    }

    /// Whether a conic agrees with the view in a way that a stand-in would not.
    fn confirm(&self, shape: &Shape, conic: &Conic) -> bool {
        let is_upright_ellipse = shape.circle().is_none() && conic.major.normalize().amin() < ANGLE;
        let ends_neatly =
            |end: f64| shape.direction(end).amin() < ANGLE || self.runs_on(shape, end);

        conic.sweep > TAU - SMOOTH
            || is_upright_ellipse
            || self.has_concentric(conic)
            || [0.0, 1.0].into_iter().any(ends_neatly)
    }

    fn has_concentric(&self, conic: &Conic) -> bool {
        let near = self.centres.near(conic.centre, self.tolerance.weld());
        near.into_iter()
            .filter_map(|other| self.shapes[other].as_conic())
            .any(|other| !self.is_one_curve(conic, &other))
    }

    /// Whether some other curve is tangent to `shape` at its parameter `end`.
    fn runs_on(&self, shape: &Shape, end: f64) -> bool {
        let point = shape.at(end);
        let reach = self.tolerance.on_line();
        let is_same = |other: &Shape| match shape.as_conic().zip(other.as_conic()) {
            Some((own, other)) => self.is_one_curve(&own, &other),
            None => matches!(other, Shape::Path(_)),
        };

        self.index.near(point, reach).into_iter().any(|other| {
            let other = &self.shapes[other];
            let direction = other.direction(other.locate(point));
            !is_same(other)
                && other.distance(point) < reach
                && direction.perp(&shape.direction(end)).abs() < SMOOTH
        })
    }

    fn is_one_curve(&self, first: &Conic, second: &Conic) -> bool {
        let reach = self.tolerance.on_line();
        (first.centre - second.centre).norm() < reach
            && (first.major.norm() - second.major.norm()).abs() < reach
    }

    /// How far a line is from a drawn circle of which it is a short chord.
    fn sag_of_chord(&self, shape: &Shape) -> Option<f64> {
        let Shape::Line(from, to) = *shape else {
            return None;
        };
        let tolerance = self.tolerance;
        if (to - from).norm() > LONGEST_CHORD * tolerance.size {
            return None;
        }

        // Several chords may follow each other, so the arc need not start where this one ends.
        let length = (to - from).norm();
        let mut neighbours = self.index.near(shape.at(0.5), length * 2.0).into_iter();
        neighbours.find_map(|other| {
            let arc = &self.shapes[other];
            let circle = arc.circle()?;
            let depth = |t: f64| circle.radius - (shape.at(t) - circle.centre).norm();

            let is_chord = depth(0.0).abs().max(depth(1.0).abs()) < tolerance.weld();
            let is_short = (tolerance.exact_arc()..tolerance.on_spline()).contains(&depth(0.5));
            let is_beyond_arc = arc.distance(shape.at(0.5)) > tolerance.on_spline();
            (is_chord && is_short && is_beyond_arc).then(|| depth(0.5))
        })
    }
}
