//! Pricing: which lists are worth a column, and how much any list can gain. This is what all room models share, and
//! the search sees each of them only as a [`pricer::Pricer`].

pub(crate) mod enumerated;
pub(crate) mod fluid;
pub(crate) mod pricer;
pub(crate) mod subproblem;
