//! A plan whose log is the trust's weeks up to one, and whose waiting list is the cases after it.

use anyhow::Result;
use rand::RngExt;
use rand::seq::IndexedRandom;
use sdors::io::{Durations, FitOptions, fit};
use sdors::model::Stream;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::path::Path;

/// As often as in the trust's own plans.
const URGENCIES: [u8; 20] = [1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5];
const DAYS_WAITED: std::ops::Range<u32> = 10..400;

#[derive(Clone, Serialize, Deserialize)]
pub struct Case {
    week: u32,
    minutes: f64,
    specialty: String,
    procedure: String,
    surgeon: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Laws {
    /// By `sdors fit`. A procedure that it has not seen gets the mean and deviation of its specialty.
    Fitted,
    /// From the plan's `log`.
    Learnt,
}

#[derive(Deserialize, PartialEq, Eq, Hash)]
struct Session {
    surgeon: String,
    specialty: String,
}

#[derive(Serialize)]
struct Patient<'a> {
    id: usize,
    urgency: u8,
    days_waited: u32,
    mandatory: &'static str,
    specialty: &'a str,
    surgeon: Option<&'a str>,
    procedure: &'a str,
    mean_minutes: Option<f64>,
    sd_minutes: Option<f64>,
}

#[derive(Serialize)]
struct Taken {
    id: usize,
    minutes: f64,
}

pub struct Split<'a> {
    pub cases: &'a [Case],
    pub last_week: u32,
    pub patients: usize,
    pub named: f64,
    pub seed: u64,
}

impl Split<'_> {
    /// Writes the plan, with the timetable and settings of the one in `like`. Returns each patient's minutes.
    pub fn write(&self, like: &Path, laws: Laws, folder: &Path) -> Result<Vec<f64>> {
        std::fs::create_dir_all(folder)?;
        let (earlier, later) =
            self.cases.split_at(self.cases.partition_point(|case| case.week <= self.last_week));
        let later = &later[..self.patients.min(later.len())];
        write_log(folder, earlier.iter().cloned())?;
        write_rows(
            &folder.join("actual.csv"),
            later.iter().enumerate().map(|(id, case)| Taken { id, minutes: case.minutes }),
        )?;
        std::fs::write(folder.join("sessions.csv"), std::fs::read(like.join("sessions.csv"))?)?;

        let mut patients = self.waiting_list(later, &folder.join("sessions.csv"))?;
        let source = match laws {
            Laws::Fitted => fit_laws(folder, &mut patients).map(|()| "procedures = \"procedures.csv\"")?,
            Laws::Learnt => "log = \"cases.csv\"",
        };
        write_rows(&folder.join("patients.csv"), patients)?;
        std::fs::write(
            folder.join("plan.toml"),
            format!("{source}\n{}", std::fs::read_to_string(like.join("plan.toml"))?),
        )?;
        Ok(later.iter().map(|case| case.minutes).collect())
    }

    fn waiting_list<'c>(&self, cases: &'c [Case], sessions: &Path) -> Result<Vec<Patient<'c>>> {
        let sessions: HashSet<Session> =
            csv::Reader::from_path(sessions)?.deserialize().collect::<Result<_, _>>()?;
        let mut rng = Stream::Parameters.rng(self.seed, &format!("week {}", self.last_week));
        let patient = |(id, case): (usize, &'c Case)| {
            let has_a_session = sessions
                .contains(&Session { surgeon: case.surgeon.clone(), specialty: case.specialty.clone() });
            Patient {
                id,
                urgency: URGENCIES.choose(&mut rng).copied().unwrap_or(1),
                days_waited: rng.random_range(DAYS_WAITED),
                mandatory: "no",
                specialty: &case.specialty,
                surgeon: (has_a_session && rng.random_bool(self.named)).then_some(&case.surgeon),
                procedure: &case.procedure,
                mean_minutes: None,
                sd_minutes: None,
            }
        };
        Ok(cases.iter().enumerate().map(patient).collect())
    }
}

fn fit_laws(folder: &Path, patients: &mut [Patient<'_>]) -> Result<()> {
    let by = |column: &str| fit(&folder.join("cases.csv"), &FitOptions::new(column.into(), Durations::Usual));
    let (by_procedure, by_specialty) = (by("procedure")?, by("specialty")?);
    std::fs::write(folder.join("procedures.csv"), by_procedure.to_csv())?;
    let seen: HashSet<&str> =
        by_procedure.procedures.iter().map(|fitted| fitted.procedure.as_str()).collect();
    for patient in patients.iter_mut().filter(|patient| !seen.contains(patient.procedure)) {
        let of_specialty =
            by_specialty.procedures.iter().find(|fitted| fitted.procedure == patient.specialty);
        let like = of_specialty.unwrap_or(&by_specialty.procedures[0]);
        patient.mean_minutes = Some(like.mean_minutes);
        patient.sd_minutes = Some(like.sd_minutes);
    }
    Ok(())
}

/// The log over and over, each time with other surgeons, and with minutes a little apart.
pub fn copies(cases: &[Case]) -> impl Iterator<Item = Case> {
    (0_u32..).flat_map(move |copy| {
        cases.iter().map(move |case| Case {
            surgeon: if copy == 0 { case.surgeon.clone() } else { format!("{} of {copy}", case.surgeon) },
            minutes: case.minutes + f64::from(copy % 3),
            ..case.clone()
        })
    })
}

pub fn write_log(folder: &Path, cases: impl Iterator<Item = Case>) -> Result<()> {
    write_rows(&folder.join("cases.csv"), cases)
}

fn write_rows(path: &Path, rows: impl IntoIterator<Item = impl Serialize>) -> Result<()> {
    let mut writer = csv::Writer::from_path(path)?;
    rows.into_iter().try_for_each(|row| writer.serialize(row))?;
    Ok(writer.flush()?)
}
