//! Patients who may be cancelled, and rooms that may end late.

use sdors_model::{Instance, PatientId};
use sdors_saa::Assessment;
use sdors_table::names::printable;

/// A mandatory patient is flagged from this chance of cancellation.
pub(crate) const REAL_RISK: f64 = 0.05;
/// A room is named from this chance of ending late.
pub(super) const LIKELY_LATE: f64 = 0.25;

pub(super) struct RoomAtRisk {
    /// Its position in the schedule.
    pub list: usize,
    pub late_chance: f64,
    /// Its patients with a real risk, mandatory or not.
    pub patients: Vec<AtRisk>,
}

pub(super) struct AtRisk {
    pub patient: PatientId,
    pub chance: f64,
}

/// The flagged patients with the higher of their two chances, the highest first.
pub(super) fn at_risk(instance: &Instance, [one, other]: [&[f64]; 2]) -> Vec<AtRisk> {
    let with_chance = |patient: PatientId| AtRisk { patient, chance: one[patient.0].max(other[patient.0]) };
    let mandatory = instance.patient_ids().filter(|&patient| instance[patient].mandatory);
    let mut found: Vec<AtRisk> =
        mandatory.map(with_chance).filter(|found| found.chance >= REAL_RISK).collect();
    found.sort_by(|a, b| b.chance.total_cmp(&a.chance));
    found
}

/// A line for each mandatory patient whose chance of cancellation is 5 % or more in either assessment.
pub fn risk_warnings(instance: &Instance, assessments: [&Assessment; 2]) -> Vec<String> {
    let chances = assessments.map(|assessment| assessment.cancel_chances.as_slice());
    at_risk(instance, chances).iter().map(|found| found.warning(instance)).collect()
}

impl AtRisk {
    pub fn warning(&self, instance: &Instance) -> String {
        let id = &instance[self.patient].id;
        printable(&format!(
            "mandatory patient {id} has a {:.0} % chance of being cancelled",
            100.0 * self.chance
        ))
    }
}
