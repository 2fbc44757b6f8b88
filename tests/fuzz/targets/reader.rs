//! Any bytes, through the reader.

#![no_main]
#![allow(dead_code)]

#[path = "../../common/promises.rs"]
mod promises;

use std::time::Duration;

libfuzzer_sys::fuzz_target!(|dxf: &[u8]| {
    promises::reading_ends_well(dxf, Duration::from_secs(1));
});
