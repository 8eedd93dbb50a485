use rand::RngExt;
use rand::seq::IndexedRandom;
use sdors_model::Stream;
use std::path::Path;

/// Writes a plan of 170 patients for 8 rooms of 480 minutes over 5 days, with 30 minutes of turnover.
/// Each patient's procedure is drawn from `cases`, which has an entry per logged case.
pub fn write_logged_week(folder: &Path, cases: &[&str], procedures_csv: &str) -> std::io::Result<()> {
    let mut rng = Stream::Parameters.rng(1, "week");
    let patient = |id: usize| {
        let procedure = cases.choose(&mut rng).expect("a case");
        format!("{id},{},{},{procedure}\n", rng.random_range(1..=5), rng.random_range(60..=120))
    };
    let patients: String = (1..=170).map(patient).collect();
    let suites: String = (1..=5).map(|day| format!("Main,{day},8,480,2000,5000\n")).collect();
    let plan = "patients = \"patients.csv\"\nsuites = \"suites.csv\"\nprocedures = \"procedures.csv\"\nturnover_minutes = 30\n";
    std::fs::create_dir_all(folder)?;
    std::fs::write(folder.join("patients.csv"), format!("id,urgency,days_waited,procedure\n{patients}"))?;
    std::fs::write(
        folder.join("suites.csv"),
        format!("hospital,day,rooms,minutes,suite_cost,room_cost\n{suites}"),
    )?;
    std::fs::write(folder.join("procedures.csv"), procedures_csv)?;
    std::fs::write(folder.join("plan.toml"), plan)
}
