use crate::error::{ScipError, ok};
use russcip::ffi;
use std::ffi::c_int;
use std::ptr::{null, null_mut};
use std::time::Duration;

/// A column of an [`Lp`], with a lower bound of 0.
#[derive(Debug, Clone)]
pub struct LpColumn {
    /// Its objective coefficient.
    pub cost: f64,
    /// Its upper bound, which may be infinite.
    pub high: f64,
    /// Its `(row, coefficient)` pairs.
    pub entries: Vec<(usize, f64)>,
}

/// How an LP solve ended.
#[derive(Debug, Clone)]
pub enum LpStatus {
    /// With an optimal solution.
    Optimal(LpSolution),
    /// With proof that there is no solution.
    Infeasible,
    /// At the time limit.
    OutOfTime,
}

/// An optimal primal and dual solution.
#[derive(Debug, Clone, Default)]
pub struct LpSolution {
    /// The objective.
    pub objective: f64,
    /// A value for each column.
    pub values: Vec<f64>,
    /// A dual value for each row.
    pub duals: Vec<f64>,
    /// A reduced cost for each column.
    pub reduced_costs: Vec<f64>,
}

/// A simplex basis, to return to while the LP has the same rows and columns.
#[derive(Debug, Clone)]
pub struct Basis {
    columns: Vec<c_int>,
    rows: Vec<c_int>,
}

/// A minimising linear program on SCIP's LP solver, which keeps its basis from one solve to the next.
#[derive(Debug)]
pub struct Lp {
    lpi: *mut ffi::SCIP_LPI,
    rows: usize,
    columns: usize,
    /// Whether bounds changed since the last solve, which calls for the dual simplex.
    restricted: bool,
}

// SAFETY: the solver object has no thread-local state, and `&mut self` keeps it to one thread at a time.
unsafe impl Send for Lp {}

impl Lp {
    /// An LP with rows `(low, high)` and no columns yet.
    pub fn new(rows: &[(f64, f64)]) -> Result<Self, ScipError> {
        crate::version::check()?;
        let mut lpi = null_mut();
        // SAFETY: the message handler may be null, and the name is copied.
        ok(unsafe {
            ffi::SCIPlpiCreate(
                &mut lpi,
                null_mut(),
                c"master".as_ptr(),
                ffi::SCIP_ObjSen_SCIP_OBJSEN_MINIMIZE,
            )
        })?;
        let lp = Self { lpi, rows: rows.len(), columns: 0, restricted: false };
        let (low, high): (Vec<f64>, Vec<f64>) =
            rows.iter().map(|&(low, high)| (lp.finite(low), lp.finite(high))).unzip();
        // SAFETY: both arrays have one value per row, and with no entries the others are not read.
        unsafe {
            ok(ffi::SCIPlpiAddRows(
                lpi,
                rows.len() as c_int,
                low.as_ptr(),
                high.as_ptr(),
                null_mut(),
                0,
                null(),
                null(),
                null(),
            ))?;
            ok(ffi::SCIPlpiSetIntpar(lpi, ffi::SCIP_LPParam_SCIP_LPPAR_PRESOLVING, 0))?;
            ok(ffi::SCIPlpiSetIntpar(lpi, ffi::SCIP_LPParam_SCIP_LPPAR_SCALING, 0))?;

            // Wall-clock time; the default is the processor time of all threads.
            ok(ffi::SCIPlpiSetIntpar(lpi, ffi::SCIP_LPParam_SCIP_LPPAR_TIMING, 2))?;
        }
        Ok(lp)
    }

    fn finite(&self, value: f64) -> f64 {
        // SAFETY: the solver is alive.
        let infinity = unsafe { ffi::SCIPlpiInfinity(self.lpi) };
        value.clamp(-infinity, infinity)
    }

