//! The deterministic model against a brute force that knows only hard time limits.

use sdors::model::{Instance, PatientId, RoomList, Schedule};
use sdors::{Deterministic, Error, Method, Settings, Status, Stop, solve};
use sdors_testkit::{assert_close, restricted};

/// The least cost over all ways to place each patient in turn.
fn least(instance: &Instance, minutes: &[u16], rooms: &mut Vec<RoomList>, next: usize) -> f64 {
    if next == minutes.len() {
        let schedule = Schedule::new(rooms.clone());
        return if schedule.violations(instance).is_empty() {
            schedule.costs(instance, |_| 0.0).total()
        } else {
            f64::INFINITY
        };
    }
    let mut best = least(instance, minutes, rooms, next + 1);
    for room in 0..rooms.len() {
        let before: u16 = rooms[room].patients.iter().map(|p| minutes[p.0] + instance.turnover()).sum();
        if before + minutes[next] <= instance[rooms[room].suite].minutes {
            rooms[room].patients.push(PatientId(next));
            best = best.min(least(instance, minutes, rooms, next + 1));
            rooms[room].patients.pop();
        }
    }
    best
}

#[test]
fn every_method_finds_the_optimum_or_proves_there_is_none() {
    let mut infeasible = 0;
    for seed in 0..54 {
        let instance = restricted(seed, 5);
        let durations = [Deterministic::Mean, Deterministic::First][seed as usize % 2];
        let booked = |p| {
            if durations == Deterministic::Mean {
                instance.scenarios().mean(p).round() as u16
            } else {
                instance.scenarios().of(p)[0]
            }
        };
        let mut rooms = instance
            .suite_ids()
            .flat_map(|s| (0..instance[s].rooms).map(move |r| RoomList::new(s, r, vec![])))
            .collect();
        let best = least(&instance, &instance.patient_ids().map(booked).collect::<Vec<_>>(), &mut rooms, 0);
        infeasible += usize::from(best.is_infinite());
        for &method in Method::ALL {
            let mut settings = Settings::default();
            (settings.method, settings.deterministic, settings.stop) =
                (method, Some(durations), Stop::default());
            match solve(&instance, &settings) {
                Ok(outcome) => {
                    assert_eq!(outcome.status, Status::Optimal);
                    assert_close(outcome.objective(), best, format!("seed {seed}, {method}"));
                }
                Err(error) => assert!(
                    error == Error::Infeasible && best.is_infinite(),
                    "seed {seed}, {method}: {error}"
                ),
            }
        }
    }
    assert!((3..40).contains(&infeasible), "{infeasible}");
}
