//! Checking a schedule against the rules on who may go where.

use crate::quota::TICKS_PER_MINUTE;
use crate::{Instance, Patient, PatientId, RoomList, SurgeonId};
use std::collections::BTreeMap;

/// A rule that a schedule breaks.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Violation {
    /// The patient concerned, if it is about one.
    pub patient: Option<PatientId>,
    /// The rule and where it is broken, in the user's own names.
    pub message: String,
}

struct Checker<'a> {
    instance: &'a Instance,
    booked: Vec<bool>,
    found: Vec<Violation>,
}

/// The lists must be sorted by suite and room.
pub(crate) fn violations(
    instance: &Instance,
    lists: &[RoomList],
    must_be_booked: impl Fn(&Patient) -> bool,
) -> Vec<Violation> {
    let mut checker = Checker { instance, booked: vec![false; instance.patients().len()], found: Vec::new() };
    let mut all_exist = true;
    for (index, list) in lists.iter().enumerate() {
        all_exist &= checker.check_list(list, lists.get(index + 1));
    }
    if all_exist {
        checker.check_surgeons(lists);
        checker.check_quotas(lists);
        checker.check_beds(lists);
    }
    for id in instance.patient_ids() {
        if must_be_booked(&instance[id]) && !checker.booked[id.0] {
            checker.note(Some(id), format!("patient {} is mandatory, but not booked", instance[id].id));
        }
    }
    checker.found
}

pub(crate) fn beds_taken(instance: &Instance, lists: &[RoomList]) -> Vec<usize> {
    let mut taken = vec![0; instance.teams().beds.len()];
    for list in lists {
        list.patients
            .iter()
            .flat_map(|&patient| instance.nights(patient, list.suite))
            .for_each(|night| taken[night] += 1);
    }
    taken
}

pub(crate) fn ticks_taken(instance: &Instance, lists: &[RoomList]) -> Vec<usize> {
    let teams = instance.teams();
    let mut taken = vec![0; teams.quotas.len()];
    for list in lists {
        for &patient in &list.patients {
            if let Some(quota) = teams.quota(list.surgeon_of(patient), instance[list.suite].day) {
                taken[quota] += instance[patient].expected_ticks();
            }
        }
    }
    taken
}

