//! The exact figures of one list, as it grows.

use sdors_model::{HospitalId, Instance, Lognormal, ModelError, Patient, PatientId, Suite, SuiteId, Teams};
use sdors_ward::InOrder;

fn main() -> Result<(), ModelError> {
    let cases =
        [("hip", 140.0, 32.0), ("knee", 130.0, 28.0), ("hernia", 75.0, 20.0), ("cataract", 35.0, 7.0)];
    let mut patients = Vec::new();
    for (name, mean, sd) in cases {
        let mut patient = Patient::new(name, Lognormal::new(mean, sd)?);
        patient.cancel_cost = 10_000.0;
        patients.push(patient);
    }
    let mut suite = Suite::new(HospitalId(0), 0, 1, 480, 0.0, 0.0);
    suite.overtime_cost = 30.0;
    let instance = Instance::in_order(vec!["North".into()], 1, vec![suite], patients, Teams::default())?
        .with_turnover(20)?;

    let model = InOrder::new(&instance);
    let list: Vec<PatientId> = instance.patient_ids().collect();
    for (last, patient) in instance.patients().iter().enumerate() {
        let figures = model.figures(SuiteId(0), &list[..=last]);
        println!(
            "+ {:<9} cancelled {:5.2} %   ends late {:5.2} %, by {:.2} minutes on average   cost {:8.2}",
            patient.id,
            100.0 * figures.cancel_chances[last],
            100.0 * figures.late_chance,
            figures.late_minutes,
            figures.cancellation + figures.overtime
        );
    }
    Ok(())
}
