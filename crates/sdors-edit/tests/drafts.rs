//! Drafts of tiny plans with every rule, against the model's own check, the evaluator and brute force.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use sdors_edit::{Draft, Marks, Move, Plan, Refusal, Remainder, Room, RoomId, Salvaged};
use sdors_model::{Instance, PatientId, RoomList, Schedule, SuiteId};
use sdors_testkit::assert_close;
use sdors_testkit::ward::{Rule, most_placed, with_rules};
use sdors_ward::judge;
use std::sync::Arc;

const SEEDS: u64 = 200;
const PATIENTS: usize = 9;

fn first_draft(instance: Instance) -> Draft {
    Salvaged::new(Arc::new(Plan::new(instance)), Vec::new(), Marks::default()).draft
}

fn random_move(draft: &Draft, random: &mut Pcg64) -> Move {
    let plan = draft.plan();
    let patient = PatientId(random.random_range(0..plan.instance.patients().len()));
    let to = random.random_bool(0.9).then(|| RoomId(random.random_range(0..plan.rooms.len())));
    Move { patient, to, position: random.random_bool(0.3).then(|| random.random_range(0..3)) }
}

/// A draft after some moves at random.
fn shuffled(seed: u64, moves: usize) -> (Draft, Pcg64) {
    let mut random = Pcg64::seed_from_u64(seed);
    let plans = (seed * 7..).map(|own| with_rules(own, PATIENTS, &Rule::of_seed(own)));
    let mut draft = first_draft(plans.into_iter().find(|plan| plan.patients().len() > 3).unwrap());
    for _ in 0..moves {
        draft = draft.after(random_move(&draft, &mut random)).unwrap_or(draft);
    }
    (draft, random)
}

fn cost(draft: &Draft) -> f64 {
    judge(&draft.plan().instance, &draft.plan().model, &draft.schedule()).costs.total()
}

#[track_caller]
fn assert_sound(draft: &Draft, seed: u64) {
    let (plan, schedule) = (draft.plan(), draft.schedule());
    assert_eq!(schedule.conflicts(&plan.instance), [], "seed {seed}");
    assert_eq!(draft.judgement(), judge(&plan.instance, &plan.model, &schedule), "seed {seed}");
    for list in schedule.rooms() {
        assert!(list.patients.is_sorted_by_key(|&id| plan.instance[id].position), "seed {seed}");
    }
}

/// Whether the whole schedule passes the model's check with the patient added to that list, under any surgeon.
fn can_join(instance: &Instance, schedule: &Schedule, patient: PatientId, room: Room) -> bool {
    let mut others = schedule.rooms().to_vec();
    for list in &mut others {
        list.patients.retain(|&other| other != patient);
        list.case_surgeons.remove(&patient);
    }
    let own = others.iter().position(|list| (list.suite, list.room) == (room.suite, room.number));
    let own = own.map_or(RoomList::new(room.suite, room.number, Vec::new()), |at| others.remove(at));
    instance.leaders(room.suite).into_iter().any(|surgeon| {
        let mut list = own.clone();
        list.patients.push(patient);
        if instance[room.suite].is_shared() {
            list.case_surgeons.extend(surgeon.map(|surgeon| (patient, surgeon)));
        } else {
            list.surgeon = surgeon;
        }
        Schedule::new(others.iter().cloned().chain([list])).conflicts(instance).is_empty()
    })
}

#[test]
fn a_move_is_refused_just_when_the_whole_schedule_would_break_a_rule() {
    let mut refused_for = std::collections::BTreeSet::new();
    for seed in 0..SEEDS {
        let (draft, _) = shuffled(seed, 40);
        let (plan, schedule) = (draft.plan(), draft.schedule());
        assert_sound(&draft, seed);
        for patient in plan.instance.patient_ids() {
            let previews = draft.preview(patient, |list| list.figures.clone());
            for (room, preview) in plan.room_ids().zip(previews) {
                let moved = draft.after(Move::new(patient, Some(room)));
                assert_eq!(
                    moved.is_ok(),
                    can_join(&plan.instance, &schedule, patient, plan.rooms[room.0]),
                    "seed {seed}"
                );
                assert_eq!(
                    preview,
                    moved.clone().map(|draft| draft.list(room).figures.clone()),
                    "seed {seed}"
                );
                let reason = moved.err().map(|refusal| refusal.to_string()).unwrap_or_default();
                let kinds =
                    ["beds on", "daytime", "expected minutes", "overlap", "allowed rooms", "specialty"];
                refused_for.extend(kinds.into_iter().filter(|kind| reason.contains(kind)));
            }
        }
    }
    assert_eq!(refused_for.len(), 6, "{refused_for:?}");
}

