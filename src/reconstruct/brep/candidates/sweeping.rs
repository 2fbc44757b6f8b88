//! The rounds that add swept surfaces to a pool, for the curves that it leaves unexplained.

use super::pool::{Halt, Pool};
use super::splines::{self, Unexplained};

impl Pool<'_> {
    /// Returns the curves that it swept.
    pub(super) fn add_profiles(&mut self) -> Result<Unexplained, Halt> {
        let mut curves = Unexplained::among(&self.known())?;
        let others = splines::take_non_profiles(&mut curves, &self.known())?;
        if !self.add(others)?.is_empty() {
            self.has_sweeps = true;
            self.update_carriers()?;
        }

        // The longest come first. Many of the others are then found to be edges on their surfaces.
        for profile in splines::Profile::all(&curves, &self.known())? {
            let surfaces = profile.surfaces(&self.known());
            if !self.add(surfaces)?.is_empty() {
                self.has_sweeps = true;
                self.update_carriers()?;
            }
        }
        Ok(curves)
    }

    /// The fillets between drawn surfaces come first, so that their curves are not swept. Some
    /// curves that are swept still prove to be the outlines of other fillets.
    pub(super) fn add_rolled_on_profiles(&mut self) -> Result<(), Halt> {
        let drawn = self.candidates.len();
        self.add_rolled(&Unexplained::among(&self.known())?, 0)?;
        self.update_carriers()?;

        let before_profiles = self.candidates.len();
        let swept = self.add_profiles()?;
        let with_profiles = self.candidates.len();
        if with_profiles > before_profiles {
            self.update_carriers()?;
            self.add_rolled(&swept, drawn)?;
        }

        // Without a fillet, this round has only what that of the profiles had.
        self.has_sweeps = before_profiles > drawn || self.candidates.len() > with_profiles;
        Ok(())
    }

    /// Balls have been rolled among the first `tried` candidates already.
    pub(super) fn add_rolled(&mut self, curves: &Unexplained, tried: usize) -> Result<(), Halt> {
        if curves.is_empty() {
            return Ok(());
        }
        let fillets = splines::rolled_fillets(curves, tried, &self.known())?;

        // An extrusion of a fillet's outline touches the fillet all along, and would tangle it.
        let tolerance = self.views.tolerance;
        for id in self
            .candidates
            .indices()
            .filter(|id| !fillets.supports.contains(id))
        {
            let surface = &self.candidates[id].surface;
            let mut canals = fillets.strips.iter();
            if canals.any(|canal| splines::is_outline_of(canal, surface, tolerance)) {
                self.withdraw(id);
            }
        }
        self.has_sweeps |= !self.add(fillets.candidates)?.is_empty();
        Ok(())
    }
}
