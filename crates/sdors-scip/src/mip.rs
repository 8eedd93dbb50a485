use crate::error::ok;
use crate::host::Host;
use crate::row::INFINITY;
use crate::{Callbacks, Ending, Point, Row, ScipError, Var};
use russcip::{
    Model, ParamSetting, ProblemCreated, ProblemOrSolving, Status, VarType, Variable, WithSolutions, ffi,
};
use std::path::Path;
use std::time::Duration;

/// On Windows SCIP counts whole seconds, and without this it would stop up to one before its time.
const CLOCK_STEP: f64 = if cfg!(windows) { 1.0 } else { 0.0 };

/// The constraint handlers for a row as it is given, and for what presolving makes of one between two binaries.
const ROW_HANDLERS: [&str; 4] = ["linear", "setppc", "logicor", "varbound"];

/// A variable's domain.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// 0 or 1.
    Binary,
    /// Whole numbers from the first to the second.
    Integer(usize, usize),
    /// Any number from 0 up.
    NonNegative,
}

/// When a row is in the LP.
#[derive(Clone, Copy, PartialEq)]
enum Stay {
    Always,
    WhileUseful,
    WhenBroken,
}

/// A minimisation problem on one SCIP instance, which stays on the thread that made it.
pub struct Mip {
    model: Model<ProblemCreated>,
    vars: Vec<Variable>,
    lazy: bool,
    /// Whether there is an objective limit, under which there may be no solution.
    has_cutoff: bool,
    /// Whether any row may be out of the LP.
    has_optional_rows: bool,
}

impl Mip {
    /// An empty problem. Presolving is the fast kind: on these models, probing and dual sparsification take
    /// minutes and remove nothing.
    pub fn new() -> Result<Self, ScipError> {
        crate::version::check()?;
        let model = Model::try_new()?
            .hide_output()
            .include_default_plugins()
            .create_prob("sdors")
            .set_presolving(ParamSetting::Fast)
            .set_bool_param("misc/catchctrlc", false)?;
        Ok(Self { model, vars: Vec::new(), lazy: false, has_cutoff: false, has_optional_rows: false })
    }

    /// An empty problem with lazy constraints. SCIP cannot see those, so everything that reasons from the
    /// visible rows alone is off: dual reductions, symmetry, components, sub-MIP copies and restarts.
    /// So are SCIP's own cutting planes, which cost more than they gain on a few of the rows.
    pub fn with_lazy_constraints() -> Result<Self, ScipError> {
        let mip = Self::new()?;
        let model = mip
            .model
            .set_separating(ParamSetting::Off)
            .set_bool_param("misc/allowstrongdualreds", false)?
            .set_bool_param("misc/allowweakdualreds", false)?
            .set_int_param("misc/usesymmetry", 0)?
            .set_int_param("constraints/components/maxprerounds", 0)?
            .set_int_param("constraints/components/propfreq", -1)?
            .set_int_param("presolving/maxrestarts", 0)?
            .set_int_param("presolving/maxrounds", 0)?;
        // SAFETY: the instance is alive, and parameters may be set in any stage.
        ok(unsafe { ffi::SCIPsetSubscipsOff(model.scip_ptr(), 1) })?;
        Ok(Self { model, lazy: true, ..mip })
    }

    /// An empty problem in which only solutions that cost less than `cutoff` count, so that it may have none.
    /// It is a bare search with strong branching, which suits many binary columns on few rows. Without
    /// presolving, variables that are there only to be branched on stay.
    pub fn for_set_partitioning(cutoff: f64) -> Result<Self, ScipError> {
        let mip = Self::new()?;
        let model = mip
            .model
            .set_presolving(ParamSetting::Off)
            .set_separating(ParamSetting::Off)
            .set_heuristics(ParamSetting::Off);
        // SAFETY: the instance is alive and in its problem stage.
        ok(unsafe { ffi::SCIPsetObjlimit(model.scip_ptr(), cutoff) })?;
        Ok(Self { model, has_cutoff: true, ..mip })
    }

    /// Sets SCIP's random seed.
    pub fn with_seed(self, seed: u64) -> Result<Self, ScipError> {
        Ok(Self {
            model: self.model.set_int_param("randomization/randomseedshift", (seed % (1 << 30)) as i32)?,
            ..self
        })
    }

    /// Adds a variable with its cost.
    pub fn var(&mut self, name: &str, kind: Kind, cost: f64) -> Var {
        let (low, high, kind) = match kind {
            Kind::Binary => (0.0, 1.0, VarType::Binary),
            Kind::Integer(low, high) => (low as f64, high as f64, VarType::Integer),
            Kind::NonNegative => (0.0, INFINITY, VarType::Continuous),
        };
        self.vars.push(self.model.add_var(low, high, cost, name, kind));
        Var(self.vars.len() - 1)
    }

