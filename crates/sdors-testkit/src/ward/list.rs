use sdors_model::{Instance, Lognormal, PatientId, SuiteId};
use statrs::distribution::{ContinuousCDF, LogNormal};
use std::collections::BTreeMap;

/// Each whole number of minutes that a case can take, with its chance.
pub fn chances_of_minutes(law: &Lognormal) -> Vec<(usize, f64)> {
    let variance = (1.0 + (law.sd() / law.mean()).powi(2)).ln();
    let Ok(whole) = LogNormal::new(law.mean().ln() - variance / 2.0, variance.sqrt()) else {
        return vec![(law.mean().round() as usize, 1.0)];
    };
    let (min, max) = law.range().into_inner();
    let above = |minutes: f64| whole.sf(minutes.clamp(min, max));
    let chance = |minutes: usize| {
        let from = if minutes == 1 { 0.0 } else { minutes as f64 - 0.5 };
        (above(from) - above(minutes as f64 + 0.5)) / (above(min) - above(max))
    };
    (1..=max.ceil() as usize)
        .map(|minutes| (minutes, chance(minutes)))
        .filter(|&(_, chance)| chance > 1e-19)
        .collect()
}

/// What becomes of a list.
#[derive(Debug, Default)]
pub struct ListFigures {
    /// In the list's order.
    pub cancel_chances: Vec<f64>,
    /// The chance of ending past the limit.
    pub late_chance: f64,
    /// The expected minutes of that.
    pub late_minutes: f64,
    /// The chance of each minute at which the last case may end.
    pub ends: BTreeMap<usize, f64>,
}

/// Follows every possible time of day through a list, given each patient's [`chances_of_minutes`].
pub fn list_figures(
    instance: &Instance,
    laws: &[Vec<(usize, f64)>],
    suite: SuiteId,
    list: &[PatientId],
) -> ListFigures {
    let run = list.iter().fold(Run::new(instance, suite), |run, &patient| run.then(instance, laws, patient));
    let mut ends = BTreeMap::new();
    run.moments.iter().for_each(|moment| *ends.entry(moment.last_end).or_default() += moment.chance);
    ListFigures {
        late_chance: run.late_chance(),
        late_minutes: run.late_minutes(),
        cancel_chances: run.cancel_chances,
        ends,
    }
}

/// A list as far as it has run.
#[derive(Clone)]
pub(super) struct Run {
    limit: usize,
    moments: Vec<Moment>,
    pub cancel_chances: Vec<f64>,
}

/// One way in which a list may stand between two cases.
#[derive(Clone, Copy)]
struct Moment {
    next_start: usize,
    last_end: usize,
    chance: f64,
}

impl Run {
    pub fn new(instance: &Instance, suite: SuiteId) -> Self {
        let suite = &instance[suite];
        Self {
            limit: usize::from(suite.minutes - suite.start_delay - suite.reserve),
            moments: vec![Moment { next_start: 0, last_end: 0, chance: 1.0 }],
            cancel_chances: Vec::new(),
        }
    }

    /// The same with one more case.
    pub fn then(&self, instance: &Instance, laws: &[Vec<(usize, f64)>], patient: PatientId) -> Self {
        let turnover = usize::from(instance[patient].turnover.unwrap_or(instance.turnover()));
        let latest_start = self.limit as f64 - instance[patient].duration.expected() + 1e-6;
        let (starting, mut moments): (Vec<Moment>, Vec<Moment>) =
            self.moments.iter().partition(|moment| moment.next_start as f64 <= latest_start);
        let cancel_chance = moments.iter().map(|moment| moment.chance).sum();
        let mut ends = vec![0.0; self.limit + laws[patient.0].last().map_or(0, |&(minutes, _)| minutes)];
        for moment in starting {
            for (minutes, chance) in &laws[patient.0] {
                ends[moment.next_start + minutes] += moment.chance * chance;
            }
        }
        let possible = ends.into_iter().enumerate().filter(|&(_, chance)| chance > 0.0);
        moments.extend(possible.map(|(end, chance)| Moment {
            next_start: end + turnover,
            last_end: end,
            chance,
        }));
        Self {
            limit: self.limit,
            moments,
            cancel_chances: [&self.cancel_chances[..], &[cancel_chance]].concat(),
        }
    }

    fn late(&self) -> impl Iterator<Item = &Moment> {
        self.moments.iter().filter(|moment| moment.last_end > self.limit)
    }

    pub fn late_chance(&self) -> f64 {
        self.late().map(|moment| moment.chance).sum()
    }

    pub fn late_minutes(&self) -> f64 {
        self.late().map(|moment| moment.chance * (moment.last_end - self.limit) as f64).sum()
    }
}
