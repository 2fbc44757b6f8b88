use crate::geometry::{Orientation, V2, crosses_ray, orientation};
use std::cmp::Ordering;

fn contains(polygon: &[V2], point: V2) -> bool {
    let next = polygon.iter().cycle().skip(1);
    let sides = polygon.iter().zip(next);
    sides
        .filter(|&(&from, &to)| crosses_ray(from, to, point))
        .count()
        % 2
        == 1
}

/// Plain floating point gets many of these wrong.
#[test]
fn a_point_one_rounding_step_off_a_line_is_on_its_own_side() {
    let near_half = |steps: u32| 0.5 + f64::from(steps) * f64::EPSILON / 2.0;
    for x in 0..32 {
        for y in 0..32 {
            let expected = match y.cmp(&x) {
                Ordering::Greater => Orientation::CounterClockwise,
                Ordering::Equal => Orientation::Collinear,
                Ordering::Less => Orientation::Clockwise,
            };
            let point = V2::new(near_half(x), near_half(y));
            let from = V2::repeat(12.0);
            let to = V2::repeat(24.0);
            assert_eq!(orientation(from, to, point), expected);
            assert_eq!(orientation(point, from, to), expected);
        }
    }
}

#[test]
fn a_ray_through_corners_counts_each_crossing_once() {
    let mut diamond = [V2::x(), V2::y(), -V2::x(), -V2::y()];
    for _ in 0..2 {
        assert!(contains(&diamond, V2::zeros()));
        assert!(!contains(&diamond, V2::new(-2.0, 0.0)));
        assert!(!contains(&diamond, V2::new(-2.0, 1.0)));
        assert!(!contains(&diamond, V2::new(-2.0, -1.0)));
        diamond.reverse();
    }
}

#[test]
fn a_point_on_a_shared_side_is_in_exactly_one_polygon() {
    let from = V2::new(0.1, 0.2);
    let to = V2::new(0.7, 1.3);
    let left = [from, to, V2::new(-1.0, 1.0)];
    let right = [to, from, V2::new(2.0, 0.0)];

    for step in 1..1000 {
        let point = from.lerp(&to, f64::from(step) / 1000.0);
        assert_ne!(contains(&left, point), contains(&right, point));
    }
}
