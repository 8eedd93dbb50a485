//! From the hierarchy's guess to a law, by what became of its guesses on held-out cases.
//!
//! 1. The spread is the hierarchy's own, times factors that fit the sizes of the held-out errors.
//! 2. The mean is corrected by length and by the count of earlier cases. A solver seeks out whatever is underrated,
//!    so no kind of case may be.
//! 3. The spread is scaled until the 80 % interval holds 80 % of the held-out cases.

use crate::case::Experience;
use crate::design::{PROCEDURE, SPECIALTY, SURGEON};
use crate::factors::{Factors, Observation};
use crate::held_out::{Guess, HeldOut, STRETCHES};
use crate::law::Law;
use rayon::prelude::*;
use std::ops::RangeInclusive;

/// Where the classes begin of a procedure's cases, and of a pair's.
const PROCEDURE_COUNTS: [usize; 6] = [1, 2, 4, 10, 30, 100];
const PAIR_COUNTS: [usize; 3] = [1, 4, 15];
/// And of the median minutes.
const LENGTHS: [f64; 7] = [16.0, 25.0, 40.0, 65.0, 105.0, 170.0, 270.0];

/// A normal law's deviation over its mean absolute deviation.
const DEVIATION_PER_ABSOLUTE: f64 = 1.2533;
/// No one case counts for more than this many times its expected error, or its expected minutes.
const LARGEST_RATIO: f64 = 6.0;
/// No surgery is certain, and none is wholly unknown.
const LOG_SDS: RangeInclusive<f64> = 0.02..=1.5;
const MEANS: RangeInclusive<f64> = 1.0..=1440.0;

/// The interval that is made to hold, and its half width in deviations of a normal law.
const COVERAGE: f64 = 0.8;
const HALF_WIDTH: f64 = 1.2816;
/// A scale is drawn towards that of all cases, and that towards 1, as if by this many cases.
const SCALE_PULL: f64 = 60.0;
/// The interval's centre moves a little with its scale, so the scale is found again this often.
const SCALE_ROUNDS: usize = 3;

#[derive(Debug)]
pub(crate) struct Calibration {
    spread: Factors<6>,
    mean: Factors<2>,
    /// By [`Experience`].
    scales: [f64; 3],
    /// The share of the hierarchy's own spread that an unseen procedure keeps at least. The rest rests on the errors of
    /// known procedures, which say little of it, so this falls only as unseen ones are held out.
    kept_if_unseen: f64,
}

/// A held-out case with a mean, and a spread that is not yet scaled.
#[derive(Clone, Copy)]
struct Scored {
    experience: Experience,
    log_error: f64,
    log_sd: f64,
}

impl Calibration {
    /// The calibration, and the law of each held-out case, whose spread owes nothing to its own stretch.
    pub fn fit(held_out: &[HeldOut]) -> (Self, Vec<Law>) {
        let without = |stretch: usize| fit_spread(held_out.iter().filter(|held| held.stretch != stretch));
        let spreads_without: Vec<Factors<6>> = (0..STRETCHES).into_par_iter().map(without).collect();
        let log_sds: Vec<f64> =
            held_out.iter().map(|held| log_sd(&spreads_without[held.stretch], &held.guess)).collect();
        let each = || held_out.iter().zip(log_sds.iter().copied());

        let seen_over_expected = |(held, log_sd): (&HeldOut, f64)| Observation {
            classes: mean_classes(&held.guess),
            ratio: (held.minutes / lognormal_mean(&held.guess, log_sd)).min(LARGEST_RATIO),
        };
        let mean = Factors::fit(each().map(seen_over_expected).collect());
        let unseen = held_out.iter().filter(|held| held.guess.experience() == Experience::Unseen).count();
        let kept_if_unseen = SCALE_PULL / (SCALE_PULL + unseen as f64);
        let mut calibration =
            Self { spread: fit_spread(held_out.iter()), mean, scales: [1.0; 3], kept_if_unseen };

        let scored = |(held, log_sd): (&HeldOut, f64)| Scored {
            experience: held.guess.experience(),
            log_error: (held.minutes / calibration.mean(&held.guess, log_sd)).ln(),
            log_sd,
        };
        calibration.scales = scales(&each().map(scored).collect::<Vec<_>>());
        let laws = each().map(|(held, log_sd)| calibration.law_with(&held.guess, log_sd)).collect();
        (calibration, laws)
    }

