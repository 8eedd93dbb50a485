use sdors_model::{Instance, PatientId};

/// The positions of a mask's bits, as patients.
pub fn subset(mask: usize) -> Vec<PatientId> {
    (0..usize::BITS as usize).filter(|p| mask >> p & 1 == 1).map(PatientId).collect()
}

/// The least cost of cancelling cases `(minutes, cost)` until the rest fit, by trying every subset.
pub fn scenario_cost(cases: &[(u32, f64)], capacity: u32) -> f64 {
    match cases {
        [] => 0.0,
        [(minutes, cost), rest @ ..] => {
            let kept = capacity.checked_sub(*minutes).map_or(f64::INFINITY, |left| scenario_cost(rest, left));
            kept.min(cost + scenario_cost(rest, capacity))
        }
    }
}

/// The expected cancellation cost of a list in a room that is open for `minutes`.
pub fn cancel_cost(instance: &Instance, list: &[PatientId], minutes: u16) -> f64 {
    let (scenarios, turnover) = (instance.scenarios(), u32::from(instance.turnover()));
    let cost = |s: usize| {
        let cases: Vec<(u32, f64)> = list
            .iter()
            .map(|&p| (u32::from(scenarios.of(p)[s]) + turnover, instance[p].cancel_cost))
            .collect();
        scenario_cost(&cases, u32::from(minutes) + turnover)
    };
    (0..scenarios.count()).map(cost).sum::<f64>() / scenarios.count() as f64
}

/// The optimal objective, from trying every list in every room.
pub fn optimum(instance: &Instance) -> f64 {
    let masks = 1usize << instance.patients().len();
    // The least cost of booking exactly these patients in the suites seen so far.
    let mut best = vec![f64::INFINITY; masks];
    best[0] = 0.0;
    for suite in instance.suites() {
        let booking =
            |list: &[PatientId]| list.iter().map(|&p| instance[p].booking_cost(suite.day)).sum::<f64>();
        let costs: Vec<f64> = (0..masks)
            .map(subset)
            .map(|list| suite.room_cost + booking(&list) + cancel_cost(instance, &list, suite.minutes))
            .collect();
        let mut opened: Vec<f64> = best.iter().map(|cost| cost + suite.suite_cost).collect();
        for room in 0..suite.rooms {
            let allowed: usize = instance
                .patient_ids()
                .filter(|&p| instance[p].allowed_in_room(suite, room))
                .map(|p| 1 << p.0)
                .sum();
            for mask in (1..masks).rev() {
                let mut list = mask & allowed;
                while list > 0 {
                    opened[mask] = opened[mask].min(opened[mask ^ list] + costs[list]);
                    list = (list - 1) & mask & allowed;
                }
            }
        }
        best.iter_mut().zip(opened).for_each(|(closed, open)| *closed = closed.min(open));
    }
    let postponing =
        |p: &PatientId| if instance[*p].mandatory { f64::INFINITY } else { instance[*p].postpone_cost };
    (0..masks)
        .map(|mask| best[mask] + subset((masks - 1) ^ mask).iter().map(postponing).sum::<f64>())
        .fold(f64::INFINITY, f64::min)
}