    /// Has SCIP branch on a variable before any of a lower priority. The default is 0.
    pub fn set_priority(&mut self, var: Var, priority: i32) -> Result<(), ScipError> {
        // SAFETY: the instance is in its problem stage, and the variable is its own.
        ok(unsafe {
            ffi::SCIPchgVarBranchPriority(self.model.scip_ptr(), self.vars[var.0].inner(), priority)
        })
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.vars.len()
    }

    /// Adds a row that is in the LP from the start and stays there.
    pub fn row(&mut self, name: &str, row: &Row) -> Result<(), ScipError> {
        self.add(name, row, Stay::Always)
    }

    /// Adds a row that is in the first LP, and may leave it while it is slack.
    pub fn cut(&mut self, name: &str, row: &Row) -> Result<(), ScipError> {
        self.add(name, row, Stay::WhileUseful)
    }

    /// Adds a row that enters the LP only once it is broken.
    pub fn reserve(&mut self, name: &str, row: &Row) -> Result<(), ScipError> {
        self.add(name, row, Stay::WhenBroken)
    }

    fn add(&mut self, name: &str, row: &Row, stay: Stay) -> Result<(), ScipError> {
        let (vars, coefficients): (Vec<&Variable>, Vec<f64>) =
            row.terms.iter().map(|&(var, coefficient)| (&self.vars[var.0], coefficient)).unzip();
        let constraint = self.model.add_cons(vars, &coefficients, row.low, row.high, name);
        self.model.set_cons_removable(&constraint, stay != Stay::Always);
        self.has_optional_rows |= stay != Stay::Always;
        if stay == Stay::WhenBroken {
            // SAFETY: the instance is in its problem stage, and the constraint is its own.
            ok(unsafe { ffi::SCIPsetConsInitial(self.model.scip_ptr(), constraint.inner(), 0) })?;
        }
        Ok(())
    }

    /// Writes the problem in a format that SCIP knows by its extension, such as `mps` or `lp`.
    /// If that fails, no part of the file is left.
    pub fn write(&self, path: &Path, format: &str) -> Result<(), ScipError> {
        crate::file::write(&self.model, path, format)
    }

    /// Runs branch-and-cut in one tree, from a start if there is one.
    pub fn solve(
        self,
        callbacks: &mut dyn Callbacks,
        start: Option<&Point>,
        time_limit: Option<Duration>,
    ) -> Result<Ending, ScipError> {
        let vars = self.vars.iter().map(Variable::inner).collect();
        // SAFETY: the instance is in its problem stage, and the variables are its own. `search` takes every
        // handle on the instance, and so frees it while the host is still there.
        let host = unsafe { Host::new(self.model.scip_ptr(), vars, callbacks) };
        let ending = self.search(&host, start, time_limit);
        host.resume_panic();
        ending
    }

    fn search(
        self,
        host: &Host<'_>,
        start: Option<&Point>,
        time_limit: Option<Duration>,
    ) -> Result<Ending, ScipError> {
        host.include_plugins(self.lazy)?;
        let start_accepted = start.is_some_and(|start| self.accepts(start));
        let seconds = time_limit.map_or(INFINITY, |limit| (limit.as_secs_f64() + CLOCK_STEP).min(INFINITY));
        let mut model = self.model.set_real_param("limits/time", seconds)?;
        if self.has_optional_rows {
            // They come back at any node whose point breaks them. SCIP's default is the root alone.
            for handler in ROW_HANDLERS {
                model = model.set_int_param(&format!("constraints/{handler}/sepafreq"), 1)?;
            }
        }
        let solved = model.try_solve()?;

        let status = (!host.was_stopped()).then(|| solved.status());
        if status == Some(Status::Infeasible) && !self.has_cutoff {
            return Err(ScipError::failed("it found a feasible problem infeasible"));
        }
        if let Some(best) = solved.best_sol() {
            host.improved(&Point(self.vars.iter().map(|var| best.val(var)).collect()));
        }
        let complete = matches!(status, Some(Status::Optimal | Status::Infeasible));
        Ok(Ending { complete, start_accepted, search: host.search() })
    }

    /// Hands SCIP a first solution, and says whether it is feasible.
    fn accepts(&self, start: &Point) -> bool {
        assert_eq!(start.0.len(), self.vars.len(), "a solution needs a value for each variable");
        let solution = self.model.create_orig_sol();
        self.vars.iter().zip(&start.0).for_each(|(var, &value)| solution.set_val(var, value));
        self.model.add_sol(solution).is_ok()
    }
}
