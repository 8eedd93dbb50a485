//! The root node's LP, with a growing allowance of work. Each round proves the best bound that the allowance affords,
//! and looks for a better schedule.

use crate::generation::exact::prove_and_add;
use crate::generation::heuristic::HeuristicGeneration;
use crate::generation::soft::SoftMaster;
use crate::master::problem::Problem;
use crate::master::restricted::{Master, Solved};
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::{Aim, Allowance};
use crate::primal::heuristic::{Heat, Relaxation};
use crate::primal::heuristics::Heuristics;
use crate::toolkit::Toolkit;
use sdors_scip::ScipError;

/// The columns for each patient that the soft master hands on.
const HANDED_ON: usize = 4;
/// Rounds of heuristic pricing before local search gets a turn.
const ROUNDS_PER_TURN: u32 = 60;
/// A dive comes before a proof if the LP is below the target by this share of the gap.
const SHORTFALL_WORTH_A_DIVE: f64 = 0.2;
/// The factor by which the allowance grows each time, up to a limit that keeps its multiples in range.
const ALLOWANCE_GROWTH: u64 = 4;
const LARGEST_ALLOWANCE: u64 = 1 << 56;

/// What the steps before the LP leave to it.
pub(super) struct Start<'a> {
    pub soft: Option<SoftMaster<'a>>,
    /// The work that a bound has taken already.
    pub allowance: u64,
}

/// The root's next step.
#[derive(Clone, Copy)]
enum Next {
    GenerateColumns,
    Prove,
    /// It takes a better schedule or a larger allowance.
    WorkHarder,
    /// The LP is solved.
    Branch,
}

pub(super) struct Root<'a> {
    pub master: Master<'a>,
    toolkit: &'a dyn Toolkit,
    generation: HeuristicGeneration<'a>,
    restrictions: Restrictions,
    allowance: u64,
    next: Next,
}

impl<'a> Root<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        toolkit: &'a dyn Toolkit,
        start: Start<'a>,
    ) -> Result<Self, ScipError> {
        let restrictions = Restrictions::new(problem, &[]);
        let mut master = Master::new(problem)?;
        master.restrict(&restrictions)?;
        master.add(problem.columns(&problem.tracker.schedule()))?;
        let mut estimate = None;
        if let Some(SoftMaster { columns, duals, .. }) = start.soft {
            master.add(columns.into_iter().take(HANDED_ON * problem.patients()).map(|soft| soft.column))?;
            estimate = Some(duals);
        }
        Ok(Self {
            master,
            toolkit,
            generation: HeuristicGeneration::cold(problem, toolkit, estimate),
            restrictions,
            allowance: start.allowance.max(toolkit.cheap_work()),
            next: Next::GenerateColumns,
        })
    }

    /// Returns false once exact pricing has solved the LP, or has no more to solve.
    pub fn step(&mut self, heuristics: &mut Heuristics<'_>) -> Result<bool, ScipError> {
        self.next = match self.next {
            Next::GenerateColumns => self.generate_columns(heuristics)?,
            Next::Prove => self.price_and_prove()?,
            Next::WorkHarder => self.work_harder(heuristics)?,
            Next::Branch => {
                if self.master.solve()? == Solved::Optimal {
                    heuristics.dive(&self.master, &self.restrictions)?;
                }
                return Ok(false);
            }
        };
        Ok(true)
    }

    fn generate_columns(&mut self, heuristics: &mut Heuristics<'_>) -> Result<Next, ScipError> {
        if self.generation.run(&mut self.master, &self.restrictions, ROUNDS_PER_TURN)? != Solved::Optimal {
            return Ok(Next::Branch);
        }
        if !self.generation.converged {
            heuristics.search(
                Relaxation::None,
                self.toolkit.tuning().search_between_rounds * self.toolkit.cheap_work(),
                Heat::Improving,
            )?;
            return Ok(Next::GenerateColumns);
        }
        heuristics.prices = Some(self.master.duals(&self.restrictions).patients);
        // No bound can close the gap while the LP is below the target, so a better schedule comes first.
        let problem = self.master.problem;
        let shortfall = problem.tracker.target() - self.master.objective();
        if self.toolkit.tuning().dives_before_proving && shortfall > SHORTFALL_WORTH_A_DIVE * problem.gap() {
            heuristics.dive(&self.master, &self.restrictions)?;
        }
        Ok(Next::Prove)
    }

    fn price_and_prove(&mut self) -> Result<Next, ScipError> {
        let tracker = self.master.problem.tracker;
        let duals = self.master.duals(&self.restrictions);
        let allowance = Allowance { work: self.allowance, lp_value: self.master.objective() };
        let attempt =
            tracker.time_subproblem(|| self.toolkit.price_within(&self.restrictions, duals, allowance));
        let Some(priced) = attempt.priced else { return Ok(Next::WorkHarder) };
        let round = prove_and_add(&mut self.master, &self.restrictions, priced)?;
        tracker.prove_for_all(round.proof.bound);
        Ok(match attempt.aim {
            Aim::Exact if round.added == 0 => Next::Branch,
            // The round was strong enough, but found columns that the heuristics had missed.
            Aim::Exact | Aim::TheGap if round.added > 0 => Next::GenerateColumns,
            _ => Next::WorkHarder,
        })
    }

    fn work_harder(&mut self, heuristics: &mut Heuristics<'_>) -> Result<Next, ScipError> {
        let can_afford_a_dive = ALLOWANCE_GROWTH * self.allowance >= heuristics.dive_work;
        if can_afford_a_dive && self.master.solve()? == Solved::Optimal {
            heuristics.dive(&self.master, &self.restrictions)?;
        }
        heuristics.search(
            Relaxation::None,
            self.allowance / self.toolkit.tuning().pricing_per_search,
            Heat::Improving,
        )?;
        self.allowance = (ALLOWANCE_GROWTH * self.allowance).min(LARGEST_ALLOWANCE);
        Ok(Next::GenerateColumns)
    }
}
