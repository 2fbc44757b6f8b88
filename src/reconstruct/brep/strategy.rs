//! The order in which the engine tries things, from the most literal to the most forgiving.

use crate::evidence::{Leniency, Views};
use crate::reconstruct::brep::candidates::Round;
use crate::reconstruct::brep::tangent_lines;
use crate::reconstruct::{Search, Settings};

/// One attempt: how the drawing is taken, and how far the candidates go.
#[derive(Clone, Copy)]
pub struct Row {
    pub licence: Licence,
    pub round: Round,
}

/// The first row that gives a verified solid is the last. Rows that do not apply are passed over.
pub const STRATEGY: &[Row] = &[
    row(Licence::Body, Round::Plain),
    row(Licence::Body, Round::Blended),
    row(Licence::Body, Round::Drawn),
    row(Licence::Body, Round::Floored),
    row(Licence::Literal, Round::Drawn),
    row(Licence::TangentEdges, Round::Drawn),
    row(Licence::Literal, Round::Inferred),
    row(Licence::TangentEdges, Round::Inferred),
    row(Licence::Literal, Round::Filleted),
    row(Licence::TangentEdges, Round::Filleted),
    row(Licence::NoHiddenLines, Round::Plain),
    row(Licence::NoHiddenLines, Round::Blended),
    row(Licence::NoHiddenLines, Round::Drawn),
    row(Licence::NoHiddenLines, Round::Floored),
    row(Licence::Literal, Round::Wedges),
    row(Licence::OnePen, Round::Inferred),
    row(Licence::Slips, Round::Inferred),
    row(Licence::Slips, Round::Filleted),
    row(Licence::MissingEdges, Round::Drawn),
    // Swept surfaces come late, so that a face is analytic whenever it can be.
    row(Licence::Literal, Round::Rolled),
    row(Licence::TangentEdges, Round::Rolled),
    row(Licence::Literal, Round::Profiles),
    row(Licence::TangentEdges, Round::Profiles),
    row(Licence::Literal, Round::RolledOnProfiles),
    row(Licence::TangentEdges, Round::RolledOnProfiles),
    row(Licence::Literal, Round::FilletedProfiles),
    row(Licence::TangentEdges, Round::FilletedProfiles),
    row(Licence::Slips, Round::Rolled),
    row(Licence::Slips, Round::Profiles),
    row(Licence::TangentSlips, Round::RolledOnProfiles),
    row(Licence::MissingEdges, Round::Inferred),
];

/// Inferred surfaces are tried together with missing edges only in drawings of up to this many
/// strokes. Raised, a large drawing that no solid fits takes much longer to refuse.
const MOST_STROKES_FOR_BOTH: usize = 80;

const fn row(licence: Licence, round: Round) -> Row {
    Row { licence, round }
}

/// A way of taking the drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Licence {
    /// Holes and windows are lifted out of the views, and cut into the body that is found.
    Body,
    /// Every view is complete and every line is right.
    Literal,
    /// Edges between tangent faces may be drawn.
    TangentEdges,
    /// A view that has no hidden lines may have left them out.
    NoHiddenLines,
    /// Hidden edges may be drawn like visible ones.
    OnePen,
    /// A few lines may be stray or of the wrong type.
    Slips,
    /// Slips and tangent edges together. A fillet's silhouette is often drawn on along its rail,
    /// and its line type is often wrong.
    TangentSlips,
    /// A few sharp edges may also be missing, each from one view.
    MissingEdges,
}

impl Row {
    pub fn applies(self, views: &Views, settings: &Settings) -> bool {
        let lacks_floors = self.round == Round::Floored && views.floors.is_empty();
        let lacks_curves = self.round.sweeps() && !views.have_free_curves();

        // Only three complete views pin a stroke down well enough to build a surface on it.
        let are_complete = views.unseen_axis().is_none()
            && views.leniency.without_hidden.is_empty()
            && !views.are_all_bare();
        let lacks_views = self.round.includes(Round::Filleted) && !are_complete;
        let lacks_unseen_axis = self.round == Round::Wedges && views.unseen_axis().is_none();

        // A sheet that is read in a less likely way is not also guessed at in the costliest ways.
        let is_far_fetched =
            settings.is_second_reading && (self.round.sweeps() || self.round == Round::Filleted);
        !lacks_floors
            && !is_far_fetched
            && !lacks_unseen_axis
            && !lacks_curves
            && !lacks_views
            && !self.is_too_wide_for(views)
            && self.licence.applies(views, settings)
    }

