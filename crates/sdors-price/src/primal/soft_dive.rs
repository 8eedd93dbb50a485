//! Diving in the soft master: it fixes the most valued lists step by step, and balances and prices the rest again.

use super::heuristic::{Brief, Heuristic, Relaxation};
use crate::generation::soft::SoftMaster;
use crate::master::problem::Column;
use crate::pricing::pricer::{Effort, Pricer};
use sdors_model::Schedule;
use sdors_scip::ScipError;

/// The share of the undecided lists that one step fixes.
const STRIDE: f64 = 0.1;
/// The passes over the rows before and after each step's pricing.
const SWEEPS: usize = 60;
/// Pricing starts from this many columns for each undecided list.
const SEEDS_PER_LIST: f64 = 3.0;
/// The most times in one step that columns which break a limit are dropped, and the rest balanced again.
const CHECKS: usize = 3;
/// The dive ends once the values of all columns sum to less.
const LEAST_LISTS: f64 = 0.5;

pub(crate) struct SoftDive<'a> {
    pub pricer: &'a dyn Pricer,
}

impl Heuristic for SoftDive<'_> {
    fn search(&mut self, brief: &Brief<'_>) -> Result<Option<Schedule>, ScipError> {
        let Relaxation::Soft(soft) = brief.relaxation else { return Ok(None) };
        Ok(dive(soft, self.pricer))
    }
}

/// Nothing if the time runs out. The schedule may leave out a mandatory patient.
fn dive(from: &SoftMaster<'_>, pricer: &dyn Pricer) -> Option<Schedule> {
    let mut soft = from.clone();
    let mut fixed: Vec<Column> = Vec::new();
    for round in 0.. {
        for _ in 0..CHECKS {
            if soft.check_the_valued() {
                soft.balance(SWEEPS);
            }
        }
        let lists_left: f64 = soft.columns.iter().map(|soft| soft.value).sum();
        if soft.problem.tracker.expired() {
            return None;
        } else if lists_left < LEAST_LISTS {
            break;
        }
        let mut by_value: Vec<Column> = soft.columns.iter().map(|soft| soft.column.clone()).collect();
        // A mandatory patient who waits for the last steps may find no list left.
        let instance = soft.problem.instance;
        by_value
            .sort_by_cached_key(|column| !column.patients.iter().any(|&patient| instance[patient].mandatory));
        let chosen = soft.fix(by_value, (STRIDE * lists_left).ceil() as usize);
        if chosen.is_empty() {
            break;
        }
        fixed.extend(chosen);
        soft.balance(SWEEPS);
        soft.price(pricer, (SEEDS_PER_LIST * lists_left) as usize, Effort { kicks: 0, sample: 1, round });
        soft.balance(SWEEPS);
    }
    Some(soft.problem.schedule(fixed.iter()))
}
