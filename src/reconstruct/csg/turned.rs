//! The part of a turned part that is turned: its outline, bores and grooves, and a lone view's holes.

use crate::evidence::{Style, View, Views};
use crate::geometry::{Frame, Shape, V2, V3, parallel, perpendicular, steps, tolerance};
use crate::kernel::arrangement::{Profile, Regions};
use crate::kernel::features::{Body, Feature, Operation};
use crate::limits::{Deadline, TimedOut};
use nalgebra::Matrix2;
use std::f64::consts::TAU;

/// The axes that the part may be turned about.
pub fn axes(views: &Views) -> Vec<Frame> {
    let middle = views.bounds.centre();
    let is_turned = |axis: &Frame| {
        let mut sides = views
            .views
            .iter()
            .filter(|view| perpendicular(view.frame.eye(), axis.z) && !view.is_slice());
        let mirrors = |view: &View| {
            view.picture
                .mirror_line()
                .is_some_and(|(_, along)| parallel(view.frame.raise(along), axis.z))
        };
        // With no centre line, only a line across the outline tells a shaft from a plate.
        let has_step = |view: &View| {
            view.picture.segments().any(|mark| {
                mark.shape.distance(view.frame.project(
                    middle + axis.z * axis.meridian(view.frame.lift(mark.shape.at(0.5))).y,
                )) < views.tolerance.on_spline()
                    && view
                        .picture
                        .bounds
                        .grown(-views.tolerance.speck())
                        .contains(mark.shape.at(0.5))
            })
        };
        if let Some(end_view) = views
            .views
            .iter()
            .find(|view| parallel(view.frame.eye(), axis.z) && !view.is_slice())
        {
            let widest = radii(axis, end_view).into_iter().fold(0.0, f64::max);
            // The corners of a hexagon may stand out beyond the widest circle.
            return (0..3).all(|i| axis.z[i] != 0.0 || views.bounds.size()[i] < widest * 2.32);
        }
        sides.any(|view| {
            (view.has_centre_line(middle, axis.z) && (views.views.len() > 1 || mirrors(view)))
                || (mirrors(view) && has_step(view))
        })
    };
    let has_side = |axis: &Frame| {
        views
            .views
            .iter()
            .any(|view| perpendicular(view.frame.eye(), axis.z) && !view.is_slice())
    };
    let is_round = |axis: &Frame| {
        (views.bounds.size()[axis.x.iamax()] / views.bounds.size()[axis.y.iamax()] - 1.0).abs()
            < 0.2
            || views.is_lone()
    };
    let lone_side =
        |axis: &Frame| !views.is_lone() || perpendicular(views.views[0].frame.eye(), axis.z);
    let crosses_slices = |axis: &Frame| {
        views
            .views
            .iter()
            .all(|view| !view.is_slice() || !views.is_lone() || parallel(view.frame.eye(), axis.z))
    };
    (0..3)
        .map(|i| Frame::about(middle, V3::ith(i, 1.0)))
        .filter(has_side)
        .filter(lone_side)
        .filter(crosses_slices)
        .filter(is_round)
        .filter(is_turned)
        .collect()
}

/// The radii of the arcs about the axis, if a view shows them all.
fn end_radii(axis: &Frame, views: &Views) -> Option<Vec<f64>> {
    let view = views
        .views
        .iter()
        .find(|view| parallel(view.frame.eye(), axis.z) && view.section.is_none())?;
    Some(radii(axis, view))
}

fn radii(axis: &Frame, view: &View) -> Vec<f64> {
    let radius = |shape: &Shape| match *shape {
        Shape::Arc { centre, radius, .. }
            if (centre - view.frame.project(axis.origin)).norm()
                < view.picture.ink.tolerance.on_spline() =>
        {
            Some(radius)
        }
        _ => None,
    };
    view.picture
        .ink
        .marks
        .iter()
        .filter_map(|mark| radius(&mark.shape))
        .collect()
}

/// One side of the axis in one view, as height along the axis and distance from it.
struct Half<'a> {
    view: &'a View,
    turn: Matrix2<f64>,
    shift: V2,
    out: V3,
    marks: Vec<(Shape, Style)>,
}

