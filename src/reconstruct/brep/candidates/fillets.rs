//! Fillets whose profile no view shows, found by rolling a ball between the other candidates.
//!
//! A ball can roll in thousands of ways. One is believed if its fillet gives a stroke that nothing
//! else explains, or if it carries on from a fillet that is believed.

use super::known::Known;
use super::roll::{self, Offset, Roll};
use super::unexplained::Unexplained;
use super::{drawn, lift};
use crate::evidence::{View, Views};
use crate::geometry::{
    Box2, Box3, Form, Interval, Shape, Surface, Track, V2, V3, meetings, tolerance,
};
use crate::kernel::arrangement::Candidate;
use crate::limits::TimedOut;
use bitvec::vec::BitVec;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// Where a stroke is tried against a fillet. Its ends are left out, as they lie on many surfaces.
const SAMPLES: [f64; 5] = [0.5, 0.08, 0.92, 0.3, 0.7];

/// An arc that turns more than this (radians) is a hole or a boss, and no fillet.
const MAX_FILLET_SWEEP: f64 = 4.0;

/// No fillet's radius is more than this share of the part's size. Raised, every gentle arc of an
/// outline is rolled through the whole part.
const MAX_RADIUS: f64 = 0.15;

pub fn rolled(
    radii: &[f64],
    strokes: &[Unexplained],
    known: &Known,
) -> Result<Vec<Candidate>, TimedOut> {
    let wanted = Wanted::new(strokes);
    let by_radius: Vec<Vec<Candidate>> = radii
        .par_iter()
        .map(|&radius| of_radius(radius, &wanted, known))
        .collect::<Result<_, _>>()?;
    Ok(by_radius.concat())
}

/// A fillet shows its radius as that of an arc, or as a radius of an ellipse where it is cut or
/// seen aslant. Those of arcs are the most exact and come first, and those of `fitted` tubes last.
pub fn radii(fitted: &[Candidate], views: &Views) -> Vec<f64> {
    let mut of_arcs = Vec::new();
    let mut of_ellipses = Vec::new();
    for (_, shape) in drawn::all_shapes(views) {
        match *shape {
            Shape::Arc { radius, sweep, .. } if sweep < MAX_FILLET_SWEEP => of_arcs.push(radius),
            Shape::Ellipse { major, minor, .. } => of_ellipses.extend([major.norm(), minor.norm()]),
            _ => {}
        }
    }

    let tubes = fitted.iter().filter_map(|one| one.surface.tube());
    let of_fits = tubes.map(|tube| tube.minor);

    let tolerance = views.tolerance;
    let mut radii: Vec<f64> = Vec::new();
    for radius in of_arcs.into_iter().chain(of_ellipses).chain(of_fits) {
        let is_new = |known: &f64| (known - radius).abs() > tolerance.on_spline();
        let is_likely = radius > tolerance.legible() && radius < MAX_RADIUS * tolerance.size;
        if is_likely && radii.iter().all(is_new) {
            radii.push(radius);
        }
    }
    radii
}

fn of_radius(radius: f64, wanted: &Wanted, known: &Known) -> Result<Vec<Candidate>, TimedOut> {
    let views = known.views;
    let offsets = roll::offsets(radius, known);
    let alike: Vec<&Candidate> = (known.candidates.iter())
        .filter(|candidate| has_radius(&candidate.surface, radius, views))
        .collect();

    // A ball can give a stroke, or run inside a known tube, only if both its offsets allow that.
    // This is asked of each offset once, and spares intersecting nearly all the pairs.
    let uses_of = |offset: &Offset| {
        let strokes = wanted.that_may_need(offset, radius, views);
        let tubes = alike.iter().map(|tube| may_guide(offset, tube, views));
        strokes.chain(tubes).collect()
    };
    let uses: Vec<BitVec> = offsets.par_iter().map(uses_of).collect();
    let useful: Vec<usize> = (0..uses.len()).filter(|&place| uses[place].any()).collect();

    let believed_on = |later: usize| {
        known.deadline.check()?;
        let mut believed = Vec::new();
        let before = useful
            .iter()
            .copied()
            .take_while(|&earlier| earlier < later);
        for earlier in before.filter(|&earlier| share_a_bit(&uses[earlier], &uses[later])) {
            for (way, roll) in rolls_on([earlier, later], &offsets, radius, views) {
                let may_give = shared_bits(&uses[earlier], &uses[later]);
                let is_new = wanted.is_given_by(&roll, may_give, known);
                if is_new || alike.iter().any(|one| is_fillet_of(one, &roll, views)) {
                    believed.push(Believed { way, roll, is_new });
                }
            }
        }
        Ok(believed)
    };
    let by_offset: Vec<Vec<Believed>> = useful
        .par_iter()
        .copied()
        .map(believed_on)
        .collect::<Result<_, TimedOut>>()?;

    let mut found = Vec::new();
    let mut pending = Vec::new();
    for Believed { way, roll, is_new } in by_offset.into_iter().flatten() {
        found.extend(is_new.then(|| roll.fillet.clone()));
        pending.push((way, roll));
    }

    let chains = Chains {
        offsets: &offsets,
        radius,
        known,
    };
    found.extend(chains.follow(pending)?);
    Ok(found)
}

