//! One thread's depth-first search.

use super::frame::{Candidate, Frame};
use super::goal::{Budget, Goal};
use super::group::Group;
use super::tray::{Sifted, Tray};
use crate::master::restrictions::Restrictions;
use crate::pricing::subproblem::{Lists, PricedList, Subproblem};
use crate::scenarios::room::Room;
use crate::scenarios::sieve::Sieve;
use crate::scenarios::staircase::{Stairs, Tariff};
use fearless_simd::Simd;
use sdors_knapsack::lanes::Lanes;
use sdors_model::PatientId;
use std::sync::atomic::Ordering;

/// The most tariffs tried on lists with no or one newcomer, and on longer ones.
const SHALLOW_STEPS: usize = 36;
const DEEP_STEPS: usize = 12;
/// The sieve is used from this many candidates. Lists of one newcomer then get few tariffs: their children are cheap.
const MANY_CANDIDATES: usize = 60;
const STEPS_BEFORE_THE_SIEVE: usize = 2;
/// Candidates go in falling order of profit plus this share of their cancellation cost. Long cases first leave
/// little room, and dear ones first make the later ones the ones to cancel.
const WEIGHT_OF_CANCEL_COST: f32 = 0.15;
/// Roundings in an `f32` sum besides one for each block: across the lanes, and in each term.
const OTHER_ROUNDINGS: usize = 32;
/// The work between looks at the budget and the clock.
const WORK_BETWEEN_REPORTS: u64 = 100_000;
/// The kernel's work doubles with each patient up to this many, and then its pruning holds it level.
const UNPRUNED_PATIENTS: usize = 6;

pub(super) struct Searcher<'a> {
    pub room: Room<'a>,
    restrictions: &'a Restrictions,
    group: &'a Group<'a>,
    subproblem: &'a Subproblem,
    goal: Goal,
    budget: &'a Budget,
    pub stairs: Stairs,
    pub sieve: Sieve,
    pub sifted: Vec<Sifted>,
    frames: Vec<Frame>,
    pub gradient: Vec<Lanes>,
    /// For each member of the group.
    pub thresholds: Vec<f64>,
    pub found: Lists,
    pub work: u64,
    pub per_scenario: f32,
    /// A bound on the relative rounding error of the `f32` sums.
    rounding: f32,
}

/// What all branches of a group's search start from.
pub(super) struct Top {
    /// That of the pinned patients' list.
    pub frame: Frame,
    /// Only where lists are short.
    tray: Option<Tray>,
}

