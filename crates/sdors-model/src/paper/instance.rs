use crate::{HospitalId, Instance, ModelError, Rates, Scenarios, Suite};
use std::fmt;

/// An instance as the paper's files hold it. Read one with [`str::parse`], write one with `Display`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PaperInstance {
    /// `|D|`.
    pub days: usize,
    /// `|R|`, the same in each hospital.
    pub rooms: usize,
    /// `Γ`.
    pub threshold: f64,
    /// `B[h][d]`; 0 closes the day.
    pub minutes: Vec<Vec<u16>>,
    /// `α[p]`.
    pub days_waited: Vec<f64>,
    /// `F[h][d]`.
    pub room_cost: Vec<Vec<f64>>,
    /// `G[h][d]`.
    pub suite_cost: Vec<Vec<f64>>,
    /// `ρ[p]`.
    pub urgency: Vec<f64>,
    /// `T[s][p]`.
    pub durations: Vec<Vec<u16>>,
}

impl PaperInstance {
    /// The instance at these rates. Hospitals and patients are named "1", "2", ...
    ///
    /// The format does not say which law the durations came from. Patients get [`Lognormal::PAPER`](crate::Lognormal::PAPER) if
    /// the scenarios agree with it, and otherwise a lognormal fitted to their own scenarios.
    pub fn to_instance(&self, rates: &Rates) -> Result<Instance, ModelError> {
        let scenarios = Scenarios::from_rows(&self.durations)?;
        let hospitals = self.minutes.len();
        let costs_fit = [&self.room_cost, &self.suite_cost]
            .iter()
            .all(|table| table.len() == hospitals && table.iter().all(|row| row.len() == self.days));
        let patients_fit = [self.urgency.len(), self.days_waited.len()] == [scenarios.patients(); 2];
        if !(costs_fit && patients_fit && self.minutes.iter().all(|row| row.len() == self.days)) {
            return Err(ModelError::Invalid("the tables' dimensions do not agree".into()));
        }
        let suites = (0..hospitals)
            .flat_map(|h| (0..self.days).map(move |d| (h, d)))
            .filter(|&(h, d)| self.minutes[h][d] > 0)
            .map(|(h, d)| {
                Suite::new(
                    HospitalId(h),
                    d,
                    self.rooms,
                    self.minutes[h][d],
                    self.suite_cost[h][d],
                    self.room_cost[h][d],
                )
            })
            .collect();
        let patients = scenarios
            .laws()?
            .into_iter()
            .enumerate()
            .map(|(p, law)| {
                let (urgency, waited) = (self.urgency[p], self.days_waited[p]);
                let mandatory = Rates::score(urgency, waited, self.days) >= self.threshold;
                rates.patient((p + 1).to_string(), law, urgency, waited, self.days, mandatory)
            })
            .collect();
        Instance::new(
            (1..=hospitals).map(|h| h.to_string()).collect(),
            self.days,
            suites,
            patients,
            scenarios,
        )
    }
}

impl fmt::Display for PaperInstance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
            format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
        }
        let lines = [
            self.days.to_string(),
            self.minutes.len().to_string(),
            self.urgency.len().to_string(),
            self.rooms.to_string(),
            self.threshold.to_string(),
            list(self.minutes.iter().map(list)),
            list(&self.days_waited),
            list(self.room_cost.iter().map(list)),
            list(self.suite_cost.iter().map(list)),
            list(&self.urgency),
            list(self.durations.iter().map(list)),
        ];
        f.write_str(&lines.join("\n"))
    }
}
