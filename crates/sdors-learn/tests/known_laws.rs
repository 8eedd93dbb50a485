//! Logs that are drawn from known laws give them back.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use sdors_learn::{Case, Experience, Laws, Sorting, Source, Traits, backtest, mixed_order, sorting};
use statrs::distribution::{ContinuousCDF, Normal};

fn normal(rng: &mut Pcg64Mcg) -> f64 {
    Normal::standard().inverse_cdf(rng.random_range(1e-12..1.0))
}

/// Procedures and surgeons belong to the specialty of their number's remainder.
struct Hospital {
    means: Vec<f64>,
    log_sds: Vec<f64>,
    paces: Vec<f64>,
    /// The share of a case's variance that its list shares, and that its booking foresees.
    shared: f64,
    foreseen: f64,
    /// Procedures get rarer by this power.
    skew: f64,
    rng: Pcg64Mcg,
}

const SPECIALTIES: usize = 4;
const ON_A_LIST: usize = 4;

impl Hospital {
    fn new(seed: u64, procedures: usize, pace_sd: f64) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let means = (0..procedures)
            .map(|at| (3.6 + 0.3 * (at % SPECIALTIES) as f64 + 0.4 * normal(&mut rng)).exp())
            .collect();
        let log_sds = (0..procedures).map(|_| rng.random_range(0.15..0.45)).collect();
        let paces = (0..6 * SPECIALTIES).map(|_| (pace_sd * normal(&mut rng)).exp()).collect();
        Self { means, log_sds, paces, shared: 0.0, foreseen: 0.0, skew: 1.0, rng }
    }

    fn log(&mut self, cases: usize) -> Vec<Case> {
        let mut log = Vec::new();
        for list in 0..cases / ON_A_LIST {
            let surgeon = self.rng.random_range(0..self.paces.len());
            let of_list = self.shared.sqrt() * normal(&mut self.rng);
            for _ in 0..ON_A_LIST {
                let rank = self.rng.random::<f64>().powf(self.skew) * (self.means.len() / SPECIALTIES) as f64;
                let procedure = rank as usize * SPECIALTIES + surgeon % SPECIALTIES;
                let (mean, log_sd) = (self.means[procedure], self.log_sds[procedure]);
                let foreseen = self.foreseen.sqrt() * normal(&mut self.rng);
                let own = (1.0 - self.shared - self.foreseen).sqrt() * normal(&mut self.rng);
                let minutes = mean
                    * self.paces[surgeon]
                    * (log_sd * (of_list + foreseen + own) - log_sd * log_sd / 2.0).exp();
                let booked_minutes = (self.foreseen > 0.0).then(|| 1.2 * mean * (log_sd * foreseen).exp());
                let traits = Traits { booked_minutes, ..traits(procedure, Some(surgeon)) };
                log.push(Case { traits, minutes, list: Some(list) });
            }
        }
        log
    }
}

fn traits(procedure: usize, surgeon: Option<usize>) -> Traits {
    Traits {
        procedure: Some(procedure),
        specialty: Some(procedure % SPECIALTIES),
        surgeon,
        booked_minutes: None,
    }
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, share: f64) {
    assert!((found / wanted - 1.0).abs() <= share, "{found} is not within {share} of {wanted}");
}

#[test]
fn each_procedure_and_surgeon_gets_the_law_that_was_drawn_from() {
    for seed in 0..3 {
        let mut hospital = Hospital::new(seed, 20, 0.15);
        let laws = Laws::learn(&hospital.log(30_000)).unwrap();
        for procedure in 0..20 {
            let surgeons = || (procedure % SPECIALTIES..24).step_by(SPECIALTIES);
            let variation = hospital.log_sds[procedure].powi(2).exp_m1().sqrt();
            let anyone = laws.predict(traits(procedure, None)).law;
            let usual_pace = surgeons().map(|surgeon| hospital.paces[surgeon]).sum::<f64>() / 6.0;
            assert_near(anyone.mean, hospital.means[procedure] * usual_pace, 0.04);
            let mut known_variation = 0.0;
            for surgeon in surgeons() {
                let law = laws.predict(traits(procedure, Some(surgeon))).law;
                assert_near(law.mean, hospital.means[procedure] * hospital.paces[surgeon], 0.22 * variation);
                assert_near(law.sd / law.mean, variation, 0.12);
                known_variation += law.sd / law.mean / 6.0;
            }
            assert!(variation > 0.25 || anyone.sd / anyone.mean > known_variation, "not knowing is wider");
        }
    }
}

#[test]
fn the_correlation_within_lists_is_found_with_and_without_rooms() {
    for shared in [0.0, 0.2] {
        let mut hospital = Hospital { shared, ..Hospital::new(1, 20, 0.1) };
        let mut log = hospital.log(20_000);
        let found = |log: &[Case]| Laws::learn(log).unwrap().predict(traits(0, Some(0)));
        let with_rooms = found(&log);
        // Cases with unlike deviations add less to their list's variance: about three quarters, here.
        let wanted = 0.75 * shared;
        assert!((with_rooms.correlation - wanted).abs() < 0.03, "{} for {shared}", with_rooms.correlation);
        let widening = with_rooms.on_a_list(5.5 * (with_rooms.law.mean + 10.0), 10.0).sd / with_rooms.law.sd;
        assert_near(widening, (1.0 + 4.0 * wanted).sqrt(), 0.06);
        assert_eq!(with_rooms.on_a_list(with_rooms.law.mean, 10.0), with_rooms.law);

        log.iter_mut().for_each(|case| case.list = None);
        let without = found(&log).correlation;
        assert!(without >= shared / 3.0 && without < shared + 0.05, "{without} for {shared}");
    }
}

