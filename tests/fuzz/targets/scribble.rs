//! Sound files with odd geometry, through the whole conversion.

#![no_main]
#![allow(dead_code)]

#[path = "../../common/promises.rs"]
mod promises;
#[path = "../../common/scribbles.rs"]
mod scribbles;

use std::time::Duration;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = promises::conversion_ends_well(scribbles::drawing(bytes).as_bytes(), Duration::from_secs(1));
});
