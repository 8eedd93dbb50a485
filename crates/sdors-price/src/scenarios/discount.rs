//! Exact pricing is slow when many lists come close to the threshold. Lowering every patient's dual by a
//! *discount* puts them out of reach, most of all the long ones, and costs the bound the sum of the discounts.

use super::exact::goal::Goal;
use super::exact::group::Pooling;
use super::exact::search::search;
use super::room::{Room, mean_load};
use crate::master::duals::Duals;
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::{Aim, Allowance};
use crate::pricing::subproblem::Subproblem;
use sdors_model::PatientId;

/// The share of the room between the LP and the target that is discounted; the rest is for lists that the
/// heuristics missed.
const SHARE_OF_SLACK: f64 = 0.9;
/// A round that would reach the gap may take this many times the allowance.
const STRETCH_FOR_THE_GAP: u64 = 2;
/// Halvings of the range in which the lowest affordable discount is sought.
const BISECTIONS: usize = 4;
/// A sample has about this many first patients, within these strides.
const SAMPLED_BRANCHES: usize = 35;
const SMALLEST_STRIDE: usize = 3;
const LARGEST_STRIDE: usize = 9;

/// Lowers the patients' duals by `total` in all, and most for those who make a list long: the short cases, or where
/// there are none, those who are cheap to cancel.
pub(super) fn discounted(room: Room<'_>, duals: &Duals, total: f64) -> Duals {
    let instance = room.problem.instance;
    let weight = |patient: PatientId| {
        if room.has_short_lists {
            (1.0 + instance[patient].cancel_cost).powi(-2)
        } else {
            mean_load(instance, patient).powi(-2)
        }
    };
    let weights: Vec<f64> = instance.patient_ids().map(weight).collect();
    let sum: f64 = weights.iter().sum();
    let patients =
        duals.patients.iter().zip(&weights).map(|(price, weight)| price - total * weight / sum).collect();
    Duals { patients, ..duals.clone() }
}

pub(super) struct Discount {
    pub total: f64,
    pub aim: Aim,
    /// The most work that its search is expected to take.
    pub work: u64,
}

/// The choice of one round's discount.
pub(super) struct Chooser<'a> {
    pub room: Room<'a>,
    pub restrictions: &'a Restrictions,
    pub duals: &'a Duals,
    pub cheap_work: u64,
}

impl Chooser<'_> {
    /// The lowest useful discount that the allowance affords, if there is one.
    pub fn choose(&self, allowance: Allowance) -> Option<Discount> {
        let tracker = self.room.problem.tracker;
        if self.is_affordable(0.0, self.cheap_work) {
            return Some(Discount { total: 0.0, aim: Aim::Exact, work: self.cheap_work });
        }
        let for_the_gap = (SHARE_OF_SLACK * (allowance.lp_value - tracker.target())).max(0.0);
        if self.is_affordable(for_the_gap, STRETCH_FOR_THE_GAP * allowance.work) {
            let aim = if for_the_gap == 0.0 { Aim::Exact } else { Aim::TheGap };
            return Some(Discount { total: for_the_gap, aim, work: STRETCH_FOR_THE_GAP * allowance.work });
        }
        let mut too_low = for_the_gap;
        let mut high_enough = allowance.lp_value - tracker.progress().bound.unwrap_or(allowance.lp_value);
        let mut best = None;
        for _ in 0..BISECTIONS {
            let middle = (too_low + high_enough) / 2.0;
            if high_enough > too_low && self.is_affordable(middle, allowance.work) {
                high_enough = middle;
                best = Some(Discount { total: middle, aim: Aim::Affordable, work: allowance.work });
            } else {
                too_low = middle;
            }
        }
        best
    }

    /// Whether a sample of the search says that all of it takes at most `work`.
    fn is_affordable(&self, discount: f64, work: u64) -> bool {
        let problem = self.room.problem;
        let stride = (problem.patients() / SAMPLED_BRANCHES).clamp(SMALLEST_STRIDE, LARGEST_STRIDE);
        let duals = discounted(self.room, self.duals, discount);
        let subproblems = Subproblem::all(problem, self.restrictions, &duals);
        search(
            self.room,
            self.restrictions,
            &subproblems,
            Goal::Sample { stride },
            Pooling::SameCapacity,
            work / stride.pow(2) as u64,
        )
        .is_some()
    }
}
