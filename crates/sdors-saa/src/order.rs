use crate::policy::Room;
use crate::{Policy, Sample};
use rayon::prelude::*;
use sdors_model::{Instance, RoomList, Schedule, Stream};

/// The scenarios that orders are compared on.
const SCENARIOS: usize = 500;
/// The most cases simulated for a whole schedule, which keeps ordering to about a tenth of a second.
const MOST_WORK: usize = 100_000_000;

/// The same feasible schedule with each list in an order that does well under [`Policy::InOrder`].
///
/// It starts with the dearest cancellation first, and moves one case at a time while that lowers the
/// expected cost of cancellations, or at equal cost the chance of ending late.
pub fn in_running_order(instance: &Instance, schedule: &Schedule, seed: u64) -> Schedule {
    let work = MOST_WORK / schedule.rooms().len().max(1);
    Schedule::new(
        schedule.rooms().par_iter().map(|list| order(instance, list, seed, work)).collect::<Vec<_>>(),
    )
}

fn order(instance: &Instance, list: &RoomList, seed: u64, work: usize) -> RoomList {
    let (room, length) = (Room::new(instance, list), list.patients.len());
    let sample = Sample::Drawn { count: SCENARIOS, seed, stream: Stream::Ordering };
    let mut draws: Vec<_> =
        list.patients.iter().map(|&patient| sample.durations(instance, patient)).collect();
    let scenarios: Vec<Vec<u16>> =
        (0..SCENARIOS).map(|_| draws.iter_mut().filter_map(Iterator::next).collect()).collect();
    let judge = |order: &[usize]| {
        let mut cancellations = vec![0u32; length];
        let late = scenarios
            .iter()
            .filter(|minutes| room.run(Policy::InOrder, order, minutes, |case| cancellations[case] += 1))
            .count();
        (
            cancellations.iter().zip(&room.costs).map(|(&count, cost)| f64::from(count) * cost).sum::<f64>(),
            late,
        )
    };

    let mut best: Vec<usize> = (0..length).collect();
    best.sort_by(|&a, &b| room.costs[b].total_cmp(&room.costs[a]));
    let (mut score, mut since_gain) = (judge(&best), 0);
    let moves = (0..length)
        .rev()
        .flat_map(|from| (0..length).filter(move |&to| to != from).map(move |to| (from, to)));
    for (from, to) in moves.cycle().take(work / (SCENARIOS * length.max(1))) {
        let mut order = best.clone();
        let case = order.remove(from);
        order.insert(to, case);
        let tried = judge(&order);
        since_gain += 1;
        if tried < score {
            (best, score, since_gain) = (order, tried, 0);
        } else if since_gain >= length * (length - 1) {
            break;
        }
    }
    RoomList::new(list.suite, list.room, best.into_iter().map(|case| list.patients[case]).collect())
}
