//! The program as users run it: statuses, messages and files.

mod common;
mod program;

use common::{fixture, sheet};
use program::{files, folder_with, folder_with_fixture, run, run_as_given};
use std::fs;
use tempfile::TempDir;

#[test]
fn converts_beside_the_drawing_and_summarises() {
    let folder = folder_with_fixture("bracket");
    let done = run(&folder, &["convert", "part.dxf"]);
    assert_eq!((done.status, done.stderr.as_str()), (0, ""));
    for expected in [
        "front",
        "first angle",
        "millimetres",
        "brep",
        "63680.265",
        "the only one",
        "verified    yes",
    ] {
        assert!(
            done.stdout.contains(expected),
            "{expected} is not in {}",
            done.stdout
        );
    }
    assert!(
        fs::read_to_string(folder.path().join("part.step"))
            .unwrap()
            .ends_with("END-ISO-10303-21;\n")
    );
}

#[test]
fn views_that_stand_anywhere_can_be_named() {
    let front = sheet::rectangle("", [0.0, 0.0], [60.0, 10.0]);
    let folder = folder_with(sheet::file(
        &(front + &sheet::rectangle("", [100.0, -70.0], [160.0, -30.0])),
    ));
    let named = run(
        &folder,
        &[
            "convert",
            "part.dxf",
            "--view",
            "front=-1,-1,61,11",
            "--view",
            "top=99,-71,161,-29",
        ],
    );
    assert!(
        named.stdout.contains("60 x 40 x 10 mm"),
        "{}{}",
        named.stdout,
        named.stderr
    );
    for faulty in ["side=0,0,1,1", "front=0,0,1", "top=99,-71,161,-29"] {
        assert_eq!(
            run(&folder, &["convert", "part.dxf", "--view", faulty]).status,
            2,
            "{faulty}"
        );
    }
}

#[test]
fn further_solutions_are_numbered_and_the_ambiguity_is_prominent() {
    let folder = folder_with_fixture("two-view-step");
    let done = run(
        &folder,
        &["convert", "part.dxf", "-o", "out.stp", "--solutions", "5"],
    );
    assert!(
        done.stdout.contains("2: THE DRAWING IS AMBIGUOUS") && done.stdout.contains("--projection")
    );
    assert_eq!(files(&folder), ["out.2.stp", "out.stp", "part.dxf"]);
}

#[test]
fn all_solutions_include_the_wedges() {
    let folder = folder_with_fixture("two-view-bar");
    assert!(
        run(
            &folder,
            &[
                "convert",
                "part.dxf",
                "--solutions",
                "all",
                "--projection",
                "third"
            ]
        )
        .stdout
        .contains("settled by  a right view")
    );
    assert_eq!(files(&folder).len(), 6);
}

#[test]
fn json_has_a_version_on_success_and_on_failure() {
    let json = |name: &str| {
        serde_json::from_str::<serde_json::Value>(
            &run(
                &folder_with_fixture(name),
                &["convert", "part.dxf", "--json"],
            )
            .stdout,
        )
        .unwrap()
    };
    let (good, bad) = (json("cut-corner"), json("free-form"));
    assert_eq!(
        (
            &good["version"],
            &good["status"],
            &good["solutions"][0]["faces"]
        ),
        (&1.into(), &0.into(), &7.into())
    );
    assert_eq!(
        (&bad["version"], &bad["status"], &bad["verified"]),
        (&1.into(), &3.into(), &false.into())
    );
    assert!(bad["problems"][0]["entity"].is_string());
}

#[test]
fn failures_have_their_status_and_message_and_leave_no_file() {
    let whole = sheet::file(&sheet::plain_plate());
    let contradictory = sheet::file(&sheet::plate(
        &sheet::circle("", [44.0, 50.0], 14.0),
        sheet::HIDDEN,
    ));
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
        assert_eq!(
            (files(&folder), done.stdout),
            (vec!["part.dxf".to_string()], String::new())
        );
    }
}

#[test]
fn missing_files_usage_and_time_limit() {
    let folder = folder_with_fixture("bracket");
    assert_eq!(run(&folder, &["convert", "other.dxf"]).status, 1);
    assert_eq!(
        run(&folder, &["convert", "part.dxf", "-o", "nowhere/part.step"]).status,
        1
    );
    assert_eq!(
        run(&folder, &["convert", "part.dxf", "--solutions", "0"]).status,
        2
    );
    assert_eq!(
        run(&folder, &["convert", "part.dxf", "-o", "part.doc"]).status,
        2
    );
    assert_eq!(
        run(&folder, &["convert", "part.dxf", "--time-limit", "1e-12"]).status,
        4
    );
    assert_eq!(files(&folder), ["part.dxf"]);
}

#[test]
fn the_drawing_is_never_written_over() {
    let folder = folder_with_fixture("two-view-step");
    fs::copy(
        folder.path().join("part.dxf"),
        folder.path().join("out.2.dxf"),
    )
    .unwrap();
    assert_eq!(
        run(&folder, &["convert", "part.dxf", "-o", "./part.dxf"]).status,
        2
    );
    assert_eq!(
        run(
            &folder,
            &["convert", "out.2.dxf", "-o", "out.dxf", "--solutions", "2"]
        )
        .status,
        2
    );
    assert_eq!(
        run(
            &folder,
            &["inspect", "part.dxf", "--stage", "views", "-o", "part.dxf"]
        )
        .status,
        2
    );
    assert_eq!(files(&folder), ["out.2.dxf", "part.dxf"]);
    assert!(
        files(&folder)
            .iter()
            .all(|name| fs::read(folder.path().join(name)).unwrap()
                == fs::read(fixture("two-view-step")).unwrap())
    );
}

