//! Each case as the rest of the log would have predicted it.

use crate::case::Experience;
use crate::design::{Design, Groups, PROCEDURE, SURGEON};
use crate::hierarchy::{Effects, Estimate, Tally, Variances};
use crate::variances::Values;
use rayon::prelude::*;
use std::ops::Range;

/// The log is cut into this many stretches of time, so that a case is never predicted from its own day.
pub(crate) const STRETCHES: usize = 6;
/// The errors of a smaller log would mislead more than they tell.
const FEWEST_CASES: usize = 30;
/// More cases of a stretch than this would only take time.
const MOST_HELD_OUT: usize = 20_000;

/// What the hierarchy says of a case's logarithm, before calibration.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Guess {
    pub estimate: Estimate,
    pub groups: Groups,
}

impl Guess {
    pub fn experience(&self) -> Experience {
        Experience::of(self.estimate.cases[PROCEDURE])
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct HeldOut {
    /// Its position in the log.
    pub case: usize,
    pub stretch: usize,
    pub guess: Guess,
    pub minutes: f64,
}

pub(crate) struct Trial<'a> {
    pub design: &'a Design,
    pub variances: Variances,
    /// Those of the whole log.
    pub effects: &'a Effects,
    /// The logarithms, less what the booked minutes tell.
    pub values: Values<'a>,
    pub minutes: &'a [f64],
}

impl Trial<'_> {
    /// In the log's order. A case is left out if the rest has none of its surgeon's, since another model would serve it.
    pub fn hold_out_each_stretch(&self) -> Vec<HeldOut> {
        if self.minutes.len() < FEWEST_CASES {
            return Vec::new();
        }
        (0..STRETCHES).into_par_iter().flat_map_iter(|stretch| self.hold_out(stretch)).collect()
    }

    fn hold_out(&self, stretch: usize) -> Vec<HeldOut> {
        let Values { pairs, values } = self.values;
        let held: Range<usize> = stretch * pairs.len() / STRETCHES..(stretch + 1) * pairs.len() / STRETCHES;
        let others = (0..held.start).chain(held.end..pairs.len());
        let tallies = Tally::all(self.design, others.map(|case| (pairs[case], values[case])));
        let effects = Effects::fit(self.design, tallies, self.variances, Some(self.effects));
        let predicted = |case: usize| {
            let place = self.design.place_of_pair(pairs[case]);
            let mut estimate = effects.estimate(place);
            estimate.value += self.minutes[case].ln() - values[case];
            HeldOut {
                case,
                stretch,
                guess: Guess { estimate, groups: place.groups },
                minutes: self.minutes[case],
            }
        };
        held.take(MOST_HELD_OUT)
            .map(predicted)
            .filter(|held| held.guess.estimate.cases[SURGEON] > 0)
            .collect()
    }
}
