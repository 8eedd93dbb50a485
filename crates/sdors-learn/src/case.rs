//! A case of the log, and what is known of one beforehand.

/// A procedure is rare with fewer cases than this.
const COMMON_FROM: usize = 10;

/// What is known of a case before it is done.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Traits {
    /// Nothing for one that the log does not have.
    pub procedure: Option<usize>,
    /// Its specialty.
    pub specialty: Option<usize>,
    /// Who operates.
    pub surgeon: Option<usize>,
    /// The minutes that the hospital has booked for it; more than 0.
    pub booked_minutes: Option<f64>,
}

/// A case that has been done.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Case {
    /// What was known of it beforehand.
    pub traits: Traits,
    /// What it took; at least 1.
    pub minutes: f64,
    /// The same number for all cases of one room on one day.
    pub list: Option<usize>,
}

/// How well a procedure is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Experience {
    /// No earlier case.
    Unseen,
    /// Under ten.
    Rare,
    /// Ten or more.
    Common,
}

impl Experience {
    pub(crate) const ALL: [Self; 3] = [Self::Unseen, Self::Rare, Self::Common];

    pub(crate) fn of(cases: usize) -> Self {
        match cases {
            0 => Self::Unseen,
            1..COMMON_FROM => Self::Rare,
            _ => Self::Common,
        }
    }
}