impl<'a> Half<'a> {
    fn new(view: &'a View, axis: &Frame, side: f64) -> Self {
        let out = axis.z.cross(&view.frame.eye()) * side;
        let turn = Matrix2::from_columns(&[view.frame.flatten(axis.z), view.frame.flatten(out)])
            .transpose();
        let shift = -turn * view.frame.project(axis.origin);
        let whole = view
            .picture
            .segments()
            .map(|mark| (mark.shape.mapped(&turn, shift), mark.style));
        Self {
            view,
            turn,
            shift,
            out,
            marks: whole
                .filter_map(|(shape, style)| Some((above(&shape, 0.0)?, style)))
                .collect(),
        }
    }

    fn on_paper(&self, at: V2) -> V2 {
        self.turn.transpose() * (at - self.shift)
    }

    /// The distances from the axis of the centre lines beside it that pass `region`, as a hole's would.
    fn hole_axis(&self, region: &Profile, reach: f64) -> Option<f64> {
        let bounds = region.bounds();
        let lines = self
            .view
            .picture
            .centre_lines
            .iter()
            .map(|line| line.mapped(&self.turn, self.shift).bounds());
        let mut through = lines.filter(|line| {
            line.size().y < reach
                && (line.low.y - bounds.centre().y).abs() < reach
                && line.overlaps(&bounds.grown(reach))
        });
        through
            .next()
            .map(|line| line.low.y)
            .filter(|_| bounds.low.y > reach)
    }
}

/// The part of a segment that is higher than `level`. A segment crosses a level once at most.
fn above(shape: &Shape, level: f64) -> Option<Shape> {
    let height = |t: f64| if shape.at(t).y > level { 1.0 } else { -1.0 };
    let part = match (height(0.0) > 0.0, height(1.0) > 0.0) {
        (true, true) => shape.clone(),
        (false, false) => return None,
        (true, false) => shape.part(0.0, crate::geometry::bisect(height, 0.0, 1.0)),
        (false, true) => shape.part(crate::geometry::bisect(height, 0.0, 1.0), 1.0),
    };
    (part.length() > shape.length() * tolerance::ANGLE).then_some(part)
}

/// The turned body with each half view's idea of what is inside it. `holes` is the count of a hole
/// pattern that a lone view shows. An error says what the drawing does not settle.
pub fn bases(
    axis: &Frame,
    views: &Views,
    holes: Option<u32>,
    deadline: &Deadline,
) -> Result<Result<Vec<Vec<Feature>>, String>, TimedOut> {
    let tolerance = views.tolerance;
    let sides = views
        .views
        .iter()
        .filter(|view| perpendicular(view.frame.eye(), axis.z) && !view.is_slice());
    let halves: Vec<Half> = sides
        .flat_map(|view| [1.0, -1.0].map(|side| Half::new(view, axis, side)))
        .collect();
    let Some(outline) = outline(&halves, views, deadline)? else {
        return Ok(Ok(Vec::new()));
    };
    let body = lathe("turned outline", Operation::Add, *axis, outline.clone());
    let mut bases = Vec::new();
    for half in &halves {
        let hidden =
            coaxial_hidden_lines(half, &halves, end_radii(axis, views), tolerance.on_spline());
        let drawn = half
            .marks
            .iter()
            .filter(|_| half.view.section.is_some() || views.is_lone())
            .filter(|(_, style)| half.view.section.is_some() || *style == Style::Hidden);
        let shapes: Vec<Shape> = outline
            .sides()
            .chain(hidden.iter().cloned())
            .chain(drawn.map(|(shape, _)| shape.clone()))
            .collect();
        let (mut features, mut pattern) = (vec![body.clone()], Vec::new());
        for (region, inner) in Regions::of(shapes.iter(), tolerance, deadline)?
            .inner
            .into_iter()
            .filter(|(_, inner)| outline.contains(*inner))
        {
            let roofs = hidden.iter().filter(|shape| {
                !shape
                    .crossings(
                        &Shape::Line(inner, inner + V2::y() * tolerance.size),
                        tolerance.merge,
                    )
                    .is_empty()
            });
            let is_void = match &half.view.section {
                Some(section) => {
                    section.depth_at(half.on_paper(inner)).is_some()
                        && !section.samples.iter().any(|&(at, hatched)| {
                            hatched && region.contains(half.turn * at + half.shift)
                        })
                }
                None => roofs.count() % 2 == 1,
            };
            match half.hole_axis(&region, tolerance.on_spline()) {
                Some(pitch) if is_void => pattern.push((pitch, region)),
                None if is_void => features.push(lathe(
                    if region.bounds().low.y < tolerance.on_spline() {
                        "bore"
                    } else {
                        "groove"
                    },
                    Operation::Cut,
                    *axis,
                    region,
                )),
                _ => {}
            }
        }
        for (pitch, region) in pattern.into_iter().filter(|_| views.is_lone()) {
            let Some(count) =
                holes.or_else(|| views.notes.iter().find_map(|note| hole_count(note)))
            else {
                return Ok(Err(format!(
                    "it shows holes on a pitch circle of Ø{:.3}, but not how many",
                    pitch * 2.0
                )));
            };
            features.extend(hole_pattern(
                axis, half.out, pitch, &region, count, views, deadline,
            )?);
        }
        bases.push(features);
    }
    Ok(Ok(bases))
}

