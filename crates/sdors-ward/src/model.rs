use crate::clock::{Chances, Clock};
use crate::law::Law;
use crate::outlook::Outlook;
use crate::rough::{self, RoughClock, RoughLaw};
use fearless_simd::Level;
use sdors_model::part::Part;
use sdors_model::sharing::pinned_by_room;
use sdors_model::{Costs, Instance, Lognormal, PatientId, RoomList, RoomModel, Schedule, SuiteId};
use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

/// A chance may be this far over its limit, which rounding alone can cause.
pub const CHANCE_TOLERANCE: f64 = 1e-9;

/// A patient as a list sees them.
#[derive(Debug, Clone, Copy)]
pub struct Case {
    /// The index of their law; patients with the same distribution and turnover share one.
    pub law: usize,
    /// Their place in the running order of all patients. Nothing else of the order may be assumed.
    pub rank: usize,
    /// About the minutes that they take, with one turnover. It needs no tables, and only steers.
    pub load: f64,
    /// About the variance of those minutes.
    pub variance: f64,
    /// What a cancellation costs.
    pub cancel_cost: f64,
    /// The highest chance of cancellation that a list may give them.
    pub cancel_limit: f64,
    /// The chance of ending late that the fixed bookings of their room have by themselves; else 0.
    pub excused_late: f64,
}

impl Case {
    /// False if it would be cancelled, or would end late, too often even with the whole day before it.
    pub(crate) fn can_be_listed(&self, law: &Law, room: Room) -> bool {
        let least_started = 1.0 - self.cancel_limit - CHANCE_TOLERANCE;
        let ends_in_time = || least_started * law.longer[room.minutes] <= room.late_limit + CHANCE_TOLERANCE;
        least_started <= 0.0 || (law.need <= room.minutes && ends_in_time())
    }
}

/// A suite's room as a list sees it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Room {
    /// The time limit.
    pub minutes: usize,
    /// The cost of each minute past it.
    pub overtime_cost: f64,
    /// The highest chance of ending late.
    pub late_limit: f64,
}

/// What becomes of one list.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// Each patient's chance of cancellation, in the list's order.
    pub cancel_chances: Vec<f64>,
    /// The chance that the last case ends past the limit.
    pub late_chance: f64,
    /// The expected minutes past the limit.
    pub late_minutes: f64,
    /// The expected cost of cancellations.
    pub cancellation: f64,
    /// The expected cost of overtime.
    pub overtime: f64,
}

/// A law and its tables, which are made when first needed: most of a long waiting list never needs them.
#[derive(Debug)]
struct Tabulated {
    duration: Lognormal,
    turnover: usize,
    exact: OnceLock<Law>,
    rough: OnceLock<Box<RoughLaw>>,
}

/// The ward's [`RoomModel`] for one instance. A list's risk is the expected cost of its cancellations and its
/// overtime in [running order](Self::in_running_order), and is infinite if the list breaks a limit on risk.
///
/// Bookings that are fixed to a room and break a limit by themselves raise that limit to what they need.
#[derive(Debug, Clone)]
pub struct InOrder {
    level: Level,
    longest_turnover: usize,
    /// The minutes of a cell of the coarse grid.
    step: usize,
    longest_day: usize,
    laws: Arc<[Tabulated]>,
    cases: Vec<Case>,
    rooms: Vec<Room>,
}

impl InOrder {
    /// The instance's model, for the widest vector instructions that this processor has.
    pub fn new(instance: &Instance) -> Self {
        let room = |suite: &sdors_model::Suite| Room {
            minutes: suite.list_minutes().into(),
            overtime_cost: suite.overtime_cost,
            late_limit: suite.max_late_chance,
        };
        let rooms: Vec<Room> = instance.suites().iter().map(room).collect();
        let longest_day = rooms.iter().map(|room| room.minutes).max().unwrap_or(1);
        let step = rough::step_for(longest_day);
        let (laws, cases) = distinct_laws(instance);
        let longest_turnover = laws.iter().map(|law| law.turnover).max().unwrap_or(0);
        let mut model = Self {
            level: Level::new(),
            longest_turnover,
            step,
            longest_day,
            laws: laws.into(),
            cases,
            rooms,
        };
        model.excuse_fixed_bookings(instance);
        model
    }

