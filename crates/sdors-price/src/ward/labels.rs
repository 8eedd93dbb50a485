//! The exact search: it follows the diagram's paths forwards, with each beginning's exact clock.
//!
//! A path is left once its beginning's gain plus its node's bound is at most the cutoff. Beginnings with the same
//! sequence of laws have the same clock and chances, so only the one that gains most goes on.

use super::diagram::{Arcs, Diagram};
use crate::master::restrictions::Restrictions;
use crate::pricing::subproblem::{Lists, PricedList};
use rustc_hash::FxHashMap;
use sdors_model::{PatientId, RoomModel};
use sdors_search::Tracker;
use sdors_ward::steps::{CHANCE_TOLERANCE, Chances, Clock, LineUp, Weights};
use std::rc::{Rc, Weak};

/// The work of a convolution for each minute of the day, of a node's bound, and of extending a label.
const WORK_PER_MINUTE: u64 = 14;
const BOUND_WORK: u64 = 200;
const LABEL_WORK: u64 = 400;
/// When too many paths are open, the cutoff rises until this share of the most allowed is left.
const SHARE_KEPT: f64 = 0.7;
/// Labels between looks at the clock.
const LABELS_PER_LOOK: u64 = 512;

/// What a search is after.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// The highest gain, if it is above the threshold.
    Best,
    /// Every list above the threshold.
    All,
}

/// What a search may spend. Past that, the cutoff rises, and the least promising paths are left.
#[derive(Debug, Clone, Copy)]
pub(super) struct Limits {
    pub open_paths: usize,
    pub lists: usize,
}

pub(super) struct Searched {
    /// Lists above the threshold.
    pub lists: Lists,
    /// The threshold, or the highest gain found if that is more.
    pub best: f64,
    /// No list gains more than this.
    pub ceiling: f64,
    pub work: u64,
}

impl Searched {
    /// Whether no path was left that could beat the best list, or for [`Goal::All`] the threshold.
    pub fn is_exact(&self) -> bool {
        self.ceiling <= self.best
    }
}

/// The beginning of a list.
struct Label {
    patients: Vec<PatientId>,
    gain: f64,
    late: f64,
    /// What it takes of its leader's quota. Lists with one sequence of laws take the same.
    spent: usize,
    sequence: usize,
    clock: Rc<Clock>,
}

/// A sequence of laws.
struct Sequence {
    /// Those of its last case.
    chances: Chances,
    best_gain: f64,
    /// Kept for as long as a label has it.
    clock: Weak<Clock>,
}

/// What tells cases apart in a sequence. A patient who is pinned, or whom a branching decision pairs, is not
/// interchangeable with others of their law.
#[derive(PartialEq, Eq, Hash)]
enum Kind {
    Law(usize),
    Patient(PatientId),
}

/// A label that waits for a stage, to take its patient and go on at a node.
struct Path {
    label: Rc<Label>,
    next: usize,
    bound: f64,
}

pub(super) struct Search<'a> {
    line_up: &'a LineUp<'a>,
    diagram: &'a Diagram,
    restrictions: &'a Restrictions,
    /// The index that found lists carry.
    subproblem: usize,
    goal: Goal,
    limits: Limits,
    /// By stage. The paths of one label lie together.
    waiting: Vec<Vec<Path>>,
    open_paths: usize,
    sequences: Vec<Sequence>,
    longer: FxHashMap<(usize, Kind), usize>,
    /// The highest bound of a path that was left for want of room or time.
    abandoned: f64,
    found: usize,
    result: Searched,
}

impl<'a> Search<'a> {
    pub fn new(
        line_up: &'a LineUp<'a>,
        diagram: &'a Diagram,
        restrictions: &'a Restrictions,
        subproblem: usize,
        goal: Goal,
        limits: Limits,
    ) -> Self {
        let threshold = line_up.threshold;
        Self {
            line_up,
            diagram,
            restrictions,
            subproblem,
            goal,
            limits,
            waiting: line_up.stages.iter().map(|_| Vec::new()).collect(),
            open_paths: 0,
            sequences: vec![Sequence { chances: Chances::default(), best_gain: 0.0, clock: Weak::new() }],
            longer: FxHashMap::default(),
            abandoned: f64::NEG_INFINITY,
            found: 0,
            result: Searched { lists: Lists::default(), best: threshold, ceiling: threshold, work: 0 },
        }
    }

    /// Runs to the end, or until the time is up. The ceiling holds either way.
    pub fn run(mut self, tracker: &Tracker<dyn RoomModel>) -> Searched {
        let clock = Rc::new(self.line_up.model.opening(self.line_up.room));
        let empty = Label { patients: Vec::new(), gain: 0.0, late: 0.0, spent: 0, sequence: 0, clock };
        self.follow(empty, vec![self.diagram.root]);
        let mut labels = 0;
        for stage in 0..self.waiting.len() {
            let mut paths = std::mem::take(&mut self.waiting[stage]);
            self.open_paths -= paths.len();
            paths.retain(|path| !self.is_dominated(&path.label));
            for same_label in paths.chunk_by(|a, b| Rc::ptr_eq(&a.label, &b.label)) {
                labels += 1;
                if self.found > self.limits.lists || (labels % LABELS_PER_LOOK == 0 && tracker.expired()) {
                    let left = paths.iter().chain(self.waiting.iter().flatten());
                    self.abandoned = left.map(|path| path.bound).fold(self.abandoned, f64::max);
                    return self.finish();
                }
                self.extend(stage, same_label);
                if self.open_paths > self.limits.open_paths {
                    self.abandon_the_worst();
                }
            }
        }
        self.finish()
    }

