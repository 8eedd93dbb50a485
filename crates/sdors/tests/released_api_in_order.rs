//! A program written against the release of commit c9d5029, as an outside one would be. It must compile and
//! pass unchanged: add to it, and never edit what is here.

use sdors::io::{
    ExactReview, Input, LoadOptions, WeekKind, read_schedule, write_generated_week, write_session_plan,
};
use sdors::model::{
    Beds, Duty, HospitalId, Instance, Lognormal, ModelError, Patient, PatientId, Policy, Position, Rates,
    RoomList, RoomModel, Schedule, Session, SpecialtyId, Stay, Suite, SuiteId, Surgeon, SurgeonId, Teams,
    WardId,
};
use sdors::ward::{Breach, Figures, InOrder, Judgement, Limit, judge, reference_figures};
use sdors::{Settings, Status, Stop};
use sdors_price::{Options, Placement, PriceError, place_mandatory, solve_in_order};
use sdors_search::{Annealing, Tracker, fill_greedily};
use std::error::Error;
use std::path::Path;

/// One session holds two of four certain cases. `a` and `b` want the one bed, and `long` fits nowhere.
fn own_instance() -> Result<Instance, ModelError> {
    let patient = |id: &str, minutes: f64, urgency: f64, mandatory: bool| -> Result<Patient, ModelError> {
        Ok(Rates::default().patient(id, Lognormal::new(minutes, 0.0)?, urgency, 100.0, 1, mandatory))
    };
    let mut patients = vec![
        patient("a", 100.0, 3.0, false)?,
        patient("b", 100.0, 2.0, false)?,
        patient("c", 100.0, 1.0, false)?,
        patient("long", 400.0, 1.0, true)?,
    ];
    patients[0].stay = Some(Stay::new(WardId(0), 1));
    patients[1].stay = patients[0].stay;
    patients[0].surgeons = Some(vec![SurgeonId(0)]);
    patients[1].specialty = Some(SpecialtyId(0));
    patients[2].position = Position::First;
    patients[2].max_cancel_chance = Patient::MAX_CANCEL_CHANCE / 2.0;

    let mut session = Session::new(0, 8 * 60);
    session.room_name = Some("Theatre 1".into());
    let mut suite = Suite::new(HospitalId(0), 0, 1, 240, 0.0, 1000.0);
    (suite.session, suite.overtime_cost, suite.max_late_chance) = (Some(session), 30.0, 0.25);
    let mut teams = Teams::default();
    teams.surgeons = vec![Surgeon::new("Eyes A", Some(SpecialtyId(0)))];
    (teams.specialties, teams.wards) = (vec!["Eyes".into()], vec!["Surgical".into()]);
    teams.rota = Some(vec![Duty::new(SurgeonId(0), 0, None)]);
    teams.beds = vec![Beds::new(WardId(0), 0, None, 1)];
    Instance::in_order(vec!["North".into()], 1, vec![suite], patients, teams)?.with_turnover(20)
}

const OPTIMUM: f64 = 1000.0 - 15_000.0 - 5_000.0 + 980.0 + 490.0;

fn list(patients: &[usize]) -> Schedule {
    let patients = patients.iter().copied().map(PatientId).collect();
    Schedule::new([RoomList::new(SuiteId(0), 0, patients).led_by(Some(SurgeonId(0)))])
}

#[test]
fn the_front_door() -> Result<(), Box<dyn Error>> {
    let instance = own_instance()?;
    let mut settings = Settings::default();
    settings.stop.gap = 0.0;
    let outcome = sdors::solve(&instance, &settings)?;
    assert_eq!(
        (outcome.status, outcome.objective(), outcome.unplaced_proved),
        (Status::Optimal, OPTIMUM, true)
    );
    assert_eq!((&outcome.schedule, instance.policy()), (&list(&[2, 0]), Policy::InOrder));
    assert_eq!(outcome.schedule.unplaced(&instance), [PatientId(3)]);
    assert_eq!(outcome.schedule.beds_taken(&instance), instance.bed_limits());
    assert_eq!(outcome.schedule.violations_but_unplaced(&instance), []);
    assert_eq!(list(&[0, 1]).violations_but_unplaced(&instance).len(), 1);
    assert_eq!(instance.leaders(SuiteId(0)), [Some(SurgeonId(0))]);
    assert!(!instance.admits(PatientId(0), SuiteId(0), None));
    Ok(())
}

