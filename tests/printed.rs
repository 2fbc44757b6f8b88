//! A CAD file is read as it would be printed, at its true size, and whatever is left out is named.

mod common;

use common::sheet::*;
use common::{assert_close, assumed, convert, options};
use orthosolid::Units;

fn header(units: u32) -> String {
    section(
        "HEADER",
        &format!("9\n$INSUNITS\n999\na remark\n70\n{units}\n"),
    )
}

fn layer(name: &str, settings: &str) -> String {
    section("TABLES", &format!("0\nLAYER\n5\nAA\n2\n{name}\n{settings}"))
}

fn block(name: &str, body: &str) -> String {
    section("BLOCKS", &format!("0\nBLOCK\n2\n{name}\n{body}0\nENDBLK\n"))
}

/// A circle that no other view agrees with.
fn stray(pen: &str) -> String {
    circle(pen, [45.0, 50.0], 4.0)
}

/// The paper's own window, and one that shows the model around `target`.
fn viewports(windows: &[([f64; 2], [f64; 2], f64, &str)]) -> String {
    let window = |&(at, target, scale, more): &([f64; 2], [f64; 2], f64, &str)| {
        let size = 100.0 * scale;
        format!(
            "0\nVIEWPORT\n67\n1\n10\n{}\n20\n{}\n40\n{size}\n41\n{size}\n12\n{}\n22\n{}\n45\n100\n{more}",
            at[0], at[1], target[0], target[1]
        )
    };
    "0\nVIEWPORT\n67\n1\n".to_string() + &windows.iter().map(window).collect::<String>()
}

/// Across the plate's 60 units.
fn dimension(more: &str) -> String {
    format!("0\nDIMENSION\n13\n0\n23\n0\n14\n60\n24\n0\n{more}")
}

/// Asserts that the drawing gives the plate, with each of its units this many millimetres long.
#[track_caller]
fn assert_plate(dxf: &str, unit: f64) -> orthosolid::Conversion {
    let conversion = convert(dxf);
    assert_close(conversion.best().volume(), PLATE_VOLUME * unit.powi(3));
    conversion
}

#[test]
fn a_viewport_that_prints_at_the_noted_scale_leaves_the_model_full_size() {
    let paper = viewports(&[([100.0, 100.0], [30.0, 35.0], 0.5, "")])
        + &text([200.0, 10.0], "SCALE 1:2").replace("TEXT\n", "TEXT\n67\n1\n");
    let outside = rectangle("", [300.0, 0.0], [380.0, 50.0]);
    let conversion = assert_plate(
        &file_with(&header(4), &(plain_plate() + &outside + &paper)),
        1.0,
    );
    assert!(conversion.warnings().is_empty());
}

#[test]
fn viewports_put_views_in_line() {
    let front = rectangle("", [500.0, 0.0], [560.0, 10.0])
        + &line(HIDDEN, [512.0, 0.0], [512.0, 10.0])
        + &line(HIDDEN, [528.0, 0.0], [528.0, 10.0]);
    let top = rectangle("", [0.0, 30.0], [60.0, 70.0]) + &circle("", [20.0, 50.0], 8.0);
    let paper = viewports(&[
        ([100.0, 60.0], [530.0, 5.0], 1.0, ""),
        ([100.0, 170.0], [30.0, 50.0], 1.0, ""),
    ]);
    assert_plate(&file(&(front + &top + &paper)), 1.0);
}

#[test]
fn views_may_be_on_the_paper_of_any_layout() {
    assert_plate(&file_with(&block("*Paper_Space3", &plain_plate()), ""), 1.0);
}

#[test]
fn lines_that_are_not_printed_are_left_out_and_named() {
    let on_trial = plain_plate() + &stray("8\nTRIAL\n");
    let wipeout = "0\nWIPEOUT\n10\n40\n20\n45\n11\n10\n21\n0\n12\n0\n22\n10\n13\n1\n23\n1\n14\n-0.5\n24\n-0.5\n14\n0.5\n24\n0.5\n";
    let frozen_there = viewports(&[([0.0, 0.0], [30.0, 35.0], 1.0, "331\nAA\n")]);
    let filter = "0\nDICTIONARY\n5\nA\n3\nACAD_FILTER\n360\nB\n0\nDICTIONARY\n5\nB\n3\nSPATIAL\n360\nC\n0\nSPATIAL_FILTER\n5\nC\n10\n-5\n20\n-5\n10\n65\n20\n75\n";
    let with_variant = block(
        "PART",
        &(plain_plate() + &rectangle("", [80.0, 0.0], [120.0, 10.0])),
    ) + &section("OBJECTS", filter);
    for (dxf, named) in [
        (
            file_with(&layer("TRIAL", "290\n0\n"), &on_trial),
            "not to plot",
        ),
        (
            file_with(&layer("TRIAL", ""), &(on_trial.clone() + &frozen_there)),
            "frozen in the viewport",
        ),
        (file(&(on_trial.clone() + wipeout)), "WIPEOUT"),
        (
            file_with(&with_variant, "0\nINSERT\n360\nA\n2\nPART\n"),
            "clipped",
        ),
        (file(&(plain_plate() + "0\nREGION\n")), "REGION"),
        (file(&(plain_plate() + "0\nACAD_PROXY_ENTITY\n")), "PROXY"),
        (
            file_with(
                &block("BOLT", "1\nbolt.dwg\n"),
                &(plain_plate() + "0\nINSERT\n2\nBOLT\n"),
            ),
            "bolt.dwg",
        ),
    ] {
        let conversion = assert_plate(&dxf, 1.0);
        assert!(conversion.warnings()[0].contains(named), "{named}");
        assert!(
            assumed(&conversion).contains(&"omission-1=yes".into()),
            "{named}"
        );
    }
}

