use super::choice::weighted;
use super::layout::Layout;
use rand::RngExt;
use rand_pcg::Pcg64;
use sdors_model::{Instance, RoomModel, Schedule, Stream};

/// Moves between looks at the clock and at the best schedule.
const BATCH: u64 = 64;
/// The first and last temperature at full heat, as shares of what a typical patient is worth.
const HOTTEST: f64 = 0.03;
const COLDEST: f64 = 0.0004;

#[derive(Debug, Clone, Copy)]
enum Move {
    Rebuild,
    SwapLists,
    Relocate,
    SwapTwoForOne,
    Swap,
}

/// How often each move is tried, in a thousand. A rebuild takes as long as hundreds of the others.
const MOVE_SHARES: [(Move, i32); 5] = [
    (Move::Rebuild, 3),
    (Move::SwapLists, 77),
    (Move::Relocate, 240),
    (Move::SwapTwoForOne, 120),
    (Move::Swap, 560),
];

impl Move {
    /// Tries the move, and keeps it if it adds at most `allowance`.
    fn attempt(self, layout: &mut Layout<'_, impl RoomModel>, rng: &mut Pcg64, allowance: f64) {
        match self {
            Self::Rebuild => layout.rebuild(rng, allowance),
            Self::SwapLists => layout.swap_lists(rng, allowance),
            Self::Relocate => layout.relocate(rng, allowance),
            Self::SwapTwoForOne => layout.swap_two_for_one(rng, allowance),
            Self::Swap => layout.swap(rng, allowance),
        }
    }
}

/// Local search by simulated annealing: it moves and swaps patients and whole lists, and opens and
/// closes rooms and suites. The same settings give the same schedule.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Annealing {
    /// How many moves to try.
    pub moves: u64,
    /// The random seed.
    pub seed: u64,
    /// Tells apart searches with the same seed.
    pub run: u32,
    /// From 1, which forgets the start, down to 0, which only polishes it.
    pub heat: f64,
}

impl Annealing {
    /// A search at full heat.
    pub fn new(moves: u64, seed: u64) -> Self {
        Self { moves, seed, run: 0, heat: 1.0 }
    }

    /// The best schedule seen from a feasible `start`. The search ends early once `stop` says so.
    pub fn improve_with(
        &self,
        instance: &Instance,
        model: &impl RoomModel,
        start: &Schedule,
        stop: impl Fn() -> bool,
    ) -> Schedule {
        if instance.patients().is_empty() {
            return start.clone();
        }
        let mut rng = Stream::Search(self.run).rng(self.seed, "");
        let mut layout = Layout::new(instance, model, start);
        if layout.rooms.is_empty() {
            return start.clone();
        }
        let mut best = layout.snapshot();
        let coldest = COLDEST * typical_worth(instance);
        let batches = self.moves.div_ceil(BATCH);
        for batch in (0..batches).take_while(|_| !stop()) {
            let still_to_go = 1.0 - batch as f64 / batches as f64;
            let temperature = coldest * (HOTTEST / COLDEST).powf(self.heat * still_to_go);
            let crowded = layout.is_crowded();
            for _ in (0..BATCH).take_while(|_| !(crowded && stop())) {
                // Metropolis's rule, drawn beforehand so that a hopeless move is given up early.
                let allowance = -temperature * f64::from((1.0 - rng.random::<f32>()).ln());
                weighted(&MOVE_SHARES, &mut rng).attempt(&mut layout, &mut rng, allowance);
            }
            layout.keep_if_cheaper(&mut best);
        }
        layout.schedule(&best)
    }
}

/// The median gain from booking a patient, or the dearest room if that is more.
pub(super) fn typical_worth(instance: &Instance) -> f64 {
    let mut gains: Vec<f64> =
        instance.patients().iter().map(|p| (p.postpone_cost - p.first_day_cost).abs()).collect();
    gains.sort_by(f64::total_cmp);
    instance.suites().iter().map(|suite| suite.room_cost).fold(gains[gains.len() / 2], f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdors_knapsack::Recourse;

    #[test]
    fn every_move_keeps_the_schedule_feasible_and_its_cost_true() {
        for seed in 0..60 {
            let instance = sdors_testkit::restricted(seed, 12);
            if instance.patients().is_empty() {
                continue;
            }
            let recourse = Recourse::new(&instance);
            let mut layout = Layout::new(&instance, &recourse, &crate::first_fit(&instance));
            let mut rng = Stream::Search(0).rng(seed, "");
            for (step, (kind, _)) in (0..500).zip(MOVE_SHARES.iter().cycle()) {
                let (before, allowance) = (layout.cost, f64::from(step % 7) * 2000.0);
                kind.attempt(&mut layout, &mut rng, allowance);
                let costs =
                    sdors_knapsack::evaluate(&instance, &layout.schedule(&layout.snapshot())).unwrap();
                sdors_testkit::assert_close(layout.cost, costs.total(), seed);
                assert!(layout.cost <= before + allowance + 1e-6);
            }
        }
    }
}
