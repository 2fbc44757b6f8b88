//! The beginning of one solver's search tree. Searches that start with the same decisions share them.

use super::Rule;

/// A tree stops growing at this many decisions, or this many ends.
pub const MOST_NODES: usize = 20_000;
const MOST_ENDS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Conflict(Rule),
    Solution,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    choice: Option<usize>,
    pub outcome: Option<Outcome>,
    pub children: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub title: String,
    /// The root comes first.
    pub nodes: Vec<Node>,
    /// The search went on after the tree was full.
    pub is_cut_off: bool,
    /// From the root to the latest decision.
    path: Vec<usize>,
    ends: usize,
}

impl Tree {
    pub fn new(title: String) -> Self {
        Self {
            title,
            nodes: vec![Node::default()],
            is_cut_off: false,
            path: vec![0],
            ends: 0,
        }
    }

    pub fn descend(&mut self, choice: usize) {
        let known = self.nodes[self.here()]
            .children
            .iter()
            .copied()
            .find(|&child| self.nodes[child].choice == Some(choice));
        let child = known.or_else(|| {
            self.sprout(Node {
                choice: Some(choice),
                ..Node::default()
            })
        });
        self.path.extend(child);
    }

    pub fn end(&mut self, outcome: Outcome) {
        self.sprout(Node {
            outcome: Some(outcome),
            ..Node::default()
        });
        self.ends += 1;
    }

    pub fn ascend(&mut self, depth: usize) {
        self.path.truncate(depth + 1);
    }

    fn here(&self) -> usize {
        self.path[self.path.len() - 1]
    }

    fn sprout(&mut self, node: Node) -> Option<usize> {
        self.is_cut_off |= self.nodes.len() >= MOST_NODES || self.ends >= MOST_ENDS;
        (!self.is_cut_off).then(|| {
            let (parent, child) = (self.here(), self.nodes.len());
            self.nodes[parent].children.push(child);
            self.nodes.push(node);
            child
        })
    }
}
