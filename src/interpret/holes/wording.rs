//! What a hole's callout says.
//!
//! The signs for diameter, depth and counterbore are often strokes, or letters of a symbol font, so
//! they are not needed. A number that matches a drawn circle is its diameter, and the next its
//! depth.

use crate::evidence::Bottom;
use crate::interpret::notes::numbers::with_point_or_comma;
use crate::interpret::threads::{CORE, sizes_in};
use regex::Regex;
use std::sync::LazyLock;

/// A written diameter is this near to the drawn one, as a share of it.
pub const SAME_DIAMETER: f64 = 0.012;

/// A counterbore that is written within this share of a drawn one is that one, misquoted. Lines
/// outrank text.
const MISQUOTED: f64 = 0.08;

/// No counterbore is this many times as wide as its hole. Such a number is about something else.
const WIDEST_COUNTERBORE: f64 = 4.0;

/// The angle of a chamfer to its axis, in degrees.
const CHAMFER_ANGLE: f64 = 45.0;

/// One diameter of a hole, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bore {
    pub diameter: f64,
    /// `None` where the callout does not say.
    pub bottom: Option<Bottom>,
    pub is_behind: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Said {
    /// The drawn ones from the narrowest up, and then those of the far side.
    pub bores: Vec<Bore>,
    pub is_tapped: bool,
    /// The size of its thread, as it is spelt.
    pub thread: Option<String>,
    /// Where the thread ends, which may be short of the hole's bottom.
    pub thread_end: Option<Bottom>,
    /// How many holes it speaks of.
    pub count: Option<usize>,
    /// The words name one of the drawn diameters, so they are about this hole.
    pub fits: bool,
}

static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
    let number = r"[0-9]*[.,]?[0-9]+";
    let metric = format!(r"[MМ]\s?{number}(?:\s?[x×]\s?[012][.,][0-9]+|[x×][123]\b)?");
    let unified = r"\x23?[0-9./]+\s?-\s?[0-9]+\s?UN[A-Z]*";
    let standard = r"(?:DIN|ISO|GB|JIS|ГОСТ)[\s/T]*[0-9-]+";
    // A small n is the sign for diameter in symbol fonts.
    let fit = r"-\s*[1-8][HGAB]\b|\b(?:[EFGHJKP]|(?-i:N))[0-9]{1,2}\b";
    let deviation = format!(r"[±+]\s*{number}|-\s*0[.,][0-9]+");

    let kinds = [
        format!("(?<thread>{metric}|{unified})"),
        format!(r"C(?<chamfer>{number})|[ \t]*(?<leg>{number})\s*[x×]\s*45\s*[°º˚]"),
        r"^\s*\(?(?<count>[0-9]+)\s*(?:[x×-]|отв)".into(),
        format!(r"(?<aside>{standard}|{fit}|{deviation}|\bR\s?{number})"),
        format!(r"(?<angle>{number})\s*[°º˚]"),
        format!(r"(?<sign>[Ø⌀∅Φ]\s*)?(?<number>{number})"),
        "(?<all>THR(?:U|OUGH)\\s*ALL|DURCH\\s*ALLES|完全贯穿|完全貫穿|全貫通|A\\s*TRAVERS\\s*TOUT)"
            .into(),
        "(?<through>THRU|THROUGH|DURCH|贯穿|貫穿|贯通|通孔|貫通|通し|СКВОЗ|DÉBOUCHANT|PASS?ANTE)"
            .into(),
        "(?<far>FAR\\s*SIDE|RÜCKSEIT|GEGENSEITE|远端|背面|反面|裏|С\\s*ОБРАТНОЙ)".into(),
        "(?<flat>FLAT[\\s-]*BOTTOM|FLACHER\\s*(?:GRUND|BODEN)|平底|ПЛОСК\\w*\\s*ДН)".into(),
        "(?<both>BOTH\\s*(?:SIDES|ENDS)|BEIDSEITIG|两端|两侧|両側|両面)".into(),
    ];
    Regex::new(&format!("(?mi){}", kinds.join("|"))).expect("the pattern is valid")
});

