//! Seeded runs of what the fuzz targets in `fuzz` check.

mod common;

use common::promises::{conversion_ends_well, reading_ends_well};
use common::scribbles;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::cell::Cell;
use std::time::Duration;

/// No test depends on how fast the machine is.
const LIMIT: Duration = Duration::from_secs(3600);

const SAMPLES: [&str; 5] = [
    "bracket",
    "binary-inches",
    "framed-sheet",
    "section-offset",
    "slanted-hole",
];

proptest! {
    #![proptest_config(common::seeded(400))]

    #[test]
    fn damaged_bytes_are_read_or_refused(name in select(&SAMPLES[..]), edits in prop::collection::vec(any::<(Index, u8)>(), 1..9), end: Option<Index>) {
        let mut dxf = std::fs::read(common::fixture(name)).unwrap();
        edits.into_iter().for_each(|(place, byte)| *place.get_mut(&mut dxf) = byte);
        dxf.truncate(end.map_or(usize::MAX, |end| end.index(dxf.len())));
        reading_ends_well(&dxf, LIMIT);
    }
}

proptest! {
    #![proptest_config(common::seeded(300))]

    #[test]
    fn damaged_pdf_and_dwg_files_are_read_or_refused(name in select(&["motor-plate.pdf", "bracket.dwg"][..]), edits in prop::collection::vec(any::<(Index, u8)>(), 1..30)) {
        let mut bytes = common::bytes_of(name);
        edits.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        reading_ends_well(&bytes, LIMIT);
    }
}

proptest! { #![proptest_config(common::seeded(60))]

    #[test]
    fn changed_digits_give_a_solid_or_a_refusal(name in select(&SAMPLES[2..]), edits in prop::collection::vec((any::<Index>(), b'0'..=b'9'), 1..9)) {
        let mut dxf = std::fs::read(common::fixture(name)).unwrap();
        let decimals: Vec<usize> = (2..dxf.len()).filter(|&i| dxf[i - 1] == b'.' && dxf[i].is_ascii_digit()).collect();
        edits.into_iter().for_each(|(place, digit)| dxf[*place.get(&decimals)] = digit);
        conversion_ends_well(&dxf, LIMIT);
    }
}

#[test]
fn scribbles_give_a_solid_or_a_refusal() {
    let (mut runner, solids) = (
        proptest::test_runner::TestRunner::new(common::seeded(300)),
        Cell::new(0),
    );
    let run = runner.run(&prop::collection::vec(any::<u8>(), 0..26), |bytes| {
        solids.set(
            solids.get()
                + usize::from(conversion_ends_well(
                    scribbles::drawing(&bytes).as_bytes(),
                    LIMIT,
                )),
        );
        Ok(())
    });
    run.unwrap();
    assert!(
        solids.get() > 50,
        "only {} scribbles reach the end of the pipeline",
        solids.get()
    );
}
