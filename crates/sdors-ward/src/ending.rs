//! When a list ends: the moment at which its last case does, in minutes from its first case's start.

use crate::clock::Clock;
use crate::model::{CHANCE_TOLERANCE, Case, InOrder};
use sdors_model::{PatientId, SuiteId, limits};

/// How far past the limit an end is looked for: first within the usual, and only then as far as a case can last.
const REACHES: [usize; 2] = [180, limits::CASE_MINUTES as usize];

/// A case with the clock at which it may start.
struct Turn {
    case: Case,
    clock: Clock,
}

struct Ending<'a> {
    model: &'a InOrder,
    limit: usize,
    turns: Vec<Turn>,
    after_all: Clock,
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
        let mut ends = chances.map(|chance| ending.with_time_left(chance));
        for reach in REACHES {
            if ends.contains(&None) {
                let last = ending.limit + reach;
                let tails = ending.tails(last);
                for (end, &chance) in ends.iter_mut().zip(&chances).filter(|(end, _)| end.is_none()) {
                    *end = ending.with_no_time_left(chance, &tails, last);
                }
            }
        }
        ends.map(|end| end.unwrap_or(ending.limit + usize::from(limits::CASE_MINUTES)))
    }
}

impl<'a> Ending<'a> {
    fn of(model: &'a InOrder, suite: SuiteId, list: &[PatientId]) -> Self {
        let room = model.room(suite);
        let mut clock = model.opening(room);
        let mut turns = Vec::new();
        for &patient in list {
            let case = model.case(patient);
            let next = clock.after(model.law(case));
            turns.push(Turn { case, clock: std::mem::replace(&mut clock, next) });
        }
        turns.retain(|turn| turn.clock.too_short(model.law(turn.case)) < turn.clock.mass.len());
        Self { model, limit: room.minutes, turns, after_all: clock }
    }

    /// The end, if it leaves time after a turnover. The last clock has all such ends.
    fn with_time_left(&self, chance: f64) -> Option<usize> {
        let mut ended = 0.0;
        let earliest_first = self.after_all.mass.iter().enumerate().rev();
        let mut reached = earliest_first.skip_while(|&(_, mass)| {
            ended += mass;
            ended < chance - CHANCE_TOLERANCE
        });
        let left = self.after_all.least + reached.next()?.0;
        Some(self.limit.saturating_sub(left + self.model.turnover()))
    }

    /// For each turn, the chances that its case takes longer than 0 to `last` minutes.
    fn tails(&self, last: usize) -> Vec<Vec<f64>> {
        let tail = |turn: &Turn| self.model.duration(turn.case).chances_of_longer().take(last + 1).collect();
        self.turns.iter().map(tail).collect()
    }

    /// Any later end, up to `last`. No case starts after one that ends so late, so the cases' chances add up.
    fn with_no_time_left(&self, chance: f64, tails: &[Vec<f64>], last: usize) -> Option<usize> {
        let still_running = |moment: usize| -> f64 {
            let of_turn = |(turn, longer): (&Turn, &Vec<f64>)| -> f64 {
                let starts = turn
                    .clock
                    .mass
                    .iter()
                    .zip(turn.clock.least..)
                    .skip(turn.clock.too_short(self.model.law(turn.case)));
                let lasts_past =
                    |left: usize| longer.get((moment + left).saturating_sub(self.limit)).unwrap_or(&0.0);
                starts.map(|(mass, left)| mass * lasts_past(left)).sum()
            };
            self.turns.iter().zip(tails).map(of_turn).sum()
        };
        let moments: Vec<usize> = (self.limit.saturating_sub(self.model.turnover())..=last).collect();
        let too_early =
            moments.partition_point(|&moment| 1.0 - still_running(moment) < chance - CHANCE_TOLERANCE);
        moments.get(too_early).copied()
    }
}
