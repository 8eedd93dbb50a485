//! One subproblem's search at a chosen strength: a diagram, then labels along it.

use super::diagram::Diagram;
use super::labels::{Goal, Limits, Search, Searched};
use super::places;
use crate::master::problem::Problem;
use crate::master::restrictions::Restrictions;
use crate::pricing::subproblem::Subproblem;
use sdors_model::PatientId;
use sdors_model::sharing::Draw;
use sdors_ward::InOrder;
use sdors_ward::steps::{LineUp, Offer, Outlay, Stage};

/// The diagram's width and the open paths at the first strength.
pub(super) const FIRST_WIDTH: usize = 32;
const FIRST_OPEN_PATHS: usize = 1_500;
/// The factor by which both grow with each strength.
pub(super) const GROWTH: usize = 3;
/// A diagram's stages times its width times the day's minutes is at most this, and so are the open paths times
/// the minutes. That holds each to a few hundred megabytes.
const DIAGRAM_CELLS: usize = 100_000_000;
const LABEL_CELLS: usize = 60_000_000;

/// How hard a search tries. Each strength takes about [`GROWTH`] times the work of the one before.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Strength(pub u32);

impl Strength {
    /// From here on, memory limits every search.
    pub const HIGHEST: Self = Self(5);

    pub fn next(self) -> Self {
        Self(self.0 + 1).min(Self::HIGHEST)
    }
}

/// What a patient earns a subproblem's lists.
pub(super) fn offer(subproblem: &Subproblem, patient: PatientId) -> Offer {
    Offer { patient, profit: subproblem.profits[patient.0], pinned: false }
}

/// A subproblem's pinned patients and these of its candidates.
pub(super) fn line_up<'a>(
    model: &'a InOrder,
    subproblem: &Subproblem,
    candidates: impl Iterator<Item = PatientId>,
) -> LineUp<'a> {
    let pinned =
        subproblem.pinned.iter().map(|&patient| Offer { pinned: true, ..offer(subproblem, patient) });
    let offers = candidates.map(|patient| offer(subproblem, patient)).chain(pinned);
    LineUp::new(model, subproblem.suite, offers, subproblem.threshold)
}

/// The same line-up, in which no list has more of a surgeon's minutes than their quota.
pub(super) fn within_quotas<'a>(
    line_up: LineUp<'a>,
    problem: &Problem<'_>,
    subproblem: &Subproblem,
) -> LineUp<'a> {
    line_up.with_outlays(|patient| {
        let Draw { limit, amount } = subproblem.draw_on_quota(problem, patient)?;
        Some(Outlay { budget: limit, amount, most: problem.limits()[limit].capacity })
    })
}

/// The searches of one round.
#[derive(Clone, Copy)]
pub(super) struct Searcher<'a> {
    pub problem: &'a Problem<'a>,
    pub model: &'a InOrder,
    pub restrictions: &'a Restrictions,
    pub subproblems: &'a [Subproblem],
}

impl Searcher<'_> {
    /// Nothing if the time runs out before there is a ceiling.
    pub fn search(
        &self,
        index: usize,
        goal: Goal,
        strength: Strength,
        most_lists: usize,
    ) -> Option<Searched> {
        let subproblem = &self.subproblems[index];
        let mut line_up = line_up(self.model, subproblem, subproblem.candidates.iter().copied());
        // In a shared session a case might have another surgeon, so there only the master's rows hold the quotas.
        if !self.problem.pools()[subproblem.pools[0]].is_shared() {
            line_up = within_quotas(line_up, self.problem, subproblem);
        }
        let is_paired = |stage: &Stage<'_>| self.restrictions.patients[stage.patient.0].is_paired();
        if goal == Goal::Best
            && line_up.threshold >= 0.0
            && !line_up.stages.iter().any(is_paired)
            && let Some(searched) = places::best_lists(&line_up, index)
        {
            return Some(searched);
        }
        let scale = GROWTH.pow(strength.0);
        let minutes = line_up.room.minutes;
        let width = (FIRST_WIDTH * scale).min(DIAGRAM_CELLS / (minutes * line_up.stages.len().max(1))).max(1);
        let limits =
            Limits { open_paths: (FIRST_OPEN_PATHS * scale).min(LABEL_CELLS / minutes), lists: most_lists };
        let diagram = Diagram::build(&line_up, width, self.problem.tracker)?;
        let mut searched =
            Search::new(&line_up, &diagram, self.restrictions, index, goal, limits).run(self.problem.tracker);
        searched.work += diagram.work;
        Some(searched)
    }
}