    /// Appends columns.
    pub fn add_columns(&mut self, columns: &[LpColumn]) -> Result<(), ScipError> {
        let (mut starts, mut rows, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for column in columns {
            starts.push(rows.len() as c_int);
            for &(row, value) in &column.entries {
                assert!(row < self.rows, "no such row");
                rows.push(row as c_int);
                values.push(value);
            }
        }
        let (costs, high): (Vec<f64>, Vec<f64>) =
            columns.iter().map(|c| (c.cost, self.finite(c.high))).unzip();
        let low = vec![0.0; columns.len()];
        // SAFETY: the arrays have one value per column or per entry, and every row exists.
        ok(unsafe {
            ffi::SCIPlpiAddCols(
                self.lpi,
                columns.len() as c_int,
                costs.as_ptr(),
                low.as_ptr(),
                high.as_ptr(),
                null_mut(),
                rows.len() as c_int,
                starts.as_ptr(),
                rows.as_ptr(),
                values.as_ptr(),
            )
        })?;
        self.columns += columns.len();
        Ok(())
    }

    /// Deletes the columns marked `true`, and returns for each column that is left its former index.
    pub fn delete_columns(&mut self, doomed: &[bool]) -> Result<Vec<usize>, ScipError> {
        assert_eq!(doomed.len(), self.columns, "one mark per column");
        let mut marks: Vec<c_int> = doomed.iter().map(|&doomed| doomed.into()).collect();
        // SAFETY: there is one mark per column; SCIP overwrites each with the column's new index or −1.
        ok(unsafe { ffi::SCIPlpiDelColset(self.lpi, marks.as_mut_ptr()) })?;
        self.columns = marks.iter().filter(|&&new| new >= 0).count();
        let mut former = vec![0; self.columns];
        marks
            .iter()
            .enumerate()
            .filter(|mark| *mark.1 >= 0)
            .for_each(|(old, &new)| former[new as usize] = old);
        Ok(former)
    }

    /// Sets a column's bounds.
    pub fn set_bounds(&mut self, column: usize, low: f64, high: f64) -> Result<(), ScipError> {
        assert!(column < self.columns, "no such column");
        self.restricted = true;
        // SAFETY: the column exists, and each pointer is to one value.
        ok(unsafe {
            ffi::SCIPlpiChgBounds(self.lpi, 1, &(column as c_int), &self.finite(low), &self.finite(high))
        })
    }

    /// Sets a column's cost.
    pub fn set_cost(&mut self, column: usize, cost: f64) -> Result<(), ScipError> {
        assert!(column < self.columns, "no such column");
        // SAFETY: the column exists, and each pointer is to one value.
        ok(unsafe { ffi::SCIPlpiChgObj(self.lpi, 1, &(column as c_int), &cost) })
    }

    /// The current basis.
    pub fn basis(&self) -> Result<Basis, ScipError> {
        let mut basis = Basis { columns: vec![0; self.columns], rows: vec![0; self.rows] };
        // SAFETY: there is room for every column and row.
        ok(unsafe { ffi::SCIPlpiGetBase(self.lpi, basis.columns.as_mut_ptr(), basis.rows.as_mut_ptr()) })?;
        Ok(basis)
    }

    /// Returns to an earlier basis.
    pub fn set_basis(&mut self, basis: &Basis) -> Result<(), ScipError> {
        assert_eq!(
            (basis.columns.len(), basis.rows.len()),
            (self.columns, self.rows),
            "the LP changed shape"
        );
        // SAFETY: there is a status for every column and row.
        ok(unsafe { ffi::SCIPlpiSetBase(self.lpi, basis.columns.as_ptr(), basis.rows.as_ptr()) })
    }

    /// Solves from the last basis, and once more from scratch if that runs into numerical trouble.
    pub fn solve(&mut self, time_limit: Option<Duration>) -> Result<LpStatus, ScipError> {
        let seconds = time_limit.map_or(1e20, |limit| limit.as_secs_f64().max(1e-3));
        let dual = std::mem::take(&mut self.restricted);
        // SAFETY: the solver is alive, and the solution arrays have room for every column and row.
        unsafe {
            ok(ffi::SCIPlpiSetRealpar(self.lpi, ffi::SCIP_LPParam_SCIP_LPPAR_LPTILIM, seconds))?;
            for dual in [dual, !dual, dual] {
                let solved = ok(if dual {
                    ffi::SCIPlpiSolveDual(self.lpi)
                } else {
                    ffi::SCIPlpiSolvePrimal(self.lpi)
                })
                .is_ok();
                if solved && ffi::SCIPlpiIsOptimal(self.lpi) != 0 {
                    let (mut values, mut reduced_costs) = (vec![0.0; self.columns], vec![0.0; self.columns]);
                    let (mut objective, mut duals) = (0.0, vec![0.0; self.rows]);
                    let arrays = (values.as_mut_ptr(), duals.as_mut_ptr(), reduced_costs.as_mut_ptr());
                    ok(ffi::SCIPlpiGetSol(
                        self.lpi,
                        &mut objective,
                        arrays.0,
                        arrays.1,
                        null_mut(),
                        arrays.2,
                    ))?;
                    return Ok(LpStatus::Optimal(LpSolution { objective, values, duals, reduced_costs }));
                } else if solved && ffi::SCIPlpiIsPrimalInfeasible(self.lpi) != 0 {
                    return Ok(LpStatus::Infeasible);
                } else if solved && ffi::SCIPlpiIsTimelimExc(self.lpi) != 0 {
                    return Ok(LpStatus::OutOfTime);
                }
                ok(ffi::SCIPlpiClearState(self.lpi))?;
            }
        }
        Err(ScipError::failed("the LP solver could not solve the master problem"))
    }

    /// After a solve that ended [infeasible](LpStatus::Infeasible), the solver's proof of that: a multiplier for each
    /// row, which is positive where the row's lowest value counts. It is only as good as the solver's arithmetic.
    #[doc(hidden)]
    pub fn farkas_ray(&self) -> Option<Vec<f64>> {
        let mut ray = vec![0.0; self.rows];
        // SAFETY: the solver is alive, and the array has room for every row.
        let found = unsafe {
            ffi::SCIPlpiHasDualRay(self.lpi) != 0
                && ok(ffi::SCIPlpiGetDualfarkas(self.lpi, ray.as_mut_ptr())).is_ok()
        };
        found.then_some(ray)
    }

    /// The simplex iterations of the last [`solve`](Self::solve).
    pub fn iterations(&self) -> Result<u64, ScipError> {
        let mut iterations = 0;
        // SAFETY: the solver is alive, and writes one integer.
        ok(unsafe { ffi::SCIPlpiGetIterations(self.lpi, &mut iterations) })?;
        Ok(iterations.max(0) as u64)
    }
}

impl Drop for Lp {
    fn drop(&mut self) {
        // SAFETY: the solver is alive, and is not used again.
        unsafe { ffi::SCIPlpiFree(&mut self.lpi) };
    }
}
