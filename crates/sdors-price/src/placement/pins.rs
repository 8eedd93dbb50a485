//! Tying fixed bookings to rooms. One that is tied is *pinned*, and one that names only its day is *loose*.

use sdors_model::{Instance, ModelError, Patient, PatientId, RoomModel, Schedule};
use sdors_ward::InOrder;
use std::collections::BTreeMap;

/// A room's number for each of some fixed bookings.
pub(super) type Pins = BTreeMap<PatientId, usize>;

pub(super) fn is_loose(patient: &Patient) -> bool {
    patient.fixed.is_some_and(|booking| booking.room.is_none())
}

pub(super) fn pinned(instance: &Instance, pins: &Pins) -> Result<Instance, ModelError> {
    changed(instance, |id, patient| {
        if let Some(booking) = &mut patient.fixed {
            booking.room = pins.get(&id).copied().or(booking.room);
        }
    })
}

pub(super) fn changed(
    instance: &Instance,
    change: impl Fn(PatientId, &mut Patient),
) -> Result<Instance, ModelError> {
    let mut patients = instance.patients().to_vec();
    instance.patient_ids().zip(&mut patients).for_each(|(id, patient)| change(id, patient));
    instance.with_patients(patients, instance.scenarios().clone())
}

/// Whether every list keeps the limits on risk, as far as pinned bookings do not excuse it.
pub(super) fn keeps_limits(model: &InOrder, schedule: &Schedule) -> bool {
    schedule.rooms().iter().all(|list| model.risk(list.suite, &list.patients).is_finite())
}
