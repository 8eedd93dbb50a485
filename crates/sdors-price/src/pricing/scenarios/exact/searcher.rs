//! One thread's depth-first search.

use super::frame::{Candidate, Frame};
use super::goal::{Budget, Goal};
use super::group::Group;
use crate::master::restrictions::Restrictions;
use crate::pricing::scenarios::room::Room;
use crate::pricing::scenarios::staircase::{Stairs, Tariff};
use crate::pricing::subproblem::{Lists, PricedList, Subproblem};
use fearless_simd::{f32x16, prelude::*};
use sdors_knapsack::lanes::Lanes;
use sdors_model::PatientId;
use std::sync::atomic::Ordering;

/// The most tariffs tried on lists with no or one newcomer, and on longer ones.
const SHALLOW_STEPS: usize = 36;
const DEEP_STEPS: usize = 12;
/// Another tariff costs about as much as a child, so one is tried only while this many children are left for
/// each tariff tried so far.
const CHILDREN_PER_STEP: f32 = 1.5;
/// Candidates go in falling order of profit plus this share of their cancellation cost. Long cases first leave
/// little room, and dear ones first make the later ones the ones to cancel.
const WEIGHT_OF_CANCEL_COST: f32 = 0.15;
/// A subgradient step is this many times Polyak's, and aims past the cutoff by this share of it, so that the
/// cutoff is reached in few steps.
const STEP_LENGTH: f32 = 1.3;
const OVERSHOOT: f32 = 0.03;
/// The highest price of a minute, which keeps products finite.
const HIGHEST_PRICE: f32 = 1e12;
/// Roundings in an `f32` sum besides one for each block: across the lanes, and in each term.
const OTHER_ROUNDINGS: usize = 32;
/// Candidates that are scored together: they share the tariff's loads, and hide each other's latency.
const BATCH: usize = 4;
/// The work of one block's charge, and of settling a tariff on one step of the staircase.
const WORK_PER_CHARGE: usize = 2;
const WORK_PER_STEP: usize = 3;
/// The work between looks at the budget and the clock.
const WORK_BETWEEN_REPORTS: u64 = 100_000;
/// The kernel's work doubles with each patient up to this many, and then its pruning holds it level.
const UNPRUNED_PATIENTS: usize = 6;

pub(super) struct Searcher<'a> {
    room: Room<'a>,
    restrictions: &'a Restrictions,
    group: &'a Group<'a>,
    subproblem: &'a Subproblem,
    goal: Goal,
    budget: &'a Budget,
    stairs: Stairs,
    pub frames: Vec<Frame>,
    gradient: Vec<Lanes>,
    /// For each member of the group.
    pub thresholds: Vec<f64>,
    pub found: Lists,
    work: u64,
    per_scenario: f32,
    /// A bound on the relative rounding error of the `f32` sums.
    rounding: f32,
}

impl<'a> Searcher<'a> {
    pub fn new(
        room: Room<'a>,
        restrictions: &'a Restrictions,
        group: &'a Group<'a>,
        goal: Goal,
        budget: &'a Budget,
    ) -> Self {
        let blocks = room.blocks();
        Self {
            room,
            restrictions,
            group,
            subproblem: group.earliest,
            goal,
            budget,
            stairs: Stairs::new(blocks, room.capacity(group.earliest)),
            frames: Vec::new(),
            gradient: vec![Lanes::default(); blocks],
            thresholds: group.members.iter().map(|member| member.threshold).collect(),
            found: Lists::default(),
            work: 0,
            per_scenario: 1.0 / room.problem.instance.scenarios().count() as f32,
            rounding: (blocks + OTHER_ROUNDINGS) as f32 * f32::EPSILON,
        }
    }

