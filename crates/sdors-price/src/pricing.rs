//! Pricing: which lists are worth a column, and how much any list can gain. Each room model has a folder, and
//! the rest of the crate sees only [`pricer::Pricer`].

pub(crate) mod enumerated;
pub(crate) mod fluid;
pub(crate) mod pricer;
pub(crate) mod scenarios;
pub(crate) mod subproblem;
pub(crate) mod ward;
