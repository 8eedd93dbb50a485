//! The rules on surgeons, written out again for brute force.

use sdors_model::{Instance, PatientId, Shift, Suite, SuiteId, SurgeonId};
use std::collections::{BTreeMap, BTreeSet};

/// The surgeons of one list, each with the expected minutes of their cases in hundredths.
pub(super) type Staffing = BTreeMap<SurgeonId, u32>;

fn is_within_hours(instance: &Instance, suite: &Suite, surgeon: SurgeonId) -> bool {
    let shifts =
        instance.teams().shifts.iter().filter(|shift| shift.surgeon == surgeon && shift.day == suite.day);
    let covers = |shift: &Shift| {
        let start = suite.session.as_ref().map_or(shift.hours.start, |session| session.start);
        shift.hours.start <= start
            && start + suite.minutes <= shift.hours.end
            && [None, Some(suite.hospital)].contains(&shift.hospital)
    };
    shifts.clone().count() == 0 || shifts.clone().any(covers)
}

/// Who can work there. `None` is for no surgeon.
fn surgeons(instance: &Instance, suite: &Suite) -> Vec<Option<SurgeonId>> {
    let (teams, session) = (instance.teams(), suite.session.as_ref());
    let (owner, kept_for) = session.map_or((None, None), |session| (session.surgeon, session.specialty));
    let sharers = session.and_then(|session| session.shared_by.clone());
    let can_work = |surgeon: Option<SurgeonId>| match (&sharers, &teams.rota, surgeon) {
        _ if owner.is_some() => surgeon == owner,
        (Some(named), _, _) if !named.is_empty() => surgeon.is_some_and(|surgeon| named.contains(&surgeon)),
        (_, None, _) => surgeon.is_none() || sharers.is_some(),
        (_, Some(_), None) => false,
        (_, Some(rota), Some(surgeon)) => {
            let specialty = teams.surgeons[surgeon.0].specialty;
            let here = |hospital| [None, Some(suite.hospital)].contains(&hospital);
            rota.iter().any(|duty| duty.surgeon == surgeon && duty.day == suite.day && here(duty.hospital))
                && (kept_for.is_none() || specialty.is_none() || specialty == kept_for)
        }
    };
    let everyone =
        (0..teams.surgeons.len()).map(SurgeonId).filter(|&surgeon| is_within_hours(instance, suite, surgeon));
    everyone.map(Some).chain([None]).filter(|&surgeon| can_work(surgeon)).collect()
}

fn may_take(instance: &Instance, suite: &Suite, surgeon: Option<SurgeonId>, patient: PatientId) -> bool {
    let of_surgeon = surgeon.and_then(|surgeon| instance.teams().surgeons[surgeon.0].specialty);
    let specialty = suite.session.as_ref().and_then(|session| session.specialty).or(of_surgeon);
    let patient = &instance[patient];
    (specialty.is_none() || patient.specialty.is_none() || patient.specialty == specialty)
        && patient.surgeons.as_ref().is_none_or(|own| own.iter().any(|&own| Some(own) == surgeon))
}

/// Every way to give these patients surgeons in the suite: one for all, or in a shared session any for each.
pub(super) fn staffings(instance: &Instance, suite: &Suite, patients: &[PatientId]) -> Vec<Staffing> {
    let is_shared = suite.session.as_ref().is_some_and(|session| session.shared_by.is_some());
    let surgeons = surgeons(instance, suite);
    let hundredths =
        |&patient: &PatientId| (100.0 * instance[patient].duration.expected() - 1e-3).ceil() as u32;
    let mut ways = BTreeSet::from([Staffing::new()]);
    for cases in patients.chunks(if is_shared { 1 } else { patients.len().max(1) }) {
        let takes_all = |&&surgeon: &&Option<SurgeonId>| {
            cases.iter().all(|&patient| may_take(instance, suite, surgeon, patient))
        };
        let with = |way: &Staffing, surgeon: Option<SurgeonId>| {
            let mut longer = way.clone();
            if let Some(surgeon) = surgeon {
                // Minutes that nothing limits would only make more ways.
                let is_limited = instance
                    .teams()
                    .quotas
                    .iter()
                    .any(|quota| (quota.surgeon, quota.day) == (surgeon, suite.day));
                *longer.entry(surgeon).or_default() +=
                    if is_limited { cases.iter().map(hundredths).sum() } else { 0 };
            }
            longer
        };
        ways = ways
            .iter()
            .flat_map(|way| surgeons.iter().filter(takes_all).map(|&surgeon| with(way, surgeon)))
            .collect();
        ways.retain(|way| {
            way.iter().all(|(&surgeon, &taken)| is_within_quota(instance, surgeon, suite.day, taken))
        });
    }
    ways.into_iter().collect()
}

fn is_within_quota(instance: &Instance, surgeon: SurgeonId, day: usize, hundredths: u32) -> bool {
    let mut own = instance.teams().quotas.iter().filter(|quota| (quota.surgeon, quota.day) == (surgeon, day));
    own.all(|quota| hundredths <= 100 * quota.minutes)
}

fn can_work_in_both(one: &Suite, other: &Suite) -> bool {
    let ends_before = |a: &Suite, b: &Suite| {
        a.session.as_ref().zip(b.session.as_ref()).is_some_and(|(s, t)| s.start + a.minutes <= t.start)
    };
    one.day != other.day
        || (one.hospital == other.hospital && (ends_before(one, other) || ends_before(other, one)))
}

/// Whether each surgeon of a further list is free for it, and has the minutes.
pub(super) fn can_be_added(
    instance: &Instance,
    opened: &[(SuiteId, &Staffing)],
    suite: SuiteId,
    staffing: &Staffing,
) -> bool {
    let suite = &instance[suite];
    staffing.iter().all(|(&surgeon, &own)| {
        let elsewhere =
            || opened.iter().filter_map(|&(other, its)| Some((&instance[other], *its.get(&surgeon)?)));
        let that_day: u32 =
            elsewhere().filter(|(other, _)| other.day == suite.day).map(|(_, taken)| taken).sum();
        elsewhere().all(|(other, _)| can_work_in_both(suite, other))
            && is_within_quota(instance, surgeon, suite.day, own + that_day)
    })
}
