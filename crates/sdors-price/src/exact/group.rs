use crate::duals::Class;
use crate::problem::Problem;
use sdors_model::PatientId;

/// Classes that differ only in their day, and share one search. It runs on the profits of the earliest; a
/// list gains less on a later day by its patients' daily costs.
pub(super) struct Group<'a> {
    pub earliest: &'a Class,
    /// Each class's index, the class, and the days since the earliest.
    pub members: Vec<(usize, &'a Class, f64)>,
    /// The lowest daily cost of a candidate, which is not negative if there are several members.
    pub least_daily: f64,
}

impl<'a> Group<'a> {
    pub fn all(problem: &Problem<'_>, classes: &'a [Class]) -> Vec<Self> {
        let day = |class: &Class| problem.pools[class.pools[0]].day;
        let mut by_day: Vec<(usize, &Class)> = classes.iter().enumerate().collect();
        by_day.sort_by_key(|(_, class)| day(class));
        let mut groups: Vec<(Vec<PatientId>, Self)> = Vec::new();
        for (index, class) in by_day {
            let mut candidates = class.candidates.clone();
            candidates.sort_unstable();
            let least_daily =
                candidates.iter().map(|&p| problem.instance[p].daily_cost).reduce(f64::min).unwrap_or(0.0);
            let shares = |(others, group): &&mut (Vec<PatientId>, Self)| {
                least_daily >= 0.0
                    && (group.earliest.capacity, &group.earliest.pinned, others)
                        == (class.capacity, &class.pinned, &candidates)
            };
            match groups.iter_mut().find(shares) {
                Some((_, group)) => {
                    group.members.push((index, class, (day(class) - day(group.earliest)) as f64))
                }
                None => groups.push((
                    candidates,
                    Self { earliest: class, members: vec![(index, class, 0.0)], least_daily },
                )),
            }
        }
        groups.into_iter().map(|(_, group)| group).collect()
    }
}
