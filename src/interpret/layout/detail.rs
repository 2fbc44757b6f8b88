//! Lays a detail on its view, inside the ring that marks it.
//!
//! A CAD program's detail only repeats its view. A draughtsman's often shows an undercut or a
//! fillet that the view leaves out.

use super::figures::Figure;
use super::placed::Placed;
use super::rings;
use crate::evidence::{SheetPoint, Size};
use crate::geometry::{Box2, Circle, OFF_MIDDLE, Shape, V2};
use crate::interpret::Hints;
use crate::interpret::drawing::{Drawing, Stroke};
use crate::interpret::notes::{detail_letter, standard_enlargement};
use nalgebra::Matrix2;

/// A detail is in its place if at least this share of its lines lie on the view's. Lowered, one
/// line that fits by chance is enough.
const LEAST_SHARED: f64 = 0.3;
/// Lines are compared at this many points to the ring's radius.
const POINTS_A_RADIUS: f64 = 24.0;
/// No line is compared at more points than this.
const MOST_POINTS: f64 = 1024.0;
/// So many shifts along each axis are tried, the smallest first.
const MOST_SHIFTS: usize = 8;
/// A larger detail is not laid on its view, as each of its lines is held against each there.
const MOST_STROKES: usize = 400;
/// The detail testifies within this share of its reach, where its own lines may stop a bit short.
const TRUSTED: f64 = 0.9;

/// The lines of a detail, at the scale and in the place of its view.
#[derive(Clone)]
pub struct Overlay {
    /// The index of that view.
    pub view: usize,
    pub area: Area,
    pub lines: Vec<Shape>,
    /// Some line in the area is in only one of the two.
    pub differs: bool,
    /// Where it stands on the sheet, and how a message names it.
    pub at: SheetPoint,
    pub name: String,
}

/// Where a detail testifies: inside a circle, and as far as its lines reach.
#[derive(Clone, Copy)]
pub struct Area {
    circle: Circle,
    bounds: Box2,
}

/// `None` if its place or its scale is not found.
pub fn overlay(
    figure: &Figure,
    views: &[Placed],
    drawing: &Drawing,
    hints: &Hints,
) -> Option<Overlay> {
    let ring = rings::of(detail_letter(figure.title?)?, drawing)?.circle;
    let around = Box2::at(ring.centre).grown(ring.radius);
    let is_ringed = |view: &Placed| view.figure.bounds.overlaps(&around);
    let view = views.iter().position(is_ringed)?;
    let mut in_view = views[view].figure.strokes.clone();
    in_view.retain(|stroke| stroke.shape.bounds().overlaps(&around));
    if figure.strokes.len().max(in_view.len()) > MOST_STROKES {
        return None;
    }

    let detail = Detail::new(figure, ring, in_view, drawing);
    let by_rings = detail
        .border
        .and_then(|border| standard_enlargement(border.radius / ring.radius));
    let stated = Some(Size::enlargement_of(figure, drawing, hints)).filter(|&own| own != 1.0);
    let (area, strokes) = detail.laid_on_its_view(stated.or(by_rings)?)?;

    let own: Vec<&Stroke> = strokes.iter().collect();
    let is_news = |lines: &[&Stroke], others: &[&Stroke]| {
        let mut points = detail.points(lines).filter(|&at| area.contains(at));
        points.any(|at| !detail.is_on(others, at))
    };
    Some(Overlay {
        view,
        area,
        differs: is_news(&own, &detail.in_view) || is_news(&detail.in_view, &own),
        lines: strokes.iter().map(|stroke| stroke.shape.clone()).collect(),
        at: SheetPoint(figure.bounds.centre()),
        name: figure.in_words(),
    })
}

impl Area {
    pub fn contains(&self, point: V2) -> bool {
        self.bounds.contains(point) && (point - self.circle.centre).norm() < self.circle.radius
    }
}

/// Into how many steps a line is divided.
fn count_along(shape: &Shape, ring: Circle) -> usize {
    let count = shape.length() / ring.radius * POINTS_A_RADIUS;
    count.ceil().clamp(1.0, MOST_POINTS) as usize
}

struct Detail<'a> {
    figure: &'a Figure<'a>,
    /// Its lines, without its border.
    strokes: Vec<&'a Stroke>,
    /// The circle that it is drawn in, if it has one.
    border: Option<Circle>,
    ring: Circle,
    /// The edges of the view by the ring.
    in_view: Vec<&'a Stroke>,
    reach: f64,
}

