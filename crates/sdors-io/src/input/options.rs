use sdors_model::Policy;

/// What overrides an input's own settings.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// How many scenarios. A plan draws that many (100 by default). An instance in the paper's format keeps
    /// its first ones (all by default), and draws more if it has too few.
    pub scenarios: Option<usize>,
    /// The seed, in place of the plan's.
    pub seed: Option<u64>,
    /// The policy, in place of the input's. A plan that runs in order refuses any other.
    pub policy: Option<Policy>,
    /// Whether a patient with no urgency or wait is given one, with a warning. A schedule's chances need neither.
    #[doc(hidden)]
    pub assumes_priority: bool,
}
