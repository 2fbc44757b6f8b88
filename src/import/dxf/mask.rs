//! The outlines of viewports, clipped blocks and wipe-outs.

use super::document::{Document, Record};
use super::placement::point_on;
use crate::geometry::{Box2, Interval, Shape, V2, crosses_ray, steps, tolerance};
use nalgebra::{Affine2, Matrix3};

/// An outline with more corners than this is taken as its box, so that clipping stays quick.
const MOST_CORNERS: usize = 256;

/// All of a shape, in its parameter.
pub const WHOLE: Interval = Interval::new(0.0, 1.0);

#[derive(Clone, Debug)]
pub struct Mask {
    /// The first is repeated at the end.
    corners: Vec<V2>,
    bounds: Box2,
}

impl Mask {
    /// Two points are opposite corners of a rectangle.
    pub fn new(points: &[V2], placement: &Affine2<f64>) -> Option<Self> {
        let Box2 { low, high } = Box2::of(points.iter().copied());
        let ring = match points.len() {
            0 | 1 => return None,
            3..=MOST_CORNERS => points.to_vec(),
            _ => vec![low, V2::new(high.x, low.y), high, V2::new(low.x, high.y)],
        };
        let corners: Vec<V2> = ring
            .iter()
            .chain(&ring[..1])
            .map(|&corner| point_on(placement, corner))
            .collect();
        let bounds = Box2::of(corners.iter().copied());
        bounds
            .diagonal()
            .is_normal()
            .then_some(Self { corners, bounds })
    }

    /// Its corners are given in the pixels of a picture, from the top left.
    pub fn of_wipeout(entity: Record, placement: &Affine2<f64>) -> Option<Self> {
        let rows = entity.point(13).y;
        let corner = |pixel: &V2| {
            entity.point(10)
                + entity.point(11) * (pixel.x + 0.5)
                + entity.point(12) * (rows - pixel.y - 0.5)
        };
        Self::new(
            &entity.points(14).iter().map(corner).collect::<Vec<_>>(),
            placement,
        )
    }

    /// The clip of an inserted block, if it has one that is switched on. `placement` is that of the
    /// block's contents.
    pub fn of_insert(
        insert: Record,
        placement: &Affine2<f64>,
        document: &Document,
    ) -> Option<Self> {
        let extensions = document.object(insert.text(360)?)?;
        let filter = document.member(document.member(extensions, "ACAD_FILTER")?, "SPATIAL")?;
        if filter.number_or(71, 1.0) == 0.0 {
            return None;
        }

        // Of the two matrices at its end, the first leads from the outline's coordinates to the
        // block's.
        let numbers: Vec<f64> = filter.numbers(40).collect();
        let to_block = match numbers.last_chunk::<24>() {
            Some(m) => Matrix3::new(m[0], m[1], m[3], m[4], m[5], m[7], 0.0, 0.0, 1.0),
            None => Matrix3::identity(),
        };
        Self::new(
            &filter.points(10),
            &(placement * Affine2::from_matrix_unchecked(to_block)),
        )
    }

    fn sides(&self) -> impl Iterator<Item = Shape> {
        self.corners
            .windows(2)
            .map(|side| Shape::Line(side[0], side[1]))
    }

    pub fn corner_count(&self) -> usize {
        self.corners.len()
    }

    /// The outline itself counts as inside.
    pub fn contains(&self, point: V2) -> bool {
        let reach = self.bounds.diagonal() * tolerance::FINEST;
        let crosses = |side: &&[V2]| crosses_ray(side[0], side[1], point);
        self.bounds.grown(reach).contains(point)
            && (self.corners.windows(2).filter(crosses).count() % 2 == 1
                || self.sides().any(|side| side.distance(point) < reach))
    }

    pub fn covers(&self, shape: &Shape) -> bool {
        self.contains(shape.at(0.0)) && self.inner_stretches(shape) == [WHOLE]
    }

    /// The stretches of a shape that are inside, in its parameter.
    pub fn inner_stretches(&self, shape: &Shape) -> Vec<Interval> {
        let reach = self.bounds.diagonal() * tolerance::FINEST;
        let mut cuts: Vec<f64> = match shape {
            Shape::Line(..) | Shape::Arc { .. } => {
                let crossings = self.sides().flat_map(|side| side.crossings(shape, reach));
                crossings
                    .map(|point| shape.locate(point))
                    .chain([0.0, 1.0])
                    .collect()
            }
            _ => steps(0.0, 1.0, shape.points(f64::INFINITY).len()).collect(),
        };
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();

        let inner = cuts
            .windows(2)
            .filter(|pair| self.contains(shape.at((pair[0] + pair[1]) / 2.0)));
        let inner = inner.map(|pair| Interval::new(pair[0], pair[1]));
        Interval::union(inner.collect(), 0.0)
    }
}
