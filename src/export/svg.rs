//! Line pictures as SVG.

use crate::geometry::{Box2, V2};
use std::fmt::Write;

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: &'static str,
    /// In pixels.
    pub width: f64,
    pub dashed: bool,
}

impl Pen {
    pub const fn solid(colour: &'static str, width: f64) -> Self {
        Self {
            colour,
            width,
            dashed: false,
        }
    }

    pub const fn dashed(colour: &'static str, width: f64) -> Self {
        Self {
            colour,
            width,
            dashed: true,
        }
    }
}

pub const VISIBLE: Pen = Pen::solid("black", 1.5);
pub const HIDDEN: Pen = Pen::dashed("#1f5fbf", 1.0);

enum Item {
    Line(Vec<V2>, Pen),
    /// Rings filled by the even-odd rule, with a hue in degrees.
    Area(Vec<Vec<V2>>, f64),
    Dot(V2, &'static str),
    Label(V2, String),
}

/// Takes any coordinates, with y upwards, and fits them to the page.
#[derive(Default)]
pub struct Canvas {
    items: Vec<Item>,
}

impl Canvas {
    const PIXELS: f64 = 1200.0;
    const MARGIN: f64 = 30.0;

    pub fn line(&mut self, points: Vec<V2>, pen: Pen) {
        self.items.push(Item::Line(points, pen));
    }

    pub fn area(&mut self, rings: Vec<Vec<V2>>, hue: f64) {
        self.items.push(Item::Area(rings, hue));
    }

    pub fn dot(&mut self, at: V2, colour: &'static str) {
        self.items.push(Item::Dot(at, colour));
    }

    pub fn label(&mut self, at: V2, words: &str) {
        self.items.push(Item::Label(at, super::xml_text(words)));
    }

    pub fn finish(&self) -> String {
        let points = self.items.iter().flat_map(|item| match item {
            Item::Line(points, _) => points.clone(),
            Item::Area(rings, _) => rings.concat(),
            Item::Dot(at, _) | Item::Label(at, _) => vec![*at],
        });
        let bounds = Some(Box2::of(points))
            .filter(|bounds| bounds.size().max() > 0.0)
            .unwrap_or(Box2::at(V2::zeros()).grown(1.0));
        let scale = Self::PIXELS / bounds.size().max();
        let pixel = |at: &V2| {
            V2::new(at.x - bounds.low.x, bounds.high.y - at.y)
                .map(|along| along * scale + Self::MARGIN)
        };
        let path = |points: &Vec<V2>| {
            points
                .iter()
                .map(pixel)
                .enumerate()
                .map(|(i, at)| format!("{}{:.2} {:.2}", if i == 0 { 'M' } else { 'L' }, at.x, at.y))
                .collect::<String>()
        };
        let page = bounds
            .size()
            .map(|along| (along * scale + 2.0 * Self::MARGIN).ceil());
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" \
             viewBox=\"0 0 {0} {1}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             <rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n",
            page.x, page.y
        );
        for item in &self.items {
            _ = match item {
                Item::Line(points, pen) => {
                    let dashes = if pen.dashed {
                        " stroke-dasharray=\"6 4\""
                    } else {
                        ""
                    };
                    writeln!(
                        svg,
                        "<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\"{dashes}/>",
                        path(points),
                        pen.colour,
                        pen.width
                    )
                }
                Item::Area(rings, hue) => {
                    let outline: String = rings.iter().map(|ring| path(ring) + "Z").collect();
                    writeln!(
                        svg,
                        "<path d=\"{outline}\" fill=\"hsl({hue:.0},70%,50%)\" \
                         fill-opacity=\"0.2\" fill-rule=\"evenodd\" stroke=\"#444\" \
                         stroke-width=\"0.5\"/>"
                    )
                }
                Item::Dot(at, colour) => writeln!(
                    svg,
                    "<circle cx=\"{:.2}\" cy=\"{:.2}\" r=\"2\" fill=\"{colour}\"/>",
                    pixel(at).x,
                    pixel(at).y
                ),
                Item::Label(at, words) => writeln!(
                    svg,
                    "<text x=\"{:.2}\" y=\"{:.2}\" font-family=\"sans-serif\" \
                     font-size=\"14\">{words}</text>",
                    pixel(at).x,
                    pixel(at).y - 6.0
                ),
            };
        }
        svg + "</svg>\n"
    }
}
