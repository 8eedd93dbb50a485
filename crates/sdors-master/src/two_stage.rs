//! `2-lbbd` and `2-bdd`: rooms in the master, one knapsack per room and scenario below it.

use crate::first_stage::{Bookings, FirstStage};
use crate::progress::report;
use crate::room_cuts::{Families, RoomCuts, RoomVars};
use crate::user_cuts::UserCuts;
use crate::{Method, Options, start};
use sdors_model::{PatientId, Schedule};
use sdors_scip::{Callbacks, Ending, Mip, Point, Row, ScipError, Search, Verdict};
use sdors_search::{CutCounts, Tracker};

/// With more nonzeros in the relaxation rows, a first LP that holds them all can take minutes.
const DENSEST_FIRST_LP: usize = 200_000;

pub(crate) fn solve(
    tracker: &Tracker,
    method: Method,
    options: &Options,
) -> Result<Option<Ending>, ScipError> {
    let switches = options.enhancements;
    let mut mip = Mip::with_lazy_constraints()?.with_seed(options.seed)?;
    let mut master = Master::add(&mut mip, tracker, method, options)?;

    // Phase one: before the tree.
    let mut start = master.point(&start::schedule(tracker, options));
    if switches.ffd_cuts {
        master.cuts(&start).iter().try_for_each(|row| mip.cut("start", row))?;
    }
    if switches.relaxation && switches.averaged_relaxation {
        master.recourse.averaged_relaxation().try_for_each(|row| mip.row("relaxation", &row))?;
    } else if switches.relaxation {
        let instance = tracker.instance();
        let nonzeros =
            master.first_stage.rooms.len() * instance.patients().len() * instance.scenarios().count();
        let add = if nonzeros > DENSEST_FIRST_LP { Mip::reserve } else { Mip::cut };
        master.recourse.relaxation().try_for_each(|row| add(&mut mip, "relaxation", &row))?;
    }
    master.recourse.repair(&mut start);

    // Phase two: branch-and-cut.
    mip.solve(&mut master, switches.ffd_start.then_some(&start), tracker.time_left()).map(Some)
}

struct Master<'a> {
    tracker: &'a Tracker,
    first_stage: FirstStage,
    recourse: RoomCuts,
    variables: usize,
    user_cuts: UserCuts,
    counts: CutCounts,
    repair: bool,
    /// Whether the tracker has a repaired schedule that SCIP has not been offered.
    repaired: bool,
}

impl<'a> Master<'a> {
    fn add(
        mip: &mut Mip,
        tracker: &'a Tracker,
        method: Method,
        options: &Options,
    ) -> Result<Self, ScipError> {
        let (instance, switches) = (tracker.instance(), options.enhancements);
        let first_stage = FirstStage::add(mip, instance, switches.symmetry_breaking, false)?;
        let families = Families {
            lbbd: switches.both_cuts || method == Method::TwoStageLbbd,
            bdd: switches.both_cuts || method == Method::TwoStageBdd,
            switches,
        };
        let patients: Vec<PatientId> = instance.patient_ids().collect();
        let rooms = first_stage.rooms.iter().map(|room| RoomVars {
            capacity: instance.capacity(room.suite),
            bookings: Bookings(room.bookings.0.clone()),
            scale: switches.scaled_cuts.then_some(room.open),
        });
        let recourse = RoomCuts::add(mip, instance, &patients, rooms, families);
        Ok(Self {
            tracker,
            first_stage,
            recourse,
            variables: mip.variables(),
            user_cuts: UserCuts::new(switches),
            counts: CutCounts::default(),
            repair: switches.repair,
            repaired: false,
        })
    }

    fn point(&self, schedule: &Schedule) -> Point {
        self.first_stage.point(self.tracker.instance(), schedule, self.variables)
    }

    fn cuts(&mut self, point: &Point) -> Vec<Row> {
        let rows = self.tracker.time_subproblem(|| self.recourse.cuts(point, &mut self.counts));
        self.tracker.count(|stats| stats.cuts = self.counts);
        rows
    }

    /// A point whose `Q` are too low still holds a schedule, which may be the best yet.
    fn keep_schedule(&mut self, point: &Point) {
        self.repaired |=
            self.repair && self.tracker.offer(self.first_stage.schedule(self.tracker.instance(), point));
    }
}

impl Callbacks for Master<'_> {
    fn proceed(&mut self, search: Search) -> bool {
        report(self.tracker, search)
    }

    fn improved(&mut self, point: &Point) {
        self.repaired |=
            self.tracker.offer(self.first_stage.schedule(self.tracker.instance(), point)) && self.repair;
    }

    fn check(&mut self, point: &Point, _: Search) -> bool {
        self.keep_schedule(point);
        self.tracker.time_subproblem(|| self.recourse.is_met(point))
    }

    fn enforce(&mut self, point: &Point, _: Search) -> Verdict {
        self.keep_schedule(point);
        if self.tracker.expired() { Verdict::Undecided } else { Verdict::Cuts(self.cuts(point)) }
    }

    fn wants_separation(&mut self, search: Search) -> bool {
        self.user_cuts.wanted_at(search.nodes)
    }

    fn separate(&mut self, point: &Point) -> Vec<Row> {
        let rows = self
            .tracker
            .time_subproblem(|| self.user_cuts.choose(self.recourse.fractional_cuts(point), point));
        self.counts.user += rows.len() as u64;
        self.tracker.count(|stats| stats.cuts = self.counts);
        rows
    }

    fn propose(&mut self, search: Search) -> Option<Point> {
        let better = search.incumbent.is_none_or(|known| self.tracker.progress().objective < known - 1e-6);
        (std::mem::take(&mut self.repaired) && better).then(|| {
            let mut point = self.point(&self.tracker.schedule());
            self.tracker.time_subproblem(|| self.recourse.repair(&mut point));
            point
        })
    }

    fn accepted(&mut self) {
        self.tracker.count(|stats| stats.repairs_accepted += 1);
    }
}
