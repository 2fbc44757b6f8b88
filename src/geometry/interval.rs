//! Closed intervals of a parameter, a height or a depth.

/// Its ends are kept as given: use [`Interval::between`] if their order is not known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub from: f64,
    pub to: f64,
}

impl Interval {
    pub const fn new(from: f64, to: f64) -> Self {
        Self { from, to }
    }

    /// The interval between two values, whichever is lower.
    pub fn between(a: f64, b: f64) -> Self {
        Self::new(a.min(b), a.max(b))
    }

    pub fn length(self) -> f64 {
        self.to - self.from
    }

    pub fn middle(self) -> f64 {
        (self.from + self.to) / 2.0
    }

    /// The value a `share` of the way along.
    pub fn at(self, share: f64) -> f64 {
        self.from + self.length() * share
    }

    pub fn grown(self, by: f64) -> Self {
        Self::new(self.from - by, self.to + by)
    }

    /// What it shares with `other`, unless that is no more than a point.
    pub fn overlap(self, other: Self) -> Option<Self> {
        let shared = Self::new(self.from.max(other.from), self.to.min(other.to));
        (shared.from < shared.to).then_some(shared)
    }

    /// Sorts the intervals, and joins those that overlap or are no more than `gap` apart.
    pub fn union(mut intervals: Vec<Self>, gap: f64) -> Vec<Self> {
        intervals.sort_by(|a, b| a.from.total_cmp(&b.from));
        intervals.dedup_by(|next, last| {
            let joins = next.from <= last.to + gap;
            if joins {
                last.to = last.to.max(next.to);
            }
            joins
        });
        intervals
    }

    /// What two sorted lists of disjoint intervals share.
    pub fn intersection(first: &[Self], second: &[Self]) -> Vec<Self> {
        let mut shared = Vec::new();
        for own in first {
            shared.extend(second.iter().filter_map(|&other| own.overlap(other)));
        }
        shared
    }

    /// All that sorted, disjoint intervals leave out, to infinity both ways.
    pub fn complement(intervals: &[Self]) -> Vec<Self> {
        let mut gaps = Vec::with_capacity(intervals.len() + 1);
        let mut from = f64::NEG_INFINITY;
        for interval in intervals {
            gaps.push(Self::new(from, interval.from));
            from = interval.to;
        }
        gaps.push(Self::new(from, f64::INFINITY));
        gaps
    }
}
