//! The constraint handler, separator, heuristic and event handler, as SCIP's C interface wants them.

use super::Host;
use crate::error::{ScipError, ok};
use russcip::EventMask;
use russcip::ffi::{self, SCIP, SCIP_CONS, SCIP_CONSHDLR, SCIP_RESULT, SCIP_RETCODE, SCIP_SOL};
use std::ffi::{c_int, c_uint};
use std::ptr::null_mut;

/// Below that of every built-in handler, so that points come here integral and meeting all rows.
const LAST: c_int = -9_900_000;

impl Host<'_> {
    pub fn include_plugins(&self, lazy: bool) -> Result<(), ScipError> {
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
                host.improved(&host.point(ffi::SCIPeventGetSol(event))?);
            }
            host.proceed()
        })
    }
}
