//! The vector loops. Each picks the widest instructions that the processor has, at run time.

use fearless_simd::{Level, dispatch, f32x16, f64x8, prelude::*};

/// The width of a vector in single precision. Tables are padded to it.
pub(crate) const LANES: usize = 16;
/// Sums in flight, enough to hide the latency of an addition.
const ACCUMULATORS: usize = 4;

/// Where the weights lie against the values: `out[i] = Σ_k weights[k] · values[i + k + shift]`. Values outside
/// the slice count as 0.
#[derive(Clone, Copy)]
pub(crate) struct Correlation<'a, T> {
    pub weights: &'a [T],
    pub values: &'a [T],
    pub shift: isize,
    /// The length of `out`.
    pub length: usize,
}

impl Correlation<'_, f64> {
    pub fn compute(self, level: Level) -> Vec<f64> {
        dispatch!(level, simd => correlate::<_, f64x8<_>>(simd, self))
    }
}

impl Correlation<'_, f32> {
    pub fn compute(self, level: Level) -> Vec<f32> {
        dispatch!(level, simd => correlate_by_residues(simd, self))
    }
}

#[inline(always)]
fn correlate<S: Simd, V: SimdFloat<S>>(simd: S, task: Correlation<'_, V::Element>) -> Vec<V::Element> {
    let Correlation { weights, values, shift, length } = task;
    let (block, zero) = (ACCUMULATORS * V::LEN, V::Element::default());
    let mut padded = Vec::with_capacity(values.len() + 2 * block);
    padded.resize(block, zero);
    padded.extend_from_slice(values);
    padded.resize(values.len() + 2 * block, zero);

    let mut out = vec![zero; length.next_multiple_of(block)];
    for (index, out) in out.chunks_exact_mut(block).enumerate() {
        // Where the block's first output meets the first weight, counted in `padded`.
        let origin = ((index + 1) * block) as isize + shift;
        let Some(weights) = weights.get((-origin).max(0) as usize..) else { continue };
        let Some(values) = padded.get(origin.max(0) as usize..) else { continue };
        let mut sums = [V::splat(simd, zero); ACCUMULATORS];
        for (&weight, window) in weights.iter().zip(values.windows(block)) {
            let weight = V::splat(simd, weight);
            for (part, sum) in sums.iter_mut().enumerate() {
                *sum = V::from_slice(simd, &window[part * V::LEN..][..V::LEN]).mul_add(weight, *sum);
            }
        }
        for (sum, out) in sums.iter().zip(out.chunks_exact_mut(V::LEN)) {
            sum.store_slice(out);
        }
    }
    out.truncate(length);
    out
}

/// The same with a quarter of the loads: weights that lie one vector apart meet nearly the same vectors of values.
#[inline(always)]
fn correlate_by_residues<S: Simd>(simd: S, task: Correlation<'_, f32>) -> Vec<f32> {
    const BLOCK: usize = ACCUMULATORS * LANES;
    /// The residues that are in flight together.
    const STRANDS: usize = 2;
    let Correlation { weights, values, shift, length } = task;
    let margin = BLOCK + 2 * LANES;
    let mut padded = Vec::with_capacity(values.len() + 2 * margin);
    padded.resize(margin, 0.0);
    padded.extend_from_slice(values);
    padded.resize(values.len() + 2 * margin, 0.0);
    let mut whole_weights = Vec::with_capacity(weights.len() + LANES);
    whole_weights.extend_from_slice(weights);
    whole_weights.resize(weights.len().next_multiple_of(LANES), 0.0);
    let rows = whole_weights.as_chunks::<LANES>().0;

    let mut out = vec![0.0; length.next_multiple_of(BLOCK)];
    for (index, out) in out.chunks_exact_mut(BLOCK).enumerate() {
        // Where the block's first output meets the first weight, and the rows of weights that meet any value.
        let origin = (index * BLOCK) as isize + shift;
        let first_row = (-origin - BLOCK as isize).max(0) as usize / LANES;
        let end_row = ((values.len() as isize - origin).max(0) as usize).div_ceil(LANES).min(rows.len());
        let Some(rows) = rows.get(first_row..end_row).filter(|rows| !rows.is_empty()) else { continue };
        let values = &padded[(origin + (margin + first_row * LANES) as isize) as usize..];
        let mut sums = [[f32x16::splat(simd, 0.0); ACCUMULATORS]; STRANDS];
        for residue in (0..LANES).step_by(STRANDS) {
            let vectors = |strand: usize| values[residue + strand..].as_chunks::<LANES>().0;
            let (one, other) = (vectors(0), vectors(1));
            let mut windows = [[f32x16::splat(simd, 0.0); ACCUMULATORS]; STRANDS];
            for part in 1..ACCUMULATORS {
                windows[0][part] = f32x16::load_array_ref(simd, &one[part - 1]);
                windows[1][part] = f32x16::load_array_ref(simd, &other[part - 1]);
            }
            for ((row, one), other) in
                rows.iter().zip(&one[ACCUMULATORS - 1..]).zip(&other[ACCUMULATORS - 1..])
            {
                for (strand, next) in [one, other].into_iter().enumerate() {
                    let [_, second, third, fourth] = windows[strand];
                    windows[strand] = [second, third, fourth, f32x16::load_array_ref(simd, next)];
                    let weight = f32x16::splat(simd, row[residue + strand]);
                    for (sum, window) in sums[strand].iter_mut().zip(windows[strand]) {
                        *sum = window.mul_add(weight, *sum);
                    }
                }
            }
        }
        for (part, out) in out.chunks_exact_mut(LANES).enumerate() {
            (sums[0][part] + sums[1][part]).store_slice(out);
        }
    }
    out.truncate(length);
    out
}

