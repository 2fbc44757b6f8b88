//! Curves, surfaces, their intersections, and the tolerances.
//!
//! Nothing here knows about drawings or solids. Geometry on the sheet is two-dimensional
//! ([`Shape`], [`V2`]) and in the model three-dimensional ([`TrimmedCurve`], [`V3`]). Coordinates
//! on a surface are a third type ([`Uv`]), so none can be taken for another.

mod annulus;
mod approach;
mod bounds;
mod box_index;
mod canal;
mod chart;
mod circle;
mod conic;
mod curve;
pub mod fit;
mod frame;
mod guide;
mod hashing;
mod hermite;
mod interpolation;
mod intersect;
mod interval;
mod march;
mod meet;
mod motion;
mod orientation;
mod points;
mod polyline;
mod ray;
mod region;
mod ring;
mod rolling;
mod roots;
mod sampling;
mod shape;
mod silhouette;
mod surface;
mod swept;
mod swept_curves;
#[cfg(test)]
mod tests;
pub mod tolerance;
mod track;
mod trimmed;
mod uv;
mod vectors;
mod view_frame;

pub use bounds::{Bounds, Box2, Box3};
pub use box_index::BoxIndex;
pub use canal::{CANAL_MARGIN, Canal, Pose};
pub use chart::{Chart, RingBuilder};
pub use circle::Circle;
pub use conic::Conic;
pub use curve::Curve;
pub use frame::Frame;
pub use guide::Guide;
pub use hashing::QuickMap;
pub use hermite::{Hermite, Station};
pub use interpolation::smooth_stretches;
pub use intersect::{closed_form, has_closed_form, intersect};
pub use interval::Interval;
pub use march::{march, onto_both};
pub use meet::meetings;
pub use motion::Motion;
pub use orientation::{Orientation, crosses_ray, orientation};
pub use points::PointSet;
pub use region::{Place, Region};
pub use ring::Ring;
pub use rolling::{Ball, RollEnd};
pub use roots::{bisect, minimum};
pub use sampling::{OFF_MIDDLE, steps};
pub use shape::Shape;
pub use silhouette::{seams, silhouettes};
pub use surface::{Form, Surface, Tube};
pub use tolerance::Tolerance;
pub use track::Track;
pub use trimmed::TrimmedCurve;
pub use uv::{SurfacePoint, Uv, Window};
pub use vectors::{
    V2, V3, across, angle_of, heading, left_of, nearest_to_line, parallel, perpendicular,
    segment_fraction, unwrap_near,
};
pub use view_frame::{FRONT, ViewFrame};

/// Every order of three things, such as the axes.
pub const ORDERS_OF_THREE: [[usize; 3]; 6] = [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
];
