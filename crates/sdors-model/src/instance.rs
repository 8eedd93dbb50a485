use crate::checks::require;
use crate::{
    HospitalId, ModelError, Patient, PatientId, Policy, RunningOrder, Scenarios, Stream, Suite, SuiteId,
    Teams, checks, limits,
};
use std::ops::Index;
use std::sync::Arc;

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
    /// The longest that a patient has of their own.
    longest_own_turnover: u16,
    running_order: RunningOrder,
    policy: Policy,
    /// Shared with its parts.
    teams: Arc<Teams>,
}

impl Instance {
    /// What stands for the name of a plan's only hospital, where its tables give none.
    #[doc(hidden)]
    pub const UNNAMED_HOSPITAL: &str = "Hospital";

    /// Checks the parts and joins them, under the paper's policy. Suites are sorted by hospital and day.
    pub fn new(
        hospitals: Vec<String>,
        days: usize,
        suites: Vec<Suite>,
        patients: Vec<Patient>,
        scenarios: Scenarios,
    ) -> Result<Self, ModelError> {
        Self {
            hospitals,
            days,
            suites,
            patients,
            scenarios,
            turnover: 0,
            longest_own_turnover: 0,
            running_order: RunningOrder::default(),
            policy: Policy::Optimal,
            teams: Arc::default(),
        }
        .checked()
    }

    /// The same for rooms that run their lists in order. That needs no scenarios, so there is just one.
    pub fn in_order(
        hospitals: Vec<String>,
        days: usize,
        suites: Vec<Suite>,
        patients: Vec<Patient>,
        teams: Teams,
    ) -> Result<Self, ModelError> {
        let scenarios = Scenarios::draw(&patients, 1, 0, Stream::Training(0))?;
        let teams = Arc::new(teams);
        Self {
            hospitals,
            days,
            suites,
            patients,
            scenarios,
            turnover: 0,
            longest_own_turnover: 0,
            running_order: RunningOrder::default(),
            policy: Policy::InOrder,
            teams,
        }
        .checked()
    }

    fn checked(mut self) -> Result<Self, ModelError> {
        self.suites.sort_by_key(|suite| (suite.hospital, suite.day, suite.room_numbers().start));
        Arc::make_mut(&mut self.teams).sort();
        self.longest_own_turnover =
            self.patients.iter().filter_map(|patient| patient.turnover).max().unwrap_or(0);
        self.patients.iter_mut().for_each(|patient| patient.mandatory |= patient.fixed.is_some());
        let Self { hospitals, days, suites, patients, scenarios, policy, teams, .. } = &self;
        checks::Parts { hospitals, days: *days, suites, patients, scenarios, policy: *policy, teams }
            .check()?;
        Ok(self)
    }

    /// The same instance under another policy.
    pub fn with_policy(self, policy: Policy) -> Result<Self, ModelError> {
        Self { policy, ..self }.checked()
    }

