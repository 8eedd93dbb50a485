//! Ceilings on the gain of a line-up's lists, by a knapsack over their [classes and loads](crate::tails).
//!
//! A case is cancelled whenever the cases before it would run past its last start if all were operated, but for a
//! *rescue*: a longer case before it is the first to be cancelled, and leaves time enough. So its chance of
//! cancellation is at least the class's tail, less the rescues so far. A case's rescues are part of its own chance
//! of cancellation, which is limited and paid for, and the class's densities bound them too.
//!
//! Each state holds the most rescues of its lists, and their highest gain with a *credit* for each unit of rescues.
//! The last case of a list pays the credit back for the rescues that it counts on, so any credit gives a true bound.
//! Overtime is left out.

mod pass;

use crate::line_up::{LineUp, Stage};
use crate::tails::{Size, Tails};
use fearless_simd::dispatch;
use pass::{NONE, Pass, Task};

/// With a higher limit on cancellation, rescues add up so fast that the bound is of no use.
const HIGHEST_LIMIT: f64 = 0.35;
/// Roundings of a gain for each case of a list.
const ROUNDINGS_PER_CASE: f64 = 8.0;
/// A pass is close enough for last cases that are longer than its own by this share, with their turnover.
const CLOSE_NEED: f64 = 0.1;

/// Gains that no list beats, and what they took.
#[derive(Debug, Clone)]
pub struct Ceilings {
    /// For each stage, a ceiling on the lists whose last case it is.
    pub by_last_case: Vec<f64>,
    /// The vectors of states that were extended.
    pub vectors: u64,
}

/// The knapsack of one line-up.
pub struct Knapsack<'a>(Task<'a>);

impl<'a> Knapsack<'a> {
    /// Whether a patient with this limit on cancellation can be in a knapsack.
    pub fn takes(cancel_limit: f64) -> bool {
        cancel_limit <= HIGHEST_LIMIT
    }

    /// The envelopes must be for the line-up's patients. `credit` is a share of its threshold, and not negative.
    /// Nothing if they do not cover its room, or it has a patient who cannot be in a knapsack.
    pub fn new(line_up: &'a LineUp<'a>, tails: &'a Tails, credit: f64) -> Option<Self> {
        let size = |stage: &Stage<'_>| {
            let can_be_in = Self::takes(stage.case.cancel_limit) && stage.law.need <= line_up.room.minutes;
            tails.size(stage.case.law).filter(|_| can_be_in)
        };
        let sizes: Vec<Size> = line_up.stages.iter().map(size).collect::<Option<_>>()?;
        let credit = (credit * line_up.threshold.max(0.0)) as f32;
        tails.covers(line_up.room).then_some(Self(Task { line_up, tails, sizes, credit }))
    }

    /// Only a short last case can be rescued by many others. So the first pass is for all last cases, and each later
    /// one for those that are at least as long as the one whose ceiling is highest.
    ///
    /// Nothing if `stop` says so first, or if a wide list can have more cases than there are classes.
    pub fn ceilings(&self, most_passes: usize, stop: impl Fn() -> bool) -> Option<Ceilings> {
        let LineUp { stages, first_whole, threshold, model, .. } = self.0.line_up;
        let rounding = self.rounding();
        let mut by_last_case = vec![f32::INFINITY; stages.len()];
        by_last_case.iter_mut().take(*first_whole).for_each(|gain| *gain = NONE);
        let mut needs_tried: Vec<usize> = Vec::new();
        let mut vectors = 0;
        for _ in 0..most_passes.max(1) {
            let was_tried = |need: usize| {
                let close = (CLOSE_NEED * (need + model.longest_turnover()) as f64) as usize;
                needs_tried.iter().any(|tried| (need.saturating_sub(close)..=need).contains(tried))
            };
            let each = stages.iter().map(|stage| stage.law.need).zip(by_last_case.iter().copied());
            let open =
                each.filter(|&(need, gain)| f64::from(gain) + rounding > *threshold && !was_tried(need));
            let Some((least_need, _)) = open.max_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0))) else {
                break;
            };
            let mut pass = Pass::new(&self.0, least_need);
            dispatch!(model.level(), simd => pass.run(simd, &mut by_last_case, &stop))?;
            vectors += pass.vectors;
            needs_tried.push(least_need);
        }
        Some(Ceilings {
            by_last_case: by_last_case.into_iter().map(|gain| f64::from(gain) + rounding).collect(),
            vectors,
        })
    }

    /// The most that single precision can take off a list's gain.
    fn rounding(&self) -> f64 {
        let Task { line_up, tails, ref sizes, credit } = self.0;
        let mut loads: Vec<usize> = sizes.iter().map(|size| size.load).collect();
        loads.sort_unstable();
        let totals = loads.iter().scan(0, |total, load| {
            *total += load;
            Some(*total)
        });
        let most_cases = (1 + totals.take_while(|&total| total <= tails.heaviest()).count()) as f64;
        let terms = |stage: &Stage<'_>| stage.profit.abs() + stage.case.cancel_cost + f64::from(credit);
        let largest_gain = most_cases * line_up.stages.iter().map(terms).fold(0.0, f64::max);
        most_cases * ROUNDINGS_PER_CASE * f64::from(f32::EPSILON) / 2.0 * largest_gain
    }
}
