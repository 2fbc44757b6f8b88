//! A caller can stop the work.

mod common;

use common::{fixture, options};
use orthosolid::{Error, Stage};

#[test]
fn every_entry_point_says_that_it_was_cancelled() {
    let options = options();
    options.cancel.cancel();
    let drawing = fixture("bracket");

    let errors = [
        orthosolid::convert_file(&drawing, &options).err(),
        orthosolid::compare_file(&drawing, &options).err(),
        orthosolid::nearest_file(&drawing, &options).err(),
        orthosolid::inspect_file(&drawing, Stage::Faces, &options).err(),
        orthosolid::profile_file(&drawing, &options).0.err(),
        orthosolid::report_file(&drawing, &options).0.err(),
    ];
    for error in errors {
        assert!(matches!(error, Some(Error::Cancelled)), "{error:?}");
    }
}

#[test]
fn cancelling_keeps_what_was_built_and_builds_no_more() {
    let options = options();
    let drawing = fixture("two-view-pockets");
    let mut uncancelled = orthosolid::convert_file(&drawing, &options).unwrap();
    assert!(uncancelled.solution(20).is_some());

    let mut conversion = orthosolid::convert_file(&drawing, &options).unwrap();
    options.cancel.cancel();
    assert!(conversion.solution(20).is_none());
    assert_eq!(conversion.best().volume(), uncancelled.best().volume());
    assert!(!conversion.count().exact);
}
