//! Bounds on what a list can lead to, under tariffs that a few subgradient steps tune.

use super::frame::{Candidate, Frame};
use super::searcher::{Searcher, Standing};
use crate::scenarios::staircase::Tariff;
use fearless_simd::{f32x16, prelude::*};
use sdors_knapsack::lanes::Lanes;

/// Another tariff costs about as much as a child, so one is tried only while this many children are left for
/// each tariff tried so far.
const CHILDREN_PER_STEP: f32 = 1.5;
/// A subgradient step is this many times Polyak's, and aims past the cutoff by this share of it, so that the
/// cutoff is reached in few steps.
const STEP_LENGTH: f32 = 1.3;
const OVERSHOOT: f32 = 0.03;
/// The highest price of a minute, which keeps products finite.
const HIGHEST_PRICE: f32 = 1e12;
/// Candidates that are scored together: they share the tariff's loads, and hide each other's latency.
const BATCH: usize = 2;
/// The work of one block's charge, and of settling a tariff on one step of the staircase.
const WORK_PER_CHARGE: usize = 2;
const WORK_PER_STEP: usize = 3;

impl Searcher<'_> {
    /// Bounds what each candidate can lead to, and records the lists with one newcomer that are good enough.
    #[inline(always)]
    pub fn examine<S: Simd>(&mut self, simd: S, frame: &mut Frame, steps: usize) {
        let standing = self.standing();
        let Standing { profit, cutoff, rounding, .. } = standing;
        frame.cutoff = standing.cutoff_for_several;
        let mut best = f32::INFINITY;

        for step in 1..=steps {
            let floor = self.stairs.top().settle(simd, &mut frame.tariffs);
            let head = profit + (2.0 * rounding * floor.size - floor.total) * self.per_scenario;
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
            self.try_alone(simd, candidate, &standing);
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
}
