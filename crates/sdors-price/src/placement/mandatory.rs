//! Booking as many mandatory patients as fit: of the highest urgency first, then of the next, and so on.

use super::contest::{Aim, Contest, MOST_WEIGHT, Role};
use super::placer::Placer;
use crate::error::PriceError;
use itertools::Itertools;
use sdors_model::part::Part;
use sdors_model::sharing::Sharing;
use sdors_model::{Instance, PatientId, RoomList, Schedule};
use sdors_ward::InOrder;
use std::collections::BTreeMap;

/// Choosing the dearest among as many proves nothing that is reported, so it gets this small a share of the time left.
const SHARES_FOR_DEAREST: usize = 4;

pub(super) struct Booked {
    /// It may have other patients too.
    pub schedule: Schedule,
    /// Whether it is proved that no schedule has a smaller [`Shortfall`].
    pub is_proved: bool,
}

/// The urgencies of the unplaced patients, the highest first. The lesser of two serves the urgent better.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Shortfall(Vec<i64>);

impl Shortfall {
    pub fn of(instance: &Instance, schedule: &Schedule) -> Self {
        let urgencies =
            schedule.unplaced(instance).into_iter().map(|patient| instance[patient].urgency_class());
        Self(urgencies.sorted_unstable().rev().collect())
    }

    pub fn is_none(&self) -> bool {
        self.0.is_empty()
    }
}

/// Adds to a schedule of the fixed bookings. Only parts in which a greedy fill leaves someone out need a search.
pub(super) fn book(
    placer: &Placer,
    instance: &Instance,
    model: &InOrder,
    fixed: &Schedule,
) -> Result<Booked, PriceError> {
    let greedy = placer.fill(instance, model, fixed);
    let unplaced = greedy.unplaced(instance);
    if unplaced.is_empty() {
        return Ok(Booked { schedule: greedy, is_proved: true });
    }
    let has_a_list = has_a_list(instance);
    let is_short = |part: &Part| {
        unplaced.iter().any(|patient| has_a_list[patient.0] && part.patients.binary_search(patient).is_ok())
    };
    let short: Vec<Part> = Part::all(instance).into_iter().filter(is_short).collect();
    let is_elsewhere =
        |list: &&RoomList| short.iter().all(|part| part.suites.binary_search(&list.suite).is_err());
    let mut lists: Vec<RoomList> = greedy.rooms().iter().filter(is_elsewhere).cloned().collect();
    let mut is_proved = true;
    for (done, part) in short.iter().rev().enumerate() {
        let mut triage = Triage {
            instance: &part.instance(instance),
            model: &model.of_part(part),
            has_a_list: part.patients.iter().map(|patient| has_a_list[patient.0]).collect(),
            schedule: part.own_schedule(&greedy),
        };
        is_proved &= triage.run(&placer.share(short.len() - done))?;
        lists.extend(part.lists_in_whole(&triage.schedule));
    }
    Ok(Booked { schedule: Schedule::new(lists), is_proved })
}

/// For each patient who is not pinned, whether the rules on who may go where leave them any list.
fn has_a_list(instance: &Instance) -> Vec<bool> {
    let mut has_a_list = vec![false; instance.patients().len()];
    for candidates in Sharing::new(instance).candidates(instance).into_iter().dedup() {
        candidates.iter().for_each(|patient| has_a_list[patient.0] = true);
    }
    has_a_list
}

/// The search in one part.
struct Triage<'a> {
    instance: &'a Instance,
    model: &'a InOrder,
    has_a_list: Vec<bool>,
    /// The best so far.
    schedule: Schedule,
}

