//! A 75-patient schedule on 10,000 fresh scenarios.
#![allow(missing_docs, reason = "criterion's macros define public functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use sdors_saa::{Policy, Sample, assess};

fn evaluation(criterion: &mut Criterion) {
    let instance = sdors_testkit::generated("75-3-5-5", 100, 1);
    let schedule = sdors_search::first_fit(&instance);
    let mut group = criterion.benchmark_group("evaluation");
    group.sample_size(20);
    for (name, policy) in [("optimal", Policy::Optimal), ("in-order", Policy::InOrder)] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| assess(&instance, &schedule, policy, Sample::fresh(10_000, 1)))
        });
    }
}

criterion_group!(benches, evaluation);
criterion_main!(benches);