    /// The same instance with other surgeons, specialties and beds.
    pub fn with_teams(self, teams: Teams) -> Result<Self, ModelError> {
        Self { teams: Arc::new(teams), ..self }.checked()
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

    /// The same instance with lists that run in this order, if it runs in order.
    pub fn with_running_order(self, running_order: RunningOrder) -> Self {
        Self { running_order, ..self }
    }

    /// The same instance on other scenarios.
    pub fn with_scenarios(&self, scenarios: Scenarios) -> Result<Self, ModelError> {
        self.with_patients(self.patients.clone(), scenarios)
    }

    /// The same hospitals and calendar with other patients.
    pub fn with_patients(&self, patients: Vec<Patient>, scenarios: Scenarios) -> Result<Self, ModelError> {
        Self {
            hospitals: self.hospitals.clone(),
            suites: self.suites.clone(),
            teams: self.teams.clone(),
            patients,
            scenarios,
            ..*self
        }
        .checked()
    }

    /// The instance of only these patients and suites, both in rising order. It must be a whole [part](crate::part).
    pub(crate) fn restricted_to(&self, patients: &[PatientId], suites: &[SuiteId]) -> Self {
        Self {
            hospitals: self.hospitals.clone(),
            suites: suites.iter().map(|&suite| self[suite].clone()).collect(),
            patients: patients.iter().map(|&patient| self[patient].clone()).collect(),
            scenarios: self.scenarios.restricted_to(patients),
            teams: self.teams.clone(),
            ..*self
        }
    }

    /// The same instance on `count` scenarios drawn from the patients' laws.
    pub fn resampled(&self, count: usize, seed: u64, stream: Stream) -> Result<Self, ModelError> {
        self.with_scenarios(Scenarios::draw(&self.patients, count, seed, stream)?)
    }

    /// The hospitals' names.
    pub fn hospitals(&self) -> &[String] {
        &self.hospitals
    }

    /// How a message begins to name a place: `hospital North, `, or nothing if the only hospital has no name.
    #[doc(hidden)]
    pub fn at_hospital(&self, hospital: HospitalId) -> String {
        if self.names_hospitals() { format!("hospital {}, ", self[hospital]) } else { String::new() }
    }

    /// False if its only hospital is [unnamed](Self::UNNAMED_HOSPITAL).
    #[doc(hidden)]
    pub fn names_hospitals(&self) -> bool {
        self.hospitals != [Self::UNNAMED_HOSPITAL]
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

    /// The same after this patient's case, which may have its own.
    #[inline]
    pub fn turnover_after(&self, patient: PatientId) -> u16 {
        self[patient].turnover.unwrap_or(self.turnover)
    }

    /// The order in which lists run.
    pub fn running_order(&self) -> RunningOrder {
        self.running_order
    }

    /// How the rooms decide whom to cancel, and so which model a solve uses.
    pub fn policy(&self) -> Policy {
        self.policy
    }

    /// The surgeons, specialties and beds.
    pub fn teams(&self) -> &Teams {
        &self.teams
    }

    /// Every patient's index.
    pub fn patient_ids(&self) -> impl Iterator<Item = PatientId> + Clone + use<> {
        (0..self.patients.len()).map(PatientId)
    }

    /// Every suite's index.
    pub fn suite_ids(&self) -> impl Iterator<Item = SuiteId> + Clone + use<> {
        (0..self.suites.len()).map(SuiteId)
    }

    /// The suite and the sessions of a hospital on a day (from 0).
    pub fn suites_at(
        &self,
        hospital: HospitalId,
        day: usize,
    ) -> impl Iterator<Item = SuiteId> + Clone + use<> {
        let from =
            |day: usize| self.suites.partition_point(|suite| (suite.hospital, suite.day) < (hospital, day));
        (from(day)..from(day.saturating_add(1))).map(SuiteId)
    }

    /// The suite of a hospital on a day (from 0), unless it is closed then or has only sessions.
    pub fn suite_at(&self, hospital: HospitalId, day: usize) -> Option<SuiteId> {
        self.suites_at(hospital, day).next().filter(|&suite| self[suite].session.is_none())
    }

    /// The suite or session of a patient's fixed booking, unless that leaves a choice of several.
    pub fn fixed_suite(&self, patient: PatientId) -> Option<SuiteId> {
        let booking = self[patient].fixed?;
        let has_the_room =
            |&suite: &SuiteId| booking.room.is_none_or(|room| self[suite].room_numbers().contains(&room));
        let mut possible = self.suites_at(booking.hospital, booking.day).filter(has_the_room);
        possible.next().filter(|_| possible.next().is_none())
    }

    /// For each room of a suite, the patients who are fixed to that very room.
    pub fn pinned(&self, suite: SuiteId) -> Vec<Vec<PatientId>> {
        let mut rooms = vec![Vec::new(); self[suite].rooms];
        for patient in self.patient_ids() {
            if let Some(room) =
                self[patient].fixed_room().filter(|_| self.fixed_suite(patient) == Some(suite))
            {
                rooms[room - self[suite].room_numbers().start].push(patient);
            }
        }
        rooms
    }

    /// The positions in [`Teams::beds`] of the nights that a booking in the suite takes.
    pub fn nights(&self, patient: PatientId, suite: SuiteId) -> impl Iterator<Item = usize> + Clone {
        self.teams.nights(self[patient].stay, self[suite].hospital, self[suite].day)
    }

    /// For each of [`Teams::beds`], how many may be taken: the free ones, or what the fixed bookings take if that is more.
    pub fn bed_limits(&self) -> Vec<usize> {
        let mut taken = vec![0; self.teams.beds.len()];
        for patient in &self.patients {
            if let Some(booking) = patient.fixed {
                self.teams
                    .nights(patient.stay, booking.hospital, booking.day)
                    .for_each(|night| taken[night] += 1);
            }
        }
        self.teams.beds.iter().zip(taken).map(|(beds, taken)| beds.free.max(taken)).collect()
    }

    /// The minutes that a case takes from its room in a scenario: its duration and one turnover.
    pub fn load(&self, patient: PatientId, scenario: usize) -> u16 {
        self.scenarios.of(patient)[scenario] + self.turnover_after(patient)
    }

    /// The most load that fits in a room of the suite. The last case needs no turnover, so the longest is added.
    pub fn capacity(&self, suite: SuiteId) -> u16 {
        self[suite].list_minutes() + self.turnover.max(self.longest_own_turnover)
    }
}

impl Index<PatientId> for Instance {
    type Output = Patient;
    #[inline]
    fn index(&self, patient: PatientId) -> &Patient {
        &self.patients[patient.0]
    }
}

impl Index<SuiteId> for Instance {
    type Output = Suite;
    #[inline]
    fn index(&self, suite: SuiteId) -> &Suite {
        &self.suites[suite.0]
    }
}

impl Index<HospitalId> for Instance {
    type Output = String;
    #[inline]
    fn index(&self, hospital: HospitalId) -> &String {
        &self.hospitals[hospital.0]
    }
}