    fn excuse_fixed_bookings(&mut self, instance: &Instance) {
        for ((suite, _), patients) in pinned_by_room(instance) {
            let patients = self.in_running_order(&patients);
            let alone = self.figures(suite, &patients);
            for (patient, chance) in patients.iter().zip(alone.cancel_chances) {
                let case = &mut self.cases[patient.0];
                case.cancel_limit = case.cancel_limit.max(chance);
                case.excused_late = alone.late_chance;
            }
        }
    }

    /// The same order and limits, with no cost for cancellations or overtime: it tells only which lists are allowed.
    pub fn without_costs(mut self) -> Self {
        self.cases.iter_mut().for_each(|case| case.cancel_cost = 0.0);
        self.rooms.iter_mut().for_each(|room| room.overtime_cost = 0.0);
        self
    }

    /// The patients in the instance's [running order](sdors_model::RunningOrder).
    pub fn in_running_order(&self, patients: &[PatientId]) -> Vec<PatientId> {
        let mut ordered = patients.to_vec();
        ordered.sort_unstable_by_key(|patient| self.cases[patient.0].rank);
        ordered
    }

    /// The same schedule with every list in running order.
    pub fn ordered(&self, schedule: &Schedule) -> Schedule {
        let order = |list: &RoomList| {
            let mut list = list.clone();
            list.patients = self.in_running_order(&list.patients);
            list
        };
        Schedule::new(schedule.rooms().iter().map(order))
    }

    /// The exact figures of a list that is run in the order given, in a room of the suite.
    pub fn figures(&self, suite: SuiteId, list: &[PatientId]) -> Figures {
        let room = self.room(suite);
        let mut figures = Figures::default();
        for (case, chances) in self.run(room, list) {
            figures.cancel_chances.push(chances.cancel);
            figures.cancellation += case.cancel_cost * chances.cancel;
            figures.late_chance += chances.late;
            figures.late_minutes += chances.late_minutes;
        }
        figures.overtime = room.overtime_cost * figures.late_minutes;
        figures
    }

    /// Each case with its chances. The clock moves on only when another case is asked for.
    fn run(&self, room: Room, list: &[PatientId]) -> impl Iterator<Item = (Case, Chances)> {
        let mut clock = self.opening(room);
        let mut previous: Option<&Law> = None;
        list.iter().map(move |&patient| {
            let case = self.case(patient);
            if let Some(law) = previous.replace(self.law(case)) {
                clock = clock.after(law);
            }
            (case, clock.chances(self.law(case)))
        })
    }

    /// The law of a case as it was given.
    pub(crate) fn duration(&self, case: Case) -> &Lognormal {
        &self.laws[case.law].duration
    }

    /// The highest chance of ending late that a list with these patients may have.
    #[doc(hidden)]
    pub fn late_limit(&self, suite: SuiteId, list: &[PatientId]) -> f64 {
        list.iter()
            .map(|&patient| self.case(patient).excused_late)
            .fold(self.room(suite).late_limit, f64::max)
    }
}

/// The parts that pricing works with.
#[doc(hidden)]
impl InOrder {
    #[inline]
    pub fn level(&self) -> Level {
        self.level
    }

    #[inline]
    pub fn step(&self) -> usize {
        self.step
    }

    #[inline]
    pub fn case(&self, patient: PatientId) -> Case {
        self.cases[patient.0]
    }

    #[inline]
    pub fn room(&self, suite: SuiteId) -> Room {
        self.rooms[suite.0]
    }

    #[inline]
    pub fn longest_turnover(&self) -> usize {
        self.longest_turnover
    }

    #[inline]
    pub fn law(&self, case: Case) -> &Law {
        let Tabulated { duration, turnover, exact, .. } = &self.laws[case.law];
        // One minute more, so that a clock with no case that starts still points into the tables.
        exact.get_or_init(|| Law::new(duration, *turnover, self.longest_day + 1))
    }

