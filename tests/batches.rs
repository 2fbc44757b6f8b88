//! Folders and lists of drawings.

mod common;
mod program;

use common::{fixture, sheet};
use program::{Run, files, put, run, text_of};
use std::fs;
use tempfile::TempDir;

fn plate() -> String {
    sheet::file(&sheet::plain_plate())
}

fn plates(names: &[&str]) -> TempDir {
    let folder = TempDir::new().unwrap();
    names.iter().for_each(|name| put(&folder, name, plate()));
    folder
}

/// What is in `out`, less the receipts.
fn written(folder: &TempDir) -> Vec<String> {
    let names = files(folder)
        .into_iter()
        .filter(|name| !name.starts_with("out/.orthosolid/"));
    names
        .filter_map(|name| Some(name.strip_prefix("out/")?.to_string()))
        .collect()
}

fn column(done: &Run, field: &str) -> String {
    done.json()
        .iter()
        .map(|line| line[field].to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

fn mixed_archive() -> TempDir {
    let folder = plates(&["in/a.dxf", "in/deep/er/b.v2.DXF", "in/notes.txt"]);
    put(&folder, "in/c.dxf", "not a drawing\nat all\n");
    put(&folder, "in/deep/empty sheet#1.dxf", sheet::file(""));
    put(
        &folder,
        "in/step.dxf",
        fs::read(fixture("two-view-step")).unwrap(),
    );
    folder
}

#[test]
fn goes_on_past_bad_drawings_keeps_subfolders_and_ends_with_a_table() {
    let folder = mixed_archive();
    let done = run(
        &folder,
        &["convert", "in", "-o", "out", "--format", "step,stl"],
    );
    assert_eq!(
        written(&folder),
        [
            "a.step",
            "a.stl",
            "deep/er/b.v2.step",
            "deep/er/b.v2.stl",
            "step.step",
            "step.stl"
        ]
    );
    let words = done.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        words.ends_with(
            "converted 3 of these ambiguous 1 of these assumed 2 file error 1 refused 1 in all 5"
        ),
        "{words}"
    );
    assert!(words.contains("step.step AMBIGUOUS"));
    assert_eq!((done.status, done.stderr.matches("hint:").count()), (3, 2));
}

#[test]
fn json_is_one_line_for_each_drawing_and_time_outs_stop_nothing() {
    let folder = mixed_archive();
    let done = run(
        &folder,
        &[
            "convert",
            "in",
            "-o",
            "out",
            "--json",
            "--time-limit",
            "1e-12",
        ],
    );
    assert_eq!(
        (done.status, column(&done, "status"), written(&folder).len()),
        (4, "4 1 4 4 4".into(), 0)
    );
    let done = run(&folder, &["convert", "in", "-o", "out", "--json"]);
    assert_eq!(
        (column(&done, "status"), column(&done, "version")),
        ("0 1 3 0 0".into(), "1 1 1 1 1".into())
    );
}

#[test]
fn the_solids_are_those_of_single_conversions_whatever_the_threads() {
    let folder = mixed_archive();
    run(&folder, &["convert", "in/step.dxf", "-o", "alone.step"]);
    for jobs in ["1", "3", "16"] {
        run(&folder, &["convert", "in", "-o", jobs, "--jobs", jobs]);
        assert_eq!(
            text_of(&folder, &format!("{jobs}/step.step")),
            text_of(&folder, "alone.step")
        );
    }
}

#[test]
fn only_what_has_changed_is_converted_again() {
    let folder = plates(&["in/a.dxf", "in/b.dxf", "in/c.dxf", "in/d.dxf"]);
    let skipped = |more: &[&str]| {
        column(
            &run(
                &folder,
                &[&["convert", "in", "-o", "out", "--json"], more].concat(),
            ),
            "up_to_date",
        )
    };
    assert_eq!(skipped(&[]), "false false false false");
    assert_eq!(skipped(&["--time-limit", "7200"]), "true true true true");
    put(&folder, "in/a.dxf", plate() + "\n");
    put(&folder, "out/b.step", "cut off");
    fs::remove_file(folder.path().join("out/c.step")).unwrap();
    assert_eq!(skipped(&[]), "false false false true");
    assert_eq!(skipped(&["--force"]), "false false false false");
    assert_eq!(skipped(&["--units", "in"]), "false false false false");
}

#[test]
fn a_drawing_that_is_up_to_date_is_still_reported_as_ambiguous() {
    let folder = mixed_archive();
    run(&folder, &["convert", "in/step.dxf", "-o", "out/"]);
    let row = run(&folder, &["convert", "in/step.dxf", "-o", "out"])
        .stdout
        .lines()
        .next()
        .unwrap()
        .to_string();
    assert!(
        row.starts_with("up to date") && row.ends_with("AMBIGUOUS"),
        "{row}"
    );
}

#[test]
fn several_inputs_keep_their_names_apart() {
    let folder = plates(&[
        "old/a.dxf",
        "new/a.dxf",
        "a.dxf",
        "other/new/a.dxf",
        "a.2.dxf",
    ]);
    let clashes: [&[&str]; 3] = [
        &["old/a.dxf", "new/a.dxf"],
        &["new", "other/new"],
        &["a.2.dxf", "a.dxf", "--solutions", "2"],
    ];
    for inputs in clashes {
        let done = run(&folder, &[&["convert", "-o", "out"], inputs].concat());
        assert!(
            done.status == 2 && done.stderr.contains("the same place"),
            "{}",
            done.stderr
        );
    }
    assert_eq!(
        run(
            &folder,
            &["convert", "old", "new", "a.dxf", "absent.dxf", "-o", "out"]
        )
        .status,
        1
    );
    assert_eq!(written(&folder), ["a.step", "new/a.step", "old/a.step"]);
}

#[test]
fn of_two_drawings_with_one_output_the_second_fails() {
    let folder = plates(&[
        "in/a.dxf",
        "in/a.DXF",
        "in/b.dxf",
        "in/b.2.dxf",
        "in/b.3.dxf",
    ]);
    let case_matters = files(&folder).len() == 5;
    let done = run(
        &folder,
        &["convert", "in", "-o", "out", "--json", "--solutions", "2"],
    );
    assert_eq!(
        column(&done, "status"),
        if case_matters { "2 0 2 0 0" } else { "0 2 0 0" }
    );
}

#[test]
fn no_drawing_is_written_over() {
    let folder = plates(&["in/a.dxf", "in/in/a.dxf", "in/sub/a.dxf", "loose.dxf"]);
    let drawings = files(&folder);
    for [input, output] in [
        ["in", "in"],
        ["in", "in/sub"],
        ["in", "new/../in"],
        ["in", "."],
        ["loose.dxf", "."],
    ] {
        assert_eq!(
            run(
                &folder,
                &["convert", input, "-o", output, "--format", "dxf"]
            )
            .status,
            2,
            "{input} {output}"
        );
        assert!(
            drawings
                .iter()
                .all(|name| text_of(&folder, name) == plate())
        );
    }
}

#[cfg(unix)]
#[test]
fn nor_is_one_that_a_link_leads_to() {
    let folder = plates(&["in/a.dxf", "out/a.dxf"]);
    std::os::unix::fs::symlink("../out/a.dxf", folder.path().join("in/link.dxf")).unwrap();
    let done = run(
        &folder,
        &["convert", "in", "-o", "out", "--format", "dxf", "--json"],
    );
    assert_eq!(
        (column(&done, "status"), text_of(&folder, "out/a.dxf")),
        ("2 0".into(), plate())
    );
}

#[test]
fn a_batch_needs_drawings_and_a_folder() {
    let folder = plates(&["in/a.dxf", "none/a.txt"]);
    assert_eq!(run(&folder, &["convert", "in"]).status, 2);
    assert_eq!(
        run(&folder, &["convert", "in", "-o", "part.step"]).status,
        2
    );
    assert_eq!(run(&folder, &["convert", "none", "-o", "out"]).status, 1);
    assert_eq!(files(&folder).len(), 2);
}

#[test]
fn the_index_links_to_every_drawings_page_with_failures_first() {
    let folder = mixed_archive();
    for _first_and_up_to_date in 0..2 {
        run(
            &folder,
            &["convert", "in", "-o", "out", "--report", "out/index.html"],
        );
        let index = text_of(&folder, "out/index.html");
        let links: Vec<&str> = index
            .split("href=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap())
            .collect();
        assert_eq!(links.len(), 5);
        assert!(
            links[..2].contains(&"index-pages/c.html")
                && links[2..].contains(&"index-pages/step.html")
        );
        for link in links {
            let page = text_of(
                &folder,
                &format!("out/{}", link.replace("%20", " ").replace("%23", "#")),
            );
            assert!(page.starts_with("<!DOCTYPE html>") && !link.contains([' ', '#']));
        }
    }
}

/// Wherever the signal falls, the same must hold.
#[cfg(unix)]
#[test]
fn an_interrupt_leaves_only_whole_files() {
    use std::io::BufRead;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};
    // Their lines overfill the pipe, so the program cannot end before the signal comes.
    let names: Vec<String> = (0..1000).map(|i| format!("in/{i:0>150}.dxf")).collect();
    let folder = plates(&names.iter().map(String::as_str).collect::<Vec<_>>());
    let arguments = [
        "convert",
        "in",
        "-o",
        "out",
        "--format",
        "step,stp",
        "--json",
        "--time-limit",
        "3600",
    ];
    let mut child = program::command(&folder)
        .args(arguments)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = std::io::BufReader::new(child.stdout.take().unwrap()).lines();
    lines.nth(5).unwrap().unwrap();
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    let left = written(&folder);
    assert!(left.len() >= 12 && left.len().is_multiple_of(2));
    assert!(
        left.iter()
            .all(|name| text_of(&folder, &format!("out/{name}")).ends_with("END-ISO-10303-21;\n"))
    );
    assert!(
        !files(&folder)
            .iter()
            .any(|name| name.contains(".orthosolid-"))
    );
}
