//! How sure a solid is said to be, and whose fault a refusal is said to be.

mod common;
mod program;

use common::sheet::*;
use common::{answering, assert_close, assumed, convert, convert_fixture, fixture, options};
use orthosolid::{Cause, Certainty, Error};
use program::{files, folder_with, folder_with_fixture, put, run, text_of};

/// The plate in three views.
fn three_views(hidden: &str) -> String {
    let sides =
        line(hidden, [92.0, 0.0], [92.0, 10.0]) + &line(hidden, [108.0, 0.0], [108.0, 10.0]);
    plate(&circle("", [20.0, 50.0], 8.0), hidden)
        + &rectangle("", [80.0, 0.0], [120.0, 10.0])
        + &sides
}

fn in_millimetres(entities: &str) -> String {
    file_with(&section("HEADER", "9\n$INSUNITS\n70\n4\n"), entities)
}

#[test]
fn three_complete_views_prove_their_solid() {
    let conversion = convert(&in_millimetres(&three_views(HIDDEN)));
    assert_eq!(conversion.certainty(), Certainty::Proved);
    assert!(conversion.assumptions().is_empty());
    assert!(
        conversion
            .best()
            .to_step("plate")
            .contains("'certainty: proved'")
    );
}

#[test]
fn a_second_solid_makes_it_ambiguous() {
    assert_eq!(
        convert_fixture("two-view-step").certainty(),
        Certainty::Ambiguous
    );
}

#[test]
fn units_that_nothing_states_are_assumed_and_can_be_set() {
    let dxf = file(&three_views(HIDDEN));
    let conversion = convert(&dxf);
    assert_eq!(conversion.certainty(), Certainty::Assumed);
    assert_eq!(assumed(&conversion), ["units=mm"]);

    let answered = orthosolid::convert(dxf.as_bytes(), &answering("units", "cm")).unwrap();
    assert_close(answered.best().volume(), 1000.0 * PLATE_VOLUME);
    assert_eq!(answered.certainty(), Certainty::Proved);
}

#[test]
fn a_dimension_that_the_solid_lacks_is_an_assumption_with_its_place() {
    let dimension = |from: u32, to: u32, words: &str| {
        format!("0\nDIMENSION\n13\n{from}\n23\n30\n14\n{to}\n24\n30\n1\n{words}\n")
    };
    let dimensions = dimension(0, 60, "60") + &dimension(0, 12, "12") + &dimension(20, 60, "39");
    let conversion = convert(&in_millimetres(&(three_views(HIDDEN) + &dimensions)));
    assert_eq!(assumed(&conversion), ["dimension-1=yes"]);
    assert_eq!(conversion.assumptions()[0].at, Some([20.0, 30.0]));
}

#[test]
fn a_repair_is_an_assumption_that_can_be_denied() {
    let dxf = in_millimetres(&(three_views(HIDDEN) + &line("", [40.0, 40.0], [50.0, 45.0])));
    assert_eq!(assumed(&convert(&dxf)), ["repair-1=yes"]);

    let with = |id: &str, value: &str| orthosolid::convert(dxf.as_bytes(), &answering(id, value));
    assert!(matches!(with("repair-1", "no"), Err(Error::Denied(_))));
    assert!(matches!(
        with("repair-1", "7"),
        Err(Error::InvalidOption(_))
    ));
    assert!(matches!(
        with("repair-9", "yes"),
        Err(Error::InvalidOption(_))
    ));
}

#[test]
fn one_pen_for_everything_is_never_proved() {
    let conversion = convert(&in_millimetres(&three_views("")));
    assert_close(conversion.best().volume(), PLATE_VOLUME);
    assert_ne!(conversion.certainty(), Certainty::Proved);
}

#[test]
fn warnings_of_one_kind_are_grouped() {
    let figure = |place: u32| {
        let [x, y] = [
            200.0 + 50.0 * f64::from(place),
            100.0 + 50.0 * f64::from(place),
        ];
        rectangle("", [x, y], [x + 20.0, y + 15.0])
    };
    let conversion = convert(&in_millimetres(
        &(three_views(HIDDEN) + &(0..6).map(figure).collect::<String>()),
    ));
    assert_eq!(conversion.warnings().len(), 1);
    assert!(conversion.warnings()[0].ends_with("and 5 more of this kind"));
}

#[test]
fn a_refusal_blames_the_drawing_only_for_a_slip() {
    let cause = |dxf: &[u8]| match orthosolid::convert(dxf, &options()) {
        Err(Error::NoSolid(problems)) if problems.len() <= 8 => problems[0].cause,
        other => panic!("{other:?}"),
    };
    let slipped = three_views(HIDDEN) + &arc("", [45.0, 50.0], 4.0, [0.0, 120.0]);
    assert_eq!(cause(in_millimetres(&slipped).as_bytes()), Cause::Drawing);
    assert_eq!(
        cause(in_millimetres(&(slipped + "0\nREGION\n")).as_bytes()),
        Cause::NotRead
    );
    assert_eq!(
        cause(&std::fs::read(fixture("free-form")).unwrap()),
        Cause::Surface
    );
}

#[test]
fn require_turns_less_into_status_3_and_writes_nothing() {
    let folder = folder_with(file(&three_views(HIDDEN)));
    let refused = run(
        &folder,
        &["convert", "part.dxf", "--require", "proved", "--json"],
    );
    assert_eq!(refused.status, 3);
    assert_eq!(refused.json()[0]["assumptions"][0]["id"], "units");
    assert_eq!(files(&folder), ["part.dxf"]);

    let answered = run(
        &folder,
        &[
            "convert",
            "part.dxf",
            "--require",
            "proved",
            "--assume",
            "units=mm",
            "--json",
        ],
    );
    assert_eq!(answered.json()[0]["certainty"], "proved");
    assert!(answered.json()[0]["solution_count"].is_u64());
}

#[test]
fn the_summary_the_report_and_the_step_header_give_the_assumptions() {
    let folder = folder_with(file(&three_views(HIDDEN)));
    let done = run(&folder, &["convert", "part.dxf", "--report", "part.html"]);
    assert!(
        done.stdout.contains("ASSUMED     units=mm") && done.stdout.contains("certainty   assumed"),
        "{}",
        done.stdout
    );
    assert!(text_of(&folder, "part.html").contains("units=mm"));
    assert!(text_of(&folder, "part.step").contains("'certainty: assumed'"));
}

#[test]
fn a_batch_reads_every_format_and_takes_a_plot_beside_its_cad_file_for_the_same_drawing() {
    let folder = folder_with_fixture("bracket");
    put(&folder, "in/plate.PDF", common::bytes_of("motor-plate.pdf"));
    put(&folder, "in/bracket.dwg", common::bytes_of("bracket.dwg"));
    put(&folder, "in/bracket.pdf", "not read");
    let done = run(
        &folder,
        &["convert", "in", "-o", "out", "--report", "out/index.html"],
    );
    assert_eq!(done.status, 0, "{}", done.stderr);
    assert!(
        ["out/bracket.step", "out/plate.step"]
            .iter()
            .all(|name| files(&folder).contains(&name.to_string()))
    );
    assert!(text_of(&folder, "out/index.html").contains("<td>proved</td>"));
}
