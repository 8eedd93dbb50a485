//! A solve whose only cost is leaving patients out.

use super::pins::{changed, keeps_limits};
use super::placer::Placer;
use crate::error::PriceError;
use crate::solve::solve_in_order;
use sdors_model::part::Part;
use sdors_model::{Instance, ModelError, Patient, PatientId, RoomModel, Schedule, limits};
use sdors_search::Tracker;
use sdors_ward::InOrder;

/// The cost of a weight of 1, which is far above the solver's tolerances.
const UNIT: f64 = 1_000.0;
/// Where weights are whole, a bound that is this near to a schedule proves it the best.
const NEARLY_ONE: f64 = 0.99;
/// Keeps the costs well within those that an instance may have.
pub(super) const MOST_WEIGHT: f64 = 0.1 * limits::COST / UNIT;

/// What a patient is to a contest.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Role {
    Absent,
    /// Is in the start, and in every schedule.
    Booked,
    /// Leaving them out costs this weight.
    Entrant(f64),
}

/// What is to be proved.
#[derive(Debug, Clone, Copy)]
pub(super) enum Aim {
    /// Whether anybody must be left out.
    Anybody,
    /// The least weight left out, where weights are whole.
    LeastWholeWeight,
    LeastWeight,
}

pub(super) struct Contest<'a> {
    pub instance: &'a Instance,
    pub model: &'a InOrder,
    /// For each patient. Pinned bookings are [`Role::Booked`].
    pub roles: Vec<Role>,
    pub aim: Aim,
}

/// How a contest ended.
pub(super) struct Standing {
    /// A schedule that leaves out less weight than the start, if one was found.
    pub better: Option<Schedule>,
    /// Whether the aim was reached.
    pub is_proved: bool,
}

impl Contest<'_> {
    pub fn hold(&self, placer: &Placer, start: &Schedule) -> Result<Standing, PriceError> {
        if placer.must_give_up() {
            return Ok(Standing { better: None, is_proved: false });
        }
        let start = self.without_the_absent(start);
        let part = self.part(&start);
        let instance = self.own_instance(&part)?;
        let model = self.model.of_part(&part).without_costs();
        let start = part.own_schedule(&start);
        let first_cost = model.costs(&instance, &start).total();
        let gap = match self.aim {
            Aim::Anybody => NEARLY_ONE,
            Aim::LeastWholeWeight => NEARLY_ONE * UNIT / first_cost.max(UNIT),
            Aim::LeastWeight => 0.0,
        };

        let tracker = Tracker::with_model(instance, placer.stop_at(gap), |_| model, |_, _| start);
        tracker.prove(0.0);
        if !tracker.gap_reached() {
            solve_in_order(&tracker, &placer.options)?;
        }
        let is_better = tracker.progress().objective < first_cost;
        let better = is_better.then(|| Schedule::new(part.lists_in_whole(&tracker.schedule())));
        Ok(Standing { better, is_proved: tracker.gap_reached() })
    }

    /// Taking a patient off a list can break a later one's limit. Then everyone stays.
    fn without_the_absent(&self, start: &Schedule) -> Schedule {
        let trimmed = Schedule::new(start.rooms().iter().cloned().map(|mut list| {
            list.patients.retain(|patient| self.roles[patient.0] != Role::Absent);
            list
        }));
        if keeps_limits(self.model, &trimmed) { trimmed } else { start.clone() }
    }

    fn part(&self, start: &Schedule) -> Part {
        let waiting = start.postponed(self.instance);
        let takes_part = |patient: &PatientId| {
            self.roles[patient.0] != Role::Absent || waiting.binary_search(patient).is_err()
        };
        Part {
            patients: self.instance.patient_ids().filter(takes_part).collect(),
            suites: self.instance.suite_ids().collect(),
        }
    }

    fn own_instance(&self, part: &Part) -> Result<Instance, ModelError> {
        let role = |own: PatientId| self.roles[part.patients[own.0].0];
        let entered = changed(&part.instance(self.instance), |own, patient| enter(patient, role(own)))?;
        let mut suites = entered.suites().to_vec();
        for suite in &mut suites {
            suite.suite_cost = 0.0;
            suite.room_cost = 0.0;
        }
        // Fixed bookings may overfill a ward, and entrants are not fixed here.
        let mut teams = entered.teams().clone();
        teams.beds.iter_mut().zip(self.instance.bed_limits()).for_each(|(beds, limit)| beds.free = limit);
        entered.with_suites(suites)?.with_teams(teams)
    }
}

fn enter(patient: &mut Patient, role: Role) {
    patient.first_day_cost = 0.0;
    patient.daily_cost = 0.0;
    patient.postpone_cost = if let Role::Entrant(weight) = role { UNIT * weight } else { 0.0 };
    patient.mandatory = role == Role::Booked;
    // A fixed booking would make the patient mandatory again.
    if let Some(booking) = patient.fixed.take_if(|_| role != Role::Booked) {
        patient.hospitals = Some(vec![booking.hospital]);
        patient.earliest_day = booking.day;
        patient.latest_day = Some(booking.day);
    }
}
