//! The CSG engine: its trees, its scripts, and its agreement with the other engine and with truck.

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
    let shaft = tree("slotted-shaft");
    let features = shaft.best().features();
    for name in ["slot", "flat"] {
        let is_named = features.iter().any(|feature| feature.name() == name);
        assert!(is_named, "{:?}", described(&shaft));
    }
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

/// A 90 x 50 x 20 block with a hole and a pocket from above.
#[derive(Clone, Copy, Debug)]
struct Block {
    hole_centre: [f64; 2],
    hole_radius: f64,
    /// The front left corner, seen from above.
    pocket_corner: [f64; 2],
    /// Its length, width and depth.
    pocket_size: [f64; 3],
}

impl Block {
    const SIZE: [f64; 3] = [90.0, 50.0, 20.0];

    /// In three views.
    fn drawing(&self) -> String {
        let [x, y] = self.hole_centre;
        let [left, front] = self.pocket_corner;
        let [length, width, _] = self.pocket_size;
        let pocket = rectangle(
            "",
            [left, 50.0 + front],
            [left + length, 50.0 + front + width],
        );
        let top = rectangle("", [0.0, 50.0], [90.0, 100.0])
            + &circle("", [x, 50.0 + y], self.hole_radius)
            + &pocket;
        sheet::file(&(self.side_view(0, 0.0) + &self.side_view(1, 120.0) + &top))
    }

    /// The view that has `axis` across it, with its left edge at `left`.
    fn side_view(&self, axis: usize, left: f64) -> String {
        let top = Self::SIZE[2];
        let mut view = rectangle("", [left, 0.0], [left + Self::SIZE[axis], top]);
        for side in [-1.0, 1.0] {
            let wall = left + self.hole_centre[axis] + side * self.hole_radius;
            view += &line(HIDDEN, [wall, 0.0], [wall, top]);
        }

        let from = left + self.pocket_corner[axis];
        let floor = top - self.pocket_size[2];
        view + &rectangle(HIDDEN, [from, floor], [from + self.pocket_size[axis], top])
    }

    fn volume_by_formula(&self) -> f64 {
        let hole = PI * self.hole_radius.powi(2) * Self::SIZE[2];
        Self::SIZE.iter().product::<f64>() - hole - self.pocket_size.iter().product::<f64>()
    }

    fn volume_by_truck(&self) -> f64 {
        use truck_meshalgo::prelude::{CalcVolume, MeshableShape, MeshedShape};
        use truck_modeling::{Point3, Rad, Solid, Vector3, builder};

        let cuboid = |low: [f64; 3], size: [f64; 3]| {
            let corner = builder::vertex(Point3::from(low));
            let edge = builder::tsweep(&corner, Vector3::unit_x() * size[0]);
            let face = builder::tsweep(&edge, Vector3::unit_y() * size[1]);
            builder::tsweep(&face, Vector3::unit_z() * size[2])
        };
        let [left, front] = self.pocket_corner;
        let [length, width, depth] = self.pocket_size;
        let pocket = cuboid([left, front, 20.0 - depth], [length, width, depth + 1.0]);

        let [x, y] = self.hole_centre;
        let start = builder::vertex(Point3::new(x + self.hole_radius, y, -1.0));
        let rim = builder::rsweep(&start, Point3::new(x, y, -1.0), Vector3::unit_z(), Rad(7.0));
        let disc = builder::try_attach_plane(&[rim]).unwrap();
        let drill: Solid = builder::tsweep(&disc, Vector3::unit_z() * 22.0);

        let mut solid = cuboid([0.0; 3], Self::SIZE);
        for mut tool in [pocket, drill] {
            tool.not();
            solid = truck_shapeops::and(&solid, &tool, 0.01).unwrap();
        }
        solid.triangulation(0.01).to_polygon().volume()
    }
}

#[test]
fn a_tree_of_transversal_cuts_has_the_volume_that_truck_gives() {
    let block = Block {
        hole_centre: [20.0, 22.0],
        hole_radius: 7.0,
        pocket_corner: [45.0, 10.0],
        pocket_size: [30.0, 25.0, 8.0],
    };
    let conversion = orthosolid::convert(block.drawing().as_bytes(), &csg()).unwrap();
    assert_eq!(described(&conversion).len(), 3);
    assert!((conversion.best().volume() / block.volume_by_truck() - 1.0).abs() < 1e-3);
}

proptest! {
    #![proptest_config(common::seeded(16))]

    #[test]
    fn the_engines_agree_on_random_blocks(
        hole_centre in [12..30_u8, 12..38],
        hole_radius in 2..10_u8,
        pocket_corner in [45..55_u8, 3..20],
        pocket_size in [5..30_u8, 5..25, 2..18],
    ) {
        let block = Block {
            hole_centre: hole_centre.map(f64::from),
            hole_radius: f64::from(hole_radius),
            pocket_corner: pocket_corner.map(f64::from),
            pocket_size: pocket_size.map(f64::from),
        };
        let drawing = block.drawing();
        let comparison = orthosolid::compare(drawing.as_bytes(), &common::options()).unwrap();
        prop_assert_eq!(comparison.verdict(0.001), Verdict::Agree);
        assert_close(comparison.csg.part.unwrap().volume(), block.volume_by_formula());
    }
}
