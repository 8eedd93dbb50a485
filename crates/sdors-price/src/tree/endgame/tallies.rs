//! Whole numbers for SCIP to branch on: the patients who are booked up to each day, and their daily costs in steps.
//!
//! Ruling out one list leaves many others of the same cost, so the bound stays where it is. But the LP fills the
//! early days with parts of patients, and a branch on a tally takes those away at once. A tally is a sum of whole
//! numbers over the chosen lists, so it excludes no schedule.

use crate::master::problem::{Column, Problem};
use sdors_model::PatientId;
use sdors_scip::{Kind, Mip, Row, ScipError, Var};
use std::collections::BTreeSet;

/// Patients go before costs, and both before single lists.
const PATIENTS_PRIORITY: i32 = 2;
const COSTS_PRIORITY: i32 = 1;

pub(super) fn add(
    mip: &mut Mip,
    problem: &Problem<'_>,
    columns: &[(Var, &Column)],
    step: f64,
) -> Result<(), ScipError> {
    let day_of = |column: &Column| problem.pools()[column.pool].day;
    let one = |_: PatientId| 1.0;
    let daily_steps = |patient: PatientId| (problem.instance[patient].daily_cost / step).abs().round();

    let mut days: BTreeSet<usize> = columns.iter().map(|(_, column)| day_of(column)).collect();
    // By the last day all are booked who will be.
    days.pop_last();
    for day in days {
        let so_far: Vec<(Var, &Column)> =
            columns.iter().copied().filter(|(_, column)| day_of(column) <= day).collect();
        let costs = add_one(mip, problem, &so_far, daily_steps)?;
        let patients = add_one(mip, problem, &so_far, one)?;
        mip.set_priority(costs, COSTS_PRIORITY)?;
        mip.set_priority(patients, PATIENTS_PRIORITY)?;
    }
    Ok(())
}

/// The sum of a whole weight over the patients of the chosen columns.
fn add_one(
    mip: &mut Mip,
    problem: &Problem<'_>,
    columns: &[(Var, &Column)],
    weight: impl Fn(PatientId) -> f64,
) -> Result<Var, ScipError> {
    let of_all: f64 = problem.instance.patient_ids().map(&weight).sum();
    let tally = mip.var("tally", Kind::Integer(0, of_all as usize), 0.0);
    let terms =
        columns.iter().map(|&(var, column)| (var, column.patients.iter().copied().map(&weight).sum()));
    mip.row("tally", &Row::equal(terms.chain([(tally, -1.0)]), 0.0))?;
    Ok(tally)
}
