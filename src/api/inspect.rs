//! A picture of each stage of the pipeline.

use super::legend;
use super::pipeline::{ledger_of, likeliest_views, read_file, readings};
use crate::evidence::{Ledger, Style, Views};
use crate::export::svg::{Canvas, HIDDEN, Pen, VISIBLE};
use crate::export::views::pictorial;
use crate::geometry::{Box2, Motion, Region, TrimmedCurve, V2, V3};
use crate::kernel::arrangement::Wireframe;
use crate::kernel::solid::Solid;
use crate::limits::Deadline;
use crate::reconstruct::brep::{Complex, Pool, Round};
use crate::verify::drawn_marks;
use crate::{Error, Options, convert};
use std::path::Path;

/// A stage of the pipeline that can be drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// All that was read, coloured by what each line is for.
    Strokes,
    /// The views with their names, split at every node.
    Views,
    /// Candidate vertices and edges. Edges that some view does not draw are dashed.
    Wireframe,
    /// The candidate faces that survive pruning, coloured by surface.
    Faces,
    /// The virtual blocks, moved apart.
    Blocks,
    /// The best solid.
    Solid,
}

const FAINT: Pen = Pen::dashed("#aaa", 0.7);
/// Successive hues this far apart never look alike.
const GOLDEN_ANGLE: f64 = 137.5;

/// Draws a stage of the conversion of the drawing at `path`, as SVG.
pub fn inspect_file(
    path: impl AsRef<Path>,
    stage: Stage,
    options: &Options,
) -> Result<String, Error> {
    inspect(&read_file(path.as_ref())?, stage, options)
}

/// Draws a stage of the conversion as SVG. Only the stages up to it have to succeed.
pub fn inspect(drawing: &[u8], stage: Stage, options: &Options) -> Result<String, Error> {
    options.check()?;
    let (mut canvas, deadline) = (Canvas::default(), &options.deadline());
    match stage {
        Stage::Strokes => strokes(&mut canvas, &*ledger_of(drawing, options, deadline)?),
        Stage::Solid => solid(&mut canvas, &convert(drawing, options)?.best().solid),
        _ => candidates(
            &mut canvas,
            &likeliest_views(drawing, options, deadline)?,
            stage,
            options,
            deadline,
        )?,
    }
    Ok(canvas.finish())
}

fn strokes(canvas: &mut Canvas, ledger: &Ledger) {
    let bounds = Box2::around(ledger.lines.iter().map(|line| line.shape.bounds()));
    let sag = bounds.diagonal() / 5000.0;
    for shape in ledger.hatches.iter().flat_map(|hatch| &hatch.boundary) {
        canvas.line(shape.points(sag), legend::HATCHING.pen);
    }
    for (text, _) in &ledger.texts {
        canvas.label(text.at, &text.words);
    }

    for (row, (key, lines)) in legend::sorted(ledger).into_iter().enumerate() {
        lines
            .iter()
            .for_each(|line| canvas.line(line.shape.points(sag), key.pen));
        let step = bounds.diagonal() / 70.0;
        let start = bounds.low - V2::y() * step * (row as f64 + 2.0);
        canvas.line(vec![start, start + V2::x() * step * 2.0], key.pen);
        canvas.label(start + V2::x() * step * 2.5, key.name);
    }
}

fn candidates(
    canvas: &mut Canvas,
    views: &Views,
    stage: Stage,
    options: &Options,
    deadline: &Deadline,
) -> Result<(), Error> {
    let (reading, tolerance) = (readings(views, options).remove(0), views.tolerance);
    if stage == Stage::Views {
        for view in &reading.views {
            for segment in view.picture.segments() {
                let points = segment
                    .shape
                    .points(tolerance.sag())
                    .into_iter()
                    .map(|point| point + view.on_sheet);
                canvas.line(
                    points.collect(),
                    if segment.style == Style::Visible {
                        VISIBLE
                    } else {
                        HIDDEN
                    },
                );
            }
            view.picture
                .graph
                .node_weights()
                .for_each(|node| canvas.dot(node + view.on_sheet, "#c22"));
            canvas.label(
                V2::new(view.picture.bounds.low.x, view.picture.bounds.high.y) + view.on_sheet,
                view.frame.name(),
            );
        }
        return Ok(());
    }
    let mut pool = Pool::new(views, deadline);
    pool.widen_to(if options.widest {
        Round::Wedges
    } else {
        Round::Inferred
    })?;
    match stage {
        Stage::Wireframe => wireframe(canvas, &pool.wireframe()?, views, &reading.motion),
        Stage::Blocks => blocks(canvas, &Complex::of(&pool, deadline)?, &reading.motion),
        _ => {
            let complex = Complex::of(&pool, deadline)?;
            complex.living().for_each(|(_, face)| {
                canvas.area(
                    outline(&face.region, V3::zeros(), &reading.motion),
                    face.surface.index() as f64 * GOLDEN_ANGLE % 360.0,
                )
            });
        }
    }
    Ok(())
}

fn wireframe(canvas: &mut Canvas, wireframe: &Wireframe, views: &Views, motion: &Motion) {
    let place = |point: V3| pictorial().project(motion.point(point));
    let path = |trimmed: &TrimmedCurve| {
        trimmed
            .chords(views.tolerance.sag())
            .into_iter()
            .map(|t| place(trimmed.curve.point(t)))
            .collect()
    };
    for edge in &wireframe.edges {
        canvas.line(
            path(&edge.trimmed),
            if views.views.iter().all(|view| view.draws(&edge.trimmed)) {
                Pen::solid("black", 1.0)
            } else {
                FAINT
            },
        );
        edge.ends
            .iter()
            .for_each(|&end| canvas.dot(place(wireframe.vertices[end]), "#c22"));
    }
}

fn outline(region: &Region, shift: V3, motion: &Motion) -> Vec<Vec<V2>> {
    region
        .rings
        .iter()
        .map(|ring| {
            ring.corners
                .iter()
                .map(|corner| pictorial().project(motion.point(corner.point + shift)))
                .collect()
        })
        .collect()
}

fn blocks(canvas: &mut Canvas, complex: &Complex, motion: &Motion) {
    let mut walls: Vec<Vec<&Region>> = vec![Vec::new(); complex.block_count];
    for (id, face) in complex.living() {
        complex.between[id]
            .iter()
            .flatten()
            .for_each(|block| walls[block.index()].push(&face.region));
    }
    for (block, regions) in walls.iter().enumerate().skip(1) {
        let apart = crate::geometry::Box3::around(regions.iter().map(|region| region.bounds))
            .centre()
            * 0.8;
        regions.iter().for_each(|region| {
            canvas.area(
                outline(region, apart, motion),
                block as f64 * GOLDEN_ANGLE % 360.0,
            )
        });
    }
}

fn solid(canvas: &mut Canvas, solid: &Solid) {
    for mark in drawn_marks(solid, &pictorial(), true).into_iter().rev() {
        canvas.line(
            mark.shape.points(solid.tolerance.sag()),
            if mark.style == Style::Visible {
                VISIBLE
            } else {
                FAINT
            },
        );
    }
}
