//! Writes small PDF files by hand, as a plotter driver would: on a grid, with circles as polygons.

use std::f64::consts::TAU;

pub type Point = [f64; 2];

pub const THICK: &str = "0.35 w [] 0 d\n";
pub const THIN: &str = "0.18 w [] 0 d\n";
pub const DASHED: &str = "0.18 w [2 1] 0 d\n";
/// 720 dots to the inch, in millimetres.
const GRID: f64 = 25.4 / 720.0;
const POINTS_A_MILLIMETRE: f64 = 72.0 / 25.4;

fn outline(corners: &[Point]) -> String {
    let step = |(place, corner): (usize, &Point)| {
        let [x, y] = corner.map(|value| (value / GRID).round() * GRID);
        format!("{x:.5} {y:.5} {}\n", if place == 0 { 'm' } else { 'l' })
    };
    corners.iter().enumerate().map(step).collect()
}

pub fn path(pen: &str, corners: &[Point]) -> String {
    format!("{pen}{}S\n", outline(corners))
}

pub fn rectangle(pen: &str, low: Point, high: Point) -> String {
    path(pen, &[low, [high[0], low[1]], high, [low[0], high[1]], low])
}

pub fn circle(pen: &str, centre: Point, diameter: f64) -> String {
    let corner = |step: u32| {
        let (sin, cos) = (TAU * f64::from(step) / 24.0).sin_cos();
        [
            centre[0] + cos * diameter / 2.0,
            centre[1] + sin * diameter / 2.0,
        ]
    };
    path(pen, &(0..=24).map(corner).collect::<Vec<_>>())
}

/// `Ø` is written as in the font's own encoding.
pub fn text(at: Point, words: &str) -> String {
    format!(
        "BT /F 4 Tf {} {} Td ({}) Tj ET\n",
        at[0],
        at[1],
        words.replace('Ø', "\\330")
    )
}

/// A thin line with a filled head at `tip`.
pub fn arrow(from: Point, tip: Point) -> String {
    let length = (tip[0] - from[0]).hypot(tip[1] - from[1]);
    let [x, y] = [0, 1].map(|axis| (tip[axis] - from[axis]) / length);
    let barb = |side: f64| [tip[0] - 3.0 * x - side * y, tip[1] - 3.0 * y + side * x];
    path(THIN, &[from, tip]) + &outline(&[tip, barb(0.5), barb(-0.5)]) + "f\n"
}

/// A level dimension, 10 below the edge at `y`.
pub fn dimension([from, to]: [f64; 2], y: f64, number: &str) -> String {
    let middle = [(from + to) / 2.0, y - 10.0];
    let end = |x: f64| path(THIN, &[[x, y - 1.0], [x, y - 12.0]]) + &arrow(middle, [x, y - 10.0]);
    end(from) + &end(to) + &text([middle[0] - 2.0, y - 9.0], number)
}

/// A note whose leader points at the upper right of a circle.
pub fn callout(centre: Point, diameter: f64, words: &str) -> String {
    let out = |by: f64| [centre[0] + by * 0.6, centre[1] + by * 0.8];
    let elbow = out(35.0);
    arrow(elbow, out(diameter / 2.0))
        + &path(THIN, &[elbow, [elbow[0] + 30.0, elbow[1]]])
        + &text([elbow[0] + 1.0, elbow[1] + 1.0], words)
}

/// An A4 frame with a title block.
pub fn frame(scale: &str) -> String {
    let mut frame = rectangle(THICK, [10.0, 10.0], [287.0, 200.0])
        + &rectangle(THICK, [187.0, 10.0], [287.0, 30.0]);
    frame += &path(THIN, &[[187.0, 20.0], [287.0, 20.0]]);
    frame += &path(THIN, &[[237.0, 10.0], [237.0, 30.0]]);
    for (at, words) in [
        ([190.0, 23.0], "PLATE"),
        ([240.0, 23.0], "STEEL"),
        ([190.0, 13.0], scale),
        ([240.0, 13.0], "UNITS: MM"),
    ] {
        frame += &text(at, words);
    }
    frame
}

pub fn stream(entries: &str, content: &[u8]) -> Vec<u8> {
    [
        format!("<< {entries} /Length {} >>\nstream\n", content.len()).as_bytes(),
        content,
        b"\nendstream",
    ]
    .concat()
}

/// A4 pages, each drawn in millimetres.
pub fn pages(contents: &[&str]) -> Vec<u8> {
    let streams: Vec<Vec<u8>> = contents
        .iter()
        .map(|content| {
            stream(
                "",
                format!("{0} 0 0 {0} 0 0 cm\n{content}", POINTS_A_MILLIMETRE).as_bytes(),
            )
        })
        .collect();
    file("/MediaBox [0 0 842 595]", &streams, b"null")
}

/// A page for each of the `streams`, with the `entries` given. They may draw `object` as `/X Do`.
pub fn file(entries: &str, streams: &[Vec<u8>], object: &[u8]) -> Vec<u8> {
    let kids: String = (0..streams.len())
        .map(|page| format!("{} 0 R ", 5 + 2 * page))
        .collect();
    let mut objects: Vec<Vec<u8>> = vec![
        "<< /Type /Catalog /Pages 2 0 R >>".into(),
        format!("<< /Type /Pages /Kids [{kids}] /Count {} >>", streams.len()).into(),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>".into(),
        object.into(),
    ];
    for content in streams {
        let resources = "/Resources << /Font << /F 3 0 R >> /XObject << /X 4 0 R >> >>";
        objects.push(
            format!(
                "<< /Type /Page /Parent 2 0 R {entries} {resources} /Contents {} 0 R >>",
                objects.len() + 2
            )
            .into(),
        );
        objects.push(content.clone());
    }

    let mut bytes = b"%PDF-1.4\n".to_vec();
    let mut index = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (place, object) in objects.iter().enumerate() {
        index += &format!("{:010} 00000 n \n", bytes.len());
        bytes.extend(
            [
                format!("{} 0 obj\n", place + 1).as_bytes(),
                object,
                b"\nendobj\n",
            ]
            .concat(),
        );
    }
    index += &format!(
        "trailer\n<< /Size {} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n",
        objects.len() + 1,
        bytes.len()
    );
    [bytes, index.into()].concat()
}
