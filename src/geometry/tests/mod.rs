//! The geometry against formulas that are worked out apart from it.

mod charts;
mod fitting;
mod intersections;
mod meetings;
mod orientation;
mod roots;
mod shortcuts;
mod surfaces;

use super::{Form, Surface, Tolerance, V3};

/// What rounding may do to a result of the size that these tests use.
const EXACT: f64 = 1e-9;

/// The tolerance of an exact drawing of a part of 100 mm. Its merge distance is 1e-4.
fn tolerance() -> Tolerance {
    Tolerance::new(100.0, 0.0)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, within: f64) {
    assert!(
        (found - expected).abs() <= within,
        "found {found}, expected {expected}"
    );
}

#[track_caller]
fn assert_all_near(found: &[f64], expected: &[f64]) {
    assert_eq!(
        found.len(),
        expected.len(),
        "found {found:?}, expected {expected:?}"
    );
    for (&found, &expected) in found.iter().zip(expected) {
        assert_near(found, expected, EXACT);
    }
}

fn cylinder(origin: V3, axis: V3, radius: f64) -> Surface {
    Surface::new(origin, axis, Form::Cylinder { radius })
}

fn sphere(centre: V3, radius: f64) -> Surface {
    Surface::new(centre, V3::z(), Form::Sphere { radius })
}

/// It has its apex at the origin, and opens upwards.
fn cone(angle: f64) -> Surface {
    Surface::new(V3::zeros(), V3::z(), Form::Cone { angle })
}

/// It lies flat about the origin.
fn torus(major: f64, minor: f64) -> Surface {
    Surface::new(V3::zeros(), V3::z(), Form::Torus { major, minor })
}
