//! Exact pricing is slow when many lists come close to the threshold. Lowering every patient's dual by a
//! *discount* puts them out of reach, most of all the long ones, and costs the bound the sum of the discounts.

use super::exact::goal::Goal;
use super::exact::search::search;
use super::room::Room;
use crate::master::duals::Duals;
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::{Aim, Allowance};
use crate::pricing::subproblem::Subproblem;
use sdors_model::Instance;

/// The share of the room between the LP and the target that is discounted; the rest is for lists that the
/// heuristics missed.
const SHARE_OF_SLACK: f64 = 0.9;
/// A round that would reach the gap may take this many times the allowance.
const STRETCH_FOR_THE_GAP: u64 = 5;
/// Halvings of the range in which the lowest affordable discount is sought.
const BISECTIONS: usize = 3;
/// A sample has about this many first patients, and is at least a half and at most a 64th of the search.
const SAMPLED_BRANCHES: usize = 10;
const SMALLEST_STRIDE: usize = 2;
const LARGEST_STRIDE: usize = 64;

/// Lowers the patients' duals by `total` in all, each in inverse proportion to the patient's mean load.
pub(super) fn discounted(instance: &Instance, duals: &Duals, total: f64) -> Duals {
    let mean_load = |patient| instance.scenarios().mean(patient) + f64::from(instance.turnover());
    let loads: Vec<f64> = instance.patient_ids().map(mean_load).collect();
    let sum: f64 = loads.iter().map(|load| load.recip()).sum();
    let patients =
        duals.patients.iter().zip(&loads).map(|(price, load)| price - total / (load * sum)).collect();
    Duals { patients, ..duals.clone() }
}

pub(super) struct Discount {
    pub total: f64,
    pub aim: Aim,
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
            return Some(Discount { total: 0.0, aim: Aim::Exact });
        }
        let for_the_gap = (SHARE_OF_SLACK * (allowance.lp_value - tracker.target())).max(0.0);
        if self.is_affordable(for_the_gap, STRETCH_FOR_THE_GAP * allowance.work) {
            let aim = if for_the_gap == 0.0 { Aim::Exact } else { Aim::TheGap };
            return Some(Discount { total: for_the_gap, aim });
        }
        let mut too_low = for_the_gap;
        let mut high_enough = allowance.lp_value - tracker.progress().bound.unwrap_or(allowance.lp_value);
        let mut best = None;
        for _ in 0..BISECTIONS {
            let middle = (too_low + high_enough) / 2.0;
            if high_enough > too_low && self.is_affordable(middle, allowance.work) {
                high_enough = middle;
                best = Some(Discount { total: middle, aim: Aim::Affordable });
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
        let duals = discounted(problem.instance, self.duals, discount);
        let subproblems = Subproblem::all(problem, self.restrictions, &duals);
        search(self.room, self.restrictions, &subproblems, Goal::Sample { stride }, work / stride as u64)
            .is_some()
    }
}
