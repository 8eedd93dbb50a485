//! The diagram, the labels, and the bounds that come of them and the knapsacks, against enumeration.

use super::diagram::Diagram;
use super::endings::{self, Bidder, Ending};
use super::knapsacks::Knapsacks;
use super::labels::{Goal, Limits, Search};
use super::methods::{Method, Record, Trial};
use super::pricer::WardPricer;
use super::round::{Means, Round};
use super::search::{Searcher, Strength, line_up};
use crate::generation::warm_up;
use crate::master::bound::lagrangian_bound;
use crate::master::duals::Duals;
use crate::master::problem::{Column, Problem};
use crate::master::repricing;
use crate::master::restrictions::{Decision, Restrictions};
use crate::pricing::pricer::Pricer;
use crate::pricing::subproblem::Subproblem;
use crate::primal::heuristic::{Brief, Heat, Heuristic, Relaxation};
use crate::primal::soft_dive::SoftDive;
use crate::toolkit::Toolkit;
use crate::{Options, place_mandatory};
use rand::RngExt;
use sdors_model::{PatientId, RoomModel, Stream};
use sdors_search::{Stop, Tracker};
use sdors_testkit::{assert_close, subset, ward};
use sdors_ward::InOrder;
use sdors_ward::steps::Weights;
use std::borrow::Cow;

fn tracker(seed: u64, patients: usize) -> Tracker<InOrder> {
    place_mandatory(&ward::tiny(seed, patients), Stop::default(), &Options::default()).unwrap().tracker
}

/// A node with random duals, from hopeless to above the cost of cancelling, and for half the seeds some pairs.
fn node(problem: &Problem<'_>, seed: u64) -> (Restrictions, Vec<Subproblem>) {
    let [a, b, c] = [0, 1, 3].map(PatientId);
    let decisions = [Decision::Together(a, c), Decision::Apart(a, b)];
    let restrictions = Restrictions::new(
        problem,
        if (seed / 7).is_multiple_of(2) && problem.patients() > 3 { &decisions } else { &[] },
    );
    let mut rng = Stream::Parameters.rng(seed, "duals");
    let scale = rng.random_range(0.2..1.3);
    let mut duals = Duals::zero(problem);
    for (dual, patient) in duals.patients.iter_mut().zip(problem.instance.patients()) {
        *dual = (patient.cancel_cost + 500.0) * rng.random_range(-0.1..scale);
    }
    let subproblems = Subproblem::all(problem, &restrictions, &duals);
    (restrictions, subproblems)
}

/// Every allowed list with its gain.
fn enumerate(
    problem: &Problem<'_>,
    restrictions: &Restrictions,
    subproblem: &Subproblem,
) -> Vec<(Vec<PatientId>, f64)> {
    let is_allowed = |list: &Vec<PatientId>| {
        subproblem.pinned.iter().all(|p| list.contains(p))
            && list.iter().all(|p| subproblem.pinned.contains(p) || subproblem.candidates.contains(p))
            && restrictions.pairs_hold(list)
    };
    let with_gain = |list: Vec<PatientId>| {
        let gain = subproblem.profit(&list) - problem.tracker.model().risk(subproblem.suite, &list);
        gain.is_finite().then_some((list, gain))
    };
    (1..1 << problem.patients()).map(subset).filter(is_allowed).filter_map(with_gain).collect()
}

