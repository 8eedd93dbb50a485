//! `3-lbbd`: suites in the master, room assignments below it, knapsacks below those.

use crate::assignment::{Assignments, Effort, Request};
use crate::progress::report;
use crate::suite_master::SuiteMaster;
use crate::user_cuts::UserCuts;
use crate::{Enhancements, Options, start};
use sdors_model::Schedule;
use sdors_scip::{Callbacks, Ending, Mip, Point, Row, ScipError, Search, Verdict};
use sdors_search::Tracker;

/// The start's subproblems get this many nodes each, so that the master begins even if they are hard.
const START_EFFORT: Effort = Effort { enough: f64::INFINITY, nodes: 20 };

pub(crate) fn solve(tracker: &Tracker, options: &Options) -> Result<Option<Ending>, ScipError> {
    let switches = options.enhancements;
    let mut mip = Mip::with_lazy_constraints()?.with_seed(options.seed)?;
    let mut master = Master {
        tracker,
        model: SuiteMaster::add(&mut mip, tracker.instance())?,
        assignments: Assignments::new(tracker, options),
        user_cuts: UserCuts::new(switches),
        switches,
        repaired: false,
        failure: None,
    };

    // Phase one: before the tree.
    let schedule = start::schedule(tracker, options);
    if switches.ffd_cuts {
        let start = master.model.point(&schedule, |_, _| 0.0);
        let cuts = tracker.time_subproblem(|| master.cuts(&start, START_EFFORT))?;
        cuts.iter().try_for_each(|row| mip.cut("start", row))?;
    }
    if switches.relaxation {
        master.model.relaxation().try_for_each(|row| mip.row("relaxation", &row))?;
    }
    let start = master.point(&schedule);

    // Phase two: branch-and-cut.
    let ending = mip.solve(&mut master, switches.ffd_start.then_some(&start), tracker.time_left())?;
    master.failure.map_or(Ok(Some(ending)), Err)
}

struct Master<'a> {
    tracker: &'a Tracker,
    model: SuiteMaster<'a>,
    assignments: Assignments<'a>,
    user_cuts: UserCuts,
    switches: Enhancements,
    /// Whether the tracker has a repaired schedule that SCIP has not been offered.
    repaired: bool,
    failure: Option<ScipError>,
}

impl Master<'_> {
    /// The point of a schedule, with each `Q` the cost of the best lists known for that suite.
    fn point(&mut self, schedule: &Schedule) -> Point {
        self.model.point(schedule, |request, lists| {
            self.assignments.suggest(request, lists);
            self.assignments.recall(request).cost
        })
    }

    /// Whether lists are known that cost no more than the point's `Q`.
    fn is_met(&mut self, request: &Request, point: &Point) -> bool {
        self.model.logic_cut(request, self.assignments.recall(request).cost).violation(point).is_none()
    }

    /// Offers the tracker the best lists known for an integral point.
    fn keep_schedule(&mut self, point: &Point) {
        let mut lists = Vec::new();
        for request in self.model.requests(point) {
            lists.extend(
                self.assignments.recall(&request).lists.iter().map(|list| (request.suite, list.clone())),
            );
        }
        self.repaired |=
            self.tracker.offer(Schedule::from_lists(self.tracker.instance(), lists)) && self.switches.repair;
    }

    /// Solves an integral point's subproblems, and returns the cuts that the point breaks.
    fn cuts(&mut self, point: &Point, effort: Effort) -> Result<Vec<Row>, ScipError> {
        let mut rows =
            if self.switches.classical_cuts { self.model.classical_cuts(point) } else { Vec::new() };
        self.tracker.count(|stats| stats.cuts.classical += rows.len() as u64);
        for request in self.model.requests(point) {
            if self.is_met(&request, point) {
                continue;
            }
            let answer = self.assignments.solve(&request, effort)?;
            let cut = self.model.logic_cut(&request, answer.bound);
            if cut.violation(point).is_some() {
                let stopped_early = !answer.is_exact() && answer.bound > effort.enough;
                self.tracker.count(|stats| {
                    *if stopped_early { &mut stats.cuts.early_stop } else { &mut stats.cuts.lbbd } += 1
                });
                rows.push(cut);
            }
        }
        if self.switches.repair {
            self.keep_schedule(point);
        }
        Ok(rows)
    }

    fn decide(&mut self, point: &Point, search: Search) -> Result<Verdict, ScipError> {
        let exact = Effort { enough: f64::INFINITY, nodes: u64::MAX };
        // Early stopping: past this bound on one suite, the point costs more than the incumbent.
        let room_to_win = search
            .incumbent
            .filter(|_| self.switches.early_stopping)
            .map(|best| best - self.model.operating_cost(point));
        for effort in room_to_win.map(|enough| Effort { enough, ..exact }).into_iter().chain([exact]) {
            let rows = self.cuts(point, effort)?;
            if !rows.is_empty()
                || self.model.requests(point).iter().all(|request| self.is_met(request, point))
            {
                return Ok(Verdict::Cuts(rows));
            }
        }
        Ok(Verdict::Undecided)
    }
}

impl Callbacks for Master<'_> {
    fn proceed(&mut self, search: Search) -> bool {
        report(self.tracker, search)
    }

    fn improved(&mut self, point: &Point) {
        self.keep_schedule(point);
    }

    fn check(&mut self, point: &Point, _: Search) -> bool {
        self.tracker.time_subproblem(|| {
            if self.switches.repair {
                self.keep_schedule(point);
            }
            self.model.requests(point).iter().all(|request| self.is_met(request, point))
        })
    }

    fn enforce(&mut self, point: &Point, search: Search) -> Verdict {
        self.tracker.time_subproblem(|| self.decide(point, search)).unwrap_or_else(|error| {
            self.failure = Some(error);
            Verdict::Undecided
        })
    }

    fn wants_separation(&mut self, search: Search) -> bool {
        self.user_cuts.wanted_at(search.nodes)
    }

    fn separate(&mut self, point: &Point) -> Vec<Row> {
        let rows =
            self.tracker.time_subproblem(|| self.user_cuts.choose(self.model.classical_cuts(point), point));
        self.tracker.count(|stats| stats.cuts.user += rows.len() as u64);
        rows
    }

    fn propose(&mut self, search: Search) -> Option<Point> {
        let better = search.incumbent.is_none_or(|known| self.tracker.progress().objective < known - 1e-6);
        (std::mem::take(&mut self.repaired) && better).then(|| self.point(&self.tracker.schedule()))
    }

    fn accepted(&mut self) {
        self.tracker.count(|stats| stats.repairs_accepted += 1);
    }
}