    /// Examines the pinned patients' list, and leaves its frame as the first.
    #[inline(always)]
    pub fn start<S: Simd>(&mut self, simd: S) {
        let (room, subproblem) = (self.room, self.subproblem);
        self.stairs.set(simd, room, &subproblem.pinned);
        if !subproblem.pinned.is_empty() {
            self.record();
        }
        let candidate = |&patient: &PatientId| Candidate {
            patient,
            profit: (subproblem.profits[patient.0] as f32).next_up(),
            cost: room.problem.instance[patient].cancel_cost as f32,
            score: 0.0,
            best_score: 0.0,
            alone: f32::INFINITY,
            leading: f32::INFINITY,
        };
        let mut frame =
            Frame { candidates: subproblem.candidates.iter().map(candidate).collect(), ..Frame::default() };
        let rank = |candidate: &Candidate| candidate.profit + WEIGHT_OF_CANCEL_COST * candidate.cost;
        frame.candidates.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
        frame.tariffs.resize(room.blocks(), Tariff::default());
        self.examine(simd, &mut frame, SHALLOW_STEPS);
        self.frames.push(frame);
        self.work = 0;
    }

    /// Searches all lists of two or more newcomers whose first is `top`'s candidate `first`.
    #[inline(always)]
    pub fn explore<S: Simd>(&mut self, simd: S, top: &Frame, first: usize) {
        if top.candidates[first].leading <= top.cutoff || !self.report() {
            return;
        }
        self.stairs.set(simd, self.room, &self.subproblem.pinned);
        let mut frames = std::mem::take(&mut self.frames);
        let (mut depth, mut joining) = (0, first);
        'search: loop {
            if frames.len() == depth {
                frames.push(Frame::default());
            }
            let (parents, children) = frames.split_at_mut(depth);
            let (parent, child) = (parents.last().unwrap_or(top), &mut children[0]);
            self.stairs.list.truncate(self.subproblem.pinned.len() + depth);
            if self.inherit(parent, joining, child) {
                self.stairs.push(simd, self.room, parent.candidates[joining].patient);
                self.work += (self.stairs.top().size().pow(2) / child.tariffs.len()) as u64;
                self.examine(simd, child, if depth == 0 { SHALLOW_STEPS } else { DEEP_STEPS });
                depth += 1;
            }
            // Back up to the nearest frame with a candidate that is still worth leading with.
            loop {
                if depth == 0 || (self.work > WORK_BETWEEN_REPORTS && !self.report()) {
                    break 'search;
                }
                let frame = &mut frames[depth - 1];
                let cutoff = frame.cutoff;
                match frame.candidates[frame.next..].iter().position(|candidate| candidate.leading > cutoff) {
                    Some(skipped) => {
                        joining = frame.next + skipped;
                        frame.next = joining + 1;
                        break;
                    }
                    None => depth -= 1,
                }
            }
        }
        self.frames = frames;
        self.report();
    }

    /// The gain on the earliest day that a list must beat, if its daily costs are at least `daily`.
    #[inline(always)]
    fn cutoff(&self, daily: f64) -> f32 {
        let each = self
            .thresholds
            .iter()
            .zip(&self.group.members)
            .map(|(threshold, member)| threshold + member.days_later * daily);
        (each.fold(f64::INFINITY, f64::min) as f32).next_down()
    }

    /// The daily costs of the current list.
    #[inline(always)]
    fn daily(&self) -> f64 {
        self.stairs.list.iter().map(|&patient| self.room.problem.instance[patient].daily_cost).sum()
    }

    /// Books the work done, and says whether to go on.
    fn report(&mut self) -> bool {
        self.budget.work.fetch_add(std::mem::take(&mut self.work), Ordering::Relaxed);
        !self.budget.is_spent() && !self.room.problem.tracker.expired()
    }

    /// Sets up the frame of the list with the parent's candidate `joining` added, unless nothing can follow.
    #[inline(always)]
    fn inherit(&mut self, parent: &Frame, joining: usize, child: &mut Frame) -> bool {
        let (joiner, later) = (&parent.candidates[joining], &parent.candidates[joining + 1..]);
        let own = &self.restrictions.patients[joiner.patient.0];
        let within_reach =
            |mate: &PatientId| self.stairs.list.contains(mate) || later.iter().any(|c| c.patient == *mate);
        if !own.together.iter().all(within_reach) {
            return false;
        }
        let positive: f64 = later.iter().map(|candidate| f64::from(candidate.best_score.max(0.0))).sum();
        let daily =
            self.daily() + self.room.problem.instance[joiner.patient].daily_cost + self.group.least_daily;
        let cutoff = self.cutoff(daily);
        if joiner.leading <= cutoff {
            return false;
        }
        let needed = cutoff - (parent.best_head + joiner.best_score + positive as f32);
        let useful = |c: &&Candidate| c.best_score.min(0.0) > needed && !own.apart.contains(&c.patient);
        let fresh =
            |candidate: &Candidate| Candidate { alone: f32::INFINITY, leading: f32::INFINITY, ..*candidate };
        child.candidates.clear();
        child.candidates.extend(later.iter().filter(useful).map(fresh));
        child.tariffs.resize(parent.tariffs.len(), Tariff::default());
        child
            .tariffs
            .iter_mut()
            .zip(&parent.best_lambda)
            .for_each(|(tariff, &lambda)| tariff.lambda = lambda);
        child.next = 0;
        self.work += later.len() as u64;
        !child.candidates.is_empty()
    }

    /// Bounds what each candidate can lead to, and records the lists with one newcomer that are good enough.
    #[inline(always)]
    fn examine<S: Simd>(&mut self, simd: S, frame: &mut Frame, steps: usize) {
        let profits = self.stairs.list.iter().map(|patient| self.subproblem.profits[patient.0]);
        let profit = profits.clone().sum::<f64>() as f32;
        let profit_size: f64 = profits.map(f64::abs).sum();
        let daily = self.daily();
        let cutoff = self.cutoff(daily + self.group.least_daily);
        frame.cutoff = self.cutoff(daily + 2.0 * self.group.least_daily);

        // Costs in the staircase pick up one rounding for each patient of the list.
        let rounding = self.rounding + self.stairs.list.len() as f32 * f32::EPSILON;
        let slack = rounding * (profit_size as f32 + cutoff.abs());
        let mut best = f32::INFINITY;

        for step in 1..=steps {
            let floor = self.stairs.top().settle(simd, &mut frame.tariffs);
            let head = profit + slack + (2.0 * rounding * floor.size - floor.total) * self.per_scenario;
            self.score(simd, frame, rounding);
            let bound = frame.tighten(head, cutoff);

            if bound < best || step == 1 {
                best = bound;
                frame.keep_tariff(head);
            }
            let children =
                frame.candidates.iter().filter(|candidate| candidate.leading > frame.cutoff).count();
            if (children as f32) < CHILDREN_PER_STEP * step as f32 || step == steps {
                break;
            }
            self.improve_tariffs(simd, frame, bound - frame.cutoff);
        }
        for candidate in frame.candidates.iter().filter(|candidate| candidate.alone > cutoff) {
            let risk = self.stairs.top().cost_with(
                simd,
                self.room.recourse.loads(candidate.patient),
                candidate.cost,
            );
            self.work += self.stairs.top().size() as u64;
            if profit + slack + candidate.profit + rounding * candidate.profit.abs()
                - risk * self.per_scenario * (1.0 - rounding)
                > self.cutoff(daily + self.room.problem.instance[candidate.patient].daily_cost)
            {
                self.stairs.list.push(candidate.patient);
                self.record();
                self.stairs.list.pop();
            }
        }
    }

    /// Scores every candidate under the frame's tariffs, rounding up.
    #[inline(always)]
    fn score<S: Simd>(&mut self, simd: S, frame: &mut Frame, rounding: f32) {
        let share = self.per_scenario * (1.0 - rounding);
        let recourse = self.room.recourse;
        let settle = |candidate: &mut Candidate, charge: f32| {
            candidate.score = candidate.profit + rounding * candidate.profit.abs() - charge * share
        };
        let (batches, rest) = frame.candidates.as_chunks_mut::<BATCH>();
        for batch in batches {
            let charges = Tariff::total(
                simd,
                &frame.tariffs,
                batch.map(|candidate| (recourse.loads(candidate.patient), candidate.cost)),
            );
            batch.iter_mut().zip(charges).for_each(|(candidate, charge)| settle(candidate, charge));
        }
        for candidate in rest {
            let [charge] =
                Tariff::total(simd, &frame.tariffs, [(recourse.loads(candidate.patient), candidate.cost)]);
            settle(candidate, charge);
        }
        self.work += (WORK_PER_CHARGE * frame.tariffs.len() * frame.candidates.len()
            + WORK_PER_STEP * self.stairs.top().size()) as u64;
    }

    /// One subgradient step on `λ`, sized to remove `excess` from the bound on two or more newcomers.
    #[inline(always)]
    fn improve_tariffs<S: Simd>(&mut self, simd: S, frame: &mut Frame, excess: f32) {
        let mut highest = f32::NEG_INFINITY;
        let mut second_highest = f32::NEG_INFINITY;
        for candidate in &frame.candidates {
            second_highest = second_highest.max(highest.min(candidate.score));
            highest = highest.max(candidate.score);
        }
        let zero = f32x16::splat(simd, 0.0);
        self.gradient.iter_mut().zip(&frame.tariffs).for_each(|(gradient, tariff)| *gradient = tariff.slope);
        for candidate in
            frame.candidates.iter().filter(|candidate| candidate.score >= second_highest.min(0.0))
        {
            let blocks =
                self.gradient.iter_mut().zip(&frame.tariffs).zip(self.room.recourse.loads(candidate.patient));
            for ((gradient, tariff), minutes) in blocks {
                let minutes = minutes.load(simd);
                let charged = tariff.charge(simd, minutes).simd_lt(candidate.cost).select(minutes, zero);
                *gradient = Lanes::of(gradient.load(simd) - charged);
            }
        }
        let mut norm = zero;
        for (gradient, tariff) in self.gradient.iter_mut().zip(&frame.tariffs) {
            let (slope, lambda) = (gradient.load(simd), tariff.lambda.load(simd));
            let direction = lambda.simd_gt(zero).select(slope, slope.min(zero));
            norm += direction * direction;
            *gradient = Lanes::of(direction);
        }
        let step = STEP_LENGTH * (excess + OVERSHOOT * frame.cutoff.abs())
            / (self.per_scenario * norm.reduce_sum().max(1.0));
        for (gradient, tariff) in self.gradient.iter().zip(&mut frame.tariffs) {
            tariff.lambda = Lanes::of(
                (tariff.lambda.load(simd) - gradient.load(simd) * step).max(zero).min(HIGHEST_PRICE),
            );
        }
    }

    /// Prices the current list exactly, and keeps it if it is allowed and beats the threshold.
    fn record(&mut self) {
        let list = &self.stairs.list;
        self.work += (self.room.blocks() << list.len().min(UNPRUNED_PATIENTS)) as u64;
        if !self.restrictions.pairs_hold(list) {
            return;
        }
        let (earliest, daily) = (self.room.gain(self.subproblem, list), self.daily());
        for (threshold, member) in self.thresholds.iter_mut().zip(&self.group.members) {
            let gain = earliest - member.days_later * daily;
            if gain > *threshold {
                self.found.push(PricedList { patients: list, subproblem: member.subproblem, gain });
                self.budget.lists.fetch_add(1, Ordering::Relaxed);
                if !matches!(self.goal, Goal::All { .. }) {
                    *threshold = gain;
                }
            }
        }
    }
}
