//! One plate, stored in the many ways that a DXF file can.

mod common;

use common::sheet::{
    self, HIDDEN, PLATE_VOLUME, circle, file, file_with, line, plain_plate, plate, section,
};
use common::{assert_close, convert};
use orthosolid::{DxfError, Error};

#[track_caller]
fn assert_plate(dxf: &str) {
    let conversion = convert(dxf);
    assert_close(conversion.best().volume(), PLATE_VOLUME);
    assert_eq!(conversion.best().face_count(), 7);
}

fn error_of(bytes: impl AsRef<[u8]>) -> Error {
    orthosolid::convert(bytes.as_ref(), &common::options()).unwrap_err()
}

#[test]
fn hole_as_two_arcs_one_of_them_seen_from_below() {
    let arc = |x: f64, normal: f64, from: f64, to: f64| {
        format!("0\nARC\n10\n{x}\n20\n50\n40\n8\n50\n{from}\n51\n{to}\n230\n{normal}\n")
    };
    assert_plate(&file(&plate(
        &(arc(20.0, 1.0, 90.0, 270.0) + &arc(-20.0, -1.0, 90.0, 270.0)),
        HIDDEN,
    )));
}

#[test]
fn hole_as_polylines_with_bulges() {
    assert_plate(&file(&plate(
        "0\nLWPOLYLINE\n70\n1\n10\n12\n20\n50\n42\n1\n10\n28\n20\n50\n42\n1\n",
        HIDDEN,
    )));
    let vertex = |x: f64| format!("0\nVERTEX\n10\n{x}\n20\n50\n42\n-1\n");
    assert_plate(&file(&plate(
        &format!(
            "0\nPOLYLINE\n70\n1\n{}{}0\nSEQEND\n",
            vertex(12.0),
            vertex(28.0)
        ),
        HIDDEN,
    )));
}

#[test]
fn hole_as_an_ellipse() {
    assert_plate(&file(&plate(
        "0\nELLIPSE\n10\n20\n20\n50\n11\n0\n21\n8\n40\n1\n41\n0\n42\n6.283185307179586\n",
        HIDDEN,
    )));
}

#[test]
fn hole_as_a_rational_spline() {
    let knots: String = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]
        .iter()
        .map(|knot| format!("40\n{knot}\n"))
        .collect();
    let square = [
        [8, 0],
        [8, 8],
        [0, 8],
        [-8, 8],
        [-8, 0],
        [-8, -8],
        [0, -8],
        [8, -8],
        [8, 0],
    ];
    let poles: String = square
        .iter()
        .zip([1.0, 0.5_f64.sqrt()].iter().cycle())
        .map(|([x, y], weight)| format!("10\n{}\n20\n{}\n41\n{weight}\n", 20 + x, 50 + y))
        .collect();
    assert_plate(&file(&plate(
        &format!("0\nSPLINE\n71\n2\n{knots}{poles}"),
        HIDDEN,
    )));
}

#[test]
fn hole_as_facets() {
    let corner = |i: i32| (f64::from(i) * 7.5 + 1.0).to_radians().sin_cos();
    let corners: String = (0..48)
        .map(corner)
        .map(|(sin, cos)| format!("10\n{}\n20\n{}\n", 20.0 + 8.0 * cos, 50.0 + 8.0 * sin))
        .collect();
    assert_plate(&file(&plate(
        &format!("0\nLWPOLYLINE\n70\n1\n{corners}"),
        HIDDEN,
    )));
}

#[test]
fn hole_in_nested_scaled_turned_and_mirrored_blocks() {
    let block =
        |name: &str, body: &str| format!("0\nBLOCK\n2\n{name}\n10\n1\n20\n0\n{body}0\nENDBLK\n");
    let blocks = block("INNER", &circle("", [3.0, 0.0], 2.0))
        + &block(
            "Outer",
            "0\nINSERT\n2\ninner\n10\n1\n20\n0\n41\n-2\n42\n2\n",
        );
    let insert = "0\nINSERT\n2\nOUTER\n10\n20\n20\n58\n41\n2\n42\n2\n50\n90\n";
    assert_plate(&file_with(
        &section("BLOCKS", &blocks),
        &plate(insert, HIDDEN),
    ));
}

#[test]
fn line_types_are_known_by_their_pattern_and_through_layers() {
    let tables = "0\nLTYPE\n2\nA\n49\n3\n49\n-1\n0\nLTYPE\n2\nB\n49\n12\n49\n-2\n49\n1\n49\n-2\n0\nLAYER\n2\nL1\n6\nA\n";
    let centre_line = line("6\nB\n", [20.0, -3.0], [20.0, 13.0]);
    assert_plate(&file_with(
        &section("TABLES", tables),
        &(plate(&circle("", [20.0, 50.0], 8.0), "8\nL1\n") + &centre_line),
    ));
}

#[test]
fn hidden_lines_exploded_into_dashes() {
    let dashes = |x: f64| {
        (0..5)
            .map(|i| {
                line(
                    "",
                    [x, f64::from(i) * 2.125],
                    [x, f64::from(i) * 2.125 + 1.5],
                )
            })
            .collect::<String>()
    };
    let outlines = sheet::rectangle("", [0.0, 0.0], [60.0, 10.0])
        + &sheet::rectangle("", [0.0, 30.0], [60.0, 70.0]);
    let conversion = convert(&file(
        &(outlines + &circle("", [20.0, 50.0], 8.0) + &dashes(12.0) + &dashes(28.0)),
    ));
    assert_close(conversion.best().volume(), PLATE_VOLUME);
    assert!(conversion.best().repairs().is_empty());
    assert_eq!(
        conversion.warnings(),
        ["2 runs of separate dashes were read as hidden lines"]
    );
}

