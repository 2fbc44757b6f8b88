//! Views that the caller has named and boxed.

use super::layout::{FRONT, Placed};
use super::sheet::Figure;
use super::{Projection, ViewFrame};
use crate::drawing::Stroke;
use crate::geometry::{Box2, V2, V3};
use crate::{Error, Options, ViewBox, ViewName};

/// The front view first.
fn boxes(options: &Options) -> Vec<&ViewBox> {
    let mut boxes: Vec<&ViewBox> = options.views.iter().collect();
    boxes.sort_by_key(|view| view.name != ViewName::Front);
    boxes
}

/// Takes the figure in each box out of `edges`.
pub fn take_out<'a>(edges: &mut Vec<&'a Stroke>, options: &Options) -> Result<Vec<Figure<'a>>, Error> {
    let figure = |view: &ViewBox| {
        let area = Box2::of(view.corners.map(V2::from));
        let figure = Figure::of(edges.extract_if(.., |stroke| area.encloses(&stroke.shape.bounds())).collect());
        let name = format!("{:?}", view.name).to_lowercase();
        let is_cut = |stroke: &&&Stroke| [0.0, 0.5, 1.0].iter().any(|&t| figure.bounds.contains(stroke.shape.at(t)));
        match edges.iter().find(is_cut) {
            _ if figure.strokes.is_empty() => {
                Err(format!("the box of the {name} view holds no visible or hidden lines"))
            }
            Some(cut) => Err(format!("the box of the {name} view cuts through {}", cut.source)),
            None => Ok(figure),
        }
    };
    boxes(options).into_iter().map(figure).collect::<Result<_, _>>().map_err(Error::InvalidOption)
}

/// Moves the figures that [`take_out`] gave from the head of `figures` to `views`. The names settle the
/// part whatever the projection angle; that is read from where the views stand.
pub fn place<'a>(figures: &mut Vec<Figure<'a>>, options: &Options, views: &mut Vec<Placed<'a>>) -> Projection {
    let named: Vec<(ViewFrame, Figure)> =
        boxes(options).into_iter().map(|view| frame_of(view.name)).zip(figures.drain(..options.views.len())).collect();
    let towards = |(frame, figure): &(ViewFrame, Figure)| {
        FRONT.flatten(frame.eye()).dot(&(figure.bounds.centre() - named[0].1.bounds.centre()))
    };
    let stands = if named.iter().map(towards).sum::<f64>() < 0.0 { Projection::First } else { Projection::Third };
    let projection = options.projection.unwrap_or(stands);
    let fold = |way: V3| if projection == Projection::First { V3::new(way.x, -way.y, way.z) } else { way };
    views.extend(named.into_iter().map(|(frame, figure)| {
        Placed::new(figure, ViewFrame { right: fold(frame.right), up: fold(frame.up), ..frame })
    }));
    projection
}

fn frame_of(name: ViewName) -> ViewFrame {
    match name {
        ViewName::Front => FRONT,
        ViewName::Back => ViewFrame { right: -V3::x(), ..FRONT },
        ViewName::Right => ViewFrame { right: V3::y(), ..FRONT },
        ViewName::Left => ViewFrame { right: -V3::y(), ..FRONT },
        ViewName::Top => ViewFrame { up: V3::y(), ..FRONT },
        ViewName::Bottom => ViewFrame { up: -V3::y(), ..FRONT },
    }
}
