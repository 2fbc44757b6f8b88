//! The planar graph of one view.

use super::{Ink, Mark, merged};
use crate::geometry::{
    Box2, BoxIndex, OFF_MIDDLE, PointSet, Shape, Tolerance, V2, bisect, left_of,
};
use crate::limits::{Deadline, TimedOut};
use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};

#[derive(Debug)]
pub struct Picture {
    /// Whole lines and curves.
    pub ink: Ink,
    /// The same, split at every end, crossing and extreme point.
    pub graph: UnGraph<V2, Mark>,
    /// The centre lines that reach into the view.
    pub centre_lines: Vec<Shape>,
    pub bounds: Box2,
    segment_index: BoxIndex<2>,
}

impl Picture {
    pub fn new(
        marks: Vec<Mark>,
        mut centre_lines: Vec<Shape>,
        tolerance: Tolerance,
        deadline: &Deadline,
    ) -> Result<Self, TimedOut> {
        let bounds = Box2::around(marks.iter().map(|mark| mark.shape.bounds()));
        centre_lines.retain(|line| line.bounds().overlaps(&bounds));
        let ink = Ink::new(marks, tolerance);
        let graph = split(&ink, deadline)?;
        let segment_index =
            BoxIndex::new(graph.edge_weights().map(|segment| segment.shape.bounds()));
        Ok(Self {
            graph,
            ink,
            centre_lines,
            bounds,
            segment_index,
        })
    }

    /// What is left of it outside some strips of the paper.
    pub fn without(&self, strips: &[Box2], deadline: &Deadline) -> Result<Self, TimedOut> {
        let tolerance = self.ink.tolerance;
        let outside = |mark: &Mark| {
            let (shape, mut cuts) = (
                &mark.shape,
                [mark.shape.extremes(), vec![0.0, 1.0]].concat(),
            );
            cuts.sort_by(f64::total_cmp);
            let sides = strips.iter().flat_map(|strip| {
                [strip.low, strip.high].map(|corner| (strip.size().imin(), corner))
            });
            let crossings = sides.flat_map(|(along, corner)| {
                let side = move |t: f64| (shape.at(t) - corner)[along].signum();
                cuts.windows(2)
                    .filter(move |pair| side(pair[0]) != side(pair[1]))
                    .map(move |pair| bisect(side, pair[0], pair[1]))
            });
            let mut cuts: Vec<f64> = crossings.chain([0.0, 1.0]).collect();
            cuts.sort_by(f64::total_cmp);
            let parts = cuts
                .windows(2)
                .filter(|pair| pair[0] < pair[1])
                .map(|pair| shape.part(pair[0], pair[1]));
            let kept = parts.filter(|part| {
                part.length() > tolerance.on_line()
                    && strips
                        .iter()
                        .all(|strip| !strip.grown(tolerance.weld()).contains(part.at(0.5)))
            });
            kept.map(|part| mark.with_shape(part)).collect::<Vec<_>>()
        };
        Self::new(
            self.ink.marks.iter().flat_map(outside).collect(),
            self.centre_lines.clone(),
            tolerance,
            deadline,
        )
    }

    /// What is left of it without the segments that lie on some lines.
    pub fn erased(&self, lines: &[&Shape], deadline: &Deadline) -> Result<Self, TimedOut> {
        let tolerance = self.ink.tolerance;
        let index = BoxIndex::new(lines.iter().map(|line| line.bounds()));
        let lies_on = |segment: &Mark, line: &Shape| {
            [OFF_MIDDLE, 0.9]
                .iter()
                .all(|&t| line.distance(segment.shape.at(t)) < tolerance.weld())
        };
        let is_erased = |segment: &&Mark| {
            index.any(&segment.shape.bounds().grown(tolerance.weld()), |line| {
                lies_on(segment, lines[line])
            })
        };

        let mut kept = Vec::new();
        for mark in &self.ink.marks {
            deadline.check()?;
            let area = mark.shape.bounds().grown(tolerance.weld());
            let own = self
                .segments_in(&area)
                .filter(|segment| lies_on(segment, &mark.shape));
            let (erased, rest): (Vec<&Mark>, Vec<&Mark>) = own.partition(is_erased);
            if erased.is_empty() {
                kept.push(mark.clone());
            } else {
                kept.extend(merged(rest.into_iter().cloned().collect(), tolerance));
            }
        }
        Self::new(kept, self.centre_lines.clone(), tolerance, deadline)
    }

    pub fn segments_in(&self, area: &Box2) -> impl Iterator<Item = &Mark> {
        self.segment_index
            .overlapping(area)
            .into_iter()
            .map(|i| self.segment(i))
    }

