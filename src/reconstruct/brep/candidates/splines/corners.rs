//! The corners in which a ball touches three faces, and three fillets meet in its sphere.

use super::paths::{Path, Paths};
use super::run::Ground;
use super::seeds::{Origin, Seed};
use crate::geometry::{Ball, Box3, Form, Pose, Station, Surface, Tolerance, V3, tolerance};
use crate::kernel::arrangement::Candidate;

pub struct Corner {
    /// It comes at or just before the pose at this place of its path.
    pub place: usize,
    pub pose: Pose,
    /// The ball between the third face and each of the other two.
    pub onwards: [Seed; 2],
}

impl Corner {
    /// Where the `poses` of a seed run into a third face, on the spine of a known fillet.
    pub fn on(
        poses: &[Pose],
        seed: &Seed,
        paths: &Paths,
        ground: &Ground,
        tolerance: Tolerance,
    ) -> Option<Self> {
        let radius = seed.radius;
        let surface = |id: usize| &ground.candidates[id].surface;
        let ball = Ball::between(
            seed.supports.map(surface),
            seed.centre.point,
            radius,
            tolerance,
        );
        let around = Box3::of(poses.iter().map(|pose| pose.centre.point)).grown(radius);

        let mut others = ground.index.overlapping(&around);
        others.retain(|id| !seed.supports.contains(id));
        for third in others {
            let gap = |pose: &Pose| surface(third).distance(pose.centre.point).abs() - radius;
            let gaps: Vec<f64> = poses.iter().map(gap).collect();
            let meeting = |place: usize| {
                let pose = poses[place];
                if pose.is_break && gaps[place].abs() < tolerance.merge {
                    return Some((place, pose));
                }
                let before = place
                    .checked_sub(1)
                    .filter(|&i| gaps[i] * gaps[place] < 0.0)?;
                Some((place, ball.pose_where(&poses[before], &pose, gap)?))
            };

            for (place, pose) in (0..poses.len()).filter_map(meeting) {
                let Station { point, tangent } = pose.centre;
                let normal = surface(third).normal(point);
                let crosses = |path: &Path| {
                    path.seed.supports.contains(&third) && path.passes(point, tolerance.legible())
                };
                if normal.dot(&tangent).abs() < tolerance::STEEP_RAY
                    || (point - seed.centre.point).norm() < tolerance.legible()
                    || !(paths.kept(radius).any(crosses)
                        || ground.has_tube_about(point, radius, tolerance.on_line()))
                    || !ground
                        .touched_at_rest(point, radius, tolerance.on_line())
                        .contains(&third)
                {
                    continue;
                }

                let onwards = seed.supports.map(|own| Seed {
                    supports: [own.min(third), own.max(third)],
                    centre: Station {
                        point,
                        tangent: normal.cross(&surface(own).normal(point)),
                    },
                    radius,
                    origin: Origin::Sweep,
                    links: 0,
                    parent: None,
                    is_at_an_end: true,
                });
                return Some(Self {
                    place,
                    pose,
                    onwards,
                });
            }
        }
        None
    }

    /// Makes it a break of the path, so that the sphere has an edge to meet.
    pub fn insert_into(&self, poses: &mut Vec<Pose>, tolerance: Tolerance) {
        let pose = Pose {
            is_break: true,
            ..self.pose
        };
        let is_here = |place: &usize| {
            (poses[*place].centre.point - pose.centre.point).norm() < tolerance.same_vertex()
        };
        match (self.place.saturating_sub(1)..=self.place).find(is_here) {
            Some(place) => poses[place] = pose,
            None => poses.insert(self.place, pose),
        }
    }

    pub fn sphere(&self) -> Candidate {
        let Seed { centre, radius, .. } = self.onwards[0];
        Candidate {
            surface: Surface::new(centre.point, V3::z(), Form::Sphere { radius }),
            extent: Box3::at(centre.point).grown(radius),
        }
    }
}
