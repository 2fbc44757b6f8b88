//! Takes down what the PDF interpreter paints, as a sheet.

use super::clip::Clip;
use super::words::{self, Letter};
use crate::geometry::{Box2, Shape, V2, steps};
use crate::import::DxfError;
use crate::sheet::{Arrowhead, Fidelity, Hatch, Medium, Path, Sheet, Source};
use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{
    self, Affine, BezPath, CubicBez, ParamCurve, PathEl, Point, QuadBez, Rect, Shape as _,
};
use hayro_interpret::pattern::Pattern;
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, FillRule, Image, ImageDrawProps, Paint,
    SoftMask, StrokeProps,
};
use std::sync::Arc;

/// Paths, glyphs, clips and forms on all the pages that are read.
const MOST_OBJECTS: usize = 500_000;
/// Points of paths, and sides of clips that they were tried against, counted in hundreds.
const MOST_POINTS: usize = 10_000_000;
const CLIP_SIDES_A_POINT: usize = 100;
/// Forms and clips within each other. The interpreter itself stops silently at 50 forms.
const DEEPEST_NESTING: usize = 48;
/// No paper is larger than this (mm).
const LARGEST_COORDINATE: f64 = 1e7;
/// A Bézier curve is sampled so often. A quarter circle then turns by 6 degrees from chord to
/// chord.
const CHORDS_A_CURVE: usize = 16;
const WHITE: i64 = 0xff_ffff;
/// Glyphs are given in these units of the font's size.
const GLYPH_UNITS: f64 = 1000.0;

/// What has been used of the limits.
#[derive(Default)]
pub struct Budget {
    objects: usize,
    points: usize,
}

impl Budget {
    fn spend(&mut self, objects: usize, points: usize) {
        self.objects += objects;
        self.points += points;
        if self.objects > MOST_OBJECTS || self.points > MOST_POINTS {
            give_up(format!(
                "it draws over {MOST_OBJECTS} paths, letters and forms, or {MOST_POINTS} points"
            ));
        }
    }
}

/// The interpreter gives its device no way to stop it, so this unwinds to `import::without_panics`.
fn give_up(limit: String) -> ! {
    std::panic::resume_unwind(Box::new(DxfError::PastLimit(limit)))
}

pub struct Plotter<'b> {
    sheet: Sheet,
    letters: Vec<Letter>,
    clips: Vec<Clip>,
    budget: &'b mut Budget,
}

impl<'b> Plotter<'b> {
    pub fn new(paper: Rect, budget: &'b mut Budget) -> Self {
        Self {
            sheet: Sheet {
                medium: Medium::Plot,
                ..Sheet::default()
            },
            letters: Vec::new(),
            clips: vec![Clip::new(
                polylines(&paper.to_path(0.0), Affine::IDENTITY),
                false,
            )],
            budget,
        }
    }

    pub fn finish(mut self) -> Sheet {
        self.sheet.texts = words::lines(&self.letters);
        self.sheet
    }

    fn shows(&mut self, point: V2) -> bool {
        self.spend_on_clipping(1);
        self.clips.iter().all(|clip| clip.contains(point))
    }

    fn spend_on_clipping(&mut self, points: usize) {
        let sides: usize = self.clips.iter().map(Clip::sides).sum();
        self.budget
            .spend(0, points + points * sides / CLIP_SIDES_A_POINT);
    }

    fn stroke(
        &mut self,
        lines: Vec<Vec<V2>>,
        fidelity: Fidelity,
        colour: i64,
        pen: &StrokeProps,
        placement: Affine,
    ) {
        let scale = placement.determinant().abs().sqrt();
        let dashes = pen
            .dash_array
            .iter()
            .map(|&length| f64::from(length) * scale);
        // An odd number of lengths is gone through twice, as dashes and then as gaps.
        let period = pen.dash_array.len() * (1 + pen.dash_array.len() % 2);
        let pattern: Vec<f64> = dashes
            .cycle()
            .zip([1.0, -1.0].into_iter().cycle())
            .take(period)
            .map(|(length, sign)| length * sign)
            .collect();

        for line in lines {
            self.budget.spend(1, 0);
            self.spend_on_clipping(line.len());
            let source = Arc::new(Source {
                kind: "path".into(),
                position: self.sheet.paths.len() + 1,
                colour,
                weight: Some((f64::from(pen.line_width) * scale * 100.0).round() as i32),
                pattern: pattern.clone(),
                ..Source::default()
            });
            let mut shown = vec![line];
            for clip in &self.clips {
                shown = shown
                    .into_iter()
                    .flat_map(|line| clip.apply(line))
                    .collect();
            }
            let paths = shown.into_iter().map(|points| Path {
                shape: Shape::Path(points),
                fidelity,
                source: source.clone(),
            });
            self.sheet
                .paths
                .extend(paths.filter(|path| path.shape.length() > 0.0));
        }
    }

    fn fill(&mut self, rings: &[Vec<V2>], is_solid: bool) {
        let mut boundary = Vec::new();
        for ring in rings {
            self.budget.spend(1, ring.len());
            if !self.shows(Box2::of(ring.iter().copied()).centre()) {
                continue;
            }
            match Arrowhead::of_polygon(ring).filter(|_| is_solid) {
                Some(head) => self.sheet.arrowheads.push(head),
                None => boundary.push(Shape::Path(
                    ring.iter().chain(&ring[..1]).copied().collect(),
                )),
            }
        }
        if !boundary.is_empty() {
            self.sheet.hatches.push(Hatch { boundary, is_solid });
        }
    }
}

