//! The curves that a sectional view shows of a solid, in model coordinates.
//!
//! The solid itself is never cut. Its curves are trimmed to what is left standing, and the outline
//! of the cut face is found from each of its faces in turn.

use super::outline::{ViewCurve, within_face};
use crate::evidence::{Rib, Section, View};
use crate::geometry::{Curve, Shape, Surface, TrimmedCurve, V2, V3, bisect, steps, tolerance};
use crate::kernel::arrangement::{Candidate, shared_curves};
use crate::kernel::solid::{Face, Solid};

/// A curve is sampled this many times in the width of the section's narrowest strip. Below one, it
/// could cross a strip unnoticed.
const SAMPLES_PER_STRIP: f64 = 2.0;

/// It has at least this many samples, as it also passes through the planes and into windows.
const FEWEST_SAMPLES: f64 = 32.0;

/// It has no more than this many. Raised, a strip of next to no width makes the redrawing slow.
const MOST_SAMPLES: f64 = 1024.0;

/// The face that a rib stands on is looked for within this many times the rib's clearance of the
/// plane. Lowered, a face that only starts at the rib's flank is missed.
const ROOT_REACH: f64 = 2.0;

/// A side of a rib lies on a surface if it does at these shares of its length.
const ROOT_PROBES: [f64; 3] = [0.1, 0.5, 0.9];

/// The `curves` less what is cut away, then the outline of the cut, then the roots of any ribs.
/// A view that is no section has the curves as they are.
pub fn sectioned(curves: Vec<ViewCurve>, solid: &Solid, view: &View) -> Vec<ViewCurve> {
    let Some(section) = &view.section else {
        return curves;
    };
    let cutter = Cutter {
        solid,
        view,
        section,
    };

    let mut shown = Vec::new();
    for curve in &curves {
        for trimmed in cutter.stretches(&curve.trimmed, |point| view.shows(point, 1.0)) {
            // A slice may draw what is behind its plane, but need not.
            shown.push(ViewCurve {
                trimmed,
                is_required: curve.is_required && !view.is_slice(),
                is_sharp: curve.is_sharp,
            });
        }
    }

    for cut in 0..section.cuts.len() {
        shown.extend(cutter.outline(cut).into_iter().map(|trimmed| ViewCurve {
            trimmed,
            is_required: true,
            is_sharp: true,
        }));
    }

    for rib in &section.ribs {
        shown.extend(cutter.roots(rib).into_iter().map(|trimmed| ViewCurve {
            trimmed,
            is_required: false,
            is_sharp: true,
        }));
    }
    shown
}

/// A solid, and the view that cuts it.
struct Cutter<'a> {
    solid: &'a Solid,
    view: &'a View,
    section: &'a Section,
}

impl Cutter<'_> {
    /// Where the plane of one cut crosses the solid's faces, within the area that shows it.
    fn outline(&self, cut: usize) -> Vec<TrimmedCurve> {
        let frame = &self.view.frame;
        let on_plane = frame.origin + frame.eye() * self.section.cuts[cut].depth;
        let plane = Candidate {
            surface: Surface::plane(on_plane, frame.eye()),
            extent: self.solid.bounds.grown(self.solid.tolerance.speck()),
        };
        let is_in_area = |point: V3| self.section.cut_over(frame.project(point)) == Some(cut);

        let mut outline = Vec::new();
        for face in self.solid.faces() {
            for crossing in self.crossings(&plane, face) {
                outline.extend(self.stretches(&crossing, is_in_area));
            }
        }
        outline
    }

    /// The curves along which a cutting plane goes through a face, and does not just touch it.
    fn crossings(&self, plane: &Candidate, face: &Face) -> Vec<TrimmedCurve> {
        let region = face.surface();
        let own = Candidate {
            surface: region.chart.surface.clone(),
            extent: region.bounds.grown(self.solid.tolerance.speck()),
        };

        let mut curves = within_face(shared_curves(plane, &own, self.solid.tolerance), face);
        curves.retain(|curve| {
            let normal = own.surface.normal(curve.along(0.5));
            normal.cross(&self.view.frame.eye()).norm() > tolerance::BLUNT
        });
        curves
    }

    /// Where a rib meets the hatching, the faces that it stands on are drawn as if they went on
    /// under it. There are no such lines if the solid has no rib there.
    fn roots(&self, rib: &Rib) -> Vec<TrimmedCurve> {
        let Some(inner) = self.view.cut_at(rib.inner) else {
            return Vec::new();
        };
        if !self.solid.contains(inner) {
            return Vec::new();
        }

        let onto_plane = |at: V2| inner + self.view.frame.raise(at - rib.inner);
        rib.outline
            .sides()
            .map(|side| self.lifted(&side, onto_plane))
            .filter(|side| self.continues_a_face(side, rib))
            .collect()
    }

    /// A line or an arc of the view, as a curve in a cutting plane.
    fn lifted(&self, side: &Shape, onto_plane: impl Fn(V2) -> V3) -> TrimmedCurve {
        let Shape::Arc {
            centre,
            radius,
            start,
            sweep,
        } = *side
        else {
            let [from, to] = side.ends().map(onto_plane);
            return TrimmedCurve::segment(from, to);
        };

        let curve = Curve::Conic {
            centre: onto_plane(centre),
            major: self.view.frame.right * radius,
            minor: self.view.frame.up * radius,
        };
        TrimmedCurve {
            curve,
            from: start,
            to: start + sweep,
        }
    }

    /// Whether a side of a rib lies on the surface of a face that comes close to it.
    fn continues_a_face(&self, side: &TrimmedCurve, rib: &Rib) -> bool {
        let points = ROOT_PROBES.map(|share| side.along(share));
        let reach = self.solid.tolerance.on_spline();

        self.solid.regions().iter().any(|region| {
            let near = region.bounds.grown(rib.clear * ROOT_REACH);
            points.iter().all(|&point| {
                near.contains(point) && region.chart.surface.distance(point).abs() < reach
            })
        })
    }

    /// The stretches of a curve whose points pass `test`. Its answer may change only at a cutting
    /// plane, or from one area of the section to the next.
    fn stretches(&self, trimmed: &TrimmedCurve, test: impl Fn(V3) -> bool) -> Vec<TrimmedCurve> {
        let by_length = trimmed.length() / self.section.narrowest() * SAMPLES_PER_STRIP;
        let samples = by_length.clamp(FEWEST_SAMPLES, MOST_SAMPLES) as usize;
        let passes = |t: f64| test(trimmed.curve.point(t));
        let sign = |t: f64| if passes(t) { 1.0 } else { -1.0 };

        let mut cuts = vec![trimmed.from];
        let mut previous: Option<Sample> = None;
        for parameter in steps(trimmed.from, trimmed.to, samples) {
            let sample = Sample {
                parameter,
                passes: passes(parameter),
            };
            if let Some(previous) = previous
                && previous.passes != sample.passes
            {
                cuts.push(bisect(sign, previous.parameter, parameter));
            }
            previous = Some(sample);
        }
        cuts.push(trimmed.to);

        cuts.windows(2)
            .filter(|ends| ends[0] < ends[1] && passes((ends[0] + ends[1]) / 2.0))
            .map(|ends| trimmed.part(ends[0], ends[1]))
            .collect()
    }
}

/// The answer of a test at one place on a curve.
#[derive(Clone, Copy)]
struct Sample {
    parameter: f64,
    passes: bool,
}
