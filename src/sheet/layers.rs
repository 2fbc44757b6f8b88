//! What the names of layers and line types say.

use super::Role;

pub const THREAD_LAYERS: &[&str] = &[
    "THREAD",
    "GEWINDE",
    "FILETAGE",
    "ROSCA",
    "РЕЗЬБ",
    "螺纹",
    "ねじ",
];
pub const BREAK_LAYERS: &[&str] = &["BREAK", "BRUCH", "FREIHAND", "ОБРЫВ", "波浪", "破断"];

pub fn names_any(name: &str, words: &[&str]) -> bool {
    words.iter().any(|word| name.contains(word))
}

fn first_named(name: &str, table: &[(Role, &[&str])]) -> Option<Role> {
    table
        .iter()
        .find(|(_, words)| names_any(name, words))
        .map(|(role, _)| *role)
}

pub fn by_line_type_name(name: &str) -> Option<Role> {
    first_named(
        name,
        &[
            (
                Role::Phantom,
                &["PHANTOM", "DIVIDE", "ISO05", "ISO09", "ISO12"],
            ),
            (
                Role::Centre,
                &[
                    "CENTER", "CENTRE", "DASHDOT", "CHAIN", "ISO04", "ISO08", "ISO10",
                ],
            ),
            (Role::Hidden, &["HIDDEN", "DASH", "ISO02", "ISO03"]),
        ],
    )
}

pub fn by_layer_name(name: &str) -> Option<Role> {
    first_named(
        name,
        &[
            (
                Role::Hidden,
                &[
                    "HIDDEN",
                    "VERDECKT",
                    "UNSICHTBAR",
                    "CACHÉ",
                    "OCULT",
                    "НЕВИДИМ",
                    "虚线",
                    "かくれ",
                    "隠れ",
                ],
            ),
            (
                Role::Centre,
                &[
                    "CENTER", "CENTRE", "AXIS", "AXES", "MITTEL", "ACHSE", "ОСИ", "ОСЕВ", "中心",
                ],
            ),
            (Role::Annotation, THREAD_LAYERS),
            (Role::Annotation, BREAK_LAYERS),
            (
                Role::Annotation,
                &[
                    "DIM",
                    "DEFPOINTS",
                    "HATCH",
                    "TEXT",
                    "NOTE",
                    "ANNOT",
                    "TITLE",
                    "BORDER",
                    "SYMBOL",
                    "CONSTRUCTION",
                    "HILFSLINIE",
                    "BEMA",
                    "SCHRAFF",
                    "COTA",
                    "РАЗМЕР",
                    "ШТРИХОВК",
                    "尺寸",
                    "标注",
                    "剖面线",
                    "寸法",
                ],
            ),
        ],
    )
}
