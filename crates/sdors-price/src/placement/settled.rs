//! Placement from end to end: which lists are excused, and who is unplaced.

use super::fit::fit_all_days;
use super::fixed::{self, pinned_to_only_rooms};
use super::mandatory::{self, Booked, Shortfall};
use super::pinnings::{Pinning, Pinnings};
use super::pins::{changed, pinned};
use super::placer::Placer;
use super::verdict::Verdict;
use crate::error::PriceError;
use sdors_model::{Instance, Schedule};
use sdors_search::{Stop, Tracker};
use sdors_ward::InOrder;

/// An instance with a room for each excused list, and a first schedule.
pub(super) struct Candidate {
    pub instance: Instance,
    model: InOrder,
    /// The fixed bookings alone.
    fixed: Schedule,
    pub booked: Booked,
}

impl Candidate {
    fn new(placer: &Placer, instance: Instance, model: InOrder, fixed: Schedule) -> Result<Self, PriceError> {
        let booked = mandatory::book(placer, &instance, &model, &fixed)?;
        Ok(Self { instance, model, fixed, booked })
    }

    /// That of an instance whose pins have been moved. Its other fixed bookings may then no longer fit.
    pub fn repinned(placer: &Placer, instance: Instance) -> Result<Verdict<Self>, PriceError> {
        Ok(match fit_all_days(placer, &instance)? {
            Verdict::Found(fixed) => {
                let model = InOrder::new(&instance);
                Verdict::Found(Self::new(placer, instance, model, fixed)?)
            }
            Verdict::Impossible { left_out } => Verdict::Impossible { left_out },
            Verdict::GaveUp => Verdict::GaveUp,
        })
    }

    pub fn shortfall(&self) -> Shortfall {
        Shortfall::of(&self.instance, &self.booked.schedule)
    }

    /// The instance in which the unplaced patients are not mandatory.
    pub fn feasible_instance(&self) -> Result<Instance, PriceError> {
        let unplaced = self.booked.schedule.unplaced(&self.instance);
        Ok(changed(&self.instance, |id, patient| patient.mandatory &= unplaced.binary_search(&id).is_err())?)
    }

    /// Its time limit counts from the start of placement.
    pub fn into_tracker(self, placer: &Placer, stop: Stop) -> Result<Tracker<InOrder>, PriceError> {
        let instance = self.feasible_instance()?;
        let tracker = Tracker::with_model(instance, stop, |_| self.model, |_, _| self.booked.schedule);
        // A greedy fill may open rooms that do not pay, and a kept schedule must never get worse.
        tracker.offer(self.fixed);
        Ok(tracker.since(placer.started))
    }
}

pub(super) struct Settled {
    /// The one that serves the mandatory patients best, and its pinning.
    pub candidate: Candidate,
    pub pinning: Pinning,
    pub pinnings: Pinnings,
    pub unplaced_proved: bool,
    pub breaches_proved: bool,
}

impl Settled {
    pub fn new(placer: &Placer, instance: &Instance) -> Result<Self, PriceError> {
        let unexcused = pinned_to_only_rooms(instance)?;
        let fixed = fixed::book(placer, &unexcused)?;
        let excused = pinned(&unexcused, &fixed.pins)?;
        let model = InOrder::new(&excused);
        let pinnings = Pinnings::new(&unexcused, &fixed, &model);
        let candidate = Candidate::new(placer, excused, model, fixed.schedule)?;
        let mut settled = Self {
            unplaced_proved: candidate.booked.is_proved,
            breaches_proved: fixed.is_proved,
            pinning: pinnings.first.clone(),
            candidate,
            pinnings,
        };
        settled.try_other_pinnings(placer)?;
        settled.unplaced_proved &= settled.breaches_proved;
        settled.unplaced_proved |= settled.candidate.shortfall().is_none();
        Ok(settled)
    }

    /// An excused list may have the very room that a mandatory patient needs.
    fn try_other_pinnings(&mut self, placer: &Placer) -> Result<(), PriceError> {
        for pinning in self.pinnings.other_than(self.pinning.clone()) {
            if self.candidate.shortfall().is_none() {
                break;
            } else if placer.must_give_up() {
                self.unplaced_proved = false;
                break;
            }
            let instance = pinned(&self.candidate.instance, &self.pinnings.pins(&pinning))?;
            match Candidate::repinned(&placer.share(2), instance)? {
                Verdict::Found(other) => {
                    self.unplaced_proved &= other.booked.is_proved;
                    if other.shortfall() < self.candidate.shortfall() {
                        self.candidate = other;
                        self.pinning = pinning;
                    }
                }
                Verdict::Impossible { .. } => {}
                Verdict::GaveUp => self.unplaced_proved = false,
            }
        }
        Ok(())
    }
}
