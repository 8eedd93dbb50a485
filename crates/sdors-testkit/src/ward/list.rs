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
    let limit = usize::from(instance[suite].minutes - instance[suite].start_delay - instance[suite].reserve);
    let mut figures = ListFigures::default();
    let mut moments = BTreeMap::from([(Moment { next_start: 0, last_end: 0 }, 1.0)]);
    for &patient in list {
        let turnover = usize::from(instance[patient].turnover.unwrap_or(instance.turnover()));
        let latest_start = limit as f64 - instance[patient].duration.expected() + 1e-6;
        let (starting, mut next): (BTreeMap<Moment, f64>, BTreeMap<Moment, f64>) =
            moments.into_iter().partition(|&(moment, _)| moment.next_start as f64 <= latest_start);
        figures.cancel_chances.push(next.values().sum());
        let mut ends = vec![0.0; limit + laws[patient.0].last().map_or(0, |&(minutes, _)| minutes)];
        for (moment, chance) in starting {
            laws[patient.0]
                .iter()
                .for_each(|(minutes, other)| ends[moment.next_start + minutes] += chance * other);
        }
        for (end, chance) in ends.into_iter().enumerate().filter(|&(_, chance)| chance > 0.0) {
            *next.entry(Moment { next_start: end + turnover, last_end: end }).or_default() += chance;
        }
        moments = next;
    }
    moments
        .into_iter()
        .for_each(|(moment, chance)| *figures.ends.entry(moment.last_end).or_default() += chance);
    for (end, chance) in figures.ends.range(limit + 1..) {
        figures.late_chance += chance;
        figures.late_minutes += chance * (end - limit) as f64;
    }
    figures
}

/// Where a list stands between two cases.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Moment {
    next_start: usize,
    last_end: usize,
}
