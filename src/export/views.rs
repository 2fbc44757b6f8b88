//! The views in which a solid is drawn, and where they stand on the sheet.

use super::svg::{Canvas, HIDDEN, VISIBLE};
use crate::evidence::{Mark, Projection, Style};
use crate::geometry::{Box2, V2, V3, ViewFrame};
use crate::kernel::solid::Solid;
use crate::verify::drawn_marks;
use nalgebra::Matrix2;

/// The gap between views, as a share of the part's size.
const GAP: f64 = 0.25;

/// The front view, the view from above, and to the right of the front view the side view.
pub fn three_views(solid: &Solid, projection: Projection) -> Vec<Mark> {
    let size = solid.bounds.size();
    let gap = solid.bounds.diagonal() * GAP;
    let frame = |right: V3, up: V3| ViewFrame {
        origin: solid.bounds.low,
        right,
        up,
    };
    let mut views = vec![(frame(V3::x(), V3::z()), V2::zeros())];
    views.extend(match projection {
        Projection::First => [
            (frame(V3::x(), V3::y()), V2::new(0.0, -size.y - gap)),
            (
                frame(-V3::y(), V3::z()),
                V2::new(size.x + gap + size.y, 0.0),
            ),
        ],
        Projection::Third => [
            (frame(V3::x(), V3::y()), V2::new(0.0, size.z + gap)),
            (frame(V3::y(), V3::z()), V2::new(size.x + gap, 0.0)),
        ],
    });
    views
        .into_iter()
        .flat_map(|(frame, place)| shifted(drawn_marks(solid, &frame, false), place))
        .collect()
}

/// Not quite isometric, so that the edges of a cube do not line up.
pub fn pictorial() -> ViewFrame {
    let eye = V3::new(0.62, -1.0, 0.58).normalize();
    let right = V3::new(1.0, 0.62, 0.0).normalize();
    ViewFrame {
        origin: V3::zeros(),
        right,
        up: eye.cross(&right),
    }
}

/// The three views, and to their right a pictorial one.
pub fn sheet_as_svg(solid: &Solid, projection: Projection) -> String {
    let mut marks = three_views(solid, projection);
    let mut picture = drawn_marks(solid, &pictorial(), true);
    picture.retain(|mark| mark.style == Style::Visible);
    let [sheet, own] =
        [&marks, &picture].map(|marks| Box2::around(marks.iter().map(|mark| mark.shape.bounds())));
    let place = V2::new(
        sheet.high.x + solid.bounds.diagonal() * GAP - own.low.x,
        sheet.centre().y - own.centre().y,
    );
    marks.extend(shifted(picture, place));
    let mut canvas = Canvas::default();
    for mark in marks.iter().rev() {
        canvas.line(
            mark.shape.points(solid.tolerance.sag()),
            if mark.style == Style::Visible {
                VISIBLE
            } else {
                HIDDEN
            },
        );
    }
    canvas.finish()
}

fn shifted(marks: Vec<Mark>, by: V2) -> impl Iterator<Item = Mark> {
    marks
        .into_iter()
        .map(move |mark| mark.with_shape(mark.shape.mapped(&Matrix2::identity(), by)))
}