#[test]
fn compare_prints_a_row_for_each_drawing_and_fails_only_if_the_engines_differ() {
    let (folder, drawings) = (
        TempDir::new().unwrap(),
        ["cross-drilled-shaft", "cut-corner"].map(fixture),
    );
    let done = run(&folder, &["compare", &drawings[0], &drawings[1]]);
    let rows: Vec<&str> = done.stdout.lines().skip(1).collect();
    assert!(
        done.status == 0 && rows[0].ends_with("agree") && rows[1].ends_with("only brep applies"),
        "{}",
        done.stdout
    );
    let done = run(
        &folder,
        &["compare", &drawings[0], "--tolerance", "1e-14", "--json"],
    );
    assert!(done.status == 5 && done.stdout.contains(r#""verdict":"differ""#));
}

#[test]
fn a_script_needs_the_csg_engine_and_a_plate_its_thickness() {
    let folder = folder_with_fixture("keyed-shaft");
    assert!(
        run(&folder, &["convert", "part.dxf", "-o", "part.scad"])
            .stdout
            .contains("cut keyway")
    );
    assert_eq!(
        run(
            &folder,
            &["convert", "part.dxf", "-o", "part.py", "--engine", "brep"]
        )
        .status,
        2
    );
    let folder = folder_with(sheet::file(&sheet::rectangle("", [0.0, 0.0], [60.0, 40.0])));
    assert!(
        run(&folder, &["convert", "part.dxf"])
            .stderr
            .contains("--thickness")
    );
    assert!(
        run(&folder, &["convert", "part.dxf", "--thickness", "2"])
            .stdout
            .contains("4800 mm³")
    );
}

#[test]
fn every_stage_can_be_drawn() {
    let folder = folder_with_fixture("bracket");
    for stage in ["strokes", "views", "wireframe", "faces", "blocks", "solid"] {
        assert_eq!(
            run(
                &folder,
                &["inspect", "part.dxf", "--stage", stage, "-o", "stage.svg"]
            )
            .status,
            0
        );
        let svg = fs::read_to_string(folder.path().join("stage.svg")).unwrap();
        assert!(
            svg.starts_with("<svg") && svg.matches("<path").count() > 10 && !svg.contains("NaN"),
            "{stage}"
        );
    }
}

#[test]
fn one_run_writes_every_format_of_every_solution() {
    let folder = folder_with_fixture("two-view-step");
    let done = run(
        &folder,
        &[
            "convert",
            "part.dxf",
            "-o",
            "a.STL",
            "-o",
            "b.svg",
            "--solutions",
            "2",
            "--json",
        ],
    );
    assert_eq!(
        done.json()[0]["solutions"][1]["files"],
        serde_json::json!(["a.2.STL", "b.2.svg"])
    );
    assert_eq!(
        run(&folder, &["convert", "part.dxf", "--format", "obj,3mf,glb"]).status,
        0
    );
    assert_eq!(
        files(&folder),
        [
            "a.2.STL", "a.STL", "b.2.svg", "b.svg", "part.3mf", "part.dxf", "part.glb", "part.obj"
        ]
    );
    for (name, start) in [
        ("b.svg", "<svg"),
        ("part.3mf", "PK"),
        ("part.glb", "glTF"),
        ("part.obj", "# "),
    ] {
        assert!(
            fs::read(folder.path().join(name))
                .unwrap()
                .starts_with(start.as_bytes()),
            "{name}"
        );
    }
}

#[test]
fn one_output_that_fails_keeps_the_others_from_being_written() {
    let folder = folder_with_fixture("two-view-step");
    let cases: [(&[&str], i32, &str); 6] = [
        (&["-o", "nowhere/b.stl"], 1, "cannot write"),
        (
            &["-o", "b.stl", "--mesh-tolerance", "1e-9"],
            1,
            "finer than the solid",
        ),
        (&["-o", "./a.step"], 2, "written twice"),
        (&["-o", "a.2.step", "--solutions", "2"], 2, "written twice"),
        (&["--format", "stl"], 2, "repeat -o"),
        (&["--report", "other.dxf"], 2, ".html"),
    ];
    for (more, status, message) in cases {
        let done = run(
            &folder,
            &[&["convert", "part.dxf", "-o", "a.step"], more].concat(),
        );
        assert!(
            done.status == status && done.stderr.contains(message),
            "{more:?}: {}",
            done.stderr
        );
        assert_eq!(files(&folder), ["part.dxf"]);
    }
}

#[test]
fn every_command_has_examples_and_completions() {
    let folder = TempDir::new().unwrap();
    for command in ["convert", "compare", "profile", "inspect", "completions"] {
        assert!(
            run_as_given(&folder, &[command, "--help"])
                .stdout
                .contains(&format!("orthosolid {command} "))
        );
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            run_as_given(&folder, &["completions", shell])
                .stdout
                .contains("mesh-tolerance"),
            "{shell}"
        );
    }
}

#[test]
fn pipes_get_no_colour_unless_it_is_forced() {
    let folder = folder_with_fixture("two-view-step");
    for drawing in ["part.dxf", "absent\u{1b}[2J.dxf"] {
        let printed = |force: &str| {
            let mut command = program::command(&folder);
            let output = command
                .args(["convert", drawing, "--time-limit", "3600"])
                .env("CLICOLOR_FORCE", force)
                .output();
            output
                .map(|output| String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
                .unwrap()
        };
        assert!(!printed("").contains('\u{1b}'));
        assert!(printed("1").contains("\u{1b}[0m") && !printed("1").contains("\u{1b}[2J"));
    }
}
