//! Minutes as bytes, with patients side by side, so that one instruction compares 32 of them or more.

use fearless_simd::{f32x16, prelude::*};
use sdors_knapsack::lanes::LANES;
use sdors_model::{Instance, PatientId};

/// The patients who are counted together.
pub(super) const STRIPE: usize = 128;
/// The most scenarios whose count fits a byte.
const SCENARIOS_PER_BYTE: usize = u8::MAX as usize;
/// Adding this to a whole `f32` under 256 leaves that number in its lowest byte.
const SHIFT_TO_LOW_BYTE: f32 = 8_388_608.0;

/// A stripe's loads in one scenario.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Row([i8; STRIPE]);

/// A number less 128: the vector instructions compare signed bytes.
fn signed(grains: u8) -> i8 {
    (grains ^ 0x80) as i8
}

/// The minutes in a *grain*: so many that every room has under 255.
pub(super) fn grain(instance: &Instance) -> u16 {
    instance.suite_ids().map(|suite| instance.capacity(suite)).max().unwrap_or(0) / 255 + 1
}

/// Some patients' loads, rounded down to whole grains.
#[derive(Debug, Clone)]
pub(super) struct ByteLoads {
    scenarios: usize,
    /// Stripe by stripe, a row for each scenario. A place without a patient never fits.
    rows: Vec<Row>,
}

impl ByteLoads {
    pub fn new(instance: &Instance, patients: impl ExactSizeIterator<Item = PatientId>) -> Self {
        let (scenarios, grain) = (instance.scenarios().count(), grain(instance));
        let mut rows = vec![Row([signed(u8::MAX); STRIPE]); patients.len().div_ceil(STRIPE) * scenarios];
        for (at, patient) in patients.enumerate() {
            for (scenario, row) in rows[at / STRIPE * scenarios..][..scenarios].iter_mut().enumerate() {
                let grains = u8::try_from(instance.load(patient, scenario) / grain).unwrap_or(u8::MAX);
                row.0[at % STRIPE] = signed(grains);
            }
        }
        Self { scenarios, rows }
    }

    /// For each patient of a stripe, the scenarios in which their load is over the limit.
    #[inline(always)]
    pub fn count_over(&self, stripe: usize, limits: &Limits) -> [f32; STRIPE] {
        let rows = &self.rows[stripe * self.scenarios..][..self.scenarios];
        let mut over = [self.scenarios as f32; STRIPE];
        for (rows, bounds) in rows.chunks(SCENARIOS_PER_BYTE).zip(limits.0.chunks(SCENARIOS_PER_BYTE)) {
            let mut within = [0_u8; STRIPE];
            for (row, &bound) in rows.iter().zip(bounds) {
                for (within, &load) in within.iter_mut().zip(&row.0) {
                    *within = within.wrapping_add(u8::from(load < bound));
                }
            }
            over.iter_mut().zip(within).for_each(|(over, within)| *over -= f32::from(within));
        }
        over
    }
}

/// For each scenario, the fewest grains that are over a limit.
#[derive(Debug, Clone)]
pub(super) struct Limits(Vec<i8>);

impl Limits {
    pub fn new(blocks: usize) -> Self {
        Self(vec![0; blocks * LANES])
    }

    /// Sets one block of scenarios to limits in grains, from 0 to under 255.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, block: usize, grains: f32x16<S>) {
        let shifted = (grains.floor() + (SHIFT_TO_LOW_BYTE + 1.0)).to_array();
        for (byte, shifted) in self.0[block * LANES..][..LANES].iter_mut().zip(shifted) {
            *byte = signed(shifted.to_bits() as u8);
        }
    }
}
