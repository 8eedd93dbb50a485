//! Runs of one setting on several instances, and the worst of them.

use crate::job::{Job, Record};
use crate::runner::Store;
use crate::table::{Table, cell};

/// One for each instance.
pub struct Runs(Vec<Option<Record>>);

impl Runs {
    pub fn of(jobs: impl IntoIterator<Item = Job>, store: &Store, table: &mut Table) -> Self {
        Self(jobs.into_iter().map(|job| table.get(store, &job)).collect())
    }

    /// None if any is missing, since that one may be the worst.
    fn all(&self) -> Option<Vec<&Record>> {
        self.0.iter().map(Option::as_ref).collect()
    }

    /// Runs that miss their gap are worse than those that reach it, and go by their gaps. The others go by time.
    pub fn worst(&self) -> Option<&Record> {
        let badness = |record: &Record| match record.finished() {
            true => [0.0, record.seconds],
            false => [record.gap().unwrap_or(f64::INFINITY), record.seconds],
        };
        self.all()?.into_iter().reduce(|a, b| if badness(a) < badness(b) { b } else { a })
    }

    /// The run with the highest figure. One that has no figure counts as higher than any.
    pub fn highest(&self, figure: impl Fn(&Record) -> Option<f64>) -> Option<&Record> {
        let figure = |record: &Record| figure(record).unwrap_or(f64::INFINITY);
        self.all()?.into_iter().max_by(|a, b| figure(a).total_cmp(&figure(b)))
    }

    /// A table's cell for that highest figure.
    pub fn highest_cell(
        &self,
        figure: impl Fn(&Record) -> Option<f64>,
        text: impl Fn(f64) -> String,
    ) -> String {
        cell(self.highest(&figure), |record| figure(record).map_or("none".into(), text))
    }

    /// Each run's figure, and NaN for a run that is missing or has none.
    pub fn figures(&self, figure: impl Fn(&Record) -> Option<f64>) -> Vec<f64> {
        self.0.iter().map(|record| record.as_ref().and_then(&figure).unwrap_or(f64::NAN)).collect()
    }

    /// Each run's figure over that of the other setting on the same instance.
    pub fn ratios(&self, other: &Self, figure: impl Fn(&Record) -> Option<f64>) -> Vec<f64> {
        self.figures(&figure).iter().zip(other.figures(&figure)).map(|(own, other)| own / other).collect()
    }
}

/// The least and the most of some figures, or the one text that both have.
pub fn range(figures: &[f64], text: impl Fn(f64) -> String) -> String {
    if figures.iter().any(|figure| figure.is_nan()) {
        return "missing".into();
    }
    let least = text(figures.iter().copied().fold(f64::INFINITY, f64::min));
    let most = text(figures.iter().copied().fold(f64::NEG_INFINITY, f64::max));
    if least == most { least } else { format!("{least} to {most}") }
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdors::Status;

    fn run(seconds: f64, status: Status, bound: Option<f64>) -> Option<Record> {
        Some(Record { seconds, status: Some(status), objective: Some(100.0), bound, ..Record::default() })
    }

    #[test]
    fn the_worst_run_is_the_one_furthest_from_its_gap_and_then_the_slowest() {
        let worst = |runs| Runs(runs).worst().map(|record| record.seconds);
        let reached = |seconds| run(seconds, Status::GapReached, Some(99.0));
        let stopped = |seconds, bound| run(seconds, Status::TimeLimit, bound);
        assert_eq!(worst(vec![reached(2.0), reached(9.0), reached(1.0)]), Some(9.0));
        assert_eq!(worst(vec![reached(9.0), stopped(5.0, Some(90.0)), stopped(6.0, Some(95.0))]), Some(5.0));
        assert_eq!(worst(vec![stopped(4.0, None), stopped(5.0, Some(90.0))]), Some(4.0));
        assert_eq!(worst(vec![reached(2.0), None]), None);
    }

    #[test]
    fn a_range_is_of_ratios_on_the_same_instance() {
        let runs =
            |seconds: [f64; 2]| Runs(seconds.map(|seconds| run(seconds, Status::Optimal, None)).into());
        let ratios = runs([6.0, 2.0]).ratios(&runs([4.0, 1.0]), |record| Some(record.seconds));
        assert_eq!(range(&ratios, |ratio| format!("{ratio:.1}")), "1.5 to 2.0");
        assert_eq!(range(&[1.0, f64::NAN], |ratio| ratio.to_string()), "missing");
    }
}
