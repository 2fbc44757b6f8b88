//! PDF and DWG files, and what is wrong with those that cannot be read.

mod common;

use common::plot::*;
use common::{assert_close, bytes_of, convert, options};
use orthosolid::{DxfError, Error, Stage};
use std::f64::consts::PI;
use std::io::Write;

const VOLUME: f64 = (60.0 * 40.0 - PI * 1.6 * 1.6) * 10.0;

/// A 60 x 40 plate with a hole of 3.2, at full size.
fn views(thickness: f64) -> String {
    let side = |x: f64| path(DASHED, &[[x, 60.0], [x, 60.0 + thickness]]);
    rectangle(THICK, [50.0, 60.0], [110.0, 60.0 + thickness])
        + &side(68.4)
        + &side(71.6)
        + &rectangle(THICK, [50.0, 100.0], [110.0, 140.0])
        + &circle(THICK, [70.0, 120.0], 3.2)
        + &callout([70.0, 120.0], 3.2, "Ø3.2")
        + &dimension([50.0, 110.0], 60.0, "60")
}

fn sheet() -> String {
    frame("SCALE 1:1") + &views(10.0)
}

fn file_error(bytes: &[u8]) -> DxfError {
    match orthosolid::convert(bytes, &options()) {
        Err(Error::Dxf(error)) => error,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_coarse_plot_gives_the_sizes_that_its_dimensions_state() {
    let conversion = convert(&pages(&[&sheet()]));
    assert_close(conversion.best().volume(), VOLUME);
    assert_eq!(conversion.best().face_count(), 7);
}

#[test]
fn a_sheet_with_bezier_curves_and_an_embedded_font_converts() {
    let holes = 4.0 * (PI * 2.75 * 2.75 * 7.0 + PI * 25.0 * 5.0) + PI * 100.0 * 12.0;
    let plate = (80.0 * 50.0 - (4.0 - PI) * 36.0) * 12.0;
    assert_close(
        convert(&bytes_of("motor-plate.pdf")).best().volume(),
        plate - holes,
    );
}

#[test]
fn dimensions_outrank_the_scale_in_the_title_block() {
    let conversion = convert(&pages(&[&(frame("SCALE 1:5") + &views(10.0))]));
    assert_close(conversion.best().volume(), VOLUME);
    assert!(conversion.warnings()[0].contains("SCALE 1:5"));
}

#[test]
fn a_rotated_page_is_turned_upright() {
    let content = format!("0 2.834646 -2.834646 0 595 0 cm\n{}", sheet());
    let conversion = convert(&file(
        "/MediaBox [0 0 595 842] /Rotate 90",
        &[stream("", content.as_bytes())],
        b"null",
    ));
    let [_, size] = conversion.best().bounds();
    assert_eq!(size.map(f64::round), [60.0, 40.0, 10.0]);
}

#[test]
fn forms_are_expanded_and_clips_obeyed() {
    let form = stream(
        "/Subtype /Form /BBox [0 0 300 210] /Resources << /Font << /F 3 0 R >> >>",
        sheet().as_bytes(),
    );
    let clipped_away = format!("q 0 0 5 5 re W n\n{}Q", circle(THICK, [95.0, 120.0], 8.0));
    let content = format!("2.834646 0 0 2.834646 0 0 cm /X Do\n{clipped_away}");
    assert_close(
        convert(&file(
            "/MediaBox [0 0 842 595]",
            &[stream("", content.as_bytes())],
            &form,
        ))
        .best()
        .volume(),
        VOLUME,
    );
}

#[test]
fn invisible_text_is_read() {
    let doubled = sheet()
        .replace("(60)", "(120)")
        .replace("3.2)", "6.4)")
        .replace("BT", "BT 3 Tr");
    assert_close(convert(&pages(&[&doubled])).best().volume(), 8.0 * VOLUME);
}

#[test]
fn pages_of_different_parts_are_named_and_one_can_be_picked() {
    let two_parts = pages(&[&sheet(), &(frame("SCALE 1:1") + &views(20.0))]);
    let error = orthosolid::convert(&two_parts, &options()).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("pages 1 and 2 show different parts"),
        "{error}"
    );

    let mut second = options();
    second.page = Some(2);
    assert_close(
        orthosolid::convert(&two_parts, &second)
            .unwrap()
            .best()
            .volume(),
        2.0 * VOLUME,
    );
    second.page = Some(3);
    assert!(matches!(
        orthosolid::convert(&two_parts, &second),
        Err(Error::Dxf(DxfError::NoSuchPage { pages: 2, .. }))
    ));
    assert_close(
        convert(&pages(&[&frame("NOTES"), &sheet()]))
            .best()
            .volume(),
        VOLUME,
    );
}

#[test]
fn inspect_colours_each_line_by_what_it_was_taken_for() {
    let svg = orthosolid::inspect(&pages(&[&sheet()]), Stage::Strokes, &options()).unwrap();
    for key in [
        "frame, table or symbol",
        "dimension or leader",
        "hidden edge",
        "visible edge",
    ] {
        assert!(svg.contains(key), "{key}");
    }
    assert!(!svg.contains("unused"));
}

#[test]
fn a_scan_a_password_and_damage_are_each_named() {
    let picture = stream(
        "/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8",
        b"0",
    );
    let scan = file(
        "/MediaBox [0 0 842 595]",
        &[stream("", b"842 0 0 595 0 0 cm /X Do")],
        &picture,
    );
    assert_eq!(file_error(&scan), DxfError::Scanned);
    assert_eq!(file_error(&bytes_of("password.pdf")), DxfError::Password);
    assert!(matches!(
        file_error(&pages(&[&sheet()])[..60]),
        DxfError::Damaged(_)
    ));
}

#[test]
fn each_limit_is_named() {
    let limit = |bytes: &[u8]| match file_error(bytes) {
        DxfError::PastLimit(limit) => limit,
        other => panic!("{other}"),
    };
    assert!(limit(&pages(&[""; 51])).contains("50 pages"));
    assert!(limit(&pages(&[&"1 1 m 2 2 l S\n".repeat(500_001)])).contains("500000 paths"));
    assert!(
        limit(&pages(&[
            &("q 0 0 m 9 0 l 9 9 l W n\n".repeat(60) + &sheet())
        ]))
        .contains("nested")
    );

    let mut zeros = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    (0..257).for_each(|_| zeros.write_all(&vec![0; 1 << 20]).unwrap());
    let bomb = stream("/Filter /FlateDecode", &zeros.finish().unwrap());
    assert!(limit(&file("/MediaBox [0 0 842 595]", &[bomb], b"null")).contains("inflate"));
}

#[cfg(feature = "dwg")]
#[test]
fn a_dwg_file_gives_the_solid_of_its_dxf_twin() {
    let dwg = bytes_of("bracket.dwg");
    assert_close(
        convert(&dwg).best().volume(),
        common::convert_fixture("bracket").best().volume(),
    );
    assert!(matches!(file_error(&dwg[..200]), DxfError::Damaged(_)));
}