    pub fn law(&self, guess: &Guess) -> Law {
        self.law_with(guess, log_sd(&self.spread, guess))
    }

    fn law_with(&self, guess: &Guess, log_sd: f64) -> Law {
        let kept = if guess.experience() == Experience::Unseen { self.kept_if_unseen } else { 0.0 };
        let least = within(kept * guess.estimate.variance.sqrt(), LOG_SDS);
        let scaled = log_sd * self.scales[guess.experience() as usize];
        Law::with_log_sd(self.mean(guess, log_sd.max(least)), within(scaled.max(least), LOG_SDS))
    }

    fn mean(&self, guess: &Guess, log_sd: f64) -> f64 {
        within(lognormal_mean(guess, log_sd) * self.mean.product(mean_classes(guess)), MEANS)
    }
}

fn within(value: f64, range: RangeInclusive<f64>) -> f64 {
    value.clamp(*range.start(), *range.end())
}

fn lognormal_mean(guess: &Guess, log_sd: f64) -> f64 {
    (guess.estimate.value + log_sd * log_sd / 2.0).exp()
}

fn log_sd(spread: &Factors<6>, guess: &Guess) -> f64 {
    within(guess.estimate.variance.sqrt() * spread.product(spread_classes(guess)), LOG_SDS)
}

/// By absolute errors, which a few wild cases sway less than squared ones.
fn fit_spread<'a>(held_out: impl Iterator<Item = &'a HeldOut>) -> Factors<6> {
    let error_over_expected = |held: &HeldOut| {
        let error = (held.minutes.ln() - held.guess.estimate.value).abs();
        let ratio = DEVIATION_PER_ABSOLUTE * error / held.guess.estimate.variance.sqrt();
        Observation { classes: spread_classes(&held.guess), ratio: ratio.min(LARGEST_RATIO) }
    };
    Factors::fit(held_out.map(error_over_expected).collect())
}

fn mean_classes(guess: &Guess) -> [usize; 2] {
    let (cases, median) = (guess.estimate.cases[PROCEDURE], guess.estimate.value.exp());
    [PROCEDURE_COUNTS.partition_point(|&from| from <= cases), LENGTHS.partition_point(|&from| from <= median)]
}

fn spread_classes(guess: &Guess) -> [usize; 6] {
    let [count, length] = mean_classes(guess);
    let pair_count = PAIR_COUNTS.partition_point(|&from| from <= guess.estimate.cases_of_pair);
    // The error on a procedure that was unseen says nothing of how its own cases scatter.
    let procedure = if guess.experience() == Experience::Unseen { 0 } else { guess.groups[PROCEDURE] };
    // The procedure comes first, or the other kinds would take up what is its own.
    [procedure, count, pair_count, length, guess.groups[SPECIALTY], guess.groups[SURGEON]]
}

fn scales(scored: &[Scored]) -> [f64; 3] {
    let of_all = scale(scored, 1.0);
    Experience::ALL.map(|experience| {
        let own: Vec<Scored> = scored.iter().copied().filter(|case| case.experience == experience).collect();
        scale(&own, of_all)
    })
}

/// The factor on the spreads at which the interval holds its share of these cases, drawn towards a usual one.
fn scale(scored: &[Scored], usual: f64) -> f64 {
    if scored.is_empty() {
        return usual;
    }
    let mut scale = usual;
    for _ in 0..SCALE_ROUNDS {
        let distance =
            |case: &Scored| (case.log_error + (scale * case.log_sd).powi(2) / 2.0).abs() / case.log_sd;
        let mut distances: Vec<f64> = scored.iter().map(distance).collect();
        let (_, &mut edge, _) =
            distances.select_nth_unstable_by((COVERAGE * scored.len() as f64) as usize, f64::total_cmp);
        let cases = scored.len() as f64;
        scale = (cases * edge / HALF_WIDTH + SCALE_PULL * usual) / (cases + SCALE_PULL);
    }
    scale
}
