//! Gives a figure the sizes that its dimensions state, and then equal, symmetrical and round ones.
//!
//! A size is taken only if the lines agree with it to within the plot's grain: lines outrank text.

use super::relation::{Relation, Sum};
use super::sketch::{NEARLY_SAME, Support};
use super::system::{LIKELY, Level, Rank, STRAINED, System};
use crate::evidence::SheetPoint;
use crate::geometry::{V2, heading, left_of, tolerance};
use crate::interpret::notes::distance_to;
use crate::limits::{Deadline, TimedOut};
use crate::sheet::{Dimension, Span};

/// Round sizes are whole numbers of these, the likeliest first.
const METRIC_STEPS: [f64; 5] = [1.0, 0.5, 0.1, 0.25, 0.05];
const INCH_STEPS: [f64; 5] = [0.125, 0.05, 0.031_25, 0.01, 0.005];
/// A diameter is likelier on one of the first so many steps than a level is to mirror another.
const DRILL_STEPS: usize = 3;
/// A corner of slanted lines mostly follows from other sizes, and is rounded only to the first so
/// many.
const COARSE_STEPS: usize = 2;
const DEGREE_STEPS: [f64; 2] = [15.0, 1.0];
/// A step is used only if it is this many times the allowance. Lower, and every size is near some
/// step.
const COARSE_ENOUGH: f64 = 4.0;
/// Parallel lines closer than this many grains are the two edges of a chamfer or a wall.
const NARROW: f64 = 100.0;

pub fn impose(
    system: &mut System,
    dimensions: &[Dimension],
    unit: f64,
    deadline: &Deadline,
) -> Result<(), TimedOut> {
    for axis in 0..3 {
        centre(system, axis);
    }
    // A number with more decimals has lost less to rounding.
    let mut dimensions: Vec<&Dimension> = dimensions.iter().collect();
    dimensions.sort_by(|a, b| a.rounding.total_cmp(&b.rounding));
    for dimension in dimensions {
        deadline.check()?;
        if let Some((size, shown)) = measured_by(system, dimension).zip(dimension.shown) {
            system.snap(&size, shown * unit);
        }
    }
    for view in 0..system.views.len() {
        equal_radii(system, view, deadline)?;
    }
    let steps = if unit > 20.0 {
        INCH_STEPS
    } else {
        METRIC_STEPS
    };
    for step in &steps[..DRILL_STEPS] {
        for diameter in diameters(system) {
            deadline.check()?;
            round(system, &diameter, step * unit);
        }
    }
    for axis in 0..3 {
        mirror(system, axis, deadline)?;
    }

    for (place, step) in steps.into_iter().enumerate() {
        for size in sizes(system, place < COARSE_STEPS) {
            deadline.check()?;
            round(system, &size, step * unit);
        }
    }
    for view in 0..system.views.len() {
        deadline.check()?;
        round_slants(system, view, unit);
    }
    Ok(())
}

/// The views are folded about the middle of the part.
fn centre(system: &mut System, axis: usize) {
    if let [lowest, .., highest] = &system.levels[axis][..] {
        let middle = lowest.sum.plus(&highest.sum).times(0.5);
        system.snap(&middle, 0.0);
    }
}

