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
/// They are narrower than this many heights of the lettering,
const WIDEST_MARK: f64 = 2.0;
/// and stand no more than this many outside the frame.
const FARTHEST_MARK: f64 = 4.0;
/// A dimension measures a rule if it starts within this many heights of it.
const ANCHOR_REACH: f64 = 0.6;
/// A line within this many heights of where a dimension starts belongs to a view.
const VIEW_REACH: f64 = 2.0;

/// Rules that hang together.
struct Grid {
    /// Their places among the strokes, in order.
    rules: Vec<usize>,
    bounds: Box2,
}

/// What a grid is judged by.
struct Survey<'a> {
    drawing: &'a Drawing,
    rules: StrokeIndex<'a>,
    anchors: &'a [V2],
    lettering: f64,
    /// Rules that come this close meet.
    reach: f64,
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
    let survey = Survey {
        drawing,
        rules: StrokeIndex::new(&drawing.strokes, |stroke| is_ruled(stroke, drawing.reach())),
        anchors,
        lettering,
        reach: (lettering * MEETING).max(drawing.reach()),
    };

    let mut purposes = survey.tables_and_frames(deadline)?;
    for symbol in survey.symbols(&purposes, deadline)? {
        purposes.entry(symbol).or_insert(Purpose::Symbol);
    }
    for (own, purpose) in purposes {
        drawing.strokes[own].set_aside(purpose);
    }
    Ok(())
}

impl Survey<'_> {
    /// The rules of both, by their places among the strokes.
    fn tables_and_frames(&self, deadline: &Deadline) -> Result<BTreeMap<usize, Purpose>, TimedOut> {
        let grids = grids(self.drawing, &self.rules, self.reach, deadline)?;
        let mut tables = Vec::new();
        for grid in grids.iter().filter(|grid| grid.rules.len() > FEWEST_CELLS) {
            deadline.check()?;
            if self.is_table(grid) {
                tables.push(grid);
            }
        }
        let frames = grids.iter().filter(|grid| self.is_frame(grid, &tables));

        let mut purposes = BTreeMap::new();
        for grid in tables.iter().copied().chain(frames) {
            let purpose = if self.spans_sheet(grid) {
                Purpose::Frame
            } else {
                Purpose::Table
            };
            purposes.extend(grid.rules.iter().map(|&rule| (rule, purpose)));
        }
        Ok(purposes)
    }

    fn is_table(&self, grid: &Grid) -> bool {
        let cells = written_cells(grid, self.drawing);
        cells >= SURE_CELLS
            || (cells >= FEWEST_CELLS && !self.is_measured(grid) && !self.is_pointed_into(grid))
    }

    fn is_frame(&self, grid: &Grid, tables: &[&Grid]) -> bool {
        let inside = grid.bounds.grown(self.reach);
        let holds_the_rest = tables.iter().any(|table| inside.encloses(&table.bounds))
            || self.anchors.iter().any(|&anchor| inside.contains(anchor));
        self.spans_sheet(grid)
            && holds_the_rest
            && !self.is_measured(grid)
            && !self.bears_edges(grid)
    }

    fn spans_sheet(&self, grid: &Grid) -> bool {
        let sheet = self.drawing.bounds().size();
        (0..2).all(|axis| grid.bounds.size()[axis] > FRAME_SPAN * sheet[axis])
    }

    fn is_on(&self, grid: &Grid, point: V2, reach: f64) -> bool {
        let near = self.rules.near(point, reach);
        near.iter()
            .any(|rule| grid.rules.binary_search(rule).is_ok())
    }

    fn is_measured(&self, grid: &Grid) -> bool {
        let is_on_it = |anchor: &&V2| self.is_on(grid, **anchor, self.lettering * ANCHOR_REACH);
        self.anchors.iter().filter(is_on_it).count() >= 2
    }

    /// A view may hang together with the boxes of its tolerances. No leader points into a table.
    fn is_pointed_into(&self, grid: &Grid) -> bool {
        let is_small = grid.bounds.diagonal() < FRAME_SPAN * self.drawing.bounds().diagonal();
        let inside = grid.bounds.grown(-self.reach);
        is_small
            && self
                .drawing
                .leaders
                .iter()
                .any(|leader| inside.contains(leader.tip))
    }

    /// Whether hidden lines end on it, as they do on the outline of a part.
    fn bears_edges(&self, grid: &Grid) -> bool {
        let strokes = self.drawing.strokes.iter();
        let hidden = strokes.filter(|stroke| stroke.role == Role::Hidden);
        let mut ends = hidden.flat_map(|stroke| stroke.shape.ends());
        ends.any(|end| self.is_on(grid, end, self.drawing.reach()))
    }

    /// The strokes in the small cells that the `furniture` makes, or in the margin of its frame.
    fn symbols(
        &self,
        furniture: &BTreeMap<usize, Purpose>,
        deadline: &Deadline,
    ) -> Result<Vec<usize>, TimedOut> {
        let Self {
            drawing, lettering, ..
        } = *self;
        let walls = Walls::new(furniture.keys().map(|&rule| &drawing.strokes[rule]));
        if walls.sides.is_empty() {
            return Ok(Vec::new());
        }

        let largest_cell = LARGEST_CELL * drawing.bounds().size().product();
        let is_framed = furniture.values().any(|&purpose| purpose == Purpose::Frame);
        let frame = Box2::around(walls.sides.iter().copied());
        let field = frame.grown(-MARGIN * frame.size().min());
        let anchors = BoxIndex::new(self.anchors.iter().map(|&anchor| Box2::at(anchor)));
        let is_in_margin = |bounds: &Box2| {
            // A sheet that was cropped has views where its margin would be.
            !anchors.any(&bounds.grown(VIEW_REACH * lettering), |_| true)
                && bounds.size().min() < WIDEST_MARK * lettering
                && frame.grown(FARTHEST_MARK * lettering).encloses(bounds)
                && !field.overlaps(bounds)
        };

        let mut symbols = Vec::new();
        for (own, stroke) in drawing.strokes.iter().enumerate() {
            deadline.check()?;
            let bounds = stroke.shape.bounds();
            let is_symbol = match walls.cell_around(stroke.shape.at(0.47)) {
                Some(cell) => {
                    cell.size().product() < largest_cell && cell.grown(lettering).encloses(&bounds)
                }
                None => is_framed && is_in_margin(&bounds),
            };
            if is_symbol {
                symbols.push(own);
            }
        }
        Ok(symbols)
    }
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
