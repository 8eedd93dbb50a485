//! Seeded tiny instances, a brute-force solver that shares no code with the real ones, and the way to
//! the reference data in `../shared`.
#![forbid(unsafe_code)]

mod brute;
mod shared;
mod tiny;
pub mod ward;
mod week;

pub use brute::{cancel_cost, optimum, scenario_cost, subset};
pub use shared::{Reference, references, shared, week_references};
pub use tiny::{restricted, tiny, wide_costs};
pub use week::write_logged_week;

use sdors_model::{Generator, Instance, Rates};

/// A Table A.1 instance of a size such as `12-2-2-2`.
pub fn generated(size: &str, scenarios: usize, seed: u64) -> Instance {
    let mut generator = Generator::new(size.parse().expect("a size"));
    generator.scenarios = scenarios;
    generator.generate(seed).and_then(|paper| paper.to_instance(&Rates::default())).expect("a valid instance")
}

/// Asserts that two costs agree to a tenth of a cent.
#[track_caller]
pub fn assert_close(found: f64, expected: f64, context: impl std::fmt::Display) {
    assert!((found - expected).abs() <= 1e-3, "{context}: found {found}, expected {expected}");
}
