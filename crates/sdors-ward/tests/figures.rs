//! The exact figures against enumeration, the reference version and simulation, and the bounds against them.

use rand::RngExt;
use sdors_model::{
    HospitalId, Instance, Lognormal, Patient, PatientId, Policy, Position, RoomList, RoomModel, Schedule,
    Stream, Suite, SuiteId, Teams,
};
use sdors_saa::{Sample, assess};
use sdors_testkit::ward::{Rule, chances_of_minutes};
use sdors_ward::steps::{Rough, Terms, Weights};
use sdors_ward::{Figures, InOrder, Limit, judge, reference_figures};

const ROOM: SuiteId = SuiteId(0);

/// One room with these cases, each dearer to cancel than the next, and no limits.
fn room(minutes: u16, turnover: u16, laws: &[Lognormal]) -> (Instance, Vec<PatientId>) {
    let patient = |(index, &law): (usize, &Lognormal)| {
        let mut patient = Patient::new(index.to_string(), law);
        (patient.cancel_cost, patient.max_cancel_chance) = (20_000.0 - 1000.0 * index as f64, 1.0);
        patient
    };
    let mut suite = Suite::new(HospitalId(0), 0, 1, minutes, 0.0, 0.0);
    suite.overtime_cost = 30.0;
    let patients = laws.iter().enumerate().map(patient).collect();
    let instance = Instance::in_order(vec!["H".into()], 1, vec![suite], patients, Teams::default())
        .unwrap()
        .with_turnover(turnover)
        .unwrap();
    let list = instance.patient_ids().collect();
    (instance, list)
}

/// A day of real length, filled to between 70 and 130 %.
fn real_room(seed: u64) -> (Instance, Vec<PatientId>) {
    let mut rng = Stream::Parameters.rng(seed, "room");
    let (minutes, turnover) = (rng.random_range(240..=600), rng.random_range(0..=30));
    let mut work = f64::from(minutes) * rng.random_range(0.7..1.3);
    let mut laws = Vec::new();
    while work > 0.0 {
        let mean = rng.random_range(20.0..220.0);
        laws.push(Lognormal::new(mean, mean * rng.random_range(0.15..0.45)).unwrap());
        work -= mean + f64::from(turnover);
    }
    room(minutes, turnover, &laws)
}

#[track_caller]
fn assert_same(found: &Figures, expected: &Figures, seed: u64) {
    let values = |of: &Figures| [&of.cancel_chances[..], &[of.late_chance, of.late_minutes]].concat();
    let close =
        values(found).iter().zip(values(expected)).all(|(found, expected)| (found - expected).abs() < 1e-9);
    assert!(
        close && found.cancel_chances.len() == expected.cancel_chances.len(),
        "seed {seed}: {found:?} {expected:?}"
    );
}

/// Runs every combination of durations, as a ward would.
fn enumerate(
    instance: &Instance,
    list: &[PatientId],
    done: usize,
    time: usize,
    chance: f64,
    total: &mut Figures,
) {
    let (limit, turnover) = (usize::from(instance[ROOM].minutes), usize::from(instance.turnover()));
    let Some(&patient) = list.get(done) else {
        let over = time.saturating_sub(turnover + limit);
        total.late_chance += if over > 0 { chance } else { 0.0 };
        total.late_minutes += chance * over as f64;
        return;
    };
    let law = instance[patient].duration;
    if time as f64 + law.expected() > limit as f64 + 1e-6 {
        total.cancel_chances[done] += chance;
        return enumerate(instance, list, done + 1, time, chance, total);
    }
    for (minutes, its_chance) in chances_of_minutes(&law) {
        enumerate(instance, list, done + 1, time + minutes + turnover, chance * its_chance, total);
    }
}

#[test]
fn figures_equal_enumeration_on_short_discrete_cases() {
    let mut in_doubt = 0;
    for seed in 0..400 {
        let mut rng = Stream::Parameters.rng(seed, "discrete");
        let law = |_| {
            let mean = f64::from(rng.random_range(2..=24)) / 2.0;
            let sd = if rng.random_bool(0.2) { 0.0 } else { rng.random_range(0.5..4.0) };
            Lognormal::new(mean, sd).unwrap().between(mean - 2.0, mean + 3.0).unwrap()
        };
        let laws: Vec<Lognormal> = (0..1 + seed % 5).map(law).collect();
        let (instance, list) = room(rng.random_range(1..=30), rng.random_range(0..=3), &laws);
        let mut expected = Figures::default();
        expected.cancel_chances = vec![0.0; list.len()];
        enumerate(&instance, &list, 0, 0, 1.0, &mut expected);
        assert_same(&InOrder::new(&instance).figures(ROOM, &list), &expected, seed);
        in_doubt += expected.cancel_chances.iter().filter(|chance| (0.01..0.99).contains(*chance)).count();
    }
    assert!(in_doubt > 100, "{in_doubt}");
}

