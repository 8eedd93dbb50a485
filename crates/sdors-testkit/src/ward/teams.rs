use super::tiny::tiny;
use rand::RngExt;
use rand::seq::IndexedRandom;
use sdors_model::{
    Beds, Booking, Duty, HospitalId, Instance, Session, SpecialtyId, Stay, Stream, Suite, Surgeon, SurgeonId,
    Teams, WardId,
};

const SURGEONS: usize = 3;
const SPECIALTIES: usize = 2;

/// [`tiny`] with up to five rooms and sessions, three surgeons, two specialties and a ward. Seeds vary in whether
/// there is a rota, and in how many rooms are sessions.
pub fn with_teams(seed: u64, patients: usize) -> Instance {
    let base = tiny(seed, patients);
    let mut rng = Stream::Parameters.rng(seed, "teams");
    let teams = teams(&mut rng);
    let suites = suites(&mut rng, &base.suites()[0]);
    let mut patients = base.patients().to_vec();
    for patient in &mut patients {
        patient.specialty = rng.random_bool(0.6).then(|| SpecialtyId(rng.random_range(0..SPECIALTIES)));
        if rng.random_bool(0.3) {
            patient.surgeons = Some(
                (0..rng.random_range(1..=2)).map(|_| SurgeonId(rng.random_range(0..SURGEONS))).collect(),
            );
        }
        patient.stay = rng.random_bool(0.5).then(|| Stay::new(WardId(0), rng.random_range(1..=3)));
        if let Some(booking) = patient.fixed.take().filter(|_| rng.random_bool(0.5)) {
            let suite = suites.choose(&mut rng).expect("a suite");
            let room = booking.room.map(|_| rng.random_range(suite.room_numbers()));
            patient.fixed = Some(Booking::new(suite.hospital, suite.day, room));
        }
    }
    Instance::in_order(base.hospitals().to_vec(), base.days(), suites, patients, teams)
        .and_then(|instance| instance.with_turnover(base.turnover()))
        .expect("a valid instance")
}

fn teams(rng: &mut impl RngExt) -> Teams {
    let mut teams = Teams::default();
    teams.specialties = (0..SPECIALTIES).map(|index| format!("Specialty {index}")).collect();
    for index in 0..SURGEONS {
        let specialty = rng.random_bool(0.7).then(|| SpecialtyId(rng.random_range(0..SPECIALTIES)));
        teams.surgeons.push(Surgeon::new(format!("S{index}"), specialty));
    }
    if rng.random_bool(0.7) {
        let mut rota = Vec::new();
        for (surgeon, day) in (0..SURGEONS).flat_map(|surgeon| [(surgeon, 0), (surgeon, 1)]) {
            if rng.random_bool(0.6) {
                rota.push(Duty::new(
                    SurgeonId(surgeon),
                    day,
                    rng.random_bool(0.3).then(|| HospitalId(rng.random_range(0..2))),
                ));
            }
        }
        teams.rota = Some(rota);
    }
    teams.wards = vec!["Ward".into()];
    for (day, hospital) in (0..3).flat_map(|day| [None, Some(HospitalId(0))].map(|hospital| (day, hospital)))
    {
        if rng.random_bool(0.4) {
            teams.beds.push(Beds::new(WardId(0), day, hospital, rng.random_range(0..=3)));
        }
    }
    teams
}

/// Suites and sessions with the limits and the overtime cost of `like`.
fn suites(rng: &mut impl RngExt, like: &Suite) -> Vec<Suite> {
    let share_of_sessions = *[0.0, 0.6, 1.0].choose(rng).expect("a share");
    let mut rooms_left = rng.random_range(3..=5);
    let mut suites = Vec::new();
    for (hospital, day) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
        let rooms = rng.random_range(1..=3).min(rooms_left);
        rooms_left -= rooms;
        let sessions = (0..rooms).filter(|_| rng.random_bool(share_of_sessions)).count();
        let mut suite = like.clone();
        suite.hospital = HospitalId(hospital);
        suite.day = day;
        suite.rooms = rooms - sessions;
        suites.extend(Some(suite.clone()).filter(|suite| suite.rooms > 0));
        for number in rooms - sessions..rooms {
            let mut session = Session::new(number, rng.random_range(0..3) * 40);
            session.surgeon = rng.random_bool(0.5).then(|| SurgeonId(rng.random_range(0..SURGEONS)));
            session.specialty = rng.random_bool(0.3).then(|| SpecialtyId(rng.random_range(0..SPECIALTIES)));
            suite.session = Some(session);
            suite.rooms = 1;
            suite.minutes = *[40, 40, 70].choose(rng).expect("minutes");
            suite.suite_cost = 0.0;
            suite.room_cost = *[0.0, 3000.0].choose(rng).expect("a cost");
            suites.push(suite.clone());
        }
    }
    suites
}