/// The sum of `mass`, and its products with two tables that are at least as long.
pub(crate) fn moments(level: Level, mass: &[f64], tables: [&[f64]; 2]) -> [f64; 3] {
    dispatch!(level, simd => moments_with(simd, mass, tables))
}

#[inline(always)]
fn moments_with<S: Simd>(simd: S, mass: &[f64], [one, other]: [&[f64]; 2]) -> [f64; 3] {
    let (chunks, rest) = mass.as_chunks::<8>();
    let mut sums = [f64x8::splat(simd, 0.0); 3];
    for ((mass, one), other) in chunks.iter().zip(one.as_chunks::<8>().0).zip(other.as_chunks::<8>().0) {
        let mass = f64x8::load_array_ref(simd, mass);
        sums[0] += mass;
        sums[1] = mass.mul_add(f64x8::load_array_ref(simd, one), sums[1]);
        sums[2] = mass.mul_add(f64x8::load_array_ref(simd, other), sums[2]);
    }
    let mut totals = [sums[0].reduce_sum(), sums[1].reduce_sum(), sums[2].reduce_sum()];
    for (at, mass) in (mass.len() - rest.len()..).zip(rest) {
        totals[0] += mass;
        totals[1] += mass * one[at];
        totals[2] += mass * other[at];
    }
    totals
}

/// The product of two slices whose lengths are multiples of 16.
pub(crate) fn dot(level: Level, one: &[f32], other: &[f32]) -> f32 {
    dispatch!(level, simd => {
        let mut sum = f32x16::splat(simd, 0.0);
        for (one, other) in one.as_chunks::<16>().0.iter().zip(other.as_chunks::<16>().0) {
            sum = f32x16::load_array_ref(simd, one).mul_add(f32x16::load_array_ref(simd, other), sum);
        }
        sum.reduce_sum()
    })
}

/// The highest of values whose number is a multiple of 16.
pub(crate) fn highest(level: Level, values: &[f32]) -> f32 {
    dispatch!(level, simd => {
        let mut highest = f32x16::splat(simd, f32::NEG_INFINITY);
        for chunk in values.as_chunks::<16>().0 {
            highest = highest.max(f32x16::load_array_ref(simd, chunk));
        }
        highest.reduce_max()
    })
}

/// Raises each value to at least the other's. The lengths are multiples of 16.
pub(crate) fn raise(level: Level, values: &mut [f32], other: &[f32]) {
    dispatch!(level, simd => {
        for (ours, theirs) in values.as_chunks_mut::<16>().0.iter_mut().zip(other.as_chunks::<16>().0) {
            *ours = f32x16::load_array_ref(simd, ours).max(f32x16::load_array_ref(simd, theirs)).to_array();
        }
    })
}

/// Lowers the first values to at most the first of the others, and raises the second to at least the second.
pub(crate) fn widen(level: Level, [low, high]: [&mut [f32]; 2], [other_low, other_high]: [&[f32]; 2]) {
    dispatch!(level, _simd => {
        low.iter_mut().zip(other_low).for_each(|(ours, &theirs)| *ours = if theirs < *ours { theirs } else { *ours });
        high.iter_mut().zip(other_high).for_each(|(ours, &theirs)| *ours = if theirs > *ours { theirs } else { *ours });
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_and_shift_gives_the_plain_sum() {
        let weights: Vec<f64> = (1..50).map(f64::from).collect();
        let values: Vec<f64> = (0..83).map(|value| f64::from(value * value % 17)).collect();
        for (level, shift) in
            [Level::baseline(), Level::new()].into_iter().flat_map(|l| (-200..120).map(move |s| (l, s)))
        {
            let plain = |i: isize| -> f64 {
                let value = |k: isize| {
                    usize::try_from(i + k + shift).ok().and_then(|at| values.get(at)).unwrap_or(&0.0)
                };
                (0..).zip(&weights).map(|(k, weight)| weight * value(k)).sum()
            };
            let found = Correlation { weights: &weights, values: &values, shift, length: 101 }.compute(level);
            assert_eq!(found, (0..101).map(plain).collect::<Vec<_>>(), "{shift}");
            let single = |numbers: &[f64]| numbers.iter().map(|&number| number as f32).collect::<Vec<_>>();
            let task =
                Correlation { weights: &single(&weights), values: &single(&values), shift, length: 101 };
            assert_eq!(task.compute(level), single(&found), "{shift}");
        }
    }
}
