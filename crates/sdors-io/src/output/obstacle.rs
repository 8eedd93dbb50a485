//! What stood in the way of each patient who is not booked.

use super::words::{amount, percent, place};
use crate::input::load::Input;
use sdors_model::{PatientId, RoomList, RoomModel, Schedule, SuiteId};
use sdors_ward::InOrder;
use sdors_ward::steps::Rough;

/// The most lists that one patient is tried in, which bounds the time on a huge plan.
const LISTS_TRIED: usize = 200;

/// A patient who is not booked.
#[derive(Debug, Clone)]
pub(super) struct LeftOut {
    pub patient: PatientId,
    pub reason: String,
}

/// A room that could be tried: an open one, or a suite's first closed one.
struct Opening {
    list: RoomList,
    risk: f64,
    opening_cost: f64,
}

pub(super) fn explain(input: &Input, model: &InOrder, schedule: &Schedule) -> Vec<LeftOut> {
    let openings = openings(input, model, schedule);
    let explain = |patient: PatientId| LeftOut { patient, reason: reason(input, model, &openings, patient) };
    schedule.postponed(&input.instance).into_iter().map(explain).collect()
}

fn openings(input: &Input, model: &InOrder, schedule: &Schedule) -> Vec<Opening> {
    let instance = &input.instance;
    let open = |list: &RoomList| Opening {
        list: list.clone(),
        risk: Rough(model).risk(list.suite, &list.patients),
        opening_cost: 0.0,
    };
    let closed = |suite: SuiteId| {
        let used: Vec<usize> =
            schedule.rooms().iter().filter(|list| list.suite == suite).map(|list| list.room).collect();
        let room = (0..instance[suite].rooms).find(|room| !used.contains(room))?;
        let opening_cost =
            instance[suite].room_cost + if used.is_empty() { instance[suite].suite_cost } else { 0.0 };
        Some(Opening { list: RoomList::new(suite, room, Vec::new()), risk: 0.0, opening_cost })
    };
    instance.suite_ids().filter_map(closed).chain(schedule.rooms().iter().map(open)).collect()
}

/// The first thing that rules out every list, from the patient's own restrictions to the cost.
fn reason(input: &Input, model: &InOrder, openings: &[Opening], id: PatientId) -> String {
    let (instance, rough) = (&input.instance, Rough(model));
    let patient = &instance[id];
    let allowed: Vec<&Opening> =
        openings.iter().filter(|room| patient.allowed_in(&instance[room.list.suite])).collect();
    let Some(longest) =
        allowed.iter().map(|room| room.list.suite).max_by_key(|&suite| instance[suite].minutes)
    else {
        return "no allowed hospital is open on an allowed day".into();
    };
    let minutes = instance[longest].minutes;
    let alone = model.figures(longest, &[id]);
    if alone.cancel_chances[0] > 0.5 {
        let expected = amount(patient.duration.expected());
        return format!(
            "the case is expected to take {expected} minutes, and the longest list open to it has {minutes}"
        );
    } else if model.risk(longest, &[id]).is_infinite() {
        let (chance, most) = (percent(alone.late_chance), percent(instance[longest].max_late_chance));
        return format!(
            "even alone in {minutes} minutes, the case ends late with a chance of {chance}, over the max_late_chance of {most}"
        );
    }

    let added_cost = |room: &Opening| {
        let risk = rough.risk(room.list.suite, &[&room.list.patients[..], &[id]].concat());
        room.opening_cost + patient.booking_cost(instance[room.list.suite].day) + risk
            - room.risk
            - patient.postpone_cost
    };
    let tried = allowed.iter().take(LISTS_TRIED).map(|room| (added_cost(room), room));
    match tried.filter(|(cost, _)| cost.is_finite()).min_by(|(a, _), (b, _)| a.total_cmp(b)) {
        None => "the lists that could take the case are full: one more would break a limit on risk".into(),
        Some((cost, room)) if cost <= 0.0 => {
            format!("nothing: there is room at {}", place(input, &room.list))
        }
        Some((cost, room)) => {
            let how = if room.list.patients.is_empty() { "opening" } else { "adding to" };
            format!(
                "postponing is cheaper, by about {} against {how} {}",
                amount(cost),
                place(input, &room.list)
            )
        }
    }
}
