//! Profiling, and the exhaustive search as a witness for the backtracking one.

mod common;

use common::cells::{Grid, drawing};
use common::sheet::{PLATE_VOLUME, circle, file, line, plain_plate, rectangle};
use common::{all_solutions, assert_close, corners, fixture, options};
use orthosolid::{Error, Options, Profile, Search};
use serde_json::Value;
use std::process::{Command, Output};
use tempfile::TempDir;

fn exhaustive() -> Options {
    let mut options = options();
    options.search = Search::Exhaustive;
    options
}

/// The backtracking search, among the candidates that the exhaustive one has.
fn backtracking() -> Options {
    let mut options = options();
    options.slopes = false;
    options
}

fn solids(dxf: &[u8], options: &Options) -> Vec<(i64, Vec<[i64; 3]>)> {
    let mut conversion = orthosolid::convert(dxf, options).unwrap();
    let mut found: Vec<_> = all_solutions(&mut conversion)
        .iter()
        .map(|part| (part.volume().round() as i64, corners(part)))
        .collect();
    found.sort();
    found
}

fn on_threads(count: usize, name: &str) -> Profile {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(count)
        .build()
        .unwrap();
    let mut options = options();
    options.widest = true;
    pool.install(|| orthosolid::profile_file(fixture(name), &options).1)
}

fn program(folder: &TempDir, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_orthosolid"));
    command
        .arg("profile")
        .args(arguments)
        .args(["--time-limit", "3600"])
        .current_dir(folder)
        .output()
        .unwrap()
}

#[test]
fn the_exhaustive_search_finds_the_same_solutions_for_curved_parts_and_sections() {
    for name in [
        "bracket",
        "cavity",
        "countersunk-block",
        "two-view-bracket",
        "two-view-step",
        "section-offset",
    ] {
        let dxf = std::fs::read(fixture(name)).unwrap();
        assert_eq!(
            solids(&dxf, &exhaustive()),
            solids(&dxf, &backtracking()),
            "{name}"
        );
    }
}

#[test]
fn the_exhaustive_search_finds_the_same_solutions_for_ambiguous_cubes() {
    let grid = Grid::new([1, 3, 3], |_, _| 0);
    let mut ambiguous = 0;
    for shape in (1..grid.subsets())
        .step_by(3)
        .filter_map(|bits| grid.shape(bits))
    {
        let dxf = drawing(&shape.views[..2]);
        let expected = solids(dxf.as_bytes(), &backtracking());
        ambiguous += usize::from(expected.len() > 1);
        assert_eq!(solids(dxf.as_bytes(), &exhaustive()), expected);
    }
    assert!(ambiguous > 10);
}

#[test]
fn the_exhaustive_search_makes_the_same_repairs() {
    for slip in [
        line("", [12.0, 0.0], [12.0, 10.0]),
        line("", [35.0, 35.0], [55.0, 62.0]),
    ] {
        let dxf = file(&(plain_plate() + &slip));
        let [tried, searched] = [exhaustive(), options()]
            .map(|options| orthosolid::convert(dxf.as_bytes(), &options).unwrap());
        assert_close(tried.best().volume(), PLATE_VOLUME);
        assert_eq!(tried.best().repairs().len(), 1);
        assert_eq!(
            tried.best().repairs()[0].what,
            searched.best().repairs()[0].what
        );
    }
}

#[test]
fn the_exhaustive_search_owes_nothing_to_the_solver() {
    let search = orthosolid::profile_file(fixture("bracket"), &exhaustive())
        .1
        .search;
    assert!(search.block_sets > 0 && search.validations > 0);
    assert_eq!((search.decisions, search.propagations), (0, 0));
}

#[test]
fn the_twins_of_a_verified_solid_are_not_built() {
    // Sixteen sets of faces give this one shape. The first lot of validations is four.
    let (conversion, profile) = orthosolid::profile_file(fixture("woodruff-shaft"), &options());
    let count = conversion.unwrap().count();
    assert_eq!((count.at_least, count.exact), (1, true));
    assert!(profile.search.validations <= 4, "{:?}", profile.search);
}

#[test]
fn the_exhaustive_search_tries_every_set_of_blocks() {
    let mut options = exhaustive();
    options.projection = Some(orthosolid::Projection::Third);
    let (_, profile) = orthosolid::profile(file(&plain_plate()).as_bytes(), &options);
    let mut candidates = profile.stages.iter().flat_map(|stage| &stage.candidates);
    let blocks = candidates
        .find(|count| count.kind == "blocks")
        .unwrap()
        .after;
    assert!(blocks >= 2);
    assert_eq!(profile.search.block_sets, 1 << blocks);
}

#[test]
fn the_counters_repeat_whatever_the_threads() {
    let first = on_threads(1, "two-view-bar").search;
    assert!(
        first.groups > 0 && first.decisions > 0 && first.backtracks > 0 && first.validations >= 5,
        "{first:?}"
    );
    for threads in [1, 2, 5] {
        assert_eq!(on_threads(threads, "two-view-bar").search, first);
    }
}

#[test]
fn each_kind_of_candidate_is_counted_before_and_after_pruning() {
    let profile = orthosolid::profile_file(fixture("bracket"), &options()).1;
    let candidates: Vec<_> = profile
        .stages
        .iter()
        .flat_map(|stage| &stage.candidates)
        .collect();
    let kinds: Vec<&str> = candidates.iter().map(|count| count.kind).collect();
    assert_eq!(
        kinds,
        [
            "strokes", "surfaces", "vertices", "edges", "faces", "blocks"
        ]
    );
    assert!(
        candidates
            .iter()
            .all(|count| 0 < count.after && count.after <= count.before)
    );
    assert!(candidates[4].after < candidates[4].before);
}

