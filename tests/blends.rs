//! Fillets and chamfers whose profile no view shows. The volumes are by Pappus's theorem.

mod common;

use common::{assert_close, convert_fixture};
use std::f64::consts::{PI, TAU};

/// The volume that a fillet adds or removes in the corner of a cylinder, on one `side` of it.
fn fillet_ring(cylinder: f64, radius: f64, side: f64) -> f64 {
    let area = radius * radius * (1.0 - PI / 4.0);
    let centroid = radius * (10.0 - 3.0 * PI) / (12.0 - 3.0 * PI);
    TAU * (cylinder + side * centroid) * area
}

/// An eighth of a ring, which lies between two of its own silhouettes.
#[test]
fn chamfer_that_stops_short_of_its_silhouette() {
    let ring = PI * (50.0 * 50.0 - 20.0 * 20.0) * 12.0;
    let chamfer = TAU * (50.0 - 4.0 / 3.0) * 8.0;

    let conversion = convert_fixture("chamfered-sector");
    assert_eq!(conversion.best().face_count(), 7);
    assert_close(conversion.best().volume(), (ring - chamfer) / 8.0);
}

/// The boss stands on a slope, and has no sharp edge from which its axis could be read.
#[test]
fn slanted_boss_with_a_fillet_at_each_end() {
    let block = 50.0 * 20.0 * 40.0;
    let boss = PI * 100.0 * 20.0 + fillet_ring(10.0, 3.0, 1.0) - fillet_ring(10.0, 2.0, -1.0);

    let conversion = convert_fixture("rounded-slanted-boss");
    assert_eq!(conversion.best().face_count(), 10);
    assert_close(conversion.best().volume(), block + boss);
}
