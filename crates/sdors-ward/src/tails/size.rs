//! A case in a few whole numbers that add up along a list. Any numbers would give true [envelopes](super); these
//! are chosen so that lists with the same sums have nearly the same upper tail.

use crate::law::Law;
use statrs::distribution::{ContinuousCDF, Normal};

/// The deviation of the rest of a list, as a share of the day, against which a case's variance is measured.
const SPREAD_OF_THE_REST: f64 = 0.13;
/// The standard scores at which it is measured: near the usual limits on risk, and further out for its skew.
const NEAR: f64 = 1.5;
const FAR: f64 = 2.5;
/// About the deviations that a full list keeps free.
const SCORE_OF_A_FULL_LIST: f64 = 1.2;
/// The deviation, as a share of the day, from which a list is wide.
const WIDEST_SPREAD: f64 = 0.3;
/// The classes of wide lists. Each stands for one more case at least, and for this share of the day.
const WIDE_CLASSES: usize = 32;
const LENGTH_UNIT: f64 = 0.05;
/// The square root of one unit of skew, as a share of the day.
const SKEW_SPREAD: f64 = 0.1;
/// The normal tail is tabulated out to this many deviations.
const NORMAL_REACH: f64 = 6.0;

/// How finely lists are told apart. Time and memory grow with the product of the two.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Resolution {
    /// The classes of variance.
    pub variances: usize,
    /// The classes of skew in each.
    pub skews: usize,
}

impl Resolution {
    /// How many classes there are. The first holds the empty list alone.
    pub fn classes(self) -> usize {
        self.narrow_classes() + WIDE_CLASSES
    }

    /// Those that a list is in by its sums alone, in whatever order its cases come. From the case that takes it past
    /// these, a list is *wide*, and its class goes by the time that it takes after that.
    pub(crate) fn narrow_classes(self) -> usize {
        self.variances * self.skews
    }

    /// The class of a list once a case is added, which is a later one. No case can be added to the last.
    pub(crate) fn after(self, class: usize, size: Size) -> usize {
        if class >= self.narrow_classes() {
            return (class + size.length).min(self.classes() - 1);
        }
        let variance = class / self.skews + size.variance;
        let skew = (class % self.skews + size.skew).min(self.skews - 1);
        (variance * self.skews + skew).min(self.narrow_classes())
    }
}

/// What a case adds to a list.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Size {
    /// About its mean minutes with one turnover; at least 1.
    pub load: usize,
    /// In units of a class; at least 1.
    pub variance: usize,
    pub skew: usize,
    /// Its load in units of a wide class; at least 1.
    pub length: usize,
}

/// Measures cases for a day of some length.
pub(super) struct Gauge {
    variance_unit: f64,
    skew_unit: f64,
    length_unit: f64,
    /// The deviation of the rest of a list.
    spread: f64,
    /// The chance that the rest runs over its mean by more than each number of minutes, from `-reach` to `reach`.
    normal_tail: Vec<f32>,
    reach: isize,
}

impl Gauge {
    pub fn new(minutes: usize, resolution: Resolution) -> Self {
        let day = minutes as f64;
        let spread = SPREAD_OF_THE_REST * day;
        let reach = (NORMAL_REACH * spread).ceil() as isize;
        Self {
            variance_unit: (WIDEST_SPREAD * day).powi(2) / resolution.variances as f64,
            skew_unit: (SKEW_SPREAD * day).powi(2),
            length_unit: LENGTH_UNIT * day,
            spread,
            normal_tail: (-reach..=reach)
                .map(|over| Normal::standard().sf(over as f64 / spread) as f32)
                .collect(),
            reach,
        }
    }

    pub fn size(&self, law: &Law) -> Size {
        let (near, far) = (self.variance_at(law, NEAR), self.variance_at(law, FAR));
        let variance = (near / self.variance_unit).round().max(1.0);
        // The load makes up for what rounding does to the variance.
        let minutes_per_variance = SCORE_OF_A_FULL_LIST / (2.0 * (self.spread.powi(2) + near).sqrt());
        let load =
            law.mean + law.turnover as f64 + minutes_per_variance * (near - variance * self.variance_unit);
        Size {
            load: load.round().max(1.0) as usize,
            variance: variance as usize,
            skew: ((far - near) / self.skew_unit).round().max(0.0) as usize,
            length: (load / self.length_unit).floor().max(1.0) as usize,
        }
    }

    /// The variance of a normal case that would give a list the same quantile at this standard score.
    fn variance_at(&self, law: &Law, score: f64) -> f64 {
        let wanted = Normal::standard().sf(score) as f32;
        if law.single.longer[law.single.longest] > wanted / 2.0 {
            // The tables end with the day, so this is a guess that grows with the score as a lognormal's does.
            return law.variance * score / SCORE_OF_A_FULL_LIST;
        }
        let (mut low, mut high) = (0, law.single.longest as isize + self.reach);
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.tail_with_the_rest(law, middle) > wanted { low = middle } else { high = middle }
        }
        let (above, below) = (self.tail_with_the_rest(law, low), self.tail_with_the_rest(law, high));
        let between = if above > below { ((above - wanted) / (above - below)).clamp(0.0, 1.0) } else { 1.0 };
        let quantile = low as f64 + f64::from(between);
        (((quantile - law.mean).max(0.0) / score).powi(2) - self.spread.powi(2)).max(0.0)
    }

    /// The chance that the case and the rest's deviation from its mean take more than these minutes.
    fn tail_with_the_rest(&self, law: &Law, minutes: isize) -> f32 {
        let single = &law.single;
        let of_rest = |duration: usize| {
            self.normal_tail
                [((minutes - duration as isize).clamp(-self.reach, self.reach) + self.reach) as usize]
        };
        let likely = single.falling_mass.iter().zip((0..=single.longest).rev());
        single.longer[single.longest]
            + likely.map(|(chance, duration)| chance * of_rest(duration)).sum::<f32>()
    }
}
