//! The root node, where large instances spend all their time.
//!
//! It works in turns with a growing allowance of work. Each turn proves the best bound that the allowance
//! affords, and looks for a better schedule. Where the LP takes long, the soft master gives both first.

use super::ladder;
use crate::generation::exact::prove_and_add;
use crate::generation::heuristic::HeuristicGeneration;
use crate::generation::soft::SoftMaster;
use crate::generation::warm_up;
use crate::master::duals::Duals;
use crate::master::problem::Problem;
use crate::master::restricted::{Master, Solved};
use crate::master::restrictions::Restrictions;
use crate::pricing::pricer::{Aim, Allowance, Pricer, SoftUse};
use crate::primal::heuristics::Heuristics;
use sdors_scip::ScipError;

/// From this many patients, warming up is quicker than the simplex method from the start.
const LARGE: usize = 120;
/// From this many, the LP takes so long that a schedule and a bound from the warm-up are worth their time.
const HUGE: usize = 600;
/// The columns for each patient that the warm-up hands on.
const HANDED_ON: usize = 4;
/// The work that a bound at the warm-up's duals may take, for each patient.
const SOFT_WORK_PER_PATIENT: u64 = 5_000_000;
/// Rounds of heuristic pricing before local search gets a turn, and that turn in units of cheap work.
const ROUNDS_PER_TURN: u32 = 60;
const SEARCH_BETWEEN_ROUNDS: u64 = 2;
/// The factor by which the allowance grows each turn, up to a limit that keeps its multiples in range.
const ALLOWANCE_GROWTH: u64 = 4;
const LARGEST_ALLOWANCE: u64 = 1 << 56;
/// Pricing gets this many times the work of local search.
const PRICING_PER_SEARCH: u64 = 6;

/// What a round of exact pricing calls for.
enum Next {
    /// The LP is solved.
    Branch,
    /// The round was strong enough, but found columns that the heuristics had missed.
    PriceAgain,
    /// It takes a better schedule or a larger allowance.
    WorkHarder,
}

struct Root<'a> {
    master: Master<'a>,
    pricer: &'a dyn Pricer,
    restrictions: Restrictions,
    allowance: u64,
}

/// Works on the root until exact pricing has solved its LP. Returns the master unless the solve is over.
pub(crate) fn solve<'a>(
    problem: &'a Problem<'a>,
    pricer: &'a dyn Pricer,
    heuristics: &mut Heuristics<'_>,
) -> Result<Option<Master<'a>>, ScipError> {
    if problem.finished() {
        return Ok(None);
    }
    let mut root = Root::new(problem, pricer)?;
    let estimate = root.warm_up(heuristics)?;
    let mut generation = HeuristicGeneration::cold(problem, pricer, estimate);
    while !problem.finished() {
        if generation.run(&mut root.master, &root.restrictions, ROUNDS_PER_TURN)? != Solved::Optimal {
            break;
        }
        if !generation.converged {
            heuristics.improve(SEARCH_BETWEEN_ROUNDS * pricer.pace().cheap_work);
            continue;
        }
        // No bound can close the gap while the LP is below the target, so a better schedule comes first.
        if root.has_early_dives() && root.master.objective() < problem.tracker.target() {
            heuristics.dive(&root.master, &root.restrictions)?;
        }
        if problem.finished() {
            break;
        }
        match root.price_and_prove()? {
            Next::PriceAgain => {}
            Next::WorkHarder => {
                root.look_for_schedules(heuristics)?;
                root.raise_allowance();
            }
            Next::Branch => {
                heuristics.dive(&root.master, &root.restrictions)?;
                return Ok((!problem.finished()).then_some(root.master));
            }
        }
    }
    Ok(None)
}

impl<'a> Root<'a> {
    fn new(problem: &'a Problem<'a>, pricer: &'a dyn Pricer) -> Result<Self, ScipError> {
        problem.tracker.count(|stats| stats.nodes = 1);
        let restrictions = Restrictions::new(problem, &[]);
        let mut master = Master::new(problem)?;
        master.restrict(&restrictions)?;
        Ok(Self { master, pricer, restrictions, allowance: pricer.pace().cheap_work })
    }

