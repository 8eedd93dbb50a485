//! Fitting a case log.

mod common;

use common::Folder;
use sdors_io::{DateOrder, Durations, FitOptions, fit};

fn between() -> FitOptions {
    FitOptions::new("Op".into(), Durations::Between("In".into(), "Out".into()))
}

#[test]
fn means_and_spreads_with_few_cases_and_no_spread() {
    let common: String = (0..10).map(|case| format!("Common,{}\n", 90 + 20 * (case % 2))).collect();
    let folder = Folder::new();
    folder.write(
        "log.csv",
        format!("Op,Minutes\n{common}Flat,50\nflat,0:50\nOnce,200\nRare,70\nRare,130\n=Sum,30\n"),
    );
    let found =
        fit(&folder.path("log.csv"), &FitOptions::new("op".into(), Durations::Minutes("minutes".into())))
            .unwrap();
    let table = "procedure,cases,mean_minutes,sd_minutes,note\n\
                 '=Sum,1,30.00,3.16,one case: typical spread assumed\n\
                 Common,10,100.00,10.54,\n\
                 Flat,2,50.00,5.27,no spread: typical spread assumed\n\
                 Once,1,200.00,21.08,one case: typical spread assumed\n\
                 Rare,2,100.00,17.28,few cases: spread blended with the typical one\n";
    assert_eq!(found.to_csv(), table);

    folder
        .write("procedures.csv", table)
        .write("patients.csv", "id,urgency,days_waited,procedure\n1,1,70,=Sum\n");
    assert_eq!(folder.load().unwrap().instance.patients()[0].duration.mean(), 30.0);
}

#[test]
fn unusable_rows_are_listed_with_their_cause() {
    let folder = Folder::new();
    let log = "Op,In,Out\nA,2027-01-04 23:30,2027-01-05 00:40\nA,23:30,0:20\n,8:00,9:00\nA,9:00,8:00\nA,8:00,\nA,soon,9:00\nA,2027-01-04 8:00,2027-01-09 9:00\n";
    let found = fit(&folder.write("log.csv", log).path("log.csv"), &between()).unwrap();
    assert_eq!((found.cases(), found.procedures[0].mean_minutes), (2, 60.0));
    let listed: Vec<_> =
        found.unusable.iter().map(|fault| (fault.row.unwrap(), fault.column.as_deref().unwrap())).collect();
    assert_eq!(listed, [(4, "Op"), (5, "Out"), (6, "Out"), (7, "In"), (8, "Out")]);
}

#[test]
fn a_total_is_no_case_and_composed_accents_are_one_name() {
    let folder = Folder::new();
    let path =
        folder.write("log.csv", "Op,Minutes\nHüfte,100\nHu\u{308}fte,120\nTotal,220\n").path("log.csv");
    let found = fit(&path, &FitOptions::new("Op".into(), Durations::Minutes("Minutes".into()))).unwrap();
    assert_eq!(
        (found.procedures.len(), found.procedures[0].mean_minutes, found.unusable[0].row),
        (1, 110.0, Some(4))
    );
}

#[test]
fn the_order_of_day_and_month_is_asked_for_only_where_it_matters() {
    let folder = Folder::new();
    let path = folder.write("log.csv", "Op,In,Out\nA,1/3/22 7:00,1/3/22 8:00\n").path("log.csv");
    assert_eq!(fit(&path, &between()).unwrap().procedures[0].mean_minutes, 60.0);
    folder.write("log.csv", "Op,In,Out\nA,1/3/22 23:00,1/4/22 1:00\n");
    assert!(fit(&path, &between()).unwrap_err().to_string().contains("--date-order"));
    let mut options = between();
    options.locale.date_order = Some(DateOrder::MonthFirst);
    assert_eq!(fit(&path, &options).unwrap().procedures[0].mean_minutes, 120.0);
}
