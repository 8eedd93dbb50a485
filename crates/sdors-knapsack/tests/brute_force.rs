//! The kernel, the scenario solver and every cut family against enumeration.

use rand::RngExt;
use sdors_knapsack::{Classical, CutFamily, Knapsack, Lbbd, LiftedLbbd, Recourse};
use sdors_model::{Lognormal, PatientId, Stream};
use sdors_testkit::{assert_close, cancel_cost, generated, restricted, scenario_cost, subset};

fn random_knapsack(seed: u64) -> Knapsack {
    let mut rng = Stream::Parameters.rng(seed, "knapsack");
    let cases = rng.random_range(1..=7);
    let minutes = (0..cases).map(|_| rng.random_range(1..=12)).collect();
    let costs = (0..cases).map(|_| f64::from(rng.random_range(0..=9))).collect();
    Knapsack::new(minutes, costs, rng.random_range(0..=25))
}

fn lists(knapsack: &Knapsack) -> Vec<Vec<usize>> {
    (0..1 << knapsack.costs().len()).map(|mask| subset(mask).iter().map(|p| p.0).collect()).collect()
}

fn truth(knapsack: &Knapsack, list: &[usize]) -> f64 {
    let cases: Vec<_> = list.iter().map(|&p| (knapsack.minutes()[p].into(), knapsack.costs()[p])).collect();
    scenario_cost(&cases, knapsack.capacity().into())
}

#[test]
fn kernel_and_reference_equal_enumeration() {
    for seed in 0..90 {
        let instance =
            restricted(seed, 9).resampled(1 + seed as usize % 40, seed, Stream::Training(1)).unwrap();
        let recourse = Recourse::new(&instance);
        let minutes = 100 + 9 * seed as u16;
        for list in (0..1 << instance.patients().len()).rev().step_by(3).map(subset) {
            let (expected, capacity) =
                (cancel_cost(&instance, &list, minutes), minutes + instance.turnover());
            assert_close(recourse.expected_cost(&list, capacity), expected, seed);
            assert_close(recourse.reference_cost(&list, capacity), expected, seed);
        }
    }
}

#[test]
fn long_lists_of_short_cases_stay_exact() {
    let base = generated("40-1-1-1", 1, 3);
    let mut patients = base.patients().to_vec();
    patients.iter_mut().for_each(|patient| patient.duration = Lognormal::new(20.0, 6.0).unwrap());
    let instance = base.with_patients(patients, base.scenarios().clone()).unwrap();
    let instance = instance.resampled(20, 1, Stream::Training(0)).unwrap();
    let recourse = Recourse::new(&instance);
    for (length, capacity) in [(12, 230), (30, 590), (30, 480), (30, 200), (32, 30), (40, 480)] {
        let list: Vec<PatientId> = (0..length).map(PatientId).collect();
        // The textbook table over capacities, as a third opinion.
        let by_table = |s| {
            let mut cost = vec![0.0; usize::from(capacity) + 1];
            for &p in &list {
                for room in (0..cost.len()).rev() {
                    let kept =
                        room.checked_sub(instance.load(p, s).into()).map_or(f64::INFINITY, |left| cost[left]);
                    cost[room] = kept.min(cost[room] + instance[p].cancel_cost);
                }
            }
            cost[usize::from(capacity)]
        };
        let expected = (0..20).map(by_table).sum::<f64>() / 20.0;
        assert!(expected > 0.0);
        assert_close(recourse.expected_cost(&list, capacity), expected, length);
    }
}

#[test]
fn the_cancelled_set_is_optimal_and_the_rest_fits() {
    for knapsack in (0..300).map(random_knapsack) {
        for list in lists(&knapsack) {
            let found = knapsack.solve(&list);
            assert_eq!(found.cost, truth(&knapsack, &list));
            assert_eq!(found.cost, found.cancelled.iter().map(|&p| knapsack.costs()[p]).sum::<f64>());
            let kept = list.iter().filter(|p| !found.cancelled.contains(p));
            assert!(kept.map(|&p| knapsack.minutes()[p]).sum::<u16>() <= knapsack.capacity());
        }
    }
}

#[test]
fn a_tie_cancels_fewer_cases() {
    assert_eq!(Knapsack::new(vec![2, 2, 4], vec![1.0, 1.0, 2.0], 4).solve(&[0, 1, 2]).cancelled, [2]);
}

#[test]
fn cuts_are_valid_everywhere_and_exact_ones_are_tight() {
    let mut lifted_was_stronger = 0;
    for knapsack in (0..300).map(random_knapsack) {
        let lists = lists(&knapsack);
        let values: Vec<f64> = lists.iter().map(|list| truth(&knapsack, list)).collect();
        for (list, &value) in lists.iter().zip(&values) {
            let (plain, lifted) = (Lbbd.cut(&knapsack, list), LiftedLbbd.cut(&knapsack, list));
            assert_close(plain.at_list(list), value, "LBBD");
            assert_close(lifted.at_list(list), value, "lifted");
            assert!(lifted.coefficients.iter().zip(&plain.coefficients).all(|(a, b)| a >= b));
            lifted_was_stronger += usize::from(lifted != plain);
            for cut in [plain, lifted, Classical.cut(&knapsack, list), Classical::relaxation(&knapsack)] {
                for (other, value) in lists.iter().zip(&values) {
                    assert!(cut.at_list(other) <= value + 1e-9, "{cut:?} cuts off {other:?} in {knapsack:?}");
                }
            }
        }
    }
    assert!(lifted_was_stronger > 1000);
}

#[test]
fn the_classical_cut_equals_the_relaxation_at_fractional_points() {
    for seed in 0..300 {
        let knapsack = random_knapsack(seed);
        let mut rng = Stream::Parameters.rng(seed, "x");
        let x: Vec<f64> = knapsack.costs().iter().map(|_| rng.random()).collect();
        let cases = || (0..x.len()).map(|p| (knapsack.costs()[p], f64::from(knapsack.minutes()[p]), x[p]));
        // The LP dual is concave in the price of a minute, with corners at the cases' ratios.
        let dual = |price: f64| {
            cases().map(|(c, t, x)| x * c.min(price * t)).sum::<f64>()
                - price * f64::from(knapsack.capacity())
        };
        let relaxation = cases().map(|(c, t, _)| dual(c / t)).fold(0.0, f64::max);
        assert_close(Classical::at(&knapsack, &x, 1.0).at(&x), relaxation, seed);
    }
}
