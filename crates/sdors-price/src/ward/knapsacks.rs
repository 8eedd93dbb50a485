//! The [knapsack](Knapsack) ceilings of one problem, at each level of detail, and the envelopes that they share.

use super::endings::Ending;
use super::search::line_up;
use crate::master::problem::Problem;
use crate::pricing::subproblem::Subproblem;
use rustc_hash::FxHashSet;
use sdors_model::PatientId;
use sdors_ward::InOrder;
use sdors_ward::steps::{Knapsack, Resolution, Room, Tails};
use std::sync::OnceLock;

/// How finely a knapsack works.
pub(super) struct Level {
    resolution: Resolution,
    passes: usize,
    /// The levels differ in it, since the lowest of their ceilings counts.
    credit: f64,
    /// The most that its ceiling is expected to be too high by, as a share of the threshold.
    pub usual_error: f64,
}

pub(super) const LEVELS: [Level; 3] = [
    Level { resolution: Resolution { variances: 60, skews: 2 }, passes: 2, credit: 0.9, usual_error: 0.08 },
    Level { resolution: Resolution { variances: 130, skews: 3 }, passes: 3, credit: 0.5, usual_error: 0.06 },
    Level { resolution: Resolution { variances: 280, skews: 4 }, passes: 4, credit: 0.8, usual_error: 0.05 },
];
/// Rooms share envelopes with longer ones up to this ratio of their minutes.
const SHARING_RATIO: f64 = 1.3;
/// The work of extending a vector of states, and of adding a law to a class's envelopes for each minute of the day.
const WORK_PER_VECTOR: u64 = 20;
const ENVELOPE_WORK_PER_MINUTE: u64 = 6;
/// A law that many patients have is added about this many times.
const COPIES_OF_A_LAW: usize = 3;
/// A pass extends about one vector for this many minutes of the day, in each class and stage.
const MINUTES_PER_VECTOR: usize = 250;

/// The pools with rooms of about one length.
struct Group {
    /// With the most minutes and the highest limit of any.
    room: Room,
    pools: usize,
    patients: Vec<PatientId>,
    /// About how many times a law is added to each class.
    additions: usize,
    /// By level. Nothing if the time ran out.
    tails: [OnceLock<Option<Tails>>; LEVELS.len()],
}

pub(super) struct Knapsacks<'a> {
    problem: &'a Problem<'a>,
    model: &'a InOrder,
    groups: Vec<Group>,
    /// For each pool, unless it has a patient who cannot be in a knapsack.
    group_of: Vec<Option<usize>>,
}

/// What a knapsack proves, and the work that it took.
pub(super) struct Proved {
    /// No list with another last case beats the threshold.
    pub endings: Vec<Ending>,
    pub work: u64,
}

fn patients_of<'a>(problem: &'a Problem<'_>, pool: usize) -> impl Iterator<Item = PatientId> + 'a {
    problem.candidates[pool].iter().chain(&problem.pools()[pool].pinned).copied()
}

impl<'a> Knapsacks<'a> {
    pub fn new(problem: &'a Problem<'a>, model: &'a InOrder) -> Self {
        let minutes = |pool: usize| model.room(problem.pools()[pool].suite).minutes as f64;
        let mut pools: Vec<usize> = (0..problem.pools().len()).collect();
        pools.retain(|&pool| {
            patients_of(problem, pool).all(|patient| Knapsack::takes(model.case(patient).cancel_limit))
        });
        pools.sort_by(|&a, &b| minutes(b).total_cmp(&minutes(a)));

        let mut knapsacks =
            Self { problem, model, groups: Vec::new(), group_of: vec![None; problem.pools().len()] };
        let mut left = &pools[..];
        while let Some(&longest) = left.first() {
            let (alike, shorter) = left
                .split_at(left.partition_point(|&pool| SHARING_RATIO * minutes(pool) >= minutes(longest)));
            alike.iter().for_each(|&pool| knapsacks.group_of[pool] = Some(knapsacks.groups.len()));
            knapsacks.groups.push(Group::new(problem, model, alike));
            left = shorter;
        }
        knapsacks
    }

    pub fn group_of(&self, subproblem: &Subproblem) -> Option<usize> {
        self.group_of[subproblem.pools[0]]
    }

    /// About the work of a ceiling, with its share of the envelopes if they are still to be made. Nothing if the
    /// subproblem has no knapsack.
    pub fn expected_work(&self, subproblem: &Subproblem, level: usize) -> Option<u64> {
        let group = &self.groups[self.group_of(subproblem)?];
        let Level { resolution, passes, .. } = LEVELS[level];
        let vectors = passes * subproblem.candidates.len() * resolution.classes() * group.room.minutes
            / MINUTES_PER_VECTOR;
        let of_envelopes = if group.tails[level].get().is_none() { group.envelope_work(level) } else { 0 };
        Some(
            WORK_PER_VECTOR * vectors as u64
                + of_envelopes * subproblem.pools.len() as u64 / group.pools as u64,
        )
    }

    /// Makes a group's envelopes unless they are there, and returns the work of that.
    pub fn prepare(&self, group: usize, level: usize) -> u64 {
        let group = &self.groups[group];
        let mut work = 0;
        group.tails[level].get_or_init(|| {
            work = group.envelope_work(level);
            Tails::new(self.model, &group.patients, group.room, LEVELS[level].resolution, || {
                self.problem.tracker.expired()
            })
        });
        work
    }

    /// Nothing if the envelopes are not [prepared](Self::prepare), or the knapsack cannot bound these lists.
    pub fn prove(&self, subproblem: &Subproblem, level: usize) -> Option<Proved> {
        let tails = self.groups[self.group_of(subproblem)?].tails[level].get()?.as_ref()?;
        let Level { passes, credit, .. } = LEVELS[level];
        let line_up = line_up(self.model, subproblem, subproblem.candidates.iter().copied());
        let ceilings =
            Knapsack::new(&line_up, tails, credit)?.ceilings(passes, || self.problem.tracker.expired())?;
        let endings = line_up
            .stages
            .iter()
            .zip(ceilings.by_last_case)
            .map(|(stage, ceiling)| Ending { last: stage.patient, ceiling });
        let endings = endings.filter(|ending| ending.ceiling > subproblem.threshold).collect();
        Some(Proved { endings, work: WORK_PER_VECTOR * ceilings.vectors })
    }
}

impl Group {
    /// The longest pool comes first.
    fn new(problem: &Problem<'_>, model: &InOrder, pools: &[usize]) -> Self {
        let mut is_in = vec![false; problem.patients()];
        pools.iter().flat_map(|&pool| patients_of(problem, pool)).for_each(|patient| is_in[patient.0] = true);
        let patients: Vec<PatientId> =
            problem.instance.patient_ids().filter(|patient| is_in[patient.0]).collect();
        let laws: FxHashSet<usize> = patients.iter().map(|&patient| model.case(patient).law).collect();
        let each = pools.iter().map(|&pool| &problem.pools()[pool]);
        let late_limit = each.map(|pool| model.late_limit(pool.suite, &pool.pinned)).fold(0.0, f64::max);
        Self {
            room: Room { late_limit, ..model.room(problem.pools()[pools[0]].suite) },
            pools: pools.len(),
            additions: patients.len().min(COPIES_OF_A_LAW * laws.len()),
            patients,
            tails: Default::default(),
        }
    }

    fn envelope_work(&self, level: usize) -> u64 {
        ENVELOPE_WORK_PER_MINUTE
            * (self.room.minutes * self.additions * LEVELS[level].resolution.classes()) as u64
    }
}
