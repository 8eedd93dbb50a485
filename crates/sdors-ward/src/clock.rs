//! A list from its start: the distribution of the minutes that are left.

use crate::kernel::{Correlation, moments};
use crate::law::{Law, NEGLIGIBLE};
use fearless_simd::Level;

/// What happens to the next case. A room that ends late starts no other case, so a list's chance and
/// minutes of ending late are the sums of its cases'.
#[derive(Debug, Clone, Copy, Default)]
pub struct Chances {
    /// The chance that it is cancelled.
    pub cancel: f64,
    /// The chance that it starts, and ends past the limit.
    pub late: f64,
    /// The expected minutes of that.
    pub late_minutes: f64,
}

/// The distribution of the minutes left when the next case could start. The chance that is missing from it is
/// that of having none.
#[derive(Debug, Clone)]
pub struct Clock {
    level: Level,
    /// The minutes that `mass` begins with; at least 1.
    pub(crate) least: usize,
    pub(crate) mass: Vec<f64>,
}

impl Clock {
    pub(crate) fn opening(level: Level, minutes: usize) -> Self {
        Self { level, least: minutes, mass: vec![1.0] }
    }

    /// How many of the first entries leave too little time for the case.
    pub(crate) fn too_short(&self, law: &Law) -> usize {
        law.need.saturating_sub(self.least).min(self.mass.len())
    }

    /// What happens to a case that comes next.
    pub fn chances(&self, law: &Law) -> Chances {
        let skipped = self.too_short(law);
        let from = self.least + skipped;
        let [starts, late, late_minutes] =
            moments(self.level, &self.mass[skipped..], [&law.longer[from..], &law.excess[from..]]);
        Chances { cancel: (1.0 - starts).max(0.0), late, late_minutes }
    }

    /// The clock after that case, whether it was operated or cancelled.
    pub fn after(&self, law: &Law) -> Self {
        let (cancelled, started) = self.mass.split_at(self.too_short(law));
        if started.is_empty() {
            return self.clone();
        }
        let first_started = self.least + cancelled.len();
        let least_load = law.shortest + law.turnover;
        let mut least = (first_started + 1).saturating_sub(least_load + law.mass.len()).max(1);
        let mut end = (first_started + started.len()).saturating_sub(least_load).max(least);
        if !cancelled.is_empty() {
            least = least.min(self.least);
            end = end.max(first_started);
        }
        let shift = (least + least_load) as isize - first_started as isize;
        let mut mass = Correlation { weights: &law.mass, values: started, shift, length: end - least }
            .compute(self.level);
        for (after, stays) in mass.iter_mut().skip(self.least.saturating_sub(least)).zip(cancelled) {
            *after += stays;
        }
        Self { least, mass, ..*self }.trimmed()
    }

    /// Without the negligible ends, which would only slow the next steps.
    fn trimmed(mut self) -> Self {
        let counts = |chance: &f64| *chance > NEGLIGIBLE;
        self.mass.truncate(self.mass.iter().rposition(counts).map_or(0, |last| last + 1));
        let first = self.mass.iter().position(counts).unwrap_or(0);
        self.mass.drain(..first);
        self.least += first;
        self
    }
}
