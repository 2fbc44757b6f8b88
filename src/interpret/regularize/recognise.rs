//! Finds the lines, arcs and ellipses that splines and polylines really are.
//!
//! A curve that is none of them stays a path, with the slack that its sampling calls for.

use crate::geometry::fit::{self, Fit};
use crate::geometry::{Shape, Tolerance, V2};
use crate::sheet::Fidelity;

/// Facets turn by less than this (radians). Raised, a twelve-sided bar becomes a round one.
const FACET_TURN: f64 = 0.33;
/// They may turn by this much where they are too short to stray from their curve.
const SHORT_FACET_TURN: f64 = 3.0 * FACET_TURN;
/// Where a curve tightens, its facets may come to turn by this much. A twelve-sided bar turns more.
const TIGHT_FACET_TURN: f64 = 0.5;
/// There, turns and sides change by less than this factor from one facet to the next. Raised, a
/// blunt corner at the end of a curve becomes part of it.
const GRADUAL: f64 = 1.6;
/// Neighbouring facets differ in length by less than this factor.
const FACET_RATIO: f64 = 6.0;
/// Fewer sides than this are lines, however gently they turn.
const LEAST_FACETS: usize = 4;
/// Fewer ends of dashes than this lie on an ellipse by symmetry alone.
const LEAST_DASH_ENDS: usize = 10;
/// A conic must fit this many times better than a line. Lowered, a short stretch of any curve
/// passes for an arc.
const BETTER_THAN_A_LINE: f64 = 40.0;
/// An arc that misses its knots must turn by more than this (radians) to be believed.
const LEAST_INEXACT_SWEEP: f64 = 1.5;
/// The sag between dashes is an estimate, and is allowed this many times over.
const SAG_MARGIN: f64 = 1.5;
/// Thinning leaves out no more points in a row than this, which keeps its time linear.
const LONGEST_SKIP: usize = 12;

/// A shape that a stroke stands for.
pub struct Recognised {
    pub shape: Shape,
    /// How far the true edge may be from it, beyond what is allowed for a line or an arc.
    pub slack: f64,
}

impl Recognised {
    fn exact(shape: Shape) -> Self {
        Self { shape, slack: 0.0 }
    }

    /// For a curve that is up to `sag` off the chords between `points`.
    fn path(points: Vec<V2>, sag: f64, tolerance: Tolerance) -> Self {
        Self {
            shape: Shape::Path(points),
            slack: tolerance.on_spline() + sag,
        }
    }
}

/// The shapes that a stroke stands for. Only a polyline gives more than one.
pub fn recognise(shape: Shape, fidelity: Fidelity, tolerance: Tolerance) -> Vec<Recognised> {
    let only = match (shape, fidelity) {
        (Shape::Path(points), Fidelity::Polyline) => return polyline(&points, tolerance),
        (Shape::Path(points), Fidelity::Spline { chords }) => {
            curve(&points, &spline_anchors(&points, chords), 0.0, tolerance)
        }
        (Shape::Path(points), Fidelity::Dashes) if points.len() >= LEAST_DASH_ENDS => {
            curve(&points, &points, sag_between(&points), tolerance)
        }
        (Shape::Path(points), Fidelity::Samples | Fidelity::Dashes) => {
            let sag = sag_between(&points);
            Recognised::path(points, sag, tolerance)
        }
        (shape @ Shape::Ellipse { minor, .. }, _) if minor.norm() < tolerance.merge => {
            Recognised::exact(fit::line(&shape.points(tolerance.merge)).shape)
        }
        (shape, _) => Recognised::exact(shape),
    };
    vec![only]
}

/// The knots, and the two points at each end that give its tangent. CAD programs put these exactly
/// on the true curve.
fn spline_anchors(points: &[V2], chords: usize) -> Vec<V2> {
    let last_two = points.len() - 2;
    let mut anchors = vec![points[0]];
    anchors.extend(points[1..last_two].iter().step_by(chords));
    anchors.extend(&points[last_two..]);
    anchors
}

/// The simplest shape along `points`. The curve passes exactly through `anchors`, and up to `sag`
/// off the chords.
fn curve(points: &[V2], anchors: &[V2], sag: f64, tolerance: Tolerance) -> Recognised {
    let line = fit::line(points);
    if line.error < tolerance.merge {
        return Recognised::exact(line.shape);
    }

    let allowed = tolerance.knot_error().min(line.error / BETTER_THAN_A_LINE);
    let if_convincing = |at_anchors: Fit| {
        let at_points = fit::spanning(&at_anchors.shape, points);
        let fits = at_anchors.error < tolerance.merge.min(allowed) && at_points.error < allowed;
        fits.then_some(at_points.shape)
    };
    if let Some(arc) = fit::arc(anchors).and_then(if_convincing) {
        return Recognised::exact(arc);
    }
    if let Some(ellipse) = fit::ellipse(anchors).and_then(if_convincing) {
        return Recognised::exact(ellipse);
    }

    if let Some(arc) = fit::arc(points)
        && arc.error < allowed.min(tolerance.exact_arc())
        && let Some(circle) = arc.shape.circle()
        && arc.shape.length() > LEAST_INEXACT_SWEEP * circle.radius
    {
        return Recognised::exact(arc.shape);
    }
    Recognised::path(thinned(points, tolerance.sag()), sag, tolerance)
}

