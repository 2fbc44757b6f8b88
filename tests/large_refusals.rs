//! A drawing of thousands of edges is refused at the lines that bound no face.

mod common;

use common::sheet::{HIDDEN, corners, file, line, path, rectangle};
use orthosolid::Error;

const HOLES_IN_ROW: u32 = 22;

/// The places on the diagonal at which a hole lacks its left side.
const BROKEN: [u32; 3] = [3, 9, 15];

/// A plate with a grid of square holes, from the front, from above and from the side.
fn grille() -> String {
    let width = f64::from(10 * HOLES_IN_ROW + 4);
    let side_view = width + 20.0;
    let mut entities = rectangle("", [0.0, 0.0], [width, 10.0])
        + &rectangle("", [0.0, 30.0], [width, 30.0 + width])
        + &rectangle("", [side_view, 0.0], [side_view + width, 10.0]);

    for column in 0..HOLES_IN_ROW {
        let left = f64::from(10 * column + 4);
        for x in [left, left + 6.0, side_view + left, side_view + left + 6.0] {
            entities += &line(HIDDEN, [x, 0.0], [x, 10.0]);
        }
        for row in 0..HOLES_IN_ROW {
            let bottom = f64::from(10 * row + 34);
            let low = [left, bottom];
            let high = [left + 6.0, bottom + 6.0];
            entities += &if row == column && BROKEN.contains(&row) {
                path("", &corners(low, high))
            } else {
                rectangle("", low, high)
            };
        }
    }
    file(&entities)
}

#[test]
fn every_hole_that_lacks_a_side_is_named() {
    let outcome = orthosolid::convert(grille().as_bytes(), &common::options());
    let Err(Error::NoSolid(problems)) = outcome else {
        panic!("not refused")
    };

    let hole_at = |[x, y]: [f64; 2]| [x - 3.0, y - 33.0].map(|along| (along / 10.0) as u32);
    let mut named: Vec<[u32; 2]> = problems.iter().map(|problem| hole_at(problem.at)).collect();
    named.sort_unstable();
    assert_eq!(named, BROKEN.map(|place| [place, place]));
}
