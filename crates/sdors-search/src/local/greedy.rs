use super::layout::Layout;
use sdors_model::{Instance, PatientId, RoomModel, Schedule};

/// The most rooms that a patient is tried in, among those with time for them.
const ROOMS_TRIED: usize = 24;

/// Adds the patients whom `start` leaves out, each where the room model allows it and it costs least: first those
/// with a fixed booking, then the other mandatory ones by urgency and then by the cost of cancelling, then the rest by
/// their worth for a minute. A mandatory patient whom no list can take stays out.
pub fn fill_greedily(instance: &Instance, model: &impl RoomModel, start: &Schedule) -> Schedule {
    fill_greedily_until(instance, model, start, || false)
}

/// The same until `stop` says so. From then on it adds only patients with a fixed booking.
pub fn fill_greedily_until(
    instance: &Instance,
    model: &impl RoomModel,
    start: &Schedule,
    stop: impl Fn() -> bool,
) -> Schedule {
    let load = |patient: PatientId| {
        instance[patient].duration.expected() + f64::from(instance.turnover_after(patient))
    };
    let loads: Vec<f64> = instance.patient_ids().map(load).collect();
    let layout = Layout::new(instance, model, start);
    let filled =
        layout.rooms.iter().map(|room| room.patients.iter().map(|patient| loads[patient.0]).sum()).collect();
    let mut filler = Filler { layout, loads, filled };
    for patient in filler.queue(start.postponed(instance)) {
        if instance[patient].fixed.is_none() && stop() {
            break;
        }
        let chosen = filler.cheapest_room(patient, Fit::OnAverage);
        let chosen = match chosen {
            None if instance[patient].mandatory => filler.cheapest_room(patient, Fit::Somehow),
            chosen => chosen,
        };
        if let Some(room) = chosen {
            filler.layout.shift(patient, Some(room));
            filler.layout.reprice(room);
            filler.filled[room] += filler.loads[patient.0];
        }
    }
    filler.layout.schedule(&filler.layout.snapshot())
}

/// Which rooms are tried.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    /// Some of those in which the expected minutes fit.
    OnAverage,
    Somehow,
}

struct Filler<'a, M> {
    layout: Layout<'a, M>,
    /// Each patient's expected minutes, with turnover.
    loads: Vec<f64>,
    /// Their sum in each room.
    filled: Vec<f64>,
}

impl<M: RoomModel> Filler<'_, M> {
    fn queue(&self, mut patients: Vec<PatientId>) -> Vec<PatientId> {
        let instance = self.layout.instance;
        let claim = |id: PatientId| {
            let patient = &instance[id];
            let worth = patient.postpone_cost - patient.first_day_cost;
            if patient.mandatory { patient.cancel_cost } else { worth / self.loads[id.0] }
        };
        let urgency_if_mandatory =
            |id: PatientId| instance[id].mandatory.then(|| instance[id].urgency_class());
        patients.sort_by(|&a, &b| {
            let fixed_first = instance[b].fixed.is_some().cmp(&instance[a].fixed.is_some());
            fixed_first
                .then(urgency_if_mandatory(b).cmp(&urgency_if_mandatory(a)))
                .then(claim(b).total_cmp(&claim(a)))
        });
        patients
    }

    /// Nothing if no room that is tried allows the patient, or if postponing them is cheaper.
    fn cheapest_room(&mut self, patient: PatientId, fit: Fit) -> Option<usize> {
        let instance = self.layout.instance;
        let mut lowest_cost =
            if instance[patient].mandatory { f64::INFINITY } else { instance[patient].postpone_cost };
        let mut cheapest = None;
        let mut tried = 0;
        for suite in instance.suite_ids() {
            let capacity = f64::from(instance.capacity(suite));
            let mut tried_an_empty_room = false;
            for room in self.layout.rooms_of(suite) {
                let is_empty = self.layout.rooms[room].patients.is_empty();
                if (fit == Fit::OnAverage && self.filled[room] + self.loads[patient.0] > capacity)
                    || (is_empty && tried_an_empty_room)
                    || !self.layout.allows(patient, Some(room))
                    || !self.layout.has_room_for(patient, Some(room))
                {
                    continue;
                }
                tried_an_empty_room |= is_empty;
                // A patient pays for their share of a room that they open, in the hope that others follow.
                let opening = if is_empty {
                    self.layout.opening_cost(room) * (self.loads[patient.0] / capacity).min(1.0)
                } else {
                    0.0
                };
                let added_risk =
                    self.layout.risk_after(Some(room), &[], &[patient]) - self.layout.risk(Some(room));
                let cost = self.layout.place_cost(patient, Some(room)) + opening + added_risk;
                if cost < lowest_cost {
                    lowest_cost = cost;
                    cheapest = Some(room);
                }
                tried += 1;
            }
            if fit == Fit::OnAverage && tried >= ROOMS_TRIED {
                break;
            }
        }
        cheapest
    }
}
