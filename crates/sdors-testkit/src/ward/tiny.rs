use rand::RngExt;
use rand::seq::IndexedRandom;
use sdors_model::{Booking, HospitalId, Instance, Lognormal, Patient, Position, Rates, Stream, Suite, Teams};

/// What a seed's plan is about.
#[derive(Clone, Copy, PartialEq)]
enum Theme {
    NoLimits,
    TightLimits,
    NoSpread,
    LongerThanTheDay,
    TooMuchMandatoryWork,
    FixedBookings,
    OneLaw,
    Restrictions,
    FewPatients,
    DearOvertime,
}

const THEMES: [Theme; 10] = [
    Theme::NoLimits,
    Theme::TightLimits,
    Theme::NoSpread,
    Theme::LongerThanTheDay,
    Theme::TooMuchMandatoryWork,
    Theme::FixedBookings,
    Theme::OneLaw,
    Theme::Restrictions,
    Theme::FewPatients,
    Theme::DearOvertime,
];

/// One seed in so many has lists that start late, by these minutes.
const LATE_START_EVERY: u64 = 7;
const START_DELAY: u16 = 8;

/// A plan of at most `patients` patients and four rooms. Seeds take turns through: no limits, tight limits, zero
/// spread, a case longer than the day, more mandatory work than fits, fixed bookings, one law, restrictions and
/// positions, few patients, and overtime that is dearer than cancelling. Days are short, to keep brute force quick.
pub fn tiny(seed: u64, patients: usize) -> Instance {
    let mut rng = Stream::Parameters.rng(seed, "ward");
    let theme = THEMES[seed as usize % THEMES.len()];
    let mut suites = suites(&mut rng, theme);
    if seed.is_multiple_of(LATE_START_EVERY) {
        suites.iter_mut().for_each(|suite| suite.start_delay = START_DELAY);
    }
    let law = |rng: &mut dyn rand::Rng| {
        let mean = f64::from(rng.random_range(16..=80)) / 2.0;
        let sd = if theme == Theme::NoSpread { 0.0 } else { mean * rng.random_range(0.1..0.4) };
        let law = Lognormal::new(mean, sd).expect("a law");
        if rng.random_bool(0.2) { law.between(0.7 * mean, 1.5 * mean).expect("a range") } else { law }
    };
    let shared_laws: Vec<Lognormal> =
        (0..if theme == Theme::OneLaw { 1 } else { rng.random_range(2..=patients) })
            .map(|_| law(&mut rng))
            .collect();
    let count = if theme == Theme::FewPatients {
        rng.random_range(0..3)
    } else {
        rng.random_range(patients - 2..=patients)
    };
    let mut list = Vec::new();
    for index in 0..count {
        let endless = theme == Theme::LongerThanTheDay && index == 0;
        let law = if endless {
            Lognormal::new(130.0, 20.0).expect("a law")
        } else {
            *shared_laws.choose(&mut rng).expect("a law")
        };
        let mandatory =
            rng.random_bool(if theme == Theme::TooMuchMandatoryWork || endless { 0.8 } else { 0.15 });
        let (urgency, waited) = (rng.random_range(1..=5), rng.random_range(10..=120));
        let mut patient =
            Rates::default().patient(index.to_string(), law, urgency.into(), waited.into(), 2, mandatory);
        patient.cancel_cost = patient.cancel_cost.max(Rates::cancel_floor(&patient));
        restrict(&mut rng, theme, &suites, &mut patient);
        list.push(patient);
    }
    Instance::in_order(vec!["H0".into(), "H1".into()], 2, suites, list, Teams::default())
        .and_then(|instance| instance.with_turnover(rng.random_range(0..=2) * 3))
        .expect("a valid instance")
}

fn suites(rng: &mut impl RngExt, theme: Theme) -> Vec<Suite> {
    let mut rooms_left = rng.random_range(1..=if theme == Theme::TooMuchMandatoryWork { 2 } else { 4 });
    let late_limit = match theme {
        Theme::NoLimits => 1.0,
        Theme::TightLimits => rng.random_range(0.01..0.15),
        _ => *[1.0, 0.2, 0.05].choose(rng).expect("a limit"),
    };
    let mut suites = Vec::new();
    for (hospital, day) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        if rooms_left == 0 {
            break;
        }
        let rooms = rng.random_range(1..=rooms_left);
        rooms_left -= rooms;
        let (suite_cost, room_cost) = (rng.random_range(0..=2500), rng.random_range(2000..=9000));
        let minutes = rng.random_range(45..=90);
        let mut suite =
            Suite::new(HospitalId(hospital), day, rooms, minutes, suite_cost.into(), room_cost.into());
        suite.overtime_cost =
            if theme == Theme::DearOvertime { 5000.0 } else { *[0.0, 200.0].choose(rng).expect("a cost") };
        suite.max_late_chance = late_limit;
        suites.push(suite);
    }
    suites
}

fn restrict(rng: &mut impl RngExt, theme: Theme, suites: &[Suite], patient: &mut Patient) {
    patient.max_cancel_chance = match theme {
        Theme::NoLimits | Theme::DearOvertime => 1.0,
        Theme::TightLimits => rng.random_range(0.0..0.1),
        _ => *[0.2, 0.2, 0.05, 0.6, 1.0].choose(rng).expect("a limit"),
    };
    let suite = suites.choose(rng).expect("a suite");
    let booking = |room| Some(Booking::new(suite.hospital, suite.day, room));
    match (theme, rng.random_range(0..8)) {
        (Theme::FixedBookings, 0..3) | (Theme::Restrictions, 0) => patient.fixed = booking(None),
        (Theme::FixedBookings, 3..6) | (Theme::Restrictions, 1) => {
            patient.fixed = booking(Some(rng.random_range(0..suite.rooms)))
        }
        (Theme::Restrictions, 2) | (Theme::OneLaw, 0) => {
            patient.hospitals = Some(vec![HospitalId(rng.random_range(0..2))])
        }
        (Theme::Restrictions, 3) => patient.earliest_day = 1,
        (Theme::Restrictions, 4) => patient.latest_day = Some(0),
        (_, 6) if rng.random_bool(0.5) => patient.position = Position::First,
        (_, 7) if rng.random_bool(0.5) => patient.position = Position::Last,
        _ => {}
    }
}
