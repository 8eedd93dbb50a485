//! Short ways to use the tracker and local search with the paper's room model.

use crate::first_fit::first_fit;
use crate::local::{Annealing, fill_greedily};
use crate::progress::{Stop, Tracker};
use sdors_knapsack::Recourse;
use sdors_model::{Instance, PatientId, Schedule, SuiteId};
use std::collections::BTreeMap;

impl Tracker<Recourse> {
    /// Starts the clock on the instance's scenarios, with [`first_fit`] as the schedule to beat, or a kept schedule
    /// if that is better.
    pub fn new(instance: Instance, stop: Stop) -> Self {
        let tracker = Self::with_model(instance, stop, Recourse::new, |instance, _| first_fit(instance));
        if let Some(kept) = kept_schedule(tracker.instance()) {
            tracker.offer(fill_greedily(tracker.instance(), tracker.model(), &kept));
            tracker.offer(kept);
        }
        tracker
    }

    /// The scenarios' kernel.
    pub fn recourse(&self) -> &Recourse {
        self.model()
    }
}

/// The lists of the schedule that is kept, if one is, with the patients who are fixed to a room.
fn kept_schedule(instance: &Instance) -> Option<Schedule> {
    instance.patients().iter().find(|patient| patient.kept_room.is_some())?;
    let mut lists: BTreeMap<(SuiteId, usize), Vec<PatientId>> = BTreeMap::new();
    for id in instance.patient_ids() {
        let room = instance[id].fixed_room().or(instance[id].kept_room);
        if let Some(place) = instance.fixed_suite(id).zip(room) {
            lists.entry(place).or_default().push(id);
        }
    }
    Some(Schedule::from_lists(instance, lists.into_iter().map(|((suite, _), patients)| (suite, patients))))
}

impl Annealing {
    /// [`improve_with`](Self::improve_with) on the instance's scenarios.
    pub fn improve(
        &self,
        instance: &Instance,
        recourse: &Recourse,
        start: &Schedule,
        stop: impl Fn() -> bool,
    ) -> Schedule {
        self.improve_with(instance, recourse, start, stop)
    }
}
