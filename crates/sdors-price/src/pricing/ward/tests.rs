//! The diagram, the labels and the fluid bound against enumeration.

use super::diagram::Diagram;
use super::labels::{Goal, Limits, Search};
use super::line_up::LineUp;
use super::pricer::WardPricer;
use super::search::{Searcher, Strength};
use crate::master::duals::Duals;
use crate::master::problem::{Column, Problem};
use crate::master::restrictions::{Decision, Restrictions};
use crate::pricing::pricer::Pricer;
use crate::pricing::subproblem::Subproblem;
use crate::{Options, place_mandatory};
use rand::RngExt;
use sdors_model::{PatientId, Stream};
use sdors_search::{Stop, Tracker};
use sdors_testkit::{assert_close, subset, ward};
use sdors_ward::InOrder;
use sdors_ward::steps::Weights;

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
            let line_up = LineUp::new(
                model,
                problem.instance.turnover(),
                subproblem,
                subproblem.candidates.iter().copied(),
            );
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
