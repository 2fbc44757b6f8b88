//! The program as users run it: statuses, messages and files.

mod common;

use common::{fixture, sheet};
use std::fs;
use std::process::Command;
use tempfile::TempDir;

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

fn run(folder: &TempDir, arguments: &[&str]) -> Run {
    let patience = if arguments.contains(&"--time-limit") { &[][..] } else { &["--time-limit", "3600"] };
    let output = Command::new(env!("CARGO_BIN_EXE_orthosolid"))
        .args(arguments)
        .args(patience)
        .current_dir(folder)
        .output()
        .unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn folder_with(dxf: impl AsRef<[u8]>) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("part.dxf"), dxf).unwrap();
    folder
}

fn folder_with_fixture(name: &str) -> TempDir {
    folder_with(fs::read(fixture(name)).unwrap())
}

fn files(folder: &TempDir) -> Vec<String> {
    let mut names: Vec<String> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn converts_beside_the_drawing_and_summarises() {
    let folder = folder_with_fixture("bracket");
    let done = run(&folder, &["convert", "part.dxf"]);
    assert_eq!((done.status, done.stderr.as_str()), (0, ""));
    for expected in ["front", "first angle", "millimetres", "brep", "63680.265", "the only one", "verified    yes"] {
        assert!(done.stdout.contains(expected), "{expected} is not in {}", done.stdout);
    }
    assert!(fs::read_to_string(folder.path().join("part.step")).unwrap().ends_with("END-ISO-10303-21;\n"));
}

#[test]
fn further_solutions_are_numbered_and_the_ambiguity_is_prominent() {
    let folder = folder_with_fixture("two-view-step");
    let done = run(&folder, &["convert", "part.dxf", "-o", "out.stp", "--solutions", "5"]);
    assert!(done.stdout.contains("2: THE DRAWING IS AMBIGUOUS") && done.stdout.contains("--projection"));
    assert_eq!(files(&folder), ["out.2.stp", "out.stp", "part.dxf"]);
}

#[test]
fn all_solutions_include_the_wedges() {
    let folder = folder_with_fixture("two-view-bar");
    assert!(
        run(&folder, &["convert", "part.dxf", "--solutions", "all", "--projection", "third"])
            .stdout
            .contains("settled by  a right view")
    );
    assert_eq!(files(&folder).len(), 6);
}

#[test]
fn json_has_a_version_on_success_and_on_failure() {
    let json = |name: &str| {
        serde_json::from_str::<serde_json::Value>(
            &run(&folder_with_fixture(name), &["convert", "part.dxf", "--json"]).stdout,
        )
        .unwrap()
    };
    let (good, bad) = (json("cut-corner"), json("free-form"));
    assert_eq!((&good["version"], &good["status"], &good["solutions"][0]["faces"]), (&1.into(), &0.into(), &7.into()));
    assert_eq!((&bad["version"], &bad["status"], &bad["verified"]), (&1.into(), &3.into(), &false.into()));
    assert!(bad["problems"][0]["entity"].is_string());
}

#[test]
fn failures_have_their_status_and_message_and_leave_no_file() {
    let whole = sheet::file(&sheet::plain_plate());
    let contradictory = sheet::file(&sheet::plate(&sheet::circle("", [44.0, 50.0], 14.0), sheet::HIDDEN));
    let cases = [
        ("", 1, "empty"),
        ("hello\nworld\n", 1, "not a DXF"),
        (&whole[..200], 1, "cut off"),
        (&sheet::file(""), 3, "no usable views"),
        (&contradictory, 3, "view at ("),
    ];
    for (dxf, status, message) in cases {
        let folder = folder_with(dxf);
        let done = run(&folder, &["convert", "part.dxf"]);
        assert!(
            done.status == status && done.stderr.contains(message) && done.stderr.contains("hint:"),
            "{}",
            done.stderr
        );
        assert_eq!((files(&folder), done.stdout), (vec!["part.dxf".to_string()], String::new()));
    }
}

#[test]
fn missing_files_usage_and_time_limit() {
    let folder = folder_with_fixture("bracket");
    assert_eq!(run(&folder, &["convert", "other.dxf"]).status, 1);
    assert_eq!(run(&folder, &["convert", "part.dxf", "-o", "nowhere/part.step"]).status, 1);
    assert_eq!(run(&folder, &["convert", "part.dxf", "--solutions", "0"]).status, 2);
    assert_eq!(run(&folder, &["convert", "part.dxf", "-o", "part.doc"]).status, 2);
    assert_eq!(run(&folder, &["convert", "part.dxf", "--time-limit", "1e-12"]).status, 4);
    assert_eq!(files(&folder), ["part.dxf"]);
}

#[test]
fn the_drawing_is_never_written_over() {
    let folder = folder_with_fixture("two-view-step");
    fs::copy(folder.path().join("part.dxf"), folder.path().join("out.2.dxf")).unwrap();
    assert_eq!(run(&folder, &["convert", "part.dxf", "-o", "./part.dxf"]).status, 2);
    assert_eq!(run(&folder, &["convert", "out.2.dxf", "-o", "out.dxf", "--solutions", "2"]).status, 2);
    assert_eq!(run(&folder, &["inspect", "part.dxf", "--stage", "views", "-o", "part.dxf"]).status, 2);
    assert_eq!(files(&folder), ["out.2.dxf", "part.dxf"]);
    assert!(
        files(&folder)
            .iter()
            .all(|name| fs::read(folder.path().join(name)).unwrap() == fs::read(fixture("two-view-step")).unwrap())
    );
}

#[test]
fn compare_prints_a_row_for_each_drawing_and_fails_only_if_the_engines_differ() {
    let (folder, drawings) = (TempDir::new().unwrap(), ["cross-drilled-shaft", "cut-corner"].map(fixture));
    let done = run(&folder, &["compare", &drawings[0], &drawings[1]]);
    let rows: Vec<&str> = done.stdout.lines().skip(1).collect();
    assert!(
        done.status == 0 && rows[0].ends_with("agree") && rows[1].ends_with("only brep applies"),
        "{}",
        done.stdout
    );
    let done = run(&folder, &["compare", &drawings[0], "--tolerance", "1e-14", "--json"]);
    assert!(done.status == 5 && done.stdout.contains(r#""verdict":"differ""#));
}

#[test]
fn a_script_needs_the_csg_engine_and_a_plate_its_thickness() {
    let folder = folder_with_fixture("keyed-shaft");
    assert!(run(&folder, &["convert", "part.dxf", "-o", "part.scad"]).stdout.contains("cut keyway"));
    assert_eq!(run(&folder, &["convert", "part.dxf", "-o", "part.py", "--engine", "brep"]).status, 2);
    let folder = folder_with(sheet::file(&sheet::rectangle("", [0.0, 0.0], [60.0, 40.0])));
    assert!(run(&folder, &["convert", "part.dxf"]).stderr.contains("--thickness"));
    assert!(run(&folder, &["convert", "part.dxf", "--thickness", "2"]).stdout.contains("4800 mm³"));
}

#[test]
fn every_stage_can_be_drawn() {
    let folder = folder_with_fixture("bracket");
    for stage in ["strokes", "views", "wireframe", "faces", "blocks", "solid"] {
        assert_eq!(run(&folder, &["inspect", "part.dxf", "--stage", stage, "-o", "stage.svg"]).status, 0);
        let svg = fs::read_to_string(folder.path().join("stage.svg")).unwrap();
        assert!(svg.starts_with("<svg") && svg.matches("<path").count() > 10 && !svg.contains("NaN"), "{stage}");
    }
}
