//! One class's two envelopes, and what adding a case does to them.
//!
//! Nobody asks about a minute past the capacity. So the envelopes hold for a member only at the overruns that keep
//! it within the capacity, and adding a case needs them nowhere else, since it never makes a list shorter.

use super::size::Size;
use crate::kernel::{self, Correlation};
use crate::law::{Law, TRIMMED};
use crate::model::InOrder;
use fearless_simd::Level;

/// Smaller chances are rounded to the safe side, since numbers near the smallest would make every step slow.
const SMALLEST_TAIL: f32 = 1e-7;
const SMALLEST_DENSITY: f32 = 1e-12;
/// The lowest overruns are dropped while their density is under this.
const NEGLIGIBLE_DENSITY: f32 = 1e-7;
/// Roundings in a convolution besides those of adding its terms.
const OTHER_ROUNDINGS: usize = 8;

/// By rising overrun, from `first` to where the lightest member reaches the capacity.
pub(super) struct Envelopes {
    first: isize,
    /// At most each member's chance of a higher overrun, and the same for all overruns before the first.
    tail: Vec<f32>,
    tail_before: f32,
    /// At least each member's chance of that overrun, apart from `lost`.
    density: Vec<f32>,
    /// At least each member's chance of what was dropped or trimmed.
    lost: f32,
    /// The least load of a member.
    pub lightest: usize,
}

/// The same by falling overrun from the capacity, so that a rising load reads them forwards.
#[derive(Debug)]
pub(super) struct Table {
    pub tail: Vec<f32>,
    /// The sum of the densities above each overrun.
    pub densities_above: Vec<f32>,
    /// What a difference of two such sums may lack.
    pub allowance: f32,
}

impl Envelopes {
    pub fn of_nobody(capacity: usize) -> Self {
        let mut density = vec![0.0; capacity + 1];
        density[0] = 1.0;
        Self { first: 0, tail: vec![0.0; capacity + 1], tail_before: 1.0, density, lost: 0.0, lightest: 0 }
    }

    /// Becomes the envelopes of both sets of lists.
    pub fn include(&mut self, level: Level, mut other: Self) {
        if other.lightest < self.lightest {
            std::mem::swap(self, &mut other);
        }
        let first = self.first.min(other.first);
        self.begin_at(first);
        other.begin_at(first);
        kernel::widen(level, [&mut self.tail, &mut self.density], [&other.tail, &other.density]);
        self.tail_before = self.tail_before.min(other.tail_before);
        self.lost = self.lost.max(other.lost);
    }

    fn begin_at(&mut self, first: isize) {
        let added = (self.first - first) as usize;
        self.tail.splice(..0, std::iter::repeat_n(self.tail_before, added));
        self.density.splice(..0, std::iter::repeat_n(0.0, added));
        self.first = first;
    }

    fn drop_the_negligible(&mut self) {
        let dropped = self.density.iter().take_while(|&&chance| chance < NEGLIGIBLE_DENSITY).count();
        self.tail_before = self.tail.drain(..dropped).fold(self.tail_before, f32::min);
        // Twice, which covers its rounding.
        self.lost += 2.0 * self.density.drain(..dropped).sum::<f32>();
        self.first += dropped as isize;
    }

    pub fn table(&self, capacity: usize, length: usize) -> Table {
        let above_the_last = (capacity as isize + 1 - self.first) as usize - self.tail.len();
        let mut tail = vec![0.0; above_the_last];
        tail.extend(self.tail.iter().rev());
        tail.resize(length, self.tail_before);
        let mut densities_above = vec![0.0; above_the_last];
        let mut sum = 0.0;
        for &density in self.density.iter().rev() {
            densities_above.push(sum as f32);
            sum += f64::from(density);
        }
        densities_above.resize(length, sum as f32);
        let allowance = self.lost + OTHER_ROUNDINGS as f32 * f32::EPSILON * (1.0 + sum as f32);
        Table { tail, densities_above, allowance }
    }
}

/// One law, ready to be added to many classes.
pub(super) struct Addition {
    pub size: Size,
    level: Level,
    capacity: usize,
    /// The overrun of its shortest likely duration.
    least_overrun: isize,
    /// The chances of the likely durations, from the longest: rounded down, and rounded up.
    tail_weights: Vec<f32>,
    density_weights: Vec<f32>,
    /// At most their sum.
    likely: f32,
    /// At most the chance of taking longer than any day, which takes a list past every minute that is asked about.
    past_the_day: f32,
}

impl Addition {
    pub fn new(model: &InOrder, law: &Law, size: Size, capacity: usize) -> Self {
        let single = &law.single;
        let rounding = (single.falling_mass.len() + OTHER_ROUNDINGS) as f32 * f32::EPSILON;
        let scaled =
            |factor: f32| single.falling_mass.iter().map(|weight| weight * factor).collect::<Vec<f32>>();
        let shortest = single.longest + 1 - single.falling_mass.len();
        let tail_weights = scaled(1.0 - rounding);
        Self {
            size,
            level: model.level(),
            capacity,
            least_overrun: (shortest + law.turnover) as isize - size.load as isize,
            likely: tail_weights.iter().sum(),
            tail_weights,
            density_weights: scaled(1.0 + rounding),
            past_the_day: single.longer[single.longer.len() - 1] * (1.0 - rounding),
        }
    }

    /// The envelopes of the same lists with one more case.
    pub fn after(&self, shorter: &Envelopes) -> Envelopes {
        let lightest = shorter.lightest + self.size.load;
        let end = self.capacity as isize + 1 - lightest as isize;
        let first = shorter.first + self.least_overrun;
        let length = (end - first).max(0) as usize;
        let spread = self.tail_weights.len().saturating_sub(1);

        let mut extended = vec![shorter.tail_before; spread];
        extended.extend_from_slice(&shorter.tail);
        let mut tail = Correlation { weights: &self.tail_weights, values: &extended, shift: 0, length }
            .compute(self.level);
        tail.iter_mut().for_each(|chance| {
            *chance = self.past_the_day + if *chance < SMALLEST_TAIL { 0.0 } else { *chance }
        });

        let shift = -(spread as isize);
        let mut density =
            Correlation { weights: &self.density_weights, values: &shorter.density, shift, length }
                .compute(self.level);
        density.iter_mut().for_each(|chance| *chance = chance.clamp(SMALLEST_DENSITY, 1.0));

        let mut longer = Envelopes {
            first: first.min(end),
            tail,
            tail_before: self.past_the_day + self.likely * shorter.tail_before,
            density,
            // Both ends of the law, and their rounding.
            lost: shorter.lost + 3.0 * TRIMMED as f32,
            lightest,
        };
        longer.drop_the_negligible();
        longer
    }
}
