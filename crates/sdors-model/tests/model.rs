//! The paper's format, the generator, durations and feasibility.

use sdors_model::*;

const SMALL: &str = "2\n1\n3\n2\n500\n[[480, 420]]\n[60, 102, 90]\n[[5000, 4000]]\n[[2000, 1500]]\n[1, 5, 2]\n\
                     [[100, 200, 300], [110, 210, 310]]";

fn small() -> Instance {
    SMALL.parse::<PaperInstance>().unwrap().to_instance(&Rates::default()).unwrap()
}

fn moments(draws: impl Iterator<Item = u16>) -> (f64, f64) {
    let values: Vec<f64> = draws.take(200_000).map(f64::from).collect();
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (mean, (values.iter().map(|v| (v - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt())
}

#[test]
fn costs_follow_table_a1_with_the_first_day_as_zero() {
    let instance = small();
    let (plain, mandatory) = (&instance[PatientId(0)], &instance[PatientId(1)]);
    assert_eq!([plain.booking_cost(0), plain.booking_cost(1)], [-3000.0, -2950.0]);
    assert_eq!([plain.postpone_cost, plain.cancel_cost], [285.0, 4560.0]);
    assert!(!plain.mandatory && mandatory.mandatory);
    assert_eq!(mandatory.cancel_cost, 49_500.0);
    assert_eq!([instance[SuiteId(1)].room_cost, instance[SuiteId(1)].suite_cost], [4000.0, 1500.0]);
}

#[test]
fn writing_gives_back_the_text_and_layout_changes_nothing() {
    let paper: PaperInstance = SMALL.parse().unwrap();
    assert_eq!(paper.to_string(), SMALL);
    for text in [
        format!("\u{feff}{SMALL}\n"),
        SMALL.replace('\n', "\r\n\r\n"),
        SMALL.replace('\n', "\r"),
        SMALL.replace("300", "300.0"),
    ] {
        assert_eq!(text.parse(), Ok(paper.clone()));
    }
}

#[test]
fn faults_name_the_line_and_the_cause() {
    for (from, to, line, cause) in [
        ("2\n1\n3", "2\n1\n4", 7, "has 3 values, but needs 4"),
        ("2\n1\n3", "2\n2\n3", 6, "has 1 rows, but needs 2"),
        ("2\n1\n3", "2\n1\n3000000000000", 3, "must be 0 to 10000"),
        ("2\n1\n3", "2.5\n1\n3", 1, "whole number, not 2.5"),
        ("480", "-480", 6, "hospital 1: day 1 must be 0 to 1440, not -480"),
        ("[60,", "[2,", 7, "change sign"),
        ("5000", "1e300", 8, "not 1e300"),
        ("5000", "1e999", 8, "out of range"),
        ("[1, 5, 2]", "\n[1, \"5\", 2]", 11, "column 7"),
        ("210", "210.5", 11, "scenario 2: patient 2 must be a whole number"),
        ("310]]", "310]]\n7", 12, "more text"),
        ("[[100, 200, 300], [110, 210, 310]]", "[]", 11, "1 to 10000 scenarios"),
    ] {
        let error = SMALL.replacen(from, to, 1).parse::<PaperInstance>().unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{to}: {error}");
    }
}

#[test]
fn every_truncation_is_refused_near_the_cut() {
    for length in 0..SMALL.len() {
        let error = SMALL[..length].parse::<PaperInstance>().unwrap_err();
        let lines = SMALL[..length].lines().count();
        assert!(error.line == lines || error.line == lines + 1, "{length}: {error}");
    }
}

#[test]
fn the_generator_is_seeded_and_follows_table_a1() {
    let generator = Generator::new("400-6-10-3".parse().unwrap());
    let paper = generator.generate(5).unwrap();
    assert_eq!(paper, generator.generate(5).unwrap());
    assert_ne!(paper, generator.generate(6).unwrap());
    assert_eq!(paper.to_string().parse(), Ok(paper.clone()));
    let range = |values: &[f64]| values.iter().fold((f64::MAX, f64::MIN), |(a, b), &v| (a.min(v), b.max(v)));
    assert_eq!((range(&paper.days_waited), range(&paper.urgency)), ((60.0, 120.0), (1.0, 5.0)));
    assert!(paper.minutes.concat().iter().all(|b| [420, 435, 450, 465, 480].contains(b)));
    assert!(paper.room_cost.concat().iter().all(|f| (4000.0..=6000.0).contains(f)));
    assert!(paper.suite_cost.concat().iter().all(|g| (1500.0..=2500.0).contains(g)));
    assert!(paper.durations.concat().iter().all(|t| (45..=480).contains(t)));
    let instance = paper.to_instance(&Rates::default()).unwrap();
    assert!(instance.patients().iter().all(|patient| patient.duration == Lognormal::PAPER));
    for size in ["1-2-3", "a-b-c-d", "10-0-3-3", "10-2-59-3", "50001-1-1-1", "5-1000-50-200"] {
        assert!(size.parse::<Size>().is_err(), "{size}");
    }
}

#[test]
fn durations_unlike_the_papers_get_their_own_law() {
    let mut generator = Generator::new("20-1-1-1".parse().unwrap());
    for law in [Lognormal::new(60.0, 15.0).unwrap(), Lognormal::new(160.0, 60.0).unwrap()] {
        generator.duration = law;
        let instance = generator.generate(1).unwrap().to_instance(&Rates::default()).unwrap();
        let fitted = instance[PatientId(0)].duration;
        assert!(
            (fitted.mean() / law.mean() - 1.0).abs() < 0.15 && (fitted.sd() / law.sd() - 1.0).abs() < 0.3
        );
        assert_ne!(fitted, Lognormal::PAPER);
    }
}

#[test]
fn draws_have_the_intended_moments() {
    let rng = || Stream::Evaluation.rng(1, "p");
    for law in [Lognormal::PAPER, Lognormal::new(35.0, 4.0).unwrap(), Lognormal::new(90.0, 0.0).unwrap()] {
        let (mean, sd) = moments(law.draws(rng()));
        assert!((mean - law.mean()).abs() < 0.3 && (sd - law.sd()).abs() < 0.3, "{law:?}: {mean}, {sd}");
    }
    let narrow = Lognormal::new(100.0, 50.0).unwrap().between(90.0, 300.0).unwrap();
    assert!((moments(narrow.draws(rng())).0 - narrow.expected()).abs() < 0.3);
    // Clamping would put half of all draws on the lower end.
    assert!(narrow.draws(rng()).take(10_000).filter(|&minutes| minutes == 90).count() < 300);
}

#[test]
fn streams_share_no_draws() {
    let draws =
        |stream: Stream, seed, id| Lognormal::PAPER.draws(stream.rng(seed, id)).take(8).collect::<Vec<_>>();
    let mut all: Vec<_> = [Stream::Training(0), Stream::Training(1), Stream::Selection, Stream::Evaluation]
        .into_iter()
        .flat_map(|stream| [draws(stream, 1, "a"), draws(stream, 2, "a"), draws(stream, 1, "b")])
        .collect();
    all.sort();
    all.dedup();
    assert_eq!(all.len(), 12);
}

#[test]
fn every_broken_rule_is_reported() {
    let base = small();
    let mut patients = base.patients().to_vec();
    patients[0].earliest_day = 1;
    patients[2].fixed = Some(Booking::new(HospitalId(0), 0, Some(1)));
    let instance = base.with_patients(patients, base.scenarios().clone()).unwrap();
    let list = |suite, room, patients: &[usize]| {
        RoomList::new(SuiteId(suite), room, patients.iter().map(|&p| PatientId(p)).collect())
    };
    assert_eq!(Schedule::new([list(0, 1, &[1, 2]), list(1, 0, &[0])]).violations(&instance), []);
    let broken = Schedule::new([list(0, 0, &[0, 2]), list(1, 2, &[0])]).violations(&instance);
    let causes =
        ["earliest day", "fixed to another room", "does not exist", "booked twice", "2 is mandatory"];
    assert_eq!(broken.len(), causes.len());
    for (violation, cause) in broken.iter().zip(causes) {
        assert!(violation.message.contains(cause), "{violation}");
    }
}

#[test]
fn an_impossible_request_names_the_patient() {
    let base = small();
    let mut patients = base.patients().to_vec();
    patients[1].hospitals = Some(vec![]);
    let error = base.with_patients(patients, base.scenarios().clone()).unwrap_err().to_string();
    assert_eq!(error, "patient 2: must be booked, but no allowed hospital is open on an allowed day");
}

#[test]
fn the_gap_divides_by_the_objective() {
    assert_eq!(relative_gap(-100.0, -110.0), 0.1);
    assert_eq!(relative_gap(50.0, -50.0), 2.0);
    assert_eq!(relative_gap(0.0, 0.0), 0.0);
}
