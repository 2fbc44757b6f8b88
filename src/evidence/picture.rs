//! The lines of one view, both whole and as a planar graph. All points are in view coordinates.

use super::ink::Ink;
use super::marks::Mark;
use super::planar_graph::planar_graph;
use crate::geometry::{Box2, BoxIndex, Shape, Tolerance, V2};
use crate::limits::{Deadline, TimedOut};
use petgraph::graph::{EdgeIndex, UnGraph};

#[derive(Debug)]
pub struct Picture {
    /// Whole lines and curves.
    pub ink: Ink,
    /// The same, split into segments at every end, crossing and extreme point.
    pub graph: UnGraph<V2, Mark>,
    /// The centre lines that reach into the view.
    pub centre_lines: Vec<Shape>,
    /// The box round the ink.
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
        let graph = planar_graph(&ink, deadline)?;
        let segment_index =
            BoxIndex::new(graph.edge_weights().map(|segment| segment.shape.bounds()));

        Ok(Self {
            ink,
            graph,
            centre_lines,
            bounds,
            segment_index,
        })
    }

    /// The segment at `index` among the edges of the graph.
    pub fn segment(&self, index: usize) -> &Mark {
        &self.graph[EdgeIndex::new(index)]
    }

    pub fn segments(&self) -> impl Iterator<Item = &Mark> {
        self.graph.edge_weights()
    }

    /// The segments whose boxes overlap `area`, in order.
    pub fn segments_in(&self, area: &Box2) -> impl Iterator<Item = &Mark> {
        let indices = self.segment_index.overlapping(area);
        indices.into_iter().map(|index| self.segment(index))
    }

    /// Whether a segment ends within `reach` of `point`.
    pub fn has_node_near(&self, point: V2, reach: f64) -> bool {
        self.segments_in(&Box2::at(point).grown(reach))
            .flat_map(|segment| segment.shape.ends())
            .any(|end| (end - point).norm() < reach)
    }

    /// Whether `segment` is part of a straight line that ends in mid-air, as the picture of a sharp
    /// edge never does.
    pub fn is_dangling(&self, segment: &Mark) -> bool {
        if !segment.shape.is_line() {
            return false;
        }

        // Other marks may cross the segment's middle, so its own are told by their line.
        let tolerance = self.ink.tolerance;
        let line = segment.line_key(tolerance);
        self.ink
            .marks_at(segment.shape.at(0.5), tolerance.weld())
            .into_iter()
            .filter(|&mark| self.ink.marks[mark].line_key(tolerance) == line)
            .any(|mark| self.has_free_end(mark))
    }

    /// Whether the mark at `index` has an end that no other mark comes near.
    fn has_free_end(&self, index: usize) -> bool {
        let reach = self.ink.tolerance.speck();
        let ends = self.ink.marks[index].shape.ends();
        ends.into_iter()
            .any(|end| self.ink.marks_at(end, reach) == [index])
    }
}
