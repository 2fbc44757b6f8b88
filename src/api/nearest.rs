//! The solid that comes nearest to a drawing that none fits.

use super::pipeline::{likeliest_views, read_file, readings};
use crate::evidence::{Reading, Views};
use crate::kernel::solid::Solid;
use crate::limits::Deadline;
use crate::reconstruct::brep::Job;
use crate::reconstruct::csg;
use crate::verify::{Mismatch, Verified, mismatches};
use crate::{Error, Options, Part, Problem};
use std::path::Path;

/// A closed, manifold solid that is **not verified**: redrawing it need not give the drawing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nearest {
    /// The solid.
    pub part: Part,
    /// Where its views differ from the drawing's, the longest line first.
    pub differences: Vec<Problem>,
}

/// As [`nearest`], for the drawing at `path`.
pub fn nearest_file(path: impl AsRef<Path>, options: &Options) -> Result<Nearest, Error> {
    nearest(&read_file(path.as_ref())?, options)
}

/// A starting point for remodelling a drawing that [`convert`](crate::convert) refuses. Both engines
/// propose solids, and the one with the least length of differing lines is taken.
pub fn nearest(drawing: &[u8], options: &Options) -> Result<Nearest, Error> {
    options.check()?;
    let deadline = &options.deadline();
    let views = likeliest_views(drawing, options, deadline)?;
    let readings = readings(&views, options);
    let settings = options.settings();
    // Each engine leaves time for what comes after it.
    let job = Job {
        views: &views,
        readings: &readings,
        settings: &settings,
        recorder: &Default::default(),
        deadline: &deadline.halved(),
    };
    let mut solids = if views.is_lone() {
        Vec::new()
    } else {
        job.nearest()
    };
    solids.extend(readings.iter().filter_map(|reading| {
        Some((
            csg::nearest(&views.as_read(reading), &settings, &deadline.halved())?,
            reading,
        ))
    }));
    let compared = solids
        .into_iter()
        .filter_map(|(solid, reading)| Compared::new(solid, &views, reading, deadline));
    let Some(Compared {
        solid,
        reading,
        found,
    }) = compared.min_by(|a, b| a.shortfall().total_cmp(&b.shortfall()))
    else {
        deadline.check()?;
        return Err(Error::NoSolid(Vec::new()));
    };
    Ok(Nearest {
        part: Part::new(
            Verified {
                solid,
                repairs: Vec::new(),
            },
            Vec::new(),
            &views,
            reading,
        ),
        differences: found
            .iter()
            .map(|mismatch| Problem::unsolved(mismatch, &views, reading))
            .collect(),
    })
}

struct Compared<'a> {
    solid: Solid,
    reading: &'a Reading,
    found: Vec<Mismatch>,
}

impl<'a> Compared<'a> {
    fn new(solid: Solid, views: &Views, reading: &'a Reading, deadline: &Deadline) -> Option<Self> {
        let mut found = mismatches(&solid, &reading.views, views.leniency, deadline).ok()?;
        found.sort_by(|a, b| b.length.total_cmp(&a.length));
        Some(Self {
            solid,
            reading,
            found,
        })
    }

    fn shortfall(&self) -> f64 {
        self.found.iter().map(|mismatch| mismatch.length).sum()
    }
}
