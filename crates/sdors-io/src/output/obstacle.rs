//! What stood in the way of each patient who is not booked.

use super::words::{amount, percent, place, surgeon_name};
use crate::input::load::Input;
use rayon::prelude::*;
use sdors_edit::Room;
use sdors_model::sharing::{Pool, Sharing};
use sdors_model::{Patient, PatientId, RoomList, RoomModel, Schedule, SuiteId, SurgeonId};
use sdors_ward::InOrder;
use sdors_ward::steps::Rough;

/// The most lists that one patient is tried in, which bounds the time on a huge plan.
const LISTS_TRIED: usize = 200;
const NOT_LOOKED_INTO: &str = "not looked into within the time limit; sdors evaluate gives the reason";

/// A patient who is not booked.
#[derive(Debug, Clone)]
pub(super) struct LeftOut {
    pub patient: PatientId,
    pub reason: String,
}

/// A list that is open, or could be opened as the schedule stands.
struct Opening {
    list: RoomList,
    /// Its position among the pools, if it keeps the rules.
    pool: Option<usize>,
    risk: f64,
    opening_cost: f64,
}

struct Explainer<'a> {
    input: &'a Input,
    model: &'a InOrder,
    sharing: Sharing,
    /// What is left of each shared limit.
    spare: Vec<isize>,
    openings: Vec<Opening>,
}

/// Mandatory patients are looked into first. Once `hurry` says so, the others are not. No `lost` room is offered.
pub(super) fn explain(
    input: &Input,
    model: &InOrder,
    schedule: &Schedule,
    lost: &[Room],
    hurry: impl Fn() -> bool + Sync,
) -> Vec<LeftOut> {
    let explainer = Explainer::new(input, model, schedule, lost);
    let explain = |patient: PatientId| {
        let reason = if hurry() { NOT_LOOKED_INTO.into() } else { explainer.reason(patient) };
        LeftOut { patient, reason }
    };
    let mut postponed = schedule.postponed(&input.instance);
    postponed.sort_by_key(|&patient| !input.instance[patient].mandatory);
    let mut left_out: Vec<LeftOut> = postponed.into_iter().par_bridge().map(explain).collect();
    left_out.sort_unstable_by_key(|left| left.patient);
    left_out
}

impl<'a> Explainer<'a> {
    fn new(input: &'a Input, model: &'a InOrder, schedule: &Schedule, lost: &[Room]) -> Self {
        let (instance, lists) = (&input.instance, schedule.rooms());
        let sharing = Sharing::new(instance);
        let mut spare: Vec<isize> = sharing.limits.iter().map(|limit| limit.capacity as isize).collect();
        let mut open_in_pool = vec![0; sharing.pools.len()];
        for list in lists {
            let draws = list
                .patients
                .iter()
                .flat_map(|&id| sharing.draws(instance, id, list.suite, list.surgeon_of(id)));
            draws.for_each(|draw| spare[draw.limit] -= draw.amount as isize);
            let Some(index) = sharing.pool_of(instance, list) else { continue };
            open_in_pool[index] += 1;
            let pool = &sharing.pools[index];
            let of_seats = list.surgeons().into_iter().flat_map(|surgeon| pool.seat_limits(Some(surgeon)));
            pool.limits.iter().chain(of_seats).for_each(|&limit| spare[limit] -= 1);
        }

        let mut openings = Vec::new();
        for (index, (pool, open)) in sharing.pools.iter().zip(open_in_pool).enumerate() {
            let suite = &instance[pool.suite];
            let used = &lists[lists.partition_point(|list| list.suite < pool.suite)
                ..lists.partition_point(|list| list.suite <= pool.suite)];
            let is_lost = |number: usize| lost.contains(&Room { suite: pool.suite, number });
            let free_room = suite
                .room_numbers()
                .find(|&room| !is_lost(room) && used.iter().all(|list| list.room != room));
            let can_open = pool.pinned.is_empty()
                && open < pool.rooms
                && pool.limits.iter().all(|&limit| spare[limit] > 0);
            if let Some(room) = free_room.filter(|_| can_open) {
                let list = RoomList::new(pool.suite, room, Vec::new()).led_by(pool.surgeon);
                let opening_cost = suite.room_cost + if used.is_empty() { suite.suite_cost } else { 0.0 };
                openings.push(Opening { list, pool: Some(index), risk: 0.0, opening_cost });
            }
        }
        let open = |list: &RoomList| Opening {
            list: list.clone(),
            pool: sharing.pool_of(instance, list),
            risk: Rough(model).risk(list.suite, &list.patients),
            opening_cost: 0.0,
        };
        openings.extend(lists.iter().map(open));
        Self { input, model, sharing, spare, openings }
    }