#[test]
fn the_vector_kernel_equals_the_reference_version() {
    for seed in 0..60 {
        let (instance, list) = real_room(seed);
        assert_same(
            &InOrder::new(&instance).figures(ROOM, &list),
            &reference_figures(&instance, ROOM, &list),
            seed,
        );
    }
}

#[test]
fn the_whole_tail_counts_towards_overtime() {
    // Started with 100 minutes left, so nearly all overtime comes from durations that no table of a day holds.
    let law = Lognormal::new(100.0, 300.0).unwrap();
    let (instance, list) = room(100, 0, &[law]);
    let expected: f64 = chances_of_minutes(&law)
        .iter()
        .map(|&(minutes, chance)| chance * minutes.saturating_sub(100) as f64)
        .sum();
    let found = InOrder::new(&instance).figures(ROOM, &list).late_minutes;
    assert!((found - expected).abs() < 1e-8 && expected > 50.0, "{found} {expected}");
}

#[test]
fn figures_lie_within_the_intervals_of_the_simulation() {
    const SAMPLES: usize = 40_000;
    let mut outside = 0;
    for seed in 0..60 {
        let (instance, list) = real_room(seed);
        let schedule = Schedule::new([RoomList::new(ROOM, 0, list)]);
        let exact = judge(&instance, &InOrder::new(&instance), &schedule);
        let simulated = assess(&instance, &schedule, Policy::InOrder, Sample::fresh(SAMPLES, seed)).unwrap();
        let chances = exact.cancel_chances.iter().zip(&simulated.cancel_chances);
        for (exact, simulated) in
            chances.chain([(&exact.lists[0].late_chance, &simulated.overrun_chances[0])])
        {
            let error = ((exact * (1.0 - exact) + 2.0 / SAMPLES as f64) / SAMPLES as f64).sqrt();
            assert!((exact - simulated).abs() < 4.5 * error, "seed {seed}: {exact} {simulated}");
        }
        let pairs =
            [(exact.costs.cancellation, simulated.objective), (exact.utilization, simulated.utilization)];
        outside += pairs
            .iter()
            .filter(|(exact, interval)| (exact - interval.mean).abs() > interval.half_width)
            .count();
    }
    // 95 % intervals miss about 6 of 120.
    assert!(outside <= 13, "{outside}");
}

#[test]
fn the_coarse_grid_is_close() {
    for seed in 0..200 {
        let (instance, list) = real_room(seed);
        let model = InOrder::new(&instance);
        let (exact, rough) = (model.risk(ROOM, &list), Rough(&model).risk(ROOM, &list));
        assert!((exact - rough).abs() < 100.0 + 0.01 * exact, "seed {seed}: {exact} {rough}");
    }
}

#[test]
fn an_outlook_is_never_below_the_true_gain_and_barely_above_it() {
    for seed in 0..200 {
        let (instance, list) = if seed % 2 == 0 {
            real_room(seed)
        } else {
            room(1 + seed as u16 / 4, 5, &[Lognormal::new(7.0, 0.0).unwrap(); 4])
        };
        let model = InOrder::new(&instance);
        let law = |patient: &PatientId| model.law(model.case(*patient));
        let (beginning, ending) = list.split_at(seed as usize % list.len());
        let clock = beginning
            .iter()
            .fold(model.opening(model.room(ROOM)), |clock, patient| clock.after(law(patient)));
        let outlook = ending.iter().rev().fold(model.closing(model.room(ROOM)), |outlook, patient| {
            outlook.before(
                law(patient),
                Terms {
                    profit: 3000.0,
                    cancel: instance[*patient].cancel_cost,
                    late: 700.0,
                    late_minute: 30.0,
                },
            )
        });
        let cost = |list| {
            Some(model.figures(ROOM, list))
                .map(|f| f.cancellation + f.overtime + 700.0 * f.late_chance)
                .unwrap()
        };
        let gain = 3000.0 * ending.len() as f64 - (cost(&list) - cost(beginning));
        let excess = outlook.bound(&Weights::of(&clock)) - gain;
        assert!((0.0..5.0 * ending.len() as f64).contains(&excess), "seed {seed}: {excess}");
    }
}

