//! Solids and stages in other formats.

mod ball;
mod bicubic;
mod clock;
pub mod dxf;
mod mesh;
pub mod script;
pub mod step;
pub mod svg;
pub mod views;

/// Text that stays text in an XML element, or in an attribute between double quotes.
fn xml_text(text: &str) -> String {
    let is_forbidden =
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    maud::Render::render(text.replace(is_forbidden, " ").as_str()).into_string()
}
