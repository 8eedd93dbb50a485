//! When a list ends: the moment at which its last case does, in minutes from its first case's start.
//!
//! A case is the last to be operated if it leaves too little time for every later one. So the chance that the list
//! is still running is a sum over its cases: that each starts, and ends both after that moment and too late for the rest.

use crate::clock::Clock;
use crate::model::{CHANCE_TOLERANCE, Case, InOrder};
use sdors_model::{PatientId, SuiteId, limits};

/// How far past the limit an end is looked for: first within the usual, and only then as far as a case can last.
const REACHES: [usize; 2] = [180, limits::CASE_MINUTES as usize];

/// A case that may start.
struct Turn {
    case: Case,
    clock: Clock,
    /// If it ends after this moment, no other case starts.
    last_if_after: usize,
}

struct Ending<'a> {
    model: &'a InOrder,
    limit: usize,
    turns: Vec<Turn>,
}

impl InOrder {
    /// The first whole minute by which a list that is run in the order given has ended with each of these chances.
    pub fn ends_by<const N: usize>(
        &self,
        suite: SuiteId,
        list: &[PatientId],
        chances: [f64; N],
    ) -> [usize; N] {
        let ending = Ending::of(self, suite, list);
        let mut ends = [0; N];
        for reach in REACHES {
            let moments: Vec<usize> = (0..ending.limit + reach).collect();
            let tails = ending.tails(moments.len());
            let has_ended = |moment: usize, chance: f64| {
                1.0 - ending.still_running(moment, &tails) >= chance - CHANCE_TOLERANCE
            };
            ends = chances.map(|chance| moments.partition_point(|&moment| !has_ended(moment, chance)));
            if ends.iter().all(|&end| end < moments.len()) {
                break;
            }
        }
        ends
    }
}

impl<'a> Ending<'a> {
    fn of(model: &'a InOrder, suite: SuiteId, list: &[PatientId]) -> Self {
        let room = model.room(suite);
        let mut clock = model.opening(room);
        let mut turns = Vec::new();
        for case in list.iter().map(|&patient| model.case(patient)) {
            if clock.too_short(model.law(case)) < clock.mass.len() {
                let next = clock.after(model.law(case));
                turns.push(Turn { case, clock: std::mem::replace(&mut clock, next), last_if_after: 0 });
            }
        }
        let mut least_need_of_the_rest = usize::MAX;
        for turn in turns.iter_mut().rev() {
            let law = model.law(turn.case);
            turn.last_if_after =
                room.minutes.saturating_sub(law.turnover).saturating_sub(least_need_of_the_rest);
            least_need_of_the_rest = least_need_of_the_rest.min(law.need);
        }
        Self { model, limit: room.minutes, turns }
    }

    /// For each turn, the chances that its case takes longer than 0, 1, 2 and up to so many minutes.
    fn tails(&self, minutes: usize) -> Vec<Vec<f64>> {
        let tail = |turn: &Turn| self.model.duration(turn.case).chances_of_longer().take(minutes).collect();
        self.turns.iter().map(tail).collect()
    }

    fn still_running(&self, moment: usize, tails: &[Vec<f64>]) -> f64 {
        let of_turn = |(turn, longer): (&Turn, &Vec<f64>)| -> f64 {
            let after = moment.max(turn.last_if_after);
            let clock = &turn.clock;
            let starts =
                clock.mass.iter().zip(clock.least..).skip(clock.too_short(self.model.law(turn.case)));
            let ends_later =
                |left: usize| longer.get((after + left).saturating_sub(self.limit)).unwrap_or(&0.0);
            starts.map(|(mass, left)| mass * ends_later(left)).sum()
        };
        self.turns.iter().zip(tails).map(of_turn).sum()
    }
}
