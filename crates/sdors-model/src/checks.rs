//! Whether the parts of an instance fit together.

use crate::{
    HospitalId, ModelError, Patient, Policy, Quota, Scenarios, SpecialtyId, Suite, SurgeonId, Teams, limits,
};
use std::collections::HashSet;

pub(crate) struct Parts<'a> {
    pub hospitals: &'a [String],
    pub days: usize,
    /// Sorted by hospital, day and room.
    pub suites: &'a [Suite],
    pub patients: &'a [Patient],
    pub scenarios: &'a Scenarios,
    pub policy: Policy,
    pub teams: &'a Teams,
}

impl Parts<'_> {
    pub fn check(&self) -> Result<(), ModelError> {
        self.check_suites()?;
        self.check_teams()?;
        self.check_patients()
    }

    fn check_session(&self, suite: &Suite) -> Result<(), &'static str> {
        let Some(session) = &suite.session else { return Ok(()) };
        if suite.rooms != 1 || session.start > limits::ROOM_MINUTES - suite.minutes {
            return Err("a session has one room, and ends by midnight");
        }
        if session.surgeon.is_some() && session.shared_by.is_some() {
            return Err("a shared session has no surgeon of its own");
        }
        let in_the_same_room = |other: &&Suite| {
            other
                .session
                .as_ref()
                .is_some_and(|other| other.number < session.number && other.room_name == session.room_name)
        };
        if session.room_name.is_some()
            && self.suites_of_the_day(suite).filter(in_the_same_room).any(|other| other.overlaps(suite))
        {
            return Err("two sessions of one room overlap");
        }
        Ok(())
    }

    /// Those of the same hospital and day.
    fn suites_of_the_day(&self, suite: &Suite) -> impl Iterator<Item = &Suite> {
        let site = (suite.hospital, suite.day);
        let first = self.suites.partition_point(|other| (other.hospital, other.day) < site);
        self.suites[first..].iter().take_while(move |other| (other.hospital, other.day) == site)
    }

    fn check_teams(&self) -> Result<(), ModelError> {
        let teams = self.teams;
        let sessions = || self.suites.iter().filter_map(|suite| suite.session.as_ref());
        let has_own_terms = |patient: &Patient| patient.rooms.is_some() || patient.turnover.is_some();
        let has_teams = *teams != Teams::default()
            || sessions().next().is_some()
            || self.patients.iter().any(has_own_terms);
        require(!has_teams || self.policy == Policy::InOrder, || {
            "sessions, surgeons, beds, and a case's own rooms and turnover need lists in order".into()
        })?;
        let is_repeated = |pair: &[Quota]| (pair[0].surgeon, pair[0].day) == (pair[1].surgeon, pair[1].day);
        require(!teams.quotas.windows(2).any(is_repeated), || "a surgeon has two quotas on one day".into())?;

        let surgeon = |id: SurgeonId| id.0 < teams.surgeons.len();
        let specialty = |id: Option<SpecialtyId>| id.is_none_or(|id| id.0 < teams.specialties.len());
        let hospital = |id: Option<HospitalId>| id.is_none_or(|id| id.0 < self.hospitals.len());
        let patient = |patient: &Patient| {
            patient.surgeons.iter().flatten().copied().all(surgeon)
                && specialty(patient.specialty)
                && patient
                    .stay
                    .is_none_or(|stay| stay.ward.0 < teams.wards.len() && stay.nights <= limits::DAYS)
        };
        let known = sessions()
            .all(|session| session.surgeon.is_none_or(surgeon) && specialty(session.specialty))
            && sessions().flat_map(|session| session.shared_by.iter().flatten()).copied().all(surgeon)
            && teams.quotas.iter().all(|quota| surgeon(quota.surgeon))
            && teams.shifts.iter().all(|shift| surgeon(shift.surgeon) && hospital(shift.hospital))
            && teams.surgeons.iter().all(|surgeon| specialty(surgeon.specialty))
            && teams.rota.iter().flatten().all(|duty| surgeon(duty.surgeon) && hospital(duty.hospital))
            && teams.beds.iter().all(|beds| beds.ward.0 < teams.wards.len() && hospital(beds.hospital))
            && self.patients.iter().all(patient);
        require(known, || {
            "a surgeon, specialty, ward or hospital is not among those listed, or a stay is over a year"
                .into()
        })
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
            let fault = |cause: String| {
                format!("hospital {}, day {}: {cause}", self.hospitals[suite.hospital.0], suite.day + 1)
            };
            let repeated = self.suites.get(index + 1).is_some_and(|next| {
                (next.hospital, next.day) == (suite.hospital, suite.day)
                    && next.room_numbers().start < suite.room_numbers().end
            });
            require(!repeated, || fault("the suite is given twice".into()))?;
            let sized =
                (1..=ROOMS_PER_SUITE).contains(&suite.rooms) && (1..=ROOM_MINUTES).contains(&suite.minutes);
            require(sized, || {
                fault(format!("a suite has 1 to {ROOMS_PER_SUITE} rooms of 1 to {ROOM_MINUTES} minutes"))
            })?;
            require(suite.list_minutes() > 0, || {
                fault("the late start and the reserve leave no time for a list".into())
            })?;
            require(suite.list_minutes() == suite.minutes || self.policy == Policy::InOrder, || {
                fault("a late start and a reserve need lists in order".into())
            })?;
            self.check_session(suite).map_err(|cause| ModelError::Invalid(fault(cause.into())))?;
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
        if self.policy == Policy::Optimal {
            limits::check_sample(count, self.scenarios.count())?;
        }
        let mut ids = HashSet::new();
        for patient in self.patients {
            let (id, most) = (&patient.id, limits::COST);
            require(ids.insert(id), || format!("two patients have the id {id}"))?;
            let priced =
                [patient.postpone_cost, patient.cancel_cost].iter().all(|cost| (0.0..=most).contains(cost))
                    && [patient.first_day_cost, patient.daily_cost].iter().all(|cost| cost.abs() <= most);
            require(priced, || format!("patient {id}: a cost is over {most}, or a penalty is negative"))?;
            require(is_chance(patient.max_cancel_chance), || {
                format!("patient {id}: max_cancel_chance must be 0 to 1")
            })?;
            require(patient.turnover <= Some(limits::ROOM_MINUTES), || {
                format!("patient {id}: the turnover is over a day")
            })?;
            let reason = match self.policy {
                Policy::Optimal => patient.impossibility(self.suites),
                Policy::InOrder => patient.contradiction(self.suites),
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

pub(crate) fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<(), ModelError> {
    if holds { Ok(()) } else { Err(ModelError::Invalid(cause())) }
}
