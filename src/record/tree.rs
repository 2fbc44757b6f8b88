//! The beginning of one solver's search tree.
//!
//! Searches that start with the same decisions share their nodes. A tree's size is bounded however
//! long the search runs, and it says when it was cut off.

use super::rule::Rule;

/// A tree stops growing at this many nodes. Raised, a long search takes more memory to profile.
const MOST_NODES: usize = 20_000;

/// It also stops at this many conflicts and solutions. Raised, its picture is too large to read.
const MOST_ENDS: usize = 60;

/// The root's place among the nodes.
const ROOT: usize = 0;

/// How a branch ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Conflict(Rule),
    Solution,
}

/// A decision, the end of a branch, or the root, which is neither.
#[derive(Clone, Debug, Default)]
pub struct Node {
    choice: Option<usize>,
    pub outcome: Option<Outcome>,
    /// Places in [`Tree::nodes`], in the order in which they were reached.
    pub children: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub title: String,
    /// The root comes first.
    pub nodes: Vec<Node>,
    /// The search went on after the tree was full.
    pub is_cut_off: bool,
    /// The nodes from the root to the latest decision.
    path: Vec<usize>,
    /// How many branches have ended.
    ends: usize,
}

impl Tree {
    pub fn new(title: String) -> Self {
        Self {
            title,
            nodes: vec![Node::default()],
            is_cut_off: false,
            path: vec![ROOT],
            ends: 0,
        }
    }

    /// Follows a decision, along the branch that it took before if there is one.
    pub fn descend(&mut self, choice: usize) {
        let child = self.child_for(choice).or_else(|| {
            self.add_child(Node {
                choice: Some(choice),
                ..Node::default()
            })
        });
        self.path.extend(child);
    }

    /// Ends the branch of the latest decision.
    pub fn end(&mut self, outcome: Outcome) {
        self.add_child(Node {
            outcome: Some(outcome),
            ..Node::default()
        });
        self.ends += 1;
    }

    /// Goes back to where `depth` decisions were in force.
    pub fn ascend(&mut self, depth: usize) {
        self.path.truncate(depth + 1);
    }

    fn current(&self) -> usize {
        *self.path.last().expect("the root is never taken back")
    }

    fn child_for(&self, choice: usize) -> Option<usize> {
        let mut children = self.nodes[self.current()].children.iter().copied();
        children.find(|&child| self.nodes[child].choice == Some(choice))
    }

    /// Hangs a node under the current one and gives its place, unless the tree is full.
    fn add_child(&mut self, node: Node) -> Option<usize> {
        if self.nodes.len() >= MOST_NODES || self.ends >= MOST_ENDS {
            self.is_cut_off = true;
            return None;
        }

        let parent = self.current();
        let child = self.nodes.len();
        self.nodes[parent].children.push(child);
        self.nodes.push(node);
        Some(child)
    }
}