    fn has_early_dives(&self) -> bool {
        self.pricer.pace().soft_use == SoftUse::ScheduleAndBound && self.master.problem.patients() >= LARGE
    }

    /// Gives the master its first columns. Returns an estimate of its duals, if the instance is large.
    fn warm_up(&mut self, heuristics: &mut Heuristics<'_>) -> Result<Option<Duals>, ScipError> {
        let problem = self.master.problem;
        let incumbent = problem.columns(&problem.tracker.schedule());
        self.master.add(incumbent.clone())?;
        if !problem.options.heuristics || problem.patients() < LARGE {
            return Ok(None);
        }
        let soft = warm_up::run(problem, self.pricer, &self.restrictions, incumbent);
        if self.pricer.pace().soft_use == SoftUse::Ladder {
            heuristics.dive_softly(&soft);
            self.climb_the_ladder(&soft, heuristics);
            self.master.add(problem.columns(&problem.tracker.schedule()))?;
        }
        if self.has_early_dives() && problem.patients() >= HUGE {
            heuristics.dive_softly(&soft);
            self.prove_softly(&soft);
            self.master.add(problem.columns(&problem.tracker.schedule()))?;
        }
        self.master
            .add(soft.columns.into_iter().take(HANDED_ON * problem.patients()).map(|soft| soft.column))?;
        Ok(Some(soft.duals))
    }

    /// Takes the rungs in turns with local search. The allowance goes on from the work of the last.
    fn climb_the_ladder(&mut self, soft: &SoftMaster<'_>, heuristics: &mut Heuristics<'_>) {
        for &rung in ladder::rungs(self.master.problem.patients()) {
            let work = ladder::climb(soft, self.pricer, &self.restrictions, rung);
            heuristics.polish_the_best(work / PRICING_PER_SEARCH);
            self.allowance = self.allowance.max(work);
        }
    }

    /// Proves a bound at the soft master's duals, which on a large week comes long before the LP's.
    fn prove_softly(&self, soft: &SoftMaster<'_>) {
        let problem = self.master.problem;
        if problem.finished() {
            return;
        }
        let work = SOFT_WORK_PER_PATIENT * problem.patients() as u64;
        let prove = |bound: f64| problem.tracker.prove_for_all(bound);
        let search = || self.pricer.quick_bounds(&self.restrictions, soft.reaching_duals(), work, &prove);
        problem.tracker.time_subproblem(search);
    }

    fn price_and_prove(&mut self) -> Result<Next, ScipError> {
        let tracker = self.master.problem.tracker;
        let duals = self.master.duals(&self.restrictions);
        let allowance = Allowance { work: self.allowance, lp_value: self.master.objective() };
        let attempt =
            tracker.time_subproblem(|| self.pricer.price_within(&self.restrictions, duals, allowance));
        let Some(priced) = attempt.priced else { return Ok(Next::WorkHarder) };
        let round = prove_and_add(&mut self.master, &self.restrictions, priced)?;
        tracker.prove_for_all(round.proof.bound);
        Ok(match attempt.aim {
            Aim::Exact if round.added == 0 => Next::Branch,
            Aim::Exact | Aim::TheGap if round.added > 0 => Next::PriceAgain,
            _ => Next::WorkHarder,
        })
    }

    fn look_for_schedules(&mut self, heuristics: &mut Heuristics<'_>) -> Result<(), ScipError> {
        let can_afford_a_dive = ALLOWANCE_GROWTH * self.allowance >= heuristics.dive_work();
        if can_afford_a_dive && self.master.solve()? == Solved::Optimal {
            heuristics.dive(&self.master, &self.restrictions)?;
        }
        heuristics.improve(self.allowance / PRICING_PER_SEARCH);
        Ok(())
    }

    fn raise_allowance(&mut self) {
        self.allowance = (ALLOWANCE_GROWTH * self.allowance).min(LARGEST_ALLOWANCE);
    }
}