/// Tells one roll from another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    /// The places of its two offsets, the lower first.
    offsets: [usize; 2],
    /// Its place among the rolls on those.
    branch: usize,
}

struct Believed {
    way: Way,
    roll: Roll,
    /// Its fillet gives a stroke. Otherwise it is among the candidates already.
    is_new: bool,
}

fn rolls_on(
    places: [usize; 2],
    offsets: &[Offset],
    radius: f64,
    views: &Views,
) -> impl Iterator<Item = (Way, Roll)> {
    let [first, second] = places.map(|place| &offsets[place]);
    let rolls = roll::between(first, second, radius, views.tolerance).into_iter();
    rolls.enumerate().map(move |(branch, roll)| {
        let offsets = places;
        (Way { offsets, branch }, roll)
    })
}

fn share_a_bit(first: &BitVec, second: &BitVec) -> bool {
    let mut words = first.as_raw_slice().iter().zip(second.as_raw_slice());
    words.any(|(own, other)| own & other != 0)
}

/// The places of the bits that both have.
fn shared_bits(first: &BitVec, second: &BitVec) -> impl Iterator<Item = usize> {
    let words = first.as_raw_slice().iter().zip(second.as_raw_slice());
    let shared = words.map(|(own, other)| own & other).enumerate();
    shared.flat_map(|(place, word)| {
        let without_lowest = |&rest: &usize| Some(rest & rest.wrapping_sub(1));
        let rests = std::iter::successors(Some(word), without_lowest).take_while(|&rest| rest != 0);
        rests.map(move |rest| place * usize::BITS as usize + rest.trailing_zeros() as usize)
    })
}

/// Whether the spine of a cylinder or a torus may lie on `offset`.
fn may_guide(offset: &Offset, tube: &Candidate, views: &Views) -> bool {
    let frame = &tube.surface.frame;
    let on_spine = match tube.surface.form {
        Form::Torus { major, .. } => frame.origin + frame.x * major,
        _ => frame.origin + frame.z * frame.local(tube.extent.centre()).z,
    };
    offset.moved.surface.distance(on_spine).abs() < views.tolerance.speck()
}

fn has_radius(surface: &Surface, wanted: f64, views: &Views) -> bool {
    match surface.form {
        Form::Cylinder { radius } | Form::Torus { minor: radius, .. } => {
            (radius - wanted).abs() < views.tolerance.same_vertex()
        }
        _ => false,
    }
}

/// Whether a tube of the ball's radius has the ball's path for its spine.
fn is_fillet_of(tube: &Candidate, roll: &Roll, views: &Views) -> bool {
    tube.extent.overlaps(&roll.fillet.extent)
        && SAMPLES.into_iter().all(|share| {
            let depth = tube.surface.distance(roll.spine.along(share));
            (depth + roll.radius).abs() < views.tolerance.same_vertex()
        })
}

/// The strokes that want a fillet.
struct Wanted<'a> {
    strokes: &'a [Unexplained<'a>],
    /// For each stroke, its points at [`SAMPLES`].
    samples: Vec<[V2; 5]>,
    /// The box round those.
    areas: Vec<Box2>,
}

