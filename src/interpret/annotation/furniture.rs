//! Title blocks, tables and the frames that they hang on, with the logos and symbols in their
//! cells.
//!
//! They are known by their writing: level and upright rules that box several texts in cells of
//! their own.

use super::StrokeIndex;
use crate::evidence::Purpose;
use crate::geometry::{Box2, BoxIndex, Shape, V2};
use crate::interpret::drawing::{Drawing, Role, Stroke};
use crate::limits::{Deadline, TimedOut};
use petgraph::unionfind::UnionFind;
use std::collections::{BTreeMap, BTreeSet};

/// Rules that box texts in fewer cells than this may be a view with labelled faces.
const FEWEST_CELLS: usize = 3;
/// With this many written cells it is a table, even if a dimension starts beside it.
const SURE_CELLS: usize = 8;
/// A written cell is no higher than this many heights of its text.
const HIGHEST_CELL: f64 = 9.0;
/// Rules that come this close, in heights of the lettering, meet. Title blocks are drawn
/// carelessly.
const MEETING: f64 = 0.1;
/// The cell of a logo takes less than this share of the frame's area; the field with the views
/// takes more.
const LARGEST_CELL: f64 = 0.05;
/// Rules that span this share of all that is drawn, both ways, are a frame and no mere table.
const FRAME_SPAN: f64 = 0.7;

/// Zone marks and centring arrows stand within this share of the frame's size from its border.
const MARGIN: f64 = 0.08;

/// Rules that hang together.
struct Grid {
    rules: Vec<usize>,
    bounds: Box2,
}

/// `anchors` are the points that dimensions measure from.
pub fn set_aside(
    drawing: &mut Drawing,
    anchors: &[V2],
    deadline: &Deadline,
) -> Result<(), TimedOut> {
    let Some(lettering) = drawing.lettering() else {
        return Ok(());
    };
    let reach = (lettering * MEETING).max(drawing.reach());
    let rules = StrokeIndex::new(&drawing.strokes, |stroke| is_ruled(stroke, drawing.reach()));
    let grids = grids(drawing, &rules, reach, deadline)?;
    let is_measured = |grid: &Grid| {
        let on_grid = |anchor: &&V2| {
            rules
                .near(**anchor, lettering * 0.6)
                .iter()
                .any(|rule| grid.rules.binary_search(rule).is_ok())
        };
        anchors.iter().filter(on_grid).count() >= 2
    };

    // A view may hang together with the boxes of its tolerances. No leader points into a table.
    let is_pointed_into = |grid: &Grid| {
        let is_small = grid.bounds.diagonal() < FRAME_SPAN * drawing.bounds().diagonal();
        is_small
            && drawing
                .leaders
                .iter()
                .any(|leader| grid.bounds.grown(-reach).contains(leader.tip))
    };

    let mut tables = Vec::new();
    for grid in grids.iter().filter(|grid| grid.rules.len() > FEWEST_CELLS) {
        deadline.check()?;
        let cells = written_cells(grid, drawing);
        if cells >= SURE_CELLS
            || (cells >= FEWEST_CELLS && !is_measured(grid) && !is_pointed_into(grid))
        {
            tables.push(grid);
        }
    }
    let sheet = drawing.bounds();
    let spans_sheet =
        |grid: &Grid| (0..2).all(|axis| grid.bounds.size()[axis] > FRAME_SPAN * sheet.size()[axis]);
    let is_frame = |grid: &&Grid| {
        let inside = grid.bounds.grown(reach);
        let holds_the_rest = tables.iter().any(|table| inside.encloses(&table.bounds))
            || anchors.iter().any(|&anchor| inside.contains(anchor));
        spans_sheet(grid)
            && holds_the_rest
            && !is_measured(grid)
            && !bears_edges(grid, drawing, &rules)
    };
    let frames: Vec<&Grid> = grids.iter().filter(is_frame).collect();

    let mut purposes = BTreeMap::new();
    for grid in tables.iter().chain(&frames) {
        let purpose = if spans_sheet(grid) {
            Purpose::Frame
        } else {
            Purpose::Table
        };
        purposes.extend(grid.rules.iter().map(|&rule| (rule, purpose)));
    }
    let walls = Walls::new(purposes.keys().map(|&rule| &drawing.strokes[rule]));
    let frame = Box2::around(walls.sides.iter().copied());
    let field = frame.grown(-MARGIN * frame.size().min());
    let is_framed = purposes.values().any(|&purpose| purpose == Purpose::Frame);
    // A sheet that was cropped has views where its margin would be.
    let anchor_index = BoxIndex::new(anchors.iter().map(|&anchor| Box2::at(anchor)));
    let is_by_a_dimension =
        |bounds: &Box2| anchor_index.any(&bounds.grown(2.0 * lettering), |_| true);
    for (own, stroke) in drawing
        .strokes
        .iter()
        .enumerate()
        .filter(|_| !walls.sides.is_empty())
    {
        deadline.check()?;
        let bounds = stroke.shape.bounds();
        let is_small = |cell: &Box2| cell.size().product() < LARGEST_CELL * sheet.size().product();
        let cell = walls.cell_around(stroke.shape.at(0.47));
        let is_in_cell =
            cell.is_some_and(|cell| is_small(&cell) && cell.grown(lettering).encloses(&bounds));
        let is_in_margin = is_framed
            && cell.is_none()
            && !is_by_a_dimension(&bounds)
            && bounds.size().min() < 2.0 * lettering
            && frame.grown(4.0 * lettering).encloses(&bounds)
            && !field.overlaps(&bounds);
        if is_in_cell || is_in_margin {
            purposes.entry(own).or_insert(Purpose::Symbol);
        }
    }

    for (own, purpose) in purposes {
        drawing.strokes[own].set_aside(purpose);
    }
    Ok(())
}

