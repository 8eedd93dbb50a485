//! Surgeons for pinned bookings where sessions are shared or surgeons have quotas. That is no matching any more, so it
//! is a depth-first search.

use super::placer::Placer;
use super::verdict::Verdict;
use sdors_model::sharing::{Draw, Pool, Sharing, pinned_by_room};
use sdors_model::{Instance, PatientId, RoomList, Schedule, SurgeonId};
use std::collections::BTreeMap;

/// One way to staff a whole list, or one case of a shared session.
#[derive(Clone, Copy)]
struct Choice<'a> {
    pool: usize,
    surgeon: Option<SurgeonId>,
    patients: &'a [PatientId],
}

struct Search<'a> {
    placer: &'a Placer,
    instance: &'a Instance,
    sharing: &'a Sharing,
    /// What is left of each limit.
    spare: Vec<usize>,
    chosen: Vec<Choice<'a>>,
}

/// The pinned bookings in their rooms, each with a surgeon who is free for it and has the minutes.
pub(super) fn pinned_lists(placer: &Placer, instance: &Instance, sharing: &Sharing) -> Verdict<Schedule> {
    let pinned = pinned_by_room(instance);
    let mut open: Vec<Vec<Choice<'_>>> = Vec::new();
    for patients in pinned.values() {
        let pools = || sharing.pools.iter().enumerate().filter(|(_, pool)| pool.pinned == *patients);
        match pools().next() {
            None => return Verdict::Impossible { left_out: patients[0] },
            Some((index, pool)) if pool.is_shared() => {
                open.extend(patients.chunks(1).map(|case| choices_for_case(instance, index, pool, case)));
            }
            Some(_) => open
                .push(pools().map(|(pool, own)| Choice { pool, surgeon: own.surgeon, patients }).collect()),
        }
    }
    let spare = sharing.limits.iter().map(|limit| limit.capacity).collect();
    let mut search = Search { placer, instance, sharing, spare, chosen: Vec::new() };
    search.settle(open.iter().map(Vec::as_slice).collect()).map(|()| search.schedule())
}

fn choices_for_case<'a>(
    instance: &Instance,
    index: usize,
    pool: &Pool,
    case: &'a [PatientId],
) -> Vec<Choice<'a>> {
    pool.surgeons_for(instance, case[0])
        .map(|surgeon| Choice { pool: index, surgeon, patients: case })
        .collect()
}

impl<'a> Search<'a> {
    /// Takes one choice of each open set, beginning with the set that has the fewest left.
    fn settle(&mut self, mut open: Vec<&[Choice<'a>]>) -> Verdict<()> {
        let possible = |choices: &[Choice<'a>]| {
            choices.iter().copied().filter(|&choice| self.fits(choice)).collect::<Vec<_>>()
        };
        let each = open.iter().map(|choices| possible(choices)).enumerate();
        let Some((at, mut choices)) = each.min_by_key(|(_, choices)| choices.len()) else {
            return Verdict::Found(());
        };
        let left_out = open.swap_remove(at)[0].patients[0];
        choices.sort_by_key(|&choice| choice.surgeon.is_some() && !self.is_seated(choice));
        for (tried, choice) in choices.into_iter().enumerate() {
            if tried > 0 && self.placer.must_give_up() {
                return Verdict::GaveUp;
            }
            let needs = self.needs(choice);
            needs.iter().for_each(|(&limit, amount)| self.spare[limit] -= amount);
            self.chosen.push(choice);
            match self.settle(open.clone()) {
                Verdict::Impossible { .. } => {}
                settled => return settled,
            }
            self.chosen.pop();
            needs.iter().for_each(|(&limit, amount)| self.spare[limit] += amount);
        }
        Verdict::Impossible { left_out }
    }

    fn is_seated(&self, choice: Choice<'_>) -> bool {
        self.chosen.iter().any(|other| (other.pool, other.surgeon) == (choice.pool, choice.surgeon))
    }

    /// By limit. Fixed bookings always have their beds.
    fn needs(&self, choice: Choice<'_>) -> BTreeMap<usize, usize> {
        let pool = &self.sharing.pools[choice.pool];
        let of_seat = if self.is_seated(choice) { &[] } else { pool.seat_limits(choice.surgeon) };
        let of_place = pool.limits.iter().chain(of_seat).copied().map(Draw::one);
        let minutes = |&patient: &PatientId| {
            self.sharing.draw_on_quota(self.instance, patient, choice.surgeon, pool.day)
        };
        let mut needs = BTreeMap::new();
        for Draw { limit, amount } in of_place.chain(choice.patients.iter().filter_map(minutes)) {
            *needs.entry(limit).or_default() += amount;
        }
        needs
    }

    fn fits(&self, choice: Choice<'_>) -> bool {
        self.needs(choice).into_iter().all(|(limit, amount)| amount <= self.spare[limit])
    }

    fn schedule(&self) -> Schedule {
        let mut lists: BTreeMap<usize, RoomList> = BTreeMap::new();
        for &Choice { pool: index, surgeon, patients } in &self.chosen {
            let pool = &self.sharing.pools[index];
            let whole = || RoomList::new(pool.suite, 0, pool.pinned.clone()).led_by(pool.surgeon);
            let of_case = surgeon.filter(|_| pool.is_shared()).map(|surgeon| (patients[0], surgeon));
            lists.entry(index).or_insert_with(whole).case_surgeons.extend(of_case);
        }
        Schedule::numbered(self.instance, lists.into_values())
    }
}
