//! Cuts lines down to what a clipping path lets through.

use crate::geometry::{Box2, Orientation, V2, orientation};

/// A line this near to the border of a clip (mm) still shows, by its width. Programs clip a view at
/// its very outline.
const MARGIN: f64 = 0.1;

pub struct Clip {
    /// Closed polygons.
    rings: Vec<Vec<V2>>,
    bounds: Box2,
    is_box: bool,
    is_even_odd: bool,
}

impl Clip {
    pub fn new(mut rings: Vec<Vec<V2>>, is_even_odd: bool) -> Self {
        rings.iter_mut().for_each(|ring| ring.push(ring[0]));
        let bounds = Box2::of(rings.iter().flatten().copied());
        let is_corner = |point: &V2| {
            bounds
                .corners()
                .any(|corner| (corner - point).norm() < MARGIN)
        };
        let is_box = rings.len() == 1
            && rings[0].iter().all(is_corner)
            && rings[0]
                .windows(2)
                .all(|side| (side[1] - side[0]).abs().min() < MARGIN);
        if is_box {
            let [a, b, d, c] =
                <[V2; 4]>::try_from(bounds.grown(MARGIN).corners().collect::<Vec<_>>())
                    .expect("a box has four corners");
            rings = vec![vec![a, b, c, d, a]];
        }
        Self {
            rings,
            bounds: bounds.grown(MARGIN),
            is_box,
            is_even_odd,
        }
    }

    /// How much work it is to clip one side of a line.
    pub fn sides(&self) -> usize {
        if self.is_box {
            0
        } else {
            self.rings.iter().map(Vec::len).sum()
        }
    }

    pub fn contains(&self, point: V2) -> bool {
        if self.is_box || !self.bounds.contains(point) {
            return self.bounds.contains(point);
        }
        let mut winding = 0;
        for side in self.rings.iter().flat_map(|ring| ring.windows(2)) {
            let is_left = orientation(side[0], side[1], point) == Orientation::CounterClockwise;
            match [side[0].y <= point.y, side[1].y <= point.y] {
                [true, false] if is_left => winding += 1,
                [false, true] if !is_left => winding -= 1,
                _ => {}
            }
        }
        if self.is_even_odd {
            winding % 2 != 0
        } else {
            winding != 0
        }
    }

    /// The stretches of a polyline that show.
    pub fn apply(&self, points: Vec<V2>) -> Vec<Vec<V2>> {
        if self.is_box && points.iter().all(|&point| self.bounds.contains(point)) {
            return vec![points];
        }

        let mut shown: Vec<Vec<V2>> = Vec::new();
        let mut is_running = false;
        for side in points.windows(2) {
            for shares in self.crossings(side[0], side[1]).windows(2) {
                let [from, to] = [shares[0], shares[1]].map(|share| side[0].lerp(&side[1], share));
                let shows = self.contains((from + to) / 2.0);
                match shown.last_mut() {
                    Some(run) if shows && is_running => run.push(to),
                    _ if shows => shown.push(vec![from, to]),
                    _ => {}
                }
                is_running = shows;
            }
        }
        shown
    }

    /// 0, the shares of the way from `from` to `to` at which the border is crossed, and 1.
    fn crossings(&self, from: V2, to: V2) -> Vec<f64> {
        let mut shares = vec![0.0, 1.0];
        for side in self.rings.iter().flat_map(|ring| ring.windows(2)) {
            let border = side[1] - side[0];
            let turn = (to - from).perp(&border);
            let share = (side[0] - from).perp(&border) / turn;
            let along_border = (side[0] - from).perp(&(to - from)) / turn;
            if (0.0..1.0).contains(&share) && (0.0..=1.0).contains(&along_border) {
                shares.push(share);
            }
        }
        shares.sort_by(f64::total_cmp);
        shares.dedup();
        shares
    }
}