impl<'a> Detail<'a> {
    fn new(
        figure: &'a Figure<'a>,
        ring: Circle,
        in_view: Vec<&'a Stroke>,
        drawing: &Drawing,
    ) -> Self {
        let reach = drawing.reach();
        let is_border = |circle: &Circle| {
            let is_inside = |end: V2| (end - circle.centre).norm() < circle.radius / TRUSTED;
            let mut ends = figure.strokes.iter().flat_map(|stroke| stroke.shape.ends());
            circle.radius < figure.bounds.diagonal() / TRUSTED && ends.all(is_inside)
        };
        let circles = drawing
            .strokes
            .iter()
            .filter_map(|stroke| rings::as_ring(&stroke.shape));
        let border = circles
            .filter(is_border)
            .max_by(|a, b| a.radius.total_cmp(&b.radius));

        // A detail that has no circle is broken off by freehand lines.
        let is_an_edge = |stroke: &&Stroke| match border {
            Some(border) => stroke
                .shape
                .circle()
                .is_none_or(|own| own.radius != border.radius),
            None => !matches!(stroke.shape, Shape::Path(_)),
        };
        Self {
            figure,
            strokes: figure.strokes.iter().copied().filter(is_an_edge).collect(),
            border,
            ring,
            in_view,
            reach,
        }
    }

    /// Where most of its lines lie on the view's, if enough do.
    fn laid_on_its_view(&self, enlarged: f64) -> Option<(Area, Vec<Stroke>)> {
        let middle = self
            .border
            .map_or(self.figure.bounds.centre(), |border| border.centre);
        let centred = self.ring.centre - middle / enlarged;

        let mut best = None;
        let mut best_score = f64::NEG_INFINITY;
        for x in self.shifts(0, enlarged, centred.x) {
            for y in self.shifts(1, enlarged, centred.y) {
                let shift = V2::new(x, y);
                let shared = self.shared(&self.moved(enlarged, shift));

                // A border is a copy of the ring, so the two should be concentric.
                let off_centre = self
                    .border
                    .map_or(0.0, |_| (shift - centred).norm() / self.ring.radius);
                if shared > LEAST_SHARED && shared - off_centre > best_score {
                    best_score = shared - off_centre;
                    best = Some(shift);
                }
            }
        }

        let shift = best?;
        let strokes = self.moved(enlarged, shift);
        let area = self.area(&strokes, enlarged, middle / enlarged + shift);
        Some((area, strokes))
    }

    fn area(&self, strokes: &[Stroke], enlarged: f64, centre: V2) -> Area {
        if let Some(border) = self.border {
            let radius = border.radius / enlarged * TRUSTED;
            return Area {
                circle: Circle { centre, radius },
                bounds: Box2::at(centre).grown(radius),
            };
        }

        // Its outline may be at the very side of its box, and its lines end no sooner than that.
        let bounds = Box2::around(strokes.iter().map(|stroke| stroke.shape.bounds()));
        Area {
            circle: self.ring,
            bounds: bounds.grown(self.reach / 2.0),
        }
    }

    /// Those that bring a level of the detail onto one of the view, and keep it in the ring. The
    /// last leaves it in the middle.
    fn shifts(&self, axis: usize, enlarged: f64, centred: f64) -> Vec<f64> {
        let mut shifts = Vec::new();
        for level in self.levels(&self.in_view, axis) {
            for own in self.levels(&self.strokes, axis) {
                shifts.push(level - own / enlarged);
            }
        }
        shifts.retain(|shift| (shift - centred).abs() < self.ring.radius);
        shifts.sort_by(|a, b| (a - centred).abs().total_cmp(&(b - centred).abs()));
        shifts.dedup_by(|a, b| (*a - *b).abs() < self.reach / enlarged);
        shifts.truncate(MOST_SHIFTS);
        shifts.push(centred);
        shifts
    }

    /// Where lines run across an axis, and where arcs have their centres.
    fn levels(&self, strokes: &[&Stroke], axis: usize) -> Vec<f64> {
        let level = |stroke: &&Stroke| match stroke.shape {
            Shape::Line(from, to) if (from - to)[axis].abs() < self.reach / 2.0 => Some(from[axis]),
            Shape::Arc { centre, .. } => Some(centre[axis]),
            _ => None,
        };
        strokes.iter().filter_map(level).collect()
    }

    fn moved(&self, enlarged: f64, shift: V2) -> Vec<Stroke> {
        let shrinking = Matrix2::identity() / enlarged;
        let moved = |stroke: &&Stroke| Stroke {
            shape: stroke.shape.mapped(&shrinking, shift),
            ..(*stroke).clone()
        };
        self.strokes.iter().map(moved).collect()
    }

    /// The share of the strokes' length that lies on the view's lines.
    fn shared(&self, strokes: &[Stroke]) -> f64 {
        let mut shared = 0.0;
        let mut all = 0.0;
        for Stroke { shape, .. } in strokes {
            for t in [0.1, OFF_MIDDLE, 0.9] {
                all += shape.length();
                if self.is_on(&self.in_view, shape.at(t)) {
                    shared += shape.length();
                }
            }
        }
        shared / all
    }

    fn points(&self, strokes: &[&Stroke]) -> impl Iterator<Item = V2> {
        strokes.iter().flat_map(|stroke| {
            let count = count_along(&stroke.shape, self.ring);
            (0..count).map(move |step| stroke.shape.at((step as f64 + 0.5) / count as f64))
        })
    }

    fn is_on(&self, strokes: &[&Stroke], point: V2) -> bool {
        let mut shapes = strokes.iter().map(|stroke| &stroke.shape);
        shapes.any(|shape| shape.distance(point) < self.reach)
    }
}
