//! Gives a figure the sizes that its dimensions state, and then equal, symmetrical and round ones.
//!
//! A size is taken only if the lines agree with it to within the plot's grain: lines outrank text.

use super::nearest::{Figure, LIKELY, Level, Rank, STRAINED};
use super::relation::{Relation, Sum};
use super::sketch::{Carrier, SAME};
use crate::geometry::{V2, heading, left_of};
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
    figure: &mut Figure,
    dimensions: &[Dimension],
    unit: f64,
    deadline: &Deadline,
) -> Result<(), TimedOut> {
    for axis in 0..3 {
        centre(figure, axis);
    }
    // A number with more decimals has lost less to rounding.
    let mut dimensions: Vec<&Dimension> = dimensions.iter().collect();
    dimensions.sort_by(|a, b| a.rounding.total_cmp(&b.rounding));
    for dimension in dimensions {
        deadline.check()?;
        if let Some((size, shown)) = measured_by(figure, dimension).zip(dimension.shown) {
            figure.snap(&size, shown * unit);
        }
    }
    for view in 0..figure.views.len() {
        equal_radii(figure, view, deadline)?;
    }
    let steps = if unit > 20.0 {
        INCH_STEPS
    } else {
        METRIC_STEPS
    };
    for step in &steps[..DRILL_STEPS] {
        for diameter in diameters(figure) {
            deadline.check()?;
            round(figure, &diameter, step * unit);
        }
    }
    for axis in 0..3 {
        mirror(figure, axis, deadline)?;
    }

    for (place, step) in steps.into_iter().enumerate() {
        for size in sizes(figure, place < COARSE_STEPS) {
            deadline.check()?;
            round(figure, &size, step * unit);
        }
    }
    for view in 0..figure.views.len() {
        deadline.check()?;
        round_slants(figure, view, unit);
    }
    Ok(())
}

/// The views are folded about the middle of the part.
fn centre(figure: &mut Figure, axis: usize) {
    if let [lowest, .., highest] = &figure.levels[axis][..] {
        let middle = lowest.sum.plus(&highest.sum).times(0.5);
        figure.snap(&middle, 0.0);
    }
}

