//! The curves of a solid that a view may draw: its edges, and the silhouettes of its faces.
//!
//! They are in model coordinates, and are listed whether or not something hides them.

use crate::geometry::{Tolerance, Track, TrimmedCurve, V3, meetings, silhouettes, tolerance};
use crate::kernel::solid::{Face, Joint, Solid};

/// The faces at an edge are compared at these shares of it. The angle between them may vary, and
/// symmetry often makes it vanish at the ends or the very middle.
const CREASE_PROBES: [f64; 3] = [0.13, 0.52, 0.83];

/// A stretch is on a face if it is at these shares. With the middle alone, one that only touches
/// the face there would pass.
const FACE_PROBES: [f64; 3] = [0.2, 0.5, 0.8];

#[derive(Clone)]
pub struct ViewCurve {
    pub trimmed: TrimmedCurve,
    /// It is a sharp edge or a silhouette. Any other may be drawn or left out.
    pub is_required: bool,
    /// The surface has a crease along it.
    pub is_sharp: bool,
}

/// The edges and then the silhouettes, as seen from the direction `eye`. Edges between tangent
/// faces are among them if `tangent_edges` asks for them, or if they are on the outline.
pub fn view_curves(solid: &Solid, eye: V3, tangent_edges: bool) -> Vec<ViewCurve> {
    let faces: Vec<&Face> = solid.faces().collect();
    let mut curves = Vec::new();
    let mut inflections = Vec::new();

    for joint in solid.joints() {
        let trimmed = joint.edge.curve();
        let crease = Crease::along(&trimmed, &joint, solid, &faces, eye);

        // Where tangent edges have a pen of their own, a surface that bends one way and then the
        // other has no outline.
        let is_inflection = tangent_edges
            && crease.is_edge_on
            && crease.angle < tolerance::BLUNT
            && bend_apart(solid, joint.faces, &trimmed);
        if is_inflection {
            inflections.push(trimmed.clone());
        }

        let is_seam = joint.faces[0] == joint.faces[1];
        if crease.angle > tolerance::SMOOTH || crease.is_edge_on || (tangent_edges && !is_seam) {
            let is_sharp = crease.angle > tolerance::BLUNT;
            curves.push(ViewCurve {
                trimmed,
                is_required: is_sharp || (crease.is_edge_on && !is_inflection),
                is_sharp,
            });
        }
    }

    for face in faces {
        for trimmed in face_silhouettes(face, eye) {
            if is_clear_of(&inflections, &trimmed, solid.tolerance) {
                curves.push(ViewCurve {
                    trimmed,
                    is_required: true,
                    is_sharp: false,
                });
            }
        }
    }
    curves
}

/// How the two faces at an edge meet.
struct Crease {
    /// The greatest distance between their outward normals, which for a small angle is the angle.
    angle: f64,
    /// The first face is seen edge-on all along the edge, and so is the second if they are tangent.
    is_edge_on: bool,
}

impl Crease {
    fn along(edge: &TrimmedCurve, joint: &Joint, solid: &Solid, faces: &[&Face], eye: V3) -> Self {
        let outward = |face: usize, point: V3| {
            let normal = solid.regions()[face].chart.surface.normal(point);
            if faces[face].orientation() {
                normal
            } else {
                -normal
            }
        };

        let mut angle: f64 = 0.0;
        let mut is_edge_on = true;
        for share in CREASE_PROBES {
            let point = edge.along(share);
            let [first, second] = joint.faces.map(|face| outward(face, point));
            angle = angle.max((first - second).norm());
            is_edge_on &= first.dot(&eye).abs() < tolerance::EDGE_ON;
        }
        Self { angle, is_edge_on }
    }
}

/// Whether two tangent faces curve to opposite sides as they leave their edge.
fn bend_apart(solid: &Solid, faces: [usize; 2], edge: &TrimmedCurve) -> bool {
    let point = edge.along(0.5);
    let tangent = edge.curve.tangent(edge.parameter(0.5));

    let [first, second] = faces.map(|face| {
        let surface = &solid.regions()[face].chart.surface;
        let normal = surface.normal(point);
        let across = normal.cross(&tangent).normalize();
        normal * surface.curvature(point, across)
    });
    first.dot(&second) < -tolerance::ROUNDING
}

/// Whether a silhouette runs along none of some edges.
fn is_clear_of(edges: &[TrimmedCurve], silhouette: &TrimmedCurve, tolerance: Tolerance) -> bool {
    edges
        .iter()
        .all(|edge| edge.distance(silhouette.along(0.5)) > tolerance.on_line())
}

fn face_silhouettes(face: &Face, eye: V3) -> Vec<TrimmedCurve> {
    let region = face.surface();
    let extent = region.bounds.grown(region.chart.tolerance.speck());
    within_face(silhouettes(&region.chart.surface, eye, &extent), face)
}

/// The stretches of curves on a face's surface that are on the face.
pub fn within_face(curves: Vec<TrimmedCurve>, face: &Face) -> Vec<TrimmedCurve> {
    let region = face.surface();
    let tolerance = region.chart.tolerance;
    let is_on_face = |part: &TrimmedCurve| {
        FACE_PROBES
            .iter()
            .all(|&share| region.holds(part.along(share), tolerance.same_edge()))
    };

    let mut stretches = Vec::new();
    for whole in curves {
        for ends in cuts_at_boundary(&whole, face, tolerance).windows(2) {
            let part = whole.part(ends[0], ends[1]);
            if part.length() > tolerance.weld() && is_on_face(&part) {
                stretches.push(part);
            }
        }
    }
    stretches
}

/// The parameters of a curve's ends and of where it may enter or leave a face, in order.
fn cuts_at_boundary(whole: &TrimmedCurve, face: &Face, tolerance: Tolerance) -> Vec<f64> {
    let track = Track::new(whole, tolerance);

    let mut cuts = vec![whole.from, whole.to];
    for edge in face.edge_iter().map(|edge| edge.curve()) {
        for meeting in meetings(&track, &Track::new(&edge, tolerance)) {
            cuts.push(whole.locate(meeting.point));
        }

        // A curve that runs along an edge does not cross it, and may leave the face at its end.
        for end in [edge.along(0.0), edge.along(1.0)] {
            if whole.distance(end) < tolerance.on_spline() {
                cuts.push(whole.locate(end));
            }
        }
    }
    cuts.sort_by(f64::total_cmp);
    cuts
}
