use rand::RngExt;
use sdors_model::{Booking, HospitalId, Instance, Lognormal, Patient, Rates, Scenarios, Stream, Suite};

/// An instance of at most `patients` patients. Seeds take turns through these kinds: the paper's durations,
/// short ones, mixed ones, one room, more mandatory work than fits, a case longer than any day, ties in
/// cost, costs that are not whole cents, and no or few patients.
pub fn tiny(seed: u64, patients: usize) -> Instance {
    let mut rng = Stream::Parameters.rng(seed, "tiny");
    let kind = seed % 9;
    let [short, mixed, one_room, overbooked, endless, ties, odd_costs, few] =
        [1, 2, 3, 4, 5, 6, 7, 8].map(|k| k == kind);
    let count = if few { (seed / 9 % 3) as usize } else { rng.random_range(patients.div_ceil(2)..=patients) };
    let mut up_to = |most: usize| if one_room { 1 } else { rng.random_range(1..=most) };
    let (hospitals, days) = (up_to(if overbooked { 1 } else { 2 }), up_to(2));
    let mut suites = Vec::new();
    for (hospital, day) in (0..hospitals).flat_map(|h| (0..days).map(move |d| (h, d))) {
        let rooms = if one_room { 1 } else { rng.random_range(1..=if overbooked { 2 } else { 3 }) };
        let mut draw = |low: u16, high: u16| if ties { low } else { rng.random_range(low..=high) };
        let minutes = if short || overbooked { 15 * draw(12, 20) } else { 15 * draw(28, 32) };
        let (suite_cost, room_cost) = (draw(1500, 2500).into(), draw(4000, 6000).into());
        suites.push(Suite::new(HospitalId(hospital), day, rooms, minutes, suite_cost, room_cost));
    }
    let patients: Vec<Patient> = (0..count)
        .map(|p| {
            let mean = match () {
                () if endless && p == 0 => 900.0,
                () if short => rng.random_range(30.0..80.0),
                () if mixed || odd_costs => rng.random_range(40.0..300.0),
                () => 160.0,
            };
            let law = Lognormal::new(mean, if ties && seed.is_multiple_of(2) { 0.0 } else { mean / 4.0 })
                .expect("a valid law");
            let (urgency, waited) =
                if ties { (2, 80) } else { (rng.random_range(1..=5), rng.random_range(60..=120)) };
            let mandatory = rng.random_bool(if overbooked { 0.9 } else { 0.2 });
            let mut patient =
                Rates::default().patient(p.to_string(), law, urgency.into(), waited.into(), days, mandatory);
            if odd_costs {
                patient.cancel_cost *= if p == 1 { 0.0 } else { rng.random_range(0.5..1.5) };
            }
            patient
        })
        .collect();
    let scenarios =
        Scenarios::draw(&patients, rng.random_range(1..=5), seed, Stream::Training(0)).expect("a sample");
    let names = (0..hospitals).map(|h| format!("H{h}")).collect();
    Instance::new(names, days, suites, patients, scenarios).expect("a valid instance")
}

/// [`tiny`] with turnover, a closed day, allowed hospitals, day windows and fixed bookings.
pub fn restricted(seed: u64, patients: usize) -> Instance {
    let base = tiny(seed, patients);
    let mut rng = Stream::Parameters.rng(seed, "restricted");
    let mut suites = base.suites().to_vec();
    if suites.len() > 2 {
        suites.remove(rng.random_range(0..suites.len()));
    }
    let mut patients = base.patients().to_vec();
    for patient in &mut patients {
        let suite = &suites[rng.random_range(0..suites.len())];
        match rng.random_range(0..8) {
            0 => patient.hospitals = Some(vec![suite.hospital]),
            1 => patient.earliest_day = suite.day,
            2 => patient.latest_day = Some(suite.day),
            3 => patient.fixed = Some(Booking::new(suite.hospital, suite.day, None)),
            4 => {
                patient.fixed =
                    Some(Booking::new(suite.hospital, suite.day, Some(rng.random_range(0..suite.rooms))))
            }
            5 if !patient.mandatory && seed.is_multiple_of(4) => patient.earliest_day = base.days(),
            _ => {}
        }
    }
    Instance::new(base.hospitals().to_vec(), base.days(), suites, patients, base.scenarios().clone())
        .and_then(|instance| instance.with_turnover(rng.random_range(0..=2) * 15))
        .expect("a valid instance")
}

/// The same rooms and durations at costs of a few cents, with some of up to 10¹⁰ among them that the best schedule
/// avoids. On odd seeds there is one scenario, so that costs come in steps.
pub fn wide_costs(seed: u64, patients: usize) -> Instance {
    let base = tiny(9 * seed + [0, 2][seed as usize / 2 % 2], patients);
    let mut rng = Stream::Parameters.rng(seed, "wide");
    let huge = [1e6, 1e8, 1e10][seed as usize / 4 % 3];
    let mut cost = |chance_of_huge: f64| {
        if rng.random_bool(chance_of_huge) { huge } else { f64::from(rng.random_range(0..100)) / 100.0 }
    };
    let mut suites = base.suites().to_vec();
    for (index, suite) in suites.iter_mut().enumerate() {
        let chance = if index == 0 { 0.0 } else { 0.2 };
        (suite.suite_cost, suite.room_cost) = (cost(chance), cost(chance));
    }
    let mut patients = base.patients().to_vec();
    for (index, patient) in patients.iter_mut().enumerate() {
        (patient.first_day_cost, patient.daily_cost) =
            (0.0, if seed.is_multiple_of(3) { cost(0.0) } else { 0.0 });
        (patient.postpone_cost, patient.cancel_cost) = (cost(0.6), cost(if index == 0 { 0.5 } else { 0.0 }));
    }
    let scenarios = if seed % 2 == 1 { 1 } else { base.scenarios().count() };
    Instance::new(base.hospitals().to_vec(), base.days(), suites, patients, base.scenarios().clone())
        .and_then(|instance| instance.resampled(scenarios, seed, Stream::Training(0)))
        .expect("a valid instance")
}