/// Where the current list stands.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// The sum of its profits, rounded up.
    pub profit: f32,
    /// The sum of its daily costs.
    daily: f64,
    /// The gain to beat with one newcomer, and with more.
    pub cutoff: f32,
    pub cutoff_for_several: f32,
    /// A bound on the relative rounding error of sums over its staircase.
    pub rounding: f32,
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
            stairs: Stairs::new(blocks, group.capacity),
            sieve: Sieve::new(room.problem.instance),
            sifted: Vec::new(),
            frames: Vec::new(),
            gradient: vec![Lanes::default(); blocks],
            thresholds: group.members.iter().map(|member| member.threshold).collect(),
            found: Lists::default(),
            work: 0,
            per_scenario: 1.0 / room.problem.instance.scenarios().count() as f32,
            rounding: (blocks + OTHER_ROUNDINGS) as f32 * f32::EPSILON,
        }
    }

    /// Examines the pinned patients' list.
    #[inline(always)]
    pub fn start<S: Simd>(&mut self, simd: S) -> Top {
        let (room, subproblem) = (self.room, self.subproblem);
        self.stairs.set(simd, room, &subproblem.pinned);
        if !subproblem.pinned.is_empty() {
            self.record();
        }
        let candidate = |&patient: &PatientId| Candidate {
            patient,
            place: 0,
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
        let has_many = frame.candidates.len() >= MANY_CANDIDATES;
        let tray = room.sifting.applies(has_many).then(|| Tray::new(room, &mut frame.candidates));
        self.examine(simd, &mut frame, if tray.is_some() { STEPS_BEFORE_THE_SIEVE } else { SHALLOW_STEPS });
        self.work = 0;
        Top { frame, tray }
    }

    /// Searches all lists of two or more newcomers whose first is `top`'s candidate `first`.
    #[inline(always)]
    pub fn explore<S: Simd>(&mut self, simd: S, top: &Top, first: usize) {
        let (top, tray) = (&top.frame, top.tray.as_ref());
        let shallow_steps = if tray.is_some() { STEPS_BEFORE_THE_SIEVE } else { SHALLOW_STEPS };
        let stride = self.goal.stride();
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
            let is_left_out = depth == 1 && !(first / stride + joining).is_multiple_of(stride);
            if !is_left_out && self.inherit(simd, tray.filter(|_| depth > 0), parent, joining, child) {
                self.examine(simd, child, if depth == 0 { shallow_steps } else { DEEP_STEPS });
                if depth == 0 {
                    // A sample stands for `stride` times as many of these frames, and the square of that below them.
                    self.work /= stride as u64;
                }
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
    fn inherit<S: Simd>(
        &mut self,
        simd: S,
        tray: Option<&Tray>,
        parent: &Frame,
        joining: usize,
        child: &mut Frame,
    ) -> bool {
        let (joiner, later) = (&parent.candidates[joining], &parent.candidates[joining + 1..]);
        let own = &self.restrictions.patients[joiner.patient.0];
        let within_reach =
            |mate: &PatientId| self.stairs.list.contains(mate) || later.iter().any(|c| c.patient == *mate);
        if !own.together.iter().all(within_reach) {
            return false;
        }
        let daily =
            self.daily() + self.room.problem.instance[joiner.patient].daily_cost + self.group.least_daily;
        let cutoff = self.cutoff(daily);
        if joiner.leading <= cutoff {
            return false;
        }
        child.candidates.clear();
        child.next = 0;
        child.tariffs.resize(parent.tariffs.len(), Tariff::default());
        for (tariff, &lambda) in child.tariffs.iter_mut().zip(&parent.best_lambda) {
            tariff.lambda = lambda;
        }
        if let Some(tray) = tray.filter(|_| self.room.sifting.applies(Tray::suits(joiner, later.len()))) {
            self.push(simd, joiner.patient);
            self.sift(simd, tray, joiner, child);
            return !child.candidates.is_empty();
        }
        let positive: f64 = later.iter().map(|candidate| f64::from(candidate.best_score.max(0.0))).sum();
        let needed = cutoff - (parent.best_head + joiner.best_score + positive as f32);
        let useful = |c: &&Candidate| c.best_score.min(0.0) > needed && !own.apart.contains(&c.patient);
        let fresh =
            |candidate: &Candidate| Candidate { alone: f32::INFINITY, leading: f32::INFINITY, ..*candidate };
        child.candidates.extend(later.iter().filter(useful).map(fresh));
        self.work += later.len() as u64;
        if child.candidates.is_empty() {
            return false;
        }
        self.push(simd, joiner.patient);
        true
    }

    #[inline(always)]
    fn push<S: Simd>(&mut self, simd: S, patient: PatientId) {
        self.stairs.push(simd, self.room, patient);
        self.work += (self.stairs.top().size().pow(2) / self.gradient.len()) as u64;
    }

    #[inline(always)]
    pub fn standing(&self) -> Standing {
        let profits = self.stairs.list.iter().map(|patient| self.subproblem.profits[patient.0]);
        let profit_size: f64 = profits.clone().map(f64::abs).sum();
        let daily = self.daily();
        let cutoff = self.cutoff(daily + self.group.least_daily);
        // Costs in the staircase pick up one rounding for each patient of the list.
        let rounding = self.rounding + self.stairs.list.len() as f32 * f32::EPSILON;
        Standing {
            profit: profits.sum::<f64>() as f32 + rounding * (profit_size as f32 + cutoff.abs()),
            daily,
            cutoff,
            cutoff_for_several: self.cutoff(daily + 2.0 * self.group.least_daily),
            rounding,
        }
    }

    /// Records the list with this one newcomer, if it may be good enough.
    #[inline(always)]
    pub fn try_alone<S: Simd>(&mut self, simd: S, candidate: &Candidate, standing: &Standing) {
        let Standing { profit, daily, rounding, .. } = *standing;
        let risk =
            self.stairs.top().cost_with(simd, self.room.recourse.loads(candidate.patient), candidate.cost);
        self.work += self.stairs.top().size() as u64;
        let gain = profit + candidate.profit + rounding * candidate.profit.abs()
            - risk * self.per_scenario * (1.0 - rounding);
        if gain > self.cutoff(daily + self.room.problem.instance[candidate.patient].daily_cost) {
            self.stairs.list.push(candidate.patient);
            self.record();
            self.stairs.list.pop();
        }
    }

    /// Prices the current list exactly, and keeps it if it is allowed and beats the threshold.
    fn record(&mut self) {
        let list = &self.stairs.list;
        self.work += (self.room.blocks() << list.len().min(UNPRUNED_PATIENTS)) as u64;
        if !self.restrictions.pairs_hold(list) {
            return;
        }
        let (profit, daily) = (self.subproblem.profit(list), self.daily());
        let least_risk = self.room.recourse.expected_cost(list, self.group.capacity);
        for (threshold, member) in self.thresholds.iter_mut().zip(&self.group.members) {
            let profit = profit - member.days_later * daily;
            let mut gain = profit - least_risk;
            if gain > *threshold && member.capacity < self.group.capacity {
                self.work += (self.room.blocks() << list.len().min(UNPRUNED_PATIENTS)) as u64;
                gain = profit - self.room.recourse.expected_cost(list, member.capacity);
            }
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
