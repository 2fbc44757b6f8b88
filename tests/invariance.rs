//! The solid does not depend on where the drawing lies, how large it is, or the order of its lines.

mod common;

use common::{assert_close, convert, fixture};
use orthosolid::Part;

/// Planes, cylinders, cones, spheres, a slanted axis, spline edges, and two views.
const DRAWINGS: [&str; 7] = [
    "bracket",
    "cut-corner",
    "countersunk-block",
    "ball-knob",
    "slanted-hole",
    "cross-drilled-shaft",
    "two-view-bracket",
];

#[derive(Clone)]
struct Group {
    code: i32,
    value: String,
}

/// A DXF file, as the entities and the text round them.
#[derive(Clone)]
struct Drawing {
    before: Vec<Group>,
    entities: Vec<Vec<Group>>,
    after: Vec<Group>,
}

/// A similarity of the sheet.
#[derive(Clone, Copy)]
struct Change {
    scale: f64,
    quarter_turn: bool,
    shift: [f64; 2],
}

const NO_CHANGE: Change = Change {
    scale: 1.0,
    quarter_turn: false,
    shift: [0.0, 0.0],
};

impl Drawing {
    fn read(name: &str) -> Self {
        let text = std::fs::read_to_string(fixture(name)).unwrap();
        let lines: Vec<&str> = text.lines().collect();
        let groups: Vec<Group> = lines
            .chunks_exact(2)
            .map(|pair| Group {
                code: pair[0].trim().parse().unwrap(),
                value: pair[1].into(),
            })
            .collect();

        let position = |from: usize, value: &str| {
            from + groups[from..]
                .iter()
                .position(|group| group.value == value)
                .unwrap()
        };
        let start = position(0, "ENTITIES") + 1;
        let end = position(start, "ENDSEC");
        let entities = groups[start..end].chunk_by(|_, next| next.code != 0);
        Self {
            before: groups[..start].to_vec(),
            entities: entities.map(<[Group]>::to_vec).collect(),
            after: groups[end..].to_vec(),
        }
    }

    fn changed(mut self, change: Change) -> Self {
        for entity in &mut self.entities {
            change.apply(entity);
        }
        self
    }

    fn shuffled(mut self, seed: u64) -> Self {
        let mut state = seed;
        for last in (1..self.entities.len()).rev() {
            state = state
                .wrapping_mul(6364136223846793005)
                .wrapping_add(1442695040888963407);
            self.entities
                .swap(last, (state >> 33) as usize % (last + 1));
        }
        self
    }

    fn solid(&self) -> Part {
        let groups = self
            .before
            .iter()
            .chain(self.entities.iter().flatten())
            .chain(&self.after);
        let text: String = groups
            .map(|group| format!("{}\n{}\n", group.code, group.value))
            .collect();
        convert(&text).best().clone()
    }
}

impl Change {
    fn apply(self, entity: &mut [Group]) {
        let kind = entity[0].value.clone();
        let number = |group: &Group| group.value.trim().parse::<f64>().unwrap();
        for index in 0..entity.len() {
            match (kind.as_str(), entity[index].code) {
                (_, code @ (10 | 11)) => {
                    let point = [number(&entity[index]), number(&entity[index + 1])];
                    // An ellipse's second point is its major axis, which no shift moves.
                    let [x, y] = self.moved(point, kind == "ELLIPSE" && code == 11);
                    entity[index].value = x.to_string();
                    entity[index + 1].value = y.to_string();
                }
                ("ARC" | "CIRCLE", 40) => {
                    entity[index].value = (number(&entity[index]) * self.scale).to_string();
                }
                ("ARC", 50 | 51) if self.quarter_turn => {
                    entity[index].value = (number(&entity[index]) + 90.0).to_string();
                }
                _ => {}
            }
        }
    }

    fn moved(self, [x, y]: [f64; 2], is_direction: bool) -> [f64; 2] {
        let turned = if self.quarter_turn { [-y, x] } else { [x, y] };
        let shift = if is_direction { [0.0; 2] } else { self.shift };
        [0, 1].map(|axis| turned[axis] * self.scale + shift[axis])
    }
}

fn sorted_sides(part: &Part) -> [f64; 3] {
    let [low, high] = part.bounds();
    let mut sides = [0, 1, 2].map(|axis| high[axis] - low[axis]);
    sides.sort_by(f64::total_cmp);
    sides
}

fn assert_similar(found: &Part, original: &Part, scale: f64) {
    assert_eq!(found.face_count(), original.face_count());
    assert_close(found.volume(), original.volume() * scale.powi(3));
    assert_close(found.area(), original.area() * scale.powi(2));
    for (side, expected) in sorted_sides(found).into_iter().zip(sorted_sides(original)) {
        assert_close(side, expected * scale);
    }
}

fn assert_unaffected_by(change: Change) {
    for name in DRAWINGS {
        println!("{name}");
        let drawing = Drawing::read(name);
        let original = drawing.solid();
        assert_similar(&drawing.changed(change).solid(), &original, change.scale);
    }
}

#[test]
fn a_shifted_drawing_gives_the_same_solid() {
    assert_unaffected_by(Change {
        shift: [-12345.678, 9876.5],
        ..NO_CHANGE
    });
}

#[test]
fn a_scaled_drawing_gives_the_solid_scaled() {
    for scale in [0.04, 37.5] {
        assert_unaffected_by(Change { scale, ..NO_CHANGE });
    }
}

#[test]
fn a_drawing_turned_a_quarter_gives_the_solid_turned() {
    assert_unaffected_by(Change {
        quarter_turn: true,
        ..NO_CHANGE
    });
}

#[test]
fn the_order_of_the_lines_does_not_matter() {
    for name in DRAWINGS {
        println!("{name}");
        let drawing = Drawing::read(name);
        let original = drawing.solid();
        for seed in 1..=3 {
            assert_similar(&drawing.clone().shuffled(seed).solid(), &original, 1.0);
        }
    }
}
