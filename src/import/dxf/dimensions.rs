//! DIMENSION entities: what they measure, and the number that the program writes for them.

use super::document::{Document, Record};
use super::pairs::Pair;
use super::placement::{point_on, stretch};
use super::text::plain;
use crate::geometry::{V2, heading};
use crate::sheet::{Dimension, Span};
use nalgebra::Affine2;

/// The settings of a style that multiply the measurement, and that put words around it.
const DIMLFAC: i32 = 144;
const DIMPOST: i32 = 3;
const ORDINATE_ALONG_X: i64 = 64;

/// `placement` is that of the blocks that the entity is in.
pub fn of(entity: Record, placement: &Affine2<f64>, document: &Document) -> Option<Dimension> {
    entity.check_numbers().ok()?;
    let placed = |point: V2| point_on(placement, point);
    let linear = |codes: [i32; 2], along: V2| {
        let ends = codes.map(|code| entity.point(code));
        let span = Span::Linear {
            ends: ends.map(placed),
            along: (placement * along).normalize(),
        };
        (span, (ends[1] - ends[0]).dot(&along).abs(), ends[0])
    };
    let [first, on_circle] = [10, 15].map(|code| entity.point(code));
    let (span, length, at) = match entity.integer(70) & 7 {
        0 => linear([13, 14], heading(entity.number_or(50, 0.0).to_radians())),
        1 => linear(
            [13, 14],
            (entity.point(14) - entity.point(13)).try_normalize(0.0)?,
        ),
        3 => (
            Span::Diameter {
                centre: placed((first + on_circle) / 2.0),
            },
            (on_circle - first).norm(),
            on_circle,
        ),
        4 => (
            Span::Radius {
                centre: placed(first),
            },
            (on_circle - first).norm(),
            on_circle,
        ),
        6 if entity.integer(70) & ORDINATE_ALONG_X != 0 => linear([13, 10], V2::x()),
        6 => linear([13, 10], V2::y()),
        _ => return None,
    };

    let mut words = plain(
        entity
            .text(1)
            .filter(|typed| !typed.is_empty())
            .unwrap_or("<>"),
    );
    if let Some(around) = setting(entity, DIMPOST, document).map(|pair| plain(pair.text())) {
        words = words.replace(
            "<>",
            &if around.contains("<>") {
                around
            } else {
                format!("<>{around}")
            },
        );
    }
    // A negative factor holds on the paper only.
    let factor = setting(entity, DIMLFAC, document)
        .and_then(Pair::number)
        .filter(|factor| factor.is_normal() && *factor > 0.0);
    (length * stretch(placement))
        .is_normal()
        .then(|| Dimension {
            at: placed(at),
            span,
            measured: length * stretch(placement),
            shown: words.contains("<>").then(|| length * factor.unwrap_or(1.0)),
            rounding: 0.0,
            is_stored: true,
            words,
        })
}

/// The entity's own override, or else its style's setting.
fn setting<'a>(entity: Record<'a>, code: i32, document: &Document<'a>) -> Option<&'a Pair<'a>> {
    let is_override = |pair: &&[Pair]| {
        pair[0].code == 1070
            && pair[0].number() == Some(code.into())
            && matches!(pair[1].code, 1000 | 1040)
    };
    let own = entity.0.windows(2).find(is_override).map(|pair| &pair[1]);
    own.or_else(|| {
        document
            .entry("DIMSTYLE", &entity.name(3))?
            .all(code)
            .next()
    })
}