impl<'a> Device<'a> for Plotter<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.budget.spend(0, path.elements().len());
        let colour = match &props.paint {
            Paint::Color(colour) => match colour.to_rgba().to_rgba8() {
                [.., 0] => WHITE,
                [red, green, blue, _] => i64::from_be_bytes([0, 0, 0, 0, 0, red, green, blue]),
            },
            Paint::Pattern(_) => 0,
        };
        if colour == WHITE {
            return;
        }

        let lines = polylines(path, props.transform);
        if matches!(mode, DrawMode::Fill(_) | DrawMode::FillAndStroke(..)) {
            let is_tiled = match &props.paint {
                Paint::Pattern(pattern) => matches!(**pattern, Pattern::Tiling(_)),
                _ => false,
            };
            self.fill(&lines, !is_tiled);
        }
        if let DrawMode::Stroke(pen) | DrawMode::FillAndStroke(_, pen) = mode {
            let is_curved = path
                .iter()
                .any(|element| matches!(element, PathEl::CurveTo(..) | PathEl::QuadTo(..)));
            let fidelity = if is_curved {
                Fidelity::Samples
            } else {
                Fidelity::Polyline
            };
            self.stroke(lines, fidelity, colour, pen, props.transform);
        }
    }

    /// Invisible text is kept too: it lies over lettering that is drawn as outlines, and says what
    /// that is.
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        for glyph in run.glyphs() {
            self.budget.spend(1, 0);
            let placement = props.transform * glyph.transform();
            let width = match &**glyph {
                Glyph::Outline(outline) => outline.advance_width(),
                Glyph::Type3(drawn) => drawn.advance_width(),
            };
            let width = width
                .map(f64::from)
                .filter(|&width| width > 0.0)
                .unwrap_or(GLYPH_UNITS / 2.0);
            let at = on_paper(placement * Point::ZERO);
            let letter = Letter {
                text: match glyph.as_unicode() {
                    Some(BfString::Char(letter)) => letter.into(),
                    Some(BfString::String(letters)) => letters,
                    None => by_code(glyph.char_code()).into(),
                },
                at,
                advance: on_paper(placement * Point::new(width, 0.0)) - at,
                size: (on_paper(placement * Point::new(0.0, GLYPH_UNITS)) - at).norm(),
            };
            if letter.size.is_normal() && letter.advance.norm().is_normal() && self.shows(at) {
                self.letters.push(letter);
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.budget.spend(1, 0);
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let area = props.transform.transform_rect_bbox(pixels);
        self.sheet.images.push(Box2::of([
            V2::new(area.x0, area.y0),
            V2::new(area.x1, area.y1),
        ]));
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.budget.spend(1, clip.path.elements().len());
        if self.clips.len() > DEEPEST_NESTING {
            give_up(format!(
                "its forms and clips are nested more than {DEEPEST_NESTING} deep"
            ));
        }
        self.clips.push(Clip::new(
            polylines(&clip.path, Affine::IDENTITY),
            clip.fill == FillRule::EvenOdd,
        ));
    }

    fn pop_clip(&mut self) {
        // The first clip is the edge of the paper.
        if self.clips.len() > 1 {
            self.clips.pop();
        }
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}

/// A font that does not say what its glyphs mean mostly has these signs where Latin-1 has them.
fn by_code(code: u32) -> char {
    char::from_u32(code)
        .filter(|sign| "Øø°±×".contains(*sign))
        .unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn on_paper(point: kurbo::Point) -> V2 {
    V2::new(point.x, point.y)
}

/// Each subpath as two points or more. One with a coordinate beyond all paper is left out.
fn polylines(path: &BezPath, placement: Affine) -> Vec<Vec<V2>> {
    let mut lines: Vec<Vec<Point>> = Vec::new();
    for element in path.iter().map(|element| placement * element) {
        if let PathEl::MoveTo(start) = element {
            lines.push(vec![start]);
        }
        let Some(line) = lines.last_mut() else {
            continue;
        };
        let last = line[line.len() - 1];
        let shares = steps(0.0, 1.0, CHORDS_A_CURVE).skip(1);
        match element {
            PathEl::MoveTo(_) => {}
            PathEl::LineTo(end) => line.push(end),
            PathEl::QuadTo(control, end) => {
                line.extend(shares.map(|t| QuadBez::new(last, control, end).eval(t)))
            }
            PathEl::CurveTo(first, second, end) => {
                line.extend(shares.map(|t| CubicBez::new(last, first, second, end).eval(t)))
            }
            PathEl::ClosePath => line.push(line[0]),
        }
    }

    let mut lines: Vec<Vec<V2>> = lines
        .into_iter()
        .map(|line| line.into_iter().map(on_paper).collect())
        .collect();
    lines.iter_mut().for_each(Vec::dedup);
    lines.retain(|line| {
        line.len() > 1
            && line
                .iter()
                .flatten()
                .all(|value| value.abs() < LARGEST_COORDINATE)
    });
    lines
}
