//! The solid that comes nearest to a drawing that none fits.

use super::pipeline::{likeliest_views, read_file};
use crate::evidence::Views;
use crate::limits::Deadline;
use crate::reconstruct::brep::{self, Job, Near};
use crate::reconstruct::csg;
use crate::record::Recorder;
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

/// A starting point for remodelling a drawing that [`convert`](crate::convert) refuses. Both
/// engines propose solids, and the one with the least length of differing lines is taken.
pub fn nearest(drawing: &[u8], options: &Options) -> Result<Nearest, Error> {
    options.check()?;
    let deadline = &options.deadline();
    let views = likeliest_views(drawing, options, deadline)?;
    let readings = options.readings(&views);
    let settings = options.settings();

    // Each engine leaves time for what comes after it.
    let job = Job {
        views: &views,
        readings: &readings,
        settings: &settings,
        recorder: &Recorder::default(),
        deadline: &deadline.halved(),
    };
    let mut proposed = Vec::new();
    if !views.is_lone() {
        proposed = brep::nearest(job);
    }
    for reading in &readings {
        let solid = csg::nearest(&views.as_read(reading), &settings, &deadline.halved());
        proposed.extend(solid.map(|solid| Near { solid, reading }));
    }

    let best = proposed
        .into_iter()
        .filter_map(|near| Compared::new(near, &views, deadline))
        .min_by(|a, b| a.shortfall().total_cmp(&b.shortfall()));
    match best {
        Some(best) => Ok(best.into_nearest(&views)),
        None if deadline.check().is_err() => Err(options.unless_cancelled(Error::TimedOut)),
        None => Err(Error::NoSolid(Vec::new())),
    }
}

struct Compared<'a> {
    near: Near<'a>,
    /// The longest first.
    mismatches: Vec<Mismatch>,
}

impl<'a> Compared<'a> {
    fn new(near: Near<'a>, views: &Views, deadline: &Deadline) -> Option<Self> {
        let drawn = &near.reading.views;
        let mut mismatches = mismatches(&near.solid, drawn, views.leniency, deadline).ok()?;
        mismatches.sort_by(|a, b| b.length.total_cmp(&a.length));
        Some(Self { near, mismatches })
    }

    fn shortfall(&self) -> f64 {
        self.mismatches.iter().map(|mismatch| mismatch.length).sum()
    }

    fn into_nearest(self, views: &Views) -> Nearest {
        let Near { solid, reading } = self.near;
        let unverified = Verified {
            solid,
            repairs: Vec::new(),
        };
        let problem = |mismatch| Problem::unsolved(mismatch, views, reading);
        Nearest {
            part: Part::new(unverified, Vec::new(), views, reading),
            differences: self.mismatches.iter().map(problem).collect(),
        }
    }
}