/// All that any half view shows, filled in to the axis. What one half lacks has been milled away.
fn outline(
    halves: &[Half],
    views: &Views,
    deadline: &Deadline,
) -> Result<Option<Profile>, TimedOut> {
    let tolerance = views.tolerance;
    let visible = || {
        halves
            .iter()
            .flat_map(|half| &half.marks)
            .filter(|(_, style)| *style == Style::Visible)
            .map(|(shape, _)| shape)
    };
    let bounds = crate::geometry::Box2::around(visible().map(Shape::bounds));
    let mut shapes: Vec<Shape> = visible()
        .cloned()
        .chain([Shape::Line(
            V2::new(bounds.low.x, 0.0),
            V2::new(bounds.high.x, 0.0),
        )])
        .collect();
    let is_corner = |end: &V2| {
        visible()
            .flat_map(Shape::ends)
            .filter(|other| (other - end).norm() < tolerance.speck())
            .count()
            > 1
    };
    let ends = visible().flat_map(Shape::ends).filter(|end| {
        end.y > tolerance.on_spline()
            && (end.x - bounds.low.x).min(bounds.high.x - end.x) < tolerance.weld()
    });
    shapes.extend(
        ends.filter(is_corner)
            .map(|end| Shape::Line(V2::new(end.x, 0.0), end)),
    );
    // A cross hole leaves a curved notch in a straight outline.
    for half in halves {
        let notches = half
            .view
            .picture
            .ink
            .marks
            .iter()
            .filter(|mark| !mark.is_exact() || matches!(mark.shape, Shape::Ellipse { .. }))
            .map(|mark| mark.shape.mapped(&half.turn, half.shift).bounds());
        shapes.extend(
            notches
                .filter(|notch| notch.low.y > 0.0)
                .flat_map(|notch| bridge(notch, half, tolerance.speck())),
        );
    }
    let outlines = Regions::of(shapes.iter(), tolerance, deadline)?.outlines;
    Ok(outlines
        .into_iter()
        .max_by(|a, b| a.bounds().diagonal().total_cmp(&b.bounds().diagonal())))
}

/// The line that goes on from a level one that ends at the top of `notch`, to where that level resumes.
fn bridge(notch: crate::geometry::Box2, half: &Half, reach: f64) -> Option<Shape> {
    let level = half
        .marks
        .iter()
        .filter(|(shape, _)| matches!(shape, Shape::Line(..)))
        .map(|(shape, _)| shape.bounds())
        .filter(|line| line.size().y == 0.0 && (line.low.y - notch.high.y).abs() < reach);
    let before = level
        .clone()
        .filter(|line| line.high.x < notch.low.x + reach)
        .max_by(|a, b| a.high.x.total_cmp(&b.high.x))?;
    let after = level
        .filter(|line| line.low.x > notch.high.x - reach)
        .min_by(|a, b| a.low.x.total_cmp(&b.low.x))?;
    (after.low.x > before.high.x + reach).then_some(Shape::Line(before.high, after.low))
}

