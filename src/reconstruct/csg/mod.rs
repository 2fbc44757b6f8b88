//! The CSG engine: reads a part top-down, as a tree of features, with no search among faces.
//!
//! It starts from a turned outline with its bores, or from the views' outlines extruded and intersected.
//! Then it redraws the solid, and adds the cut that best explains what still differs, until nothing does.

mod bosses;

mod cuts;
mod drilled;
mod loops;
mod naming;
mod nearest;
mod patterns;

mod turned;
mod witness;

pub use drilled::turned_and_drilled;
pub use nearest::nearest;

use crate::evidence::{Leniency, Reading, Style, View, Views};
use crate::kernel::arrangement::{Profile, Regions};
use crate::kernel::carve;
use crate::kernel::features::{Body, Feature, Operation};
use crate::limits::Deadline;
use crate::limits::TimedOut;
use crate::reconstruct::Settings;
use crate::verify::{Fault, Mismatch, Rejection, Verified, verify};
use rayon::prelude::*;

/// A step tries no more cuts than this, this many at a time.
const MOST_TRIED: usize = 24;
const BATCH: usize = 4;
const MOST_FEATURES: usize = 200;

pub type Tree = (Vec<Feature>, Verified);

/// Why no tree gives the drawing.
pub enum Refusal {
    /// Where the nearest tree fails, and the reading that it was tried in.
    Stuck(Rejection, Box<Reading>),
    OneView,
    /// A view has no closed outline of lines and arcs.
    NoOutline,
    /// The drawing leaves out what this says.
    Unsettled(String),
    TimedOut,
}

impl From<TimedOut> for Refusal {
    fn from(_: TimedOut) -> Self {
        Self::TimedOut
    }
}

/// Whether the drawing may be of a turned part.
pub fn looks_turned(views: &Views) -> bool {
    !turned::axes(views).is_empty()
}

/// One tree for each reading that has one.
pub fn solve(
    folded: &Views,
    readings: &[Reading],
    settings: &Settings,
    deadline: &Deadline,
) -> Result<Vec<(Tree, Reading)>, Refusal> {
    let read: Vec<Views> = readings
        .iter()
        .map(|reading| folded.as_read(reading))
        .collect();
    let mut ways = read
        .iter()
        .map(|views| Ok(starts(views, settings, deadline)?.into_iter()))
        .collect::<Result<Vec<_>, Refusal>>()?;
    let (mut found, mut stuck) = (Vec::new(), None);
    // Each way of seeing the part is tried in both readings before the next.
    while found.is_empty() && ways.iter().any(|left| left.len() > 0) {
        for ((views, reading), left) in read.iter().zip(readings).zip(&mut ways) {
            let attempts = left
                .next()
                .into_iter()
                .flatten()
                .map(|features| Attempt::new(features, views, deadline))
                .collect::<Result<Vec<_>, _>>()?;
            let Some(best) = attempts
                .into_iter()
                .min_by(|a, b| a.shortfall.total_cmp(&b.shortfall))
            else {
                continue;
            };
            let done = match views.views.len() {
                1 => best,
                _ => match best.improved(views, deadline) {
                    Err(_) if !found.is_empty() => break,
                    improved => improved?.tidied(views, deadline),
                },
            };
            let done = if settings.strict {
                done
            } else {
                done.without_stray_lines(views, deadline)?
            };
            match done.outcome {
                Ok(verified) => found.push(((done.features, verified), reading.clone())),
                Err(why)
                    if stuck
                        .as_ref()
                        .is_none_or(|(shortfall, _)| done.shortfall < *shortfall) =>
                {
                    stuck = Some((
                        done.shortfall,
                        Refusal::Stuck(why, Box::new(reading.clone())),
                    ))
                }
                Err(_) => {}
            }
        }
    }
    match stuck {
        _ if !found.is_empty() => Ok(found),
        Some((_, error))
            if folded.views.len() > 1
                || folded.thickness.is_some()
                || folded.views[0].section.is_some() =>
        {
            Err(error)
        }
        _ if folded.is_lone() => Err(Refusal::OneView),
        _ => Err(Refusal::NoOutline),
    }
}

