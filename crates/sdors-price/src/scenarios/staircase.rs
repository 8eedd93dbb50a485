//! A list's undominated ways to cancel, in every scenario at once.
//!
//! In one scenario the ways form a staircase: each step costs more than the one before, and leaves more
//! spare time. Step 0 is the optimum. Minutes are exact; costs are `f32`, so callers allow for rounding.

use super::room::Room;
use fearless_simd::{f32x16, prelude::*};
use sdors_knapsack::lanes::Lanes;
use sdors_model::PatientId;

/// The cost of a step that a scenario does not have.
const NONE: f32 = 1e30;

#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub cost: Lanes,
    pub spare: Lanes,
}

/// A [`Step`] in vector registers.
#[derive(Clone, Copy)]
struct Way<S: Simd> {
    cost: f32x16<S>,
    spare: f32x16<S>,
}

/// The tariffs' floors, summed over scenarios.
pub(crate) struct Floor {
    pub total: f32,
    /// The size of the terms in that sum, which bounds its rounding error.
    pub size: f32,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Staircase {
    /// The steps of each block of scenarios, one block after another.
    steps: Vec<Step>,
    ends: Vec<usize>,
}

/// In each scenario, a charge on newcomers that never exceeds what they really add to the cost.
///
/// Take any price of a minute `λ ≥ 0`, and let `floor = min over steps (cost − λ·spare)`. Newcomers who are
/// operated fit into the spare time of some step. If they fit step 0, they are charged `λ` a minute. A
/// newcomer too long for step 0 forces a later step, and is charged the `μ ≥ λ` a minute that all later steps
/// allow. Either way `floor` plus the charges is at most that step's cost. No charge exceeds the cost of
/// cancelling the newcomer.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Tariff {
    pub lambda: Lanes,
    mu: Lanes,
    free_spare: Lanes,
    /// The spare time of the step that sets `floor`, which is minus its slope in `λ`.
    pub slope: Lanes,
}

impl Tariff {
    /// For each newcomer `(minutes, cost)`, the capped charges summed over all scenarios.
    #[inline(always)]
    pub fn total<S: Simd, const N: usize>(
        simd: S,
        tariffs: &[Self],
        newcomers: [(&[Lanes], f32); N],
    ) -> [f32; N] {
        let newcomers = newcomers.map(|(minutes, cost)| (&minutes[..tariffs.len()], cost));
        let mut sums = [f32x16::splat(simd, 0.0); N];
        for (block, tariff) in tariffs.iter().enumerate() {
            for (sum, (minutes, cost)) in sums.iter_mut().zip(newcomers) {
                *sum += tariff.charge(simd, minutes[block].load(simd)).min(cost);
            }
        }
        let mut totals = [0.0; N];
        for (total, sum) in totals.iter_mut().zip(sums) {
            *total = sum.reduce_sum();
        }
        totals
    }

    /// The charge for minutes, before it is capped at the cost of cancelling.
    #[inline(always)]
    pub fn charge<S: Simd>(&self, simd: S, minutes: f32x16<S>) -> f32x16<S> {
        minutes
            * minutes.simd_gt(self.free_spare.load(simd)).select(self.mu.load(simd), self.lambda.load(simd))
    }
}

impl Staircase {
    /// The staircase of an empty list.
    pub fn reset(&mut self, blocks: usize, capacity: u16) {
        self.steps.clear();
        self.steps.resize(blocks, Step { cost: Lanes::default(), spare: Lanes([capacity.into(); _]) });
        self.ends.clear();
        self.ends.extend(1..=blocks);
    }

    /// The number of steps over all blocks, as a measure of work.
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    #[inline(always)]
    pub(super) fn block(&self, block: usize) -> &[Step] {
        &self.steps[if block == 0 { 0 } else { self.ends[block - 1] }..self.ends[block]]
    }

    /// In one block, the most spare time that adds less than `extra` to the cost.
    #[inline(always)]
    pub fn spare_under<S: Simd>(&self, simd: S, block: usize, extra: f32) -> f32x16<S> {
        let steps = self.block(block);
        let (least_cost, mut spare) = (steps[0].cost.load(simd), steps[0].spare.load(simd));
        for step in &steps[1..] {
            spare = (step.cost.load(simd) - least_cost).simd_lt(extra).select(step.spare.load(simd), spare);
        }
        spare
    }

