//! The vertices of an arrangement: the points where its curves meet.
//!
//! Meetings that are close together become one vertex, which lies at the most trustworthy of them.
//! So they are taken in this order: crossings, vertices known beforehand, points of contact.

use super::tracks::SharedTrack;
use crate::geometry::tolerance::TOUCHING;
use crate::geometry::{Box3, BoxIndex, PointSet, Tolerance, V3, meetings};
use crate::limits::{Deadline, TimedOut};
use rayon::prelude::*;
use std::cmp::Reverse;

/// Curves that cross at this sine or more fix their point well, and are listened to first. Lowered,
/// a shallow crossing may speak for a steep one; raised, the two are no longer told apart.
const STEEP: f64 = 0.5;

/// A point on two tracks.
struct Junction {
    point: V3,
    /// The sine of the angle between them.
    steepness: f64,
    earlier: usize,
    /// Tracks are sorted by complexity, so this one is a spline if either is.
    later: usize,
}

pub(super) fn find_vertices(
    known: &[V3],
    tracks: &[SharedTrack],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<Vec<V3>, TimedOut> {
    let (crossings, contacts): (Vec<Junction>, Vec<Junction>) = junctions(tracks, deadline)?
        .into_iter()
        .flatten()
        .partition(|junction| junction.steepness > TOUCHING);

    let mut vertices = PointSet::new(tolerance.same_vertex());
    for nominee in by_votes(crossings, tracks, tolerance) {
        vertices.insert(nominee.point);
    }
    for &point in known {
        vertices.insert(point);
    }
    add_contacts(&mut vertices, &contacts, tracks, tolerance, deadline)?;

    // A spline that closes on itself has to be cut where it starts.
    for track in tracks {
        if track.is_spline() && track.is_closed() {
            vertices.insert(track.trimmed().along(0.0));
        }
    }
    Ok(vertices.into_points())
}

/// For each track, where it meets those before it.
fn junctions(tracks: &[SharedTrack], deadline: &Deadline) -> Result<Vec<Vec<Junction>>, TimedOut> {
    let (owners, boxes): (Vec<usize>, Vec<Box3>) = tracks
        .par_iter()
        .enumerate()
        .flat_map_iter(|(owner, shared)| {
            let sleeve = shared.track.sleeve();
            sleeve.iter().map(move |&bounds| (owner, bounds))
        })
        .unzip();
    let index = BoxIndex::new(boxes);

    let with_earlier = |later: usize| {
        deadline.check()?;

        // Splines are costly to search, and no face has a corner between two curves unless both are
        // on its surface.
        let own = &tracks[later];
        let if_earlier = |place: usize| Some(owners[place]).filter(|&owner| owner < later);
        let mut neighbours = own.neighbours(&index, if_earlier);
        neighbours.retain(|&other| !own.is_spline() || own.shares_a_surface_with(&tracks[other]));

        let mut found = Vec::new();
        for earlier in neighbours {
            for meeting in meetings(&tracks[earlier].track, &tracks[later].track) {
                found.push(Junction {
                    point: meeting.point,
                    steepness: meeting.steepness,
                    earlier,
                    later,
                });
            }
        }
        Ok(found)
    };
    (0..tracks.len())
        .into_par_iter()
        .map(with_earlier)
        .collect()
}

/// A place for a vertex, and how many crossings are exactly there.
struct Nominee {
    point: V3,
    votes: usize,
}

/// The points of the crossings, those that most curves agree on first.
fn by_votes(
    mut crossings: Vec<Junction>,
    tracks: &[SharedTrack],
    tolerance: Tolerance,
) -> Vec<Nominee> {
    // Among equals the first wins, so exact curves and steep crossings go before the others.
    crossings.sort_by_key(|crossing| {
        let is_on_spline = tracks[crossing.later].is_spline();
        let is_shallow = crossing.steepness < STEEP;
        (is_on_spline, is_shallow)
    });

    let mut points = PointSet::new(tolerance.same_vote());
    let mut votes = vec![0; crossings.len()];
    for crossing in &crossings {
        votes[points.insert(crossing.point)] += 1;
    }

    let mut nominees: Vec<Nominee> = points
        .into_points()
        .into_iter()
        .zip(votes)
        .map(|(point, votes)| Nominee { point, votes })
        .collect();
    nominees.sort_by_key(|nominee| Reverse(nominee.votes));
    nominees
}

/// Curves that touch stay together for a stretch, and any vertex on that stretch will do for their
/// contact. Only a contact that has none gets a vertex of its own.
fn add_contacts(
    vertices: &mut PointSet<3>,
    contacts: &[Junction],
    tracks: &[SharedTrack],
    tolerance: Tolerance,
    deadline: &Deadline,
) -> Result<(), TimedOut> {
    let index = BoxIndex::new(vertices.points().iter().map(|&point| Box3::at(point)));
    let known = vertices.points();
    let lacks_vertex = |contact: &&Junction| {
        let is_its_own = |vertex: usize| stands_for(known[vertex], contact, tracks, tolerance);
        let has_one_within = |reach| index.any(&Box3::at(contact.point).grown(reach), is_its_own);

        // Where curves crowd, the nearest vertices are far fewer, and mostly have one.
        let reaches = [
            tolerance.same_edge(),
            tolerance.on_spline(),
            tolerance.contact(),
        ];
        deadline.check().is_ok() && !reaches.into_iter().any(has_one_within)
    };
    let lacking: Vec<&Junction> = contacts.par_iter().filter(lacks_vertex).collect();

    let first_added = known.len();
    for contact in lacking {
        deadline.check()?;
        let mut added = vertices.points()[first_added..].iter();
        if !added.any(|&vertex| stands_for(vertex, contact, tracks, tolerance)) {
            vertices.insert(contact.point);
        }
    }
    deadline.check()
}

/// Whether `vertex` is near the contact, and on both its curves.
fn stands_for(
    vertex: V3,
    contact: &Junction,
    tracks: &[SharedTrack],
    tolerance: Tolerance,
) -> bool {
    let reach = tolerance.same_vertex();
    let both = [contact.earlier, contact.later].map(|place| &tracks[place].track);
    (vertex - contact.point).norm_squared() < tolerance.contact().powi(2)
        && !both
            .iter()
            .any(|track| track.is_plainly_beyond(vertex, reach))
        && both
            .iter()
            .all(|track| track.trimmed.distance(vertex) < reach)
}
