//! A picture of each stage of the pipeline.

use super::legend;
use super::pipeline::{ledger_of, likeliest_views, read_file};
use crate::evidence::{Ledger, Reading, Style, Views};
use crate::export::svg::{Canvas, HIDDEN, Pen, VISIBLE};
use crate::export::views::pictorial;
use crate::geometry::{Box2, Box3, Motion, Region, V2, V3};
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
const NODE_COLOUR: &str = "#c22";
/// Each block is moved from the middle by this share of its distance.
const BLOCKS_APART: f64 = 0.8;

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
    let canvas = draw(drawing, stage, options).map_err(|error| options.unless_cancelled(error))?;
    Ok(canvas.finish())
}

fn draw(drawing: &[u8], stage: Stage, options: &Options) -> Result<Canvas, Error> {
    let deadline = &options.deadline();
    let mut canvas = Canvas::default();
    match stage {
        Stage::Strokes => strokes(&mut canvas, &*ledger_of(drawing, options, deadline)?),
        Stage::Views => {
            let views = likeliest_views(drawing, options, deadline)?;
            split_views(
                &mut canvas,
                &options.readings(&views)[0],
                views.tolerance.sag(),
            );
        }
        Stage::Wireframe | Stage::Faces | Stage::Blocks => {
            let views = likeliest_views(drawing, options, deadline)?;
            candidates(&mut canvas, &views, stage, options, deadline)?;
        }
        Stage::Solid => solid(&mut canvas, &convert(drawing, options)?.best().solid),
    }
    Ok(canvas)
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
        for line in lines {
            canvas.line(line.shape.points(sag), key.pen);
        }

        // The legend stands below the sheet.
        let step = bounds.diagonal() / 70.0;
        let start = bounds.low - V2::y() * step * (row as f64 + 2.0);
        canvas.line(vec![start, start + V2::x() * step * 2.0], key.pen);
        canvas.label(start + V2::x() * step * 2.5, key.name);
    }
}

fn split_views(canvas: &mut Canvas, reading: &Reading, sag: f64) {
    for view in &reading.views {
        let picture = &view.picture;
        for segment in picture.segments() {
            let points = segment.shape.points(sag).into_iter();
            let on_sheet = points.map(|point| point + view.on_sheet).collect();
            canvas.line(on_sheet, pen_for(segment.style, HIDDEN));
        }
        for node in picture.graph.node_weights() {
            canvas.dot(node + view.on_sheet, NODE_COLOUR);
        }

        let top_left = V2::new(picture.bounds.low.x, picture.bounds.high.y);
        canvas.label(top_left + view.on_sheet, view.frame.name());
    }
}

fn candidates(
    canvas: &mut Canvas,
    views: &Views,
    stage: Stage,
    options: &Options,
    deadline: &Deadline,
) -> Result<(), Error> {
    let round = if options.widest {
        Round::Wedges
    } else {
        Round::Inferred
    };
    let mut pool = Pool::new(views, deadline);
    pool.widen_to(round)?;

    let motion = &options.readings(views)[0].motion;
    match stage {
        Stage::Wireframe => wireframe(canvas, &pool.wireframe()?, views, motion),
        Stage::Blocks => blocks(canvas, &Complex::of(&pool, deadline)?, motion),
        _ => faces(canvas, &Complex::of(&pool, deadline)?, motion),
    }
    Ok(())
}

fn wireframe(canvas: &mut Canvas, wireframe: &Wireframe, views: &Views, motion: &Motion) {
    for edge in &wireframe.edges {
        let trimmed = &edge.trimmed;
        let is_drawn = views.views.iter().all(|view| view.draws(trimmed));
        let pen = if is_drawn {
            Pen::solid("black", 1.0)
        } else {
            FAINT
        };

        let chords = trimmed.chords(views.tolerance.sag()).into_iter();
        canvas.line(
            chords
                .map(|t| pictured(trimmed.curve.point(t), motion))
                .collect(),
            pen,
        );
        for end in edge.ends {
            canvas.dot(pictured(wireframe.vertices[end], motion), NODE_COLOUR);
        }
    }
}

fn faces(canvas: &mut Canvas, complex: &Complex, motion: &Motion) {
    for (_, face) in complex.living() {
        canvas.area(
            outline(&face.region, V3::zeros(), motion),
            hue(face.surface.index()),
        );
    }
}

fn blocks(canvas: &mut Canvas, complex: &Complex, motion: &Motion) {
    let mut walls: Vec<Vec<&Region>> = vec![Vec::new(); complex.block_count];
    for (id, face) in complex.living() {
        for block in complex.between[id].iter().flatten() {
            walls[block.index()].push(&face.region);
        }
    }

    // The first block is the outside.
    for (block, regions) in walls.iter().enumerate().skip(1) {
        let bounds = Box3::around(regions.iter().map(|region| region.bounds));
        for region in regions {
            canvas.area(
                outline(region, bounds.centre() * BLOCKS_APART, motion),
                hue(block),
            );
        }
    }
}

fn solid(canvas: &mut Canvas, solid: &Solid) {
    // In reverse, so that the visible lines lie on top.
    for mark in drawn_marks(solid, &pictorial(), true).into_iter().rev() {
        canvas.line(
            mark.shape.points(solid.tolerance.sag()),
            pen_for(mark.style, FAINT),
        );
    }
}

fn outline(region: &Region, shift: V3, motion: &Motion) -> Vec<Vec<V2>> {
    let mut rings = Vec::new();
    for ring in &region.rings {
        let corners = ring.corners.iter();
        rings.push(
            corners
                .map(|corner| pictured(corner.point + shift, motion))
                .collect(),
        );
    }
    rings
}

fn pictured(point: V3, motion: &Motion) -> V2 {
    pictorial().project(motion.point(point))
}

fn pen_for(style: Style, hidden: Pen) -> Pen {
    if style == Style::Visible {
        VISIBLE
    } else {
        hidden
    }
}

fn hue(index: usize) -> f64 {
    index as f64 * GOLDEN_ANGLE % 360.0
}
