//! Holes that a section cuts along their axes. Their profiles are read off the paper.

use super::end_on::Hole;
use super::stack::{Stack, Step};
use crate::evidence::{Behind, Bore, Opening, SectionKind, View, Views};
use crate::geometry::{OFF_MIDDLE, Shape, V2, left_of, tolerance};
use crate::kernel::arrangement::{Profile, Regions};
use crate::limits::{Deadline, TimedOut};

/// One of so many sides of a step runs across its axis.
const MOST_SIDES: usize = 12;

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
        if !is_plain_section || !views.views.iter().all(View::may_omit_hidden_lines) {
            continue;
        }
        let face = CutFace::of(view, index, deadline)?;
        for stack in face.stacks(views) {
            found.push(face.opening(&stack));
            found.extend(stack.rims(views));
            stacks.push(stack);
        }
    }

    found.extend(take_copies(holes, &stacks, views));
    Ok(found)
}

/// Takes out of `holes` those that the stacks are, and those that are drawn like them with nothing
/// else to go by. Returns the latter, each with the steps of its nearest model.
fn take_copies(holes: &mut Vec<Hole>, stacks: &[Stack], views: &Views) -> Vec<Opening> {
    let reach = views.tolerance.on_line();
    let stack_of = |hole: &Hole| stacks.iter().find(|stack| stack.is_seen_as(hole, views));
    let models: Vec<Hole> = holes
        .extract_if(.., |hole| stack_of(hole).is_some())
        .collect();

    let mut copies = Vec::new();
    for hole in std::mem::take(holes) {
        let distance = |model: &Hole| (model.centre - hole.centre).norm();
        let alike = models
            .iter()
            .filter(|model| model.is_drawn_like(&hole, reach));
        if let Some(model) = alike.min_by(|a, b| distance(a).total_cmp(&distance(b)))
            && hole.said.is_none()
            && !hole.is_cut_open(views)
        {
            let stack = stack_of(model).expect("the models were chosen for having a stack");
            copies.push(stack.copy_at(&hole, hole.centre - model.centre, reach));
        } else {
            holes.push(hole);
        }
    }
    copies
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
            match stacks
                .iter_mut()
                .find(|stack| stack.has_axis(on_axis, way, self.reach()))
            {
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
        let [ring] = &area.rings()[..] else {
            return None;
        };
        if ring.iter().any(|side| side.bulge != 0.0) {
            return None;
        }

        // Points are placed along the axis, and by their distance to its left.
        let reach = self.reach();
        let middle = ring.iter().map(|side| side.from).sum::<V2>() / ring.len() as f64;
        let place = |point: V2| {
            V2::new(
                (point - middle).dot(&along),
                (point - middle).dot(&left_of(along)),
            )
        };
        let corners: Vec<V2> = ring.iter().map(|side| place(side.from)).collect();
        let is_mirrored = |corner: &V2| {
            corners
                .iter()
                .any(|other| (other - V2::new(corner.x, -corner.y)).norm() < reach)
        };
        if !corners.iter().all(is_mirrored) {
            return None;
        }

        // The ring runs counter-clockwise, so the flank on the axis's left runs backwards.
        let mut flank = Vec::new();
        for side in ring {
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
