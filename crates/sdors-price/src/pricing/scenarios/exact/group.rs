use crate::pricing::scenarios::room::Room;
use crate::pricing::subproblem::Subproblem;
use sdors_model::PatientId;

pub(super) struct Member {
    /// The index of its subproblem.
    pub subproblem: usize,
    pub threshold: f64,
    /// The days since the group's earliest.
    pub days_later: f64,
}

/// Subproblems that differ only in their day, and share one search. It runs on the profits of the earliest; a
/// list gains less on a later day by its patients' daily costs.
pub(super) struct Group<'a> {
    pub earliest: &'a Subproblem,
    pub members: Vec<Member>,
    /// The lowest daily cost of a candidate, which is not negative if there are several members.
    pub least_daily: f64,
    /// In rising order.
    candidates: Vec<PatientId>,
}

impl<'a> Group<'a> {
    pub fn all(room: Room<'_>, subproblems: &'a [Subproblem]) -> Vec<Self> {
        let mut by_day: Vec<(usize, &Subproblem)> = subproblems.iter().enumerate().collect();
        by_day.sort_by_key(|(_, subproblem)| subproblem.day);
        let mut groups: Vec<Self> = Vec::new();
        for (index, subproblem) in by_day {
            let mut candidates = subproblem.candidates.clone();
            candidates.sort_unstable();
            let daily_costs = candidates.iter().map(|&patient| room.problem.instance[patient].daily_cost);
            let least_daily = daily_costs.reduce(f64::min).unwrap_or(0.0);
            let can_share = |group: &&mut Self| {
                least_daily >= 0.0
                    && room.capacity(group.earliest) == room.capacity(subproblem)
                    && group.earliest.pinned == subproblem.pinned
                    && group.candidates == candidates
            };
            let member = |earliest: &Subproblem| Member {
                subproblem: index,
                threshold: subproblem.threshold,
                days_later: (subproblem.day - earliest.day) as f64,
            };
            match groups.iter_mut().find(can_share) {
                Some(group) => group.members.push(member(group.earliest)),
                None => groups.push(Self {
                    earliest: subproblem,
                    members: vec![member(subproblem)],
                    least_daily,
                    candidates,
                }),
            }
        }
        groups
    }
}
