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
    let fit = r"-\s*[1-8][HGAB]\b|\b[EFGHJKNP][0-9]{1,2}\b";
    let deviation = format!(r"[±+]\s*{number}|-\s*0[.,][0-9]+");

    let kinds = [
        format!("(?<thread>{metric}|{unified})"),
        r"^\s*\(?(?<count>[0-9]+)\s*(?:[x×-]|отв)".into(),
        format!(r"(?<aside>{standard}|{fit}|{deviation}|\bR\s?{number})"),
        format!(r"(?<angle>{number})\s*[°º˚]"),
        format!(r"(?<sign>[Ø⌀∅Φ]\s*)?(?<number>{number})"),
        "(?<all>THR(?:U|OUGH)\\s*ALL|DURCH\\s*ALLES|完全贯穿|完全貫穿|全貫通|A\\s*TRAVERS\\s*TOUT)"
            .into(),
        "(?<through>THRU|THROUGH|DURCH|贯穿|貫穿|贯通|通孔|貫通|通し|СКВОЗ|DÉBOUCHANT|PASS?ANTE)"
            .into(),
        "(?<far>FAR\\s*SIDE|RÜCKSEIT|GEGENSEITE|远端|背面|反面|裏|С\\s*ОБРАТНОЙ)".into(),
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
        thread_end: None,
    };

    for token in TOKEN.captures_iter(words) {
        let number = |name: &str| with_point_or_comma(token.name(name)?.as_str());
        if let Some(thread) = token.name("thread") {
            reader.thread(thread.as_str());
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
        } else if token.name("far").is_some() {
            reader.far_side();
        }
    }

    // The drilled hole's own depth, where one is given, outranks that of its thread.
    let mut said = reader.said;
    said.bores[0].bottom = said.bores[0].bottom.or(reader.thread_end);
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
    thread_end: Option<Bottom>,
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
        match (drawn, self.place()) {
            (Some(place), _) => self.name(place),
            (None, Some(0)) if is_open => self.end(Bottom::Drilled(value)),
            (None, Some(_)) if is_open => self.end(Bottom::Flat(value)),
            (None, Some(_)) if value > self.said.bores[0].diameter => {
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
            Subject::Thread => &mut self.thread_end,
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
        if let Some(place @ 1..) = self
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
    fn inches_are_converted_and_other_notes_do_not_fit() {
        assert_eq!(
            read("Ø.250 ↧.5", &[6.35], 25.4).bores[0].bottom,
            Some(Drilled(12.7))
        );
        assert!(!read("SEE NOTE 3", &[6.35], 1.0).fits);
    }
}
