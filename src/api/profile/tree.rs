//! Search trees as SVG: the root at the left, and a row for each solution and each dead end.

use crate::record::{Node, Outcome, Tree};

const MOST_TREES: usize = 16;
const ROW: usize = 16;
const COLUMN: usize = 34;
const LABEL_ROOM: usize = 420;

pub fn svg(trees: &[Tree]) -> String {
    let mut page = Page::default();
    page.heading("Numbers are decisions along a branch.");
    let mut searched: Vec<&Tree> = trees.iter().filter(|tree| tree.nodes.len() > 1).collect();
    searched.sort_by_key(|tree| &tree.title);
    for tree in searched.iter().take(MOST_TREES) {
        page.heading(&format!(
            "{}{}",
            tree.title,
            if tree.is_cut_off {
                " (its beginning only)"
            } else {
                ""
            }
        ));
        page.branches(tree, &tree.nodes[0], 1);
    }
    match searched.len() {
        0 => page.heading("No blocks were searched."),
        count if count > MOST_TREES => page.heading("Further trees are left out."),
        _ => {}
    }

    let width = page.columns * COLUMN + LABEL_ROOM;
    let height = (page.rows + 1) * ROW;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         font-family=\"sans-serif\" font-size=\"11\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
        page.body
    )
}

#[derive(Default)]
struct Page {
    body: String,
    rows: usize,
    columns: usize,
}

impl Page {
    fn heading(&mut self, words: &str) {
        self.body += &format!(
            "<text x=\"8\" y=\"{}\" font-weight=\"bold\">{words}</text>\n",
            (self.rows + 1) * ROW
        );
        self.rows += 2;
    }

    /// Draws all below `node`, which stands in the present row. A run of decisions without a fork
    /// is one line.
    fn branches(&mut self, tree: &Tree, node: &Node, column: usize) {
        let x = column * COLUMN;
        let y = self.rows * ROW;
        self.columns = self.columns.max(column);
        if node.children.is_empty() {
            return self.leaf(node.outcome, x, y);
        }
        for &child in &node.children {
            let mut end = &tree.nodes[child];
            let mut decisions = usize::from(end.outcome.is_none());
            while let [only] = end.children[..] {
                end = &tree.nodes[only];
                decisions += usize::from(end.outcome.is_none());
            }
            let row = self.rows * ROW;
            self.body +=
                &format!("<path d=\"M{x} {y}V{row}h{COLUMN}\" fill=\"none\" stroke=\"#888\"/>\n");
            self.body += &format!(
                "<text x=\"{}\" y=\"{}\" font-size=\"9\">{decisions}</text>\n",
                x + 4,
                row - 3
            );
            self.branches(tree, end, column + 1);
        }
    }

    fn leaf(&mut self, outcome: Option<Outcome>, x: usize, y: usize) {
        let (colour, words) = match outcome {
            Some(Outcome::Solution) => ("#182", "meets the rules".into()),
            Some(Outcome::Conflict(rule)) => ("#c22", format!("conflict: {}", rule.name())),
            None => ("#888", "left".into()),
        };
        self.body += &format!(
            "<circle cx=\"{x}\" cy=\"{y}\" r=\"4\" fill=\"{colour}\"/>\
             <text x=\"{}\" y=\"{}\" fill=\"{colour}\">{words}</text>\n",
            x + 8,
            y + 4
        );
        self.rows += 1;
    }
}
