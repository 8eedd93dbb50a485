//! The three-stage method's subproblem: sharing one suite's patients among its open rooms, by
//! branch-and-cut with BDD cuts, or for a few patients by a dynamic program.
//!
//! The paper's `θ` is written here as `Q = θ + Σ c·x`, which turns its lower bound into `Q ≥ 0`.

use crate::first_stage::Bookings;
use crate::room_cuts::{Families, RoomCuts, RoomVars};
use crate::user_cuts::UserCuts;
use crate::{Options, subsets};
use sdors_model::{PatientId, SuiteId};
use sdors_scip::{Callbacks, Kind, Mip, Point, Row, ScipError, Search, Verdict};
use sdors_search::{CutCounts, Tracker};
use std::collections::HashMap;

/// A complete search proves its best lists if its bound is within this much of their exact cost.
const SCIP_ACCURACY: f64 = 1e-4;

/// A master point's request to one suite.
#[derive(Debug, Clone)]
pub(crate) struct Request {
    pub suite: SuiteId,
    /// `ŷ`; at least 1, and at least the number of rooms that patients are fixed to.
    pub rooms: usize,
    pub patients: Vec<PatientId>,
}

/// What is known of a request's least expected cancellation cost, `Q̄`.
#[derive(Debug, Clone)]
pub(crate) struct Answer {
    /// `Q̄` is at least this.
    pub bound: f64,
    /// The cost of `lists`, so `Q̄` is at most this.
    pub cost: f64,
    pub lists: Vec<Vec<PatientId>>,
}

impl Answer {
    pub fn is_exact(&self) -> bool {
        self.bound >= self.cost
    }
}

/// When to stop short of the optimum.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// Stop once the bound is above this.
    pub enough: f64,
    pub nodes: u64,
}

/// Solves requests and remembers the answers. Suites with the same time limit share them.
pub(crate) struct Assignments<'a> {
    tracker: &'a Tracker,
    options: &'a Options,
    known: HashMap<(u16, usize, Vec<PatientId>), Answer>,
    counts: CutCounts,
}

impl<'a> Assignments<'a> {
    pub fn new(tracker: &'a Tracker, options: &'a Options) -> Self {
        Self { tracker, options, known: HashMap::new(), counts: CutCounts::default() }
    }

    /// What is known without search: an earlier answer, or first fit.
    pub fn recall(&mut self, request: &Request) -> &mut Answer {
        let (tracker, capacity) = (self.tracker, self.tracker.instance().capacity(request.suite));
        self.known.entry((capacity, request.rooms, request.patients.clone())).or_insert_with(|| {
            let lists = first_fit(tracker, request);
            let cost = price(tracker, request, &lists);
            Answer { bound: if request.rooms == 1 { cost } else { 0.0 }, cost, lists }
        })
    }

    /// Records lists for a request, if they are the best known.
    pub fn suggest(&mut self, request: &Request, lists: Vec<Vec<PatientId>>) {
        let cost = price(self.tracker, request, &lists);
        let answer = self.recall(request);
        if cost < answer.cost {
            (answer.cost, answer.lists) = (cost, lists);
        }
    }

    /// Searches until the answer is exact, the effort is spent, or the whole solve must stop.
    pub fn solve(&mut self, request: &Request, effort: Effort) -> Result<Answer, ScipError> {
        let mut answer = self.recall(request).clone();
        if !answer.is_exact() && answer.bound <= effort.enough && !self.tracker.expired() {
            if self.options.enhancements.subset_dp && request.patients.len() <= subsets::MOST_PATIENTS {
                answer = self.enumerate(request);
            } else {
                self.search(request, effort, &mut answer)?;
            }
            *self.recall(request) = answer.clone();
        }
        Ok(answer)
    }

    fn enumerate(&self, request: &Request) -> Answer {
        let (instance, pins) = (self.tracker.instance(), pins(self.tracker, request));
        let capacity = instance.capacity(request.suite);
        let lists = subsets::best_lists(instance, capacity, &request.patients, &pins, request.rooms);
        let cost = price(self.tracker, request, &lists);
        Answer { bound: cost, cost, lists }
    }

    fn search(&mut self, request: &Request, effort: Effort, answer: &mut Answer) -> Result<(), ScipError> {
        let (tracker, switches) = (self.tracker, self.options.enhancements);
        let mut mip = Mip::with_lazy_constraints()?.with_seed(self.options.seed)?;
        let rooms = add_bookings(&mut mip, tracker, request)?;
        let capacity = tracker.instance().capacity(request.suite);
        let rooms = rooms.into_iter().map(|bookings| RoomVars { capacity, bookings, scale: None });
        let families = Families { lbbd: false, bdd: true, switches };
        let recourse = RoomCuts::add(&mut mip, tracker.instance(), &request.patients, rooms, families);
        let (variables, user_cuts) = (mip.variables(), UserCuts::for_subproblem(switches));
        let counts = &mut self.counts;
        let mut inner = Inner {
            tracker,
            request,
            effort,
            answer,
            recourse,
            variables,
            user_cuts,
            counts,
            repair: switches.repair,
        };

        let mut start = inner.point();
        if switches.ffd_cuts {
            inner.recourse.cuts(&start, inner.counts).iter().try_for_each(|row| mip.cut("start", row))?;
        }
        inner.recourse.repair(&mut start);
        let ending = mip.solve(&mut inner, switches.ffd_start.then_some(&start), tracker.time_left())?;

        // Where costs span a wide range, SCIP can finish on a point whose `Q` are too low.
        let bound = answer.bound.max(ending.search.bound.unwrap_or(0.0));
        let is_proved = ending.complete && answer.cost - bound <= SCIP_ACCURACY;
        answer.bound = if is_proved { answer.cost } else { bound };
        tracker.count(|stats| (stats.inner_cuts, stats.subproblems) = (self.counts, stats.subproblems + 1));
        Ok(())
    }
}

