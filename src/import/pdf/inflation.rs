//! Finds out what a PDF's streams inflate to before the reader, which sets no limit, inflates them.

use crate::import::DxfError;
use crate::import::caps::MOST_INFLATED;
use flate2::read::{DeflateDecoder, ZlibDecoder};
use hayro_interpret::hayro_syntax::object::{Name, Object};
use hayro_interpret::hayro_syntax::{Filter, Pdf};
use std::io::Read;

/// Two bytes of run-length code stand for up to 128.
const RUN_LENGTH_RATIO: usize = 64;

fn past_limit() -> DxfError {
    DxfError::PastLimit(format!(
        "its streams inflate to over {} MB",
        MOST_INFLATED >> 20
    ))
}

/// The streams that list the objects are inflated while the file is opened, so they are found by
/// their bytes.
pub fn check_index(bytes: &[u8]) -> Result<(), DxfError> {
    let headers = regex::bytes::Regex::new(r"(?s-u)/(?:ObjStm|XRef)\b.{0,2000}?stream\r?\n")
        .expect("the pattern is valid");
    let mut left = MOST_INFLATED;
    for header in headers.find_iter(bytes) {
        left -= inflated(&bytes[header.end()..], left)?.len();
    }
    Ok(())
}

/// Pictures are left out, as they are never decoded.
pub fn check_streams(pdf: &Pdf) -> Result<(), DxfError> {
    let contents: Vec<_> = pdf.pages().iter().flat_map(content_streams).collect();
    let mut left = MOST_INFLATED;
    for object in pdf.objects() {
        let Object::Stream(stream) = object else {
            continue;
        };
        let is_picture = stream
            .dict()
            .get::<Name>(b"Subtype")
            .is_some_and(|kind| &*kind == b"Image");
        if !is_picture || contents.contains(&stream.obj_id()) {
            let size = decoded_size(stream.raw_data().into_owned(), &stream.filters(), left)?;
            left = left.checked_sub(size).ok_or_else(past_limit)?;
        }
    }
    Ok(())
}

fn content_streams(
    page: &hayro_interpret::hayro_syntax::page::Page,
) -> Vec<hayro_interpret::hayro_syntax::object::ObjectIdentifier> {
    use hayro_interpret::hayro_syntax::object::Stream;
    match page.raw().get::<Object>(b"Contents") {
        Some(Object::Stream(stream)) => vec![stream.obj_id()],
        Some(Object::Array(streams)) => streams
            .iter::<Stream>()
            .map(|stream| stream.obj_id())
            .collect(),
        _ => Vec::new(),
    }
}

/// The size after all `filters`, or a bound on it.
fn decoded_size(mut data: Vec<u8>, filters: &[Filter], most: usize) -> Result<usize, DxfError> {
    for (done, filter) in filters.iter().enumerate() {
        let is_last = done + 1 == filters.len();
        data = match filter {
            Filter::FlateDecode => inflated(&data, most)?,
            Filter::Ascii85Decode => from_ascii85(&data),
            Filter::AsciiHexDecode => from_hex(&data),
            Filter::LzwDecode if is_last => return Ok(lzw_size(&data)),
            Filter::RunLengthDecode if is_last => return Ok(data.len() * RUN_LENGTH_RATIO),
            Filter::LzwDecode | Filter::RunLengthDecode => {
                return Err(DxfError::Unsupported(
                    "a stream is compressed twice over".into(),
                ));
            }
            _ => data,
        };
    }
    Ok(data.len())
}

/// As much as inflates without an error, as the reader takes that much too.
fn inflated(data: &[u8], most: usize) -> Result<Vec<u8>, DxfError> {
    let mut output = Vec::new();
    let allowed = most as u64 + 1;
    _ = ZlibDecoder::new(data)
        .take(allowed)
        .read_to_end(&mut output);
    if output.is_empty() {
        _ = DeflateDecoder::new(data)
            .take(allowed)
            .read_to_end(&mut output);
    }
    if output.len() > most {
        Err(past_limit())
    } else {
        Ok(output)
    }
}

fn from_ascii85(text: &[u8]) -> Vec<u8> {
    let mut digits = Vec::new();
    for &letter in text.iter().take_while(|&&letter| letter != b'~') {
        match letter {
            b'z' => digits.extend([0; 5]),
            b'!'..=b'u' => digits.push(u32::from(letter - b'!')),
            _ => {}
        }
    }

    let mut bytes = Vec::new();
    for group in digits.chunks(5) {
        let padded = group.iter().copied().chain([84; 4]).take(5);
        let value = padded.fold(0_u32, |value, digit| {
            value.wrapping_mul(85).wrapping_add(digit)
        });
        bytes.extend(&value.to_be_bytes()[..group.len() - 1]);
    }
    bytes
}

fn from_hex(text: &[u8]) -> Vec<u8> {
    let digits: Vec<u32> = text
        .iter()
        .filter_map(|&letter| char::from(letter).to_digit(16))
        .collect();
    digits
        .chunks_exact(2)
        .map(|pair| (pair[0] * 16 + pair[1]) as u8)
        .collect()
}

/// Decodes the lengths of the LZW table's entries, and not their bytes.
fn lzw_size(data: &[u8]) -> usize {
    const CLEAR: usize = 256;
    const END: usize = 257;
    const FULL_TABLE: usize = 4096;

    let mut lengths = vec![1; END + 1];
    let mut previous = None;
    let mut total = 0;
    let mut bits = data
        .iter()
        .flat_map(|byte| (0..8).rev().map(move |bit| usize::from(byte >> bit & 1)))
        .peekable();
    while bits.peek().is_some() {
        let width = ((lengths.len() + 1).ilog2() + 1).min(12);
        match bits
            .by_ref()
            .take(width as usize)
            .fold(0, |code, bit| code << 1 | bit)
        {
            END => break,
            CLEAR => {
                lengths.truncate(END + 1);
                previous = None;
            }
            code => {
                if let Some(length) = previous.filter(|_| lengths.len() < FULL_TABLE) {
                    lengths.push(length + 1);
                }
                let length = lengths.get(code).copied().unwrap_or(1);
                total += length;
                previous = Some(length);
            }
        }
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_encodings_give_their_bytes() {
        assert_eq!(from_ascii85(b"9jqo^ z\nBla~>"), b"Man \0\0\0\0is");
        assert_eq!(from_hex(b"4d 61\n6E>"), b"Man");
    }

    #[test]
    fn lzw_is_measured_without_decoding_it() {
        // Clear, 45, 258, 258, 65, 259, 66, end: five dashes, A, three dashes, B.
        assert_eq!(
            lzw_size(&[0x80, 0x0b, 0x60, 0x50, 0x22, 0x0c, 0x0c, 0x85, 0x01]),
            10
        );
    }
}