#[test]
fn the_search_misses_no_list_above_the_threshold() {
    let mut lists_seen = 0;
    for seed in 0..300 {
        let tracker = tracker(seed, 10);
        let problem = Problem::new(&tracker, Options::default());
        let (restrictions, mut subproblems) = node(&problem, seed);
        let truth: Vec<_> =
            subproblems.iter().map(|subproblem| enumerate(&problem, &restrictions, subproblem)).collect();
        // Thresholds just under the best list are where a bound that is slightly too low shows.
        for (subproblem, lists) in subproblems.iter_mut().zip(&truth) {
            let best = lists.iter().map(|(_, gain)| *gain).fold(0.0, f64::max);
            subproblem.threshold = best - [0.0013, 300.07, 4000.07][seed as usize / 3 % 3];
        }
        let searcher = Searcher {
            problem: &problem,
            model: tracker.model(),
            restrictions: &restrictions,
            subproblems: &subproblems,
        };
        for (index, subproblem) in subproblems.iter().enumerate() {
            let mut expected: Vec<_> =
                truth[index].iter().filter(|(_, gain)| *gain > subproblem.threshold).cloned().collect();
            let best = searcher.search(index, Goal::Best, Strength(1), usize::MAX).unwrap();
            assert_close(
                best.ceiling,
                expected.iter().map(|(_, gain)| *gain).fold(subproblem.threshold, f64::max),
                seed,
            );

            let all = searcher.search(index, Goal::All, Strength(1), usize::MAX).unwrap();
            let mut found: Vec<_> =
                all.lists.iter().map(|list| Column::new(0, list.patients).patients).collect();
            found.sort();
            expected.sort_by(|(a, _), (b, _)| a.cmp(b));
            assert!(
                best.is_exact() && all.is_exact() && found.iter().eq(expected.iter().map(|(list, _)| list)),
                "seed {seed}"
            );
            lists_seen += found.len();
        }
    }
    assert!(lists_seen > 1000, "{lists_seen}");
}

#[test]
fn a_narrow_diagram_and_a_search_cut_short_still_give_true_ceilings() {
    let (mut cut_short, mut tight) = (0, 0);
    for seed in 0..300 {
        let tracker = tracker(seed, 10);
        let (problem, model) = (Problem::new(&tracker, Options::default()), tracker.model());
        let (restrictions, subproblems) = node(&problem, seed);
        for subproblem in &subproblems {
            let best = enumerate(&problem, &restrictions, subproblem)
                .iter()
                .map(|(_, gain)| *gain)
                .fold(f64::MIN, f64::max);
            let line_up = line_up(model, subproblem, subproblem.candidates.iter().copied());
            for (width, open_paths, lists) in [(1, 2, usize::MAX), (3, 5, usize::MAX), (40, 1000, 0)] {
                let diagram = Diagram::build(&line_up, width, problem.tracker).unwrap();
                let at_root =
                    diagram.nodes[diagram.root].outlook.bound(&Weights::of(&model.opening(line_up.room)));
                let search = Search::new(
                    &line_up,
                    &diagram,
                    &restrictions,
                    0,
                    Goal::Best,
                    Limits { open_paths, lists },
                );
                let searched = search.run(problem.tracker);
                assert!(at_root >= best && searched.ceiling >= best - 1e-6, "seed {seed}, width {width}");
                cut_short += usize::from(!searched.is_exact());
                tight += usize::from(at_root < best + 1e-4 * best.abs());
            }
        }
    }
    assert!(cut_short > 200 && tight > 200, "{cut_short} {tight}");
}

#[test]
fn the_fluid_bound_holds() {
    let mut close = 0;
    for seed in 0..200 {
        let tracker = tracker(seed, 7);
        let problem = Problem::new(&tracker, Options::default());
        let (bound, best) =
            (WardPricer::new(&problem, tracker.model()).fluid_bound(), ward::optimum(tracker.instance()));
        assert!(bound <= best + 1e-6, "seed {seed}: {bound} > {best}");
        close += usize::from(best - bound < 0.1 * best.abs());
    }
    assert!(close > 25, "{close}");
}

fn with_own_laws(seed: u64) -> Option<Tracker<InOrder>> {
    // Every third seed gets a hospital's own rules on top of those laws.
    let instance = if seed.is_multiple_of(3) {
        ward::with_rules(seed, 7, &ward::Rule::of_seed(seed))
    } else {
        ward::own_laws(seed, 7)
    };
    Some(place_mandatory(&instance, Stop::default(), &Options::default()).ok()?.tracker)
}

