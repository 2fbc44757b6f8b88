//! The lines that a solid gives in one of the drawing's views, to lay over the drawing's own.

use crate::geometry::{V2, V3, steps};
use crate::reproject::{Sight, Viewpoint, drawn_marks, traces};
use crate::solid::Solid;
use crate::views::{Section, Style, View};

/// In a section, edges are followed in steps of this share of the part's size.
const STEP: f64 = 2e-3;

/// Polylines in the view's own coordinates.
pub fn lines(solid: &Solid, view: &View) -> Vec<(Style, Vec<V2>)> {
    let Some(section) = &view.section else {
        let marks = drawn_marks(solid, &view.frame, false).into_iter();
        return marks.map(|mark| (mark.style, mark.shape.points(solid.tolerance.sag()))).collect();
    };
    let flat = |points: Vec<V3>| (Style::Visible, points.into_iter().map(|point| view.frame.project(point)).collect());
    seen_behind_cut(solid, view).into_iter().chain(outline_of_cut(solid, view, section)).map(flat).collect()
}

fn seen_behind_cut(solid: &Solid, view: &View) -> Vec<Vec<V3>> {
    let viewpoint = Viewpoint { solid, eye: view.frame.eye(), view: Some(view) };
    let mut found = Vec::new();
    for piece in traces(solid, viewpoint.eye, false).into_iter().map(|trace| trace.piece) {
        let shares: Vec<f64> = steps(0.0, 1.0, 2 + (piece.length() / solid.tolerance.size / STEP) as usize).collect();
        let is_seen =
            |&share: &f64| view.shows(piece.along(share), 1.0) && viewpoint.sight_along(&piece, share) != Sight::Hidden;
        let runs = shares.split(|share| !is_seen(share)).filter(|run| run.len() > 1);
        found.extend(runs.map(|run| run.iter().map(|&share| piece.along(share)).collect()));
    }
    found
}

/// Where the planes of the cut pass through the solid's mesh.
fn outline_of_cut(solid: &Solid, view: &View, section: &Section) -> Vec<Vec<V3>> {
    let Ok(mesh) = solid.mesh(None) else { return Vec::new() };
    let mut found = Vec::new();
    for cut in &section.cuts {
        // A little behind the plane, which often holds the mesh's seams.
        let height = |point: V3| (point - view.frame.origin).dot(&view.frame.eye()) - cut.depth + solid.tolerance.ink();
        let crossing =
            |[a, b]: [V3; 2]| (height(a) * height(b) < 0.0).then(|| a.lerp(&b, height(a) / (height(a) - height(b))));
        for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.map(|vertex| mesh.point(vertex))) {
            let [from, to] = [[a, b], [b, c], [c, a]].into_iter().filter_map(crossing).collect::<Vec<_>>()[..] else {
                continue;
            };
            let count = 1 + ((to - from).norm() / solid.tolerance.size / STEP) as usize;
            let points: Vec<V3> = steps(0.0, 1.0, count).map(|share| from.lerp(&to, share)).collect();
            let runs = points.split(|&point| !cut.area.contains(view.frame.project(point)));
            found.extend(runs.filter(|run| run.len() > 1).map(|run| vec![run[0], run[run.len() - 1]]));
        }
    }
    found
}
