/// How branch-and-price runs. It uses the threads of the current rayon pool, and finds the same schedule
/// with any number of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The seed of the local searches.
    pub seed: u64,
    /// Local search, diving and heuristic pricing. Without them the method is still exact, but slow.
    pub heuristics: bool,
    /// The most lists to store for pricing by lookup; 0 prices by search at every node.
    pub stored_lists: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 0, heuristics: true, stored_lists: 1_000_000 }
    }
}
