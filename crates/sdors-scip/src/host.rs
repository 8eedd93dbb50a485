//! One running solve: what the plugins do when SCIP calls them.

mod plugins;

use crate::error::ok;
use crate::{Callbacks, Point, Row, ScipError, Search, Verdict};
use russcip::ffi::{self, SCIP, SCIP_RESULT, SCIP_RETCODE, SCIP_SOL};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::null_mut;

/// What the plugins share. SCIP calls them inside one another, so they hold it by shared reference,
/// and the callbacks are never borrowed across a call into SCIP.
pub(crate) struct Host<'a> {
    scip: *mut SCIP,
    vars: Vec<*mut ffi::SCIP_VAR>,
    callbacks: RefCell<&'a mut dyn Callbacks>,
    /// The last state seen while SCIP's bound had a meaning. Once a solve is stopping, SCIP may drop the
    /// node in hand and report the incumbent as its bound.
    trusted: Cell<Search>,
    stopping: Cell<bool>,
    panic: Cell<Option<Box<dyn Any + Send>>>,
}

impl<'a> Host<'a> {
    /// # Safety
    /// `scip` is in its problem stage and owns `vars`. Once the plugins are included, it is freed
    /// before the host moves or is dropped.
    pub unsafe fn new(
        scip: *mut SCIP,
        vars: Vec<*mut ffi::SCIP_VAR>,
        callbacks: &'a mut dyn Callbacks,
    ) -> Self {
        let (trusted, stopping, panic) = Default::default();
        Self { scip, vars, callbacks: RefCell::new(callbacks), trusted, stopping, panic }
    }

    /// Whether the callbacks ended the solve, after which SCIP's status says nothing.
    pub fn was_stopped(&self) -> bool {
        self.stopping.get()
    }

    pub fn improved(&self, point: &Point) {
        self.callbacks.borrow_mut().improved(point);
    }

    pub fn resume_panic(&self) {
        if let Some(panic) = self.panic.take() {
            resume_unwind(panic);
        }
    }

    /// Keeps a panic from unwinding into C: it is stored, and the error code ends the solve.
    fn guard(&self, work: impl FnOnce() -> Result<(), ScipError>) -> SCIP_RETCODE {
        match catch_unwind(AssertUnwindSafe(work)) {
            Ok(Ok(())) => return ffi::SCIP_Retcode_SCIP_OKAY,
            Ok(Err(_)) => {}
            Err(panic) => self.panic.set(Some(panic)),
        }
        ffi::SCIP_Retcode_SCIP_ERROR
    }

    pub fn search(&self) -> Search {
        let finite = |value: f64| Some(value).filter(|value| value.abs() < 1e19);
        // SAFETY: the instance is alive, and the stage is checked for the calls that need one.
        unsafe {
            let (stage, status) = (ffi::SCIPgetStage(self.scip), ffi::SCIPgetStatus(self.scip));
            let running =
                stage == ffi::SCIP_Stage_SCIP_STAGE_SOLVING && status == ffi::SCIP_Status_SCIP_STATUS_UNKNOWN;
            let solved =
                stage == ffi::SCIP_Stage_SCIP_STAGE_SOLVED && status == ffi::SCIP_Status_SCIP_STATUS_OPTIMAL;
            if (running || solved) && !self.stopping.get() {
                self.trusted.set(Search {
                    nodes: ffi::SCIPgetNTotalNodes(self.scip) as u64,
                    bound: finite(ffi::SCIPgetDualbound(self.scip)),
                    incumbent: finite(ffi::SCIPgetPrimalbound(self.scip)),
                });
            }
        }
        self.trusted.get()
    }

    /// Reports the state, and stops the solve if the callbacks say so.
    fn proceed(&self) -> Result<(), ScipError> {
        let search = self.search();
        let go_on = self.callbacks.borrow_mut().proceed(search);
        if go_on { Ok(()) } else { self.stop() }
    }

    fn stop(&self) -> Result<(), ScipError> {
        // SAFETY: the instance is alive, and is interrupted only in stages that allow it.
        unsafe {
            let stage = ffi::SCIPgetStage(self.scip);
            if [ffi::SCIP_Stage_SCIP_STAGE_PRESOLVING, ffi::SCIP_Stage_SCIP_STAGE_SOLVING].contains(&stage) {
                self.stopping.set(true);
                ok(ffi::SCIPinterruptSolve(self.scip))?;
            }
        }
        Ok(())
    }

