//! The solves that a plan's bound rests on: nearly always one, and else one for each
//! [pinning](super::pinnings) of its excused lists.

use super::pinnings::{Pinning, Pinnings};
use super::pins::pinned;
use super::placer::Placer;
use super::settled::{Candidate, Settled};
use super::verdict::Verdict;
use crate::error::PriceError;
use crate::options::Options;
use sdors_model::{Instance, RoomModel};
use sdors_search::{Outcome, Status, Stop, Tracker};
use sdors_ward::InOrder;
use std::iter::Peekable;
use std::time::Duration;

/// Hands out trackers to be solved one after another, and joins their outcomes.
pub struct Contenders {
    placer: Placer,
    /// With the first contender's pins. The unplaced patients are not mandatory in it.
    instance: Instance,
    pinnings: Pinnings,
    waiting: Peekable<Box<dyn Iterator<Item = Pinning> + Send>>,
    are_several: bool,
    /// Whether one was passed over without proof that it has no schedule.
    has_given_up: bool,
    unplaced_proved: bool,
    breaches_proved: bool,
}

impl std::fmt::Debug for Contenders {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Contenders").field("pinnings", &self.pinnings).finish_non_exhaustive()
    }
}

impl Contenders {
    /// Places the mandatory patients, and gives the first tracker. The clock of `stop` starts here.
    pub fn start(
        instance: &Instance,
        stop: Stop,
        options: &Options,
    ) -> Result<(Self, Tracker<InOrder>), PriceError> {
        let placer = Placer::start(stop, *options);
        let Settled { candidate, pinning, pinnings, unplaced_proved, breaches_proved } =
            Settled::new(&placer, instance)?;
        let others: Box<dyn Iterator<Item = Pinning> + Send> = Box::new(pinnings.other_than(pinning));
        let mut waiting = others.peekable();
        let mut contenders = Self {
            placer,
            instance: candidate.feasible_instance()?,
            pinnings,
            are_several: waiting.peek().is_some(),
            waiting,
            has_given_up: false,
            unplaced_proved,
            breaches_proved,
        };
        let first = contenders.tracker(candidate)?;
        Ok((contenders, first))
    }

    /// Whether the first tracker's bound is the plan's.
    pub fn first_bound_holds(&self) -> bool {
        self.breaches_proved && !self.are_several
    }

    /// The next that can book the same mandatory patients, while there is time.
    pub fn next_tracker(&mut self) -> Result<Option<Tracker<InOrder>>, PriceError> {
        while let Some(pinning) = self.waiting.next_if(|_| !self.placer.is_over()) {
            let instance = pinned(&self.instance, &self.pinnings.pins(&pinning))?;
            match Candidate::repinned(&self.placer.renewed(), instance)? {
                Verdict::Found(candidate) if candidate.shortfall().is_none() => {
                    return self.tracker(candidate).map(Some);
                }
                Verdict::Found(candidate) => self.has_given_up |= !candidate.booked.is_proved,
                Verdict::Impossible { .. } => {}
                Verdict::GaveUp => self.has_given_up = true,
            }
        }
        Ok(None)
    }

    /// Each but the last gets half of the time that is left.
    fn tracker(&mut self, candidate: Candidate) -> Result<Tracker<InOrder>, PriceError> {
        let mut stop = self.placer.stop.clone();
        if self.waiting.peek().is_some() {
            let elapsed = self.placer.started.elapsed();
            stop.time_limit =
                stop.time_limit.map(|limit: Duration| elapsed + limit.saturating_sub(elapsed) / 2);
        }
        candidate.into_tracker(&self.placer, stop)
    }

    /// The plan's outcome from those of its trackers. `instance` is the plan's own.
    pub fn conclude(mut self, instance: &Instance, first: Outcome, others: Vec<Outcome>) -> Outcome {
        let mut outcome = others.into_iter().fold(first, better_with_lower_bound);
        let all_were_solved = !self.has_given_up && self.waiting.peek().is_none();
        if !all_were_solved || !self.breaches_proved {
            outcome.bound = None;
            outcome.status = self.status_without_proof();
        }
        if !self.unplaced_proved {
            self.book_who_still_fits(instance, &mut outcome);
        }
        if !self.first_bound_holds() {
            outcome.seconds = self.placer.started.elapsed().as_secs_f64();
            outcome.trace.iter_mut().for_each(|point| point.bound = None);
        }
        if let Some(mut last) = outcome.trace.pop() {
            last.seconds = outcome.seconds;
            last.objective = outcome.objective();
            last.bound = outcome.bound;
            outcome.trace.push(last);
        }
        outcome.unplaced_proved = self.unplaced_proved || outcome.schedule.unplaced(instance).is_empty();
        outcome.breaches_proved = self.breaches_proved;
        outcome
    }

    fn status_without_proof(&self) -> Status {
        if self.placer.is_interrupted() { Status::Interrupted } else { Status::TimeLimit }
    }

    /// The solve took the unplaced for optional, and may have left room for one because postponing is cheaper.
    /// Its bound holds for every schedule that books more of them.
    fn book_who_still_fits(&self, instance: &Instance, outcome: &mut Outcome) {
        let model = InOrder::new(&self.instance);
        if !model.costs(instance, &outcome.schedule).total().is_finite() {
            return;
        }
        let filled = self.placer.fill(instance, &model, &outcome.schedule);
        if filled.unplaced(instance).len() < outcome.schedule.unplaced(instance).len() {
            outcome.costs = model.costs(instance, &filled);
            outcome.schedule = model.ordered(&filled);
            outcome.status = self.status_without_proof();
        }
    }
}

/// The cheaper schedule, with a bound and a status that hold for both solves.
fn better_with_lower_bound(one: Outcome, other: Outcome) -> Outcome {
    let (mut best, worse) = if other.objective() < one.objective() { (other, one) } else { (one, other) };
    if worse.bound < best.bound {
        best.bound = worse.bound;
        let worse_is_done = matches!(worse.status, Status::Optimal | Status::GapReached);
        if !worse_is_done || best.status == Status::Optimal {
            best.status = worse.status;
        }
    }
    best
}