/// `drawn` are the diameters of the hole's circles, the narrowest first. `unit` is millimetres to a
/// written unit.
pub fn read(words: &str, drawn: &[f64], unit: f64) -> Said {
    let bores = drawn.iter().map(|&diameter| Bore {
        diameter,
        bottom: None,
        is_behind: false,
    });
    let mut reader = Reader {
        said: Said {
            bores: bores.collect(),
            ..Said::default()
        },
        current: None,
        named: Vec::new(),
        undrawn_chamfer: None,
    };

    let mut is_flat = false;
    for token in TOKEN.captures_iter(words) {
        let number = |name: &str| with_point_or_comma(token.name(name)?.as_str());
        if let Some(thread) = token.name("thread") {
            reader.thread(thread.as_str());
        } else if let Some(leg) = number("chamfer").or(number("leg")) {
            reader.chamfer(leg * unit);
        } else if let Some(count) = token.name("count") {
            reader.said.count = reader.said.count.or(count.as_str().parse().ok());
        } else if let Some(degrees) = number("angle") {
            reader.angle(degrees);
        } else if let Some(value) = number("number").filter(|&value| value > 0.0) {
            let decimals = token["number"]
                .split_once(['.', ','])
                .map(|(_, decimals)| decimals.len());
            reader.number(Number {
                value: value * unit,
                rounding: decimals
                    .map_or(0.0, |decimals| unit / 2.0 / 10_f64.powi(decimals as i32)),
                has_sign: token.name("sign").is_some(),
            });
        } else if token.name("all").is_some() {
            reader.end(Bottom::Through);
        } else if token.name("through").is_some() {
            reader.end(Bottom::Wall);
        } else if token.name("far").or(token.name("both")).is_some() {
            reader.far_side();
        }
        is_flat |= token.name("flat").is_some();
    }

    // The drilled hole's own depth, where one is given, outranks that of its thread.
    let mut said = reader.said;
    said.bores[0].bottom = said.bores[0].bottom.or(said.thread_end);
    if let Some(Bottom::Drilled(depth)) = said.bores[0].bottom
        && is_flat
    {
        said.bores[0].bottom = Some(Bottom::Flat(depth));
    }
    said.bores
        .retain(|bore| !bore.is_behind || bore.bottom.is_some());
    said
}

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Thread,
    Bore(usize),
}

/// In millimetres.
struct Number {
    value: f64,
    /// Half of its last decimal.
    rounding: f64,
    /// The sign for diameter stands before it.
    has_sign: bool,
}

struct Reader {
    said: Said,
    /// What the next depth or angle is of.
    current: Option<Subject>,
    /// The bores whose diameters have been read.
    named: Vec<usize>,
    /// The diameter of a chamfer that no circle shows. It is cut only if it is on the far side.
    undrawn_chamfer: Option<f64>,
}

impl Reader {
    fn place(&self) -> Option<usize> {
        self.current.map(|subject| match subject {
            Subject::Thread => 0,
            Subject::Bore(place) => place,
        })
    }

    fn thread(&mut self, words: &str) {
        let hole = self.said.bores[0].diameter;
        let fits = |major: &f64| (CORE.start..1.0 + SAME_DIAMETER).contains(&(hole / major));
        if sizes_in(words).iter().any(fits) {
            self.said.is_tapped = true;
            self.said.thread = Some(words.into());
            self.said.fits = true;
            self.current = Some(Subject::Thread);
        }
    }

    fn number(
        &mut self,
        Number {
            value,
            rounding,
            has_sign,
        }: Number,
    ) {
        let is_drawn = |place: &usize| {
            (has_sign || !self.named.contains(place))
                && (self.said.bores[*place].diameter - value).abs()
                    < (SAME_DIAMETER * value).max(rounding)
        };
        // A counterbore may be as deep as another circle is wide, but it always has a depth.
        let wants_depth = self
            .place()
            .is_some_and(|place| place > 0 && self.said.bores[place].bottom.is_none());
        let drawn = (0..self.said.bores.len())
            .find(is_drawn)
            .filter(|_| has_sign || !wants_depth);

        let is_open = !has_sign && self.bottom().is_some_and(|bottom| bottom.is_none());
        let misquoted = (1..self.said.bores.len()).find(|place| {
            !self.named.contains(place)
                && (self.said.bores[*place].diameter - value).abs() < MISQUOTED * value
        });
        let times_as_wide = value / self.said.bores[0].diameter;
        match (drawn, self.place()) {
            (Some(place), _) => self.name(place),
            (None, Some(0)) if is_open => self.end(Bottom::Drilled(value)),
            (None, Some(_)) if is_open => self.end(Bottom::Flat(value)),
            (None, Some(_)) if let Some(place) = misquoted => self.name(place),
            (None, Some(_)) if (1.0..WIDEST_COUNTERBORE).contains(&times_as_wide) => {
                self.said.bores.push(Bore {
                    diameter: value,
                    bottom: None,
                    is_behind: true,
                });
                self.name(self.said.bores.len() - 1);
            }
            (None, _) => {}
        }
    }

    /// A note such as `C0.5` or `2x45°`, which gives the width of a chamfer round the hole's mouth.
    fn chamfer(&mut self, leg: f64) {
        // No chamfer is as wide as its hole, so that is the diameter of a countersink.
        if leg > self.said.bores[0].diameter {
            self.number(Number {
                value: leg,
                rounding: 0.0,
                has_sign: true,
            });
            self.angle(CHAMFER_ANGLE);
            return;
        }

        let is_drawn = |pair: &[Bore]| {
            let outer = pair[0].diameter + 2.0 * leg;
            !pair[1].is_behind && (pair[1].diameter - outer).abs() < SAME_DIAMETER * outer
        };
        if let Some(inner) = self.said.bores.windows(2).position(is_drawn) {
            self.name(inner + 1);
            self.angle(CHAMFER_ANGLE);
        } else {
            self.undrawn_chamfer = Some(self.said.bores[0].diameter + 2.0 * leg);
        }
    }

    fn name(&mut self, place: usize) {
        self.said.fits = true;
        self.named.push(place);
        self.current = Some(Subject::Bore(place));
    }

