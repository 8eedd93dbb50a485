//! Charges on newcomers that only count scenarios, and so take a small part of the time of a
//! [tariff](super::staircase::Tariff). They are sharp where a room holds few cases.
//!
//! Take a *cap* on what a newcomer is charged, and in one scenario let step `k` of the list's staircase cost `n_k`
//! whole caps more than step 0. At most `n_k` newcomers longer than `spare_k / (n_k + 1)` fit that step. So whoever
//! is longer than that for every `k` is *long*, and can be charged their cost up to the cap: they are cancelled, or
//! the step pays for them. Where the list leaves room for `m` typical cases, it earns a *slot price* for each, and
//! whoever is longer than `spare_k / (n_k + m + 1)` for every `k` pays that price.

use super::bytes::{Limits, grain};
use super::staircase::{Staircase, Tariff};
use fearless_simd::{f32x16, prelude::*};
use sdors_knapsack::lanes::{LANES, Lanes};
use sdors_model::Instance;

/// A cap is this share of the cost that it should go into evenly, so that rounding does not lose one.
const JUST_UNDER: f32 = 0.999;
/// Under this cap nothing is charged.
const SMALLEST_CAP: f32 = 1e-6;
/// Spare time of this share of a slot has a price from the start.
const NEARLY_A_SLOT: f32 = 0.8;

/// What suits the candidates of one search.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mesh {
    /// The cap on several newcomers is at least this, where the list's own costs allow.
    pub cap: f32,
    pub slot_price: f32,
    /// The minutes of a typical case.
    pub slot: f32,
}

/// Amounts are sums over the scenarios.
pub(super) struct Sieve {
    grain: f32,
    /// 1 for each scenario, and 0 for the padding.
    is_real: Vec<Lanes>,
    /// A single newcomer over these limits is cancelled, or adds at least `single_cap`.
    pub single: Limits,
    single_cap: f32,
    pub long: Limits,
    cap: f32,
    pub in_a_slot: Limits,
    slot_price: f32,
    /// The cost of the list itself.
    pub cost: f32,
    /// What its slots earn.
    pub earned: f32,
}

impl Sieve {
    pub fn new(instance: &Instance) -> Self {
        let scenarios = instance.scenarios().count();
        let blocks = scenarios.div_ceil(LANES);
        let block = |block: usize| Lanes(std::array::from_fn(|at| f32::from(block * LANES + at < scenarios)));
        Self {
            grain: grain(instance).into(),
            is_real: (0..blocks).map(block).collect(),
            single: Limits::new(blocks),
            single_cap: 0.0,
            long: Limits::new(blocks),
            cap: 0.0,
            in_a_slot: Limits::new(blocks),
            slot_price: 0.0,
            cost: 0.0,
            earned: 0.0,
        }
    }

    /// Prepares [`charge_alone`](Self::charge_alone) for a list whose cheapest patient to cancel costs `cheapest`.
    #[inline(always)]
    pub fn set_for_one<S: Simd>(&mut self, simd: S, staircase: &Staircase, cheapest: f32) {
        self.single_cap = JUST_UNDER * cheapest;
        let mut cost = f32x16::splat(simd, 0.0);
        for block in 0..self.is_real.len() {
            cost += staircase.block(block)[0].cost.load(simd);
            self.single.set(block, staircase.spare_under(simd, block, self.single_cap) / self.grain);
        }
        self.cost = cost.reduce_sum();
    }

    /// Prepares [`charge`](Self::charge) too.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, simd: S, staircase: &Staircase, cheapest: f32, mesh: Mesh) {
        self.set_for_one(simd, staircase, cheapest);
        let cap = self.single_cap / (cheapest / mesh.cap).floor().max(1.0);
        self.cap = if cap > SMALLEST_CAP { cap } else { 0.0 };
        self.slot_price = mesh.slot_price.min(self.cap);
        let (per_cap, per_slot) = (cap.max(SMALLEST_CAP).recip(), mesh.slot.recip());
        let grain = self.grain;
        let mut all_slots = f32x16::splat(simd, 0.0);
        for (block, is_real) in self.is_real.iter().enumerate() {
            let steps = staircase.block(block);
            let (least_cost, free_spare) = (steps[0].cost.load(simd), steps[0].spare.load(simd));
            let slots = (free_spare * per_slot).floor() * is_real.load(simd);
            let mut long = staircase.spare_under(simd, block, self.single_cap) / grain;
            let mut in_a_slot = free_spare / ((slots + 1.0) * grain);
            for step in &steps[1..] {
                let caps = ((step.cost.load(simd) - least_cost) * per_cap).floor();
                long = long.max(step.spare.load(simd) / ((caps + 1.0) * grain));
                in_a_slot = in_a_slot.max(step.spare.load(simd) / ((caps + slots + 1.0) * grain));
            }
            self.long.set(block, long);
            self.in_a_slot.set(block, in_a_slot);
            all_slots += slots;
        }
        self.earned = self.slot_price * all_slots.reduce_sum();
    }

    /// A start for tariffs where the sieve has failed: a slot's price for its minutes, where one is nearly free.
    #[inline(always)]
    pub fn suggest_prices<S: Simd>(
        &self,
        simd: S,
        staircase: &Staircase,
        mesh: Mesh,
        tariffs: &mut [Tariff],
    ) {
        for (block, (tariff, is_real)) in tariffs.iter_mut().zip(&self.is_real).enumerate() {
            let has_room = staircase.block(block)[0].spare.load(simd).simd_gt(NEARLY_A_SLOT * mesh.slot);
            let price = is_real.load(simd) * (mesh.slot_price / mesh.slot);
            tariff.lambda = Lanes::of(has_room.select(price, f32x16::splat(simd, 0.0)));
        }
    }

    /// The least that a patient adds as the only newcomer, who is so often over the `single` or the `long` limits.
    #[inline(always)]
    pub fn charge_alone(&self, cancel_cost: f32, over: f32) -> f32 {
        lower(cancel_cost, self.single_cap) * over
    }

    /// The charge on one of several newcomers, who is so often over the `long` and the `in_a_slot` limits.
    #[inline(always)]
    pub fn charge(&self, cancel_cost: f32, long: f32, in_a_slot: f32) -> f32 {
        lower(cancel_cost, self.cap) * long + lower(cancel_cost, self.slot_price) * (in_a_slot - long)
    }
}

/// The minimum in one instruction; `f32::min` also looks for NaN.
#[inline(always)]
fn lower(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}