impl Checker<'_> {
    fn note(&mut self, patient: Option<PatientId>, message: String) {
        self.found.push(Violation { patient, message });
    }

    fn place(&self, list: &RoomList) -> String {
        let suite = &self.instance[list.suite];
        format!(
            "{}day {}, {}",
            self.instance.at_hospital(suite.hospital),
            suite.day + 1,
            suite.room_label(list.room)
        )
    }

    fn name(&self, surgeon: SurgeonId) -> &str {
        &self.instance.teams().surgeons[surgeon.0].name
    }

    /// Says whether the list's suite, surgeon and patients all exist.
    fn check_list(&mut self, list: &RoomList, next: Option<&RoomList>) -> bool {
        let instance = self.instance;
        let Some(suite) = instance.suites().get(list.suite.0) else {
            self.note(None, format!("there is no suite {}", list.suite.0));
            return false;
        };
        if let Some(surgeon) =
            list.surgeons().into_iter().find(|surgeon| surgeon.0 >= instance.teams().surgeons.len())
        {
            self.note(None, format!("there is no surgeon {}", surgeon.0));
            return false;
        }
        let place = self.place(list);
        if !suite.room_numbers().contains(&list.room) {
            self.note(
                None,
                format!("{place} does not exist: the last room that day is {}", suite.room_numbers().end),
            );
        }
        if next.is_some_and(|next| (next.suite, next.room) == (list.suite, list.room)) {
            self.note(None, format!("{place} is listed twice"));
        }
        let leaders = instance.leaders(list.suite);
        self.check_leader(list, &leaders, &place);
        let mut all_exist = true;
        for &id in &list.patients {
            let Some(patient) = instance.patients().get(id.0) else {
                self.note(None, format!("there is no patient {}", id.0));
                all_exist = false;
                continue;
            };
            if std::mem::replace(&mut self.booked[id.0], true) {
                self.note(Some(id), format!("patient {} is booked twice", patient.id));
            }
            let moved = patient.fixed_room().is_some_and(|room| room != list.room);
            let reason = instance.why_not(id, list.suite, list.surgeon_of(id));
            if let Some(reason) = reason.or(moved.then_some("the patient is fixed to another room")) {
                self.note(Some(id), format!("patient {} cannot be in {place}: {reason}", patient.id));
            }
            if suite.is_shared() && !leaders.contains(&list.surgeon_of(id)) {
                let cause = self.why_not_there(list, list.surgeon_of(id), "operate in", &place);
                self.note(Some(id), format!("patient {}: {cause}", patient.id));
            }
        }
        all_exist
    }

    fn check_leader(&mut self, list: &RoomList, leaders: &[Option<SurgeonId>], place: &str) {
        if self.instance[list.suite].is_shared() {
            if list.surgeon.is_some() {
                self.note(
                    None,
                    format!("{place} is shared, so each case has its surgeon, and the list has none"),
                );
            }
        } else if !list.case_surgeons.is_empty() {
            self.note(None, format!("{place} is not shared, so its list has one surgeon"));
        } else if !leaders.contains(&list.surgeon) {
            self.note(None, self.why_not_there(list, list.surgeon, "lead", place));
        }
    }

    /// For a surgeon who is not among the suite's leaders.
    fn why_not_there(&self, list: &RoomList, surgeon: Option<SurgeonId>, work: &str, place: &str) -> String {
        let suite = &self.instance[list.suite];
        let owner = suite.session.as_ref().and_then(|session| session.surgeon);
        let sharers =
            suite.session.as_ref().and_then(|session| session.shared_by.as_deref()).unwrap_or_default();
        if let Some(absent) =
            surgeon.or(owner).filter(|&surgeon| !self.instance.teams().is_on_shift(surgeon, suite))
        {
            let name = self.name(absent);
            return format!(
                "surgeon {name} cannot {work} {place}: they are not available, or it is outside their hours"
            );
        }
        match (owner, surgeon) {
            (Some(owner), _) => {
                format!("{place} is the session of surgeon {}, and no other can lead it", self.name(owner))
            }
            (None, None) => format!("{place} needs a surgeon"),
            (None, Some(surgeon)) if !sharers.is_empty() => {
                format!("surgeon {} is not among those who share {place}", self.name(surgeon))
            }
            (None, Some(surgeon)) => format!(
                "surgeon {} cannot {work} {place}: the surgeons table does not have them there on that day, or they are \
                 of another specialty",
                self.name(surgeon)
            ),
        }
    }

    fn check_surgeons(&mut self, lists: &[RoomList]) {
        let instance = self.instance;
        let mut days: BTreeMap<(SurgeonId, usize), Vec<&RoomList>> = BTreeMap::new();
        for (list, surgeon) in
            lists.iter().flat_map(|list| list.surgeons().into_iter().map(move |surgeon| (list, surgeon)))
        {
            let suite = &instance[list.suite];
            let earlier = days.entry((surgeon, suite.day)).or_default();
            if let Some(other) = earlier.iter().find(|other| instance[other.suite].clashes_with(suite)) {
                let same_hospital = instance[other.suite].hospital == suite.hospital;
                let fault = if same_hospital {
                    "has two lists that overlap"
                } else {
                    "is in two hospitals on one day"
                };
                let message = format!(
                    "surgeon {} {fault}: {}, and {}",
                    self.name(surgeon),
                    self.place(other),
                    self.place(list)
                );
                self.note(None, message);
            }
            earlier.push(list);
        }
    }

    fn check_quotas(&mut self, lists: &[RoomList]) {
        let (instance, teams) = (self.instance, self.instance.teams());
        let taken = ticks_taken(instance, lists);
        for (quota, ticks) in teams.quotas.iter().zip(taken).filter(|(quota, ticks)| *ticks > quota.ticks()) {
            let (name, day, most) = (self.name(quota.surgeon), quota.day + 1, quota.minutes);
            let minutes = ticks.div_ceil(TICKS_PER_MINUTE);
            self.note(None, format!("surgeon {name} has cases of {minutes} expected minutes on day {day}, over their {most} minutes"));
        }
    }

    fn check_beds(&mut self, lists: &[RoomList]) {
        let (instance, teams) = (self.instance, self.instance.teams());
        for ((beds, taken), limit) in
            teams.beds.iter().zip(beds_taken(instance, lists)).zip(instance.bed_limits())
        {
            if taken > limit {
                let hospital = beds
                    .hospital
                    .filter(|_| instance.names_hospitals())
                    .map_or(String::new(), |hospital| format!(" at hospital {}", instance[hospital]));
                let (ward, day, free) = (&teams.wards[beds.ward.0], beds.day + 1, beds.free);
                let what = if beds.daytime { "daytime places on" } else { "beds on the night of" };
                self.note(
                    None,
                    format!("ward {ward}{hospital} needs {taken} {what} day {day}, and has {free} free"),
                );
            }
        }
    }
}
