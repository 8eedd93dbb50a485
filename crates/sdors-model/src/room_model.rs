use crate::{Costs, Instance, PatientId, Schedule, SuiteId};

/// How a room's day unfolds, and so what a list costs. Local search and the master problem know a room only
/// through this.
///
/// A model is built for one [`Instance`], and takes that instance's indices.
pub trait RoomModel: Sync {
    /// The expected cost of what can go wrong on a list in one of the suite's rooms. It is never negative,
    /// does not depend on the order of `list`, and is infinite if the model forbids the list.
    fn risk(&self, suite: SuiteId, list: &[PatientId]) -> f64;

    /// Whether every list has the same risk in both suites.
    fn alike(&self, one: SuiteId, other: SuiteId) -> bool;

    /// The costs of a schedule that keeps the instance's rules. Their total is infinite if a list is forbidden.
    fn costs(&self, instance: &Instance, schedule: &Schedule) -> Costs {
        schedule.costs(instance, |list| self.risk(list.suite, &list.patients))
    }
}
