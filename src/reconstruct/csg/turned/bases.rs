//! The turned body, with each half view's idea of what is inside it.

use super::axes::{radii, side_views};
use super::half::{Half, above_axis};
use super::lathe::lathe;
use super::outline::{bridges, outline};
use super::pitch_circle::{OffAxisHole, hole_count};
use crate::evidence::{Style, View, Views};
use crate::geometry::{Frame, Shape, Tolerance, V2, parallel, steps};
use crate::kernel::arrangement::{Curves, Profile, Regions};
use crate::kernel::features::{Feature, Operation};
use crate::limits::{Deadline, TimedOut};
use crate::reconstruct::csg::refusal::Refusal;
use std::f64::consts::FRAC_1_SQRT_2;

/// One tree for each half view. `holes` is the count of a hole pattern that a lone view shows.
pub fn bases(
    curves: Curves,
    axis: &Frame,
    views: &Views,
    holes: Option<u32>,
    deadline: &Deadline,
) -> Result<Vec<Vec<Feature>>, Refusal> {
    let halves: Vec<Half> = side_views(axis, views)
        .flat_map(|view| [1.0, -1.0].map(|side| Half::new(view, axis, side)))
        .collect();

    // The two sides of a spline are drawn a little differently, so each half then stands alone.
    let together = match curves {
        Curves::LinesAndArcs => halves.len().max(1),
        Curves::All => 1,
    };

    let mut bases = Vec::new();
    for group in halves.chunks(together) {
        let Some(outline) = outline(curves, group, views.tolerance, deadline)? else {
            continue;
        };
        let blank = Blank {
            curves,
            axis,
            views,
            halves: &halves,
            outline: &outline,
            end_radii: end_radii(axis, views),
        };
        for half in group {
            bases.push(blank.as_seen_in(half, holes, deadline)?);
        }
    }
    Ok(bases)
}

/// The radii of the arcs about the axis, if a view shows them all.
fn end_radii(axis: &Frame, views: &Views) -> Option<Vec<f64>> {
    let sees_end = |view: &&View| parallel(view.frame.eye(), axis.z) && view.section.is_none();
    Some(radii(axis, views.views.iter().find(sees_end)?))
}

/// A turned body that has nothing cut out of it yet.
struct Blank<'a> {
    curves: Curves,
    axis: &'a Frame,
    views: &'a Views,
    halves: &'a [Half<'a>],
    outline: &'a Profile,
    end_radii: Option<Vec<f64>>,
}

