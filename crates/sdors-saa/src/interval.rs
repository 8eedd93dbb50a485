use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

/// A 95 % confidence interval for a mean.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interval {
    /// The sample mean.
    pub mean: f64,
    /// The distance from it to either end.
    pub half_width: f64,
}

impl Interval {
    /// An interval from its fields.
    pub fn new(mean: f64, half_width: f64) -> Self {
        Self { mean, half_width }
    }

    /// Student's t interval. With fewer than two values nothing is known of the spread, and the width is 0.
    pub fn of(values: &[f64]) -> Self {
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count.max(1.0);
        let Ok(student) = StudentsT::new(0.0, 1.0, count - 1.0) else { return Self::new(mean, 0.0) };
        // The two quantiles agree to four digits here, and the t quantile's iteration loses accuracy.
        let quantile =
            if count > 5_000.0 { Normal::standard().inverse_cdf(0.975) } else { student.inverse_cdf(0.975) };
        let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
        Self::new(mean, quantile * (variance / count).sqrt())
    }
}
