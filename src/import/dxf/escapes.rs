//! Letters that a file's code page lacks. Any name or text may hold them as `\U+XXXX` or
//! `\M+NXXXX`.

use super::pairs::{Pair, Value};
use regex::{Captures, Regex};
use std::sync::LazyLock;

static ESCAPE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"\\(?:[Uu]\+|[Mm]\+(?<page>[1-5]))(?<code>[0-9A-Fa-f]{4})")
        .expect("the pattern is valid")
});

pub fn decode(pairs: &mut [Pair]) {
    for pair in pairs {
        if let Value::Text(text) = &mut pair.value
            && text.bytes().any(|byte| byte == b'\\')
        {
            *text = ESCAPE.replace_all(text, letter).into_owned().into();
        }
    }
}

fn letter(escape: &Captures) -> String {
    let code = u16::from_str_radix(&escape["code"], 16).unwrap_or_default();
    let page = match escape.name("page").map(|page| page.as_str()) {
        None => return String::from_utf16_lossy(&[code]),
        Some("1") => encoding_rs::SHIFT_JIS,
        Some("2") => encoding_rs::BIG5,
        Some("5") => encoding_rs::GBK,
        Some(_) => encoding_rs::EUC_KR,
    };
    page.decode_without_bom_handling(&code.to_be_bytes())
        .0
        .into_owned()
}