#[test]
fn layers_can_be_ignored_or_declared_hidden() {
    let dxf = file(
        &(plate(&circle("", [20.0, 50.0], 8.0), "8\nL2\n")
            + &circle("8\nStamp\n", [45.0, 50.0], 4.0)),
    );
    let mut options = common::options();
    (options.strict, options.hidden_layers) = (true, vec!["l2".into()]);
    assert!(matches!(
        orthosolid::convert(dxf.as_bytes(), &options),
        Err(Error::NoSolid { .. })
    ));
    options.ignored_layers = vec!["stamp".into()];
    assert_close(
        orthosolid::convert(dxf.as_bytes(), &options)
            .unwrap()
            .best()
            .volume(),
        PLATE_VOLUME,
    );
    options.ignored_layers = vec!["stomp".into()];
    assert!(
        matches!(orthosolid::convert(dxf.as_bytes(), &options), Err(Error::InvalidOption(why)) if why.contains("stomp"))
    );
}

#[test]
fn centre_marks_are_not_edges() {
    let mark = format!(
        "0\nBLOCK\n2\nSW_CENTERMARKSYMBOL_0\n{}0\nENDBLK\n",
        line("", [10.0, 50.0], [30.0, 50.0])
    );
    assert_plate(&file_with(
        &section("BLOCKS", &mark),
        &(plain_plate() + "0\nINSERT\n2\nSW_CENTERMARKSYMBOL_0\n"),
    ));
}

#[test]
fn frozen_layers_are_skipped() {
    let tables = section("TABLES", "0\nLAYER\n2\nOLD\n70\n1\n");
    assert_plate(&file_with(
        &tables,
        &(plain_plate() + &circle("8\nOLD\n", [45.0, 50.0], 5.0)),
    ));
}

#[test]
fn overlapping_and_repeated_lines_are_merged() {
    assert_plate(&file(
        &(plain_plate()
            + &line("", [5.0, 0.0], [33.0, 0.0])
            + &line(HIDDEN, [0.0, 10.0], [60.0, 10.0])
            + &circle("", [20.0, 50.0], 8.0)),
    ));
}

#[test]
fn encodings_and_line_ends() {
    let dxf = file(&(plain_plate() + &sheet::text([0.0, -20.0], "Größe")));
    let wide: Vec<u8> = format!("\u{feff}{dxf}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let latin: Vec<u8> = dxf.chars().map(|letter| letter as u8).collect();
    for bytes in [
        wide,
        latin,
        format!("\u{feff}{dxf}").into(),
        dxf.replace('\n', "\r\n").into(),
        dxf.replace('\n', "\r").into(),
    ] {
        assert_close(
            orthosolid::convert(&bytes, &common::options())
                .unwrap()
                .best()
                .volume(),
            PLATE_VOLUME,
        );
    }
}

#[test]
fn units_come_from_the_header_and_scale_from_a_note() {
    let inches = section("HEADER", "9\n$INSUNITS\n70\n1\n");
    assert_close(
        convert(&file_with(&inches, &plain_plate())).best().volume(),
        PLATE_VOLUME * 25.4_f64.powi(3),
    );
    assert_close(
        convert(&file(
            &(plain_plate() + &sheet::text([0.0, -20.0], "SCALE 1:2")),
        ))
        .best()
        .volume(),
        PLATE_VOLUME * 8.0,
    );
}

#[test]
fn a_dimension_that_contradicts_the_lines_is_a_warning() {
    let dimension = |length: f64, says: &str| {
        format!("0\nDIMENSION\n70\n1\n1\n{says}\n13\n0\n23\n0\n14\n{length}\n24\n0\n")
    };
    let conversion = convert(&file(
        &(plain_plate() + &dimension(60.0, "60") + &dimension(12.0, "12") + &dimension(28.0, "30")),
    ));
    assert_close(conversion.best().volume(), PLATE_VOLUME);
    assert_eq!(
        conversion.warnings(),
        [
            "a dimension says 30.000 where 28.000 is drawn (1 disagree in all); the solid follows the lines"
        ]
    );
}

#[test]
fn each_kind_of_bad_file_has_its_own_error() {
    let whole = file(&plain_plate());
    assert!(matches!(error_of(" \n"), Error::Dxf(DxfError::Empty)));
    assert!(matches!(
        error_of("Dear colleague,\nthe drawing follows."),
        Error::Dxf(DxfError::NotDxf(None))
    ));
    assert!(error_of("AC1027\0\0").to_string().contains("DWG"));
    assert!(matches!(
        error_of(&whole[..whole.len() / 2]),
        Error::Dxf(DxfError::CutOff(_))
    ));
    assert!(matches!(error_of(file("")), Error::NoViews(_)));
    assert!(matches!(
        orthosolid::convert_file("no/such/file.dxf", &common::options()),
        Err(Error::Io { .. })
    ));
}

#[test]
fn absurd_numbers_and_endless_blocks_are_refused() {
    for number in ["nan", "1e300", "wide"] {
        assert!(
            matches!(
                error_of(file(&format!("0\nCIRCLE\n40\n{number}\n"))),
                Error::Dxf(DxfError::Damaged(_))
            ),
            "{number}"
        );
    }
    let insert = "0\nINSERT\n2\nA\n";
    assert!(
        error_of(file_with(
            &section("BLOCKS", &format!("0\nBLOCK\n2\nA\n{insert}")),
            insert
        ))
        .to_string()
        .contains("contains itself")
    );
    let array = format!("{insert}70\n30000\n71\n30000\n");
    assert!(matches!(
        error_of(file_with(&section("BLOCKS", "0\nBLOCK\n2\nA\n"), &array)),
        Error::Dxf(DxfError::PastLimit(_))
    ));
}
