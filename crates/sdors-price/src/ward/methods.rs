//! Which method to try next on a subproblem's ceiling. These are guesses, and only steer.

use super::knapsacks::{Knapsacks, LEVELS};
use super::search::{FIRST_WIDTH, GROWTH, Strength, offer};
use crate::pricing::subproblem::Subproblem;
use sdors_ward::InOrder;
use sdors_ward::steps::Shortlist;

/// The first diagram is about exact on lists of up to so many cases. On longer ones its ceiling is too high by this
/// share of the threshold, times the square of the cases beyond those.
const CASES_OF_A_SHORT_LIST: f64 = 2.0;
const ERROR_PER_SQUARED_CASE: f64 = 0.004;
/// The length of a list is judged by so many of the best candidates.
const LIKELY_CANDIDATES: usize = 30;
/// The work of a diagram's node, and for each minute of the day.
const NODE_WORK: usize = 2_800;
const NODE_WORK_PER_MINUTE: usize = 20;
/// The share of a method's error that is left at its next level.
const LEFT_BY_A_DIAGRAM: f64 = 0.6;
const LEFT_BY_A_KNAPSACK: f64 = 0.7;
/// Only diagrams are exact in the end, so each is hoped to take at least this share off the error.
const LEAST_HOPE: f64 = 0.01;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// At this level.
    Knapsack(usize),
    Diagram(Strength),
}

/// A method, with what it did or is expected to do.
#[derive(Debug, Clone, Copy)]
pub(super) struct Trial {
    pub method: Method,
    /// By how much its ceiling is above the best list known. It is infinite if there was no ceiling.
    pub error: f64,
    pub work: u64,
}

impl Trial {
    /// A guess at a subproblem's first diagram, from the length of its likely lists.
    pub fn first_diagram(model: &InOrder, subproblem: &Subproblem) -> Self {
        let (room, candidates) = (model.room(subproblem.suite), &subproblem.candidates);
        let method = Method::Diagram(Strength::default());
        if model.only_law().is_some() && subproblem.pinned.is_empty() {
            return Self { method, error: 0.0, work: candidates.len() as u64 };
        }
        let offers = candidates.iter().map(|&patient| offer(subproblem, patient));
        let cases = Shortlist::new(model, room, offers, LIKELY_CANDIDATES, || 1.0)
            .usual_cases()
            .min(candidates.len() as f64);
        // The width doubles with each of the last stages, until it is full.
        let widths = std::iter::successors(Some(1), |width| Some(FIRST_WIDTH.min(2 * width)));
        let nodes: usize = widths.take(candidates.len()).sum();
        Self {
            method,
            error: ERROR_PER_SQUARED_CASE
                * (cases - CASES_OF_A_SHORT_LIST).max(0.0).powi(2)
                * subproblem.threshold.abs(),
            work: (nodes * (NODE_WORK + NODE_WORK_PER_MINUTE * room.minutes)) as u64,
        }
    }

    /// What it is expected to take off a ceiling that is too high by `error` now.
    pub fn hope(&self, error: f64) -> f64 {
        let least = if matches!(self.method, Method::Diagram(_)) { LEAST_HOPE * error } else { 0.0 };
        (error - self.error).max(least)
    }
}

/// The last trial of each method on a subproblem.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Record {
    knapsack: Option<Trial>,
    diagram: Option<Trial>,
    /// The error of the first diagram, which says what to expect on rooms of the same length.
    pub first_diagrams_error: Option<f64>,
}

impl Record {
    pub fn note(&mut self, trial: Trial) {
        match trial.method {
            Method::Knapsack(_) => self.knapsack = Some(trial),
            Method::Diagram(_) => {
                self.first_diagrams_error.get_or_insert(trial.error);
                self.diagram = Some(trial);
            }
        }
    }

    /// The trial that came closest, if any gave a ceiling.
    pub fn closest(&self) -> Option<Trial> {
        self.diagram
            .into_iter()
            .chain(self.knapsack)
            .filter(|trial| trial.error.is_finite())
            .min_by(|a, b| a.error.total_cmp(&b.error))
    }

    /// Nothing once the strongest has been tried.
    pub fn next_diagram(&self, first: Trial) -> Option<Trial> {
        let Some(Trial { method: Method::Diagram(strength), error, work }) = self.diagram else {
            return Some(first);
        };
        let method = Method::Diagram(strength.next());
        (strength < Strength::HIGHEST).then_some(Trial {
            method,
            error: LEFT_BY_A_DIAGRAM * error,
            work: GROWTH as u64 * work,
        })
    }

    /// Nothing once the finest has been tried, or if the subproblem has none.
    pub fn next_knapsack(&self, knapsacks: &Knapsacks<'_>, subproblem: &Subproblem) -> Option<Trial> {
        let (level, error) = match self.knapsack {
            Some(Trial { error, .. }) if error.is_infinite() => return None,
            Some(Trial { method: Method::Knapsack(level), error, .. }) => {
                (level + 1, LEFT_BY_A_KNAPSACK * error)
            }
            _ => (0, f64::INFINITY),
        };
        let error = error.min(LEVELS.get(level)?.usual_error * subproblem.threshold.abs());
        Some(Trial {
            method: Method::Knapsack(level),
            error,
            work: knapsacks.expected_work(subproblem, level)?,
        })
    }
}
