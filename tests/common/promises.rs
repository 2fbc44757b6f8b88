//! What must hold for any bytes at all. The fuzz targets and the property tests share it.

use orthosolid::{Error, Options, Stage};
use std::time::Duration;

fn options(time_limit: Duration) -> Options {
    let mut options = Options::default();
    options.time_limit = time_limit;
    options
}

fn check_message(error: &Error) {
    assert!(!error.to_string().trim().is_empty());
}

pub fn reading_ends_well(dxf: &[u8], time_limit: Duration) {
    match orthosolid::inspect(dxf, Stage::Strokes, &options(time_limit)) {
        Ok(svg) => assert!(svg.trim_end().ends_with("</svg>")),
        Err(error) => check_message(&error),
    }
}

/// Says whether there was a solid.
pub fn conversion_ends_well(dxf: &[u8], time_limit: Duration) -> bool {
    let Ok(mut conversion) =
        orthosolid::convert(dxf, &options(time_limit)).inspect_err(check_message)
    else {
        return false;
    };
    assert_eq!(
        conversion.count().at_least > 1,
        conversion.ambiguity().is_some()
    );
    let part = conversion.best();
    let [low, high] = part.bounds();
    let room: f64 = (0..3).map(|axis| high[axis] - low[axis]).product();
    assert!(
        0.0 < part.volume() && part.volume() < room * 1.001,
        "{} in {room}",
        part.volume()
    );
    let step = part.to_step("part");
    assert!(
        step.ends_with("END-ISO-10303-21;\n") && !step.contains("NaN") && !step.contains("inf")
    );
    true
}