impl<'a> Wanted<'a> {
    fn new(strokes: &'a [Unexplained<'a>]) -> Self {
        let of_stroke = |stroke: &Unexplained| SAMPLES.map(|t| stroke.stretch.at(t));
        let samples: Vec<[V2; 5]> = strokes.iter().map(of_stroke).collect();
        Self {
            areas: samples.iter().copied().map(Box2::of).collect(),
            strokes,
            samples,
        }
    }

    /// For each stroke, whether a ball on `offset` comes near enough to all of it to give it.
    fn that_may_need(
        &self,
        offset: &Offset,
        radius: f64,
        views: &Views,
    ) -> impl Iterator<Item = bool> {
        let Candidate { surface, extent } = &offset.moved;
        let mut drawn = DrawnBox::new(*extent);

        self.strokes.iter().enumerate().map(move |(place, stroke)| {
            let frame = &stroke.view.frame;
            let reach = radius + stroke.mark.reach(views.tolerance) + views.tolerance.speck();
            let is_near = |at: V2| surface.distance(frame.lift(at)).abs() < reach;
            drawn
                .in_view(stroke.view)
                .grown(reach)
                .encloses(&self.areas[place])
                && (!surface.is_edge_on(frame.eye())
                    || self.samples[place].into_iter().all(is_near))
        })
    }

    /// Whether a stroke is the fillet's silhouette, or the edge where another candidate cuts it.
    /// Only those are tried that it `may_give`, whose places rise.
    fn is_given_by(
        &self,
        roll: &Roll,
        may_give: impl Iterator<Item = usize>,
        known: &Known,
    ) -> bool {
        let mut drawn = DrawnBox::new(roll.fillet.extent.grown(known.views.tolerance.speck()));
        let mut places = may_give.take_while(|&place| place < self.strokes.len());
        places.any(|place| {
            let stroke = &self.strokes[place];
            let samples = self.samples[place];
            drawn.in_view(stroke.view).encloses(&self.areas[place])
                && (is_silhouette(roll, stroke, samples, known)
                    || is_cut_edge(roll, stroke, samples, known))
        })
    }
}

/// A box, with its picture in the view last asked for. The strokes of a view follow each other.
struct DrawnBox<'a> {
    bounds: Box3,
    latest: Option<(&'a View, Box2)>,
}

impl<'a> DrawnBox<'a> {
    fn new(bounds: Box3) -> Self {
        Self {
            bounds,
            latest: None,
        }
    }

    fn in_view(&mut self, view: &'a View) -> Box2 {
        let picture = match self.latest {
            Some((known, picture)) if std::ptr::eq(known, view) => picture,
            _ => view.frame.project_box(&self.bounds),
        };
        self.latest = Some((view, picture));
        picture
    }
}

/// The silhouette of a tube runs one radius from the picture of its spine.
fn is_silhouette(roll: &Roll, stroke: &Unexplained, samples: [V2; 5], known: &Known) -> bool {
    let tolerance = known.views.tolerance;
    let frame = &stroke.view.frame;
    let picture = frame.draw(&roll.spine, tolerance);
    let reach = stroke.mark.reach(tolerance);
    let may_be_beside = |at: V2| {
        let Interval { from, to } = distances_to(&picture, at).grown(reach);
        from <= roll.radius && roll.radius <= to
    };
    if !samples.into_iter().all(may_be_beside) || picture.length() < tolerance.speck() {
        return false;
    }

    samples.into_iter().all(|at| {
        let foot = picture.at(picture.locate(at));
        if ((at - foot).norm() - roll.radius).abs() > reach {
            return false;
        }
        let centres = frame.passes(&roll.spine, foot, tolerance.on_spline(), tolerance);
        let mut points = centres.into_iter().map(|t| roll.spine.curve.point(t));
        points.any(|centre| roll.spans(centre + frame.raise(at - foot), known))
    })
}

/// Bounds on how far a point is from the picture of a whole spine. Only an ellipse gets close ones,
/// as only its distance has to be searched for.
fn distances_to(picture: &Shape, at: V2) -> Interval {
    let Shape::Ellipse {
        centre,
        major,
        minor,
        ..
    } = *picture
    else {
        return Interval::new(0.0, f64::INFINITY);
    };

    // The point is on the ellipse that is so many times as large.
    let offset = at - centre;
    let [along, across] = [major, minor].map(|radius| offset.dot(&radius) / radius.norm_squared());
    let scale = along.hypot(across);
    let excess = (scale - 1.0).abs();
    let along_radius = offset.norm() * excess / scale;
    Interval::new(excess * minor.norm(), along_radius)
}

