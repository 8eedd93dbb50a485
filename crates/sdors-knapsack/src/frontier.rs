//! Dynamic programming over the undominated ways to cancel, in `O(cases × capacity)`.

/// One way to treat the cases seen so far.
#[derive(Debug, Clone, Copy)]
pub(crate) struct State {
    /// The minutes of the cases kept.
    pub used: u32,
    /// The cost of the cases cancelled.
    pub cost: f64,
    /// How many are cancelled.
    count: u32,
    /// Where the state before this case lies.
    parent: u32,
}

/// Layers of states, each rising in minutes used and falling in cost. Reusable, to spare allocations.
#[derive(Debug, Default)]
pub(crate) struct Frontier {
    states: Vec<State>,
    last_layer: usize,
}

impl Frontier {
    /// Runs over the cases `(minutes, cost)` and returns the last layer. Its last state is optimal, and
    /// among the optimal ones cancels the fewest cases.
    pub fn build(&mut self, cases: impl Iterator<Item = (u16, f64)>, capacity: u16) -> &[State] {
        self.states.clear();
        self.states.push(State { used: 0, cost: 0.0, count: 0, parent: 0 });
        self.last_layer = 0;
        for (minutes, cost) in cases {
            self.extend(minutes.into(), cost, capacity.into());
        }
        &self.states[self.last_layer..]
    }

    /// The optimal cost.
    pub fn solve(&mut self, cases: impl Iterator<Item = (u16, f64)>, capacity: u16) -> f64 {
        self.build(cases, capacity).last().map_or(0.0, |state| state.cost)
    }

    /// For the optimum last built: whether each case is cancelled, from the last case to the first.
    pub fn cancelled_backwards(&self) -> impl Iterator<Item = bool> {
        let mut at = self.states.len() - 1;
        std::iter::from_fn(move || {
            let state = (at > 0).then(|| self.states[at])?;
            at = state.parent as usize;
            Some(state.count > self.states[at].count)
        })
    }

    /// Merges the last layer with the case cancelled and the last layer with it kept.
    fn extend(&mut self, minutes: u32, cost: f64, capacity: u32) {
        let (start, end) = (self.last_layer, self.states.len());
        let fitting = start + self.states[start..].partition_point(|state| state.used + minutes <= capacity);
        let (mut cancel, mut keep) = (start, start);
        while cancel < end || keep < fitting {
            let keep_first = keep < fitting
                && (cancel == end || self.states[keep].used + minutes <= self.states[cancel].used);
            let next = if keep_first {
                let from = self.states[keep];
                keep += 1;
                State { used: from.used + minutes, parent: keep as u32 - 1, ..from }
            } else {
                let from = self.states[cancel];
                cancel += 1;
                State { cost: from.cost + cost, count: from.count + 1, parent: cancel as u32 - 1, ..from }
            };
            match self.states[end..].last_mut() {
                Some(last) if (next.cost, next.count) >= (last.cost, last.count) => {}
                Some(last) if next.used == last.used => *last = next,
                _ => self.states.push(next),
            }
        }
        self.last_layer = end;
    }
}
