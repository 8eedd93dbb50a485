//! Mandatory patients who may be cancelled.

use crate::text::printable;
use sdors_model::{Instance, PatientId};
use sdors_saa::Assessment;

/// A mandatory patient is flagged from this chance of cancellation.
pub(crate) const REAL_RISK: f64 = 0.05;

/// The flagged patients with the higher of their two chances, the highest first.
pub(crate) fn at_risk(instance: &Instance, [one, other]: [&Assessment; 2]) -> Vec<(PatientId, f64)> {
    let chance =
        |patient: PatientId| (patient, one.cancel_chances[patient.0].max(other.cancel_chances[patient.0]));
    let mandatory = instance.patient_ids().filter(|&patient| instance[patient].mandatory);
    let mut found: Vec<(PatientId, f64)> =
        mandatory.map(chance).filter(|found| found.1 >= REAL_RISK).collect();
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    found
}

/// A line for each mandatory patient whose chance of cancellation is 5 % or more in either assessment.
pub fn risk_warnings(instance: &Instance, assessments: [&Assessment; 2]) -> Vec<String> {
    let line = |(patient, chance): (PatientId, f64)| {
        printable(&format!(
            "mandatory patient {} has a {:.0} % chance of being cancelled",
            instance[patient].id,
            100.0 * chance
        ))
    };
    at_risk(instance, assessments).into_iter().map(line).collect()
}
