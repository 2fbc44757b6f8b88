//! The nearest solid to a drawing that none fits.

mod common;

use common::sheet::{PLATE_VOLUME, file, line, plain_plate, polygon, rectangle};
use common::{assert_close, options};
use serde_json::Value;
use std::process::Command;

const ELLIPSE: &str =
    "0\nELLIPSE\n10\n14\n20\n12\n11\n6\n21\n0\n40\n0.5\n41\n0\n42\n6.283185307179586\n";

fn plate_with_a_lone_triangle() -> String {
    file(&(plain_plate() + &polygon("", &[[40.0, 45.0], [50.0, 47.0], [44.0, 55.0]])))
}

#[test]
fn a_hole_that_only_one_view_shows_is_cut_and_its_missing_lines_are_named() {
    let nearest = orthosolid::nearest(plate_with_a_lone_triangle().as_bytes(), &options()).unwrap();
    assert_close(nearest.part.volume(), PLATE_VOLUME - 46.0 * 10.0);
    assert_eq!(nearest.differences.len(), 3);
    assert!(
        nearest
            .differences
            .iter()
            .all(|problem| problem.view == "front" && problem.what.contains("not drawn"))
    );
}

#[test]
fn a_loop_that_nothing_explains_is_left_out_and_an_oblique_face_is_kept() {
    let front = rectangle("", [0.0, 0.0], [60.0, 40.0]) + &line("", [30.0, 40.0], [60.0, 20.0]);
    let top = rectangle("", [0.0, 60.0], [60.0, 90.0]) + &line("", [30.0, 60.0], [60.0, 70.0]);
    let right = rectangle("", [80.0, 0.0], [110.0, 40.0]) + &line("", [80.0, 20.0], [90.0, 40.0]);
    let dxf = file(&(front + &top + &right + ELLIPSE));
    assert!(orthosolid::convert(dxf.as_bytes(), &options()).is_err());
    assert_close(
        orthosolid::nearest(dxf.as_bytes(), &options())
            .unwrap()
            .part
            .volume(),
        71_000.0,
    );
}

#[test]
fn the_program_writes_it_only_when_asked_and_still_refuses() {
    let folder = tempfile::TempDir::new().unwrap();
    std::fs::write(folder.path().join("part.dxf"), plate_with_a_lone_triangle()).unwrap();
    let run = |flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_orthosolid"));
        command
            .args(["convert", "part.dxf", "--json", "--time-limit", "3600"])
            .args(flags)
            .current_dir(&folder)
            .output()
            .unwrap()
    };
    assert_eq!(
        (
            run(&[]).status.code(),
            folder.path().join("part.step").exists()
        ),
        (Some(3), false)
    );

    let output = run(&["--best-effort"]);
    let json: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &json["status"], &json["verified"]),
        (Some(3), &3.into(), &false.into())
    );
    assert_eq!(json["nearest"]["files"][0], "part.step");
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("NOT VERIFIED")
    );
    assert!(
        std::fs::read_to_string(folder.path().join("part.step"))
            .unwrap()
            .contains("part NOT VERIFIED")
    );
}
