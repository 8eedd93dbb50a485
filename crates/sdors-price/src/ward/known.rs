//! What a round knows of one subproblem, and how a trial adds to that.

use super::endings::{self, Bidder, Ending};
use super::knapsacks::{Knapsacks, Proved};
use super::labels::Goal;
use super::methods::{Method, Record, Trial};
use super::search::Searcher;
use crate::pricing::subproblem::{Lists, Subproblem};
use sdors_ward::InOrder;

pub(super) struct Known {
    /// The best lists above the threshold.
    pub lists: Lists,
    /// The threshold, or the highest gain found if that is more.
    pub best: f64,
    /// Infinite until a trial has given one.
    pub ceiling: f64,
    /// What the knapsacks have proved, if any has.
    endings: Option<Vec<Ending>>,
    pub record: Record,
    /// A guess at it.
    first_diagram: Trial,
    /// What to try next, if anything is left.
    pub next: Option<Trial>,
}

/// Sums over the first diagrams of some subproblems.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Experience {
    pub errors: f64,
    pub thresholds: f64,
}

impl Known {
    /// Its first trial is the one that came closest in the record, or else the quickest.
    pub fn nothing(
        model: &InOrder,
        knapsacks: Option<&Knapsacks<'_>>,
        subproblem: &Subproblem,
        record: Record,
    ) -> Self {
        let first_diagram = Trial::first_diagram(model, subproblem);
        let knapsack = knapsacks.and_then(|knapsacks| record.next_knapsack(knapsacks, subproblem));
        let quickest =
            knapsack.filter(|knapsack| knapsack.work < first_diagram.work).unwrap_or(first_diagram);
        Self {
            lists: Lists::default(),
            best: subproblem.threshold,
            ceiling: f64::INFINITY,
            endings: None,
            record,
            first_diagram,
            next: Some(record.closest().unwrap_or(quickest)),
        }
    }

    /// The most that the ceiling is too high by.
    pub fn error(&self) -> f64 {
        self.ceiling - self.best
    }

    /// Runs the next trial on the searcher's subproblem of this index, and returns its work.
    pub fn try_next(
        &mut self,
        searcher: Searcher<'_>,
        knapsacks: Option<&Knapsacks<'_>>,
        index: usize,
    ) -> u64 {
        let Some(Trial { method, .. }) = self.next.filter(|_| !searcher.problem.tracker.expired()) else {
            return 0;
        };
        let subproblem = &searcher.subproblems[index];
        let (mut ceiling, mut work) = (f64::INFINITY, 0);
        match method {
            Method::Knapsack(level) => {
                if let Some(proved) = knapsacks.and_then(|knapsacks| knapsacks.prove(subproblem, level)) {
                    work = proved.work;
                    ceiling = self.add_endings(proved).max(subproblem.threshold);
                }
            }
            Method::Diagram(strength) => {
                if let Some(searched) = searcher.search(index, Goal::Best, strength, usize::MAX) {
                    (ceiling, work) = (searched.ceiling, searched.work);
                    if searched.best >= self.best {
                        (self.best, self.lists) = (searched.best, searched.lists);
                    }
                }
            }
        }
        self.ceiling = self.ceiling.min(ceiling);
        self.record.note(Trial { method, error: ceiling - self.best, work });
        work
    }

    /// Returns the highest ceiling of any.
    fn add_endings(&mut self, proved: Proved) -> f64 {
        let endings = match &self.endings {
            Some(known) => endings::lower_of(known, proved.endings),
            None => proved.endings,
        };
        self.endings.insert(endings).iter().map(|ending| ending.ceiling).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Chooses the trial that promises most for its work, given the experience of rooms of the same length. With no
    /// ceiling yet, that is a diagram.
    pub fn choose_next(
        &mut self,
        knapsacks: Option<&Knapsacks<'_>>,
        subproblem: &Subproblem,
        experience: Experience,
    ) {
        let (error, mut first) = (self.error(), self.first_diagram);
        if error.is_infinite() {
            self.next = Some(first);
            return;
        }
        first.error = (first.error + experience.errors)
            / (1.0 + experience.thresholds / subproblem.threshold.abs().max(1.0));
        let knapsack = knapsacks.and_then(|knapsacks| self.record.next_knapsack(knapsacks, subproblem));
        let trials = self.record.next_diagram(first).into_iter().chain(knapsack);
        let promise = |trial: &Trial| trial.hope(error) / trial.work.max(1) as f64;
        self.next = trials
            .filter(|trial| error > 0.0 && trial.hope(error) > 0.0)
            .max_by(|a, b| promise(a).total_cmp(&promise(b)));
    }

    /// For so many rooms, none of which is opened for less than `room_price`.
    pub fn bidder(&self, rooms: usize, room_price: f64) -> Bidder<'_> {
        let floor =
            if self.endings.is_some() { self.best.max(room_price).min(self.ceiling) } else { self.ceiling };
        Bidder { rooms, floor, ceiling: self.ceiling, endings: self.endings.as_deref().unwrap_or_default() }
    }
}