    /// The first thing that rules out every list, from the patient's own restrictions to the cost.
    fn reason(&self, patient: PatientId) -> String {
        let instance = &self.input.instance;
        let possible = self.sharing.pools.iter().filter(|pool| pool.admits(instance, patient));
        let Some(longest) =
            possible.map(|pool| pool.suite).max_by_key(|&suite| instance[suite].list_minutes())
        else {
            return self.taken_by_fixed_bookings(patient).unwrap_or_else(|| self.no_list(&instance[patient]));
        };
        self.too_long(patient, longest).unwrap_or_else(|| self.no_room(patient))
    }

    /// The patient has no list, but would have if fixed bookings did not settle who leads the rooms.
    fn taken_by_fixed_bookings(&self, patient: PatientId) -> Option<String> {
        let instance = &self.input.instance;
        let would_admit = |pool: &&Pool| {
            instance
                .leaders(pool.suite)
                .into_iter()
                .any(|surgeon| instance.admits(patient, pool.suite, surgeon))
        };
        let mut taken = self.sharing.pools.iter().filter(|pool| !pool.pinned.is_empty()).filter(would_admit);
        let holder = *taken.next()?.pinned.first()?;
        let lists = if taken.all(|pool| pool.pinned.contains(&holder)) {
            "the only session that could have the case is taken by the kept or fixed booking of"
        } else {
            "the sessions that could have the case are taken by kept or fixed bookings, such as that of"
        };
        Some(format!("{lists} {}", instance[holder].id))
    }

    fn no_list(&self, patient: &Patient) -> String {
        let (instance, teams) = (&self.input.instance, self.input.instance.teams());
        if !instance.suites().iter().any(|suite| patient.allowed_in(suite)) {
            let what =
                if patient.rooms.is_some() || !instance.names_hospitals() { "room" } else { "hospital" };
            return format!("no allowed {what} is open on an allowed day");
        }
        let specialty =
            patient.specialty.map_or(String::new(), |id| format!(" of {}", teams.specialties[id.0]));
        let has_a_window = patient.earliest_day > 0 || patient.latest_day.is_some();
        let within = match (&patient.rooms, &patient.hospitals) {
            (Some(_), _) => "in an allowed room on an allowed day",
            (None, Some(_)) => "at an allowed hospital on an allowed day",
            (None, None) if has_a_window => "on an allowed day",
            (None, None) => "in this plan",
        };
        match &patient.surgeons {
            Some(surgeons) => {
                let names: Vec<&str> = surgeons.iter().map(|id| surgeon_name(instance, *id)).collect();
                format!("{} can lead no list{specialty} {within}", names.join(" or "))
            }
            None => format!("there is no list{specialty} with a surgeon to lead it {within}"),
        }
    }

    fn too_long(&self, patient: PatientId, longest: SuiteId) -> Option<String> {
        let (instance, suite) = (&self.input.instance, &self.input.instance[longest]);
        let minutes = suite.list_minutes();
        let alone = self.model.figures(longest, &[patient]);
        if alone.cancel_chances[0].round() == 1.0 {
            let expected = amount(instance[patient].duration.expected());
            return Some(format!(
                "the case is expected to take {expected} minutes, and the longest list open to it has {minutes}"
            ));
        }
        self.model.risk(longest, &[patient]).is_infinite().then(|| {
            let (chance, most) = (percent(alone.late_chance), percent(suite.max_late_chance));
            format!("even alone in {minutes} minutes, the case ends late with a chance of {chance}, over the max_late_chance of {most}")
        })
    }

