use super::*;
use crate::Options;
use sdors_search::{Stop, Tracker};
use sdors_testkit::{assert_close, optimum, restricted, subset};

#[test]
fn scip_finds_the_optimum_under_the_cutoff_and_nothing_otherwise() {
    let mut improved = 0;
    for seed in 0..36 {
        let tracker = Tracker::new(restricted(seed, 6), Stop::default());
        let (problem, instance) = (Problem::new(&tracker, Options::default()), tracker.instance());
        let mut columns = Vec::new();
        for (index, pool) in problem.pools().iter().enumerate() {
            let belongs = |list: &Vec<sdors_model::PatientId>| {
                list.iter().all(|&p| instance[p].allowed_in(&instance[pool.suite]))
                    && list.iter().filter(|&&p| instance[p].fixed_room().is_some()).eq(&pool.pinned)
            };
            columns.extend(
                (1..1 << problem.patients())
                    .map(subset)
                    .filter(belongs)
                    .map(|list| Column::new(index, &list)),
            );
        }
        let (restrictions, best, start) =
            (Restrictions::new(&problem, &[]), optimum(instance), tracker.progress().objective);
        // The tallies must hold whether or not the daily costs are multiples of it.
        let step = [1.0, 50.0, 70.0][seed as usize % 3];
        assert!(solve(&problem, &restrictions, &columns, best - 5.0, step, u64::MAX).unwrap());
        assert!(solve(&problem, &restrictions, &columns, best + 5.0, step, u64::MAX).unwrap());
        assert_close(tracker.progress().objective, best, seed);
        improved += usize::from(start > best + 1.0);
    }
    assert!(improved > 10);
}
