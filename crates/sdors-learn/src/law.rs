//! A lognormal law by its mean and deviation.

use statrs::distribution::{ContinuousCDF, Normal};

/// A lognormal law of minutes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Law {
    /// Its mean.
    pub mean: f64,
    /// Its standard deviation, in minutes too.
    pub sd: f64,
}

impl Law {
    /// From its mean, and the deviation of its logarithm.
    pub(crate) fn with_log_sd(mean: f64, log_sd: f64) -> Self {
        Self { mean, sd: mean * log_sd.powi(2).exp_m1().sqrt() }
    }

    /// The law with the mean and variance of a sum of independent cases.
    pub(crate) fn of_sum(laws: impl Iterator<Item = Self> + Clone) -> Self {
        let variance: f64 = laws.clone().map(|law| law.sd.powi(2)).sum();
        Self { mean: laws.map(|law| law.mean).sum(), sd: variance.sqrt() }
    }

    /// The same law among this many others on a list, any two of which err together by `correlation`. Independent
    /// cases with such laws have the variance that the list has.
    pub(crate) fn widened(self, correlation: f64, others: f64) -> Self {
        Self { sd: self.sd * (1.0 + correlation * others).sqrt(), ..self }
    }

    /// The chance of taking at most these minutes.
    pub(crate) fn chance_within(self, minutes: f64) -> f64 {
        let log_variance = (self.sd / self.mean).powi(2).ln_1p();
        let from_median = (minutes / self.mean).ln() + log_variance / 2.0;
        Normal::standard().cdf(from_median / log_variance.sqrt().max(f64::MIN_POSITIVE))
    }
}
