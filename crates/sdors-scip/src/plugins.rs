//! The constraint handler, separator, heuristic and event handler that carry [`Callbacks`] into SCIP.

use crate::{Callbacks, Ending, Point, Row, ScipError, Search, Verdict, ok};
use russcip::EventMask;
use russcip::ffi::{self, SCIP, SCIP_CONS, SCIP_CONSHDLR, SCIP_RESULT, SCIP_RETCODE, SCIP_SOL};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ffi::{c_int, c_uint};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::null_mut;

/// Below that of every built-in handler, so that points come here integral and meeting all rows.
const LAST: c_int = -9_900_000;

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
    /// `scip` is in its problem stage and owns `vars`. It is freed after [`solve`](Self::solve), and
    /// before the host moves or is dropped.
    pub unsafe fn new(
        scip: *mut SCIP,
        vars: Vec<*mut ffi::SCIP_VAR>,
        callbacks: &'a mut dyn Callbacks,
    ) -> Self {
        let (trusted, stopping, panic) = Default::default();
        Self { scip, vars, callbacks: RefCell::new(callbacks), trusted, stopping, panic }
    }

    pub fn solve(&self, lazy: bool, start: Option<&Point>) -> Result<Ending, ScipError> {
        self.include_plugins(lazy)?;
        // SAFETY: the instance is alive; each call is allowed in the stage that the one before leaves.
        unsafe {
            ok(ffi::SCIPtransformProb(self.scip))?;
            let start_accepted = start.map_or(Ok(false), |start| self.try_solution(start, null_mut()))?;
            ok(ffi::SCIPsolve(self.scip))?;
            let status = ffi::SCIPgetStatus(self.scip);
            let infeasible = !self.stopping.get() && status == ffi::SCIP_Status_SCIP_STATUS_INFEASIBLE;
            if infeasible && ffi::SCIPgetObjlimit(self.scip) >= 1e19 {
                return Err(ScipError("it found a feasible problem infeasible".into()));
            }
            let best = ffi::SCIPgetBestSol(self.scip);
            if !best.is_null() {
                let point = self.point(best)?;
                self.callbacks.borrow_mut().improved(&point);
            }
            let complete =
                infeasible || (!self.stopping.get() && status == ffi::SCIP_Status_SCIP_STATUS_OPTIMAL);
            Ok(Ending { complete, start_accepted, search: self.search() })
        }
    }

    pub fn resume_panic(&self) {
        if let Some(panic) = self.panic.take() {
            resume_unwind(panic);
        }
    }

    fn include_plugins(&self, lazy: bool) -> Result<(), ScipError> {
        let (scip, name, data) = (self.scip, c"sdors".as_ptr(), std::ptr::from_ref(self).cast_mut());
        // SAFETY: the instance is in its problem stage, and the host outlives it, as `new` demands.
        unsafe {
            let mut events = null_mut();
            ok(ffi::SCIPincludeEventhdlrBasic(scip, &mut events, name, name, Some(on_event), data.cast()))?;
            ok(ffi::SCIPsetEventhdlrInit(scip, events, Some(catch_events)))?;
            let (mut handler, mut sepa, mut heur) = (null_mut(), null_mut(), null_mut());
            let timing = ffi::SCIP_HEURTIMING_BEFORENODE
                | ffi::SCIP_HEURTIMING_DURINGLPLOOP
                | ffi::SCIP_HEURTIMING_AFTERLPNODE;
            ok(ffi::SCIPincludeHeurBasic(
                scip,
                &mut heur,
                name,
                name,
                b'R' as _,
                1_000_000,
                1,
                0,
                -1,
                timing,
                0,
                Some(propose),
                data.cast(),
            ))?;
            if !lazy {
                return Ok(());
            }
            ok(ffi::SCIPincludeConshdlrBasic(
                scip,
                &mut handler,
                name,
                name,
                LAST,
                LAST,
                -1,
                0,
                Some(enforce_lp),
                Some(enforce_pseudo),
                Some(check),
                Some(lock),
                data.cast(),
            ))?;
            ok(ffi::SCIPincludeSepaBasic(
                scip,
                &mut sepa,
                name,
                name,
                100_000,
                1,
                1.0,
                0,
                0,
                Some(separate),
                None,
                data.cast(),
            ))?;
            // By default SCIP calls a separator at ever rarer depths; the callbacks choose their own nodes.
            ok(ffi::SCIPsetIntParam(scip, c"separating/sdors/expbackoff".as_ptr(), 1))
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

    fn search(&self) -> Search {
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
    /// The problem is transformed, and `heur` is one of its heuristics or null.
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
        for row in rows {
            let mut cons = null_mut();
            let (mut vars, mut values) = row.split(&self.vars);
            // SAFETY: the arrays have the length given, and the constraint is released after SCIP has captured it.
            unsafe {
                let (length, vars, values) = (vars.len() as c_int, vars.as_mut_ptr(), values.as_mut_ptr());
                ok(ffi::SCIPgetTransformedVars(self.scip, length, vars, vars))?;
                ok(ffi::SCIPcreateConsBasicLinear(
                    self.scip,
                    &mut cons,
                    c"cut".as_ptr(),
                    length,
                    vars,
                    values,
                    row.low,
                    row.high,
                ))?;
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

/// # Safety
/// `data` is a plugin's data pointer, as set by `include_plugins`.
unsafe fn host<'a, T>(data: *mut T) -> &'a Host<'a> {
    // SAFETY: that pointer is a host, which outlives the instance.
    unsafe { &*data.cast() }
}

unsafe extern "C" fn enforce_lp(
    _: *mut SCIP,
    handler: *mut SCIP_CONSHDLR,
    _: *mut *mut SCIP_CONS,
    _: c_int,
    _: c_int,
    infeasible: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP calls this while enforcing an LP solution, with our handler and a valid result.
    unsafe {
        let host = host(ffi::SCIPconshdlrGetData(handler));
        *result = ffi::SCIP_Result_SCIP_INFEASIBLE;
        host.guard(|| if infeasible != 0 { Ok(()) } else { host.enforce(true).map(|found| *result = found) })
    }
}

unsafe extern "C" fn enforce_pseudo(
    _: *mut SCIP,
    handler: *mut SCIP_CONSHDLR,
    _: *mut *mut SCIP_CONS,
    _: c_int,
    _: c_int,
    infeasible: c_uint,
    _: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP calls this while enforcing a pseudo solution, with our handler and a valid result.
    unsafe {
        let host = host(ffi::SCIPconshdlrGetData(handler));
        *result = ffi::SCIP_Result_SCIP_INFEASIBLE;
        host.guard(|| if infeasible != 0 { Ok(()) } else { host.enforce(false).map(|found| *result = found) })
    }
}

unsafe extern "C" fn check(
    _: *mut SCIP,
    handler: *mut SCIP_CONSHDLR,
    _: *mut *mut SCIP_CONS,
    _: c_int,
    sol: *mut SCIP_SOL,
    _: c_uint,
    _: c_uint,
    _: c_uint,
    _: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP passes our handler, a solution of this instance and a valid result.
    unsafe {
        let host = host(ffi::SCIPconshdlrGetData(handler));
        host.guard(|| {
            let (point, search) = (host.point(sol)?, host.search());
            let feasible = host.callbacks.borrow_mut().check(&point, search);
            *result =
                if feasible { ffi::SCIP_Result_SCIP_FEASIBLE } else { ffi::SCIP_Result_SCIP_INFEASIBLE };
            Ok(())
        })
    }
}

/// Any variable may appear in a lazy row with either sign, so all are locked both ways.
unsafe extern "C" fn lock(
    scip: *mut SCIP,
    handler: *mut SCIP_CONSHDLR,
    _: *mut SCIP_CONS,
    kind: ffi::SCIP_LOCKTYPE,
    up: c_int,
    down: c_int,
) -> SCIP_RETCODE {
    // SAFETY: SCIP passes our handler, and the variables are this instance's.
    unsafe {
        let host = host(ffi::SCIPconshdlrGetData(handler));
        host.guard(|| {
            host.vars
                .iter()
                .try_for_each(|&var| ok(ffi::SCIPaddVarLocksType(scip, var, kind, up + down, up + down)))
        })
    }
}

unsafe extern "C" fn separate(
    scip: *mut SCIP,
    sepa: *mut ffi::SCIP_SEPA,
    result: *mut SCIP_RESULT,
    _: c_uint,
    _: c_int,
) -> SCIP_RETCODE {
    // SAFETY: SCIP calls this while separating a solved LP, with our separator and a valid result.
    unsafe {
        let host = host(ffi::SCIPsepaGetData(sepa));
        host.guard(|| {
            *result = ffi::SCIP_Result_SCIP_DIDNOTRUN;
            let (search, fractional) = (host.search(), ffi::SCIPgetNLPBranchCands(scip) > 0);
            if fractional && host.callbacks.borrow_mut().wants_separation(search) {
                let point = host.point(null_mut())?;
                let rows = host.callbacks.borrow_mut().separate(&point);
                *result =
                    if rows.is_empty() { ffi::SCIP_Result_SCIP_DIDNOTFIND } else { host.add_cuts(&rows)? };
            }
            Ok(())
        })
    }
}

unsafe extern "C" fn propose(
    _: *mut SCIP,
    heur: *mut ffi::SCIP_HEUR,
    _: ffi::SCIP_HEURTIMING,
    _: c_uint,
    result: *mut SCIP_RESULT,
) -> SCIP_RETCODE {
    // SAFETY: SCIP calls this while solving, with our heuristic and a valid result.
    unsafe {
        let host = host(ffi::SCIPheurGetData(heur));
        host.guard(|| {
            *result = ffi::SCIP_Result_SCIP_DIDNOTFIND;
            let search = host.search();
            let proposal = host.callbacks.borrow_mut().propose(search);
            if proposal.map_or(Ok(false), |point| host.try_solution(&point, heur))? {
                host.callbacks.borrow_mut().accepted();
                *result = ffi::SCIP_Result_SCIP_FOUNDSOL;
            }
            host.proceed()
        })
    }
}

unsafe extern "C" fn catch_events(scip: *mut SCIP, handler: *mut ffi::SCIP_EVENTHDLR) -> SCIP_RETCODE {
    let events =
        EventMask::BEST_SOL_FOUND | EventMask::PRESOLVE_ROUND | EventMask::LP_EVENT | EventMask::NODE_FOCUSED;
    // SAFETY: SCIP calls this once the problem is transformed, and drops the catch with the problem.
    unsafe { ffi::SCIPcatchEvent(scip, events.into(), handler, null_mut(), null_mut()) }
}

unsafe extern "C" fn on_event(
    _: *mut SCIP,
    handler: *mut ffi::SCIP_EVENTHDLR,
    event: *mut ffi::SCIP_EVENT,
    _: *mut ffi::SCIP_EVENTDATA,
) -> SCIP_RETCODE {
    // SAFETY: SCIP passes our handler and a live event; only a solution event is asked for its solution.
    unsafe {
        let host = host(ffi::SCIPeventhdlrGetData(handler));
        host.guard(|| {
            if ffi::SCIPeventGetType(event) == u64::from(EventMask::BEST_SOL_FOUND) {
                let point = host.point(ffi::SCIPeventGetSol(event))?;
                host.callbacks.borrow_mut().improved(&point);
            }
            host.proceed()
        })
    }
}
