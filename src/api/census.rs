//! The way in to a developer's tool. It is no part of the API, and may change at any time.

use super::pipeline::likeliest_views;
use crate::reconstruct::brep::census::report;
use crate::{Error, Options};

/// Says, line by line, where the bottom-up engine loses the solid of `step` in its `drawing`.
pub fn census(drawing: &[u8], step: &str, options: &Options) -> Result<Vec<String>, Error> {
    let deadline = &options.deadline();
    let views = likeliest_views(drawing, options, deadline)?;
    let readings = options.readings(&views);
    Ok(report(step, views, &readings, deadline)?)
}