#[test]
fn intervals_hold_for_unseen_rare_and_common_procedures_and_for_lists() {
    let mut hospital = Hospital { skew: 4.0, shared: 0.15, ..Hospital::new(2, 6_000, 0.12) };
    let log = hospital.log(24_000);
    let found = backtest(&log[..12_000], &log[12_000..]).unwrap();
    for experience in [Experience::Unseen, Experience::Rare, Experience::Common] {
        let score = &found.by_experience[&experience].learnt;
        assert!(score.count > 500);
        assert_near(score.coverage.unwrap()[1], 0.8, 0.04);
    }
    assert!(found.cases.learnt.mean_absolute_error < 0.95 * found.cases.plain.mean_absolute_error);
    assert!(found.cases.learnt.bias.abs() < 1.0);
    let lists = found.lists.unwrap();
    assert_eq!(lists.learnt.count, 3_000);
    assert_near(lists.learnt.coverage.unwrap()[1], 0.8, 0.04);
    assert!(lists.plain.coverage.unwrap()[1] < 0.74);
}

#[test]
fn booked_minutes_count_for_what_they_foresee() {
    let mut hospital = Hospital { foreseen: 0.64, ..Hospital::new(3, 20, 0.0) };
    let mut log = hospital.log(10_000);
    let laws = Laws::learn(&log).unwrap();
    let law = |laws: &Laws, booked_minutes| laws.predict(Traits { booked_minutes, ..traits(5, None) }).law;
    let usual = 1.2 * hospital.means[5];
    assert_near(law(&laws, Some(1.3 * usual)).mean / law(&laws, Some(usual)).mean, 1.3, 0.03);
    assert_near(law(&laws, Some(usual)).sd / law(&laws, None).sd, 0.6, 0.15);

    // Bookings that foresee nothing change nothing.
    log.iter_mut().for_each(|case| case.traits.booked_minutes = Some(hospital.rng.random_range(30.0..200.0)));
    let laws = Laws::learn(&log).unwrap();
    assert_near(law(&laws, Some(40.0)).mean, law(&laws, Some(180.0)).mean, 0.03);

    log[..5_000].iter_mut().for_each(|case| case.traits.booked_minutes = None);
    assert!(!Laws::learn(&log).unwrap().uses_booked_minutes());
}

#[test]
fn an_unseen_procedure_borrows_from_its_specialty_its_surgeons_or_all_cases() {
    let mut hospital = Hospital::new(4, 200, 0.0);
    let laws = Laws::learn(&hospital.log(8_000)).unwrap();
    let of_specialty =
        |specialty: usize| hospital.means.iter().skip(specialty).step_by(SPECIALTIES).sum::<f64>() / 50.0;
    for specialty in [0, 3] {
        let found = laws.predict(Traits { specialty: Some(specialty), ..Traits::default() });
        assert_eq!(found.basis.source, Source::Specialty(specialty));
        assert_near(found.law.mean, of_specialty(specialty), 0.12);
        assert_near(found.law.sd / found.law.mean, 0.55, 0.25);
    }
    assert_eq!(
        laws.predict(Traits { surgeon: Some(7), ..Traits::default() }).basis.source,
        Source::Specialty(3)
    );
    let unknown = laws.predict(Traits {
        procedure: Some(999),
        specialty: Some(99),
        surgeon: Some(99),
        booked_minutes: Some(5.0),
    });
    assert_eq!(
        (unknown.basis.source, unknown.basis.cases, unknown.basis.by_surgeon),
        (Source::AllCases, 8_000, None)
    );
    assert_near(unknown.law.mean, hospital.means.iter().sum::<f64>() / 200.0, 0.15);
}

#[test]
fn a_tiny_or_constant_log_gives_sane_laws() {
    assert!(Laws::learn(&[]).is_none());
    for cases in [1, 2, 3, 7, 50, 500] {
        let case = |at: usize| Case {
            traits: Traits { booked_minutes: Some(90.0), ..traits(0, Some(at % 2)) },
            minutes: 60.0,
            list: Some(at / 3),
        };
        let laws = Laws::learn(&Vec::from_iter((0..cases).map(case))).unwrap();
        for asked in [case(0).traits, traits(0, None)] {
            let law = laws.predict(asked).law;
            assert_near(law.mean, 60.0, 0.2);
            assert!(law.sd > if cases < 5 { 8.0 } else { 1.0 } && law.sd < 50.0, "{law:?} from {cases}");
        }
        assert!(laws.predict(Traits::default()).law.sd.is_finite());
    }
}

#[test]
fn a_sorted_log_is_told_and_mixed_and_teaches_the_same() {
    let mut hospital = Hospital::new(5, 20, 0.0);
    let log = hospital.log(8_000);
    assert_eq!(sorting(&log), None);
    let in_time = Laws::learn(&log).unwrap().predict(traits(3, None)).law;
    type Key = fn(&Case) -> usize;
    let keys: [(Sorting, Key); 4] = [
        (Sorting::Procedure, |case| case.traits.procedure.unwrap()),
        (Sorting::Surgeon, |case| case.traits.surgeon.unwrap()),
        (Sorting::Specialty, |case| case.traits.specialty.unwrap()),
        (Sorting::Minutes, |case| (1e6 * case.minutes) as usize),
    ];
    for (by, key) in keys {
        let mut sorted = log.clone();
        sorted.sort_by_key(key);
        assert_eq!(sorting(&sorted), Some(by));
        let law = Laws::learn(&mixed_order(sorted, by)).unwrap().predict(traits(3, None)).law;
        assert_near(law.mean, in_time.mean, 0.02);
        assert_near(law.sd, in_time.sd, 0.05);
    }
}
