//! One room's list, with its exact figures.

use crate::plan::Plan;
use sdors_model::{PatientId, RoomList};
use sdors_ward::{Figures, Limit};

/// A list, which may be empty. It never changes, so its figures are worked out once.
#[derive(Debug)]
pub struct List {
    /// Who is on it, in order, and who operates.
    pub booked: RoomList,
    /// What becomes of it.
    pub figures: Figures,
    /// The limits on risk that it passes.
    pub passed_limits: Vec<Limit>,
    /// What it adds to the cost of a schedule in which its patients wait, but for opening its suite.
    pub(crate) cost: f64,
}

impl List {
    pub(crate) fn new(plan: &Plan, booked: RoomList) -> Self {
        if booked.patients.is_empty() {
            let booked = RoomList::new(booked.suite, booked.room, Vec::new());
            return Self { booked, figures: Figures::default(), passed_limits: Vec::new(), cost: 0.0 };
        }
        let (instance, suite) = (&plan.instance, &plan.instance[booked.suite]);
        let figures = plan.model.figures(booked.suite, &booked.patients);
        let of_booking = |&id: &PatientId| instance[id].booking_cost(suite.day) - instance[id].postpone_cost;
        let bookings: f64 = booked.patients.iter().map(of_booking).sum();
        Self {
            cost: suite.room_cost + bookings + figures.cancellation + figures.overtime,
            passed_limits: sdors_ward::passed_limits(instance, &plan.model, &booked, &figures),
            booked,
            figures,
        }
    }

    /// Whether nobody is on it.
    pub fn is_empty(&self) -> bool {
        self.booked.patients.is_empty()
    }

    /// A patient's place in it, from 0.
    pub fn position(&self, patient: PatientId) -> Option<usize> {
        self.booked.patients.iter().position(|&other| other == patient)
    }
}
