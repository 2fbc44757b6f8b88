//! Meshes, judged by code of the tests' own, and their formats read back.

mod common;

use common::{convert, convert_fixture, sheet};
use nalgebra::Vector3;
use orthosolid::{Mesh, MeshError, Part};
use std::collections::HashSet;
use std::f64::consts::PI;
use std::io::Read;

type Point = Vector3<f64>;

fn corners(mesh: &Mesh) -> Vec<[Point; 3]> {
    let point = |vertex: u32| Point::from(mesh.vertices()[vertex as usize].map(f64::from));
    mesh.triangles()
        .iter()
        .map(|triangle| triangle.map(point))
        .collect()
}

fn volume(mesh: &Mesh) -> f64 {
    corners(mesh)
        .iter()
        .map(|[a, b, c]| a.dot(&b.cross(c)) / 6.0)
        .sum()
}

/// Asserts that the mesh is watertight, and returns its Euler characteristic.
fn euler(mesh: &Mesh) -> i64 {
    let sides: HashSet<[u32; 2]> = mesh
        .triangles()
        .iter()
        .flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
        .collect();
    assert_eq!(sides.len(), mesh.triangles().len() * 3);
    assert!(
        sides
            .iter()
            .all(|&[a, b]| a != b && sides.contains(&[b, a]))
    );
    mesh.vertices().len() as i64 - mesh.triangles().len() as i64 / 2
}

#[test]
fn every_kind_of_face_closes_at_every_tolerance_with_the_right_holes() {
    let through_holes = [
        ("ball-knob", None),
        ("ball-stud", None),
        ("barrel", None),
        ("bracket", Some(3)),
        ("cavity", None),
        ("countersunk-block", None),
        ("cross-drilled-shaft", None),
        ("equal-cross-holes", Some(3)),
        ("filleted-hexagon", None),
        ("hexagon-nut", Some(1)),
        ("knob", None),
        ("rounded-block", None),
        ("slanted-bush", Some(1)),
        ("slanted-hole", Some(1)),
        ("thin-wall", None),
        ("woodruff-shaft", None),
    ];
    for (name, holes) in through_holes {
        let part = convert_fixture(name).best().clone();
        let characteristics = [50.0, 0.1, 0.005].map(|tolerance| {
            let mesh = part
                .to_mesh(Some(tolerance))
                .unwrap_or_else(|error| panic!("{name}: {error}"));
            assert!(
                (volume(&mesh) - part.volume()).abs()
                    < (tolerance * part.area()).min(part.volume() / 10.0),
                "{name}"
            );
            euler(&mesh)
        });
        assert_eq!(
            characteristics,
            [holes.map_or(characteristics[0], |holes| 2 - 2 * holes); 3],
            "{name}"
        );
    }
}

/// Many points of each triangle are within `tolerance` of the surface whose distance is given by formula.
fn assert_follows(
    part: &Part,
    exact_volume: f64,
    characteristic: i64,
    distance: impl Fn(Point) -> f64,
) {
    common::assert_close(part.volume(), exact_volume);
    for tolerance in [0.5, 0.02, 0.004] {
        let mesh = part.to_mesh(Some(tolerance)).unwrap();
        let shares = (0..=6)
            .flat_map(|i| (0..=6 - i).map(move |j| (f64::from(i) / 6.0, f64::from(j) / 6.0)));
        let points = corners(&mesh).into_iter().flat_map(|[a, b, c]| {
            shares
                .clone()
                .map(move |(s, t)| a + (b - a) * s + (c - a) * t)
        });
        let furthest = points
            .map(|point| distance(point).abs())
            .fold(0.0, f64::max);
        // Far within the tolerance would be triangles wasted.
        assert!(
            furthest <= tolerance && furthest > tolerance / 10.0,
            "{furthest} at {tolerance}"
        );
        assert_eq!(euler(&mesh), characteristic);
    }
}

#[test]
fn a_ball_closes_at_both_poles() {
    let views =
        [[0.0, 0.0], [0.0, 40.0], [40.0, 0.0]].map(|centre| sheet::circle("", centre, 10.0));
    let ball = convert(&sheet::file(&views.concat())).best().clone();
    assert_follows(&ball, 4000.0 / 3.0 * PI, 2, |point| {
        (point - Point::repeat(10.0)).norm() - 10.0
    });
}

#[test]
fn a_cone_closes_at_its_apex() {
    let side = |x: f64| sheet::polygon("", &[[x - 10.0, 0.0], [x + 10.0, 0.0], [x, 30.0]]);
    let cone = convert(&sheet::file(
        &(side(0.0) + &side(40.0) + &sheet::circle("", [0.0, 60.0], 10.0)),
    ))
    .best()
    .clone();
    let to_side = |point: Point| {
        ((point.x - 10.0).hypot(point.y - 10.0) * 3.0 + point.z - 30.0) / 10f64.sqrt()
    };
    assert_follows(&cone, 1000.0 * PI, 2, |point| {
        to_side(point).abs().min(point.z)
    });
}

