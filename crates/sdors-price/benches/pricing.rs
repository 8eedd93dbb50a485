//! The time in pricing of a whole solve. The work is the same on any number of threads.
#![allow(missing_docs, reason = "criterion's macros define public functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use sdors_search::{Stop, Tracker};
use std::time::Duration;

fn pricing(criterion: &mut Criterion) {
    let instance = sdors_testkit::generated("150-3-5-5", 100, 1);
    let mut group = criterion.benchmark_group("pricing");
    group.sample_size(10).sampling_mode(criterion::SamplingMode::Flat);
    for threads in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads");
        let solve = |_| {
            let tracker = Tracker::new(instance.clone(), Stop::new(0.002, None));
            pool.install(|| sdors_price::solve(&tracker, &Default::default())).expect("a solve");
            Duration::from_secs_f64(tracker.outcome().stats.subproblem_seconds)
        };
        group.bench_function(format!("{threads} threads"), |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(solve).sum())
        });
    }
}

criterion_group!(benches, pricing);
criterion_main!(benches);