    fn angle(&mut self, degrees: f64) {
        if let Some(place @ 1..) = self.place().filter(|_| (30.0..180.0).contains(&degrees)) {
            // A chamfer is given by its angle to the axis.
            let included = if degrees < 60.0 {
                2.0 * degrees
            } else {
                degrees
            };
            self.said.bores[place].bottom = Some(Bottom::Cone(included));
        }
    }

    /// That of what is being spoken of.
    fn bottom(&mut self) -> Option<&mut Option<Bottom>> {
        Some(match self.current? {
            Subject::Thread => &mut self.said.thread_end,
            Subject::Bore(place) => &mut self.said.bores[place].bottom,
        })
    }

    fn end(&mut self, bottom: Bottom) {
        if let Some(own) = self.bottom() {
            own.get_or_insert(bottom);
        }
    }

    /// The last bore is on the far side as well as drawn, or instead.
    fn far_side(&mut self) {
        if let Some(diameter) = self.undrawn_chamfer.take() {
            self.said.fits = true;
            self.said.bores.push(Bore {
                diameter,
                bottom: Some(Bottom::Cone(2.0 * CHAMFER_ANGLE)),
                is_behind: true,
            });
        } else if let Some(place @ 1..) = self
            .place()
            .filter(|&place| !self.said.bores[place].is_behind)
        {
            self.said.bores.push(Bore {
                is_behind: true,
                ..self.said.bores[place]
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Bottom::*;

    fn bottoms(words: &str, drawn: &[f64]) -> Vec<Option<Bottom>> {
        read(words, drawn, 1.0)
            .bores
            .iter()
            .map(|bore| bore.bottom)
            .collect()
    }

    #[test]
    fn depths_follow_their_diameters_with_or_without_signs() {
        let counterbored = [Some(Through), Some(Flat(4.4))];
        assert_eq!(
            bottoms("4X Ø4.5 THRU ALL\n⌴Ø8 ↧4.4", &[4.5, 8.0]),
            counterbored
        );
        assert_eq!(
            bottoms("4 x 4,50 DURCH ALLES\n8 4,40", &[4.5, 8.0]),
            counterbored
        );
        assert_eq!(
            bottoms("4 x n 4.50 完全贯穿\nv n 8 x 4.40", &[4.5, 8.0]),
            counterbored
        );
        assert_eq!(bottoms("Ø6 H7 12 DEEP", &[6.0]), [Some(Drilled(12.0))]);
        assert_eq!(
            bottoms("Ø3.4 THRU\n6.3 X 90°", &[3.4, 6.3]),
            [Some(Wall), Some(Cone(90.0))]
        );
    }

    #[test]
    fn a_chamfer_is_neither_a_depth_nor_a_count() {
        for words in ["Ø6 C2", "Ø6 2x45°", "Ø6\n2 x 45°", "Ø6\n10 X 45°"] {
            assert_eq!(bottoms(words, &[6.0, 10.0]), [None, Some(Cone(90.0))]);
            assert_eq!(read(words, &[6.0, 10.0], 1.0).count, None);
        }
        assert_eq!(bottoms("Ø6 C0.5", &[6.0]), [None]);
    }

    #[test]
    fn a_tapped_hole_is_as_deep_as_its_drill() {
        assert_eq!(
            bottoms("2 x 4.20 14\nM5 - 6H 10", &[4.2]),
            [Some(Drilled(14.0))]
        );
        assert_eq!(bottoms("M5x0.8 10\n4.20 14", &[4.2]), [Some(Drilled(14.0))]);
        assert_eq!(bottoms("6-M5 深10", &[4.2]), [Some(Drilled(10.0))]);
    }

    #[test]
    fn a_counterbore_that_is_not_drawn_is_on_the_far_side() {
        let behind = Bore {
            diameter: 10.0,
            bottom: Some(Flat(5.0)),
            is_behind: true,
        };
        assert_eq!(read("Ø5.5 THRU ⌴Ø10 ↧5", &[5.5], 1.0).bores[1], behind);
    }

    #[test]
    fn a_hole_may_be_said_to_be_flat_and_signs_may_touch_their_numbers() {
        assert_eq!(bottoms("Ø6 ↧10 FLAT BOTTOM", &[6.0]), [Some(Flat(10.0))]);
        assert_eq!(bottoms("2X n6 THRU", &[6.0]), [Some(Wall)]);
    }

    #[test]
    fn prose_and_a_misquoted_diameter_add_no_counterbore() {
        let words = "Ø6 through\nØ10.5 x 6 counterbore\nin 63 to attach X95";
        assert_eq!(bottoms(words, &[6.0, 10.0]), [Some(Wall), Some(Flat(6.0))]);
    }

    #[test]
    fn inches_are_converted_and_other_notes_do_not_fit() {
        assert_eq!(
            read("Ø.250 ↧.5", &[6.35], 25.4).bores[0].bottom,
            Some(Drilled(12.7))
        );
        assert!(!read("SEE NOTE 3", &[6.35], 1.0).fits);
    }
}
