use crate::{HospitalId, ModelError, Patient, PatientId, Policy, Scenarios, Stream, Suite, SuiteId, limits};
use std::collections::HashSet;
use std::ops::Index;

/// A checked problem.
///
/// Under the paper's [`Policy`] it always has a feasible schedule, because rooms may be overbooked. In order,
/// limits on risk hold, and mandatory patients who do not fit are [unplaced](crate::Schedule::unplaced).
#[derive(Debug, Clone, PartialEq)]
pub struct Instance {
    hospitals: Vec<String>,
    days: usize,
    suites: Vec<Suite>,
    patients: Vec<Patient>,
    scenarios: Scenarios,
    turnover: u16,
    policy: Policy,
}

impl Instance {
    /// Checks the parts and joins them, under the paper's policy. Suites are sorted by hospital and day.
    pub fn new(
        hospitals: Vec<String>,
        days: usize,
        suites: Vec<Suite>,
        patients: Vec<Patient>,
        scenarios: Scenarios,
    ) -> Result<Self, ModelError> {
        Self { hospitals, days, suites, patients, scenarios, turnover: 0, policy: Policy::Optimal }.checked()
    }

    /// The same for rooms that run their lists in order. That needs no scenarios, so there is just one.
    pub fn in_order(
        hospitals: Vec<String>,
        days: usize,
        suites: Vec<Suite>,
        patients: Vec<Patient>,
    ) -> Result<Self, ModelError> {
        let scenarios = Scenarios::draw(&patients, 1, 0, Stream::Training(0))?;
        Self { hospitals, days, suites, patients, scenarios, turnover: 0, policy: Policy::InOrder }.checked()
    }

    fn checked(mut self) -> Result<Self, ModelError> {
        self.suites.sort_by_key(|suite| (suite.hospital, suite.day));
        self.patients.iter_mut().for_each(|patient| patient.mandatory |= patient.fixed.is_some());
        self.check_suites()?;
        self.check_patients()?;
        Ok(self)
    }

    /// The same instance under another policy.
    pub fn with_policy(self, policy: Policy) -> Result<Self, ModelError> {
        Self { policy, ..self }.checked()
    }

    /// The same instance with other suites.
    pub fn with_suites(self, suites: Vec<Suite>) -> Result<Self, ModelError> {
        Self { suites, ..self }.checked()
    }

    /// The same instance with this many minutes between one case and the next.
    pub fn with_turnover(self, minutes: u16) -> Result<Self, ModelError> {
        require(minutes <= limits::ROOM_MINUTES, || {
            format!("a turnover of {minutes} minutes is over a day")
        })?;
        Ok(Self { turnover: minutes, ..self })
    }

    /// The same instance on other scenarios.
    pub fn with_scenarios(&self, scenarios: Scenarios) -> Result<Self, ModelError> {
        self.with_patients(self.patients.clone(), scenarios)
    }

    /// The same hospitals and calendar with other patients.
    pub fn with_patients(&self, patients: Vec<Patient>, scenarios: Scenarios) -> Result<Self, ModelError> {
        Self { hospitals: self.hospitals.clone(), suites: self.suites.clone(), patients, scenarios, ..*self }
            .checked()
    }

    /// The same instance on `count` scenarios drawn from the patients' laws.
    pub fn resampled(&self, count: usize, seed: u64, stream: Stream) -> Result<Self, ModelError> {
        self.with_scenarios(Scenarios::draw(&self.patients, count, seed, stream)?)
    }

    /// The hospitals' names.
    pub fn hospitals(&self) -> &[String] {
        &self.hospitals
    }

    /// The days in the horizon, `|D|`.
    pub fn days(&self) -> usize {
        self.days
    }

    /// The suites that can be opened.
    pub fn suites(&self) -> &[Suite] {
        &self.suites
    }

    /// The waiting list.
    pub fn patients(&self) -> &[Patient] {
        &self.patients
    }

    /// The durations that the objective averages over.
    pub fn scenarios(&self) -> &Scenarios {
        &self.scenarios
    }

    /// The minutes between one case and the next.
    pub fn turnover(&self) -> u16 {
        self.turnover
    }

    /// How the rooms decide whom to cancel, and so which model a solve uses.
    pub fn policy(&self) -> Policy {
        self.policy
    }

    /// Every patient's index.
    pub fn patient_ids(&self) -> impl Iterator<Item = PatientId> + Clone + use<> {
        (0..self.patients.len()).map(PatientId)
    }

    /// Every suite's index.
    pub fn suite_ids(&self) -> impl Iterator<Item = SuiteId> + Clone + use<> {
        (0..self.suites.len()).map(SuiteId)
    }

    /// The suite of a hospital on a day (from 0), unless it is closed then.
    pub fn suite_at(&self, hospital: HospitalId, day: usize) -> Option<SuiteId> {
        self.suites
            .binary_search_by_key(&(hospital, day), |suite| (suite.hospital, suite.day))
            .ok()
            .map(SuiteId)
    }