/// For each way of seeing the part, the trees that it might start from.
fn starts(
    views: &Views,
    settings: &Settings,
    deadline: &Deadline,
) -> Result<Vec<Vec<Vec<Feature>>>, Refusal> {
    if let Some(thickness) = views.thickness {
        let regions = Regions::of(
            views.views[0]
                .picture
                .ink
                .marks
                .iter()
                .map(|mark| &mark.shape),
            views.tolerance,
            deadline,
        )?;
        let plate = largest(regions.inner.into_iter().map(|(profile, _)| profile))
            .map(|profile| extrusion("plate", Operation::Add, &views.views[0], profile, thickness));
        return Ok(vec![plate.into_iter().map(|plate| vec![plate]).collect()]);
    }
    let mut starts = Vec::new();
    for axis in turned::axes(views) {
        let mut bases =
            turned::bases(&axis, views, settings.holes, deadline)?.map_err(Refusal::Unsettled)?;
        let bars: Vec<Vec<Feature>> = bosses::bars(views, deadline)?
            .iter()
            .flat_map(|bar| bases.first().map(|base| [&base[..], bar].concat()))
            .collect();
        // The two halves of a view mostly say the same.
        bases.dedup_by(|a, b| {
            a.len() == b.len()
                && a.iter().zip(b.iter()).all(|(a, b)| {
                    a.to_string() == b.to_string()
                        && a.bodies[0]
                            .bounds()
                            .grown(views.tolerance.on_line())
                            .encloses(&b.bodies[0].bounds())
                })
        });
        starts.extend([bases, bars]);
    }
    let mut outlines = Vec::new();
    for view in views
        .views
        .iter()
        .filter(|view| !views.is_lone() && !view.is_slice())
    {
        let visible = view
            .picture
            .ink
            .marks
            .iter()
            .filter(|mark| mark.style == Style::Visible)
            .map(|mark| &mark.shape);
        let closed = largest(
            Regions::of(visible, views.tolerance, deadline)?
                .outlines
                .into_iter(),
        )
        .filter(|outline| {
            outline
                .bounds()
                .grown(views.tolerance.speck())
                .encloses(&view.picture.bounds)
        });
        let operation = if outlines.is_empty() {
            Operation::Add
        } else {
            Operation::Intersect
        };
        outlines.extend(closed.map(|profile| {
            extrusion(
                "extruded outline",
                operation,
                view,
                profile,
                views.bounds.size().dot(&view.frame.eye()).abs(),
            )
        }));
    }
    starts.extend((!outlines.is_empty()).then(|| vec![outlines]));
    Ok(starts)
}

fn largest(profiles: impl Iterator<Item = Profile>) -> Option<Profile> {
    profiles.max_by(|a, b| a.bounds().diagonal().total_cmp(&b.bounds().diagonal()))
}

fn extrusion(
    name: &'static str,
    operation: Operation,
    view: &View,
    profile: Profile,
    depth: f64,
) -> Feature {
    let dimensions = [
        ("length", profile.bounds().size().x),
        ("width", profile.bounds().size().y),
        ("depth", depth),
    ]
    .into();
    Feature {
        name,
        operation,
        dimensions,
        bodies: vec![Body::Prism {
            frame: view.frame,
            profile,
            from: -depth / 2.0,
            to: depth / 2.0,
        }],
    }
}

/// The tree with the cut at `index`, if one of its sides is an arc, made by that arc's whole disc.
fn as_disc(features: &[Feature], index: usize, views: &Views) -> Option<Vec<Feature>> {
    let [
        Body::Prism {
            frame,
            profile,
            from,
            to,
        },
    ] = &features[index].bodies[..]
    else {
        return None;
    };
    let (centre, radius, ..) = profile
        .sides()
        .find_map(|side| side.old_as_conic())
        .filter(|_| {
            features[index].operation == Operation::Cut && profile.old_as_circle().is_none()
        })?;
    let disc = Body::Prism {
        frame: *frame,
        profile: Profile::circle(centre, radius.norm()),
        from: *from,
        to: *to,
    };
    Some(
        [
            &features[..index],
            &[naming::cut(vec![disc], &features[..index], views)],
            &features[index + 1..],
        ]
        .concat(),
    )
}

/// A tree, evaluated and compared with the drawing.
struct Attempt {
    features: Vec<Feature>,
    outcome: Result<Verified, Rejection>,
    /// The length of all lines that differ.
    shortfall: f64,
}

