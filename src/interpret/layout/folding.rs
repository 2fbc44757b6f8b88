//! Rolls the part from a front view to each figure that stands in line with it, as in third angle.

use super::figures::Figure;
use super::placed::{MATCHING, MOST_VIEWS};
use crate::geometry::{Box2, BoxIndex, FRONT, OFF_MIDDLE, Shape, V3, ViewFrame};

/// Neighbouring views are out of line by no more than this share of their size.
const OUT_OF_LINE: f64 = 0.1;

/// A section looks the other way than its twin only if it shares this many times as much line with
/// the twin's mirror image. Lowered, the inner lines of a symmetrical part decide by chance.
const CLEARLY_MORE: f64 = 1.25;

/// Figures that may be the views of one part. The front view comes first.
pub type Family = Vec<Member>;

#[derive(Clone, Copy)]
pub struct Member {
    /// Its place among the figures.
    pub figure: usize,
    pub frame: ViewFrame,
}

impl Member {
    pub fn front(figure: usize) -> Self {
        Self {
            figure,
            frame: FRONT,
        }
    }

    /// How far it reaches along each axis of the model: zero along its line of sight.
    pub fn extents(&self, figures: &[Figure]) -> V3 {
        self.frame.raise(figures[self.figure].bounds.size()).abs()
    }
}

pub fn includes(family: &[Member], figure: usize) -> bool {
    family.iter().any(|member| member.figure == figure)
}

/// By how much the extents of two views differ, along the axes that both show.
pub fn disagreement(own: V3, other: V3) -> f64 {
    own.zip_map(&other, |a, b| if a * b > 0.0 { (a - b).abs() } else { 0.0 })
        .max()
}

/// Right, left, up or down the sheet.
#[derive(Clone, Copy)]
pub struct Way {
    pub axis: usize,
    pub sign: f64,
}

impl Way {
    pub fn both(axis: usize) -> [Self; 2] {
        [1.0, -1.0].map(|sign| Self { axis, sign })
    }

    fn all() -> impl Iterator<Item = Self> {
        (0..2).flat_map(Self::both)
    }

    /// How far this way it is from the middle of one box to that of another.
    fn distance(self, from: &Box2, to: &Box2) -> f64 {
        (to.centre() - from.centre())[self.axis] * self.sign
    }

    /// The nearest of the `wanted` figures that lie this way.
    pub fn nearest(
        self,
        from: &Box2,
        figures: &[Figure],
        wanted: impl Fn(&Figure) -> bool,
    ) -> Option<usize> {
        let distance = |figure: usize| self.distance(from, &figures[figure].bounds);
        (0..figures.len())
            .filter(|&figure| distance(figure) > 0.0 && wanted(&figures[figure]))
            .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    }

    /// Whether two boxes share their extent across this way.
    fn lines_up(self, own: &Box2, other: &Box2) -> bool {
        let shared = 1 - self.axis;
        (other.size() - own.size())[shared].abs() < MATCHING * own.diagonal()
            && (other.centre() - own.centre())[shared].abs() < OUT_OF_LINE * own.size()[shared]
    }

    fn neighbour(self, of: usize, figures: &[Figure]) -> Option<usize> {
        let own = &figures[of].bounds;
        self.nearest(own, figures, |other| self.lines_up(own, &other.bounds))
    }

    /// The frame of the next view this way.
    pub fn rolled(self, frame: ViewFrame) -> ViewFrame {
        let away = -frame.eye() * self.sign;
        if self.axis == 0 {
            ViewFrame {
                right: away,
                ..frame
            }
        } else {
            ViewFrame { up: away, ..frame }
        }
    }
}

pub fn are_in_line(own: &Box2, other: &Box2) -> bool {
    Way::all().any(|way| way.distance(own, other) > 0.0 && way.lines_up(own, other))
}

/// On how many of its four sides a figure has another in line.
pub fn neighbour_count(figure: usize, figures: &[Figure]) -> usize {
    Way::all()
        .filter_map(|way| way.neighbour(figure, figures))
        .count()
}

/// Rolls the part from view to view. Where the sizes then disagree, two neighbours of one size look
/// along one axis: a section and the view that looks the same way, or the views of two opposite
/// sides.
pub fn unfold(figures: &[Figure], front: usize) -> Family {
    let rolled_throughout = unfold_with(figures, front, |_, _, _| 1);
    if agrees_in_size(&rolled_throughout, figures) {
        return rolled_throughout;
    }

    let with_twins = unfold_with(figures, front, turns_allowing_twins);
    if agrees_in_size(&with_twins, figures) {
        with_twins
    } else {
        rolled_throughout
    }
}

fn turns_allowing_twins(own: &Figure, next: &Figure, way: Way) -> usize {
    let are_twins =
        (own.bounds.size() - next.bounds.size()).amax() < MATCHING * own.bounds.diagonal();
    if !are_twins {
        1
    } else if own.hatched.is_empty() == next.hatched.is_empty() || are_mirrored(own, next, way) {
        2
    } else {
        0
    }
}

/// Whether two figures of one size are more alike if one is turned over along `way`.
fn are_mirrored(own: &Figure, other: &Figure, way: Way) -> bool {
    let index = BoxIndex::new(other.strokes.iter().map(|stroke| stroke.shape.bounds()));
    let reach = MATCHING * own.bounds.diagonal();
    let shared_length = |sign: f64| -> f64 {
        let is_shared = |shape: &&Shape| {
            let mut arm = shape.at(OFF_MIDDLE) - own.bounds.centre();
            arm[way.axis] *= sign;
            let at = other.bounds.centre() + arm;
            index.any(&Box2::at(at).grown(reach), |stroke| {
                other.strokes[stroke].shape.distance(at) < reach
            })
        };
        let shapes = own.strokes.iter().map(|stroke| &stroke.shape);
        shapes.filter(is_shared).map(Shape::length).sum()
    };
    shared_length(-1.0) > CLEARLY_MORE * shared_length(1.0)
}

/// Each of two views may be off by the matching share, so they may differ by twice that.
fn agrees_in_size(family: &Family, figures: &[Figure]) -> bool {
    let extents = || family.iter().map(|member| member.extents(figures));
    let whole = extents().fold(V3::zeros(), |whole, own| whole.sup(&own));
    let allowed = 2.0 * MATCHING * whole.norm();
    extents().all(|own| (0..3).all(|axis| own[axis] == 0.0 || whole[axis] - own[axis] < allowed))
}

/// Goes outwards from the front view, and stops once there are more figures than a part has views.
fn unfold_with(
    figures: &[Figure],
    front: usize,
    quarter_turns: fn(&Figure, &Figure, Way) -> usize,
) -> Family {
    let mut family = vec![Member::front(front)];
    for next in 0..=MOST_VIEWS {
        let Some(&known) = family.get(next) else {
            break;
        };
        for way in Way::all() {
            if let Some(figure) = way.neighbour(known.figure, figures)
                && !includes(&family, figure)
            {
                let mut frame = known.frame;
                for _ in 0..quarter_turns(&figures[known.figure], &figures[figure], way) {
                    frame = way.rolled(frame);
                }
                family.push(Member { figure, frame });
            }
        }
    }
    family
}