/// For each of the request's patients who is fixed to a room, which of the open rooms that is.
fn pins(tracker: &Tracker, request: &Request) -> Vec<Option<usize>> {
    let fixed = request.patients.iter().map(|&patient| tracker.instance()[patient].fixed_room());
    let mut numbers: Vec<usize> = fixed.clone().flatten().collect();
    numbers.sort_unstable();
    numbers.dedup();
    fixed.map(|room| numbers.binary_search(&room?).ok()).collect()
}

fn add_bookings(mip: &mut Mip, tracker: &Tracker, request: &Request) -> Result<Vec<Bookings>, ScipError> {
    let mut rooms: Vec<Bookings> =
        (0..request.rooms).map(|_| Bookings(vec![None; request.patients.len()])).collect();
    for (case, pin) in pins(tracker, request).into_iter().enumerate() {
        for room in pin.map_or(0..request.rooms, |room| room..room + 1) {
            rooms[room].0[case] = Some(mip.var(&format!("x_{case}_{room}"), Kind::Binary, 0.0));
        }
        mip.row("once", &Row::equal(rooms.iter().filter_map(|room| room.0[case]).map(|x| (x, 1.0)), 1.0))?;
    }
    Ok(rooms)
}

/// The paper's inner first fit: by falling cancellation cost on the first scenario, with the last room
/// taking whoever fits nowhere.
fn first_fit(tracker: &Tracker, request: &Request) -> Vec<Vec<PatientId>> {
    let instance = tracker.instance();
    let mut order: Vec<(PatientId, Option<usize>)> =
        request.patients.iter().copied().zip(pins(tracker, request)).collect();
    order.sort_by(|a, b| b.1.cmp(&a.1).then(instance[b.0].cancel_cost.total_cmp(&instance[a.0].cancel_cost)));
    let mut lists = vec![Vec::new(); request.rooms];
    let mut spare = vec![i64::from(instance.capacity(request.suite)); request.rooms];
    for (patient, pin) in order {
        let load = i64::from(instance.load(patient, 0));
        let room = pin.or_else(|| spare.iter().position(|&left| left >= load)).unwrap_or(request.rooms - 1);
        spare[room] -= load;
        lists[room].push(patient);
    }
    lists
}

fn price(tracker: &Tracker, request: &Request, lists: &[Vec<PatientId>]) -> f64 {
    lists
        .iter()
        .map(|list| tracker.recourse().expected_cost(list, tracker.instance().capacity(request.suite)))
        .sum()
}

struct Inner<'a> {
    tracker: &'a Tracker,
    request: &'a Request,
    effort: Effort,
    answer: &'a mut Answer,
    recourse: RoomCuts,
    variables: usize,
    user_cuts: UserCuts,
    counts: &'a mut CutCounts,
    repair: bool,
}

impl Inner<'_> {
    /// The best lists as a point, with every `Q` at 0.
    fn point(&self) -> Point {
        let mut point = Point::zeros(self.variables);
        // Rooms that patients are fixed to come first, in the order of their numbers.
        let mut lists: Vec<&Vec<PatientId>> = self.answer.lists.iter().collect();
        lists.sort_by_key(|list| {
            list.iter().find_map(|&p| self.tracker.instance()[p].fixed_room()).unwrap_or(usize::MAX)
        });
        for (bookings, list) in self.recourse.bookings().zip(lists) {
            bookings.book(
                &mut point,
                list.iter().filter_map(|patient| self.request.patients.binary_search(patient).ok()),
            );
        }
        point
    }

    fn keep_lists(&mut self, point: &Point) {
        let patients =
            |room: &Bookings| room.list(point).into_iter().map(|case| self.request.patients[case]).collect();
        let lists: Vec<Vec<PatientId>> = self.recourse.bookings().map(patients).collect();
        let mut booked = lists.concat();
        booked.sort_unstable();
        let cost = price(self.tracker, self.request, &lists);
        if booked == self.request.patients && cost < self.answer.cost {
            (self.answer.cost, self.answer.lists) = (cost, lists);
        }
    }
}

impl Callbacks for Inner<'_> {
    fn proceed(&mut self, search: Search) -> bool {
        let enough = search.bound.is_some_and(|bound| bound > self.effort.enough);
        !enough && search.nodes <= self.effort.nodes && !self.tracker.expired()
    }

    fn improved(&mut self, point: &Point) {
        self.keep_lists(point);
    }

    fn check(&mut self, point: &Point, _: Search) -> bool {
        self.recourse.is_met(point)
    }

    fn enforce(&mut self, point: &Point, _: Search) -> Verdict {
        if self.repair {
            self.keep_lists(point);
        }
        if self.tracker.expired() {
            Verdict::Undecided
        } else {
            Verdict::Cuts(self.recourse.cuts(point, self.counts))
        }
    }

    fn wants_separation(&mut self, search: Search) -> bool {
        self.user_cuts.wanted_at(search.nodes)
    }

    fn separate(&mut self, point: &Point) -> Vec<Row> {
        let rows = self.user_cuts.choose(self.recourse.fractional_cuts(point), point);
        self.counts.user += rows.len() as u64;
        rows
    }

    fn propose(&mut self, search: Search) -> Option<Point> {
        let better = search.incumbent.is_some_and(|known| self.answer.cost < known - 1e-3);
        (self.repair && better).then(|| {
            let mut point = self.point();
            self.recourse.repair(&mut point);
            point
        })
    }
}
