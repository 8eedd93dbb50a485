//! What a search for a place answers.

use sdors_model::PatientId;

/// A search that gave up has proved nothing, so its caller must not take it for one that found no way.
#[derive(Debug)]
#[must_use]
pub(super) enum Verdict<T> {
    Found(T),
    /// It is proved that there is no way.
    Impossible {
        /// One of those who are in each other's way.
        left_out: PatientId,
    },
    /// The time ran out.
    GaveUp,
}

impl<T> Verdict<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Verdict<U> {
        match self {
            Self::Found(found) => Verdict::Found(convert(found)),
            Self::Impossible { left_out } => Verdict::Impossible { left_out },
            Self::GaveUp => Verdict::GaveUp,
        }
    }
}
