//! A program written against the release of commit 4e212dc, as an outside one would be. It must compile and
//! pass unchanged: add to it, and never edit what is here.

use sdors::io::{
    DateOrder, DecimalMark, Durations, Fault, FitOptions, Input, InputError, LoadOptions, Locale,
    OutputError, Review, check_output, fit, read_schedule, read_text, risk_warnings, write_atomically,
    write_starter_plan,
};
use sdors::model::{
    Booking, Costs, Generator, HospitalId, Instance, Lognormal, ModelError, PaperInstance, Patient,
    PatientId, Rates, RoomList, Scenarios, Schedule, Stream, Suite, SuiteId, Violation, limits, relative_gap,
};
use sdors::saa::{Design, Policy, Replication, Sample, assess, bounds, in_running_order};
use sdors::{Deterministic, Format, Method, Outcome, Progress, Settings, Status, Stop};
use sdors_bdd::{Bdd, Diagram, Strength};
use sdors_knapsack::{Classical, CutFamily, Knapsack, Lbbd, LiftedLbbd, Recourse};
use sdors_search::{Annealing, Tracker, first_fit};
use std::error::Error;
use std::sync::Arc;

/// Two of three certain cases fit the one room, and the third is not worth cancelling.
fn own_instance() -> Result<Instance, ModelError> {
    let law = Lognormal::new(200.0, 0.0)?.between(100.0, 300.0)?;
    let mut patients: Vec<Patient> = [("a", 3.0), ("b", 2.0), ("c", 1.0)]
        .map(|(id, urgency)| Rates::default().patient(id, law, urgency, 100.0, 1, false))
        .into();
    patients[0].fixed = Some(Booking::new(HospitalId(0), 0, Some(0)));
    let scenarios = Scenarios::draw(&patients, 3, 1, Stream::Training(0))?;
    let suites = vec![Suite::new(HospitalId(0), 0, 1, 480, 2000.0, 5000.0)];
    Instance::new(vec!["North".into()], 1, suites, patients, scenarios)?.with_turnover(20)
}

const OPTIMUM: f64 = 7000.0 - 15_000.0 - 10_000.0 + 490.0;

#[test]
fn the_front_door() -> Result<(), Box<dyn Error>> {
    let instance = own_instance()?;
    let mut settings = Settings::default();
    (settings.stop, settings.threads) = (Stop::new(0.0, None), Some(1));
    for &method in Method::ALL {
        settings.method = method.name().parse()?;
        let outcome: Outcome = sdors::solve_watching(&instance, &settings, |_: Progress| {})?;
        assert_eq!(
            (outcome.status, outcome.objective(), outcome.gap()),
            (Status::Optimal, OPTIMUM, Some(0.0))
        );
    }
    (settings.method, settings.deterministic) = (Method::Price, Some(Deterministic::Mean));
    let schedule = sdors::solve(&instance, &settings)?.schedule;
    assert_eq!(schedule, Schedule::new([RoomList::new(SuiteId(0), 0, vec![PatientId(0), PatientId(1)])]));
    assert_eq!(schedule, Schedule::from_lists(&instance, [(SuiteId(0), vec![PatientId(1), PatientId(0)])]));
    assert_eq!(sdors::plan_on_means(&instance, 1, || false)?, schedule);

    let costs: Result<Costs, Vec<Violation>> = sdors::evaluate(&instance, &schedule);
    let parts: [(&str, f64); 5] = Review::parts(&costs.map_err(|_| "infeasible")?);
    assert_eq!(parts.iter().map(|part| part.1).sum::<f64>(), OPTIMUM);
    assert_eq!(schedule.costs(&instance, |_: &RoomList| 1.0).total(), OPTIMUM + 1.0);
    assert_eq!(relative_gap(-100.0, -101.0), 0.01);
    assert!(limits::check_sample(limits::PATIENTS + 1, 1).is_err());

    let folder = tempfile::tempdir()?;
    sdors::export(&instance, &settings, &folder.path().join("model.lp"), Format::Lp)?;
    assert!(read_text(&folder.path().join("model.lp")).map_err(InputError::from)?.contains("u_1_1"));
    Ok(())
}

