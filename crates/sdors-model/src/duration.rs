use crate::{ModelError, limits};
use rand::{Rng, RngExt};
use statrs::distribution::{ContinuousCDF, Normal};
use std::ops::RangeInclusive;

/// A range with less chance than this counts as the single point of the mean.
const NARROWEST_RANGE: f64 = 1e-12;

/// The law of a surgery's duration: a lognormal, conditioned on a range, rounded to whole minutes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lognormal {
    mean: f64,
    sd: f64,
    min: f64,
    max: f64,
}

impl Lognormal {
    /// Table A.1: mean 160, standard deviation 40, conditioned on 45 to 480 minutes.
    pub const PAPER: Self = Self { mean: 160.0, sd: 40.0, min: 45.0, max: 480.0 };

    /// A lognormal with this mean and standard deviation in minutes (not of the logarithm).
    pub fn new(mean: f64, sd: f64) -> Result<Self, ModelError> {
        let longest = f64::from(limits::CASE_MINUTES);
        if !(1.0..=longest).contains(&mean) {
            return Err(ModelError::Invalid(format!("the mean must be 1 to {longest} minutes, not {mean}")));
        }
        if !(0.0..=longest).contains(&sd) {
            let cause = format!("the standard deviation must be 0 to {longest} minutes, not {sd}");
            return Err(ModelError::Invalid(cause));
        }
        Ok(Self { mean, sd, min: 0.0, max: longest })
    }

    /// The same law conditioned on (not clamped to) a range that holds the mean.
    pub fn between(self, min: f64, max: f64) -> Result<Self, ModelError> {
        if !(min <= self.mean && self.mean <= max) {
            let cause = format!("the mean of {} minutes is outside the range {min} to {max}", self.mean);
            return Err(ModelError::Invalid(cause));
        }
        Ok(Self { min: min.max(0.0), max: max.min(f64::from(limits::CASE_MINUTES)), ..self })
    }

    /// The mean in minutes, before conditioning.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The standard deviation in minutes, before conditioning.
    pub fn sd(&self) -> f64 {
        self.sd
    }

    /// The range that it is conditioned on.
    pub fn range(&self) -> RangeInclusive<f64> {
        self.min..=self.max
    }

    /// The chance that a case takes longer than 0, 1, 2, ... whole minutes, down to and including the first 0.
    pub fn chances_of_longer(&self) -> impl Iterator<Item = f64> + use<> {
        let law = *self;
        let (mu, sigma) = self.log_parameters();
        // From above, which keeps the tail's small chances accurate.
        let above = move |minutes: f64| Normal::standard().sf((minutes.ln() - mu) / sigma);
        let (above_min, above_max) = if sigma > 0.0 { (above(law.min), above(law.max)) } else { (0.0, 0.0) };
        let is_certain = above_min - above_max < NARROWEST_RANGE;
        let longer = move |minutes: u16| {
            let rounds_up_from = f64::from(minutes) + 0.5;
            if minutes == 0 {
                1.0
            } else if is_certain {
                f64::from(law.mean >= rounds_up_from)
            } else {
                (above(rounds_up_from.clamp(law.min, law.max)) - above_max) / (above_min - above_max)
            }
        };
        (0..).map(longer).take_while(|&chance| chance > 0.0).chain([0.0])
    }

    /// The mean in minutes after conditioning: how long a case is expected to take.
    pub fn expected(&self) -> f64 {
        self.conditioning(1.0).map_or(self.mean, |factor| self.mean * factor)
    }

    /// The standard deviation in minutes after conditioning.
    pub fn deviation(&self) -> f64 {
        let Some(factor) = self.conditioning(2.0) else { return 0.0 };
        ((self.mean.powi(2) + self.sd.powi(2)) * factor - self.expected().powi(2)).max(0.0).sqrt()
    }

    /// The factor by which conditioning changes the mean of this power of the minutes. Nothing for a certain law.
    fn conditioning(&self, power: f64) -> Option<f64> {
        let (mu, sigma) = self.log_parameters();
        let mass = |shift: f64| {
            let below = |minutes: f64| Normal::standard().cdf((minutes.ln() - mu) / sigma - shift);
            below(self.max) - below(self.min)
        };
        (sigma > 0.0 && mass(0.0) > 1e-9).then(|| mass(power * sigma) / mass(0.0))
    }

    /// Endless draws by inversion, one random number each. Every draw is at least one minute.
    pub fn draws<R: Rng>(&self, mut rng: R) -> impl Iterator<Item = u16> + use<R> {
        let (law, (mu, sigma)) = (*self, self.log_parameters());
        let normal = Normal::standard();
        let below = |minutes: f64| if sigma > 0.0 { normal.cdf((minutes.ln() - mu) / sigma) } else { 0.5 };
        let (low, high) = (below(law.min), below(law.max));
        std::iter::repeat_with(move || {
            let quantile = (low + (high - low) * rng.random::<f64>()).clamp(1e-15, 1.0 - 1e-15);
            let minutes =
                if sigma > 0.0 { (mu + sigma * normal.inverse_cdf(quantile)).exp() } else { law.mean };
            minutes.clamp(law.min, law.max).round().max(1.0) as u16
        })
    }

    fn log_parameters(&self) -> (f64, f64) {
        let variance = (self.sd / self.mean).powi(2).ln_1p();
        (self.mean.ln() - variance / 2.0, variance.sqrt())
    }
}
