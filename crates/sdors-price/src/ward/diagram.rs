//! A relaxed decision diagram of the ways to end a list.
//!
//! Each path from the root is one list. Each node has an [`Outlook`]: for every number of minutes left, at least
//! what each path below it gains. It is built from the last patient to the first, and is kept narrow by letting
//! close endings share a node.

use super::merging::Merger;
use super::references::{History, References, Scores};
use rayon::prelude::*;
use sdors_model::RoomModel;
use sdors_search::Tracker;
use sdors_ward::steps::{CHANCE_TOLERANCE, Cells, Chances, LineUp, Outlook, Stage, Terms};

/// The work of grouping an ending, and of putting a case in front of one for each minute of the day.
const GROUPING_WORK: u64 = 1_400;
const WORK_PER_MINUTE: u64 = 10;
/// The fewest nodes that are worth a task of their own.
const NODES_PER_TASK: usize = 64;
/// Steps of the search for a limit's multiplier, and the most that it may be, in thresholds.
const MULTIPLIER_STEPS: usize = 6;
const LARGEST_MULTIPLIER: f64 = 50.0;

pub(super) enum Arcs {
    /// The list ends here.
    None,
    /// It takes this stage's patient, and goes on at `next`.
    Take { stage: usize, next: usize },
    /// It goes on at any of these.
    Any(Vec<usize>),
}

pub(super) struct Node {
    pub outlook: Outlook,
    pub arcs: Arcs,
    sketch: Cells,
}

pub(super) struct Diagram {
    pub nodes: Vec<Node>,
    pub root: usize,
    pub work: u64,
}

impl Diagram {
    /// A diagram with at most `width` nodes that skip each stage, and as many that take it. Nothing if the time
    /// runs out.
    pub fn build(line_up: &LineUp<'_>, width: usize, tracker: &Tracker<dyn RoomModel>) -> Option<Self> {
        let history = History::new(line_up);
        let mut diagram = Self { nodes: Vec::new(), root: 0, work: 0 };
        let mut layer =
            vec![diagram.add(Node::new(line_up, line_up.model.closing(line_up.room), Arcs::None))];
        let mut skip_merger = Merger::new(width, line_up.threshold);
        let mut take_merger = Merger::new(width, line_up.threshold);
        for (index, stage) in line_up.stages.iter().enumerate().rev() {
            if tracker.expired() {
                return None;
            }
            let mut earlier = diagram.take(line_up, index, &layer, &history, &mut take_merger);
            if !stage.pinned {
                earlier.extend(diagram.merge(&layer, &history.skipping(index), &mut skip_merger));
            }
            layer = earlier;
        }
        diagram.root = diagram.join(layer);
        Some(diagram)
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// One node for all of these.
    fn join(&mut self, members: Vec<usize>) -> usize {
        if let [only] = members[..] {
            return only;
        }
        let Node { outlook, sketch, .. } = &self.nodes[members[0]];
        let (mut outlook, mut sketch) = (outlook.clone(), *sketch);
        for other in members[1..].iter().map(|&member| &self.nodes[member]) {
            outlook.include(&other.outlook);
            sketch
                .0
                .iter_mut()
                .zip(other.sketch.0)
                .for_each(|(ours, theirs)| *ours = if theirs > *ours { theirs } else { *ours });
        }
        self.add(Node { outlook, sketch, arcs: Arcs::Any(members) })
    }

    /// Fewer nodes that stand for all of a layer.
    fn merge(&mut self, layer: &[usize], references: &References, merger: &mut Merger) -> Vec<usize> {
        let sketches: Vec<&Cells> = layer.iter().map(|&node| &self.nodes[node].sketch).collect();
        let groups = merger.group(&sketches, references);
        self.work += GROUPING_WORK * layer.len() as u64;
        groups.into_iter().map(|group| self.join(group.into_iter().map(|at| layer[at]).collect())).collect()
    }

    /// The nodes that put a stage's patient in front of a layer.
    fn take(
        &mut self,
        line_up: &LineUp<'_>,
        index: usize,
        layer: &[usize],
        history: &History<'_>,
        merger: &mut Merger,
    ) -> Vec<usize> {
        let stage = &line_up.stages[index];
        let (references, chances) = history.taking(index);
        let allowed =
            references.only(|reference| line_up.allows(stage, chances[reference], 0.0, CHANCE_TOLERANCE));
        let has_limits = stage.case.cancel_limit < 1.0 || line_up.room.late_limit < 1.0;
        let endings = self.merge(layer, &allowed, merger);
        let in_front = |&next: &usize| {
            let ending = &self.nodes[next];
            let multipliers = if has_limits {
                Multipliers::choose(line_up, stage, references.scores(&ending.sketch), &chances)
            } else {
                Multipliers::default()
            };
            let outlook = ending.outlook.before(stage.law, multipliers.terms(line_up, stage));
            Node::new(line_up, outlook, Arcs::Take { stage: index, next })
        };
        let nodes: Vec<Node> = endings.par_iter().with_min_len(NODES_PER_TASK).map(in_front).collect();
        self.work += WORK_PER_MINUTE * (line_up.room.minutes * nodes.len()) as u64;
        nodes.into_iter().map(|node| self.add(node)).collect()
    }
}

impl Node {
    fn new(line_up: &LineUp<'_>, outlook: Outlook, arcs: Arcs) -> Self {
        Self { sketch: outlook.sketch(line_up.model.step()), outlook, arcs }
    }
}

/// Going backwards, a case's chances are not known yet, so its limits cannot be checked. They are priced out: each
/// earns its multiplier times what the chance is under the limit. A list that keeps the limits can only gain by
/// that, so the bound holds for any multipliers that are not negative.
#[derive(Default)]
struct Multipliers {
    cancel: f64,
    late: f64,
}

impl Multipliers {
    /// Those that make the best of the references' scores lowest.
    fn choose(line_up: &LineUp<'_>, stage: &Stage<'_>, mut scores: Scores, chances: &[Chances]) -> Self {
        let largest = LARGEST_MULTIPLIER * line_up.threshold.abs().max(stage.profit.abs());
        let scores = &mut scores[..chances.len()];
        let cancel = flatten(scores, |at| stage.case.cancel_limit - chances[at].cancel, largest);
        let late = flatten(scores, |at| line_up.room.late_limit - chances[at].late, largest);
        Self { cancel, late }
    }

