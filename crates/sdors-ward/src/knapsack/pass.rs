//! One run of the knapsack through the stages, sixteen loads at a time.

use crate::kernel::LANES;
use crate::line_up::{LineUp, Stage};
use crate::tails::{Reading, Size, Tails};
use fearless_simd::{f32x16, prelude::*};
use std::ops::Range;

/// Every limit is raised by this, which covers the rounding of chances.
const LEEWAY: f32 = 1e-5;
/// The gain and the rescues of a state that no list is in.
pub(super) const NONE: f32 = f32::NEG_INFINITY;

/// What all passes over a line-up share.
pub(super) struct Task<'a> {
    pub line_up: &'a LineUp<'a>,
    pub tails: &'a Tails,
    /// By stage.
    pub sizes: Vec<Size>,
    pub credit: f32,
}

/// The lists of one class, by load.
#[derive(Clone, Default)]
struct States {
    gains: Vec<f32>,
    rescues: Vec<f32>,
    /// There is no list outside these.
    loads: Range<usize>,
}

impl States {
    /// Most classes never get a list, so each takes its memory when it does.
    fn make_room(&mut self, heaviest: usize) {
        self.gains.resize(heaviest + 2 * LANES, NONE);
        self.rescues.resize(heaviest + 2 * LANES, NONE);
    }

    fn forget(&mut self, loads: Range<usize>) {
        self.gains[loads.clone()].fill(NONE);
        self.rescues[loads].fill(NONE);
    }
}

/// What the envelopes say of adding one stage's case to one class.
struct Readings<'a> {
    /// At the last minute at which this case starts, and at which any last case does.
    own_start: Reading<'a>,
    latest_start: Reading<'a>,
    /// With this case, at the end of the day.
    late: &'a [f32],
}

/// The pass for the lists whose last case needs at least `least_need` minutes.
pub(super) struct Pass<'a> {
    task: &'a Task<'a>,
    least_need: usize,
    highest_limit: f32,
    classes: Vec<States>,
    /// One class's lists with the stage's case added, by their load before it.
    extended: States,
    pub vectors: u64,
}

fn limit_of(stage: &Stage<'_>) -> f32 {
    stage.case.cancel_limit as f32 + LEEWAY
}

#[inline(always)]
fn lanes<S: Simd>(simd: S, values: &[f32], from: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &values[from..][..LANES])
}

impl<'a> Pass<'a> {
    pub fn new(task: &'a Task<'a>, least_need: usize) -> Self {
        let mut extended = States::default();
        extended.make_room(task.tails.heaviest());
        let mut empty = extended.clone();
        (empty.gains[0], empty.rescues[0], empty.loads) = (0.0, 0.0, 0..1);
        let mut classes = vec![empty];
        classes.resize(task.tails.resolution().classes(), States::default());
        let highest_limit = task.line_up.stages.iter().map(limit_of).fold(0.0, f32::max);
        Self { task, least_need, highest_limit, classes, extended, vectors: 0 }
    }

    /// Lowers the ceilings of the lists that end at each stage. Nothing if it is stopped, or runs out of classes.
    #[inline(always)]
    pub fn run<S: Simd>(&mut self, simd: S, by_last_case: &mut [f32], stop: impl Fn() -> bool) -> Option<()> {
        let Task { line_up, sizes, .. } = self.task;
        for ((stage, &size), ceiling) in line_up.stages.iter().zip(sizes).zip(by_last_case) {
            if stop() {
                return None;
            }
            let mut best = NONE;
            // From the last class down, so that no list takes the patient twice.
            for class in (0..self.classes.len()).rev() {
                if !self.classes[class].loads.is_empty() {
                    best = best.max(self.add_to_class(simd, stage, size, class)?);
                }
            }
            if stage.law.need >= self.least_need {
                *ceiling = ceiling.min(best);
            }
        }
        Some(())
    }

    /// Returns the highest gain of the class's lists with the stage's case as their last.
    #[inline(always)]
    fn add_to_class<S: Simd>(&mut self, simd: S, stage: &Stage<'_>, size: Size, class: usize) -> Option<f32> {
        let to = self.task.tails.resolution().after(class, size);
        let mut best = NONE;
        // The envelopes leave out only lists that are too heavy.
        if let Some(readings) = self.readings(stage, class, to) {
            if stage.law.need >= self.least_need {
                best = if class == 0 {
                    self.gain_alone(stage)
                } else {
                    self.end_with(simd, stage, size, class, &readings)
                };
            }
            self.extend(simd, stage, class, &readings);
            self.keep_extended(simd, size, to)?;
        }
        if stage.pinned {
            let loads = std::mem::take(&mut self.classes[class].loads);
            self.classes[class].forget(loads);
        }
        Some(best)
    }

