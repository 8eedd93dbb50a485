use crate::pricing::subproblem::Subproblem;
use crate::scenarios::room::Room;
use sdors_model::PatientId;

/// Which subproblems share a search, of those that differ only in their day and capacity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pooling {
    SameCapacity,
    /// Lists are then pruned as if every room were the longest. That is quicker where few come near a threshold.
    AnyCapacity,
}

pub(super) struct Member {
    /// The index of its subproblem.
    pub subproblem: usize,
    pub threshold: f64,
    /// The days since the group's earliest.
    pub days_later: f64,
    pub capacity: u16,
}

/// Subproblems that share one search. It runs on the profits of the earliest; a
/// list gains less on a later day by its patients' daily costs.
pub(super) struct Group<'a> {
    pub earliest: &'a Subproblem,
    pub members: Vec<Member>,
    /// The lowest daily cost of a candidate, which is not negative if there are several members.
    pub least_daily: f64,
    /// The largest of the members' capacities.
    pub capacity: u16,
    /// In rising order.
    candidates: Vec<PatientId>,
}

impl<'a> Group<'a> {
    pub fn all(room: Room<'_>, subproblems: &'a [Subproblem], pooling: Pooling) -> Vec<Self> {
        let mut by_day: Vec<(usize, &Subproblem)> = subproblems.iter().enumerate().collect();
        by_day.sort_by_key(|(_, subproblem)| subproblem.day);
        let mut groups: Vec<Self> = Vec::new();
        for (index, subproblem) in by_day {
            let mut candidates = subproblem.candidates.clone();
            candidates.sort_unstable();
            let daily_costs = candidates.iter().map(|&patient| room.problem.instance[patient].daily_cost);
            let least_daily = daily_costs.reduce(f64::min).unwrap_or(0.0);
            let capacity = room.capacity(subproblem);
            let can_share = |group: &&mut Self| {
                least_daily >= 0.0
                    && (pooling == Pooling::AnyCapacity || group.capacity == capacity)
                    && group.earliest.pinned == subproblem.pinned
                    && group.candidates == candidates
            };
            let member = |earliest: &Subproblem| Member {
                subproblem: index,
                threshold: subproblem.threshold,
                days_later: (subproblem.day - earliest.day) as f64,
                capacity,
            };
            match groups.iter_mut().find(can_share) {
                Some(group) => {
                    group.members.push(member(group.earliest));
                    group.capacity = group.capacity.max(capacity);
                }
                None => groups.push(Self {
                    earliest: subproblem,
                    members: vec![member(subproblem)],
                    least_daily,
                    capacity,
                    candidates,
                }),
            }
        }
        groups
    }
}
