//! Splits the marks of a view into segments that meet only at their ends.
//!
//! No segment turns back along either axis, so each lies in the box of its two ends. Segments keep
//! the order of their marks.

use super::ink::Ink;
use super::marks::Mark;
use crate::geometry::{PointSet, Shape, V2};
use crate::limits::{Deadline, TimedOut};
use petgraph::graph::{NodeIndex, UnGraph};

/// A place at which a mark is split.
struct Split {
    parameter: f64,
    node: NodeIndex,
}

struct Segment {
    from: NodeIndex,
    to: NodeIndex,
    mark: Mark,
}

/// The nodes are points in view coordinates, and the edges are the segments between them.
pub fn planar_graph(ink: &Ink, deadline: &Deadline) -> Result<UnGraph<V2, Mark>, TimedOut> {
    let mut nodes = PointSet::new(ink.tolerance.weld());
    let mut segments = Vec::new();
    for (mark, junctions) in ink.marks.iter().zip(ink.junctions()) {
        deadline.check()?;

        let mut splits = Vec::new();
        for parameter in split_parameters(&mark.shape, &junctions) {
            let node = NodeIndex::new(nodes.insert(mark.shape.at(parameter)));
            splits.push(Split { parameter, node });
        }
        splits.dedup_by_key(|split| split.node);

        for ends in splits.windows(2) {
            let shape = mark.shape.part(ends[0].parameter, ends[1].parameter);
            segments.push(Segment {
                from: ends[0].node,
                to: ends[1].node,
                mark: mark.with_shape(shape),
            });
        }
    }

    let mut graph = UnGraph::default();
    for &point in nodes.points() {
        graph.add_node(point);
    }
    for segment in segments {
        graph.add_edge(segment.from, segment.to, segment.mark);
    }
    Ok(graph)
}

/// The parameters of a shape's junctions, extreme points and ends, in order.
fn split_parameters(shape: &Shape, junctions: &[V2]) -> Vec<f64> {
    let mut parameters: Vec<f64> = junctions.iter().map(|&at| shape.locate(at)).collect();
    parameters.extend(shape.extremes());
    parameters.extend([0.0, 1.0]);
    parameters.sort_by(f64::total_cmp);
    parameters
}
