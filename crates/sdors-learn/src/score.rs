//! How well forecasts came true.

use crate::law::Law;

/// The central intervals whose coverage is counted.
pub const INTERVALS: [f64; 3] = [0.5, 0.8, 0.95];
/// The points of a calibration curve lie this many to the whole.
const CURVE_STEPS: usize = 20;
/// Forecasts are compared with what happened in this many classes of length.
const LENGTH_CLASSES: usize = 10;

/// What was said of a case or a list, and what it took.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Forecast {
    pub expected: f64,
    /// Nothing for a bare number.
    pub sd: Option<f64>,
    pub minutes: f64,
}

impl Forecast {
    pub fn by_law(law: Law, minutes: f64) -> Self {
        Self { expected: law.mean, sd: Some(law.sd), minutes }
    }

    /// The chance that it gave of taking no longer than it did.
    fn rank(&self) -> Option<f64> {
        Some(Law { mean: self.expected, sd: self.sd? }.chance_within(self.minutes))
    }
}

/// A point of a calibration plot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    /// What was said.
    pub stated: f64,
    /// What happened.
    pub seen: f64,
}

/// The errors of some forecasts, in minutes.
#[derive(Debug, Clone, PartialEq)]
pub struct Score {
    /// How many forecasts.
    pub count: usize,
    /// The mean of the errors' sizes.
    pub mean_absolute_error: f64,
    /// The root of the mean of their squares.
    pub root_mean_square_error: f64,
    /// How much longer than expected they took, on average.
    pub bias: f64,
    /// The share that fell within each of [`INTERVALS`]. Nothing for forecasts that have no spread.
    pub coverage: Option<[f64; 3]>,
    /// Chances of ending by some time, and the share that did. Empty for forecasts that have no spread.
    pub chances: Vec<Point>,
    /// The mean minutes in classes of expected length.
    pub lengths: Vec<Point>,
}

impl Score {
    /// Nothing if there are no forecasts.
    pub(crate) fn of(mut forecasts: Vec<Forecast>) -> Option<Self> {
        forecasts.first()?;
        forecasts.sort_by(|one, other| one.expected.total_cmp(&other.expected));
        let errors = || forecasts.iter().map(|forecast| forecast.minutes - forecast.expected);
        let ranks: Option<Vec<f64>> = forecasts.iter().map(Forecast::rank).collect();
        let of_class = |class: &[Forecast]| Point {
            stated: mean(class.iter().map(|forecast| forecast.expected)),
            seen: mean(class.iter().map(|forecast| forecast.minutes)),
        };
        Some(Self {
            count: forecasts.len(),
            mean_absolute_error: mean(errors().map(f64::abs)),
            root_mean_square_error: mean(errors().map(|error| error * error)).sqrt(),
            bias: mean(errors()),
            coverage: ranks.as_deref().map(coverage),
            chances: ranks.as_deref().map_or(Vec::new(), chances),
            lengths: forecasts.chunks(forecasts.len().div_ceil(LENGTH_CLASSES)).map(of_class).collect(),
        })
    }
}

fn coverage(ranks: &[f64]) -> [f64; 3] {
    INTERVALS.map(|width| mean(ranks.iter().map(|rank| f64::from((rank - 0.5).abs() <= width / 2.0))))
}

fn chances(ranks: &[f64]) -> Vec<Point> {
    let point =
        |stated: f64| Point { stated, seen: mean(ranks.iter().map(|&rank| f64::from(rank <= stated))) };
    (1..CURVE_STEPS).map(|step| point(step as f64 / CURVE_STEPS as f64)).collect()
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}
