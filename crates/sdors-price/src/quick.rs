//! Heuristic pricing: local search from the lists that the LP uses. It proves nothing.

use crate::duals::{Class, Found, WORTHWHILE};
use crate::problem::{Column, Problem};
use crate::rules::Rules;
use crate::staircase::Stairs;
use fearless_simd::{Level, Simd, dispatch};
use rand::RngExt;
use rand_pcg::Pcg64;
use rayon::prelude::*;
use sdors_model::{PatientId, Stream};

/// How hard one round looks.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Effort {
    /// Climbs from a shaken copy of each seed, after the one from the seed itself.
    pub kicks: usize,
    /// Each climb sees only every `sample`-th candidate. While the duals are rough that gives varied
    /// columns, where full climbs would all end at the same few overpriced patients.
    pub sample: usize,
    /// Varies the random choices.
    pub round: u32,
}

/// Climbs from each seed, and from each class's empty room.
pub(crate) fn price(
    problem: &Problem<'_>,
    rules: &Rules,
    classes: &[Class],
    seeds: &[&Column],
    effort: Effort,
) -> Vec<Found> {
    let Effort { kicks, sample, round } = effort;
    let mut class_of = vec![None; problem.pools.len()];
    for class in classes {
        class.pools.iter().for_each(|&pool| class_of[pool] = Some(class));
    }
    let from_seeds = seeds.iter().filter_map(|seed| Some((class_of[seed.pool]?, seed.patients.as_slice())));
    let starts: Vec<(&Class, &[PatientId])> =
        from_seeds.chain(classes.iter().map(|class| (class, class.pinned.as_slice()))).collect();
    let level = Level::new();
    let search = |(index, &(class, seed)): (usize, &(&Class, &[PatientId]))| {
        let mut found = Vec::new();
        let mut rng = Stream::Search(round).rng(problem.options.seed ^ (index as u64) << 32, "pricing");
        let mut list = seed.to_vec();
        list.sort_by_key(|patient| !class.pinned.contains(patient));
        let mut climber =
            Climber { problem, rules, class, stairs: Stairs::new(problem.blocks(), class.capacity) };
        for kick in (0..=kicks).take_while(|_| !problem.tracker.expired()) {
            let start = if kick == 0 { list.clone() } else { climber.shake(&list, &mut rng) };
            let offset = rng.random_range(0..sample);
            let peak = dispatch!(level, simd => climber.climb(simd, start, offset, sample));
            found.extend(best_pool(problem, rules, classes, &peak));
        }
        if class.pinned.is_empty() {
            found.extend(best_pool(problem, rules, classes, seed));
        }
        found
    };
    starts.par_iter().enumerate().flat_map_iter(search).collect()
}

/// The list in the pool where it beats the threshold by most, if it beats any.
fn best_pool(problem: &Problem<'_>, rules: &Rules, classes: &[Class], list: &[PatientId]) -> Option<Found> {
    let instance = problem.instance;
    let pins = list.iter().filter(|&&patient| instance[patient].fixed_room().is_some()).count();
    let mut risks: Vec<(u16, f64)> = Vec::new();
    let mut best = (WORTHWHILE, None);
    for class in classes.iter().filter(|class| class.pinned.len() == pins) {
        let profit = list.iter().map(|patient| class.profits[patient.0]).sum::<f64>() - class.threshold;
        if profit <= best.0 {
            continue;
        }
        let risk =
            risks.iter().find(|risk| risk.0 == class.capacity).map(|risk| risk.1).unwrap_or_else(|| {
                risks.push((class.capacity, problem.recourse.expected_cost(list, class.capacity)));
                risks[risks.len() - 1].1
            });
        let (pool, suite) = (class.pools[0], &instance[problem.pools[class.pools[0]].suite]);
        let allowed = || {
            class.pinned.iter().all(|patient| list.contains(patient))
                && list.iter().all(|&patient| instance[patient].allowed_in(suite))
                && rules.allows(pool, list)
        };
        if profit - risk > best.0 && allowed() {
            best = (profit - risk, Some(pool));
        }
    }
    best.1.map(|pool| (best.0, Column::new(pool, list)))
}

/// Works on lists that begin with the class's pinned patients.
struct Climber<'a> {
    problem: &'a Problem<'a>,
    rules: &'a Rules,
    class: &'a Class,
    stairs: Stairs,
}

impl Climber<'_> {
    /// Drops up to three patients, and adds one at random.
    fn shake(&self, list: &[PatientId], rng: &mut Pcg64) -> Vec<PatientId> {
        let (mut list, pinned, candidates) = (list.to_vec(), self.class.pinned.len(), &self.class.candidates);
        for _ in 0..rng.random_range(1..=3usize).min(list.len() - pinned) {
            list.swap_remove(rng.random_range(pinned..list.len()));
        }
        let newcomer = candidates.get(rng.random_range(0..candidates.len().max(1)));
        list.extend(newcomer.filter(|patient| !list.contains(patient)));
        list
    }

    /// Adds, drops or replaces one patient for as long as that gains.
    #[inline(always)]
    fn climb<S: Simd>(
        &mut self,
        simd: S,
        mut list: Vec<PatientId>,
        offset: usize,
        sample: usize,
    ) -> Vec<PatientId> {
        let (problem, class) = (self.problem, self.class);
        let scenarios = problem.instance.scenarios().count() as f64;
        let mut gain =
            if self.rules.pairs_hold(&list) { class.gain(problem, &list) } else { f64::NEG_INFINITY };
        let mut rest = Vec::new();
        while !problem.tracker.expired() {
            let mut best = (gain + 1e-3, None);
            // Dropping the position past the end drops nobody.
            for dropped in (class.pinned.len()..=list.len()).rev() {
                rest.clear();
                rest.extend(
                    list.iter().enumerate().filter(|&(at, _)| at != dropped).map(|(_, &patient)| patient),
                );
                let alone = class.gain(problem, &rest);
                if alone > best.0 && self.rules.pairs_hold(&rest) {
                    best = (alone, Some(rest.clone()));
                }
                self.stairs.set(simd, problem, &rest);
                let profit: f64 = rest.iter().map(|patient| class.profits[patient.0]).sum();
                for &patient in class.candidates.iter().skip(offset).step_by(sample) {
                    if alone + class.profits[patient.0] <= best.0 {
                        break;
                    }
                    let cost = problem.instance[patient].cancel_cost as f32;
                    let risk =
                        f64::from(self.stairs.top().cost_with(simd, problem.recourse.loads(patient), cost))
                            / scenarios;
                    if profit + class.profits[patient.0] - risk > best.0 && !list.contains(&patient) {
                        let longer = [&rest[..], &[patient]].concat();
                        let exact = class.gain(problem, &longer);
                        if exact > best.0 && self.rules.pairs_hold(&longer) {
                            best = (exact, Some(longer));
                        }
                    }
                }
            }
            let (higher, Some(better)) = best else { break };
            (gain, list) = (higher, better);
        }
        list
    }
}
