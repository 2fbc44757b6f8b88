//! Writes small DXF files by hand.

pub const HIDDEN: &str = "6\nHIDDEN\n";
pub const CENTRE: &str = "6\nCENTER\n";

pub fn line(pen: &str, a: [f64; 2], b: [f64; 2]) -> String {
    format!(
        "0\nLINE\n{pen}10\n{}\n20\n{}\n11\n{}\n21\n{}\n",
        a[0], a[1], b[0], b[1]
    )
}

pub fn circle(pen: &str, centre: [f64; 2], radius: f64) -> String {
    format!(
        "0\nCIRCLE\n{pen}10\n{}\n20\n{}\n40\n{radius}\n",
        centre[0], centre[1]
    )
}

pub fn arc(pen: &str, centre: [f64; 2], radius: f64, [from, to]: [f64; 2]) -> String {
    format!(
        "0\nARC\n{pen}10\n{}\n20\n{}\n40\n{radius}\n50\n{from}\n51\n{to}\n",
        centre[0], centre[1]
    )
}

/// A spline that is stored as the points that it passes through.
/// The quarter of an upright ellipse from its right end to its top.
pub fn quarter_ellipse([x, y]: [f64; 2], wide: f64, high: f64) -> String {
    let ratio = high / wide;
    let end = std::f64::consts::FRAC_PI_2;
    format!("0\nELLIPSE\n10\n{x}\n20\n{y}\n11\n{wide}\n21\n0\n40\n{ratio}\n41\n0\n42\n{end}\n")
}

pub fn spline(points: &[[f64; 2]]) -> String {
    let point = |[x, y]: &[f64; 2]| format!("11\n{x}\n21\n{y}\n31\n0\n");
    let fit: String = points.iter().map(point).collect();
    format!("0\nSPLINE\n70\n8\n71\n3\n74\n{}\n{fit}", points.len())
}

/// Lines from each corner to the next.
pub fn path(pen: &str, corners: &[[f64; 2]]) -> String {
    corners
        .windows(2)
        .map(|side| line(pen, side[0], side[1]))
        .collect()
}

fn fill(corners: &[[f64; 2]], is_solid: bool) -> String {
    let points: String = corners
        .iter()
        .map(|[x, y]| format!("10\n{x}\n20\n{y}\n"))
        .collect();
    format!(
        "0\nHATCH\n70\n{}\n91\n1\n92\n2\n72\n0\n73\n1\n93\n{}\n{points}75\n0\n",
        u8::from(is_solid),
        corners.len()
    )
}

pub fn hatch(corners: &[[f64; 2]]) -> String {
    fill(corners, false)
}

pub fn solid_fill(corners: &[[f64; 2]]) -> String {
    fill(corners, true)
}

pub fn corners(low: [f64; 2], high: [f64; 2]) -> [[f64; 2]; 4] {
    [low, [high[0], low[1]], high, [low[0], high[1]]]
}

pub fn polygon(pen: &str, corners: &[[f64; 2]]) -> String {
    corners
        .iter()
        .zip(corners.iter().cycle().skip(1))
        .map(|(a, b)| line(pen, *a, *b))
        .collect()
}

pub fn rectangle(pen: &str, low: [f64; 2], high: [f64; 2]) -> String {
    polygon(pen, &corners(low, high))
}

pub fn text(at: [f64; 2], words: &str) -> String {
    format!(
        "0\nTEXT\n10\n{}\n20\n{}\n40\n3.5\n1\n{words}\n",
        at[0], at[1]
    )
}

pub fn section(name: &str, body: &str) -> String {
    format!("0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n")
}

pub fn file(entities: &str) -> String {
    file_with("", entities)
}

pub fn file_with(sections: &str, entities: &str) -> String {
    format!("{sections}{}0\nEOF\n", section("ENTITIES", entities))
}

/// A 60 x 40 x 10 plate from the front and from above, with `hole` for its Ø16 hole seen from above
/// and the hole's sides drawn with `hidden`.
pub fn plate(hole: &str, hidden: &str) -> String {
    let sides = line(hidden, [12.0, 0.0], [12.0, 10.0]) + &line(hidden, [28.0, 0.0], [28.0, 10.0]);
    rectangle("", [0.0, 0.0], [60.0, 10.0])
        + &sides
        + &rectangle("", [0.0, 30.0], [60.0, 70.0])
        + hole
}

pub fn plain_plate() -> String {
    plate(&circle("", [20.0, 50.0], 8.0), HIDDEN)
}

pub const PLATE_VOLUME: f64 = (60.0 * 40.0 - 64.0 * std::f64::consts::PI) * 10.0;
