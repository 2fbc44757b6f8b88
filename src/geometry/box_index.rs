//! Finds boxes by where they are.
//!
//! An empty box is never found, and a search in one finds nothing.
//!
//! The boxes are halved again and again into a tree, which lies in one list in the order in which
//! it is searched. A conversion builds thousands of these and searches them millions of times, so
//! neither step allocates more than it must.

use super::Bounds;
use nalgebra::SVector;

/// A node of up to this many boxes is not halved. This changes only the speed.
const MOST_IN_LEAF: usize = 6;

/// The side by which boxes are parted is chosen from this many. This too changes only the speed.
const MOST_SAMPLED: usize = 24;

/// A search starts with room for this many boxes.
const USUALLY_FOUND: usize = 32;

/// Boxes are known by their position in the list that was given.
#[derive(Clone, Debug)]
pub struct BoxIndex<const N: usize> {
    /// Each node is followed by all that it holds.
    nodes: Vec<Node<N>>,
}

#[derive(Clone, Copy, Debug)]
struct Node<const N: usize> {
    bounds: Bounds<N>,
    content: Content,
}

#[derive(Clone, Copy, Debug)]
enum Content {
    /// The box that was given at this position.
    Given(u32),
    /// So many of the nodes that follow.
    Nodes(u32),
}

impl<const N: usize> BoxIndex<N> {
    pub fn new(boxes: impl IntoIterator<Item = Bounds<N>>) -> Self {
        let boxes = boxes.into_iter();
        let mut given = Vec::with_capacity(boxes.size_hint().0);
        for (position, bounds) in boxes.enumerate() {
            if !bounds.is_empty() {
                let content = Content::Given(narrow(position));
                given.push(Node { bounds, content });
            }
        }

        let mut nodes = Vec::with_capacity(given.len() * 5 / 3 + 1);
        add_tree(&mut nodes, &mut given);
        Self { nodes }
    }

    /// Whether `test` holds for a box that overlaps `area`.
    pub fn any(&self, area: &Bounds<N>, test: impl FnMut(usize) -> bool) -> bool {
        !area.is_empty() && self.search(|bounds| bounds.overlaps(area), test)
    }

    /// Shows `visit` the boxes that overlap `area`, in no order.
    pub fn for_each(&self, area: &Bounds<N>, mut visit: impl FnMut(usize)) {
        self.any(area, |position| {
            visit(position);
            false
        });
    }

    /// The boxes that overlap `area`, in order.
    pub fn overlapping(&self, area: &Bounds<N>) -> Vec<usize> {
        let mut found = Vec::with_capacity(USUALLY_FOUND);
        self.for_each(area, |position| found.push(position));
        found.sort_unstable();
        found
    }

    /// The boxes that come within `reach` of `point` along every axis, in order.
    pub fn near(&self, point: SVector<f64, N>, reach: f64) -> Vec<usize> {
        self.overlapping(&Bounds::at(point).grown(reach))
    }

    /// The boxes that a segment passes through or touches, in order. The box round a slanted
    /// segment overlaps far more.
    pub fn along(&self, from: SVector<f64, N>, to: SVector<f64, N>) -> Vec<usize> {
        let area = Bounds::of([from, to]);
        let share_a_unit = (to - from).map(f64::recip);
        let is_passed = |bounds: &Bounds<N>| {
            let mut enters = f64::NEG_INFINITY;
            let mut leaves = f64::INFINITY;
            for axis in (0..N).filter(|&axis| share_a_unit[axis].is_finite()) {
                let at_low = (bounds.low[axis] - from[axis]) * share_a_unit[axis];
                let at_high = (bounds.high[axis] - from[axis]) * share_a_unit[axis];
                enters = enters.max(at_low.min(at_high));
                leaves = leaves.min(at_low.max(at_high));
            }
            enters <= leaves
        };

        let mut found = Vec::with_capacity(USUALLY_FOUND);
        let collect = |position: usize| {
            found.push(position);
            false
        };
        self.search(
            |bounds| bounds.overlaps(&area) && is_passed(bounds),
            collect,
        );
        found.sort_unstable();
        found
    }

