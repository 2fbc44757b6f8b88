//! The search against brute force: every set of cells is tried, and drawn without the product.

mod common;

use common::cells::{Grid, Picture, drawing};
use orthosolid::Projection;
use proptest::prelude::*;
use std::collections::BTreeMap;

type Solids = Vec<(i64, Vec<[i64; 3]>)>;

fn solutions(views: &[Picture], projection: Option<Projection>) -> Solids {
    let mut options = common::options();
    options.projection = projection;
    // The brute force knows no slopes but those of its grid.
    options.slopes = false;
    let dxf = drawing(views);
    let mut conversion = orthosolid::convert(dxf.as_bytes(), &options)
        .unwrap_or_else(|error| panic!("{error}\n{views:?}"));
    let count = conversion.count();
    let mut found: Solids = common::all_solutions(&mut conversion)
        .iter()
        .map(|part| (part.volume().round() as i64, common::corners(part)))
        .collect();
    assert!(
        count.at_least <= found.len() as u128
            && (!count.exact || count.at_least == found.len() as u128),
        "{count:?} for {}",
        found.len()
    );
    assert!(conversion.count().exact);
    found.sort();
    found
}

fn by_drawing(grid: &Grid, views: usize) -> BTreeMap<Vec<Picture>, Solids> {
    let mut drawings: BTreeMap<Vec<Picture>, Solids> = BTreeMap::new();
    for shape in (1..grid.subsets()).filter_map(|bits| grid.shape(bits)) {
        drawings
            .entry(shape.views[..views].to_vec())
            .or_default()
            .push((shape.volume, shape.corners));
    }
    drawings.values_mut().for_each(|solids| solids.sort());
    drawings
}

#[test]
fn every_solid_of_a_grid_of_cubes_has_the_brute_force_solutions_in_two_views() {
    let drawings: Vec<_> = [[3, 2, 2], [1, 3, 3]]
        .into_iter()
        .flat_map(|counts| by_drawing(&Grid::new(counts, |_, _| 0), 2))
        .collect();
    assert!(drawings.len() > 880 && drawings.iter().any(|(_, solids)| solids.len() > 1));
    for (views, expected) in drawings {
        assert_eq!(
            solutions(&views, Some(Projection::Third)),
            expected,
            "{views:?}"
        );
    }
}

#[test]
fn every_solid_of_a_grid_of_cubes_has_the_brute_force_solutions_in_three_views() {
    let drawings = by_drawing(&Grid::new([2, 2, 2], |_, _| 0), 3);
    assert!(drawings.len() > 50);
    for (views, expected) in drawings {
        assert_eq!(
            solutions(&views, Some(Projection::Third)),
            expected,
            "{views:?}"
        );
    }
}

proptest! {
    #![proptest_config(common::seeded(8))]

    #[test]
    fn solids_with_slanted_faces_have_the_brute_force_solutions(splits in [-1..=1_i64, -1..=1, -1..=1], first in 0..7_usize) {
        let grid = Grid::new([2, 2, 2], |i, k| *splits.get((2 * i + k) as usize).unwrap_or(&0));
        for (views, expected) in by_drawing(&grid, 2).into_iter().skip(first).step_by(7) {
            prop_assert_eq!(solutions(&views, Some(Projection::Third)), expected, "{:?}", views);
        }
    }
}

proptest! {
    #![proptest_config(common::seeded(150))]

    #[test]
    fn a_random_solid_is_among_the_solutions_of_its_drawing(splits in prop::array::uniform6(-1..=1_i64), bits in any::<[u32; 2]>(), views in 2..=3_usize) {
        let grid = Grid::new([3, 2, 2], |i, k| splits[(2 * i + k) as usize]);
        let Some(shape) = grid.shape((bits[0] | bits[1]) % grid.subsets()) else { return Err(TestCaseError::reject("not a solid")) };
        prop_assert!(solutions(&shape.views[..views], Some(Projection::Third)).contains(&(shape.volume, shape.corners)));
    }
}