/// A tiny plan's first trials would be diagrams, so these rounds are told that a knapsack came closest.
#[test]
fn a_round_of_knapsacks_holds_at_every_step_and_ends_exact() {
    let (mut raised, mut close, mut refined) = (0, 0, 0);
    for (seed, tracker) in (0..300).filter_map(|seed| Some((seed, with_own_laws(seed)?))) {
        let (problem, model) = (Problem::new(&tracker, Options::default()), tracker.model());
        let (pricer, knapsacks) = (WardPricer::new(&problem, model), Knapsacks::new(&problem, model));
        let soft = warm_up::run(&problem, &pricer, pricer.tuning().cooling);
        let mut duals = soft.tight_duals();
        if seed % 2 == 0 {
            // Duals that are too high give the auction and the prices of rooms something to mend.
            duals.patients.iter_mut().for_each(|dual| *dual *= 1.2);
        }
        let mut record = Record::default();
        record.note(Trial { method: Method::Knapsack(0), error: 0.0, work: 1 });
        let means = Means { problem: &problem, model, knapsacks: Some(&knapsacks) };
        let start =
            || Round::start(means, Cow::Borrowed(&soft.restrictions), duals.clone(), |_| record).unwrap();
        let (mut round, best) = (start(), ward::optimum(tracker.instance()));
        let plain = lagrangian_bound(&problem, &soft.restrictions, &duals, &start().finish().ceilings);
        raised += usize::from(round.bound() > plain + 1.0);
        close += usize::from(best - round.bound() < 0.05 * best.abs());
        refined += usize::from(round.can_be_refined());
        loop {
            assert!(round.bound() <= best + 1e-3, "seed {seed}: {} > {best}", round.bound());
            if !round.can_be_refined() {
                break;
            }
            round.refine(&round.next_step());
        }
        assert!(round.is_exact(), "seed {seed}");
    }
    assert!(raised > 40 && close > 60 && refined > 100, "{raised} {close} {refined}");
}

#[test]
fn a_last_case_that_two_rooms_want_is_paid_for_once() {
    let endings = [(0, 130.0), (1, 110.0)].map(|(last, ceiling)| Ending { last: PatientId(last), ceiling });
    let bidders = [Bidder { rooms: 3, floor: 100.0, ceiling: 130.0, endings: &endings }];
    let discounts = endings::discounts(&bidders, 2);
    let total = discounts.iter().sum::<f64>() + 3.0 * bidders[0].ceiling_after(&discounts);
    assert!((340.0..343.0).contains(&total), "{total}, against 390 with no discounts");
}

#[test]
fn repricing_never_lowers_the_bound_of_sessions_and_often_raises_it() {
    let mut raised = 0;
    for (seed, tracker) in (0..300).filter_map(|seed| Some((seed, with_own_laws(seed)?))) {
        let problem = Problem::new(&tracker, Options::default());
        let (restrictions, duals) = (Restrictions::new(&problem, &[]), Duals::zero(&problem));
        let mut rng = Stream::Parameters.rng(seed, "ceilings");
        let ceilings: Vec<f64> =
            problem.pools().iter().map(|_| rng.random_range(15_000.0..30_000.0)).collect();
        let [before, after] = [duals.clone(), repricing::for_ceilings(&problem, &duals, &ceilings)]
            .map(|duals| lagrangian_bound(&problem, &restrictions, &duals, &ceilings));
        let has_suite_costs = problem.instance.suites().iter().any(|suite| suite.suite_cost > 0.0);
        assert!(has_suite_costs || after >= before - 1e-3, "seed {seed}: {after} < {before}");
        raised += usize::from(after > before + 1.0);
    }
    assert!(raised > 80, "{raised}");
}

#[test]
fn the_soft_masters_dive_keeps_the_rules_and_the_limits() {
    let mut booked = 0;
    for (seed, tracker) in (0..250).filter_map(|seed| Some((seed, with_own_laws(seed)?))) {
        let (problem, instance) = (Problem::new(&tracker, Options::default()), tracker.instance());
        let pricer = WardPricer::new(&problem, tracker.model());
        let soft = warm_up::run(&problem, &pricer, pricer.tuning().cooling);
        let brief = Brief {
            start: &tracker.schedule(),
            relaxation: Relaxation::Soft(&soft),
            prices: None,
            work: 0,
            heat: Heat::Fresh,
        };
        let schedule = SoftDive { pricer: &pricer }.search(&brief).unwrap().unwrap();
        if schedule.unplaced(instance).is_empty() {
            assert_eq!(schedule.violations(instance), [], "seed {seed}");
            assert!(tracker.model().costs(instance, &schedule).total().is_finite(), "seed {seed}");
            booked += usize::from(schedule.rooms().len() > 1);
        }
    }
    assert!(booked > 50, "{booked}");
}