    #[inline(always)]
    fn readings(&self, stage: &Stage<'_>, class: usize, to: usize) -> Option<Readings<'a>> {
        let Task { line_up, tails, .. } = self.task;
        let minutes = line_up.room.minutes;
        Some(Readings {
            own_start: tails.at(class, minutes - stage.law.need)?,
            latest_start: tails.at(class, minutes - self.least_need)?,
            late: tails.at(to, minutes + stage.law.turnover)?.tail,
        })
    }

    /// The exact gain of a list of one.
    fn gain_alone(&self, stage: &Stage<'_>) -> f32 {
        let line_up = self.task.line_up;
        let chances = line_up.model.opening(line_up.room).chances(stage.law);
        if line_up.allows(stage, chances, 0.0, LEEWAY.into()) {
            line_up.gain(stage, chances) as f32
        } else {
            NONE
        }
    }

    /// A list that would end late if all were operated does end late, or loses its last case, or that is rescued.
    /// So whatever that chance is over the limit on ending late counts like the chance of not starting.
    #[inline(always)]
    fn end_with<S: Simd>(
        &self,
        simd: S,
        stage: &Stage<'_>,
        size: Size,
        class: usize,
        readings: &Readings<'_>,
    ) -> f32 {
        let States { gains, rescues, loads } = &self.classes[class];
        let (limit, cost, credit) = (limit_of(stage), stage.case.cancel_cost as f32, self.task.credit);
        let late_limit = self.task.line_up.room.late_limit as f32 + LEEWAY;
        let (zero, none) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, NONE));
        let mut best = none;
        for load in loads.clone().step_by(LANES) {
            let most_rescues = lanes(simd, rescues, load);
            let late = lanes(simd, readings.late, (load + size.load).min(self.task.tails.heaviest() + 1));
            let stopped = lanes(simd, readings.own_start.tail, load).max(late - late_limit);
            let fewest_rescues = (stopped - limit).max(zero);
            let rescued = if cost > credit { stopped.min(most_rescues).max(zero) } else { fewest_rescues };
            let gain = lanes(simd, gains, load) - stopped * cost + rescued * (cost - credit);
            best = best.max(most_rescues.simd_ge(fewest_rescues).select(gain, none));
        }
        best.reduce_max() + stage.profit as f32
    }

    /// Adds the stage's case to the lists of the class that a last case could still follow.
    #[inline(always)]
    fn extend<S: Simd>(&mut self, simd: S, stage: &Stage<'_>, class: usize, readings: &Readings<'_>) {
        let States { gains, rescues, loads } = &self.classes[class];
        let Readings { own_start, latest_start, .. } = readings;
        let (profit, cost, credit) = (stage.profit as f32, stage.case.cancel_cost as f32, self.task.credit);
        let (zero, none) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, NONE));
        let mut end = loads.start;
        for load in loads.clone().step_by(LANES) {
            let (mut gain, mut rescued) = (lanes(simd, gains, load) + profit, lanes(simd, rescues, load));
            // The chance that no last case can start. Where no list is, it is infinite.
            let hopeless = (lanes(simd, latest_start.tail, load) - rescued).max(zero);
            let mut is_possible = hopeless.simd_le(self.highest_limit);
            // A shorter case than any last one rescues nobody, and may be rescued in ways that are not counted.
            if stage.law.need >= self.least_need {
                let cancelled = (lanes(simd, own_start.tail, load) - rescued).max(hopeless);
                is_possible = cancelled.simd_le(limit_of(stage));
                let between = lanes(simd, own_start.densities_above, load)
                    - lanes(simd, latest_start.densities_above, load);
                let new_rescues = (between + own_start.allowance).min(-hopeless + limit_of(stage));
                let paid_for = new_rescues.min(cancelled - hopeless);
                gain = gain - cancelled * cost
                    + paid_for * credit
                    + (new_rescues - paid_for) * (credit - cost).max(0.0);
                rescued += new_rescues;
            }
            is_possible.select(gain, none).store_slice(&mut self.extended.gains[load..][..LANES]);
            is_possible.select(rescued, none).store_slice(&mut self.extended.rescues[load..][..LANES]);
            if is_possible.any_true() {
                end = load + LANES;
            }
        }
        self.extended.loads = loads.start..end.min(loads.end);
        self.vectors += loads.len().div_ceil(LANES) as u64;
    }

    /// Files the extended lists under their class, unless they are too heavy. Nothing if that is the last class.
    #[inline(always)]
    fn keep_extended<S: Simd>(&mut self, simd: S, size: Size, to: usize) -> Option<()> {
        let heaviest = self.task.tails.heaviest();
        let start = self.extended.loads.start;
        let end = self.extended.loads.end.min((heaviest + 1).saturating_sub(size.load));
        if end <= start {
            return Some(());
        } else if to + 1 == self.classes.len() {
            return None;
        }
        self.extended.forget(end..end + LANES);
        let known = &mut self.classes[to];
        known.make_room(heaviest);
        for load in (start..end).step_by(LANES) {
            let longer = load + size.load;
            let gain = lanes(simd, &known.gains, longer).max(lanes(simd, &self.extended.gains, load));
            gain.store_slice(&mut known.gains[longer..][..LANES]);
            let rescues = lanes(simd, &known.rescues, longer).max(lanes(simd, &self.extended.rescues, load));
            rescues.store_slice(&mut known.rescues[longer..][..LANES]);
        }
        let added = start + size.load..end + size.load;
        known.loads = if known.loads.is_empty() {
            added
        } else {
            known.loads.start.min(added.start)..known.loads.end.max(added.end)
        };
        Some(())
    }
}