impl Attempt {
    fn new(features: Vec<Feature>, views: &Views, deadline: &Deadline) -> Result<Self, Refusal> {
        let outcome = verify(
            carve::carve(&features, views.tolerance, deadline)?,
            &views.views,
            views.leniency,
            deadline,
        )?;
        // A line of the wrong type often comes right with a later feature.
        let weight = |mismatch: &Mismatch| {
            mismatch.length
                * if mismatch.fault == Fault::Visibility {
                    0.1
                } else {
                    1.0
                }
        };
        let shortfall = match &outcome {
            Ok(_) => 0.0,
            Err(Rejection::Redrawn(mismatches)) => mismatches.iter().map(weight).sum(),
            Err(_) => f64::INFINITY,
        };
        Ok(Self {
            features,
            outcome,
            shortfall,
        })
    }

    /// The same tree, verified with repairs if all that it lacks are lines that end in mid-air.
    fn without_stray_lines(self, views: &Views, deadline: &Deadline) -> Result<Self, Refusal> {
        match &self.outcome {
            Err(Rejection::Redrawn(left))
                if left.iter().all(|mismatch| mismatch.fault == Fault::Stray) =>
            {
                let lenient = Views {
                    leniency: Leniency {
                        slips: true,
                        ..views.leniency
                    },
                    ..views.clone()
                };
                Self::new(self.features, &lenient, deadline)
            }
            _ => Ok(self),
        }
    }

    /// The same solid, if it is verified, with round cutters and bosses as such, whole patterns, and no cut that changes nothing.
    fn tidied(mut self, views: &Views, deadline: &Deadline) -> Self {
        let verified = |features: Vec<Feature>| {
            Self::new(features, views, deadline)
                .ok()
                .filter(|attempt| attempt.outcome.is_ok())
        };
        let volume = |attempt: &Self| {
            attempt
                .outcome
                .as_ref()
                .map_or(0.0, |verified| verified.solid.volume)
        };
        let same_volume = |a: &Self, b: &Self| {
            (volume(a) - volume(b)).abs() < views.tolerance.merge * views.tolerance.size
        };
        for index in (1..self.features.len())
            .rev()
            .filter(|_| self.outcome.is_ok())
            .collect::<Vec<_>>()
        {
            self = as_disc(&self.features, index, views)
                .and_then(verified)
                .filter(|round| same_volume(round, &self))
                .unwrap_or(self);
            if !views.leniency.without_hidden.is_empty() {
                self = patterns::completed(&self.features, index, views)
                    .and_then(verified)
                    .unwrap_or(self);
            }
            self = bosses::with_bosses(&self.features, index, views)
                .and_then(verified)
                .unwrap_or(self);
        }
        for index in (1..self.features.len())
            .rev()
            .filter(|_| self.outcome.is_ok())
            .collect::<Vec<_>>()
        {
            let without = [&self.features[..index], &self.features[index + 1..]].concat();
            self = verified(without)
                .filter(|shorter| same_volume(shorter, &self))
                .unwrap_or(self);
        }
        self
    }

    /// Adds cuts for as long as one helps.
    fn improved(mut self, views: &Views, deadline: &Deadline) -> Result<Self, Refusal> {
        while let (Err(Rejection::Redrawn(mismatches)), true) =
            (&self.outcome, self.features.len() < MOST_FEATURES)
        {
            let cuts = cuts::Draft {
                features: &self.features,
                mismatches,
                views,
            }
            .cuts(deadline)?;
            let mut better = None;
            for batch in cuts.chunks(BATCH).take(MOST_TRIED / BATCH) {
                let tried = batch
                    .par_iter()
                    .map(|cut| {
                        Self::new(
                            [&self.features[..], std::slice::from_ref(cut)].concat(),
                            views,
                            deadline,
                        )
                    })
                    .collect::<Result<Vec<_>, _>>()?;
                let steps =
                    |attempt: &Self| (attempt.shortfall / views.tolerance.speck()).ceil() as u64;
                better = tried.into_iter().min_by_key(steps).filter(|best| {
                    steps(best) < steps(&self).saturating_sub(1) || best.outcome.is_ok()
                });
                if better.is_some() {
                    break;
                }
            }
            let Some(next) = better else { break };
            self = next;
        }
        Ok(self)
    }
}
