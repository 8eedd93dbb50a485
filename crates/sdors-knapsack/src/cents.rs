//! Costs as whole numbers. Shared with the workspace's solvers; not part of the stable interface.

/// A cost that is not negative in cents, if that is a whole number.
pub fn whole_cents(cost: f64) -> Option<u64> {
    let cents = (cost * 100.0).round();
    (cents / 100.0 == cost).then_some(cents as u64)
}

/// Euclid's algorithm; 0 is a multiple of everything.
pub fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
