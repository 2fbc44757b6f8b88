//! Views that the caller has named and boxed.

use super::Placed;
use super::figures::Figure;
use crate::evidence::Projection;
use crate::geometry::{Box2, FRONT, V2, V3, ViewFrame};
use crate::interpret::drawing::Stroke;
use crate::interpret::{Hints, ReadingError, ViewBox, ViewName};

/// The front view first.
fn boxes(hints: &Hints) -> Vec<&ViewBox> {
    let mut boxes: Vec<&ViewBox> = hints.views.iter().collect();
    boxes.sort_by_key(|view| view.name != ViewName::Front);
    boxes
}

/// Takes the figure in each box out of `edges`.
pub fn take_out<'a>(
    edges: &mut Vec<&'a Stroke>,
    hints: &Hints,
) -> Result<Vec<Figure<'a>>, ReadingError> {
    let figure = |view: &ViewBox| {
        let area = Box2::of(view.corners.map(V2::from));
        let figure = Figure::of(
            edges
                .extract_if(.., |stroke| area.encloses(&stroke.shape.bounds()))
                .collect(),
        );
        let name = format!("{:?}", view.name).to_lowercase();
        let is_cut = |stroke: &&&Stroke| {
            [0.0, 0.5, 1.0]
                .iter()
                .any(|&t| figure.bounds.contains(stroke.shape.at(t)))
        };
        match edges.iter().find(is_cut) {
            _ if figure.strokes.is_empty() => Err(format!(
                "the box of the {name} view holds no visible or hidden lines"
            )),
            Some(cut) => Err(format!(
                "the box of the {name} view cuts through {}",
                cut.source
            )),
            None => Ok(figure),
        }
    };
    boxes(hints)
        .into_iter()
        .map(figure)
        .collect::<Result<_, _>>()
        .map_err(ReadingError::InvalidHint)
}

/// Moves the figures that [`take_out`] gave from the head of `figures` to `views`. The names settle
/// the part whatever the projection angle; that is read from where the views stand.
pub fn place<'a>(
    figures: &mut Vec<Figure<'a>>,
    hints: &Hints,
    views: &mut Vec<Placed<'a>>,
) -> Projection {
    let named: Vec<(ViewFrame, Figure)> = boxes(hints)
        .into_iter()
        .map(|view| frame_of(view.name))
        .zip(figures.drain(..hints.views.len()))
        .collect();
    let towards = |(frame, figure): &(ViewFrame, Figure)| {
        FRONT
            .flatten(frame.eye())
            .dot(&(figure.bounds.centre() - named[0].1.bounds.centre()))
    };
    let stands = if named.iter().map(towards).sum::<f64>() < 0.0 {
        Projection::First
    } else {
        Projection::Third
    };
    let projection = hints.projection.unwrap_or(stands);
    let fold = |way: V3| {
        if projection == Projection::First {
            V3::new(way.x, -way.y, way.z)
        } else {
            way
        }
    };
    views.extend(named.into_iter().map(|(frame, figure)| {
        Placed::new(
            figure,
            ViewFrame {
                right: fold(frame.right),
                up: fold(frame.up),
                ..frame
            },
        )
    }));
    projection
}

fn frame_of(name: ViewName) -> ViewFrame {
    match name {
        ViewName::Front => FRONT,
        ViewName::Back => ViewFrame {
            right: -V3::x(),
            ..FRONT
        },
        ViewName::Right => ViewFrame {
            right: V3::y(),
            ..FRONT
        },
        ViewName::Left => ViewFrame {
            right: -V3::y(),
            ..FRONT
        },
        ViewName::Top => ViewFrame {
            up: V3::y(),
            ..FRONT
        },
        ViewName::Bottom => ViewFrame {
            up: -V3::y(),
            ..FRONT
        },
    }
}
