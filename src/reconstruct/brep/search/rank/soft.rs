//! The soft constraints: what the solver decides first, and which way.
//!
//! It meets each one that those before it allow, so their order is their weight.

use super::cost::Ranking;
use crate::geometry::Box3;
use crate::reconstruct::brep::complex::Complex;
use crate::reconstruct::brep::complex::ids::SurfaceId;
use crate::reconstruct::brep::constraints::logic::Lit;
use crate::reconstruct::brep::constraints::rules::Rules;

/// The kinds of preference, the weightiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    /// What is usual where the views leave much unseen.
    Unseen,
    /// No sharp edge that a view lacks.
    NoUndrawnEdge,
    /// Round faces on centre lines, and then regular profiles.
    Suggested,
    NoGuessedFace,
    /// No chamfer at first, as any thin wall has the lines of one.
    Chamfer,
    /// No edge that can be done without.
    NoNeedlessEdge,
}

#[derive(Clone, Copy)]
pub struct Soft {
    pub tier: Tier,
    pub lit: Lit,
}

struct Preference {
    tier: Tier,
    /// Within a tier, the highest comes first.
    urgency: f64,
    lit: Lit,
}

/// A whole regular profile comes after every centred face, whose urgency is its area.
const WHOLE_PROFILE: f64 = 0.0;
const SIDE_OF_PROFILE: f64 = -1.0;

/// A polygon about a centre line comes before them, or the cylinder through its corners would.
const CENTRED_POLYGON: f64 = f64::INFINITY;
const SIDE_OF_CENTRED_POLYGON: f64 = f64::MAX;

/// A polygon has at least this many slanted sides.
const SIDES_OF_POLYGON: usize = 4;

pub fn soft_constraints(ranking: &Ranking, rules: &mut Rules, complex: &Complex) -> Vec<Soft> {
    let mut preferences = for_regular_profiles(ranking, rules, complex);
    preferences.extend(for_faces(ranking, rules, complex));
    preferences.extend(for_edges(rules, complex));
    preferences.sort_by(|a, b| a.tier.cmp(&b.tier).then(b.urgency.total_cmp(&a.urgency)));

    let mut unseen = Vec::new();
    for way_out in &ranking.likely_air {
        unseen.push(!rules.material(way_out));
    }
    unseen.extend(mirror_images(ranking, rules));
    if ranking.unseen_within.is_some() {
        unseen.extend(filled_blocks(ranking, rules, complex));
    }

    let tier = Tier::Unseen;
    let first = unseen.into_iter().map(|lit| Soft { tier, lit });
    let rest = preferences
        .iter()
        .map(|&Preference { tier, lit, .. }| Soft { tier, lit });
    first.chain(rest).collect()
}

/// Each face is there if its mirror image is.
fn mirror_images(ranking: &Ranking, rules: &mut Rules) -> Vec<Lit> {
    let mut pairs: Vec<[Lit; 2]> = ranking
        .mirrored
        .iter()
        .map(|pair| pair.map(|face| rules.faces[face]))
        .collect();

    // With hidden lines the solutions are counted, group by group. Tying two groups together
    // would make one that is too large to finish.
    if ranking.unseen_within.is_none() && !pairs.is_empty() {
        let solver = &rules.circuit.solver;
        let connected = solver.connected_variables();
        pairs.retain(|&[face, image]| {
            let are_open = solver.is_open(face) && solver.is_open(image);
            !are_open || connected.equiv(face.variable(), image.variable())
        });
    }

    let is_alike = |[face, image]: [Lit; 2]| !rules.circuit.differ(face, image);
    pairs.into_iter().map(is_alike).collect()
}

fn for_faces(ranking: &Ranking, rules: &Rules, complex: &Complex) -> Vec<Preference> {
    let mut preferences = Vec::new();
    for (id, face) in complex.living() {
        // Two views often need a guessed face, and then its slivers have to go with it.
        let traits = &ranking.traits[id];
        let may_be_needed = ranking.unseen_axis.is_some() && face.region.is_sliver();

        let tier = if traits.centred {
            Tier::Suggested
        } else if traits.guessed && !may_be_needed {
            Tier::NoGuessedFace
        } else {
            continue;
        };
        preferences.push(Preference {
            tier,
            urgency: traits.area,
            lit: rules.faces[id].being(traits.centred),
        });
    }
    preferences
}

fn for_edges(rules: &mut Rules, complex: &Complex) -> Vec<Preference> {
    let mut preferences = Vec::new();
    for (edge, fan) in complex.fans.iter_enumerated() {
        let solver = &rules.circuit.solver;
        if !fan
            .wings
            .iter()
            .any(|wing| solver.is_open(rules.faces[wing.face]))
        {
            continue;
        }

        let length = complex.wireframe.edges[edge].trimmed.length();
        preferences.push(if fan.is_drawn_everywhere() {
            Preference {
                tier: Tier::NoNeedlessEdge,
                urgency: -length,
                lit: !rules.is_real(edge),
            }
        } else {
            Preference {
                tier: Tier::NoUndrawnEdge,
                urgency: length,
                lit: !rules.is_sharp(edge),
            }
        });
    }
    preferences
}

