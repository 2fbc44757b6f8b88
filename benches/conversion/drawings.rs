//! Families of drawings that grow with one number.

use crate::plot;
use crate::sheet::{CENTRE, HIDDEN, circle, file, line, rectangle};

const PITCH: f64 = 20.0;
const THICKNESS: f64 = 16.0;
/// Between views.
const GAP: f64 = 30.0;

/// Three views of a square plate. `cell` draws into it at each of `count` places of a grid, given the
/// place's number, its middle in the view from above, and its middle's x in the view from the side.
fn plate(count: u32, cell: impl Fn(u32, [f64; 2], f64) -> String) -> String {
    let columns = (1..)
        .find(|columns| columns * columns >= count)
        .unwrap_or(1);
    let width = f64::from(columns) * PITCH;
    let (top, side) = (THICKNESS + GAP, width + GAP);
    let outlines = rectangle("", [0.0, 0.0], [width, THICKNESS])
        + &rectangle("", [0.0, top], [width, top + width])
        + &rectangle("", [side, 0.0], [side + width, THICKNESS]);
    let cells = (0..count).map(|number| {
        let [x, y] =
            [number % columns, number / columns].map(|step| (f64::from(step) + 0.5) * PITCH);
        cell(number, [x, top + y], side + y)
    });
    file(&(outlines + &cells.collect::<String>()))
}

/// A plate with through holes. It has one virtual block more than it has holes.
pub fn holes(count: u32) -> String {
    plate(count, |_, centre, side| {
        let walls = [centre[0] - 4.0, centre[0] + 4.0, side - 4.0, side + 4.0];
        circle("", centre, 4.0)
            + &walls
                .map(|x| line(HIDDEN, [x, 0.0], [x, THICKNESS]))
                .concat()
    })
}

/// A plate with up to 160 through holes, plotted on a framed A4 sheet as a PDF file.
pub fn plotted_holes(count: u32) -> Vec<u8> {
    const COLUMNS: u32 = 16;
    const RADIUS: f64 = 3.0;

    let mut page = plot::frame("SCALE 1:1")
        + &plot::rectangle(plot::THICK, [30.0, 60.0], [200.0, 70.0])
        + &plot::rectangle(plot::THICK, [30.0, 85.0], [200.0, 195.0])
        + &plot::dimension([30.0, 200.0], 60.0, "170");
    for number in 0..count {
        let x = 40.0 + f64::from(number % COLUMNS) * 10.0;
        let y = 95.0 + f64::from(number / COLUMNS) * 10.0;
        page += &plot::circle(plot::THICK, [x, y], 2.0 * RADIUS);
        for wall in [x - RADIUS, x + RADIUS] {
            page += &plot::path(plot::DASHED, &[[wall, 60.0], [wall, 70.0]]);
        }
    }
    plot::pages(&[&page])
}

/// A plate with square pockets, each of a size and a depth of its own.
pub fn pockets(count: u32) -> String {
    plate(count, |number, [x, y], side| {
        let share = f64::from(number) / f64::from(count);
        let (half, floor) = (3.0 + 5.0 * share, 2.0 + 12.0 * share);
        let walls = [x, side]
            .map(|middle| rectangle(HIDDEN, [middle - half, floor], [middle + half, THICKNESS]));
        rectangle("", [x - half, y - half], [x + half, y + half]) + &walls.concat()
    })
}

/// A shaft whose every step is thinner than the last, from the front and from its thin end.
pub fn steps(count: u32) -> String {
    let (length, widest) = (f64::from(count) * 5.0, f64::from(count) + 4.0);
    let end_view = [length + GAP + widest, 0.0];
    let step = |number: u32| {
        let (from, radius) = (f64::from(number) * 5.0, widest - f64::from(number));
        rectangle("", [from, -radius], [from + 5.0, radius]) + &circle("", end_view, radius)
    };
    file(
        &(line(CENTRE, [-3.0, 0.0], [length + 3.0, 0.0])
            + &(0..count).map(step).collect::<String>()),
    )
}

/// Two views of a bar with `pairs` of pockets, whose two depths may go to either of a pair.
pub fn ambiguous(pairs: u32) -> String {
    let length = f64::from(pairs) * PITCH + 10.0;
    let pair = |number: u32| {
        let [left, right] = [10.0, 20.0].map(|x| x + f64::from(number) * PITCH);
        rectangle("", [left, 105.0], [right, 118.0])
            + &rectangle("", [left, 129.0], [right, 146.0])
            + &rectangle(HIDDEN, [left, 9.0], [right, 30.0])
            + &line(HIDDEN, [left, 22.0], [right, 22.0])
    };
    let outlines =
        rectangle("", [0.0, 0.0], [length, 30.0]) + &rectangle("", [0.0, 100.0], [length, 150.0]);
    file(&(outlines + &(0..pairs).map(pair).collect::<String>()))
}
