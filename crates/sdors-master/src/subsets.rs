//! The best way to share a few patients among like rooms, by a dynamic program over subsets.
//!
//! A set of patients is a mask of bits. With `n` patients, costing every list takes `n·2ⁿ` steps for each
//! scenario, and each further room `3ⁿ`.

use sdors_model::{Instance, PatientId};

/// The most patients: with these, one answer takes some tens of milliseconds.
pub(crate) const MOST_PATIENTS: usize = 13;
/// Scenarios are costed this many at a time, which the compiler turns into vector code.
const BLOCK: usize = 8;

/// The cheapest lists for at most `rooms` rooms. Patients with the same pin share a list, and those with
/// different pins do not; there must be a room for each pin.
pub(crate) fn best_lists(
    instance: &Instance,
    capacity: u16,
    patients: &[PatientId],
    pins: &[Option<usize>],
    rooms: usize,
) -> Vec<Vec<PatientId>> {
    let mut list_costs = list_costs(instance, capacity, patients);
    forbid_lists_against_pins(&mut list_costs, pins);

    // `shared[k][set]` is the least cost of the set in `k + 1` rooms.
    let mut shared = vec![list_costs.clone()];
    for _ in 2..rooms {
        let fewer = &shared[shared.len() - 1];
        shared.push((0..list_costs.len()).map(|set| best_split(&list_costs, fewer, set).cost).collect());
    }

    let (mut left, mut lists) = (list_costs.len() - 1, Vec::new());
    for fewer in shared[..rooms - 1].iter().rev() {
        let list = best_split(&list_costs, fewer, left).list;
        lists.push(list);
        left ^= list;
    }
    lists.push(left);
    lists.into_iter().map(|list| members(list).map(|case| patients[case]).collect()).collect()
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    let without_lowest = |&rest: &usize| Some(rest & rest.wrapping_sub(1));
    let rests = std::iter::successors(Some(set), without_lowest).take_while(|&rest| rest != 0);
    rests.map(|rest| rest.trailing_zeros() as usize)
}

/// Each list's cancellation cost, summed over the scenarios. A list that does not fit cancels somebody, and
/// then is a shorter list.
fn list_costs(instance: &Instance, capacity: u16, patients: &[PatientId]) -> Vec<f64> {
    let (sets, scenarios) = (1 << patients.len(), instance.scenarios().count());
    let cancel_costs: Vec<f64> = patients.iter().map(|&patient| instance[patient].cancel_cost).collect();
    let mut totals = vec![0.0; sets];
    let (mut loads, mut costs) = (vec![[0_u32; BLOCK]; sets], vec![[0.0; BLOCK]; sets]);
    for first in (0..scenarios).step_by(BLOCK) {
        let minutes_of = |&patient: &PatientId| -> [u32; BLOCK] {
            let minutes = |s: usize| if s < scenarios { instance.load(patient, s).into() } else { 0 };
            std::array::from_fn(|lane| minutes(first + lane))
        };
        let minutes: Vec<[u32; BLOCK]> = patients.iter().map(minutes_of).collect();
        for set in 1..sets {
            let lowest = set.trailing_zeros() as usize;
            loads[set] = std::array::from_fn(|lane| loads[set & (set - 1)][lane] + minutes[lowest][lane]);
            let mut least = loads[set].map(|load| if load <= capacity.into() { 0.0 } else { f64::INFINITY });
            for case in members(set) {
                for (least, rest) in least.iter_mut().zip(costs[set ^ (1 << case)]) {
                    let cost = rest + cancel_costs[case];
                    *least = if cost < *least { cost } else { *least };
                }
            }
            costs[set] = least;
            totals[set] += least.iter().sum::<f64>();
        }
    }
    totals
}

fn forbid_lists_against_pins(list_costs: &mut [f64], pins: &[Option<usize>]) {
    let with_pin = |wanted: &dyn Fn(usize) -> bool| -> usize {
        (0..pins.len()).filter(|&case| pins[case].is_some_and(wanted)).map(|case| 1 << case).sum()
    };
    let pinned = with_pin(&|_| true);
    let groups: Vec<usize> = pins.iter().flatten().map(|&room| with_pin(&|pin| pin == room)).collect();
    for (list, cost) in list_costs.iter_mut().enumerate() {
        if list & pinned != 0 && !groups.contains(&(list & pinned)) {
            *cost = f64::INFINITY;
        }
    }
}

struct Split {
    /// One room's patients.
    list: usize,
    /// Their cost and that of the rest in the other rooms.
    cost: f64,
}

/// The rooms are alike, so the one that is split off may as well hold the set's first patient.
fn best_split(list_costs: &[f64], in_other_rooms: &[f64], set: usize) -> Split {
    let movable = set & set.wrapping_sub(1);
    let mut best = Split { list: set, cost: list_costs[set] };
    let mut rest = movable;
    while rest != 0 {
        let cost = list_costs[set ^ rest] + in_other_rooms[rest];
        if cost < best.cost {
            best = Split { list: set ^ rest, cost };
        }
        rest = (rest - 1) & movable;
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdors_testkit::{assert_close, cancel_cost, generated};

    #[test]
    fn the_lists_are_the_cheapest_of_all_assignments_with_and_without_pins() {
        for seed in 0..24 {
            let instance = generated("7-1-1-1", 1 + seed as usize, seed);
            let (patients, suite) = (instance.patient_ids().collect::<Vec<_>>(), &instance.suites()[0]);
            let rooms = 1 + seed as usize % 4;
            let pin = |case: usize| {
                (seed % 3 > 0 && case.is_multiple_of(2)).then_some(case * seed as usize / 3 % rooms)
            };
            let pins: Vec<Option<usize>> = (0..7).map(pin).collect();
            let cost = |lists: &[Vec<PatientId>]| -> f64 {
                lists.iter().map(|list| cancel_cost(&instance, list, suite.minutes)).sum()
            };

            let assignments = (0..rooms.pow(7)).filter_map(|code| {
                let room = |case: usize| code / rooms.pow(case as u32) % rooms;
                let list = |number| patients.iter().copied().filter(|p| room(p.0) == number).collect();
                let keeps_pins = (0..7).all(|case| pins[case].is_none_or(|pin| pin == room(case)));
                keeps_pins.then(|| cost(&(0..rooms).map(list).collect::<Vec<_>>()))
            });
            let lists =
                best_lists(&instance, instance.capacity(sdors_model::SuiteId(0)), &patients, &pins, rooms);
            assert_close(cost(&lists), assignments.fold(f64::INFINITY, f64::min), format!("seed {seed}"));
            let mut booked = lists.concat();
            booked.sort_unstable();
            assert_eq!((lists.len(), booked), (rooms, patients));
        }
    }
}
