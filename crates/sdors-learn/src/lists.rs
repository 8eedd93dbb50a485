//! How far the cases of one list err together.

use crate::case::Case;
use crate::held_out::HeldOut;
use crate::law::Law;
use rustc_hash::FxHashMap;

/// The correlation that is assumed before a log says otherwise, and how many cases beside a list's first it counts as.
const USUAL_CORRELATION: f64 = 0.1;
const WEIGHT_OF_USUAL: f64 = 300.0;
const HIGHEST_CORRELATION: f64 = 0.5;
/// No one list counts for more than this many deviations.
const WILDEST_ERROR: f64 = 3.5;
/// The minutes of a list that is made up from a log that shows none, and between its cases.
const LIST_MINUTES: f64 = 390.0;
const TURNOVER_MINUTES: f64 = 15.0;

#[derive(Clone, Copy, Default)]
struct List {
    cases: f64,
    expected: f64,
    variance: f64,
    minutes: f64,
}

impl List {
    fn add(&mut self, law: Law, minutes: f64) {
        self.cases += 1.0;
        self.expected += law.mean;
        self.variance += law.sd.powi(2);
        self.minutes += minutes;
    }

    fn has_time_for(&self, law: Law) -> bool {
        self.expected + self.cases * TURNOVER_MINUTES + law.mean <= LIST_MINUTES
    }

    /// By how much its squared error passes that of independent cases.
    fn excess(&self) -> f64 {
        ((self.minutes - self.expected).powi(2) / self.variance).min(WILDEST_ERROR.powi(2)) - 1.0
    }
}

/// The correlation under which lists of held-out cases scatter as they did. It also takes up tails that are heavier
/// than a lognormal's.
pub(crate) fn correlation(cases: &[Case], held_out: &[HeldOut], laws: &[Law]) -> f64 {
    let on_a_known_list = cases.iter().filter(|case| case.list.is_some()).count();
    let each = held_out.iter().zip(laws).map(|(held, &law)| (&cases[held.case], law));
    let lists = if 2 * on_a_known_list > cases.len() { real_lists(each) } else { made_up_lists(each) };
    let shared = || lists.iter().filter(|list| list.cases > 1.0);
    let excess: f64 = shared().map(List::excess).sum();
    let others: f64 = shared().map(|list| list.cases - 1.0).sum();
    ((excess + WEIGHT_OF_USUAL * USUAL_CORRELATION) / (others + WEIGHT_OF_USUAL))
        .clamp(0.0, HIGHEST_CORRELATION)
}

fn real_lists<'a>(cases: impl Iterator<Item = (&'a Case, Law)>) -> Vec<List> {
    let mut lists: FxHashMap<usize, List> = FxHashMap::default();
    for (case, law) in cases {
        if let Some(list) = case.list {
            lists.entry(list).or_default().add(law, case.minutes);
        }
    }
    lists.into_values().collect()
}

/// Runs of one surgeon's cases, or of one specialty's, as they follow each other in the log.
fn made_up_lists<'a>(cases: impl Iterator<Item = (&'a Case, Law)>) -> Vec<List> {
    let mut full = Vec::new();
    let mut open: FxHashMap<[Option<usize>; 2], List> = FxHashMap::default();
    for (case, law) in cases {
        let list = open.entry([case.traits.surgeon, case.traits.specialty]).or_default();
        if !list.has_time_for(law) {
            full.push(std::mem::take(list));
        }
        list.add(law, case.minutes);
    }
    full.extend(open.into_values());
    full
}