    /// # Safety
    /// `sol` is a solution of this instance, or null for the current node's.
    unsafe fn point(&self, sol: *mut SCIP_SOL) -> Result<Point, ScipError> {
        let mut point = Point::zeros(self.vars.len());
        let (length, vars) = (self.vars.len() as c_int, self.vars.as_ptr().cast_mut());
        // SAFETY: both arrays have that length, and SCIP only reads the variables.
        ok(unsafe { ffi::SCIPgetSolVals(self.scip, sol, length, vars, point.0.as_mut_ptr()) })?;
        Ok(point)
    }

    /// # Safety
    /// The problem is transformed, and `heur` is one of its heuristics.
    unsafe fn try_solution(&self, point: &Point, heur: *mut ffi::SCIP_HEUR) -> Result<bool, ScipError> {
        assert_eq!(point.0.len(), self.vars.len(), "a solution needs a value for each variable");
        let (mut sol, mut stored) = (null_mut(), 0);
        let (length, vars, values) =
            (self.vars.len() as c_int, self.vars.as_ptr().cast_mut(), point.0.as_ptr().cast_mut());
        // SAFETY: both arrays have that length and are only read; the last call frees the solution.
        unsafe {
            ok(ffi::SCIPcreateOrigSol(self.scip, &mut sol, heur))?;
            ok(ffi::SCIPsetSolVals(self.scip, sol, length, vars, values))?;
            ok(ffi::SCIPtrySolFree(self.scip, &mut sol, 0, 0, 1, 1, 1, &mut stored))?;
        }
        Ok(stored != 0)
    }

    /// Adds rows to the node's LP and to the global pool, and says whether they make the node infeasible.
    ///
    /// # Safety
    /// SCIP is separating or enforcing an LP solution.
    unsafe fn add_cuts(&self, rows: &[Row]) -> Result<SCIP_RESULT, ScipError> {
        let mut cutoff = false;
        for row in rows {
            let (mut cut, mut infeasible) = (null_mut(), 0);
            let (mut vars, mut values) = row.split(&self.vars);
            // SAFETY: the arrays have the length given, and the row is released after SCIP has captured it.
            unsafe {
                ok(ffi::SCIPcreateEmptyRowUnspec(
                    self.scip,
                    &mut cut,
                    c"cut".as_ptr(),
                    row.low,
                    row.high,
                    0,
                    0,
                    1,
                ))?;
                ok(ffi::SCIPaddVarsToRow(
                    self.scip,
                    cut,
                    vars.len() as c_int,
                    vars.as_mut_ptr(),
                    values.as_mut_ptr(),
                ))?;
                ok(ffi::SCIPaddRow(self.scip, cut, 1, &mut infeasible))?;
                ok(ffi::SCIPaddPoolCut(self.scip, cut))?;
                ok(ffi::SCIPreleaseRow(self.scip, &mut cut))?;
            }
            cutoff |= infeasible != 0;
        }
        Ok(if cutoff { ffi::SCIP_Result_SCIP_CUTOFF } else { ffi::SCIP_Result_SCIP_SEPARATED })
    }

    /// Adds rows as constraints, for a node that has no LP to cut.
    ///
    /// # Safety
    /// SCIP is enforcing a solution.
    unsafe fn add_constraints(&self, rows: &[Row]) -> Result<SCIP_RESULT, ScipError> {
        let mut vars = self.vars.clone();
        // SAFETY: the array has the length given, and each constraint is released after SCIP has captured it.
        unsafe {
            ok(ffi::SCIPgetTransformedVars(
                self.scip,
                vars.len() as c_int,
                self.vars.as_ptr().cast_mut(),
                vars.as_mut_ptr(),
            ))?;
            for row in rows {
                let mut cons = row.constraint(self.scip, c"cut", &vars)?;
                ok(ffi::SCIPaddCons(self.scip, cons))?;
                ok(ffi::SCIPreleaseCons(self.scip, &mut cons))?;
            }
        }
        Ok(ffi::SCIP_Result_SCIP_CONSADDED)
    }

    /// # Safety
    /// SCIP is enforcing the node's LP solution, or its pseudo solution if `lp` is false.
    unsafe fn enforce(&self, lp: bool) -> Result<SCIP_RESULT, ScipError> {
        // SAFETY: the caller's promise is what each of these calls needs.
        unsafe {
            let (point, search) = (self.point(null_mut())?, self.search());
            let verdict = self.callbacks.borrow_mut().enforce(&point, search);
            match verdict {
                Verdict::Cuts(rows) if rows.is_empty() => Ok(ffi::SCIP_Result_SCIP_FEASIBLE),
                Verdict::Cuts(rows) if lp => self.add_cuts(&rows),
                Verdict::Cuts(rows) => self.add_constraints(&rows),
                Verdict::Undecided => self.stop().map(|()| ffi::SCIP_Result_SCIP_CUTOFF),
            }
        }
    }
}
