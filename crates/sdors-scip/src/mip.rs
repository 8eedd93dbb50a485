use crate::error::ok;
use crate::host::Host;
use crate::row::INFINITY;
use crate::{Callbacks, Ending, Point, Row, ScipError, Var};
use russcip::{Model, ParamSetting, ProblemCreated, VarType, ffi};
use std::ffi::CString;
use std::path::Path;
use std::time::Duration;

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
    /// Owned by `model`, and valid while it lives.
    vars: Vec<*mut ffi::SCIP_VAR>,
    lazy: bool,
}

impl Mip {
    /// An empty problem.
    pub fn new() -> Result<Self, ScipError> {
        let model = Model::try_new()?.hide_output().include_default_plugins().create_prob("sdors");
        Ok(Self { model: model.set_bool_param("misc/catchctrlc", false)?, vars: Vec::new(), lazy: false })
    }

    /// An empty problem with lazy constraints. SCIP cannot see those, so everything that reasons from the
    /// visible rows alone is off: dual reductions, symmetry, components, sub-MIP copies and restarts.
    pub fn with_lazy_constraints() -> Result<Self, ScipError> {
        let model = Self::new()?
            .model
            .set_bool_param("misc/allowstrongdualreds", false)?
            .set_bool_param("misc/allowweakdualreds", false)?
            .set_int_param("misc/usesymmetry", 0)?
            .set_int_param("constraints/components/maxprerounds", 0)?
            .set_int_param("constraints/components/propfreq", -1)?
            .set_int_param("presolving/maxrestarts", 0)?
            .set_int_param("presolving/maxrounds", 0)?;
        // SAFETY: the instance is alive, and parameters may be set in any stage.
        ok(unsafe { ffi::SCIPsetSubscipsOff(model.scip_ptr(), 1) })?;
        Ok(Self { model, vars: Vec::new(), lazy: true })
    }

    /// An empty problem in which only solutions that cost less than `cutoff` count, so that it may have none.
    /// Presolving is kept short and separation off, which suits many binary columns on few rows.
    pub fn for_set_partitioning(cutoff: f64) -> Result<Self, ScipError> {
        let model = Self::new()?.model.set_presolving(ParamSetting::Fast).set_separating(ParamSetting::Off);
        // SAFETY: the instance is alive and in its problem stage.
        ok(unsafe { ffi::SCIPsetObjlimit(model.scip_ptr(), cutoff) })?;
        Ok(Self { model, vars: Vec::new(), lazy: false })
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
        self.vars.push(self.model.add_var(low, high, cost, name, kind).inner());
        Var(self.vars.len() - 1)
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
        let name = CString::new(name).map_err(|error| ScipError(error.to_string()))?;
        let scip = self.model.scip_ptr();
        // SAFETY: the instance is in its problem stage, and the variables are its own. The reference to the
        // constraint is kept: russcip releases one on each at drop.
        unsafe {
            let cons = row.constraint(scip, &name, &self.vars)?;
            ok(ffi::SCIPsetConsRemovable(scip, cons, (stay != Stay::Always).into()))?;
            ok(ffi::SCIPsetConsInitial(scip, cons, (stay != Stay::WhenBroken).into()))?;
            ok(ffi::SCIPaddCons(scip, cons))
        }
    }

    /// Writes the problem in a format that SCIP knows by its extension, such as `mps` or `lp`.
    pub fn write(&self, path: &Path, format: &str) -> Result<(), ScipError> {
        let text = |bytes: &[u8]| CString::new(bytes).map_err(|error| ScipError(error.to_string()));
        let (path, format) = (text(path.as_os_str().as_encoded_bytes())?, text(format.as_bytes())?);
        // SAFETY: the instance is alive and both strings outlive the call.
        ok(unsafe { ffi::SCIPwriteOrigProblem(self.model.scip_ptr(), path.as_ptr(), format.as_ptr(), 0) })
    }

    /// Runs branch-and-cut in one tree, from a start if there is one.
    pub fn solve(
        self,
        callbacks: &mut dyn Callbacks,
        start: Option<&Point>,
        time_limit: Option<Duration>,
    ) -> Result<Ending, ScipError> {
        let seconds = time_limit.map_or(INFINITY, |limit| limit.as_secs_f64().min(INFINITY));
        let model = self.model.set_real_param("limits/time", seconds)?;
        // SAFETY: the instance is in its problem stage, and the variables are its own.
        let host = unsafe { Host::new(model.scip_ptr(), self.vars, callbacks) };
        let ending = host.solve(self.lazy, start);
        // Freeing the instance still calls the plugins, so it must go before they do.
        drop(model);
        host.resume_panic();
        ending
    }
}
