//! The vector kernel beside its reference version, on 100 scenarios.
#![allow(missing_docs, reason = "criterion's macros define public functions")]

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use sdors_knapsack::Recourse;
use sdors_model::PatientId;
use std::hint::black_box;

fn kernel(criterion: &mut Criterion) {
    let recourse = Recourse::new(&sdors_testkit::generated("30-1-1-1", 100, 1));
    let mut group = criterion.benchmark_group("expected_cost");
    // Longer lists get longer days, so that each is about full.
    for (length, capacity) in [(3, 450), (4, 450), (8, 1280), (30, 4800)] {
        let list: Vec<PatientId> = (0..length).map(PatientId).collect();
        group.bench_function(BenchmarkId::new("vector", length), |bencher| {
            bencher.iter(|| recourse.expected_cost(black_box(&list), capacity));
        });
        group.bench_function(BenchmarkId::new("reference", length), |bencher| {
            bencher.iter(|| recourse.reference_cost(black_box(&list), capacity));
        });
    }
}

criterion_group!(benches, kernel);
criterion_main!(benches);
