use super::own_laws::own_laws;
use super::teams::with_teams;
use rand::RngExt;
use rand::seq::IndexedRandom;
use sdors_model::{
    Beds, Instance, Lognormal, Patient, Quota, RunningOrder, Shift, Stay, Stream, Suite, SurgeonId, Teams,
    WardId,
};

/// A rule of a hospital's own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// Surgeons share sessions.
    Shared,
    /// Their minutes are limited.
    Quotas,
    /// They have hours, or are away.
    Shifts,
    /// Cases need certain rooms.
    Rooms,
    /// Cases have their own turnover.
    Turnover,
    /// Time is kept for emergencies.
    Reserve,
    /// Lists run by length.
    Order,
    /// A ward counts the cases of a day.
    Daytime,
}

impl Rule {
    /// Each of them.
    pub const ALL: [Self; 8] = [
        Self::Shared,
        Self::Quotas,
        Self::Shifts,
        Self::Rooms,
        Self::Turnover,
        Self::Reserve,
        Self::Order,
        Self::Daytime,
    ];

    /// Seeds take turns through each rule alone, shared sessions with quotas or with the rules on time, and all together.
    pub fn of_seed(seed: u64) -> Vec<Self> {
        match seed as usize % (Self::ALL.len() + 3) {
            turn if turn < Self::ALL.len() => vec![Self::ALL[turn]],
            turn if turn == Self::ALL.len() => vec![Self::Shared, Self::Quotas],
            turn if turn == Self::ALL.len() + 1 => vec![Self::Shared, Self::Turnover, Self::Order],
            _ => Self::ALL.into(),
        }
    }
}

const ROOM_NAMES: [&str; 5] = ["A", "B", "C", "D", "E"];

/// A plan with teams, and these rules on top. Each rule is drawn alike whichever others there are.
pub fn with_rules(seed: u64, patients: usize, rules: &[Rule]) -> Instance {
    let base = if seed.is_multiple_of(3) { own_laws(seed, patients) } else { with_teams(seed, patients) };
    let mut parts = Parts {
        suites: base.suites().to_vec(),
        patients: base.patients().to_vec(),
        teams: base.teams().clone(),
        order: RunningOrder::CancelCost,
    };
    if Rule::of_seed(seed).iter().any(|rule| [Rule::Turnover, Rule::Order].contains(rule)) {
        parts.shorten_cases();
    }
    for &rule in rules {
        parts.add(rule, &mut Stream::Parameters.rng(seed, &format!("{rule:?}")));
    }
    let Parts { suites, patients, teams, order } = parts;
    Instance::in_order(base.hospitals().to_vec(), base.days(), suites, patients, teams)
        .and_then(|instance| instance.with_turnover(base.turnover()))
        .expect("a valid instance")
        .with_running_order(order)
}

struct Parts {
    suites: Vec<Suite>,
    patients: Vec<Patient>,
    teams: Teams,
    order: RunningOrder,
}

impl Parts {
    fn add(&mut self, rule: Rule, rng: &mut impl RngExt) {
        let surgeons = self.teams.surgeons.len();
        let workdays = || (0..surgeons).flat_map(|surgeon| [0, 1].map(|day| (SurgeonId(surgeon), day)));
        match rule {
            Rule::Shared => self.share_sessions(rng),
            Rule::Quotas => {
                let quota = |(surgeon, day)| {
                    rng.random_bool(0.8).then(|| Quota::new(surgeon, day, rng.random_range(10..60)))
                };
                self.teams.quotas = workdays().filter_map(quota).collect();
            }
            Rule::Shifts => {
                let hours = [0..0, 0..80, 40..150, 0..45];
                let shift = |(surgeon, day)| {
                    let hours = hours.choose(rng).expect("hours").clone();
                    rng.random_bool(0.6).then(|| Shift::new(surgeon, day, None, hours))
                };
                self.teams.shifts = workdays().filter_map(shift).collect();
            }
            Rule::Rooms => self.name_rooms(rng),
            Rule::Turnover => {
                self.patients.iter_mut().for_each(|patient| {
                    patient.turnover = *[None, Some(0), Some(15), Some(45)].choose(rng).expect("minutes")
                });
            }
            Rule::Reserve => self.suites.iter_mut().for_each(|suite| suite.reserve = rng.random_range(5..25)),
            Rule::Order => {
                self.order =
                    *[RunningOrder::LongestFirst, RunningOrder::ShortestFirst].choose(rng).expect("an order")
            }
            Rule::Daytime => self.add_day_unit(rng),
        }
    }

    /// Turnover and order matter only on lists of several cases.
    fn shorten_cases(&mut self) {
        for Patient { duration, .. } in &mut self.patients {
            *duration = Lognormal::new(0.6 * duration.mean(), 0.8 * duration.sd()).expect("a law");
        }
    }

    /// More patients name surgeons, so that who shares matters.
    fn share_sessions(&mut self, rng: &mut impl RngExt) {
        let everyone: Vec<SurgeonId> = (0..self.teams.surgeons.len()).map(SurgeonId).collect();
        for session in self.suites.iter_mut().filter_map(|suite| suite.session.as_mut()) {
            if rng.random_bool(0.75) {
                let named = *[0, 2, 3].choose(rng).expect("a count");
                session.surgeon = None;
                session.shared_by = Some(everyone.sample(rng, named).copied().collect());
            }
        }
        for patient in self.patients.iter_mut().filter(|patient| patient.fixed.is_none()) {
            if rng.random_bool(0.5) {
                patient.surgeons = Some(everyone.sample(rng, 1).copied().collect());
            }
        }
    }

    fn name_rooms(&mut self, rng: &mut impl RngExt) {
        for session in self.suites.iter_mut().filter_map(|suite| suite.session.as_mut()) {
            session.room_name = Some(ROOM_NAMES[session.number].into());
        }
        for patient in self.patients.iter_mut().filter(|patient| patient.fixed.is_none()) {
            let count = rng.random_range(1..=2);
            let rooms = ROOM_NAMES[..3].sample(rng, count).map(|name| name.to_string()).collect();
            patient.rooms = rng.random_bool(0.5).then_some(rooms);
        }
    }

    fn add_day_unit(&mut self, rng: &mut impl RngExt) {
        for day in 0..2 {
            let mut places = Beds::new(WardId(0), day, None, rng.random_range(1..=2));
            places.daytime = true;
            self.teams.beds.push(places);
        }
        self.patients.iter_mut().for_each(|patient| _ = patient.stay.get_or_insert(Stay::new(WardId(0), 0)));
    }
}