#[test]
fn a_refusal_is_profiled_too() {
    let (conversion, profile) = orthosolid::profile_file(fixture("free-form"), &options());
    assert!(matches!(conversion, Err(Error::NoSolid(_))));
    assert_eq!((profile.solutions, profile.time_to_first), (None, None));
    assert!(profile.stages.iter().any(|stage| stage.name == "diagnosis"));
}

#[test]
fn the_steps_of_interpretation_are_timed_within_the_views() {
    let profile = orthosolid::profile_file(fixture("bracket"), &options()).1;
    let views = &profile.stages[1];
    assert_eq!([views.name, profile.stages[2].name], ["views", "surfaces"]);

    let names: Vec<&str> = views.parts.iter().map(|part| part.name).collect();
    assert_eq!(
        names.join(" "),
        "curves lines notes layout regularize sections holes"
    );
    let in_parts: std::time::Duration = views.parts.iter().map(|part| part.time).sum();
    assert!(!in_parts.is_zero() && in_parts <= views.time);
}

#[test]
fn a_shaft_has_as_many_candidate_edges_for_each_step_however_long_it_is() {
    let proposed_edges = |steps: u32| {
        let widest = f64::from(steps) + 4.0;
        let end_view = [f64::from(steps) * 5.0 + 30.0 + widest, 0.0];
        let mut lines = String::new();
        for step in (0..steps).map(f64::from) {
            let radius = widest - step;
            lines += &rectangle("", [step * 5.0, -radius], [step * 5.0 + 5.0, radius]);
            lines += &circle("", end_view, radius);
        }

        let (conversion, profile) = orthosolid::profile(file(&lines).as_bytes(), &options());
        assert_eq!(
            conversion.unwrap().best().face_count(),
            2 * steps as usize + 1
        );
        let mut counts = profile.stages.iter().flat_map(|stage| &stage.candidates);
        counts.find(|count| count.kind == "edges").unwrap().before
    };
    assert!(proposed_edges(40) <= 5 * proposed_edges(10));
}

#[test]
fn a_stroke_that_no_candidate_explains_is_refused_without_a_search() {
    // The triangle is closed, so no repair may drop it, and the other views have nothing for it.
    let corners = [[2.0, 2.0], [5.0, 3.0], [3.0, 6.0], [2.0, 2.0]];
    let sides = corners.windows(2).map(|side| line("", side[0], side[1]));
    let lines = rectangle("", [0.0, 0.0], [40.0, 10.0])
        + &rectangle("", [0.0, 30.0], [40.0, 50.0])
        + &rectangle("", [60.0, 0.0], [80.0, 10.0])
        + &sides.collect::<String>();
    let mut options = options();
    options.strict = true;

    let (conversion, profile) = orthosolid::profile(file(&lines).as_bytes(), &options);
    assert!(matches!(conversion, Err(Error::NoSolid(_))));
    assert!(profile.stages.iter().all(|stage| stage.name != "rules"));
}

#[test]
fn the_program_writes_json_a_trace_and_a_tree() {
    let folder = TempDir::new().unwrap();
    let flags = [
        "--widest",
        "--json",
        "--jobs",
        "3",
        "--trace",
        "trace.json",
        "--tree",
        "tree.svg",
    ];
    let output = program(
        &folder,
        &[&[fixture("two-view-bar").as_str()], &flags[..]].concat(),
    );
    let json: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &json["version"], &json["threads"]),
        (Some(0), &1.into(), &3.into())
    );
    assert_eq!(json["solution_count"], 5.0);

    let trace: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("trace.json")).unwrap()).unwrap();
    let (rows, slices): (Vec<&Value>, Vec<&Value>) = trace["traceEvents"]
        .as_array()
        .unwrap()
        .iter()
        .partition(|event| event["ph"] == "M");
    assert!(slices.iter().any(|slice| slice["name"] == "validation"));
    assert!(
        slices
            .iter()
            .all(|slice| rows.iter().any(|row| row["tid"] == slice["tid"]))
    );
    assert!(
        std::fs::read_to_string(folder.path().join("tree.svg"))
            .unwrap()
            .matches("meets the rules")
            .count()
            >= 5
    );
}

#[test]
fn the_program_prints_a_table_and_writes_over_no_drawing() {
    let folder = TempDir::new().unwrap();
    std::fs::copy(fixture("bracket"), folder.path().join("part.dxf")).unwrap();
    let table = String::from_utf8(program(&folder, &["part.dxf"]).stdout).unwrap();
    for row in [
        "wireframe",
        "vertices",
        "propagations",
        "conflicts",
        "time to the first",
        "peak memory",
    ] {
        assert!(table.contains(row), "{row} is not in {table}");
    }
    assert_eq!(
        program(&folder, &["part.dxf", "--trace", "part.dxf"])
            .status
            .code(),
        Some(2)
    );
    assert_eq!(
        std::fs::read(folder.path().join("part.dxf")).unwrap(),
        std::fs::read(fixture("bracket")).unwrap()
    );
    assert_eq!(program(&folder, &["absent.dxf"]).status.code(), Some(1));
}