    /// Whether `test` holds for a box that `is_wanted`. So must be every box round a wanted one.
    fn search(
        &self,
        is_wanted: impl Fn(&Bounds<N>) -> bool,
        mut test: impl FnMut(usize) -> bool,
    ) -> bool {
        let mut place = 0;
        while let Some(node) = self.nodes.get(place) {
            place += 1;
            match (node.content, is_wanted(&node.bounds)) {
                (Content::Given(position), true) if test(position as usize) => return true,
                (Content::Nodes(count), false) => place += count as usize,
                _ => {}
            }
        }
        false
    }
}

fn narrow(count: usize) -> u32 {
    u32::try_from(count).expect("no memory holds so many boxes")
}

/// Adds a node for the box round the `given` ones, and then all that it holds.
fn add_tree<const N: usize>(nodes: &mut Vec<Node<N>>, given: &mut [Node<N>]) -> Bounds<N> {
    let root = nodes.len();
    nodes.push(Node {
        bounds: Bounds::empty(),
        content: Content::Nodes(0),
    });

    let bounds = if given.len() <= MOST_IN_LEAF {
        nodes.extend_from_slice(given);
        Bounds::around(given.iter().map(|node| node.bounds))
    } else {
        let (first, second) = halves(given);
        add_tree(nodes, first).joined(&add_tree(nodes, second))
    };

    let content = Content::Nodes(narrow(nodes.len() - root - 1));
    nodes[root] = Node { bounds, content };
    bounds
}

/// Parts the boxes by the side on which they differ most. Their centres would not tell long lines
/// from short ones, nor circles about one point from each other.
fn halves<const N: usize>(given: &mut [Node<N>]) -> (&mut [Node<N>], &mut [Node<N>]) {
    let sampled = || given.iter().step_by(given.len().div_ceil(MOST_SAMPLED));
    let lows = Bounds::of(sampled().map(|node| node.bounds.low)).size();
    let highs = Bounds::of(sampled().map(|node| node.bounds.high)).size();

    let middle = given.len() / 2;
    if lows.max() >= highs.max() {
        let axis = lows.imax();
        given.select_nth_unstable_by(middle, |a, b| {
            a.bounds.low[axis].total_cmp(&b.bounds.low[axis])
        });
    } else {
        let axis = highs.imax();
        given.select_nth_unstable_by(middle, |a, b| {
            a.bounds.high[axis].total_cmp(&b.bounds.high[axis])
        });
    }
    given.split_at_mut(middle)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Box2, V2};
    use proptest::prelude::*;

    /// On a small grid many boxes touch, coincide, have no width or are empty.
    fn on_grid() -> impl Strategy<Value = Box2> {
        (0..9, 0..9, -1..5, -1..5).prop_map(|(x, y, width, height): (i32, i32, i32, i32)| Box2 {
            low: V2::new(x.into(), y.into()),
            high: V2::new((x + width).into(), (y + height).into()),
        })
    }

    proptest! {
        #[test]
        fn it_finds_what_trying_every_box_finds(
            boxes in prop::collection::vec(on_grid(), 0..80),
            area in on_grid(),
        ) {
            let overlaps = |&i: &usize| !boxes[i].clipped(&area).is_empty();
            let wanted: Vec<usize> = (0..boxes.len()).filter(overlaps).collect();
            prop_assert_eq!(BoxIndex::new(boxes.clone()).overlapping(&area), wanted);
        }
    }

    #[test]
    fn a_segment_finds_only_the_cells_that_it_passes() {
        let cell = |i: u32| Box2::at(V2::new((i % 4).into(), (i / 4).into())).grown(0.4);
        let index = BoxIndex::new((0..16).map(cell));

        assert_eq!(index.along(V2::new(2.0, 2.0), V2::zeros()), [0, 5, 10]);
        assert_eq!(
            index.along(V2::new(1.0, 1.0), V2::new(1.0, 9.0)),
            [5, 9, 13]
        );
    }
}
