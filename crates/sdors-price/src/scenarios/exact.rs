//! Exact pricing: a depth-first search over lists, on all cores, pruned by [tariffs](super::staircase::Tariff).
//!
//! Under a tariff each candidate has a *score*, its profit less its charge, and a list with newcomers `T`
//! gains at most `head + Σ_{p in T} score[p]`. Any tariff gives a valid bound, so a few subgradient steps
//! from the parent's are enough. Where lists are short, the [sieve](super::sieve) comes first.
//! Only lists that pass the bounds go to the exact kernel.

mod examining;
mod frame;
pub(super) mod goal;
pub(super) mod group;
pub(super) mod search;
mod searcher;
mod sifting;
mod tray;
