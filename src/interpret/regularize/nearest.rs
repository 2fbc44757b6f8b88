//! Solves all views together for the nearest exact figure.
//!
//! The relations are tried from the surest to the merely likely: lines meet, they are tangent,
//! concentric, parallel and level with each other, and then they take the sizes of `values`.

use super::align::Loose;
use super::relation::{Circle, Slant, Sum};
use super::sketch::{Carrier, SAME, Sketch};
use super::solver::Solver;
use super::values;
use crate::geometry::{Shape, V2};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::Dimension;

/// The standard deviation of a coordinate, in grains. Rounding alone gives 0.29.
const NOISE: f64 = 0.35;
/// A relation that the figure's shape suggests is refused beyond this many standard deviations.
pub const LIKELY: f64 = 3.5;
/// One that is within a grain or so is refused only if it would strain the others this much.
pub const STRAINED: f64 = 12.0;
/// Curves that meet at a wider angle (sine) have a corner, however short they are.
const WIDEST_TANGENCY: f64 = 0.4;

/// A coordinate along one axis of the model at which a view shows something.
#[derive(Clone)]
pub struct Level {
    pub sum: Sum,
    pub rank: Rank,
}

/// What stands at a level. The surer is settled first, so that a chance likeness of the others
/// cannot hold it back.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Line,
    CentreOfCircle,
    ReachOfArc,
    Corner,
    CentreOfArc,
}

/// All views as unknowns.
pub struct Figure<'a> {
    pub views: &'a [Loose],
    pub sketches: Vec<Sketch>,
    pub solver: Solver,
    /// For each axis of the model, its distinct levels in order.
    pub levels: [Vec<Level>; 3],
    /// In millimetres of the part.
    pub grain: f64,
}

/// `grain` is the step that the views' coordinates were rounded to, in millimetres of the part.
/// `unit` is the millimetres that a dimension's 1 stands for.
pub fn make_exact(
    views: &mut [Loose],
    grain: f64,
    dimensions: &[Dimension],
    unit: f64,
    deadline: &Deadline,
) -> Result<(), TimedOut> {
    let mut solver = Solver::new(NOISE * grain);
    let sketches = views
        .iter()
        .map(|view| Sketch::new(&view.marks, grain, &mut solver, deadline));
    let mut figure = Figure {
        views,
        sketches: sketches.collect::<Result<_, _>>()?,
        solver,
        levels: Default::default(),
        grain,
    };

    figure.join(deadline)?;
    figure.make_tangent(deadline)?;
    figure.solver.settle(deadline)?;
    figure.make_concentric(deadline)?;
    figure.make_parallel(deadline)?;
    figure.level_all(deadline)?;
    figure.solver.settle(deadline)?;
    values::impose(&mut figure, dimensions, unit, deadline)?;
    // Each size moves the rest, and may bring two levels together that were apart.
    figure.level_all(deadline)?;
    figure.solver.settle(deadline)?;

    let Figure {
        sketches, solver, ..
    } = figure;
    for (view, sketch) in views.iter_mut().zip(sketches) {
        for element in &sketch.elements {
            let shape = &mut view.marks[element.mark].shape;
            *shape = sketch.shape_of(element, shape, solver.values());
        }
        view.marks.retain(|mark| mark.shape.length() > grain / 2.0);
    }
    Ok(())
}

