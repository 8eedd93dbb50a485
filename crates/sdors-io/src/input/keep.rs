//! Turning the bookings of a kept schedule into fixed ones.

use super::load::Input;
use super::rooms::{Named, NotFound, find_room};
use super::schedule::told::Told;
use sdors_model::{Booking, HospitalId, Patient, PatientId, Suite, SuiteId, SurgeonId};
use sdors_table::Findings;
use sdors_table::names::{Names, rounded_id};
use std::collections::{BTreeMap, HashSet};

struct Keeper<'a> {
    input: &'a Input,
    hospitals: Names,
    surgeons: Names,
}

/// A room of the kept schedule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Room {
    suite: SuiteId,
    number: usize,
}

pub(super) fn fix_bookings<'t>(
    input: &Input,
    bookings: impl Iterator<Item = &'t Told>,
    patients: &mut [Patient],
    findings: &mut Findings,
) {
    let ids = Names::new(patients.iter().map(|patient| patient.id.clone()));
    let keeper = Keeper {
        input,
        hospitals: Names::new(input.instance.hospitals().to_vec()),
        surgeons: input.surgeon_names(),
    };
    let mut seen = HashSet::new();
    let mut lists: BTreeMap<Room, Vec<(PatientId, &Told)>> = BTreeMap::new();
    for told in bookings {
        let fault = |cause: String| told.place.with_cause(format!("patient {}: {cause}", told.id));
        match (ids.position(&told.id), rounded_id(&told.id)) {
            (Some(at), _) if seen.insert(at) => {
                if let Some(Some(room)) = findings.keep(keeper.fix(&mut patients[at], told).map_err(fault)) {
                    lists.entry(room).or_default().push((PatientId(at), told));
                }
            }
            (Some(_), _) => findings.errors.push(fault("is booked twice".into())),
            (None, Some(cause)) => findings.errors.push(fault(cause)),
            (None, None) => findings
                .warnings
                .push(fault("is no longer on the waiting list, so their place is free".into())),
        }
    }
    let mut staffed = Vec::new();
    for (room, list) in lists {
        let cases_with_one_surgeon = if input.instance[room.suite].is_shared() { 1 } else { list.len() };
        for cases in list.chunks(cases_with_one_surgeon) {
            keeper.keep_surgeon(room, cases, patients, &mut staffed, findings);
        }
    }
}

impl Keeper<'_> {
    /// Returns the booking's room, if the plan still has it.
    fn fix(&self, patient: &mut Patient, told: &Told) -> Result<Option<Room>, String> {
        let instance = &self.input.instance;
        let hospital = HospitalId(self.hospitals.find("hospital", &told.hospital)?);
        let day = told.day as usize;
        let when = self.input.calendar.label_in_text(day);
        let that_day: Vec<&Suite> = instance.suites_at(hospital, day).map(|suite| &instance[suite]).collect();
        if that_day.is_empty() {
            let site = if instance.names_hospitals() {
                format!("hospital {}", told.hospital)
            } else {
                "every room".into()
            };
            return Err(format!("is booked on {when}, when {site} is closed in this plan"));
        }
        let is_a_session = told.start.is_some() || that_day.iter().all(|suite| suite.session.is_some());
        let surgeon = told.surgeon.as_ref().and_then(|name| self.surgeons.position(name)).map(SurgeonId);
        let found = find_room(&that_day, Named { room: told.room.as_deref(), start: told.start, surgeon });
        let number = found.as_ref().ok().copied();
        let session = is_a_session.then_some(found).transpose();
        let session = session.map_err(|(NotFound::Room(cause) | NotFound::Start(cause))| {
            format!("is booked on {when}, but {cause}")
        })?;
        let own_room = match patient.fixed {
            Some(own)
                if (own.hospital, own.day) != (hospital, day)
                    || own.room.zip(session).is_some_and(|(a, b)| a != b) =>
            {
                return Err(format!("is booked on {when}, but the waiting list fixes them elsewhere"));
            }
            own => own.and_then(|own| own.room),
        };
        patient.fixed = Some(Booking::new(hospital, day, session.or(own_room)));
        patient.kept_room = number;
        patient.contradiction(instance.suites()).map_or(Ok(()), Err)?;
        let room = |number: usize| {
            let suite = instance
                .suites_at(hospital, day)
                .find(|&suite| instance[suite].room_numbers().contains(&number));
            suite.map(|suite| Room { suite, number })
        };
        Ok(own_room.or(number).and_then(room))
    }

    /// Makes the list's surgeon the only one of its patients, or warns that another must lead it. `staffed` gathers the
    /// lists whose surgeon is kept.
    fn keep_surgeon(
        &self,
        room: Room,
        list: &[(PatientId, &Told)],
        patients: &mut [Patient],
        staffed: &mut Vec<(SurgeonId, SuiteId)>,
        findings: &mut Findings,
    ) {
        let mut named = list.iter().filter_map(|&(_, told)| Some((told.surgeon.as_deref()?, told)));
        let Some((name, first)) = named.next() else { return };
        let surgeon = self.surgeons.position(name).map(SurgeonId);
        if let Some((other, told)) =
            named.find(|(other, _)| self.surgeons.position(other).map(SurgeonId) != surgeon)
        {
            let cause = format!(
                "patient {}: a list has one surgeon, and this one is given to both {name} and {other}",
                told.id
            );
            findings.errors.push(told.place.with_cause(cause));
            return;
        }
        match self.check_leader(surgeon, room.suite, list, staffed) {
            Ok(surgeon) => {
                list.iter().for_each(|(patient, _)| patients[patient.0].surgeons = Some(vec![surgeon]));
                staffed.push((surgeon, room.suite));
            }
            Err(why) => {
                let cause =
                    format!("patient {}: their list does not keep its surgeon {name}, who {why}", first.id);
                findings.warnings.push(first.place.with_cause(cause));
            }
        }
    }

    fn check_leader(
        &self,
        surgeon: Option<SurgeonId>,
        suite: SuiteId,
        list: &[(PatientId, &Told)],
        staffed: &[(SurgeonId, SuiteId)],
    ) -> Result<SurgeonId, String> {
        let instance = &self.input.instance;
        let surgeon = surgeon
            .filter(|_| instance.leaders(suite).contains(&surgeon))
            .ok_or("cannot lead it in this plan")?;
        if let Some((_, told)) =
            list.iter().find(|&&(patient, _)| !instance.admits(patient, suite, Some(surgeon)))
        {
            Err(format!("may not take patient {}", told.id))
        } else if staffed.iter().any(|&(other, its)| {
            other == surgeon
                && !(its == suite && instance[its].is_shared())
                && instance[its].clashes_with(&instance[suite])
        }) {
            Err("has another list at that time".into())
        } else {
            Ok(surgeon)
        }
    }
}
