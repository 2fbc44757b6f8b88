//! Holes that a section cuts along their axes. Their profiles are read off the paper.

use super::end_on::Hole;
use crate::evidence::{Behind, Bore, Opening, SectionKind, View, Views};
use crate::geometry::{OFF_MIDDLE, Shape, V2, V3, left_of, parallel, perpendicular, tolerance};
use crate::kernel::arrangement::{Profile, Regions};
use crate::limits::{Deadline, TimedOut};

/// One of so many sides of a step runs across its axis.
const MOST_SIDES: usize = 12;

/// An unhatched area between two hatched flanks that mirror each other: one step of a hole.
struct Step {
    area: Profile,
    bore: Bore,
}

/// The steps of all holes on one axis.
struct Stack {
    steps: Vec<Step>,
    /// A point of the axis, and its direction, in the folded views' space.
    on_axis: V3,
    way: V3,
}

/// The holes that sections cut open, and those that are drawn like them. Both are taken out of
/// `holes`.
pub fn openings(
    views: &Views,
    holes: &mut Vec<Hole>,
    deadline: &Deadline,
) -> Result<Vec<Opening>, TimedOut> {
    let mut found = Vec::new();
    let mut stacks = Vec::new();
    for (index, view) in views.views.iter().enumerate() {
        let is_plain_section = view.section.as_ref().is_some_and(|section| {
            section.behind == Behind::All && section.kind != SectionKind::Aligned
        });
        if !is_plain_section || !views.are_all_bare() {
            continue;
        }
        let face = CutFace::of(view, index, deadline)?;
        for stack in face.stacks(views) {
            found.push(face.opening(&stack));
            found.extend(stack.rims(views));
            stacks.push(stack);
        }
    }

    let stack_of = |hole: &Hole| {
        stacks.iter().find(|stack| {
            stack
                .centre_in(&views.views[hole.view])
                .is_some_and(|centre| (centre - hole.centre).norm() < views.tolerance.on_line())
        })
    };
    let shown: Vec<Hole> = holes
        .extract_if(.., |hole| stack_of(hole).is_some())
        .collect();
    holes.retain(|hole| {
        let distance = |other: &&Hole| (other.centre - hole.centre).norm();
        let alike = shown
            .iter()
            .filter(|other| other.is_drawn_like(hole, views.tolerance.on_line()));
        let model = alike.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let Some((model, stack)) = model.and_then(|model| Some((model, stack_of(model)?))) else {
            return true;
        };
        if hole.said.is_some() || hole.is_cut_open(views) {
            return true;
        }
        found.push(stack.copy_at(hole, hole.centre - model.centre, views.tolerance.on_line()));
        false
    });
    Ok(found)
}

/// The areas of one section.
struct CutFace<'a> {
    view: &'a View,
    index: usize,
    hatched: Vec<Profile>,
    blank: Vec<Profile>,
}

impl<'a> CutFace<'a> {
    fn of(view: &'a View, index: usize, deadline: &Deadline) -> Result<Self, TimedOut> {
        let ink = &view.picture.ink;
        // The cut face of a partial section is open where it breaks off.
        let blanks = view.section.iter().flat_map(|section| &section.blanks);
        let borders: Vec<Shape> = blanks
            .flat_map(|&blank| Profile::rectangle(blank).sides().collect::<Vec<_>>())
            .collect();
        let regions = Regions::of(
            ink.marks.iter().map(|mark| &mark.shape).chain(&borders),
            ink.tolerance,
            deadline,
        )?;

        let areas = regions.inner.into_iter().map(|(area, _)| area);
        let (hatched, blank) = areas.partition(|area| view.is_hatched_in(area));
        Ok(Self {
            view,
            index,
            hatched,
            blank,
        })
    }

    fn reach(&self) -> f64 {
        self.view.picture.ink.tolerance.on_line()
    }

    fn is_hatched(&self, point: V2) -> bool {
        self.hatched.iter().any(|area| area.contains(point))
    }

