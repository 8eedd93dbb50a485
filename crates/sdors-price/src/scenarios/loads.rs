//! A patient's [fluid](crate::pricing::fluid) charge on scenarios: the mean of `min(c, λ·T)`. Summed over a list
//! and less `λ·B`, that is the classical Benders cut.

use crate::pricing::fluid::Charge;
use sdors_model::{Instance, PatientId};

pub(super) struct SortedLoads {
    cancel_cost: f64,
    /// In rising order.
    loads: Vec<u16>,
    /// The sum of the first 0, 1, 2, ... loads.
    sums: Vec<u32>,
}

impl SortedLoads {
    pub fn new(instance: &Instance, patient: PatientId) -> Self {
        let mut loads: Vec<u16> =
            (0..instance.scenarios().count()).map(|s| instance.load(patient, s)).collect();
        loads.sort_unstable();
        let mut sums = vec![0];
        for (index, &load) in loads.iter().enumerate() {
            sums.push(sums[index] + u32::from(load));
        }
        Self { cancel_cost: instance[patient].cancel_cost, loads, sums }
    }

    pub fn charge(&self, price: f64) -> Charge {
        let scenarios = self.loads.len();
        let kept = self.loads.partition_point(|&load| price * f64::from(load) < self.cancel_cost);
        let minutes = f64::from(self.sums[kept]) / scenarios as f64;
        Charge {
            cost: price * minutes + self.cancel_cost * (scenarios - kept) as f64 / scenarios as f64,
            minutes,
        }
    }
}
