//! `sdors._core`, the compiled half of the Python package. `python/sdors` has the other half, which checks
//! arguments and is what users call; `_core.pyi` there describes this one.

mod arrays;
mod errors;
mod exit;
mod generate;
mod input;
mod logs;
mod result;
mod task;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    #[pymodule_export]
    use crate::arrays::limits;
    #[pymodule_export]
    use crate::exit::main;
    #[pymodule_export]
    use crate::generate::{generate, write_generated};
    #[pymodule_export]
    use crate::logs::{Fitted, Tested, backtest, fit};
    #[pymodule_export]
    use crate::result::save;
    #[pymodule_export]
    use crate::task::Task;
    #[pymodule_export]
    use crate::work::{evaluate, saa, solve};
    use pyo3::prelude::*;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::exit::guard_exit();
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
