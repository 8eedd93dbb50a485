//! The best schedule and bound of a whole, as the sums of its parts'.

use super::incumbent::{Incumbent, lock};
use sdors_model::part::Part;
use sdors_model::{Costs, Schedule};
use std::sync::{Arc, Mutex};

#[derive(Debug)]
struct Member {
    part: Part,
    incumbent: Arc<Mutex<Incumbent>>,
}

/// Sums are taken in the order of the parts and under the whole's lock, so the last one does not depend on which part
/// reported first.
#[derive(Debug)]
pub(super) struct Assembly {
    whole: Arc<Mutex<Incumbent>>,
    members: Vec<Member>,
}

impl Assembly {
    pub fn new(
        whole: Arc<Mutex<Incumbent>>,
        parts: Vec<Part>,
        incumbents: impl Iterator<Item = Arc<Mutex<Incumbent>>>,
    ) -> Self {
        Self {
            whole,
            members: parts
                .into_iter()
                .zip(incumbents)
                .map(|(part, incumbent)| Member { part, incumbent })
                .collect(),
        }
    }

    pub fn add_up_schedules(&self, seconds: f64) {
        let mut whole = lock(&self.whole);
        let mut lists = Vec::new();
        let mut costs = Costs::default();
        for Member { part, incumbent } in &self.members {
            let own = lock(incumbent);
            lists.extend(part.lists_in_whole(&own.schedule));
            costs += own.costs;
        }
        whole.is_a_sum |= whole.offer(Schedule::new(lists), costs, seconds);
        self.prove_the_sum(&mut whole, seconds);
    }

    pub fn add_up_bounds(&self, seconds: f64) {
        self.prove_the_sum(&mut lock(&self.whole), seconds);
    }

    fn prove_the_sum(&self, whole: &mut Incumbent, seconds: f64) {
        let bounds = self.members.iter().map(|member| lock(&member.incumbent).progress(seconds).bound);
        if let Some(sum) = bounds.sum() {
            whole.prove(sum, seconds);
        }
    }
}
