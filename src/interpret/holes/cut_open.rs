//! Holes that a section cuts along their axes. Their profiles are read off the paper.

use super::end_on::Hole;
use super::stack::{Stack, Step};
use crate::evidence::{Behind, Bore, Opening, SectionKind, View, Views};
use crate::geometry::{OFF_MIDDLE, Shape, V2, left_of, tolerance};
use crate::kernel::arrangement::{Profile, Regions, Side};
use crate::limits::{Deadline, TimedOut};

/// One of so many sides of a step runs across its axis.
const MOST_SIDES: usize = 12;

/// A flank has hatching beside one of these shares of its length. A cross hole may open at others.
const WALL_PROBES: [f64; 3] = [OFF_MIDDLE, 0.1, 0.9];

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
        if !view.is_cut()
            || !is_plain_section
            || !views.views.iter().all(View::may_omit_hidden_lines)
        {
            continue;
        }
        let face = CutFace::of(view, index, deadline)?;
        let own = face.stacks(views);
        for stack in &own {
            found.push(face.opening(stack, &own));
            found.extend(stack.rims(views));
        }
        stacks.extend(own);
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
        let mut borders: Vec<Shape> = blanks
            .flat_map(|&blank| Profile::rectangle(blank).sides().collect::<Vec<_>>())
            .collect();

        // Regions have no splines. The mouth of a cross hole is one, and its chord will do.
        for mark in &ink.marks {
            if !matches!(mark.shape, Shape::Line(..) | Shape::Arc { .. }) {
                let [from, to] = mark.shape.ends();
                borders.push(Shape::Line(from, to));
            }
        }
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
        for mut step in steps {
            step.move_to_its_circle(views);
            let Some(on_axis) = step.bore.origin(&views.views) else {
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

        // A mouth belongs to both holes, so neither can be taken out without the other.
        let areas: Vec<Profile> = stacks
            .iter()
            .flat_map(|stack| stack.steps.iter().map(|step| step.area.clone()))
            .collect();
        let is_bored = |point: &V2| areas.iter().any(|area| area.contains(*point));
        for stack in &mut stacks {
            stack
                .steps
                .retain(|step| step.by_mouths.iter().all(is_bored));
        }
        stacks.retain(|stack| !stack.steps.is_empty());

        let all: Vec<Step> = stacks
            .iter()
            .flat_map(|stack| stack.steps.clone())
            .collect();
        for step in stacks.iter_mut().flat_map(|stack| &mut stack.steps) {
            for crossed in &all {
                step.run_into(crossed, self.reach());
            }
        }
        stacks
    }

    /// A step has a side across its axis, and may fit in two directions.
    fn steps(&self, area: &Profile) -> Vec<Step> {
        let Some(ring) = self.straightened(area) else {
            return Vec::new();
        };

        let mut ways: Vec<V2> = Vec::new();
        for side in ring.iter().take(MOST_SIDES) {
            let way = left_of(side.to - side.from).normalize();
            if ways
                .iter()
                .all(|known| known.perp(&way).abs() > tolerance::BLUNT)
            {
                ways.push(way);
            }
        }
        ways.into_iter()
            .filter_map(|along| self.step(area, &ring, along))
            .collect()
    }

    /// Points on both sides of each curve round an area. In a step, that is a cross hole's mouth.
    fn by_curves(&self, area: &Profile) -> Vec<V2> {
        let reach = self.reach();
        let mut points = Vec::new();
        for side in area.sides() {
            let middle = side.at(0.5);
            if !side.is_line() || !self.view.picture.ink.is_inked(middle, reach) {
                let sideways = left_of(side.direction(0.5)) * reach;
                points.extend([middle + sideways, middle - sideways]);
            }
        }
        points
    }

    /// The sides of an area, with a straight line for the mouth of each hole that crosses it.
    /// `None` if it has any other curve, or an island.
    fn straightened(&self, area: &Profile) -> Option<Vec<Side>> {
        let [ring] = &area.rings()[..] else {
            return None;
        };
        let reach = self.reach();
        let is_blank = |point: &V2| self.blank.iter().any(|area| area.contains(*point));
        if !self.by_curves(area).iter().all(is_blank) {
            return None;
        }

        let mut corners = Vec::new();
        for (before, after) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if Shape::Line(before.from, after.to).distance(before.to) > reach {
                corners.push(before.to);
            }
        }
        (corners.len() > 2).then(|| Profile::polygon(corners).boundary().collect())
    }

    fn step(&self, area: &Profile, ring: &[Side], along: V2) -> Option<Step> {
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
            let is_walled = WALL_PROBES
                .iter()
                .any(|t| self.is_hatched(side.from.lerp(&side.to, *t) - inward * reach));
            let [start, end] = [side.from, side.to].map(place);
            if (start.x - end.x).abs() < reach {
                continue;
            }
            if !is_walled || (start.y + end.y) * (start.x - end.x) < 0.0 {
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
            by_mouths: self.by_curves(area),
            bore: Bore {
                section: self.index,
                middle,
                along,
                flank,
                shifts: Vec::new(),
            },
        })
    }

    /// A line that has air on its other side is the mouth of a hole, and belongs to the body too.
    fn opening(&self, stack: &Stack, all: &[Stack]) -> Opening {
        let is_in =
            |stack: &Stack, point: V2| stack.steps.iter().any(|step| step.area.contains(point));
        let is_bored = |point: V2| all.iter().any(|stack| is_in(stack, point));
        let is_of_hole = |line: &&Shape| {
            let sideways = left_of(line.direction(0.5)) * self.reach();
            let sides = [sideways, -sideways].map(|by| line.at(OFF_MIDDLE) + by);
            sides.into_iter().any(|side| is_in(stack, side))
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
