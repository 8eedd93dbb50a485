use crate::{Lognormal, Patient, limits};

/// What a rate is paid for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Per {
    /// Each case, however long, as in the paper. Short cases then go before long ones.
    #[default]
    Case,
    /// Each hour that a case is expected to take, so that priority decides and not length.
    Hour,
}

/// Costs per unit of urgency and day waited, as magnitudes. The default is Table A.1.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// The benefit of booking, `κ1`.
    pub booking: f64,
    /// The penalty for postponing, `−κ2`.
    pub postpone: f64,
    /// The penalty for cancelling, `−κ3`.
    pub cancel: f64,
    /// The penalty for cancelling a mandatory patient, `−κ4`.
    pub cancel_mandatory: f64,
    /// What all four are paid for.
    pub per: Per,
}

impl Default for Rates {
    fn default() -> Self {
        Self { booking: 50.0, postpone: 5.0, cancel: 80.0, cancel_mandatory: 100.0, per: Per::Case }
    }
}

impl Rates {
    /// The health score `ω = (α − |D|)·ρ`. At or above the threshold `Γ` a patient is mandatory.
    pub fn score(urgency: f64, days_waited: f64, days: usize) -> f64 {
        (days_waited - days as f64) * urgency
    }

    /// The least that cancelling a patient should cost. A cancelled patient keeps the benefit of the booking, so
    /// this is that benefit on the first day, plus the larger of a fifth of it and twice the cost of postponing.
    pub fn cancel_floor(patient: &Patient) -> f64 {
        let benefit = (-patient.first_day_cost).max(0.0);
        let floor = benefit + f64::max(benefit / 5.0, 2.0 * patient.postpone_cost);
        ((floor * 100.0).round() / 100.0).min(limits::COST)
    }

    /// A patient with the paper's costs for urgency `ρ`, wait `α` and a horizon of `days`.
    /// The cancellation cost is rounded to the cent, which lets the vector kernel count in integers.
    pub fn patient(
        &self,
        id: impl Into<String>,
        duration: Lognormal,
        urgency: f64,
        days_waited: f64,
        days: usize,
        mandatory: bool,
    ) -> Patient {
        let units = match self.per {
            Per::Case => 1.0,
            Per::Hour => duration.expected() / 60.0,
        };
        let weight = units * urgency * (days_waited - days as f64 - 1.0);
        let cancel_rate = if mandatory { self.cancel_mandatory } else { self.cancel };
        Patient {
            first_day_cost: -self.booking * units * urgency * days_waited,
            daily_cost: self.booking * units * urgency,
            postpone_cost: self.postpone * weight,
            cancel_cost: (cancel_rate * weight * 100.0).round() / 100.0,
            score: Self::score(urgency, days_waited, days),
            urgency,
            mandatory,
            ..Patient::new(id, duration)
        }
    }
}