    fn terms(&self, line_up: &LineUp<'_>, stage: &Stage<'_>) -> Terms {
        let earned = self.cancel * (stage.case.cancel_limit + CHANCE_TOLERANCE)
            + self.late * (line_up.room.late_limit + CHANCE_TOLERANCE);
        Terms {
            profit: stage.profit + earned,
            cancel: stage.case.cancel_cost + self.cancel,
            late: self.late,
            late_minute: line_up.room.overtime_cost,
        }
    }
}

/// Finds the multiplier up to `largest` that makes the highest `score + multiplier · slope` lowest, and applies it.
fn flatten(scores: &mut [f32], slope: impl Fn(usize) -> f64, largest: f64) -> f64 {
    let highest_at = |multiplier: f64| {
        let value = |at: &usize| f64::from(scores[*at]) + multiplier * slope(*at);
        (0..scores.len()).max_by(|a, b| value(a).total_cmp(&value(b))).unwrap_or(0)
    };
    let mut falling = highest_at(0.0);
    if slope(falling) >= 0.0 {
        return 0.0;
    }
    let mut multiplier = largest;
    let mut rising = highest_at(largest);
    for _ in 0..MULTIPLIER_STEPS {
        if slope(rising) < 0.0 {
            break;
        }
        let crossing = f64::from(scores[falling] - scores[rising]) / (slope(rising) - slope(falling));
        multiplier = crossing.clamp(0.0, largest);
        match highest_at(multiplier) {
            same if same == falling || same == rising => break,
            other if slope(other) < 0.0 => falling = other,
            other => rising = other,
        }
    }
    scores.iter_mut().enumerate().for_each(|(at, score)| *score += (multiplier * slope(at)) as f32);
    multiplier
}