impl Figure<'_> {
    pub fn value(&self, sum: &Sum) -> f64 {
        sum.value(self.solver.values())
    }

    /// Imposes that `sum` is `value`, if it is within about a grain of it.
    pub fn snap(&mut self, sum: &Sum, value: f64) -> bool {
        (self.value(sum) - value).abs() < SAME * self.grain
            && self.solver.impose(sum.equals(value), STRAINED)
    }

    /// The circles of one view, the longest first.
    pub fn circles(&self, view: usize) -> Vec<Circle> {
        let circles = self.sketches[view]
            .carriers
            .iter()
            .filter_map(|carrier| match carrier {
                Carrier::Circle(circle) => Some(*circle),
                _ => None,
            });
        circles.collect()
    }

    /// The slanted lines of one view with their lengths, the longest first.
    pub fn slants(&self, view: usize) -> Vec<(Slant, f64)> {
        let sketch = &self.sketches[view];
        let slants =
            sketch
                .carriers
                .iter()
                .zip(&sketch.lengths)
                .filter_map(|(carrier, &length)| match carrier {
                    Carrier::Slant(line) => Some((*line, length)),
                    _ => None,
                });
        slants.collect()
    }

    fn join(&mut self, deadline: &Deadline) -> Result<(), TimedOut> {
        for sketch in &self.sketches {
            for vertex in &sketch.vertices {
                deadline.check()?;
                for &carrier in &vertex.carriers {
                    self.solver
                        .impose(sketch.carriers[carrier].through(vertex.point), STRAINED);
                }
            }
        }
        Ok(())
    }

    fn make_tangent(&mut self, deadline: &Deadline) -> Result<(), TimedOut> {
        let mut joints = Vec::new();
        for sketch in &self.sketches {
            for vertex in &sketch.vertices {
                let values = self.solver.values();
                let carriers: Vec<Carrier> = vertex
                    .carriers
                    .iter()
                    .map(|&carrier| sketch.carriers[carrier])
                    .collect();
                let direction =
                    |carrier: Carrier| carrier.direction_at(vertex.point.at(values), values);
                for (i, &first) in carriers.iter().enumerate() {
                    for &second in &carriers[..i] {
                        let sine = direction(first).perp(&direction(second)).abs();
                        let tangency = first
                            .tangent_to(second, vertex.point)
                            .filter(|_| sine < WIDEST_TANGENCY);
                        joints.extend(tangency.map(|relation| (sine, relation)));
                    }
                }
            }
        }

        joints.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, relation) in joints {
            deadline.check()?;
            self.solver.impose(relation, LIKELY * 1.5);
        }
        Ok(())
    }

    fn make_concentric(&mut self, deadline: &Deadline) -> Result<(), TimedOut> {
        for view in 0..self.views.len() {
            let circles = self.circles(view);
            for (i, circle) in circles.iter().enumerate() {
                deadline.check()?;
                for earlier in &circles[..i] {
                    let offsets = [0, 1].map(|axis| {
                        Sum::of(circle.centre.0[axis]).minus(&Sum::of(earlier.centre.0[axis]))
                    });
                    let radius = self.solver.values()[circle.radius];
                    let is_likely = |offset: &Sum| {
                        let apart = self.value(offset).abs();
                        apart < SAME * self.grain
                            || (apart < radius / 4.0
                                && apart < LIKELY * self.solver.freedom(&offset.equals(0.0)))
                    };
                    if offsets
                        .iter()
                        .all(|offset| self.value(offset).abs() < radius / 4.0 + self.grain)
                        && offsets.iter().all(is_likely)
                    {
                        offsets.iter().for_each(|offset| {
                            _ = self.solver.impose(offset.equals(0.0), STRAINED)
                        });
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// Slanted lines become parallel, or each other's mirror image.
    fn make_parallel(&mut self, deadline: &Deadline) -> Result<(), TimedOut> {
        for view in 0..self.views.len() {
            let slants = self.slants(view);
            for (i, &(line, length)) in slants.iter().enumerate() {
                deadline.check()?;
                let angle = Sum::of(line.angle);
                let mut likenesses = Vec::new();
                for (earlier, _) in &slants[..i] {
                    likenesses.push(
                        angle
                            .minus(&Sum::of(earlier.angle))
                            .times(length)
                            .equals(0.0),
                    );
                    likenesses.push(
                        angle
                            .plus(&Sum::of(earlier.angle))
                            .times(length)
                            .equals(std::f64::consts::PI * length),
                    );
                }
                let miss = |relation: &_| self.solver.residual(relation).abs();
                let nearest = likenesses
                    .into_iter()
                    .min_by(|a, b| miss(a).total_cmp(&miss(b)));
                if let Some(relation) =
                    nearest.filter(|relation| miss(relation) < 2.0 * SAME * self.grain)
                {
                    self.solver.impose(relation, LIKELY);
                }
            }
        }
        Ok(())
    }

    fn level_all(&mut self, deadline: &Deadline) -> Result<(), TimedOut> {
        (0..3).try_for_each(|axis| self.level(axis, deadline))
    }

    /// Brings all that is nearly level along one axis of the model to one level, in and across the
    /// views.
    fn level(&mut self, axis: usize, deadline: &Deadline) -> Result<(), TimedOut> {
        let mut shown: Vec<Level> = (0..self.views.len())
            .flat_map(|view| self.levels_in(view, axis))
            .collect();
        shown.sort_by_key(|level| level.rank);

        let mut distinct: Vec<Level> = Vec::new();
        for level in shown {
            deadline.check()?;
            let apart = |other: &&Level| (self.value(&other.sum) - self.value(&level.sum)).abs();
            let nearest = distinct.iter().min_by(|a, b| apart(a).total_cmp(&apart(b)));
            if !nearest.is_some_and(|nearest| self.snap(&level.sum.minus(&nearest.sum), 0.0)) {
                distinct.push(level);
            }
        }
        distinct.sort_by(|a, b| self.value(&a.sum).total_cmp(&self.value(&b.sum)));
        self.levels[axis] = distinct;
        Ok(())
    }

    fn levels_in(&self, view: usize, axis: usize) -> Vec<Level> {
        let Some((along, sign)) = self.views[view].paper_axis(axis) else {
            return Vec::new();
        };
        let sketch = &self.sketches[view];
        let mut levels = Vec::new();
        let mut add = |sum: Sum, rank: Rank| {
            levels.push(Level {
                sum: sum.times(sign),
                rank,
            })
        };

        for element in &sketch.elements {
            match sketch.carriers[element.carrier] {
                Carrier::Level { axis, level } if axis == along => add(Sum::of(level), Rank::Line),
                Carrier::Circle(circle) => {
                    let centre = Sum::of(circle.centre.0[along]);
                    let drawn = &self.views[view].marks[element.mark].shape;
                    for way in [1.0, -1.0]
                        .into_iter()
                        .filter(|&way| reaches(drawn, V2::ith(along, way), self.grain))
                    {
                        add(
                            centre.plus(&Sum::of(circle.radius).times(way)),
                            Rank::ReachOfArc,
                        );
                    }
                    add(
                        centre,
                        if element.ends.is_none() {
                            Rank::CentreOfCircle
                        } else {
                            Rank::CentreOfArc
                        },
                    );
                }
                _ => {}
            }
        }
        for vertex in &sketch.vertices {
            add(Sum::of(vertex.point.0[along]), Rank::Corner);
        }
        levels
    }
}

/// Whether an arc is drawn where it reaches farthest along `way`.
fn reaches(arc: &Shape, way: V2, grain: f64) -> bool {
    matches!(*arc, Shape::Arc { centre, radius, .. } if arc.distance(centre + way * radius) < grain)
}