fn is_cut_edge(roll: &Roll, stroke: &Unexplained, samples: [V2; 5], known: &Known) -> bool {
    // A short or straight stroke lies on any tube that passes it.
    let views = known.views;
    if stroke.stretch.is_line() || stroke.stretch.length() < views.tolerance.orientable() {
        return false;
    }

    let mut lifted = Vec::new();
    for at in samples {
        let points: Vec<V3> = lift::under_ink(&roll.fillet, stroke.view, at, views)
            .filter(|&point| roll.spans(point, known))
            .collect();
        if points.is_empty() {
            return false;
        }
        lifted.push(points);
    }

    known.candidates.iter().any(|other| {
        let is_crossed_at = |&point: &V3| {
            let (height, normal) = other.surface.distance_and_normal(point);
            other.extent.contains(point)
                && height.abs() < views.tolerance.on_spline()
                && normal.cross(&roll.fillet.surface.normal(point)).norm() > tolerance::ALONGSIDE
        };
        let sees_it_edge_on = other.surface.is_edge_on(stroke.view.frame.eye());
        !sees_it_edge_on && lifted.iter().all(|points| points.iter().any(is_crossed_at))
    })
}

/// Follows a ball from one pair of candidates to the next. It keeps touching one of the two.
struct Chains<'a> {
    offsets: &'a [Offset],
    radius: f64,
    known: &'a Known<'a>,
}

impl Chains<'_> {
    /// The fillets that run smoothly on from the believed ones, and the balls in their corners.
    fn follow(&self, mut pending: Vec<(Way, Roll)>) -> Result<Vec<Candidate>, TimedOut> {
        let mut believed: BTreeSet<Way> = pending.iter().map(|&(way, _)| way).collect();
        let mut by_offset = BTreeMap::new();

        let mut found = Vec::new();
        while let Some((way, roll)) = pending.pop() {
            self.known.deadline.check()?;
            for offset in way.offsets {
                let others = by_offset
                    .entry(offset)
                    .or_insert_with(|| self.all_on(offset));
                for (next, other) in others.iter().filter(|(next, _)| *next != way) {
                    for (centre, is_smooth) in self.joints(&roll, other) {
                        if is_smooth && believed.insert(*next) {
                            pending.push((*next, other.clone()));
                            found.push(other.fillet.clone());
                        } else if !is_smooth
                            && believed.contains(next)
                            && self.is_corner(&roll, other, centre)
                        {
                            found.push(ball(centre, roll.radius));
                        }
                    }
                }
            }
        }
        Ok(found)
    }

    /// The rolls on the offset at `place`.
    fn all_on(&self, place: usize) -> Vec<(Way, Roll)> {
        let with = |other: usize| {
            let places = [place.min(other), place.max(other)];
            rolls_on(places, self.offsets, self.radius, self.known.views)
        };
        (0..self.offsets.len())
            .into_par_iter()
            .flat_map_iter(with)
            .collect()
    }

    /// Where the ball is on both paths, and whether it passes smoothly from the one to the other.
    fn joints(&self, first: &Roll, second: &Roll) -> Vec<(V3, bool)> {
        if !first.fillet.extent.overlaps(&second.fillet.extent) {
            return Vec::new();
        }
        let tolerance = self.known.views.tolerance;
        let tracks = [first, second].map(|roll| Track::new(&roll.spine, tolerance));

        let mut found = Vec::new();
        for meeting in meetings(&tracks[0], &tracks[1]) {
            let touches = |roll: &Roll| roll.contacts(meeting.point, self.known).is_some();
            if touches(first) && touches(second) {
                found.push((meeting.point, meeting.steepness < tolerance::SMOOTH));
            }
        }
        found
    }

    /// Whether a third fillet of the same radius arrives where two meet.
    fn is_corner(&self, first: &Roll, second: &Roll, centre: V3) -> bool {
        let views = self.known.views;
        self.known.candidates.iter().any(|third| {
            has_radius(&third.surface, first.radius, views)
                && (third.surface.distance(centre) + first.radius).abs() < views.tolerance.weld()
                && !is_fillet_of(third, first, views)
                && !is_fillet_of(third, second, views)
        })
    }
}

fn ball(centre: V3, radius: f64) -> Candidate {
    Candidate {
        surface: Surface::new(centre, V3::z(), Form::Sphere { radius }),
        extent: Box3::at(centre).grown(radius),
    }
}