/// Without hidden lines the unseen side is plain: each block is material, the largest first. In
/// bent sheet, a block that is thicker than the sheet is air.
fn filled_blocks(ranking: &Ranking, rules: &Rules, complex: &Complex) -> Vec<Lit> {
    let mut areas = vec![0.0_f64; rules.blocks.len()];
    let mut boxes = vec![Box3::empty(); rules.blocks.len()];
    for (id, face) in complex.living() {
        for block in complex.between[id].iter().flatten() {
            areas[block.index()] += ranking.traits[id].area;
            boxes[block.index()] = boxes[block.index()].joined(&face.region.bounds);
        }
    }

    let mut blocks: Vec<_> = rules.blocks.indices().collect();
    blocks.sort_by(|a, b| areas[b.index()].total_cmp(&areas[a.index()]));
    let thickest = ranking.sheet.unwrap_or(f64::INFINITY) + complex.tolerance.speck();
    blocks
        .into_iter()
        .map(|block| rules.blocks[block].being(boxes[block.index()].size().min() < thickest))
        .collect()
}

/// Each regular profile is whole, unless an earlier one in its place is. A profile and its mirror
/// image have the same lines, and asking for both would give scraps of each.
fn for_regular_profiles(
    ranking: &Ranking,
    rules: &mut Rules,
    complex: &Complex,
) -> Vec<Preference> {
    let mut preferences = Vec::new();
    let mut centred_sides = Vec::new();
    let mut earlier: Vec<PlacedProfile> = Vec::new();
    for (sides, &is_whole) in complex
        .regular_profiles
        .sides
        .iter()
        .zip(&rules.regular_profiles)
    {
        // Both are asked for, so that a descent tries the one that its start does not meet.
        if sides.len() == 1 {
            preferences.extend([!is_whole, is_whole].map(|lit| Preference {
                tier: Tier::Chamfer,
                urgency: 0.0,
                lit,
            }));
            continue;
        }

        let profile = PlacedProfile::new(sides, is_whole, complex);
        let is_centred = profile.is_centred_polygon(ranking, complex);
        if is_centred {
            centred_sides.extend_from_slice(sides);
        }

        let rivals = earlier
            .iter()
            .filter(|other| profile.is_rival_of(other, complex));
        let is_taken = rules.circuit.any(rivals.map(|rival| rival.is_whole));
        preferences.push(Preference {
            tier: Tier::Suggested,
            urgency: if is_centred {
                CENTRED_POLYGON
            } else {
                WHOLE_PROFILE
            },
            lit: rules.circuit.differ(is_whole, is_taken),
        });
        earlier.push(profile);
    }

    for (id, face) in complex.living() {
        let is_its_side = |profile: &PlacedProfile| profile.sides.contains(&face.surface);
        if complex.regular_profiles.own.contains(&face.surface) && earlier.iter().any(is_its_side) {
            preferences.push(Preference {
                tier: Tier::Suggested,
                urgency: if centred_sides.contains(&face.surface) {
                    SIDE_OF_CENTRED_POLYGON
                } else {
                    SIDE_OF_PROFILE
                },
                lit: rules.faces[id],
            });
        }
    }
    preferences
}

struct PlacedProfile<'a> {
    sides: &'a [SurfaceId],
    bounds: Box3,
    is_whole: Lit,
}

impl<'a> PlacedProfile<'a> {
    fn new(sides: &'a [SurfaceId], is_whole: Lit, complex: &Complex) -> Self {
        let faces = complex
            .living()
            .filter(|(_, face)| sides.contains(&face.surface));
        Self {
            sides,
            bounds: Box3::around(faces.map(|(_, face)| face.region.bounds)),
            is_whole,
        }
    }

    fn is_centred_polygon(&self, ranking: &Ranking, complex: &Complex) -> bool {
        self.sides.len() >= SIDES_OF_POLYGON
            && !self.bounds.is_empty()
            && complex.living().any(|(id, face)| {
                let frame = &face.region.chart.surface.frame;
                ranking.traits[id].centred
                    && frame.meridian(self.bounds.centre()).x < complex.tolerance.speck()
            })
    }

    /// Whether the two fill the same box with different sides.
    fn is_rival_of(&self, other: &Self, complex: &Complex) -> bool {
        let margin = complex.tolerance.speck();
        self.bounds.grown(margin).encloses(&other.bounds)
            && other.bounds.grown(margin).encloses(&self.bounds)
            && other.sides.iter().all(|side| !self.sides.contains(side))
    }
}
