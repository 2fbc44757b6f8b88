//! Flat regions bounded by lines and arcs, and the regions that a set of strokes encloses.

use super::{Candidate, Carrier, EdgeId, SurfaceId, Wireframe, cut_surfaces};
use crate::geometry::{
    Box2, Box3, Curve, Shape, Surface, Tolerance, TrimmedCurve, V2, V3, left_of,
};
use crate::limits::{Deadline, TimedOut};
use std::f64::consts::PI;

/// A corner, and the tangent of a quarter of the turn of the side that starts there.
pub type OldCorner = (V2, f64);

/// Counter-clockwise round the outside first, then round each hole.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile(pub Vec<Vec<OldCorner>>);

impl Profile {
    pub fn rectangle(area: Box2) -> Self {
        Self(vec![
            [
                area.low,
                V2::new(area.high.x, area.low.y),
                area.high,
                V2::new(area.low.x, area.high.y),
            ]
            .map(|corner| (corner, 0.0))
            .into(),
        ])
    }

    pub fn circle(centre: V2, radius: f64) -> Self {
        Self(vec![vec![
            (centre + V2::x() * radius, 1.0),
            (centre - V2::x() * radius, 1.0),
        ]])
    }

    /// The centre and the radius, if it is a disc.
    pub fn old_as_circle(&self) -> Option<(V2, f64)> {
        let Some(Shape::Arc { centre, radius, .. }) = self.sides().next() else {
            return None;
        };
        let same = |side: Shape| matches!(side, Shape::Arc { centre: own, .. } if (own - centre).norm() < radius * crate::geometry::tolerance::ANGLE);
        (self.0.len() == 1 && self.sides().all(same)).then_some((centre, radius))
    }

    /// Each side's start, bulge and end.
    pub fn old_corners(&self) -> impl Iterator<Item = (V2, f64, V2)> {
        self.0
            .iter()
            .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
            .map(|(&(from, bulge), &(to, _))| (from, bulge, to))
    }

    pub fn sides(&self) -> impl Iterator<Item = Shape> {
        self.old_corners()
            .map(|(from, bulge, to)| Shape::bulged(from, to, bulge))
    }

    pub fn bounds(&self) -> Box2 {
        Box2::around(self.sides().map(|side| side.bounds()))
    }

    pub fn contains(&self, point: V2) -> bool {
        let flips = self.old_corners().map(|(from, bulge, to)| {
            let crosses = (from.y > point.y) != (to.y > point.y) && from.x + (to.x - from.x) * (point.y - from.y) / (to.y - from.y) > point.x;
            let in_bulge = matches!(Shape::bulged(from, to, bulge), Shape::Arc { centre, radius, .. } if (point - centre).norm() < radius && (point - from).dot(&left_of(to - from)) * bulge < 0.0);
            crosses != in_bulge
        });
        flips.filter(|&flips| flips).count() % 2 == 1
    }
}

/// What some lines and arcs enclose.
pub struct Regions {
    /// Each with a point inside it.
    pub inner: Vec<(Profile, V2)>,
    /// Round each group of lines that is inside no other.
    pub outlines: Vec<Profile>,
}

impl Regions {
    /// Curves other than lines and arcs are left out.
    pub fn of<'a>(
        shapes: impl Iterator<Item = &'a Shape> + Clone,
        tolerance: Tolerance,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let area = Box2::around(shapes.clone().map(Shape::bounds)).grown(tolerance.size / 10.0);
        let fence: Vec<Shape> = if area.is_empty() {
            Vec::new()
        } else {
            Profile::rectangle(area).sides().collect()
        };
        let pieces = shapes
            .flat_map(|shape| pieces(shape, tolerance))
            .chain(fence.iter().flat_map(|shape| pieces(shape, tolerance)));
        let carriers: Vec<Carrier> = pieces
            .map(|trimmed| Carrier {
                trimmed,
                surfaces: [SurfaceId::new(0); 2],
                sharp: true,
            })
            .collect();
        let paper = [Candidate {
            surface: Surface::plane(V3::zeros(), V3::z()),
            extent: Box3::of([area.low.push(0.0), area.high.push(0.0)]).grown(tolerance.size),
        }];
        let wireframe = Wireframe::of(&paper, &carriers, tolerance, deadline)?;
        let mut regions = Self {
            inner: Vec::new(),
            outlines: Vec::new(),
        };
        for face in cut_surfaces(&paper, &wireframe, tolerance, deadline)?.0 {
            let rings = face
                .loops
                .iter()
                .map(|steps| ring(steps, &wireframe, tolerance))
                .filter(|ring| ring.len() > 1);
            if face.region.rings[0]
                .chart_box()
                .grown(tolerance.on_spline())
                .encloses(&area)
            {
                regions
                    .outlines
                    .extend(rings.skip(1).map(|ring| Profile(vec![reversed(&ring)])));
            } else {
                regions
                    .inner
                    .push((Profile(rings.collect()), face.region.inner_point().xy()));
            }
        }
        regions.inner.retain(|(profile, _)| !profile.0.is_empty());
        Ok(regions)
    }
}

pub fn reversed(ring: &[OldCorner]) -> Vec<OldCorner> {
    (0..ring.len())
        .rev()
        .map(|i| (ring[(i + 1) % ring.len()].0, -ring[i].1))
        .collect()
}

