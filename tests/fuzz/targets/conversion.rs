//! Any bytes, through the whole conversion.

#![no_main]
#![allow(dead_code)]

#[path = "../../common/promises.rs"]
mod promises;

use std::time::Duration;

libfuzzer_sys::fuzz_target!(|dxf: &[u8]| {
    _ = promises::conversion_ends_well(dxf, Duration::from_secs(1));
});
