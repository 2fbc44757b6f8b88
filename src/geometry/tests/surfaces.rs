use super::{EXACT, assert_all_near, assert_near, cone, cylinder, sphere, torus};
use crate::geometry::{Box3, Form, Surface, Uv, V3, silhouettes, steps};
use std::f64::consts::FRAC_PI_4;

/// One surface of each form, on an axis that is none of the model's.
fn slanted_surfaces() -> [Surface; 5] {
    let axis = V3::new(1.0, 2.0, 3.0).normalize();
    let forms = [
        Form::Plane,
        Form::Cylinder { radius: 4.0 },
        Form::Cone { angle: 0.4 },
        Form::Sphere { radius: 4.0 },
        Form::Torus {
            major: 9.0,
            minor: 2.0,
        },
    ];
    forms.map(|form| Surface::new(V3::new(5.0, -6.0, 7.0), axis, form))
}

#[test]
fn parameters_distances_and_normals_agree() {
    let uv = Uv::new(-2.1, 0.9);
    for surface in slanted_surfaces() {
        let at = surface.at(uv);
        let normal = at.along_u.cross(&at.along_v).normalize();
        let lifted = at.point + normal * 0.25;

        assert_near(surface.distance(lifted), 0.25, EXACT);
        assert_near((surface.normal(lifted) - normal).norm(), 0.0, EXACT);
        let found = surface.uv(lifted);
        assert_all_near(&[found.u, found.v], &[uv.u, uv.v]);
    }
}

#[test]
fn the_derivatives_are_the_limits_of_differences() {
    let uv = Uv::new(0.7, 1.1);
    for surface in slanted_surfaces() {
        let slope = |step: Uv| (surface.at(uv + step).point - surface.at(uv - step).point) / 2e-5;
        let at = surface.at(uv);
        assert_near((slope(Uv::new(1e-5, 0.0)) - at.along_u).norm(), 0.0, 1e-7);
        assert_near((slope(Uv::new(0.0, 1e-5)) - at.along_v).norm(), 0.0, 1e-7);
    }
}

#[test]
fn the_inside_of_a_torus_is_a_saddle() {
    let throat = V3::x() * 7.0;
    assert_near(torus(9.0, 2.0).curvature(throat, V3::y()), 1.0 / 7.0, EXACT);
    assert_near(
        torus(9.0, 2.0).curvature(throat, V3::z()),
        -1.0 / 2.0,
        EXACT,
    );
}

#[test]
fn a_ray_passes_through_each_surface_where_its_equation_says() {
    let hits = |surface: Surface| surface.ray_intersections(V3::new(-20.0, 3.0, 0.0), V3::x());
    let at_radius = |radius: f64| (radius * radius - 9.0).sqrt();
    let cone_below = Surface::new(V3::z() * -5.0, V3::z(), Form::Cone { angle: FRAC_PI_4 });

    assert_all_near(&hits(Surface::plane(V3::x(), V3::x())), &[21.0]);
    assert_all_near(&hits(cylinder(V3::zeros(), V3::z(), 5.0)), &[16.0, 24.0]);
    assert_all_near(&hits(sphere(V3::zeros(), 5.0)), &[16.0, 24.0]);
    assert_all_near(&hits(cone_below), &[16.0, 24.0]);

    let outer = at_radius(11.0);
    assert_all_near(
        &hits(torus(8.0, 3.0)),
        &[20.0 - outer, 16.0, 24.0, 20.0 + outer],
    );
}

#[test]
fn a_ray_that_only_touches_or_runs_along_does_not_pass_through() {
    let tube = cylinder(V3::zeros(), V3::z(), 5.0);
    let floor = Surface::plane(V3::zeros(), V3::z());

    assert!(tube.ray_intersections(V3::y() * 5.0, V3::x()).is_empty());
    assert!(tube.ray_intersections(V3::y() * 5.0, V3::z()).is_empty());
    assert!(floor.ray_intersections(V3::zeros(), V3::x()).is_empty());
}

#[test]
fn a_ray_misses_the_other_nappe_and_the_other_sheet() {
    assert!(
        cone(FRAC_PI_4)
            .ray_intersections(-V3::z(), V3::x())
            .is_empty()
    );
    assert_all_near(&cone(FRAC_PI_4).ray_intersections(V3::x(), V3::z()), &[1.0]);

    assert_all_near(
        &torus(1.0, 3.0).ray_intersections(V3::zeros(), V3::x()),
        &[-4.0, 4.0],
    );
    assert_all_near(
        &torus(-1.0, 3.0).ray_intersections(V3::zeros(), V3::x()),
        &[-2.0, 2.0],
    );
}

#[test]
fn along_a_silhouette_the_normal_is_perpendicular_to_the_eye() {
    let within = Box3::at(V3::zeros()).grown(50.0);
    let eye = V3::y();

    for (surface, count) in slanted_surfaces().into_iter().zip([0, 2, 2, 1, 2]) {
        let curves = silhouettes(&surface, eye, &within);
        assert_eq!(curves.len(), count, "{surface:?}");
        for curve in curves {
            for point in steps(0.1, 0.9, 7).map(|share| curve.along(share)) {
                assert_near(surface.distance(point), 0.0, 1e-5);
                assert_near(surface.normal(point).dot(&eye), 0.0, 1e-5);
            }
        }
    }
}
