//! The vector kernel: tries sets of cases to cancel, in sixteen scenarios at once.
//!
//! Minutes are whole numbers held in `f32` and costs are `i32` units, so every step is exact.

use crate::lanes::Lanes;
use fearless_simd::{f32x16, i32x16, prelude::*};

/// The longest list that the kernel takes.
pub(crate) const LONGEST: usize = 32;

/// A list, in rising order of cost: each case's cost in units, and its blocks of minutes.
pub(crate) type Cases<'a> = [(i32, &'a [Lanes])];

/// The total over all scenarios of the least cost that cancels enough, or `None` if the search over sets
/// would take longer than dynamic programming. The sum of all costs must fit in 27 bits.
#[inline(always)]
pub(crate) fn total<S: Simd>(simd: S, cases: &Cases<'_>, capacity: f32) -> Option<i64> {
    match cases.len() {
        0 => Some(0),
        1 => Some(every_set::<S, 1, 2>(simd, cases, capacity)),
        2 => Some(every_set::<S, 2, 4>(simd, cases, capacity)),
        3 => Some(every_set::<S, 3, 8>(simd, cases, capacity)),
        4 => Some(every_set::<S, 4, 16>(simd, cases, capacity)),
        5 => Some(every_set::<S, 5, 32>(simd, cases, capacity)),
        _ => pruned(simd, cases, capacity),
    }
}

/// Unrolled over all `SETS = 2^N` sets.
#[inline(always)]
fn every_set<S: Simd, const N: usize, const SETS: usize>(simd: S, cases: &Cases<'_>, capacity: f32) -> i64 {
    let cases = &cases[..N];
    // Set `i` keeps the cases whose bits are in `i`, and cancels the others.
    let mut costs = [cases.iter().map(|case| case.0).sum::<i32>(); SETS];
    for (case, (cost, _)) in cases.iter().enumerate() {
        for set in 0..1 << case {
            costs[set | 1 << case] = costs[set] - cost;
        }
    }
    let mut total = 0;
    for block in 0..cases[0].1.len() {
        let mut used = [f32x16::splat(simd, 0.0); SETS];
        let mut best = i32x16::splat(simd, costs[0]);
        for (case, (_, minutes)) in cases.iter().enumerate() {
            let minutes = minutes[block].load(simd);
            for set in 0..1 << case {
                let with = used[set] + minutes;
                used[set | 1 << case] = with;
                best = with.simd_le(capacity).select(best.min(costs[set | 1 << case]), best);
            }
        }
        total += i64::from(best.reduce_sum());
    }
    total
}

/// Depth first over the sets to cancel, leaving a set once no scenario can gain by cancelling more.
#[inline(always)]
fn pruned<S: Simd>(simd: S, cases: &Cases<'_>, capacity: f32) -> Option<i64> {
    let zero = f32x16::splat(simd, 0.0);
    // For each depth: the overrun left, the cost so far, and the case last cancelled.
    let mut path = [(zero, 0, 0); LONGEST];
    let mut total = 0;
    for block in 0..cases[0].1.len() {
        let mut over = zero - capacity;
        for (_, minutes) in cases {
            over += minutes[block].load(simd);
        }
        let mut best = over.simd_gt(zero).select(i32x16::splat(simd, i32::MAX), i32x16::splat(simd, 0));
        let (mut depth, mut cost, mut next) = (0, 0, 0);
        let mut steps_left = 400 * cases.len() * cases.len();
        loop {
            // Costs rise along the list, so where this case cannot help, no later one can.
            if next < cases.len() && (over.simd_gt(zero) & best.simd_gt(cost + cases[next].0)).any_true() {
                steps_left = steps_left.checked_sub(1)?;
                path[depth] = (over, cost, next);
                depth += 1;
                over -= cases[next].1[block].load(simd);
                cost += cases[next].0;
                best = over.simd_le(zero).select(best.min(cost), best);
            } else if depth > 0 {
                depth -= 1;
                (over, cost, next) = path[depth];
            } else {
                break;
            }
            next += 1;
        }
        total += i64::from(best.reduce_sum());
    }
    Some(total)
}