/// Where two sides of a polyline meet.
struct Corner {
    /// In radians.
    turn: f64,
    goes_left: bool,
    shorter_side: f64,
    longer_side: f64,
}

impl Corner {
    fn between(before: V2, after: V2) -> Self {
        Self {
            turn: before.angle(&after),
            goes_left: before.perp(&after) > 0.0,
            shorter_side: before.norm().min(after.norm()),
            longer_side: before.norm().max(after.norm()),
        }
    }

    fn of_sides(before: &[V2; 2], after: &[V2; 2]) -> Self {
        Self::between(before[1] - before[0], after[1] - after[0])
    }

    fn both_sides(&self) -> f64 {
        self.shorter_side + self.longer_side
    }

    /// Whether its sides are facets of one curve. A chord sags by an eighth of its turn times its
    /// length.
    fn is_gentle(&self, tolerance: Tolerance) -> bool {
        let is_even = self.longer_side < FACET_RATIO * self.shorter_side;
        let is_short = self.turn * self.longer_side / 8.0 < tolerance.on_spline();
        (self.turn < FACET_TURN && is_even) || (self.turn < SHORT_FACET_TURN && is_short)
    }

    /// Whether it carries on the curve that has its neighbour `gentle` for a corner.
    fn tightens(&self, gentle: &Self) -> bool {
        self.goes_left == gentle.goes_left
            && self.turn < TIGHT_FACET_TURN.min(GRADUAL * gentle.turn)
            && self.longer_side < GRADUAL * self.shorter_side
    }
}

/// For each corner between `sides`, whether it is one between the facets of a curve.
fn gentle_corners(sides: &[[V2; 2]], tolerance: Tolerance) -> Vec<bool> {
    let corners: Vec<Corner> = sides
        .windows(2)
        .map(|pair| Corner::of_sides(&pair[0], &pair[1]))
        .collect();
    let mut is_gentle: Vec<bool> = corners
        .iter()
        .map(|corner| corner.is_gentle(tolerance))
        .collect();

    for next in 1..corners.len() {
        is_gentle[next] |= is_gentle[next - 1] && corners[next].tightens(&corners[next - 1]);
    }
    for next in (1..corners.len()).rev() {
        is_gentle[next - 1] |= is_gentle[next] && corners[next - 1].tightens(&corners[next]);
    }
    is_gentle
}

/// How far a smooth curve through unevenly spaced `points` may be from their chords.
fn sag_between(points: &[V2]) -> f64 {
    let mut worst: f64 = 0.0;
    for three in points.windows(3) {
        let corner = Corner::between(three[1] - three[0], three[2] - three[1]);
        worst = worst.max(corner.turn * corner.longer_side.powi(2) / corner.both_sides() / 4.0);
    }
    worst * SAG_MARGIN
}

/// One curve for each run of facets, and a line for each other side.
fn polyline(points: &[V2], tolerance: Tolerance) -> Vec<Recognised> {
    let sides: Vec<[V2; 2]> = points.windows(2).map(|pair| [pair[0], pair[1]]).collect();

    let mut shapes = Vec::new();
    let mut rest = &sides[..];
    for corners in gentle_corners(&sides, tolerance).split(|is_gentle| !is_gentle) {
        let Some(run) = rest.split_off(..corners.len() + 1) else {
            break;
        };
        if run.len() >= LEAST_FACETS {
            shapes.push(faceted_curve(run, tolerance));
        } else {
            for &[from, to] in run {
                shapes.push(Recognised::exact(Shape::Line(from, to)));
            }
        }
    }
    shapes
}

fn faceted_curve(facets: &[[V2; 2]], tolerance: Tolerance) -> Recognised {
    let mut sag: f64 = 0.0;
    for pair in facets.windows(2) {
        let corner = Corner::of_sides(&pair[0], &pair[1]);
        sag = sag.max(corner.turn * corner.both_sides() / 16.0);
    }

    let mut corners: Vec<V2> = facets.iter().map(|facet| facet[0]).collect();
    corners.push(facets[facets.len() - 1][1]);
    curve(&corners, &corners, sag, tolerance)
}

/// Leaves out the points that lie within `sag` of the chord that replaces them.
fn thinned(points: &[V2], sag: f64) -> Vec<V2> {
    let mut kept = vec![points[0]];
    let mut last = 0;
    for next in 2..points.len() {
        let chord = Shape::Line(points[last], points[next]);
        let skipped = &points[last + 1..next];
        if next - last > LONGEST_SKIP || skipped.iter().any(|&point| chord.distance(point) > sag) {
            last = next - 1;
            kept.push(points[last]);
        }
    }
    kept.push(points[points.len() - 1]);
    kept
}