#[test]
fn places_hold_every_free_one_and_lead_where_they_say() {
    let mut with_others_moved = 0;
    for seed in 0..SEEDS {
        let (draft, _) = shuffled(seed, 40);
        let instance = &draft.plan().instance;
        for patient in instance.patient_ids() {
            let places = draft.places(patient).unwrap();
            let is_free = |&room: &RoomId| {
                let moved = draft.after(Move::new(patient, Some(room)));
                draft.room_of(patient) != Some(room)
                    && moved.is_ok_and(|moved| moved.list(room).passed_limits.is_empty())
            };
            let free = draft.plan().room_ids().filter(is_free).count();
            assert_eq!(
                places.iter().take_while(|place| place.displaced.is_empty()).count(),
                free.min(8),
                "seed {seed}"
            );
            for place in &places {
                let replayed = place
                    .moves()
                    .into_iter()
                    .try_fold(draft.clone(), |draft, step| draft.after(step))
                    .unwrap();
                assert_eq!(replayed.schedule(), place.draft.schedule(), "seed {seed}");
                assert_sound(&replayed, seed);
                assert_eq!(replayed.list(place.room).passed_limits, [], "seed {seed}");
                assert_close(cost(&draft) - place.saving, cost(&replayed), seed);
                assert!(
                    place.displaced.iter().all(|step| step.to.is_some() || !instance[step.patient].mandatory)
                );
                with_others_moved += usize::from(!place.displaced.is_empty());
            }
        }
    }
    assert!(with_others_moved > 100, "{with_others_moved}");
}

#[test]
fn fillers_are_the_waiting_patients_who_fit() {
    let mut found = 0;
    for seed in 0..SEEDS {
        let (draft, _) = shuffled(seed, 6);
        for room in draft.plan().room_ids() {
            let fits = |&patient: &PatientId| {
                let moved = draft.after(Move::new(patient, Some(room)));
                draft.room_of(patient).is_none()
                    && moved.is_ok_and(|moved| moved.list(room).passed_limits.is_empty())
            };
            let fillers = draft.fillers(room);
            let mandatory = |patient: PatientId| draft.plan().instance[patient].mandatory;
            assert!(fillers.is_sorted_by_key(|filler| (!mandatory(filler.patient), -filler.saving)));
            let mut named: Vec<PatientId> = fillers.iter().map(|filler| filler.patient).collect();
            named.sort();
            assert_eq!(
                named,
                draft.plan().instance.patient_ids().filter(fits).collect::<Vec<_>>(),
                "seed {seed}"
            );
            found += named.len();
        }
    }
    assert!(found > 500, "{found}");
}

#[test]
fn a_repair_moves_others_only_for_a_mandatory_patient() {
    let (mut rebooked, mut refilled) = (0, 0);
    for seed in 0..SEEDS {
        let (draft, _) = shuffled(seed, 25);
        let instance = &draft.plan().instance;
        for room in draft.plan().room_ids() {
            let patients = &draft.list(room).booked.patients;
            let Ok(lost) = draft.losing(room) else {
                assert!(patients.iter().any(|&id| instance[id].fixed.is_some()));
                continue;
            };
            let repaired = lost.rebooking(patients);
            assert_sound(&repaired, seed);
            assert!(repaired.list(room).is_empty());
            let moved = repaired.moved_since(&lost);
            rebooked += moved.len();
            if patients.iter().all(|&id| !instance[id].mandatory) {
                assert!(moved.iter().all(|moved| patients.contains(&moved.patient)), "seed {seed}");
            }
            for &patient in patients.iter().filter(|&&id| instance[id].fixed.is_none()) {
                let withdrawn = draft.withdrawing(patient).unwrap();
                let moved = withdrawn.refilled(room).moved_since(&withdrawn);
                assert!(
                    moved.iter().all(|moved| moved.from.is_none() && moved.patient != patient),
                    "seed {seed}"
                );
                refilled += moved.len();
            }
        }
    }
    assert!(rebooked > 50 && refilled > 50, "{rebooked} {refilled}");
}

#[test]
fn marks_refuse_the_moves_that_they_are_for() {
    let is_usable = |draft: &Draft, id: PatientId| {
        let others = draft.preview(id, |_| ()).iter().filter(|preview| preview.is_ok()).count();
        draft.room_of(id).is_some() && others > 1
    };
    let has_no_fixed =
        |draft: &Draft| draft.plan().instance.patients().iter().all(|patient| patient.fixed.is_none());
    let patient = PatientId(0);
    let draft = (0..)
        .map(|seed| shuffled(seed, 40).0)
        .filter(has_no_fixed)
        .find(|draft| is_usable(draft, patient))
        .unwrap();
    let own = draft.room_of(patient).unwrap();
    let can_go = |&room: &RoomId| room != own && draft.after(Move::new(patient, Some(room))).is_ok();
    let other = draft.plan().room_ids().find(can_go).unwrap();
    let refusal = |draft: Draft| draft.after(Move::new(patient, Some(other))).unwrap_err();
    assert_eq!(refusal(draft.pinning_patient(patient, true).unwrap()), Refusal::PinnedPatient);
    assert_eq!(refusal(draft.pinning_lists(&[own], true)), Refusal::PinnedOwnList);
    assert_eq!(refusal(draft.pinning_lists(&[other], true)), Refusal::PinnedList);
    assert_eq!(refusal(draft.losing(other).unwrap()), Refusal::LostRoom);
    assert_eq!(refusal(draft.withdrawing(patient).unwrap()), Refusal::Withdrawn);
}

