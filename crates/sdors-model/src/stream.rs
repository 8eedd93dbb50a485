use rand_pcg::Pcg64;

/// What random numbers are drawn for. Each purpose has its own PCG streams, so no two share a draw.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stream {
    /// The generator's costs, time limits, waits and urgencies.
    Parameters,
    /// The scenarios that a schedule is optimised on; the number tells samples apart.
    Training(u32),
    /// The scenarios that choose among SAA candidates.
    Selection,
    /// The fresh scenarios that a schedule is judged on.
    Evaluation,
    /// The scenarios that choose a running order.
    Ordering,
    /// The moves of a local search; the number tells searches apart.
    Search(u32),
}

impl Stream {
    /// The generator for this purpose, seed and key. Keying by patient makes a patient's draws
    /// independent of the other patients, of their order and of the thread that draws them.
    pub fn rng(self, seed: u64, key: &str) -> Pcg64 {
        let (purpose, number): (u64, u32) = match self {
            Self::Parameters => (0, 0),
            Self::Training(number) => (1, number),
            Self::Selection => (2, 0),
            Self::Evaluation => (3, 0),
            Self::Ordering => (4, 0),
            Self::Search(number) => (5, number),
        };
        let purpose = purpose << 32 | u64::from(number);
        let key = key.bytes().fold(0, |hash, byte| mix(hash ^ u64::from(byte)));
        // PCG streams that start from one state are correlated, so the state depends on everything too.
        let high = mix(mix(mix(seed) ^ purpose) ^ key);
        Pcg64::new(
            u128::from(high) << 64 | u128::from(mix(high)),
            u128::from(purpose) << 64 | u128::from(key),
        )
    }
}

/// The SplitMix64 step. Written out because seeds must give the same draws in every release.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}