/// What a dimension measures, in the view that it stands nearest to.
fn measured_by(system: &System, dimension: &Dimension) -> Option<Sum> {
    let distance = |view: &usize| distance_to(&system.views[*view].on_sheet, dimension.at);
    let index = (0..system.views.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let view = &system.views[index];
    match dimension.span {
        Span::Linear { ends, along } => {
            let way = view.frame.raise(along);
            let axis = Some(way.iamax()).filter(|&axis| way[axis].abs() > 0.9999)?;
            let mut places =
                ends.map(|end| view.frame.lift(view.placement.point(SheetPoint(end)))[axis]);
            places.sort_by(f64::total_cmp);
            let [low, high] = places.map(|place| level_at(system, axis, place));
            Some(high?.minus(&low?))
        }
        Span::Radius { centre } | Span::Diameter { centre } => {
            let factor = if matches!(dimension.span, Span::Radius { .. }) {
                1.0
            } else {
                2.0
            };
            let radius = dimension.measured * view.placement.scale / factor;
            let values = system.solver.values();
            let miss = |circle: &super::relation::Circle| {
                (circle.centre.at(values) - view.placement.point(SheetPoint(centre))).norm()
                    + (values[circle.radius] - radius).abs()
            };
            let circle = system
                .circles(index)
                .into_iter()
                .min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
            Some(Sum::of(circle.radius).times(factor))
        }
    }
}

fn level_at(system: &System, axis: usize, place: f64) -> Option<Sum> {
    let apart = |sum: &&Sum| (system.value(sum) - place).abs();
    let nearest = system.levels[axis]
        .iter()
        .map(|level| &level.sum)
        .min_by(|a, b| apart(a).total_cmp(&apart(b)));
    nearest
        .filter(|sum| apart(sum) < NEARLY_SAME * system.grain)
        .cloned()
}

fn equal_radii(system: &mut System, view: usize, deadline: &Deadline) -> Result<(), TimedOut> {
    let mut distinct: Vec<Sum> = Vec::new();
    for circle in system.circles(view) {
        deadline.check()?;
        let radius = Sum::of(circle.radius);
        let apart = |other: &&Sum| (system.value(other) - system.value(&radius)).abs();
        let nearest = distinct.iter().min_by(|a, b| apart(a).total_cmp(&apart(b)));
        let is_close = |other: &&Sum| apart(other) < system.value(&radius) / 5.0;
        let same = nearest
            .filter(is_close)
            .map(|other| radius.minus(other).equals(0.0));
        if !same.is_some_and(|same| system.solver.impose(same, LIKELY)) {
            distinct.push(radius);
        }
    }
    Ok(())
}

fn mirror(system: &mut System, axis: usize, deadline: &Deadline) -> Result<(), TimedOut> {
    let mut levels = system.levels[axis].clone();
    levels.sort_by_key(|level| level.rank);
    for level in levels {
        deadline.check()?;
        if let Some(image) = level_at(system, axis, -system.value(&level.sum)) {
            system.snap(&level.sum.plus(&image), 0.0);
        }
    }
    Ok(())
}

fn diameters(system: &System) -> Vec<Sum> {
    let circles = (0..system.views.len()).flat_map(|view| system.circles(view));
    circles
        .map(|circle| Sum::of(circle.radius).times(2.0))
        .collect()
}

/// The lengths that a designer may have typed: diameters, and levels from the part's ends and from
/// each other.
fn sizes(system: &System, with_corners: bool) -> Vec<Sum> {
    let mut sizes = Vec::new();
    for levels in &system.levels {
        if let [lowest, .., highest] = &levels[..] {
            sizes.push(highest.sum.minus(&lowest.sum));
        }
    }
    sizes.extend(diameters(system));
    for levels in &system.levels {
        let levels: Vec<&Level> = levels
            .iter()
            .filter(|level| with_corners || level.rank != Rank::Corner)
            .collect();
        if levels.len() <= 2 {
            continue;
        }
        for end in [levels[0], levels[levels.len() - 1]] {
            sizes.extend(levels.iter().map(|level| level.sum.minus(&end.sum)));
        }
        sizes.extend(
            levels
                .windows(2)
                .map(|pair| pair[1].sum.minus(&pair[0].sum)),
        );
    }
    sizes
}

fn round(system: &mut System, size: &Sum, step: f64) -> bool {
    let rounded = (system.value(size) / step).round() * step;
    rounded != 0.0 && round_to(system, size.equals(rounded), step)
}

/// Imposes `relation`, which puts something on a whole number of steps, if that is unlikely to be
/// chance.
fn round_to(system: &mut System, relation: Relation, step: f64) -> bool {
    let allowance = LIKELY * system.solver.freedom(&relation);
    let miss = system.solver.residual(&relation).abs();
    if step > 2.0 * COARSE_ENOUGH * system.grain && miss < system.grain {
        system.solver.impose(relation, STRAINED)
    } else {
        step > COARSE_ENOUGH * allowance && system.solver.impose(relation, LIKELY)
    }
}

/// Round angles, and round distances between lines that are parallel and close.
fn round_slants(system: &mut System, view: usize, unit: f64) {
    let slants = system.slants(view);
    for degrees in DEGREE_STEPS {
        for &(line, length) in &slants {
            round(
                system,
                &Sum::of(line.angle).times(length),
                degrees.to_radians() * length,
            );
        }
    }

    let step = if unit > 20.0 {
        INCH_STEPS[3]
    } else {
        METRIC_STEPS[1]
    } * unit;
    for &(line, _) in &slants {
        for vertex in 0..system.sketches[view].vertices.len() {
            let sketch = &system.sketches[view];
            let values = system.solver.values();
            let is_parallel = |&support: &usize| {
                let Support::Slant(other) = sketch.supports[support] else {
                    return false;
                };
                other != line && (values[other.angle] - values[line.angle]).abs() < tolerance::ANGLE
            };
            let point = sketch.vertices[vertex].point;
            let normal: V2 = left_of(heading(values[line.angle]));
            let distance = (point.at(values) - line.pivot).dot(&normal) - values[line.offset];
            if distance.abs() < NARROW * system.grain
                && sketch.vertices[vertex].supports.iter().any(is_parallel)
            {
                round_to(
                    system,
                    Relation::BesideLine {
                        point,
                        line,
                        distance: (distance / step).round() * step,
                    },
                    step,
                );
            }
        }
    }
}
