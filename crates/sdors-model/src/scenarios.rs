use crate::{Lognormal, ModelError, Patient, PatientId, Stream, limits};

/// Equally likely surgery durations in whole minutes: `T[s][p]`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Scenarios {
    count: usize,
    /// One patient's durations lie together.
    minutes: Vec<u16>,
}

impl Scenarios {
    /// From one row per scenario, each with a duration per patient.
    pub fn from_rows(rows: &[Vec<u16>]) -> Result<Self, ModelError> {
        let patients = rows.first().map_or(0, Vec::len);
        limits::check_durations(patients, rows.len())?;
        let valid = |minutes: &u16| (1..=limits::CASE_MINUTES).contains(minutes);
        if let Some(bad) = rows.iter().position(|row| row.len() != patients || !row.iter().all(valid)) {
            let longest = limits::CASE_MINUTES;
            let cause = format!("scenario {} needs {patients} durations of 1 to {longest} minutes", bad + 1);
            return Err(ModelError::Invalid(cause));
        }
        let minutes = (0..patients).flat_map(|p| rows.iter().map(move |row| row[p])).collect();
        Ok(Self { count: rows.len(), minutes })
    }

    /// Draws from each patient's own law. A patient's draws depend only on seed, stream and id.
    pub fn draw(patients: &[Patient], count: usize, seed: u64, stream: Stream) -> Result<Self, ModelError> {
        Self::from_laws(patients.iter().map(|patient| (&patient.id, patient.duration)), count, seed, stream)
    }

    pub(crate) fn from_laws(
        laws: impl ExactSizeIterator<Item = (impl AsRef<str>, Lognormal)>,
        count: usize,
        seed: u64,
        stream: Stream,
    ) -> Result<Self, ModelError> {
        limits::check_durations(laws.len(), count)?;
        let minutes =
            laws.flat_map(|(id, law)| law.draws(stream.rng(seed, id.as_ref())).take(count)).collect();
        Ok(Self { count, minutes })
    }

    pub(crate) fn restricted_to(&self, patients: &[PatientId]) -> Self {
        let minutes = patients.iter().flat_map(|&patient| self.of(patient)).copied().collect();
        Self { count: self.count, minutes }
    }

    /// The number of scenarios, `|S|`.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of patients.
    pub fn patients(&self) -> usize {
        self.minutes.len() / self.count
    }

    /// One patient's duration in each scenario.
    pub fn of(&self, patient: PatientId) -> &[u16] {
        &self.minutes[patient.0 * self.count..][..self.count]
    }

    /// One patient's mean duration over the scenarios.
    pub fn mean(&self, patient: PatientId) -> f64 {
        self.of(patient).iter().map(|&minutes| f64::from(minutes)).sum::<f64>() / self.count as f64
    }

    /// A law for each patient, fitted to their durations. It is the paper's law for all, unless a patient's mean, or
    /// the mean or spread over everyone, is more than six standard errors away from that.
    pub fn laws(&self) -> Result<Vec<Lognormal>, ModelError> {
        let (paper, count) = (Lognormal::PAPER, self.count() as f64);
        let moments: Vec<(f64, f64)> = (0..self.patients())
            .map(|p| {
                let mean = self.mean(PatientId(p));
                let squares: f64 = self.of(PatientId(p)).iter().map(|&t| (f64::from(t) - mean).powi(2)).sum();
                (mean, squares / count)
            })
            .collect();
        let near =
            |value: f64, target: f64, draws: f64| (value - target).abs() <= 6.0 * paper.sd() / draws.sqrt();
        let patients = moments.len() as f64;
        let mean = moments.iter().map(|m| m.0).sum::<f64>() / patients;
        let spread =
            (moments.iter().map(|m| m.1 + (m.0 - paper.mean()).powi(2)).sum::<f64>() / patients).sqrt();
        if moments.iter().all(|m| near(m.0, paper.mean(), count))
            && near(mean, paper.mean(), count * patients)
            && near(spread, paper.sd(), count * patients)
        {
            return Ok(vec![paper; moments.len()]);
        }
        moments.iter().map(|m| Lognormal::new(m.0, (m.1 * count / (count - 1.0).max(1.0)).sqrt())).collect()
    }
}