    /// Those that are known to be round.
    fn stacks(&self, views: &Views) -> Vec<Stack> {
        let steps = self.blank.iter().flat_map(|area| self.steps(area));
        let mut stacks: Vec<Stack> = Vec::new();
        for step in steps {
            let Some(on_axis) = self.view.cut_at(step.bore.middle) else {
                continue;
            };
            let way = self.view.frame.raise(step.bore.along);
            let is_coaxial = |stack: &&mut Stack| {
                parallel(stack.way, way)
                    && (stack.on_axis - on_axis).cross(&way).norm() < self.reach()
            };
            match stacks.iter_mut().find(is_coaxial) {
                Some(stack) => stack.steps.push(step),
                None => stacks.push(Stack {
                    steps: vec![step],
                    on_axis,
                    way,
                }),
            }
        }

        for stack in &mut stacks {
            stack.drop_other_shapes(views);
        }
        stacks.retain(|stack| stack.has_drill_point(self.reach()) || !stack.rims(views).is_empty());
        stacks
    }

    /// A step has a side across its axis, and may fit in two directions.
    fn steps(&self, area: &Profile) -> Vec<Step> {
        let mut ways: Vec<V2> = Vec::new();
        for side in area.boundary().take(MOST_SIDES) {
            let way = left_of(side.to - side.from).normalize();
            if ways
                .iter()
                .all(|known| known.perp(&way).abs() > tolerance::BLUNT)
            {
                ways.push(way);
            }
        }
        ways.into_iter()
            .filter_map(|along| self.step(area, along))
            .collect()
    }

    fn step(&self, area: &Profile, along: V2) -> Option<Step> {
        let [ring] = &area.0[..] else {
            return None;
        };
        let reach = self.reach();
        let middle = ring.iter().map(|&(corner, _)| corner).sum::<V2>() / ring.len() as f64;
        let place = |point: V2| {
            V2::new(
                (point - middle).dot(&along),
                (point - middle).dot(&left_of(along)),
            )
        };
        let corners: Vec<V2> = ring.iter().map(|&(corner, _)| place(corner)).collect();
        let is_mirrored = |corner: &V2| {
            corners
                .iter()
                .any(|other| (other - V2::new(corner.x, -corner.y)).norm() < reach)
        };
        if ring.iter().any(|&(_, bulge)| bulge != 0.0) || !corners.iter().all(is_mirrored) {
            return None;
        }

        // The ring runs counter-clockwise, so the flank on the axis's left runs backwards.
        let mut flank = Vec::new();
        for side in area.boundary() {
            let inward = left_of(side.to - side.from).normalize();
            let outside = side.from.lerp(&side.to, OFF_MIDDLE) - inward * reach;
            let [start, end] = [side.from, side.to].map(place);
            if (start.x - end.x).abs() < reach {
                continue;
            }
            if !self.is_hatched(outside) || (start.y + end.y) * (start.x - end.x) < 0.0 {
                return None;
            }
            if start.x > end.x {
                flank.push([start, end].map(|corner| V2::new(corner.x, corner.y.max(0.0))));
            }
        }
        flank.sort_by(|a, b| b[0].x.total_cmp(&a[0].x));
        let mut flank = flank.concat();
        flank.dedup();
        Some(Step {
            area: area.clone(),
            bore: Bore {
                section: self.index,
                middle,
                along,
                flank,
                shift: V2::zeros(),
            },
        })
    }

    /// A line that has air on its other side is the mouth of a hole, and belongs to the body too.
    fn opening(&self, stack: &Stack) -> Opening {
        let is_bored = |point: V2| stack.steps.iter().any(|step| step.area.contains(point));
        let is_of_hole = |line: &&Shape| {
            let sideways = left_of(line.direction(0.5)) * self.reach();
            let sides = [sideways, -sideways].map(|by| line.at(OFF_MIDDLE) + by);
            sides.into_iter().any(is_bored)
                && sides
                    .into_iter()
                    .all(|side| is_bored(side) || self.is_hatched(side))
        };
        let lines = self.view.picture.segments().map(|segment| &segment.shape);
        Opening {
            bores: stack.steps.iter().map(|step| step.bore.clone()).collect(),
            ..Opening::drawn(self.index, lines.filter(is_of_hole).cloned().collect())
        }
    }
}

