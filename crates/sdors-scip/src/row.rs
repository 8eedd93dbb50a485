//! Variables, their values, and linear rows over them.

use crate::error::{ScipError, ok};
use russcip::ffi;
use std::ffi::CStr;
use std::ops::Index;
use std::ptr::null_mut;

/// A variable of one [`Mip`](crate::Mip).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Var(pub(crate) usize);

/// A value for every variable of a [`Mip`](crate::Mip).
#[derive(Debug, Clone, PartialEq)]
pub struct Point(pub(crate) Vec<f64>);

impl Point {
    /// All zeros.
    pub fn zeros(variables: usize) -> Self {
        Self(vec![0.0; variables])
    }

    /// Sets one value.
    pub fn set(&mut self, var: Var, value: f64) {
        self.0[var.0] = value;
    }
}

impl Index<Var> for Point {
    type Output = f64;
    fn index(&self, var: Var) -> &f64 {
        &self.0[var.0]
    }
}

/// `low ≤ Σ coefficient·variable ≤ high`.
#[derive(Debug, Clone, PartialEq)]
pub struct Row {
    pub(crate) terms: Vec<(Var, f64)>,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

/// SCIP's default for infinity.
pub(crate) const INFINITY: f64 = 1e20;

impl Row {
    fn new(terms: impl IntoIterator<Item = (Var, f64)>, low: f64, high: f64) -> Self {
        Self { terms: terms.into_iter().filter(|term| term.1 != 0.0).collect(), low, high }
    }

    /// `Σ terms ≥ low`.
    pub fn at_least(terms: impl IntoIterator<Item = (Var, f64)>, low: f64) -> Self {
        Self::new(terms, low, INFINITY)
    }

    /// `Σ terms ≤ high`.
    pub fn at_most(terms: impl IntoIterator<Item = (Var, f64)>, high: f64) -> Self {
        Self::new(terms, -INFINITY, high)
    }

    /// `Σ terms = value`.
    pub fn equal(terms: impl IntoIterator<Item = (Var, f64)>, value: f64) -> Self {
        Self::new(terms, value, value)
    }

    /// By how much the point breaks the row, if by more than SCIP's own tolerance could excuse.
    /// A cut that SCIP sees as met would be asked for again and again.
    pub fn violation(&self, point: &Point) -> Option<f64> {
        let activity: f64 = self.terms.iter().map(|&(var, coefficient)| coefficient * point[var]).sum();
        let excess = (self.low - activity).max(activity - self.high);
        (excess > 1e-4 + 2e-6 * activity.abs()).then_some(excess)
    }

    pub(crate) fn split(&self, vars: &[*mut ffi::SCIP_VAR]) -> (Vec<*mut ffi::SCIP_VAR>, Vec<f64>) {
        self.terms.iter().map(|&(var, coefficient)| (vars[var.0], coefficient)).unzip()
    }

    /// The row as a linear constraint, of which the caller holds one reference.
    ///
    /// # Safety
    /// `scip` is alive and has a problem, and `vars` are its variables: transformed ones once it is solving.
    pub(crate) unsafe fn constraint(
        &self,
        scip: *mut ffi::SCIP,
        name: &CStr,
        vars: &[*mut ffi::SCIP_VAR],
    ) -> Result<*mut ffi::SCIP_CONS, ScipError> {
        let (mut cons, (mut vars, mut values)) = (null_mut(), self.split(vars));
        let (length, vars, values) = (vars.len() as i32, vars.as_mut_ptr(), values.as_mut_ptr());
        // SAFETY: both arrays have the length given, and the rest is the caller's promise.
        ok(unsafe {
            ffi::SCIPcreateConsBasicLinear(
                scip,
                &mut cons,
                name.as_ptr(),
                length,
                vars,
                values,
                self.low,
                self.high,
            )
        })?;
        Ok(cons)
    }
}
