use crate::layout::Layout;
use rand::RngExt;
use sdors_knapsack::Recourse;
use sdors_model::{Instance, Schedule, Stream};

/// Moves between looks at the clock and at the best schedule.
const BATCH: u64 = 64;
/// The first and last temperature at full heat, as shares of what a typical patient is worth.
const HOTTEST: f64 = 0.03;
const COLDEST: f64 = 0.0004;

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
    pub fn improve(
        &self,
        instance: &Instance,
        recourse: &Recourse,
        start: &Schedule,
        stop: impl Fn() -> bool,
    ) -> Schedule {
        if instance.patients().is_empty() || instance.suites().is_empty() {
            return start.clone();
        }
        let mut rng = Stream::Search(self.run).rng(self.seed, "");
        let mut layout = Layout::new(instance, recourse, start);
        let mut best = (layout.cost, layout.places.clone());
        let (coldest, batches) = (COLDEST * typical_worth(instance), self.moves.div_ceil(BATCH));
        for batch in (0..batches).take_while(|_| !stop()) {
            let temperature =
                coldest * (HOTTEST / COLDEST).powf(self.heat * (1.0 - batch as f64 / batches as f64));
            let crowded = layout.is_crowded();
            for _ in (0..BATCH).take_while(|_| !(crowded && stop())) {
                let allowance = -temperature * f64::from((1.0 - rng.random::<f32>()).ln());
                match rng.random_range(0..1000) {
                    0..3 => layout.rebuild(&mut rng, allowance),
                    3..80 => layout.swap_lists(&mut rng, allowance),
                    80..320 => layout.relocate(&mut rng, allowance),
                    kind => layout.swap(&mut rng, allowance, kind < 440),
                }
            }
            if layout.cost < best.0 {
                best.0 = layout.cost;
                best.1.clone_from(&layout.places);
            }
        }
        layout.schedule(&best.1)
    }
}

/// The median gain from booking a patient, or the dearest room if that is more.
fn typical_worth(instance: &Instance) -> f64 {
    let mut gains: Vec<f64> =
        instance.patients().iter().map(|p| (p.postpone_cost - p.first_day_cost).abs()).collect();
    gains.sort_by(f64::total_cmp);
    instance.suites().iter().map(|suite| suite.room_cost).fold(gains[gains.len() / 2], f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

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
            for step in 0..400 {
                let (before, allowance) = (layout.cost, f64::from(step % 7) * 2000.0);
                match step % 4 {
                    0 => layout.rebuild(&mut rng, allowance),
                    1 => layout.swap_lists(&mut rng, allowance),
                    2 => layout.relocate(&mut rng, allowance),
                    _ => layout.swap(&mut rng, allowance, step % 8 == 3),
                }
                let costs = sdors_knapsack::evaluate(&instance, &layout.schedule(&layout.places)).unwrap();
                sdors_testkit::assert_close(layout.cost, costs.total(), seed);
                assert!(layout.cost <= before + allowance + 1e-6);
            }
        }
    }
}