    fn finish(mut self) -> Searched {
        self.result.ceiling = self.cutoff();
        self.result
    }

    fn cutoff(&self) -> f64 {
        self.result.best.max(self.abandoned)
    }

    fn is_dominated(&self, label: &Label) -> bool {
        self.goal == Goal::Best && label.gain < self.sequences[label.sequence].best_gain
    }

    /// Adds a stage's patient to the label of these paths.
    fn extend(&mut self, index: usize, paths: &[Path]) {
        let cutoff = self.cutoff();
        let mut nodes: Vec<usize> =
            paths.iter().filter(|path| path.bound > cutoff).map(|path| path.next).collect();
        let (label, stage) = (&paths[0].label, &self.line_up.stages[index]);
        let spent = label.spent + stage.outlay.map_or(0, |outlay| outlay.amount);
        let is_over_quota = stage.outlay.is_some_and(|outlay| spent > outlay.most);
        if nodes.is_empty() || is_over_quota || !self.pairs_can_hold(&label.patients, stage.patient) {
            return;
        }
        self.result.work += LABEL_WORK;
        let at = self.sequence_after(label, index);
        let sequence = &mut self.sequences[at];
        let gain = label.gain + self.line_up.gain(stage, sequence.chances);
        let is_dominated = self.goal == Goal::Best && gain <= sequence.best_gain;
        if is_dominated || !self.line_up.allows(stage, sequence.chances, label.late, CHANCE_TOLERANCE) {
            return;
        }
        sequence.best_gain = gain;
        let late = label.late + sequence.chances.late;
        let patients = [&label.patients[..], &[stage.patient]].concat();
        if index >= self.line_up.first_whole {
            self.record(&patients, gain);
        }
        nodes.retain(|&node| !matches!(self.diagram.nodes[node].arcs, Arcs::None));
        if !nodes.is_empty() {
            let clock = self.sequences[at].clock.upgrade().unwrap_or_else(|| {
                self.result.work += WORK_PER_MINUTE * self.line_up.room.minutes as u64;
                Rc::new(label.clock.after(stage.law))
            });
            self.sequences[at].clock = Rc::downgrade(&clock);
            self.follow(Label { patients, gain, late, spent, sequence: at, clock }, nodes);
        }
    }

    /// Whether the decisions on pairs can still hold once the newcomer joins. Only later patients can follow.
    fn pairs_can_hold(&self, patients: &[PatientId], newcomer: PatientId) -> bool {
        let rank = |patient: PatientId| self.line_up.model.case(patient).rank;
        let decided = |patient: &PatientId| &self.restrictions.patients[patient.0];
        let mut mates = patients.iter().chain([&newcomer]).flat_map(|patient| &decided(patient).together);
        !decided(&newcomer).apart.iter().any(|other| patients.contains(other))
            && mates.all(|mate| rank(*mate) >= rank(newcomer) || patients.contains(mate))
    }

    fn sequence_after(&mut self, label: &Label, index: usize) -> usize {
        let stage = &self.line_up.stages[index];
        let is_paired = self.restrictions.patients[stage.patient.0].is_paired();
        let kind =
            if stage.pinned || is_paired { Kind::Patient(stage.patient) } else { Kind::Law(stage.case.law) };
        *self.longer.entry((label.sequence, kind)).or_insert_with(|| {
            let chances = label.clock.chances(stage.law);
            self.sequences.push(Sequence { chances, best_gain: f64::NEG_INFINITY, clock: Weak::new() });
            self.sequences.len() - 1
        })
    }

    fn record(&mut self, patients: &[PatientId], gain: f64) {
        if gain > self.line_up.threshold && self.restrictions.pairs_hold(patients) {
            self.result.lists.push(PricedList { patients, subproblem: self.subproblem, gain });
            self.found += 1;
            if self.goal == Goal::Best {
                self.result.best = self.result.best.max(gain);
            }
        }
    }

    /// Goes down from these nodes to every patient whom the label could take next with a bound above the cutoff.
    fn follow(&mut self, label: Label, mut nodes: Vec<usize>) {
        let weights = Weights::of(&label.clock);
        let label = Rc::new(label);
        let cutoff = self.cutoff();
        while let Some(node) = nodes.pop() {
            let node = &self.diagram.nodes[node];
            let bound = label.gain + node.outlook.bound(&weights);
            self.result.work += BOUND_WORK;
            match &node.arcs {
                Arcs::Any(members) if bound > cutoff => nodes.extend(members),
                &Arcs::Take { stage, next } if bound > cutoff => {
                    self.waiting[stage].push(Path { label: label.clone(), next, bound });
                    self.open_paths += 1;
                }
                _ => {}
            }
        }
    }

    /// Raises the cutoff, so that only the most promising paths stay open.
    fn abandon_the_worst(&mut self) {
        let mut bounds: Vec<f64> = self.waiting.iter().flatten().map(|path| path.bound).collect();
        let kept = (SHARE_KEPT * self.limits.open_paths as f64) as usize;
        let (_, &mut best_left, _) = bounds.select_nth_unstable_by(kept, |a, b| b.total_cmp(a));
        self.abandoned = self.abandoned.max(best_left);
        let cutoff = self.cutoff();
        self.waiting.iter_mut().for_each(|paths| paths.retain(|path| path.bound > cutoff));
        self.open_paths = self.waiting.iter().map(Vec::len).sum();
    }
}
