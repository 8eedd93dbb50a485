use sdors_model::Lognormal;

/// A chance below this is lost in the rounding of any sum that it could be part of.
pub(crate) const NEGLIGIBLE: f64 = 1e-18;
/// Keeps a case that is expected to end on the minute from rounding out.
const ON_THE_MINUTE: f64 = 1e-6;
/// The most chance that [`Single`] leaves off each end of a law.
pub(crate) const TRIMMED: f64 = 1e-6;

/// A duration's distribution over whole minutes, as far as a room's day needs it.
#[derive(Debug, Clone)]
pub struct Law {
    /// The fewest minutes left in which the case is started.
    pub need: usize,
    /// The minutes from its end to the next case.
    pub turnover: usize,
    /// The mean of the rounded minutes.
    pub mean: f64,
    /// Their variance.
    pub variance: f64,
    /// The duration that `mass` begins with.
    pub(crate) shortest: usize,
    /// The chance of each duration, up to the longest day.
    pub(crate) mass: Vec<f64>,
    /// For each number of minutes left, the chance of taking longer.
    pub(crate) longer: Vec<f64>,
    /// For each number of minutes left, the expected minutes past them. The whole tail counts.
    pub(crate) excess: Vec<f64>,
    pub(crate) single: Single,
}

/// The law in single precision, for bounds.
#[derive(Debug, Clone)]
pub(crate) struct Single {
    /// The duration that `falling_mass` begins with.
    pub longest: usize,
    /// Without the [`TRIMMED`] ends.
    pub falling_mass: Vec<f32>,
    pub longer: Vec<f32>,
    pub excess: Vec<f32>,
}

impl Law {
    pub(crate) fn new(duration: &Lognormal, turnover: usize, longest_day: usize) -> Self {
        let mut longer: Vec<f64> =
            duration.chances_of_longer().take_while(|&chance| chance > NEGLIGIBLE).collect();
        longer.resize(longer.len().max(longest_day) + 1, 0.0);
        let mut excess = longer.clone();
        for minutes in (1..excess.len()).rev() {
            excess[minutes - 1] += excess[minutes];
        }
        let mean = excess[0];
        let chance_of = |minutes: usize| (longer[minutes - 1] - longer[minutes]).max(0.0);
        let variance =
            (1..longer.len()).map(|minutes| chance_of(minutes) * (minutes as f64 - mean).powi(2)).sum();

        let possible = || (1..=longest_day).filter(|&minutes| chance_of(minutes) > 0.0);
        let shortest = possible().next().unwrap_or(1);
        let mass = (shortest..=possible().next_back().unwrap_or(0)).map(chance_of).collect();
        let likely = || {
            (1..=longest_day)
                .filter(|&minutes| longer[minutes] < 1.0 - TRIMMED && longer[minutes - 1] > TRIMMED)
        };
        let in_single = |table: &[f64]| table[..=longest_day].iter().map(|&value| value as f32).collect();
        let single = Single {
            longest: likely().next_back().unwrap_or(0),
            falling_mass: likely().rev().map(|minutes| chance_of(minutes) as f32).collect(),
            longer: in_single(&longer),
            excess: in_single(&excess),
        };
        let need = (duration.expected() - ON_THE_MINUTE).ceil().max(1.0) as usize;
        Self {
            need,
            turnover,
            mean,
            variance,
            shortest,
            mass,
            longer: longer[..=longest_day].to_vec(),
            excess: excess[..=longest_day].to_vec(),
            single,
        }
    }

    /// The most minutes past the limit that the case is expected to cause: when it only just starts.
    pub fn worst_overtime(&self) -> f64 {
        self.excess.get(self.need).copied().unwrap_or(0.0)
    }
}
