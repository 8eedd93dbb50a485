//! A ceiling that is too high is mostly that of a few last cases, and each patient can be last on one list only.
//!
//! Lowering a patient's dual costs the bound that amount once, and lowers the ceiling of every list that ends with
//! them. The best amounts are the duals of an assignment of last cases to rooms, which an auction finds. Any amounts
//! give a true bound.

use rustc_hash::FxHashMap;
use sdors_model::PatientId;

/// A bid is at least this share of its subproblem's error, which is also how far the auction may end from the best.
const LEAST_BID: f64 = 0.02;

/// A gain that no list with this last case beats.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ending {
    pub last: PatientId,
    pub ceiling: f64,
}

/// What two knapsacks prove together. Each has the endings above one threshold.
pub(super) fn lower_of(known: &[Ending], mut new: Vec<Ending>) -> Vec<Ending> {
    let known: FxHashMap<PatientId, f64> = known.iter().map(|ending| (ending.last, ending.ceiling)).collect();
    new.retain(|ending| known.contains_key(&ending.last));
    new.iter_mut().for_each(|ending| ending.ceiling = ending.ceiling.min(known[&ending.last]));
    new
}

/// A subproblem in the auction.
pub(super) struct Bidder<'a> {
    pub rooms: usize,
    /// No list gains more than this, unless it has one of the endings.
    pub floor: f64,
    /// No list at all does.
    pub ceiling: f64,
    pub endings: &'a [Ending],
}

impl Bidder<'_> {
    fn value(&self, ending: &Ending, discounts: &[f64]) -> f64 {
        ending.ceiling.min(self.ceiling) - discounts[ending.last.0]
    }

    /// Its ceiling once the duals are lowered by these amounts.
    pub fn ceiling_after(&self, discounts: &[f64]) -> f64 {
        self.endings.iter().map(|ending| self.value(ending, discounts)).fold(self.floor, f64::max)
    }
}

/// For each patient, by how much to lower their dual.
pub(super) fn discounts(bidders: &[Bidder<'_>], patients: usize) -> Vec<f64> {
    let mut discounts = vec![0.0; patients];
    let mut holders: Vec<Option<&Bidder<'_>>> = vec![None; patients];
    let mut waiting: Vec<&Bidder<'_>> =
        bidders.iter().flat_map(|bidder| std::iter::repeat_n(bidder, bidder.rooms)).collect();
    while let Some(bidder) = waiting.pop() {
        let (mut best, mut second, mut wanted) = (bidder.floor, bidder.floor, None);
        for ending in bidder.endings {
            let value = bidder.value(ending, &discounts);
            if value > best {
                (best, second, wanted) = (value, best, Some(ending.last));
            } else {
                second = second.max(value);
            }
        }
        if let Some(PatientId(patient)) = wanted {
            let least_bid = (LEAST_BID * (bidder.ceiling - bidder.floor)).max(f64::EPSILON * best.abs());
            discounts[patient] += (best - second).max(least_bid);
            waiting.extend(holders[patient].replace(bidder));
        }
    }
    discounts
}
