//! The rounds in which candidates are proposed, from the surest to the most far-fetched.

/// How far the candidates go beyond what the views show directly.
///
/// The rounds do not form one ladder. [`Round::includes`] says which builds on which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Round {
    /// For views with no hidden lines: the surfaces that a line needs, and the usual chamfers and
    /// bosses.
    Plain,
    /// Those, with fillets turned about an axis or carried along a wall.
    Blended,
    /// Surfaces seen edge-on or turned about a drawn axis, and planes through edges that meet.
    Drawn,
    /// For views with no hidden lines: floors at depths that none gives. Later rounds leave them
    /// out.
    Floored,
    /// Slanted axes, and fillets and chamfers whose profile no view shows.
    Inferred,
    /// Slanted axes, and only those fillets and chamfers that some stroke still needs. It leaves
    /// out the guesses of [`Round::Inferred`], whose near misses tangle the true faces.
    Filleted,
    /// Slanted planes along the axis that neither of two views looks along.
    Wedges,
    /// Fillets along any edge between analytic surfaces.
    Rolled,
    /// Splines and ellipses, extruded or revolved. The slanted axes of [`Round::Inferred`] are left
    /// out: those guessed from such a curve lie so close to its surface as to tangle it.
    Profiles,
    /// Those, with fillets of every kind. It makes the profiles anew, from the curves that the
    /// fillets between drawn surfaces leave.
    RolledOnProfiles,
    /// The profiles of the curves that [`Round::Filleted`] leaves, beside its surfaces.
    FilletedProfiles,
}

impl Round {
    /// Whether it proposes swept surfaces, for curves that the analytic ones leave unexplained.
    pub fn sweeps(self) -> bool {
        self >= Round::Rolled
    }

    /// Whether it proposes surfaces that no view shows, and does not itself limit their number.
    pub fn guesses(self) -> bool {
        self >= Round::Inferred && self != Round::Wedges
    }

    /// Whether widening to this round passes through `earlier`, or is it.
    pub fn includes(self, earlier: Round) -> bool {
        self.path().contains(&earlier)
    }

    /// The rounds that lead to this one, in order, and then this one.
    pub(super) fn path(self) -> &'static [Round] {
        match self {
            Round::Plain => &[Round::Plain],
            Round::Blended => &[Round::Plain, Round::Blended],
            Round::Drawn => &[Round::Drawn],
            Round::Floored => &[Round::Drawn, Round::Floored],
            Round::Inferred => &[Round::Drawn, Round::Inferred],
            Round::Filleted => &[Round::Drawn, Round::Filleted],
            Round::Wedges => &[Round::Drawn, Round::Inferred, Round::Wedges],
            Round::Rolled => &[Round::Drawn, Round::Inferred, Round::Wedges, Round::Rolled],
            Round::Profiles => &[Round::Drawn, Round::Profiles],
            Round::RolledOnProfiles => &[Round::Drawn, Round::RolledOnProfiles],
            Round::FilletedProfiles => &[Round::Drawn, Round::Filleted, Round::FilletedProfiles],
        }
    }
}