impl Triage<'_> {
    /// Says whether the result is proved.
    fn run(&mut self, placer: &Placer) -> Result<bool, PriceError> {
        let claimants = self.instance.patient_ids().filter(|&patient| self.has_a_claim(patient));
        let urgencies = claimants.map(|patient| self.instance[patient].urgency_class());
        let mut is_proved = true;
        for urgency in urgencies.sorted_unstable().rev().dedup() {
            let left_out = self.left_out();
            if left_out.contains_key(&urgency) {
                is_proved &= self.book_most_of(&placer.share(left_out.range(..=urgency).count()), urgency)?;
            }
        }
        self.prefer_the_dearest(&placer.share(SHARES_FOR_DEAREST))?;
        Ok(is_proved || self.left_out().is_empty())
    }

    fn has_a_claim(&self, id: PatientId) -> bool {
        self.instance[id].mandatory && self.instance[id].fixed.is_none() && self.has_a_list[id.0]
    }

    /// For each urgency of which any are left out, how many.
    fn left_out(&self) -> BTreeMap<i64, usize> {
        let unplaced = self.schedule.unplaced(self.instance).into_iter().filter(|&id| self.has_a_claim(id));
        unplaced.map(|id| self.instance[id].urgency_class()).counts().into_iter().collect()
    }

    /// Says whether it is proved that no more of this urgency fit beside as many of the higher ones.
    fn book_most_of(&mut self, placer: &Placer, urgency: i64) -> Result<bool, PriceError> {
        let among_themselves = self.roles(urgency, Role::Absent);
        let has_bystanders = among_themselves.contains(&Role::Absent);
        let is_proved = self.hold(placer, among_themselves, Aim::LeastWholeWeight)?;
        if !self.left_out().contains_key(&urgency) {
            return Ok(true);
        } else if !is_proved || !has_bystanders {
            return Ok(is_proved);
        }
        // One more patient can let a list keep its limits, by getting a long case cancelled. So a proof needs everyone.
        let with_bystanders = self.roles(urgency, Role::Entrant(0.0));
        self.hold(&placer.share(2), with_bystanders, Aim::LeastWholeWeight)
    }

    /// Leaves out as many of each urgency, and of those the cheapest to cancel in all.
    fn prefer_the_dearest(&mut self, placer: &Placer) -> Result<(), PriceError> {
        let left_out = self.left_out();
        if left_out.is_empty() {
            return Ok(());
        }
        let patients = self.instance.patients();
        let dearest = patients.iter().map(|patient| patient.cancel_cost).fold(f64::MIN_POSITIVE, f64::max);
        // The costs of all who are left out then add less than one to the weight.
        let scale = dearest * (1 + left_out.values().sum::<usize>()) as f64;
        let mut roles = self.roles(i64::MIN, Role::Absent);
        for (role, patient) in roles.iter_mut().zip(patients) {
            if let Role::Entrant(weight) = role {
                *weight += patient.cancel_cost / scale;
            }
        }
        self.hold(placer, roles, Aim::LeastWeight).map(drop)
    }

    /// The roles in a contest among the claims of this urgency or more. One patient outweighs all less urgent ones who
    /// are now left out.
    fn roles(&self, least_urgency: i64, bystander: Role) -> Vec<Role> {
        let mut weights: BTreeMap<i64, f64> = BTreeMap::new();
        let mut weight_below = 0.0;
        for (&urgency, &count) in self.left_out().range(least_urgency..) {
            let weight = f64::min(1.0 + weight_below, MOST_WEIGHT);
            weights.insert(urgency, weight);
            weight_below += weight * count as f64;
        }
        let role = |id: PatientId| {
            let urgency = self.instance[id].urgency_class();
            if self.instance[id].fixed.is_some() {
                Role::Booked
            } else if !self.has_a_list[id.0] {
                Role::Absent
            } else if !self.has_a_claim(id) || urgency < least_urgency {
                bystander
            } else {
                weights.get(&urgency).map_or(Role::Booked, |&weight| Role::Entrant(weight))
            }
        };
        self.instance.patient_ids().map(role).collect()
    }

    /// Takes the contest's schedule, filled up again, if it is no worse. Says whether the contest's aim is proved.
    fn hold(&mut self, placer: &Placer, roles: Vec<Role>, aim: Aim) -> Result<bool, PriceError> {
        let (instance, model) = (self.instance, self.model);
        let standing = Contest { instance, model, roles, aim }.hold(placer, &self.schedule)?;
        let Some(better) = standing.better else { return Ok(standing.is_proved) };
        let filled = placer.fill(instance, model, &better);
        // Only weights at their cap can let the less urgent push out one who is more so.
        if Shortfall::of(instance, &filled) > Shortfall::of(instance, &self.schedule) {
            return Ok(false);
        }
        self.schedule = filled;
        Ok(standing.is_proved)
    }
}
