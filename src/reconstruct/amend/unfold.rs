//! Lays one side of a bent part out flat, from its largest face across each bend in turn.

use crate::geometry::{Form, Region, V2, V3, ViewFrame, across, parallel};
use crate::kernel::solid::Solid;

/// A flat face, and where it lies in the flat pattern.
pub struct Flange<'a> {
    pub region: &'a Region,
    /// It projects a point of the face to its place in the pattern.
    pub frame: ViewFrame,
}

/// Where a flat face runs smoothly into a cylinder.
struct Root {
    flat: usize,
    bend: usize,
    point: V3,
}

pub struct Unfolding<'a> {
    solid: &'a Solid,
    thickness: f64,
    roots: Vec<Root>,
    largest: usize,
}

impl<'a> Unfolding<'a> {
    /// `None` if the solid has no flat face.
    pub fn of(solid: &'a Solid, thickness: f64) -> Option<Self> {
        let regions = solid.regions();
        let surface = |face: usize| &regions[face].chart.surface;

        let mut roots = Vec::new();
        for joint in solid.joints() {
            let point = joint.edge.curve().along(0.5);
            let [first, second] = joint.faces;
            for [flat, bend] in [[first, second], [second, first]] {
                if surface(flat).is_plane()
                    && matches!(surface(bend).form, Form::Cylinder { .. })
                    && parallel(surface(flat).normal(point), surface(bend).normal(point))
                {
                    roots.push(Root { flat, bend, point });
                }
            }
        }

        let flat_faces = (0..regions.len()).filter(|&face| surface(face).is_plane());
        let area = |face: usize| regions[face].rough_area();
        Some(Self {
            solid,
            thickness,
            roots,
            largest: flat_faces.max_by(|&a, &b| area(a).total_cmp(&area(b)))?,
        })
    }

    /// `neutral` is the share of the thickness, from the inside of a bend, at which the sheet keeps
    /// its length.
    pub fn flanges(&self, neutral: f64) -> Vec<Flange<'a>> {
        let regions = self.solid.regions();
        let mut faces = vec![self.largest];
        let mut frames = vec![self.first_frame()];

        let mut next = 0;
        while let Some(&face) = faces.get(next) {
            for from in self.roots.iter().filter(|root| root.flat == face) {
                for to in self.roots.iter().filter(|root| root.bend == from.bend) {
                    if !faces.contains(&to.flat) {
                        frames.push(self.beyond(&frames[next], from, to, neutral));
                        faces.push(to.flat);
                    }
                }
            }
            next += 1;
        }

        let flange = |(face, frame): (usize, ViewFrame)| Flange {
            region: &regions[face],
            frame,
        };
        faces.into_iter().zip(frames).map(flange).collect()
    }

    /// It is square to the first bend, as a pattern is drawn.
    fn first_frame(&self) -> ViewFrame {
        let regions = self.solid.regions();
        let plane = &regions[self.largest].chart.surface.frame;
        let root = self.roots.iter().find(|root| root.flat == self.largest);
        let right = root.map_or(plane.x, |root| regions[root.bend].chart.surface.frame.z);
        ViewFrame {
            origin: plane.origin,
            right,
            up: plane.z.cross(&right),
        }
    }

    /// The frame of the flange on the far side of a bend.
    fn beyond(&self, near: &ViewFrame, from: &Root, to: &Root, neutral: f64) -> ViewFrame {
        let region = &self.solid.regions()[from.bend];
        let axis = &region.chart.surface.frame;
        let inner_point = region.inner_point();
        let spoke = |point: V3| across(point - axis.origin, axis.z);
        let [first, middle, last] = [from.point, inner_point, to.point].map(spoke);

        let step_inward = middle.normalize() * self.thickness / 2.0;
        let is_outside = self.solid.contains(inner_point - step_inward);
        let inner_radius = first.norm() - if is_outside { self.thickness } else { 0.0 };
        let turn = first.angle(&middle) + middle.angle(&last);
        let length = turn * (inner_radius + neutral * self.thickness);

        // These are the ways into the bend and out of it, which the pattern has in line.
        let entering = across(middle, first.normalize()).normalize();
        let leaving = -across(middle, last.normalize()).normalize();
        let carried = |way: V3| axis.z * way.dot(&axis.z) + leaving * way.dot(&entering);
        let turned = ViewFrame {
            origin: V3::zeros(),
            right: carried(near.right),
            up: carried(near.up),
        };

        let in_pattern: V2 = near.project(from.point + entering * length);
        ViewFrame {
            origin: from.point - first + last - turned.raise(in_pattern),
            ..turned
        }
    }
}
