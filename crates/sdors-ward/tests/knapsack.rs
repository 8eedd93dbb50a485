//! The knapsack's ceilings and the beam's lists against enumeration.

use rand::RngExt;
use rand::seq::IndexedRandom;
use sdors_model::{
    HospitalId, Instance, Lognormal, PatientId, Rates, RoomModel, Stream, Suite, SuiteId, Teams,
};
use sdors_testkit::subset;
use sdors_ward::InOrder;
use sdors_ward::steps::{Beam, Knapsack, LineUp, Offer, Resolution, Tails};

const PATIENTS: usize = 10;

/// A long and a short room. Each patient has a law of their own, but for a few twins.
fn plan(seed: u64) -> Instance {
    let mut rng = Stream::Parameters.rng(seed, "knapsack");
    let minutes = rng.random_range(40..=160);
    let late_limit = *[1.0, 0.25, 0.05].choose(&mut rng).unwrap();
    let suites = [minutes, minutes * 4 / 5].into_iter().enumerate().map(|(day, minutes)| {
        let mut suite = Suite::new(HospitalId(0), day, 1, minutes, 0.0, 0.0);
        (suite.max_late_chance, suite.overtime_cost) = (late_limit, (seed % 2 * 30) as f64);
        suite
    });
    let (widest, longest) =
        ([0.0, 0.3, 0.8, 0.8, 1.5][seed as usize % 5], rng.random_range(0.2..1.1) * f64::from(minutes));
    let mut law = Lognormal::PAPER;
    let patients = (0..PATIENTS).map(|index| {
        if index == 0 || rng.random_bool(0.85) {
            let mean = rng.random_range(2f64.ln()..longest.ln()).exp();
            law = Lognormal::new(mean, mean * widest * rng.random::<f64>().sqrt()).unwrap();
        }
        let mut patient = Rates::default().patient(index.to_string(), law, 3.0, 50.0, 2, false);
        patient.cancel_cost = (law.mean() + 5.0) * rng.random_range(0.0..300.0);
        patient.max_cancel_chance = *[0.0, 0.05, 0.1, 0.1, 0.35, 0.35].choose(&mut rng).unwrap();
        patient
    });
    let instance =
        Instance::in_order(vec!["H".into()], 2, suites.collect(), patients.collect(), Teams::default());
    instance.unwrap().with_turnover([0, 2, 7][seed as usize % 3]).unwrap()
}

/// Profits go with the time taken, as duals do, so that many lists are nearly the best.
fn offers(instance: &Instance, seed: u64) -> Vec<Offer> {
    let mut rng = Stream::Parameters.rng(seed, "profits");
    let offer = |patient: PatientId| {
        let minutes = instance[patient].duration.mean() + f64::from(instance.turnover());
        let rate = if rng.random_bool(0.1) { -20.0 } else { rng.random_range(80.0..120.0) };
        Offer { patient, profit: minutes * rate, pinned: seed.is_multiple_of(4) && rng.random_bool(0.15) }
    };
    instance.patient_ids().map(offer).collect()
}

/// For each patient, the highest gain of an allowed list that ends with them.
fn best_by_last_case(model: &InOrder, suite: SuiteId, offers: &[Offer]) -> [f64; PATIENTS] {
    let mut best = [f64::NEG_INFINITY; PATIENTS];
    for list in (1..1 << PATIENTS).map(subset) {
        if offers.iter().all(|offer| !offer.pinned || list.contains(&offer.patient)) {
            let last = model.in_running_order(&list)[list.len() - 1];
            let gain =
                list.iter().map(|patient| offers[patient.0].profit).sum::<f64>() - model.risk(suite, &list);
            best[last.0] = best[last.0].max(gain);
        }
    }
    best
}