#[test]
fn the_crates_one_by_one() -> Result<(), Box<dyn Error>> {
    let instance = own_instance()?;
    let recourse: Arc<Recourse> = Arc::new(Recourse::new(&instance));
    let start = first_fit(&instance);
    let better = Annealing::new(2_000, 1).improve(&instance, &recourse, &start, || false);
    assert_eq!(recourse.costs(&instance, &better).total(), OPTIMUM);

    let fresh = || Tracker::new(instance.clone(), Stop::default());
    let trackers: [Tracker; 2] = [fresh(), fresh()];
    sdors_price::solve(&trackers[0], &sdors_price::Options::default())?;
    sdors_master::solve(&trackers[1], sdors_master::Method::TwoStageBdd, &sdors_master::Options::default())?;
    for tracker in &trackers {
        let kernel: &Recourse = tracker.recourse();
        assert_eq!(kernel.costs(tracker.instance(), &tracker.schedule()).total(), OPTIMUM);
        assert!(tracker.gap_reached() && !tracker.expired() && !tracker.offer(better.clone()));
    }

    let (room, all) = (Knapsack::new(vec![2, 1, 3, 3], vec![4.0, 1.0, 3.0, 8.0], 5), [0, 1, 2, 3]);
    let families: [&dyn CutFamily; 3] = [&Lbbd, &LiftedLbbd, &Bdd(Strength::Strengthened)];
    assert!(families.iter().all(|family| family.cut(&room, &all).at_list(&all) == 4.0));
    assert!(Classical.cut(&room, &all).at_list(&all) <= 4.0);
    assert_eq!(Diagram::new(&room).shortest_path(&all).length(), -12.0);

    let ordered = in_running_order(&instance, &better, 1);
    assert_eq!(assess(&instance, &ordered, Policy::InOrder, Sample::fresh(10, 1))?.objective.mean, OPTIMUM);
    let mut design = Design::default();
    (design.scenarios, design.replications) = (2, 2);
    let solver = |sample: &Instance| {
        sdors::solve(sample, &Settings::default()).map(|found| Replication::new(found.schedule, found.bound))
    };
    assert_eq!(bounds(&instance, &design, solver)?.upper.mean, OPTIMUM);

    let text = Generator::new("4-1-1-2".parse()?).generate(1)?.to_string();
    assert_eq!(text.parse::<PaperInstance>()?.to_instance(&Rates::default())?.patients().len(), 4);
    Ok(())
}

#[test]
fn files_in_and_out() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let path = |name: &str| folder.path().join(name);
    let files = write_starter_plan(folder.path())?;
    assert!(matches!(check_output(&files[0], &files), Err(OutputError::Refused { .. })));

    let input = Input::load(folder.path(), &LoadOptions::default())?;
    let review = Review::new(&input, "price", sdors::solve(&input.instance, &Settings::default())?)?;
    Review::check_folder(&path("out"), &input)?;
    review.write(&path("out"))?;
    let (schedule, warnings): (Schedule, Vec<Fault>) = read_schedule(&path("out/schedule.csv"), &input)?;
    assert_eq!((&schedule, warnings.len()), (&review.outcome.schedule, 0));
    assert_eq!(review.to_json()["objective"], review.outcome.objective());
    let lines: Vec<String> = risk_warnings(&input.instance, [&review.optimal, &review.in_order]);
    assert!(lines.len() <= input.instance.patients().len() && review.to_string().contains("Objective"));

    write_atomically(&path("log.csv"), &[], "op;minutes\nHip;100,5\nHip;119,5\n")?;
    let mut options = FitOptions::new("op".into(), Durations::Minutes("minutes".into()));
    options.locale = Locale::default();
    (options.locale.date_order, options.locale.decimal_mark) =
        (Some(DateOrder::DayFirst), Some(DecimalMark::Comma));
    assert_eq!(fit(&path("log.csv"), &options)?.procedures[0].mean_minutes, 110.0);
    let error: InputError = Input::load(&path("none.toml"), &LoadOptions::default()).unwrap_err();
    let fault: &Fault = &error.faults[0];
    assert_eq!((&fault.file, fault.row, &fault.column), (&path("none.toml"), None, &None));
    assert_eq!(Fault::new(&fault.file, &fault.cause), *fault);
    Ok(())
}
