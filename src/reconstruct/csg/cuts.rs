//! Proposes the next cut: a loop of one view, between two levels that the other views show.

use super::loops;
use super::witness::Witness;
use crate::evidence::{Ink, Mark, View, Views};
use crate::geometry::tolerance::{ANGLE, ROUNDING};
use crate::geometry::{Frame, Shape, V2, V3};
use crate::kernel::arrangement::Profile;
use crate::kernel::features::{Body, Feature};
use crate::limits::{Deadline, TimedOut};
use crate::verify::{Fault, Mismatch};

/// A tree that does not yet give the drawing.
pub struct Draft<'a> {
    pub features: &'a [Feature],
    pub mismatches: &'a [Mismatch],
    pub views: &'a Views,
}

impl Draft<'_> {
    /// Cuts whose edges are all drawn, those that would explain the most first.
    pub fn cuts(&self, deadline: &Deadline) -> Result<Vec<Feature>, TimedOut> {
        let unexplained = |view: usize| {
            self.mismatches
                .iter()
                .filter(move |mismatch| mismatch.view == view)
                .filter_map(|mismatch| mismatch.bare.clone())
        };
        let open: Vec<Ink> = (0..self.views.views.len())
            .map(|view| Ink::new(unexplained(view).collect(), self.views.tolerance))
            .collect();
        let witness = Witness {
            features: self.features,
            views: self.views,
            open: &open,
        };
        let mut found: Vec<(f64, Vec<Body>)> = Vec::new();
        for (index, view) in self.views.views.iter().enumerate() {
            let shapes: Vec<Shape> = open[index]
                .marks
                .iter()
                .map(|mark| mark.shape.clone())
                .collect();
            let loops = loops::profiles(view, &shapes, self.views, deadline)?
                .into_iter()
                .map(|profile| vec![profile]);
            let (levels, circles) = (
                levels(view, self.views),
                circles(&open[index].marks, self.views.tolerance.on_line()),
            );
            for profiles in circles
                .iter()
                .map(|(radius, centres)| {
                    centres
                        .iter()
                        .map(|&centre| Profile::circle(centre, *radius))
                        .collect::<Vec<_>>()
                })
                .chain(loops)
            {
                deadline.check()?;
                let sweep = witness.sweep(&view.frame, &profiles, &levels);
                let spans = (0..levels.len()).flat_map(|to| (0..to).map(move |from| (from, to)));
                // Of spans that are as good, the widest stays a through cut when the part is edited.
                let mut credits: Vec<_> = spans
                    .filter_map(|(from, to)| {
                        Some((
                            sweep.between(from, to).credit()?
                                * (1.0 + ROUNDING.sqrt() * (to - from) as f64),
                            from,
                            to,
                        ))
                    })
                    .collect();
                credits.sort_by(|a, b| b.0.total_cmp(&a.0));
                credits.dedup_by(|a, b| b.0 - a.0 < b.0.abs() * ANGLE * 10.0);
                let prisms = |from: usize, to: usize| {
                    profiles
                        .iter()
                        .map(|profile| Body::Prism {
                            frame: view.frame,
                            profile: profile.clone(),
                            from: levels[from],
                            to: levels[to],
                        })
                        .collect()
                };
                found.extend(
                    credits
                        .into_iter()
                        .filter_map(|(credit, from, to)| self.weighed(credit, prisms(from, to)))
                        .take(3),
                );
            }
            found.extend(self.cones(view, &open).into_iter().filter_map(|bodies| {
                self.weighed(
                    witness.circles(&bodies).credit()? + self.views.tolerance.size / 10.0,
                    bodies,
                )
            }));
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(found
            .into_iter()
            .map(|(_, bodies)| super::naming::cut(bodies, self.features, self.views))
            .collect())
    }

    /// Countersinks and drill points: a slanted line of another view, turned about a circle's centre.
    fn cones(&self, view: &View, open: &[Ink]) -> Vec<Vec<Body>> {
        let (eye, reach, mut found) = (
            view.frame.eye(),
            self.views.tolerance.on_spline(),
            Vec::new(),
        );
        for (radius, centres) in circles(&view.picture.ink.marks, self.views.tolerance.on_line()) {
            for (other, mark) in self
                .views
                .views
                .iter()
                .zip(open)
                .filter(|(other, _)| other.frame.eye().dot(&eye) == 0.0)
                .flat_map(|(other, ink)| ink.marks.iter().map(move |mark| (other, mark)))
            {
                let about = |centre: &V2| {
                    mark.shape
                        .ends()
                        .map(|end| other.frame.lift(end) - view.frame.lift(*centre))
                        .map(|end| {
                            V2::new(end.dot(&eye), end.dot(&eye.cross(&other.frame.eye())).abs())
                        })
                };
                let fits = |[a, b]: &[V2; 2]| {
                    matches!(mark.shape, Shape::Line(..))
                        && (a - b).abs().min() > reach
                        && (a.y.max(b.y) - radius).abs() < reach
                };
                let Some([a, b]) = centres
                    .iter()
                    .map(about)
                    .find(fits)
                    .map(|[a, b]| if a.x < b.x { [a, b] } else { [b, a] })
                else {
                    continue;
                };
                let corners = [V2::new(a.x, 0.0), V2::new(b.x, 0.0)]
                    .into_iter()
                    .chain([b, a].into_iter().filter(|rim| rim.y > reach));
                let profile = Profile(vec![corners.map(|corner| (corner, 0.0)).collect()]);
                found.push(
                    centres
                        .iter()
                        .map(|&centre| Body::Lathe {
                            axis: Frame::about(view.frame.lift(centre), eye),
                            profile: profile.clone(),
                        })
                        .collect(),
                );
            }
        }
        found
    }

    /// Adds what hatching and the lines that should not be there say. `None` if hatched material would go.
    fn weighed(&self, credit: f64, bodies: Vec<Body>) -> Option<(f64, Vec<Body>)> {
        let (views, reach) = (&self.views.views, self.views.tolerance.on_spline());
        let removes = |point: V3| bodies.iter().any(|body| body.contains(point));
        if views.iter().any(|view| {
            view.section
                .iter()
                .flat_map(|section| &section.samples)
                .any(|&(at, hatched)| hatched && view.cut_at(at).is_some_and(removes))
        }) {
            return None;
        }
        let clears = |mismatch: &&Mismatch| match (mismatch.fault, &views[mismatch.view]) {
            (Fault::Hatching, view) => view.cut_at(mismatch.at).is_some_and(removes),
            (Fault::Undrawn | Fault::UndrawnSilhouette, view) => bodies.iter().any(|body| {
                view.frame
                    .project_box(&body.bounds())
                    .grown(reach)
                    .contains(mismatch.at)
            }),
            _ => false,
        };
        let cleared: f64 = self
            .mismatches
            .iter()
            .filter(clears)
            .map(|mismatch| mismatch.length / 4.0)
            .sum();
        // Of loops that leave the same edges, the smallest is the feature.
        Some((
            credit + cleared - bodies[0].bounds().diagonal() / 500.0,
            bodies,
        ))
    }
}