impl Blank<'_> {
    fn as_seen_in(
        &self,
        half: &Half,
        holes: Option<u32>,
        deadline: &Deadline,
    ) -> Result<Vec<Feature>, Refusal> {
        let tolerance = self.views.tolerance;
        let outline = self.outline.clone();
        let mut features = vec![lathe("turned outline", Operation::Add, *self.axis, outline)];

        let mut off_axis = Vec::new();
        for region in self.voids(half, deadline)? {
            match half.hole_axis(&region, tolerance.on_spline()) {
                Some(pitch) => off_axis.push(OffAxisHole { pitch, region }),
                None => features.push(self.bore_or_groove(region)),
            }
        }

        // With a second view, the cuts find each hole where that view draws it.
        if self.views.is_lone() {
            for hole in off_axis {
                let noted = || self.views.notes.iter().find_map(|note| hole_count(note));
                let count = holes.or_else(noted).ok_or_else(|| hole.uncounted())?;
                let pattern = hole.pattern(self.axis, half.outwards, count, tolerance, deadline)?;
                features.extend(pattern);
            }
        }
        Ok(features)
    }

    fn bore_or_groove(&self, region: Profile) -> Feature {
        let inner_radius = region.bounds().low.y;
        if inner_radius < self.views.tolerance.on_spline() {
            return lathe("bore", Operation::Cut, *self.axis, region);
        }
        let mut groove = lathe("groove", Operation::Cut, *self.axis, region);
        let inner_diameter = inner_radius * 2.0;
        groove.dimensions.insert("inner diameter", inner_diameter);
        groove
    }

    /// The regions inside the outline that the half shows to be air.
    fn voids(&self, half: &Half, deadline: &Deadline) -> Result<Vec<Profile>, TimedOut> {
        let tolerance = self.views.tolerance;
        let hidden = self.coaxial_hidden_lines(half);
        let mut shapes: Vec<Shape> = self.outline.sides().collect();
        shapes.extend(hidden.iter().cloned());
        if half.view.section.is_some() {
            shapes.extend(half.segments.iter().map(|segment| segment.shape.clone()));
        } else if self.views.is_lone() {
            shapes.extend(half.shapes_in(Style::Hidden).cloned());
        }

        drop_repeated_curves(&mut shapes, tolerance);

        let mut voids = Vec::new();
        for (region, inner) in
            Regions::bounded_by(self.curves, shapes.iter(), tolerance, deadline)?.inner
        {
            if !self.outline.contains(inner) {
                continue;
            }
            let is_void = if half.view.section.is_some() {
                is_cut_and_unhatched(&region, inner, half)
            } else {
                is_roofed(inner, &hidden, tolerance)
            };
            if is_void {
                voids.push(region);
            }
        }
        Ok(voids)
    }

    /// With the gaps closed that cross holes leave in the walls of bores.
    fn coaxial_hidden_lines(&self, half: &Half) -> Vec<Shape> {
        let tolerance = self.views.tolerance;
        let marks = half.view.picture.ink.marks.iter();
        let mut lines: Vec<Shape> = marks
            .filter(|mark| mark.style == Style::Hidden)
            .filter_map(|mark| above_axis(&half.about_axis(&mark.shape)))
            .filter(|shape| self.is_coaxial(shape))
            .collect();

        for bridge in bridges(half, Style::Hidden, tolerance) {
            let middle = bridge.at(0.5);
            let is_inside = self.outline.contains(middle + V2::y() * tolerance.speck());
            // A notch may be drawn in several pieces.
            let is_new = (lines.iter()).all(|line| line.distance(middle) > tolerance.on_line());
            if is_inside && is_new && self.is_coaxial(&bridge) {
                lines.push(bridge);
            }
        }
        lines
    }

    /// Whether a line may belong to something turned about the axis: by the end view's circles
    /// where there is one, and else by being the same in every half.
    fn is_coaxial(&self, shape: &Shape) -> bool {
        let reach = self.views.tolerance.on_spline();
        let is_across_axis = shape.bounds().size().x < reach;
        if is_across_axis {
            return true;
        }

        if let Some(radii) = &self.end_radii {
            // The end view draws a circle at each end of a wall, and where the wall turns back.
            let is_drawn = |t: f64| {
                let own = shape.at(t).y;
                own < reach || radii.iter().any(|radius| (own - radius).abs() < reach)
            };
            let turns_back = |t: &f64| shape.direction(*t).y.abs() < FRAC_1_SQRT_2;
            let turns = shape.extremes().into_iter().filter(turns_back);
            return turns.chain([0.0, 1.0]).all(is_drawn);
        }
        self.halves.iter().all(|half| {
            let ink = &half.view.picture.ink;
            steps(0.2, 0.8, 2).all(|t| ink.is_inked(half.on_paper(shape.at(t)), reach))
        })
    }
}

/// Two copies of a spline would cross again and again.
fn drop_repeated_curves(shapes: &mut Vec<Shape>, tolerance: Tolerance) {
    let mut kept: Vec<Shape> = Vec::new();
    shapes.retain(|shape| {
        let is_on_kept = |t: f64| {
            kept.iter()
                .any(|old| old.distance(shape.at(t)) < tolerance.on_spline())
        };
        let is_repeated = shape.is_free() && steps(0.0, 1.0, 4).all(is_on_kept);
        if shape.is_free() && !is_repeated {
            kept.push(shape.clone());
        }
        !is_repeated
    });
}

/// `inner` is a point of `region`.
fn is_cut_and_unhatched(region: &Profile, inner: V2, half: &Half) -> bool {
    let holds = |at: V2| region.contains(half.point_about_axis(at));
    let mut samples = half.view.section.iter().flat_map(|cut| &cut.samples);
    half.view.cut_at(half.on_paper(inner)).is_some()
        && !samples.any(|&(at, hatched)| hatched && holds(at))
}

/// Whether an odd number of `walls` lie between a point and the outside, going away from the axis.
fn is_roofed(point: V2, walls: &[Shape], tolerance: Tolerance) -> bool {
    let ray = Shape::Line(point, point + V2::y() * tolerance.size);
    let is_crossed = |wall: &&Shape| !wall.crossings(&ray, tolerance.merge).is_empty();
    walls.iter().filter(is_crossed).count() % 2 == 1
}
