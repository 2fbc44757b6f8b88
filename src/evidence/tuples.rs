//! Answers about a picture as plain pairs, for callers that do not take the named types.

use super::coverage::Coverage;
use super::ink::Ink;
use super::marks::Mark;
use super::picture::Picture;
use crate::geometry::{Interval, TrimmedCurve, V2, ViewFrame};

/// A [`Coverage`], with each interval as its two ends.
#[derive(Clone, Debug, Default)]
pub struct Cover {
    pub inked: Vec<(f64, f64)>,
    pub bare: Vec<(f64, f64)>,
}

impl From<Coverage> for Cover {
    fn from(coverage: Coverage) -> Self {
        let ends = |interval: Interval| (interval.from, interval.to);
        Self {
            inked: coverage.inked.into_iter().map(ends).collect(),
            bare: coverage.uninked.into_iter().map(ends).collect(),
        }
    }
}

impl Ink {
    /// See [`Ink::coverage_of_curve`].
    pub fn cover_of_curve(&self, trimmed: &TrimmedCurve, frame: &ViewFrame) -> Cover {
        self.coverage_of_curve(trimmed, frame).into()
    }

    /// See [`Ink::coverage_of_mark`].
    pub fn cover_of_mark(&self, mark: &Mark) -> Cover {
        self.coverage_of_mark(mark).into()
    }

    /// The parameter and the length of each of [`Ink::divisions_of_mark`].
    pub fn cuts_of_mark(&self, mark: &Mark) -> Vec<(f64, f64)> {
        let divisions = self.divisions_of_mark(mark).into_iter();
        divisions
            .map(|division| (division.parameter, division.length))
            .collect()
    }
}

impl Picture {
    /// A point and the direction of [`Picture::symmetry_axis`].
    pub fn mirror_line(&self) -> Option<(V2, V2)> {
        self.symmetry_axis()
            .map(|axis| (axis.point, axis.direction))
    }
}