#[test]
fn a_refusal_names_what_was_not_read() {
    let dxf = file_with(&block("ALL", "1\nviews.dwg\n"), "0\nINSERT\n2\nALL\n");
    assert!(
        orthosolid::convert(dxf.as_bytes(), &options())
            .unwrap_err()
            .to_string()
            .contains("views.dwg")
    );
}

#[test]
fn a_block_on_a_layer_that_is_off_shows_its_other_layers() {
    let hole = block(
        "HOLE",
        &(circle("8\nEDGES\n", [20.0, 50.0], 8.0) + &stray("8\n0\n")),
    );
    assert_plate(
        &file_with(
            &(layer("OLD", "62\n-7\n") + &hole),
            &plate("0\nINSERT\n8\nOLD\n2\nHOLE\n", HIDDEN),
        ),
        1.0,
    );
}

#[test]
fn each_unit_of_the_header_gives_its_size() {
    for (code, unit) in [
        (1, 25.4),
        (2, 304.8),
        (5, 10.0),
        (9, 0.0254),
        (10, 914.4),
        (14, 100.0),
        (21, 304.8),
    ] {
        assert_plate(&file_with(&header(code), &plain_plate()), unit);
    }
}

#[test]
fn a_conversion_of_units_is_no_scale() {
    let in_millimetres = dimension("1070\n144\n1040\n25.4\n");
    assert_eq!(
        assert_plate(
            &file_with(&header(1), &(plain_plate() + &in_millimetres)),
            25.4
        )
        .scale(),
        1.0
    );
    assert_eq!(
        assert_plate(
            &file_with(&header(4), &(plain_plate() + &dimension("1\n2.362 in\n"))),
            1.0
        )
        .scale(),
        1.0
    );
}

#[test]
fn fractions_thousands_and_ordinates_give_the_scale() {
    assert_plate(
        &file_with(&header(1), &(plain_plate() + &dimension("1\n7 1/2\"\n"))),
        25.4 / 8.0,
    );
    assert_plate(
        &file_with(&header(1), &(plain_plate() + &dimension("1\n7\\S1/2;\n"))),
        25.4 / 8.0,
    );
    assert_plate(&file(&(plain_plate() + &dimension("1\n1,200\n"))), 20.0);
    assert_plate(
        &file(&(plain_plate() + "0\nDIMENSION\n70\n70\n13\n60\n23\n10\n1070\n144\n1040\n2\n")),
        2.0,
    );
}

#[test]
fn a_scale_is_found_however_its_note_is_written() {
    let attribute = |flags: u32| format!("0\nATTDEF\n10\n90\n40\n3\n1\nSCALE 1:2\n70\n{flags}\n");
    for note in [
        "0\nMTEXT\n10\n90\n40\n3\n1\nSTEEL\\PSCALE 1:2\n".to_string(),
        text([90.0, 6.0], "Scale") + &text([90.0, 0.0], "1:2"),
        text([90.0, 0.0], "\\U+6BD4\\U+4F8B 1:2"),
        text([90.0, 0.0], "\\M+5B1C8\\M+5C0FD 1:2"),
        attribute(2),
    ] {
        assert!(
            assumed(&assert_plate(&file(&(plain_plate() + &note)), 2.0))
                .contains(&"scale=1:2".into()),
            "{note}"
        );
    }
    assert_plate(&file(&(plain_plate() + &attribute(3))), 1.0);
}

#[test]
fn a_note_outranks_the_header_as_an_assumption() {
    let note = text(
        [90.0, 0.0],
        "ALL DIMENSIONS ARE IN INCHES UNLESS OTHERWISE STATED",
    );
    assert!(
        assumed(&assert_plate(
            &file_with(&header(4), &(plain_plate() + &note)),
            25.4
        ))
        .contains(&"units=in".into())
    );

    let dual = text([90.0, 0.0], "DIMENSIONS IN MM [INCHES]");
    assert_eq!(
        assert_plate(&file_with(&header(4), &(plain_plate() + &dual)), 1.0).units(),
        Units::Millimetres
    );
}

