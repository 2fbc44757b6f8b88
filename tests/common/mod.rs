#![allow(dead_code)]

pub mod cells;
pub mod curved;
pub mod plot;
pub mod promises;
pub mod scribbles;
pub mod sheet;

use orthosolid::{Conversion, Options, Part};
use proptest::test_runner::{Config as ProptestConfig, RngSeed};

pub fn fixture(name: &str) -> String {
    format!("{}/fixtures/{name}.dxf", env!("CARGO_MANIFEST_DIR"))
}

/// The bytes of a fixture that is named with its extension.
pub fn bytes_of(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Each assumption of the best solid, as `id=value`.
pub fn assumed(conversion: &Conversion) -> Vec<String> {
    conversion
        .assumptions()
        .iter()
        .map(|assumption| format!("{}={}", assumption.id, assumption.value))
        .collect()
}

pub fn answering(id: &str, value: &str) -> Options {
    let mut options = options();
    options.assume.insert(id.into(), value.into());
    options
}

/// No test depends on how fast the machine is.
pub fn options() -> Options {
    let mut options = Options::default();
    options.time_limit = std::time::Duration::from_secs(3600);
    options
}

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_global_rejects: 100_000,
        ..ProptestConfig::default()
    }
}

pub fn convert_fixture(name: &str) -> Conversion {
    orthosolid::convert_file(fixture(name), &options())
        .unwrap_or_else(|error| panic!("{name}: {error}"))
}

pub fn convert(drawing: &(impl AsRef<[u8]> + ?Sized)) -> Conversion {
    orthosolid::convert(drawing.as_ref(), &options()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 2e-6 * expected.abs(),
        "{found} is not {expected}"
    );
}

pub fn all_solutions(conversion: &mut Conversion) -> Vec<Part> {
    (0..)
        .map_while(|rank| conversion.solution(rank).cloned())
        .collect()
}

/// The vertices of the part's STEP text, rounded to whole millimetres and sorted.
pub fn corners(part: &Part) -> Vec<[i64; 3]> {
    let step = part.to_step("part");
    let lines: Vec<&str> = step.lines().filter(|line| line.starts_with('#')).collect();
    let point = |line: &&str| {
        let id: usize = line
            .split_once("VERTEX_POINT('',#")?
            .1
            .trim_end_matches(");")
            .parse()
            .unwrap();
        let numbers = lines[id - 1]
            .split_once("'',(")
            .unwrap()
            .1
            .trim_end_matches("));")
            .split(',');
        numbers
            .map(|number| number.parse::<f64>().unwrap().round() as i64)
            .collect::<Vec<_>>()
            .try_into()
            .ok()
    };
    let mut corners: Vec<[i64; 3]> = lines.iter().filter_map(point).collect();
    corners.sort();
    corners
}