    #[inline]
    pub fn rough_law(&self, case: Case) -> &RoughLaw {
        self.laws[case.law].rough.get_or_init(|| Box::new(RoughLaw::new(self.law(case), self.step)))
    }

    /// The law of every patient, if they have just one.
    pub fn only_law(&self) -> Option<&Law> {
        let first = *self.cases.first()?;
        self.cases.iter().all(|case| case.law == first.law).then(|| self.law(first))
    }

    /// The same model for a part's own instance. The two share their tables.
    pub fn of_part(&self, part: &Part) -> Self {
        Self {
            laws: self.laws.clone(),
            cases: part.patients.iter().map(|&patient| self.case(patient)).collect(),
            rooms: part.suites.iter().map(|&suite| self.room(suite)).collect(),
            ..*self
        }
    }

    pub fn opening(&self, room: Room) -> Clock {
        Clock::opening(self.level, room.minutes)
    }

    pub fn rough_opening(&self, room: Room) -> RoughClock {
        RoughClock::opening(room.minutes, self.step)
    }

    pub fn closing(&self, room: Room) -> Outlook {
        Outlook::of_nobody(self.level, room.minutes)
    }
}

/// Each distribution with its turnover once, and each patient's case.
fn distinct_laws(instance: &Instance) -> (Vec<Tabulated>, Vec<Case>) {
    let mut laws = Vec::new();
    let mut known = HashMap::new();
    let mut cases = Vec::new();
    for (id, patient) in instance.patient_ids().zip(instance.patients()) {
        let (duration, turnover) = (patient.duration, instance.turnover_after(id));
        let parameters = [duration.mean(), duration.sd(), *duration.range().start(), *duration.range().end()];
        let law = *known.entry((parameters.map(f64::to_bits), turnover)).or_insert_with(|| {
            laws.push(Tabulated {
                duration,
                turnover: turnover.into(),
                exact: OnceLock::new(),
                rough: OnceLock::new(),
            });
            laws.len() - 1
        });
        cases.push(Case {
            law,
            rank: 0,
            load: duration.expected() + f64::from(turnover),
            variance: duration.sd().powi(2),
            cancel_cost: patient.cancel_cost,
            cancel_limit: patient.max_cancel_chance,
            excused_late: 0.0,
        });
    }
    let order = instance.running_order().of(instance.patients());
    order.into_iter().enumerate().for_each(|(rank, patient)| cases[patient].rank = rank);
    (laws, cases)
}

impl RoomModel for InOrder {
    fn risk(&self, suite: SuiteId, list: &[PatientId]) -> f64 {
        let room = self.room(suite);
        let late_limit = self.late_limit(suite, list);
        let mut risk = 0.0;
        let mut late = 0.0;
        for (case, chances) in self.run(room, &self.in_running_order(list)) {
            late += chances.late;
            if chances.cancel > case.cancel_limit + CHANCE_TOLERANCE || late > late_limit + CHANCE_TOLERANCE {
                return f64::INFINITY;
            }
            risk += case.cancel_cost * chances.cancel + room.overtime_cost * chances.late_minutes;
        }
        risk
    }

    fn alike(&self, one: SuiteId, other: SuiteId) -> bool {
        self.room(one) == self.room(other)
    }

    fn costs(&self, instance: &Instance, schedule: &Schedule) -> Costs {
        let mut overtime = 0.0;
        let mut costs = schedule.costs(instance, |list| {
            let patients = self.in_running_order(&list.patients);
            let figures = self.figures(list.suite, &patients);
            let keeps = |chance: f64, limit: f64| chance <= limit + CHANCE_TOLERANCE;
            let mut each = patients.iter().zip(&figures.cancel_chances);
            let is_allowed = each.all(|(&patient, &chance)| keeps(chance, self.case(patient).cancel_limit))
                && keeps(figures.late_chance, self.late_limit(list.suite, &patients));
            overtime += figures.overtime;
            if is_allowed { figures.cancellation } else { f64::INFINITY }
        });
        costs.overtime = overtime;
        costs
    }
}
