//! What the [sieve](crate::scenarios::sieve) reads and writes in a search.

use super::frame::Candidate;
use crate::scenarios::bytes::{ByteLoads, STRIPE};
use crate::scenarios::room::{Room, mean_load};
use crate::scenarios::sieve::Mesh;

/// The mesh's cap, as a multiple of the highest profit, and its slot price, of the lowest cost of cancelling.
const CAP_PER_PROFIT: f32 = 1.4;
const SLOT_PRICE_PER_COST: f32 = 1.3;
/// Where the duals are held far down, a cap this high against the highest cost of cancelling settles more lists.
const LEAST_CAP_PER_COST: f32 = 0.45;
/// With fewer candidates for each stripe, tariffs are as quick.
const FEWEST_PER_STRIPE: usize = 12;

/// The candidates of a search, laid out for the sieve. They stand last to first, so those who can follow any one of
/// them fill the first stripes.
pub(super) struct Tray {
    pub candidates: Vec<Candidate>,
    pub bytes: ByteLoads,
    /// Stripe by stripe.
    pub profits: Vec<[f32; STRIPE]>,
    pub costs: Vec<[f32; STRIPE]>,
    pub mesh: Mesh,
}

impl Tray {
    /// Notes each candidate's place in it.
    pub fn new(room: Room<'_>, in_order: &mut [Candidate]) -> Self {
        let instance = room.problem.instance;
        in_order.iter_mut().rev().zip(0..).for_each(|(candidate, place)| candidate.place = place);
        let candidates: Vec<Candidate> = in_order.iter().rev().copied().collect();
        let striped = |value: fn(&Candidate) -> f32| {
            let stripe = |some: &[Candidate]| std::array::from_fn(|at| some.get(at).map_or(0.0, value));
            candidates.chunks(STRIPE).map(stripe).collect()
        };
        let highest_profit = candidates.iter().map(|candidate| candidate.profit).fold(1.0, f32::max);
        let lowest_cost = candidates.iter().map(|candidate| candidate.cost).fold(f32::MAX, f32::min);
        let highest_cost = candidates.iter().map(|candidate| candidate.cost).fold(0.0, f32::max);
        let total_load: f64 = candidates.iter().map(|candidate| mean_load(instance, candidate.patient)).sum();
        Self {
            bytes: ByteLoads::new(instance, candidates.iter().map(|candidate| candidate.patient)),
            profits: striped(|candidate| candidate.profit),
            costs: striped(|candidate| candidate.cost),
            mesh: Mesh {
                cap: (CAP_PER_PROFIT * highest_profit).max(LEAST_CAP_PER_COST * highest_cost),
                slot_price: SLOT_PRICE_PER_COST * lowest_cost,
                slot: (total_load / candidates.len().max(1) as f64).max(1.0) as f32,
            },
            candidates,
        }
    }

    /// Whether it pays to sift everyone after `joiner`, of whom so many are still candidates.
    pub fn suits(joiner: &Candidate, later: usize) -> bool {
        later >= FEWEST_PER_STRIPE * (joiner.place as usize).div_ceil(STRIPE)
    }
}

/// What the sieve says of a stripe.
#[derive(Clone, Copy)]
pub(super) struct Sifted {
    /// A bound on the gain with each patient as the only newcomer.
    pub alone: [f32; STRIPE],
    pub scores: [f32; STRIPE],
}
