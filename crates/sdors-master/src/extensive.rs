//! `mip`: the deterministic equivalent, with a `z` for each room, patient and scenario.

use crate::first_stage::FirstStage;
use crate::progress::report;
use crate::{MasterError, Method, Options, memory};
use sdors_model::{Instance, PatientId};
use sdors_scip::{Callbacks, Ending, Kind, Mip, Point, Row, ScipError, Search};
use sdors_search::Tracker;
use std::path::Path;

/// A file format for other solvers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// MPS.
    Mps,
    /// CPLEX's LP format.
    Lp,
}

/// Writes the deterministic equivalent. Variables are named `u_h_d`, `y_h_d_r`, `x_h_d_r_p`, `w_p` and
/// `z_h_d_r_p_s`, with every index from 1.
pub fn export(
    instance: &Instance,
    options: &Options,
    path: &Path,
    format: Format,
) -> Result<(), MasterError> {
    memory::check(instance, Method::Extensive, options)?;
    let (mip, _) = build(instance, options, || false)?;
    Ok(mip.write(path, if format == Format::Mps { "mps" } else { "lp" })?)
}

pub(crate) fn solve(tracker: &Tracker, options: &Options) -> Result<Option<Ending>, ScipError> {
    let (mip, first_stage) = build(tracker.instance(), options, || tracker.expired())?;
    if tracker.expired() {
        return Ok(None);
    }
    mip.solve(&mut Watcher { tracker, first_stage }, None, tracker.time_left()).map(Some)
}

/// Builds the model, or only part of it if `abandon` says so.
fn build(
    instance: &Instance,
    options: &Options,
    abandon: impl Fn() -> bool,
) -> Result<(Mip, FirstStage), ScipError> {
    let mut mip = Mip::new()?.with_seed(options.seed)?;
    let first_stage = FirstStage::add(&mut mip, instance, options.enhancements.symmetry_breaking, true)?;
    let scenarios = instance.scenarios().count();
    for room in first_stage.rooms.iter().take_while(|_| !abandon()) {
        for s in 0..scenarios {
            let mut time = vec![(room.open, -f64::from(instance.capacity(room.suite)))];
            for (p, x) in room.bookings.iter() {
                let name = format!("{}_{}_{}", room.name, p + 1, s + 1);
                let z = mip.var(
                    &format!("z_{name}"),
                    Kind::Binary,
                    -instance.patients()[p].cancel_cost / scenarios as f64,
                );
                mip.row(&format!("booked_{name}"), &Row::at_most([(z, 1.0), (x, -1.0)], 0.0))?;
                time.push((z, instance.load(PatientId(p), s).into()));
            }
            mip.row(&format!("time_{}_{}", room.name, s + 1), &Row::at_most(time, 0.0))?;
        }
    }
    Ok((mip, first_stage))
}

struct Watcher<'a> {
    tracker: &'a Tracker,
    first_stage: FirstStage,
}

impl Callbacks for Watcher<'_> {
    fn proceed(&mut self, search: Search) -> bool {
        report(self.tracker, search)
    }

    fn improved(&mut self, point: &Point) {
        self.tracker.offer(self.first_stage.schedule(self.tracker.instance(), point));
    }
}
