//! An instance as arrays. `sdors.Instance` has checked their shapes and ranges.

use pyo3::prelude::*;
use sdors::model::{HospitalId, Instance, ModelError, Patient, Scenarios, Suite, limits as most};
use std::collections::BTreeMap;

/// The fields of a `sdors.Instance`, with every scalar spread over its array.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct Arrays {
    /// By scenario and patient.
    durations: Vec<Vec<u16>>,
    /// By hospital and day.
    minutes: Vec<Vec<u16>>,
    rooms: Vec<Vec<usize>>,
    suite_cost: Vec<Vec<f64>>,
    room_cost: Vec<Vec<f64>>,
    /// By patient.
    booking_cost: Vec<f64>,
    daily_cost: Vec<f64>,
    postpone_cost: Vec<f64>,
    cancel_cost: Vec<f64>,
    mandatory: Vec<bool>,
    score: Vec<f64>,
}

impl Arrays {
    /// Of an instance with one suite for each hospital and day, as the generator makes.
    pub fn of(instance: &Instance) -> Self {
        fn by_suite<T>(instance: &Instance, value: impl Fn(&Suite) -> T) -> Vec<Vec<T>> {
            instance.suites().chunks(instance.days()).map(|week| week.iter().map(&value).collect()).collect()
        }
        let by_patient = |value: fn(&Patient) -> f64| instance.patients().iter().map(value).collect();
        let scenario = |s: usize| instance.patient_ids().map(|p| instance.scenarios().of(p)[s]).collect();
        Self {
            durations: (0..instance.scenarios().count()).map(scenario).collect(),
            minutes: by_suite(instance, |suite| suite.minutes),
            rooms: by_suite(instance, |suite| suite.rooms),
            suite_cost: by_suite(instance, |suite| suite.suite_cost),
            room_cost: by_suite(instance, |suite| suite.room_cost),
            booking_cost: by_patient(|patient| patient.first_day_cost),
            daily_cost: by_patient(|patient| patient.daily_cost),
            postpone_cost: by_patient(|patient| patient.postpone_cost),
            cancel_cost: by_patient(|patient| patient.cancel_cost),
            mandatory: instance.patients().iter().map(|patient| patient.mandatory).collect(),
            score: by_patient(|patient| patient.score),
        }
    }

    /// Hospitals and patients are named "1", "2" and so on.
    pub fn to_instance(&self) -> Result<Instance, ModelError> {
        let scenarios = Scenarios::from_rows(&self.durations)?;
        let (hospitals, days) = (self.minutes.len(), self.minutes.first().map_or(0, Vec::len));
        let places = (0..hospitals).flat_map(|h| (0..days).map(move |d| (h, d)));
        let suites = places.filter_map(|(h, d)| self.suite(h, d)).collect();
        let mut patients = Vec::new();
        for (p, law) in scenarios.laws()?.into_iter().enumerate() {
            let mut patient = Patient::new((p + 1).to_string(), law);
            patient.first_day_cost = self.booking_cost[p];
            patient.daily_cost = self.daily_cost[p];
            patient.postpone_cost = self.postpone_cost[p];
            patient.cancel_cost = self.cancel_cost[p];
            patient.mandatory = self.mandatory[p];
            patient.score = self.score[p];
            patients.push(patient);
        }
        Instance::new((1..=hospitals).map(|h| h.to_string()).collect(), days, suites, patients, scenarios)
    }

    /// Nothing on a day with no rooms or no minutes.
    fn suite(&self, h: usize, d: usize) -> Option<Suite> {
        let (rooms, minutes) = (self.rooms[h][d], self.minutes[h][d]);
        let suite = Suite::new(HospitalId(h), d, rooms, minutes, self.suite_cost[h][d], self.room_cost[h][d]);
        (rooms > 0 && minutes > 0).then_some(suite)
    }
}

/// The largest values that the arrays may have.
#[pyfunction]
pub fn limits() -> BTreeMap<&'static str, f64> {
    BTreeMap::from([
        ("case_minutes", most::CASE_MINUTES.into()),
        ("room_minutes", most::ROOM_MINUTES.into()),
        ("rooms", most::ROOMS_PER_SUITE as f64),
        ("cost", most::COST),
        ("durations", most::DURATIONS as f64),
    ])
}
