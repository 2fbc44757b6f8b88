//! Turns any bytes into a sound DXF file: three views of a cube, and things drawn on a coarse grid over them.
//! Lines that touch, coincide and cross at their ends are then common, and many drawings still have a solid.

const SIDE: f64 = 32.0;
const FRONT: [f64; 2] = [0.0, 0.0];
const TOP: [f64; 2] = [0.0, 50.0];
const RIGHT: [f64; 2] = [50.0, 0.0];
const PENS: [&str; 4] = ["CONTINUOUS", "HIDDEN", "HIDDEN", "CENTER"];
const MOST_THINGS: usize = 12;

pub fn drawing(bytes: &[u8]) -> String {
    let views = if bytes.len().is_multiple_of(2) {
        &[FRONT, TOP, RIGHT][..]
    } else {
        &[FRONT, TOP]
    };
    let outlines = views
        .iter()
        .map(|&view| rectangle(PENS[0], view, [0.0; 2], [SIDE; 2]));
    let things = bytes
        .as_chunks()
        .0
        .iter()
        .take(MOST_THINGS)
        .map(|&recipe| thing(recipe, views));
    format!(
        "0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n",
        outlines.chain(things).collect::<String>()
    )
}

fn point(code: u8, view: [f64; 2], at: [f64; 2]) -> String {
    format!(
        "1{code}\n{}\n2{code}\n{}\n",
        view[0] + at[0],
        view[1] + at[1]
    )
}

fn rectangle(pen: &str, view: [f64; 2], a: [f64; 2], b: [f64; 2]) -> String {
    let corners = [a, [b[0], a[1]], b, [a[0], b[1]]]
        .map(|corner| point(0, view, corner))
        .concat();
    format!("0\nLWPOLYLINE\n6\n{pen}\n90\n4\n70\n1\n{corners}")
}

fn thing([kind, style, numbers @ ..]: [u8; 6], views: &[[f64; 2]]) -> String {
    let [x, y, u, v] =
        numbers.map(|number| f64::from(number % 17) * 2.0 + if number > 250 { 1e-3 } else { 0.0 });
    let (pen, view, radius) = (
        PENS[usize::from(style % 4)],
        views[usize::from(style / 4) % views.len()],
        u / 4.0,
    );
    let start = |name: &str| format!("0\n{name}\n6\n{pen}\n{}", point(0, view, [x, y]));
    let from_the_sides = |[left, right]: [f64; 2], [near, far]: [f64; 2]| {
        let sides = [(FRONT, left, right), (RIGHT, near, far)]
            .into_iter()
            .take(views.len() - 1);
        sides
            .map(|(view, from, to)| rectangle(PENS[1], view, [from, v], [to, SIDE]))
            .collect::<String>()
    };
    match kind % 16 {
        0..4 => {
            let round = format!("0\nCIRCLE\n{}40\n{radius}\n", point(0, TOP, [x, y]));
            round + &from_the_sides([x - radius, x + radius], [y - radius, y + radius])
        }
        4..8 => {
            rectangle(PENS[0], TOP, [x, y], [x + radius, y + radius])
                + &from_the_sides([x, x + radius], [y, y + radius])
        }
        8 => start("LINE") + &point(1, view, [u, v]),
        9 => rectangle(pen, view, [x, y], [u, v]),
        10 => format!("{}40\n{radius}\n", start("CIRCLE")),
        11 => format!(
            "{}40\n{radius}\n50\n{}\n51\n{}\n",
            start("ARC"),
            v * 22.5,
            f64::from(kind / 16) * 45.0
        ),
        12 => {
            format!(
                "{}{}40\n0.5\n41\n0\n42\n{}\n",
                start("ELLIPSE"),
                point(1, [0.0; 2], [radius, v / 4.0]),
                kind / 32
            )
        }
        13 => format!(
            "0\nSPLINE\n6\n{pen}\n71\n3\n{}",
            [[x, y], [u, y], [u, v]]
                .map(|at| point(1, view, at))
                .concat()
        ),
        14 => {
            let corners = [[x, y], [u, y], [u, v], [x, v]]
                .map(|corner| point(0, view, corner))
                .concat();
            format!(
                "0\nHATCH\n2\nANSI31\n70\n0\n91\n1\n92\n2\n72\n0\n73\n1\n93\n4\n{corners}97\n0\n75\n0\n"
            )
        }
        _ => format!(
            "{}40\n3\n1\n{}\n",
            start("TEXT"),
            ["A", "A-A", "SCALE 2:1", "6x %%c4", "M8"][usize::from(kind / 16) % 5]
        ),
    }
}