    /// With an edge missing, two views alone would bear out almost any inferred surface.
    fn is_too_wide_for(self, views: &Views) -> bool {
        let strokes = views.views.iter().map(|view| view.picture.ink.marks.len());
        self.licence == Licence::MissingEdges
            && self.round == Round::Inferred
            && (views.unseen_axis().is_some() || strokes.sum::<usize>() > MOST_STROKES_FOR_BOTH)
    }

    /// Whether it is tried only when the drawing as it is has failed on analytic surfaces.
    pub fn is_last_resort(self) -> bool {
        self.licence.repairs() || self.round.sweeps()
    }

    /// Whether its failure says what is wrong with the drawing. That of a more forgiving row
    /// would say only why a guess did not help.
    pub fn explains_refusal(self) -> bool {
        match self.licence {
            Licence::Body => self.round == Round::Plain,
            licence => {
                licence.is_as_drawn() && !self.round.sweeps() && self.round != Round::Filleted
            }
        }
    }
}

impl Licence {
    pub const COUNT: usize = Self::MissingEdges as usize + 1;

    fn applies(self, views: &Views, settings: &Settings) -> bool {
        if self == Self::TangentEdges {
            return tangent_lines::may_be_drawn(views);
        }
        if settings.strict {
            return self.is_as_drawn();
        }

        let known_bare = views.leniency.without_hidden;
        match self {
            Self::Literal | Self::TangentEdges | Self::Slips | Self::TangentSlips => true,
            // The exhaustive search is the textbook's, which takes the views whole.
            Self::Body => !views.openings.is_empty() && settings.search != Search::Exhaustive,
            Self::NoHiddenLines => views.bare() | known_bare != known_bare,
            Self::OnePen => views.are_all_bare() && known_bare.is_empty(),
            // A section leaves much unsaid. Beside one, an added edge can buy a whole wrong
            // feature.
            Self::MissingEdges => known_bare.is_empty(),
        }
    }

    /// What it excuses in `views`.
    pub fn leniency(self, views: &Views) -> Leniency {
        let mut leniency = views.leniency;
        leniency.lacks_an_axis = self.repairs() && views.unseen_axis().is_some();
        match self {
            Self::Literal => {}
            Self::TangentEdges => leniency.tangent_edges = true,
            Self::Body | Self::NoHiddenLines => {
                leniency.tangent_edges = true;
                leniency.without_hidden |= views.bare();
            }
            Self::OnePen => leniency.one_pen = true,
            Self::Slips => leniency.slips = true,
            Self::TangentSlips => {
                leniency.slips = true;
                leniency.tangent_edges = true;
            }
            Self::MissingEdges => {
                leniency.slips = true;
                leniency.missing_edges = true;
            }
        }
        leniency
    }

    /// The licence whose candidates it searches. Tangent edges change only the rules.
    pub fn candidates_from(self) -> Self {
        match self {
            Self::TangentEdges | Self::TangentSlips => Self::Literal,
            own => own,
        }
    }

    /// Whether it gives no surface that the drawing as it is does not.
    pub fn shares_literal_surfaces(self) -> bool {
        matches!(self, Self::OnePen | Self::Slips)
    }

    /// Whether it assumes nothing about the drawing.
    pub fn is_as_drawn(self) -> bool {
        matches!(self, Self::Literal | Self::TangentEdges)
    }

    /// Whether it takes the drawing to have mistakes.
    pub fn repairs(self) -> bool {
        matches!(self, Self::Slips | Self::TangentSlips | Self::MissingEdges)
    }
}