/// Whether it is continuous, all level and upright, and no part of a dimension.
fn is_ruled(stroke: &Stroke, reach: f64) -> bool {
    let is_free = stroke.role == Role::Visible
        || (stroke.role == Role::Annotation && stroke.purpose == Purpose::ByName);
    is_free
        && matches!(stroke.shape, Shape::Line(..) | Shape::Path(_))
        && stroke
            .shape
            .points(0.0)
            .windows(2)
            .all(|side| (side[1] - side[0]).abs().min() < reach)
}

/// Rules hang together where one ends on another. Those that merely cross may be a view drawn over
/// the frame.
fn grids(
    drawing: &Drawing,
    rules: &StrokeIndex,
    reach: f64,
    deadline: &Deadline,
) -> Result<Vec<Grid>, TimedOut> {
    let all = rules.overlapping(&drawing.bounds());
    let mut sets = UnionFind::new(drawing.strokes.len());
    for &rule in &all {
        deadline.check()?;
        for end in drawing.strokes[rule].shape.ends() {
            for other in rules.near(end, reach) {
                sets.union(rule, other);
            }
        }
    }

    let mut grids: BTreeMap<usize, Grid> = BTreeMap::new();
    for rule in all {
        let grid = grids.entry(sets.find_mut(rule)).or_insert(Grid {
            rules: Vec::new(),
            bounds: Box2::empty(),
        });
        grid.rules.push(rule);
        grid.bounds = grid.bounds.joined(&drawing.strokes[rule].shape.bounds());
    }
    Ok(grids.into_values().collect())
}

/// Whether hidden lines end on it, as they do on the outline of a part.
fn bears_edges(grid: &Grid, drawing: &Drawing, rules: &StrokeIndex) -> bool {
    let mut ends = drawing
        .strokes
        .iter()
        .filter(|stroke| stroke.role == Role::Hidden)
        .flat_map(|stroke| stroke.shape.ends());
    ends.any(|end| {
        rules
            .near(end, drawing.reach())
            .iter()
            .any(|rule| grid.rules.binary_search(rule).is_ok())
    })
}

fn written_cells(grid: &Grid, drawing: &Drawing) -> usize {
    let walls = Walls::new(grid.rules.iter().map(|&rule| &drawing.strokes[rule]));
    let mut cells = BTreeSet::new();
    for (place, text) in drawing.texts.iter().enumerate() {
        if !grid.bounds.contains(text.middle()) || drawing.numbers.contains(&place) {
            continue;
        }
        let cell = walls
            .cell_around(text.middle())
            .filter(|cell| cell.size().min() < HIGHEST_CELL * text.height);
        cells.extend(cell.map(|cell| [cell.low.x.to_bits(), cell.low.y.to_bits()]));
    }
    cells.len()
}

/// The sides of some rules.
struct Walls {
    sides: Vec<Box2>,
    index: BoxIndex<2>,
    extent: f64,
}

impl Walls {
    fn new<'a>(rules: impl Iterator<Item = &'a Stroke>) -> Self {
        let mut sides = Vec::new();
        for rule in rules {
            sides.extend(
                rule.shape
                    .points(0.0)
                    .windows(2)
                    .map(|side| Box2::of([side[0], side[1]])),
            );
        }
        Self {
            index: BoxIndex::new(sides.iter().copied()),
            extent: Box2::around(sides.iter().copied()).diagonal(),
            sides,
        }
    }

    /// The box between the nearest walls on all four sides.
    fn cell_around(&self, point: V2) -> Option<Box2> {
        let mut cell = Box2::at(point);
        for way in [V2::x(), V2::y(), -V2::x(), -V2::y()] {
            let met = self
                .index
                .overlapping(&Box2::of([point, point + way * self.extent]));
            let distance = met
                .into_iter()
                .map(|side| (self.sides[side].centre() - point).dot(&way))
                .min_by(f64::total_cmp)?;
            cell = cell.joined(&Box2::at(point + way * distance));
        }
        Some(cell)
    }
}
