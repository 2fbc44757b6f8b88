//! Bytes to group codes and values, whatever the encoding.

use crate::import::DxfError;
use encoding_rs::Encoding;
use std::borrow::Cow;

pub const COMMENT: i32 = 999;
const BINARY_SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

#[derive(Clone, Debug)]
pub enum Value<'a> {
    Text(Cow<'a, str>),
    Number(f64),
}

#[derive(Clone, Debug)]
pub struct Pair<'a> {
    pub code: i32,
    pub value: Value<'a>,
    pub position: u32,
}

impl Pair<'_> {
    pub fn text(&self) -> &str {
        match &self.value {
            Value::Text(text) => text,
            Value::Number(_) => "",
        }
    }

    /// Takes decimal commas, and reals where integers belong.
    pub fn number(&self) -> Option<f64> {
        match &self.value {
            Value::Number(number) => Some(*number),
            Value::Text(text) => text
                .parse()
                .ok()
                .or_else(|| text.replace(',', ".").parse().ok()),
        }
    }
}

pub enum Content<'a> {
    Ascii(Cow<'a, str>),
    Binary(&'a [u8]),
}

impl<'a> Content<'a> {
    pub fn decode(bytes: &'a [u8]) -> Result<Self, DxfError> {
        if bytes.starts_with(BINARY_SENTINEL) {
            return Ok(Self::Binary(bytes));
        }
        if let Some(kind) = other_format(bytes) {
            return Err(DxfError::NotDxf(Some(kind)));
        }
        let text = encoding_of(bytes).decode(bytes).0;
        if text.trim().is_empty() {
            Err(DxfError::Empty)
        } else {
            Ok(Self::Ascii(text))
        }
    }

    /// As many pairs as are whole; whether the file ends too soon is judged by its sections.
    pub fn pairs(&self) -> Result<Vec<Pair<'_>>, DxfError> {
        match self {
            Self::Ascii(text) => ascii_pairs(text),
            Self::Binary(bytes) => Ok(binary_pairs(bytes)),
        }
    }
}

fn other_format(bytes: &[u8]) -> Option<&'static str> {
    let signatures: [(&[u8], &str); 7] = [
        (b"\x89PNG", "an image"),
        (b"\xff\xd8\xff", "an image"),
        (b"GIF8", "an image"),
        (b"II*\0", "an image"),
        (b"MM\0*", "an image"),
        (b"PK\x03\x04", "a ZIP archive"),
        (b"ISO-10303", "a STEP file"),
    ];
    signatures
        .iter()
        .find(|(start, _)| bytes.starts_with(start))
        .map(|(_, kind)| *kind)
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        _ if Encoding::for_bom(bytes).is_some() => encoding_rs::UTF_8,
        [1..=127, 0, 1..=127, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => encoding_rs::UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => code_page(bytes),
    }
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    let header = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).to_ascii_uppercase();
    let number = header.split_once("ANSI_").map(|(_, rest)| {
        rest.chars()
            .take_while(char::is_ascii_digit)
            .collect::<String>()
    });
    match number.as_deref() {
        Some("932") => encoding_rs::SHIFT_JIS,
        Some("936") => encoding_rs::GBK,
        Some("949") => encoding_rs::EUC_KR,
        Some("950") => encoding_rs::BIG5,
        other => other
            .and_then(|page| Encoding::for_label(format!("windows-{page}").as_bytes()))
            .unwrap_or(encoding_rs::WINDOWS_1252),
    }
}

/// Lines are so short that a plain loop finds their ends sooner than `str::split` does.
fn lines_of(text: &str) -> impl Iterator<Item = &str> {
    let line_end = if text.contains('\n') { b'\n' } else { b'\r' };
    let mut start = 0;
    let lines = text.as_bytes().split(move |&byte| byte == line_end);
    lines.map(move |bytes| {
        let line = &text[start..start + bytes.len()];
        start += bytes.len() + 1;
        line
    })
}

fn ascii_pairs(text: &str) -> Result<Vec<Pair<'_>>, DxfError> {
    let mut lines = lines_of(text).map(str::trim_ascii).zip(1_u32..);
    let mut pairs: Vec<Pair> = Vec::new();
    while let Some((code, position)) = lines.find(|(line, _)| !line.is_empty()) {
        let Ok(code) = code.parse() else {
            let shown: String = code.chars().take(30).collect();
            return Err(match pairs.iter().any(|pair| pair.text() == "SECTION") {
                true => {
                    DxfError::Damaged(format!("line {position}: {shown:?} is not a group code"))
                }
                false => DxfError::NotDxf(None),
            });
        };
        let Some((value, _)) = lines.next() else {
            break;
        };
        pairs.push(Pair {
            code,
            value: Value::Text(value.into()),
            position,
        });
        if code == 0 && value == "EOF" {
            break;
        }
        if code == 2 && value == "THUMBNAILIMAGE" {
            // Thumbnails are often damaged, and hold nothing that is needed.
            let end = lines.find(|(line, _)| *line == "ENDSEC");
            pairs.extend(end.map(|(_, position)| Pair {
                code: 0,
                value: Value::Text("ENDSEC".into()),
                position,
            }));
        }
    }
    Ok(pairs)
}

fn binary_pairs(bytes: &[u8]) -> Vec<Pair<'_>> {
    let mut rest = &bytes[BINARY_SENTINEL.len()..];
    let wide_codes = rest.get(1) == Some(&0);
    let page = code_page(bytes);
    std::iter::from_fn(|| {
        let position = (bytes.len() - rest.len()) as u32;
        let narrow = if wide_codes {
            u8::MAX
        } else {
            take::<1>(&mut rest)?[0]
        };
        let code = if narrow == u8::MAX {
            i16::from_le_bytes(take(&mut rest)?).into()
        } else {
            narrow.into()
        };
        Some(Pair {
            code,
            value: binary_value(code, &mut rest, page)?,
            position,
        })
    })
    .collect()
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    let (head, tail) = rest.split_first_chunk()?;
    *rest = tail;
    Some(*head)
}

fn binary_value<'a>(code: i32, rest: &mut &'a [u8], page: &'static Encoding) -> Option<Value<'a>> {
    Some(match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
            Value::Number(f64::from_le_bytes(take(rest)?))
        }
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            Value::Number(i16::from_le_bytes(take(rest)?).into())
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => {
            Value::Number(i32::from_le_bytes(take(rest)?).into())
        }
        160..=169 => Value::Number(i64::from_le_bytes(take(rest)?) as f64),
        290..=299 => Value::Number(take::<1>(rest)?[0].into()),
        310..=319 | 1004 => {
            let length = take::<1>(rest)?[0];
            *rest = rest.get(length.into()..)?;
            Value::Text("".into())
        }
        _ => {
            let (text, tail) = rest.split_at(rest.iter().position(|&byte| byte == 0)?);
            *rest = &tail[1..];
            Value::Text(std::str::from_utf8(text).map_or_else(|_| page.decode(text).0, Cow::from))
        }
    })
}
