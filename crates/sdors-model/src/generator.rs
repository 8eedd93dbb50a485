use crate::{Lognormal, ModelError, PaperInstance, PatientId, Scenarios, Stream, limits};
use rand::RngExt;
use rand::seq::IndexedRandom;
use std::fmt;
use std::str::FromStr;

/// Waits start at 60 days, and the paper's costs change sign once a wait is under `|D| + 1`.
const LONGEST_HORIZON: usize = 58;

/// The paper's name for an instance size: patients, hospitals, days and rooms, as in `25-2-3-3`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Size {
    patients: usize,
    hospitals: usize,
    days: usize,
    rooms: usize,
}

impl Size {
    /// `|P|`.
    pub fn patients(&self) -> usize {
        self.patients
    }

    /// `|H|`.
    pub fn hospitals(&self) -> usize {
        self.hospitals
    }

    /// `|D|`.
    pub fn days(&self) -> usize {
        self.days
    }

    /// `|R|`, in each hospital on each day.
    pub fn rooms(&self) -> usize {
        self.rooms
    }
}

impl FromStr for Size {
    type Err = ModelError;

    fn from_str(text: &str) -> Result<Self, ModelError> {
        let numbers: Result<Vec<usize>, _> = text.split('-').map(str::parse).collect();
        let Ok(&[patients, hospitals, days, rooms]) = numbers.as_deref() else {
            let cause = format!("\"{text}\" is not patients-hospitals-days-rooms, such as 25-2-3-3");
            return Err(ModelError::Invalid(cause));
        };
        let ranges = [
            ("patients", patients, 0, limits::PATIENTS_IN_ORDER),
            ("hospitals", hospitals, 1, limits::HOSPITALS),
            ("days", days, 1, LONGEST_HORIZON),
            ("rooms", rooms, 1, limits::ROOMS_PER_SUITE),
            (
                "rooms over all hospitals and days",
                hospitals.saturating_mul(days).saturating_mul(rooms),
                1,
                limits::ROOMS,
            ),
        ];
        match ranges.into_iter().find(|&(_, value, least, most)| value < least || value > most) {
            Some((name, value, least, most)) => {
                Err(ModelError::Invalid(format!("there must be {least} to {most} {name}, not {value}")))
            }
            None => Ok(Self { patients, hospitals, days, rooms }),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}-{}-{}", self.patients, self.hospitals, self.days, self.rooms)
    }
}

/// Random instances that follow Table A.1.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Generator {
    /// How many patients, hospitals, days and rooms.
    pub size: Size,
    /// How many scenarios; 100 by default.
    pub scenarios: usize,
    /// Every patient's duration; [`Lognormal::PAPER`] by default.
    pub duration: Lognormal,
    /// If there are any, each patient has one of these laws at random in its place.
    pub procedures: Vec<Lognormal>,
}

impl Generator {
    /// A generator with the paper's settings.
    pub fn new(size: Size) -> Self {
        Self { size, scenarios: 100, duration: Lognormal::PAPER, procedures: Vec::new() }
    }

    /// The same with five procedures whose means are 55 to 280 minutes.
    pub fn mixed(size: Size) -> Self {
        Self::with_procedures(
            size,
            &[(55.0, 16.0), (90.0, 29.0), (130.0, 40.0), (190.0, 60.0), (280.0, 70.0)],
        )
    }

    /// The same with three procedures whose means are 40 to 85 minutes.
    pub fn short(size: Size) -> Self {
        Self::with_procedures(size, &[(40.0, 10.0), (60.0, 19.0), (85.0, 24.0)])
    }

    fn with_procedures(size: Size, means_and_deviations: &[(f64, f64)]) -> Self {
        let law = |&(mean, sd): &(f64, f64)| Lognormal::new(mean, sd).expect("minutes within the limits");
        Self { procedures: means_and_deviations.iter().map(law).collect(), ..Self::new(size) }
    }

    /// The instance for a seed. Only the durations depend on `scenarios` and the laws.
    pub fn generate(&self, seed: u64) -> Result<PaperInstance, ModelError> {
        let Size { patients, hospitals, days, rooms } = self.size;
        limits::check_sample(patients, self.scenarios)?;
        let mut choice = Stream::Parameters.rng(seed, "procedures");
        let mut law = || *self.procedures.choose(&mut choice).unwrap_or(&self.duration);
        let laws = (0..patients).map(|p| ((p + 1).to_string(), law()));
        let scenarios = Scenarios::from_laws(laws, self.scenarios, seed, Stream::Training(0))?;
        let mut rng = Stream::Parameters.rng(seed, "");
        let mut row = |length: usize, low: u32, high: u32, step: u32| -> Vec<f64> {
            (0..length).map(|_| f64::from(low + step * rng.random_range(0..=(high - low) / step))).collect()
        };
        Ok(PaperInstance {
            days,
            rooms,
            threshold: 500.0,
            minutes: (0..hospitals)
                .map(|_| row(days, 420, 480, 15).iter().map(|&b| b as u16).collect())
                .collect(),
            room_cost: (0..hospitals).map(|_| row(days, 4000, 6000, 1)).collect(),
            suite_cost: (0..hospitals).map(|_| row(days, 1500, 2500, 1)).collect(),
            days_waited: row(patients, 60, 120, 1),
            urgency: row(patients, 1, 5, 1),
            durations: (0..self.scenarios)
                .map(|s| (0..patients).map(|p| scenarios.of(PatientId(p))[s]).collect())
                .collect(),
        })
    }
}
