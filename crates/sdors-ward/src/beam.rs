//! Good beginnings of a list, on the coarse grid: the best one for each amount of expected work.

use crate::line_up::{LineUp, Stage, slack_per_variance};
use crate::rough::RoughClock;
use sdors_model::PatientId;

/// Work is told apart up to this many days of it; lists that end in likely cancellations have more than one.
const MOST_DAYS_OF_WORK: f64 = 1.5;
/// A rough chance may be this far over its limit.
const TOLERANCE: f64 = 0.002;

/// The beginning of a list.
pub struct Prefix {
    pub clock: RoughClock,
    pub gain: f64,
    pub late: f64,
    /// Expected minutes, with turnover.
    work: f64,
    variance: f64,
    /// Its gain, less a charge for its work and variance.
    merit: f64,
    last: Option<Step>,
}

/// A list as a prefix and the stage that follows it.
#[derive(Clone, Copy)]
struct Step {
    prefix: usize,
    stage: usize,
}

#[derive(Clone, Copy)]
struct Finalist {
    step: Step,
    gain: f64,
}

/// A whole list in running order, with its gain on the coarse grid.
pub struct RoughList {
    /// First to last.
    pub patients: Vec<PatientId>,
    /// It only steers.
    pub gain: f64,
}

/// A beam search over a line-up.
pub struct Beam<'a> {
    line_up: &'a LineUp<'a>,
    /// Every prefix that was the best of its bucket at some stage.
    pub prefixes: Vec<Prefix>,
    /// The best one for each cell's worth of work.
    pub buckets: Vec<Option<usize>>,
    /// The best whole list that ends at each stage.
    finalists: Vec<Finalist>,
    price_of_minute: f64,
    price_of_variance: f64,
}

impl<'a> Beam<'a> {
    /// Within a bucket, a prefix is charged as if a list needed `caution` deviations of slack.
    pub fn new(line_up: &'a LineUp<'a>, caution: f64) -> Self {
        let minutes = line_up.room.minutes as f64;
        let clock = line_up.model.rough_opening(line_up.room);
        let empty = Prefix { clock, gain: 0.0, late: 0.0, work: 0.0, variance: 0.0, merit: 0.0, last: None };
        let mut buckets = vec![None; (MOST_DAYS_OF_WORK * minutes) as usize / line_up.model.step() + 1];
        buckets[0] = Some(0);
        let price_of_minute = line_up.threshold.max(0.0) / minutes;
        let price_of_variance = price_of_minute * slack_per_variance(line_up.room, caution);
        Self {
            line_up,
            prefixes: vec![empty],
            buckets,
            finalists: Vec::new(),
            price_of_minute,
            price_of_variance,
        }
    }

    /// The beam after every stage.
    pub fn run(line_up: &'a LineUp<'a>, caution: f64) -> Self {
        let mut beam = Self::new(line_up, caution);
        (0..line_up.stages.len()).for_each(|stage| beam.advance(stage));
        beam
    }

    fn charge(&self, work: f64, variance: f64) -> f64 {
        self.price_of_minute * work.min(MOST_DAYS_OF_WORK * self.line_up.room.minutes as f64)
            + self.price_of_variance * variance
    }

    /// Tries a stage's patient after every prefix. Stages must come in order.
    pub fn advance(&mut self, index: usize) {
        let (line_up, model) = (self.line_up, self.line_up.model);
        let stage = &line_up.stages[index];
        if stage.profit <= 0.0 && !stage.pinned {
            return;
        }
        let cells_per_minute = (model.step() as f64).recip();
        let mut finalist: Option<Finalist> = None;
        // From the most work down, so that no prefix takes the patient twice.
        for bucket in (0..self.buckets.len()).rev() {
            let held = if stage.pinned { self.buckets[bucket].take() } else { self.buckets[bucket] };
            let Some(from) = held else { continue };
            let prefix = &self.prefixes[from];
            let work = prefix.work + stage.case.load;
            let variance = prefix.variance + stage.law.variance;
            let to = ((work * cells_per_minute) as usize).min(self.buckets.len() - 1);
            let to_beat = self.buckets[to].map_or(f64::NEG_INFINITY, |holder| self.prefixes[holder].merit);
            let charge = self.charge(work, variance);
            let at_best = prefix.gain + stage.profit;
            if at_best - charge <= to_beat && finalist.is_some_and(|best| at_best <= best.gain) {
                continue;
            }
            if !stage.is_affordable(self.stages_back_from(prefix.last).map(|earlier| earlier.outlay)) {
                continue;
            }
            let chances = prefix.clock.chances(model.level(), stage.rough_law);
            let added = line_up.gain(stage, chances);
            if !stage.pinned && (added <= 0.0 || !line_up.allows(stage, chances, prefix.late, TOLERANCE)) {
                continue;
            }
            let step = Step { prefix: from, stage: index };
            let gain = prefix.gain + added;
            if finalist.is_none_or(|best| gain > best.gain) {
                finalist = Some(Finalist { step, gain });
            }
            let merit = gain - charge;
            if merit > to_beat {
                let clock = prefix.clock.after(model.level(), stage.rough_law);
                let longer = Prefix {
                    clock,
                    gain,
                    late: prefix.late + chances.late,
                    work,
                    variance,
                    merit,
                    last: Some(step),
                };
                self.buckets[to] = Some(self.prefixes.len());
                self.prefixes.push(longer);
            }
        }
        self.finalists.extend(finalist.filter(|_| index >= line_up.first_whole));
    }

    /// The cases of a list, from its last to its first.
    #[inline]
    fn stages_back_from(&self, last: Option<Step>) -> impl Iterator<Item = &Stage<'a>> {
        let steps = std::iter::successors(last, |step| self.prefixes[step.prefix].last);
        steps.map(|step| &self.line_up.stages[step.stage])
    }

    /// The whole lists whose rough gain is above `least`, the best first.
    pub fn lists_above(&mut self, least: f64) -> impl Iterator<Item = RoughList> {
        self.finalists.retain(|finalist| finalist.gain > least);
        self.finalists.sort_by(|a, b| b.gain.total_cmp(&a.gain));
        self.finalists.iter().map(|finalist| {
            let mut patients: Vec<PatientId> =
                self.stages_back_from(Some(finalist.step)).map(|stage| stage.patient).collect();
            patients.reverse();
            RoughList { patients, gain: finalist.gain }
        })
    }
}
