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
        let page = Page::around(self.items.iter().flat_map(Item::points));
        let size = page.size();

        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" \
             viewBox=\"0 0 {0} {1}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             <rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n",
            size.x, size.y
        );
        for item in &self.items {
            _ = writeln!(svg, "{}", item.element(&page));
        }
        svg + "</svg>\n"
    }
}

impl Item {
    fn points(&self) -> Vec<V2> {
        match self {
            Self::Line(points, _) => points.clone(),
            Self::Area(rings, _) => rings.concat(),
            Self::Dot(at, _) | Self::Label(at, _) => vec![*at],
        }
    }

    fn element(&self, page: &Page) -> String {
        match self {
            Self::Line(points, pen) => {
                let dashes = if pen.dashed {
                    " stroke-dasharray=\"6 4\""
                } else {
                    ""
                };
                format!(
                    "<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\"{dashes}/>",
                    page.path(points),
                    pen.colour,
                    pen.width
                )
            }
            Self::Area(rings, hue) => {
                let outline: String = rings.iter().map(|ring| page.path(ring) + "Z").collect();
                format!(
                    "<path d=\"{outline}\" fill=\"hsl({hue:.0},70%,50%)\" fill-opacity=\"0.2\" \
                     fill-rule=\"evenodd\" stroke=\"#444\" stroke-width=\"0.5\"/>"
                )
            }
            Self::Dot(at, colour) => {
                let [x, y] = page.pixel(*at);
                format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"2\" fill=\"{colour}\"/>")
            }
            Self::Label(at, words) => {
                let [x, y] = page.pixel(*at);
                format!(
                    "<text x=\"{x:.2}\" y=\"{:.2}\" font-family=\"sans-serif\" \
                     font-size=\"14\">{words}</text>",
                    y - Page::LABEL_RISE
                )
            }
        }
    }
}

/// From the caller's coordinates to pixels, with y downwards.
struct Page {
    bounds: Box2,
    scale: f64,
}

impl Page {
    const LONGER_SIDE: f64 = 1200.0;
    const MARGIN: f64 = 30.0;
    const LABEL_RISE: f64 = 6.0;

    fn around(points: impl Iterator<Item = V2>) -> Self {
        // An empty picture, or a single dot, gives no scale.
        let drawn = Box2::of(points);
        let bounds = if drawn.size().max() > 0.0 {
            drawn
        } else {
            Box2::at(V2::zeros()).grown(1.0)
        };
        Self {
            bounds,
            scale: Self::LONGER_SIDE / bounds.size().max(),
        }
    }

    fn size(&self) -> V2 {
        self.bounds
            .size()
            .map(|side| (side * self.scale + 2.0 * Self::MARGIN).ceil())
    }

    fn pixel(&self, at: V2) -> [f64; 2] {
        [at.x - self.bounds.low.x, self.bounds.high.y - at.y]
            .map(|along| along * self.scale + Self::MARGIN)
    }

    fn path(&self, points: &[V2]) -> String {
        let mut path = String::new();
        for &point in points {
            let command = if path.is_empty() { 'M' } else { 'L' };
            let [x, y] = self.pixel(point);
            _ = write!(path, "{command}{x:.2} {y:.2}");
        }
        path
    }
}