/// A little longer than the shape, with a tick across it at each end and extreme: curves that only
/// continue each other, and lone circles, would otherwise have no vertices.
fn pieces(shape: &Shape, tolerance: Tolerance) -> Vec<TrimmedCurve> {
    let margin = tolerance.on_line();
    let whole = match *shape {
        Shape::Line(a, b) if a != b => {
            TrimmedCurve::segment(a.push(0.0), b.push(0.0)).part(-margin, (b - a).norm() + margin)
        }
        Shape::Arc {
            centre,
            radius,
            start,
            sweep,
        } => {
            let curve = Curve::Conic {
                centre: centre.push(0.0),
                major: V3::x() * radius,
                minor: V3::y() * radius,
            };
            TrimmedCurve {
                curve,
                from: start - margin / radius,
                to: (start + sweep + margin / radius).min(start - margin / radius + 2.0 * PI),
            }
        }
        _ => return Vec::new(),
    };
    let tick = |t: f64| {
        let [a, b] =
            [margin, -margin].map(|by| (shape.at(t) + left_of(shape.direction(t)) * by).push(0.0));
        TrimmedCurve::segment(a, b)
    };
    [whole]
        .into_iter()
        .chain(shape.extremes().into_iter().chain([0.0, 1.0]).map(tick))
        .collect()
}

/// Without edges that are walked both ways, and with one side for each line or arc of up to half a turn.
fn ring(steps: &[(EdgeId, bool)], wireframe: &Wireframe, tolerance: Tolerance) -> Vec<OldCorner> {
    let mut sides: Vec<(V2, f64, V2)> = Vec::new();
    for &(id, forward) in steps
        .iter()
        .filter(|&&(edge, forward)| !steps.contains(&(edge, !forward)))
    {
        let edge = &wireframe.edges[id];
        let [from, to] =
            [!forward, forward].map(|end| wireframe.vertices[edge.ends[usize::from(end)]].xy());
        let turn = if edge.trimmed.is_straight() {
            0.0
        } else {
            (edge.trimmed.to - edge.trimmed.from) * if forward { 1.0 } else { -1.0 }
        };
        sides.push((from, turn, to));
    }
    let mut i = 0;
    while i < sides.len() && sides.len() > 2 {
        let next = (i + 1) % sides.len();
        let ((from, turn, joint), (_, more, to)) = (sides[i], sides[next]);
        let whole = Shape::bulged(from, to, ((turn + more) / 4.0).tan());
        let middles = [sides[i], sides[next]]
            .map(|(from, turn, to)| Shape::bulged(from, to, (turn / 4.0).tan()).at(0.5));
        if (turn + more).abs() < PI * 1.001
            && from != to
            && [joint, middles[0], middles[1]]
                .iter()
                .all(|&point| whole.distance(point) < tolerance.weld())
        {
            sides[i] = (from, turn + more, to);
            sides.remove(next);
            i = i.min(sides.len() - 1);
        } else {
            i += 1;
        }
    }
    sides
        .into_iter()
        .map(|(from, turn, _)| (from, (turn / 4.0).tan()))
        .collect()
}

/// One side of a profile. The region is on its left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Side {
    pub from: V2,
    pub to: V2,
    /// The tangent of a quarter of its turn to the left: zero for a line.
    pub bulge: f64,
}

impl Side {
    pub fn shape(&self) -> Shape {
        Shape::bulged(self.from, self.to, self.bulge)
    }
}

impl Profile {
    /// A region with straight sides and no hole.
    pub fn polygon(corners: impl IntoIterator<Item = V2>) -> Self {
        Self(vec![
            corners.into_iter().map(|corner| (corner, 0.0)).collect(),
        ])
    }
    /// A region with no hole, from sides that follow each other.
    pub fn of_sides(sides: impl IntoIterator<Item = Side>) -> Self {
        Self(vec![
            sides
                .into_iter()
                .map(|side| (side.from, side.bulge))
                .collect(),
        ])
    }
    /// The sides of all rings.
    pub fn boundary(&self) -> impl Iterator<Item = Side> {
        self.old_corners()
            .map(|(from, bulge, to)| Side { from, to, bulge })
    }
    /// The sides of each ring, the outer one first.
    pub fn rings(&self) -> Vec<Vec<Side>> {
        self.0
            .iter()
            .map(|ring| Self(vec![ring.clone()]).boundary().collect())
            .collect()
    }
    /// The region with its holes filled in.
    pub fn filled(&self) -> Self {
        Self(self.0[..1].into())
    }
    /// Each hole, as a region of its own.
    pub fn holes(&self) -> Vec<Self> {
        self.0[1..]
            .iter()
            .map(|ring| Self(vec![reversed(ring)]))
            .collect()
    }
    pub fn shifted(&self, by: V2) -> Self {
        Self(
            self.0
                .iter()
                .map(|ring| ring.iter().map(|&(at, bulge)| (at + by, bulge)).collect())
                .collect(),
        )
    }
    pub fn as_circle(&self) -> Option<crate::geometry::Circle> {
        self.old_as_circle()
            .map(|(centre, radius)| crate::geometry::Circle { centre, radius })
    }
}
