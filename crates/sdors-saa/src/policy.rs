use sdors_knapsack::Knapsack;
use sdors_model::{Instance, Policy, RoomList};

/// One room's list, ready to be run on any durations.
pub(crate) struct Room {
    pub costs: Vec<f64>,
    expected: Vec<f64>,
    turnover: u16,
    capacity: u16,
}

impl Room {
    pub fn new(instance: &Instance, list: &RoomList) -> Self {
        let patients = || list.patients.iter().map(|&patient| &instance[patient]);
        Self {
            costs: patients().map(|patient| patient.cancel_cost).collect(),
            expected: patients().map(|patient| patient.duration.expected()).collect(),
            turnover: instance.turnover(),
            capacity: instance.capacity(list.suite),
        }
    }

    /// Runs the cases in `order`, tells `cancel` of each that is cancelled, and says whether the room overran:
    /// under [`Policy::Optimal`] whether the whole list is too long, otherwise whether it ends late.
    pub fn run(
        &self,
        policy: Policy,
        order: &[usize],
        minutes: &[u16],
        mut cancel: impl FnMut(usize),
    ) -> bool {
        let (capacity, load) = (u32::from(self.capacity), |case: usize| minutes[case] + self.turnover);
        match policy {
            Policy::Optimal => {
                let overrun = order.iter().map(|&case| u32::from(load(case))).sum::<u32>() > capacity;
                if overrun {
                    let knapsack = Knapsack::new(
                        (0..minutes.len()).map(load).collect(),
                        self.costs.clone(),
                        self.capacity,
                    );
                    knapsack.solve(order).cancelled.into_iter().for_each(cancel);
                }
                overrun
            }
            _ => {
                let mut used = 0;
                for &case in order {
                    // The margin keeps a case that is expected to end on the minute from rounding out.
                    if f64::from(used + u32::from(self.turnover)) + self.expected[case]
                        > f64::from(capacity) + 1e-6
                    {
                        cancel(case);
                    } else {
                        used += u32::from(load(case));
                    }
                }
                used > capacity
            }
        }
    }
}
