//! Which tools suit the paper's room. Much depends on whether its lists are short.

use super::ladder::Ladder;
use super::pricer::{FEW_BLOCKS, ScenarioPricer};
use crate::generation::soft::SoftMaster;
use crate::generation::warm_up::Cooling;
use crate::primal::annealing::Annealer;
use crate::primal::heuristic::{Heuristic, Runs};
use crate::toolkit::{EarlyBound, Toolkit, Tuning};

/// The work of a move of local search, for each block.
const MOVE_WORK_PER_BLOCK: u64 = 50;

const FOR_LONG_LISTS: Tuning = Tuning {
    cooling: Cooling {
        rounds: 24,
        sweeps: 150,
        hottest: 0.02,
        coldest: 0.001,
        kept: 16,
        seeds: 1.0,
        starts_thin: true,
        most_candidates: usize::MAX,
    },
    search_per_pair: 40_000,
    first_search: 1.0,
    soft_polish: 0.25,
    search_between_rounds: 2,
    pricing_per_search: 6,
    dives_before_proving: false,
};

/// The soft master's pricing only looks one change ahead here, so it starts from more columns. The ladder and the
/// tree are quicker ways to a good schedule than local search.
const FOR_SHORT_LISTS: Tuning = Tuning {
    cooling: Cooling {
        rounds: 22,
        sweeps: 40,
        hottest: 0.03,
        coldest: 0.002,
        kept: 16,
        seeds: 1.5,
        starts_thin: true,
        most_candidates: 1000,
    },
    search_per_pair: 3_000,
    first_search: 0.25,
    ..FOR_LONG_LISTS
};

impl Toolkit for ScenarioPricer<'_> {
    fn tuning(&self) -> Tuning {
        if self.room().has_short_lists { FOR_SHORT_LISTS } else { FOR_LONG_LISTS }
    }

    fn local_searches(&self, has_the_cores: bool) -> Vec<Box<dyn Heuristic + '_>> {
        let room = self.room();
        vec![Box::new(Annealer {
            problem: room.problem,
            model: room.recourse,
            runs: Runs::new(room.problem, has_the_cores),
            work_per_move: MOVE_WORK_PER_BLOCK * room.blocks().max(FEW_BLOCKS) as u64,
        })]
    }

    /// On long lists a cap does not make pricing quick, and the fluid bound is close.
    fn early_bound<'s>(&'s self, soft: &SoftMaster<'s>) -> Option<Box<dyn EarlyBound + 's>> {
        let ladder =
            || Box::new(Ladder::new(self, soft.clone(), FOR_SHORT_LISTS.cooling)) as Box<dyn EarlyBound>;
        self.room().has_short_lists.then(ladder)
    }
}