#[test]
fn the_crates_one_by_one() -> Result<(), Box<dyn Error>> {
    let instance = own_instance()?;
    let model = InOrder::new(&instance);
    let overfull = model.ordered(&list(&[0, 1, 2]));
    let patients: &[PatientId] = &overfull.rooms()[0].patients;
    let figures: Figures = model.figures(SuiteId(0), patients);
    assert_eq!(figures.cancel_chances, [0.0, 0.0, 1.0]);
    assert_eq!(figures, reference_figures(&instance, SuiteId(0), patients));
    assert_eq!(model.in_running_order(patients), [2, 0, 1].map(PatientId));
    assert!(model.clone().without_costs().risk(SuiteId(0), patients).is_infinite());
    let judgement: Judgement = judge(&instance, &model, &overfull);
    let breach: Breach = judgement.breaches[0];
    assert_eq!((breach.list, breach.limit, breach.chance), (0, Limit::Cancel(PatientId(1)), 1.0));

    let placed: Result<Placement, PriceError> =
        place_mandatory(&instance, Stop::default(), &Options::default());
    let Placement { tracker, proved, .. } = placed?;
    solve_in_order(&tracker, &Options::default())?;
    assert!(proved && tracker.gap_reached() && tracker.outcome().objective() == OPTIMUM);

    let settled: &Instance = tracker.instance();
    let fill = |instance: &Instance, model: &InOrder| fill_greedily(instance, model, &Schedule::default());
    let own: Tracker<InOrder> = Tracker::with_model(settled.clone(), Stop::default(), InOrder::new, fill);
    own.offer(Annealing::new(2_000, 1).improve_with(settled, own.model(), &own.schedule(), || false));
    let of_any_model: &Tracker<dyn RoomModel> = &own;
    assert_eq!(of_any_model.progress().objective, OPTIMUM);
    Ok(())
}

/// A room model of the program's own, in which a second patient costs 1.
struct Crowding;

impl RoomModel for Crowding {
    fn risk(&self, _: SuiteId, list: &[PatientId]) -> f64 {
        list.len().saturating_sub(1) as f64
    }

    fn alike(&self, _: SuiteId, _: SuiteId) -> bool {
        true
    }
}

#[test]
fn a_room_model_from_outside() -> Result<(), Box<dyn Error>> {
    assert_eq!(Crowding.costs(&own_instance()?, &list(&[2, 0])).total(), OPTIMUM + 1.0);
    Ok(())
}

#[test]
fn files_in_and_out() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let path = |name: &str| folder.path().join(name);
    let load = |path: &Path| Input::load(path, &LoadOptions::default());
    write_session_plan(&path("starter"))?;
    let input = load(&path("starter"))?;
    let review = ExactReview::new(&input, sdors::solve(&input.instance, &Settings::default())?);
    let kept: Vec<String> = review.save(&path("out"))?;
    assert!(kept.is_empty() && review.outcome.is_some() && review.to_string().contains("Objective"));
    let (schedule, _) = read_schedule(&path("out/schedule.xlsx"), &input)?;
    let again = ExactReview::of_schedule(&input, schedule);
    assert_eq!((&again.judgement, again.warnings()), (&review.judgement, review.warnings()));
    assert_eq!(again.to_json()["rooms"], review.to_json()["rooms"]);

    let booked: usize = review.schedule.rooms().iter().map(|list| list.patients.len()).sum();
    let replanned = input.clone().planned_again(Some(&path("out/schedule.csv")), Some("1"))?;
    assert_eq!(
        replanned.instance.patients().iter().filter(|patient| patient.fixed.is_some()).count(),
        booked
    );

    for kind in [WeekKind::Alike, WeekKind::Pooled, WeekKind::Blocks, WeekKind::Own, WeekKind::Open] {
        let week = path(&format!("{kind:?}"));
        write_generated_week(&week, "12-1-2-2".parse()?, kind, 1)?;
        assert_eq!(load(&week)?.instance.patients().len(), 12);
    }
    Ok(())
}
