//! Solves all views together for the nearest exact figure.
//!
//! The relations are tried from the surest to the merely likely: lines meet, they are tangent,
//! concentric, parallel and level with each other, and then they take the sizes of `values`.

use super::align::RawView;
use super::relation::{Relation, Sum};
use super::sketch::{NEARLY_SAME, SAME, Sketch, Support};
use super::solver::Solver;
use super::system::{LIKELY, Level, Rank, STRAINED, System};
use super::values;
use crate::geometry::{Shape, V2};
use crate::limits::{Deadline, TimedOut};
use crate::sheet::Dimension;
use std::f64::consts::{FRAC_PI_2, PI};

/// The standard deviation of a coordinate, in grains. Rounding alone gives 0.29.
const NOISE: f64 = 0.35;
/// Curves that meet at a wider angle (sine) have a corner, however short they are.
const WIDEST_TANGENCY: f64 = 0.4;

/// `grain` is the step that the views' coordinates were rounded to, in millimetres of the part.
/// `unit` is the millimetres that a dimension's 1 stands for.
pub fn make_exact(
    views: &mut [RawView],
    grain: f64,
    dimensions: &[Dimension],
    unit: f64,
    deadline: &Deadline,
) -> Result<(), TimedOut> {
    let mut solver = Solver::new(NOISE * grain);
    let sketches = views
        .iter()
        .map(|view| Sketch::new(&view.marks, grain, &mut solver, deadline));
    let mut system = System {
        views,
        sketches: sketches.collect::<Result<_, _>>()?,
        solver,
        levels: Default::default(),
        grain,
    };

    system.join(deadline)?;
    system.make_tangent(deadline)?;
    system.solver.settle(deadline)?;
    system.make_concentric(deadline)?;
    system.make_parallel(deadline)?;
    system.level_all(deadline)?;
    system.solver.settle(deadline)?;
    values::impose(&mut system, dimensions, unit, deadline)?;
    // Each size moves the rest, and may bring two levels together that were apart.
    system.level_all(deadline)?;
    system.solver.settle(deadline)?;

    let System {
        sketches, solver, ..
    } = system;
    for (view, sketch) in views.iter_mut().zip(sketches) {
        for element in &sketch.elements {
            let shape = &mut view.marks[element.mark].shape;
            *shape = sketch.shape_of(element, shape, solver.values());
        }
        view.marks.retain(|mark| mark.shape.length() > grain / 2.0);
    }
    Ok(())
}

impl System<'_> {
    fn join(&mut self, deadline: &Deadline) -> Result<(), TimedOut> {
        for sketch in &self.sketches {
            for vertex in &sketch.vertices {
                deadline.check()?;
                for &support in &vertex.supports {
                    self.solver
                        .impose(sketch.supports[support].through(vertex.point), STRAINED);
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
                let supports: Vec<Support> = vertex
                    .supports
                    .iter()
                    .map(|&support| sketch.supports[support])
                    .collect();
                let direction =
                    |support: Support| support.direction_at(vertex.point.at(values), values);
                for (i, &first) in supports.iter().enumerate() {
                    for &second in &supports[..i] {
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

    /// Slanted lines become parallel or each other's mirror image, or else perpendicular.
    fn make_parallel(&mut self, deadline: &Deadline) -> Result<(), TimedOut> {
        for view in 0..self.views.len() {
            let slants = self.slants(view);
            for (i, &(line, length)) in slants.iter().enumerate() {
                deadline.check()?;
                let angle = Sum::of(line.angle);
                let mut likenesses = Vec::new();
                let mut right_angles = Vec::new();
                for (earlier, _) in &slants[..i] {
                    let difference = angle.minus(&Sum::of(earlier.angle)).times(length);
                    let sum = angle.plus(&Sum::of(earlier.angle)).times(length);
                    likenesses.extend([difference.equals(0.0), sum.equals(PI * length)]);
                    right_angles.extend(
                        [1.0, -1.0].map(|sign| difference.equals(sign * FRAC_PI_2 * length)),
                    );
                }

                let miss = |relation: &_| self.solver.residual(relation).abs();
                let nearest = |relations: Vec<Relation>| {
                    let nearest = relations
                        .into_iter()
                        .min_by(|a, b| miss(a).total_cmp(&miss(b)));
                    nearest.filter(|relation| miss(relation) < NEARLY_SAME * self.grain)
                };
                if let Some(relation) = nearest(likenesses).or_else(|| nearest(right_angles)) {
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
            match sketch.supports[element.support] {
                Support::Level { axis, level } if axis == along => add(Sum::of(level), Rank::Line),
                Support::Circle(circle) => {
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
