use super::ends::{self, EndsBy};
use super::files::OutputError;
use super::obstacle::{self, LeftOut};
use super::results::{Basis, Exact, Results, Solve};
use super::{folder, json, summary};
use crate::input::actual::Actual;
use crate::input::load::Input;
use sdors_edit::{Draft, Room};
use sdors_model::Schedule;
use sdors_search::Outcome;
use sdors_table::names::printable;
use sdors_ward::{InOrder, Judgement, judge};
use serde_json::Value;
use std::fmt;
use std::path::Path;

/// A schedule of a plan that runs in order, with its exact figures. `Display` gives the summary for a terminal.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExactReview<'a> {
    /// The plan.
    pub input: &'a Input,
    /// The schedule, in running order.
    pub schedule: Schedule,
    /// Its costs and chances.
    pub judgement: Judgement,
    /// The solve that found it, unless the user gave it.
    pub outcome: Option<Outcome>,
    left_out: Vec<LeftOut>,
    ends: Vec<EndsBy>,
    actual: Option<Actual>,
}

impl<'a> ExactReview<'a> {
    /// Judges a solve's schedule.
    pub fn new(input: &'a Input, outcome: Outcome) -> Self {
        Self::in_time(input, outcome, || false)
    }

    /// The same, but once `hurry` says so it looks for no more reasons why patients are left out.
    #[doc(hidden)]
    pub fn in_time(input: &'a Input, outcome: Outcome, hurry: impl Fn() -> bool + Sync) -> Self {
        let review = Self::judge(input, outcome.schedule.clone(), &[], hurry);
        Self { outcome: Some(outcome), ..review }
    }

    /// Judges a schedule from [`read_schedule`](crate::read_schedule), in the order given.
    pub fn of_schedule(input: &'a Input, schedule: Schedule) -> Self {
        Self::judge(input, schedule, &[], || false)
    }

    /// The same figures for the board's draft, with reasons that know of its lost rooms and of who has dropped out.
    #[doc(hidden)]
    pub fn of_draft(input: &'a Input, draft: &Draft) -> Self {
        let marks = draft.marks();
        let lost: Vec<Room> = marks.lost_rooms.iter().map(|room| draft.plan().rooms[room.0]).collect();
        let mut review = Self::judge(input, draft.schedule(), &lost, || false);
        let withdrawn = review.left_out.iter_mut().filter(|left| marks.withdrawn.contains(&left.patient));
        withdrawn.for_each(|left| left.reason = "has dropped out".into());
        review
    }

    fn judge(input: &'a Input, schedule: Schedule, lost: &[Room], hurry: impl Fn() -> bool + Sync) -> Self {
        let model = InOrder::new(&input.instance);
        let judgement = judge(&input.instance, &model, &schedule);
        let ends = ends::of_lists(&input.instance, &model, &schedule);
        let left_out = obstacle::explain(input, &model, &schedule, lost, hurry);
        Self { input, schedule, judgement, outcome: None, left_out, ends, actual: None }
    }

    /// Puts what was seen beside what is stated. `actual` must have been read for this very schedule.
    pub fn beside(self, actual: Actual) -> Self {
        Self { actual: Some(actual), ..self }
    }

    fn results(&self) -> Results<'_> {
        Results {
            input: self.input,
            schedule: &self.schedule,
            costs: self.outcome.as_ref().map_or(self.judgement.costs, |outcome| outcome.costs),
            basis: Basis::Exact(Exact {
                judgement: &self.judgement,
                left_out: &self.left_out,
                ends: &self.ends,
                actual: self.actual.as_ref(),
            }),
            solve: self.outcome.as_ref().map(|outcome| Solve { method: "price", outcome }),
        }
    }

    /// A line for each unplaced patient, each broken limit, and each mandatory patient at risk.
    pub fn warnings(&self) -> Vec<String> {
        let (instance, results) = (&self.input.instance, self.results());
        let unplaced = results.unplaced().into_iter();
        let unplaced = unplaced.map(|left| {
            format!("mandatory patient {} is unplaced: {}", instance[left.patient].id, left.reason)
        });
        let breaches = results.broken_limits();
        let at_risk = results.at_risk().into_iter().map(|found| found.warning(instance));
        unplaced.chain(breaches).map(|line| printable(&line)).chain(at_risk).collect()
    }

    /// What `sdors solve --json` or `sdors evaluate --json` prints.
    pub fn to_json(&self) -> Value {
        json::result(&self.results())
    }

    /// As [`Review::save`](crate::Review::save).
    pub fn save(&self, folder: &Path) -> Result<Vec<String>, OutputError> {
        self.render()?.save(folder)
    }

    /// Those files' contents.
    #[doc(hidden)]
    pub fn render(&self) -> Result<folder::Rendered, OutputError> {
        folder::render(&self.results())
    }
}

impl fmt::Display for ExactReview<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        summary::write(&self.results(), f)
    }
}
