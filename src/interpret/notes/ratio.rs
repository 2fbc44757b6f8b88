//! The ratio of what dimensions measure to what they say, and the usual scales that it may be.

use crate::interpret::layout::MATCHING;
use crate::sheet::Dimension;

/// Typed dimensions are rounded, by up to this share.
pub const ROUNDED: f64 = 0.01;

/// The usual scales are these, and their inverses.
const STEPS: [f64; 9] = [1.0, 2.0, 2.5, 4.0, 5.0, 10.0, 20.0, 50.0, 100.0];

/// These are not in the standards, but programs offer them.
const ODD_STEPS: [f64; 7] = [1.5, 3.0, 6.0, 8.0, 12.0, 15.0, 16.0];
/// No dimension of a plot gives its scale more exactly than this share.
const PRINTED: f64 = 3e-4;

/// No page is shrunk to fit by less than this share. A smaller miss is that of a rounded number.
const LEAST_SHRINKING: f64 = 5e-3;

fn usual_scales() -> impl Iterator<Item = f64> {
    STEPS.into_iter().flat_map(|step| [step, 1.0 / step])
}

/// The ratio of two usual scales that a measured one is, if it is one.
pub fn standard_enlargement(ratio: f64) -> Option<f64> {
    let ratios = usual_scales()
        .flat_map(|sheet| usual_scales().chain([3.0, 1.5]).map(move |own| own / sheet));
    ratios
        .into_iter()
        .find(|usual| (ratio / usual - 1.0).abs() < MATCHING)
}

/// Drawing units to one unit of the dimensions' numbers.
#[derive(Clone, Copy)]
pub struct Ratio {
    value: f64,
    /// By what share it may be off.
    doubt: f64,
}

impl Ratio {
    /// `paper` is one drawing unit in the units of the numbers.
    pub fn usual_scale(self, paper: f64) -> Option<f64> {
        let odd = ODD_STEPS.into_iter().flat_map(|step| [step, 1.0 / step]);
        usual_scales().chain(odd).find(|usual| {
            (self.value * paper / usual - 1.0).abs() < self.doubt.max(LEAST_SHRINKING)
        })
    }

    /// A page that was shrunk to fit its paper is at no usual scale.
    pub fn scale(self, paper: f64) -> f64 {
        self.usual_scale(paper).unwrap_or(self.value * paper)
    }
}

/// The ratio that most dimensions agree on.
pub fn ratio_of<'a>(dimensions: impl Iterator<Item = &'a Dimension>, grain: f64) -> Option<Ratio> {
    let ratio = |dimension: &Dimension| {
        let shown = dimension.shown?;
        let doubt = if grain > 0.0 {
            (2.0 * grain / dimension.measured).max(PRINTED)
        } else {
            ROUNDED
        };
        Some(Ratio {
            value: dimension.measured / shown,
            doubt,
        })
    };
    let mut ratios: Vec<Ratio> = dimensions.filter_map(ratio).collect();
    ratios.sort_by(|a, b| a.value.total_cmp(&b.value));
    let middle = *ratios.get(ratios.len() / 2)?;

    let count = ratios.len();
    ratios.retain(|ratio| {
        (ratio.value / middle.value - 1.0).abs()
            < ROUNDED.max(ratio.doubt + middle.doubt).min(5.0 * ROUNDED)
    });
    let finest = ratios
        .iter()
        .map(|ratio| ratio.doubt)
        .fold(f64::INFINITY, f64::min);
    // The longest dimensions are measured best, and their median is proof against one that was
    // rounded.
    let best: Vec<&Ratio> = ratios
        .iter()
        .filter(|ratio| ratio.doubt <= 2.0 * finest)
        .collect();
    (ratios.len() * 2 > count).then(|| *best[best.len() / 2])
}