/// What a dimension measures, in the view that it stands nearest to.
fn measured_by(figure: &Figure, dimension: &Dimension) -> Option<Sum> {
    let distance = |view: &usize| distance_to(&figure.views[*view].on_sheet, dimension.at);
    let index = (0..figure.views.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let view = &figure.views[index];
    match dimension.span {
        Span::Linear { ends, along } => {
            let way = view.frame.raise(along);
            let axis = Some(way.iamax()).filter(|&axis| way[axis].abs() > 0.9999)?;
            let mut places = ends.map(|end| view.frame.lift(view.placement.point(end))[axis]);
            places.sort_by(f64::total_cmp);
            let [low, high] = places.map(|place| level_at(figure, axis, place));
            Some(high?.minus(&low?))
        }
        Span::Radius { centre } | Span::Diameter { centre } => {
            let factor = if matches!(dimension.span, Span::Radius { .. }) {
                1.0
            } else {
                2.0
            };
            let radius = dimension.measured * view.placement.scale / factor;
            let values = figure.solver.values();
            let miss = |circle: &super::relation::Circle| {
                (circle.centre.at(values) - view.placement.point(centre)).norm()
                    + (values[circle.radius] - radius).abs()
            };
            let circle = figure
                .circles(index)
                .into_iter()
                .min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
            Some(Sum::of(circle.radius).times(factor))
        }
    }
}

fn level_at(figure: &Figure, axis: usize, place: f64) -> Option<Sum> {
    let apart = |sum: &&Sum| (figure.value(sum) - place).abs();
    let nearest = figure.levels[axis]
        .iter()
        .map(|level| &level.sum)
        .min_by(|a, b| apart(a).total_cmp(&apart(b)));
    nearest
        .filter(|sum| apart(sum) < 2.0 * SAME * figure.grain)
        .cloned()
}

fn equal_radii(figure: &mut Figure, view: usize, deadline: &Deadline) -> Result<(), TimedOut> {
    let mut distinct: Vec<Sum> = Vec::new();
    for circle in figure.circles(view) {
        deadline.check()?;
        let radius = Sum::of(circle.radius);
        let apart = |other: &&Sum| (figure.value(other) - figure.value(&radius)).abs();
        let nearest = distinct.iter().min_by(|a, b| apart(a).total_cmp(&apart(b)));
        let is_close = |other: &&Sum| apart(other) < figure.value(&radius) / 5.0;
        let same = nearest
            .filter(is_close)
            .map(|other| radius.minus(other).equals(0.0));
        if !same.is_some_and(|same| figure.solver.impose(same, LIKELY)) {
            distinct.push(radius);
        }
    }
    Ok(())
}

fn mirror(figure: &mut Figure, axis: usize, deadline: &Deadline) -> Result<(), TimedOut> {
    let mut levels = figure.levels[axis].clone();
    levels.sort_by_key(|level| level.rank);
    for level in levels {
        deadline.check()?;
        if let Some(image) = level_at(figure, axis, -figure.value(&level.sum)) {
            figure.snap(&level.sum.plus(&image), 0.0);
        }
    }
    Ok(())
}

fn diameters(figure: &Figure) -> Vec<Sum> {
    let circles = (0..figure.views.len()).flat_map(|view| figure.circles(view));
    circles
        .map(|circle| Sum::of(circle.radius).times(2.0))
        .collect()
}

/// The lengths that a designer may have typed: diameters, and levels from the part's ends and from
/// each other.
fn sizes(figure: &Figure, with_corners: bool) -> Vec<Sum> {
    let mut sizes = Vec::new();
    for levels in &figure.levels {
        if let [lowest, .., highest] = &levels[..] {
            sizes.push(highest.sum.minus(&lowest.sum));
        }
    }
    sizes.extend(diameters(figure));
    for levels in &figure.levels {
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

fn round(figure: &mut Figure, size: &Sum, step: f64) -> bool {
    let rounded = (figure.value(size) / step).round() * step;
    rounded != 0.0 && round_to(figure, size.equals(rounded), step)
}

/// Imposes `relation`, which puts something on a whole number of steps, if that is unlikely to be
/// chance.
fn round_to(figure: &mut Figure, relation: Relation, step: f64) -> bool {
    let allowance = LIKELY * figure.solver.freedom(&relation);
    let miss = figure.solver.residual(&relation).abs();
    if step > 2.0 * COARSE_ENOUGH * figure.grain && miss < figure.grain {
        figure.solver.impose(relation, STRAINED)
    } else {
        step > COARSE_ENOUGH * allowance && figure.solver.impose(relation, LIKELY)
    }
}

/// Round angles, and round distances between lines that are parallel and close.
fn round_slants(figure: &mut Figure, view: usize, unit: f64) {
    let slants = figure.slants(view);
    for degrees in DEGREE_STEPS {
        for &(line, length) in &slants {
            round(
                figure,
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
        for vertex in 0..figure.sketches[view].vertices.len() {
            let sketch = &figure.sketches[view];
            let values = figure.solver.values();
            let is_parallel = |&carrier: &usize| matches!(sketch.carriers[carrier], Carrier::Slant(other) if other != line && (values[other.angle] - values[line.angle]).abs() < crate::geometry::tolerance::ANGLE);
            let point = sketch.vertices[vertex].point;
            let normal: V2 = left_of(heading(values[line.angle]));
            let distance = (point.at(values) - line.pivot).dot(&normal) - values[line.offset];
            if distance.abs() < NARROW * figure.grain
                && sketch.vertices[vertex].carriers.iter().any(is_parallel)
            {
                round_to(
                    figure,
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