/// Hidden lines that belong to something turned about the axis: by the end view's circles where there
/// is one, and else by being the same in every half.
fn coaxial_hidden_lines(
    half: &Half,
    halves: &[Half],
    radii: Option<Vec<f64>>,
    reach: f64,
) -> Vec<Shape> {
    let is_coaxial = |shape: &Shape| match &radii {
        _ if shape.bounds().size().x < reach => true,
        Some(radii) => shape
            .ends()
            .iter()
            .all(|end| end.y < reach || radii.iter().any(|radius| (end.y - radius).abs() < reach)),
        None => halves.iter().all(|other| {
            steps(0.2, 0.8, 2).all(|t| {
                other
                    .view
                    .picture
                    .ink
                    .is_inked(other.on_paper(shape.at(t)), reach)
            })
        }),
    };
    let hidden = half
        .view
        .picture
        .ink
        .marks
        .iter()
        .filter(|mark| mark.style == Style::Hidden)
        .map(|mark| mark.shape.mapped(&half.turn, half.shift));
    hidden
        .filter_map(|shape| above(&shape, 0.0))
        .filter(is_coaxial)
        .collect()
}

pub fn lathe(name: &'static str, operation: Operation, axis: Frame, profile: Profile) -> Feature {
    let bounds = profile.bounds();
    let mut dimensions = std::collections::BTreeMap::from([
        ("diameter", bounds.high.y * 2.0),
        ("length", bounds.size().x),
    ]);
    dimensions.extend((name == "groove").then_some(("inner diameter", bounds.low.y * 2.0)));
    Feature {
        name,
        operation,
        dimensions,
        bodies: vec![Body::Lathe { axis, profile }],
    }
}

fn hole_pattern(
    axis: &Frame,
    out: V3,
    pitch: f64,
    region: &Profile,
    count: u32,
    views: &Views,
    deadline: &Deadline,
) -> Result<Option<Feature>, TimedOut> {
    let bounds = region.bounds();
    let mut shapes: Vec<Shape> = region
        .sides()
        .filter_map(|side| above(&side.mapped(&Matrix2::identity(), -V2::y() * pitch), 0.0))
        .collect();
    shapes.push(Shape::Line(
        V2::new(bounds.low.x, 0.0),
        V2::new(bounds.high.x, 0.0),
    ));
    let Some(profile) = Regions::of(shapes.iter(), views.tolerance, deadline)?
        .outlines
        .pop()
    else {
        return Ok(None);
    };
    let mut feature = lathe(
        "holes on a pitch circle",
        Operation::Cut,
        *axis,
        profile.clone(),
    );
    let spoke = |i: u32| {
        Frame {
            x: out,
            y: axis.z.cross(&out),
            ..*axis
        }
        .radial(TAU * f64::from(i) / f64::from(count))
    };
    feature.bodies = (0..count)
        .map(|i| Body::Lathe {
            axis: Frame {
                origin: axis.origin + spoke(i) * pitch,
                ..*axis
            },
            profile: profile.clone(),
        })
        .collect();
    feature
        .dimensions
        .extend([("count", f64::from(count)), ("pitch diameter", pitch * 2.0)]);
    Ok(Some(feature))
}

/// The count in a note such as "6x Ø9", "6-Ø9" or "6 HOLES".
fn hole_count(note: &str) -> Option<u32> {
    let note = note.trim().to_uppercase();
    let (digits, rest) = note.split_at(note.find(|letter: char| !letter.is_ascii_digit())?);
    let sized = rest
        .trim_start()
        .strip_prefix(['X', '×', '-'])
        .is_some_and(|size| {
            size.trim_start()
                .starts_with(['Ø', '⌀', '∅', 'Φ', 'M', '<'])
        });
    digits.parse().ok().filter(|count| {
        (1..=crate::reconstruct::MOST_HOLES).contains(count)
            && (sized || rest.trim_start().starts_with("HOLE"))
    })
}
