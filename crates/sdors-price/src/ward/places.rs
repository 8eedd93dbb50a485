//! Where all cases have one law, a case's chances depend only on its place in the list.

use super::labels::Searched;
use crate::pricing::subproblem::{Lists, PricedList};
use sdors_model::PatientId;
use sdors_ward::InOrder;
use sdors_ward::steps::{CHANCE_TOLERANCE, Chances, Law, LineUp, Room};

/// The work of trying one patient in one place.
const WORK_PER_TRY: u64 = 2;

/// The chances of each place in turn, for as long as the list keeps its limit on ending late. The chance of
/// cancellation never falls from one place to the next.
pub(super) fn chances_by_place(model: &InOrder, room: Room, law: &Law) -> impl Iterator<Item = Chances> {
    let clocks = std::iter::successors(Some(model.opening(room)), |clock| Some(clock.after(law)));
    clocks.map(|clock| clock.chances(law)).scan(0.0, move |late, chances| {
        *late += chances.late;
        (*late <= room.late_limit + CHANCE_TOLERANCE).then_some(chances)
    })
}

/// The best list of each length, by dynamic programming. Nothing unless the line-up has one law, and nobody pinned.
pub(super) fn best_lists(line_up: &LineUp<'_>, subproblem: usize) -> Option<Searched> {
    let first = line_up.stages.first()?;
    if line_up.stages.iter().any(|stage| stage.pinned || stage.case.law != first.case.law) {
        return None;
    }
    // From a place where nobody gains even without overtime, no later place gains either.
    let could_gain = |chances: &Chances| {
        line_up.stages.iter().any(|stage| stage.profit > stage.case.cancel_cost * chances.cancel)
    };
    let within_quota = first.outlay.map_or(usize::MAX, |outlay| outlay.most / outlay.amount);
    let places: Vec<Chances> = chances_by_place(line_up.model, line_up.room, first.law)
        .take(line_up.stages.len().min(within_quota))
        .take_while(could_gain)
        .collect();

    let mut gains = vec![f64::NEG_INFINITY; places.len() + 1];
    let mut lists: Vec<Vec<PatientId>> = vec![Vec::new(); places.len() + 1];
    gains[0] = 0.0;
    for stage in &line_up.stages {
        for (place, &chances) in places.iter().enumerate().rev() {
            let gain = gains[place] + line_up.gain(stage, chances);
            if gain > gains[place + 1] && line_up.allows(stage, chances, 0.0, CHANCE_TOLERANCE) {
                gains[place + 1] = gain;
                lists[place + 1] = [&lists[place][..], &[stage.patient]].concat();
            }
        }
    }
    let mut found = Lists::default();
    let mut best = line_up.threshold;
    for (patients, &gain) in lists.iter().zip(&gains).skip(1).filter(|(_, gain)| **gain > line_up.threshold) {
        found.push(PricedList { patients, subproblem, gain });
        best = best.max(gain);
    }
    Some(Searched {
        lists: found,
        best,
        ceiling: best,
        work: WORK_PER_TRY * (places.len() * line_up.stages.len()) as u64,
    })
}