    /// Those who may take the case in the room, and are in no other room then.
    fn free_surgeons<'b>(
        &'b self,
        id: PatientId,
        room: &'b Opening,
    ) -> impl Iterator<Item = Option<SurgeonId>> + 'b {
        let instance = &self.input.instance;
        let of_pool = move |pool: &'b Pool| {
            let is_there = |surgeon: Option<SurgeonId>| {
                room.list.patients.iter().any(|&other| room.list.surgeon_of(other) == surgeon)
            };
            let can_come = |surgeon: Option<SurgeonId>| {
                pool.seat_limits(surgeon).iter().all(|&limit| self.spare[limit] > 0)
            };
            pool.surgeons_for(instance, id).filter(move |&surgeon| can_come(surgeon) || is_there(surgeon))
        };
        room.pool.map(|pool| &self.sharing.pools[pool]).into_iter().flat_map(of_pool)
    }

    /// Whether one of them has the minutes for it left that day.
    fn has_minutes(&self, id: PatientId, room: &Opening) -> bool {
        let instance = &self.input.instance;
        self.free_surgeons(id, room).any(|surgeon| {
            let draw = self.sharing.draw_on_quota(instance, id, surgeon, instance[room.list.suite].day);
            draw.is_none_or(|draw| draw.amount as isize <= self.spare[draw.limit])
        })
    }

    fn no_room(&self, id: PatientId) -> String {
        let (instance, patient) = (&self.input.instance, &self.input.instance[id]);
        let mut staffed =
            self.openings.iter().filter(|room| self.free_surgeons(id, room).next().is_some()).peekable();
        if staffed.peek().is_none() {
            return "no open list suits the case, and no room is free when a surgeon for it is".into();
        }
        let admitting = staffed.filter(|room| self.has_minutes(id, room));
        let added_cost = |room: &Opening| {
            let risk = Rough(self.model).risk(room.list.suite, &[&room.list.patients[..], &[id]].concat());
            room.opening_cost + patient.booking_cost(instance[room.list.suite].day) + risk
                - room.risk
                - patient.postpone_cost
        };
        let tried: Vec<(f64, &Opening)> =
            admitting.take(LISTS_TRIED).map(|room| (added_cost(room), room)).collect();
        let with_time = || tried.iter().filter(|(cost, _)| cost.is_finite());
        let has_a_bed =
            |room: &Opening| instance.nights(id, room.list.suite).all(|night| self.spare[night] > 0);
        match (
            with_time().filter(|(_, room)| has_a_bed(room)).min_by(|(a, _), (b, _)| a.total_cmp(b)),
            patient.stay,
        ) {
            (None, _) if tried.is_empty() => {
                "no surgeon for the case has enough of their minutes left on a day that would do".into()
            }
            (None, Some(stay)) if stay.nights == 0 && with_time().next().is_some() => {
                format!(
                    "no daytime place is free in {} on the day of any list that has time",
                    instance.teams().wards[stay.ward.0]
                )
            }
            (None, Some(stay)) if with_time().next().is_some() => {
                let nights =
                    if stay.nights == 1 { "the night".into() } else { format!("{} nights", stay.nights) };
                format!(
                    "no bed is free in {} for {nights} after any list that has time",
                    instance.teams().wards[stay.ward.0]
                )
            }
            (None, _) => {
                "the lists that could take the case are full: one more would break a limit on risk".into()
            }
            (Some((cost, room)), _) if *cost <= 0.0 || patient.mandatory => {
                format!("nothing: there is room at {}", place(self.input, &room.list))
            }
            (Some((cost, room)), _) => {
                let how = if room.list.patients.is_empty() { "opening" } else { "adding to" };
                format!(
                    "postponing costs about {} less than {how} {}",
                    amount(*cost),
                    place(self.input, &room.list)
                )
            }
        }
    }
}
