//! The curves of a solid that a view draws.

use crate::geometry::{Track, TrimmedCurve, V3, meetings, silhouettes, tolerance};
use crate::kernel::solid::{Face, Solid};

#[derive(Clone)]
pub struct ViewCurve {
    pub trimmed: TrimmedCurve,
    /// A sharp edge or a silhouette. Any other may be drawn or left out.
    pub required: bool,
    pub sharp: bool,
}

pub fn view_curves(solid: &Solid, eye: V3, tangent_edges: bool) -> Vec<ViewCurve> {
    let faces: Vec<&Face> = solid.faces().collect();
    let outward = |face: usize, point: V3| {
        solid.regions()[face].chart.surface.normal(point)
            * if faces[face].orientation() { 1.0 } else { -1.0 }
    };
    let mut found = Vec::new();
    let mut inflections = Vec::new();
    for joint in solid.joints() {
        let trimmed = joint.edge.curve();
        let normals = [0.13, 0.52, 0.83]
            .map(|share| joint.faces.map(|face| outward(face, trimmed.along(share))));
        let crease = normals
            .iter()
            .map(|[a, b]| (a - b).norm())
            .fold(0.0, f64::max);
        let grazed = normals
            .iter()
            .all(|[a, _]| a.dot(&eye).abs() < tolerance::SMOOTH / 4.0);
        // Where tangent edges have a pen of their own, a surface that bends one way and then the other has no outline.
        let inflects = tangent_edges
            && grazed
            && crease < tolerance::BLUNT
            && bend_apart(solid, joint.faces, &trimmed);
        if inflects {
            inflections.push(trimmed.clone());
        }
        if crease > tolerance::SMOOTH
            || grazed
            || (tangent_edges && joint.faces[0] != joint.faces[1])
        {
            found.push(ViewCurve {
                trimmed,
                required: crease > tolerance::BLUNT || (grazed && !inflects),
                sharp: crease > tolerance::BLUNT,
            });
        }
    }
    found.extend(
        faces
            .iter()
            .flat_map(|face| face_silhouettes(face, eye))
            .filter(|trimmed| {
                inflections
                    .iter()
                    .all(|edge| edge.distance(trimmed.along(0.5)) > solid.tolerance.on_line())
            })
            .map(|trimmed| ViewCurve {
                trimmed,
                required: true,
                sharp: false,
            }),
    );
    found
}

fn bend_apart(solid: &Solid, faces: [usize; 2], edge: &TrimmedCurve) -> bool {
    let point = edge.along(0.5);
    let [first, second] = faces.map(|face| {
        let surface = &solid.regions()[face].chart.surface;
        let across = surface
            .normal(point)
            .cross(&edge.curve.tangent(edge.parameter(0.5)))
            .normalize();
        surface.normal(point) * surface.curvature(point, across)
    });
    first.dot(&second) < -tolerance::ROUNDING
}

fn face_silhouettes(face: &Face, eye: V3) -> Vec<TrimmedCurve> {
    let region = face.surface();
    within_face(
        silhouettes(
            &region.chart.surface,
            eye,
            &region.bounds.grown(region.chart.tolerance.speck()),
        ),
        face,
    )
}

/// The stretches of curves on a face's surface that are on the face.
pub fn within_face(curves: Vec<TrimmedCurve>, face: &Face) -> Vec<TrimmedCurve> {
    let region = face.surface();
    let tolerance = region.chart.tolerance;
    let mut found = Vec::new();
    for whole in curves {
        let (track, mut cuts) = (Track::new(&whole, tolerance), vec![whole.from, whole.to]);
        for edge in face.edge_iter().map(|edge| edge.curve()) {
            let ends = [edge.along(0.0), edge.along(1.0)]
                .into_iter()
                .filter(|&end| whole.distance(end) < tolerance.on_spline());
            cuts.extend(
                meetings(&track, &Track::new(&edge, tolerance))
                    .into_iter()
                    .map(|meeting| meeting.point)
                    .chain(ends)
                    .map(|point| whole.locate(point)),
            );
        }
        cuts.sort_by(f64::total_cmp);
        let parts = cuts
            .windows(2)
            .map(|pair| whole.part(pair[0], pair[1]))
            .filter(|part| part.length() > tolerance.weld());
        let on_face = |point: V3| region.holds(point, tolerance.same_vertex() * 2.0);
        found.extend(parts.filter(|part| {
            [0.2, 0.5, 0.8]
                .iter()
                .all(|&share| on_face(part.along(share)))
        }));
    }
    found
}
