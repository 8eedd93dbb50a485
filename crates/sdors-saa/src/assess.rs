use crate::policy::Room;
use crate::{Interval, Policy, SaaError};
use rayon::prelude::*;
use sdors_model::{Costs, Instance, PatientId, RoomList, Schedule, Stream};

/// The most fresh scenarios in one assessment.
pub const MOST_SAMPLES: usize = 1_000_000;
/// Scenarios are drawn this many at a time, so that memory does not grow with rooms times samples.
const BATCH: usize = 512;

/// The scenarios to judge a schedule on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sample {
    /// The instance's own.
    Own,
    /// New draws from the patients' laws.
    Drawn {
        /// How many.
        count: usize,
        /// The seed.
        seed: u64,
        /// The stream.
        stream: Stream,
    },
}

impl Sample {
    /// Draws from the evaluation stream, which no schedule is trained or chosen on.
    pub fn fresh(count: usize, seed: u64) -> Self {
        Self::Drawn { count, seed, stream: Stream::Evaluation }
    }

    pub(crate) fn durations<'a>(
        self,
        instance: &'a Instance,
        patient: PatientId,
    ) -> Box<dyn Iterator<Item = u16> + Send + 'a> {
        match self {
            Self::Own => Box::new(instance.scenarios().of(patient).iter().copied()),
            Self::Drawn { seed, stream, .. } => {
                Box::new(instance[patient].duration.draws(stream.rng(seed, &instance[patient].id)))
            }
        }
    }
}

/// How a schedule does under one policy.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The number of scenarios.
    pub samples: usize,
    /// The total cost.
    pub objective: Interval,
    /// Its mean in parts.
    pub costs: Costs,
    /// Patients cancelled, as a share of those booked.
    pub cancellation_rate: Interval,
    /// Minutes of surgery, as a share of the minutes of all rooms. Turnover is not surgery.
    pub utilization: Interval,
    /// The same, of the open rooms.
    pub open_utilization: Interval,
    /// Each patient's chance of being cancelled; 0 if postponed.
    pub cancel_chances: Vec<f64>,
    /// For each of the schedule's rooms: under [`Policy::Optimal`] the chance that its whole list is too long,
    /// and under [`Policy::InOrder`] the chance that it ends late.
    pub overrun_chances: Vec<f64>,
}

/// One scenario's totals.
#[derive(Clone, Copy, Default)]
struct Day {
    cost: f64,
    cancelled: u32,
    minutes: u32,
}

/// One room's stream of scenarios, and its counts so far.
struct Simulation<'a> {
    room: Room,
    durations: Vec<Box<dyn Iterator<Item = u16> + Send + 'a>>,
    cancellations: Vec<u32>,
    overruns: u32,
    cost: f64,
}

impl Simulation<'_> {
    fn advance(&mut self, policy: Policy, count: usize) -> Vec<Day> {
        let order: Vec<usize> = (0..self.durations.len()).collect();
        let mut minutes = Vec::new();
        let one = |_| {
            minutes.clear();
            minutes.extend(self.durations.iter_mut().filter_map(Iterator::next));
            let mut day = Day { minutes: minutes.iter().map(|&m| u32::from(m)).sum(), ..Day::default() };
            self.overruns += u32::from(self.room.run(policy, &order, &minutes, |case| {
                self.cancellations[case] += 1;
                day = Day {
                    cost: day.cost + self.room.costs[case],
                    cancelled: day.cancelled + 1,
                    minutes: day.minutes - u32::from(minutes[case]),
                };
            }));
            self.cost += day.cost;
            day
        };
        (0..count).map(one).collect()
    }
}

/// Runs a feasible schedule, in its own running order, on every scenario of the sample.
pub fn assess(
    instance: &Instance,
    schedule: &Schedule,
    policy: Policy,
    sample: Sample,
) -> Result<Assessment, SaaError> {
    let samples = match sample {
        Sample::Own => instance.scenarios().count(),
        Sample::Drawn { count: count @ 2..=MOST_SAMPLES, .. } => count,
        Sample::Drawn { count, .. } => {
            return Err(SaaError::Invalid(format!("there must be 2 to {MOST_SAMPLES} samples, not {count}")));
        }
    };
    if let Some(violation) = schedule.violations(instance).first() {
        return Err(SaaError::Invalid(violation.to_string()));
    }
    let simulation = |list: &RoomList| Simulation {
        room: Room::new(instance, list),
        durations: list.patients.iter().map(|&patient| sample.durations(instance, patient)).collect(),
        cancellations: vec![0; list.patients.len()],
        overruns: 0,
        cost: 0.0,
    };
    let mut rooms: Vec<Simulation<'_>> = schedule.rooms().iter().map(simulation).collect();
    let mut days = vec![Day::default(); samples];
    for batch in days.chunks_mut(BATCH) {
        let by_room: Vec<Vec<Day>> =
            rooms.par_iter_mut().map(|room| room.advance(policy, batch.len())).collect();
        for room in by_room {
            for (total, day) in batch.iter_mut().zip(room) {
                *total = Day {
                    cost: total.cost + day.cost,
                    cancelled: total.cancelled + day.cancelled,
                    minutes: total.minutes + day.minutes,
                };
            }
        }
    }

    let share = |count: u32| f64::from(count) / samples as f64;
    let mut cancel_chances = vec![0.0; instance.patients().len()];
    for (list, room) in schedule.rooms().iter().zip(&rooms) {
        list.patients
            .iter()
            .zip(&room.cancellations)
            .for_each(|(patient, &count)| cancel_chances[patient.0] = share(count));
    }
    let mut costs = schedule.costs(instance, |_| 0.0);
    let certain = costs.total();
    costs.cancellation += rooms.iter().map(|room| room.cost).sum::<f64>() / samples as f64;
    let interval = |of: &dyn Fn(&Day) -> f64| Interval::of(&days.iter().map(of).collect::<Vec<_>>());
    let ratio = |part: u32, whole: usize| f64::from(part) / whole.max(1) as f64;
    let booked = schedule.rooms().iter().map(|list| list.patients.len()).sum();
    let all_minutes = instance.suites().iter().map(|suite| suite.rooms * usize::from(suite.minutes)).sum();
    let open_minutes = schedule.rooms().iter().map(|list| usize::from(instance[list.suite].minutes)).sum();
    Ok(Assessment {
        samples,
        objective: Interval::new(costs.total(), interval(&|day| certain + day.cost).half_width),
        costs,
        cancellation_rate: interval(&|day| ratio(day.cancelled, booked)),
        utilization: interval(&|day| ratio(day.minutes, all_minutes)),
        open_utilization: interval(&|day| ratio(day.minutes, open_minutes)),
        cancel_chances,
        overrun_chances: rooms.iter().map(|room| share(room.overruns)).collect(),
    })
}
