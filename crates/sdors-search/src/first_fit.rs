use sdors_model::{Instance, PatientId, Schedule, SuiteId};
use std::cmp::Reverse;

struct Bin {
    suite: SuiteId,
    room: usize,
    spare: i64,
    patients: Vec<PatientId>,
}

/// The paper's adapted first-fit decreasing, on the first scenario. The schedule is always feasible.
///
/// Rooms go in falling order of time limit; patients go mandatory ones first, each group in falling order of
/// health score. Fixed bookings go before all others. A mandatory patient who fits nowhere overbooks
/// the allowed room with the most time left.
pub fn first_fit(instance: &Instance) -> Schedule {
    let mut suites: Vec<SuiteId> = instance.suite_ids().collect();
    suites.sort_by_key(|&suite| Reverse(instance[suite].minutes));
    let rooms = |suite: SuiteId| {
        let spare = instance.capacity(suite).into();
        (0..instance[suite].rooms).map(move |room| Bin { suite, room, spare, patients: Vec::new() })
    };
    let mut bins: Vec<Bin> = suites.into_iter().flat_map(rooms).collect();

    let mut patients: Vec<PatientId> = instance.patient_ids().collect();
    let rank = |p: PatientId| {
        (instance[p].fixed_room().is_some(), instance[p].fixed.is_some(), instance[p].mandatory)
    };
    patients.sort_by(|&a, &b| rank(b).cmp(&rank(a)).then(instance[b].score.total_cmp(&instance[a].score)));

    for patient in patients {
        let load = i64::from(instance.load(patient, 0));
        let allowed = || {
            (0..bins.len())
                .filter(|&b| instance[patient].allowed_in_room(&instance[bins[b].suite], bins[b].room))
        };
        let chosen = allowed()
            .find(|&b| !bins[b].patients.is_empty() && bins[b].spare >= load)
            .or_else(|| allowed().find(|&b| bins[b].spare >= load))
            .or_else(|| {
                allowed().filter(|_| instance[patient].mandatory).min_by_key(|&b| Reverse(bins[b].spare))
            });
        if let Some(b) = chosen {
            bins[b].spare -= load;
            bins[b].patients.push(patient);
        }
    }
    Schedule::from_lists(instance, bins.into_iter().map(|bin| (bin.suite, bin.patients)))
}