/// Each radius that is drawn with all its centres, and then with each alone.
fn circles(marks: &[Mark], reach: f64) -> Vec<(f64, Vec<V2>)> {
    let mut groups: Vec<(f64, Vec<V2>)> = Vec::new();
    for mark in marks {
        // Shallow arcs are mostly the rims of other cuts.
        let Shape::Arc {
            centre,
            radius,
            sweep: 0.8..,
            ..
        } = mark.shape
        else {
            continue;
        };
        match groups
            .iter_mut()
            .find(|group| (group.0 - radius).abs() < reach)
        {
            Some((_, centres)) if centres.iter().any(|known| (known - centre).norm() < reach) => {}
            Some((_, centres)) => centres.push(centre),
            None => groups.push((radius, vec![centre])),
        }
    }
    let singles: Vec<_> = groups
        .iter()
        .filter(|group| group.1.len() > 1)
        .flat_map(|(radius, centres)| centres.iter().map(|&centre| (*radius, vec![centre])))
        .collect();
    [groups, singles].concat()
}

/// The depths along the view's eye at which another view has a line, and one beyond each end.
pub fn levels(view: &View, views: &Views) -> Vec<f64> {
    let (eye, tolerance) = (view.frame.eye(), views.tolerance);
    let lines = views.views.iter().flat_map(|other| {
        other
            .picture
            .ink
            .marks
            .iter()
            .filter(|mark| matches!(mark.shape, Shape::Line(..)))
            .map(move |mark| (other, mark.shape.ends()))
    });
    let depths = lines
        .filter(|(other, _)| other.frame.eye().dot(&eye) == 0.0)
        .map(|(other, ends)| ends.map(|end| (other.frame.lift(end) - view.frame.origin).dot(&eye)));
    let reach = views.bounds.size().dot(&eye).abs() / 2.0 + tolerance.size / 20.0;
    let mut levels: Vec<f64> = depths
        .filter(|[a, b]| (a - b).abs() < tolerance.weld())
        .map(|[a, _]| a)
        .chain([-reach, reach])
        .collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|a, b| *a - *b < tolerance.on_line());
    levels
}