    /// Whether `segment` is part of a straight line that ends in mid-air, as no sharp edge's picture does.
    pub fn is_dangling(&self, segment: &Mark) -> bool {
        let (ink, reach) = (&self.ink, self.ink.tolerance.speck());
        let is_own =
            |&i: &usize| ink.marks[i].line_key(ink.tolerance) == segment.line_key(ink.tolerance);
        let mut own = ink
            .marks_at(segment.shape.at(0.5), ink.tolerance.weld())
            .into_iter()
            .filter(is_own);
        matches!(segment.shape, Shape::Line(..))
            && own.any(|i| {
                ink.marks[i]
                    .shape
                    .ends()
                    .iter()
                    .any(|&end| ink.marks_at(end, reach) == [i])
            })
    }

    /// A point and the direction of the line that the picture is most nearly symmetrical about: a
    /// centre line if it has any, else one along or across its longest lines.
    pub fn mirror_line(&self) -> Option<(V2, V2)> {
        const DIRECTIONS_TRIED: usize = 6;
        let points: Vec<V2> = self
            .segments()
            .flat_map(|segment| [0.0, 0.37].map(|t| segment.shape.at(t)))
            .collect();
        let straight = |shape: &&Shape| matches!(shape, Shape::Line(..));
        let mut lines: Vec<(V2, V2, f64)> = self
            .centre_lines
            .iter()
            .filter(straight)
            .map(|line| (line.at(0.5), line.direction(0.5), line.length()))
            .collect();
        if lines.is_empty() {
            let directions = self
                .ink
                .marks
                .iter()
                .map(|mark| &mark.shape)
                .filter(straight)
                .take(DIRECTIONS_TRIED)
                .map(|line| line.direction(0.5));
            for along in directions.flat_map(|along| [along, left_of(along)]) {
                let turned = Box2::of(
                    points
                        .iter()
                        .map(|point| V2::new(point.dot(&along), point.dot(&left_of(along)))),
                );
                lines.push((left_of(along) * turned.centre().y, along, turned.size().x));
            }
        }
        let symmetry = |&(on, along, _): &(V2, V2, f64)| {
            let mirrored = points
                .iter()
                .map(|point| point - left_of(along) * 2.0 * (point - on).dot(&left_of(along)));
            mirrored
                .filter(|&point| self.ink.is_inked(point, self.ink.tolerance.on_line()))
                .count()
        };
        let best = lines
            .into_iter()
            .map(|line| (symmetry(&line), line))
            .max_by(|a, b| a.0.cmp(&b.0).then(a.1.2.total_cmp(&b.1.2)))?;
        (best.0 * 3 > points.len()).then_some((best.1.0, best.1.1))
    }

    pub fn has_node_near(&self, point: V2, reach: f64) -> bool {
        self.segments_in(&Box2::at(point).grown(reach))
            .any(|segment| {
                segment
                    .shape
                    .ends()
                    .iter()
                    .any(|end| (end - point).norm() < reach)
            })
    }

    pub fn segment(&self, index: usize) -> &Mark {
        &self.graph[EdgeIndex::new(index)]
    }

    pub fn segments(&self) -> impl Iterator<Item = &Mark> {
        self.graph.edge_weights()
    }
}

fn split(ink: &Ink, deadline: &Deadline) -> Result<UnGraph<V2, Mark>, TimedOut> {
    let mut nodes = PointSet::new(ink.tolerance.weld());
    let mut segments = Vec::new();
    for (mark, junctions) in ink.marks.iter().zip(ink.junctions()) {
        deadline.check()?;
        let shape = &mark.shape;
        let mut cuts: Vec<f64> = junctions
            .iter()
            .map(|&at| shape.locate(at))
            .chain(shape.extremes())
            .chain([0.0, 1.0])
            .collect();
        cuts.sort_by(f64::total_cmp);
        let mut cuts: Vec<(f64, usize)> = cuts
            .into_iter()
            .map(|t| (t, nodes.insert(shape.at(t))))
            .collect();
        cuts.dedup_by_key(|cut| cut.1);
        segments.extend(cuts.windows(2).map(|pair| {
            (
                pair[0].1,
                pair[1].1,
                mark.with_shape(shape.part(pair[0].0, pair[1].0)),
            )
        }));
    }
    let mut graph = UnGraph::default();
    nodes
        .points()
        .iter()
        .for_each(|&node| _ = graph.add_node(node));
    segments.into_iter().for_each(|(from, to, mark)| {
        _ = graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), mark)
    });
    Ok(graph)
}