#[test]
fn a_ring_closes_along_both_seams() {
    let arc = |pen: &str, x: f64, from: i32| {
        format!(
            "0\nARC\n{pen}10\n{x}\n20\n0\n40\n5\n50\n{from}\n51\n{}\n",
            from + 180
        )
    };
    let side = |x: f64| {
        let straight = [5.0, -5.0]
            .map(|y| sheet::line("", [x - 20.0, y], [x + 20.0, y]))
            .concat();
        let hidden = arc(sheet::HIDDEN, x - 20.0, -90) + &arc(sheet::HIDDEN, x + 20.0, 90);
        straight + &arc("", x - 20.0, 90) + &arc("", x + 20.0, -90) + &hidden
    };
    let above = [15.0, 25.0]
        .map(|radius| sheet::circle("", [0.0, 50.0], radius))
        .concat();
    let ring = convert(&sheet::file(&(side(0.0) + &side(70.0) + &above)))
        .best()
        .clone();
    let distance =
        |point: Point| ((point.x - 25.0).hypot(point.y - 25.0) - 20.0).hypot(point.z - 5.0) - 5.0;
    assert_follows(&ring, 1000.0 * PI * PI, 0, distance);
}

#[test]
fn a_tolerance_that_cannot_be_met_is_an_error() {
    let conversion = convert_fixture("bracket");
    for tolerance in [1e-5, 0.0, -1.0, f64::NAN] {
        assert!(matches!(
            conversion.best().to_mesh(Some(tolerance)),
            Err(MeshError::TooFine(_))
        ));
    }
}

fn bracket() -> Mesh {
    convert_fixture("bracket").best().to_mesh(None).unwrap()
}

fn words(bytes: &[u8]) -> Vec<u32> {
    bytes
        .chunks_exact(4)
        .map(|word| u32::from_le_bytes(word.try_into().unwrap()))
        .collect()
}

/// The numbers on each line that starts so.
fn rows<T: std::str::FromStr>(text: &str, start: &str) -> Vec<[T; 3]> {
    let numbers = |line: &str| {
        line.split([' ', '"'])
            .filter_map(|word| word.parse().ok())
            .collect::<Vec<T>>()
    };
    text.lines()
        .filter(|line| line.starts_with(start))
        .filter_map(|line| numbers(line).try_into().ok())
        .collect()
}

#[test]
fn stl_and_obj_hold_the_mesh() {
    let mesh = bracket();
    let (stl, obj) = (mesh.to_stl(), mesh.to_obj());
    assert_eq!(
        (words(&stl[80..84])[0] as usize, stl.len()),
        (mesh.triangles().len(), 84 + 50 * mesh.triangles().len())
    );
    for (facet, [a, b, c]) in stl[84..].chunks(50).zip(corners(&mesh)) {
        let numbers: Vec<f64> = words(facet)
            .into_iter()
            .map(|word| f32::from_bits(word).into())
            .collect();
        assert_eq!(
            numbers[3..],
            [a.as_slice(), b.as_slice(), c.as_slice()].concat()
        );
        assert!(
            Point::from_row_slice(&numbers[..3]).dot(&(b - a).cross(&(c - a)).normalize()) > 0.999
        );
    }
    assert_eq!(rows::<f32>(&obj, "v "), mesh.vertices());
    assert!(
        rows::<u32>(&obj, "f ")
            .iter()
            .map(|face| face.map(|i| i - 1))
            .eq(mesh.triangles().iter().copied())
    );
}

#[test]
fn three_mf_and_glb_hold_the_mesh_and_any_name() {
    let (mesh, name) = (bracket(), "a\"<b>&\u{1}");
    let (mut package, mut model) = (
        zip::ZipArchive::new(std::io::Cursor::new(mesh.to_3mf(name))).unwrap(),
        String::new(),
    );
    package
        .by_name("3D/3dmodel.model")
        .unwrap()
        .read_to_string(&mut model)
        .unwrap();
    assert!(
        model.contains(r#"name="a&quot;&lt;b&gt;&amp; ""#)
            && model.contains(r#"unit="millimeter""#)
    );
    assert!(
        rows::<f32>(&model, "<vertex ") == mesh.vertices()
            && rows::<u32>(&model, "<triangle ") == mesh.triangles()
    );

    let glb = mesh.to_glb(name);
    let (scene, binary) = glb[20..].split_at(words(&glb)[3] as usize);
    let scene: serde_json::Value = serde_json::from_slice(scene).unwrap();
    assert_eq!(
        (words(&glb)[2] as usize, scene["nodes"][0]["name"].as_str()),
        (glb.len(), Some(name))
    );
    let top = corners(&mesh)
        .concat()
        .iter()
        .fold(Point::zeros(), |top, corner| top.sup(corner));
    assert_eq!(
        scene["accessors"][0]["max"],
        serde_json::json!(top.as_slice())
    );
    let positions = mesh
        .vertices()
        .iter()
        .flatten()
        .map(|along| along.to_bits());
    assert!(
        words(&binary[8..])
            .into_iter()
            .eq(positions.chain(mesh.triangles().concat()))
    );
}
