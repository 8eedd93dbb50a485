use crate::frontier::Frontier;
use sdors_model::{Instance, PatientId};

/// One room in one scenario: every case that could be booked there, and the time limit.
/// A *list* is a set of positions among those cases; a position out of range panics.
#[derive(Debug, Clone, PartialEq)]
pub struct Knapsack {
    minutes: Vec<u16>,
    costs: Vec<f64>,
    capacity: u16,
}

/// The cheapest way to make a list fit. Among equally cheap ones it cancels the fewest cases.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Cancellation {
    /// The cost, `Q`.
    pub cost: f64,
    /// The cases cancelled, in list order.
    pub cancelled: Vec<usize>,
}

impl Knapsack {
    /// Cases with durations `T` and cancellation costs `c`, in a room with time limit `B`.
    ///
    /// # Panics
    /// If the lengths differ, a duration is 0, or a cost is negative or not finite.
    pub fn new(minutes: Vec<u16>, costs: Vec<f64>, capacity: u16) -> Self {
        assert_eq!(minutes.len(), costs.len(), "each case needs a duration and a cost");
        assert!(!minutes.contains(&0), "durations must be positive");
        assert!(
            costs.iter().all(|cost| (0.0..f64::INFINITY).contains(cost)),
            "costs must be finite, not negative"
        );
        Self { minutes, costs, capacity }
    }

    /// The knapsack whose cases are these patients of an instance, turnover included.
    pub fn of(instance: &Instance, patients: &[PatientId], scenario: usize, capacity: u16) -> Self {
        let minutes = patients.iter().map(|&patient| instance.load(patient, scenario)).collect();
        Self::new(minutes, patients.iter().map(|&patient| instance[patient].cancel_cost).collect(), capacity)
    }

    /// `T`.
    pub fn minutes(&self) -> &[u16] {
        &self.minutes
    }

    /// `c`.
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// `B`.
    pub fn capacity(&self) -> u16 {
        self.capacity
    }

    /// The exact recourse of a list, in time `O(|list| × B)`.
    pub fn solve(&self, list: &[usize]) -> Cancellation {
        if list.iter().map(|&case| u64::from(self.minutes[case])).sum::<u64>() <= self.capacity.into() {
            return Cancellation { cost: 0.0, cancelled: Vec::new() };
        }
        let mut frontier = Frontier::default();
        let cost = frontier.solve(self.cases(list), self.capacity);
        let choices = list.iter().rev().zip(frontier.cancelled_backwards());
        let mut cancelled: Vec<usize> = choices.filter(|choice| choice.1).map(|choice| *choice.0).collect();
        cancelled.reverse();
        Cancellation { cost, cancelled }
    }

    pub(crate) fn cases(&self, list: &[usize]) -> impl Iterator<Item = (u16, f64)> {
        list.iter().map(|&case| (self.minutes[case], self.costs[case]))
    }
}