    /// The suite of a patient's fixed booking.
    pub fn fixed_suite(&self, patient: PatientId) -> Option<SuiteId> {
        self[patient].fixed.and_then(|booking| self.suite_at(booking.hospital, booking.day))
    }

    /// For each room of a suite, the patients who are fixed to that very room.
    pub fn pinned(&self, suite: SuiteId) -> Vec<Vec<PatientId>> {
        let mut rooms = vec![Vec::new(); self[suite].rooms];
        for patient in self.patient_ids() {
            if let Some(room) =
                self[patient].fixed_room().filter(|_| self.fixed_suite(patient) == Some(suite))
            {
                rooms[room].push(patient);
            }
        }
        rooms
    }

    /// The minutes that a case takes from its room in a scenario: its duration and one turnover.
    pub fn load(&self, patient: PatientId, scenario: usize) -> u16 {
        self.scenarios.of(patient)[scenario] + self.turnover
    }

    /// The most load that fits in a room of the suite. The last case needs no turnover, so one is added.
    pub fn capacity(&self, suite: SuiteId) -> u16 {
        self[suite].minutes + self.turnover
    }

    fn check_suites(&self) -> Result<(), ModelError> {
        use limits::{COST, DAYS, HOSPITALS, ROOM_MINUTES, ROOMS, ROOMS_PER_SUITE};
        require(self.days <= DAYS, || format!("{} days are more than the limit of {DAYS}", self.days))?;
        require(self.hospitals.len() <= HOSPITALS, || format!("there are more than {HOSPITALS} hospitals"))?;
        let names: HashSet<&String> = self.hospitals.iter().collect();
        require(names.len() == self.hospitals.len(), || "two hospitals have the same name".into())?;
        for (index, suite) in self.suites.iter().enumerate() {
            let known = suite.hospital.0 < self.hospitals.len() && suite.day < self.days;
            require(known, || "a suite lies outside the hospitals or the horizon".into())?;
            let fault =
                |cause: String| format!("hospital {}, day {}: {cause}", self[suite.hospital], suite.day + 1);
            let repeated = self
                .suites
                .get(index + 1)
                .is_some_and(|s| (s.hospital, s.day) == (suite.hospital, suite.day));
            require(!repeated, || fault("the suite is given twice".into()))?;
            let sized =
                (1..=ROOMS_PER_SUITE).contains(&suite.rooms) && (1..=ROOM_MINUTES).contains(&suite.minutes);
            require(sized, || {
                fault(format!("a suite has 1 to {ROOMS_PER_SUITE} rooms of 1 to {ROOM_MINUTES} minutes"))
            })?;
            let priced = [suite.suite_cost, suite.room_cost, suite.overtime_cost]
                .iter()
                .all(|cost| (0.0..=COST).contains(cost));
            require(priced, || fault(format!("opening and overtime costs must be 0 to {COST}")))?;
            require(is_chance(suite.max_late_chance), || fault("max_late_chance must be 0 to 1".into()))?;
        }
        let rooms: usize = self.suites.iter().map(|suite| suite.rooms).sum();
        require(rooms <= ROOMS, || format!("{rooms} rooms over all days are more than the limit of {ROOMS}"))
    }

    fn check_patients(&self) -> Result<(), ModelError> {
        let (count, covered) = (self.patients.len(), self.scenarios.patients());
        require(count == covered, || format!("there are {count} patients, but durations for {covered}"))?;
        let mut ids = HashSet::new();
        for patient in &self.patients {
            let (id, most) = (&patient.id, limits::COST);
            require(ids.insert(id), || format!("two patients have the id {id}"))?;
            let priced =
                [patient.postpone_cost, patient.cancel_cost].iter().all(|cost| (0.0..=most).contains(cost))
                    && [patient.first_day_cost, patient.daily_cost].iter().all(|cost| cost.abs() <= most);
            require(priced, || format!("patient {id}: a cost is over {most}, or a penalty is negative"))?;
            require(is_chance(patient.max_cancel_chance), || {
                format!("patient {id}: max_cancel_chance must be 0 to 1")
            })?;
            let reason = match self.policy {
                Policy::Optimal => patient.impossibility(&self.suites),
                Policy::InOrder => patient.contradiction(&self.suites),
            };
            if let Some(reason) = reason {
                return Err(ModelError::Impossible { patient: id.clone(), reason });
            }
        }
        Ok(())
    }
}

fn is_chance(value: f64) -> bool {
    (0.0..=1.0).contains(&value)
}

fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<(), ModelError> {
    if holds { Ok(()) } else { Err(ModelError::Invalid(cause())) }
}

impl Index<PatientId> for Instance {
    type Output = Patient;
    fn index(&self, patient: PatientId) -> &Patient {
        &self.patients[patient.0]
    }
}

impl Index<SuiteId> for Instance {
    type Output = Suite;
    fn index(&self, suite: SuiteId) -> &Suite {
        &self.suites[suite.0]
    }
}

impl Index<HospitalId> for Instance {
    type Output = String;
    fn index(&self, hospital: HospitalId) -> &String {
        &self.hospitals[hospital.0]
    }
}
