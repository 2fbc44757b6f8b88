//! Whether the places where a solid and its drawing differ are few and slight enough to be slips of the drawing.

use super::{Fault, Mismatch};
use crate::evidence::{Leniency, Mark, Repair, View};
use crate::geometry::{Form, Shape, V3, parallel};
use crate::kernel::solid::{Face, Solid};

/// No repair is made for a solid that lacks a symmetry which the drawing has: the repair would then be
/// the feature, and nothing drawn would say how large that is.
pub fn invent_a_feature(repairs: &[Mismatch], solid: &Solid, views: &[View]) -> bool {
    let supplies_hidden_lines = repairs
        .iter()
        .any(|repair| repair.fault == Fault::HiddenLeftOut);
    (supplies_hidden_lines && (0..3).any(|axis| is_lopsided(solid, views, V3::ith(axis, 1.0))))
        || (!repairs.is_empty() && views.iter().any(|view| bulges_behind(solid, view)))
}

/// Whether the views are symmetrical about a centre line square to `normal`, and the solid is not.
fn is_lopsided(solid: &Solid, views: &[View], normal: V3) -> bool {
    let middle = solid.bounds.centre();
    let edge_on = || {
        views
            .iter()
            .filter(|view| view.frame.eye().dot(&normal) == 0.0)
    };
    let mirrored = |point: V3| point - normal * 2.0 * (point - middle).dot(&normal);
    edge_on().any(|view| view.has_centre_line(middle, view.frame.eye().cross(&normal)))
        && edge_on().all(|view| {
            view.picture
                .is_symmetrical(view.frame.project(middle), view.frame.flatten(normal))
        })
        && solid
            .joints()
            .iter()
            .any(|joint| !solid.has_on_boundary(mirrored(joint.edge.curve().along(0.37))))
}

/// Whether the view is nothing but circles about one centre, and the solid has a round face about
/// another axis that is no hole. A turned part may have been drilled or milled out of sight, but not added to.
fn bulges_behind(solid: &Solid, view: &View) -> bool {
    let (middle, reach) = (
        view.frame.project(solid.bounds.centre()),
        solid.tolerance.loose(),
    );
    let is_concentric = |mark: &Mark| matches!(mark.shape, Shape::Arc { centre, .. } if (centre - middle).norm() < reach);
    let bulges = |face: &Face| {
        let (region, outward) = (face.surface(), if face.orientation() { 1.0 } else { -1.0 });
        let (surface, point) = (&region.chart.surface, region.inner_point());
        matches!(surface.form, Form::Cylinder { .. })
            && !parallel(surface.frame.z, view.frame.eye())
            && surface.normal(point).dot(&(point - surface.frame.origin)) * outward > 0.0
    };
    view.picture.ink.marks.iter().all(is_concentric) && solid.faces().any(bulges)
}

/// The repair that mends `fault`, if it is a slip of the drawing.
pub fn kind(fault: Fault) -> Option<Repair> {
    match fault {
        Fault::Visibility => Some(Repair::Retyped),
        Fault::Stray => Some(Repair::Dropped),
        Fault::UndrawnSilhouette => Some(Repair::AddedSilhouette),
        Fault::Undrawn => Some(Repair::AddedEdge),
        Fault::Unexplained | Fault::HiddenLeftOut | Fault::Hatching => None,
    }
}

/// One mismatch for each line to be repaired, or `None` if they are more than `leniency` allows.
pub fn as_repairs(mismatches: &[Mismatch], leniency: Leniency) -> Option<Vec<Mismatch>> {
    let (mut kept, mut spent) = (Vec::<Mismatch>::new(), 0);
    for mismatch in mismatches {
        let weight = match mismatch.fault {
            Fault::HiddenLeftOut => 0,
            fault => kind(fault)
                .filter(|&repair| leniency.may_make(repair))?
                .weight(),
        };
        if !kept.iter().any(|old| {
            (old.fault, old.view, old.line) == (mismatch.fault, mismatch.view, mismatch.line)
        }) {
            spent += weight;
            kept.push(mismatch.clone());
        }
    }
    (spent <= Repair::BUDGET).then_some(kept)
}
