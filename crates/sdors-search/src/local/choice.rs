use rand::RngExt;
use rand_pcg::Pcg64;

/// One of the options, each as likely as its weight.
#[inline]
pub(super) fn weighted<T: Copy, const N: usize>(options: &[(T, i32); N], rng: &mut Pcg64) -> T {
    let total: i32 = options.iter().map(|&(_, weight)| weight).sum();
    let mut ticket = rng.random_range(0..total);
    for &(option, weight) in options {
        if ticket < weight {
            return option;
        }
        ticket -= weight;
    }
    unreachable!("the ticket is below the sum of the weights")
}
