use serde::{Deserialize, Serialize};

/// How a room decides whom to cancel.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Policy {
    /// The paper's recourse: all durations are known in the morning, and the cheapest set is cancelled.
    Optimal,
    /// A ward's: the list runs in order, and a case that is expected to end past the limit is cancelled.
    /// A case that has started is finished, so the room can run late.
    InOrder,
}
