//! The [sieve](crate::scenarios::sieve) in the search: it settles most short lists without a tariff.

use super::frame::{Candidate, Frame};
use super::searcher::{Searcher, Standing};
use super::tray::{Sifted, Tray};
use crate::scenarios::bytes::STRIPE;
use fearless_simd::Simd;

/// The work of one stripe for each block of scenarios, and of the limits for each step of the staircase.
const WORK_PER_STRIPE: usize = 35;
const WORK_PER_STEP: usize = 8;

/// The highest two scores in each of a few lanes, which vector instructions can keep.
struct TopScores {
    highest: [f32; Self::LANES],
    second: [f32; Self::LANES],
}

struct BestSum {
    /// The highest sum of two or more scores.
    sum: f32,
    /// The lowest score that can be swapped out of it, or 0 if all are positive.
    weakest: f32,
}

impl TopScores {
    const LANES: usize = 8;

    #[inline(always)]
    fn best_sum(sifted: &[Sifted]) -> BestSum {
        let mut top = Self { highest: [f32::MIN; Self::LANES], second: [f32::MIN; Self::LANES] };
        for stripe in sifted {
            for scores in stripe.scores.as_chunks::<{ Self::LANES }>().0 {
                for (lane, &score) in scores.iter().enumerate() {
                    top.add(lane, score);
                }
            }
        }
        for lane in 1..Self::LANES {
            top.add(0, top.highest[lane]);
            top.add(0, top.second[lane]);
        }
        let (highest, second) = (top.highest[0], top.second[0]);
        if second <= 0.0 {
            return BestSum { sum: highest + second, weakest: second };
        }
        let positive =
            sifted.iter().flat_map(|stripe| &stripe.scores).map(|&score| f64::from(score.max(0.0)));
        BestSum { sum: (positive.sum::<f64>() as f32).next_up(), weakest: 0.0 }
    }

    #[inline(always)]
    fn add(&mut self, lane: usize, score: f32) {
        let (highest, second) = (self.highest[lane], self.second[lane]);
        let lower = if score < highest { score } else { highest };
        self.second[lane] = if lower > second { lower } else { second };
        self.highest[lane] = if score > highest { score } else { highest };
    }
}

#[inline(always)]
fn any_over(values: &[f32; STRIPE], limit: f32) -> bool {
    values.iter().fold(false, |any, &value| any | (value > limit))
}

impl Searcher<'_> {
    /// Sifts everyone who comes after `joiner`, the last patient of the list. The child gets those who may be in a
    /// good list with two or more newcomers; if nobody is, the good lists with one are recorded here.
    #[inline(always)]
    pub fn sift<S: Simd>(&mut self, simd: S, tray: &Tray, joiner: &Candidate, child: &mut Frame) {
        let standing = self.standing();
        let later = &tray.candidates[..joiner.place as usize];
        self.sieve.set(simd, self.stairs.top(), self.room.cheapest(&self.stairs.list), tray.mesh);
        let gain = standing.profit - self.sieve.cost * self.per_scenario * (1.0 - standing.rounding);
        self.score_stripes(tray, later.len(), gain, &standing);

        let head = gain + self.sieve.earned * self.per_scenario * (1.0 + 2.0 * standing.rounding);
        let best = TopScores::best_sum(&self.sifted);
        let lead = head + best.sum - standing.cutoff_for_several;
        let sifted = std::mem::take(&mut self.sifted);
        for (stripe, candidates) in sifted.iter().zip(later.chunks(STRIPE)).rev() {
            if lead > 0.0 {
                for (at, candidate) in candidates.iter().enumerate().rev() {
                    if stripe.scores[at] >= best.weakest - lead || stripe.alone[at] > standing.cutoff {
                        child.candidates.push(Candidate { alone: stripe.alone[at], ..*candidate });
                    }
                }
            } else if any_over(&stripe.alone, standing.cutoff) {
                for (candidate, _) in
                    candidates.iter().zip(&stripe.alone).filter(|(_, alone)| **alone > standing.cutoff)
                {
                    self.try_alone(simd, candidate, &standing);
                }
            }
        }
        self.sifted = sifted;
        if lead > 0.0 {
            self.sieve.suggest_prices(simd, self.stairs.top(), tray.mesh, &mut child.tariffs);
        }
    }

    /// Fills `sifted` for the first `patients` of the tray, given a bound on the list's own gain.
    #[inline(always)]
    fn score_stripes(&mut self, tray: &Tray, patients: usize, gain: f32, standing: &Standing) {
        let (sieve, rounding) = (&self.sieve, standing.rounding);
        let share = self.per_scenario * (1.0 - rounding);
        let stripes = patients.div_ceil(STRIPE);
        self.sifted.resize(stripes, Sifted { alone: [0.0; STRIPE], scores: [0.0; STRIPE] });
        for (stripe, sifted) in self.sifted.iter_mut().enumerate() {
            let (profits, costs) = (&tray.profits[stripe], &tray.costs[stripe]);
            let profit = |at: usize| profits[at] + rounding * profits[at].abs();
            let long = tray.bytes.count_over(stripe, &sieve.long);
            let in_a_slot = tray.bytes.count_over(stripe, &sieve.in_a_slot);
            for at in 0..STRIPE {
                sifted.alone[at] = gain + profit(at) - sieve.charge_alone(costs[at], long[at]) * share;
                sifted.scores[at] = profit(at) - sieve.charge(costs[at], long[at], in_a_slot[at]) * share;
            }
            let filled = (patients - stripe * STRIPE).min(STRIPE);
            sifted.alone[filled..].fill(f32::MIN);
            sifted.scores[filled..].fill(f32::MIN);
            if any_over(&sifted.alone, standing.cutoff) {
                let over = tray.bytes.count_over(stripe, &sieve.single);
                for at in 0..filled {
                    sifted.alone[at] = gain + profit(at) - sieve.charge_alone(costs[at], over[at]) * share;
                }
            }
        }
        self.work += (WORK_PER_STRIPE * stripes * self.gradient.len()
            + WORK_PER_STEP * self.stairs.top().size()) as u64;
    }
}
