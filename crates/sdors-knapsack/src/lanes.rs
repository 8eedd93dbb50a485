//! Sixteen scenarios side by side, aligned for vector loads. Shared with the workspace's solvers; not
//! part of the stable interface.

use fearless_simd::{Simd, SimdBase, f32x16};

/// Scenarios in a block.
pub const LANES: usize = 16;

/// One value for each scenario of a block.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
pub struct Lanes(pub [f32; LANES]);

impl Lanes {
    /// The block in vector registers.
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    /// The block from vector registers.
    #[inline(always)]
    pub fn of<S: Simd>(vector: f32x16<S>) -> Self {
        Self(vector.to_array())
    }
}
