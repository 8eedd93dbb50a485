//! A list from its end: what its last cases gain, by the minutes that are left when they begin.
//!
//! These are bounds, in single precision. Every step adds an allowance for its own rounding and for the trimmed
//! ends of the law, so no value is ever too low.

use crate::clock::Clock;
use crate::kernel::{self, Correlation, LANES};
use crate::law::{Law, TRIMMED};
use crate::rough::{CELLS, Cells};
use fearless_simd::Level;

/// Roundings in a sum besides those of adding its terms: converting and multiplying them, and the final steps.
const OTHER_ROUNDINGS: usize = 12;

/// What a case earns and costs in an [`Outlook`].
#[derive(Debug, Clone, Copy)]
pub struct Terms {
    /// Earned whatever happens.
    pub profit: f64,
    /// Paid if it is cancelled.
    pub cancel: f64,
    /// Paid if it ends past the limit.
    pub late: f64,
    /// Paid for each minute of that.
    pub late_minute: f64,
}

/// For each number of minutes left from 0, at least the gain of each of a set of list endings.
#[derive(Debug, Clone)]
pub struct Outlook {
    level: Level,
    minutes: usize,
    /// Padded with the last value.
    values: Vec<f32>,
    /// At least 0, and at least every value.
    top: f32,
}

/// A clock as weights for an [`Outlook`].
#[derive(Debug)]
pub struct Weights(Vec<f32>);

impl Weights {
    /// The chance of each number of minutes left, from 0.
    pub fn of(clock: &Clock) -> Self {
        let mut weights = vec![0.0; (clock.least + clock.mass.len()).next_multiple_of(LANES)];
        weights[0] = (1.0 - clock.mass.iter().sum::<f64>()).max(0.0) as f32;
        weights[clock.least..]
            .iter_mut()
            .zip(&clock.mass)
            .for_each(|(weight, &chance)| *weight = chance as f32);
        Self(weights)
    }
}

impl Outlook {
    /// That of a list that ends here.
    pub(crate) fn of_nobody(level: Level, minutes: usize) -> Self {
        Self { level, minutes, values: vec![0.0; (minutes + 1).next_multiple_of(LANES)], top: 0.0 }
    }

    /// The outlook with one more case in front.
    pub fn before(&self, law: &Law, terms: Terms) -> Self {
        let Self { level, minutes, .. } = *self;
        let (single, turnover) = (&law.single, law.turnover);
        let need = law.need.min(minutes + 1);
        let profit = terms.profit as f32;
        let cancel = terms.cancel as f32;

        // What the later cases gain if this one starts, counting the durations that leave some time.
        let later = Correlation {
            weights: &single.falling_mass,
            values: &self.values[1..=minutes],
            shift: need as isize - (single.longest + turnover + 1) as isize,
            length: minutes + 1 - need,
        }
        .compute(level);

        // A mean of values is `top` less a mean of shortfalls, so its terms' sizes sum to at most `2·top − mean`.
        let rounding = (single.falling_mass.len() + OTHER_ROUNDINGS) as f32 * f32::EPSILON;
        let allowance = 2.0 * rounding * (self.top + profit.abs()) + 2.0 * TRIMMED as f32 * self.top;
        let finish = |gain: f32| gain * (1.0 - rounding) + (profit + allowance);
        let (late, late_minute, with_none) = (terms.late as f32, terms.late_minute as f32, self.values[0]);

        let mut values = Vec::with_capacity(self.values.len());
        values.extend(self.values[..need].iter().map(|later| finish(later - cancel)));
        // Where there is no more than the turnover left, any duration uses it up.
        let sure_to_use_up = (turnover + 1).saturating_sub(need).min(later.len());
        let uses_up = std::iter::repeat_n(1.0, sure_to_use_up)
            .chain(single.longer.iter().copied().skip(need.saturating_sub(turnover + 1)));
        let start = values.len();
        values.extend(uses_up.take(later.len()).map(|chance| chance * with_none));
        let overruns = single.longer[need.min(minutes)..].iter().zip(&single.excess[need.min(minutes)..]);
        for ((value, later), (longer, excess)) in values[start..].iter_mut().zip(later).zip(overruns) {
            *value = finish(*value + later - (late * longer + late_minute * excess));
        }
        values.resize(self.values.len(), values[minutes]);
        Self { top: kernel::highest(level, &values).max(0.0), values, ..*self }
    }

    /// Becomes the outlook of both sets of endings.
    pub fn include(&mut self, other: &Self) {
        kernel::raise(self.level, &mut self.values, &other.values);
        self.top = self.top.max(other.top);
    }

    /// At least the expected gain of each of its endings, after a list that left this clock.
    pub fn bound(&self, clock: &Weights) -> f64 {
        let mean = f64::from(kernel::dot(self.level, &clock.0, &self.values));
        let rounding = (self.values.len() / LANES + OTHER_ROUNDINGS) as f64 * f64::from(f32::EPSILON);
        mean + rounding * (2.0 * f64::from(self.top) - mean)
    }

    /// Its means over cells of `step` minutes, which bound nothing.
    pub fn sketch(&self, step: usize) -> Cells {
        let mut cells = Cells([self.values[self.minutes]; CELLS]);
        cells.0[0] = self.values[0];
        let spans = self.values[..=self.minutes].get(step.div_ceil(2)..).unwrap_or_default().chunks(step);
        for (cell, span) in cells.0[1..].iter_mut().zip(spans) {
            *cell = span.iter().sum::<f32>() / span.len() as f32;
        }
        cells
    }
}
