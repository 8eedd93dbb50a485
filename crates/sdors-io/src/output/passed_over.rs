//! Long cases that wait because a booking is worth the same however long it takes.

use super::results::Results;
use super::words::amount;
use rayon::prelude::*;
use sdors_model::{Instance, PatientId, Per, RoomList};

/// A case counts as short beside one that takes this many times as long.
const MUCH_LONGER: f64 = 1.5;

/// A sentence that names the remedy, if the schedule has such cases.
pub(super) fn notice(results: &Results<'_>) -> Option<String> {
    let instance = &results.input.instance;
    if results.input.rates_per != Some(Per::Case) {
        return None;
    }
    let lists: Vec<Yielding> =
        results.schedule.rooms().iter().filter_map(|list| Yielding::of(instance, list)).collect();
    let is_passed_over = |&long: &PatientId| lists.iter().any(|list| list.would_make_way(instance, long));
    let passed_over: Vec<PatientId> = results.postponed().into_par_iter().filter(is_passed_over).collect();
    let first =
        passed_over.iter().max_by(|&&a, &&b| priority(instance, a).total_cmp(&priority(instance, b)))?;
    let (id, minutes) = (&instance[*first].id, amount(instance[*first].duration.expected()));
    let who = match passed_over.len() {
        1 => format!("{id} ({minutes} minutes) waits"),
        count => format!("{} cases, such as {id} ({minutes} minutes), wait", amount(count as f64)),
    };
    Some(format!(
        "Long cases are passed over: {who} while shorter ones of lower priority fill the time, since a booking is worth \
         the same however long it takes. With [rates] per = \"hour\" in plan.toml, priority decides and not length."
    ))
}

/// What booking the patient is worth, which is urgency times wait while rates are per case.
fn priority(instance: &Instance, patient: PatientId) -> f64 {
    -instance[patient].first_day_cost
}

fn room_minutes(instance: &Instance, patient: PatientId) -> f64 {
    instance[patient].duration.expected() + f64::from(instance.turnover_after(patient))
}

/// A list with cases that need not be booked.
struct Yielding<'a> {
    list: &'a RoomList,
    optional: Vec<PatientId>,
    least_priority: f64,
}

impl<'a> Yielding<'a> {
    fn of(instance: &Instance, list: &'a RoomList) -> Option<Self> {
        let optional: Vec<PatientId> =
            list.patients.iter().copied().filter(|&id| !instance[id].mandatory).collect();
        let least_priority = optional.iter().map(|&id| priority(instance, id)).min_by(f64::total_cmp)?;
        Some(Self { list, optional, least_priority })
    }

    /// Whether its short cases of lower priority take as long as this one, which one of its surgeons could do instead.
    fn would_make_way(&self, instance: &Instance, long: PatientId) -> bool {
        let gives_way = |&&short: &&PatientId| {
            priority(instance, short) < priority(instance, long)
                && MUCH_LONGER * instance[short].duration.expected() <= instance[long].duration.expected()
        };
        let freed = || {
            self.optional.iter().filter(gives_way).map(|&short| room_minutes(instance, short)).sum::<f64>()
        };
        let mut surgeons = self.optional.iter().map(|&id| self.list.surgeon_of(id));
        self.least_priority < priority(instance, long)
            && surgeons.any(|surgeon| instance.admits(long, self.list.suite, surgeon))
            && freed() >= room_minutes(instance, long)
    }
}