#[test]
fn any_schedule_of_the_remainder_keeps_the_pins_and_the_rules() {
    let mut joined_with_pins = 0;
    for seed in 0..2 * SEEDS {
        let (mut draft, mut random) = shuffled(seed, 30);
        let rooms: Vec<RoomId> = draft.plan().room_ids().collect();
        let pinned: Vec<RoomId> = rooms.iter().copied().filter(|_| random.random_bool(0.3)).collect();
        draft = draft.pinning_lists(&pinned, true);
        draft = draft.pinning_patient(PatientId(1), true).unwrap_or(draft);
        draft = draft.withdrawing(PatientId(2)).unwrap_or(draft);
        draft = draft.losing(rooms[random.random_range(0..rooms.len())]).unwrap_or(draft);
        if !draft.schedule().violations_but_unplaced(&draft.plan().instance).is_empty() {
            continue;
        }
        let remainder = Remainder::of(&draft).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        if remainder.instance.suites().is_empty() || remainder.instance.patients().is_empty() {
            continue;
        }
        let mut rest = first_draft(remainder.instance.clone());
        let mut offsets = Vec::new();
        for _ in 0..60 {
            rest = rest.after(random_move(&rest, &mut random)).unwrap_or(rest);
            if !rest.schedule().violations_but_unplaced(&remainder.instance).is_empty() {
                continue;
            }
            let whole = remainder.joined(&draft, &rest.schedule());
            assert_eq!(whole.schedule().violations_but_unplaced(&draft.plan().instance), [], "seed {seed}");
            let marks = draft.marks();
            let stays = |id: &PatientId| whole.room_of(*id) == draft.room_of(*id);
            assert!(marks.pinned_patients.iter().chain(&marks.withdrawn).all(stays), "seed {seed}");
            assert!(whole.rooms_changed_since(&draft).all(|room| !marks.is_settled(room)), "seed {seed}");
            let ordered = rest.plan().model.ordered(&rest.schedule());
            offsets
                .push(cost(&whole) - judge(&remainder.instance, &rest.plan().model, &ordered).costs.total());
        }
        offsets.iter().for_each(|&offset| assert_close(offset, offsets[0], format!("seed {seed}")));
        joined_with_pins += usize::from(!offsets.is_empty() && !pinned.is_empty());
    }
    assert!(joined_with_pins > 100, "{joined_with_pins}");
}

#[test]
fn salvage_keeps_what_holds_in_its_order_and_names_the_rest() {
    let mut dropped = 0;
    for seed in 0..SEEDS {
        let (draft, _) = shuffled(seed, 40);
        let (instance, schedule) = (&draft.plan().instance, draft.schedule());
        let mut patients = instance.patients().to_vec();
        let barred = PatientId(seed as usize % patients.len());
        if patients[barred.0].fixed.is_some() || !schedule.violations_but_unplaced(instance).is_empty() {
            continue;
        }
        patients[barred.0].hospitals = Some(Vec::new());
        let changed = instance.with_patients(patients, instance.scenarios().clone()).unwrap();
        let salvaged =
            Salvaged::new(Arc::new(Plan::new(changed)), schedule.rooms().to_vec(), Marks::default());
        let lists = |schedule: Schedule| -> Vec<(SuiteId, Vec<PatientId>)> {
            schedule.rooms().iter().map(|list| (list.suite, list.patients.clone())).collect()
        };
        assert_eq!(
            lists(salvaged.draft.schedule()),
            lists(draft.after(Move::new(barred, None)).unwrap().schedule()),
            "seed {seed}"
        );
        let named: Vec<PatientId> = salvaged.dropped.iter().map(|dropped| dropped.patient).collect();
        assert_eq!(named, Vec::from_iter(draft.room_of(barred).map(|_| barred)), "seed {seed}");
        dropped += named.len();
    }
    assert!(dropped > 30, "{dropped}");
}

#[test]
fn fixed_bookings_get_rooms_wherever_brute_force_finds_some() {
    let mut with_several = 0;
    for seed in 0..5 * SEEDS {
        let instance = with_rules(seed, 6, &Rule::of_seed(seed));
        let fixed = instance.patients().iter().filter(|patient| patient.fixed.is_some()).count();
        if fixed > 1 && most_placed(&instance).is_some() {
            let draft = first_draft(instance);
            assert_eq!(draft.schedule().violations_but_unplaced(&draft.plan().instance), [], "seed {seed}");
            with_several += 1;
        }
    }
    assert!(with_several > 10, "{with_several}");
}

#[test]
fn a_new_order_counts_as_a_change() {
    let swapped = |draft: &Draft| {
        let room = draft.plan().room_ids().find(|&room| draft.list(room).booked.patients.len() > 1)?;
        let step = Move { patient: draft.list(room).booked.patients[0], to: Some(room), position: Some(1) };
        draft.after(step).ok()
    };
    let (before, after) = (0..)
        .map(|seed| shuffled(seed, 40).0)
        .find_map(|draft| Some((draft.clone(), swapped(&draft)?)))
        .unwrap();
    assert_eq!((after.moved_since(&before).len(), after.rearranged_since(&before).len()), (0, 2));
}
