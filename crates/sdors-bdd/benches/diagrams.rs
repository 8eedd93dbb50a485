//! Building a diagram over 75 patients, and one cut of each family.
#![allow(missing_docs, reason = "criterion's macros define public functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use sdors_bdd::{Diagram, Strength};
use sdors_knapsack::{Classical, CutFamily, Knapsack, Lbbd, LiftedLbbd};
use std::hint::black_box;

fn diagrams(criterion: &mut Criterion) {
    let instance = sdors_testkit::generated("75-1-1-1", 1, 1);
    let knapsack = Knapsack::of(&instance, &instance.patient_ids().collect::<Vec<_>>(), 0, 450);
    criterion.bench_function("diagram/build", |bencher| bencher.iter(|| Diagram::new(black_box(&knapsack))));

    let (diagram, list) = (Diagram::new(&knapsack), [3, 20, 41, 66]);
    criterion.bench_function("cut/bdd", |bencher| {
        bencher.iter(|| diagram.shortest_path(black_box(&list)).cut(Strength::Strengthened));
    });
    let families: [(&str, &dyn CutFamily); 3] =
        [("lbbd", &Lbbd), ("lifted", &LiftedLbbd), ("classical", &Classical)];
    for (name, family) in families {
        criterion.bench_function(&format!("cut/{name}"), |bencher| {
            bencher.iter(|| family.cut(&knapsack, black_box(&list)))
        });
    }
}

criterion_group!(benches, diagrams);
criterion_main!(benches);
