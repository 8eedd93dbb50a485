//! Re-planning a few lists, on tiny plans with every rule.

use sdors_model::{Instance, PatientId, RoomList, RoomModel, Schedule, SuiteId};
use sdors_search::{Replan, Replanning, fill_greedily};
use sdors_testkit::ward::{Rule, optimum, own_laws, tiny, with_rules, with_teams};
use sdors_ward::InOrder;

/// A plan with a feasible schedule, unless the greedy one leaves out someone who is mandatory.
fn start(seed: u64) -> Option<(Instance, InOrder, Schedule)> {
    let ruled = |seed: u64, patients: usize| with_rules(seed, patients - 2, &Rule::of_seed(seed));
    let instance = [own_laws, with_teams, tiny, ruled][seed as usize % 4](seed, 8);
    let model = InOrder::new(&instance);
    let schedule = fill_greedily(&instance, &model, &Schedule::default());
    let is_feasible =
        schedule.violations(&instance).is_empty() && model.costs(&instance, &schedule).total().is_finite();
    is_feasible.then_some((instance, model, schedule))
}

fn room_of(schedule: &Schedule, patient: PatientId) -> Option<(SuiteId, usize)> {
    schedule.rooms().iter().find(|list| list.patients.contains(&patient)).map(|list| (list.suite, list.room))
}

#[test]
fn only_the_lists_named_change_and_the_schedule_is_never_worse() {
    let mut better = 0;
    for (seed, (instance, model, before)) in (0..900).filter_map(|seed| Some((seed, start(seed)?))) {
        let (named, others) = before.rooms().split_at(before.rooms().len().min(2));
        let mut replan = Replan::new(named.to_vec());
        replan.held =
            instance.patient_ids().filter(|patient| (patient.0 as u64 + seed).is_multiple_of(5)).collect();
        let after = replan.apply(&instance, &model, &before).unwrap();

        assert_eq!(after.violations(&instance), [], "seed {seed}");
        assert!(others.iter().all(|list| after.rooms().contains(list)), "seed {seed}");
        assert!(
            replan.held.iter().all(|&held| room_of(&before, held) == room_of(&after, held)),
            "seed {seed}"
        );
        let [old, new] = [&before, &after].map(|schedule| model.costs(&instance, schedule).total());
        assert!(new <= old + 1e-6, "seed {seed}: {new} > {old}");
        better += usize::from(new < old - 1.0);
    }
    assert!(better > 40, "{better}");
}

#[test]
fn a_closed_room_is_filled_and_a_list_that_breaks_a_limit_is_mended() {
    let (mut filled, mut mended) = (0, 0);
    for seed in 0..200 {
        let instance = tiny(seed, 8);
        if instance.patients().iter().any(|patient| patient.fixed.is_some()) {
            continue;
        }
        let (model, suite) = (InOrder::new(&instance), SuiteId(0));
        let replan = Replan::new(vec![RoomList::new(suite, 0, Vec::new())]);
        let from_nothing = replan.apply(&instance, &model, &Schedule::default()).unwrap();
        assert!(model.costs(&instance, &from_nothing).total().is_finite(), "seed {seed}");
        filled += from_nothing.rooms().len();

        let optional =
            |&patient: &PatientId| !instance[patient].mandatory && instance.admits(patient, suite, None);
        let overfull =
            Schedule::new([RoomList::new(suite, 0, instance.patient_ids().filter(optional).collect())]);
        let is_allowed = |schedule: &Schedule| model.costs(&instance, schedule).total().is_finite();
        mended += usize::from(
            !is_allowed(&overfull) && is_allowed(&replan.apply(&instance, &model, &overfull).unwrap()),
        );
    }
    assert!(filled > 100 && mended > 50, "{filled} {mended}");
}

#[test]
fn a_request_that_does_not_fit_the_plan_is_refused() {
    let (instance, model, schedule) =
        (0..).find_map(|seed| start(3 * seed + 2).filter(|found| !found.2.rooms().is_empty())).unwrap();
    let refusal = |replan: &Replan, schedule: &Schedule| {
        replan.apply(&instance, &model, schedule).unwrap_err().to_string()
    };
    for (suite, room) in [(99, 0), (0, 99)] {
        let replan = Replan::new(vec![RoomList::new(SuiteId(suite), room, Vec::new())]);
        assert!(refusal(&replan, &schedule).contains("not in the timetable"));
    }
    let mut replan = Replan::new(Vec::new());
    let twice = Schedule::new([schedule.rooms(), schedule.rooms()].concat());
    assert!(refusal(&replan, &twice).starts_with("cannot re-plan"));
    replan.held.push(PatientId(99));
    assert!(refusal(&replan, &schedule).contains("a patient to hold"));
}

#[test]
fn as_a_local_search_it_keeps_the_rules_and_mostly_finds_the_optimum() {
    let (mut tried, mut optimal) = (0, 0);
    for (seed, (instance, model, start)) in (0..300).filter_map(|seed| Some((seed, start(seed)?))) {
        let replanning = Replanning { stages: 5_000, seed, run: 0, heat: 1.0, prices: None };
        let found = replanning.improve(&instance, &model, &start, || false);
        assert_eq!(found.violations(&instance), [], "seed {seed}");
        let [old, new] = [&start, &found].map(|schedule| model.costs(&instance, schedule).total());
        assert!(new <= old + 1e-6, "seed {seed}");
        tried += 1;
        optimal += usize::from(new < optimum(&instance) + 1e-3);
    }
    assert!(4 * optimal > 3 * tried, "{optimal} of {tried}");
}
