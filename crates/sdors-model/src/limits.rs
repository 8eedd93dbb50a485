//! The largest input that is accepted. Readers check these before they take memory.

/// Patients on the waiting list, under the paper's policy.
pub const PATIENTS: usize = 10_000;
/// The same in a plan that runs in order.
pub const PATIENTS_IN_ORDER: usize = 50_000;
/// Hospitals.
pub const HOSPITALS: usize = 1_000;
/// Days in the horizon.
pub const DAYS: usize = 366;
/// Rooms of one hospital on one day.
pub const ROOMS_PER_SUITE: usize = 200;
/// Rooms, summed over hospitals and days.
pub const ROOMS: usize = 10_000;
/// Scenarios in an instance.
pub const SCENARIOS: usize = 10_000;
/// Patients times scenarios.
pub const DURATIONS: usize = 20_000_000;
/// Minutes that a room is open in a day.
pub const ROOM_MINUTES: u16 = 1_440;
/// Minutes of one case.
pub const CASE_MINUTES: u16 = 10_000;
/// Days that a patient has waited.
pub const DAYS_WAITED: u32 = 36_500;
/// The size of any one cost.
pub const COST: f64 = 1e10;

/// Checks the counts of patients and scenarios, and says which limit is passed.
pub fn check_sample(patients: usize, scenarios: usize) -> Result<(), crate::ModelError> {
    let cause = if patients > PATIENTS {
        format!("{patients} patients are more than the limit of {PATIENTS}")
    } else if !(1..=SCENARIOS).contains(&scenarios) {
        format!("there must be 1 to {SCENARIOS} scenarios, not {scenarios}")
    } else if patients * scenarios > DURATIONS {
        format!("{patients} patients in {scenarios} scenarios pass the limit of {DURATIONS} durations")
    } else {
        return Ok(());
    };
    Err(crate::ModelError::Invalid(cause))
}

/// The same for durations that a plan in order may hold, which has just one scenario.
pub(crate) fn check_durations(patients: usize, scenarios: usize) -> Result<(), crate::ModelError> {
    match scenarios {
        1 if patients > PATIENTS_IN_ORDER => Err(crate::ModelError::Invalid(format!(
            "{patients} patients are more than the limit of {PATIENTS_IN_ORDER}"
        ))),
        1 => Ok(()),
        _ => check_sample(patients, scenarios),
    }
}
