//! The CSG engine: its trees, its scripts, and its agreement with the bottom-up engine and with truck.

mod common;

use common::sheet::{self, CENTRE, HIDDEN, circle, line, rectangle};
use common::{assert_close, fixture};
use orthosolid::{Conversion, Engine, Error, Operation, Options, Verdict};
use proptest::prelude::*;
use std::f64::consts::PI;

fn csg() -> Options {
    let mut options = common::options();
    options.engine = Engine::Csg;
    options
}

fn tree(name: &str) -> Conversion {
    orthosolid::convert_file(fixture(name), &csg())
        .unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn described(conversion: &Conversion) -> Vec<String> {
    conversion
        .best()
        .features()
        .iter()
        .map(ToString::to_string)
        .collect()
}

#[test]
fn keyways_have_their_names_and_dimensions() {
    assert_eq!(
        described(&tree("keyed-shaft")),
        [
            "add turned outline: diameter 28, length 70",
            "cut keyway: depth 3, length 22, width 6"
        ]
    );
    assert_eq!(
        described(&tree("woodruff-shaft"))[1],
        "cut Woodruff keyway: diameter 18, width 4"
    );
    assert_eq!(
        described(&tree("cross-drilled-shaft"))[1],
        "cut cross hole: depth 20, diameter 8"
    );
}

#[test]
fn slots_flats_and_hexagons() {
    let names = |name: &str| {
        tree(name)
            .best()
            .features()
            .iter()
            .map(|feature| feature.name().to_string())
            .collect::<Vec<_>>()
    };
    assert!(
        ["slot", "flat"]
            .iter()
            .all(|name| names("slotted-shaft").contains(&name.to_string())),
        "{:?}",
        names("slotted-shaft")
    );
    assert_close(
        tree("hexagon-nut").best().volume(),
        common::convert_fixture("hexagon-nut").best().volume(),
    );
}

#[test]
fn a_round_boss_is_added() {
    let conversion = tree("two-view-bracket");
    let boss = conversion
        .best()
        .features()
        .iter()
        .find(|feature| feature.name() == "boss")
        .unwrap_or_else(|| panic!("{:?}", described(&conversion)));
    assert_eq!(
        (boss.operation(), boss.to_string().as_str()),
        (Operation::Add, "add boss: diameter 24, height 20")
    );
}

#[test]
fn a_lone_slanted_view_is_straightened_and_only_csg_takes_it() {
    let conversion = common::convert_fixture("slanted-bush");
    assert_close(
        conversion.best().volume(),
        PI * (225.0 * 8.0 + 81.0 * 32.0 - 16.0 * 25.0 - 36.0 * 15.0),
    );
    assert_eq!(
        (
            conversion.engine(),
            conversion.best().bounds()[1].map(f64::round)
        ),
        (Engine::Csg, [40.0, 30.0, 30.0])
    );
    let mut options = common::options();
    options.engine = Engine::Brep;
    assert!(matches!(
        orthosolid::convert_file(fixture("slanted-bush"), &options),
        Err(Error::OneView)
    ));
}

#[test]
fn a_stepped_outline_is_turned_about_its_line_of_symmetry() {
    let shaft =
        rectangle("", [0.0, -10.0], [20.0, 10.0]) + &rectangle("", [20.0, -6.0], [50.0, 6.0]);
    assert_close(
        common::convert(&sheet::file(&shaft)).best().volume(),
        PI * (100.0 * 20.0 + 36.0 * 30.0),
    );
}

#[test]
fn a_plate_with_a_centre_line_and_a_hole_is_not_taken_for_a_shaft() {
    let plate = rectangle("", [0.0, -10.0], [50.0, 10.0])
        + &circle("", [15.0, 0.0], 4.0)
        + &line(CENTRE, [-3.0, 0.0], [53.0, 0.0]);
    assert!(matches!(
        orthosolid::convert(sheet::file(&plate).as_bytes(), &common::options()),
        Err(Error::OneView)
    ));
}

#[test]
fn a_hole_pattern_takes_its_count_from_a_note_or_the_option_and_is_never_guessed() {
    let flange =
        |holes: f64| PI * (2400.0 * 12.0 + 300.0 * 18.0 - holes * (9.0 * 8.0 + 25.0 * 4.0));
    assert_close(tree("flange-with-note").best().volume(), flange(6.0));
    let mut options = csg();
    assert!(matches!(
        orthosolid::convert_file(fixture("flange-without-note"), &options),
        Err(Error::Unsettled(_))
    ));
    options.holes = Some(8);
    assert_close(
        orthosolid::convert_file(fixture("flange-without-note"), &options)
            .unwrap()
            .best()
            .volume(),
        flange(8.0),
    );
}

#[test]
fn scripts_name_their_parameters() {
    let conversion = tree("cross-drilled-shaft");
    assert!(
        conversion
            .best()
            .to_openscad()
            .unwrap()
            .contains("cross_hole_2_diameter = 8;\n")
    );
    assert!(
        conversion
            .best()
            .to_cadquery()
            .unwrap()
            .contains("cross_hole_2_diameter = 8\n")
    );
    assert_eq!(
        common::convert_fixture("cut-corner").best().to_openscad(),
        None
    );
}

#[test]
fn the_engines_agree_on_every_fixture_that_both_take() {
    let files = std::fs::read_dir(format!("{}/fixtures", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut agreed = 0;
    for path in files.filter(|path| path.extension().is_some_and(|extension| extension == "dxf")) {
        let verdict = orthosolid::compare_file(&path, &common::options())
            .unwrap()
            .verdict(0.001);
        assert_ne!(verdict, Verdict::Differ, "{}", path.display());
        agreed += usize::from(verdict == Verdict::Agree);
    }
    assert!(agreed >= 18, "{agreed}");
}

/// A 90 x 50 x 20 block with a hole and a pocket from above, in three views.
fn block(hole: [f64; 3], pocket: [f64; 5]) -> String {
    let ([x, y, radius], [left, front, length, width, depth]) = (hole, pocket);
    let side_view = |at: f64, size: f64, middle: f64, low: f64, span: f64| {
        let walls = [middle - radius, middle + radius]
            .map(|wall| line(HIDDEN, [at + wall, 0.0], [at + wall, 20.0]))
            .concat();
        rectangle("", [at, 0.0], [at + size, 20.0])
            + &walls
            + &rectangle(HIDDEN, [at + low, 20.0 - depth], [at + low + span, 20.0])
    };
    let top = rectangle("", [0.0, 50.0], [90.0, 100.0])
        + &circle("", [x, 50.0 + y], radius)
        + &rectangle(
            "",
            [left, 50.0 + front],
            [left + length, 50.0 + front + width],
        );
    sheet::file(
        &(side_view(0.0, 90.0, x, left, length) + &side_view(120.0, 50.0, y, front, width) + &top),
    )
}

fn volume_by_truck([x, y, radius]: [f64; 3], [left, front, length, width, depth]: [f64; 5]) -> f64 {
    use truck_meshalgo::prelude::{CalcVolume, MeshableShape, MeshedShape};
    use truck_modeling::{Point3, Rad, Solid, Vector3, builder};
    let cuboid = |low: [f64; 3], size: [f64; 3]| {
        let edge = builder::tsweep(
            &builder::vertex(Point3::from(low)),
            Vector3::unit_x() * size[0],
        );
        builder::tsweep(
            &builder::tsweep(&edge, Vector3::unit_y() * size[1]),
            Vector3::unit_z() * size[2],
        )
    };
    let rim = builder::rsweep(
        &builder::vertex(Point3::new(x + radius, y, -1.0)),
        Point3::new(x, y, -1.0),
        Vector3::unit_z(),
        Rad(7.0),
    );
    let drill: Solid = builder::tsweep(
        &builder::try_attach_plane(&[rim]).unwrap(),
        Vector3::unit_z() * 22.0,
    );
    let cut = |solid: Solid, mut tool: Solid| {
        tool.not();
        truck_shapeops::and(&solid, &tool, 0.01).unwrap()
    };
    let solid = [
        cuboid([left, front, 20.0 - depth], [length, width, depth + 1.0]),
        drill,
    ]
    .into_iter()
    .fold(cuboid([0.0; 3], [90.0, 50.0, 20.0]), cut);
    solid.triangulation(0.01).to_polygon().volume()
}

#[test]
fn a_tree_of_transversal_cuts_has_the_volume_that_truck_gives() {
    let (hole, pocket) = ([20.0, 22.0, 7.0], [45.0, 10.0, 30.0, 25.0, 8.0]);
    let conversion = orthosolid::convert(block(hole, pocket).as_bytes(), &csg()).unwrap();
    assert_eq!(described(&conversion).len(), 3);
    assert!((conversion.best().volume() / volume_by_truck(hole, pocket) - 1.0).abs() < 1e-3);
}

proptest! {
    #![proptest_config(common::seeded(16))]

    #[test]
    fn the_engines_agree_on_random_blocks(hole in [12..30_u8, 12..38, 2..10], pocket in [45..55_u8, 3..20, 5..30, 5..25, 2..18]) {
        let (hole, pocket) = (hole.map(f64::from), pocket.map(f64::from));
        let comparison = orthosolid::compare(block(hole, pocket).as_bytes(), &common::options()).unwrap();
        prop_assert_eq!(comparison.verdict(0.001), Verdict::Agree);
        assert_close(comparison.csg.part.unwrap().volume(), 90_000.0 - PI * hole[2] * hole[2] * 20.0 - pocket[2..].iter().product::<f64>());
    }
}