#[test]
fn no_list_beats_the_ceiling_of_its_last_case() {
    let (mut checked, mut close) = (0, 0);
    for seed in 0..400 {
        let instance = plan(seed);
        let (model, offers) = (InOrder::new(&instance), offers(&instance, seed));
        let everyone: Vec<PatientId> = instance.patient_ids().collect();
        let (variances, skews) = [(3, 1), (30, 2), (200, 4)][seed as usize / 5 % 3];
        let tails =
            Tails::new(&model, &everyone, model.room(SuiteId(0)), Resolution { variances, skews }, || false)
                .unwrap();
        for suite in instance.suite_ids() {
            let best = best_by_last_case(&model, suite, &offers);
            let highest = best.iter().copied().fold(0.0, f64::max);
            let line_up = LineUp::new(&model, suite, offers.iter().copied(), 0.6 * highest);
            for (patient, best) in best.iter().enumerate() {
                assert!(
                    best.is_infinite() || line_up.stages.iter().any(|stage| stage.patient.0 == patient),
                    "seed {seed}"
                );
            }
            for (credit, passes) in [(0.0, 1), (1.0, 10), (8.0, 3)] {
                let Some(ceilings) = Knapsack::new(&line_up, &tails, credit)
                    .and_then(|found| found.ceilings(passes, || false))
                else {
                    continue;
                };
                for (stage, &ceiling) in line_up.stages.iter().zip(&ceilings.by_last_case) {
                    let best = best[stage.patient.0];
                    assert!(
                        ceiling >= best,
                        "seed {seed}, credit {credit}, {:?}: {ceiling} < {best}",
                        stage.patient
                    );
                    checked += usize::from(best.is_finite());
                    close += usize::from(ceiling < best + 0.01 * highest);
                }
            }
        }
    }
    assert!(checked > 10_000 && close > 3_000, "{checked} {close}");
}

#[test]
fn a_knapsack_refuses_what_its_envelopes_do_not_cover() {
    let instance = plan(2);
    let (model, offers) = (InOrder::new(&instance), offers(&instance, 2));
    let everyone: Vec<PatientId> = instance.patient_ids().collect();
    let tails = |patients: &[PatientId], suite, stop: bool| {
        Tails::new(
            &model,
            patients,
            model.room(SuiteId(suite)),
            Resolution { variances: 10, skews: 1 },
            || stop,
        )
    };
    let line_up = LineUp::new(&model, SuiteId(0), offers.iter().copied(), 0.0);
    let whole = tails(&everyone, 0, false).unwrap();
    assert!(Knapsack::new(&line_up, &whole, 0.5).unwrap().ceilings(1, || true).is_none());
    assert!(Knapsack::new(&line_up, &tails(&everyone, 1, false).unwrap(), 0.5).is_none());
    assert!(Knapsack::new(&line_up, &tails(&everyone[..1], 0, false).unwrap(), 0.5).is_none());
    assert!(tails(&everyone, 0, true).is_none());
}

#[test]
fn a_beam_keeps_the_pinned_patients_and_mostly_comes_near_the_best_list() {
    let (mut tried, mut near) = (0, 0);
    for seed in (0..300).filter(|seed| seed % 5 != 0) {
        let instance = plan(seed);
        let (model, offers) = (InOrder::new(&instance), offers(&instance, seed));
        let best = best_by_last_case(&model, SuiteId(0), &offers).into_iter().fold(0.0, f64::max);
        let line_up = LineUp::new(&model, SuiteId(0), offers.iter().copied(), best);
        let mut found = 0.0;
        for list in Beam::run(&line_up, 1.0).lists_above(0.0) {
            assert!(
                offers.iter().all(|offer| !offer.pinned || list.patients.contains(&offer.patient)),
                "seed {seed}"
            );
            assert_eq!(list.patients, model.in_running_order(&list.patients));
            let profit: f64 = list.patients.iter().map(|patient| offers[patient.0].profit).sum();
            found = f64::max(found, profit - model.risk(SuiteId(0), &list.patients));
        }
        tried += 1;
        near += usize::from(found >= 0.95 * best);
    }
    assert!(4 * near > 3 * tried, "{near} of {tried}");
}
