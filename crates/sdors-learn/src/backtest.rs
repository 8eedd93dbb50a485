//! Learning on a log's earlier cases, and predicting its later ones.

use crate::case::{Case, Experience};
use crate::catalogue::Source;
use crate::law::Law;
use crate::laws::{Laws, Prediction};
use crate::plain::plain_laws;
use crate::score::{Forecast, Score};
use std::collections::BTreeMap;

/// Three ways of predicting the same cases or lists.
#[derive(Debug, Clone, PartialEq)]
pub struct Comparison {
    /// By [`Laws`].
    pub learnt: Score,
    /// By the procedure's own mean and deviation, or for an unseen one by those of all cases.
    pub plain: Score,
    /// By the booked minutes, for those that have them.
    pub booked: Option<Score>,
}

/// How well the later cases were predicted.
#[derive(Debug, Clone, PartialEq)]
pub struct Backtest {
    /// Single cases, with no allowance for a list.
    pub cases: Comparison,
    /// The same by the number of their specialty.
    pub by_specialty: BTreeMap<usize, Comparison>,
    /// And by how well their procedure was known.
    pub by_experience: BTreeMap<Experience, Comparison>,
    /// The sums of whole lists, if the log shows any.
    pub lists: Option<Comparison>,
    /// The mean of the cases' [`Prediction::correlation`].
    pub correlation: f64,
}

/// A later case, and what was said of it.
struct Tested<'a> {
    case: &'a Case,
    learnt: Prediction,
    plain: Law,
}

/// What each way says of one case or list.
struct Forecasts {
    learnt: Law,
    plain: Law,
    booked: Option<f64>,
    minutes: f64,
}

/// Nothing unless there are cases on both sides.
pub fn backtest(earlier: &[Case], later: &[Case]) -> Option<Backtest> {
    let laws = Laws::learn(earlier)?;
    let plain = plain_predictor(earlier);
    let tested: Vec<Tested<'_>> = later
        .iter()
        .map(|case| Tested { case, learnt: laws.predict(case.traits), plain: plain(case) })
        .collect();
    let lists = grouped(&tested, |tested| tested.case.list);
    Some(Backtest {
        cases: compare(tested.iter().map(of_case))?,
        by_specialty: compare_by(&tested, |tested| tested.case.traits.specialty),
        by_experience: compare_by(&tested, |tested| Some(experience(&tested.learnt))),
        lists: compare(lists.values().map(|list| of_list(list))),
        correlation: tested.iter().map(|tested| tested.learnt.correlation).sum::<f64>() / tested.len() as f64,
    })
}

fn plain_predictor(earlier: &[Case]) -> impl Fn(&Case) -> Law {
    let by_procedure = grouped(earlier, |case| case.traits.procedure);
    let minutes: Vec<Vec<f64>> =
        by_procedure.values().map(|cases| cases.iter().map(|case| case.minutes).collect()).collect();
    let laws: BTreeMap<usize, Law> =
        by_procedure.into_keys().zip(plain_laws(&minutes).into_iter().map(|plain| plain.law)).collect();
    let of_all = plain_laws(&[minutes.concat()])[0].law;
    move |case| case.traits.procedure.and_then(|procedure| laws.get(&procedure).copied()).unwrap_or(of_all)
}

fn experience(prediction: &Prediction) -> Experience {
    let basis = prediction.basis;
    Experience::of(if basis.source == Source::Procedure { basis.cases } else { 0 })
}

fn grouped<T, K: Ord>(items: &[T], key: impl Fn(&T) -> Option<K>) -> BTreeMap<K, Vec<&T>> {
    let mut groups: BTreeMap<K, Vec<&T>> = BTreeMap::new();
    for item in items {
        if let Some(key) = key(item) {
            groups.entry(key).or_default().push(item);
        }
    }
    groups
}

fn of_case(&Tested { case, learnt, plain }: &Tested<'_>) -> Forecasts {
    Forecasts { learnt: learnt.law, plain, booked: case.traits.booked_minutes, minutes: case.minutes }
}

fn of_list(list: &[&Tested<'_>]) -> Forecasts {
    let others = (list.len() - 1) as f64;
    Forecasts {
        learnt: Law::of_sum(
            list.iter().map(|tested| tested.learnt.law.widened(tested.learnt.correlation, others)),
        ),
        plain: Law::of_sum(list.iter().map(|tested| tested.plain)),
        booked: list.iter().map(|tested| tested.case.traits.booked_minutes).sum(),
        minutes: list.iter().map(|tested| tested.case.minutes).sum(),
    }
}

fn compare_by<K: Ord>(
    tested: &[Tested<'_>],
    key: impl Fn(&Tested<'_>) -> Option<K>,
) -> BTreeMap<K, Comparison> {
    let groups = grouped(tested, key).into_iter();
    groups.filter_map(|(key, group)| Some((key, compare(group.into_iter().map(of_case))?))).collect()
}

fn compare(all: impl Iterator<Item = Forecasts>) -> Option<Comparison> {
    let all: Vec<Forecasts> = all.collect();
    let by_booking =
        |one: &Forecasts| Some(Forecast { expected: one.booked?, sd: None, minutes: one.minutes });
    Some(Comparison {
        learnt: Score::of(all.iter().map(|one| Forecast::by_law(one.learnt, one.minutes)).collect())?,
        plain: Score::of(all.iter().map(|one| Forecast::by_law(one.plain, one.minutes)).collect())?,
        booked: Score::of(all.iter().filter_map(by_booking).collect()),
    })
}
