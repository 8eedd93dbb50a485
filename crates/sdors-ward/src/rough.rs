//! The same steps on a coarse grid, tens of times faster. Heuristics steer by these figures; no result or bound
//! rests on them.

use crate::clock::Chances;
use crate::law::Law;
use fearless_simd::{Level, dispatch, f32x16, prelude::*};

/// The longest day is cut into this many cells, which fill four vectors.
pub const CELLS: usize = 64;
const VECTORS: usize = CELLS / 16;
/// A load with less chance than this is left out.
const UNLIKELY: f64 = 1e-5;
/// A chance of a clock below this is set to 0.
const VANISHING: f32 = 1e-12;

/// A value for each cell. Cell `i` stands for `i` steps of minutes left.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub struct Cells(pub [f32; CELLS]);

impl Cells {
    fn from_fn(value: impl Fn(usize) -> f64) -> Self {
        Self(std::array::from_fn(|cell| value(cell) as f32))
    }

    /// Raises each cell to at least the other's.
    #[inline(always)]
    pub fn raise<S: Simd>(&mut self, simd: S, other: &Self) {
        for index in 0..VECTORS {
            let higher = self.vector(simd, index).max(other.vector(simd, index));
            higher.store_slice(&mut self.0[16 * index..][..16]);
        }
    }

    /// Sixteen of the cells.
    #[inline(always)]
    pub fn vector<S: Simd>(&self, simd: S, index: usize) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0.as_chunks::<16>().0[index])
    }
}

/// The minutes of one cell, for days of at most this length.
pub(crate) fn step_for(longest_day: usize) -> usize {
    longest_day.div_ceil(CELLS - 1).max(1)
}

/// Shares a chance between the two cells around a point, which keeps the mean.
fn spread(cells: &mut [f64], position: f64, chance: f64) {
    let below = position.floor();
    for (cell, share) in [(below, 1.0 - (position - below)), (below + 1.0, position - below)] {
        if let Some(cell) = cells.get_mut(cell as usize) {
            *cell += share * chance;
        }
    }
}

/// A [`Law`] on the coarse grid.
#[derive(Debug, Clone)]
pub struct RoughLaw {
    /// The share of each cell in which the case starts.
    starts: Cells,
    /// The same, times the chance and the minutes of then ending late.
    late: Cells,
    late_minutes: Cells,
    /// The load, in cells, that `mass` begins with. A load includes the turnover.
    lightest: usize,
    mass: Vec<f32>,
}

impl RoughLaw {
    pub(crate) fn new(law: &Law, step: usize) -> Self {
        let width = step as f64;
        let starts = |cell: usize| {
            let share = ((cell * step) as f64 - law.need as f64 + 0.5) / width + 0.5;
            if cell == 0 { 0.0 } else { share.clamp(0.0, 1.0) }
        };
        let if_started = |table: &[f64]| {
            Cells::from_fn(|cell| starts(cell) * table[(cell * step).max(law.need).min(table.len() - 1)])
        };
        // Sharing between cells adds this variance, so the law is first narrowed by as much.
        let added_variance = width * width / 6.0;
        let narrowing = (1.0 - added_variance / law.variance.max(added_variance)).sqrt();
        let mut loads = [0.0; CELLS];
        for (minutes, &chance) in (law.shortest..).zip(&law.mass) {
            let load = law.mean + narrowing * (minutes as f64 - law.mean) + law.turnover as f64;
            spread(&mut loads, load / width, chance);
        }
        let lightest = loads.iter().position(|&chance| chance > UNLIKELY).unwrap_or(0);
        let end = loads.iter().rposition(|&chance| chance > UNLIKELY).map_or(0, |last| last + 1);
        // What is left out goes to the heaviest load, so that it does not count as using up the day.
        let left_out: f64 = loads[..lightest].iter().chain(&loads[end..]).sum();
        loads[end.saturating_sub(1)] += left_out;
        Self {
            starts: Cells::from_fn(starts),
            late: if_started(&law.longer),
            late_minutes: if_started(&law.excess),
            lightest,
            mass: loads[lightest..end].iter().map(|&chance| chance as f32).collect(),
        }
    }
}

/// A [`Clock`](crate::clock::Clock) on the coarse grid.
#[derive(Debug, Clone, Copy)]
pub struct RoughClock {
    /// The chance that is missing is that of cell 0.
    mass: Cells,
}

impl RoughClock {
    pub(crate) fn opening(minutes: usize, step: usize) -> Self {
        let mut mass = [0.0; CELLS];
        spread(&mut mass, minutes as f64 / step as f64, 1.0);
        Self { mass: Cells::from_fn(|cell| mass[cell]) }
    }

    /// The chance of each cell.
    pub fn cells(&self) -> Cells {
        let mut cells = self.mass;
        cells.0[0] = 1.0 - cells.0[1..].iter().sum::<f32>();
        cells
    }

    /// What happens to a case that comes next.
    #[inline]
    pub fn chances(&self, level: Level, law: &RoughLaw) -> Chances {
        dispatch!(level, simd => Chances {
            cancel: (1.0 - self.mean_of(simd, &law.starts)).max(0.0),
            late: self.mean_of(simd, &law.late),
            late_minutes: self.mean_of(simd, &law.late_minutes),
        })
    }

    #[inline(always)]
    fn mean_of<S: Simd>(&self, simd: S, table: &Cells) -> f64 {
        let mut sum = f32x16::splat(simd, 0.0);
        for index in 0..VECTORS {
            sum = self.mass.vector(simd, index).mul_add(table.vector(simd, index), sum);
        }
        sum.reduce_sum().into()
    }

    /// The clock after that case.
    #[inline]
    pub fn after(&self, level: Level, law: &RoughLaw) -> Self {
        dispatch!(level, simd => self.after_with(simd, law))
    }

    #[inline(always)]
    fn after_with<S: Simd>(&self, simd: S, law: &RoughLaw) -> Self {
        let mut started = [0.0; 2 * CELLS];
        let mut sums = [f32x16::splat(simd, 0.0); VECTORS];
        for (index, sum) in sums.iter_mut().enumerate() {
            let starting = self.mass.vector(simd, index) * law.starts.vector(simd, index);
            starting.store_slice(&mut started[16 * index..][..16]);
            *sum = self.mass.vector(simd, index) - starting;
        }
        for (&chance, window) in law.mass.iter().zip(started[law.lightest..].windows(CELLS)) {
            for (index, sum) in sums.iter_mut().enumerate() {
                *sum = f32x16::from_slice(simd, &window[16 * index..][..16]).mul_add(chance, *sum);
            }
        }
        let mut mass = Cells([0.0; CELLS]);
        for (sum, cells) in sums.iter().zip(mass.0.as_chunks_mut::<16>().0) {
            // Chances near the smallest number would make every later step slow.
            *cells = sum.simd_gt(VANISHING).select(*sum, f32x16::splat(simd, 0.0)).to_array();
        }
        Self { mass }
    }
}
