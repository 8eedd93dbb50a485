//! One list's figures: by the vector kernel, on the coarse grid, and by the reference version.
#![allow(missing_docs, reason = "criterion's macros define public functions")]

use criterion::{Criterion, criterion_group, criterion_main};
use sdors_model::{HospitalId, Instance, Lognormal, Patient, PatientId, RoomModel, Suite, SuiteId, Teams};
use sdors_ward::steps::Rough;
use sdors_ward::{InOrder, reference_figures};
use std::hint::black_box;

fn lists(criterion: &mut Criterion) {
    for length in [3, 6, 12] {
        let mean = 460.0 / f64::from(length) - 20.0;
        let patient = |index: u32| {
            let law = Lognormal::new(mean + f64::from(index) / 10.0, 0.3 * mean).expect("a law");
            let mut patient = Patient::new(index.to_string(), law);
            patient.max_cancel_chance = 1.0;
            patient
        };
        let suite = Suite::new(HospitalId(0), 0, 1, 480, 0.0, 0.0);
        let instance = Instance::in_order(
            vec!["H".into()],
            1,
            vec![suite],
            (0..length).map(patient).collect(),
            Teams::default(),
        )
        .and_then(|instance| instance.with_turnover(20))
        .expect("an instance");
        let model = InOrder::new(&instance);
        let list: Vec<PatientId> = instance.patient_ids().collect();
        let mut group = criterion.benchmark_group(format!("{length} cases"));
        group.bench_function("exact", |bencher| bencher.iter(|| model.figures(SuiteId(0), black_box(&list))));
        group.bench_function("coarse", |bencher| {
            bencher.iter(|| Rough(&model).risk(SuiteId(0), black_box(&list)))
        });
        group.sample_size(10);
        group.bench_function("reference", |bencher| {
            bencher.iter(|| reference_figures(&instance, SuiteId(0), black_box(&list)))
        });
    }
}

criterion_group!(benches, lists);
criterion_main!(benches);