#[test]
fn the_running_order_is_by_position_then_cost_then_table() {
    let (instance, list) = room(480, 0, &[Lognormal::new(60.0, 0.0).unwrap(); 5]);
    let mut patients = instance.patients().to_vec();
    (patients[0].position, patients[4].position) = (Position::Last, Position::First);
    (patients[1].cancel_cost, patients[2].cancel_cost) = (5.0, 5.0);
    let instance = instance.with_patients(patients, instance.scenarios().clone()).unwrap();
    assert_eq!(InOrder::new(&instance).in_running_order(&list), [4, 3, 1, 2, 0].map(PatientId));
}

#[test]
fn a_list_that_breaks_a_limit_is_forbidden_and_each_breach_is_named() {
    let (instance, list) = room(480, 20, &[Lognormal::new(150.0, 40.0).unwrap(); 3]);
    let mut patients = instance.patients().to_vec();
    patients[2].max_cancel_chance = 0.2;
    let mut suites = instance.suites().to_vec();
    suites[0].max_late_chance = 0.01;
    let instance =
        instance.with_patients(patients, instance.scenarios().clone()).unwrap().with_suites(suites).unwrap();
    let (model, schedule) = (InOrder::new(&instance), Schedule::new([RoomList::new(ROOM, 0, list.clone())]));
    let limits: Vec<Limit> =
        judge(&instance, &model, &schedule).breaches.iter().map(|breach| breach.limit).collect();
    assert_eq!(limits, [Limit::Cancel(PatientId(2)), Limit::Late]);
    assert!(model.risk(ROOM, &list).is_infinite() && model.costs(&instance, &schedule).total().is_infinite());
    assert!(model.risk(ROOM, &list[..1]).is_finite());
}

#[test]
fn a_list_ends_by_the_quantiles_of_every_possible_day() {
    const CHANCES: [f64; 5] = [0.05, 0.5, 0.8, 0.95, 0.9999];
    for seed in 0..150 {
        let instance = match seed {
            0..70 => sdors_testkit::ward::tiny(seed, 6),
            70..140 => sdors_testkit::ward::with_rules(seed, 6, &[Rule::Turnover, Rule::Reserve]),
            _ => real_room(seed).0,
        };
        let laws: Vec<_> =
            instance.patients().iter().map(|patient| chances_of_minutes(&patient.duration)).collect();
        let list: Vec<PatientId> = instance.patient_ids().skip(seed as usize % 3).collect();
        let ends = sdors_testkit::ward::list_figures(&instance, &laws, ROOM, &list).ends;
        let ended_by = |minute: usize| ends.range(..=minute).map(|(_, chance)| chance).sum::<f64>();
        let wanted = CHANCES
            .map(|chance| ends.keys().copied().find(|&minute| ended_by(minute) >= chance - 1e-9).unwrap());
        assert_eq!(InOrder::new(&instance).ends_by(ROOM, &list, CHANCES), wanted, "seed {seed}");
    }
}

#[test]
fn lists_that_are_replayed_on_draws_bear_out_their_figures() {
    const DRAWS: usize = 20_000;
    for seed in 0..4 {
        let (instance, list) = real_room(seed);
        let model = InOrder::new(&instance);
        let draw = |patient: &Patient| {
            patient.duration.draws(Stream::Parameters.rng(seed, &patient.id)).take(DRAWS).collect()
        };
        let minutes: Vec<Vec<u16>> = instance.patients().iter().map(draw).collect();
        let replay =
            |day: usize| model.replay(ROOM, &list, |patient| Some(minutes[patient.0][day].into())).unwrap();
        let days: Vec<_> = (0..DRAWS).map(replay).collect();
        let mean = |of_day: fn(&sdors_ward::Replay) -> usize| {
            days.iter().map(of_day).sum::<usize>() as f64 / DRAWS as f64
        };
        let figures = model.figures(ROOM, &list);
        assert!((mean(|day| day.cancelled.len()) - figures.cancel_chances.iter().sum::<f64>()).abs() < 0.02);
        assert!((mean(|day| usize::from(day.late_minutes > 0)) - figures.late_chance).abs() < 0.015);

        let (first, law) = (&minutes[0], instance.patients()[0].duration);
        let variance = first.iter().map(|&taken| (f64::from(taken) - law.expected()).powi(2)).sum::<f64>()
            / DRAWS as f64;
        assert!((variance.sqrt() / law.deviation() - 1.0).abs() < 0.04);
    }
    // Conditioned on a narrow range, a law is nearly uniform.
    let narrow = Lognormal::new(100.0, 60.0).unwrap().between(94.0, 106.0).unwrap();
    assert!((narrow.deviation() - 12.0 / 12_f64.sqrt()).abs() < 0.02);
}