    /// Becomes the staircase of `from`'s list with one more patient.
    #[inline(always)]
    pub fn extend<S: Simd>(&mut self, simd: S, from: &Self, minutes: &[Lanes], cost: f32) {
        self.steps.clear();
        self.ends.clear();
        let none = f32x16::splat(simd, NONE);
        for (block, minutes) in minutes.iter().enumerate() {
            let (steps, minutes) = (from.block(block), minutes.load(simd));
            let mut reached = f32x16::splat(simd, -1.0);
            loop {
                // The cheapest way, with the newcomer kept or cancelled, that has more spare time than the last.
                let mut kept = Way { cost: none, spare: reached };
                let mut cancelled = kept;
                let needed = reached + minutes;
                for step in steps.iter().rev() {
                    let (cost, spare) = (step.cost.load(simd), step.spare.load(simd));
                    let (keeps, cancels) = (spare.simd_gt(needed), spare.simd_gt(reached));
                    kept =
                        Way { cost: keeps.select(cost, kept.cost), spare: keeps.select(spare, kept.spare) };
                    cancelled = Way {
                        cost: cancels.select(cost, cancelled.cost),
                        spare: cancels.select(spare, cancelled.spare),
                    };
                }
                kept.spare -= minutes;
                cancelled.cost += cost;
                let least = kept.cost.min(cancelled.cost);
                if !least.simd_lt(none).any_true() {
                    break;
                }
                let spare_if = |way: Way<S>| way.cost.simd_eq(least).select(way.spare, reached);
                reached = spare_if(kept).max(spare_if(cancelled));
                self.steps.push(Step { cost: Lanes::of(least), spare: Lanes::of(reached) });
            }
            self.ends.push(self.steps.len());
        }
    }

    /// The list's cost with one more patient, summed over scenarios.
    #[inline(always)]
    pub fn cost_with<S: Simd>(&self, simd: S, minutes: &[Lanes], cost: f32) -> f32 {
        let mut total = f32x16::splat(simd, 0.0);
        for (block, minutes) in minutes.iter().enumerate() {
            let (steps, minutes) = (self.block(block), minutes.load(simd));
            let cancelled = steps[0].cost.load(simd) + cost;
            let mut kept = cancelled;
            for step in steps.iter().rev() {
                kept = step.spare.load(simd).simd_ge(minutes).select(step.cost.load(simd), kept);
            }
            total += kept.min(cancelled);
        }
        total.reduce_sum()
    }

    /// Completes tariffs from their `λ`.
    #[inline(always)]
    pub fn settle<S: Simd>(&self, simd: S, tariffs: &mut [Tariff]) -> Floor {
        let zero = f32x16::splat(simd, 0.0);
        let (mut total, mut size) = (zero, zero);
        for (block, tariff) in tariffs.iter_mut().enumerate() {
            let (steps, lambda) = (self.block(block), tariff.lambda.load(simd));
            let (mut floor, mut slope) = (f32x16::splat(simd, NONE), zero);
            for step in steps {
                let value = step.cost.load(simd) - lambda * step.spare.load(simd);
                slope = value.simd_lt(floor).select(step.spare.load(simd), slope);
                floor = floor.min(value);
            }
            let mut mu = f32x16::splat(simd, NONE);
            for step in &steps[1..] {
                mu = mu.min((step.cost.load(simd) - floor) / step.spare.load(simd).max(1.0));
            }
            tariff.mu = Lanes::of(mu);
            tariff.free_spare = steps[0].spare;
            tariff.slope = Lanes::of(slope);
            total += floor;
            size += floor.abs() + lambda * slope * 2.0;
        }
        Floor { total: total.reduce_sum(), size: size.reduce_sum() }
    }
}

/// The staircases of every prefix of a list that grows and shrinks at its end.
pub(crate) struct Stairs {
    levels: Vec<Staircase>,
    pub list: Vec<PatientId>,
}

impl Stairs {
    pub fn new(blocks: usize, capacity: u16) -> Self {
        let mut empty = Staircase::default();
        empty.reset(blocks, capacity);
        Self { levels: vec![empty], list: Vec::new() }
    }

    #[inline(always)]
    pub fn top(&self) -> &Staircase {
        &self.levels[self.list.len()]
    }

    #[inline(always)]
    pub fn push<S: Simd>(&mut self, simd: S, room: Room<'_>, patient: PatientId) {
        self.list.push(patient);
        let depth = self.list.len();
        if self.levels.len() == depth {
            self.levels.push(Staircase::default());
        }
        let (below, above) = self.levels.split_at_mut(depth);
        above[0].extend(
            simd,
            &below[depth - 1],
            room.recourse.loads(patient),
            room.problem.instance[patient].cancel_cost as f32,
        );
    }

    /// Becomes this list, keeping the staircases of the prefix that it shares.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, simd: S, room: Room<'_>, list: &[PatientId]) {
        let shared = self.list.iter().zip(list).take_while(|(a, b)| a == b).count();
        self.list.truncate(shared);
        for &patient in &list[shared..] {
            self.push(simd, room, patient);
        }
    }
}