impl Step {
    /// Whether a curve of `view` is the picture of a circle about its axis, at one of its corners.
    fn has_rim(&self, curve: &Shape, view: &View, views: &Views) -> bool {
        let section = &views.views[self.bore.section];
        let Some(middle) = section.cut_at(self.bore.middle) else {
            return false;
        };
        let way = section.frame.raise(self.bore.along);
        let eye = view.frame.eye();
        // A view that looks along the axis has been made exact with the section. A slanted one has
        // not.
        let reach = if parallel(eye, way) {
            views.tolerance.on_line()
        } else {
            views.tolerance.on_spline() / eye.dot(&way).abs()
        };
        self.bore.flank.iter().any(|corner| {
            let centre = middle + way * corner.x;
            [0.1, 0.4, 0.8].into_iter().all(|t| {
                let arm = view.frame.lift(curve.at(t)) - centre;
                ((arm - eye * arm.dot(&way) / eye.dot(&way)).norm() - corner.y).abs() < reach
            })
        })
    }
}

impl Stack {
    /// Where its axis is in a view that looks along it.
    fn centre_in(&self, view: &View) -> Option<V2> {
        parallel(view.frame.eye(), self.way).then(|| view.frame.project(self.on_axis))
    }

    fn has_drill_point(&self, reach: f64) -> bool {
        let flanks = || {
            self.steps
                .iter()
                .flat_map(|step| step.bore.flank.windows(2))
        };
        let ends_in_a_point = flanks().any(|side| side[0].y.min(side[1].y) < reach);
        ends_in_a_point && flanks().any(|side| (side[0].y - side[1].y).abs() < reach)
    }

    /// A square pocket or a slot has the same section as a hole, but not the same end view.
    fn drop_other_shapes(&mut self, views: &Views) {
        let mut steps = std::mem::take(&mut self.steps);
        for view in &views.views {
            let Some(centre) = self.centre_in(view) else {
                continue;
            };
            let ink = &view.picture.ink;
            steps.retain(|step| {
                let across = view.frame.flatten(
                    views.views[step.bore.section]
                        .frame
                        .raise(left_of(step.bore.along)),
                );
                step.bore.flank.iter().all(|corner| {
                    let drawn = ink.marks_at(centre + across * corner.y, ink.tolerance.on_line());
                    drawn.is_empty()
                        || drawn.into_iter().any(|mark| {
                            is_round(
                                &ink.marks[mark].shape,
                                centre,
                                corner.y,
                                ink.tolerance.on_line(),
                            )
                        })
                })
            });
        }
        self.steps = steps;
    }

    /// Its rims in each view that has some, as circles or ellipses.
    fn rims(&self, views: &Views) -> Vec<Opening> {
        let mut found = Vec::new();
        for (index, view) in views
            .views
            .iter()
            .enumerate()
            .filter(|(_, view)| !perpendicular(view.frame.eye(), self.way))
        {
            let curves = view
                .picture
                .ink
                .marks
                .iter()
                .map(|mark| &mark.shape)
                .filter(|shape| !matches!(shape, Shape::Line(..)));
            let is_rim = |curve: &&Shape| {
                self.steps
                    .iter()
                    .any(|step| step.has_rim(curve, view, views))
            };
            found.push(Opening::drawn(
                index,
                curves.filter(is_rim).cloned().collect(),
            ));
        }
        found.retain(|opening| !opening.lines.is_empty());
        found
    }

    fn copy_at(&self, hole: &Hole, shift: V2, reach: f64) -> Opening {
        let corners = || self.steps.iter().flat_map(|step| &step.bore.flank);
        let rims = hole
            .circles
            .iter()
            .filter(|(radius, _)| corners().any(|corner| (corner.y - radius).abs() < reach));
        Opening {
            bores: self
                .steps
                .iter()
                .map(|step| Bore {
                    shift,
                    ..step.bore.clone()
                })
                .collect(),
            ..Opening::drawn(
                hole.view,
                rims.flat_map(|(_, rim)| rim.lines.clone()).collect(),
            )
        }
    }
}

fn is_round(shape: &Shape, about: V2, wanted: f64, reach: f64) -> bool {
    shape
        .circle()
        .is_some_and(|own| (own.centre - about).norm() + (own.radius - wanted).abs() < reach)
}
