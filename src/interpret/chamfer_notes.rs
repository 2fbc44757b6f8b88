//! Notes such as `C0.5` and `2x45°` whose leaders point at a sharp corner.
//!
//! Small chamfers are often noted and not drawn. One that is drawn needs no note.

use super::drawing::Drawing;
use super::holes::all_callouts;
use super::notes::numbers::with_point_or_comma;
use crate::evidence::{Amendment, Change, SheetPoint, Style, View, Views};
use crate::geometry::{Box2, V2};
use regex::Regex;
use std::sync::LazyLock;

/// A leader points at a corner if it ends within this share of the chamfer's leg of it. At a half,
/// it may be pointing at the middle of a chamfer that is drawn.
const TIP_REACH: f64 = 0.4;

static NOTE: LazyLock<Regex> = LazyLock::new(|| {
    let number = r"[0-9]*[.,]?[0-9]+";
    let word = r"(?:CHAMFERS?|CHAM\.?|FASEN?|ФАСК[АИ]|倒角|面取り?)?";
    let count = r"(?:(?<before>[0-9]+)\s*[x×-]\s*)??";
    let angle = r"45(?:[.,]0+)?\s*[°º˚]";
    let size = format!(r"C\s?(?<short>{number})|(?<long>{number})\s*[x×]\s*{angle}");
    let places = r"[x×]|PL(?:ACE|C)?S?\.?|ФАСК[АИ]|ФАСОК|处|箇所";
    let more = format!(r"(?:[\s(]+(?:(?<after>[0-9]+)\s*(?:{places})|(?<all>TYP\.?))\)?)?");
    let pattern = format!(r"(?i)\A\s*{word}\s*{count}(?:{size})\s*?{word}{more}\s*\z");
    Regex::new(&pattern).expect("the pattern is valid")
});

/// The chamfers that are noted on corners which are drawn sharp.
pub fn undrawn(views: &Views, drawing: &Drawing) -> Vec<Amendment> {
    let mut chamfers = Vec::new();
    // Compiling the pattern takes as long as reading a small drawing.
    let may_be_one = |words: &str| words.contains("45") || words.contains(['C', 'c']);
    for callout in all_callouts(drawing)
        .iter()
        .filter(|own| may_be_one(&own.words))
    {
        let Some(parts) = NOTE.captures(&callout.words) else {
            continue;
        };
        let size = parts.name("short").or(parts.name("long"));
        let Some(leg) = size.and_then(|size| with_point_or_comma(size.as_str())) else {
            continue;
        };
        let leg = leg * views.size.units.millimetres();
        let written = parts.name("before").or(parts.name("after"));
        let count = written.and_then(|count| count.as_str().parse().ok());
        let count = parts.name("all").is_none().then(|| count.unwrap_or(1));

        for (index, view) in views.views.iter().enumerate() {
            let tip = view.placement().point(SheetPoint(callout.tip));
            chamfers.extend(sharp_corner(view, tip, leg).map(|at| Amendment {
                view: index,
                at,
                change: Change::Chamfer { leg, count },
            }));
        }
    }
    chamfers
}

/// The node by `tip`, if all the visible lines around it are level or upright.
fn sharp_corner(view: &View, tip: V2, leg: f64) -> Option<V2> {
    let reach = view.picture.ink.tolerance.on_line();
    let mut corners = Vec::new();
    for segment in view.picture.segments_in(&Box2::at(tip).grown(leg)) {
        if segment.style == Style::Hidden || segment.shape.distance(tip) > leg {
            continue;
        }
        if !segment.shape.is_line() || segment.shape.bounds().size().min() > reach {
            return None;
        }
        corners.extend(segment.shape.ends());
    }

    let gap = |corner: &V2| (corner - tip).norm();
    let nearest = corners.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
    nearest.filter(|corner| gap(corner) < TIP_REACH * leg)
}