#[test]
fn layer_names_count_by_whole_words_and_never_against_the_lines() {
    for name in ["THREADED_HOLES", "CONTEXT", "DIMPLES", "CENTER HOLE"] {
        let pen = format!("8\n{name}\n");
        assert_plate(
            &file(&plate(
                &circle(&pen, [20.0, 50.0], 8.0),
                &(pen.clone() + HIDDEN),
            )),
            1.0,
        );
    }
}

#[test]
fn splines_may_have_corners_or_only_fit_points() {
    let corners = [[0, 30], [60, 30], [60, 70], [0, 70], [0, 30]]
        .map(|[x, y]| format!("10\n{x}\n20\n{y}\n"))
        .concat();
    let knots = [0, 0, 1, 2, 3, 4, 4]
        .map(|knot| format!("40\n{knot}\n"))
        .concat();
    let outline = format!("0\nSPLINE\n71\n1\n{knots}{corners}");
    let fit_point = |step: u32| {
        let (sin, cos) = (f64::from(step) * 15.0).to_radians().sin_cos();
        format!("11\n{}\n21\n{}\n", 20.0 + 8.0 * cos, 50.0 + 8.0 * sin)
    };
    let hole = format!(
        "0\nSPLINE\n70\n1\n71\n3\n{}",
        (0..24).map(fit_point).collect::<String>()
    );
    assert_plate(
        &file(&plate(&hole, HIDDEN).replace(&rectangle("", [0.0, 30.0], [60.0, 70.0]), &outline)),
        1.0,
    );
}

#[test]
fn a_circle_may_be_separate_lines_or_a_rounded_ellipse() {
    let corner = |step: u32| {
        let (sin, cos) = (f64::from(step) * 7.5).to_radians().sin_cos();
        [20.0 + 8.0 * cos, 50.0 + 8.0 * sin]
    };
    assert_plate(
        &file(&plate(
            &polygon("", &(0..48).map(corner).collect::<Vec<_>>()),
            HIDDEN,
        )),
        1.0,
    );
    assert_plate(
        &file(&plate(
            "0\nELLIPSE\n10\n20\n20\n50\n11\n8\n21\n0\n40\n1\n41\n0\n42\n6.28319\n",
            HIDDEN,
        )),
        1.0,
    );
}

#[test]
fn traces_and_multilines_are_lines() {
    let corner = |y: u32| format!("11\n20\n21\n{y}\n13\n1\n23\n0\n74\n1\n41\n8\n74\n1\n41\n-8\n");
    let sides = format!("0\nMLINE\n{HIDDEN}{}{}", corner(0), corner(10));
    let base = "0\nTRACE\n10\n0\n20\n0.2\n11\n0\n21\n-0.2\n12\n60\n22\n0.2\n13\n60\n23\n-0.2\n";
    let front = path("", &[[0.0, 0.0], [0.0, 10.0], [60.0, 10.0], [60.0, 0.0]]) + base + &sides;
    assert_plate(
        &file(
            &(front + &rectangle("", [0.0, 30.0], [60.0, 70.0]) + &circle("", [20.0, 50.0], 8.0)),
        ),
        1.0,
    );
}

#[test]
fn a_drawing_may_stand_in_the_xz_plane() {
    let hole = circle("210\n0\n220\n-1\n230\n0\n", [20.0, 50.0], 8.0);
    let lines: Vec<String> = plate("", HIDDEN).lines().map(String::from).collect();
    let upright = |pair: &[String]| {
        let code = match pair[0].as_str() {
            "20" => "30",
            "21" => "31",
            other => other,
        };
        format!("{code}\n{}\n", pair[1])
    };
    assert_plate(
        &file(&(lines.chunks(2).map(upright).collect::<String>() + &hole)),
        1.0,
    );
}

#[test]
fn a_plate_with_holes_is_no_frame_around_views() {
    let mut outline = String::new();
    for (quarter, [x, y]) in [[95.0, 55.0], [5.0, 55.0], [5.0, 5.0], [95.0, 5.0]]
        .into_iter()
        .enumerate()
    {
        outline += &arc(
            "",
            [x, y],
            5.0,
            [90.0 * quarter as f64, 90.0 * quarter as f64 + 90.0],
        );
    }
    for [from, to] in [
        [[5.0, 0.0], [95.0, 0.0]],
        [[100.0, 5.0], [100.0, 55.0]],
        [[5.0, 60.0], [95.0, 60.0]],
        [[0.0, 5.0], [0.0, 55.0]],
    ] {
        outline += &line("", from, to);
    }
    let holes = circle("", [30.0, 30.0], 6.0)
        + &circle("", [30.0, 30.0], 3.0)
        + &circle("", [70.0, 30.0], 6.0);
    let notes: String = ["TOP", "DEBURR", "2 OFF"]
        .map(|words| text([45.0, 45.0], words))
        .concat();
    let refusal = orthosolid::convert(file(&(outline + &holes + &notes)).as_bytes(), &options());
    assert!(
        matches!(refusal, Err(orthosolid::Error::OneView)),
        "{refusal:?}"
    );
}
